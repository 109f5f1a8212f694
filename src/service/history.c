#include "service/history.h"

#include <math.h>

enum {
    SHARE_DROPPED = 8 /* one part in so many of the busiest series goes at a time */
};

typedef struct {
    FrSignal first;
    guint words;
    FrDecodeFunc decode;
    FrSeries *series;
    gint64 done_us; /* decoded up to here; more may yet come with this very time */
} Decoded;

struct FrHistory {
    GHashTable *series; /* FrSignal to FrSeries */
    GArray *decoded;
    guint size, limit;
    gint64 end_us;
    gboolean in_gap;
};

static void clear_decoded(gpointer decoded)
{
    fr_series_free(((Decoded *)decoded)->series);
}

FrHistory *fr_history_new(guint limit)
{
    FrHistory *history = g_new0(FrHistory, 1);

    history->series = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)fr_series_free);
    history->decoded = g_array_new(FALSE, FALSE, sizeof(Decoded));
    g_array_set_clear_func(history->decoded, clear_decoded);
    history->limit = limit;
    return history;
}

static void copy_series(gpointer signal, gpointer series, gpointer table)
{
    g_hash_table_insert(table, signal, fr_series_copy(series));
}

FrHistory *fr_history_copy(const FrHistory *history)
{
    FrHistory *copy = fr_history_new(history->limit);

    g_hash_table_foreach(history->series, copy_series, copy->series);
    copy->size = history->size;
    copy->end_us = history->end_us;
    copy->in_gap = history->in_gap;
    return copy;
}

void fr_history_free(FrHistory *history)
{
    g_hash_table_unref(history->series);
    g_array_unref(history->decoded);
    g_free(history);
}

static void keep_longest(gpointer signal, gpointer series, gpointer data)
{
    FrSeries **longest = data;

    if (fr_series_length(series) > fr_series_length(*longest))
        *longest = series;
}

static void keep_within_limit(FrHistory *history)
{
    while (history->limit != FR_HISTORY_UNLIMITED && history->size > history->limit) {
        FrSeries *longest = NULL;
        g_hash_table_foreach(history->series, keep_longest, &longest);

        guint count = MAX(fr_series_length(longest) / SHARE_DROPPED, 1);
        fr_series_drop_oldest(longest, count);
        history->size -= count;
        g_array_set_size(history->decoded, 0);
    }
}

static gboolean append(FrHistory *history, FrSignal signal, gint64 time_us, double value)
{
    FrSeries *series = g_hash_table_lookup(history->series, GUINT_TO_POINTER(signal));

    if (!series) {
        series = fr_series_new();
        g_hash_table_insert(history->series, GUINT_TO_POINTER(signal), series);
    }
    time_us = MAX(time_us, history->end_us);
    if (!fr_series_append(series, time_us, value))
        return FALSE;
    history->end_us = time_us;
    history->size++;
    return TRUE;
}

static gboolean begin_gap(FrHistory *history, gint64 time_us)
{
    g_autoptr(GArray) signals = fr_history_list_signals(history);

    for (guint i = 0; i < signals->len; i++)
        append(history, g_array_index(signals, FrSignal, i), time_us, NAN);
    return append(history, FR_SIGNAL_GAP, time_us, 1);
}

gboolean fr_history_add(FrHistory *history, const FrSample *sample)
{
    gboolean is_gap = sample->signal == FR_SIGNAL_GAP;

    if (history->in_gap && !is_gap)
        append(history, FR_SIGNAL_GAP, sample->time_us, NAN);
    history->in_gap = is_gap;

    gboolean changed = is_gap ? begin_gap(history, sample->time_us)
                              : append(history, sample->signal, sample->time_us, sample->value);
    keep_within_limit(history);
    return changed;
}

void fr_history_forget(FrHistory *history, FrSignal signal, gint64 time_us)
{
    if (fr_history_series(history, signal))
        append(history, signal, time_us, NAN);
    keep_within_limit(history);
}

guint fr_history_size(const FrHistory *history)
{
    return history->size;
}

static void keep_earliest(gpointer signal, gpointer series, gpointer data)
{
    gint64 *earliest = data;

    if (fr_series_length(series) > 0 && fr_series_point(series, 0).time_us < *earliest)
        *earliest = fr_series_point(series, 0).time_us;
}

gint64 fr_history_start(const FrHistory *history)
{
    gint64 earliest = history->end_us;

    g_hash_table_foreach(history->series, keep_earliest, &earliest);
    return earliest;
}

gint64 fr_history_end(const FrHistory *history)
{
    return history->end_us;
}

const FrSeries *fr_history_series(const FrHistory *history, FrSignal signal)
{
    return g_hash_table_lookup(history->series, GUINT_TO_POINTER(signal));
}

/* Decodes the words as of `done_us`, and returns the time of their next change, or G_MAXINT64. */
static gint64 decode_once(const FrHistory *history, Decoded *decoded)
{
    gint32 words[FR_HISTORY_MOST_WORDS] = {0};
    gint64 next = G_MAXINT64;
    gboolean known = TRUE;

    for (guint i = 0; i < decoded->words; i++) {
        const FrSeries *series = fr_history_series(history, decoded->first + i);
        guint count = fr_series_count_until(series, decoded->done_us);
        double value = count > 0 ? fr_series_point(series, count - 1).value : NAN;

        known = known && !isnan(value);
        words[i] = known ? (gint32)value : 0;
        if (count < fr_series_length(series) && fr_series_point(series, count).time_us < next)
            next = fr_series_point(series, count).time_us;
    }

    double value = known ? decoded->decode(words) : NAN;
    fr_series_amend(decoded->series, decoded->done_us, isfinite(value) ? value : NAN);
    return next;
}

static Decoded *find_decoded(FrHistory *history, Decoded wanted)
{
    for (guint i = 0; i < history->decoded->len; i++) {
        Decoded *decoded = &g_array_index(history->decoded, Decoded, i);
        if (decoded->first == wanted.first && decoded->words == wanted.words &&
            decoded->decode == wanted.decode)
            return decoded;
    }
    wanted.series = fr_series_new();
    g_array_append_val(history->decoded, wanted);
    return &g_array_index(history->decoded, Decoded, history->decoded->len - 1);
}

const FrSeries *fr_history_decoded(FrHistory *history, FrSignal first, guint words, FrDecodeFunc decode)
{
    g_return_val_if_fail(words <= FR_HISTORY_MOST_WORDS, NULL);

    Decoded *decoded = find_decoded(history, (Decoded){first, words, decode});
    for (gint64 next; (next = decode_once(history, decoded)) != G_MAXINT64;)
        decoded->done_us = next;
    return decoded->series;
}

static void append_signal(gpointer key, gpointer series, gpointer signals)
{
    FrSignal signal = GPOINTER_TO_UINT(key);

    if (signal != FR_SIGNAL_GAP)
        g_array_append_val(signals, signal);
}

GArray *fr_history_list_signals(const FrHistory *history)
{
    GArray *signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    g_hash_table_foreach(history->series, append_signal, signals);
    g_array_sort(signals, fr_signal_compare);
    return signals;
}

static void list_series(const FrHistory *history, FrSignal signal, gint64 from_us, gint64 to_us,
                        GArray *samples)
{
    const FrSeries *series = fr_history_series(history, signal);
    guint first = fr_series_count_until(series, from_us), end = fr_series_count_until(series, to_us);

    for (guint i = MAX(first, 1) - 1; i < end; i++) {
        FrPoint point = fr_series_point(series, i);
        gboolean lost_at_once = i + 1 < end && fr_series_point(series, i + 1).time_us == point.time_us &&
                                isnan(fr_series_point(series, i + 1).value) && signal != FR_SIGNAL_GAP;
        if (!isnan(point.value) && !lost_at_once)
            g_array_append_vals(samples,
                                &(FrSample){MAX(point.time_us, from_us), signal, (gint32)point.value}, 1);
    }
}

static int compare_times(gconstpointer a, gconstpointer b)
{
    gint64 first = ((const FrSample *)a)->time_us, second = ((const FrSample *)b)->time_us;
    return (first > second) - (first < second);
}

GArray *fr_history_list_samples(const FrHistory *history, const GArray *signals, gint64 from_us, gint64 to_us)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(FrSample));

    /* The sort is stable, so a gap comes before the values that end it at the same time. */
    list_series(history, FR_SIGNAL_GAP, from_us, to_us, samples);
    for (guint i = 0; i < signals->len; i++)
        list_series(history, g_array_index(signals, FrSignal, i), from_us, to_us, samples);
    g_array_sort(samples, compare_times);
    return samples;
}
