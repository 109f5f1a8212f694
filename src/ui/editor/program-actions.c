/* The program view's commands and menus. */
#include "ui/editor/program-view-private.h"

#include "ui/editor/file-commands.h"
#include "ui/kit/widgets.h"
#include "ui/wizard/wizard.h"

#include <glib/gi18n.h>

enum {
    MOST_RECENT = 8
};

static const FrProgramKind *kind_of(FrProgramView *self)
{
    return fr_document_get_kind(self->document);
}

static GtkTextBuffer *buffer_of(FrProgramView *self)
{
    return fr_document_get_buffer_in_view(self->document);
}

static void load_blank(GtkWidget *view, gpointer format)
{
    fr_document_load_blank(FR_PROGRAM_VIEW(view)->document, format);
}

static void new_document(GSimpleAction *action, GVariant *index, gpointer data)
{
    FrProgramView *self = data;
    const FrFormat *format =
        index ? &kind_of(self)->formats[g_variant_get_int32(index)] : fr_document_get_format(self->document);

    fr_document_settle(self->document, data, load_blank, (gpointer)format, NULL);
}

static void open_path(FrProgramView *self, const char *path, gboolean as_copy)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrSource) source = fr_source_read(path, &error);

    if (source)
        fr_document_open_asking(self->document, GTK_WIDGET(self), source, as_copy);
    else
        fr_dialog_tell(GTK_WIDGET(self), _("Cannot Open the File"), error->message);
}

static void open_chosen(GtkWidget *view, const char *path, gpointer data)
{
    open_path(FR_PROGRAM_VIEW(view), path, FALSE);
}

static void open_file(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    fr_dialog_open_file(data, _("Open a File"),
                        fr_filter_for_device(fr_station_get_device(FR_PROGRAM_VIEW(data)->station)),
                        open_chosen, NULL);
}

static void open_recent(GSimpleAction *action, GVariant *path, gpointer data)
{
    open_path(data, g_variant_get_bytestring(path), FALSE);
}

static void open_example(GSimpleAction *action, GVariant *path, gpointer data)
{
    open_path(data, g_variant_get_bytestring(path), TRUE);
}

static void save(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    gboolean ask_name = g_str_equal(g_action_get_name(G_ACTION(action)), "save-as");
    fr_document_save_asking(FR_PROGRAM_VIEW(data)->document, data, ask_name);
}

static void export_to(GtkWidget *view, const char *path, gpointer data)
{
    FrProgramView *self = FR_PROGRAM_VIEW(view);
    const FrProgram *program = fr_document_get_program(self->document);
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GError) error = NULL;

    if (fr_diagnostics_pass(fr_document_get_diagnostics(self->document), &error) &&
        fr_program_save(program, path, &error))
        fr_station_say(self->station, _("Exported “%s”"), name);
    else
        fr_dialog_tell(view, _("Not Exported"), error->message);
}

static void export(GSimpleAction *action, GVariant *index, gpointer data)
{
    FrProgramView *self = data;
    const FrFormat *format = &kind_of(self)->formats[g_variant_get_int32(index)];
    const char *name = fr_document_get_source_path(self->document);
    const char *dot = strchr(fr_document_get_name(self->document), '.') ? strrchr(name, '.') : NULL;
    g_autofree char *suggested =
        g_strdup_printf("%.*s.%s", (int)(dot ? (gsize)(dot - name) : strlen(name)), name, format->extension);

    fr_dialog_save_file(data, _("Export"), suggested,
                        fr_filter_for_extension(_(format->title), format->extension), export_to, NULL);
}

static void step_history(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrProgramView *self = data;

    (g_str_equal(g_action_get_name(G_ACTION(action)), "undo") ? gtk_text_buffer_undo
                                                              : gtk_text_buffer_redo)(buffer_of(self));
    fr_document_recheck(self->document);
}

static void upload(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrProgramView *self = data;
    fr_wizard_choose_document(fr_wizard_open(self->station, data), self->document);
}

static gpointer download_job(FrUnit *unit, gpointer kind, GError **error)
{
    return fr_program_download(unit, kind, error);
}

static void load_download(GtkWidget *view, gpointer program)
{
    FrProgramView *self = FR_PROGRAM_VIEW(view);
    g_autoptr(GError) error = NULL;

    if (fr_document_load_program(self->document, program, _("From the unit"), &error))
        fr_station_say(self->station, _("The editor now shows what the unit holds"));
    else
        fr_dialog_tell(view, _("Cannot Read the Unit"), error->message);
}

static void downloaded(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrProgramView) self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(FrProgram) program = fr_connection_run_finish(FR_CONNECTION(connection), result, &error);

    if (!gtk_widget_get_root(data))
        return;
    if (program)
        fr_document_settle(self->document, data, load_download, g_steal_pointer(&program),
                           (GDestroyNotify)fr_program_unref);
    else
        fr_dialog_tell(data, _("Cannot Read the Unit"), error->message);
}

static void download(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrProgramView *self = data;

    fr_connection_run_async(fr_station_get_connection(self->station), download_job, (gpointer)kind_of(self),
                            NULL, (GDestroyNotify)fr_program_unref, NULL, downloaded, g_object_ref(self));
}

/* A menu's label takes an underscore for a mnemonic. */
static void add_item(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GString) escaped = g_string_new(label);

    g_string_replace(escaped, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(escaped->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

static GMenu *add_section(GMenu *menu, const char *title)
{
    g_autoptr(GMenu) section = g_menu_new();

    g_menu_append_section(menu, title, G_MENU_MODEL(section));
    return section;
}

static gboolean is_read_by(const FrProgramKind *kind, const char *path)
{
    for (const FrFormat *format = kind->formats; format->extension; format++)
        if (format->read && fr_path_has_extension(path, format->extension))
            return TRUE;
    return FALSE;
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static void add_recent_files(FrProgramView *self, GMenu *section)
{
    g_autolist(GtkRecentInfo) items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);

    for (const GList *item = items; item && g_menu_model_get_n_items(G_MENU_MODEL(section)) < MOST_RECENT;
         item = item->next) {
        g_autofree char *path = g_filename_from_uri(gtk_recent_info_get_uri(item->data), NULL, NULL);
        if (path && gtk_recent_info_has_application(item->data, g_get_application_name()) &&
            is_read_by(kind_of(self), path) && gtk_recent_info_exists(item->data))
            add_item(section, gtk_recent_info_get_display_name(item->data), "editor.open-recent",
                     g_variant_new_bytestring(path));
    }
}

static void build_file_menu(GtkMenuButton *button, gpointer data)
{
    FrProgramView *self = data;
    const FrFormat *formats = kind_of(self)->formats;
    g_autoptr(GMenu) menu = g_menu_new();
    GMenu *start = add_section(menu, NULL), *saving = add_section(menu, NULL);

    add_item(saving, _("Save As…"), "editor.save-as", NULL);
    for (int i = 0; formats[i].extension; i++) {
        g_autofree char *new_label = g_strdup_printf(_("New: %s"), _(formats[i].title));
        g_autofree char *export_label =
            g_strdup_printf(_("Export: %s (.%s)…"), _(formats[i].title), formats[i].extension);

        if (formats[i].flags & FR_FORMAT_EDITABLE)
            add_item(start, new_label, "editor.new-as", g_variant_new_int32(i));
        if (formats[i].write && &formats[i] != fr_document_get_format(self->document))
            add_item(saving, export_label, "editor.export", g_variant_new_int32(i));
    }
    add_item(start, _("Read from the Unit"), "editor.download", NULL);
    add_recent_files(self, add_section(menu, _("Recent Files")));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void build_examples_menu(GtkMenuButton *button, gpointer data)
{
    FrProgramView *self = data;
    g_autoptr(GPtrArray) paths = fr_bundled_programs(fr_station_get_device(self->station));
    g_autoptr(GMenu) menu = g_menu_new();

    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *title = fr_bundled_program_title(paths->pdata[i]);
        if (is_read_by(kind_of(self), paths->pdata[i]))
            add_item(menu, _(title), "editor.open-example", g_variant_new_bytestring(paths->pdata[i]));
    }
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        add_item(menu, _("No Examples"), "editor.none", NULL);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void update_actions(FrProgramView *self)
{
    fr_action_set_enabled(self->actions, "undo", gtk_text_buffer_get_can_undo(buffer_of(self)));
    fr_action_set_enabled(self->actions, "redo", gtk_text_buffer_get_can_redo(buffer_of(self)));
    fr_action_set_enabled(self->actions, "download",
                          fr_connection_is_open(fr_station_get_connection(self->station)));
}

void fr_program_view_add_actions(FrProgramView *self)
{
    static const GActionEntry entries[] = {
        {"new", new_document},
        {"new-as", new_document, "i"},
        {"open", open_file},
        {"open-recent", open_recent, "ay"},
        {"open-example", open_example, "ay"},
        {"save", save},
        {"save-as", save},
        {"export", export, "i"},
        {"undo", step_history},
        {"redo", step_history},
        {"upload", upload},
        {"download", download},
    };
    static const char *const shortcuts[][2] = {
        {"<Control>n", "editor.new"},
        {"<Control>s", "editor.save"},
        {"<Control><Shift>s", "editor.save-as"},
        {"<Control>z", "editor.undo"},
        {"<Control><Shift>z|<Control>y", "editor.redo"},
        {"<Control>u", "editor.upload"},
    };

    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "editor", entries, G_N_ELEMENTS(entries));
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        fr_widget_add_shortcut(GTK_WIDGET(self), shortcuts[i][0], shortcuts[i][1]);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->file_menu), build_file_menu, self, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->examples), build_examples_menu, self, NULL);
    g_signal_connect_object(self->document, "history-changed", G_CALLBACK(update_actions), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(fr_station_get_connection(self->station), "state-changed",
                            G_CALLBACK(update_actions), self, G_CONNECT_SWAPPED);
    update_actions(self);
}
