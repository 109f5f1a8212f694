/* Following a unit's signals, by polling or from its stream. Changes go to the unit's listener. */
#pragma once

#include "service/unit.h"

/* A unit that has gone unwatched for longer than this, beyond its usual pace, gets a gap. */
enum {
    FR_WATCH_LONGEST_UNMARKED_US = 500000
};

struct FrWatch {
    GArray *readings; /* FrReading: the signals watched that a driver reports */
    guint rate;       /* Hz */
    gint64 poll_us;   /* from the rate; a streaming driver may lengthen it in watch_start */
    guint polls;      /* since the start or the last gap, so 0 when every value is needed */
    gint64 last_time; /* of the latest sample; an earlier one is moved up to it */

    /* The rest is watch.c's own. */
    GArray *simulated;
    GHashTable *latest;
    gint64 next_poll, next_simulated;
    gint64 polled_at, pace_us; /* the end of the last good poll, and how long after the one before */
    guint failures;
    gboolean in_gap;
};

gboolean fr_watch_check_rate(const FrDevice *device, guint rate, GError **error);

/* `signals` are FrSignal; a `rate` of 0 is the driver's default. Ends an earlier watch. */
gboolean fr_watch_begin(FrUnit *unit, const GArray *signals, guint rate, GError **error);
void fr_watch_end(FrUnit *unit);

/* Keeps the watch going, or only listens if there is none, until `until` on the link's clock or until
 * `stop` is cancelled. A few failed polls are a gap; more are an error. */
gboolean fr_watch_run(FrUnit *unit, gint64 until, GCancellable *stop, GError **error);

/* For drivers. A value reaches the listener if its signal is watched and it has changed. */
void fr_watch_emit(FrUnit *unit, gint64 time_us, FrSignal signal, gint32 value);
/* What a poll has just read: FrReading. A poll that is far overdue leaves a gap before them. */
void fr_watch_emit_readings(FrUnit *unit, const GArray *readings);
void fr_watch_emit_gap(FrUnit *unit, gint64 time_us);
/* The default watch_poll. */
gboolean fr_watch_poll_by_reading(FrUnit *unit, FrWatch *watch, GError **error);
