/* The commands on whole rows, for the toolbar, the menu and the keys. */
#include "ui/kp32/editor.h"

#include "ui/kit/widgets.h"

/* Other programs get cells from the clipboard. Ferrule gets this text, which keeps the headings too. */
#define OWN_TEXT "ferrule-kp32-text"

typedef void (*RowEdit)(FrKp32Program *program, FrKp32Selection *selection);

static void commit(FrKp32Editor *self, const FrKp32Program *edited, FrKp32Selection selection)
{
    fr_kp32_sheet_commit(self->sheet, edited, selection);
    gtk_widget_grab_focus(GTK_WIDGET(self->grid));
}

static void edit_rows(FrKp32Editor *self, RowEdit edit)
{
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->sheet->program);
    FrKp32Selection selection = self->sheet->selection;

    edit(edited, &selection);
    commit(self, edited, selection);
}

static void insert(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    static const char *const names[] = {
        [FR_KP32_INSERT_BELOW] = "insert-below", [FR_KP32_INSERT_ABOVE] = "insert-above",
        [FR_KP32_INSERT_FOR] = "insert-for",     [FR_KP32_INSERT_NEXT] = "insert-next",
        [FR_KP32_INSERT_END] = "insert-end",
    };
    FrKp32Editor *self = data;
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->sheet->program);
    FrKp32Selection selection = self->sheet->selection;

    for (FrKp32Insertion what = 0; what < G_N_ELEMENTS(names); what++)
        if (g_str_equal(names[what], g_action_get_name(G_ACTION(action))))
            fr_kp32_edit_insert(edited, &selection, what);
    commit(self, edited, selection);
}

static void delete_rows(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    edit_rows(self, fr_kp32_edit_delete);
}

static void duplicate(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    edit_rows(self, fr_kp32_edit_duplicate);
}

static void move_up(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_kp32_sheet_move_rows(FR_KP32_EDITOR(self)->sheet, -1);
}

static void move_down(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_kp32_sheet_move_rows(FR_KP32_EDITOR(self)->sheet, 1);
}

static void wrap(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrKp32Editor *self = data;
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->sheet->program);
    g_autoptr(GError) error = NULL;
    FrKp32Selection selection = self->sheet->selection;

    if (!fr_kp32_edit_wrap(edited, &selection, &error))
        fr_station_say(self->sheet->station, "%s", error->message);
    else if (fr_kp32_sheet_commit(self->sheet, edited, selection))
        fr_kp32_grid_edit(self->grid, selection.cursor, NULL);
}

static void unwrap(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    edit_rows(self, fr_kp32_edit_unwrap);
}

static void copy(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrKp32Editor *self = data;
    g_autoptr(FrKp32Program) rows = fr_kp32_selection_copy(self->sheet->program, self->sheet->selection);
    g_autofree char *cells = fr_kp32_write_cells(rows);
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_STRING, cells);

    g_object_set_data_full(G_OBJECT(content), OWN_TEXT, fr_kp32_write_text(rows), g_free);
    gdk_clipboard_set_content(gtk_widget_get_clipboard(data), content);
}

static void cut(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    copy(action, parameter, self);
    edit_rows(self, fr_kp32_edit_delete);
}

static void paste_text(FrKp32Editor *self, const char *text)
{
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->sheet->program);
    g_autoptr(GError) error = NULL;
    FrKp32Selection selection = self->sheet->selection;

    if (fr_kp32_edit_paste(edited, &selection, text, &error))
        commit(self, edited, selection);
    else
        fr_station_say(self->sheet->station, "%s", error->message);
}

static void clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrKp32Editor) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);

    if (gtk_widget_get_mapped(data))
        paste_text(self, text ? text : "");
}

static void paste(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    GdkClipboard *clipboard = gtk_widget_get_clipboard(self);
    GdkContentProvider *content = gdk_clipboard_get_content(clipboard);
    const char *own = content ? g_object_get_data(G_OBJECT(content), OWN_TEXT) : NULL;

    if (own)
        paste_text(self, own);
    else
        gdk_clipboard_read_text_async(clipboard, NULL, clipboard_read, g_object_ref(self));
}

static void select_all(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_kp32_sheet_select(FR_KP32_EDITOR(self)->sheet,
                         (FrKp32Selection){{G_MAXINT, FR_KP32_COLUMN_LINE}, {0, FR_KP32_COLUMN_LINE}});
}

static void name_output(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrKp32Editor *self = data;
    int column = self->sheet->selection.cursor.column;

    fr_kp32_grid_edit(
        self->grid,
        (FrKp32Cell){FR_KP32_HEADER_ROW, fr_kp32_column_is_output(column) ? column : FR_KP32_COLUMN_OUTPUT},
        NULL);
}

static void preview(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_kp32_preview_play_from_cursor(FR_KP32_EDITOR(self)->preview);
}

static void go_to_unit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrKp32Editor *self = data;

    fr_kp32_sheet_move_cursor(
        self->sheet, (FrKp32Cell){fr_kp32_follower_get_line(self->follower), FR_KP32_COLUMN_LINE}, FALSE);
    gtk_widget_grab_focus(GTK_WIDGET(self->grid));
}

static void enable_actions(FrKp32Editor *self)
{
    static const char *const on_rows[] = {"delete", "duplicate",  "wrap",   "cut",
                                          "copy",   "select-all", "preview"};
    const FrKp32Program *program = self->sheet->program;
    FrKp32Selection selection = self->sheet->selection;

    for (gsize i = 0; i < G_N_ELEMENTS(on_rows); i++)
        fr_action_set_enabled(self->actions, on_rows[i], program->rows->len > 0);
    fr_action_set_enabled(self->actions, "move-up", fr_kp32_selection_first(selection) > 0);
    fr_action_set_enabled(self->actions, "move-down",
                          fr_kp32_selection_last(selection) + 1 < program->rows->len);
    fr_action_set_enabled(self->actions, "unwrap",
                          fr_kp32_loop_around(program, (guint)selection.cursor.row) != FR_KP32_NO_ROW);
}

/* The key is taken even when its action is off, or Alt+Up in the first row would move the focus away. */
static gboolean take_key(GtkWidget *grid, GVariant *arguments, gpointer action)
{
    if (!fr_kp32_grid_cursor_has_focus(FR_KP32_GRID(grid)))
        return GDK_EVENT_PROPAGATE;
    gtk_widget_activate_action(grid, action, NULL);
    return GDK_EVENT_STOP;
}

static void add_keys(FrKp32Editor *self)
{
    static const char *const keys[][2] = {
        {"Insert|<Control>Return", "table.insert-below"},
        {"<Control><Shift>Return", "table.insert-above"},
        {"Delete|KP_Delete", "table.delete"},
        {"<Control>d", "table.duplicate"},
        {"<Alt>Up", "table.move-up"},
        {"<Alt>Down", "table.move-down"},
        {"<Control>l", "table.wrap"},
        {"<Control><Shift>l", "table.unwrap"},
        {"<Control>x|<Shift>Delete", "table.cut"},
        {"<Control>c|<Control>Insert", "table.copy"},
        {"<Control>v|<Shift>Insert", "table.paste"},
        {"<Control>a", "table.select-all"},
        {"<Control>space", "table.preview"},
    };
    GtkEventController *controller = gtk_shortcut_controller_new();

    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(controller),
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys[i][0]),
                             gtk_callback_action_new(take_key, (gpointer)keys[i][1], NULL)));
    gtk_widget_add_controller(GTK_WIDGET(self->grid), controller);
}

void fr_kp32_editor_add_actions(FrKp32Editor *self)
{
    static const GActionEntry entries[] = {
        {"insert-below", insert},
        {"insert-above", insert},
        {"insert-for", insert},
        {"insert-next", insert},
        {"insert-end", insert},
        {"delete", delete_rows},
        {"duplicate", duplicate},
        {"move-up", move_up},
        {"move-down", move_down},
        {"wrap", wrap},
        {"unwrap", unwrap},
        {"cut", cut},
        {"copy", copy},
        {"paste", paste},
        {"select-all", select_all},
        {"name-output", name_output},
        {"preview", preview},
        {"go-to-unit", go_to_unit},
    };

    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "table", entries, G_N_ELEMENTS(entries));
    add_keys(self);
    g_signal_connect_object(self->sheet, "selected", G_CALLBACK(enable_actions), self, G_CONNECT_SWAPPED);
    enable_actions(self);
}
