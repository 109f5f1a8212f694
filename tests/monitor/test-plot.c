/* The chart's pixels and figures, with no display. */
#include "ui/monitor/plot.h"

#include <math.h>

#define assert_text(made, wanted)                                                                            \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autofree char *text = made;                                                                        \
        g_assert_cmpstr(text, ==, wanted);                                                                   \
    }                                                                                                        \
    G_STMT_END

/* The columns in which a logic lane crosses its middle with a solid line. */
static GArray *list_edges(const FrPlot *plot)
{
    const FrLane lane = {.kind = FR_SIGNAL_LOGIC};
    const FrLaneBox box = {0, 22, FR_RGB(0)};
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, plot->width, box.height);
    cairo_t *cr = cairo_create(surface);
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(int));

    fr_plot_draw_trace(plot, cr, &(FrPalette){0}, &lane, box);
    cairo_surface_flush(surface);
    for (int x = 0, middle = cairo_image_surface_get_stride(surface) * (box.height / 2); x < plot->width; x++)
        if (cairo_image_surface_get_data(surface)[middle + x] == G_MAXUINT8)
            g_array_append_val(edges, x);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return edges;
}

static void test_a_spike_is_drawn_in_its_place_at_any_zoom(void)
{
    const gint64 spike_us = 123456789;
    g_autoptr(FrHistory) history = fr_history_new(FR_HISTORY_UNLIMITED);
    FrPlot plot = {history, .end_us = G_MAXINT64, .width = 1100};

    fr_history_add(history, &(FrSample){0, 0, 0});
    fr_history_add(history, &(FrSample){spike_us, 0, 1});
    fr_history_add(history, &(FrSample){spike_us + 1, 0, 0});
    for (plot.span_us = 2000; plot.span_us < 400 * G_TIME_SPAN_DAY; plot.span_us = plot.span_us * 17 / 10) {
        plot.right_us = spike_us + plot.span_us / 4;

        g_autoptr(GArray) edges = list_edges(&plot);
        g_assert_true(edges->len == 1 || edges->len == 2);
        g_assert_cmpfloat_with_epsilon(g_array_index(edges, int, 0),
                                       FR_PLOT_NAMES_WIDTH + fr_plot_trace_width(&plot) * 0.75, 2.5);
    }
}

static void test_times(void)
{
    const FrPlot elapsed = {.zero_us = 2000000}, clock = {.is_time_of_day = TRUE};

    assert_text(fr_plot_format_time(&elapsed, 500000, 500000), "−1.5 s");
    assert_text(fr_plot_format_time(&elapsed, 61999999, 1000), "59.999 s");
    assert_text(fr_plot_format_time(&elapsed, 67000000, 5000000), "1:05");
    assert_text(fr_plot_format_time(&clock, 25 * G_TIME_SPAN_HOUR + 20000, 20000), "1:00:00.02");
    assert_text(fr_plot_format_duration(2500), "2.5 ms");
    assert_text(fr_plot_format_duration(90500000), "1:30.500");
}

static void test_values(void)
{
    assert_text(fr_lane_format(&(FrLane){.scale = 5.0 / 1023, .unit = "V"}, 512), "2.502 V");
    assert_text(fr_lane_format(&(FrLane){.scale = 0.25}, 3), "0.75");
    assert_text(fr_lane_format(&(FrLane){.scale = 0.1, .offset = -40, .unit = "°C"}, 615), "21.5 °C");
    assert_text(fr_lane_format(&(FrLane){.scale = 1}, 65535), "65535");
    assert_text(fr_lane_format(&(FrLane){.scale = 1, .unit = "V"}, NAN), "–");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/spike", test_a_spike_is_drawn_in_its_place_at_any_zoom);
    g_test_add_func("/times", test_times);
    g_test_add_func("/values", test_values);
    return g_test_run();
}
