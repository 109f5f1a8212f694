/* The controls over the picture of the board. A pin acts on its signal, and its caption sets it up. */
#include "ui/mp714/front-panel.h"

#include "devices/mp714/connector.h"
#include "service/simulate.h"
#include "ui/commands.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/monitor/lane.h"
#include "ui/mp714/picture.h"

#include <glib/gi18n.h>

#define PINS_KEY "mp714-pins"

typedef struct {
    FrPanel *panel;
    guint number;
    FrMp714Pin use;
    GtkWidget *button;
    int shown_level;
} Pin;

static FrStation *station_of(const Pin *pin)
{
    return fr_panel_get_station(pin->panel);
}

static gboolean is_line(const Pin *pin)
{
    return !pin->use.supply && FR_SIGNAL_GROUP(pin->use.signal) == FR_MP714_IO;
}

static char *describe(const Pin *pin)
{
    g_autofree char *what = pin->use.supply ? g_strdup(pin->use.supply)
                                            : fr_station_describe_signal(station_of(pin), pin->use.signal);

    if (fr_mp714_numbers_wires(station_of(pin)))
        return g_strdup_printf(_("Wire %u: %s"), fr_mp714_wire_of_pin(pin->number), what);
    return g_strdup_printf(_("Pin %u: %s"), pin->number, what);
}

static void show_names(FrPanel *panel)
{
    Pin *pins = g_object_get_data(G_OBJECT(panel), PINS_KEY);

    for (Pin *pin = pins; pin < pins + FR_MP714_PINS; pin++) {
        g_autofree char *name = describe(pin);
        fr_widget_set_name(pin->button, name);
        gtk_widget_set_tooltip_text(pin->button, name);
    }
    gtk_widget_queue_draw(GTK_WIDGET(panel));
}

static void show_levels(FrPanel *panel)
{
    Pin *pins = g_object_get_data(G_OBJECT(panel), PINS_KEY);

    for (Pin *pin = pins; pin < pins + FR_MP714_PINS; pin++) {
        int level = is_line(pin) && fr_panel_value(panel, pin->use.signal);
        if (level != pin->shown_level)
            gtk_accessible_update_state(GTK_ACCESSIBLE(pin->button), GTK_ACCESSIBLE_STATE_PRESSED,
                                        level ? GTK_ACCESSIBLE_TRISTATE_TRUE : GTK_ACCESSIBLE_TRISTATE_FALSE,
                                        -1);
        pin->shown_level = level;
    }
}

static gpointer drive_job(FrUnit *unit, gpointer reading, GError **error)
{
    if (unit->demo)
        fr_demo_drive(unit, *(FrReading *)reading);
    return NULL;
}

/* The driver refuses to set an input, but a demo's can be driven from outside. */
static void toggle_line(const Pin *pin)
{
    FrConnection *connection = fr_station_get_connection(station_of(pin));
    FrReading reading = {pin->use.signal, !fr_panel_value(pin->panel, pin->use.signal)};

    if (fr_connection_is_demo(connection) && fr_mp714_line_is_input(pin->panel, reading.signal))
        fr_connection_run_async(connection, drive_job, g_memdup2(&reading, sizeof reading), g_free, NULL,
                                NULL, NULL, NULL);
    else
        fr_command_set(station_of(pin), reading.signal, reading.value);
}

static void drive_channel(GtkWidget *parent, FrValues *values, gpointer data)
{
    const Pin *pin = data;
    fr_command_set(station_of(pin), pin->use.signal, (gint32)fr_values_number(values, "value"));
}

static void click_pin(Pin *pin)
{
    static const FrField value_fields[] = {{"value", N_("Value"), FR_FIELD_NUMBER, "512", 0, MP714_ADC_MAX},
                                           {0}};
    FrConnection *connection = fr_station_get_connection(station_of(pin));
    g_autofree char *name = describe(pin);

    if (pin->use.supply)
        fr_station_say(station_of(pin), _("%s is pin %u of the connector and wire %u of the ribbon"),
                       pin->use.supply, pin->number, fr_mp714_wire_of_pin(pin->number));
    else if (!fr_connection_is_open(connection))
        fr_station_say(station_of(pin), _("The unit is not connected"));
    else if (is_line(pin))
        toggle_line(pin);
    else if (fr_connection_is_demo(connection))
        fr_dialog_ask_values(GTK_WIDGET(pin->panel), name,
                             _("Hold the demo’s input at a value: 1023 is 5 V."), _("Set"), value_fields,
                             NULL, drive_channel, pin, NULL);
    else
        fr_lane_edit(station_of(pin), pin->use.signal, GTK_WIDGET(pin->panel));
}

static void set_direction(GtkWidget *panel, FrValues *values, gpointer action)
{
    fr_command_act(fr_panel_get_station(FR_PANEL(panel)), action, values, panel);
}

static void click_caption(Pin *pin)
{
    if (!is_line(pin)) {
        fr_lane_edit(station_of(pin), pin->use.signal, GTK_WIDGET(pin->panel));
        return;
    }

    const FrAction *action = fr_device_find_action(&fr_mp714_device, "direction");
    const char *obstacle = fr_command_obstacle(station_of(pin), action);
    g_autoptr(FrValues) values = fr_values_new();
    g_autofree char *line = g_strdup_printf("%u", FR_SIGNAL_NUMBER(pin->use.signal));

    fr_values_set(values, "line", line);
    fr_values_set(values, "direction",
                  fr_mp714_line_is_input(pin->panel, pin->use.signal) ? "output" : "input");
    if (obstacle)
        fr_station_say(station_of(pin), "%s", obstacle);
    else
        fr_dialog_ask_values(GTK_WIDGET(pin->panel), _(action->title), _(action->help), _(action->title),
                             action->fields, values, set_direction, (gpointer)action, NULL);
}

static GtkWidget *add_hotspot(Pin *pin, graphene_rect_t area, void (*clicked)(Pin *pin))
{
    GtkWidget *button =
        fr_panel_add_hotspot(pin->panel, area.origin.x, area.origin.y, area.size.width, area.size.height);

    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), pin);
    return button;
}

static void add_pin(Pin *pin)
{
    pin->button = add_hotspot(pin, fr_mp714_pin_area(pin->number), click_pin);
    if (pin->use.supply)
        return;

    const char *signal = fr_signal_name(fr_mp714_device.models->signals, pin->use.signal);
    g_autofree char *name = is_line(pin) ? g_strdup_printf(_("Set the direction of %s"), signal)
                                         : g_strdup_printf(_("Set the name and scale of %s"), signal);
    GtkWidget *caption = add_hotspot(pin, fr_mp714_caption_area(pin->number), click_caption);

    fr_widget_set_name(caption, name);
    gtk_widget_set_tooltip_text(caption, name);
}

static void choose_numbering(FrPanel *panel, GtkToggleButton *wires)
{
    fr_mp714_set_numbers_wires(fr_panel_get_station(panel), gtk_toggle_button_get_active(wires));
}

static void add_numbering(FrPanel *panel)
{
    const double width = 320;
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "halign", GTK_ALIGN_END, NULL);
    GtkWidget *pins = gtk_toggle_button_new_with_label(_("Connector Pins"));
    GtkWidget *wires = gtk_toggle_button_new_with_label(_("Ribbon Wires"));

    gtk_widget_add_css_class(box, "linked");
    gtk_widget_add_css_class(box, "mp714-numbering");
    gtk_box_append(GTK_BOX(box), pins);
    gtk_box_append(GTK_BOX(box), wires);
    gtk_toggle_button_set_group(GTK_TOGGLE_BUTTON(wires), GTK_TOGGLE_BUTTON(pins));
    gtk_toggle_button_set_active(
        GTK_TOGGLE_BUTTON(fr_mp714_numbers_wires(fr_panel_get_station(panel)) ? wires : pins), TRUE);
    g_signal_connect_swapped(wires, "toggled", G_CALLBACK(choose_numbering), panel);
    fr_panel_place(panel, box, FR_MP714_PICTURE_WIDTH - 24 - width, 9, width, 22);
}

GtkWidget *fr_mp714_panel_new(FrStation *station)
{
    FrPanel *panel =
        fr_panel_new(station, FR_MP714_PICTURE_WIDTH, FR_MP714_PICTURE_HEIGHT, fr_mp714_picture_draw, NULL);
    FrConnection *connection = fr_station_get_connection(station);
    Pin *pins = g_new0(Pin, FR_MP714_PINS);

    fr_panel_set_backdrop(panel, fr_mp714_picture_draw_board);
    g_object_set_data_full(G_OBJECT(panel), PINS_KEY, pins, g_free);
    for (guint relay = 1; relay <= MP714_RELAYS; relay++) {
        graphene_rect_t area = fr_mp714_relay_area(relay);
        fr_panel_add_switch(panel, FR_SIGNAL(FR_MP714_RELAY, relay), area.origin.x, area.origin.y,
                            area.size.width, area.size.height);
    }
    add_numbering(panel);
    for (guint i = 0; i < FR_MP714_PINS; i++) {
        pins[i] = (Pin){panel, i + 1, fr_mp714_pin(i + 1)};
        add_pin(&pins[i]);
    }
    fr_panel_watch(panel, "relay1..4 io1..18 adc1..4 dir1..18");

    g_signal_connect_object(station, "labels-changed", G_CALLBACK(show_names), panel, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "setting-changed", G_CALLBACK(show_names), panel, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "samples", G_CALLBACK(show_levels), panel, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(show_levels), panel, G_CONNECT_SWAPPED);
    show_names(panel);
    show_levels(panel);
    return GTK_WIDGET(panel);
}
