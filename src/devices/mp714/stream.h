/* Gives times to the automatic ADC reports, which carry none. They are timed by their count, so USB may
 * bunch them as it likes; the computer's clock only shows up losses and keeps a long run from drifting. */
#pragma once

#include "devices/mp714/device.h"

typedef struct {
    gboolean running;
    guint32 channels;
    guint rate;
    gint32 latest[MP714_CHANNELS];

    /* A round is one report from each channel, and begins with the same channel as the first did. */
    gint64 origin, rounds;
    guint32 seen;
    guint leader;
    gint64 round_arrived;

    /* How far behind the computer's clock the stream's can be at most, and when that was worked out. */
    gint64 most_lag, checked;
    gint64 slew; /* added to each period while the clocks are too far apart */
} FrMp714Stream;

/* The first round is due one period after `origin`. */
void fr_mp714_stream_begin(FrMp714Stream *stream, gint64 origin);
void fr_mp714_stream_take(FrMp714Stream *stream, FrUnit *unit, guint channel, gint32 value);
/* Marks a gap, and ignores the reports until the stream begins anew. */
void fr_mp714_stream_lose(FrMp714Stream *stream, FrUnit *unit);

/* Call it on a reply to a request that was sent no earlier than `asked`. */
void fr_mp714_stream_check(FrMp714Stream *stream, FrUnit *unit, gint64 asked);
/* The present on the stream's clock, for what is read between two reports. */
gint64 fr_mp714_stream_now(const FrMp714Stream *stream, const FrUnit *unit);
