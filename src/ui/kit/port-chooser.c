#include "ui/kit/port-chooser.h"

#include "link/ports.h"
#include "ui/connecting.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    REFRESH_MS = 700
};

struct _FrPortChooser {
    AdwBin parent;
    FrStation *station;
    GtkWidget *button, *label, *ports, *empty, *entry;
    char *listed; /* the paths now in the list */
    guint refresh_timer;
};

G_DEFINE_FINAL_TYPE(FrPortChooser, fr_port_chooser, ADW_TYPE_BIN)

static void choose(FrPortChooser *self, const char *port)
{
    g_autoptr(FrAddress) address = fr_station_dup_address(self->station);

    g_free(address->port);
    address->port = fr_port_stable_path(port);
    gtk_menu_button_popdown(GTK_MENU_BUTTON(self->button));
    fr_connection_close(fr_station_get_connection(self->station));
    fr_station_set_address(self->station, address);
}

static void choose_button(FrPortChooser *self, GObject *button)
{
    choose(self, g_object_get_data(button, "port"));
}

static void choose_typed(FrPortChooser *self)
{
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));
    g_autofree char *port =
        typed[0] == '/' || strstr(typed, "://") || g_str_equal(typed, FR_PORT_DEMO)
            ? g_strdup(typed)
            : g_strconcat(g_str_has_prefix(typed, "tty") ? "/dev/" : "tcp://", typed, NULL);

    if (*typed)
        choose(self, port);
}

static GtkWidget *new_choice(FrPortChooser *self, const char *port, const char *title, const char *detail)
{
    GtkWidget *texts = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", texts, "has-frame", FALSE, NULL);

    gtk_box_append(GTK_BOX(texts), fr_paragraph_new(title, NULL));
    gtk_box_append(GTK_BOX(texts), fr_paragraph_new(detail, "detail"));
    fr_widget_set_name(button, title);
    g_object_set_data_full(G_OBJECT(button), "port", g_strdup(port), g_free);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(choose_button), self);
    return button;
}

static void show_hint(FrPortChooser *self, const GPtrArray *ports)
{
    const char *hint = fr_ports_hint(ports);

    gtk_label_set_text(GTK_LABEL(self->empty), hint ? hint : "");
    gtk_widget_set_visible(self->empty, hint != NULL);
}

static void show_ports(GObject *object, GAsyncResult *result, gpointer data)
{
    FrPortChooser *self = FR_PORT_CHOOSER(object);
    g_autoptr(GPtrArray) ports = g_task_propagate_pointer(G_TASK(result), NULL);
    g_autoptr(GString) paths = g_string_new(NULL);

    for (guint i = 0; i < ports->len; i++)
        g_string_append(paths, ((const FrPort *)ports->pdata[i])->stable_path);
    if (!self->refresh_timer || g_strcmp0(paths->str, self->listed) == 0)
        return;
    g_free(self->listed);
    self->listed = g_strdup(paths->str);
    fr_widget_remove_children(self->ports);
    for (guint i = 0; i < ports->len; i++) {
        const FrPort *port = ports->pdata[i];
        g_autofree char *detail =
            g_strconcat(port->path, port->usb_id ? " · USB " : NULL, port->usb_id, NULL);
        gtk_box_append(GTK_BOX(self->ports), new_choice(self, port->stable_path, port->description, detail));
    }
    show_hint(self, ports);
}

static void list_ports(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    g_task_return_pointer(task, fr_ports_list(), (GDestroyNotify)g_ptr_array_unref);
}

static gboolean refresh(gpointer self)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, show_ports, NULL);

    g_task_run_in_thread(task, list_ports);
    return G_SOURCE_CONTINUE;
}

/* A sandbox gets no events from udev, so the list is read again for as long as it is open. */
static void start_refreshing(FrPortChooser *self)
{
    self->refresh_timer = g_timeout_add(REFRESH_MS, refresh, self);
    refresh(self);
}

static void stop_refreshing(FrPortChooser *self)
{
    g_clear_handle_id(&self->refresh_timer, g_source_remove);
}

static GtkWidget *new_address_row(FrPortChooser *self)
{
    const char *hint = fr_station_get_device(self->station)->address_hint;
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *use = fr_icon_button_new("object-select-symbolic", _("Use This Address"));

    self->entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text",
                               hint ? hint : _("A path, or tcp://HOST:PORT"), "hexpand", TRUE, NULL);
    fr_widget_set_name(self->entry, _("Path or network address"));
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(choose_typed), self);
    g_signal_connect_swapped(use, "clicked", G_CALLBACK(choose_typed), self);
    gtk_widget_add_css_class(row, "linked");
    gtk_box_append(GTK_BOX(row), self->entry);
    gtk_box_append(GTK_BOX(row), use);
    return row;
}

static void build_popover(GtkMenuButton *button, gpointer data)
{
    FrPortChooser *self = data;

    if (gtk_menu_button_get_popover(button))
        return;

    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                                  "width-request", 340, NULL);
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", box, NULL);

    self->ports = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    self->empty = fr_paragraph_new(NULL, "hint");
    gtk_label_set_max_width_chars(GTK_LABEL(self->empty), 36);
    gtk_widget_set_visible(self->empty, FALSE);
    gtk_widget_add_css_class(popover, "ports");
    gtk_box_append(GTK_BOX(box), self->ports);
    gtk_box_append(GTK_BOX(box), self->empty);
    gtk_box_append(GTK_BOX(box), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(box), new_choice(self, FR_PORT_DEMO, _("Demo device"),
                                            _("A simulated unit; needs no hardware")));
    gtk_box_append(GTK_BOX(box), new_address_row(self));
    g_signal_connect_swapped(popover, "map", G_CALLBACK(start_refreshing), self);
    g_signal_connect_swapped(popover, "unmap", G_CALLBACK(stop_refreshing), self);
    gtk_menu_button_set_popover(button, popover);
}

static void show_port(FrPortChooser *self)
{
    FrConnection *connection = fr_station_get_connection(self->station);
    gboolean in_use = fr_connection_get_state(connection) != FR_CONNECTION_CLOSED;
    const char *port =
        in_use ? fr_connection_get_address(connection)->port : fr_station_get_setting(self->station, "port");
    g_autofree char *name = port ? fr_port_display_name(port) : g_strdup(_("Choose a Port"));

    gtk_label_set_text(GTK_LABEL(self->label), name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, name,
                                   -1);
}

void fr_port_chooser_open(FrPortChooser *self)
{
    gtk_menu_button_popup(GTK_MENU_BUTTON(self->button));
}

static void fr_port_chooser_finalize(GObject *object)
{
    FrPortChooser *self = FR_PORT_CHOOSER(object);

    g_object_unref(self->station);
    g_free(self->listed);
    G_OBJECT_CLASS(fr_port_chooser_parent_class)->finalize(object);
}

static void fr_port_chooser_class_init(FrPortChooserClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_port_chooser_finalize;
}

static void fr_port_chooser_init(FrPortChooser *self)
{
    self->label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                               "width-chars", 16, "max-width-chars", 26, NULL);
    self->button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", self->label, "always-show-arrow", TRUE, NULL);
    fr_widget_set_name(self->button, _("Port"));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->button), build_popover, self, NULL);
    adw_bin_set_child(ADW_BIN(self), self->button);
}

GtkWidget *fr_port_chooser_new(FrStation *station)
{
    FrPortChooser *self = g_object_new(FR_TYPE_PORT_CHOOSER, NULL);

    self->station = g_object_ref(station);
    g_signal_connect_object(station, "changed", G_CALLBACK(show_port), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(fr_station_get_connection(station), "state-changed", G_CALLBACK(show_port), self,
                            G_CONNECT_SWAPPED);
    show_port(self);
    return GTK_WIDGET(self);
}
