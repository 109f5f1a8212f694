#include "service/connection.h"

#include "base/error.h"

#include <glib/gi18n.h>

enum {
    TAP_CAPACITY = 5000
};

enum {
    STATE_CHANGED,
    SAMPLES,
    EVENT,
    PROGRESS,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

struct _FrConnection {
    GObject parent;
    const FrDevice *device;
    const FrModel *model;
    gboolean runs_ferrule;
    FrConnectionState state;
    FrAddress *address;
    GError *loss;
    FrTap *tap;
    FrWorker *worker;  /* kept after it stops, until the next one has waited for it */
    GTask *opening;    /* not owned: tells the current attempt from an abandoned one */
    GHashTable *needs; /* owner to GArray of FrSignal */
    GArray *watched;
    guint rate;
    gboolean unseen;
    GHashTable *holders;
    GHashTable *values;
    GQueue events;
};

G_DEFINE_FINAL_TYPE(FrConnection, fr_connection, G_TYPE_OBJECT)

static gboolean is_working(const FrConnection *self)
{
    return self->state == FR_CONNECTION_OPENING || self->state == FR_CONNECTION_OPEN;
}

static void set_state(FrConnection *self, FrConnectionState state)
{
    self->state = state;
    g_signal_emit(self, signals[STATE_CHANGED], 0);
}

static gboolean is_resting(const FrConnection *self)
{
    return self->unseen && g_hash_table_size(self->holders) == 0;
}

static void send_watch(const FrConnection *self)
{
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    fr_worker_watch(self->worker, is_resting(self) ? none : self->watched, self->rate);
}

static void take_samples(FrConnection *self, const GArray *samples)
{
    for (guint i = 0; i < samples->len; i++) {
        const FrSample *sample = &g_array_index(samples, FrSample, i);
        if (sample->signal == FR_SIGNAL_GAP)
            g_hash_table_remove_all(self->values);
        else
            g_hash_table_insert(self->values, GUINT_TO_POINTER(sample->signal),
                                GINT_TO_POINTER(sample->value));
    }
    if (samples->len > 0)
        g_signal_emit(self, signals[SAMPLES], 0, samples);
}

static void free_event(gpointer event)
{
    g_free(((FrEvent *)event)->message);
    g_free(event);
}

static void take_event(FrConnection *self, FrSeverity severity, const char *message)
{
    FrEvent event = {g_get_real_time(), severity, g_strdup(message)};

    g_queue_push_tail(&self->events, g_memdup2(&event, sizeof event));
    if (self->events.length > FR_EVENTS_KEPT)
        free_event(g_queue_pop_head(&self->events));
    g_signal_emit(self, signals[EVENT], 0, severity, message);
}

static void stop(FrConnection *self, FrConnectionState state)
{
    gboolean was_open = self->state == FR_CONNECTION_OPEN;

    if (is_working(self))
        fr_worker_stop(self->worker);
    self->opening = NULL;
    if (was_open && g_hash_table_size(self->values) > 0) {
        g_autoptr(GArray) gap = g_array_new(FALSE, FALSE, sizeof(FrSample));
        take_samples(self,
                     g_array_append_vals(gap, &(FrSample){g_get_monotonic_time(), FR_SIGNAL_GAP, 1}, 1));
    }
    if (self->state != state)
        set_state(self, state);
}

static void hear(const FrWorkerNews *news, gpointer data)
{
    g_autoptr(FrConnection) self = g_object_ref(data);

    if (news->model && (news->model != self->model || news->runs_ferrule != self->runs_ferrule)) {
        self->model = news->model;
        self->runs_ferrule = news->runs_ferrule;
        set_state(self, self->state);
    }
    take_samples(self, news->samples);
    for (guint i = 0; i < news->events->len; i++) {
        const FrWorkerEvent *event = &g_array_index(news->events, FrWorkerEvent, i);
        take_event(self, event->severity, event->message);
    }
    if (news->activity)
        g_signal_emit(self, signals[PROGRESS], 0, news->activity, news->fraction);
    if (news->lost && is_working(self)) {
        self->loss = g_error_copy(news->lost);
        take_event(self, FR_SEVERITY_ERROR, self->loss->message);
        stop(self, FR_CONNECTION_LOST);
    }
}

static void opened(GObject *object, GAsyncResult *result, gpointer data)
{
    FrConnection *self = FR_CONNECTION(object);
    g_autoptr(GTask) task = data;
    GError *error = NULL;
    gboolean good = g_task_propagate_boolean(G_TASK(result), &error);

    if (self->opening != task) {
        g_clear_error(&error);
        g_task_return_new_error(task, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("Connecting was cancelled"));
    } else if (good) {
        fr_worker_flush(self->worker);
        if (self->state == FR_CONNECTION_OPENING)
            set_state(self, FR_CONNECTION_OPEN);
        g_task_return_boolean(task, TRUE);
    } else {
        stop(self, FR_CONNECTION_CLOSED);
        g_task_return_error(task, error);
    }
}

void fr_connection_open_async(FrConnection *self, const FrAddress *address, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer user_data)
{
    FrAddress *copy = fr_address_copy(address);

    fr_connection_close(self);
    g_clear_pointer(&self->address, fr_address_free);
    g_clear_error(&self->loss);
    self->address = copy;
    self->opening = g_task_new(self, NULL, callback, user_data);
    self->worker = fr_worker_start(self->device, copy, self->tap, self->worker,
                                   g_task_new(self, cancellable, opened, self->opening), hear, self);
    send_watch(self);
    set_state(self, FR_CONNECTION_OPENING);
}

gboolean fr_connection_open_finish(FrConnection *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void fr_connection_close(FrConnection *self)
{
    stop(self, FR_CONNECTION_CLOSED);
}

void fr_connection_shut_down(FrConnection *self)
{
    fr_connection_close(self);
    g_clear_pointer(&self->worker, fr_worker_free);
}

void fr_connection_pass_port(FrConnection *self, FrConnection *heir)
{
    fr_connection_close(self);
    if (!self->worker)
        return;
    fr_connection_shut_down(heir);
    heir->worker = g_steal_pointer(&self->worker);
}

const FrDevice *fr_connection_get_device(FrConnection *self)
{
    return self->device;
}

FrConnectionState fr_connection_get_state(FrConnection *self)
{
    return self->state;
}

gboolean fr_connection_is_open(FrConnection *self)
{
    return self->state == FR_CONNECTION_OPEN;
}

gboolean fr_connection_is_demo(FrConnection *self)
{
    return fr_connection_is_open(self) && g_str_equal(self->address->port, FR_PORT_DEMO);
}

gboolean fr_connection_runs_ferrule(FrConnection *self)
{
    return fr_connection_is_open(self) && self->runs_ferrule;
}

const FrModel *fr_connection_get_model(FrConnection *self)
{
    return self->model;
}

const FrAddress *fr_connection_get_address(FrConnection *self)
{
    return self->address;
}

const GError *fr_connection_get_loss(FrConnection *self)
{
    return self->loss;
}

FrTap *fr_connection_get_tap(FrConnection *self)
{
    return self->tap;
}

const GList *fr_connection_get_events(FrConnection *self)
{
    return self->events.head;
}

void fr_connection_run_async(FrConnection *self, FrJobFunc func, gpointer data, GDestroyNotify free_data,
                             GDestroyNotify free_result, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data)
{
    GTask *task = g_task_new(self, cancellable, callback, user_data);

    /* A job that finished in spite of a late Cancel has changed the unit, and must say so. */
    g_task_set_check_cancellable(task, FALSE);
    g_task_set_task_data(task, data, free_data);
    if (is_working(self)) {
        fr_worker_add_job(self->worker, task, func, free_result);
    } else {
        g_task_return_new_error(task, FR_ERROR, FR_ERROR_DISCONNECTED, _("The unit is not connected"));
        g_object_unref(task);
    }
}

gpointer fr_connection_run_finish(FrConnection *self, GAsyncResult *result, GError **error)
{
    if (is_working(self))
        fr_worker_flush(self->worker);
    return g_task_propagate_pointer(G_TASK(result), error);
}

static void append_need(gpointer owner, gpointer need, gpointer all)
{
    g_array_append_vals(all, ((GArray *)need)->data, ((GArray *)need)->len);
}

static gboolean is_unwatched(gpointer signal, gpointer value, gpointer watched)
{
    return !g_array_binary_search(watched, &(FrSignal){GPOINTER_TO_UINT(signal)}, fr_signal_compare, NULL);
}

void fr_connection_watch(FrConnection *self, gconstpointer owner, GArray *needed)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    if (needed)
        g_hash_table_insert(self->needs, (gpointer)owner, g_array_copy(needed));
    else
        g_hash_table_remove(self->needs, owner);
    g_hash_table_foreach(self->needs, append_need, all);
    g_array_sort(all, fr_signal_compare);

    g_autoptr(GArray) before = self->watched;
    self->watched = fr_signals_distinct(all);
    if (before->len == self->watched->len &&
        (before->len == 0 || memcmp(before->data, self->watched->data, before->len * sizeof(FrSignal)) == 0))
        return;
    g_hash_table_foreach_remove(self->values, is_unwatched, self->watched);
    if (is_working(self))
        send_watch(self);
}

void fr_connection_set_seen(FrConnection *self, gboolean seen)
{
    gboolean was_resting = is_resting(self);

    self->unseen = !seen;
    if (is_resting(self) != was_resting && is_working(self))
        send_watch(self);
}

void fr_connection_hold_watch(FrConnection *self, gconstpointer owner, gboolean hold)
{
    gboolean was_resting = is_resting(self);

    if (hold)
        g_hash_table_add(self->holders, (gpointer)owner);
    else
        g_hash_table_remove(self->holders, owner);
    if (is_resting(self) != was_resting && is_working(self))
        send_watch(self);
}

void fr_connection_set_rate(FrConnection *self, guint rate)
{
    gboolean changes = rate != self->rate;

    self->rate = rate;
    if (changes && is_working(self))
        send_watch(self);
}

gboolean fr_connection_get_value(FrConnection *self, FrSignal signal, gint32 *value)
{
    gpointer found = NULL;
    gboolean known = g_hash_table_lookup_extended(self->values, GUINT_TO_POINTER(signal), NULL, &found);

    *value = GPOINTER_TO_INT(found);
    return known;
}

static void fr_connection_finalize(GObject *object)
{
    FrConnection *self = FR_CONNECTION(object);

    if (is_working(self))
        fr_worker_stop(self->worker);
    g_clear_pointer(&self->worker, fr_worker_free);
    g_clear_pointer(&self->address, fr_address_free);
    g_clear_error(&self->loss);
    fr_tap_unref(self->tap);
    g_hash_table_unref(self->needs);
    g_hash_table_unref(self->holders);
    g_hash_table_unref(self->values);
    g_array_unref(self->watched);
    g_queue_clear_full(&self->events, free_event);
    G_OBJECT_CLASS(fr_connection_parent_class)->finalize(object);
}

static void fr_connection_class_init(FrConnectionClass *class)
{
    const GType text = G_TYPE_STRING | G_SIGNAL_TYPE_STATIC_SCOPE;

    G_OBJECT_CLASS(class)->finalize = fr_connection_finalize;
    signals[STATE_CHANGED] = g_signal_new("state-changed", FR_TYPE_CONNECTION, G_SIGNAL_RUN_LAST, 0, NULL,
                                          NULL, NULL, G_TYPE_NONE, 0);
    signals[SAMPLES] = g_signal_new("samples", FR_TYPE_CONNECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[EVENT] = g_signal_new("event", FR_TYPE_CONNECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 2, G_TYPE_INT, text);
    signals[PROGRESS] = g_signal_new("progress", FR_TYPE_CONNECTION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                     G_TYPE_NONE, 2, text, G_TYPE_DOUBLE);
}

static void fr_connection_init(FrConnection *self)
{
    self->tap = fr_tap_new(TAP_CAPACITY);
    self->needs = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    self->holders = g_hash_table_new(NULL, NULL);
    self->values = g_hash_table_new(NULL, NULL);
    self->watched = g_array_new(FALSE, FALSE, sizeof(FrSignal));
}

FrConnection *fr_connection_new(const FrDevice *device)
{
    FrConnection *self = g_object_new(FR_TYPE_CONNECTION, NULL);
    self->device = device;
    self->model = device->models;
    return self;
}
