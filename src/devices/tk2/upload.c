/* Flashing: programming mode, the records, a reset, and the unit's word that it runs the result. */
#include "devices/tk2/program.h"

#include "base/error.h"
#include "devices/tk2/session.h"
#include "service/upload.h"

#include <glib/gi18n.h>

static gboolean validate_info(const char *text, GError **error)
{
    for (const char *at = text; *at; at++)
        if (!g_ascii_isprint(*at))
            return fr_fail(error, FR_ERROR_INVALID,
                           _("The unit stores only Latin letters, digits and punctuation"));
    return strlen(text) <= TK2_INFO_LENGTH ||
           fr_fail(error, FR_ERROR_INVALID, _("The unit stores %d characters, and this has %u"),
                   TK2_INFO_LENGTH, (guint)strlen(text));
}

const FrField fr_tk2_upload_fields[] = {
    {"info", N_("Program information (up to 22 characters)"), FR_FIELD_TEXT, "", .validate = validate_info},
    {0},
};

/* A factory unit's longest record is not published. Ferrule firmware's is one page. */
static gboolean needs_paging(const FrUpload *upload)
{
    const GArray *records = ((const FrTk2Program *)upload->program->data)->records;

    for (guint i = 0; upload->unit->runs_ferrule && records && i < records->len; i++)
        if (g_array_index(records, FrTk2Record, i).length > TK2_PAGE)
            return TRUE;
    return FALSE;
}

static GArray *records_to_send(const FrUpload *upload)
{
    return fr_tk2_program_sequence(upload->program, fr_values_text(upload->values, "info"),
                                   needs_paging(upload));
}

static gboolean check_addresses(const FrUpload *upload, GError **error)
{
    const FrTk2Program *program = upload->program->data;
    guint end = program->start + program->image->len, memory = fr_tk2_limits(upload->unit->model)->memory;

    return !upload->unit->runs_ferrule || end <= memory ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The image reaches address 0x%04X, and the memory of this unit’s Ferrule firmware ends "
                     "at 0x%04X"),
                   end - 1, memory - 1);
}

static char *describe_old_program(const FrUpload *upload)
{
    const char *info = fr_facts_value(upload->identity, "program_info");

    if (fr_tk2_last_mode(upload->unit) == TK2_WAITING)
        return g_strdup(_("none"));
    return info && *info ? g_strdup_printf(_("“%s”"), info) : NULL;
}

gboolean fr_tk2_review(FrUpload *upload, GError **error)
{
    const FrTk2Program *program = upload->program->data;
    g_autoptr(GArray) records = records_to_send(upload);
    const FrTk2Record *info = fr_tk2_find_info(records);
    g_autofree char *new_info = info ? fr_tk2_info_text(info->data, info->length) : g_strdup("");
    g_autofree char *size = g_strdup_printf(
        ngettext("%u byte from address 0x%04X", "%u bytes from address 0x%04X", program->image->len),
        program->image->len, program->start);
    g_autofree char *before = describe_old_program(upload);

    if (!check_addresses(upload, error))
        return FALSE;
    /* The form offers what would be written anyway. */
    if (validate_info(new_info, NULL))
        fr_values_set(upload->values, "info", new_info);
    fr_upload_add_change(upload, _("Program"), before, size);
    fr_upload_warn(upload, _("All outputs go off while the unit is programmed. It is then reset, and the new "
                             "program starts at once."));
    fr_upload_warn(upload,
                   _("The old program is erased, and it cannot be read back from the unit. Be sure that "
                     "you have its file."));
    if (upload->unit->runs_ferrule && !fr_tk2_program_is_marked(program))
        fr_upload_warn(upload,
                       _("This unit has Ferrule firmware, which stores this image but runs only programs "
                         "built from .tk2 source. Its outputs will stay off."));
    return TRUE;
}

/* The command is refused when it is repeated after a lost reply, so the status judges it. */
static gboolean enter_programming(FrUpload *upload, GError **error)
{
    FrUnit *unit = upload->unit;
    g_autoptr(GError) cause = NULL;

    if (!check_addresses(upload, error) || !fr_tk2_read_status(unit, error))
        return FALSE;
    if (fr_tk2_last_mode(unit) != TK2_PROGRAMMING) {
        fr_upload_set_state(upload, _("This attempt has erased nothing, but the unit may be in programming "
                                      "mode with its outputs off. A reset brings it back."));
        if (!fr_tk2_command(unit, TK2_ENTER_PROGRAMMING, &cause) &&
            !g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
            return fr_propagate(error, &cause);
        if (!fr_tk2_read_status(unit, error))
            return FALSE;
    }
    if (fr_tk2_last_mode(unit) != TK2_PROGRAMMING)
        return cause ? fr_propagate(error, &cause)
                     : fr_fail(error, FR_ERROR_REFUSED, _("The unit did not enter programming mode"));

    /* The echo would double the traffic. The closing reset turns it on again. */
    return fr_tk2_command(unit, TK2_ECHO_OFF, error);
}

static gboolean send_records(FrUpload *upload, const GArray *records, GError **error)
{
    for (guint i = 0; i < records->len; i++) {
        const FrTk2Record *record = &g_array_index(records, FrTk2Record, i);

        if (record->type == TK2_RECORD_END)
            fr_upload_set_state(
                upload, _("The old program is gone, and the new one is not confirmed. The outputs are "
                          "off; after a reset the unit will run the new program or none."));
        if (!fr_tk2_write_record(upload->unit, record, error))
            return FALSE;
        if (record->type == TK2_RECORD_BEGIN)
            fr_upload_set_state(upload,
                                _("The old program has been erased, and the new one is incomplete. The "
                                  "outputs are off, and the unit runs nothing until an upload succeeds."));
        fr_unit_progress(upload->unit, i + 1, records->len);
    }
    return TRUE;
}

/* The unit ends the sequence at any fault, and no record is safe to repeat, so a retry starts over. */
static gboolean write_program(FrUpload *upload, GError **error)
{
    g_autoptr(GArray) records = records_to_send(upload);

    fr_upload_set_state(upload,
                        _("The unit is in programming mode with its outputs off, and its old program may "
                          "have been erased."));
    for (int attempt = 1;; attempt++) {
        g_autoptr(GError) cause = NULL;

        if (send_records(upload, records, &cause))
            return TRUE;
        if (attempt == FR_LINK_ATTEMPTS || !fr_error_is_line_fault(cause))
            return fr_propagate(error, &cause);
        fr_unit_report(upload->unit, FR_SEVERITY_WARNING, _("%s. Starting again from the erase"),
                       cause->message);
        if (!fr_tk2_read_status(upload->unit, error))
            return FALSE;
    }
}

static gboolean restart(FrUpload *upload, GError **error)
{
    fr_upload_set_state(upload,
                        _("The unit took all of the new program, but has not confirmed that it runs. It may "
                          "be running it, or have its outputs off."));
    return fr_tk2_reset(upload->unit, error);
}

static gboolean confirm_info(FrUnit *unit, const FrTk2Record *wanted, GError **error)
{
    guint8 held[TK2_INFO_LENGTH];

    if (!fr_tk2_read_info(unit, held, error))
        return FALSE;

    g_autofree char *text = fr_tk2_info_text(held, sizeof held);
    return memcmp(held, wanted->data, wanted->length) == 0 ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The unit’s program information reads “%s”, which is not what was written"), text);
}

static void keep_written(FrUpload *upload, GArray *records)
{
    const FrProgram *program = upload->program;
    const FrTk2Program *original = program->data;
    FrTk2Program written = {original->start, g_byte_array_ref(original->image), NULL, g_array_ref(records)};

    g_clear_pointer(&upload->written, fr_program_unref);
    upload->written =
        fr_program_new(program->device, program->model, program->kind, g_memdup2(&written, sizeof written));
}

static gboolean confirm(FrUpload *upload, GError **error)
{
    FrUnit *unit = upload->unit;
    g_autoptr(GArray) records = records_to_send(upload);
    const FrTk2Record *info = fr_tk2_find_info(records);
    gboolean is_own = fr_tk2_program_is_marked(upload->program->data);

    if (fr_tk2_last_mode(unit) != TK2_RUNNING) {
        fr_upload_set_state(upload, _("The unit is waiting with no program, and its outputs are off."));
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit did not start the new program after its reset"));
    }
    if ((info && !confirm_info(unit, info, error)) || (is_own && !fr_tk2_ask_for_ferrule(unit, error)))
        return FALSE;
    if (is_own && !((const FrTk2State *)unit->state)->runs_logic) {
        fr_upload_set_state(upload,
                            _("The unit holds an image that it will not run, and its outputs are off."));
        return fr_fail(error, FR_ERROR_REFUSED, _("The new program failed the unit’s own check of it"));
    }
    keep_written(upload, records);
    if (unit->runs_ferrule && !is_own)
        fr_upload_set_state(upload,
                            _("The unit has stored the image. Its Ferrule firmware does not run it, so the "
                              "outputs stay off."));
    else
        fr_upload_set_state(upload, _("The unit has been reset and is running the new program."));
    return TRUE;
}

const FrUploadStep fr_tk2_upload_steps[] = {
    {N_("Entering programming mode"), 2, enter_programming},
    {N_("Erasing and writing the program"), 66, write_program},
    {N_("Resetting the unit"), 30, restart},
    {N_("Confirming the program"), 2, confirm},
    {0},
};
