#include "service/history.h"
#include "support/checks.h"

#include <math.h>

static void add(FrHistory *history, gint64 time_us, FrSignal signal, gint32 value)
{
    fr_history_add(history, &(FrSample){time_us, signal, value});
}

static void test_mean_is_weighted_by_time(void)
{
    g_autoptr(FrHistory) history = fr_history_new(FR_HISTORY_UNLIMITED);

    add(history, 0, 1, 10);
    add(history, 900, 1, 110);
    add(history, 1000, FR_SIGNAL_GAP, 1);
    add(history, 5000, 1, 20);

    const FrSeries *series = fr_history_series(history, 1);
    FrSpan whole = fr_series_summarise(series, 0, 6000), lost = fr_series_summarise(series, 2000, 3000);
    g_assert_cmpfloat(whole.min, ==, 10);
    g_assert_cmpfloat(whole.max, ==, 110);
    g_assert_cmpint(whole.known_us, ==, 2000);
    g_assert_cmpfloat(fr_span_mean(&whole), ==, 20);
    g_assert_true(isnan(lost.min) && isnan(fr_span_mean(&lost)));
    g_assert_cmpfloat(fr_series_value_at(fr_history_series(history, FR_SIGNAL_GAP), 4999), ==, 1);
    g_assert_true(isnan(fr_series_value_at(fr_history_series(history, FR_SIGNAL_GAP), 5000)));
}

static FrSpan summarise_plainly(const FrSeries *series, gint64 from, gint64 to)
{
    FrSpan span = {from, to, NAN, NAN};

    for (gint64 time = from; time <= to; time++) {
        double value = fr_series_value_at(series, time);
        span.min = fmin(span.min, value);
        span.max = fmax(span.max, value);
        span.area += time < to && !isnan(value) ? value : 0;
        span.known_us += time < to && !isnan(value);
    }
    return span;
}

static void test_summaries_match_a_plain_count(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(FrSeries) series = fr_series_new();
    gint64 time = 0;

    for (int round = 0; round < 200; round++) {
        for (int i = 0; i < 30; i++) {
            time += g_rand_int_range(random, 1, 4);
            fr_series_append(series, time,
                             g_rand_int_range(random, 0, 20) ? (double)(gint32)g_rand_int(random) : NAN);
        }
        if (round % 50 == 49)
            fr_series_drop_oldest(series, 333);

        gint64 from = g_rand_int_range(random, 0, (gint32)time),
               to = from + g_rand_int_range(random, 0, (gint32)time);
        FrSpan got = fr_series_summarise(series, from, to), wanted = summarise_plainly(series, from, to);
        g_assert_cmpint(got.known_us, ==, wanted.known_us);
        g_assert_cmpfloat(got.area, ==, wanted.area);
        g_assert_true(isnan(wanted.min) ? isnan(got.min) : got.min == wanted.min && got.max == wanted.max);
    }
}

typedef struct {
    guint spans;
    FrSpan spike;
} Seen;

static void see(const FrSpan *span, gpointer data)
{
    Seen *seen = data;

    seen->spans++;
    if (span->max == 1000)
        seen->spike = *span;
}

static void test_a_spike_shows_at_every_zoom_for_a_bounded_cost(void)
{
    const gint64 count = 1000000, spike = 654321, columns = 1000;
    g_autoptr(FrSeries) series = fr_series_new();

    for (gint64 i = 0; i < count; i++)
        fr_series_append(series, i, i == spike ? 1000 : i % 2);
    for (gint64 grain = 1; grain < count; grain = grain * 3 / 2 + 1) {
        Seen seen = {0};
        fr_series_walk(series, spike - grain * columns / 2, spike + grain * columns / 2, grain, see, &seen);
        g_assert_cmpuint(seen.spans, <=, 9 * columns);
        g_assert_true(seen.spike.from_us <= spike && spike < seen.spike.to_us);
        g_assert_cmpint(seen.spike.to_us - seen.spike.from_us, <=, grain);
    }
}

static void test_the_busiest_signal_gives_way(void)
{
    g_autoptr(FrHistory) history = fr_history_new(1000);

    add(history, 0, 1, 7);
    for (gint32 i = 1; i <= 100000; i++) {
        add(history, i, 2, i);
        g_assert_cmpuint(fr_history_size(history), <=, 1000);
    }
    g_assert_cmpfloat(fr_series_value_at(fr_history_series(history, 1), 0), ==, 7);
    g_assert_cmpuint(fr_series_length(fr_history_series(history, 2)), ==, fr_history_size(history) - 1);
    g_assert_cmpfloat(fr_series_summarise(fr_history_series(history, 2), 0, 100000).min, <, 99200);
}

static void test_a_copy_stands_still(void)
{
    g_autoptr(FrHistory) history = fr_history_new(100);

    add(history, 5, 1, -1);
    g_autoptr(FrHistory) copy = fr_history_copy(history);
    for (gint32 i = 10; i < 1000; i++)
        add(history, i, 1, i);
    g_assert_cmpint(fr_history_start(history), >, 5);
    g_assert_cmpint(fr_history_start(copy), ==, 5);
    g_assert_cmpfloat(fr_series_value_at(fr_history_series(copy, 1), 500), ==, -1);
}

static double join_words(const gint32 *words)
{
    return words[0] * 65536.0 + words[1];
}

static void test_two_words_change_as_one(void)
{
    g_autoptr(FrHistory) history = fr_history_new(FR_HISTORY_UNLIMITED);

    add(history, 10, 4, 0);
    add(history, 10, 5, 65535);
    add(history, 20, 4, 1);
    fr_history_decoded(history, 4, 2, join_words);
    add(history, 20, 5, 0);
    add(history, 30, FR_SIGNAL_GAP, 1);

    FrSpan span = fr_series_summarise(fr_history_decoded(history, 4, 2, join_words), 0, 100);
    g_assert_cmpfloat(span.min, ==, 65535);
    g_assert_cmpfloat(span.max, ==, 65536);
    g_assert_cmpint(span.known_us, ==, 20);
}

static void test_a_stretch_is_a_trace(void)
{
    static const FrSample all[] = {{0, 1, 5},  {0, 2, 6},  {10, 1, 7}, {30, 2, 8}, {40, FR_SIGNAL_GAP, 1},
                                   {50, 1, 7}, {50, 2, 9}, {70, 1, 0}};
    static const FrSample wanted[] = {{20, 1, 7}, {20, 2, 6}, {30, 2, 8}, {40, FR_SIGNAL_GAP, 1},
                                      {50, 1, 7}, {50, 2, 9}};
    g_autoptr(FrHistory) history = fr_history_new(FR_HISTORY_UNLIMITED);

    for (gsize i = 0; i < G_N_ELEMENTS(all); i++)
        fr_history_add(history, &all[i]);

    g_autoptr(GArray) signals = fr_history_list_signals(history);
    g_autoptr(GArray) samples = fr_history_list_samples(history, signals, 20, 60);
    g_assert_cmpmem(samples->data, samples->len * sizeof(FrSample), wanted, sizeof wanted);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/mean-is-weighted-by-time", test_mean_is_weighted_by_time);
    g_test_add_func("/summaries-match-a-plain-count", test_summaries_match_a_plain_count);
    g_test_add_func("/spike-at-every-zoom", test_a_spike_shows_at_every_zoom_for_a_bounded_cost);
    g_test_add_func("/busiest-signal-gives-way", test_the_busiest_signal_gives_way);
    g_test_add_func("/copy-stands-still", test_a_copy_stands_still);
    g_test_add_func("/two-words-change-as-one", test_two_words_change_as_one);
    g_test_add_func("/stretch-is-a-trace", test_a_stretch_is_a_trace);
    return g_test_run();
}
