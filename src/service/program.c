#include "service/program.h"

#include "base/error.h"
#include "service/unit.h"

#include <glib/gi18n.h>

FrProgram *fr_program_new(const FrDevice *device, const FrModel *model, const FrProgramKind *kind,
                          gpointer data)
{
    FrProgram *program = g_atomic_rc_box_new0(FrProgram);
    *program = (FrProgram){.device = device, .model = model, .kind = kind, .data = data};
    return program;
}

FrProgram *fr_program_ref(FrProgram *program)
{
    return g_atomic_rc_box_acquire(program);
}

static void clear_program(gpointer data)
{
    FrProgram *program = data;
    program->kind->free(program->data);
    g_clear_pointer(&program->source, fr_source_unref);
}

void fr_program_unref(FrProgram *program)
{
    g_atomic_rc_box_release_full(program, clear_program);
}

typedef enum {
    MATCH_NONE,
    MATCH_CONTENTS,
    MATCH_NAME_ONLY,
    MATCH_FULL
} Match;

static Match match_format(const FrFormat *format, const FrSource *source)
{
    gboolean named = fr_path_has_extension(source->path, format->extension);

    if (!format->read)
        return MATCH_NONE;
    if (!format->recognise)
        return named ? MATCH_FULL : MATCH_NONE;
    if ((source->text || (format->flags & FR_FORMAT_BINARY)) && format->recognise(source))
        return named ? MATCH_FULL : MATCH_CONTENTS;
    return named ? MATCH_NAME_ONLY : MATCH_NONE;
}

static Match best_match(const FrDevice *device, const FrSource *source, const FrProgramKind **kind,
                        const FrFormat **format)
{
    Match best = MATCH_NONE;

    *format = NULL;
    for (const FrProgramKind *const *each = device->kinds; *each; each++) {
        for (const FrFormat *candidate = (*each)->formats; candidate->extension; candidate++) {
            Match match = match_format(candidate, source);
            if (match <= best)
                continue;
            best = match;
            *format = candidate;
            if (kind)
                *kind = *each;
        }
    }
    return best;
}

const FrFormat *fr_format_for_reading(const FrDevice *device, const FrSource *source,
                                      const FrProgramKind **kind)
{
    const FrFormat *format;
    best_match(device, source, kind, &format);
    return format;
}

gboolean fr_device_recognises(const FrDevice *device, const FrSource *source)
{
    const FrFormat *format;
    Match match = best_match(device, source, NULL, &format);

    /* An editable format's extension is the device's own, however broken the file. */
    return match == MATCH_FULL || match == MATCH_CONTENTS ||
           (match == MATCH_NAME_ONLY && (format->flags & FR_FORMAT_EDITABLE));
}

static void append_extension(GString *list, const FrFormat *format)
{
    g_string_append_printf(list, "%s.%s", list->len ? ", " : "", format->extension);
}

const FrFormat *fr_format_for_writing(const FrDevice *device, const char *path, const FrProgramKind **kind,
                                      GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    const FrFormat *best = NULL;
    const FrProgramKind *wanted = *kind;

    for (const FrProgramKind *const *each = device->kinds; *each; each++) {
        for (const FrFormat *format = (*each)->formats; format->extension; format++) {
            if (!format->write || (wanted && wanted != *each))
                continue;
            append_extension(known, format);
            if (fr_path_has_extension(path, format->extension) &&
                (!best || strlen(format->extension) > strlen(best->extension))) {
                best = format;
                *kind = *each;
            }
        }
    }
    if (!best)
        fr_fail(error, FR_ERROR_INVALID,
                _("Cannot tell which format to write %s in: end its name with one of %s"), path, known->str);
    return best;
}

static void report_unknown_format(const FrDevice *device, const FrSource *source, FrDiagnostics *diagnostics)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (const FrProgramKind *const *kind = device->kinds; *kind; kind++)
        for (const FrFormat *format = (*kind)->formats; format->extension; format++)
            if (format->read)
                append_extension(known, format);
    fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1},
                         _("This is not a file for the %s, which takes %s"), device->name, known->str);
}

FrProgram *fr_program_parse(const FrDevice *device, const FrModel *model, FrSource *source,
                            FrDiagnostics *diagnostics)
{
    const FrProgramKind *kind = NULL;
    const FrFormat *format = fr_format_for_reading(device, source, &kind);

    if (!format) {
        report_unknown_format(device, source, diagnostics);
        return NULL;
    }
    if (!(format->flags & (FR_FORMAT_BINARY | FR_FORMAT_JSON)) && !fr_source_check_text(source, diagnostics))
        return NULL;

    gpointer data = format->read(source, model, diagnostics);
    if (!data)
        return NULL;

    FrProgram *program = fr_program_new(device, model, kind, data);
    program->format = format;
    program->source = fr_source_ref(source);
    return program;
}

FrProgram *fr_program_load(const FrDevice *device, const FrModel *model, const char *path,
                           FrDiagnostics *diagnostics, GError **error)
{
    g_autoptr(FrDiagnostics) own = diagnostics ? NULL : fr_diagnostics_new();
    g_autoptr(FrSource) source = fr_source_read(path, error);
    if (!source)
        return NULL;

    g_autoptr(FrProgram) program = fr_program_parse(device, model, source, own ? own : diagnostics);
    return fr_diagnostics_pass(own ? own : diagnostics, error) ? g_steal_pointer(&program) : NULL;
}

gboolean fr_program_save(const FrProgram *program, const char *path, GError **error)
{
    const FrProgramKind *kind = program->kind;
    const FrFormat *format = fr_format_for_writing(program->device, path, &kind, error);
    g_autoptr(GBytes) bytes = format ? format->write(program, error) : NULL;

    return bytes && fr_file_save(path, bytes, error);
}

FrProgram *fr_program_download(FrUnit *unit, const FrProgramKind *kind, GError **error)
{
    if (!kind->download) {
        fr_fail(error, FR_ERROR_REFUSED, "%s", _(kind->cannot_download));
        return NULL;
    }
    fr_unit_begin_stage(unit, _("Reading the unit"), 0, 1);

    gpointer data = kind->download(unit, NULL, error);
    return data ? fr_program_new(unit->device, unit->model, kind, data) : NULL;
}

static gboolean has_readable_extension(const FrDevice *device, const char *path)
{
    for (const FrProgramKind *const *kind = device->kinds; *kind; kind++)
        for (const FrFormat *format = (*kind)->formats; format->extension; format++)
            if (format->read && fr_path_has_extension(path, format->extension))
                return TRUE;
    return FALSE;
}

GPtrArray *fr_bundled_programs(const FrDevice *device)
{
    g_autofree char *relative = g_build_filename("programs", device->id, NULL);
    g_autofree char *folder = fr_installed_path(relative);
    GPtrArray *paths = fr_folder_list(folder);

    for (guint i = paths->len; i-- > 0;)
        if (!has_readable_extension(device, paths->pdata[i]))
            g_ptr_array_remove_index(paths, i);
    return paths;
}

char *fr_bundled_program_title(const char *path)
{
    char *title = g_path_get_basename(path);

    *strchrnul(title, '.') = '\0';
    title[0] = g_ascii_toupper(title[0]);
    return g_strdelimit(title, "-_", ' ');
}
