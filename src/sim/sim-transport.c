#include "sim/sim-transport.h"

#include <string.h>

typedef struct {
    FrTransport transport;
    FrSim *sim;
    guint8 port;
    GByteArray *received;
} SimTransport;

static void collect(guint8 port, const guint8 *bytes, gsize length, gpointer data)
{
    SimTransport *self = data;
    if (port == self->port)
        g_byte_array_append(self->received, bytes, (guint)length);
}

static gint64 sim_now(FrTransport *transport)
{
    return fr_sim_now(((SimTransport *)transport)->sim) * G_TIME_SPAN_MILLISECOND;
}

static gssize sim_read(FrTransport *transport, guint8 *buffer, gsize size, gint64 deadline,
                       GCancellable *stop, GError **error)
{
    SimTransport *self = (SimTransport *)transport;

    while (self->received->len == 0 && sim_now(transport) < deadline && !g_cancellable_is_cancelled(stop)) {
        gint64 next = fr_sim_next_event(self->sim), last = (deadline - 1) / G_TIME_SPAN_MILLISECOND + 1;
        fr_sim_run_until(self->sim, MIN(next, last));
    }

    guint count = (guint)MIN(size, self->received->len);
    if (count > 0) {
        memcpy(buffer, self->received->data, count);
        g_byte_array_remove_range(self->received, 0, count);
    }
    return count;
}

static gboolean sim_write(FrTransport *transport, const guint8 *bytes, gsize length, GError **error)
{
    SimTransport *self = (SimTransport *)transport;
    fr_sim_receive(self->sim, self->port, bytes, length);
    return TRUE;
}

static void sim_free(FrTransport *transport)
{
    SimTransport *self = (SimTransport *)transport;

    fr_sim_set_sender(self->sim, NULL, NULL);
    g_byte_array_unref(self->received);
    g_free(self);
}

FrTransport *fr_transport_new_for_sim(FrSim *sim, guint8 port)
{
    SimTransport *self = g_new0(SimTransport, 1);

    *self = (SimTransport){{sim_read, sim_write, sim_now, sim_free, -1}, sim, port, g_byte_array_new()};
    fr_sim_set_sender(sim, collect, self);
    return &self->transport;
}
