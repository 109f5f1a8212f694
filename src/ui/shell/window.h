#pragma once

#include "ui/shell/station-list.h"

#define FR_TYPE_WINDOW (fr_window_get_type())
G_DECLARE_FINAL_TYPE(FrWindow, fr_window, FR, WINDOW, AdwApplicationWindow)

FrWindow *fr_window_new(GtkApplication *application, GSettings *settings, FrStationList *stations);

/* Finds the file's device, and opens the wizard's review if a unit is connected, or else the editor. */
void fr_window_open_file(FrWindow *self, GFile *file);
