#include "ui/monitor/chart-private.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define USUAL_SPAN_US (10 * G_TIME_SPAN_SECOND)
#define LEAST_SPAN_US (2 * G_TIME_SPAN_MILLISECOND)
#define MOST_SPAN_US (400 * G_TIME_SPAN_DAY)

enum {
    FRAME_MS = 100,
    SLOWEST_BUSY_MS = 250,
    RESTING_MS = 1000,
    LEAST_WIDTH = 320,
    LEAST_HEIGHT = 90,
    SCROLL_STEP = 44
};

G_DEFINE_FINAL_TYPE(FrChart, fr_chart, GTK_TYPE_WIDGET)

static void changed(FrChart *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "changed");
}

/* Returns whether the number of lanes has changed. */
static gboolean choose_lanes(FrChart *self)
{
    FrPlot *plot = &self->plot;
    guint before = plot->lanes->len;

    g_array_set_size(plot->lanes, 0);
    for (guint i = 0; i < self->lanes->len; i++) {
        const FrLane *lane = &g_array_index(self->lanes, FrLane, i);
        if (!self->hides_steady || fr_series_has_varied(fr_lane_series(lane, plot->history)))
            g_array_append_vals(plot->lanes, lane, 1);
    }
    plot->selected = MIN(plot->selected, MAX(plot->lanes->len, 1) - 1);
    return plot->lanes->len != before;
}

static void lanes_changed(FrChart *self)
{
    choose_lanes(self);
    gtk_widget_queue_allocate(GTK_WIDGET(self));
    changed(self);
}

static void catch_up(FrChart *self)
{
    if (self->mode != FR_CHART_LIVE)
        return;

    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    gint64 local_us = g_get_real_time() + g_date_time_get_utc_offset(now);
    gint64 midnight_us = g_get_monotonic_time() - local_us;

    /* The two clocks are read a moment apart, which must not make the axis tremble. */
    if (ABS(midnight_us - self->plot.zero_us) > 100 * G_TIME_SPAN_MILLISECOND)
        self->plot.zero_us = midnight_us;
    self->plot.history = fr_capture_get_history(self->capture);
    self->plot.right_us = self->plot.end_us = fr_capture_now(self->capture);
}

static double pixel_ms(const FrPlot *plot)
{
    return fr_plot_us_per_pixel(plot) / G_TIME_SPAN_MILLISECOND;
}

static gboolean refresh(gpointer data)
{
    FrChart *self = data;

    self->refresh = 0;
    if (self->hides_steady && choose_lanes(self))
        lanes_changed(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    return G_SOURCE_REMOVE;
}

/* Each frame plans the next, so a chart that is not being drawn costs nothing. A tick callback would wake the
 * window sixty times a second. With only level lines in sight, once a second is enough. */
static void plan_refresh(FrChart *self)
{
    const FrPlot *plot = &self->plot;

    g_clear_handle_id(&self->refresh, g_source_remove);
    if (self->mode != FR_CHART_LIVE || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;

    gint64 quiet_us = plot->end_us - fr_history_end(plot->history);
    double step_ms = pixel_ms(plot);
    gboolean moves = fr_capture_is_running(self->capture);

    self->is_resting = !moves || quiet_us > MIN(plot->span_us, USUAL_SPAN_US);
    if (moves)
        self->refresh = g_timeout_add(
            self->is_resting ? RESTING_MS : (guint)CLAMP(step_ms, FRAME_MS, SLOWEST_BUSY_MS), refresh, self);
}

/* New samples redraw the front panel too, and one frame for both is cheaper than two. */
static void wake(FrChart *self)
{
    gboolean is_slow = pixel_ms(&self->plot) > FRAME_MS && !self->is_resting;

    if (self->mode != FR_CHART_LIVE || is_slow || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->is_resting = FALSE;
    g_clear_handle_id(&self->refresh, g_source_remove);
    refresh(self);
}

static void set_mode(FrChart *self, FrChartMode mode, FrHistory *still)
{
    if (self->mode == FR_CHART_LIVE)
        self->live_span_us = self->plot.span_us;
    g_clear_pointer(&self->still, fr_history_free);
    self->mode = mode;
    self->plot.history = self->still = still;
    self->plot.is_time_of_day = TRUE;
    self->plot.trigger_us = FR_PLOT_NO_TIME;
    self->plot.has_cursors = FALSE;
}

void fr_chart_follow(FrChart *self)
{
    gboolean was_paused_by_hand = self->mode == FR_CHART_PAUSED && self->plot.trigger_us == FR_PLOT_NO_TIME;

    set_mode(self, FR_CHART_LIVE, NULL);
    if (!was_paused_by_hand)
        self->plot.span_us = self->live_span_us;
    catch_up(self);
    lanes_changed(self);
}

void fr_chart_pause(FrChart *self)
{
    if (self->mode != FR_CHART_LIVE)
        return;
    self->plot.end_us = fr_capture_now(self->capture);
    set_mode(self, FR_CHART_PAUSED, fr_history_copy(fr_capture_get_history(self->capture)));
    changed(self);
}

static void show_stretch(FrChart *self, gint64 from_us, gint64 to_us)
{
    self->plot.span_us = CLAMP(to_us - from_us, LEAST_SPAN_US, MOST_SPAN_US);
    self->plot.right_us = to_us;
}

void fr_chart_show_trigger(FrChart *self, gint64 time_us, gint64 before_us, gint64 after_us)
{
    set_mode(self, FR_CHART_PAUSED, fr_history_copy(fr_capture_get_history(self->capture)));
    self->plot.end_us = fr_capture_now(self->capture);
    self->plot.zero_us = self->plot.trigger_us = time_us;
    self->plot.is_time_of_day = FALSE;
    show_stretch(self, time_us - before_us, time_us + after_us);
    lanes_changed(self);
}

void fr_chart_show_recording(FrChart *self, FrHistory *history)
{
    gint64 length_us = fr_history_end(history) - fr_history_start(history);

    set_mode(self, FR_CHART_RECORDING, history);
    /* A trace does not say when it ends. Its last values are drawn on a little, so that they can be seen. */
    self->plot.end_us = fr_history_end(history) + MAX(length_us / 50, LEAST_SPAN_US);
    self->plot.zero_us = 0;
    self->plot.is_time_of_day = FALSE;
    show_stretch(self, fr_history_start(history), self->plot.end_us);
    lanes_changed(self);
}

void fr_chart_fit(FrChart *self)
{
    catch_up(self);
    show_stretch(self, fr_history_start(self->plot.history), self->plot.end_us);
    changed(self);
}

void fr_chart_pan_to(FrChart *self, gint64 right_us)
{
    FrPlot *plot = &self->plot;

    if (self->mode == FR_CHART_LIVE && right_us >= plot->right_us)
        return;
    fr_chart_pause(self);

    gint64 earliest = fr_history_start(plot->history) + plot->span_us / 10;
    plot->right_us = CLAMP(right_us, MIN(earliest, plot->end_us), plot->end_us + plot->span_us / 2);
    changed(self);
}

void fr_chart_zoom_at(FrChart *self, gint64 span_us, double x)
{
    FrPlot *plot = &self->plot;
    double share_to_the_right = CLAMP(1 - (x - FR_PLOT_NAMES_WIDTH) / fr_plot_trace_width(plot), 0, 1);
    gint64 growth_us = CLAMP(span_us, LEAST_SPAN_US, MOST_SPAN_US) - plot->span_us;

    plot->span_us += growth_us;
    if (self->mode == FR_CHART_LIVE)
        changed(self);
    else
        fr_chart_pan_to(self, plot->right_us + (gint64)((double)growth_us * share_to_the_right));
}

static gboolean is_in_sight(const FrPlot *plot, gint64 time_us)
{
    return time_us >= plot->right_us - plot->span_us && time_us <= plot->right_us;
}

void fr_chart_zoom(FrChart *self, double factor)
{
    const FrPlot *plot = &self->plot;
    gint64 mark = plot->has_cursors ? plot->cursors[plot->active_cursor] : plot->trigger_us;
    gint64 anchor = is_in_sight(plot, mark) ? mark : plot->right_us - plot->span_us / 2;

    fr_chart_zoom_at(self, (gint64)((double)plot->span_us * factor), fr_plot_x_of(plot, anchor));
}

void fr_chart_show_cursors(FrChart *self, gboolean show)
{
    FrPlot *plot = &self->plot;

    if (show == plot->has_cursors)
        return;
    fr_chart_pause(self);

    gint64 start = fr_history_start(plot->history);
    gint64 to = MIN(plot->right_us, plot->end_us), from = MIN(MAX(plot->right_us - plot->span_us, start), to);
    plot->cursors[0] = is_in_sight(plot, plot->trigger_us) ? plot->trigger_us : from + (to - from) / 4;
    plot->cursors[1] = to - (to - from) / 4;
    plot->active_cursor = 0;
    plot->has_cursors = show;
    changed(self);
}

void fr_chart_move_cursor(FrChart *self, guint cursor, gint64 time_us)
{
    FrPlot *plot = &self->plot;

    fr_chart_show_cursors(self, TRUE);

    gint64 start = fr_history_start(plot->history);
    plot->active_cursor = cursor;
    plot->cursors[cursor] = CLAMP(time_us, start, plot->end_us);
    if (!is_in_sight(plot, plot->cursors[cursor]))
        fr_chart_pan_to(self, plot->cursors[cursor] + plot->span_us / 2);
    changed(self);
}

void fr_chart_select(FrChart *self, guint lane)
{
    if (lane >= self->plot.lanes->len)
        return;
    self->plot.selected = lane;
    gtk_adjustment_clamp_page(self->adjustment, fr_plot_lane_top(&self->plot, lane),
                              fr_plot_lane_top(&self->plot, lane + 1));
    changed(self);
}

const FrLane *fr_chart_get_selected(FrChart *self)
{
    return self->plot.lanes->len > 0 ? &g_array_index(self->plot.lanes, FrLane, self->plot.selected) : NULL;
}

void fr_chart_set_lanes(FrChart *self, const GArray *lanes)
{
    g_array_set_size(self->lanes, 0);
    g_array_append_vals(self->lanes, lanes->data, lanes->len);
    lanes_changed(self);
}

void fr_chart_hide_steady(FrChart *self, gboolean hide)
{
    self->hides_steady = hide;
    lanes_changed(self);
}

FrChartMode fr_chart_get_mode(FrChart *self)
{
    return self->mode;
}

const FrPlot *fr_chart_get_plot(FrChart *self)
{
    return &self->plot;
}

GtkAdjustment *fr_chart_get_adjustment(FrChart *self)
{
    return self->adjustment;
}

static void fr_chart_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FrChart *self = FR_CHART(widget);
    FrPlot *plot = &self->plot;
    FrPalette palette = fr_palette(widget);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)plot->width, (float)plot->height));

    catch_up(self);
    plot->shows_selection = plot->has_cursors || gtk_widget_is_focus(widget);
    fr_plot_draw(plot, cr, &palette);
    if (plot->lanes->len == 0) {
        fr_paint_colour(cr, palette.text, 0.7);
        fr_paint_text(cr, plot->width / 2.0, plot->height / 2.0, 14, FR_TEXT_CENTRE, 0,
                      _("No signal has changed, and steady ones are hidden."));
    }
    cairo_destroy(cr);
    plan_refresh(self);
}

static void fr_chart_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    FrChart *self = FR_CHART(widget);
    int page = height - FR_PLOT_AXIS_HEIGHT;

    self->plot.width = width;
    self->plot.height = height;

    int all = MAX(fr_plot_lane_top(&self->plot, self->plot.lanes->len), page);
    gtk_adjustment_configure(self->adjustment, MIN(self->plot.scroll, all - page), 0, all, SCROLL_STEP, page,
                             page);
}

static void scroll(FrChart *self)
{
    self->plot.scroll = (int)gtk_adjustment_get_value(self->adjustment);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void fr_chart_finalize(GObject *object)
{
    FrChart *self = FR_CHART(object);

    g_clear_handle_id(&self->refresh, g_source_remove);
    g_clear_pointer(&self->still, fr_history_free);
    g_array_unref(self->lanes);
    g_array_unref(self->plot.lanes);
    g_object_unref(self->adjustment);
    g_object_unref(self->capture);
    G_OBJECT_CLASS(fr_chart_parent_class)->finalize(object);
}

static void fr_chart_class_init(FrChartClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_chart_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = fr_chart_snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = fr_chart_size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
    g_signal_new("changed", FR_TYPE_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("lane-activated", FR_TYPE_CHART, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_UINT);
}

static void fr_chart_init(FrChart *self)
{
    self->lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));
    self->plot.lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));
    self->plot.span_us = USUAL_SPAN_US;
    self->adjustment = g_object_ref_sink(gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    g_signal_connect_object(self->adjustment, "value-changed", G_CALLBACK(scroll), self, G_CONNECT_SWAPPED);
    g_signal_connect(self, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);
    g_signal_connect(self, "map", G_CALLBACK(lanes_changed), NULL);
    fr_widget_set_name(GTK_WIDGET(self), _("Chart"));
    fr_chart_add_controllers(self);
}

FrChart *fr_chart_new(FrCapture *capture)
{
    FrChart *self = g_object_new(FR_TYPE_CHART, "focusable", TRUE, "hexpand", TRUE, "vexpand", TRUE,
                                 "width-request", LEAST_WIDTH, "height-request", LEAST_HEIGHT, NULL);

    self->capture = g_object_ref(capture);
    g_signal_connect_object(capture, "grown", G_CALLBACK(wake), self, G_CONNECT_SWAPPED);
    fr_chart_follow(self);
    return self;
}
