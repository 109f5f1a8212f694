/* The monitor's picture: four lamps over their curves, the tasks, the switches and the status lamp. */
#include "ui/asou4/views.h"

#include "devices/asou4/device.h"
#include "devices/asou4/program.h"
#include "devices/asou4/tools.h"
#include "ui/asou4/paint.h"
#include "ui/kit/panel.h"

#include <glib/gi18n.h>

#define INK FR_RGB(0xFFFFFF)

enum {
    WIDTH = 980,
    HEIGHT = 200,
    FIRST_LAMP = 82,
    LAMP_PITCH = 112,
    LAMP_Y = 52,
    TASKS_X = 500,
    SWITCHES_X = 722,
    SWITCHES_Y = 28,
    SWITCH_PITCH = 26
};

static int value_of(FrPanel *panel, FrAsou4Group group, int number)
{
    return fr_panel_value(panel, FR_SIGNAL(group, number));
}

/* The unit does not know its lamps' colours, so they are those of the show in the editor. */
static GdkRGBA colour_of(FrPanel *panel, int output)
{
    FrDocument *document = fr_station_get_document(fr_panel_get_station(panel), &fr_asou4_show_kind);
    const FrProgram *program = fr_document_get_program(document);

    return program ? FR_RGB(((const FrAsou4Program *)program->data)->show->colours[output - 1])
                   : FR_LAMP_AMBER;
}

static void paint_output(FrPanel *panel, cairo_t *cr, int output)
{
    double x = FIRST_LAMP + LAMP_PITCH * (output - 1);
    int level = value_of(panel, FR_ASOU4_OUT, output),
        brightness = value_of(panel, FR_ASOU4_BRIGHTNESS, output);
    Asou4Curve curve = {
        (guint8)value_of(panel, FR_ASOU4_TYPE, output),
        (guint8)value_of(panel, FR_ASOU4_LIMIT, output),
        {(guint8)value_of(panel, FR_ASOU4_KNEE_LEVEL, output),
         (guint8)value_of(panel, FR_ASOU4_KNEE_BRIGHTNESS, output)},
    };
    graphene_rect_t box = GRAPHENE_RECT_INIT((float)x - 40, 116, 80, 60);
    const char *label = fr_station_get_label(fr_panel_get_station(panel), FR_SIGNAL(FR_ASOU4_OUT, output));
    g_autofree char *caption =
        label ? g_strdup_printf("%s: %d", label, level) : g_strdup_printf("out%d: %d", output, level);
    GdkRGBA colour = colour_of(panel, output);

    fr_asou4_paint_bulb(cr, x, LAMP_Y, 19, colour, brightness);
    fr_asou4_paint_curve(cr, &box, curve, colour, INK);
    fr_asou4_paint_dot(cr, fr_asou4_curve_point(&box, level, brightness), 3.5, colour);
    fr_paint_colour(cr, INK, 0.9);
    fr_paint_text(cr, x, 98, 12, FR_TEXT_CENTRE, LAMP_PITCH - 6, caption);
}

static void paint_tasks(FrPanel *panel, cairo_t *cr)
{
    fr_paint_colour(cr, INK, 0.7);
    fr_paint_text(cr, TASKS_X, 34, 11, FR_TEXT_LEFT, 200, _("Tasks, at segment : command"));
    for (int i = 0; i < ASOU4_TASKS; i++) {
        int place = value_of(panel, FR_ASOU4_TASK, i + 1), row = i / 2;
        double x = TASKS_X + i % 2 * 98, y = 50 + row * 33;
        g_autofree char *text =
            g_strdup_printf("%d : %d", place / FR_ASOU4_SEGMENT_WEIGHT, place % FR_ASOU4_SEGMENT_WEIGHT);

        fr_paint_colour(cr, place ? FR_LAMP_GREEN : INK, place ? 0.2 : 0.06);
        fr_paint_rounded(cr, x, y, 92, 27, 6);
        cairo_fill(cr);
        fr_paint_colour(cr, place ? FR_LAMP_GREEN : INK, place ? 1 : 0.4);
        fr_paint_text(cr, x + 10, y + 13.5, 12, FR_TEXT_BOLD, 0, (char[]){(char)('1' + i), '\0'});
        fr_paint_colour(cr, INK, place ? 1 : 0.4);
        fr_paint_text(cr, x + 83, y + 13.5, 12, FR_TEXT_RIGHT, 0, place ? text : "–");
    }
}

static guint8 switches_of(FrPanel *panel)
{
    guint switches = 0;

    for (int number = 1; number <= ASOU4_SWITCHES; number++)
        switches |= value_of(panel, FR_ASOU4_SWITCH, number) ? ASOU4_SWITCH(number) : 0;
    return (guint8)switches;
}

static void paint_status(FrPanel *panel, cairo_t *cr)
{
    int error = value_of(panel, FR_ASOU4_ERROR, 0);
    int point = value_of(panel, FR_ASOU4_START_POINT, 0), tempo = value_of(panel, FR_ASOU4_TEMPO, 0);
    gboolean has_moved = point > 0 && (switches_of(panel) & ASOU4_SWITCHES_RESTORE) !=
                                          fr_asou4_switches_for(point, tempo, FALSE);
    g_autofree char *state =
        error ? g_strdup_printf(_("Error %d"), error)
              : g_strdup(value_of(panel, FR_ASOU4_RUNNING, 0) ? _("Running") : _("Stopped"));
    g_autofree char *detail = has_moved ? g_strdup(_("Reset to use the switches"))
                                        : g_strdup_printf(_("Start point %d, tempo %d"), point, tempo);

    fr_paint_lamp(cr, SWITCHES_X + 16, 156, 7, FR_LAMP_RED, value_of(panel, FR_ASOU4_STATUS_LAMP, 0));
    if (point == 0)
        return;
    fr_paint_colour(cr, error ? FR_LAMP_RED : INK, 1);
    fr_paint_text(cr, SWITCHES_X + 38, 147, 13, FR_TEXT_BOLD, 200, state);
    fr_paint_colour(cr, has_moved ? FR_LAMP_AMBER : INK, has_moved ? 1 : 0.7);
    fr_paint_text(cr, SWITCHES_X + 38, 166, 12, FR_TEXT_LEFT, 200, detail);
}

static void draw_housing(FrPanel *panel, cairo_t *cr, gpointer data)
{
    fr_paint_housing(cr, 0, 0, WIDTH, HEIGHT, FR_RGB(0x1D1B27));
}

static void draw(FrPanel *panel, cairo_t *cr, gpointer data)
{
    cairo_rectangle(cr, 0, 0, WIDTH, HEIGHT);
    cairo_clip(cr);
    for (int output = 1; output <= ASOU4_OUTPUTS; output++)
        paint_output(panel, cr, output);
    paint_tasks(panel, cr);
    fr_asou4_paint_switches(cr, SWITCHES_X, SWITCHES_Y, SWITCH_PITCH, switches_of(panel), INK);
    paint_status(panel, cr);
}

GtkWidget *fr_asou4_panel_new(FrStation *station)
{
    FrPanel *panel = fr_panel_new(station, WIDTH, HEIGHT, draw, NULL);

    fr_panel_set_backdrop(panel, draw_housing);
    fr_panel_watch(
        panel, "out1..4 brightness1..4 running error task1..8 sw1..8 start_point tempo status_lamp type1..4 "
               "limit1..4 knee_level1..4 knee_brightness1..4");
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        fr_panel_add_switch(panel, FR_SIGNAL(FR_ASOU4_OUT, i + 1), FIRST_LAMP + LAMP_PITCH * i - 30,
                            LAMP_Y - 32, 60, 60);
    for (int i = 0; i < ASOU4_SWITCHES; i++)
        fr_panel_add_switch(panel, FR_SIGNAL(FR_ASOU4_SWITCH, i + 1), SWITCHES_X + SWITCH_PITCH * (i + 0.25),
                            SWITCHES_Y + 0.5 * SWITCH_PITCH, SWITCH_PITCH, 2 * SWITCH_PITCH);
    return GTK_WIDGET(panel);
}
