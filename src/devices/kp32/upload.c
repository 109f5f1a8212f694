/* Moving the 200 lines to and from a unit. */
#include "devices/kp32/device.h"

#include "base/error.h"
#include "devices/kp32/program.h"
#include "devices/kp32/variables.h"
#include "service/upload.h"

#include <glib/gi18n.h>

enum {
    MOST_REPAIRS = 6
};

/* On a clean line one read is enough for a line that is as expected or blank. Any other is about to be
 * overwritten or handed to the user, so it is read again. */
static gboolean needs_confirming(const FrUnit *unit, Kp32Line read, const Kp32Line *expected)
{
    return fr_link_damage(unit->link) > 0 || !expected ||
           !(fr_kp32_line_equal(read, *expected) || fr_kp32_line_equal(read, (Kp32Line){0}));
}

static gboolean read_memory(FrUnit *unit, const Kp32Line *expected, Kp32Line memory[KP32_LINES],
                            GError **error)
{
    gboolean confirmed[KP32_LINES] = {FALSE};

    /* Damage that shows late casts doubt on the lines before it, so they get a second pass. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < KP32_LINES; i++) {
            FrKp32Value value = {.line = pass > 0 ? memory[i] : (Kp32Line){0}};

            if (pass == 0 && !fr_kp32_read(unit, i, &value, error))
                return FALSE;
            if (!confirmed[i] && needs_confirming(unit, value.line, expected ? &expected[i] : NULL)) {
                if (!fr_kp32_confirm(unit, i, &value, error))
                    return FALSE;
                confirmed[i] = TRUE;
            }
            memory[i] = value.line;
            if (pass == 0)
                fr_unit_progress(unit, (guint)i + 1, KP32_LINES);
        }
    }
    return TRUE;
}

gpointer fr_kp32_download(FrUnit *unit, const FrUpload *upload, GError **error)
{
    Kp32Line wanted[KP32_LINES], memory[KP32_LINES];

    if (upload)
        fr_kp32_program_to_memory(upload->program->data, wanted);
    return read_memory(unit, upload ? wanted : NULL, memory, error) ? fr_kp32_program_from_memory(memory)
                                                                    : NULL;
}

gboolean fr_kp32_review(FrUpload *upload, GError **error)
{
    Kp32Line wanted[KP32_LINES], held[KP32_LINES];
    guint status;

    fr_kp32_program_to_memory(upload->program->data, wanted);
    fr_kp32_program_to_memory(upload->previous->data, held);
    for (int i = 0; i < KP32_LINES; i++) {
        if (fr_kp32_line_equal(held[i], wanted[i]))
            continue;
        g_autofree char *what = g_strdup_printf(_("Line %d"), i);
        g_autofree char *before = fr_kp32_line_describe(held[i]);
        g_autofree char *after = fr_kp32_line_describe(wanted[i]);
        fr_upload_add_change(upload, what, before, after);
    }
    if (!fr_kp32_read_status(upload->unit, &status, error))
        return FALSE;
    if (status)
        fr_upload_warn(
            upload,
            _("A program is running, and the upload will stop it. Expect outputs that are on to stay on."));
    else
        fr_upload_warn(upload, _("The outputs stay as they are until the program is started."));
    fr_upload_warn(upload,
                   _("FLASH is overwritten too. The backup is of the unit’s working memory, which differs "
                     "from FLASH if it was changed and not saved."));
    return TRUE;
}

static gboolean stop_program(FrUpload *upload, GError **error)
{
    guint status;

    if (!fr_kp32_read_status(upload->unit, &status, error))
        return FALSE;
    if (status == 0)
        return TRUE;
    fr_upload_set_state(upload, _("The unit holds its old program, which may have been stopped."));
    if (!fr_kp32_stop(upload->unit, error))
        return FALSE;
    fr_upload_set_state(upload, _("The unit holds its old program, which has been stopped."));
    return TRUE;
}

/* Returns how many lines it wrote, or -1. */
static int write_differences(FrUpload *upload, const Kp32Line held[KP32_LINES], gboolean shows_progress,
                             GError **error)
{
    Kp32Line wanted[KP32_LINES];
    int written = 0;

    fr_kp32_program_to_memory(upload->program->data, wanted);
    for (int i = 0; i < KP32_LINES; i++) {
        if (fr_kp32_line_equal(held[i], wanted[i]))
            continue;
        fr_upload_set_state(
            upload, _("The unit’s memory may hold parts of both programs: do not start it. Its FLASH has not "
                      "been written, so switching it off and on brings back the program saved there."));
        if (!fr_kp32_write(upload->unit, i, (FrKp32Value){.line = wanted[i]}, error))
            return -1;
        written++;
        if (shows_progress)
            fr_unit_progress(upload->unit, (guint)written, upload->changes->len);
    }
    return written;
}

static gboolean write_lines(FrUpload *upload, GError **error)
{
    Kp32Line held[KP32_LINES];

    fr_kp32_program_to_memory(upload->previous->data, held);
    return write_differences(upload, held, TRUE, error) >= 0;
}

/* All 200 are read, because a damaged address writes to a line that was not meant. Returns as above. */
static int read_back_and_repair(FrUpload *upload, GError **error)
{
    Kp32Line wanted[KP32_LINES], held[KP32_LINES];

    fr_kp32_program_to_memory(upload->program->data, wanted);
    if (!read_memory(upload->unit, wanted, held, error))
        return -1;

    int written = write_differences(upload, held, FALSE, error);
    if (written > 0)
        fr_link_note_damage(upload->unit->link);
    return written;
}

static gboolean verify(FrUpload *upload, GError **error)
{
    for (int round = 0; round < MOST_REPAIRS; round++) {
        int repaired = read_back_and_repair(upload, error);
        if (repaired <= 0)
            return repaired == 0;
    }
    return fr_fail(error, FR_ERROR_DAMAGED,
                   _("What is read back still differs from the program after %d rounds of writing"),
                   MOST_REPAIRS);
}

static gboolean save_once(FrUpload *upload, gboolean *saved, GError **error)
{
    FrUnit *unit = upload->unit;
    const FrKp32State *state = unit->state;
    guint events_before = state->events_taken;
    Kp32Line wanted[KP32_LINES], held[KP32_LINES];
    guint status;

    fr_upload_set_state(upload, _("The new program was written and read back, but it is not confirmed in "
                                  "FLASH: after a power cut the unit may hold either program."));
    if (!fr_kp32_special(unit, KP32_SPECIAL_SAVE, error) || !fr_kp32_read_status(unit, &status, error))
        return FALSE;
    *saved = fr_link_damage(unit->link) == 0 && state->events_taken == events_before;
    if (*saved)
        return TRUE;

    /* After damage or a restart, OK proves little. FLASH can only be read by loading it. */
    fr_kp32_program_to_memory(upload->program->data, wanted);
    if (!fr_kp32_special(unit, KP32_SPECIAL_LOAD, error) || !read_memory(unit, wanted, held, error))
        return FALSE;
    *saved = TRUE;
    for (int i = 0; i < KP32_LINES; i++)
        *saved &= fr_kp32_line_equal(held[i], wanted[i]);
    return *saved || verify(upload, error);
}

static gboolean save(FrUpload *upload, GError **error)
{
    gboolean saved = FALSE;

    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS && !saved; attempt++)
        if (!save_once(upload, &saved, error))
            return FALSE;
    if (!saved)
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit’s FLASH does not keep the program"));
    fr_upload_set_state(upload,
                        _("The unit holds the new program, read back line by line and saved to FLASH."));
    return TRUE;
}

const FrUploadStep fr_kp32_upload_steps[] = {
    {N_("Stopping the program"), 1, stop_program},
    {N_("Writing the lines that differ"), 30, write_lines},
    {N_("Reading back and comparing"), 64, verify},
    {N_("Saving to FLASH"), 5, save},
    {0},
};
