/* The table itself, for a scrolled window. It is drawn, as 200 rows of 37 widgets would be slow; the cell
 * under the cursor is a real widget, which holds the focus and tells a screen reader what it is.
 *
 * Signals:
 *   laid-out ()   the columns may have moved
 */
#pragma once

#include "ui/kp32/sheet.h"

#define FR_TYPE_KP32_GRID (fr_kp32_grid_get_type())
G_DECLARE_FINAL_TYPE(FrKp32Grid, fr_kp32_grid, FR, KP32_GRID, GtkWidget)

/* `menu` is its context menu. */
FrKp32Grid *fr_kp32_grid_new(FrKp32Sheet *sheet, GMenuModel *menu);

/* Opens an entry over the cell, if it is one to type into. `typed`, if not NULL, replaces what it holds. */
gboolean fr_kp32_grid_edit(FrKp32Grid *self, FrKp32Cell cell, const char *typed);

/* FALSE also while its entry or its menu has the focus. */
gboolean fr_kp32_grid_cursor_has_focus(FrKp32Grid *self);

/* These take FR_KP32_NO_ROW for none. A unit that holds another program is lit in the warning colour. */
void fr_kp32_grid_light_unit(FrKp32Grid *self, int row, gboolean differs);
void fr_kp32_grid_light_preview(FrKp32Grid *self, int row);

/* In the widget's own coordinates, as it is scrolled now. */
GdkRectangle fr_kp32_grid_cell_area(FrKp32Grid *self, FrKp32Cell cell);
