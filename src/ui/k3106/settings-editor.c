/* The settings as a form. Each good value goes into the document as it is typed. */
#include "ui/k3106/views.h"

#include "devices/k3106/settings.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/editor-keys.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define FR_TYPE_K3106_SETTINGS_EDITOR (fr_k3106_settings_editor_get_type())
G_DECLARE_FINAL_TYPE(FrK3106SettingsEditor, fr_k3106_settings_editor, FR, K3106_SETTINGS_EDITOR, AdwBin)

typedef struct {
    FrK3106SettingsEditor *editor;
    FrK3106Setting setting;
    GtkWidget *control; /* a drop-down for the speed, else an entry */
    GtkWidget *meaning; /* or NULL */
    char *settled;      /* its value before the user began to type in it */
    char *mistake;      /* why what it holds is not in the document */
} Cell;

struct _FrK3106SettingsEditor {
    AdwBin parent;
    GtkWidget *buses, *lans, *problem, *factory_note;
    GtkWidget *modes[K3106_BUSES];
    FrStation *station;
    FrDocument *document;
    GPtrArray *cells;
    GPtrArray *doubted; /* the cell of each of the document's problems, in their order */
    K3106Settings shown;
    gboolean is_showing;
};

G_DEFINE_FINAL_TYPE(FrK3106SettingsEditor, fr_k3106_settings_editor, ADW_TYPE_BIN)

static const K3106Settings *settings_of(FrK3106SettingsEditor *self)
{
    const FrProgram *program = fr_document_get_program(self->document);
    return program ? program->data : NULL;
}

static char *name_of(const Cell *cell)
{
    return g_strdup_printf("%s, %s", _(fr_k3106_sections[cell->setting.way].title),
                           _(cell->setting.field->title));
}

static void mark_problem(FrK3106Setting setting, FrSeverity severity, const char *message, gpointer data)
{
    FrK3106SettingsEditor *self = data;

    for (guint i = 0; i < self->cells->len; i++) {
        Cell *cell = self->cells->pdata[i];
        if (cell->setting.way != setting.way || cell->setting.field != setting.field)
            continue;
        g_ptr_array_add(self->doubted, cell);
        gtk_widget_add_css_class(cell->control, severity == FR_SEVERITY_ERROR ? "error" : "warning");
        if (!cell->mistake)
            gtk_widget_set_tooltip_text(cell->control, message);
    }
}

static void show_remarks(FrK3106SettingsEditor *self, const K3106Settings *settings)
{
    g_autoptr(GString) mistakes = g_string_new(NULL);

    for (guint i = 0; i < self->cells->len; i++) {
        const Cell *cell = self->cells->pdata[i];
        g_autofree char *meaning = fr_k3106_setting_meaning(settings, cell->setting), *name = name_of(cell);

        if (cell->meaning)
            gtk_label_set_text(GTK_LABEL(cell->meaning), meaning ? meaning : "");
        gtk_widget_remove_css_class(cell->control, "warning");
        fr_widget_set_class(cell->control, "error", cell->mistake != NULL);
        gtk_widget_set_tooltip_text(cell->control, cell->mistake);
        if (cell->mistake)
            g_string_append_printf(g_string_append(mistakes, mistakes->len ? "\n" : ""),
                                   _("%s: %s. It keeps its earlier value."), name, cell->mistake);
    }
    gtk_label_set_text(GTK_LABEL(self->problem), mistakes->str);
    gtk_widget_set_visible(self->problem, mistakes->len > 0);
    for (guint i = 0; i < K3106_BUSES; i++)
        gtk_label_set_text(GTK_LABEL(self->modes[i]), _(fr_k3106_mode_name(&settings->buses[i])));
    g_ptr_array_set_size(self->doubted, 0);
    fr_k3106_settings_check(settings, mark_problem, self);
}

static void settle(Cell *cell)
{
    const K3106Settings *settings = settings_of(cell->editor);

    if (settings) {
        g_free(cell->settled);
        cell->settled = fr_k3106_setting_text(settings, cell->setting);
    }
}

static void show_document(FrK3106SettingsEditor *self)
{
    const K3106Settings *settings = settings_of(self);

    /* A check that has found nothing new must not disturb what is being typed. */
    if (!settings || memcmp(settings, &self->shown, sizeof *settings) == 0)
        return;
    self->shown = *settings;
    self->is_showing = TRUE;
    for (guint i = 0; i < self->cells->len; i++) {
        Cell *cell = self->cells->pdata[i];

        settle(cell);
        g_clear_pointer(&cell->mistake, g_free);
        if (GTK_IS_DROP_DOWN(cell->control))
            gtk_drop_down_set_selected(GTK_DROP_DOWN(cell->control),
                                       *fr_k3106_setting_bytes(settings, cell->setting));
        else
            gtk_editable_set_text(GTK_EDITABLE(cell->control), cell->settled);
    }
    self->is_showing = FALSE;
    show_remarks(self, settings);
}

static void show_new_document(FrK3106SettingsEditor *self)
{
    self->shown = (K3106Settings){0};
    show_document(self);
}

static const char *typed_text(const Cell *cell)
{
    if (GTK_IS_DROP_DOWN(cell->control))
        return gtk_string_object_get_string(gtk_drop_down_get_selected_item(GTK_DROP_DOWN(cell->control)));
    return gtk_editable_get_text(GTK_EDITABLE(cell->control));
}

static void store(Cell *cell)
{
    FrK3106SettingsEditor *self = cell->editor;
    g_autoptr(GError) error = NULL;

    if (self->is_showing || !settings_of(self))
        return;

    /* On the way to a bad 300 there was a good 30, which the user never meant. */
    K3106Settings settings = *settings_of(self);
    if (!fr_k3106_setting_parse(&settings, cell->setting, typed_text(cell), &error))
        fr_k3106_setting_parse(&settings, cell->setting, cell->settled, NULL);
    g_free(cell->mistake);
    cell->mistake = error ? g_strdup(error->message) : NULL;

    g_autoptr(GBytes) bytes = fr_k3106_settings_write(&settings);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    self->shown = settings;
    fr_document_replace_text(self->document, text);
    show_remarks(self, &settings);
}

static void reveal(FrK3106SettingsEditor *self, const FrPlace *place)
{
    const FrDiagnostics *diagnostics = fr_document_get_diagnostics(self->document);
    guint count = fr_diagnostics_count(diagnostics);

    for (guint i = 0; count == self->doubted->len && i < count; i++) {
        const FrPlace *its = &fr_diagnostics_get(diagnostics, i)->place;
        if (its->line == place->line && its->column == place->column)
            gtk_widget_grab_focus(((Cell *)self->doubted->pdata[i])->control);
    }
}

static void export_sheet(GtkWidget *widget, const char *path, gpointer data)
{
    FrK3106SettingsEditor *self = FR_K3106_SETTINGS_EDITOR(widget);
    const FrProgram *program = fr_document_get_program(self->document);
    g_autoptr(GError) error = NULL;

    if (program && fr_diagnostics_pass(fr_document_get_diagnostics(self->document), &error) &&
        fr_program_save(program, path, &error))
        fr_station_say(self->station, _("The sheet has been saved"));
    if (error)
        fr_dialog_tell(widget, _("Cannot Export the Sheet"), error->message);
}

static void choose_sheet(GtkWidget *self)
{
    fr_dialog_save_file(self, _("Export a Sheet"), "settings.txt",
                        fr_filter_for_extension(_("K-3106 settings sheet"), "txt"), export_sheet, NULL);
}

static void show_connection(FrK3106SettingsEditor *self, FrConnection *connection)
{
    gtk_widget_set_visible(self->factory_note,
                           fr_connection_is_open(connection) && !fr_connection_runs_ferrule(connection));
}

/* The form. */

static GtkWidget *add_label(GtkGrid *grid, const char *text, const char *css_class, int column, int row,
                            int width)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);

    if (css_class)
        gtk_widget_add_css_class(label, css_class);
    gtk_grid_attach(grid, label, column, row, width, 1);
    return label;
}

static GtkWidget *new_speed_chooser(Cell *cell)
{
    GtkStringList *speeds = gtk_string_list_new(NULL);

    for (guint i = 0; i < K3106_SPEEDS; i++)
        gtk_string_list_take(speeds, g_strdup_printf("%u", k3106_speeds[i]));

    GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(speeds), NULL);
    gtk_widget_set_halign(chooser, GTK_ALIGN_START);
    g_signal_connect_swapped(chooser, "notify::selected", G_CALLBACK(store), cell);
    return chooser;
}

static GtkWidget *new_entry(Cell *cell, int chars)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", chars, "max-width-chars", chars,
                                    "enable-undo", FALSE, NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();

    g_signal_connect_swapped(focus, "enter", G_CALLBACK(settle), cell);
    gtk_widget_add_controller(entry, focus);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(store), cell);
    return entry;
}

static void add_cell(FrK3106SettingsEditor *self, GtkGrid *grid, FrK3106Setting setting, int column, int row)
{
    FrK3106SettingKind kind = setting.field->kind;
    gboolean is_wide = kind == FR_K3106_SETTING_SPEED || kind >= FR_K3106_SETTING_IP;
    Cell *cell = g_memdup2(&(Cell){self, setting}, sizeof(Cell));
    g_autofree char *name = name_of(cell);

    cell->control =
        kind == FR_K3106_SETTING_SPEED ? new_speed_chooser(cell) : new_entry(cell, is_wide ? 16 : 4);
    fr_widget_set_name(cell->control, name);
    gtk_grid_attach(grid, cell->control, column, row, is_wide ? 2 : 1, 1);
    if (!is_wide) {
        cell->meaning = add_label(grid, "", "dim-label", column + 1, row, 1);
        gtk_label_set_width_chars(GTK_LABEL(cell->meaning), 10);
    }
    g_ptr_array_add(self->cells, cell);
}

/* Two ports side by side, each with a column of controls and one of what they come to. */
static void add_ports(FrK3106SettingsEditor *self, GtkGrid *grid, K3106Way first)
{
    int first_row = first == K3106_VIA_BUS1 ? 2 : 1;

    for (int side = 0; side < 2; side++) {
        const FrK3106Section *section = &fr_k3106_sections[first + side];
        int column = 1 + 2 * side;

        add_label(grid, _(section->title), "heading", column, 0, 2);
        if (first == K3106_VIA_BUS1)
            self->modes[side] = add_label(grid, "", "accent", column, 1, 2);
        for (int i = 0; section->fields[i].key; i++) {
            if (side == 0)
                add_label(grid, _(section->fields[i].title), NULL, 0, first_row + i, 1);
            add_cell(self, grid, (FrK3106Setting){first + side, &section->fields[i]}, column, first_row + i);
        }
    }
}

static void free_cell(gpointer data)
{
    Cell *cell = data;

    g_free(cell->settled);
    g_free(cell->mistake);
    g_free(cell);
}

static void fr_k3106_settings_editor_finalize(GObject *object)
{
    FrK3106SettingsEditor *self = FR_K3106_SETTINGS_EDITOR(object);

    g_ptr_array_unref(self->cells);
    g_ptr_array_unref(self->doubted);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_k3106_settings_editor_parent_class)->finalize(object);
}

static void fr_k3106_settings_editor_class_init(FrK3106SettingsEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_k3106_settings_editor_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("k3106/settings-editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrK3106SettingsEditor, buses);
    gtk_widget_class_bind_template_child(widget_class, FrK3106SettingsEditor, lans);
    gtk_widget_class_bind_template_child(widget_class, FrK3106SettingsEditor, problem);
    gtk_widget_class_bind_template_child(widget_class, FrK3106SettingsEditor, factory_note);
    gtk_widget_class_bind_template_callback(widget_class, choose_sheet);
}

static void fr_k3106_settings_editor_init(FrK3106SettingsEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_pass_editor_keys(GTK_WIDGET(self));
    self->cells = g_ptr_array_new_with_free_func(free_cell);
    self->doubted = g_ptr_array_new();
    self->is_showing = TRUE;
    add_label(GTK_GRID(self->buses), _("Mode"), NULL, 0, 1, 1);
    add_ports(self, GTK_GRID(self->buses), K3106_VIA_BUS1);
    add_ports(self, GTK_GRID(self->lans), K3106_VIA_LAN1);
}

GtkWidget *fr_k3106_settings_editor_new(FrStation *station, FrDocument *document)
{
    FrK3106SettingsEditor *self = g_object_new(FR_TYPE_K3106_SETTINGS_EDITOR, NULL);
    FrConnection *connection = fr_station_get_connection(station);

    self->station = g_object_ref(station);
    self->document = document;
    g_signal_connect_object(document, "checked", G_CALLBACK(show_document), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "loaded", G_CALLBACK(show_new_document), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(show_connection), self,
                            G_CONNECT_SWAPPED);
    show_connection(self, connection);
    show_document(self);
    return GTK_WIDGET(self);
}
