#include "service/capture.h"

enum {
    LEAST_LAG_US = 100000,
    MOST_LAG_US = 600000,
    TRIGGER_CHECK_MS = 100
};
enum {
    GROWN,
    CHANGED,
    TRIGGERED,
    FAILED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

struct _FrCapture {
    GObject parent;
    FrConnection *connection;
    GArray *asked;
    GArray *followed; /* sorted */
    FrHistory *history;
    FrRecorder *recorder;
    FrTrigger *trigger;
    FrCaptureState state;
    gint64 after_us;
    gint64 lag_us; /* how late samples arrive: they travel in batches, and a stream keeps its own time */
    guint trigger_check;
};

G_DEFINE_FINAL_TYPE(FrCapture, fr_capture, G_TYPE_OBJECT)

static gboolean includes(GArray *sorted, FrSignal signal)
{
    return g_array_binary_search(sorted, &signal, fr_signal_compare, NULL);
}

FrHistory *fr_capture_get_history(FrCapture *self)
{
    return self->history;
}

gboolean fr_capture_is_running(FrCapture *self)
{
    return fr_connection_is_open(self->connection);
}

gint64 fr_capture_now(FrCapture *self)
{
    gint64 end = fr_history_end(self->history), delivered = g_get_monotonic_time() - self->lag_us;
    return fr_capture_is_running(self) ? MAX(end, delivered) : end;
}

static void record(FrCapture *self, const GArray *samples)
{
    g_autoptr(GError) error = NULL;

    if (!self->recorder || fr_recorder_write(self->recorder, samples, &error))
        return;
    fr_capture_stop_recording(self);
    g_signal_emit(self, signals[FAILED], 0, error->message);
}

static void take_samples(FrCapture *self, const GArray *samples)
{
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(FrSample));

    for (guint i = 0; i < samples->len && self->followed->len > 0; i++) {
        const FrSample *sample = &g_array_index(samples, FrSample, i);
        /* A gap before the first value is the end of another view's watch. */
        gboolean is_ours = sample->signal == FR_SIGNAL_GAP ? fr_history_size(self->history) > 0
                                                           : includes(self->followed, sample->signal);

        if (!is_ours || !fr_history_add(self->history, sample))
            continue;
        g_array_append_vals(changes, sample, 1);
        if (self->trigger)
            fr_trigger_feed(self->trigger, sample);
    }
    if (changes->len > 0) {
        record(self, changes);
        g_signal_emit(self, signals[GROWN], 0);
    }
}

static void hear_samples(FrCapture *self, const GArray *samples)
{
    gint64 lag_us = g_get_monotonic_time() - g_array_index(samples, FrSample, samples->len - 1).time_us;

    self->lag_us = CLAMP(lag_us, LEAST_LAG_US, MOST_LAG_US);
    take_samples(self, samples);
}

/* A signal that another view already watches sends nothing until it changes. */
static GArray *list_present_values(FrCapture *self)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(FrSample));
    FrSample sample = {fr_capture_now(self)};

    for (guint i = 0; i < self->followed->len; i++) {
        sample.signal = g_array_index(self->followed, FrSignal, i);
        if (fr_connection_get_value(self->connection, sample.signal, &sample.value))
            g_array_append_val(samples, sample);
    }
    return samples;
}

static void update_watch(FrCapture *self)
{
    g_autoptr(GArray) before = self->followed;
    g_autoptr(GArray) all = g_array_copy(self->asked);

    if (self->trigger)
        fr_trigger_list_signals(self->trigger, all);
    /* A trace cannot say that one signal has ended, so a recording keeps all that it has had. */
    if (self->recorder)
        g_array_append_vals(all, before->data, before->len);
    g_array_sort(all, fr_signal_compare);
    self->followed = fr_signals_distinct(all);
    for (guint i = 0; i < before->len; i++)
        if (!includes(self->followed, g_array_index(before, FrSignal, i)))
            fr_history_forget(self->history, g_array_index(before, FrSignal, i), fr_capture_now(self));
    fr_connection_watch(self->connection, self, self->followed);
    fr_connection_hold_watch(self->connection, self, self->recorder || self->trigger);

    g_autoptr(GArray) present = list_present_values(self);
    take_samples(self, present);
}

void fr_capture_follow(FrCapture *self, const GArray *wanted)
{
    g_array_set_size(self->asked, 0);
    g_array_append_vals(self->asked, wanted->data, wanted->len);
    update_watch(self);
}

void fr_capture_clear(FrCapture *self)
{
    g_autoptr(GArray) present = list_present_values(self);

    fr_history_free(self->history);
    self->history = fr_history_new(FR_CAPTURE_POINTS);
    for (guint i = 0; i < present->len; i++)
        fr_history_add(self->history, &g_array_index(present, FrSample, i));
}

gboolean fr_capture_start_recording(FrCapture *self, const char *path, GError **error)
{
    g_autoptr(FrRecorder) recorder =
        fr_recorder_open(path, fr_connection_get_device(self->connection)->models->signals, error);
    g_autoptr(GArray) present = list_present_values(self);

    if (!recorder || !fr_recorder_write(recorder, present, error))
        return FALSE;
    g_clear_pointer(&self->recorder, fr_recorder_free);
    self->recorder = g_steal_pointer(&recorder);
    fr_connection_hold_watch(self->connection, self, TRUE);
    g_signal_emit(self, signals[CHANGED], 0);
    return TRUE;
}

void fr_capture_stop_recording(FrCapture *self)
{
    g_clear_pointer(&self->recorder, fr_recorder_free);
    update_watch(self);
    g_signal_emit(self, signals[CHANGED], 0);
}

const FrRecorder *fr_capture_get_recorder(FrCapture *self)
{
    return self->recorder;
}

static gboolean check_trigger(gpointer data)
{
    FrCapture *self = data;
    gint64 delivered = g_get_monotonic_time() - self->lag_us, fired_us;

    if (!fr_trigger_has_fired(self->trigger, delivered, &fired_us))
        return G_SOURCE_CONTINUE;
    if (delivered >= fired_us + self->after_us) {
        fr_capture_arm(self, NULL, 0);
        g_signal_emit(self, signals[TRIGGERED], 0, fired_us);
    } else if (self->state != FR_CAPTURE_FIRED) {
        self->state = FR_CAPTURE_FIRED;
        g_signal_emit(self, signals[CHANGED], 0);
    }
    return G_SOURCE_CONTINUE;
}

void fr_capture_arm(FrCapture *self, FrTrigger *trigger, gint64 after_us)
{
    g_clear_handle_id(&self->trigger_check, g_source_remove);
    g_clear_pointer(&self->trigger, fr_trigger_free);
    self->trigger = trigger;
    self->after_us = after_us;
    self->state = trigger ? FR_CAPTURE_ARMED : FR_CAPTURE_FREE;
    update_watch(self);
    if (trigger) {
        g_autoptr(GArray) present = list_present_values(self);
        for (guint i = 0; i < present->len; i++)
            fr_trigger_feed(trigger, &g_array_index(present, FrSample, i));
        self->trigger_check = g_timeout_add(TRIGGER_CHECK_MS, check_trigger, self);
    }
    g_signal_emit(self, signals[CHANGED], 0);
}

FrCaptureState fr_capture_get_state(FrCapture *self)
{
    return self->state;
}

static void fr_capture_finalize(GObject *object)
{
    FrCapture *self = FR_CAPTURE(object);

    fr_connection_watch(self->connection, self, NULL);
    fr_connection_hold_watch(self->connection, self, FALSE);
    g_object_unref(self->connection);
    g_clear_handle_id(&self->trigger_check, g_source_remove);
    g_clear_pointer(&self->trigger, fr_trigger_free);
    g_clear_pointer(&self->recorder, fr_recorder_free);
    fr_history_free(self->history);
    g_array_unref(self->asked);
    g_array_unref(self->followed);
    G_OBJECT_CLASS(fr_capture_parent_class)->finalize(object);
}

static guint add_signal(const char *name, GType argument)
{
    return g_signal_new(name, FR_TYPE_CAPTURE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                        argument != G_TYPE_NONE, argument);
}

static void fr_capture_class_init(FrCaptureClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_capture_finalize;
    signals[GROWN] = add_signal("grown", G_TYPE_NONE);
    signals[CHANGED] = add_signal("changed", G_TYPE_NONE);
    signals[TRIGGERED] = add_signal("triggered", G_TYPE_INT64);
    signals[FAILED] = add_signal("failed", G_TYPE_STRING);
}

static void fr_capture_init(FrCapture *self)
{
    self->lag_us = LEAST_LAG_US;
    self->asked = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    self->followed = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    self->history = fr_history_new(FR_CAPTURE_POINTS);
}

FrCapture *fr_capture_new(FrConnection *connection)
{
    FrCapture *self = g_object_new(FR_TYPE_CAPTURE, NULL);

    self->connection = g_object_ref(connection);
    g_signal_connect_object(connection, "samples", G_CALLBACK(hear_samples), self, G_CONNECT_SWAPPED);
    return self;
}
