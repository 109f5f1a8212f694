#pragma once

#include "ui/station.h"

GtkWidget *fr_k3106_register_view_new(FrStation *station);
GtkWidget *fr_k3106_menu_view_new(FrStation *station);
GtkWidget *fr_k3106_settings_editor_new(FrStation *station, FrDocument *document);
