#include "devices/tk2/session.h"

#include "base/error.h"

#include <glib/gi18n.h>

static gboolean find_model(FrUnit *unit, GError **error)
{
    const guint8 *identity = ((const FrTk2State *)unit->state)->identity;

    for (const FrModel *model = unit->device->models; model->id; model++) {
        const guint8 *counts = fr_tk2_limits(model)->counts;
        if (counts[TK2_INPUTS] == identity[TK2_UNIT_INPUTS] &&
            counts[TK2_OUTPUTS] == identity[TK2_UNIT_OUTPUTS]) {
            unit->model = model;
            return TRUE;
        }
    }
    return fr_fail(
        error, FR_ERROR_WRONG_DEVICE,
        _("The controller there has %u inputs and %u outputs, so it is neither a TK-2-12 nor a TK-2-24"),
        identity[TK2_UNIT_INPUTS], identity[TK2_UNIT_OUTPUTS]);
}

static gboolean open_unit(FrUnit *unit, GError **error)
{
    const FrTk2State *state = unit->state;

    fr_tk2_session_open(unit);
    for (int reading = 0; reading <= FR_LINK_ATTEMPTS && !state->checksum.learnt; reading++)
        if (!fr_tk2_read_status(unit, error))
            return FALSE;
    if (!state->checksum.learnt)
        return fr_fail(error, FR_ERROR_DAMAGED, _("No two of its replies agree on how the checksum is made"));
    return find_model(unit, error) && fr_tk2_ask_for_ferrule(unit, error);
}

static void add_microseconds(FrFacts *facts, const char *key, const char *label, gint64 us)
{
    g_autofree char *text = g_strdup_printf(_("%d µs"), (int)us);
    fr_facts_add_number(facts, key, label, us, text);
}

static gboolean add_program_info(FrUnit *unit, FrFacts *facts, GError **error)
{
    guint8 info[TK2_INFO_LENGTH];

    if (!fr_tk2_read_info(unit, info, error))
        return FALSE;

    g_autofree char *text = fr_tk2_info_text(info, sizeof info);
    fr_facts_add(facts, "program_info", _("Program information"), text, *text ? NULL : _("none"));
    return TRUE;
}

static gboolean details(FrUnit *unit, FrFacts *facts, GError **error)
{
    guint8 history[TK2_HISTORY], timing[4];

    if (fr_tk2_last_mode(unit) == TK2_PROGRAMMING)
        return TRUE;
    if (!fr_tk2_read_packet(unit, TK2_READ_HISTORY, history, error) ||
        !fr_tk2_read_packet(unit, TK2_READ_TIMING, timing, error))
        return FALSE;

    g_autofree char *codes = fr_tk2_history_text(history);
    fr_facts_add(facts, "error_history", _("Error history"), codes, *codes ? NULL : _("no errors"));
    add_microseconds(facts, "cycle_time_us", _("Program’s cycle time"), fr_tk2_program_time_us(timing));
    add_microseconds(facts, "total_time_us", _("With the service routines"), fr_tk2_total_time_us(timing));
    return TRUE;
}

static gboolean info(FrUnit *unit, FrFacts *facts, GError **error)
{
    static const char *const modes[] = {
        [TK2_WAITING] = "waiting", [TK2_RUNNING] = "running", [TK2_PROGRAMMING] = "programming"};
    const FrTk2State *state = unit->state;

    if (!fr_tk2_read_status(unit, error) || (unit->runs_ferrule && !fr_tk2_ask_for_ferrule(unit, error)))
        return FALSE;

    Tk2Mode mode = fr_tk2_last_mode(unit);
    gboolean only_stores = unit->runs_ferrule && mode == TK2_RUNNING && !state->runs_logic;
    g_autofree char *version = fr_tk2_version_text(state->identity[TK2_UNIT_VERSION]);

    fr_facts_add(facts, "version", _("Version"), version, NULL);
    fr_facts_add(facts, "firmware", _("Firmware"), unit->runs_ferrule ? "ferrule" : "factory",
                 unit->runs_ferrule ? "Ferrule" : _("factory"));
    fr_facts_add_number(facts, "microcode", _("Microcode"), state->identity[TK2_UNIT_MICROCODE], NULL);
    fr_facts_add(facts, "mode", _("Mode"), modes[mode],
                 only_stores ? _("running, but the stored image is not Ferrule’s and does nothing")
                             : fr_tk2_mode_text(mode));
    return mode == TK2_PROGRAMMING || add_program_info(unit, facts, error);
}

static gboolean require_normal_mode(FrUnit *unit, GError **error)
{
    return fr_tk2_last_mode(unit) != TK2_PROGRAMMING ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The unit is in programming mode, where its outputs are off and it does not take this "
                     "command. Reset it to leave that mode"));
}

static gboolean read_area(FrUnit *unit, Tk2Command command, Tk2Area area, guint8 *signals, GError **error)
{
    return require_normal_mode(unit, error) &&
           fr_tk2_read_packet(unit, command, signals + tk2_area_start[area] / 8, error);
}

/* Inputs and outputs have commands of their own. All else, and a lamp's blink, comes only in a frame. */
static gboolean get(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    const guint by_command = 1U << TK2_INPUTS | 1U << TK2_OUTPUTS | 1U << FR_TK2_MODE | 1U << FR_TK2_ERRORS;
    const FrTk2State *state = unit->state;
    guint8 frame[TK2_FRAME_LENGTH] = {0}, *signals = frame + TK2_FRAME_SIGNALS;
    guint groups = 0;

    for (guint i = 0; i < count; i++)
        groups |= 1U << FR_SIGNAL_GROUP(readings[i].signal);
    if (!fr_tk2_read_status(unit, error))
        return FALSE;
    frame[TK2_FRAME_STATUS] = state->identity[TK2_UNIT_STATUS];
    if (groups & ~by_command) {
        if (!require_normal_mode(unit, error) || !fr_tk2_read_frame(unit, error))
            return FALSE;
        memcpy(frame, state->stream.frame, sizeof frame);
    } else if (((groups & 1U << TK2_INPUTS) &&
                !read_area(unit, TK2_READ_INPUTS, TK2_INPUTS, signals, error)) ||
               ((groups & 1U << TK2_OUTPUTS) &&
                !read_area(unit, TK2_READ_OUTPUTS, TK2_OUTPUTS, signals, error))) {
        return FALSE;
    }
    for (guint i = 0; i < count; i++)
        readings[i].value = fr_tk2_signal_value(readings[i].signal, frame[TK2_FRAME_STATUS], signals);
    return TRUE;
}

static gboolean send_text(FrUnit *unit, const char *text, char **reply, GError **error)
{
    g_autofree char *request = fr_tk2_request_complete(text, error);
    g_autoptr(GBytes) bytes = request ? fr_tk2_exchange(unit, request, error) : NULL;
    g_autoptr(GError) cause = NULL;

    if (!bytes)
        return FALSE;
    *reply = fr_bytes_to_text(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return fr_tk2_check_reply(request, bytes, &cause) ||
           fr_fail(error, FR_ERROR_REFUSED, "%s", cause->message);
}

const FrDriver fr_tk2_driver = {
    .state_size = sizeof(FrTk2State),
    .open = open_unit,
    .info = info,
    .details = details,
    .get = get,
    .cannot_set = N_("A TK-2 cannot be told to set a signal: its inputs come from the wiring, and only its "
                     "program switches the outputs"),
    .send = send_text,
    .watch_start = fr_tk2_watch_start,
    .watch_poll = fr_tk2_watch_poll,
    .watch_stop = fr_tk2_watch_stop,
    .default_rate = 1000 / TK2_CYCLE_MS,
    .max_rate = 1000 / TK2_CYCLE_MS,
};

static gboolean act_reset(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_tk2_read_status(unit, error) && fr_tk2_reset(unit, error);
}

static gboolean act_clear_errors(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_tk2_read_status(unit, error) && require_normal_mode(unit, error) &&
           fr_tk2_command(unit, TK2_CLEAR_HISTORY, error);
}

/* A reset drops the outputs of a running machine, so it has no button that a stray click could hit. */
const FrAction fr_tk2_actions[] = {
    {"reset", N_("Reset"), N_("Restart the unit as a power cycle does; the outputs go off for 0.6 s"),
     .run = act_reset},
    {"clear-errors", N_("Clear Errors"), N_("Empty the error history"), "edit-clear-all-symbolic",
     FR_ACTION_PROMINENT, .run = act_clear_errors},
    {0},
};
