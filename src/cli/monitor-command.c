/* `monitor`: prints a unit's signals as they change, or only around the moment that a trigger finds. */
#include "cli/cli.h"

#include "base/number.h"
#include "cli/output.h"
#include "service/history.h"
#include "service/trigger.h"
#include "service/watch.h"

#include <glib/gi18n.h>

enum {
    FLUSH_EVERY_US = 100000,
    USUAL_MARGIN_US = G_USEC_PER_SEC,
    POINTS_BEFORE_TRIGGER = 2000000
};

typedef struct {
    gint64 duration_ms; /* negative for no end */
    gint64 before_us, after_us;
    guint rate;
    GArray *signals;
    FrTrigger *trigger;

    CliTrace trace;
    FrHistory *held;      /* takes the samples in place of the trace until the trigger fires */
    gint64 stop_us;       /* when to stop listening */
    gint64 last_shown_us; /* later samples are not printed */
} Monitor;

static void clear_monitor(Monitor *monitor)
{
    g_clear_pointer(&monitor->signals, g_array_unref);
    g_clear_pointer(&monitor->trigger, fr_trigger_free);
    g_clear_pointer(&monitor->held, fr_history_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Monitor, clear_monitor)

static gboolean parse_margin(const Cli *cli, const char *name, const char *text, gint64 *us, GError **error)
{
    *us = USUAL_MARGIN_US;
    if (text && !cli->trigger)
        return fr_fail(error, FR_ERROR_USAGE, _("--%s needs --trigger"), name);
    if (!text || fr_trigger_parse_margin(text, us, error))
        return TRUE;
    g_prefix_error(error, "--%s: ", name);
    return FALSE;
}

static gboolean choose_signals(const Cli *cli, const FrModel *model, Monitor *monitor, GError **error)
{
    const FrSignalFlags unlisted = FR_SIGNAL_ON_REQUEST | FR_SIGNAL_SIMULATED;

    clear_monitor(monitor);
    if (cli->trigger && !(monitor->trigger = fr_trigger_parse(model->signals, cli->trigger, error))) {
        g_prefix_error(error, "--trigger: ");
        return FALSE;
    }

    /* A trigger's own signals will do for a device that lists none. */
    g_autoptr(GArray) signals = monitor->trigger && !*cli->arguments
                                    ? fr_signals_all(model->signals, unlisted)
                                    : cli_signals(cli, model, 0, unlisted, error);
    if (signals && monitor->trigger)
        fr_trigger_list_signals(monitor->trigger, signals);
    monitor->signals = signals ? fr_signals_distinct(signals) : NULL;
    return signals != NULL;
}

static void take_sample(const FrSample *sample, gpointer data)
{
    Monitor *monitor = data;

    if (monitor->held) {
        fr_history_add(monitor->held, sample);
        fr_trigger_feed(monitor->trigger, sample);
    } else if (sample->time_us <= monitor->last_shown_us) {
        cli_trace_add(sample, &monitor->trace);
    }
}

static void say_event(FrSeverity severity, const char *message, gpointer data)
{
    cli_say("%s", message);
}

static void check_trigger(Monitor *monitor)
{
    gint64 fired_us;

    if (!monitor->held || !fr_trigger_has_fired(monitor->trigger, G_MAXINT64, &fired_us))
        return;

    g_autoptr(FrHistory) held = g_steal_pointer(&monitor->held);
    g_autoptr(GArray) samples = fr_history_list_samples(held, monitor->signals, fired_us - monitor->before_us,
                                                        fired_us + monitor->after_us);
    for (guint i = 0; i < samples->len; i++)
        cli_trace_add(&g_array_index(samples, FrSample, i), &monitor->trace);
    monitor->last_shown_us = fired_us + monitor->after_us;
    monitor->stop_us = monitor->last_shown_us + FLUSH_EVERY_US;

    g_autofree char *time = fr_format_fixed(fired_us - monitor->trace.origin_us, 3);
    cli_say(_("Triggered at %s ms"), time);
}

static gboolean follow(const Cli *cli, FrUnit *unit, Monitor *monitor, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gboolean good;

    if (monitor->duration_ms >= 0)
        monitor->stop_us = fr_link_now(unit->link) + monitor->duration_ms * G_TIME_SPAN_MILLISECOND;
    do {
        gint64 next_flush = fr_link_now(unit->link) + FLUSH_EVERY_US;
        good = fr_watch_run(unit, MIN(monitor->stop_us, next_flush), cli->interrupted, &cause);
        check_trigger(monitor);
    } while (cli_trace_flush(&monitor->trace) && good && fr_link_now(unit->link) < monitor->stop_us &&
             !g_cancellable_is_cancelled(cli->interrupted));
    fr_watch_end(unit);
    cli_trace_flush(&monitor->trace);
    if (!good && !fr_error_is_cancelled(cause))
        return fr_propagate(error, &cause);
    return !monitor->held || fr_fail(error, FR_ERROR_TIMEOUT, _("The trigger did not fire"));
}

gboolean cli_monitor(Cli *cli, GError **error)
{
    g_auto(Monitor) monitor = {.duration_ms = -1, .stop_us = G_MAXINT64, .last_shown_us = G_MAXINT64};
    FrListener listener = {.sample = take_sample, .event = say_event, .data = &monitor};

    if (!choose_signals(cli, cli->model, &monitor, error) ||
        !cli_duration_ms(cli, &monitor.duration_ms, error) ||
        !cli_number_option("rate", cli->rate, 1, cli->device->driver->max_rate, &monitor.rate, error) ||
        !parse_margin(cli, "before", cli->before, &monitor.before_us, error) ||
        !parse_margin(cli, "after", cli->after, &monitor.after_us, error))
        return FALSE;

    /* The unit may be the smaller model, with fewer signals. */
    g_autoptr(FrUnit) unit = cli_open_unit(cli, &listener, error);
    if (!unit || !choose_signals(cli, unit->model, &monitor, error))
        return FALSE;

    monitor.held = monitor.trigger ? fr_history_new(POINTS_BEFORE_TRIGGER) : NULL;
    cli_trace_init(&monitor.trace, cli, unit->model);
    gboolean good =
        fr_watch_begin(unit, monitor.signals, monitor.rate, error) && follow(cli, unit, &monitor, error);
    cli_trace_clear(&monitor.trace);
    return good;
}
