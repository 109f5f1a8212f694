/* The traces. Each is first reduced to its least and greatest value in every column of pixels, so a frame
 * costs the same however many samples there are, and no spike falls between two pixels. */
#include "ui/monitor/plot.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    MARGIN = 4,
    LINE = 2,
    SMALL_TEXT = 10,
    DIGIT_WIDTH = 7,
    LEAST_LABELLED_GAP = 60
};

/* Both NAN where nothing is known. */
typedef struct {
    double min, max;
} Range;

typedef struct {
    Range *columns;
    int count;
    gint64 from_us;
    double us_per_pixel, first_x;
    Range whole;
} Columns;

/* Neighbouring columns with the same range. */
typedef struct {
    int x, width;
    Range range;
} Run;

static void widen(Range *range, const FrSpan *span)
{
    /* Written so that a NAN gives way. */
    range->min = range->min <= span->min ? range->min : span->min;
    range->max = range->max >= span->max ? range->max : span->max;
}

static int column_of(const Columns *columns, gint64 time_us)
{
    int column = (int)(columns->first_x + (double)(time_us - columns->from_us) / columns->us_per_pixel);
    return CLAMP(column, 0, columns->count - 1);
}

static void add_span(const FrSpan *span, gpointer data)
{
    Columns *columns = data;

    if (isnan(span->min))
        return;
    widen(&columns->whole, span);
    for (int i = column_of(columns, span->from_us), last = column_of(columns, span->to_us); i <= last; i++)
        widen(&columns->columns[i], span);
}

static GArray *list_runs(const FrPlot *plot, const FrSeries *series, Range *whole)
{
    int count = fr_plot_trace_width(plot);
    g_autofree Range *ranges = g_new(Range, count);
    gint64 from = fr_plot_time_at(plot, FR_PLOT_NAMES_WIDTH), to = MIN(plot->right_us, plot->end_us);
    Columns columns = {
        ranges,    count, from, fr_plot_us_per_pixel(plot), fr_plot_x_of(plot, from) - FR_PLOT_NAMES_WIDTH,
        {NAN, NAN}};
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));

    for (int i = 0; i < count; i++)
        ranges[i] = columns.whole;
    if (from <= to)
        fr_series_walk(series, from, to, (gint64)columns.us_per_pixel, add_span, &columns);
    for (int i = 0, end; i < count; i = end) {
        for (end = i + 1;
             end < count && ranges[end].min == ranges[i].min && ranges[end].max == ranges[i].max;)
            end++;
        if (!isnan(ranges[i].min))
            g_array_append_vals(runs, &(Run){FR_PLOT_NAMES_WIDTH + i, end - i, ranges[i]}, 1);
    }
    *whole = columns.whole;
    return runs;
}

static void draw_logic(cairo_t *cr, const GArray *runs, FrLaneBox box)
{
    int top = box.top + MARGIN, height = box.height - 2 * MARGIN;

    for (const Run *run = (Run *)runs->data, *end = run + runs->len; run < end; run++)
        if (run->range.min != 0)
            cairo_rectangle(cr, run->x, top, run->width, height);
    fr_paint_colour(cr, box.colour, 0.25);
    cairo_fill(cr);
    for (const Run *run = (Run *)runs->data, *end = run + runs->len; run < end; run++) {
        if (run->range.min != run->range.max)
            cairo_rectangle(cr, run->x, top, run->width, height);
        else if (run->range.min != 0)
            cairo_rectangle(cr, run->x, top, run->width, LINE);
        else
            cairo_rectangle(cr, run->x, top + height - 1, run->width, 1);
    }
    fr_paint_colour(cr, box.colour, 1);
    cairo_fill(cr);
}

static void draw_codes(cairo_t *cr, const FrPalette *palette, const FrLane *lane, const GArray *runs,
                       FrLaneBox box)
{
    int top = box.top + MARGIN - 1, height = box.height - 2 * (MARGIN - 1);

    for (int changing = 0; changing <= 1; changing++) {
        for (const Run *run = (Run *)runs->data, *end = run + runs->len; run < end; run++)
            if ((run->range.min != run->range.max) == changing)
                cairo_rectangle(cr, run->x, top, run->width, height);
        fr_paint_colour(cr, box.colour, changing ? 0.9 : 0.16);
        cairo_fill(cr);
    }
    fr_paint_colour(cr, palette->text, 1);
    for (const Run *run = (Run *)runs->data, *end = run + runs->len; run < end; run++) {
        g_autofree char *text = run->range.min == run->range.max && run->width > DIGIT_WIDTH
                                    ? fr_lane_format(lane, run->range.min)
                                    : NULL;
        if (text && g_utf8_strlen(text, -1) * DIGIT_WIDTH < run->width)
            fr_paint_text(cr, run->x + run->width / 2.0, top + height / 2.0, SMALL_TEXT + 1, FR_TEXT_CENTRE,
                          0, text);
    }
}

/* Round bounds keep a fitted curve from breathing with every sample. */
static Range fit_range(const FrLane *lane, Range seen)
{
    double size = seen.max > seen.min ? seen.max - seen.min : 1;
    double step = pow(10, floor(log10(size)));

    step = lane->decode ? step : MAX(step, 1);
    Range range = {floor(seen.min / step) * step, ceil(seen.max / step) * step};
    return range.max > range.min ? range : (Range){range.min, range.min + MAX(step, fabs(range.min) * 1e-6)};
}

static void draw_curve(cairo_t *cr, const FrPalette *palette, const FrLane *lane, const GArray *runs,
                       Range seen, FrLaneBox box)
{
    gboolean overflows = seen.min < lane->min || seen.max > lane->max || lane->min >= lane->max;
    Range range = lane->fits || overflows ? fit_range(lane, seen) : (Range){lane->min, lane->max};
    double at_top = lane->scale > 0 ? range.max : range.min,
           at_bottom = lane->scale > 0 ? range.min : range.max;
    double pixels_per_count = (box.height - 2 * MARGIN - LINE) / (at_bottom - at_top);

    for (const Run *run = (Run *)runs->data, *end = run + runs->len; run < end; run++) {
        double one = round((run->range.min - at_top) * pixels_per_count),
               other = round((run->range.max - at_top) * pixels_per_count);
        cairo_rectangle(cr, run->x, box.top + MARGIN + MIN(one, other), run->width, fabs(one - other) + LINE);
    }
    fr_paint_colour(cr, box.colour, 1);
    cairo_fill(cr);

    g_autofree char *upper = fr_lane_format(lane, at_top);
    g_autofree char *lower = fr_lane_format(lane, at_bottom);
    fr_paint_colour(cr, palette->text, 0.6);
    fr_paint_text(cr, FR_PLOT_NAMES_WIDTH - 6, box.top + SMALL_TEXT - 1, SMALL_TEXT, FR_TEXT_RIGHT, 0, upper);
    fr_paint_text(cr, FR_PLOT_NAMES_WIDTH - 6, box.top + box.height - SMALL_TEXT + 1, SMALL_TEXT,
                  FR_TEXT_RIGHT, 0, lower);
}

void fr_plot_draw_trace(const FrPlot *plot, cairo_t *cr, const FrPalette *palette, const FrLane *lane,
                        FrLaneBox box)
{
    Range seen;
    g_autoptr(GArray) runs = list_runs(plot, fr_lane_series(lane, plot->history), &seen);

    if (runs->len == 0)
        return;
    if (lane->kind == FR_SIGNAL_LOGIC)
        draw_logic(cr, runs, box);
    else if (lane->kind == FR_SIGNAL_CODE)
        draw_codes(cr, palette, lane, runs, box);
    else
        draw_curve(cr, palette, lane, runs, seen, box);
}

void fr_plot_draw_gaps(const FrPlot *plot, cairo_t *cr, const FrPalette *palette)
{
    Range seen;
    g_autoptr(GArray) runs = list_runs(plot, fr_history_series(plot->history, FR_SIGNAL_GAP), &seen);

    for (guint i = 0; i < runs->len; i++) {
        const Run *run = &g_array_index(runs, Run, i);

        fr_paint_colour(cr, palette->error, 0.13);
        cairo_rectangle(cr, run->x, FR_PLOT_AXIS_HEIGHT, run->width, plot->height);
        cairo_fill(cr);
        fr_paint_colour(cr, palette->error, 0.8);
        cairo_rectangle(cr, run->x, FR_PLOT_AXIS_HEIGHT, 1, plot->height);
        cairo_rectangle(cr, run->x + run->width - 1, FR_PLOT_AXIS_HEIGHT, 1, plot->height);
        cairo_fill(cr);
        if (run->width >= LEAST_LABELLED_GAP)
            fr_paint_text(cr, run->x + run->width / 2.0, FR_PLOT_AXIS_HEIGHT + 11, SMALL_TEXT + 1,
                          FR_TEXT_CENTRE | FR_TEXT_BOLD, 0, _("No data"));
    }
}
