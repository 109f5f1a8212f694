#include "ui/kp32/follower.h"

#include "devices/kp32/device.h"
#include "devices/kp32/variables.h"

/* One line at a time with a rest between, so that the monitor keeps its share of the cable. */
enum {
    READ_EVERY_MS = 40
};

struct _FrKp32Follower {
    GObject parent;
    FrConnection *connection;
    guint wanted;
    int line;
    gboolean paused;

    Kp32Line held[KP32_LINES];
    gboolean known[KP32_LINES];
    GCancellable *reading; /* while a read is under way */
    int address;
    guint timer;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(FrKp32Follower, fr_kp32_follower, G_TYPE_OBJECT)

static gpointer read_line(FrUnit *unit, gpointer address, GError **error)
{
    FrKp32Value value;

    return fr_kp32_read_surely(unit, GPOINTER_TO_INT(address), &value, error)
               ? g_memdup2(&value.line, sizeof value.line)
               : NULL;
}

static void line_read(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrKp32Follower) self = data;
    g_autofree Kp32Line *line = fr_connection_run_finish(FR_CONNECTION(connection), result, NULL);
    g_autoptr(GCancellable) reading = g_steal_pointer(&self->reading);

    if (!line || g_cancellable_is_cancelled(reading))
        return;
    self->held[self->address] = *line;
    self->known[self->address] = TRUE;
    g_signal_emit(self, changed_signal, 0);
}

static int next_unknown(const FrKp32Follower *self)
{
    if (!self->known[self->line])
        return self->line;
    for (guint i = 0; i < self->wanted; i++)
        if (!self->known[i])
            return (int)i;
    return FR_KP32_NO_ROW;
}

static gboolean read_next(gpointer data)
{
    FrKp32Follower *self = data;

    if (self->line == FR_KP32_NO_ROW || next_unknown(self) == FR_KP32_NO_ROW) {
        self->timer = 0;
        return G_SOURCE_REMOVE;
    }
    if (!self->reading) {
        self->address = next_unknown(self);
        self->reading = g_cancellable_new();
        fr_connection_run_async(self->connection, read_line, GINT_TO_POINTER(self->address), NULL, g_free,
                                self->reading, line_read, g_object_ref(self));
    }
    return G_SOURCE_CONTINUE;
}

static void read_on(FrKp32Follower *self)
{
    if (!self->timer && self->line != FR_KP32_NO_ROW)
        self->timer = g_timeout_add(READ_EVERY_MS, read_next, self);
}

/* Memory cannot be written while a program runs, so what was read holds until it stops. An upload may stop
 * and start it between two polls, but shows itself by its progress. */
static void forget(FrKp32Follower *self)
{
    memset(self->known, 0, sizeof self->known);
    g_cancellable_cancel(self->reading);
    read_on(self);
}

static gint32 value_of(const FrKp32Follower *self, FrKp32Group group, gint32 unknown)
{
    gint32 value;
    return fr_connection_get_value(self->connection, FR_SIGNAL(group, 0), &value) ? value : unknown;
}

static void follow_unit(FrKp32Follower *self)
{
    gboolean runs = self->wanted > 0 && value_of(self, FR_KP32_RUNNING, FALSE);
    gboolean paused = value_of(self, FR_KP32_PAUSED, FALSE);
    int line = runs ? MIN(value_of(self, FR_KP32_LINE, FR_KP32_NO_ROW), KP32_LINES - 1) : FR_KP32_NO_ROW;

    if (line == self->line && paused == self->paused)
        return;
    self->line = line;
    self->paused = paused;
    if (line == FR_KP32_NO_ROW)
        forget(self);
    read_on(self);
    g_signal_emit(self, changed_signal, 0);
}

void fr_kp32_follower_want_lines(FrKp32Follower *self, guint count)
{
    static const FrSignal needed[] = {FR_SIGNAL(FR_KP32_LINE, 0), FR_SIGNAL(FR_KP32_RUNNING, 0),
                                      FR_SIGNAL(FR_KP32_PAUSED, 0)};
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    g_array_append_vals(signals, needed, G_N_ELEMENTS(needed));
    self->wanted = MIN(count, KP32_LINES);
    fr_connection_watch(self->connection, self, count > 0 ? signals : NULL);
    follow_unit(self);
    read_on(self);
}

int fr_kp32_follower_get_line(FrKp32Follower *self)
{
    return self->line;
}

gboolean fr_kp32_follower_is_paused(FrKp32Follower *self)
{
    return self->paused;
}

int fr_kp32_follower_find_difference(FrKp32Follower *self, const FrKp32Program *program)
{
    Kp32Line memory[KP32_LINES];

    fr_kp32_program_to_memory(program, memory);
    for (int i = 0; i < KP32_LINES; i++)
        if (self->known[i] && !fr_kp32_line_equal(self->held[i], memory[i]))
            return i;
    return FR_KP32_NO_ROW;
}

static void fr_kp32_follower_finalize(GObject *object)
{
    FrKp32Follower *self = FR_KP32_FOLLOWER(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    fr_connection_watch(self->connection, self, NULL);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(fr_kp32_follower_parent_class)->finalize(object);
}

static void fr_kp32_follower_class_init(FrKp32FollowerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_kp32_follower_finalize;
    changed_signal = g_signal_new("changed", FR_TYPE_KP32_FOLLOWER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void fr_kp32_follower_init(FrKp32Follower *self)
{
    self->line = FR_KP32_NO_ROW;
}

FrKp32Follower *fr_kp32_follower_new(FrConnection *connection)
{
    FrKp32Follower *self = g_object_new(FR_TYPE_KP32_FOLLOWER, NULL);

    self->connection = g_object_ref(connection);
    g_signal_connect_object(connection, "samples", G_CALLBACK(follow_unit), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "progress", G_CALLBACK(forget), self, G_CONNECT_SWAPPED);
    return self;
}
