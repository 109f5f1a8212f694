/* The controls for one relay, line or channel of a profile, as a row of a grid. */
#pragma once

#include "devices/mp714/profile.h"

#include <gtk/gtk.h>

typedef struct {
    GtkWidget *name;
    GtkWidget *modes[FR_MP714_INPUT + 1]; /* NULL for one that the signal lacks */
    GtkWidget *saves, *power_on;          /* a line's only */
} FrMp714Row;

/* `edited` is called with `data` after each change, also one made by fr_mp714_row_show(). */
void fr_mp714_row_attach(FrMp714Row *row, FrSignal signal, GtkGrid *grid, GCallback edited, gpointer data);
void fr_mp714_row_show(const FrMp714Row *row, const FrMp714Entry *entry);
void fr_mp714_row_read(const FrMp714Row *row, FrMp714Entry *entry);

/* NULL stands for an empty entry. Showing the text that it already has leaves its cursor alone. */
void fr_mp714_entry_show(GtkWidget *entry, const char *text);
void fr_mp714_entry_read(GtkWidget *entry, char **text);
