#include "ui/shell/detect-button.h"

#include "base/error.h"
#include "devices/registry.h"
#include "service/detect.h"
#include "ui/connecting.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/shell/window-private.h"

#include <glib/gi18n.h>

struct _FrDetectButton {
    GtkButton parent;
    FrStation *station;
    GCancellable *search; /* while one runs */
    FrDetection *found;
};

G_DEFINE_FINAL_TYPE(FrDetectButton, fr_detect_button, GTK_TYPE_BUTTON)

static gboolean is_idle(FrStation *station)
{
    FrConnectionState state = fr_connection_get_state(fr_station_get_connection(station));
    return state == FR_CONNECTION_CLOSED || state == FR_CONNECTION_LOST;
}

static void stop_search(FrDetectButton *self)
{
    g_cancellable_cancel(self->search);
}

static void show_state(FrDetectButton *self)
{
    if (!is_idle(self->station))
        stop_search(self);
    gtk_button_set_label(GTK_BUTTON(self), self->search ? _("Stop Detecting") : _("Detect"));
    gtk_widget_set_visible(GTK_WIDGET(self), is_idle(self->station));
}

/* A unit that is connected elsewhere is left alone. */
static FrStation *station_for(FrDetectButton *self, FrStationList *list, const FrDevice *device)
{
    GListModel *stations = fr_station_list_get_model(list);

    if (fr_station_get_device(self->station) == device)
        return self->station;
    for (guint i = 0; i < g_list_model_get_n_items(stations); i++) {
        g_autoptr(FrStation) station = g_list_model_get_item(stations, i);
        if (fr_station_get_device(station) == device && is_idle(station))
            return station;
    }
    return fr_station_list_add(list, device);
}

static void connect_found(FrDetectButton *self)
{
    FrWindow *window = FR_WINDOW(fr_widget_get_window(GTK_WIDGET(self)));
    FrStation *station = station_for(self, window->stations, self->found->device);

    fr_connection_close(fr_station_get_connection(station));
    if (station != self->station)
        fr_station_set_address(station, self->found->address);
    fr_window_select(window, station);
    fr_station_connect(station, GTK_WIDGET(window));
}

static void offer_to_connect(FrDetectButton *self)
{
    const FrDetection *found = self->found;
    g_autofree char *port = fr_port_display_name(found->address->port);
    g_autofree char *heading =
        g_strdup_printf(found->certain ? _("Found: %s") : _("Perhaps: %s"), fr_detection_name(found));
    g_autofree char *place = found->device == fr_station_get_device(self->station)
                                 ? g_strdup_printf(_("It answers on %s."), port)
                                 : g_strdup_printf(_("It answers on %s. Connecting turns to the %s page."),
                                                   port, found->device->name);
    g_autofree char *body = g_strconcat(place, found->remark ? "\n\n" : NULL, found->remark, NULL);
    AdwMessageDialog *dialog = fr_dialog_new(GTK_WIDGET(self), heading, body, _("Close"));

    adw_message_dialog_add_response(dialog, "connect", _("Connect to It"));
    adw_message_dialog_set_response_appearance(dialog, "connect", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "connect");
    g_signal_connect_object(dialog, "response::connect", G_CALLBACK(connect_found), self, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void search_in_thread(GTask *task, gpointer button, gpointer address, GCancellable *cancellable)
{
    GError *error = NULL;
    FrDetection *found = fr_detect(fr_devices, address, cancellable, &error);

    if (found)
        g_task_return_pointer(task, found, (GDestroyNotify)fr_detection_free);
    else
        g_task_return_error(task, error);
}

static void searched(GObject *button, GAsyncResult *result, gpointer data)
{
    FrDetectButton *self = FR_DETECT_BUTTON(button);
    g_autoptr(GError) error = NULL;

    g_clear_pointer(&self->found, fr_detection_free);
    self->found = g_task_propagate_pointer(G_TASK(result), &error);
    g_clear_object(&self->search);
    show_state(self);
    if (self->found)
        offer_to_connect(self);
    else if (!fr_error_is_cancelled(error))
        g_signal_emit_by_name(self->station, "connect-failed", error->message);
}

static void start_search(GtkWidget *button, gpointer data)
{
    FrDetectButton *self = FR_DETECT_BUTTON(button);

    self->search = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(self, self->search, searched, NULL);
    g_task_set_task_data(task, fr_station_dup_address(self->station), (GDestroyNotify)fr_address_free);
    g_task_run_in_thread(task, search_in_thread);
    show_state(self);
    g_signal_emit_by_name(self, "started");
}

static void fr_detect_button_clicked(GtkButton *button)
{
    FrDetectButton *self = FR_DETECT_BUTTON(button);
    const char *port = fr_station_get_setting(self->station, "port");
    g_autofree char *warning = fr_detect_warning(fr_devices);

    if (self->search)
        stop_search(self);
    else if (!port || g_str_equal(port, FR_PORT_DEMO))
        g_signal_emit_by_name(self->station, "connect-failed",
                              _("Choose a port or a network address first, and Detect will tell which "
                                "device is on it"));
    else
        fr_dialog_confirm(GTK_WIDGET(self), _("Probe This Port?"), warning, _("Probe"), start_search, NULL,
                          NULL);
}

static void fr_detect_button_unroot(GtkWidget *widget)
{
    stop_search(FR_DETECT_BUTTON(widget));
    GTK_WIDGET_CLASS(fr_detect_button_parent_class)->unroot(widget);
}

static void fr_detect_button_finalize(GObject *object)
{
    FrDetectButton *self = FR_DETECT_BUTTON(object);

    g_clear_pointer(&self->found, fr_detection_free);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_detect_button_parent_class)->finalize(object);
}

static void fr_detect_button_class_init(FrDetectButtonClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_detect_button_finalize;
    GTK_WIDGET_CLASS(class)->unroot = fr_detect_button_unroot;
    GTK_BUTTON_CLASS(class)->clicked = fr_detect_button_clicked;
    g_signal_new("started", FR_TYPE_DETECT_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fr_detect_button_init(FrDetectButton *self)
{
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), _("Find Out Which Device Is on the Port"));
}

GtkWidget *fr_detect_button_new(FrStation *station)
{
    FrDetectButton *self = g_object_new(FR_TYPE_DETECT_BUTTON, NULL);

    self->station = g_object_ref(station);
    g_signal_connect_object(fr_station_get_connection(station), "state-changed", G_CALLBACK(show_state), self,
                            G_CONNECT_SWAPPED);
    /* What answers on the old port must not be offered for the new one. */
    g_signal_connect_object(station, "changed", G_CALLBACK(stop_search), self, G_CONNECT_SWAPPED);
    show_state(self);
    return GTK_WIDGET(self);
}
