/* The chart's mouse, touchpad and keys. */
#include "ui/monitor/chart-private.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    REACH = 6, /* pixels within which the pointer takes a cursor, or a cursor takes an edge */
    PIXELS_PER_NOTCH = 44
};

static gboolean is_over_traces(const FrPlot *plot, double x)
{
    return x >= FR_PLOT_NAMES_WIDTH - REACH && x <= FR_PLOT_NAMES_WIDTH + fr_plot_trace_width(plot) + REACH;
}

static guint nearest_cursor(const FrPlot *plot, double x)
{
    return fabs(fr_plot_x_of(plot, plot->cursors[1]) - x) < fabs(fr_plot_x_of(plot, plot->cursors[0]) - x);
}

static gboolean is_on_cursor(const FrPlot *plot, double x)
{
    return plot->has_cursors && fabs(fr_plot_x_of(plot, plot->cursors[nearest_cursor(plot, x)]) - x) <= REACH;
}

/* The selected lane's first change after the time, or its last one before; the time itself if there is none.
 */
static gint64 neighbouring_change(FrChart *self, gint64 time_us, int direction)
{
    const FrLane *lane = fr_chart_get_selected(self);
    const FrSeries *series = lane ? fr_lane_series(lane, self->plot.history) : NULL;
    guint count = fr_series_count_until(series, direction > 0 ? time_us : time_us - 1);

    if (direction > 0)
        return count < fr_series_length(series) ? fr_series_point(series, count).time_us : time_us;
    return count > 0 ? fr_series_point(series, count - 1).time_us : time_us;
}

static void put_cursor(FrChart *self, guint cursor, double x)
{
    const FrPlot *plot = &self->plot;
    gint64 time = fr_plot_time_at(
        plot, CLAMP(x, FR_PLOT_NAMES_WIDTH + 1, FR_PLOT_NAMES_WIDTH + fr_plot_trace_width(plot) - 1));
    gint64 snapped = time;
    double nearest_us = REACH * fr_plot_us_per_pixel(plot);

    for (int direction = -1; direction <= 1; direction += 2) {
        gint64 change = neighbouring_change(self, time, direction);
        if (change != time && (double)ABS(change - time) < nearest_us) {
            nearest_us = (double)ABS(change - time);
            snapped = change;
        }
    }
    fr_chart_move_cursor(self, cursor, snapped);
}

static void activate_lane(FrChart *self)
{
    if (fr_chart_get_selected(self))
        g_signal_emit_by_name(self, "lane-activated", fr_chart_get_selected(self)->signal);
}

static void drag_begin(GtkGestureDrag *gesture, double x, double y, FrChart *self)
{
    FrPlot *plot = &self->plot;
    guint lane;

    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->drag = is_on_cursor(plot, x)     ? FR_DRAG_CURSOR
                 : is_over_traces(plot, x) ? FR_DRAG_UNDECIDED
                                           : FR_DRAG_NOTHING;
    self->drag_right_us = plot->right_us;
    if (self->drag == FR_DRAG_CURSOR)
        fr_chart_move_cursor(self, nearest_cursor(plot, x), plot->cursors[nearest_cursor(plot, x)]);
    if (fr_plot_lane_at(plot, y, &lane))
        fr_chart_select(self, lane);
}

static double start_x(GtkGestureDrag *gesture)
{
    double x = 0;

    gtk_gesture_drag_get_start_point(gesture, &x, NULL);
    return x;
}

static void drag_update(GtkGestureDrag *gesture, double dx, double dy, FrChart *self)
{
    if (self->drag == FR_DRAG_UNDECIDED && fabs(dx) > REACH)
        self->drag = FR_DRAG_VIEW;
    if (self->drag == FR_DRAG_VIEW)
        fr_chart_pan_to(self, self->drag_right_us - (gint64)(dx * fr_plot_us_per_pixel(&self->plot)));
    else if (self->drag == FR_DRAG_CURSOR)
        put_cursor(self, self->plot.active_cursor, start_x(gesture) + dx);
}

static void drag_end(GtkGestureDrag *gesture, double dx, double dy, FrChart *self)
{
    if (self->drag == FR_DRAG_UNDECIDED && self->plot.has_cursors)
        put_cursor(self, nearest_cursor(&self->plot, start_x(gesture)), start_x(gesture));
    self->drag = FR_DRAG_NOTHING;
}

static void clicked(GtkGestureClick *gesture, int count, double x, double y, FrChart *self)
{
    guint lane;

    if (count == 2 && x < FR_PLOT_NAMES_WIDTH && fr_plot_lane_at(&self->plot, y, &lane))
        activate_lane(self);
}

static void moved(GtkEventControllerMotion *controller, double x, double y, FrChart *self)
{
    self->pointer_x = x;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), is_on_cursor(&self->plot, x) ? "col-resize" : NULL);
}

static void pan_by(FrChart *self, double share_of_span)
{
    fr_chart_pan_to(self, self->plot.right_us + (gint64)(share_of_span * (double)self->plot.span_us));
}

static gboolean scrolled(GtkEventControllerScroll *controller, double dx, double dy, FrChart *self)
{
    GdkModifierType state = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    double notches = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL
                         ? 1
                         : 1.0 / PIXELS_PER_NOTCH;

    if (state & GDK_CONTROL_MASK)
        fr_chart_zoom_at(self, (gint64)((double)self->plot.span_us * pow(1.3, CLAMP(dy * notches, -8, 8))),
                         self->pointer_x);
    else if ((state & GDK_SHIFT_MASK) || fabs(dx) > fabs(dy))
        pan_by(self, (dx + dy) * notches / 10);
    else
        gtk_adjustment_set_value(self->adjustment, gtk_adjustment_get_value(self->adjustment) +
                                                       dy * notches * PIXELS_PER_NOTCH);
    return TRUE;
}

static void pinch_begin(GtkGesture *gesture, GdkEventSequence *sequence, FrChart *self)
{
    self->pinch_span_us = self->plot.span_us;
}

static void pinched(GtkGestureZoom *gesture, double scale, FrChart *self)
{
    fr_chart_zoom_at(self, (gint64)((double)self->pinch_span_us / MAX(scale, 0.01)), self->pointer_x);
}

static void go_sideways(FrChart *self, int direction, GdkModifierType state)
{
    const FrPlot *plot = &self->plot;

    if (!(state & (GDK_CONTROL_MASK | GDK_SHIFT_MASK))) {
        pan_by(self, direction / 10.0);
        return;
    }
    fr_chart_show_cursors(self, TRUE);

    gint64 time = plot->cursors[plot->active_cursor];
    fr_chart_move_cursor(self, plot->active_cursor,
                         state & GDK_CONTROL_MASK ? neighbouring_change(self, time, direction)
                                                  : time + direction * plot->span_us / 200);
}

static void take_cursor(FrChart *self, guint cursor)
{
    fr_chart_show_cursors(self, TRUE);
    fr_chart_move_cursor(self, cursor, self->plot.cursors[cursor]);
}

static void turn_page(FrChart *self, int direction)
{
    int lane = (int)self->plot.selected + direction * 10;
    fr_chart_select(self, (guint)CLAMP(lane, 0, (int)self->plot.lanes->len - 1));
}

static gboolean press_plain_key(FrChart *self, guint key)
{
    const FrPlot *plot = &self->plot;

    switch (key) {
    case GDK_KEY_Up:
    case GDK_KEY_Down:
        fr_chart_select(self, key == GDK_KEY_Up ? plot->selected - 1 : plot->selected + 1);
        return TRUE;
    case GDK_KEY_Page_Up:
    case GDK_KEY_Page_Down:
        turn_page(self, key == GDK_KEY_Page_Up ? -1 : 1);
        return TRUE;
    case GDK_KEY_Home:
    case GDK_KEY_End:
        fr_chart_pan_to(self,
                        key == GDK_KEY_Home ? fr_history_start(plot->history) + plot->span_us : plot->end_us);
        return TRUE;
    case GDK_KEY_plus:
    case GDK_KEY_equal:
    case GDK_KEY_KP_Add:
        fr_chart_zoom(self, 0.5);
        return TRUE;
    case GDK_KEY_minus:
    case GDK_KEY_KP_Subtract:
        fr_chart_zoom(self, 2);
        return TRUE;
    case GDK_KEY_0:
        fr_chart_fit(self);
        return TRUE;
    case GDK_KEY_space:
        (self->mode == FR_CHART_PAUSED ? fr_chart_follow : fr_chart_pause)(self);
        return TRUE;
    case GDK_KEY_a:
    case GDK_KEY_1:
        take_cursor(self, 0);
        return TRUE;
    case GDK_KEY_b:
    case GDK_KEY_2:
        take_cursor(self, 1);
        return TRUE;
    case GDK_KEY_Escape:
        fr_chart_show_cursors(self, FALSE);
        return TRUE;
    case GDK_KEY_Return:
    case GDK_KEY_F2:
        activate_lane(self);
        return TRUE;
    default:
        return FALSE;
    }
}

static gboolean key_pressed(GtkEventControllerKey *controller, guint key, guint code, GdkModifierType state,
                            FrChart *self)
{
    if (state & GDK_ALT_MASK)
        return FALSE;
    if (key != GDK_KEY_Left && key != GDK_KEY_Right)
        return !(state & GDK_CONTROL_MASK) && press_plain_key(self, gdk_keyval_to_lower(key));
    go_sideways(self, key == GDK_KEY_Left ? -1 : 1, state);
    return TRUE;
}

static gboolean explain(FrChart *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    guint lane;

    if (by_keyboard || x >= FR_PLOT_NAMES_WIDTH || !fr_plot_lane_at(&self->plot, y, &lane))
        return FALSE;

    g_autofree char *name = fr_lane_describe(&g_array_index(self->plot.lanes, FrLane, lane));
    g_autofree char *text = g_strconcat(name, "\n", _("Double-click to name or scale it."), NULL);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static gpointer add(FrChart *self, gpointer controller)
{
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

void fr_chart_add_controllers(FrChart *self)
{
    GtkGesture *drag = add(self, gtk_gesture_drag_new()), *pinch = add(self, gtk_gesture_zoom_new());

    g_signal_connect(drag, "drag-begin", G_CALLBACK(drag_begin), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(drag_update), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(drag_end), self);
    g_signal_connect(pinch, "begin", G_CALLBACK(pinch_begin), self);
    g_signal_connect(pinch, "scale-changed", G_CALLBACK(pinched), self);
    g_signal_connect(add(self, gtk_gesture_click_new()), "released", G_CALLBACK(clicked), self);
    g_signal_connect(add(self, gtk_event_controller_motion_new()), "motion", G_CALLBACK(moved), self);
    g_signal_connect(add(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)),
                     "scroll", G_CALLBACK(scrolled), self);
    g_signal_connect(add(self, gtk_event_controller_key_new()), "key-pressed", G_CALLBACK(key_pressed), self);
    g_signal_connect(self, "query-tooltip", G_CALLBACK(explain), NULL);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
}
