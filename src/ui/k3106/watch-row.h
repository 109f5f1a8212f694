/* One value in the watch list.
 *
 * Signals:
 *   changed ()   its format, or whether it is charted
 *   removed ()   the user wants it gone
 */
#pragma once

#include "devices/k3106/value.h"
#include "ui/station.h"

typedef struct {
    guint number;
    FrK3106Format format;
    gboolean is_charted;
} FrK3106Watch;

#define FR_TYPE_K3106_WATCH_ROW (fr_k3106_watch_row_get_type())
G_DECLARE_FINAL_TYPE(FrK3106WatchRow, fr_k3106_watch_row, FR, K3106_WATCH_ROW, GtkBox)

GtkWidget *fr_k3106_watch_row_new(FrStation *station, FrK3106Watch watch);
FrK3106Watch fr_k3106_watch_row_get(FrK3106WatchRow *self);
