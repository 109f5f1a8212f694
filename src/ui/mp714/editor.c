#include "ui/mp714/editor.h"

#include "ui/kit/editor-keys.h"
#include "ui/kit/widgets.h"
#include "ui/mp714/signal-row.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *writes, *entry, *size;
} TextRow;

struct _FrMp714Editor {
    AdwBin parent;
    FrStation *station;
    FrDocument *document;
    GtkWidget *description;
    GtkGrid *texts, *relays, *lines, *channels;
    TextRow text_rows[FR_MP714_TEXTS];
    FrMp714Row rows[FR_MP714_ENTRIES];
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(FrMp714Editor, fr_mp714_editor, ADW_TYPE_BIN)

static const FrMp714Profile *profile_of(FrMp714Editor *self)
{
    const FrProgram *program = fr_document_get_program(self->document);
    return program ? program->data : NULL;
}

/* Bytes that are not UTF-8 are shown escaped, and stay as they are until the entry is edited. */
static char *editable_text(const char *bytes)
{
    return !bytes || g_utf8_validate(bytes, -1, NULL) ? g_strdup(bytes ? bytes : "")
                                                      : fr_mp714_text_display(bytes);
}

static void show_text(const TextRow *row, FrMp714Text text, const char *bytes)
{
    g_autofree char *shown = editable_text(bytes);
    g_autofree char *size = bytes ? g_strdup_printf("%zu/%d", strlen(bytes), MP714_MAX_TEXT) : NULL;
    gboolean wrong = bytes && !fr_mp714_text_check(text, bytes, NULL);

    fr_mp714_entry_show(row->entry, shown);
    gtk_entry_set_placeholder_text(GTK_ENTRY(row->entry), bytes ? _("Erase it") : _("Leave it as it is"));
    gtk_check_button_set_active(GTK_CHECK_BUTTON(row->writes), bytes != NULL);
    gtk_label_set_text(GTK_LABEL(row->size), size);
    fr_widget_set_class(row->entry, "error", wrong);
    fr_widget_set_class(row->size, "error", wrong);
}

static void read_text(const TextRow *row, char **bytes)
{
    g_autofree char *shown = editable_text(*bytes);
    const char *typed = gtk_editable_get_text(GTK_EDITABLE(row->entry));
    gboolean writes = gtk_check_button_get_active(GTK_CHECK_BUTTON(row->writes));

    if (!g_str_equal(typed, shown) || (writes && !*bytes)) {
        g_free(*bytes);
        *bytes = g_strdup(typed);
    } else if (!writes) {
        g_clear_pointer(bytes, g_free);
    }
}

static void show_profile(FrMp714Editor *self)
{
    const FrMp714Profile *profile = profile_of(self);

    if (!profile)
        return;

    GHashTable *labels = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    self->showing = TRUE;
    fr_mp714_entry_show(self->description, profile->description);
    gtk_widget_set_tooltip_text(self->description, profile->description);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        show_text(&self->text_rows[text], text, profile->texts[text]);
    for (guint i = 0; i < FR_MP714_ENTRIES; i++) {
        const FrMp714Entry *entry = &profile->entries[i];
        fr_mp714_row_show(&self->rows[i], entry);
        if (entry->name)
            g_hash_table_insert(labels, GUINT_TO_POINTER(entry->signal), g_strdup(entry->name));
    }
    self->showing = FALSE;
    fr_station_suggest_labels(self->station, labels);
}

static void write_back(FrMp714Editor *self)
{
    if (self->showing || !profile_of(self))
        return;

    g_autoptr(FrMp714Profile) profile = fr_mp714_profile_copy(profile_of(self));
    fr_mp714_entry_read(self->description, &profile->description);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        read_text(&self->text_rows[text], &profile->texts[text]);
    for (guint i = 0; i < FR_MP714_ENTRIES; i++)
        fr_mp714_row_read(&self->rows[i], &profile->entries[i]);

    g_autoptr(GBytes) bytes = fr_mp714_profile_write(profile);
    g_autofree char *json = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    fr_document_replace_text(self->document, json);
}

/* A profile that the form can show has problems only in its two strings. */
static void reveal(FrMp714Editor *self, const FrPlace *place)
{
    GtkTextIter start, at;

    gtk_text_buffer_get_iter_at_line_offset(GTK_TEXT_BUFFER(fr_document_get_buffer(self->document)), &at,
                                            (int)place->line - 1, (int)place->column - 1);
    start = at;
    gtk_text_iter_set_line_offset(&start, 0);

    g_autofree char *before = gtk_text_iter_get_text(&start, &at);
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_widget_grab_focus(
            self->text_rows[strstr(before, "\"descriptor\"") ? FR_MP714_DESCRIPTOR : FR_MP714_USER_DATA]
                .entry);
}

static void attach_text(FrMp714Editor *self, FrMp714Text text)
{
    TextRow *row = &self->text_rows[text];

    row->writes = gtk_check_button_new_with_label(fr_mp714_text_title(text));
    row->entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "enable-undo", FALSE, NULL);
    row->size =
        g_object_new(GTK_TYPE_LABEL, "width-chars", 5, "xalign", 1.0, "tooltip-text", _("Bytes"), NULL);
    fr_widget_set_name(row->entry, fr_mp714_text_title(text));
    g_signal_connect_swapped(row->writes, "toggled", G_CALLBACK(write_back), self);
    g_signal_connect_swapped(row->entry, "changed", G_CALLBACK(write_back), self);
    gtk_grid_attach(self->texts, row->writes, 0, (int)text, 1, 1);
    gtk_grid_attach(self->texts, row->entry, 1, (int)text, 1, 1);
    gtk_grid_attach(self->texts, row->size, 2, (int)text, 1, 1);
}

static void fr_mp714_editor_dispose(GObject *object)
{
    FrMp714Editor *self = FR_MP714_EDITOR(object);

    self->showing = TRUE;
    G_OBJECT_CLASS(fr_mp714_editor_parent_class)->dispose(object);
    g_clear_object(&self->station);
}

static void fr_mp714_editor_class_init(FrMp714EditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_mp714_editor_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("mp714/editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrMp714Editor, description);
    gtk_widget_class_bind_template_child(widget_class, FrMp714Editor, texts);
    gtk_widget_class_bind_template_child(widget_class, FrMp714Editor, relays);
    gtk_widget_class_bind_template_child(widget_class, FrMp714Editor, lines);
    gtk_widget_class_bind_template_child(widget_class, FrMp714Editor, channels);
    gtk_widget_class_bind_template_callback(widget_class, write_back);
}

static void fr_mp714_editor_init(FrMp714Editor *self)
{
    g_autoptr(FrMp714Profile) blank = fr_mp714_profile_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_pass_editor_keys(GTK_WIDGET(self));
    gtk_entry_set_max_length(GTK_ENTRY(self->description), FR_MP714_LONGEST_DESCRIPTION);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        attach_text(self, text);

    GtkGrid *const grids[] = {
        [FR_MP714_RELAY] = self->relays, [FR_MP714_IO] = self->lines, [FR_MP714_ADC] = self->channels};
    for (guint i = 0; i < FR_MP714_ENTRIES; i++) {
        FrSignal signal = blank->entries[i].signal;
        fr_mp714_row_attach(&self->rows[i], signal, grids[FR_SIGNAL_GROUP(signal)], G_CALLBACK(write_back),
                            self);
    }
}

GtkWidget *fr_mp714_editor_new(FrStation *station, FrDocument *document)
{
    FrMp714Editor *self = g_object_new(FR_TYPE_MP714_EDITOR, NULL);

    self->station = g_object_ref(station);
    self->document = document;
    g_signal_connect_object(document, "checked", G_CALLBACK(show_profile), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
    show_profile(self);
    return GTK_WIDGET(self);
}
