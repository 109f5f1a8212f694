#include "base/source.h"

#include <glib/gi18n.h>
#include <string.h>

FrSource *fr_source_new_text_only(const char *path, GBytes *bytes)
{
    FrSource *source = g_atomic_rc_box_new0(FrSource);

    source->path = g_strdup(path);
    source->text = fr_text_decode_take(bytes, &source->encoding, NULL);
    if (source->text)
        fr_text_plain_spaces(source->text);
    return source;
}

FrSource *fr_source_new(const char *path, GBytes *bytes)
{
    FrSource *source = fr_source_new_text_only(path, g_bytes_ref(bytes));

    source->bytes = g_bytes_ref(bytes);
    return source;
}

FrSource *fr_source_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = fr_file_read(path, FR_SOURCE_MAX_BYTES, error);
    return bytes ? fr_source_new(path, bytes) : NULL;
}

FrSource *fr_source_new_from_text(const char *path, const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return fr_source_new(path, bytes);
}

FrSource *fr_source_ref(FrSource *source)
{
    return g_atomic_rc_box_acquire(source);
}

static void clear_source(gpointer data)
{
    FrSource *source = data;
    g_free(source->path);
    g_bytes_unref(source->bytes);
    g_free(source->text);
    g_clear_pointer(&source->unsaved, g_hash_table_unref);
}

void fr_source_unref(FrSource *source)
{
    g_atomic_rc_box_release_full(source, clear_source);
}

gboolean fr_source_check_text(const FrSource *source, FrDiagnostics *diagnostics)
{
    FrPlace place = {source->path, 1, 1};

    if (!source->text) {
        fr_diagnostics_error(diagnostics, place,
                             _("This is not text in UTF-8, UTF-16, Windows-1251 or Windows-1250"));
        return FALSE;
    }
    for (const char *line = source->text; *line; place.line++) {
        const char *end = strchrnul(line, '\n');
        if (end - line > FR_SOURCE_MAX_LINE) {
            fr_diagnostics_error(diagnostics, place, _("The line is too long: the limit is %d bytes"),
                                 FR_SOURCE_MAX_LINE);
            return FALSE;
        }
        line = *end ? end + 1 : end;
    }
    return TRUE;
}
