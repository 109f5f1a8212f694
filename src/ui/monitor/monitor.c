/* The Monitor view: the device's front panel, a scope on the chosen signals, and the event log. */
#include "ui/monitor/monitor.h"

#include "ui/device-ui.h"
#include "ui/kit/widgets.h"
#include "ui/monitor/chooser.h"
#include "ui/monitor/event-log.h"
#include "ui/monitor/scope.h"

#include <glib/gi18n.h>

struct _FrMonitor {
    GtkBox parent;
    FrStation *station;
    const FrModel *model; /* that the panel shows */
    GtkWidget *panel, *scope, *log, *log_toggle;
    guint unseen_events;
};

G_DEFINE_FINAL_TYPE(FrMonitor, fr_monitor, GTK_TYPE_BOX)

/* Curves come first: they are what a unit that has them is watched for. */
static void show_lanes(FrMonitor *self)
{
    g_autoptr(GArray) signals = fr_chosen_signals(self->station);
    g_autoptr(GArray) lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));
    guint curves = 0;

    for (guint i = 0; i < signals->len; i++) {
        FrLane lane = fr_lane_for_signal(self->station, g_array_index(signals, FrSignal, i));
        g_array_insert_vals(lanes, lane.kind == FR_SIGNAL_ANALOG ? curves++ : i, &lane, 1);
    }
    fr_scope_set_lanes(FR_SCOPE(self->scope), lanes);
}

static void follow_model(FrMonitor *self)
{
    if (self->model != fr_station_get_model(self->station)) {
        self->model = fr_station_get_model(self->station);
        adw_bin_set_child(ADW_BIN(self->panel),
                          fr_device_ui(fr_station_get_device(self->station))->panel_new(self->station));
    }
    show_lanes(self);
}

static void follow_setting(FrMonitor *self, const char *key)
{
    if (g_str_equal(key, FR_SIGNALS_SETTING) || fr_lane_owns_setting(key))
        show_lanes(self);
}

static void edit_lane(FrMonitor *self, guint signal)
{
    fr_lane_edit(self->station, signal, GTK_WIDGET(self));
}

static void show_unseen_events(FrMonitor *self, guint count)
{
    g_autofree char *label = count > 0 ? g_strdup_printf(_("Events (%u)"), count) : g_strdup(_("Events"));

    self->unseen_events = count;
    gtk_button_set_label(GTK_BUTTON(self->log_toggle), label);
    if (count == 0)
        gtk_widget_remove_css_class(self->log_toggle, "error");
}

static void count_event(FrMonitor *self, FrSeverity severity)
{
    if (gtk_widget_get_visible(self->log))
        return;
    show_unseen_events(self, self->unseen_events + 1);
    if (severity != FR_SEVERITY_INFO)
        gtk_widget_add_css_class(self->log_toggle, "error");
}

static void see_events(FrMonitor *self)
{
    show_unseen_events(self, 0);
}

static void remember_toggle(GtkToggleButton *toggle, FrMonitor *self)
{
    fr_station_set_setting(self->station, gtk_widget_get_name(GTK_WIDGET(toggle)),
                           gtk_toggle_button_get_active(toggle) ? "1" : "0");
}

/* A button that shows and hides `part`, remembered under `key`. */
static GtkWidget *add_toggle(FrMonitor *self, const char *label, GtkWidget *part, const char *key,
                             gboolean usually_shown)
{
    const char *setting = fr_station_get_setting(self->station, key);
    GtkWidget *toggle = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "name", key, "active",
                                     setting ? g_str_equal(setting, "1") : usually_shown, NULL);

    g_object_bind_property(toggle, "active", part, "visible", G_BINDING_SYNC_CREATE);
    g_signal_connect_object(toggle, "toggled", G_CALLBACK(remember_toggle), self, 0);
    fr_scope_add_switch(FR_SCOPE(self->scope), toggle);
    return toggle;
}

static void lay_out(FrMonitor *self)
{
    self->panel = adw_bin_new();
    self->scope = fr_scope_new(self->station, _("Pick some under Signals."));
    self->log = fr_event_log_new(fr_station_get_connection(self->station));
    gtk_widget_add_css_class(self->panel, "front-panel");
    gtk_box_append(GTK_BOX(self), self->panel);
    gtk_box_append(GTK_BOX(self), self->scope);

    fr_scope_add_tool(FR_SCOPE(self->scope), fr_chooser_button_new(self->station), GTK_PACK_START);
    fr_scope_add_side_pane(FR_SCOPE(self->scope), self->log);
    add_toggle(self, _("Front Panel"), self->panel, "monitor.panel", TRUE);
    self->log_toggle = add_toggle(self, _("Events"), self->log, "monitor.log", FALSE);
    for (const GList *link = fr_connection_get_events(fr_station_get_connection(self->station)); link;
         link = link->next)
        count_event(self, ((const FrEvent *)link->data)->severity);
}

static void fr_monitor_dispose(GObject *object)
{
    G_OBJECT_CLASS(fr_monitor_parent_class)->dispose(object);
    g_clear_object(&FR_MONITOR(object)->station);
}

static void fr_monitor_class_init(FrMonitorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = fr_monitor_dispose;
}

static void fr_monitor_init(FrMonitor *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
}

GtkWidget *fr_monitor_new(FrStation *station)
{
    FrMonitor *self = g_object_new(FR_TYPE_MONITOR, NULL);

    self->station = g_object_ref(station);
    lay_out(self);
    g_signal_connect_object(station, "changed", G_CALLBACK(follow_model), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(show_lanes), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "setting-changed", G_CALLBACK(follow_setting), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(fr_station_get_connection(station), "state-changed", G_CALLBACK(follow_model),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->scope, "lane-activated", G_CALLBACK(edit_lane), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->scope, "noted", G_CALLBACK(fr_event_log_add), self->log, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->log, "added", G_CALLBACK(count_event), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->log, "show", G_CALLBACK(see_events), self, G_CONNECT_SWAPPED);
    follow_model(self);
    return GTK_WIDGET(self);
}

void fr_monitor_open_recording(FrMonitor *self, const char *path)
{
    fr_scope_open_recording(FR_SCOPE(self->scope), path);
}
