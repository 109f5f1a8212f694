/* The timeline's geometry: zoom, scroll and the playhead. */
#include "ui/asou4/timeline-private.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

#define LARGEST_SCALE 24.0

enum {
    LOWEST_LANE = 40,
    END_ROOM = 48, /* pixels after the scene's end, when it is fitted */
    HOUR = 3600 * FR_ASOU4_TICKS_PER_SECOND
};

G_DEFINE_FINAL_TYPE(FrAsou4Timeline, fr_asou4_timeline, GTK_TYPE_WIDGET)

FrAsou4Scene *timeline_scene(FrAsou4Timeline *self)
{
    return fr_asou4_session_scene(self->session);
}

double timeline_x(FrAsou4Timeline *self, double tick)
{
    return HEADER_WIDTH + (tick - gtk_adjustment_get_value(self->scroll)) * self->scale;
}

double timeline_tick(FrAsou4Timeline *self, double x)
{
    return gtk_adjustment_get_value(self->scroll) + (x - HEADER_WIDTH) / self->scale;
}

double timeline_lane_height(FrAsou4Timeline *self)
{
    return MAX(gtk_widget_get_height(GTK_WIDGET(self)) - RULER_HEIGHT, ASOU4_OUTPUTS) / (double)ASOU4_OUTPUTS;
}

double timeline_lane_top(FrAsou4Timeline *self, int lane)
{
    return round(RULER_HEIGHT + lane * timeline_lane_height(self));
}

int timeline_lane_at(FrAsou4Timeline *self, double y)
{
    return CLAMP((int)floor((y - RULER_HEIGHT) / timeline_lane_height(self)), 0, ASOU4_OUTPUTS - 1);
}

double timeline_level_y(FrAsou4Timeline *self, int lane, double level)
{
    double top = timeline_lane_top(self, lane) + BLOCK_MARGIN + CAPTION_HEIGHT;
    double bottom = timeline_lane_top(self, lane + 1) - BLOCK_MARGIN - 1;

    return bottom + (top - bottom) * level / ASOU4_FULL;
}

int timeline_round_step(FrAsou4Timeline *self, double pixels)
{
    static const int steps[] = {1,     5,     10,     50,   100,      500,       1000,      3000,     6000,
                                30000, 60000, 180000, HOUR, 6 * HOUR, 12 * HOUR, 24 * HOUR, 48 * HOUR};
    gsize i = 0;

    while (i + 1 < G_N_ELEMENTS(steps) && steps[i] * self->scale < pixels)
        i++;
    return steps[i];
}

int timeline_snap_step(FrAsou4Timeline *self)
{
    return self->snap > 0 ? self->snap : timeline_round_step(self, 4);
}

int timeline_playhead(FrAsou4Timeline *self)
{
    return (int)(fr_player_get_time(self->player) / ASOU4_TICK_MS);
}

void timeline_seek(FrAsou4Timeline *self, int tick)
{
    fr_player_seek(self->player, (gint64)tick * ASOU4_TICK_MS);
}

void timeline_repaint(FrAsou4Timeline *self)
{
    g_clear_pointer(&self->picture, gsk_render_node_unref);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void timeline_refuse(FrAsou4Timeline *self, const char *why)
{
    g_signal_emit_by_name(self->session, "refused", why);
}

static double lanes_width(FrAsou4Timeline *self)
{
    return MAX(gtk_widget_get_width(GTK_WIDGET(self)) - HEADER_WIDTH, 2 * END_ROOM);
}

static double fitting_scale(FrAsou4Timeline *self)
{
    return MIN((lanes_width(self) - END_ROOM) / timeline_scene(self)->length, LARGEST_SCALE);
}

/* There is always room to draw past the end. */
static void scroll_to(FrAsou4Timeline *self, double tick)
{
    double page = lanes_width(self) / self->scale;
    double upper = MAX(timeline_scene(self)->length + page / 2, page);

    if (self->drag.grip != GRIP_NONE)
        upper = MAX(upper, tick + page);
    gtk_adjustment_configure(self->scroll, CLAMP(tick, 0, upper - page), 0, upper, page / 10, page, page);
    timeline_repaint(self);
}

void timeline_zoom(FrAsou4Timeline *self, double factor, double around_x)
{
    double fixed = timeline_tick(self, MAX(around_x, HEADER_WIDTH));

    self->fitted = FALSE;
    self->scale = CLAMP(self->scale * factor, MIN(fitting_scale(self) / 8, self->scale), LARGEST_SCALE);
    scroll_to(self, fixed - MAX(around_x - HEADER_WIDTH, 0) / self->scale);
}

void timeline_fit(FrAsou4Timeline *self)
{
    self->fitted = TRUE;
    self->scale = fitting_scale(self);
    scroll_to(self, 0);
}

void timeline_reveal(FrAsou4Timeline *self, int tick)
{
    double first = gtk_adjustment_get_value(self->scroll), page = gtk_adjustment_get_page_size(self->scroll);

    if (tick < first || tick > first + page)
        scroll_to(self, tick - page * (tick < first || fr_player_is_playing(self->player) ? 0.05 : 0.95));
}

static void follow_session(FrAsou4Timeline *self)
{
    self->fitted = self->fitted && self->scale == fitting_scale(self);
    scroll_to(self, gtk_adjustment_get_value(self->scroll));
    timeline_update_actions(self);
}

static void follow_player(FrAsou4Timeline *self)
{
    if (fr_player_is_playing(self->player) && self->drag.grip == GRIP_NONE)
        timeline_reveal(self, timeline_playhead(self));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

GtkAdjustment *fr_asou4_timeline_get_adjustment(FrAsou4Timeline *self)
{
    return self->scroll;
}

GActionGroup *fr_asou4_timeline_get_actions(FrAsou4Timeline *self)
{
    return G_ACTION_GROUP(self->actions);
}

void fr_asou4_timeline_set_snap(FrAsou4Timeline *self, int ticks)
{
    self->snap = ticks;
}

/* Playing moves only the playhead, so the rest is kept from frame to frame. */
static void fr_asou4_timeline_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FrAsou4Timeline *self = FR_ASOU4_TIMELINE(widget);

    if (!self->picture) {
        self->picture = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                               (float)gtk_widget_get_height(widget)));

        cairo_t *cr = gsk_cairo_node_get_draw_context(self->picture);
        timeline_paint(self, cr);
        cairo_destroy(cr);
    }
    gtk_snapshot_append_node(snapshot, self->picture);
    timeline_paint_playhead(self, snapshot);
}

static void fr_asou4_timeline_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    FrAsou4Timeline *self = FR_ASOU4_TIMELINE(widget);

    if (self->fitted)
        self->scale = fitting_scale(self);
    scroll_to(self, gtk_adjustment_get_value(self->scroll));
    gtk_popover_present(GTK_POPOVER(self->menu));
}

static void fr_asou4_timeline_dispose(GObject *object)
{
    FrAsou4Timeline *self = FR_ASOU4_TIMELINE(object);

    g_clear_pointer(&self->menu, gtk_widget_unparent);
    G_OBJECT_CLASS(fr_asou4_timeline_parent_class)->dispose(object);
}

static void fr_asou4_timeline_finalize(GObject *object)
{
    FrAsou4Timeline *self = FR_ASOU4_TIMELINE(object);

    g_clear_pointer(&self->picture, gsk_render_node_unref);
    g_clear_pointer(&self->drag.before, fr_asou4_scene_free);
    g_object_unref(self->scroll);
    g_object_unref(self->player);
    g_object_unref(self->session);
    G_OBJECT_CLASS(fr_asou4_timeline_parent_class)->finalize(object);
}

static void fr_asou4_timeline_class_init(FrAsou4TimelineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_asou4_timeline_dispose;
    G_OBJECT_CLASS(class)->finalize = fr_asou4_timeline_finalize;
    widget_class->snapshot = fr_asou4_timeline_snapshot;
    widget_class->size_allocate = fr_asou4_timeline_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "timeline");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void fr_asou4_timeline_init(FrAsou4Timeline *self)
{
    self->scroll = g_object_ref_sink(gtk_adjustment_new(0, 0, 1, 1, 1, 1));
    self->scale = 1;
    self->fitted = TRUE;
    self->tool = SELECT_TOOL;
}

static void repaint_on(FrAsou4Timeline *self, gpointer object, const char *signal)
{
    g_signal_connect_object(object, signal, G_CALLBACK(timeline_repaint), self, G_CONNECT_SWAPPED);
}

FrAsou4Timeline *fr_asou4_timeline_new(FrAsou4Session *session, FrPlayer *player)
{
    FrAsou4Timeline *self =
        g_object_new(FR_TYPE_ASOU4_TIMELINE, "focusable", TRUE, "vexpand", TRUE, "overflow",
                     GTK_OVERFLOW_HIDDEN, "height-request", RULER_HEIGHT + ASOU4_OUTPUTS * LOWEST_LANE, NULL);

    self->session = g_object_ref(session);
    self->player = g_object_ref(player);
    fr_widget_set_name(GTK_WIDGET(self), _("Lanes"));
    timeline_add_actions(self);
    timeline_add_pointer(self);
    g_signal_connect_object(session, "changed", G_CALLBACK(follow_session), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "turned", G_CALLBACK(timeline_fit), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(player, "moved", G_CALLBACK(follow_player), self, G_CONNECT_SWAPPED);
    repaint_on(self, self->scroll, "value-changed");
    repaint_on(self, self, "notify::has-focus");
    repaint_on(self, adw_style_manager_get_default(), "notify::dark");
    return self;
}
