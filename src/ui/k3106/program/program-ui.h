/* What the K-3106's programs add to its page. */
#pragma once

#include "ui/station.h"

/* The source editor with its debugger. */
GtkWidget *fr_k3106_program_editor_new(FrStation *station, FrDocument *document);

/* The front panel of the station's unit. */
GtkWidget *fr_k3106_panel_new(FrStation *station);
