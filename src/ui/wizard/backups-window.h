/* A device's backups by unit and date: two compared, one compared with a file, or one restored. */
#pragma once

#include "ui/station.h"

#define FR_TYPE_BACKUPS_WINDOW (fr_backups_window_get_type())
G_DECLARE_FINAL_TYPE(FrBackupsWindow, fr_backups_window, FR, BACKUPS_WINDOW, AdwWindow)

/* `parent` is any widget in the main window. */
void fr_backups_window_open(FrStation *station, GtkWidget *parent);
