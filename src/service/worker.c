#include "service/worker.h"

#include "base/error.h"
#include "service/watch.h"

#include <glib/gi18n.h>

/* Each batch of news costs the window a frame, so a fast stream is gathered into about 14 a second. */
enum {
    NEWS_DELAY_US = 70000
};

typedef struct {
    GTask *task;
    FrJobFunc func;
    GDestroyNotify free_result;
} Job;

struct FrWorker {
    const FrDevice *device;
    FrAddress *address;
    FrTap *tap;
    FrWorker *previous;
    GTask *opened;
    GThread *thread;
    GSource *source;
    FrWorkerNewsFunc func;
    gpointer data;

    GMutex mutex; /* guards the rest */
    GQueue jobs;
    GCancellable *wake;    /* ends the wait between jobs */
    GCancellable *current; /* cancels what the unit is doing now */
    gboolean stopping, finished;
    GArray *wanted; /* set when the watch must change */
    guint rate;
    FrWorkerNews news;
    gboolean news_due;
};

static void clear_event(gpointer event)
{
    g_free(((FrWorkerEvent *)event)->message);
}

static FrWorkerNews no_news(void)
{
    FrWorkerNews news = {.samples = g_array_new(FALSE, FALSE, sizeof(FrSample)),
                         .events = g_array_new(FALSE, FALSE, sizeof(FrWorkerEvent))};
    g_array_set_clear_func(news.events, clear_event);
    return news;
}

static void clear_news(FrWorkerNews *news)
{
    g_array_unref(news->samples);
    g_array_unref(news->events);
    g_clear_error(&news->lost);
}

static FrWorkerNews *lock_news(FrWorker *worker)
{
    g_mutex_lock(&worker->mutex);
    return &worker->news;
}

static void unlock_news(FrWorker *worker)
{
    if (!worker->news_due && !worker->stopping)
        g_source_set_ready_time(worker->source, g_get_monotonic_time() + NEWS_DELAY_US);
    worker->news_due = TRUE;
    g_mutex_unlock(&worker->mutex);
}

static void hear_sample(const FrSample *sample, gpointer worker)
{
    g_array_append_vals(lock_news(worker)->samples, sample, 1);
    unlock_news(worker);
}

static void hear_event(FrSeverity severity, const char *message, gpointer worker)
{
    FrWorkerEvent event = {severity, g_strdup(message)};
    g_array_append_val(lock_news(worker)->events, event);
    unlock_news(worker);
}

static void hear_progress(const char *activity, double fraction, gpointer worker)
{
    FrWorkerNews *news = lock_news(worker);
    news->activity = activity;
    news->fraction = fraction;
    unlock_news(worker);
}

static void tell_identity(FrWorker *worker, const FrUnit *unit)
{
    FrWorkerNews *news = lock_news(worker);
    news->model = unit->model;
    news->runs_ferrule = unit->runs_ferrule;
    unlock_news(worker);
}

void fr_worker_flush(FrWorker *worker)
{
    g_mutex_lock(&worker->mutex);
    FrWorkerNews news = worker->news;
    gboolean wanted = worker->news_due && !worker->stopping;
    worker->news = no_news();
    worker->news_due = FALSE;
    if (wanted)
        g_source_set_ready_time(worker->source, -1);
    g_mutex_unlock(&worker->mutex);

    if (wanted)
        worker->func(&news, worker->data);
    clear_news(&news);
}

static gboolean dispatch_news(GSource *source, GSourceFunc callback, gpointer worker)
{
    fr_worker_flush(worker);
    return G_SOURCE_CONTINUE;
}

/* Returns a reference to `given`, or to a new cancellable, which fr_worker_stop() will cancel. */
static GCancellable *begin_activity(FrWorker *worker, GCancellable *given)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->mutex);
    GCancellable *cancellable = given ? g_object_ref(given) : g_cancellable_new();

    g_set_object(&worker->current, cancellable);
    if (worker->stopping)
        g_cancellable_cancel(cancellable);
    return cancellable;
}

/* A long job, such as an upload, holds up the watch: what the signals did meanwhile is not known. */
static void mark_time_unwatched(FrUnit *unit, gint64 since)
{
    const FrWatch *watch = unit->watch;

    if (watch && watch->last_time <= since &&
        fr_link_now(unit->link) - since > watch->poll_us + FR_WATCH_LONGEST_UNMARKED_US)
        fr_watch_emit_gap(unit, since);
}

static gboolean run_job(FrWorker *worker, FrUnit *unit, const Job *job, GError **lost)
{
    g_autoptr(GCancellable) cancellable = begin_activity(worker, g_task_get_cancellable(job->task));
    GError *error = NULL;

    fr_link_set_cancellable(unit->link, cancellable);
    gint64 began = fr_link_now(unit->link);
    gpointer result = job->func(unit, g_task_get_task_data(job->task), &error);
    mark_time_unwatched(unit, began);
    g_object_unref(begin_activity(worker, NULL));
    unit->stage.activity = NULL;
    tell_identity(worker, unit);

    if (g_error_matches(error, FR_ERROR, FR_ERROR_DISCONNECTED))
        *lost = g_error_copy(error);
    if (error)
        g_task_return_error(job->task, error);
    else
        g_task_return_pointer(job->task, result, job->free_result);
    return *lost == NULL;
}

static gboolean drop_task(gpointer task)
{
    g_object_unref(task);
    return G_SOURCE_REMOVE;
}

/* A task holds widgets and the connection, whose last reference must go on the main thread. */
static void release_task(GTask *task)
{
    g_idle_add(drop_task, task);
}

static gboolean change_watch(FrUnit *unit, const GArray *wanted, guint rate, GError **error)
{
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (guint i = 0; i < wanted->len; i++)
        if (fr_signal_check_readable(unit->model, g_array_index(wanted, FrSignal, i), unit->demo != NULL,
                                     NULL))
            g_array_append_val(signals, g_array_index(wanted, FrSignal, i));

    gboolean was_watching = unit->watch != NULL;
    fr_watch_end(unit);
    if (was_watching && signals->len == 0)
        hear_sample(&(FrSample){fr_link_now(unit->link), FR_SIGNAL_GAP, 1}, unit->listener.data);
    return signals->len == 0 || unit->address->ungreeted || fr_watch_begin(unit, signals, rate, error);
}

/* A unit that refuses to be watched is still connected. */
static gboolean watch_until_woken(FrWorker *worker, FrUnit *unit, const GArray *wanted, guint rate,
                                  GError **lost)
{
    g_autoptr(GCancellable) cancellable = begin_activity(worker, NULL);
    g_autoptr(GError) error = NULL;

    fr_link_set_cancellable(unit->link, cancellable);
    if ((!wanted || change_watch(unit, wanted, rate, &error)) &&
        fr_watch_run(unit, G_MAXINT64, worker->wake, &error))
        return TRUE;
    if (!g_error_matches(error, FR_ERROR, FR_ERROR_REFUSED) &&
        !g_error_matches(error, FR_ERROR, FR_ERROR_INVALID))
        return fr_propagate(lost, &error);
    hear_event(FR_SEVERITY_ERROR, error->message, worker);
    fr_watch_end(unit);
    return TRUE;
}

static gboolean work_once(FrWorker *worker, FrUnit *unit, GError **lost)
{
    g_mutex_lock(&worker->mutex);
    g_cancellable_reset(worker->wake);
    gboolean stopping = worker->stopping;
    g_autofree Job *job = stopping ? NULL : g_queue_pop_head(&worker->jobs);
    g_autoptr(GArray) wanted = job ? NULL : g_steal_pointer(&worker->wanted);
    guint rate = worker->rate;
    g_mutex_unlock(&worker->mutex);

    if (!job)
        return !stopping && watch_until_woken(worker, unit, wanted, rate, lost);

    gboolean alive = run_job(worker, unit, job, lost);
    release_task(job->task);
    return alive;
}

static void refuse_job(gpointer data)
{
    g_autofree Job *job = data;

    g_task_return_new_error(job->task, FR_ERROR, FR_ERROR_DISCONNECTED, _("The unit is not connected"));
    release_task(job->task);
}

static gpointer work(gpointer data)
{
    FrWorker *worker = data;
    FrListener listener = {hear_sample, hear_event, hear_progress, worker, worker->tap};
    GError *error = NULL;

    g_clear_pointer(&worker->previous, fr_worker_free);
    g_autoptr(GCancellable) cancellable = begin_activity(worker, g_task_get_cancellable(worker->opened));
    FrUnit *unit = fr_unit_open(worker->device, worker->address, &listener, cancellable, &error);

    if (unit) {
        tell_identity(worker, unit);
        g_task_return_boolean(worker->opened, TRUE);
    } else {
        g_task_return_error(worker->opened, g_steal_pointer(&error));
    }
    release_task(worker->opened);
    /* While the descriptor is held, each wait for a stream's bytes need not make and close another. */
    g_cancellable_get_fd(worker->wake);
    while (unit && work_once(worker, unit, &error))
        continue;
    g_cancellable_release_fd(worker->wake);
    g_clear_pointer(&unit, fr_unit_close);

    lock_news(worker)->lost = error;
    worker->finished = TRUE;
    g_queue_clear_full(&worker->jobs, refuse_job);
    unlock_news(worker);
    return NULL;
}

FrWorker *fr_worker_start(const FrDevice *device, const FrAddress *address, FrTap *tap, FrWorker *previous,
                          GTask *opened, FrWorkerNewsFunc func, gpointer data)
{
    static GSourceFuncs source_funcs = {.dispatch = dispatch_news};
    FrWorker *worker = g_new0(FrWorker, 1);

    worker->device = device;
    worker->address = fr_address_copy(address);
    worker->tap = fr_tap_ref(tap);
    worker->previous = previous;
    worker->opened = opened;
    worker->func = func;
    worker->data = data;
    worker->wake = g_cancellable_new();
    worker->news = no_news();
    g_mutex_init(&worker->mutex);
    worker->source = g_source_new(&source_funcs, sizeof(GSource));
    g_source_set_callback(worker->source, NULL, worker, NULL);
    g_source_attach(worker->source, NULL);
    worker->thread = g_thread_new("connection", work, worker);
    return worker;
}

void fr_worker_add_job(FrWorker *worker, GTask *task, FrJobFunc func, GDestroyNotify free_result)
{
    Job *job = g_memdup2(&(Job){task, func, free_result}, sizeof(Job));

    g_mutex_lock(&worker->mutex);
    gboolean taken = !worker->finished;
    if (taken)
        g_queue_push_tail(&worker->jobs, job);
    g_cancellable_cancel(worker->wake);
    g_mutex_unlock(&worker->mutex);
    if (!taken)
        refuse_job(job);
}

void fr_worker_watch(FrWorker *worker, GArray *signals, guint rate)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->mutex);

    g_clear_pointer(&worker->wanted, g_array_unref);
    worker->wanted = g_array_copy(signals);
    worker->rate = rate;
    g_cancellable_cancel(worker->wake);
}

void fr_worker_stop(FrWorker *worker)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&worker->mutex);

    worker->stopping = TRUE;
    g_source_destroy(worker->source);
    g_cancellable_cancel(worker->wake);
    g_cancellable_cancel(worker->current);
}

void fr_worker_free(FrWorker *worker)
{
    g_thread_join(worker->thread);
    g_source_unref(worker->source);
    clear_news(&worker->news);
    g_clear_pointer(&worker->wanted, g_array_unref);
    g_clear_object(&worker->current);
    g_object_unref(worker->wake);
    g_mutex_clear(&worker->mutex);
    fr_tap_unref(worker->tap);
    fr_address_free(worker->address);
    g_free(worker);
}
