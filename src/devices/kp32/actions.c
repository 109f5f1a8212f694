/* Run control. The manual gives no reply for a command in the wrong state, so each is judged by the status.
 */
#include "devices/kp32/device.h"

#include "base/error.h"
#include "devices/kp32/variables.h"

#include <glib/gi18n.h>

static gboolean set_parameter(FrUnit *unit, guint value, GError **error)
{
    return fr_kp32_write_surely(unit, KP32_VAR_PARAMETER, (FrKp32Value){.number = value}, error);
}

/* Sends the command and reads the status, whatever became of the reply. */
static gboolean command_and_look(FrUnit *unit, Kp32Special code, guint *status, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!fr_kp32_special(unit, code, &cause) && !fr_error_is_line_fault(cause) &&
        !g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
        return fr_propagate(error, &cause);
    return fr_kp32_read_status(unit, status, error);
}

gboolean fr_kp32_start(FrUnit *unit, guint line, GError **error)
{
    const FrKp32State *state = unit->state;
    guint status = 0;

    if (!fr_kp32_require_stopped(unit, error) || (line > 0 && !set_parameter(unit, line, error)))
        return FALSE;

    guint events_before = state->events_taken;
    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS && !status && state->events_taken == events_before;
         attempt++)
        if (!command_and_look(unit, line > 0 ? KP32_SPECIAL_START_AT : KP32_SPECIAL_START, &status, error))
            return FALSE;
    if (status)
        return TRUE;
    if (state->events_taken == events_before)
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit did not start the program"));
    if (state->event != KP32_EVENT_FINISHED)
        return fr_fail(error, FR_ERROR_REFUSED, _("%s (event %03u)"), fr_kp32_event_text(state->event),
                       state->event);
    fr_unit_report(unit, FR_SEVERITY_WARNING, _("The program ended as soon as it started"));
    return TRUE;
}

static gboolean bring_to(FrUnit *unit, Kp32Special code, guint wanted, GError **error)
{
    guint status;

    if (!fr_kp32_read_status(unit, &status, error))
        return FALSE;
    if (status == 0 && wanted != 0)
        return fr_fail(error, FR_ERROR_REFUSED, _("No program is running or paused"));
    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS && status != wanted && status != 0; attempt++)
        if (!command_and_look(unit, code, &status, error))
            return FALSE;
    /* A program that was resumed near its end may have finished already. */
    return status == wanted || (status == 0 && code == KP32_SPECIAL_RESUME) ||
           fr_fail(error, FR_ERROR_REFUSED, _("The unit did not do it: its program is %s"),
                   fr_kp32_status_text(status));
}

gboolean fr_kp32_stop(FrUnit *unit, GError **error)
{
    return bring_to(unit, KP32_SPECIAL_STOP, 0, error);
}

static gboolean act_start(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_kp32_start(unit, (guint)fr_values_number(values, "line"), error);
}

static gboolean act_pause(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return bring_to(unit, KP32_SPECIAL_PAUSE, KP32_STATUS_RUNNING | KP32_STATUS_PAUSED, error);
}

static gboolean act_resume(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return bring_to(unit, KP32_SPECIAL_RESUME, KP32_STATUS_RUNNING, error);
}

static gboolean act_stop(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_kp32_stop(unit, error);
}

static gboolean act_run_line(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    guint address = (guint)fr_values_number(values, "line");
    FrKp32Value value;
    guint32 outputs;

    if (!fr_kp32_require_stopped(unit, error) || !fr_kp32_read_surely(unit, (int)address, &value, error))
        return FALSE;
    if (value.line.command != KP32_STATE)
        return fr_fail(error, FR_ERROR_REFUSED, _("Line %u is a loop command, which does nothing by itself"),
                       address);
    if (!set_parameter(unit, address, error) || !fr_kp32_special(unit, KP32_SPECIAL_RUN_LINE, error) ||
        !fr_kp32_read_outputs(unit, &outputs, error))
        return FALSE;
    return outputs == value.line.outputs ||
           fr_fail(error, FR_ERROR_REFUSED, _("The outputs read back as %08X, not %08X"), outputs,
                   value.line.outputs);
}

static gboolean act_load(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_kp32_require_stopped(unit, error) && fr_kp32_special(unit, KP32_SPECIAL_LOAD, error);
}

static gboolean act_save(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_kp32_require_stopped(unit, error) && fr_kp32_special(unit, KP32_SPECIAL_SAVE, error);
}

static const FrField start_fields[] = {{"line", N_("Line"), FR_FIELD_NUMBER, "0", 0, KP32_LINES - 1}, {0}};
static const FrField run_line_fields[] = {{"line", N_("Line"), FR_FIELD_NUMBER, NULL, 0, KP32_VAR_ONE_SHOT},
                                          {0}};

const FrAction fr_kp32_actions[] = {
    {"start", N_("Start"), N_("Start the program, at line 0 or at another"), "media-playback-start-symbolic",
     FR_ACTION_PROMINENT, start_fields, .run = act_start},
    {"pause", N_("Pause"), N_("Pause the program"), "media-playback-pause-symbolic", FR_ACTION_PROMINENT,
     .run = act_pause},
    {"resume", N_("Resume"), N_("Continue a paused program"), "media-skip-forward-symbolic",
     FR_ACTION_PROMINENT, .run = act_resume},
    {"stop", N_("Stop"), N_("Stop the program; this does not switch the outputs off"),
     "media-playback-stop-symbolic", FR_ACTION_PROMINENT, .run = act_stop},
    {"run-line", N_("Run One Line"), N_("Switch the outputs as one program line says"),
     .fields = run_line_fields, .run = act_run_line},
    {"load-flash", N_("Load from FLASH"), N_("Replace the program in memory with the saved one"),
     .run = act_load},
    {"save-flash", N_("Save to FLASH"), N_("Keep the program in memory for the next power-on"),
     .run = act_save},
    {0},
};
