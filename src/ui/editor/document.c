#include "ui/editor/document.h"

#include "base/error.h"
#include "ui/code/code-view.h"
#include "ui/editor/draft.h"

#include <glib/gi18n.h>

enum {
    CHECK_DELAY_MS = 150,
    DRAFT_DELAY_MS = 700
};
enum {
    CHECKED,
    FILE_CHANGED,
    LOADED,
    REVEAL,
    DRAFT_FAILED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

struct _FrDocument {
    GObject parent;
    const FrDevice *device;
    const FrModel *model;
    const FrProgramKind *kind;
    const FrFormat *format;
    GtkSourceBuffer *buffer;
    char *path, *name;
    FrEncoding encoding;
    char *checksum; /* of the file as last read or written */
    FrProgram *program;
    FrDiagnostics *diagnostics;
    guint check_timer; /* set while the two above are stale */
    char *draft_name;
    guint draft_timer;
    gboolean draft_is_failing;
    GPtrArray *parts; /* the FrDocuments of included files */
    gboolean is_part;
};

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

void fr_document_recheck(FrDocument *self)
{
    if (self->is_part)
        return;

    g_autofree char *text = fr_document_dup_text(self);
    g_autoptr(FrSource) source = fr_source_new_from_text(fr_document_get_source_path(self), text);
    /* Editors may hold the old ones until they have heard. */
    g_autoptr(FrProgram) old_program = self->program;
    g_autoptr(FrDiagnostics) old_diagnostics = self->diagnostics;

    g_clear_handle_id(&self->check_timer, g_source_remove);
    self->diagnostics = fr_diagnostics_new();
    source->unsaved = unsaved_parts(self);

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

static void discard_parts(FrDocument *self)
{
    for (guint i = 0; i < self->parts->len; i++)
        fr_document_discard(self->parts->pdata[i]);
}

void fr_document_discard(FrDocument *self)
{
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    fr_draft_remove(self->draft_name);
    discard_parts(self);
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

static void check_soon(FrDocument *self)
{
    g_clear_handle_id(&self->check_timer, g_source_remove);
    self->check_timer = g_timeout_add(CHECK_DELAY_MS, check_now, self);
}

static void text_changed(FrDocument *self)
{
    if (!self->is_part)
        check_soon(self);
    if (!self->draft_timer)
        self->draft_timer = g_timeout_add_once(DRAFT_DELAY_MS, write_draft, self);
}

static void file_changed(FrDocument *self)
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

/* Takes `checksum`. */
static void set_file(FrDocument *self, const char *path, const char *name, char *checksum)
{
    g_autofree char *old_path = self->path;
    g_autofree char *old_name = self->name;

    self->path = g_strdup(path);
    self->name = g_filename_display_basename(path ? path : name);
    g_free(self->checksum);
    self->checksum = checksum;
}

static void load_text(FrDocument *self, const FrFormat *format, const char *text, gboolean modified)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self->buffer);
    GtkTextIter start;

    discard_parts(self);
    g_ptr_array_set_size(self->parts, 0);
    self->format = format;
    fr_code_buffer_set_up(self->buffer, format->language);
    gtk_text_buffer_begin_irreversible_action(buffer);
    gtk_text_buffer_set_text(buffer, text, -1);
    gtk_text_buffer_end_irreversible_action(buffer);
    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_place_cursor(buffer, &start);
    g_signal_handlers_block_by_func(buffer, file_changed, self);
    gtk_text_buffer_set_modified(buffer, modified);
    g_signal_handlers_unblock_by_func(buffer, file_changed, self);
    /* First, so that an editor for another format is gone before it is shown this program. */
    file_changed(self);
    fr_document_recheck(self);
    g_signal_emit(self, signals[LOADED], 0);
}

static void load_copy(FrDocument *self, const FrFormat *format, const char *name, const char *text)
{
    g_autofree char *stem = g_path_get_basename(name);
    char *dot = strrchr(stem, '.');

    if (dot)
        *dot = '\0';

    g_autofree char *renamed = g_strconcat(stem, ".", format->extension, NULL);
    set_file(self, NULL, renamed, NULL);
    self->encoding = (FrEncoding){0};
    load_text(self, format, text, FALSE);
}

void fr_document_load_blank(FrDocument *self, const FrFormat *format)
{
    load_copy(self, format, _("Untitled"), format->blank ? format->blank : "");
}

gboolean fr_document_load_program(FrDocument *self, const FrProgram *program, const char *name,
                                  GError **error)
{
    g_autoptr(GError) cause = NULL;

    for (const FrFormat *format = self->kind->formats; format->extension; format++) {
        if (!(format->flags & FR_FORMAT_EDITABLE) || !format->write)
            continue;
        g_clear_error(&cause);

        g_autoptr(GBytes) bytes = format->write(program, &cause);
        g_autofree char *text = bytes ? fr_text_decode(bytes, NULL, &cause) : NULL;
        if (text) {
            load_copy(self, format, name, text);
            return TRUE;
        }
    }
    return cause ? fr_propagate(error, &cause)
                 : fr_fail(error, FR_ERROR_INVALID, _("“%s” can be uploaded, but not edited"), name);
}

static gboolean import(FrDocument *self, FrSource *source, GError **error)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) program = fr_program_parse(self->device, self->model, source, diagnostics);

    if (!program)
        return fr_diagnostics_pass(diagnostics, error);
    if (program->kind != self->kind)
        return fr_fail(error, FR_ERROR_INVALID, _("This file belongs in the “%s” view"),
                       _(program->kind->title));
    return fr_document_load_program(self, program, source->path, error);
}

gboolean fr_document_load_file(FrDocument *self, const char *path, gboolean as_copy, GError **error)
{
    g_autoptr(FrSource) source = fr_source_read(path, error);
    const FrProgramKind *kind = NULL;
    const FrFormat *format = source ? fr_format_for_reading(self->device, source, &kind) : NULL;

    if (!source)
        return FALSE;
    if (!format || kind != self->kind || !(format->flags & FR_FORMAT_EDITABLE))
        return import(self, source, error);

    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    if (!fr_source_check_text(source, diagnostics))
        return fr_diagnostics_pass(diagnostics, error);

    g_autofree char *text = fr_text_decode(source->bytes, NULL, NULL);
    if (as_copy) {
        load_copy(self, format, path, text);
        return TRUE;
    }
    set_file(self, path, NULL, g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, source->bytes));
    self->encoding = source->encoding;
    load_text(self, format, text, FALSE);
    return TRUE;
}

static gboolean export(FrDocument *self, const char *path, GError **error)
{
    const FrProgram *program = fr_document_get_program(self);
    return fr_diagnostics_pass(self->diagnostics, error) && fr_program_save(program, path, error);
}

static gboolean save_parts(FrDocument *self, GError **error)
{
    for (guint i = 0; i < self->parts->len; i++) {
        FrDocument *part = self->parts->pdata[i];
        g_autofree char *path = g_strdup(part->path);

        if (fr_document_is_modified(part) && !fr_document_save(part, path, error))
            return FALSE;
    }
    return TRUE;
}

gboolean fr_document_save(FrDocument *self, const char *path, GError **error)
{
    const FrProgramKind *kind = self->kind;
    const FrFormat *named = fr_format_for_writing(self->device, path, &kind, NULL);

    if (named && named != self->format && g_strcmp0(path, self->path) != 0)
        return export(self, path, error);
    if (!save_parts(self, error))
        return FALSE;

    g_autofree char *text = fr_document_dup_text(self);
    g_autoptr(GBytes) bytes =
        fr_text_encode(text, self->encoding, self->path && g_str_equal(path, self->path) ? error : NULL);
    if (!bytes && g_strcmp0(path, self->path) == 0) {
        g_prefix_error(error, "%s ", _("Use Save As to write it in UTF-8."));
        return FALSE;
    }
    if (!bytes) {
        self->encoding.charset = NULL;
        bytes = fr_text_encode(text, self->encoding, NULL);
    }
    if (!fr_file_save(path, bytes, error))
        return FALSE;
    set_file(self, path, NULL, g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes));
    gtk_text_buffer_set_modified(GTK_TEXT_BUFFER(self->buffer), FALSE);
    fr_document_discard(self);
    file_changed(self);
    fr_document_recheck(self);
    return TRUE;
}

gboolean fr_document_changed_on_disk(FrDocument *self)
{
    for (guint i = 0; i < self->parts->len; i++)
        if (fr_document_is_modified(self->parts->pdata[i]) &&
            fr_document_changed_on_disk(self->parts->pdata[i]))
            return TRUE;

    g_autoptr(GBytes) bytes = self->path ? fr_file_read(self->path, FR_SOURCE_MAX_BYTES, NULL) : NULL;
    g_autofree char *checksum = bytes ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes) : NULL;

    return checksum && g_strcmp0(checksum, self->checksum) != 0;
}

static gboolean restore_draft(FrDocument *self)
{
    g_autoptr(FrDraft) draft = fr_draft_load(self->draft_name);

    for (const FrFormat *format = self->kind->formats; draft && format->extension; format++) {
        if (!g_str_equal(format->extension, draft->extension))
            continue;

        g_autoptr(FrSource) saved = draft->path ? fr_source_read(draft->path, NULL) : NULL;
        self->encoding = saved ? saved->encoding : (FrEncoding){0};
        set_file(self, draft->path, draft->name, g_strdup(draft->checksum));
        load_text(self, format, draft->text, TRUE);
        return TRUE;
    }
    return FALSE;
}

static void check_with_draft(gpointer self)
{
    fr_document_recheck(self);
    g_object_unref(self);
}

static FrDocument *add_part(FrDocument *self, const char *path)
{
    FrDocument *part = g_object_new(FR_TYPE_DOCUMENT, NULL);

    part->device = self->device;
    part->kind = self->kind;
    part->is_part = TRUE;
    part->draft_name = g_strdup_printf("%s-%08x", self->draft_name, g_str_hash(path));
    g_ptr_array_add(self->parts, part);
    /* Not at once: parts are opened while `checked` is being emitted. */
    if (restore_draft(part))
        g_idle_add_once(check_with_draft, g_object_ref(self));
    g_signal_connect_object(part->buffer, "changed", G_CALLBACK(check_soon), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(part, "file-changed", G_CALLBACK(file_changed), self, G_CONNECT_SWAPPED);
    return part;
}

static gboolean has_path(gconstpointer document, gconstpointer path)
{
    return g_str_equal(((const FrDocument *)document)->path, path);
}

FrDocument *fr_document_open_part(FrDocument *self, const FrSource *file)
{
    guint index;
    FrDocument *part = g_ptr_array_find_with_equal_func(self->parts, file->path, has_path, &index)
                           ? self->parts->pdata[index]
                           : add_part(self, file->path);
    g_autofree char *checksum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, file->bytes);

    if (fr_document_is_modified(part) || g_strcmp0(checksum, part->checksum) == 0)
        return part;

    g_autofree char *text = fr_text_decode(file->bytes, &part->encoding, NULL);
    set_file(part, file->path, NULL, g_steal_pointer(&checksum));
    g_signal_handlers_block_by_func(part->buffer, check_soon, self);
    load_text(part, self->format, text, FALSE);
    g_signal_handlers_unblock_by_func(part->buffer, check_soon, self);
    return part;
}

static void fr_document_finalize(GObject *object)
{
    FrDocument *self = FR_DOCUMENT(object);

    g_clear_handle_id(&self->check_timer, g_source_remove);
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    g_clear_pointer(&self->program, fr_program_unref);
    g_clear_pointer(&self->diagnostics, fr_diagnostics_free);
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
    g_signal_connect_object(self->buffer, "changed", G_CALLBACK(text_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->buffer, "modified-changed", G_CALLBACK(file_changed), self,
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
    if (!restore_draft(self))
        fr_document_load_blank(self, fr_kind_editable_format(kind));
    return self;
}
