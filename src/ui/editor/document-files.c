/* Where a document's text comes from and goes to: files, drafts, units and included files. */
#include "ui/editor/document-private.h"

#include "base/error.h"
#include "service/backups.h"
#include "ui/code/code-view.h"
#include "ui/editor/draft.h"

#include <glib/gi18n.h>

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

    fr_document_discard_parts(self);
    g_ptr_array_set_size(self->parts, 0);
    self->format = format;
    fr_code_buffer_set_up(self->buffer, format->language);
    gtk_text_buffer_begin_irreversible_action(buffer);
    gtk_text_buffer_set_text(buffer, text, -1);
    gtk_text_buffer_end_irreversible_action(buffer);
    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_place_cursor(buffer, &start);
    g_signal_handlers_block_by_func(buffer, fr_document_emit_file_changed, self);
    gtk_text_buffer_set_modified(buffer, modified);
    g_signal_handlers_unblock_by_func(buffer, fr_document_emit_file_changed, self);
    /* First, so that an editor for another format is gone before it is shown this program. */
    fr_document_emit_file_changed(self);
    fr_document_recheck(self);
    g_signal_emit_by_name(self, "loaded");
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

/* In the first editable format that can hold it. Sets no error if the kind has no such format. */
static char *write_editable(const FrProgram *program, const FrProgramKind *kind, const FrFormat **format,
                            GError **error)
{
    for (*format = kind->formats; (*format)->extension; ++*format) {
        if (!((*format)->flags & FR_FORMAT_EDITABLE) || !(*format)->write)
            continue;
        g_clear_error(error);

        g_autoptr(GBytes) bytes = (*format)->write(program, error);
        char *text = bytes ? fr_text_decode(bytes, NULL, error) : NULL;
        if (text)
            return text;
    }
    return NULL;
}

const FrProgramKind *fr_kind_for_editing(const FrDevice *device, const FrModel *model, FrSource *source)
{
    const FrProgramKind *kind = NULL;
    const FrFormat *format = fr_format_for_reading(device, source, &kind);

    if (!format || (format->flags & FR_FORMAT_EDITABLE))
        return format && source->text ? kind : NULL;

    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) program = fr_program_parse(device, model, source, diagnostics);
    g_autofree char *text = program ? write_editable(program, kind, &format, NULL) : NULL;
    return text ? kind : NULL;
}

gboolean fr_document_load_program(FrDocument *self, const FrProgram *program, const char *name,
                                  GError **error)
{
    g_autoptr(GError) cause = NULL;
    const FrFormat *format;
    g_autofree char *text = write_editable(program, self->kind, &format, &cause);

    if (!text)
        return cause ? fr_propagate(error, &cause)
                     : fr_fail(error, FR_ERROR_INVALID, _("“%s” can be uploaded, but not edited"), name);
    load_copy(self, format, name, text);
    return TRUE;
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

gboolean fr_document_load_source(FrDocument *self, FrSource *source, gboolean as_copy, GError **error)
{
    const FrProgramKind *kind = NULL;
    const FrFormat *format = fr_format_for_reading(self->device, source, &kind);

    if (!format || kind != self->kind || !(format->flags & FR_FORMAT_EDITABLE))
        return import(self, source, error);

    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    if (!fr_source_check_text(source, diagnostics))
        return fr_diagnostics_pass(diagnostics, error);

    g_autofree char *text = fr_text_decode(source->bytes, NULL, NULL);
    if (as_copy || fr_is_backup(self->device, source->path)) {
        load_copy(self, format, source->path, text);
        return TRUE;
    }
    set_file(self, source->path, NULL, g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, source->bytes));
    self->encoding = source->encoding;
    load_text(self, format, text, FALSE);
    return TRUE;
}

gboolean fr_document_load_file(FrDocument *self, const char *path, gboolean as_copy, GError **error)
{
    g_autoptr(FrSource) source = fr_source_read(path, error);
    return source && fr_document_load_source(self, source, as_copy, error);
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
    fr_document_emit_file_changed(self);
    fr_document_recheck(self);
    return TRUE;
}

static gboolean is_changed_on_disk(const FrDocument *self)
{
    g_autoptr(GBytes) bytes = fr_file_read(self->path, FR_SOURCE_MAX_BYTES, NULL);
    g_autofree char *checksum = bytes ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes) : NULL;

    return checksum && g_strcmp0(checksum, self->checksum) != 0;
}

const char *fr_document_find_conflict(FrDocument *self, const char *path)
{
    for (guint i = 0; i < self->parts->len; i++) {
        FrDocument *part = self->parts->pdata[i];
        if (fr_document_is_modified(part) && is_changed_on_disk(part))
            return part->name;
    }
    return g_strcmp0(path, self->path) == 0 && is_changed_on_disk(self) ? self->name : NULL;
}

gboolean fr_document_restore_draft(FrDocument *self)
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

static void pass_draft_failure(FrDocument *self, const char *why)
{
    g_signal_emit_by_name(self, "draft-failed", why);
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
    if (fr_document_restore_draft(part))
        g_idle_add_once(check_with_draft, g_object_ref(self));
    g_signal_connect_object(part->buffer, "changed", G_CALLBACK(fr_document_check_soon), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(part, "file-changed", G_CALLBACK(fr_document_emit_file_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(part, "draft-failed", G_CALLBACK(pass_draft_failure), self, G_CONNECT_SWAPPED);
    fr_document_follow_history(self, part->buffer);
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
    g_signal_handlers_block_by_func(part->buffer, fr_document_check_soon, self);
    load_text(part, self->format, text, FALSE);
    g_signal_handlers_unblock_by_func(part->buffer, fr_document_check_soon, self);
    return part;
}
