#include "ui/monitor/plot.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    ROW_HEIGHT = 22,
    LEAST_CURVE_HEIGHT = 60,
    MOST_CURVE_HEIGHT = 320,
    LONE_VALUE_WIDTH = 84,
    MEASURE_WIDTH = 66,
    LEAST_TRACE_WIDTH = 40,
    LEAST_TICK_SPACING = 92
};

int fr_plot_value_width(const FrPlot *plot)
{
    return plot->has_cursors ? MEASURE_WIDTH : LONE_VALUE_WIDTH;
}

int fr_plot_trace_width(const FrPlot *plot)
{
    int values = fr_plot_value_width(plot) * (plot->has_cursors ? FR_MEASURE_COUNT : 1);
    return MAX(plot->width - FR_PLOT_NAMES_WIDTH - values, LEAST_TRACE_WIDTH);
}

double fr_plot_us_per_pixel(const FrPlot *plot)
{
    return (double)plot->span_us / fr_plot_trace_width(plot);
}

/* The picture moves by whole pixels, so a trace keeps its shape while it scrolls. */
static double x_of_time_zero(const FrPlot *plot)
{
    return FR_PLOT_NAMES_WIDTH + fr_plot_trace_width(plot) - 1 -
           floor((double)plot->right_us / fr_plot_us_per_pixel(plot));
}

double fr_plot_x_of(const FrPlot *plot, gint64 time_us)
{
    return x_of_time_zero(plot) + (double)time_us / fr_plot_us_per_pixel(plot);
}

gint64 fr_plot_time_at(const FrPlot *plot, double x)
{
    return llround((x - x_of_time_zero(plot)) * fr_plot_us_per_pixel(plot));
}

static int count_curves(const FrPlot *plot, guint lanes)
{
    int curves = 0;

    for (guint i = 0; i < lanes; i++)
        curves += g_array_index(plot->lanes, FrLane, i).kind == FR_SIGNAL_ANALOG;
    return curves;
}

/* Curves share the room that the rows leave. */
int fr_plot_lane_top(const FrPlot *plot, guint index)
{
    int curves = count_curves(plot, plot->lanes->len), above = count_curves(plot, index);
    int room = plot->height - FR_PLOT_AXIS_HEIGHT - ((int)plot->lanes->len - curves) * ROW_HEIGHT;

    return above * CLAMP(room / MAX(curves, 1), LEAST_CURVE_HEIGHT, MOST_CURVE_HEIGHT) +
           ((int)index - above) * ROW_HEIGHT;
}

gboolean fr_plot_lane_at(const FrPlot *plot, double y, guint *index)
{
    for (*index = 0; y >= FR_PLOT_AXIS_HEIGHT && *index < plot->lanes->len; ++*index)
        if (y - FR_PLOT_AXIS_HEIGHT + plot->scroll < fr_plot_lane_top(plot, *index + 1))
            return TRUE;
    return FALSE;
}

gint64 fr_plot_tick_us(const FrPlot *plot)
{
    static const int seconds[] = {1,   2,   5,    10,   15,   30,    60,    120,  300,
                                  600, 900, 1800, 3600, 7200, 10800, 21600, 43200};
    static const int digits[] = {1, 2, 5};
    double least = fr_plot_us_per_pixel(plot) * LEAST_TICK_SPACING;

    for (gint64 decade = 1; decade < G_TIME_SPAN_SECOND; decade *= 10)
        for (gsize i = 0; i < G_N_ELEMENTS(digits); i++)
            if ((double)(digits[i] * decade) >= least)
                return digits[i] * decade;
    for (gsize i = 0; i < G_N_ELEMENTS(seconds); i++)
        if ((double)(seconds[i] * G_TIME_SPAN_SECOND) >= least)
            return seconds[i] * G_TIME_SPAN_SECOND;
    return (gint64)ceil(least / G_TIME_SPAN_DAY) * G_TIME_SPAN_DAY;
}

char *fr_plot_format_time(const FrPlot *plot, gint64 time_us, gint64 step_us)
{
    gint64 since = time_us - plot->zero_us, unit = G_TIME_SPAN_SECOND;
    gint64 us =
        plot->is_time_of_day ? (since % G_TIME_SPAN_DAY + G_TIME_SPAN_DAY) % G_TIME_SPAN_DAY : ABS(since);
    const char *sign = since < 0 && !plot->is_time_of_day ? "−" : "";
    int decimals = 0;

    for (; unit > step_us && unit > 1; unit /= 10)
        decimals++;

    int hours = (int)(us / G_TIME_SPAN_HOUR), minutes = (int)(us / G_TIME_SPAN_MINUTE % 60);
    double seconds = (double)(us % G_TIME_SPAN_MINUTE - us % unit) / G_TIME_SPAN_SECOND;
    int width = decimals > 0 ? decimals + 3 : 2;

    if (plot->is_time_of_day || hours > 0)
        return g_strdup_printf("%s%d:%02d:%0*.*f", sign, hours, minutes, width, decimals, seconds);
    if (minutes > 0)
        return g_strdup_printf("%s%d:%0*.*f", sign, minutes, width, decimals, seconds);
    return g_strdup_printf(_("%s%.*f s"), sign, decimals, seconds);
}

char *fr_plot_format_duration(gint64 us)
{
    if (us < G_TIME_SPAN_SECOND)
        return g_strdup_printf(_("%.4g ms"), (double)us / G_TIME_SPAN_MILLISECOND);
    if (us < G_TIME_SPAN_MINUTE)
        return g_strdup_printf(_("%.5g s"), (double)us / G_TIME_SPAN_SECOND);
    return fr_plot_format_time(&(FrPlot){0}, us,
                               us % G_TIME_SPAN_SECOND ? G_TIME_SPAN_MILLISECOND : G_TIME_SPAN_SECOND);
}

GStrv fr_plot_measure(const FrPlot *plot, const FrLane *lane)
{
    const FrSeries *series = fr_lane_series(lane, plot->history);
    gint64 a = plot->cursors[0], b = plot->cursors[1];
    FrSpan span = fr_series_summarise(series, MIN(a, b), MAX(a, b));
    GStrv texts = g_new0(char *, FR_MEASURE_COUNT + 1);

    texts[FR_MEASURE_A] = fr_lane_format(lane, fr_series_value_at(series, a));
    texts[FR_MEASURE_B] = fr_lane_format(lane, fr_series_value_at(series, b));
    texts[FR_MEASURE_MIN] = fr_lane_format(lane, lane->scale > 0 ? span.min : span.max);
    texts[FR_MEASURE_MAX] = fr_lane_format(lane, lane->scale > 0 ? span.max : span.min);
    texts[FR_MEASURE_MEAN] = fr_lane_format_mean(lane, fr_span_mean(&span));
    return texts;
}
