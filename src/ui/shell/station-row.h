#pragma once

#include "ui/station.h"

/* A unit's row in the sidebar: its picture, name and connection state. */
GtkWidget *fr_station_row_new(FrStation *station);

/* A label that follows the connection: grey, green, amber for a demo, red when lost. */
GtkWidget *fr_state_label_new(FrStation *station);
