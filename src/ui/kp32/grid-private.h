/* What the grid's own files share. */
#pragma once

#include "ui/kp32/grid.h"

enum {
    GRID_ROW_HEIGHT = 23,
    GRID_NUMBERS_HEIGHT = 24, /* of the header, below the outputs' names */
    GRID_BYTE_GAP = 6
};

typedef enum {
    GRID_DRAG_NONE,
    GRID_DRAG_SELECT,
    GRID_DRAG_PAINT,
    GRID_DRAG_MOVE
} GridDragKind;

/* Nothing changes in the document until the button is let go. */
typedef struct {
    GridDragKind kind;
    FrKp32Cell from;
    double x, y;       /* the pointer */
    gboolean paint_on; /* what painted outputs become */
    gboolean edits;    /* it began on the cursor, so a click opens the entry */
    int distance;      /* of moved rows */
    guint scroller;
} GridDrag;

struct _FrKp32Grid {
    GtkWidget parent;
    FrKp32Sheet *sheet;
    GtkAdjustment *adjustments[2]; /* by GtkOrientation */
    GtkScrollablePolicy policies[2];
    GtkWidget *cursor, *entry, *menu;

    int edges[FR_KP32_COLUMNS], widths[FR_KP32_COLUMNS];
    int header_height;
    gboolean cursor_wants_showing, allocating;

    gboolean editing;
    FrKp32Cell edited;
    GridDrag drag;
    int unit_row, preview_row;
    gboolean unit_differs;
};

/* grid.c. The row may lie outside the program; above the rows it is FR_KP32_HEADER_ROW. */
FrKp32Cell fr_kp32_grid_cell_at(FrKp32Grid *self, double x, double y);
void fr_kp32_grid_open_menu(FrKp32Grid *self, GdkRectangle at);

/* grid-paint.c */
void fr_kp32_grid_paint(FrKp32Grid *self, cairo_t *cr);

/* grid-input.c */
void fr_kp32_grid_add_input(FrKp32Grid *self);
void fr_kp32_grid_end_drag(FrKp32Grid *self);

/* grid-entry.c */
void fr_kp32_grid_add_entry(FrKp32Grid *self);
/* Keeps what was typed if it is good, and says why if it is not. */
void fr_kp32_grid_finish_editing(FrKp32Grid *self);
void fr_kp32_grid_cancel_editing(FrKp32Grid *self);
