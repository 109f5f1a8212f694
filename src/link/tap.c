#include "link/tap.h"

typedef struct {
    FrTraffic traffic;
    guint64 order;
} Entry;

struct FrTap {
    GMutex mutex;
    guint capacity;
    guint64 count;
    GQueue queues[2]; /* by `polling` */
    GBytes *last_request;
};

FrTraffic *fr_traffic_ref(FrTraffic *traffic)
{
    return g_atomic_rc_box_acquire(traffic);
}

static void clear_traffic(gpointer data)
{
    FrTraffic *traffic = data;
    g_bytes_unref(traffic->bytes);
    g_clear_pointer(&traffic->request, g_bytes_unref);
}

static void release_traffic(gpointer traffic)
{
    g_atomic_rc_box_release_full(traffic, clear_traffic);
}

void fr_traffic_unref(FrTraffic *traffic)
{
    release_traffic(traffic);
}

FrTap *fr_tap_new(guint capacity)
{
    FrTap *tap = g_atomic_rc_box_new0(FrTap);
    g_mutex_init(&tap->mutex);
    tap->capacity = capacity;
    return tap;
}

FrTap *fr_tap_ref(FrTap *tap)
{
    return g_atomic_rc_box_acquire(tap);
}

static void clear_tap(gpointer data)
{
    FrTap *tap = data;

    for (gsize i = 0; i < G_N_ELEMENTS(tap->queues); i++)
        g_queue_clear_full(&tap->queues[i], release_traffic);
    g_clear_pointer(&tap->last_request, g_bytes_unref);
    g_mutex_clear(&tap->mutex);
}

void fr_tap_unref(FrTap *tap)
{
    g_atomic_rc_box_release_full(tap, clear_tap);
}

void fr_tap_add(FrTap *tap, FrTrafficKind kind, gboolean polling, const guint8 *bytes, gsize length)
{
    Entry *entry = g_atomic_rc_box_new0(Entry);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tap->mutex);
    GQueue *queue = &tap->queues[polling ? 1 : 0];

    entry->traffic = (FrTraffic){g_get_real_time(), kind, polling, g_bytes_new(bytes, length), NULL};
    entry->order = tap->count++;
    if (kind == FR_TRAFFIC_SENT) {
        g_clear_pointer(&tap->last_request, g_bytes_unref);
        tap->last_request = g_bytes_ref(entry->traffic.bytes);
    } else if (kind == FR_TRAFFIC_REPLY && tap->last_request) {
        entry->traffic.request = g_bytes_ref(tap->last_request);
    }
    g_queue_push_tail(queue, entry);
    if (queue->length > tap->capacity)
        release_traffic(g_queue_pop_head(queue));
}

GPtrArray *fr_tap_take(FrTap *tap)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tap->mutex);
    GPtrArray *taken = g_ptr_array_new_with_free_func(release_traffic);

    while (tap->queues[0].length + tap->queues[1].length > 0) {
        const Entry *other = g_queue_peek_head(&tap->queues[0]);
        const Entry *polled = g_queue_peek_head(&tap->queues[1]);
        g_ptr_array_add(taken,
                        g_queue_pop_head(&tap->queues[!other || (polled && polled->order < other->order)]));
    }
    return taken;
}
