#include "ui/kit/dialogs.h"

#include "ui/kit/form.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

/* Whom to tell of the answer. */
typedef struct {
    GtkWidget *parent; /* weak */
    GCallback func;
    gpointer data;
    GDestroyNotify free_data;
} Asker;

static void free_asker(gpointer data, GClosure *closure)
{
    g_autofree Asker *asker = data;

    g_clear_weak_pointer(&asker->parent);
    if (asker->free_data)
        asker->free_data(asker->data);
}

static void await_answer(gpointer dialog, GCallback handler, Asker asker)
{
    Asker *kept = g_memdup2(&asker, sizeof asker);

    g_object_add_weak_pointer(G_OBJECT(kept->parent), (gpointer *)&kept->parent);
    g_signal_connect_data(dialog, "response", handler, kept, free_asker, 0);
}

AdwMessageDialog *fr_dialog_new(GtkWidget *parent, const char *heading, const char *body,
                                const char *close_label)
{
    g_autofree char *valid = body ? g_utf8_make_valid(body, -1) : NULL;
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(fr_widget_get_window(parent), heading, valid));

    fr_widget_set_name(GTK_WIDGET(dialog), heading);
    adw_message_dialog_add_response(dialog, "close", close_label);
    adw_message_dialog_set_default_response(dialog, "close");
    return dialog;
}

void fr_dialog_tell(GtkWidget *parent, const char *heading, const char *body)
{
    gtk_window_present(GTK_WINDOW(fr_dialog_new(parent, heading, body, _("Close"))));
}

void fr_dialog_show_facts(GtkWidget *parent, const char *heading, const FrFacts *facts)
{
    AdwMessageDialog *dialog = fr_dialog_new(parent, heading, NULL, _("Close"));
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "valign",
                                   GTK_ALIGN_START, NULL);

    for (guint i = 0; i < facts->len; i++) {
        const FrFact *fact = facts->pdata[i];
        gtk_list_box_append(GTK_LIST_BOX(list), fr_plain_row_new(fact->text, fact->label));
    }
    gtk_widget_add_css_class(list, "boxed-list");
    adw_message_dialog_set_extra_child(
        dialog, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy", GTK_POLICY_NEVER,
                             "propagate-natural-height", TRUE, "max-content-height", 440, "width-request",
                             380, NULL));
    gtk_window_present(GTK_WINDOW(dialog));
}

static void confirmed(AdwMessageDialog *dialog, const char *response, Asker *asker)
{
    if (asker->parent && g_str_equal(response, "go"))
        ((FrConfirmFunc)asker->func)(asker->parent, asker->data);
}

void fr_dialog_confirm(GtkWidget *parent, const char *heading, const char *body, const char *verb,
                       FrConfirmFunc func, gpointer data, GDestroyNotify free_data)
{
    AdwMessageDialog *dialog = fr_dialog_new(parent, heading, body, _("Cancel"));

    adw_message_dialog_add_response(dialog, "go", verb);
    adw_message_dialog_set_response_appearance(dialog, "go", ADW_RESPONSE_DESTRUCTIVE);
    await_answer(dialog, G_CALLBACK(confirmed), (Asker){parent, G_CALLBACK(func), data, free_data});
    gtk_window_present(GTK_WINDOW(dialog));
}

static void follow_form(FrForm *form, AdwMessageDialog *dialog)
{
    g_autoptr(FrValues) values = fr_form_dup_values(form);
    adw_message_dialog_set_response_enabled(dialog, "go", values != NULL);
}

static void filled_in(AdwMessageDialog *dialog, const char *response, Asker *asker)
{
    g_autoptr(FrValues) values = fr_form_dup_values(FR_FORM(adw_message_dialog_get_extra_child(dialog)));

    if (asker->parent && values && g_str_equal(response, "go"))
        ((FrValuesFunc)asker->func)(asker->parent, values, asker->data);
}

void fr_dialog_ask_values(GtkWidget *parent, const char *heading, const char *body, const char *verb,
                          const FrField *fields, FrValues *initial, FrValuesFunc func, gpointer data,
                          GDestroyNotify free_data)
{
    AdwMessageDialog *dialog = fr_dialog_new(parent, heading, body, _("Cancel"));
    GtkWidget *form = fr_form_new();

    fr_form_add_fields(FR_FORM(form), fields, initial);
    gtk_widget_set_size_request(form, 380, -1);
    adw_message_dialog_set_extra_child(dialog, form);
    adw_message_dialog_add_response(dialog, "go", verb);
    adw_message_dialog_set_response_appearance(dialog, "go", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "go");
    g_signal_connect_object(form, "changed", G_CALLBACK(follow_form), dialog, 0);
    follow_form(FR_FORM(form), dialog);
    await_answer(dialog, G_CALLBACK(filled_in), (Asker){parent, G_CALLBACK(func), data, free_data});
    gtk_window_present(GTK_WINDOW(dialog));
    /* From no focus at all, or the step forward would pass the first field. */
    gtk_window_set_focus(GTK_WINDOW(dialog), NULL);
    gtk_widget_child_focus(form, GTK_DIR_TAB_FORWARD);
}

const char *fr_dialog_require_path(GtkWidget *parent, GFile *file)
{
    if (!g_file_peek_path(file))
        fr_dialog_tell(parent, _("Cannot Use This File"),
                       _("It is not on this computer. Copy it to a local folder first."));
    return g_file_peek_path(file);
}

static void chosen(GtkFileChooser *chooser, int response, Asker *asker)
{
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    const char *path = asker->parent && file ? fr_dialog_require_path(asker->parent, file) : NULL;

    if (path)
        ((FrPathFunc)asker->func)(asker->parent, path, asker->data);
    g_object_unref(chooser);
}

static void suggest_name(GtkFileChooser *chooser, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(name);
    g_autofree char *base = g_filename_display_basename(name);

    if (g_path_is_absolute(name) && g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        g_autoptr(GFile) file = g_file_new_for_path(folder);
        gtk_file_chooser_set_current_folder(chooser, file, NULL);
    }
    gtk_file_chooser_set_current_name(chooser, base);
}

static void choose_file(const char *title, const char *name, GtkFileFilter *filter, Asker asker)
{
    GtkFileChooserNative *native = gtk_file_chooser_native_new(
        title, fr_widget_get_window(asker.parent),
        name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);

    if (name)
        suggest_name(GTK_FILE_CHOOSER(native), name);
    if (filter) {
        g_autoptr(GtkFileFilter) given = filter;
        g_autoptr(GtkFileFilter) all = gtk_file_filter_new();

        gtk_file_filter_set_name(all, _("All files"));
        gtk_file_filter_add_pattern(all, "*");
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(native), given);
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(native), all);
    }
    await_answer(native, G_CALLBACK(chosen), asker);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(native), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(native));
}

void fr_dialog_open_file(GtkWidget *parent, const char *title, GtkFileFilter *filter, FrPathFunc func,
                         gpointer data)
{
    choose_file(title, NULL, filter, (Asker){parent, G_CALLBACK(func), data, NULL});
}

void fr_dialog_save_file(GtkWidget *parent, const char *title, const char *name, GtkFileFilter *filter,
                         FrPathFunc func, gpointer data)
{
    choose_file(title, name, filter, (Asker){parent, G_CALLBACK(func), data, NULL});
}

GtkFileFilter *fr_filter_for_extension(const char *title, const char *extension)
{
    GtkFileFilter *filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, title);
    gtk_file_filter_add_suffix(filter, extension);
    return filter;
}

GtkFileFilter *fr_filter_for_device(const FrDevice *device)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    g_autofree char *title = g_strdup_printf(_("Files for the %s"), device->name);

    gtk_file_filter_set_name(filter, title);
    for (const FrProgramKind *const *kind = device->kinds; *kind; kind++)
        for (const FrFormat *format = (*kind)->formats; format->extension; format++)
            if (format->read)
                gtk_file_filter_add_suffix(filter, format->extension);
    return filter;
}
