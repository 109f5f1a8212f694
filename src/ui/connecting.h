/* Connecting a station. A failure is reported by its `connect-failed` signal. */
#pragma once

#include "ui/station.h"

/* To the chosen port, or again to the one that was lost. Asks the device's question first, if it has one. */
void fr_station_connect(FrStation *station, GtkWidget *parent);

/* To the demo, which then runs its example. A remembered port stays as it is. */
void fr_station_start_demo(FrStation *station);

/* "Demo device", or a port's name without its folder. */
char *fr_port_display_name(const char *port);
/* A few words on the connection, for the sidebar and the connection bar. */
const char *fr_station_state_text(FrStation *station);
