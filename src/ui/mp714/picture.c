#include "ui/mp714/picture.h"

#include "devices/mp714/connector.h"
#include "ui/monitor/lane.h"

#include <glib/gi18n.h>

#define NUMBERING_SETTING "mp714.numbering"
#define WHITE FR_RGB(0xFFFFFF)
#define DARK FR_RGB(0x1C1B22)
#define ANALOG_BLUE FR_RGB(0x99C1F1)

enum {
    RELAYS_X = 22,
    RELAY_PITCH = 84,
    RELAY_WIDTH = 78,
    CONTACT_PITCH = 24,
    TERMINAL_Y = 40,
    TERMINAL_SIZE = CONTACT_PITCH - 2,
    RELAY_Y = 56,
    RELAY_HEIGHT = 102,
    CONNECTOR_X = 368,
    CONNECTOR_Y = 114, /* its middle */
    PIN_PITCH = 47,
    ROW_HEIGHT = 33,
    CAPTION_HEIGHT = 40,
    PIN_RADIUS = 11
};

gboolean fr_mp714_numbers_wires(FrStation *station)
{
    return g_strcmp0(fr_station_get_setting(station, NUMBERING_SETTING), "wires") == 0;
}

void fr_mp714_set_numbers_wires(FrStation *station, gboolean wires)
{
    fr_station_set_setting(station, NUMBERING_SETTING, wires ? "wires" : NULL);
}

gboolean fr_mp714_line_is_input(FrPanel *panel, FrSignal line)
{
    return fr_panel_value(panel, FR_SIGNAL(FR_MP714_DIRECTION, FR_SIGNAL_NUMBER(line)));
}

graphene_rect_t fr_mp714_relay_area(guint relay)
{
    return GRAPHENE_RECT_INIT(RELAYS_X + (relay - 1) * RELAY_PITCH, RELAY_Y, RELAY_WIDTH, RELAY_HEIGHT);
}

static gboolean is_in_lower_row(guint pin)
{
    return pin <= FR_MP714_PINS_IN_ROW;
}

graphene_rect_t fr_mp714_pin_area(guint pin)
{
    guint column = (fr_mp714_wire_of_pin(pin) - 1) / 2;
    return GRAPHENE_RECT_INIT(CONNECTOR_X + column * PIN_PITCH,
                              CONNECTOR_Y - (is_in_lower_row(pin) ? 0 : ROW_HEIGHT), PIN_PITCH, ROW_HEIGHT);
}

graphene_rect_t fr_mp714_caption_area(guint pin)
{
    graphene_rect_t area = fr_mp714_pin_area(pin);

    area.origin.y += is_in_lower_row(pin) ? ROW_HEIGHT + 3 : -CAPTION_HEIGHT - 3;
    area.size.height = CAPTION_HEIGHT;
    return area;
}

static gboolean is_known(FrPanel *panel, FrSignal signal)
{
    gint32 value;
    return fr_connection_get_value(fr_station_get_connection(fr_panel_get_station(panel)), signal, &value);
}

static void stroke(cairo_t *cr, double x1, double y1, double x2, double y2, gboolean closed)
{
    fr_paint_colour(cr, closed ? FR_LAMP_AMBER : WHITE, closed ? 1 : 0.45);
    cairo_set_line_width(cr, closed ? 3 : 1.5);
    cairo_move_to(cr, x1, y1);
    cairo_line_to(cr, x2, y2);
    cairo_stroke(cr);
}

/* `closed` is the contact that the common one touches: -1 for contact 1, 1 for contact 3, 0 if unknown. */
static void draw_contacts(cairo_t *cr, double x, int closed)
{
    const char *const names[] = {C_("relay contact", "NC"), C_("relay contact", "COM"),
                                 C_("relay contact", "NO")};
    const double tip = RELAY_Y + 22, pivot = RELAY_Y + 48;

    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int side = -1; side <= 1; side++) {
        double at = x + side * CONTACT_PITCH;
        gboolean conducts = closed != 0 && (side == 0 || side == closed);

        stroke(cr, at, TERMINAL_Y + TERMINAL_SIZE / 2.0 + 1, at, side == 0 ? pivot : tip, conducts);
        fr_paint_colour(cr, conducts ? FR_LAMP_AMBER : WHITE, conducts ? 1 : 0.75);
        fr_paint_text(cr, at, TERMINAL_Y - 20, 9, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0, names[side + 1]);
    }
    if (closed != 0)
        stroke(cr, x, pivot, x + closed * CONTACT_PITCH, tip, TRUE);
}

static void draw_relay_case(cairo_t *cr, guint relay)
{
    double left = fr_mp714_relay_area(relay).origin.x;
    g_autofree char *name = g_strdup_printf("REL%u", relay);

    fr_paint_colour(cr, FR_RGB(0x1A4E94), 1);
    fr_paint_rounded(cr, left, RELAY_Y, RELAY_WIDTH, RELAY_HEIGHT, 5);
    cairo_fill(cr);
    for (int side = -1; side <= 1; side++)
        fr_paint_terminal(cr, left + RELAY_WIDTH / 2.0 + side * CONTACT_PITCH, TERMINAL_Y, TERMINAL_SIZE);
    fr_paint_colour(cr, WHITE, 1);
    fr_paint_text(cr, left + 28, RELAY_Y + 69, 13, FR_TEXT_BOLD, 0, name);
}

static void draw_relay(FrPanel *panel, cairo_t *cr, guint relay)
{
    FrSignal signal = FR_SIGNAL(FR_MP714_RELAY, relay);
    const char *label = fr_station_get_label(fr_panel_get_station(panel), signal);
    double left = fr_mp714_relay_area(relay).origin.x, x = left + RELAY_WIDTH / 2.0;
    gboolean on = fr_panel_value(panel, signal), known = is_known(panel, signal);

    draw_contacts(cr, x, !known ? 0 : (on ? 1 : -1));
    fr_paint_lamp(cr, left + 15, RELAY_Y + 69, 5.5, FR_LAMP_RED, on);
    fr_paint_colour(cr, WHITE, 1);
    if (known)
        fr_paint_text(cr, x, RELAY_Y + 89, 10, FR_TEXT_CENTRE, RELAY_WIDTH,
                      on ? _("2–3 closed") : _("1–2 closed"));
    if (label)
        fr_paint_text(cr, x, RELAY_Y + RELAY_HEIGHT + 14, 11, FR_TEXT_CENTRE, RELAY_PITCH - 2, label);
}

static GdkRGBA colour_of(FrPanel *panel, FrMp714Pin use)
{
    if (use.supply)
        return use.supply[0] == '+' ? FR_LAMP_RED : FR_RGB(0xC0BFBC);
    if (FR_SIGNAL_GROUP(use.signal) == FR_MP714_ADC)
        return ANALOG_BLUE;
    return fr_mp714_line_is_input(panel, use.signal) ? FR_LAMP_GREEN : FR_LAMP_AMBER;
}

/* A line is filled while it is high, and round if it is an input. A channel's ring shows its level. */
static void draw_pin(FrPanel *panel, cairo_t *cr, guint pin)
{
    FrMp714Pin use = fr_mp714_pin(pin);
    gboolean is_line = !use.supply && FR_SIGNAL_GROUP(use.signal) == FR_MP714_IO;
    gboolean is_live = !use.supply && is_known(panel, use.signal);
    gint32 value = is_live ? fr_panel_value(panel, use.signal) : 0;
    graphene_rect_t area = fr_mp714_pin_area(pin);
    double x = area.origin.x + PIN_PITCH / 2.0, y = area.origin.y + ROW_HEIGHT / 2.0;
    g_autofree char *number = g_strdup_printf(
        "%u", fr_mp714_numbers_wires(fr_panel_get_station(panel)) ? fr_mp714_wire_of_pin(pin) : pin);

    fr_paint_rounded(cr, x - PIN_RADIUS, y - PIN_RADIUS, 2 * PIN_RADIUS, 2 * PIN_RADIUS,
                     is_line && is_live && !fr_mp714_line_is_input(panel, use.signal) ? 3 : PIN_RADIUS);
    fr_paint_colour(cr, is_live || use.supply ? colour_of(panel, use) : WHITE, is_line && value ? 1 : 0.45);
    cairo_set_line_width(cr, 1.5);
    if (is_line && value)
        cairo_fill_preserve(cr);
    cairo_stroke(cr);
    if (!is_line && value) {
        fr_paint_colour(cr, ANALOG_BLUE, 1);
        cairo_set_line_width(cr, 3.5);
        cairo_arc(cr, x, y, PIN_RADIUS, G_PI_2, G_PI_2 + 2 * G_PI * value / MP714_ADC_MAX);
        cairo_stroke(cr);
    }
    fr_paint_colour(cr, is_line && value ? DARK : WHITE, 1);
    fr_paint_text(cr, x, y, 11, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0, number);
}

static char *state_of(FrPanel *panel, FrSignal signal)
{
    if (FR_SIGNAL_GROUP(signal) == FR_MP714_IO)
        return g_strdup(fr_mp714_line_is_input(panel, signal) ? _("input") : _("output"));

    FrLane lane = fr_lane_for_signal(fr_panel_get_station(panel), signal);
    return fr_lane_format(&lane, fr_panel_value(panel, signal));
}

/* A pin has three lines that read outwards from the connector: signal, state, name. */
static void draw_caption_line(cairo_t *cr, guint pin, int line, double size, FrTextStyle style,
                              double max_width, const char *text)
{
    double outwards = ROW_HEIGHT + 10 + 12.5 * line;

    fr_paint_text(cr, fr_mp714_pin_area(pin).origin.x + PIN_PITCH / 2.0,
                  CONNECTOR_Y + (is_in_lower_row(pin) ? outwards : -outwards), size, FR_TEXT_CENTRE | style,
                  max_width, text);
}

static void draw_signal_name(cairo_t *cr, guint pin)
{
    FrMp714Pin use = fr_mp714_pin(pin);

    fr_paint_colour(cr, WHITE, use.supply ? 0.75 : 1);
    draw_caption_line(cr, pin, 0, 11, FR_TEXT_BOLD, 0,
                      use.supply ? use.supply : fr_signal_name(fr_mp714_device.models->signals, use.signal));
}

static void draw_caption(FrPanel *panel, cairo_t *cr, guint pin)
{
    FrMp714Pin use = fr_mp714_pin(pin);

    if (use.supply)
        return;

    const char *label = fr_station_get_label(fr_panel_get_station(panel), use.signal);
    fr_paint_colour(cr, WHITE, 1);
    if (label)
        draw_caption_line(cr, pin, 2, 9, 0, PIN_PITCH - 1, label);
    if (is_known(panel, use.signal)) {
        g_autofree char *state = state_of(panel, use.signal);
        fr_paint_colour(cr, colour_of(panel, use), 1);
        draw_caption_line(cr, pin, 1, 10, 0, PIN_PITCH + 2, state);
    }
}

void fr_mp714_picture_draw_board(FrPanel *panel, cairo_t *cr, gpointer data)
{
    fr_paint_housing(cr, 0, 0, FR_MP714_PICTURE_WIDTH, FR_MP714_PICTURE_HEIGHT, FR_RGB(0x16553A));
    for (guint relay = 1; relay <= MP714_RELAYS; relay++)
        draw_relay_case(cr, relay);

    fr_paint_colour(cr, WHITE, 0.85);
    fr_paint_text(cr, CONNECTOR_X + 4, 20, 13, FR_TEXT_BOLD, 0, "MP714 · IDC-26");
    fr_paint_colour(cr, DARK, 1);
    fr_paint_rounded(cr, CONNECTOR_X, CONNECTOR_Y - ROW_HEIGHT - 1, FR_MP714_PINS_IN_ROW * PIN_PITCH,
                     2 * ROW_HEIGHT + 2, 5);
    cairo_fill(cr);
    for (guint pin = 1; pin <= FR_MP714_PINS; pin++)
        draw_signal_name(cr, pin);
}

void fr_mp714_picture_draw(FrPanel *panel, cairo_t *cr, gpointer data)
{
    for (guint relay = 1; relay <= MP714_RELAYS; relay++)
        draw_relay(panel, cr, relay);
    for (guint pin = 1; pin <= FR_MP714_PINS; pin++) {
        draw_pin(panel, cr, pin);
        draw_caption(panel, cr, pin);
    }
}
