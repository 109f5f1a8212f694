#pragma once

#include "ui/station.h"

#define FR_TYPE_TERMINAL (fr_terminal_get_type())
G_DECLARE_FINAL_TYPE(FrTerminal, fr_terminal, FR, TERMINAL, GtkBox)

GtkWidget *fr_terminal_new(FrStation *station);
