/* What a unit has reported, and what has happened to its connection, with the time of each.
 *
 * Signals:
 *   added (FrSeverity)
 */
#pragma once

#include "service/connection.h"

#include <adwaita.h>

#define FR_TYPE_EVENT_LOG (fr_event_log_get_type())
G_DECLARE_FINAL_TYPE(FrEventLog, fr_event_log, FR, EVENT_LOG, GtkBox)

GtkWidget *fr_event_log_new(FrConnection *connection);
void fr_event_log_add(FrEventLog *self, FrSeverity severity, const char *message);
