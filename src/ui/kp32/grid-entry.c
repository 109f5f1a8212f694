/* Typing into a cell: one entry that is laid over whichever is being edited. */
#include "ui/kp32/grid-private.h"

#include "devices/kp32/cells.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

gboolean fr_kp32_grid_edit(FrKp32Grid *self, FrKp32Cell cell, const char *typed)
{
    fr_kp32_grid_finish_editing(self);

    g_autofree char *text = fr_kp32_cell_text(self->sheet->program, cell);
    if (!text)
        return FALSE;

    g_autofree char *title = fr_kp32_cell_title(self->sheet->program, cell);
    GtkEditable *entry = GTK_EDITABLE(self->entry);

    self->editing = self->cursor_wants_showing = TRUE;
    self->edited = cell;
    fr_widget_set_name(self->entry, title);
    gtk_entry_set_placeholder_text(GTK_ENTRY(entry), cell.row == FR_KP32_HEADER_ROW ? title : "");
    gtk_editable_set_alignment(entry, cell.column == FR_KP32_COLUMN_VALUE ? 1 : 0);
    gtk_editable_set_text(entry, typed ? typed : text);
    gtk_widget_set_visible(self->entry, TRUE);
    gtk_widget_queue_resize(GTK_WIDGET(self));
    gtk_entry_grab_focus_without_selecting(GTK_ENTRY(entry));
    gtk_editable_select_region(entry, typed ? -1 : 0, -1);
    return TRUE;
}

static gboolean entry_has_focus(FrKp32Grid *self)
{
    GtkRoot *root = gtk_widget_get_root(self->entry);
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;

    return focus && gtk_widget_is_ancestor(focus, self->entry);
}

void fr_kp32_grid_cancel_editing(FrKp32Grid *self)
{
    if (!self->editing)
        return;
    self->editing = FALSE;
    if (entry_has_focus(self))
        gtk_widget_grab_focus(self->cursor);
    gtk_widget_set_visible(self->entry, FALSE);
}

/* Closes the entry, and moves the cursor on by `rows` and `columns`, unless the text is bad. */
static gboolean keep_text(FrKp32Grid *self, int rows, int columns)
{
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->sheet->program);
    g_autoptr(GError) error = NULL;
    FrKp32Cell cell = self->edited, next = {cell.row + rows, cell.column + columns};
    FrKp32Selection selection =
        cell.row == FR_KP32_HEADER_ROW ? self->sheet->selection : (FrKp32Selection){next, next};

    if (!fr_kp32_cell_set(edited, cell, gtk_editable_get_text(GTK_EDITABLE(self->entry)), &error)) {
        gtk_widget_add_css_class(self->entry, "error");
        fr_station_say(self->sheet->station, "%s", error->message);
        return FALSE;
    }

    /* The parts of a split hold are left selected, so that what is switched next goes for all of it. */
    guint parts = edited->rows->len - self->sheet->program->rows->len + 1;
    if (parts > 1) {
        selection = (FrKp32Selection){cell, cell};
        fr_kp32_select_rows(&selection, (guint)cell.row, parts);
    }
    if (!fr_kp32_sheet_commit(self->sheet, edited, selection))
        return FALSE;
    if (parts > 1)
        fr_station_say(self->sheet->station,
                       ngettext("A line holds for at most 999.9 s, so this hold takes %u line",
                                "A line holds for at most 999.9 s, so this hold takes %u lines", parts),
                       parts);
    fr_kp32_grid_cancel_editing(self);
    return TRUE;
}

void fr_kp32_grid_finish_editing(FrKp32Grid *self)
{
    if (self->editing && !keep_text(self, 0, 0))
        fr_kp32_grid_cancel_editing(self);
}

static void go_sideways(FrKp32Grid *self, int step)
{
    FrKp32Cell next = {self->edited.row, self->edited.column + step};

    if (keep_text(self, 0, step) && next.row == FR_KP32_HEADER_ROW)
        fr_kp32_grid_edit(self, next, NULL);
}

/* The entry would erase its text on this key. */
static gboolean upload(GtkWidget *entry, GVariant *arguments, gpointer self)
{
    if (keep_text(self, 0, 0))
        gtk_widget_activate_action(self, "editor.upload", NULL);
    return GDK_EVENT_STOP;
}

static gboolean key_pressed(FrKp32Grid *self, guint key, guint code, GdkModifierType modifiers)
{
    if (key == GDK_KEY_Escape)
        fr_kp32_grid_cancel_editing(self);
    else if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
        go_sideways(self, key == GDK_KEY_Tab ? 1 : -1);
    else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        keep_text(self, key == GDK_KEY_Up ? -1 : 1, 0);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

/* A shortcut that the entry has no use for, such as Save, must find what was typed in the document. */
static gboolean key_passed_on(FrKp32Grid *self, guint key, guint code, GdkModifierType modifiers,
                              GtkEventController *keys)
{
    return self->editing && (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) &&
           !gdk_key_event_is_modifier(gtk_event_controller_get_current_event(keys)) && !keep_text(self, 0, 0);
}

static void activated(FrKp32Grid *self)
{
    keep_text(self, 1, 0);
}

static void text_changed(GtkWidget *entry)
{
    gtk_widget_remove_css_class(entry, "error");
}

static gboolean finish_if_left(gpointer data)
{
    FrKp32Grid *self = data;

    if (self->editing && !entry_has_focus(self))
        fr_kp32_grid_finish_editing(self);
    return G_SOURCE_REMOVE;
}

/* The focus is still on its way when this is called, and the entry must not be hidden under it. */
static void focus_left(FrKp32Grid *self)
{
    if (self->editing)
        g_idle_add_full(G_PRIORITY_HIGH, finish_if_left, g_object_ref(self), g_object_unref);
}

void fr_kp32_grid_add_entry(FrKp32Grid *self)
{
    GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
    GtkEventController *shortcuts = gtk_event_controller_key_new(), *uploads = gtk_shortcut_controller_new();

    self->entry =
        g_object_new(GTK_TYPE_ENTRY, "visible", FALSE, "width-chars", 3, "truncate-multiline", TRUE, NULL);
    gtk_widget_add_css_class(self->entry, "kp32-cell");
    gtk_widget_set_parent(self->entry, GTK_WIDGET(self));
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(activated), self);
    g_signal_connect(self->entry, "changed", G_CALLBACK(text_changed), NULL);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), self);
    g_signal_connect_swapped(shortcuts, "key-pressed", G_CALLBACK(key_passed_on), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(focus_left), self);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_event_controller_set_propagation_phase(uploads, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(uploads),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_u, GDK_CONTROL_MASK),
                                                          gtk_callback_action_new(upload, self, NULL)));
    gtk_widget_add_controller(self->entry, uploads);
    gtk_widget_add_controller(self->entry, keys);
    gtk_widget_add_controller(self->entry, shortcuts);
    gtk_widget_add_controller(self->entry, focus);
}
