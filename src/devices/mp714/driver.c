#include "devices/mp714/device.h"

#include "base/error.h"
#include "devices/mp714/protocol.h"
#include "devices/mp714/settings.h"
#include "service/watch.h"

#include <glib/gi18n.h>

/* Beside a stream, relays and lines are read at 10 to 100 Hz. */
enum {
    SHORTEST_POLL_US = 10000,
    LONGEST_POLL_US = 100000
};

/* The maker's other modules answer $KE too, but have not 18 lines. */
static gboolean open_unit(FrUnit *unit, GError **error)
{
    g_autoptr(GError) cause = NULL;

    fr_mp714_protocol_attach(unit);
    if (fr_mp714_tell(unit, "$KE", "OK", &cause) &&
        fr_mp714_tell(unit, "$KE,IO,GET,CUR", "IO," FR_MP714_LINE_DIGITS, &cause))
        return TRUE;
    if (g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
        cause->code = FR_ERROR_WRONG_DEVICE;
    return fr_propagate(error, &cause);
}

static void add_text(FrFacts *facts, const char *key, const char *label, const char *bytes)
{
    g_autofree char *shown = fr_mp714_text_display(bytes);
    fr_facts_add(facts, key, label, shown, *shown ? NULL : _("none"));
}

static void add_lines(FrFacts *facts, const char *key, const char *label, guint32 lines)
{
    g_autofree char *list = fr_mp714_list_lines(lines);
    add_text(facts, key, label, list);
}

static gboolean info(FrUnit *unit, FrFacts *facts, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *firmware = fr_mp714_ask_surely(unit, "$KE,FW", "FW,([ -~]+)", &cause);

    if (cause && !g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
        return fr_propagate(error, &cause);

    g_autofree char *serial = fr_mp714_ask_surely(unit, "$KE,SER", "SER,(.*)", error);
    if (!serial)
        return FALSE;
    fr_facts_add(facts, "firmware", _("Firmware"), firmware ? firmware : "unknown",
                 firmware ? NULL : _("an early one, which does not tell its version"));
    add_text(facts, "serial", _("Serial number"), serial);
    return TRUE;
}

static gboolean details(FrUnit *unit, FrFacts *facts, GError **error)
{
    FrMp714Settings held;

    if (!fr_mp714_settings_read(unit, FR_MP714_PART_ALL & ~FR_MP714_PART_RELAYS, &held, error))
        return FALSE;
    add_text(facts, "descriptor", _("USB descriptor"), held.texts[FR_MP714_DESCRIPTOR]);
    add_text(facts, "user_data", _("User data"), held.texts[FR_MP714_USER_DATA]);
    add_lines(facts, "inputs", _("Inputs"), held.inputs);
    add_lines(facts, "saved_inputs", _("Inputs at power-on"), held.saved_inputs);
    return TRUE;
}

static guint32 numbers_in(const FrReading *readings, guint count, FrMp714Group group)
{
    guint32 mask = 0;

    for (guint i = 0; i < count; i++)
        if (FR_SIGNAL_GROUP(readings[i].signal) == group)
            mask |= FR_MP714_BIT(FR_SIGNAL_NUMBER(readings[i].signal));
    return mask;
}

static gboolean read_group(FrUnit *unit, FrMp714Group group, guint32 *mask, GError **error)
{
    if (group == FR_MP714_RELAY)
        return fr_mp714_read_relays(unit, FALSE, mask, error);

    g_autofree char *digits = group == FR_MP714_IO
                                  ? fr_mp714_ask(unit, "$KE,RID,ALL", "RID,ALL," FR_MP714_LINE_DIGITS, error)
                                  : fr_mp714_ask(unit, "$KE,IO,GET,CUR", "IO," FR_MP714_LINE_DIGITS, error);
    *mask = digits ? fr_mp714_parse_bits(digits) : 0;
    return digits != NULL;
}

/* Fills in all but the analogue readings, with one request for each group. */
static gboolean read_logic(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    for (FrMp714Group group = FR_MP714_RELAY; group <= FR_MP714_DIRECTION; group++) {
        guint32 mask = 0;

        if (group == FR_MP714_ADC || !numbers_in(readings, count, group))
            continue;
        if (!read_group(unit, group, &mask, error))
            return FALSE;
        for (guint i = 0; i < count; i++)
            if (FR_SIGNAL_GROUP(readings[i].signal) == group)
                readings[i].value = fr_mp714_bit(mask, FR_SIGNAL_NUMBER(readings[i].signal));
    }
    return TRUE;
}

static gboolean get(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    const FrMp714Stream *stream = &((FrMp714State *)unit->state)->stream;

    for (FrReading *reading = readings; reading < readings + count; reading++) {
        guint channel = FR_SIGNAL_NUMBER(reading->signal);

        if (FR_SIGNAL_GROUP(reading->signal) != FR_MP714_ADC)
            continue;
        /* A reply looks just like a report, and would upset the count of a channel that is streaming. */
        if (stream->running && fr_mp714_bit(stream->channels, channel))
            reading->value = stream->latest[channel - 1];
        else if (!fr_mp714_ask_channel(unit, channel, -1, &reading->value, error))
            return FALSE;
    }
    return read_logic(unit, readings, count, error);
}

static gboolean set(FrUnit *unit, const FrReading *readings, guint count, GError **error)
{
    FrMp714Parts parts = (numbers_in(readings, count, FR_MP714_RELAY) ? FR_MP714_PART_RELAYS : 0) |
                         (numbers_in(readings, count, FR_MP714_IO) ? FR_MP714_PART_LINES : 0);
    FrMp714Settings held;

    if (!fr_mp714_settings_read(unit, parts, &held, error))
        return FALSE;

    FrMp714Settings wanted = held;
    for (guint i = 0; i < count; i++) {
        guint number = FR_SIGNAL_NUMBER(readings[i].signal);
        gboolean is_line = FR_SIGNAL_GROUP(readings[i].signal) == FR_MP714_IO;

        if (is_line && fr_mp714_bit(held.inputs, number))
            return fr_fail(
                error, FR_ERROR_REFUSED,
                _("io%u is an input, so it cannot be set. To drive it, disconnect its load and set "
                  "its direction first"),
                number);
        fr_mp714_set_bit(is_line ? &wanted.levels : &wanted.relays, number, readings[i].value);
    }
    return fr_mp714_settings_write(unit, &held, &wanted, error) &&
           fr_mp714_settings_confirm(unit, parts, &wanted, error);
}

static gboolean set_rate(FrUnit *unit, guint rate, GError **error)
{
    g_autofree char *command = g_strdup_printf("$KE,AFR,%u", rate);
    return fr_mp714_tell(unit, command, "AFR,OK", error);
}

static void emit(FrUnit *unit, const GArray *readings, gint64 time)
{
    const FrMp714Stream *stream = &((FrMp714State *)unit->state)->stream;

    for (guint i = 0; i < readings->len; i++) {
        FrReading reading = g_array_index(readings, FrReading, i);
        if (FR_SIGNAL_GROUP(reading.signal) == FR_MP714_ADC)
            reading.value = stream->latest[FR_SIGNAL_NUMBER(reading.signal) - 1];
        fr_watch_emit(unit, time, reading.signal, reading.value);
    }
}

/* The channels are chosen while the rate is 0, so that they start together and no reply is counted. */
static gboolean start_stream(FrUnit *unit, FrWatch *watch, GError **error)
{
    FrMp714State *state = unit->state;
    FrMp714Stream *stream = &state->stream;

    state->stream_is_ours = TRUE;
    if (!set_rate(unit, 0, error))
        return FALSE;
    for (guint channel = 1; channel <= MP714_CHANNELS; channel++)
        if (!fr_mp714_ask_channel(unit, channel, fr_mp714_bit(stream->channels, channel),
                                  &stream->latest[channel - 1], error))
            return FALSE;
    if (!read_logic(unit, (FrReading *)watch->readings->data, watch->readings->len, error))
        return FALSE;

    guint damage = fr_link_damage(unit->link);
    gint64 asked = fr_link_now(unit->link);
    if (!set_rate(unit, stream->rate, error))
        return FALSE;
    /* A repeated command has started the count again. */
    gint64 origin = fr_link_damage(unit->link) == damage ? asked : fr_link_now(unit->link);
    fr_mp714_stream_begin(stream, MAX(origin, watch->last_time));
    emit(unit, watch->readings, stream->origin);
    return TRUE;
}

static gboolean poll_beside_stream(FrUnit *unit, FrWatch *watch, GError **error)
{
    FrMp714Stream *stream = &((FrMp714State *)unit->state)->stream;
    gint64 asked = fr_link_now(unit->link);

    if (!fr_mp714_tell(unit, "$KE", "OK", error))
        return FALSE;
    fr_mp714_stream_check(stream, unit, asked);
    if (!read_logic(unit, (FrReading *)watch->readings->data, watch->readings->len, error))
        return FALSE;
    if (stream->running)
        emit(unit, watch->readings, fr_mp714_stream_now(stream, unit));
    return TRUE;
}

static gboolean watch_start(FrUnit *unit, FrWatch *watch, GError **error)
{
    guint32 channels = numbers_in((FrReading *)watch->readings->data, watch->readings->len, FR_MP714_ADC);

    ((FrMp714State *)unit->state)->stream = (FrMp714Stream){.channels = channels, .rate = watch->rate};
    if (channels)
        watch->poll_us = CLAMP(watch->poll_us, SHORTEST_POLL_US, LONGEST_POLL_US);
    return TRUE;
}

static gboolean watch_poll(FrUnit *unit, FrWatch *watch, GError **error)
{
    FrMp714Stream *stream = &((FrMp714State *)unit->state)->stream;

    if (!stream->channels)
        return fr_watch_poll_by_reading(unit, watch, error);
    if (stream->running ? poll_beside_stream(unit, watch, error) : start_stream(unit, watch, error))
        return TRUE;
    /* A cancelled poll has lost nothing. */
    if (!g_cancellable_is_cancelled(fr_link_cancellable(unit->link)))
        fr_mp714_stream_lose(stream, unit);
    return FALSE;
}

static void watch_stop(FrUnit *unit, FrWatch *watch)
{
    FrMp714State *state = unit->state;
    gint32 value;

    state->stream.running = FALSE;
    gboolean answers = state->stream_is_ours && set_rate(unit, 0, NULL);
    for (guint channel = 1; answers && channel <= MP714_CHANNELS; channel++)
        if (fr_mp714_bit(state->stream.channels, channel))
            answers = fr_mp714_ask_channel(unit, channel, 0, &value, NULL);
    state->stream_is_ours = FALSE;
}

const FrDriver fr_mp714_driver = {
    .state_size = sizeof(FrMp714State),
    .open = open_unit,
    .info = info,
    .details = details,
    .get = get,
    .set = set,
    .send = fr_mp714_send_typed,
    .sends_free_text = TRUE,
    .watch_start = watch_start,
    .watch_poll = watch_poll,
    .watch_stop = watch_stop,
    .default_rate = 50,
    .max_rate = MP714_MAX_RATE,
};
