/* Usage: bench-chart-frame SAMPLES FRAMES
 *
 * Prints a line for each zoom: its span in seconds, and a frame's milliseconds of processor time with 10
 * thousand and with SAMPLES samples of four noisy channels at 400 Hz. It needs a display, for the fonts. */
#include "ui/monitor/plot.h"

#include <stdio.h>
#include <time.h>

enum {
    CHANNELS = 4,
    PERIOD_US = 2500,
    WIDTH = 1130,
    HEIGHT = 380
};

static FrHistory *noisy_history(int samples)
{
    FrHistory *history = fr_history_new(FR_HISTORY_UNLIMITED);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int i = 0; i < samples; i++)
        fr_history_add(history, &(FrSample){(gint64)(i / CHANNELS) * PERIOD_US, i % CHANNELS,
                                            g_rand_int_range(random, 0, 1024)});
    return history;
}

static double frame_ms(FrHistory *history, GArray *lanes, gint64 span_us, int frames)
{
    gint64 end_us = fr_history_end(history);
    FrPlot plot = {history,
                   lanes,
                   end_us,
                   end_us,
                   MIN(span_us, end_us),
                   .trigger_us = FR_PLOT_NO_TIME,
                   .has_cursors = TRUE,
                   .cursors = {0, end_us},
                   .width = WIDTH,
                   .height = HEIGHT};
    FrPalette palette = {.text = FR_RGB(0), .accent_fill = FR_RGB(0x3584E4)};
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);

    fr_plot_draw(&plot, cr, &palette);
    clock_t began = clock();
    for (int i = 0; i < frames; i++) {
        plot.right_us -= plot.span_us / 500;
        fr_plot_draw(&plot, cr, &palette);
    }
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return (double)(clock() - began) * 1000 / CLOCKS_PER_SEC / frames;
}

int main(int argc, char **argv)
{
    g_return_val_if_fail(argc == 3, 2);

    int frames = (int)g_ascii_strtoll(argv[2], NULL, 10);
    g_autoptr(GArray) lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));
    g_autoptr(FrHistory) few = noisy_history(10000);
    g_autoptr(FrHistory) many = noisy_history((int)g_ascii_strtoll(argv[1], NULL, 10));

    gtk_disable_setlocale();
    gtk_init();
    for (FrSignal signal = 0; signal < CHANNELS; signal++)
        g_array_append_vals(lanes,
                            &(FrLane){signal, "adc", NULL, FR_SIGNAL_ANALOG, 5.0 / 1023, 0, "V", 0, 1023}, 1);
    for (gint64 span_us = 10000; span_us <= 10000 * G_TIME_SPAN_SECOND; span_us *= 10)
        printf("%g %.2f %.2f\n", (double)span_us / G_TIME_SPAN_SECOND, frame_ms(few, lanes, span_us, frames),
               frame_ms(many, lanes, span_us, frames));
    return 0;
}
