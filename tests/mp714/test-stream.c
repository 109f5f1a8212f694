/* Automatic reports: none lost, each timed by its count, and every real loss marked. */
#include "devices/mp714/device.h"
#include "service/watch.h"
#include "support/checks.h"
#include "support/rig.h"

enum {
    VALUES = MP714_ADC_MAX + 1
};

/* Stands between driver and core. It makes each channel count up by one a report, so that every sample is
 * a change that shows its own number. */
typedef struct {
    FrTransport transport;
    FrSim *sim;
    GByteArray *bytes;
    guint counts[MP714_CHANNELS];
    gint64 bunch_ms;    /* reports are handed over only this often */
    guint drop_lines;   /* how many of the next reports go missing */
    double clock_ratio; /* the computer's clock against the unit's */
    gboolean is_reply;
} Bench;

static void hear(guint8 port, const guint8 *bytes, gsize length, gpointer data)
{
    Bench *bench = data;

    if (!bench->is_reply) {
        guint channel = (guint)(bytes[strlen("#ADC,")] - '1');
        Mp714 *unit = fr_sim_state(bench->sim);

        unit->analog[channel] = (guint16)((++bench->counts[channel] + 1) % VALUES);
        if (bench->drop_lines > 0) {
            bench->drop_lines--;
            return;
        }
    }
    g_byte_array_append(bench->bytes, bytes, (guint)length);
}

static gint64 bench_now(FrTransport *transport)
{
    const Bench *bench = (Bench *)transport;
    return (gint64)((double)fr_sim_now(bench->sim) * 1000 * bench->clock_ratio);
}

static gssize bench_read(FrTransport *transport, guint8 *buffer, gsize size, gint64 deadline,
                         GCancellable *stop, GError **error)
{
    Bench *bench = (Bench *)transport;

    while (bench->bytes->len == 0 && bench_now(transport) < deadline)
        fr_sim_run_until(bench->sim, fr_sim_now(bench->sim) + bench->bunch_ms);

    guint count = (guint)MIN(size, bench->bytes->len);
    if (count > 0) {
        memcpy(buffer, bench->bytes->data, count);
        g_byte_array_remove_range(bench->bytes, 0, count);
    }
    return count;
}

static gboolean bench_write(FrTransport *transport, const guint8 *bytes, gsize length, GError **error)
{
    Bench *bench = (Bench *)transport;

    bench->is_reply = TRUE;
    fr_sim_receive(bench->sim, 0, bytes, length);
    bench->is_reply = FALSE;
    return TRUE;
}

static void bench_free(FrTransport *transport)
{
    Bench *bench = (Bench *)transport;

    fr_sim_set_sender(bench->sim, NULL, NULL);
    g_byte_array_unref(bench->bytes);
    g_free(bench);
}

static Bench *connect_bench(Rig *rig, gint64 bunch_ms, double clock_ratio)
{
    Bench *bench = g_new0(Bench, 1);

    *bench = (Bench){{bench_read, bench_write, bench_now, bench_free, -1},
                     rig->sim,
                     g_byte_array_new(),
                     .bunch_ms = bunch_ms,
                     .clock_ratio = clock_ratio};
    fr_sim_set_sender(rig->sim, hear, bench);
    g_assert_true(rig_connect_on(rig, &bench->transport, NULL));
    return bench;
}

static guint count_of(const Rig *rig, FrSignal signal)
{
    guint count = 0;

    for (guint i = 0; i < rig->samples->len; i++)
        count += g_array_index(rig->samples, FrSample, i).signal == signal;
    return count;
}

static gint64 last_time(const Rig *rig)
{
    return g_array_index(rig->samples, FrSample, rig->samples->len - 1).time_us;
}

/* The first report repeats the value 0 that the channel started with, and so is no change. */
static void assert_whole(const Rig *rig, guint channel, guint reports, guint rate)
{
    gint64 origin = g_array_index(rig->samples, FrSample, 0).time_us, number = 0;

    for (guint i = 0; i < rig->samples->len; i++) {
        const FrSample *sample = &g_array_index(rig->samples, FrSample, i);
        if (sample->signal != FR_SIGNAL(FR_MP714_ADC, channel))
            continue;
        g_assert_cmpint(sample->value, ==, number % VALUES);
        g_assert_cmpint(sample->time_us - origin, ==, number * G_USEC_PER_SEC / rate);
        number += number == 0 ? 2 : 1;
    }
    g_assert_cmpint(number - 1, ==, reports);
}

static void test_commands_during_the_fastest_stream(void)
{
    for (gint64 bunch_ms = 1; bunch_ms <= 64; bunch_ms *= 8) {
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
        const Bench *bench = connect_bench(rig, bunch_ms, 1);

        rig_watch(rig, "relay1..4 io1..18 adc1..4", 400);
        rig_run(rig, 100);
        for (int round = 1; round <= 20; round++) {
            g_autofree char *reply = NULL;

            g_assert_true(rig_set(rig, round % 2 ? "relay3=1 io7=1" : "relay3=0 io7=0", NULL));
            g_free(rig_get(rig, "adc2 io7"));
            g_assert_true(fr_unit_send(rig->unit, "$KE,FW", &reply, NULL));
            g_assert_cmpstr(reply, ==, "#FW,2.0");
            rig_run(rig, 150);
        }
        g_assert_true(rig_act(rig, "pulse 1 0.5", NULL));
        g_assert_cmpuint(bench->counts[0], >=, 1440);
        for (guint channel = 1; channel <= MP714_CHANNELS; channel++)
            assert_whole(rig, channel, bench->counts[channel - 1], 400);
        g_assert_cmpuint(count_of(rig, FR_SIGNAL(FR_MP714_IO, 7)), ==, 21);
        g_assert_cmpuint(count_of(rig, FR_SIGNAL_GAP), ==, 0);
    }
}

static void test_slow_and_odd_rates(void)
{
    static const guint rates[] = {1, 7, 333};

    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
        const Bench *bench = connect_bench(rig, 1, 1);

        rig_watch(rig, "adc3 relay1", rates[i]);
        rig_run(rig, 4300);
        g_assert_true(rig_set(rig, "relay1=1", NULL));
        rig_run(rig, 150);
        g_assert_cmpint(ABS(last_time(rig) - 4400000), <=, 100000);
        assert_whole(rig, 3, bench->counts[2], rates[i]);
        g_assert_cmpuint(bench->counts[0], ==, 0);
    }
}

/* One line, whole rounds, or the unit's restart. */
static void test_losses_are_marked(void)
{
    static const guint dropped[] = {1, 4 * 40, 0};

    for (gsize i = 0; i < G_N_ELEMENTS(dropped); i++) {
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
        Bench *bench = connect_bench(rig, 1, 1);

        rig_watch(rig, "adc1..4", 400);
        rig_run(rig, 500);
        bench->drop_lines = dropped[i];
        if (dropped[i] == 0)
            fr_sim_power_cycle(rig->sim);
        rig_run(rig, 500);
        g_assert_cmpuint(count_of(rig, FR_SIGNAL_GAP), >=, 1);
        g_assert_cmpuint(count_of(rig, FR_SIGNAL(FR_MP714_ADC, 4)), >, 340);
        g_assert_cmpint(ABS(last_time(rig) - 1000000), <=, 25000);
    }
}

static void test_a_lost_digit_is_no_spike(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    Bench *bench = connect_bench(rig, 1, 1);

    rig_watch(rig, "adc1", 100);
    rig_run(rig, 100);
    g_byte_array_append(bench->bytes, (const guint8 *)"#ADC,1,999\r\n", 12);
    rig_run(rig, 1);
    g_assert_cmpuint(g_array_index(rig->samples, FrSample, 10).signal, ==, FR_SIGNAL_GAP);
}

static void test_a_drifting_clock_is_followed(void)
{
    static const double ratios[] = {0.98, 1.02};

    for (gsize i = 0; i < G_N_ELEMENTS(ratios); i++) {
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);

        connect_bench(rig, 5, ratios[i]);
        rig_watch(rig, "adc1", 20);
        rig_run(rig, 120000);
        g_assert_cmpuint(count_of(rig, FR_SIGNAL_GAP), ==, 0);
        g_assert_cmpint(ABS(last_time(rig) - fr_link_now(rig->unit->link)), <, 650000);
    }
}

static void test_whose_stream_it_is(void)
{
    static const guint8 start[] = "$KE,ADC,1,1\r\n$KE,ADC,4,1\r\n$KE,AFR,400\r\n";
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    const Mp714 *unit = fr_sim_state(rig->sim);
    g_autofree char *reply = NULL;

    fr_sim_set_input(rig->sim, MP714_PIN_ADC + 3, 44);
    fr_sim_receive(rig->sim, 0, start, sizeof start - 1);
    fr_sim_run_until(rig->sim, 50);
    rig_connect(rig);
    rig_watch(rig, "relay1", 0);
    rig_run(rig, 200);
    g_autofree char *got = rig_get(rig, "adc3..4");
    g_assert_cmpstr(got, ==, "adc3=0 adc4=44");
    fr_watch_end(rig->unit);
    g_assert_cmpuint(unit->rate, ==, 400);

    rig_watch(rig, "adc2", 10);
    rig_run(rig, 200);
    g_assert_true(fr_unit_send(rig->unit, "$KE,AFR,5", &reply, NULL));
    rig_run(rig, 200);
    g_assert_cmpuint(count_of(rig, FR_SIGNAL_GAP), ==, 1);
    g_assert_cmpuint(unit->rate, ==, 10);
    rig_disconnect(rig);
    g_assert_cmpuint(unit->rate, ==, 0);
    g_assert_cmpuint(unit->reported, ==, 0);
}

static void test_one_fault_never_ends_a_watch(void)
{
    for (guint32 seed = 0; seed < 60; seed++) {
        Faults faults = {.loss = seed % 3 == 0,
                         .delay = seed % 3 == 1,
                         .noise = seed % 3 == 2,
                         .skip_writes = seed / 3,
                         .most_faults = 1};
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);

        g_assert_true(rig_connect_faulty(rig, faults, seed, NULL));
        rig_watch(rig, "adc1..2 relay1", 20);
        rig_run(rig, 3000);
        fr_sim_set_input(rig->sim, MP714_PIN_ADC, 77);
        rig_run(rig, 200);
        g_assert_cmpuint(faulty_cable_fault_count(rig->cable), ==, 1);
        g_assert_cmpint(g_array_index(rig->samples, FrSample, rig->samples->len - 1).value, ==, 77);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/commands-during-the-fastest-stream", test_commands_during_the_fastest_stream);
    g_test_add_func("/slow-and-odd-rates", test_slow_and_odd_rates);
    g_test_add_func("/losses-are-marked", test_losses_are_marked);
    g_test_add_func("/a-lost-digit-is-no-spike", test_a_lost_digit_is_no_spike);
    g_test_add_func("/a-drifting-clock-is-followed", test_a_drifting_clock_is_followed);
    g_test_add_func("/whose-stream-it-is", test_whose_stream_it_is);
    g_test_add_func("/one-fault-never-ends-a-watch", test_one_fault_never_ends_a_watch);
    return g_test_run();
}
