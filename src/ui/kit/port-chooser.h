#pragma once

#include "ui/station.h"

#define FR_TYPE_PORT_CHOOSER (fr_port_chooser_get_type())
G_DECLARE_FINAL_TYPE(FrPortChooser, fr_port_chooser, FR, PORT_CHOOSER, AdwBin)

/* A button that shows the station's port, and offers the ports as they come and go, a typed address and
 * the demo. Choosing connects nothing. */
GtkWidget *fr_port_chooser_new(FrStation *station);
void fr_port_chooser_open(FrPortChooser *self);
