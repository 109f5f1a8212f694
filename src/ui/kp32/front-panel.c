/* The front of the unit: outputs 1 to 16 along the top, 17 to 32 along the bottom, and the controls. */
#include "ui/kp32/front-panel.h"

#include "devices/kp32/device.h"
#include "ui/kit/panel.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    WIDTH = 1000,
    HEIGHT = 196,
    PER_SIDE = KP32_OUTPUTS / 2,
    PITCH = 42,
    OUTPUTS_X = 316,
    BUTTON_X = 152,
    BUTTON_PITCH = 76,
    BUTTON_Y = 72,
    DISPLAY_X = 26,
    DISPLAY_Y = 122,
    DISPLAY_WIDTH = 250,
    DISPLAY_HEIGHT = 50
};

#define CASE FR_RGB(0x343B45)
#define PRINT FR_RGB(0xEEF1F5)
#define GLASS FR_RGB(0x12161B)

static gint32 value_of(FrPanel *panel, FrKp32Group group, int number)
{
    return fr_panel_value(panel, FR_SIGNAL(group, number));
}

static FrConnection *connection_of(FrPanel *panel)
{
    return fr_station_get_connection(fr_panel_get_station(panel));
}

static void print(cairo_t *cr, double x, double y, double size, FrTextStyle style, double alpha,
                  const char *text)
{
    fr_paint_colour(cr, PRINT, alpha);
    fr_paint_text(cr, x, y, size, style, 0, text);
}

static double output_x(int index)
{
    int place = index % PER_SIDE;
    return OUTPUTS_X + PITCH * place + (place >= 8 ? 14 : 0);
}

/* `inward` is the distance from the edge that the output's terminal is on. */
static double output_y(int index, double inward)
{
    return index < PER_SIDE ? inward : HEIGHT - inward;
}

static void draw_output(FrPanel *panel, cairo_t *cr, int index)
{
    const char *label = fr_station_get_label(fr_panel_get_station(panel), FR_SIGNAL(FR_KP32_OUT, index + 1));
    g_autofree char *number = g_strdup_printf("%d", index + 1);
    double x = output_x(index);

    fr_paint_terminal(cr, x, output_y(index, 24), 22);
    print(cr, x, output_y(index, 44), 10, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0.9, number);
    fr_paint_lamp(cr, x, output_y(index, 60), 6.5, FR_LAMP_GREEN, value_of(panel, FR_KP32_OUT, index + 1));
    if (!label)
        return;
    /* Neighbours take turns at two heights, which gives each name the width of two. */
    fr_paint_colour(cr, PRINT, 0.8);
    fr_paint_text(cr, x, output_y(index, index % 2 ? 90 : 77), 10, FR_TEXT_CENTRE, 2 * PITCH - 8, label);
}

/* Only a demo reports its lamps. A real unit's follow from its status. */
static void draw_lamps(FrPanel *panel, cairo_t *cr)
{
    double on = fr_connection_is_open(connection_of(panel));
    double automatic = value_of(panel, FR_KP32_PAUSED, 0) ? 0.45 : value_of(panel, FR_KP32_RUNNING, 0);

    if (fr_connection_is_demo(connection_of(panel))) {
        on = value_of(panel, FR_KP32_ON_LAMP, 0);
        automatic = value_of(panel, FR_KP32_AUTO_LAMP, 0);
    }
    fr_paint_lamp(cr, 42, BUTTON_Y, 7, FR_LAMP_GREEN, on);
    fr_paint_lamp(cr, 86, BUTTON_Y, 7, FR_LAMP_AMBER, automatic);
    print(cr, 42, BUTTON_Y + 30, 10, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0.9, "ON");
    print(cr, 86, BUTTON_Y + 30, 10, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0.9, "AUTO");
}

static void draw_button(FrPanel *panel, cairo_t *cr, FrKp32Group button, GdkRGBA colour, const char *title)
{
    double x = BUTTON_X + BUTTON_PITCH * (button - FR_KP32_START_BUTTON);

    fr_paint_push_button(cr, x, BUTTON_Y, 16, colour, value_of(panel, button, 0));
    fr_paint_colour(cr, PRINT, 0.9);
    fr_paint_text(cr, x, BUTTON_Y + 30, 10, FR_TEXT_CENTRE | FR_TEXT_BOLD, BUTTON_PITCH, title);
}

static void draw_reading(FrPanel *panel, cairo_t *cr, int place, FrSignal signal, const char *title)
{
    double x = DISPLAY_X + 29 + 48 * place;
    gint32 value;
    gboolean known = fr_connection_get_value(connection_of(panel), signal, &value);
    g_autofree char *digits = known ? g_strdup_printf("%d", value) : g_strdup("–");

    print(cr, x, DISPLAY_Y + 13, 10, FR_TEXT_CENTRE, 0.65, title);
    fr_paint_colour(cr, place == 0 ? FR_LAMP_AMBER : PRINT, known && (place == 0 || value) ? 1 : 0.45);
    fr_paint_text(cr, x, DISPLAY_Y + 33, place == 0 ? 19 : 15, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0, digits);
}

static void draw_display(FrPanel *panel, cairo_t *cr)
{
    fr_paint_colour(cr, GLASS, 1);
    fr_paint_rounded(cr, DISPLAY_X, DISPLAY_Y, DISPLAY_WIDTH, DISPLAY_HEIGHT, 6);
    cairo_fill(cr);
    draw_reading(panel, cr, 0, FR_SIGNAL(FR_KP32_LINE, 0), _("Line"));
    for (int counter = 1; counter <= KP32_COUNTERS; counter++) {
        g_autofree char *title = g_strdup_printf("C%d", counter);
        draw_reading(panel, cr, counter, FR_SIGNAL(FR_KP32_COUNTER, counter), title);
    }
}

static const char *state_of(FrPanel *panel)
{
    if (!fr_connection_is_open(connection_of(panel)))
        return _("Not connected");
    return value_of(panel, FR_KP32_PAUSED, 0)    ? _("Paused")
           : value_of(panel, FR_KP32_RUNNING, 0) ? _("Running")
                                                 : _("Stopped");
}

static void draw(FrPanel *panel, cairo_t *cr, gpointer data)
{
    fr_paint_housing(cr, 2, 2, WIDTH - 4, HEIGHT - 4, CASE);
    print(cr, DISPLAY_X + 4, 30, 20, FR_TEXT_BOLD, 1, "KP32/8");
    print(cr, DISPLAY_X + DISPLAY_WIDTH, 32, 12, FR_TEXT_RIGHT, 0.8, state_of(panel));
    draw_lamps(panel, cr);
    draw_button(panel, cr, FR_KP32_START_BUTTON, FR_RGB(0x2EA269), _("Start/Stop"));
    draw_button(panel, cr, FR_KP32_PAUSE_BUTTON, FR_RGB(0x9A9996), _("Pause"));
    draw_display(panel, cr);
    for (int i = 0; i < KP32_OUTPUTS; i++)
        draw_output(panel, cr, i);
}

/* The drawn digits, for a screen reader. */
static void name_display(GtkWidget *display)
{
    FrPanel *panel = FR_PANEL(gtk_widget_get_ancestor(display, FR_TYPE_PANEL));
    g_autofree char *words = g_strdup_printf(
        _("%s; line %d; counters %d, %d, %d, %d"), state_of(panel), value_of(panel, FR_KP32_LINE, 0),
        value_of(panel, FR_KP32_COUNTER, 1), value_of(panel, FR_KP32_COUNTER, 2),
        value_of(panel, FR_KP32_COUNTER, 3), value_of(panel, FR_KP32_COUNTER, 4));

    fr_widget_set_name(display, fr_connection_is_open(connection_of(panel)) ? words : state_of(panel));
}

static void add_display(FrPanel *panel)
{
    GtkWidget *display = g_object_new(ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);

    fr_panel_place(panel, display, DISPLAY_X, DISPLAY_Y, DISPLAY_WIDTH, DISPLAY_HEIGHT);
    g_signal_connect_object(connection_of(panel), "samples", G_CALLBACK(name_display), display,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(connection_of(panel), "state-changed", G_CALLBACK(name_display), display,
                            G_CONNECT_SWAPPED);
    name_display(display);
}

GtkWidget *fr_kp32_panel_new(FrStation *station)
{
    FrPanel *panel = fr_panel_new(station, WIDTH, HEIGHT, draw, NULL);

    fr_panel_watch(panel, "out1..32 line c1..4 running paused on_lamp auto_lamp start_button pause_button");
    for (int i = 0; i < KP32_BUTTONS; i++)
        fr_panel_add_push_button(panel, FR_SIGNAL(FR_KP32_START_BUTTON + i, 0),
                                 BUTTON_X + BUTTON_PITCH * i - 22, BUTTON_Y - 22, 44, 44);
    add_display(panel);
    for (int i = 0; i < KP32_OUTPUTS; i++)
        fr_panel_add_switch(panel, FR_SIGNAL(FR_KP32_OUT, i + 1), output_x(i) - 17, output_y(i, 40) - 31, 34,
                            62);
    return GTK_WIDGET(panel);
}
