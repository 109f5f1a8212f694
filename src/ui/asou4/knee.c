/* An output's dimming curve. The knee is dragged, or moved with the arrow keys. */
#include "ui/asou4/views.h"

#include "ui/asou4/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

#define FR_TYPE_ASOU4_KNEE (fr_asou4_knee_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4Knee, fr_asou4_knee, FR, ASOU4_KNEE, GtkDrawingArea)

struct _FrAsou4Knee {
    GtkDrawingArea parent;
    FrAsou4Session *session;
    int output;
};

G_DEFINE_FINAL_TYPE(FrAsou4Knee, fr_asou4_knee, GTK_TYPE_DRAWING_AREA)

enum {
    MARGIN = 8,
    CAPTION = 20
};

static Asou4Curve curve_of(FrAsou4Knee *self)
{
    return asou4_curve(&fr_asou4_session_show(self->session)->settings, (unsigned)self->output);
}

static graphene_rect_t box_of(FrAsou4Knee *self)
{
    return GRAPHENE_RECT_INIT(MARGIN, MARGIN, (float)gtk_widget_get_width(GTK_WIDGET(self)) - 2 * MARGIN,
                              (float)gtk_widget_get_height(GTK_WIDGET(self)) - 2 * MARGIN - CAPTION);
}

static char *describe(Asou4Curve curve)
{
    return curve.type == ASOU4_TYPE_RELAY
               ? g_strdup(_("On or off, never dimmed"))
               : g_strdup_printf(_("Level %u gives brightness %u"), curve.knee.level, curve.knee.brightness);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    FrAsou4Knee *self = FR_ASOU4_KNEE(area);
    GdkRGBA colour = FR_RGB(fr_asou4_session_show(self->session)->colours[self->output]);
    GdkRGBA ink = fr_palette(GTK_WIDGET(self)).text;
    graphene_rect_t box = box_of(self);
    Asou4Curve curve = curve_of(self);
    g_autofree char *caption = describe(curve);

    fr_asou4_paint_curve(cr, &box, curve, colour, ink);
    if (curve.type != ASOU4_TYPE_RELAY)
        fr_asou4_paint_dot(cr, fr_asou4_curve_point(&box, curve.knee.level, curve.knee.brightness), 6.5,
                           fr_asou4_mix(colour, FR_RGB(0x000000), 0.25));
    fr_paint_colour(cr, ink, 0.7);
    fr_paint_text(cr, width / 2.0, height - CAPTION / 2.0, 11, FR_TEXT_CENTRE, width, caption);
}

static void follow_session(FrAsou4Knee *self)
{
    g_autofree char *caption = describe(curve_of(self));
    g_autofree char *name = g_strdup_printf(_("Curve of output %d: %s"), self->output + 1, caption);

    fr_widget_set_name(GTK_WIDGET(self), name);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void move_knee(FrAsou4Knee *self, long level, long brightness)
{
    guint type = curve_of(self).type;

    if (type == ASOU4_TYPE_RELAY)
        return;
    fr_asou4_session_show(self->session)->settings.knees[type - 1] =
        (Asou4Knee){(guint8)CLAMP(level, 1, ASOU4_FULL - 1), (guint8)CLAMP(brightness, 0, ASOU4_FULL)};
    fr_asou4_session_touch(self->session);
}

static void follow_drag(GtkGestureDrag *gesture, double dx, double dy, FrAsou4Knee *self)
{
    graphene_rect_t box = box_of(self);
    double x, y;

    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    move_knee(self, lround((x + dx - box.origin.x) / box.size.width * ASOU4_FULL),
              lround((1 - (y + dy - box.origin.y) / box.size.height) * ASOU4_FULL));
}

static void end_drag(GtkGestureDrag *gesture, double dx, double dy, FrAsou4Knee *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    follow_drag(gesture, dx, dy, self);
    fr_asou4_session_commit(self->session);
}

static gboolean press_key(FrAsou4Knee *self, guint key)
{
    Asou4Knee knee = curve_of(self).knee;
    int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
        up = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);

    if (right == 0 && up == 0)
        return FALSE;
    move_knee(self, knee.level + right, knee.brightness + up);
    fr_asou4_session_commit(self->session);
    return TRUE;
}

static void fr_asou4_knee_finalize(GObject *object)
{
    g_object_unref(FR_ASOU4_KNEE(object)->session);
    G_OBJECT_CLASS(fr_asou4_knee_parent_class)->finalize(object);
}

static void fr_asou4_knee_class_init(FrAsou4KneeClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_asou4_knee_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "knee");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void fr_asou4_knee_init(FrAsou4Knee *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    g_signal_connect(drag, "drag-update", G_CALLBACK(follow_drag), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(end_drag), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "crosshair");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
}

GtkWidget *fr_asou4_knee_new(FrAsou4Session *session, int output)
{
    FrAsou4Knee *self = g_object_new(FR_TYPE_ASOU4_KNEE, "focusable", TRUE, "content-width", 180,
                                     "content-height", 190, NULL);

    self->session = g_object_ref(session);
    self->output = output;
    g_signal_connect_object(session, "changed", G_CALLBACK(follow_session), self, G_CONNECT_SWAPPED);
    follow_session(self);
    return GTK_WIDGET(self);
}
