/* One signal's values through time, with summaries that make a look at any stretch of it equally cheap. */
#pragma once

#include <glib.h>

typedef struct FrSeries FrSeries;

/* A value holds from its time until the next point's. It is NAN while it is not known. */
typedef struct {
    gint64 time_us;
    double value;
} FrPoint;

typedef struct {
    gint64 from_us, to_us;
    double min, max; /* NAN when no value was known */
    double area;     /* value × microseconds */
    gint64 known_us;
} FrSpan;

typedef void (*FrSpanFunc)(const FrSpan *span, gpointer data);

FrSeries *fr_series_new(void);
FrSeries *fr_series_copy(const FrSeries *series);
void fr_series_free(FrSeries *series);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrSeries, fr_series_free)

/* Returns FALSE, adding nothing, if the value is the present one. Times must not go back. */
gboolean fr_series_append(FrSeries *series, gint64 time_us, double value);
/* The same, but it takes the place of a last point with that very time. */
void fr_series_amend(FrSeries *series, gint64 time_us, double value);
void fr_series_drop_oldest(FrSeries *series, guint count);

/* The rest take NULL for a series with no points. */
guint fr_series_length(const FrSeries *series);
FrPoint fr_series_point(const FrSeries *series, guint index);
/* How many points are at or before the time. */
guint fr_series_count_until(const FrSeries *series, gint64 time_us);
double fr_series_value_at(const FrSeries *series, gint64 time_us);
/* Whether it has ever had two different values. */
gboolean fr_series_has_varied(const FrSeries *series);

/* Covers the stretch, both ends included, with spans in time order. Each holds one value, or sums up several
 * that together last no longer than `grain_us`. */
void fr_series_walk(const FrSeries *series, gint64 from_us, gint64 to_us, gint64 grain_us, FrSpanFunc func,
                    gpointer data);
FrSpan fr_series_summarise(const FrSeries *series, gint64 from_us, gint64 to_us);

/* Weighted by time, over the part that is known; NAN if none is. */
double fr_span_mean(const FrSpan *span);
