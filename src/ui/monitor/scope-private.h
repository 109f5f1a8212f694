/* What scope.c and scope-actions.c share. */
#pragma once

#include "ui/monitor/chart.h"
#include "ui/monitor/scope.h"
#include "ui/monitor/trigger-dialog.h"

#define FR_RATE_SETTING "monitor.rate"

struct _FrScope {
    GtkBox parent;
    FrStation *station;
    FrCapture *capture;
    FrChart *chart;
    GActionMap *actions;
    GArray *lanes;
    char *hint;
    char *file_name; /* of the recording that is shown */
    GTask *reading;  /* not owned: the latest recording asked for, until it has been read */
    FrTriggerSetup armed;

    GtkWidget *toolbar, *rate, *back, *pause, *trigger, *record;
    GtkWidget *body, *empty, *open, *chart_box, *scrollbar;
    GtkWidget *status, *readout, *trigger_state, *recording_state;
};

void fr_scope_show_state(FrScope *self);
void fr_scope_show_lanes(FrScope *self);

/* scope-actions.c */
void fr_scope_add_actions(FrScope *self);
