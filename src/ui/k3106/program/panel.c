#include "ui/k3106/program/panel.h"

#include "devices/k3106/asm/kind.h"
#include "ui/commands.h"
#include "ui/k3106/program/program-ui.h"
#include "ui/kit/panel.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

/* The wiring diagrams' supply and resistors, and the current that one resistor draws, in 0.1 mA. */
enum {
    SUPPLY_VOLTS = 24,
    END_OF_LINE_OHMS = 7500,
    SHUNT_OHMS = 4700,
    LIMITING_OHMS = 470
};
#define THROUGH(ohms) ((SUPPLY_VOLTS * 10000 + (ohms) / 2) / (ohms))

static const struct {
    const char *name;
    gint32 current;
} presets[] = {
    {NC_("loop", "Normal"), THROUGH(END_OF_LINE_OHMS)},
    {NC_("loop", "Alarm"), THROUGH(END_OF_LINE_OHMS) + THROUGH(SHUNT_OHMS)},
    {NC_("loop", "Fire"), THROUGH(END_OF_LINE_OHMS) + THROUGH(LIMITING_OHMS)},
    {NC_("loop", "Open"), 0},
    {NC_("loop", "Short"), K3106_LOOP_FULL_SCALE},
};

/* The picture. */
enum {
    WIDTH = 1000,
    HEIGHT = 150,
    PINS_X = 196,
    PIN_PITCH = 25,
    INPUTS_Y = 40,
    OUTPUTS_Y = 80,
    SWITCHES_Y = 120,
    LOOPS_X = 410,
    LOOPS_Y = 29,
    LOOP_PITCH = 30,
    SLIDER_X = 480,
    PRESETS_X = 690,
    PRESET_PITCH = 58,
    DEF_X = 96,

    SLIDER_STEPS = 100,
    /* For this long a slider that was moved is not pulled back by values that are still on their way. */
    SLIDER_GRACE_US = 400000
};

typedef struct Front Front;

typedef struct {
    Front *front;
    GtkWidget *widget;
    FrSignal signal;
    gint32 preset; /* the value that a button sets, or -1 for the opposite of the present one */
    gint64 moved_at;
} Control;

struct Front {
    FrPanel *panel;
    FrK3106Wiring wiring;
    gboolean is_stations;
    GPtrArray *controls;
};

gint32 fr_k3106_normal_loop_current(void)
{
    return presets[0].current;
}

static gint32 value_of(const Front *front, FrSignal signal)
{
    return front->wiring.read(front->wiring.data, signal);
}

static gboolean is_live(const Front *front)
{
    FrConnection *connection = fr_station_get_connection(fr_panel_get_station(front->panel));
    return !front->is_stations || (fr_connection_is_open(connection) && fr_connection_is_demo(connection));
}

static void print(cairo_t *cr, double x, double y, double size, FrTextStyle style, double width,
                  const char *text)
{
    fr_paint_colour(cr, FR_RGB(0xF6F5F4), 0.92);
    fr_paint_text(cr, x, y, size, style, width, text);
}

static void draw_dip_switch(cairo_t *cr, double x, double y, gboolean on)
{
    fr_paint_colour(cr, FR_RGB(0xC01C28), 1);
    cairo_rectangle(cr, x - PIN_PITCH / 2.0, y - 14, PIN_PITCH, 28);
    cairo_fill(cr);
    fr_paint_colour(cr, FR_RGB(0x000000), 0.55);
    fr_paint_rounded(cr, x - 5, y - 10, 10, 20, 2);
    cairo_fill(cr);
    fr_paint_colour(cr, FR_RGB(0xFFFFFF), 1);
    fr_paint_rounded(cr, x - 5, on ? y - 10 : y + 1, 10, 9, 2);
    cairo_fill(cr);
}

static void draw_pins(const Front *front, cairo_t *cr)
{
    print(cr, PINS_X - 18, INPUTS_Y, 11, FR_TEXT_RIGHT, 64, _("Inputs"));
    print(cr, PINS_X - 18, OUTPUTS_Y, 11, FR_TEXT_RIGHT, 64, _("Outputs"));
    print(cr, PINS_X - 18, SWITCHES_Y, 11, FR_TEXT_RIGHT, 64, _("Switches"));
    for (guint i = 0; i < K3106_INPUTS; i++) {
        double x = PINS_X + PIN_PITCH * i;

        print(cr, x, 13, 10, FR_TEXT_CENTRE, 0, (char[]){(char)('0' + i), '\0'});
        fr_paint_terminal(cr, x, INPUTS_Y + 7, 17);
        fr_paint_lamp(cr, x, INPUTS_Y - 11, 4.5, FR_LAMP_GREEN, value_of(front, FR_SIGNAL(FR_K3106_DI, i)));
        fr_paint_terminal(cr, x, OUTPUTS_Y + 9, 17);
        fr_paint_lamp(cr, x, OUTPUTS_Y - 9, 4.5, FR_LAMP_RED, value_of(front, FR_SIGNAL(FR_K3106_DO, i)));
        draw_dip_switch(cr, x, SWITCHES_Y + 2, value_of(front, FR_SIGNAL(FR_K3106_SWITCH, i)));
    }
}

static void draw_loop(const Front *front, cairo_t *cr, guint loop)
{
    double y = LOOPS_Y + LOOP_PITCH * loop;
    gint32 current = value_of(front, FR_SIGNAL(FR_K3106_LOOP, loop));
    g_autofree char *name = g_strdup_printf(_("Loop %u"), loop);
    g_autofree char *reading = g_strdup_printf(_("%.1f mA"), current / 10.0);

    fr_paint_lamp(cr, LOOPS_X, y, 4.5, FR_LAMP_GREEN, value_of(front, FR_SIGNAL(FR_K3106_LOOP_POWER, loop)));
    print(cr, LOOPS_X + 13, y, 11, FR_TEXT_LEFT, SLIDER_X - LOOPS_X - 10, name);
    if (current > K3106_LOOP_LIMIT)
        fr_paint_colour(cr, FR_LAMP_AMBER, 1);
    fr_paint_text(cr, PRESETS_X - 8, y, 11, FR_TEXT_RIGHT | FR_TEXT_BOLD, 0, reading);
}

static void draw(FrPanel *panel, cairo_t *cr, gpointer data)
{
    const Front *front = data;

    fr_paint_housing(cr, 0, 0, WIDTH, HEIGHT, FR_RGB(0x4A5560));
    print(cr, 26, 30, 19, FR_TEXT_BOLD, 0, "K-3106");
    for (guint i = 0; i < K3106_LEDS; i++) {
        fr_paint_lamp(cr, 34, 64 + 24 * i, 6, i ? FR_LAMP_AMBER : FR_LAMP_RED,
                      value_of(front, FR_SIGNAL(FR_K3106_LED, i + 1)));
        print(cr, 49, 64 + 24 * i, 11, FR_TEXT_LEFT, 0, i ? "Led2" : "Led1");
    }
    if (front->is_stations) {
        print(cr, DEF_X - 19, SWITCHES_Y + 2, 11, FR_TEXT_RIGHT, 0, "def");
        draw_dip_switch(cr, DEF_X, SWITCHES_Y + 2, value_of(front, FR_SIGNAL(FR_K3106_DEF_SWITCH, 0)));
    }
    draw_pins(front, cr);
    for (guint loop = 0; is_live(front) && loop < K3106_LOOPS; loop++)
        draw_loop(front, cr, loop);
    if (!is_live(front))
        print(cr, (LOOPS_X + WIDTH - 30) / 2.0, HEIGHT / 2.0, 12, FR_TEXT_CENTRE, WIDTH - LOOPS_X - 30,
              _("A unit reports only its registers. This panel works on the demo and in the debugger."));
}

/* The slider is cubic, because the states of a loop differ by a few of its 500 mA. */
static gint32 current_at(double position)
{
    return (gint32)lround(K3106_LOOP_FULL_SCALE * pow(position / SLIDER_STEPS, 3));
}

static void slide(GtkRange *slider, Control *control)
{
    const FrK3106Wiring *wiring = &control->front->wiring;

    control->moved_at = g_get_monotonic_time();
    wiring->drive(wiring->data, control->signal, current_at(gtk_range_get_value(slider)));
}

static void press(Control *control)
{
    const Front *front = control->front;

    for (guint i = 0; i < front->controls->len; i++)
        ((Control *)front->controls->pdata[i])->moved_at = 0;
    front->wiring.drive(front->wiring.data, control->signal,
                        control->preset >= 0 ? control->preset : !value_of(front, control->signal));
}

static void show_control(Control *control)
{
    gint32 value = value_of(control->front, control->signal);
    gboolean on = control->preset >= 0 ? value == control->preset : value != 0;

    if (!GTK_IS_RANGE(control->widget)) {
        fr_widget_set_class(control->widget, "chosen", on);
        gtk_accessible_update_state(GTK_ACCESSIBLE(control->widget), GTK_ACCESSIBLE_STATE_PRESSED, on, -1);
    } else if (value != current_at(gtk_range_get_value(GTK_RANGE(control->widget))) &&
               g_get_monotonic_time() - control->moved_at > SLIDER_GRACE_US) {
        g_signal_handlers_block_by_func(control->widget, slide, control);
        gtk_range_set_value(GTK_RANGE(control->widget),
                            SLIDER_STEPS * cbrt((double)value / K3106_LOOP_FULL_SCALE));
        g_signal_handlers_unblock_by_func(control->widget, slide, control);
    }
}

void fr_k3106_panel_refresh(GtkWidget *panel)
{
    const Front *front = g_object_get_data(G_OBJECT(panel), "front");

    if (!gtk_widget_get_mapped(panel))
        return;
    for (guint i = 0; i < front->controls->len; i++) {
        Control *control = front->controls->pdata[i];

        gtk_widget_set_visible(control->widget, is_live(front));
        show_control(control);
    }
    gtk_widget_queue_draw(panel);
}

static Control *add_control(Front *front, GtkWidget *widget, const char *name, FrSignal signal, gint32 preset)
{
    Control *control = g_memdup2(&(Control){front, widget, signal, preset}, sizeof *control);

    g_ptr_array_add(front->controls, control);
    fr_widget_set_name(widget, name);
    if (GTK_IS_BUTTON(widget))
        g_signal_connect_swapped(widget, "clicked", G_CALLBACK(press), control);
    return control;
}

static void add_switch(Front *front, FrSignal signal, double x, double y, double height)
{
    g_autofree char *name = fr_station_describe_signal(fr_panel_get_station(front->panel), signal);
    GtkWidget *button =
        fr_panel_add_hotspot(front->panel, x - PIN_PITCH / 2.0, y - height / 2, PIN_PITCH, height);

    gtk_widget_set_tooltip_text(button, name);
    add_control(front, button, name, signal, -1);
}

static void add_loop(Front *front, guint loop)
{
    FrSignal signal = FR_SIGNAL(FR_K3106_LOOP, loop);
    GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, SLIDER_STEPS, 1);
    g_autofree char *slider_name = g_strdup_printf(_("Current of loop %u"), loop);
    double y = LOOPS_Y + LOOP_PITCH * loop;

    gtk_widget_add_css_class(slider, "loop");
    g_signal_connect(slider, "value-changed", G_CALLBACK(slide),
                     add_control(front, slider, slider_name, signal, -1));
    fr_panel_place(front->panel, slider, SLIDER_X, y - 13, 140, 26);
    for (guint i = 0; i < G_N_ELEMENTS(presets); i++) {
        const char *preset = g_dpgettext2(NULL, "loop", presets[i].name);
        g_autofree char *name = g_strdup_printf(_("Loop %u: %s"), loop, preset);
        GtkWidget *button = gtk_button_new_with_label(preset);

        gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))), PANGO_ELLIPSIZE_END);
        gtk_widget_set_tooltip_text(button, name);
        gtk_widget_add_css_class(button, "preset");
        add_control(front, button, name, signal, presets[i].current);
        fr_panel_place(front->panel, button, PRESETS_X + PRESET_PITCH * i, y - 12, PRESET_PITCH - 3, 24);
    }
}

static void free_front(gpointer data)
{
    g_ptr_array_unref(((Front *)data)->controls);
    g_free(data);
}

static Front *new_front(FrStation *station)
{
    Front *front = g_new0(Front, 1);

    front->panel = fr_panel_new(station, WIDTH, HEIGHT, draw, front);
    front->controls = g_ptr_array_new_with_free_func(g_free);
    g_object_set_data_full(G_OBJECT(front->panel), "front", front, free_front);
    g_signal_connect_after(front->panel, "map", G_CALLBACK(fr_k3106_panel_refresh), NULL);
    for (guint i = 0; i < K3106_INPUTS; i++)
        add_switch(front, FR_SIGNAL(FR_K3106_DI, i), PINS_X + PIN_PITCH * i, INPUTS_Y, 38);
    for (guint i = 0; i < K3106_SWITCHES; i++)
        add_switch(front, FR_SIGNAL(FR_K3106_SWITCH, i), PINS_X + PIN_PITCH * i, SWITCHES_Y + 2, 28);
    for (guint loop = 0; loop < K3106_LOOPS; loop++)
        add_loop(front, loop);
    return front;
}

GtkWidget *fr_k3106_panel_new_wired(FrStation *station, FrK3106Wiring wiring)
{
    Front *front = new_front(station);

    front->wiring = wiring;
    return GTK_WIDGET(front->panel);
}

static gint32 read_unit(gpointer panel, FrSignal signal)
{
    return fr_panel_value(panel, signal);
}

static void drive_unit(gpointer panel, FrSignal signal, gint32 value)
{
    fr_command_set(fr_panel_get_station(panel), signal, value);
}

GtkWidget *fr_k3106_panel_new(FrStation *station)
{
    static const char *const news[] = {"samples", "state-changed"};
    Front *front = new_front(station);

    front->wiring = (FrK3106Wiring){read_unit, drive_unit, front->panel};
    front->is_stations = TRUE;
    add_switch(front, FR_SIGNAL(FR_K3106_DEF_SWITCH, 0), DEF_X, SWITCHES_Y + 2, 28);
    fr_panel_watch(front->panel, "di0..7 do0..7 sw0..7 led1..2 loop0..3 loop_power0..3 def");
    for (gsize i = 0; i < G_N_ELEMENTS(news); i++)
        g_signal_connect_object(fr_station_get_connection(station), news[i],
                                G_CALLBACK(fr_k3106_panel_refresh), front->panel, G_CONNECT_SWAPPED);
    return GTK_WIDGET(front->panel);
}
