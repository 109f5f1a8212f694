/* The picture of a chart: what it shows, where each part lies, and how it is drawn. No widget. */
#pragma once

#include "ui/kit/paint.h"
#include "ui/monitor/lane.h"

#define FR_PLOT_NO_TIME G_MININT64

enum {
    FR_PLOT_AXIS_HEIGHT = 24,
    FR_PLOT_NAMES_WIDTH = 160,
    FR_PLOT_CURSORS = 2
};

typedef struct {
    FrHistory *history;
    GArray *lanes; /* FrLane */
    gint64 end_us; /* nothing is known past this */
    gint64 right_us, span_us;
    gint64 zero_us; /* the time that the axis calls 0 */
    gboolean is_time_of_day;
    gint64 trigger_us; /* or FR_PLOT_NO_TIME */
    gboolean has_cursors;
    gint64 cursors[FR_PLOT_CURSORS];
    guint active_cursor;
    guint selected; /* a lane's index */
    gboolean shows_selection;
    int width, height, scroll;
} FrPlot;

/* The room for the traces, which begins at FR_PLOT_NAMES_WIDTH. The values stand to its right. */
int fr_plot_trace_width(const FrPlot *plot);
int fr_plot_value_width(const FrPlot *plot);
double fr_plot_us_per_pixel(const FrPlot *plot);
double fr_plot_x_of(const FrPlot *plot, gint64 time_us);
gint64 fr_plot_time_at(const FrPlot *plot, double x);

/* From the top of the first lane, whatever the scroll. The index past the last gives the height of all. */
int fr_plot_lane_top(const FrPlot *plot, guint index);
/* FALSE where there is no lane. */
gboolean fr_plot_lane_at(const FrPlot *plot, double y, guint *index);

/* The time between the axis's marks. */
gint64 fr_plot_tick_us(const FrPlot *plot);
/* As on the axis, with the digits that tell times `step_us` apart. */
char *fr_plot_format_time(const FrPlot *plot, gint64 time_us, gint64 step_us);
char *fr_plot_format_duration(gint64 us);

typedef enum {
    FR_MEASURE_A,
    FR_MEASURE_B,
    FR_MEASURE_MIN,
    FR_MEASURE_MAX,
    FR_MEASURE_MEAN,
    FR_MEASURE_COUNT
} FrMeasure;

/* A lane's figures at and between the cursors, in the order of FrMeasure. */
GStrv fr_plot_measure(const FrPlot *plot, const FrLane *lane);

/* plot-draw.c */
void fr_plot_draw(const FrPlot *plot, cairo_t *cr, const FrPalette *palette);

/* plot-traces.c */
typedef struct {
    int top, height;
    GdkRGBA colour;
} FrLaneBox;

void fr_plot_draw_trace(const FrPlot *plot, cairo_t *cr, const FrPalette *palette, const FrLane *lane,
                        FrLaneBox box);
void fr_plot_draw_gaps(const FrPlot *plot, cairo_t *cr, const FrPalette *palette);
