#include "ui/editor/file-commands.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

/* What is to follow the questions. It stays with the document, so a cancelled one is dropped by the next. */
typedef struct {
    FrConfirmFunc then;
    gpointer data;
    GDestroyNotify free_data;
} Sequel;

static void free_sequel(gpointer data)
{
    g_autofree Sequel *sequel = data;

    if (sequel->free_data)
        sequel->free_data(sequel->data);
}

static void set_sequel(FrDocument *document, Sequel sequel)
{
    g_object_set_data_full(G_OBJECT(document), "sequel", g_memdup2(&sequel, sizeof sequel), free_sequel);
}

static void go_on(FrDocument *document, GtkWidget *parent)
{
    Sequel *sequel = g_object_steal_data(G_OBJECT(document), "sequel");

    if (sequel && sequel->then)
        sequel->then(parent, sequel->data);
    g_clear_pointer(&sequel, free_sequel);
}

static void note_recent(const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    if (uri)
        gtk_recent_manager_add_item(gtk_recent_manager_get_default(), uri);
}

static void save_to(GtkWidget *parent, const char *path, gpointer document)
{
    g_autoptr(GError) error = NULL;

    if (!fr_document_save(document, path, &error)) {
        fr_dialog_tell(parent, _("Not Saved"), error->message);
        return;
    }
    note_recent(path);
    if (!fr_document_is_modified(document))
        go_on(document, parent);
}

static void save_in_place(GtkWidget *parent, gpointer document)
{
    g_autofree char *path = g_strdup(fr_document_get_path(document));
    save_to(parent, path, document);
}

static void save(FrDocument *document, GtkWidget *parent, gboolean ask_name)
{
    const FrFormat *format = fr_document_get_format(document);

    if (ask_name || !fr_document_get_path(document)) {
        fr_dialog_save_file(parent, _("Save As"), fr_document_get_name(document),
                            fr_filter_for_extension(_(format->title), format->extension), save_to, document);
    } else if (fr_document_changed_on_disk(document)) {
        g_autofree char *body = g_strdup_printf(
            _("Another program has changed “%s” since it was opened here. Saving replaces those changes; "
              "use Save As to keep both."),
            fr_document_get_name(document));
        fr_dialog_confirm(parent, _("File Changed on Disk"), body, _("Replace"), save_in_place,
                          g_object_ref(document), g_object_unref);
    } else {
        save_in_place(parent, document);
    }
}

void fr_document_save_asking(FrDocument *document, GtkWidget *parent, gboolean ask_name, FrConfirmFunc then,
                             gpointer data, GDestroyNotify free_data)
{
    set_sequel(document, (Sequel){then, data, free_data});
    save(document, parent, ask_name);
}

static void answered(AdwMessageDialog *dialog, const char *response, GtkWidget *parent)
{
    FrDocument *document = g_object_get_data(G_OBJECT(dialog), "document");

    if (g_str_equal(response, "save"))
        save(document, parent, FALSE);
    else if (g_str_equal(response, "discard"))
        go_on(document, parent);
}

void fr_document_settle(FrDocument *document, GtkWidget *parent, FrConfirmFunc then, gpointer data,
                        GDestroyNotify free_data)
{
    set_sequel(document, (Sequel){then, data, free_data});
    if (!fr_document_is_modified(document)) {
        go_on(document, parent);
        return;
    }

    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(fr_widget_get_window(parent), _("Save Changes?"), NULL));
    adw_message_dialog_format_body(dialog, _("“%s” has changes that are not saved."),
                                   fr_document_get_name(document));
    adw_message_dialog_add_responses(dialog, "close", _("Cancel"), "discard", _("Discard"), "save", _("Save"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    fr_widget_set_name(GTK_WIDGET(dialog), _("Save Changes?"));
    g_object_set_data_full(G_OBJECT(dialog), "document", g_object_ref(document), g_object_unref);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answered), parent, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

typedef struct {
    FrDocument *document;
    gboolean as_copy;
    char path[];
} Opening;

static void open_now(GtkWidget *parent, gpointer data)
{
    const Opening *opening = data;
    g_autoptr(GError) error = NULL;

    if (!fr_document_load_file(opening->document, opening->path, opening->as_copy, &error))
        fr_dialog_tell(parent, _("Cannot Open the File"), error->message);
    else if (!opening->as_copy)
        note_recent(opening->path);
}

void fr_document_open_asking(FrDocument *document, GtkWidget *parent, const char *path, gboolean as_copy)
{
    Opening *opening = g_malloc(sizeof(Opening) + strlen(path) + 1);

    *opening = (Opening){document, as_copy};
    memcpy(opening->path, path, strlen(path) + 1);
    fr_document_settle(document, parent, open_now, opening, g_free);
}
