#pragma once

#include "ui/station.h"

#define FR_TYPE_MONITOR (fr_monitor_get_type())
G_DECLARE_FINAL_TYPE(FrMonitor, fr_monitor, FR, MONITOR, GtkBox)

GtkWidget *fr_monitor_new(FrStation *station);

/* Shows a recording in place of the live chart. */
void fr_monitor_open_recording(FrMonitor *self, const char *path);
