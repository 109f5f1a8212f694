/* A string of four lamps, lit by the core that the preview runs. */
#include "ui/asou4/views.h"

#include "devices/asou4/device.h"
#include "ui/asou4/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    HEIGHT = 104,
    WIDEST_PITCH = 170,
    SAG = 9
};

typedef struct {
    FrPlayer *player;
    FrAsou4Session *session;
    FrAsou4Show *plain; /* names and colours for a listing, which has none */
} Stage;

static void free_stage(gpointer data)
{
    Stage *stage = data;

    g_object_unref(stage->player);
    g_clear_object(&stage->session);
    fr_asou4_show_free(stage->plain);
    g_free(stage);
}

static void paint_wire(cairo_t *cr, double first, double pitch, double y, double width)
{
    fr_paint_colour(cr, FR_RGB(0x4A4756), 1);
    cairo_set_line_width(cr, 1.5);
    cairo_move_to(cr, 0, y - SAG);
    for (int i = 0; i <= ASOU4_OUTPUTS; i++) {
        double from = i == 0 ? 0 : first + pitch * (i - 1),
               to = i == ASOU4_OUTPUTS ? width : first + pitch * i;
        cairo_curve_to(cr, from + (to - from) / 3, y + SAG, to - (to - from) / 3, y + SAG, to,
                       i == ASOU4_OUTPUTS ? -SAG : y);
    }
    cairo_stroke(cr);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Stage *stage = data;
    const FrAsou4Show *show = stage->session ? fr_asou4_session_show(stage->session) : stage->plain;
    double pitch = MIN(width / (ASOU4_OUTPUTS + 0.5), WIDEST_PITCH), radius = MIN(pitch / 4, 21);
    double first = (width - pitch * (ASOU4_OUTPUTS - 1)) / 2, y = height * 0.45;

    paint_wire(cr, first, pitch, y - radius * 1.4, width);
    for (int i = 0; i < ASOU4_OUTPUTS; i++) {
        g_autofree char *title = fr_asou4_output_title(show, i);

        fr_asou4_paint_bulb(cr, first + pitch * i, y, radius, FR_RGB(show->colours[i]),
                            fr_player_read(stage->player, FR_SIGNAL(FR_ASOU4_BRIGHTNESS, i + 1)));
        fr_paint_colour(cr, FR_RGB(0xFFFFFF), 0.75);
        fr_paint_text(cr, first + pitch * i, height - 16, 12, FR_TEXT_CENTRE, pitch - 4, title);
    }
}

/* A screen reader hears the levels of a preview that stands still. */
static void follow_player(GtkWidget *area, FrPlayer *player)
{
    int levels[ASOU4_OUTPUTS];

    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        levels[i] = fr_player_read(player, FR_SIGNAL(FR_ASOU4_OUT, i + 1));

    g_autofree char *name =
        g_strdup_printf(_("Lamps at %d, %d, %d and %d"), levels[0], levels[1], levels[2], levels[3]);
    if (!fr_player_is_playing(player))
        fr_widget_set_name(area, name);
    gtk_widget_queue_draw(area);
}

GtkWidget *fr_asou4_stage_new(FrPlayer *player, FrAsou4Session *session)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                   "content-height", HEIGHT, "content-width", 160, NULL);
    Stage stage = {g_object_ref(player), session ? g_object_ref(session) : NULL, fr_asou4_show_new()};

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, g_memdup2(&stage, sizeof stage), free_stage);
    g_signal_connect_object(player, "moved", G_CALLBACK(follow_player), area, G_CONNECT_SWAPPED);
    follow_player(area, player);
    return area;
}
