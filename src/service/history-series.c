#include "service/history-series.h"

#include <math.h>

/* Span i of level n sums up the 8^(n+1) points from i × 8^(n+1). It exists once a later point has ended it.
 */
enum {
    FAN_BITS = 3,
    FAN = 1 << FAN_BITS,
    LEVELS = 8
};

struct FrSeries {
    GArray *points;
    GArray *levels[LEVELS];
    double min, max;
};

FrSeries *fr_series_new(void)
{
    FrSeries *series = g_new(FrSeries, 1);

    series->points = g_array_new(FALSE, FALSE, sizeof(FrPoint));
    for (int level = 0; level < LEVELS; level++)
        series->levels[level] = g_array_new(FALSE, FALSE, sizeof(FrSpan));
    series->min = series->max = NAN;
    return series;
}

FrSeries *fr_series_copy(const FrSeries *series)
{
    FrSeries *copy = g_memdup2(series, sizeof *series);

    copy->points = g_array_copy(series->points);
    for (int level = 0; level < LEVELS; level++)
        copy->levels[level] = g_array_copy(series->levels[level]);
    return copy;
}

void fr_series_free(FrSeries *series)
{
    g_array_unref(series->points);
    for (int level = 0; level < LEVELS; level++)
        g_array_unref(series->levels[level]);
    g_free(series);
}

guint fr_series_length(const FrSeries *series)
{
    return series ? series->points->len : 0;
}

FrPoint fr_series_point(const FrSeries *series, guint index)
{
    return g_array_index(series->points, FrPoint, index);
}

static FrSpan span_of_point(const FrSeries *series, guint index, gint64 from_us, gint64 to_us)
{
    FrPoint point = fr_series_point(series, index);
    gint64 from = MAX(point.time_us, from_us);
    gint64 next = index + 1 < series->points->len ? fr_series_point(series, index + 1).time_us : to_us;
    gint64 to = MIN(next, to_us);
    gint64 known = isnan(point.value) ? 0 : to - from;

    return (FrSpan){from, to, point.value, point.value, known ? point.value * (double)known : 0, known};
}

static void extend(const FrSpan *next, gpointer data)
{
    FrSpan *span = data;

    span->to_us = next->to_us;
    span->min = fmin(span->min, next->min);
    span->max = fmax(span->max, next->max);
    span->area += next->area;
    span->known_us += next->known_us;
}

static FrSpan part_below(const FrSeries *series, int level, guint index)
{
    return level == 0 ? span_of_point(series, index, G_MININT64, G_MAXINT64)
                      : g_array_index(series->levels[level - 1], FrSpan, index);
}

static void complete_levels(FrSeries *series)
{
    guint ended = MAX(series->points->len, 1) - 1;

    for (int level = 0; level < LEVELS && series->levels[level]->len < ended / FAN; level++) {
        GArray *spans = series->levels[level];
        while (spans->len < ended / FAN) {
            FrSpan span = part_below(series, level, spans->len * FAN);
            for (guint i = 1; i < FAN; i++) {
                FrSpan part = part_below(series, level, spans->len * FAN + i);
                extend(&part, &span);
            }
            g_array_append_val(spans, span);
        }
        ended = spans->len;
    }
}

gboolean fr_series_append(FrSeries *series, gint64 time_us, double value)
{
    FrPoint point = {time_us, value};
    double present = series->points->len > 0 ? fr_series_point(series, series->points->len - 1).value : NAN;

    if (value == present || (isnan(value) && isnan(present)))
        return FALSE;
    g_array_append_val(series->points, point);
    series->min = fmin(series->min, value);
    series->max = fmax(series->max, value);
    complete_levels(series);
    return TRUE;
}

void fr_series_amend(FrSeries *series, gint64 time_us, double value)
{
    guint length = series->points->len;

    if (length > 0 && fr_series_point(series, length - 1).time_us == time_us)
        g_array_index(series->points, FrPoint, length - 1).value = value;
    else
        fr_series_append(series, time_us, value);
}

void fr_series_drop_oldest(FrSeries *series, guint count)
{
    /* New arrays, because an array never gives its memory back. */
    g_autoptr(GArray) old = series->points;

    series->points = g_array_new(FALSE, FALSE, sizeof(FrPoint));
    g_array_append_vals(series->points, &g_array_index(old, FrPoint, count), old->len - count);
    for (int level = 0; level < LEVELS; level++) {
        g_array_unref(series->levels[level]);
        series->levels[level] = g_array_new(FALSE, FALSE, sizeof(FrSpan));
    }
    complete_levels(series);
}

guint fr_series_count_until(const FrSeries *series, gint64 time_us)
{
    guint low = 0, high = fr_series_length(series);

    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (fr_series_point(series, middle).time_us <= time_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double fr_series_value_at(const FrSeries *series, gint64 time_us)
{
    guint count = fr_series_count_until(series, time_us);
    return count > 0 ? fr_series_point(series, count - 1).value : NAN;
}

gboolean fr_series_has_varied(const FrSeries *series)
{
    return series && series->min < series->max;
}

/* The longest summary that starts at this point and suits the walk, or NULL; `*count` is its points. */
static const FrSpan *summary_at(const FrSeries *series, guint index, const FrSpan *within, gint64 grain_us,
                                guint *count)
{
    const FrSpan *best = NULL;

    *count = 1;
    for (int level = 0; level < LEVELS && index % FAN == 0; level++) {
        index /= FAN;
        if (index >= series->levels[level]->len)
            break;

        const FrSpan *span = &g_array_index(series->levels[level], FrSpan, index);
        if (span->from_us < within->from_us || span->to_us > within->to_us ||
            span->to_us - span->from_us > grain_us)
            break;
        best = span;
        *count *= FAN;
    }
    return best;
}

void fr_series_walk(const FrSeries *series, gint64 from_us, gint64 to_us, gint64 grain_us, FrSpanFunc func,
                    gpointer data)
{
    const FrSpan within = {from_us, to_us};
    guint end = fr_series_count_until(series, to_us), count;
    guint first = fr_series_count_until(series, from_us);

    for (guint index = MAX(first, 1) - 1; index < end; index += count) {
        const FrSpan *summary = summary_at(series, index, &within, grain_us, &count);
        FrSpan span = summary ? *summary : span_of_point(series, index, from_us, to_us);
        func(&span, data);
    }
}

FrSpan fr_series_summarise(const FrSeries *series, gint64 from_us, gint64 to_us)
{
    FrSpan whole = {from_us, to_us, NAN, NAN};

    fr_series_walk(series, from_us, to_us, G_MAXINT64, extend, &whole);
    return whole;
}

double fr_span_mean(const FrSpan *span)
{
    return span->known_us > 0 ? span->area / (double)span->known_us : span->min;
}
