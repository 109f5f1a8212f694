#pragma once

#include "ui/station.h"

#define FR_TYPE_CONNECTION_BAR (fr_connection_bar_get_type())
G_DECLARE_FINAL_TYPE(FrConnectionBar, fr_connection_bar, FR, CONNECTION_BAR, GtkBox)

/* The port, Connect, the unit's main commands, and under them whatever has gone wrong. */
GtkWidget *fr_connection_bar_new(FrStation *station);
