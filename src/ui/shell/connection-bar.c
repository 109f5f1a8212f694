#include "ui/shell/connection-bar.h"

#include "base/number.h"
#include "ui/connecting.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/port-chooser.h"
#include "ui/kit/widgets.h"
#include "ui/shell/detect-button.h"
#include "ui/shell/station-row.h"
#include "ui/shell/unit-actions.h"
#include "ui/wizard/wizard.h"

#include <glib/gi18n.h>

enum {
    PROGRESS_LINGER_MS = 600,
    PORT_CHECK_MS = 500
};

struct _FrConnectionBar {
    GtkBox parent;
    GtkWidget *row, *chooser, *options, *connect, *progress, *note, *trouble, *trouble_text, *reconnect;
    FrStation *station;
    GArray *fields; /* of the settings dialog */
    guint progress_timer, port_timer;
    gboolean port_is_there; /* as last seen since the connection was lost */
};

G_DEFINE_FINAL_TYPE(FrConnectionBar, fr_connection_bar, GTK_TYPE_BOX)

static FrConnection *connection_of(FrConnectionBar *self)
{
    return fr_station_get_connection(self->station);
}

static gboolean is_engaged(FrConnectionBar *self)
{
    FrConnectionState state = fr_connection_get_state(connection_of(self));
    return state == FR_CONNECTION_OPEN || state == FR_CONNECTION_OPENING;
}

static void show_trouble(FrConnectionBar *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    gtk_label_set_text(GTK_LABEL(self->trouble_text), valid);
    gtk_widget_set_visible(self->reconnect, FALSE);
    gtk_widget_set_visible(self->trouble, TRUE);
}

static void tell_of_unfinished_upload(FrConnectionBar *self)
{
    const char *name = fr_station_get_setting(self->station, FR_WIZARD_UNFINISHED);
    if (!name)
        return;

    g_autofree char *text = g_strdup_printf(
        _("Ferrule ended while it was writing “%s”, so the unit may hold only part of it. Write it "
          "again, or restore a backup from the unit menu."),
        name);
    show_trouble(self, text);
    fr_station_set_setting(self->station, FR_WIZARD_UNFINISHED, NULL);
}

static void dismiss(FrConnectionBar *self)
{
    gtk_widget_set_visible(self->trouble, FALSE);
    if (fr_connection_get_state(connection_of(self)) == FR_CONNECTION_LOST)
        fr_connection_close(connection_of(self));
}

/* A complaint about one port or speed says nothing of the next. */
static void forget_failure(FrConnectionBar *self)
{
    if (fr_connection_get_state(connection_of(self)) != FR_CONNECTION_LOST)
        gtk_widget_set_visible(self->trouble, FALSE);
}

static gboolean is_port_there(FrConnectionBar *self)
{
    const char *port = fr_connection_get_address(connection_of(self))->port;
    return port[0] != '/' || g_file_test(port, G_FILE_TEST_EXISTS);
}

static void show_loss(FrConnectionBar *self, gboolean is_back)
{
    self->port_is_there = is_port_there(self);
    show_trouble(self,
                 is_back ? _("The port is back.") : fr_connection_get_loss(connection_of(self))->message);
    gtk_widget_set_visible(self->reconnect, self->port_is_there);
}

static gboolean look_for_port(gpointer data)
{
    FrConnectionBar *self = data;

    if (is_port_there(self) != self->port_is_there)
        show_loss(self, !self->port_is_there);
    return G_SOURCE_CONTINUE;
}

static void show_note(FrConnectionBar *self)
{
    FrConnection *connection = connection_of(self);
    const char *limit = fr_station_get_device(self->station)->factory_limit;
    const char *note = fr_connection_is_demo(connection) ? _("A simulated unit: no real outputs move")
                       : fr_connection_is_open(connection) && limit && !fr_connection_runs_ferrule(connection)
                           ? _(limit)
                           : NULL;

    gtk_label_set_text(GTK_LABEL(self->note), note ? note : "");
    gtk_widget_set_tooltip_text(self->note, note);
}

static void show_state(FrConnectionBar *self)
{
    FrConnectionState state = fr_connection_get_state(connection_of(self));

    gtk_button_set_label(GTK_BUTTON(self->connect), state == FR_CONNECTION_OPEN ? _("Disconnect")
                                                    : is_engaged(self)          ? _("Cancel")
                                                                                : _("Connect"));
    fr_widget_set_class(self->connect, "suggested-action", !is_engaged(self));
    /* Keys go nowhere while the focus is on a disabled control. */
    if (is_engaged(self) && gtk_widget_get_focus_child(self->row))
        gtk_widget_grab_focus(self->connect);
    gtk_widget_set_sensitive(self->chooser, !is_engaged(self));
    gtk_widget_set_sensitive(self->options, !is_engaged(self));
    gtk_widget_set_visible(self->trouble, FALSE);
    show_note(self);
    g_clear_handle_id(&self->port_timer, g_source_remove);
    if (state == FR_CONNECTION_LOST) {
        self->port_timer = g_timeout_add(PORT_CHECK_MS, look_for_port, self);
        show_loss(self, FALSE);
    }
}

static void hide_progress(gpointer data)
{
    FrConnectionBar *self = data;

    self->progress_timer = 0;
    gtk_widget_set_visible(self->progress, FALSE);
    show_note(self);
}

static void show_progress(FrConnectionBar *self, const char *activity, double fraction)
{
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), fraction);
    gtk_widget_set_visible(self->progress, TRUE);
    gtk_label_set_text(GTK_LABEL(self->note), activity);
    g_clear_handle_id(&self->progress_timer, g_source_remove);
    self->progress_timer = g_timeout_add_once(PROGRESS_LINGER_MS, hide_progress, self);
}

static void toggle(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrConnectionBar *self = data;

    if (is_engaged(self))
        fr_connection_close(connection_of(self));
    else if (fr_station_get_setting(self->station, "port") || fr_connection_get_loss(connection_of(self)))
        fr_station_connect(self->station, data);
    else
        fr_port_chooser_open(FR_PORT_CHOOSER(self->chooser));
}

static void take_options(GtkWidget *bar, FrValues *values, gpointer data)
{
    FrConnectionBar *self = FR_CONNECTION_BAR(bar);
    g_autoptr(FrAddress) address = fr_station_dup_address(self->station);
    guint baud = (guint)fr_values_number(values, "baud"),
          timeout = (guint)fr_values_number(values, "timeout");

    /* What is left at its default keeps following the default. */
    address->baud = baud == fr_station_get_device(self->station)->line.baud ? 0 : baud;
    address->timeout_ms = timeout == FR_LINK_DEFAULT_TIMEOUT_MS ? 0 : timeout;
    g_hash_table_unref(address->values);
    address->values = fr_values_copy(values);
    fr_connection_close(connection_of(self));
    fr_station_set_address(self->station, address);
}

static void ask_options(FrConnectionBar *self)
{
    g_autoptr(FrAddress) address = fr_station_dup_address(self->station);
    g_autofree char *baud =
        fr_format_fixed(address->baud ? address->baud : fr_station_get_device(self->station)->line.baud, 0);
    g_autofree char *timeout =
        fr_format_fixed(address->timeout_ms ? address->timeout_ms : FR_LINK_DEFAULT_TIMEOUT_MS, 0);

    fr_values_set(address->values, "baud", baud);
    fr_values_set(address->values, "timeout", timeout);
    fr_dialog_ask_values(GTK_WIDGET(self), _("Connection Settings"), NULL, _("Apply"),
                         (const FrField *)self->fields->data, address->values, take_options, NULL, NULL);
}

static GArray *list_fields(const FrDevice *device)
{
    static const FrField shared[] = {
        {"baud", N_("Speed in baud"), FR_FIELD_NUMBER, NULL, 50, 4000000},
        {"timeout", N_("Timeout in milliseconds"), FR_FIELD_NUMBER, NULL, 10, 60000},
    };
    GArray *fields =
        g_array_append_vals(g_array_new(TRUE, TRUE, sizeof(FrField)), shared, G_N_ELEMENTS(shared));

    for (const FrField *field = device->connect_fields; field && field->id; field++)
        g_array_append_vals(fields, field, 1);
    return fields;
}

static void fr_connection_bar_finalize(GObject *object)
{
    FrConnectionBar *self = FR_CONNECTION_BAR(object);

    g_clear_handle_id(&self->progress_timer, g_source_remove);
    g_clear_handle_id(&self->port_timer, g_source_remove);
    g_array_unref(self->fields);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_connection_bar_parent_class)->finalize(object);
}

static void fr_connection_bar_class_init(FrConnectionBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_connection_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("shell/connection-bar.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, row);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, options);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, connect);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, progress);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, note);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, trouble);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, trouble_text);
    gtk_widget_class_bind_template_child(widget_class, FrConnectionBar, reconnect);
    gtk_widget_class_bind_template_callback(widget_class, ask_options);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
}

static void fr_connection_bar_init(FrConnectionBar *self)
{
    static const GActionEntry entries[] = {{"toggle", toggle}};

    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
    fr_widget_add_actions(GTK_WIDGET(self), "connection", entries, G_N_ELEMENTS(entries));
    fr_widget_add_shortcut(GTK_WIDGET(self), "<Control>k", "connection.toggle");
}

GtkWidget *fr_connection_bar_new(FrStation *station)
{
    FrConnectionBar *self = g_object_new(FR_TYPE_CONNECTION_BAR, NULL);
    GtkWidget *detect = fr_detect_button_new(station);

    self->station = g_object_ref(station);
    self->fields = list_fields(fr_station_get_device(station));
    self->chooser = fr_port_chooser_new(station);
    gtk_box_prepend(GTK_BOX(self->row), self->chooser);
    gtk_box_insert_child_after(GTK_BOX(self->row), detect, self->options);
    g_signal_connect_swapped(detect, "started", G_CALLBACK(forget_failure), self);
    gtk_box_insert_child_after(GTK_BOX(self->row), fr_state_label_new(station), self->connect);
    gtk_box_append(GTK_BOX(self->row), fr_unit_buttons_new(fr_station_get_device(station)));
    g_signal_connect_object(connection_of(self), "state-changed", G_CALLBACK(show_state), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(connection_of(self), "progress", G_CALLBACK(show_progress), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "connect-failed", G_CALLBACK(show_trouble), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "changed", G_CALLBACK(forget_failure), self, G_CONNECT_SWAPPED);
    show_state(self);
    tell_of_unfinished_upload(self);
    return GTK_WIDGET(self);
}
