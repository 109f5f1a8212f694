#include "ui/kit/panel.h"

#include "ui/commands.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    PUSH_MS = 200
};

typedef struct {
    GtkWidget *widget;
    graphene_rect_t area;
    gboolean is_control; /* of the signal below */
    FrSignal signal;
    int announced; /* whether a screen reader was last told that it is on; -1 before that */
} Child;

struct _FrPanel {
    GtkWidget parent;
    FrStation *station;
    double width, height;
    FrPanelDrawFunc draw, draw_backdrop;
    gpointer data;
    GdkTexture *backdrop;
    double backdrop_zoom; /* its pixels to a unit */
    GArray *children;
    GArray *signals;
};

G_DEFINE_FINAL_TYPE(FrPanel, fr_panel, GTK_TYPE_WIDGET)

static FrConnection *connection_of(FrPanel *self)
{
    return fr_station_get_connection(self->station);
}

/* The picture shrinks to fit, never grows, and stands in the middle. */
static double scale_and_origin(FrPanel *self, graphene_point_t *origin)
{
    double width = gtk_widget_get_width(GTK_WIDGET(self)), height = gtk_widget_get_height(GTK_WIDGET(self));
    double scale = MIN(1, MIN(width / self->width, height / self->height));

    graphene_point_init(origin, (float)(int)((width - scale * self->width) / 2),
                        (float)(int)((height - scale * self->height) / 2));
    return scale;
}

static void fr_panel_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                             int *natural, int *minimum_baseline, int *natural_baseline)
{
    FrPanel *self = FR_PANEL(widget);

    *natural = (int)(orientation == GTK_ORIENTATION_HORIZONTAL ? self->width : self->height);
    *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? *natural / 2 : *natural;
}

static void fr_panel_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    FrPanel *self = FR_PANEL(widget);
    graphene_point_t origin;
    float scale = (float)scale_and_origin(self, &origin);

    for (guint i = 0; i < self->children->len; i++) {
        const Child *child = &g_array_index(self->children, Child, i);
        GtkRequisition least;

        if (!gtk_widget_should_layout(child->widget))
            continue;
        gtk_widget_get_preferred_size(child->widget, &least, NULL);
        GskTransform *transform = gsk_transform_scale(gsk_transform_translate(NULL, &origin), scale, scale);
        gtk_widget_allocate(child->widget, MAX(least.width, (int)child->area.size.width),
                            MAX(least.height, (int)child->area.size.height), -1,
                            gsk_transform_translate(transform, &child->area.origin));
    }
}

static GdkTexture *paint_backdrop(FrPanel *self, double zoom)
{
    int width = (int)ceil(zoom * self->width), height = (int)ceil(zoom * self->height);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    gsize stride = (gsize)cairo_image_surface_get_stride(surface);
    cairo_t *cr = cairo_create(surface);

    cairo_scale(cr, zoom, zoom);
    self->draw_backdrop(self, cr, self->data);
    cairo_destroy(cr);
    cairo_surface_flush(surface);

    g_autoptr(GBytes) pixels = g_bytes_new(cairo_image_surface_get_data(surface), stride * (gsize)height);
    cairo_surface_destroy(surface);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static void append_backdrop(FrPanel *self, GtkSnapshot *snapshot, graphene_point_t origin, double scale)
{
    float density = (float)gtk_widget_get_scale_factor(GTK_WIDGET(self));

    if (self->backdrop_zoom != scale * density) {
        g_clear_object(&self->backdrop);
        self->backdrop_zoom = scale * density;
        self->backdrop = paint_backdrop(self, self->backdrop_zoom);
    }
    gtk_snapshot_append_texture(snapshot, self->backdrop,
                                &GRAPHENE_RECT_INIT(origin.x, origin.y,
                                                    (float)gdk_texture_get_width(self->backdrop) / density,
                                                    (float)gdk_texture_get_height(self->backdrop) / density));
}

static void fr_panel_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FrPanel *self = FR_PANEL(widget);
    graphene_point_t origin;
    double scale = scale_and_origin(self, &origin);

    if (scale <= 0)
        return;
    if (self->draw_backdrop)
        append_backdrop(self, snapshot, origin, scale);

    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot,
        &GRAPHENE_RECT_INIT(origin.x, origin.y, (float)(scale * self->width), (float)(scale * self->height)));
    cairo_translate(cr, origin.x, origin.y);
    cairo_scale(cr, scale, scale);
    self->draw(self, cr, self->data);
    cairo_destroy(cr);
    GTK_WIDGET_CLASS(fr_panel_parent_class)->snapshot(widget, snapshot);
}

static void show_values(FrPanel *self)
{
    for (guint i = 0; i < self->children->len; i++) {
        Child *child = &g_array_index(self->children, Child, i);
        gboolean on = fr_panel_value(self, child->signal) != 0;

        if (child->is_control && child->announced != on)
            gtk_accessible_update_state(GTK_ACCESSIBLE(child->widget), GTK_ACCESSIBLE_STATE_PRESSED,
                                        on ? GTK_ACCESSIBLE_TRISTATE_TRUE : GTK_ACCESSIBLE_TRISTATE_FALSE,
                                        -1);
        child->announced = on;
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean is_watched(const FrPanel *self, FrSignal signal)
{
    for (guint i = 0; i < self->signals->len; i++)
        if (g_array_index(self->signals, FrSignal, i) == signal)
            return TRUE;
    return signal == FR_SIGNAL_GAP;
}

static void take_samples(FrPanel *self, const GArray *samples)
{
    for (guint i = 0; gtk_widget_get_mapped(GTK_WIDGET(self)) && i < samples->len; i++) {
        if (is_watched(self, g_array_index(samples, FrSample, i).signal)) {
            show_values(self);
            return;
        }
    }
}

static void update_control(FrPanel *self, const Child *child)
{
    FrConnection *connection = connection_of(self);
    const FrSignalGroup *group =
        fr_signal_group(fr_station_get_device(self->station)->models->signals, child->signal);
    g_autofree char *name =
        group->count ? fr_station_describe_signal(self->station, child->signal) : g_strdup(_(group->title));

    fr_widget_set_name(child->widget, name);
    gtk_widget_set_tooltip_text(child->widget, name);
    gtk_widget_set_sensitive(child->widget,
                             fr_connection_is_open(connection) &&
                                 fr_signal_check_settable(fr_station_get_device(self->station),
                                                          fr_station_get_model(self->station), child->signal,
                                                          fr_connection_is_demo(connection), NULL));
}

static void update_controls(FrPanel *self)
{
    for (guint i = 0; i < self->children->len; i++)
        if (g_array_index(self->children, Child, i).is_control)
            update_control(self, &g_array_index(self->children, Child, i));
    show_values(self);
}

FrStation *fr_panel_get_station(FrPanel *self)
{
    return self->station;
}

void fr_panel_set_backdrop(FrPanel *self, FrPanelDrawFunc draw)
{
    self->draw_backdrop = draw;
}

void fr_panel_watch(FrPanel *self, const char *signals)
{
    g_auto(GStrv) words = g_strsplit(signals, " ", -1);

    for (char **word = words; *word; word++) {
        g_autoptr(GError) error = NULL;
        if (!fr_signals_parse(fr_station_get_device(self->station)->models->signals, *word, self->signals,
                              &error))
            g_critical("%s", error->message);
    }
    fr_connection_watch(connection_of(self), self, self->signals);
}

gint32 fr_panel_value(FrPanel *self, FrSignal signal)
{
    gint32 value;
    return fr_connection_get_value(connection_of(self), signal, &value) ? value : 0;
}

void fr_panel_place(FrPanel *self, GtkWidget *child, double x, double y, double width, double height)
{
    Child placed = {child, GRAPHENE_RECT_INIT((float)x, (float)y, (float)width, (float)height)};

    g_array_append_val(self->children, placed);
    gtk_widget_set_parent(child, GTK_WIDGET(self));
}

GtkWidget *fr_panel_add_hotspot(FrPanel *self, double x, double y, double width, double height)
{
    GtkWidget *button = gtk_button_new();

    gtk_widget_add_css_class(button, "hotspot");
    gtk_widget_set_cursor_from_name(button, "pointer");
    fr_panel_place(self, button, x, y, width, height);
    return button;
}

static FrSignal signal_of(const FrPanel *self, const GtkWidget *button)
{
    const Child *child = (const Child *)self->children->data;

    while (child->widget != button)
        child++;
    return child->signal;
}

static void toggle(FrPanel *self, GtkWidget *button)
{
    FrSignal signal = signal_of(self, button);
    gint32 full = fr_signal_group(fr_station_get_model(self->station)->signals, signal)->max;

    fr_command_set(self->station, signal, fr_panel_value(self, signal) ? 0 : full);
}

typedef struct {
    FrStation *station;
    FrSignal signal;
} Push;

static void release(gpointer data)
{
    g_autofree Push *push = data;

    fr_command_set(push->station, push->signal, 0);
    g_object_unref(push->station);
}

static void press(FrPanel *self, GtkWidget *button)
{
    Push push = {g_object_ref(self->station), signal_of(self, button)};

    fr_command_set(self->station, push.signal, 1);
    g_timeout_add_once(PUSH_MS, release, g_memdup2(&push, sizeof push));
}

static GtkWidget *add_control(FrPanel *self, FrSignal signal, double x, double y, double width, double height,
                              GCallback clicked)
{
    GtkWidget *button = fr_panel_add_hotspot(self, x, y, width, height);
    Child *child = &g_array_index(self->children, Child, self->children->len - 1);

    g_signal_connect_swapped(button, "clicked", clicked, self);
    child->is_control = TRUE;
    child->signal = signal;
    child->announced = -1;
    update_control(self, child);
    return button;
}

GtkWidget *fr_panel_add_switch(FrPanel *self, FrSignal signal, double x, double y, double width,
                               double height)
{
    return add_control(self, signal, x, y, width, height, G_CALLBACK(toggle));
}

GtkWidget *fr_panel_add_push_button(FrPanel *self, FrSignal signal, double x, double y, double width,
                                    double height)
{
    return add_control(self, signal, x, y, width, height, G_CALLBACK(press));
}

static void fr_panel_dispose(GObject *object)
{
    FrPanel *self = FR_PANEL(object);

    if (self->station)
        fr_connection_watch(connection_of(self), self, NULL);
    g_array_set_size(self->children, 0);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
        gtk_widget_unparent(child);
    g_clear_object(&self->station);
    G_OBJECT_CLASS(fr_panel_parent_class)->dispose(object);
}

static void fr_panel_finalize(GObject *object)
{
    g_clear_object(&FR_PANEL(object)->backdrop);
    g_array_unref(FR_PANEL(object)->children);
    g_array_unref(FR_PANEL(object)->signals);
    G_OBJECT_CLASS(fr_panel_parent_class)->finalize(object);
}

static void fr_panel_class_init(FrPanelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = fr_panel_dispose;
    G_OBJECT_CLASS(class)->finalize = fr_panel_finalize;
    GTK_WIDGET_CLASS(class)->measure = fr_panel_measure;
    GTK_WIDGET_CLASS(class)->size_allocate = fr_panel_size_allocate;
    GTK_WIDGET_CLASS(class)->snapshot = fr_panel_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void fr_panel_init(FrPanel *self)
{
    self->children = g_array_new(FALSE, FALSE, sizeof(Child));
    self->signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    g_signal_connect(self, "map", G_CALLBACK(show_values), NULL);
}

FrPanel *fr_panel_new(FrStation *station, double width, double height, FrPanelDrawFunc draw, gpointer data)
{
    FrPanel *self = g_object_new(FR_TYPE_PANEL, NULL);

    self->station = g_object_ref(station);
    self->width = width;
    self->height = height;
    self->draw = draw;
    self->data = data;
    fr_widget_set_name(GTK_WIDGET(self), fr_station_get_model(station)->name);
    g_signal_connect_object(connection_of(self), "samples", G_CALLBACK(take_samples), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(connection_of(self), "state-changed", G_CALLBACK(update_controls), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(update_controls), self, G_CONNECT_SWAPPED);
    return self;
}
