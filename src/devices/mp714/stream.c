#include "devices/mp714/stream.h"

#include "service/watch.h"

enum {
    USB_JITTER_US = 20000,
    MOST_DRIFT_US = 500000,
    RATE_TOLERANCE = 32 /* the unit's rate may be out by one part in this many */
};

static gint64 round_time(const FrMp714Stream *stream, gint64 round)
{
    return stream->origin + round * G_USEC_PER_SEC / stream->rate;
}

static gint64 period(const FrMp714Stream *stream)
{
    return G_USEC_PER_SEC / stream->rate;
}

void fr_mp714_stream_begin(FrMp714Stream *stream, gint64 origin)
{
    stream->running = TRUE;
    stream->origin = stream->round_arrived = stream->checked = origin;
    stream->rounds = stream->slew = 0;
    stream->seen = stream->channels;
    stream->most_lag = G_TIME_SPAN_DAY;
}

gint64 fr_mp714_stream_now(const FrMp714Stream *stream, const FrUnit *unit)
{
    gint64 now = fr_link_now(unit->link);

    if (!stream->running)
        return now;
    gint64 room = stream->seen == stream->channels ? period(stream) + MIN(stream->slew, 0) : 0;
    return round_time(stream, stream->rounds) + MIN(now - stream->round_arrived, room);
}

void fr_mp714_stream_lose(FrMp714Stream *stream, FrUnit *unit)
{
    if (stream->running)
        fr_watch_emit_gap(unit, fr_mp714_stream_now(stream, unit));
    stream->running = FALSE;
}

void fr_mp714_stream_take(FrMp714Stream *stream, FrUnit *unit, guint channel, gint32 value)
{
    if (!stream->running)
        return;
    if (stream->rounds == 0)
        stream->leader = channel;
    if (stream->seen == stream->channels && channel == stream->leader) {
        stream->seen = 0;
        stream->rounds++;
        stream->origin += stream->slew;
        stream->round_arrived = fr_link_now(unit->link);
    }
    if (!fr_mp714_bit(stream->channels & ~stream->seen, channel)) {
        fr_mp714_stream_lose(stream, unit);
        return;
    }
    stream->seen |= FR_MP714_BIT(channel);
    stream->latest[channel - 1] = value;
    fr_watch_emit(unit, round_time(stream, stream->rounds), FR_SIGNAL(FR_MP714_ADC, channel), value);
}

/* The unit answered between `asked` and now, and between the last round and the next. That bounds the lag
 * on both sides, however long the bytes took. A lag that has grown faster than drift can is lost data. */
void fr_mp714_stream_check(FrMp714Stream *stream, FrUnit *unit, gint64 asked)
{
    if (!stream->running)
        return;

    gint64 now = fr_link_now(unit->link);
    gint64 least = asked - round_time(stream, stream->rounds + 1);
    gint64 most = now - round_time(stream, stream->rounds);
    gint64 allowed = stream->most_lag + 2 * (now - stream->checked) / RATE_TOLERANCE;

    if (least > allowed + USB_JITTER_US)
        fr_mp714_stream_lose(stream, unit);
    stream->most_lag = MIN(most, allowed);
    stream->checked = now;
    stream->slew = least > MOST_DRIFT_US   ? period(stream) / RATE_TOLERANCE
                   : most < -MOST_DRIFT_US ? -period(stream) / RATE_TOLERANCE
                                           : 0;
}
