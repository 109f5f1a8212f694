#pragma once

#include "ui/station.h"

GtkWidget *fr_kp32_panel_new(FrStation *station);
