/* All 4096 registers. It draws, and has the unit watched for, only the rows in sight.
 *
 * Signals:
 *   moved ()                   another register is selected
 *   edit (const char *typed)   the user wants to change it, and has typed this much
 */
#pragma once

#include "devices/k3106/value.h"
#include "ui/station.h"

#define FR_TYPE_K3106_GRID (fr_k3106_grid_get_type())
G_DECLARE_FINAL_TYPE(FrK3106Grid, fr_k3106_grid, FR, K3106_GRID, GtkDrawingArea)

GtkWidget *fr_k3106_grid_new(FrStation *station);

/* In rows, for a scrollbar. */
GtkAdjustment *fr_k3106_grid_get_adjustment(FrK3106Grid *self);
/* Decimal, signed or hex. With hex the addresses are in hex too. */
void fr_k3106_grid_set_notation(FrK3106Grid *self, FrK3106Notation notation);

guint fr_k3106_grid_get_selected(FrK3106Grid *self);
void fr_k3106_grid_select(FrK3106Grid *self, guint number);
/* The rows in sight, as `r0..r149`. */
char *fr_k3106_grid_dup_range(FrK3106Grid *self);
