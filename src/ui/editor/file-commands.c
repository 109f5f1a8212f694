#include "ui/editor/file-commands.h"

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

/* A file on its way into or out of a document. */
typedef struct {
    FrDocument *document;
    char *path;       /* to save as */
    FrSource *source; /* to open */
    gboolean as_copy;
} Transfer;

static Transfer *new_transfer(Transfer transfer)
{
    g_object_ref(transfer.document);
    return g_memdup2(&transfer, sizeof transfer);
}

static void free_transfer(gpointer data)
{
    g_autofree Transfer *transfer = data;

    g_object_unref(transfer->document);
    g_free(transfer->path);
    g_clear_pointer(&transfer->source, fr_source_unref);
}

static void tell_of_export(GtkWidget *parent, FrDocument *document, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *heading = g_strdup_printf(_("Exported “%s”"), name);
    g_autofree char *body = g_strdup_printf(
        _("That name belongs to another format, so it is a converted copy. “%s” itself has not been saved."),
        fr_document_get_name(document));

    fr_dialog_tell(parent, heading, body);
}

static void save_now(GtkWidget *parent, gpointer data)
{
    const Transfer *transfer = data;
    g_autoptr(GError) error = NULL;

    if (!fr_document_save(transfer->document, transfer->path, &error)) {
        fr_dialog_tell(parent, _("Not Saved"), error->message);
    } else if (g_strcmp0(transfer->path, fr_document_get_path(transfer->document)) != 0) {
        tell_of_export(parent, transfer->document, transfer->path);
    } else {
        note_recent(transfer->path);
        go_on(transfer->document, parent);
    }
}

static void save_to(GtkWidget *parent, const char *path, gpointer document)
{
    Transfer *transfer = new_transfer((Transfer){document, g_strdup(path)});
    const char *conflict = fr_document_find_conflict(document, path);

    if (!conflict) {
        save_now(parent, transfer);
        free_transfer(transfer);
        return;
    }

    /* Save As gives a new name to the document, but not to a file that it includes. */
    g_autofree char *body = g_strdup_printf(
        conflict == fr_document_get_name(document)
            ? _("Another program has changed “%s” since it was opened here. Saving replaces those changes; "
                "use Save As to keep both.")
            : _("Another program has changed “%s” since it was opened here. Saving replaces those changes."),
        conflict);
    fr_dialog_confirm(parent, _("File Changed on Disk"), body, _("Replace"), save_now, transfer,
                      free_transfer);
}

static void save(FrDocument *document, GtkWidget *parent, gboolean ask_name)
{
    const FrFormat *format = fr_document_get_format(document);

    if (ask_name || !fr_document_get_path(document))
        fr_dialog_save_file(parent, _("Save As"), fr_document_get_source_path(document),
                            fr_filter_for_extension(_(format->title), format->extension), save_to, document);
    else
        save_to(parent, fr_document_get_path(document), document);
}

void fr_document_save_asking(FrDocument *document, GtkWidget *parent, gboolean ask_name)
{
    set_sequel(document, (Sequel){0});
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

    AdwMessageDialog *dialog = fr_dialog_new(parent, _("Save Changes?"), NULL, _("Cancel"));
    adw_message_dialog_format_body(dialog, _("“%s” has changes that are not saved."),
                                   fr_document_get_name(document));
    adw_message_dialog_add_responses(dialog, "discard", _("Discard"), "save", _("Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    g_object_set_data_full(G_OBJECT(dialog), "document", g_object_ref(document), g_object_unref);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answered), parent, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void open_now(GtkWidget *parent, gpointer data)
{
    const Transfer *transfer = data;
    FrSource *source = transfer->source;
    g_autoptr(GError) error = NULL;
    /* The user may have answered the question by saving over this very file. */
    gboolean is_stale = g_strcmp0(source->path, fr_document_get_path(transfer->document)) == 0;

    if (!(is_stale ? fr_document_load_file(transfer->document, source->path, transfer->as_copy, &error)
                   : fr_document_load_source(transfer->document, source, transfer->as_copy, &error)))
        fr_dialog_tell(parent, _("Cannot Open the File"), error->message);
    else if (!transfer->as_copy)
        note_recent(source->path);
}

void fr_document_open_asking(FrDocument *document, GtkWidget *parent, FrSource *source, gboolean as_copy)
{
    fr_document_settle(document, parent, open_now,
                       new_transfer((Transfer){document, NULL, fr_source_ref(source), as_copy}),
                       free_transfer);
}
