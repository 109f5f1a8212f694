/* The pointer and the keys in the grid. Commands on whole rows are the editor's actions. */
#include "ui/kp32/grid-private.h"

enum {
    SCROLL_EVERY_MS = 40
};

static gboolean is_state(const FrKp32Grid *self, int row)
{
    const FrKp32Program *program = self->sheet->program;
    return row < (int)program->rows->len && fr_kp32_row(program, row)->line.command == KP32_STATE;
}

static gboolean is_switch(const FrKp32Grid *self, FrKp32Cell cell)
{
    return fr_kp32_column_is_output(cell.column) && is_state(self, cell.row);
}

static gboolean is_selected(const FrKp32Grid *self, int row)
{
    return row >= (int)fr_kp32_selection_first(self->sheet->selection) &&
           row <= (int)fr_kp32_selection_last(self->sheet->selection);
}

/* A loop has words in place of outputs, and they stand for its repeats. */
static gboolean edit_cursor(FrKp32Grid *self, const char *typed)
{
    FrKp32Cell cell = self->sheet->selection.cursor;

    if (fr_kp32_column_is_output(cell.column) && !is_state(self, cell.row))
        cell.column = FR_KP32_COLUMN_VALUE;
    return fr_kp32_grid_edit(self, cell, typed);
}

static void follow_pointer(FrKp32Grid *self)
{
    GridDrag *drag = &self->drag;
    FrKp32Cell cell = fr_kp32_grid_cell_at(self, drag->x, MAX(drag->y, self->header_height));
    FrKp32Selection selection = self->sheet->selection;

    drag->edits &= cell.row == drag->from.row && cell.column == drag->from.column;
    if (drag->kind == GRID_DRAG_PAINT)
        cell.column = CLAMP(cell.column, FR_KP32_COLUMN_OUTPUT, FR_KP32_COLUMN_COMMENT - 1);
    if (drag->kind == GRID_DRAG_MOVE) {
        drag->distance =
            CLAMP(cell.row - drag->from.row, -(int)fr_kp32_selection_first(selection),
                  (int)(self->sheet->program->rows->len - 1 - fr_kp32_selection_last(selection)));
        gtk_widget_queue_draw(GTK_WIDGET(self));
    } else if (cell.row != selection.cursor.row || cell.column != selection.cursor.column) {
        fr_kp32_sheet_move_cursor(self->sheet, cell, TRUE);
    }
}

static gboolean scroll_at_the_edge(gpointer data)
{
    FrKp32Grid *self = data;
    GtkAdjustment *rows = self->adjustments[GTK_ORIENTATION_VERTICAL];
    double beyond = self->drag.y - CLAMP(self->drag.y, self->header_height, gtk_widget_get_height(data));

    if (beyond != 0) {
        gtk_adjustment_set_value(rows, gtk_adjustment_get_value(rows) + beyond / 2);
        follow_pointer(self);
    }
    return G_SOURCE_CONTINUE;
}

void fr_kp32_grid_end_drag(FrKp32Grid *self)
{
    g_clear_handle_id(&self->drag.scroller, g_source_remove);
    self->drag = (GridDrag){0};
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static GridDragKind drag_kind(const FrKp32Grid *self, FrKp32Cell cell, gboolean extends)
{
    if (extends)
        return GRID_DRAG_SELECT;
    if (cell.column == FR_KP32_COLUMN_LINE && self->sheet->selection.anchor.column == FR_KP32_COLUMN_LINE &&
        is_selected(self, cell.row))
        return GRID_DRAG_MOVE;
    return is_switch(self, cell) ? GRID_DRAG_PAINT : GRID_DRAG_SELECT;
}

static gboolean is_on_entry(FrKp32Grid *self, double x, double y)
{
    GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);
    return picked && (picked == self->entry || gtk_widget_is_ancestor(picked, self->entry));
}

static void drag_begun(FrKp32Grid *self, double x, double y, GtkEventController *gesture)
{
    gboolean extends = (gtk_event_controller_get_current_event_state(gesture) & GDK_SHIFT_MASK) != 0;
    FrKp32Cell cell = fr_kp32_grid_cell_at(self, x, y), cursor = self->sheet->selection.cursor;

    if (is_on_entry(self, x, y))
        return;
    fr_kp32_grid_finish_editing(self);
    fr_kp32_grid_end_drag(self);
    gtk_widget_grab_focus(self->cursor);
    if (cell.row == FR_KP32_HEADER_ROW)
        fr_kp32_grid_edit(self, cell, NULL);
    if (cell.row == FR_KP32_HEADER_ROW || cell.row >= (int)self->sheet->program->rows->len)
        return;

    self->drag = (GridDrag){
        .kind = drag_kind(self, cell, extends),
        .from = cell,
        .x = x,
        .y = y,
        .paint_on = !fr_kp32_selection_is_on(self->sheet->program, (FrKp32Selection){cell, cell}),
        .edits = !extends && cell.row == cursor.row && cell.column == cursor.column,
        .scroller = g_timeout_add(SCROLL_EVERY_MS, scroll_at_the_edge, self),
    };
    if (self->drag.kind != GRID_DRAG_MOVE)
        fr_kp32_sheet_move_cursor(self->sheet, cell, extends);
}

static void drag_updated(FrKp32Grid *self, double dx, double dy, GtkGestureDrag *gesture)
{
    if (self->drag.kind == GRID_DRAG_NONE)
        return;
    gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_gesture_drag_get_start_point(gesture, &self->drag.x, &self->drag.y);
    self->drag.x += dx;
    self->drag.y += dy;
    follow_pointer(self);
}

static void drag_ended(FrKp32Grid *self)
{
    GridDrag drag = self->drag;

    fr_kp32_grid_end_drag(self);
    if (drag.kind == GRID_DRAG_PAINT)
        fr_kp32_sheet_switch(self->sheet, drag.paint_on);
    else if (drag.kind == GRID_DRAG_MOVE && drag.distance != 0)
        fr_kp32_sheet_move_rows(self->sheet, drag.distance);
    else if (drag.kind == GRID_DRAG_MOVE)
        fr_kp32_sheet_move_cursor(self->sheet, drag.from, FALSE);
    else if (drag.edits)
        edit_cursor(self, NULL);
}

static void menu_clicked(FrKp32Grid *self, int presses, double x, double y)
{
    FrKp32Cell cell = fr_kp32_grid_cell_at(self, x, y);

    if (is_on_entry(self, x, y))
        return;
    fr_kp32_grid_finish_editing(self);
    gtk_widget_grab_focus(self->cursor);
    if (cell.row == FR_KP32_HEADER_ROW)
        cell.row = self->sheet->selection.cursor.row;
    if (!is_selected(self, cell.row) || y < self->header_height)
        fr_kp32_sheet_move_cursor(self->sheet, cell, FALSE);
    fr_kp32_grid_open_menu(self, (GdkRectangle){(int)x, (int)y, 1, 1});
}

/* Control makes Home and End go by rows, and Left and Right by eight outputs. */
static gboolean move_by_key(FrKp32Grid *self, guint key, GdkModifierType modifiers)
{
    gboolean far = (modifiers & GDK_CONTROL_MASK) != 0;
    int page =
        (int)gtk_adjustment_get_page_size(self->adjustments[GTK_ORIENTATION_VERTICAL]) / GRID_ROW_HEIGHT;
    FrKp32Cell cell = self->sheet->selection.cursor;

    if (key == GDK_KEY_Left || key == GDK_KEY_Right)
        cell.column += (key == GDK_KEY_Left ? -1 : 1) * (far ? 8 : 1);
    else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        cell.row += key == GDK_KEY_Up ? -1 : 1;
    else if (!far && (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down))
        cell.row += key == GDK_KEY_Page_Up ? -page : page;
    else if (key == GDK_KEY_Home || key == GDK_KEY_End)
        *(far ? &cell.row : &cell.column) = key == GDK_KEY_Home ? 0 : G_MAXINT;
    else
        return FALSE;
    fr_kp32_sheet_move_cursor(self->sheet, cell, (modifiers & GDK_SHIFT_MASK) != 0);
    return TRUE;
}

static gboolean switch_by_key(FrKp32Grid *self, guint key)
{
    FrKp32Sheet *sheet = self->sheet;
    gunichar letter = g_unichar_tolower(gdk_keyval_to_unicode(key));
    gboolean has_many_rows = sheet->selection.anchor.row != sheet->selection.cursor.row;

    if (!fr_kp32_column_is_output(sheet->selection.cursor.column) ||
        !(has_many_rows || is_state(self, sheet->selection.cursor.row)))
        return FALSE;
    if (letter == ' ' || key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
        fr_kp32_sheet_switch(sheet, !fr_kp32_selection_is_on(sheet->program, sheet->selection));
    else if (letter == '1' || letter == 'x')
        fr_kp32_sheet_switch(sheet, TRUE);
    else if (letter == '0' || key == GDK_KEY_BackSpace)
        fr_kp32_sheet_switch(sheet, FALSE);
    else
        return FALSE;
    return TRUE;
}

static gboolean edit_by_key(FrKp32Grid *self, guint key)
{
    FrKp32Cell cursor = self->sheet->selection.cursor;
    gunichar letter = gdk_keyval_to_unicode(key);
    char typed[8] = "";

    if (key == GDK_KEY_F2 && is_switch(self, cursor))
        return fr_kp32_grid_edit(self, (FrKp32Cell){FR_KP32_HEADER_ROW, cursor.column}, NULL);
    if (key == GDK_KEY_F2 || key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space)
        return edit_cursor(self, NULL);
    if (g_unichar_isgraph(letter))
        g_unichar_to_utf8(letter, typed);
    return (*typed || key == GDK_KEY_BackSpace) && edit_cursor(self, typed);
}

static gboolean key_pressed(FrKp32Grid *self, guint key, guint code, GdkModifierType modifiers)
{
    if (self->drag.kind != GRID_DRAG_NONE) {
        if (key == GDK_KEY_Escape)
            fr_kp32_grid_end_drag(self);
        return GDK_EVENT_STOP;
    }
    if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (modifiers & GDK_SHIFT_MASK))) {
        fr_kp32_grid_open_menu(self, fr_kp32_grid_cell_area(self, self->sheet->selection.cursor));
        return GDK_EVENT_STOP;
    }
    /* The keypad's arrows come in the same order as the others. */
    if (key >= GDK_KEY_KP_Home && key <= GDK_KEY_KP_End)
        key += GDK_KEY_Home - (guint)GDK_KEY_KP_Home;
    if (modifiers & GDK_ALT_MASK)
        return GDK_EVENT_PROPAGATE;
    return move_by_key(self, key, modifiers) ||
           (!(modifiers & GDK_CONTROL_MASK) && (switch_by_key(self, key) || edit_by_key(self, key)));
}

void fr_kp32_grid_add_input(FrKp32Grid *self)
{
    GtkGesture *drag = gtk_gesture_drag_new(), *menu = gtk_gesture_click_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_begun), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(drag_updated), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(drag_ended), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(fr_kp32_grid_end_drag), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(menu), GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(menu, "pressed", G_CALLBACK(menu_clicked), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(menu));

    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), self);
    gtk_widget_add_controller(self->cursor, keys);
}
