/* A lamp's colour. GtkColorButton would keep its dialog as a hidden window, on which GTK 4.8 crashes when a
 * screen reader lists the windows. */
#include "ui/asou4/views.h"

#include "ui/kit/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    FrAsou4Session *session; /* the button's window keeps it */
    int output;
} Lamp;

static guint32 *colour_of(const Lamp *lamp)
{
    return &fr_asou4_session_show(lamp->session)->colours[lamp->output];
}

static void draw_swatch(GtkDrawingArea *swatch, cairo_t *cr, int width, int height, gpointer lamp)
{
    fr_paint_rounded(cr, 0.5, 0.5, width - 1, height - 1, 4);
    fr_paint_colour(cr, FR_RGB(*colour_of(lamp)), 1);
    cairo_fill_preserve(cr);
    fr_paint_colour(cr, FR_RGB(0x000000), 0.3);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void chosen(GtkWindow *dialog, int response, const Lamp *lamp)
{
    GdkRGBA colour;

    if (response == GTK_RESPONSE_OK) {
        gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(dialog), &colour);
        *colour_of(lamp) = (guint32)(lround(colour.red * 255) << 16 | lround(colour.green * 255) << 8 |
                                     lround(colour.blue * 255));
        fr_asou4_session_commit(lamp->session);
    }
    gtk_window_destroy(dialog);
}

static void choose(GtkWidget *button, Lamp *lamp)
{
    GtkWidget *dialog = gtk_color_chooser_dialog_new(_("Colour"), fr_widget_get_window(button));

    g_object_set(dialog, "modal", TRUE, "destroy-with-parent", TRUE, "use-alpha", FALSE, "rgba",
                 &FR_RGB(*colour_of(lamp)), NULL);
    g_signal_connect(dialog, "response", G_CALLBACK(chosen), lamp);
    gtk_window_present(GTK_WINDOW(dialog));
}

GtkWidget *fr_asou4_colour_button_new(FrAsou4Session *session, int output)
{
    Lamp *lamp = g_memdup2(&(Lamp){session, output}, sizeof *lamp);
    GtkWidget *swatch = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 24, "content-height", 20, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", swatch, "tooltip-text", _("Colour"), NULL);

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(swatch), draw_swatch, lamp, g_free);
    g_signal_connect_object(session, "changed", G_CALLBACK(gtk_widget_queue_draw), swatch, G_CONNECT_SWAPPED);
    g_signal_connect(button, "clicked", G_CALLBACK(choose), lamp);
    return button;
}
