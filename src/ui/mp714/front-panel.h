#pragma once

#include "ui/station.h"

GtkWidget *fr_mp714_panel_new(FrStation *station);
