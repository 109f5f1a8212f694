#include "devices/kp32/device.h"

#include "base/error.h"
#include "devices/kp32/variables.h"
#include "service/watch.h"

#include <glib/gi18n.h>

enum {
    SNAPSHOT_ATTEMPTS = 3
};

static gboolean open_unit(FrUnit *unit, GError **error)
{
    FrKp32Value value;

    /* Two replies of different shapes tell a KP32/8 from anything that merely answers. */
    fr_link_set_barrier(unit->link, &fr_kp32_barrier);
    return fr_kp32_read(unit, KP32_VAR_STATUS, &value, error) &&
           fr_kp32_read(unit, KP32_VAR_LINE, &value, error);
}

static gboolean info(FrUnit *unit, FrFacts *facts, GError **error)
{
    const FrKp32State *state = unit->state;
    FrKp32Value line;
    guint status;

    if (!fr_kp32_read_status(unit, &status, error) || !fr_kp32_read(unit, KP32_VAR_LINE, &line, error))
        return FALSE;
    fr_facts_add(facts, "state", _("State"),
                 status & KP32_STATUS_PAUSED ? "paused"
                 : status                    ? "running"
                                             : "stopped",
                 fr_kp32_status_text(status));
    fr_facts_add_number(facts, "line", _("Program line"), line.number, NULL);

    g_autofree char *event =
        g_strdup_printf(_("%s (event %03u)"), fr_kp32_event_text(state->event), state->event);
    fr_facts_add_number(facts, "event", _("Last event"), state->event,
                        state->event ? event : fr_kp32_event_text(0));
    return TRUE;
}

/* The four output bytes take four requests. If the line moved meanwhile they may mix two states. */
static gboolean read_line_and_outputs(FrUnit *unit, guint *line, guint32 *outputs, GError **error)
{
    FrKp32Value before, after;

    if (!fr_kp32_read(unit, KP32_VAR_LINE, &after, error))
        return FALSE;
    for (int attempt = 0; outputs && attempt < SNAPSHOT_ATTEMPTS; attempt++) {
        before = after;
        if (!fr_kp32_read_outputs(unit, outputs, error) || !fr_kp32_read(unit, KP32_VAR_LINE, &after, error))
            return FALSE;
        if (before.number == after.number)
            break;
    }
    *line = after.number;
    return TRUE;
}

static gboolean wants(const FrReading *readings, guint count, FrKp32Group group)
{
    for (guint i = 0; i < count; i++)
        if (FR_SIGNAL_GROUP(readings[i].signal) == group)
            return TRUE;
    return FALSE;
}

/* The status has just been read. */
static gboolean read_signals(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    const FrKp32State *state = unit->state;
    gboolean wants_outputs = wants(readings, count, FR_KP32_OUT);
    guint32 outputs = 0;
    guint line = 0;

    if ((wants_outputs || wants(readings, count, FR_KP32_LINE)) &&
        !read_line_and_outputs(unit, &line, wants_outputs ? &outputs : NULL, error))
        return FALSE;
    for (FrReading *reading = readings; reading < readings + count; reading++) {
        guint number = FR_SIGNAL_NUMBER(reading->signal);
        FrKp32Value counter;

        switch (FR_SIGNAL_GROUP(reading->signal)) {
        case FR_KP32_OUT:
            reading->value = (gint32)(outputs >> (number - 1) & 1U);
            break;
        case FR_KP32_LINE:
            reading->value = (gint32)line;
            break;
        case FR_KP32_COUNTER:
            if (!fr_kp32_read(unit, KP32_VAR_COUNTER_1 + (int)number - 1, &counter, error))
                return FALSE;
            reading->value = (gint32)counter.number;
            break;
        case FR_KP32_RUNNING:
            reading->value = (state->status & KP32_STATUS_RUNNING) != 0;
            break;
        case FR_KP32_PAUSED:
            reading->value = (state->status & KP32_STATUS_PAUSED) != 0;
            break;
        default:
            reading->value = (gint32)state->event;
        }
    }
    return TRUE;
}

static gboolean get(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    FrKp32Value value;
    guint status;

    if (wants(readings, count, FR_KP32_EVENT))
        return fr_kp32_read_status(unit, &status, error) && read_signals(unit, readings, count, error);

    /* Nobody has asked for the event, so it stays in the unit for whoever does. */
    if (!fr_kp32_read_surely(unit, KP32_VAR_STATUS, &value, error))
        return FALSE;
    ((FrKp32State *)unit->state)->status = value.number & (KP32_STATUS_RUNNING | KP32_STATUS_PAUSED);
    return read_signals(unit, readings, count, error);
}

/* While no program runs, only a request or an event changes anything, and the status shows an event. */
static gboolean watch_poll(FrUnit *unit, FrWatch *watch, GError **error)
{
    FrKp32State *state = unit->state;
    FrReading *readings = (FrReading *)watch->readings->data;
    guint status;

    if (!fr_kp32_read_status(unit, &status, error))
        return FALSE;
    if (status != KP32_STATUS_RUNNING && !state->may_differ && watch->polls > 0)
        return TRUE;
    if (!read_signals(unit, readings, watch->readings->len, error))
        return FALSE;
    state->may_differ = FALSE;
    fr_watch_emit_readings(unit, watch->readings);
    return TRUE;
}

/* The one-shot command switches all outputs together, and can be read back before it does. */
static gboolean set(FrUnit *unit, const FrReading *readings, guint count, GError **error)
{
    guint32 wanted, held;

    if (!fr_kp32_require_stopped(unit, error) || !fr_kp32_read_outputs(unit, &wanted, error))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        guint32 bit = 1U << (FR_SIGNAL_NUMBER(readings[i].signal) - 1);
        wanted = readings[i].value ? wanted | bit : wanted & ~bit;
    }
    if (!fr_kp32_write_surely(unit, KP32_VAR_ONE_SHOT, (FrKp32Value){.line = {.outputs = wanted}}, error) ||
        !fr_kp32_write_surely(unit, KP32_VAR_PARAMETER, (FrKp32Value){.number = KP32_VAR_ONE_SHOT}, error) ||
        !fr_kp32_special(unit, KP32_SPECIAL_RUN_LINE, error) || !fr_kp32_read_outputs(unit, &held, error))
        return FALSE;
    return held == wanted ||
           fr_fail(error, FR_ERROR_REFUSED, _("The outputs read back as %08X, not %08X"), held, wanted);
}

static gboolean send_text(FrUnit *unit, const char *text, char **reply, GError **error)
{
    if (!g_str_is_ascii(text))
        return fr_fail(error, FR_ERROR_INVALID, _("A command takes only Latin letters, digits and spaces"));
    *reply = fr_kp32_send_text(unit, text, error);
    if (!*reply)
        return FALSE;

    guint code = fr_kp32_reply_error(*reply);
    return code == KP32_OK || fr_fail(error, FR_ERROR_REFUSED, _("The unit answered with error %03u: %s"),
                                      code, fr_kp32_error_text(code));
}

const FrDriver fr_kp32_driver = {
    .state_size = sizeof(FrKp32State),
    .open = open_unit,
    .info = info,
    .get = get,
    .set = set,
    .send = send_text,
    .watch_poll = watch_poll,
    .default_rate = 20,
    .max_rate = 100,
};
