/* A capture on a live connection to the KP32/8 demo. */
#include "devices/registry.h"
#include "service/capture.h"
#include "support/checks.h"

#include <math.h>

#define OUT(number) FR_SIGNAL(0, number)
#define RUN_UNTIL(condition)                                                                                 \
    while (!(condition))                                                                                     \
    g_main_context_iteration(NULL, TRUE)

typedef struct {
    FrConnection *connection;
    FrCapture *capture;
} Bench;

static double present(Bench *bench, FrSignal signal)
{
    return fr_series_value_at(fr_history_series(fr_capture_get_history(bench->capture), signal), G_MAXINT64);
}

static void follow(FrCapture *capture, FrSignal signal)
{
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    fr_capture_follow(capture, g_array_append_val(signals, signal));
}

static void connect_demo(Bench *bench)
{
    fr_connection_open_async(bench->connection, &(FrAddress){.port = (char *)FR_PORT_DEMO}, NULL, NULL, NULL);
    RUN_UNTIL(fr_connection_is_open(bench->connection) && present(bench, OUT(1)) == 0);
}

static void set_up(Bench *bench, gconstpointer data)
{
    bench->connection = fr_connection_new(fr_device_find("kp32"));
    bench->capture = fr_capture_new(bench->connection);
    follow(bench->capture, OUT(1));
    connect_demo(bench);
}

static void tear_down(Bench *bench, gconstpointer data)
{
    g_object_unref(bench->capture);
    fr_connection_shut_down(bench->connection);
    g_object_unref(bench->connection);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static gpointer switch_on_job(FrUnit *unit, gpointer signal, GError **error)
{
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(FrReading));

    g_array_append_vals(readings, &(FrReading){GPOINTER_TO_UINT(signal), 1}, 1);
    return fr_unit_set(unit, readings, error) ? unit : NULL;
}

static void switch_on(Bench *bench, FrSignal signal)
{
    fr_connection_run_async(bench->connection, switch_on_job, GUINT_TO_POINTER(signal), NULL, NULL, NULL,
                            NULL, NULL);
}

static void test_a_recording_goes_on_through_a_reconnection(Bench *bench, gconstpointer data)
{
    g_autofree char *path = test_file("site.csv", "", -1);
    g_autofree char *text = NULL;

    g_assert_true(fr_capture_start_recording(bench->capture, path, NULL));
    follow(bench->capture, OUT(2));
    RUN_UNTIL(present(bench, OUT(2)) == 0);
    switch_on(bench, OUT(1));
    RUN_UNTIL(present(bench, OUT(1)) == 1);
    fr_connection_close(bench->connection);
    connect_demo(bench);

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_true(g_regex_match_simple("value\n0,out1,0\n.*,out2,0\n(.*\n)*.*,out1,1\n.*,gap,1\n.*,out1,0\n",
                                       text, 0, 0));
    fr_capture_stop_recording(bench->capture);
    g_assert_true(isnan(present(bench, OUT(1))));
}

static void note_time(FrCapture *capture, gint64 time_us, gint64 *noted)
{
    *noted = time_us;
}

static void test_a_trigger_waits_out_the_time_after(Bench *bench, gconstpointer data)
{
    const gint64 after_us = 300000;
    gint64 fired_us = 0;

    g_signal_connect(bench->capture, "triggered", G_CALLBACK(note_time), &fired_us);
    fr_capture_arm(bench->capture,
                   fr_trigger_parse(fr_device_find("kp32")->models->signals, "out5:rise", NULL), after_us);
    RUN_UNTIL(present(bench, OUT(5)) == 0);
    switch_on(bench, OUT(5));
    RUN_UNTIL(fired_us > 0);

    const FrSeries *series = fr_history_series(fr_capture_get_history(bench->capture), OUT(5));
    g_assert_cmpfloat(fr_series_value_at(series, fired_us), ==, 1);
    g_assert_cmpfloat(fr_series_value_at(series, fired_us - 1), !=, 1);
    g_assert_cmpint(fr_capture_now(bench->capture), >=, fired_us + after_us);
    g_assert_cmpint(fr_capture_get_state(bench->capture), ==, FR_CAPTURE_FREE);
}

static gpointer long_job(FrUnit *unit, gpointer data, GError **error)
{
    return fr_link_listen(unit->link, fr_link_now(unit->link) + 700000, NULL, error) ? unit : NULL;
}

static void test_a_long_job_is_a_gap(Bench *bench, gconstpointer data)
{
    FrHistory *history = fr_capture_get_history(bench->capture);

    fr_connection_run_async(bench->connection, long_job, NULL, NULL, NULL, NULL, NULL, NULL);
    RUN_UNTIL(fr_history_series(history, FR_SIGNAL_GAP) && present(bench, OUT(1)) == 0);
    g_assert_cmpint(fr_series_summarise(fr_history_series(history, FR_SIGNAL_GAP), 0, G_MAXINT64).known_us,
                    >=, 700000);
}

static void test_an_unseen_unit_rests_unless_recorded(Bench *bench, gconstpointer data)
{
    FrHistory *history = fr_capture_get_history(bench->capture);
    g_autofree char *path = test_file("site.csv", "", -1);

    g_assert_true(fr_capture_start_recording(bench->capture, path, NULL));
    fr_connection_set_seen(bench->connection, FALSE);
    switch_on(bench, OUT(1));
    RUN_UNTIL(present(bench, OUT(1)) == 1);

    fr_capture_stop_recording(bench->capture);
    RUN_UNTIL(fr_history_series(history, FR_SIGNAL_GAP) && isnan(present(bench, OUT(1))));
    fr_connection_set_seen(bench->connection, TRUE);
    RUN_UNTIL(present(bench, OUT(1)) == 1);
}

static void test_a_chart_does_not_begin_with_a_gap(Bench *bench, gconstpointer data)
{
    g_autoptr(FrCapture) second = fr_capture_new(bench->connection);
    g_autoptr(GArray) gap = g_array_new(FALSE, FALSE, sizeof(FrSample));

    follow(second, OUT(2));
    g_array_append_vals(gap, &(FrSample){g_get_monotonic_time(), FR_SIGNAL_GAP, 1}, 1);
    g_signal_emit_by_name(bench->connection, "samples", gap);
    g_assert_nonnull(fr_history_series(fr_capture_get_history(bench->capture), FR_SIGNAL_GAP));
    g_assert_null(fr_history_series(fr_capture_get_history(second), FR_SIGNAL_GAP));
}

static void test_a_late_comer_gets_the_present(Bench *bench, gconstpointer data)
{
    g_autoptr(FrCapture) second = fr_capture_new(bench->connection);

    follow(second, OUT(1));
    g_assert_cmpfloat(
        fr_series_value_at(fr_history_series(fr_capture_get_history(second), OUT(1)), G_MAXINT64), ==, 0);
    RUN_UNTIL(fr_connection_get_events(bench->connection));
    assert_contains(((FrEvent *)fr_connection_get_events(bench->connection)->data)->message, "switched on");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add("/recording-through-reconnection", Bench, NULL, set_up,
               test_a_recording_goes_on_through_a_reconnection, tear_down);
    g_test_add("/trigger", Bench, NULL, set_up, test_a_trigger_waits_out_the_time_after, tear_down);
    g_test_add("/long-job", Bench, NULL, set_up, test_a_long_job_is_a_gap, tear_down);
    g_test_add("/resting", Bench, NULL, set_up, test_an_unseen_unit_rests_unless_recorded, tear_down);
    g_test_add("/no-leading-gap", Bench, NULL, set_up, test_a_chart_does_not_begin_with_a_gap, tear_down);
    g_test_add("/late-comer", Bench, NULL, set_up, test_a_late_comer_gets_the_present, tear_down);
    return g_test_run();
}
