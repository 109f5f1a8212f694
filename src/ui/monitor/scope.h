/* A live chart with its tools: pause, zoom, cursors, trigger, sampling rate, and recording and reopening.
 * It has the unit watched for its lanes.
 *
 * Signals:
 *   lane-activated (guint signal)   the user wants to edit that lane
 *   noted (FrSeverity, const char *message)   something for an event log
 */
#pragma once

#include "ui/monitor/lane.h"

#define FR_TYPE_SCOPE (fr_scope_get_type())
G_DECLARE_FINAL_TYPE(FrScope, fr_scope, FR, SCOPE, GtkBox)

/* `hint` tells how to add signals while there are none. */
GtkWidget *fr_scope_new(FrStation *station, const char *hint);

/* Takes a copy of an array of FrLane. */
void fr_scope_set_lanes(FrScope *self, const GArray *lanes);

/* Puts a control of the owner's at the start or the end of the toolbar. */
void fr_scope_add_tool(FrScope *self, GtkWidget *tool, GtkPackType side);
/* A small button at the end of the status line. */
void fr_scope_add_switch(FrScope *self, GtkWidget *button);
void fr_scope_add_side_pane(FrScope *self, GtkWidget *pane);

/* Shows a recording in place of the live chart. */
void fr_scope_open_recording(FrScope *self, const char *path);
