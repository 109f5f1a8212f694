#include "ui/monitor/scope-private.h"

#include "base/number.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(FrScope, fr_scope, GTK_TYPE_BOX)

static char *describe_cursors(const FrPlot *plot)
{
    gint64 apart = ABS(plot->cursors[1] - plot->cursors[0]);
    gint64 step = MIN(fr_plot_tick_us(plot) / 10, G_TIME_SPAN_MILLISECOND);
    g_autofree char *a = fr_plot_format_time(plot, plot->cursors[0], step);
    g_autofree char *b = fr_plot_format_time(plot, plot->cursors[1], step);
    g_autofree char *duration = fr_plot_format_duration(apart);

    if (apart == 0)
        return g_strdup_printf(_("A and B at %s"), a);
    return g_strdup_printf(_("A at %s · B at %s · %s apart (%.4g Hz)"), a, b, duration,
                           G_TIME_SPAN_SECOND / (double)apart);
}

static char *describe_view(FrScope *self)
{
    const FrPlot *plot = fr_chart_get_plot(self->chart);
    g_autofree char *span = fr_plot_format_duration(plot->span_us);
    g_autofree char *signals =
        g_strdup_printf(ngettext("%u signal", "%u signals", plot->lanes->len), plot->lanes->len);
    FrChartMode mode = fr_chart_get_mode(self->chart);
    const char *what = mode == FR_CHART_RECORDING             ? self->file_name
                       : plot->trigger_us != FR_PLOT_NO_TIME  ? _("Triggered")
                       : mode == FR_CHART_PAUSED              ? _("Paused")
                       : fr_capture_is_running(self->capture) ? _("Live")
                                                              : _("Not connected");

    return g_strdup_printf(_("%s · %s · %s across"), what, signals, span);
}

/* The drawn figures, for those who cannot see them. */
static char *describe_selection(FrScope *self)
{
    const FrPlot *plot = fr_chart_get_plot(self->chart);
    const FrLane *lane = fr_chart_get_selected(self->chart);
    g_autofree char *name = lane ? fr_lane_describe(lane) : g_strdup("");

    if (!lane || !plot->has_cursors)
        return g_steal_pointer(&name);

    g_auto(GStrv) figures = fr_plot_measure(plot, lane);
    return g_strdup_printf(_("%s: A %s, B %s, minimum %s, maximum %s, mean %s"), name, figures[FR_MEASURE_A],
                           figures[FR_MEASURE_B], figures[FR_MEASURE_MIN], figures[FR_MEASURE_MAX],
                           figures[FR_MEASURE_MEAN]);
}

static void show_readout(FrScope *self, gboolean has_chart)
{
    const FrPlot *plot = fr_chart_get_plot(self->chart);
    g_autofree char *readout = plot->has_cursors ? describe_cursors(plot) : describe_view(self);
    g_autofree char *selection = describe_selection(self);

    gtk_label_set_text(GTK_LABEL(self->readout), has_chart ? readout : "");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->chart), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   selection, -1);
}

/* Returns FALSE if it shows why there is no chart. */
static gboolean show_chart(FrScope *self)
{
    gboolean is_live = fr_chart_get_mode(self->chart) == FR_CHART_LIVE;
    gboolean has_nothing =
        !fr_capture_is_running(self->capture) && fr_history_size(fr_capture_get_history(self->capture)) == 0;
    const char *title = NULL, *text = NULL;

    if (self->reading) {
        title = _("Reading the Recording…");
    } else if (is_live && has_nothing) {
        title = _("Not Connected");
        text = _("Connect to a unit or to the demo device to chart its signals.");
    } else if (self->lanes->len == 0 && fr_chart_get_mode(self->chart) != FR_CHART_RECORDING) {
        title = _("No Signals Chosen");
        text = self->hint;
    }
    if (title)
        g_object_set(self->empty, "title", title, "description", text, NULL);
    gtk_widget_set_visible(self->open, !self->reading);
    gtk_widget_set_visible(self->empty, title != NULL);
    gtk_widget_set_visible(self->chart_box, title == NULL);
    return title == NULL;
}

static void show_note(GtkWidget *label, const char *text)
{
    gtk_label_set_text(GTK_LABEL(label), text ? text : "");
    gtk_widget_set_visible(label, text != NULL);
}

static void show_capture(FrScope *self)
{
    const FrRecorder *recorder = fr_capture_get_recorder(self->capture);
    FrCaptureState state = fr_capture_get_state(self->capture);
    gboolean can_start = fr_capture_is_running(self->capture) && self->lanes->len > 0;
    g_autofree char *file = recorder ? g_filename_display_basename(fr_recorder_path(recorder)) : NULL;
    g_autofree char *recording = recorder ? g_strdup_printf(_("Recording to %s"), file) : NULL;
    g_autofree char *waiting =
        state == FR_CAPTURE_ARMED ? g_strdup_printf(_("Waiting until %s"), self->armed.words) : NULL;

    show_note(self->recording_state, recording);
    show_note(self->trigger_state,
              state == FR_CAPTURE_FIRED ? _("Triggered; taking the time after") : waiting);
    gtk_button_set_label(GTK_BUTTON(self->record), recorder ? _("Stop Recording") : _("Record…"));
    gtk_button_set_label(GTK_BUTTON(self->trigger), state == FR_CAPTURE_FREE ? _("Trigger…") : _("Disarm"));
    fr_widget_set_class(self->record, "destructive-action", recorder != NULL);
    fr_action_set_enabled(self->actions, "record", can_start || recorder);
    fr_action_set_enabled(self->actions, "trigger", can_start || state != FR_CAPTURE_FREE);
}

/* The focus must not vanish with the button that has it. */
static void swap_buttons(GtkWidget *shown, GtkWidget *hidden)
{
    gtk_widget_show(shown);
    if (gtk_widget_is_focus(hidden))
        gtk_widget_grab_focus(shown);
    gtk_widget_hide(hidden);
}

void fr_scope_show_state(FrScope *self)
{
    static const char *const need_chart[] = {"pause",   "zoom-in", "zoom-out",  "fit",
                                             "cursors", "save",    "edit-lane", "clear"};
    gboolean has_chart = show_chart(self), is_live = fr_chart_get_mode(self->chart) == FR_CHART_LIVE;

    for (gsize i = 0; i < G_N_ELEMENTS(need_chart); i++)
        fr_action_set_enabled(self->actions, need_chart[i], has_chart);
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, "cursors")),
                              g_variant_new_boolean(fr_chart_get_plot(self->chart)->has_cursors));
    swap_buttons(is_live ? self->pause : self->back, is_live ? self->back : self->pause);
    show_readout(self, has_chart);
    show_capture(self);
}

/* A recording shows all that it holds, the chosen lanes first. */
static GArray *list_recorded_lanes(FrScope *self)
{
    FrHistory *history = fr_chart_get_plot(self->chart)->history;
    g_autoptr(GArray) signals = fr_history_list_signals(history);
    g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));

    for (guint i = 0; i < self->lanes->len; i++) {
        const FrLane *lane = &g_array_index(self->lanes, FrLane, i);
        if (fr_history_series(history, lane->signal))
            g_array_append_vals(lanes, lane, 1);
        g_hash_table_add(chosen, GUINT_TO_POINTER(lane->signal));
    }
    for (guint i = 0; i < signals->len; i++) {
        FrLane lane = fr_lane_for_signal(self->station, g_array_index(signals, FrSignal, i));
        if (!g_hash_table_contains(chosen, GUINT_TO_POINTER(lane.signal)))
            g_array_append_val(lanes, lane);
    }
    return lanes;
}

void fr_scope_show_lanes(FrScope *self)
{
    g_autoptr(GArray) lanes = fr_chart_get_mode(self->chart) == FR_CHART_RECORDING ? list_recorded_lanes(self)
                                                                                   : g_array_ref(self->lanes);
    fr_chart_set_lanes(self->chart, lanes);
}

void fr_scope_set_lanes(FrScope *self, const GArray *lanes)
{
    g_autoptr(GArray) signals = fr_lanes_list_signals(lanes);

    g_array_set_size(self->lanes, 0);
    g_array_append_vals(self->lanes, lanes->data, lanes->len);
    fr_capture_follow(self->capture, signals);
    fr_scope_show_lanes(self);
}

void fr_scope_add_tool(FrScope *self, GtkWidget *tool, GtkPackType side)
{
    (side == GTK_PACK_START ? gtk_box_prepend : gtk_box_append)(GTK_BOX(self->toolbar), tool);
}

void fr_scope_add_switch(FrScope *self, GtkWidget *button)
{
    gtk_widget_add_css_class(button, "flat");
    gtk_box_append(GTK_BOX(self->status), button);
}

void fr_scope_add_side_pane(FrScope *self, GtkWidget *pane)
{
    gtk_box_append(GTK_BOX(self->body), pane);
}

static char *describe_rate(guint rate)
{
    return g_strdup_printf(_("%u Hz"), rate);
}

static void offer_rates(FrScope *self)
{
    static const guint usual[] = {1, 2, 5, 10, 20, 50, 100, 200, 400};
    const FrDriver *driver = fr_station_get_device(self->station)->driver;
    g_autoptr(GMenu) menu = g_menu_new();

    for (guint rate = 1, next = 0; rate <= driver->max_rate; rate++) {
        gboolean is_usual = next < G_N_ELEMENTS(usual) && rate == usual[next];
        next += is_usual;
        if (!is_usual && rate != driver->default_rate && rate != driver->max_rate)
            continue;

        g_autofree char *label = describe_rate(rate);
        g_autofree char *action = g_strdup_printf("scope.rate(%u)", rate);
        g_menu_append(menu, label, action);
    }
    gtk_menu_button_set_menu_model(GTK_MENU_BUTTON(self->rate), G_MENU_MODEL(menu));
}

static void apply_rate(FrScope *self)
{
    const FrDriver *driver = fr_station_get_device(self->station)->driver;
    const char *text = fr_station_get_setting(self->station, FR_RATE_SETTING);
    gint64 rate;

    if (!text || !fr_parse_integer(text, 1, driver->max_rate, &rate, NULL))
        rate = driver->default_rate;

    g_autofree char *label = describe_rate((guint)rate);
    g_autofree char *name = g_strdup_printf(_("Sampling rate: %s"), label);
    fr_connection_set_rate(fr_station_get_connection(self->station),
                           rate == driver->default_rate ? 0 : (guint)rate);
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, "rate")),
                              g_variant_new_int32((gint32)rate));
    gtk_menu_button_set_label(GTK_MENU_BUTTON(self->rate), label);
    fr_widget_set_name(self->rate, name);
}

static void pass_on_activation(FrScope *self, guint signal)
{
    g_signal_emit_by_name(self, "lane-activated", signal);
}

static void show_scrollbar(GtkAdjustment *adjustment, FrScope *self)
{
    /* This runs during layout, when no widget may come or go. */
    gtk_widget_set_opacity(self->scrollbar,
                           gtk_adjustment_get_upper(adjustment) > gtk_adjustment_get_page_size(adjustment));
}

static void fr_scope_dispose(GObject *object)
{
    FrScope *self = FR_SCOPE(object);

    self->reading = NULL;
    gtk_widget_dispose_template(GTK_WIDGET(self), FR_TYPE_SCOPE);
    G_OBJECT_CLASS(fr_scope_parent_class)->dispose(object);
    g_clear_object(&self->capture);
    g_clear_object(&self->station);
}

static void fr_scope_finalize(GObject *object)
{
    FrScope *self = FR_SCOPE(object);

    g_array_unref(self->lanes);
    g_free(self->hint);
    g_free(self->file_name);
    g_free(self->armed.words);
    G_OBJECT_CLASS(fr_scope_parent_class)->finalize(object);
}

static void fr_scope_class_init(FrScopeClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_scope_dispose;
    G_OBJECT_CLASS(class)->finalize = fr_scope_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("monitor/scope.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrScope, toolbar);
    gtk_widget_class_bind_template_child(widget_class, FrScope, rate);
    gtk_widget_class_bind_template_child(widget_class, FrScope, back);
    gtk_widget_class_bind_template_child(widget_class, FrScope, pause);
    gtk_widget_class_bind_template_child(widget_class, FrScope, trigger);
    gtk_widget_class_bind_template_child(widget_class, FrScope, record);
    gtk_widget_class_bind_template_child(widget_class, FrScope, body);
    gtk_widget_class_bind_template_child(widget_class, FrScope, status);
    gtk_widget_class_bind_template_child(widget_class, FrScope, empty);
    gtk_widget_class_bind_template_child(widget_class, FrScope, open);
    gtk_widget_class_bind_template_child(widget_class, FrScope, chart_box);
    gtk_widget_class_bind_template_child(widget_class, FrScope, scrollbar);
    gtk_widget_class_bind_template_child(widget_class, FrScope, readout);
    gtk_widget_class_bind_template_child(widget_class, FrScope, trigger_state);
    gtk_widget_class_bind_template_child(widget_class, FrScope, recording_state);
    g_signal_new("lane-activated", FR_TYPE_SCOPE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_UINT);
    g_signal_new("noted", FR_TYPE_SCOPE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_INT,
                 G_TYPE_STRING);
}

static void fr_scope_init(FrScope *self)
{
    self->lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
}

GtkWidget *fr_scope_new(FrStation *station, const char *hint)
{
    FrScope *self = g_object_new(FR_TYPE_SCOPE, NULL);
    FrConnection *connection = fr_station_get_connection(station);

    self->station = g_object_ref(station);
    self->hint = g_markup_escape_text(hint, -1);
    self->capture = fr_capture_new(connection);
    self->chart = fr_chart_new(self->capture);
    gtk_box_prepend(GTK_BOX(self->chart_box), GTK_WIDGET(self->chart));
    gtk_scrollbar_set_adjustment(GTK_SCROLLBAR(self->scrollbar), fr_chart_get_adjustment(self->chart));
    fr_scope_add_actions(self);
    offer_rates(self);
    apply_rate(self);

    g_signal_connect_object(fr_chart_get_adjustment(self->chart), "changed", G_CALLBACK(show_scrollbar), self,
                            0);
    g_signal_connect_object(self->chart, "changed", G_CALLBACK(fr_scope_show_state), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->chart, "lane-activated", G_CALLBACK(pass_on_activation), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->capture, "changed", G_CALLBACK(fr_scope_show_state), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(fr_scope_show_state), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "setting-changed", G_CALLBACK(apply_rate), self, G_CONNECT_SWAPPED);
    fr_scope_show_state(self);
    return GTK_WIDGET(self);
}
