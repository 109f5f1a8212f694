#include "service/upload.h"

#include "base/error.h"
#include "service/backups.h"

#include <glib/gi18n.h>

static void free_change(gpointer data)
{
    FrChange *change = data;
    g_free(change->what);
    g_free(change->before);
    g_free(change->after);
    g_free(change);
}

FrUpload *fr_upload_new(FrProgram *program)
{
    FrUpload *upload = g_atomic_rc_box_new0(FrUpload);

    upload->program = fr_program_ref(program);
    upload->values = fr_values_new();
    upload->changes = g_ptr_array_new_with_free_func(free_change);
    upload->warnings = g_ptr_array_new_with_free_func(g_free);
    upload->unit_state = g_strdup(_("Nothing has been written to the unit."));
    return upload;
}

FrUpload *fr_upload_ref(FrUpload *upload)
{
    return g_atomic_rc_box_acquire(upload);
}

static void clear_upload(gpointer data)
{
    FrUpload *upload = data;

    fr_program_unref(upload->program);
    g_clear_pointer(&upload->previous, fr_program_unref);
    g_clear_pointer(&upload->written, fr_program_unref);
    g_clear_pointer(&upload->identity, g_ptr_array_unref);
    g_hash_table_unref(upload->values);
    g_ptr_array_unref(upload->changes);
    g_ptr_array_unref(upload->warnings);
    g_free(upload->backup_path);
    g_free(upload->unit_state);
    g_free(upload->scratch);
}

void fr_upload_unref(FrUpload *upload)
{
    g_atomic_rc_box_release_full(upload, clear_upload);
}

void fr_upload_add_change(FrUpload *upload, const char *what, const char *before, const char *after)
{
    FrChange *change = g_new0(FrChange, 1);

    change->what = fr_text_printable(what, G_MAXSIZE);
    change->before = before ? fr_text_printable(before, G_MAXSIZE) : NULL;
    change->after = fr_text_printable(after, G_MAXSIZE);
    g_ptr_array_add(upload->changes, change);
}

void fr_upload_warn(FrUpload *upload, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(upload->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void fr_upload_set_state(FrUpload *upload, const char *format, ...)
{
    va_list arguments;

    g_free(upload->unit_state);
    va_start(arguments, format);
    upload->unit_state = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    upload->touched = TRUE;
}

/* A program that fits the larger model may not fit the one on the cable. */
static gboolean reread_for_model(FrUpload *upload, GError **error)
{
    FrProgram *program = upload->program;
    if (program->model == upload->unit->model || !program->source)
        return TRUE;

    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) reread =
        fr_program_parse(program->device, upload->unit->model, program->source, diagnostics);
    if (!fr_diagnostics_pass(diagnostics, error))
        return FALSE;
    upload->program = g_steal_pointer(&reread);
    fr_program_unref(program);
    return TRUE;
}

static gboolean may_be_sent(const FrUpload *upload, GError **error)
{
    const FrProgramKind *kind = upload->program->kind;
    return !kind->is_ferrules_own || !kind->is_ferrules_own(upload->program) ||
           fr_unit_require_ferrule(upload->unit, error);
}

static gboolean back_up(FrUpload *upload, gboolean to_disk, GError **error)
{
    FrUnit *unit = upload->unit;
    const FrProgramKind *kind = upload->program->kind;

    if (!kind->download) {
        upload->backup_path = fr_backup_latest(unit, kind);
        return TRUE;
    }
    fr_unit_begin_stage(unit, _("Backing up what the unit holds"), 0.05, 1);

    gpointer held = kind->download(unit, upload, error);
    if (!held)
        return FALSE;
    upload->previous = fr_program_new(unit->device, unit->model, kind, held);
    if (to_disk)
        upload->backup_path = fr_backup_save(unit, upload->previous, error);
    return !to_disk || upload->backup_path;
}

static gboolean prepare(FrUpload *upload, FrUnit *unit, gboolean keep_backup, GError **error)
{
    upload->unit = unit;
    fr_unit_begin_stage(unit, _("Identifying the unit"), 0, 0.05);

    gboolean good = fr_values_complete(upload->values, upload->program->kind->upload_fields, error) &&
                    reread_for_model(upload, error) && may_be_sent(upload, error);
    if (good)
        upload->identity = fr_unit_identify(unit, error);
    good = upload->identity && back_up(upload, keep_backup, error) &&
           upload->program->kind->review(upload, error);
    upload->unit = NULL;
    return good;
}

gboolean fr_upload_prepare(FrUpload *upload, FrUnit *unit, GError **error)
{
    return prepare(upload, unit, TRUE, error);
}

static gboolean run_steps(FrUpload *upload, GError **error)
{
    const FrUploadStep *steps = upload->program->kind->steps;
    double total = 0, done = 0;

    for (const FrUploadStep *step = steps; step->title; step++)
        total += step->weight;
    for (const FrUploadStep *step = steps; step->title; step++) {
        fr_unit_begin_stage(upload->unit, _(step->title), done / total, (done + step->weight) / total);
        if (!step->run(upload, error))
            return FALSE;
        done += step->weight;
    }
    fr_unit_progress(upload->unit, 1, 1);
    return TRUE;
}

static gboolean commit(FrUpload *upload, FrUnit *unit, gboolean keep_copy, GError **error)
{
    const FrProgramKind *kind = upload->program->kind;

    upload->unit = unit;
    /* The connection may have been opened anew since the review, so the checks are made again. */
    gboolean good = fr_values_complete(upload->values, kind->upload_fields, error) &&
                    reread_for_model(upload, error) && may_be_sent(upload, error) && run_steps(upload, error);
    upload->unit = NULL;

    /* A unit that cannot be read has only this copy for a backup. */
    if (good && keep_copy && !kind->download) {
        g_autoptr(GError) cause = NULL;
        g_autofree char *copy =
            fr_backup_save(unit, upload->written ? upload->written : upload->program, &cause);
        if (!copy)
            fr_unit_report(unit, FR_SEVERITY_WARNING, _("No copy of the uploaded file was kept. %s"),
                           cause->message);
    }
    return good && (!upload->start || !kind->start || kind->start(unit, error));
}

gboolean fr_upload_commit(FrUpload *upload, FrUnit *unit, GError **error)
{
    return commit(upload, unit, TRUE, error);
}

gboolean fr_upload_rehearse(FrUpload *first, FrUpload *second, FrUnit *unit, GError **error)
{
    return prepare(first, unit, FALSE, error) && commit(first, unit, FALSE, error) &&
           prepare(second, unit, FALSE, error);
}

gboolean fr_upload_demo_program(FrUnit *unit, GError **error)
{
    g_autofree char *relative =
        g_build_filename("programs", unit->device->id, unit->device->board->demo_program, NULL);
    g_autofree char *path = fr_installed_path(relative);

    g_return_val_if_fail(unit->demo != NULL, FALSE);
    g_autoptr(FrProgram) program = fr_program_load(unit->device, unit->model, path, NULL, error);
    if (!program)
        return FALSE;

    g_autoptr(FrUpload) upload = fr_upload_new(program);
    upload->start = TRUE;
    return prepare(upload, unit, FALSE, error) && commit(upload, unit, FALSE, error);
}
