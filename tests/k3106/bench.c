#include "k3106/bench.h"

#include "common/checksum.h"

GByteArray *bytes_of(const char *hex)
{
    GByteArray *bytes = g_byte_array_new();

    for (; *hex; hex++) {
        if (*hex == '+') {
            guint16 crc = fw_crc16(bytes->data, bytes->len);
            g_byte_array_append(bytes, (const guint8[]){(guint8)crc, (guint8)(crc >> 8)}, 2);
        } else if (*hex != ' ') {
            guint8 byte = (guint8)(g_ascii_xdigit_value(hex[0]) << 4 | g_ascii_xdigit_value(hex[1]));
            g_byte_array_append(bytes, &byte, 1);
            hex++;
        }
    }
    return bytes;
}

static void collect(guint8 port, const guint8 *bytes, gsize length, gpointer bench)
{
    g_byte_array_append(((Bench *)bench)->sent[port], bytes, (guint)length);
}

Bench *bench_new(const K3106Settings *settings)
{
    Bench *bench = g_new0(Bench, 1);

    bench->sim = fr_sim_new(&k3106_core, 0);
    for (guint port = 0; port < K3106_PORTS; port++)
        bench->sent[port] = g_byte_array_new();
    if (settings)
        k3106_install_settings(fr_sim_state(bench->sim), settings);
    fr_sim_set_sender(bench->sim, collect, bench);
    return bench;
}

void bench_free(Bench *bench)
{
    fr_sim_free(bench->sim);
    for (guint port = 0; port < K3106_PORTS; port++)
        g_byte_array_unref(bench->sent[port]);
    g_free(bench);
}

void bench_send(Bench *bench, guint8 port, const char *hex)
{
    g_autoptr(GByteArray) bytes = bytes_of(hex);
    fr_sim_receive(bench->sim, port, bytes->data, bytes->len);
}

void bench_wait(Bench *bench, gint64 ms)
{
    fr_sim_run_until(bench->sim, fr_sim_now(bench->sim) + ms);
}

void bench_expect_at(const char *where, Bench *bench, guint8 port, const char *hex)
{
    g_autoptr(GByteArray) bytes = bytes_of(hex);
    g_autofree char *expected = fr_bytes_to_hex(bytes->data, bytes->len);
    g_autofree char *sent = fr_bytes_to_hex(bench->sent[port]->data, bench->sent[port]->len);

    if (!g_str_equal(sent, expected))
        g_error("%s: port %u sent [%s], not [%s]", where, port, sent, expected);
    g_byte_array_set_size(bench->sent[port], 0);
}

K3106Settings gateway_settings(void)
{
    K3106Settings settings;

    k3106_settings_init(&settings);
    settings.buses[1].master = 0;
    return settings;
}

static void clear_step(gpointer data)
{
    Step *step = data;

    g_free((char *)step->request);
    g_free((char *)step->reply);
}

GArray *steps_of(const char *const *frames)
{
    GArray *steps = g_array_new(TRUE, TRUE, sizeof(Step));

    g_array_set_clear_func(steps, clear_step);
    for (; *frames; frames += 2) {
        g_autoptr(GByteArray) request = bytes_of(frames[0]), reply = bytes_of(frames[1]);
        Step step = {g_memdup2(request->data, request->len), g_memdup2(reply->data, reply->len), request->len,
                     reply->len};

        g_array_append_val(steps, step);
    }
    return steps;
}
