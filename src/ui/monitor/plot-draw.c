/* All around the traces: the axis, the names, the values and the cursors. */
#include "ui/monitor/plot.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    TEXT = 12,
    SMALL_TEXT = 11,
    PADDING = 8,
    NAME_WIDTH = 56,
    LETTER_WIDTH = 8,
    HALF_A_TIME = 36
};

static void fill(cairo_t *cr, GdkRGBA colour, double alpha, double x, double y, double width, double height)
{
    fr_paint_colour(cr, colour, alpha);
    cairo_rectangle(cr, x, y, width, height);
    cairo_fill(cr);
}

static int traces_end(const FrPlot *plot)
{
    return FR_PLOT_NAMES_WIDTH + fr_plot_trace_width(plot);
}

/* Rows take their group's colour, and each curve has its own. */
static GdkRGBA lane_colour(const FrLane *lane, const FrPalette *palette)
{
    static const guint32 colours[][2] = {{0x1C71D8, 0x78AEED}, {0x1B8553, 0x57E389}, {0xC64600, 0xFFA348},
                                         {0x9141AC, 0xDC8ADD}, {0x007E8F, 0x5BD5E3}, {0x865E3C, 0xCDAB8F}};
    guint index =
        lane->kind == FR_SIGNAL_ANALOG ? FR_SIGNAL_NUMBER(lane->signal) : FR_SIGNAL_GROUP(lane->signal);

    return FR_RGB(colours[index % G_N_ELEMENTS(colours)][palette->dark ? 1 : 0]);
}

static void draw_axis(const FrPlot *plot, cairo_t *cr, const FrPalette *palette)
{
    gint64 step = fr_plot_tick_us(plot), left = fr_plot_time_at(plot, FR_PLOT_NAMES_WIDTH);
    gint64 first = plot->zero_us + (gint64)ceil((double)(left - plot->zero_us) / (double)step) * step;

    for (gint64 time = first; time <= plot->right_us; time += step) {
        g_autofree char *text = fr_plot_format_time(plot, time, step);
        double x = floor(fr_plot_x_of(plot, time));

        fill(cr, palette->text, 0.09, x, FR_PLOT_AXIS_HEIGHT - 4, 1, plot->height);
        fr_paint_colour(cr, palette->text, 0.7);
        if (x + HALF_A_TIME < traces_end(plot) + PADDING)
            fr_paint_text(cr, x, 11, SMALL_TEXT, FR_TEXT_CENTRE, 0, text);
    }
    fill(cr, palette->text, 0.15, 0, FR_PLOT_AXIS_HEIGHT - 1, plot->width, 1);
    fill(cr, palette->text, 0.15, FR_PLOT_NAMES_WIDTH - 1, FR_PLOT_AXIS_HEIGHT, 1, plot->height);
    fill(cr, palette->text, 0.15, traces_end(plot), FR_PLOT_AXIS_HEIGHT, 1, plot->height);
}

static void draw_cells(const FrPlot *plot, cairo_t *cr, double y, FrTextStyle style, const char *const *texts)
{
    int width = fr_plot_value_width(plot);

    for (int i = 0; texts[i]; i++)
        fr_paint_text(cr, traces_end(plot) + (i + 1) * width - PADDING / 2.0, y,
                      plot->has_cursors ? SMALL_TEXT : TEXT, style | FR_TEXT_RIGHT, width - PADDING / 2.0,
                      texts[i]);
}

static void draw_headings(const FrPlot *plot, cairo_t *cr, const FrPalette *palette)
{
    const char *const measures[] = {"A", "B", _("Min"), _("Max"), _("Mean"), NULL};
    const char *const value[] = {_("Value"), NULL};

    fr_paint_colour(cr, palette->text, 0.7);
    draw_cells(plot, cr, 11, FR_TEXT_BOLD, plot->has_cursors ? measures : value);
}

static void draw_name(cairo_t *cr, const FrPalette *palette, const FrLane *lane, FrLaneBox box)
{
    double middle = box.top + box.height / 2.0;
    double label_x = PADDING + MAX(NAME_WIDTH, ((double)strlen(lane->name) + 1) * LETTER_WIDTH);

    fr_paint_colour(cr, box.colour, 1);
    fr_paint_text(cr, PADDING, middle, TEXT, FR_TEXT_BOLD, FR_PLOT_NAMES_WIDTH - 2 * PADDING, lane->name);
    fr_paint_colour(cr, palette->text, 1);
    if (lane->label && label_x < FR_PLOT_NAMES_WIDTH - 2 * PADDING)
        fr_paint_text(cr, label_x, middle, TEXT, FR_TEXT_LEFT, FR_PLOT_NAMES_WIDTH - label_x - 4,
                      lane->label);
}

static void draw_values(const FrPlot *plot, cairo_t *cr, const FrPalette *palette, const FrLane *lane,
                        FrLaneBox box)
{
    g_auto(GStrv) texts = plot->has_cursors ? fr_plot_measure(plot, lane) : g_new0(char *, 2);

    if (!plot->has_cursors)
        texts[0] = fr_lane_format(
            lane, fr_series_value_at(fr_lane_series(lane, plot->history), MIN(plot->right_us, plot->end_us)));
    fr_paint_colour(cr, palette->text, 1);
    draw_cells(plot, cr, box.top + box.height / 2.0, 0, (const char *const *)texts);
}

static void draw_lanes(const FrPlot *plot, cairo_t *cr, const FrPalette *palette)
{
    int top = FR_PLOT_AXIS_HEIGHT - plot->scroll;

    for (guint i = 0; i < plot->lanes->len && top < plot->height; i++) {
        const FrLane *lane = &g_array_index(plot->lanes, FrLane, i);
        int bottom = FR_PLOT_AXIS_HEIGHT - plot->scroll + fr_plot_lane_top(plot, i + 1);
        FrLaneBox box = {top, bottom - top, lane_colour(lane, palette)};

        top = bottom;
        if (bottom <= FR_PLOT_AXIS_HEIGHT)
            continue;
        if (i == plot->selected && plot->shows_selection)
            fill(cr, palette->accent_fill, 0.12, 0, box.top, plot->width, box.height);
        fill(cr, palette->text, 0.07, 0, bottom - 1, plot->width, 1);
        draw_name(cr, palette, lane, box);
        fr_plot_draw_trace(plot, cr, palette, lane, box);
        draw_values(plot, cr, palette, lane, box);
    }
}

static void draw_marker(const FrPlot *plot, cairo_t *cr, gint64 time_us, const char *letter, GdkRGBA colour,
                        GdkRGBA ink)
{
    const int size = 17;
    double x = floor(fr_plot_x_of(plot, time_us));

    if (x < FR_PLOT_NAMES_WIDTH - 1 || x > traces_end(plot))
        return;
    fill(cr, colour, 1, x, size, 1, plot->height);
    fr_paint_rounded(cr, x + 0.5 - size / 2.0, 3, size, size, 4);
    cairo_fill(cr);
    fr_paint_colour(cr, ink, 1);
    fr_paint_text(cr, x + 0.5, 3 + size / 2.0, SMALL_TEXT, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0, letter);
}

static void draw_cursors(const FrPlot *plot, cairo_t *cr, const FrPalette *palette)
{
    double a = floor(fr_plot_x_of(plot, plot->cursors[0])), b = floor(fr_plot_x_of(plot, plot->cursors[1]));
    double left = MAX(MIN(a, b), FR_PLOT_NAMES_WIDTH), right = MIN(MAX(a, b), traces_end(plot));

    if (left < right)
        fill(cr, palette->accent_fill, 0.08, left, FR_PLOT_AXIS_HEIGHT, right - left, plot->height);
    for (guint i = 0; i < FR_PLOT_CURSORS; i++) {
        gboolean active = i == plot->active_cursor;
        draw_marker(plot, cr, plot->cursors[i], i == 0 ? "A" : "B",
                    active ? palette->accent_fill : FR_RGB(0x77767B), palette->on_accent);
    }
}

void fr_plot_draw(const FrPlot *plot, cairo_t *cr, const FrPalette *palette)
{
    draw_axis(plot, cr, palette);
    draw_headings(plot, cr, palette);

    cairo_save(cr);
    cairo_rectangle(cr, 0, FR_PLOT_AXIS_HEIGHT, plot->width, plot->height - FR_PLOT_AXIS_HEIGHT);
    cairo_clip(cr);
    fr_plot_draw_gaps(plot, cr, palette);
    draw_lanes(plot, cr, palette);
    cairo_restore(cr);

    if (plot->trigger_us != FR_PLOT_NO_TIME)
        draw_marker(plot, cr, plot->trigger_us, "T", palette->warning, palette->view);
    if (plot->has_cursors)
        draw_cursors(plot, cr, palette);
}
