/* A document's text: edits, checks and drafts. */
#include "ui/editor/document-private.h"

#include "ui/editor/draft.h"

enum {
    CHECK_DELAY_MS = 150,
    DRAFT_DELAY_MS = 700
};
enum {
    CHECKED,
    FILE_CHANGED,
    HISTORY_CHANGED,
    LOADED,
    REVEAL,
    DRAFT_FAILED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

G_DEFINE_FINAL_TYPE(FrDocument, fr_document, G_TYPE_OBJECT)

const FrFormat *fr_kind_editable_format(const FrProgramKind *kind)
{
    for (const FrFormat *format = kind->formats; format->extension; format++)
        if (format->flags & FR_FORMAT_EDITABLE)
            return format;
    return NULL;
}

const FrProgramKind *fr_document_get_kind(FrDocument *self)
{
    return self->kind;
}

const FrFormat *fr_document_get_format(FrDocument *self)
{
    return self->format;
}

GtkSourceBuffer *fr_document_get_buffer(FrDocument *self)
{
    return self->buffer;
}

const char *fr_document_get_path(FrDocument *self)
{
    return self->path;
}

const char *fr_document_get_name(FrDocument *self)
{
    return self->name;
}

const char *fr_document_get_source_path(FrDocument *self)
{
    return self->path ? self->path : self->name;
}

gboolean fr_document_is_modified(FrDocument *self)
{
    for (guint i = 0; i < self->parts->len; i++)
        if (fr_document_is_modified(self->parts->pdata[i]))
            return TRUE;
    return gtk_text_buffer_get_modified(GTK_TEXT_BUFFER(self->buffer));
}

char *fr_document_dup_text(FrDocument *self)
{
    GtkTextIter start, end;

    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(self->buffer), &start, &end);
    return gtk_text_iter_get_text(&start, &end);
}

static GHashTable *unsaved_parts(FrDocument *self)
{
    GHashTable *sources =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)fr_source_unref);

    for (guint i = 0; i < self->parts->len; i++) {
        FrDocument *part = self->parts->pdata[i];
        if (!fr_document_is_modified(part))
            continue;

        g_autofree char *text = fr_document_dup_text(part);
        FrSource *source = fr_source_new_from_text(part->path, text);
        g_hash_table_insert(sources, source->path, source);
    }
    return sources;
}

FrSource *fr_document_dup_source(FrDocument *self)
{
    g_autofree char *text = fr_document_dup_text(self);
    FrSource *source = fr_source_new_from_text(fr_document_get_source_path(self), text);

    source->unsaved = unsaved_parts(self);
    return source;
}

void fr_document_recheck(FrDocument *self)
{
    if (self->is_part)
        return;

    g_autoptr(FrSource) source = fr_document_dup_source(self);
    /* Editors may hold the old ones until they have heard. */
    g_autoptr(FrProgram) old_program = self->program;
    g_autoptr(FrDiagnostics) old_diagnostics = self->diagnostics;

    g_clear_handle_id(&self->check_timer, g_source_remove);
    self->diagnostics = fr_diagnostics_new();

    gpointer data = fr_source_check_text(source, self->diagnostics)
                        ? self->format->read(source, self->model, self->diagnostics)
                        : NULL;
    self->program = data ? fr_program_new(self->device, self->model, self->kind, data) : NULL;
    if (self->program) {
        self->program->format = self->format;
        self->program->source = fr_source_ref(source);
    }
    g_signal_emit(self, signals[CHECKED], 0);
}

FrProgram *fr_document_get_program(FrDocument *self)
{
    if (self->check_timer)
        fr_document_recheck(self);
    return self->program;
}

const FrDiagnostics *fr_document_get_diagnostics(FrDocument *self)
{
    fr_document_get_program(self);
    return self->diagnostics;
}

void fr_document_set_model(FrDocument *self, const FrModel *model)
{
    self->model = model;
    fr_document_recheck(self);
}

void fr_document_reveal(FrDocument *self, const FrPlace *place)
{
    g_signal_emit(self, signals[REVEAL], 0, place);
}

static void emit_history_changed(FrDocument *self)
{
    g_signal_emit(self, signals[HISTORY_CHANGED], 0);
}

void fr_document_follow_history(FrDocument *self, GtkSourceBuffer *buffer)
{
    g_signal_connect_object(buffer, "notify::can-undo", G_CALLBACK(emit_history_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(buffer, "notify::can-redo", G_CALLBACK(emit_history_changed), self,
                            G_CONNECT_SWAPPED);
}

void fr_document_set_in_view(FrDocument *self, GtkTextBuffer *buffer, gboolean in_view)
{
    if (in_view || buffer == self->buffer_in_view)
        g_set_weak_pointer(&self->buffer_in_view, in_view ? buffer : NULL);
    emit_history_changed(self);
}

GtkTextBuffer *fr_document_get_buffer_in_view(FrDocument *self)
{
    return self->buffer_in_view ? self->buffer_in_view : GTK_TEXT_BUFFER(self->buffer);
}

void fr_document_discard_parts(FrDocument *self)
{
    for (guint i = 0; i < self->parts->len; i++)
        fr_document_discard(self->parts->pdata[i]);
}

void fr_document_discard(FrDocument *self)
{
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    fr_draft_remove(self->draft_name);
    fr_document_discard_parts(self);
}

static void write_draft(gpointer data)
{
    FrDocument *self = data;
    g_autofree char *text = fr_document_dup_text(self);
    g_autoptr(GError) error = NULL;
    FrDraft draft = {text, (char *)self->format->extension, self->name, self->path, self->checksum};

    self->draft_timer = 0;
    if (!fr_document_is_modified(self))
        fr_document_discard(self);
    else if (!fr_draft_save(self->draft_name, &draft, &error) && !self->draft_is_failing)
        g_signal_emit(self, signals[DRAFT_FAILED], 0, error->message);
    self->draft_is_failing = error != NULL;
}

void fr_document_flush_draft(FrDocument *self)
{
    for (guint i = 0; i < self->parts->len; i++)
        fr_document_flush_draft(self->parts->pdata[i]);
    if (self->draft_timer) {
        g_source_remove(self->draft_timer);
        write_draft(self);
    }
}

static gboolean check_now(gpointer self)
{
    fr_document_recheck(self);
    return G_SOURCE_REMOVE;
}

void fr_document_check_soon(FrDocument *self)
{
    g_clear_handle_id(&self->check_timer, g_source_remove);
    self->check_timer = g_timeout_add(CHECK_DELAY_MS, check_now, self);
}

static void text_changed(FrDocument *self)
{
    if (!self->is_part)
        fr_document_check_soon(self);
    if (!self->draft_timer)
        self->draft_timer = g_timeout_add_once(DRAFT_DELAY_MS, write_draft, self);
}

void fr_document_emit_file_changed(FrDocument *self)
{
    g_signal_emit(self, signals[FILE_CHANGED], 0);
}

static gboolean is_continuation_byte(char byte)
{
    return ((guint8)byte & 0xC0U) == 0x80U;
}

/* Only the part that differs is replaced, which keeps undo small and the text cursor in place. */
void fr_document_replace_text(FrDocument *self, const char *text)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self->buffer);
    g_autofree char *old = fr_document_dup_text(self);
    gsize head = 0, old_end = strlen(old), new_end = strlen(text);
    GtkTextIter from, to;

    if (g_str_equal(old, text))
        return;
    while (old[head] == text[head])
        head++;
    while (is_continuation_byte(old[head]))
        head--;
    for (; old_end > head && new_end > head && old[old_end - 1] == text[new_end - 1]; old_end--)
        new_end--;
    for (; is_continuation_byte(old[old_end]); old_end++)
        new_end++;
    /* GTK joins a lone insertion or deletion to the one before it; a replacement stays a step of its own. */
    if ((old_end == head || new_end == head) && old[old_end]) {
        gsize step = (gsize)(g_utf8_next_char(old + old_end) - (old + old_end));
        old_end += step;
        new_end += step;
    } else if ((old_end == head || new_end == head) && head > 0) {
        head = (gsize)(g_utf8_prev_char(old + head) - old);
    }

    gtk_text_buffer_get_iter_at_offset(buffer, &from, (int)g_utf8_strlen(old, (gssize)head));
    gtk_text_buffer_get_iter_at_offset(buffer, &to, (int)g_utf8_strlen(old, (gssize)old_end));
    gtk_text_buffer_begin_user_action(buffer);
    gtk_text_buffer_delete(buffer, &from, &to);
    gtk_text_buffer_insert(buffer, &from, text + head, (int)(new_end - head));
    gtk_text_buffer_end_user_action(buffer);
    fr_document_recheck(self);
}

static void fr_document_finalize(GObject *object)
{
    FrDocument *self = FR_DOCUMENT(object);

    g_clear_handle_id(&self->check_timer, g_source_remove);
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    g_clear_pointer(&self->program, fr_program_unref);
    g_clear_pointer(&self->diagnostics, fr_diagnostics_free);
    g_clear_weak_pointer(&self->buffer_in_view);
    g_ptr_array_unref(self->parts);
    g_object_unref(self->buffer);
    g_free(self->path);
    g_free(self->name);
    g_free(self->checksum);
    g_free(self->draft_name);
    G_OBJECT_CLASS(fr_document_parent_class)->finalize(object);
}

static void fr_document_class_init(FrDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_document_finalize;
    signals[CHECKED] =
        g_signal_new("checked", FR_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[FILE_CHANGED] = g_signal_new("file-changed", FR_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                         NULL, G_TYPE_NONE, 0);
    signals[HISTORY_CHANGED] = g_signal_new("history-changed", FR_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL,
                                            NULL, NULL, G_TYPE_NONE, 0);
    signals[LOADED] =
        g_signal_new("loaded", FR_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[REVEAL] = g_signal_new("reveal", FR_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[DRAFT_FAILED] = g_signal_new("draft-failed", FR_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                         NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void fr_document_init(FrDocument *self)
{
    self->parts = g_ptr_array_new_with_free_func(g_object_unref);
    self->buffer = gtk_source_buffer_new(NULL);
    gtk_source_buffer_set_implicit_trailing_newline(self->buffer, FALSE);
    gtk_text_buffer_set_max_undo_levels(GTK_TEXT_BUFFER(self->buffer), 0);
    fr_document_follow_history(self, self->buffer);
    g_signal_connect_object(self->buffer, "changed", G_CALLBACK(text_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->buffer, "modified-changed", G_CALLBACK(fr_document_emit_file_changed), self,
                            G_CONNECT_SWAPPED);
}

FrDocument *fr_document_new(const FrDevice *device, const FrModel *model, const FrProgramKind *kind,
                            const char *draft_name)
{
    FrDocument *self = g_object_new(FR_TYPE_DOCUMENT, NULL);

    self->device = device;
    self->model = model;
    self->kind = kind;
    self->draft_name = g_strdup(draft_name);
    if (!fr_document_restore_draft(self))
        fr_document_load_blank(self, fr_kind_editable_format(kind));
    return self;
}
