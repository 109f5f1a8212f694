#include "service/watch.h"

#include "base/error.h"
#include "service/simulate.h"

#include <glib/gi18n.h>

enum {
    FAILURES_TOLERATED = 2,
    SIMULATED_POLL_US = 50000
};

typedef struct {
    gint32 value;
    gboolean known;
} Latest;

gboolean fr_watch_check_rate(const FrDevice *device, guint rate, GError **error)
{
    return rate <= device->driver->max_rate ||
           fr_fail(error, FR_ERROR_INVALID, _("The %s can be watched at up to %u Hz, not %u"), device->name,
                   device->driver->max_rate, rate);
}

static void free_watch(FrWatch *watch)
{
    g_array_unref(watch->readings);
    g_array_unref(watch->simulated);
    g_hash_table_unref(watch->latest);
    g_free(watch);
}

gboolean fr_watch_begin(FrUnit *unit, const GArray *signals, guint rate, GError **error)
{
    const FrDriver *driver = unit->device->driver;

    fr_watch_end(unit);
    if (!fr_watch_check_rate(unit->device, rate, error))
        return FALSE;
    for (guint i = 0; i < signals->len; i++)
        if (!fr_signal_check_readable(unit->model, g_array_index(signals, FrSignal, i), unit->demo != NULL,
                                      error))
            return FALSE;

    FrWatch *watch = unit->watch = g_new0(FrWatch, 1);
    watch->readings = g_array_new(FALSE, FALSE, sizeof(FrReading));
    watch->simulated = g_array_new(FALSE, FALSE, sizeof(FrReading));
    watch->latest = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    watch->rate = rate ? rate : driver->default_rate;
    watch->poll_us = G_USEC_PER_SEC / watch->rate;
    for (guint i = 0; i < signals->len; i++) {
        FrReading reading = {g_array_index(signals, FrSignal, i), 0};
        gboolean simulated =
            (fr_signal_group(unit->model->signals, reading.signal)->flags & FR_SIGNAL_SIMULATED) != 0;
        if (g_hash_table_insert(watch->latest, GUINT_TO_POINTER(reading.signal), g_new0(Latest, 1)))
            g_array_append_val(simulated ? watch->simulated : watch->readings, reading);
    }

    fr_link_set_polling(unit->link, TRUE);
    gboolean started = !driver->watch_start || driver->watch_start(unit, watch, error);
    fr_link_set_polling(unit->link, FALSE);
    if (!started)
        fr_watch_end(unit);
    return started;
}

void fr_watch_end(FrUnit *unit)
{
    if (!unit->watch)
        return;
    if (unit->device->driver->watch_stop) {
        /* A cancelled monitor must still leave the unit quiet. */
        fr_link_set_cancellable(unit->link, NULL);
        unit->device->driver->watch_stop(unit, unit->watch);
    }
    g_clear_pointer(&unit->watch, free_watch);
}

/* Streamed and polled values are timed apart, but a trace is in time order. */
static void pass_on(FrUnit *unit, gint64 time_us, FrSignal signal, gint32 value)
{
    FrSample sample = {MAX(time_us, unit->watch->last_time), signal, value};

    unit->watch->last_time = sample.time_us;
    unit->watch->in_gap = signal == FR_SIGNAL_GAP;
    if (unit->listener.sample)
        unit->listener.sample(&sample, unit->listener.data);
}

void fr_watch_emit(FrUnit *unit, gint64 time_us, FrSignal signal, gint32 value)
{
    Latest *latest = unit->watch ? g_hash_table_lookup(unit->watch->latest, GUINT_TO_POINTER(signal)) : NULL;

    if (!latest || (latest->known && latest->value == value))
        return;
    *latest = (Latest){value, TRUE};
    pass_on(unit, time_us, signal, value);
}

static void forget(gpointer signal, gpointer latest, gpointer data)
{
    ((Latest *)latest)->known = FALSE;
}

void fr_watch_emit_gap(FrUnit *unit, gint64 time_us)
{
    if (!unit->watch || unit->watch->in_gap)
        return;
    g_hash_table_foreach(unit->watch->latest, forget, NULL);
    unit->watch->polls = 0;
    pass_on(unit, time_us, FR_SIGNAL_GAP, 1);
}

static void emit_as_of_now(FrUnit *unit, const GArray *readings)
{
    gint64 now = fr_link_now(unit->link);

    for (guint i = 0; i < readings->len; i++)
        fr_watch_emit(unit, now, g_array_index(readings, FrReading, i).signal,
                      g_array_index(readings, FrReading, i).value);
}

/* A repeated request or a stalled computer may hide a value that came and went. A slow line sets its own
 * pace, which the first two polls show. */
void fr_watch_emit_readings(FrUnit *unit, const GArray *readings)
{
    const FrWatch *watch = unit->watch;
    gint64 usual_us = MAX(watch->poll_us, 2 * watch->pace_us);

    if (watch->polls > 1 &&
        fr_link_now(unit->link) - watch->polled_at > usual_us + FR_WATCH_LONGEST_UNMARKED_US)
        fr_watch_emit_gap(unit, watch->polled_at);
    emit_as_of_now(unit, readings);
}

gboolean fr_watch_poll_by_reading(FrUnit *unit, FrWatch *watch, GError **error)
{
    if (!fr_unit_get(unit, watch->readings, error))
        return FALSE;
    fr_watch_emit_readings(unit, watch->readings);
    return TRUE;
}

static gboolean poll_driver(FrUnit *unit, FrWatch *watch, GError **error)
{
    const FrDriver *driver = unit->device->driver;
    g_autoptr(GError) cause = NULL;
    gint64 began = fr_link_now(unit->link);

    /* Polls keep to their grid; one that comes a whole period late starts a new grid. */
    watch->next_poll =
        (began - watch->next_poll < watch->poll_us ? watch->next_poll : began) + watch->poll_us;
    fr_link_set_polling(unit->link, TRUE);
    gboolean good = (driver->watch_poll ? driver->watch_poll : fr_watch_poll_by_reading)(unit, watch, &cause);
    fr_link_set_polling(unit->link, FALSE);

    if (good) {
        watch->failures = 0;
        watch->pace_us = fr_link_now(unit->link) - watch->polled_at;
        watch->polled_at += watch->pace_us;
        watch->polls += watch->in_gap ? 0 : 1;
        return TRUE;
    }
    if (!fr_error_is_cancelled(cause))
        fr_watch_emit_gap(unit, began);
    return (fr_error_is_line_fault(cause) && ++watch->failures <= FAILURES_TOLERATED) ||
           fr_propagate(error, &cause);
}

static gboolean do_what_is_due(FrUnit *unit, gint64 *next, GError **error)
{
    FrWatch *watch = unit->watch;
    gint64 now = fr_link_now(unit->link);

    if (!watch)
        return TRUE;
    if (now >= watch->next_poll && !poll_driver(unit, watch, error))
        return FALSE;
    *next = MIN(*next, watch->next_poll);
    if (watch->simulated->len == 0)
        return TRUE;
    if (now >= watch->next_simulated) {
        watch->next_simulated = now + MIN(watch->poll_us, SIMULATED_POLL_US);
        if (!fr_unit_get(unit, watch->simulated, error))
            return FALSE;
        emit_as_of_now(unit, watch->simulated);
    }
    *next = MIN(*next, watch->next_simulated);
    return TRUE;
}

gboolean fr_watch_run(FrUnit *unit, gint64 until, GCancellable *stop, GError **error)
{
    do {
        gint64 next = until;
        if (!do_what_is_due(unit, &next, error))
            return FALSE;
        if (!fr_link_listen(unit->link, next, stop, error)) {
            fr_watch_emit_gap(unit, fr_link_now(unit->link));
            return FALSE;
        }
    } while (fr_link_now(unit->link) < until && !g_cancellable_is_cancelled(stop));
    return TRUE;
}
