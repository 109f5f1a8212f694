/* The bare board: inputs along the top and outputs along the bottom, each with its terminal and lamp, and
 * in the free corner what the unit keeps inside. */
#include "ui/tk2/tk2-ui.h"

#include "ui/kit/panel.h"

#include <glib/gi18n.h>

enum {
    HEIGHT = 168,
    LEFT = 150,
    RIGHT = 22,
    PITCH = 52,
    INPUTS_Y = 16,
    OUTPUTS_Y = HEIGHT - 19,
    CHANNEL_HEIGHT = 58,
    CELLS_Y = 78,
    CELL_WIDTH = 23,
    CELL_HEIGHT = 13
};

#define BOARD FR_RGB(0x1B4A38)
#define SILK FR_RGB(0xF6F5F4)

static const FrModel *model_of(FrPanel *panel)
{
    return fr_station_get_model(fr_panel_get_station(panel));
}

static double channel_x(guint number)
{
    return LEFT + PITCH * (number + 0.5);
}

/* `inwards` is 1 for the top edge and -1 for the bottom. */
static void draw_terminals(const FrSignalGroup *groups, cairo_t *cr, Tk2Area area, double y, double inwards)
{
    for (guint i = 0; i < groups[area].count; i++) {
        double x = channel_x(i);

        fr_paint_terminal(cr, area == TK2_OUTPUTS ? x - 10 : x, y, 20);
        if (area == TK2_OUTPUTS)
            fr_paint_terminal(cr, x + 10, y, 20);
        fr_paint_colour(cr, SILK, 1);
        fr_paint_text(cr, x - 2, y + 24 * inwards, 11, FR_TEXT_BOLD, 0,
                      fr_signal_name(groups, FR_SIGNAL(area, i)));
    }
}

static void draw_channels(FrPanel *panel, cairo_t *cr, Tk2Area area, double y, double inwards, GdkRGBA colour)
{
    const FrSignalGroup *groups = model_of(panel)->signals;

    for (guint i = 0; i < groups[area].count; i++) {
        FrSignal signal = FR_SIGNAL(area, i);
        const char *label = fr_station_get_label(fr_panel_get_station(panel), signal);
        double x = channel_x(i);

        fr_paint_lamp(cr, x - 12, y + 24 * inwards, 5, colour, fr_panel_value(panel, signal));
        fr_paint_colour(cr, SILK, 0.8);
        if (label)
            fr_paint_text(cr, x, y + 40 * inwards, 9.5, FR_TEXT_CENTRE, PITCH - 1, label);
    }
}

static void draw_cell(FrPanel *panel, cairo_t *cr, FrSignal signal, double x, double y, gboolean on)
{
    fr_paint_colour(cr, on ? FR_LAMP_GREEN : FR_RGB(0x000000), on ? 1 : 0.28);
    fr_paint_rounded(cr, x, y, CELL_WIDTH - 1, CELL_HEIGHT - 1, 2);
    cairo_fill(cr);
    fr_paint_colour(cr, on ? FR_RGB(0x000000) : SILK, on ? 1 : 0.7);
    fr_paint_text(cr, x + (CELL_WIDTH - 1) / 2.0, y + (CELL_HEIGHT - 1) / 2.0, 8.5, FR_TEXT_CENTRE, 0,
                  fr_signal_name(model_of(panel)->signals, signal));
}

/* The backdrop has every cell dark, and those that are on are drawn over it. */
static void draw_inner_signals(FrPanel *panel, cairo_t *cr, gboolean on)
{
    const FrSignalGroup *groups = model_of(panel)->signals;
    guint columns = groups[TK2_TIMERS].count;
    double left = LEFT + PITCH * groups[TK2_INPUTS].count - CELL_WIDTH * columns, y = CELLS_Y;

    for (Tk2Area area = TK2_TIMERS; area < TK2_AREAS; area++) {
        for (guint i = 0; i < groups[area].count; i++) {
            if (!on || fr_panel_value(panel, FR_SIGNAL(area, i)))
                draw_cell(panel, cr, FR_SIGNAL(area, i), left + CELL_WIDTH * (i % columns), y, on);
            if (i % columns == columns - 1 || i == groups[area].count - 1)
                y += CELL_HEIGHT;
        }
    }
}

static void draw_status_lamp(cairo_t *cr, int row, const char *name, GdkRGBA colour, gboolean lit)
{
    fr_paint_lamp(cr, 32, 66 + 22 * row, 5, colour, lit);
    fr_paint_colour(cr, SILK, 1);
    fr_paint_text(cr, 46, 66 + 22 * row, 11, FR_TEXT_BOLD, 0, name);
}

static const char *mode_word(FrPanel *panel, gint32 mode)
{
    if (mode == TK2_PROGRAMMING)
        return _("Programming");
    if (fr_panel_value(panel, FR_SIGNAL(FR_TK2_ERRORS, 0)))
        return _("Errors recorded");
    return mode == TK2_RUNNING ? _("Running") : _("No program");
}

static void draw_status(FrPanel *panel, cairo_t *cr)
{
    FrConnection *connection = fr_station_get_connection(fr_panel_get_station(panel));
    gint32 mode;

    fr_paint_colour(cr, SILK, 1);
    fr_paint_text(cr, 26, 34, 20, FR_TEXT_BOLD, 0, model_of(panel)->name);
    if (fr_connection_get_value(connection, FR_SIGNAL(FR_TK2_MODE, 0), &mode))
        fr_paint_text(cr, 26, 136, 12, FR_TEXT_LEFT, LEFT - 28, mode_word(panel, mode));
    draw_status_lamp(cr, 0, "PWR", FR_LAMP_GREEN, fr_connection_is_open(connection));
    draw_status_lamp(cr, 1, "WRK", FR_LAMP_GREEN, fr_panel_value(panel, FR_SIGNAL(FR_TK2_WRK_LAMP, 0)));
    draw_status_lamp(cr, 2, "PRG", FR_LAMP_RED, fr_panel_value(panel, FR_SIGNAL(FR_TK2_PRG_LAMP, 0)));
}

static double board_width(const FrModel *model)
{
    return LEFT + PITCH * model->signals[TK2_INPUTS].count + RIGHT;
}

static void draw_board(FrPanel *panel, cairo_t *cr, gpointer data)
{
    fr_paint_housing(cr, 0, 0, board_width(model_of(panel)), HEIGHT, BOARD);
    draw_terminals(model_of(panel)->signals, cr, TK2_INPUTS, INPUTS_Y, 1);
    draw_terminals(model_of(panel)->signals, cr, TK2_OUTPUTS, OUTPUTS_Y, -1);
    draw_inner_signals(panel, cr, FALSE);
}

static void draw(FrPanel *panel, cairo_t *cr, gpointer data)
{
    draw_status(panel, cr);
    draw_channels(panel, cr, TK2_INPUTS, INPUTS_Y, 1, FR_LAMP_GREEN);
    draw_channels(panel, cr, TK2_OUTPUTS, OUTPUTS_Y, -1, FR_LAMP_AMBER);
    draw_inner_signals(panel, cr, TRUE);
}

GtkWidget *fr_tk2_panel_new(FrStation *station)
{
    const FrModel *model = fr_station_get_model(station);
    FrPanel *panel = fr_panel_new(station, board_width(model), HEIGHT, draw, NULL);

    fr_panel_set_backdrop(panel, draw_board);
    fr_panel_watch(panel, "I0..I15 Q0..Q7 T0..T15 C0..C3 M0..M63 mode errors wrk_lamp prg_lamp");
    for (guint i = 0; i < model->signals[TK2_INPUTS].count; i++)
        fr_panel_add_switch(panel, FR_SIGNAL(TK2_INPUTS, i), LEFT + PITCH * i, 4, PITCH, CHANNEL_HEIGHT);

    /* An output cannot be set, so its button is never usable. It gives the lamp a name and a state. */
    for (guint i = 0; i < model->signals[TK2_OUTPUTS].count; i++)
        fr_panel_add_switch(panel, FR_SIGNAL(TK2_OUTPUTS, i), LEFT + PITCH * i, HEIGHT - 7 - CHANNEL_HEIGHT,
                            PITCH, CHANNEL_HEIGHT);
    return GTK_WIDGET(panel);
}
