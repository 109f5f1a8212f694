/* The real-time monitor: its frames as samples, and keeping it running. */
#include "devices/tk2/session.h"

#include "base/error.h"
#include "service/watch.h"

#include <glib/gi18n.h>

enum {
    OVERDUE_US = G_USEC_PER_SEC,
    STREAM_CHECK_US = 20000,
    PROGRAMMING_POLL_US = 250000
};

static void mark_gap(FrUnit *unit)
{
    FrTk2State *state = unit->state;

    if (state->watching && state->sampled)
        fr_watch_emit_gap(unit, state->stream.time_us + FR_TK2_FRAME_US);
    state->sampled = FALSE;
}

/* Any request ends the stream, and what the unit does until it is started again goes unseen. */
void fr_tk2_set_streaming(FrUnit *unit, gboolean streaming)
{
    FrTk2State *state = unit->state;

    if (state->streaming)
        mark_gap(unit);
    state->streaming = streaming;
    state->kept_up_us = fr_link_now(unit->link);
    state->stream.skipped = 0;
    state->stream.broken = TRUE;
}

static void emit_frame(FrUnit *unit)
{
    FrTk2State *state = unit->state;
    const FrTk2Stream *stream = &state->stream;
    const FrWatch *watch = unit->watch;

    if (state->sampled && stream->time_us < state->next_sample_us)
        return;

    gint64 period_us = G_USEC_PER_SEC / watch->rate;
    gboolean on_grid = state->sampled && stream->time_us - state->next_sample_us < period_us;
    state->next_sample_us = (on_grid ? state->next_sample_us : stream->time_us) + period_us;
    for (guint i = 0; i < watch->readings->len; i++) {
        FrSignal signal = g_array_index(watch->readings, FrReading, i).signal;
        fr_watch_emit(
            unit, stream->time_us, signal,
            fr_tk2_signal_value(signal, stream->frame[TK2_FRAME_STATUS], stream->frame + TK2_FRAME_SIGNALS));
    }
    state->sampled = TRUE;
}

FrFrameKind fr_tk2_take_stream(FrUnit *unit, const guint8 *bytes, gsize length, gboolean ending, gsize *used)
{
    FrTk2State *state = unit->state;
    FrTk2Stream *stream = &state->stream;
    FrFrameKind kind = fr_tk2_stream_find(stream, bytes, length, ending, used);

    if (kind == FR_FRAME_JUNK)
        mark_gap(unit);
    if (kind != FR_FRAME_REPORT)
        return kind;

    gint64 now = fr_link_now(unit->link);
    if (stream->count > 0 && (bytes[TK2_FRAME_STATUS] & ~stream->frame[TK2_FRAME_STATUS] & TK2_STATUS_ERRORS))
        fr_unit_report(unit, FR_SEVERITY_WARNING,
                       _("The unit has recorded an error. Its information lists the codes"));
    fr_tk2_stream_accept(stream, bytes, now);
    if (now - stream->time_us < OVERDUE_US)
        state->kept_up_us = now;
    if (unit->watch)
        emit_frame(unit);
    return kind;
}

gboolean fr_tk2_read_frame(FrUnit *unit, GError **error)
{
    const FrTk2State *state = unit->state;
    guint count = state->stream.count;

    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS && state->stream.count == count; attempt++) {
        if (!fr_tk2_command(unit, TK2_START_STREAM, error))
            return FALSE;
        for (gint64 end = fr_link_now(unit->link) + OVERDUE_US;
             state->stream.count == count && fr_link_now(unit->link) < end;)
            if (!fr_link_listen(unit->link, fr_link_now(unit->link) + FR_TK2_FRAME_US, NULL, error))
                return FALSE;
    }
    return fr_tk2_command(unit, TK2_STOP_STREAM, error) &&
           (state->stream.count != count ||
            fr_fail(error, FR_ERROR_TIMEOUT, _("The unit’s real-time monitor sends no valid frame")));
}

/* Programming mode has no stream. Only what the status says is known there. */
static void emit_status(FrUnit *unit, const FrWatch *watch)
{
    const FrTk2State *state = unit->state;

    for (guint i = 0; i < watch->readings->len; i++) {
        FrSignal signal = g_array_index(watch->readings, FrReading, i).signal;
        if (FR_SIGNAL_GROUP(signal) >= TK2_AREAS)
            fr_watch_emit(unit, fr_link_now(unit->link), signal,
                          fr_tk2_signal_value(signal, state->identity[TK2_UNIT_STATUS], NULL));
    }
}

static gboolean start_stream(FrUnit *unit, FrWatch *watch, GError **error)
{
    if (!fr_tk2_read_status(unit, error))
        return FALSE;
    if (fr_tk2_last_mode(unit) != TK2_PROGRAMMING) {
        watch->poll_us = STREAM_CHECK_US;
        return fr_tk2_command(unit, TK2_START_STREAM, error);
    }
    if (watch->poll_us != PROGRAMMING_POLL_US)
        fr_unit_report(
            unit, FR_SEVERITY_WARNING,
            _("The unit is in programming mode, where its outputs are off and it reports no signals. "
              "Reset it to leave that mode"));
    watch->poll_us = PROGRAMMING_POLL_US;
    emit_status(unit, watch);
    return TRUE;
}

gboolean fr_tk2_watch_start(FrUnit *unit, FrWatch *watch, GError **error)
{
    FrTk2State *state = unit->state;

    watch->poll_us = STREAM_CHECK_US;
    state->watching = TRUE;
    state->sampled = FALSE;
    return start_stream(unit, watch, error);
}

/* A stream that has fallen silent, or a second behind the clock, has lost frames. */
gboolean fr_tk2_watch_poll(FrUnit *unit, FrWatch *watch, GError **error)
{
    const FrTk2State *state = unit->state;

    if (!fr_link_listen(unit->link, 0, NULL, error))
        return FALSE;
    return (state->streaming && fr_link_now(unit->link) - state->kept_up_us < OVERDUE_US) ||
           start_stream(unit, watch, error);
}

void fr_tk2_watch_stop(FrUnit *unit, FrWatch *watch)
{
    FrTk2State *state = unit->state;

    state->watching = FALSE;
    if (state->streaming)
        fr_tk2_command(unit, TK2_STOP_STREAM, NULL);
}
