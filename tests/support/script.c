#include "support/script.h"

#include "base/text.h"
#include "sim/sim-transport.h"

#include <string.h>

typedef struct {
    FrTransport transport;
    const Step *next_request, *next_reply;
    gsize reply_offset, chunk;
    GArray *due; /* when each reply not yet read arrives */
    gint64 now;
} Script;

static gsize length_of(const char *text, gsize length)
{
    return length || !text ? length : strlen(text);
}

static void assert_same_bytes(const void *got, gsize got_length, const char *wanted, gsize wanted_length)
{
    g_autofree char *got_text = fr_bytes_to_text(got, got_length);
    g_autofree char *wanted_text = fr_bytes_to_text((const guint8 *)wanted, length_of(wanted, wanted_length));
    g_assert_cmpstr(got_text, ==, wanted_text);
}

static void schedule_reply(Script *script)
{
    gint64 due = script->now + script->next_request++->delay_ms * G_TIME_SPAN_MILLISECOND;
    g_array_append_val(script->due, due);
}

static void schedule_unasked(Script *script)
{
    while (script->next_request->request &&
           length_of(script->next_request->request, script->next_request->request_length) == 0)
        schedule_reply(script);
}

static gboolean script_write(FrTransport *transport, const guint8 *bytes, gsize length, GError **error)
{
    Script *script = (Script *)transport;

    assert_same_bytes(bytes, length, script->next_request->request, script->next_request->request_length);
    schedule_reply(script);
    schedule_unasked(script);
    return TRUE;
}

static gssize script_read(FrTransport *transport, guint8 *buffer, gsize size, gint64 deadline,
                          GCancellable *stop, GError **error)
{
    Script *script = (Script *)transport;
    gsize count = 0;

    size = script->chunk ? MIN(size, script->chunk) : size;
    while (count < size && script->due->len > 0 &&
           g_array_index(script->due, gint64, 0) <= (count ? script->now : MAX(deadline, script->now))) {
        const Step *step = script->next_reply;
        gsize length = length_of(step->reply, step->reply_length);

        script->now = MAX(script->now, g_array_index(script->due, gint64, 0));
        while (count < size && script->reply_offset < length)
            buffer[count++] = (guint8)step->reply[script->reply_offset++];
        if (script->reply_offset == length) {
            g_array_remove_index(script->due, 0);
            script->next_reply++;
            script->reply_offset = 0;
        }
    }
    if (count == 0)
        script->now = MAX(script->now, deadline);
    return (gssize)count;
}

static gint64 script_now(FrTransport *transport)
{
    return ((Script *)transport)->now;
}

static void script_free(FrTransport *transport)
{
    Script *script = (Script *)transport;

    g_assert_cmpstr(script->next_request->request, ==, NULL);
    g_array_unref(script->due);
    g_free(script);
}

FrTransport *script_new(const Step *steps, gsize chunk)
{
    Script *script = g_new0(Script, 1);

    *script = (Script){{script_read, script_write, script_now, script_free, -1},
                       steps,
                       steps,
                       0,
                       chunk,
                       g_array_new(FALSE, FALSE, sizeof(gint64))};
    schedule_unasked(script);
    return &script->transport;
}

void script_run_on_core(FrSim *sim, guint8 port, const Step *steps)
{
    FrTransport *cable = fr_transport_new_for_sim(sim, port);

    for (const Step *step = steps; step->request; step++) {
        guint8 reply[8192];

        cable->write(cable, (const guint8 *)step->request, length_of(step->request, step->request_length),
                     NULL);
        fr_sim_run_until(sim, fr_sim_now(sim) + step->delay_ms);
        gssize length = cable->read(cable, reply, sizeof reply, 0, NULL, NULL);
        assert_same_bytes(reply, (gsize)length, step->reply, step->reply_length);
    }
    cable->free(cable);
}
