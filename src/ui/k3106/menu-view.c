/* Walks the settings menu of the unit, or of one behind it. */
#include "ui/k3106/views.h"

#include "base/error.h"
#include "devices/k3106/driver.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define FR_TYPE_K3106_MENU_VIEW (fr_k3106_menu_view_get_type())
G_DECLARE_FINAL_TYPE(FrK3106MenuView, fr_k3106_menu_view, FR, K3106_MENU_VIEW, AdwBin)

struct _FrK3106MenuView {
    AdwBin parent;
    GtkWidget *device, *line, *keys, *value, *problem;
    GActionMap *actions;
    FrConnection *connection;
    guint unanswered, outdated; /* presses; the second are those made before the device was changed */
    char *sent_value;
};

G_DEFINE_FINAL_TYPE(FrK3106MenuView, fr_k3106_menu_view, ADW_TYPE_BIN)

typedef struct {
    FrK3106Path path;
    gboolean has_path;
    K3106MenuKey key;
    char value[];
} Press;

/* The unit writes its lines in English, as in "01/11 Speed: 19200". An unknown item is shown as it came. */
static char *translate_line(const char *line)
{
    static const char *const items[] = {N_("Port 1 (RS-485)"),
                                        N_("Port 2 (RS-485)"),
                                        N_("Port LAN 1"),
                                        N_("Port LAN 2"),
                                        N_("System"),
                                        N_("Speed"),
                                        N_("Slave address"),
                                        N_("Master address"),
                                        N_("Highest master address"),
                                        N_("Reply delay"),
                                        N_("Reply timeout"),
                                        N_("Line capture timeout"),
                                        N_("Start synchronisation"),
                                        N_("Port for function 6D"),
                                        N_("IP address"),
                                        N_("Mask"),
                                        N_("ID"),
                                        N_("MAC address"),
                                        N_("Command"),
                                        N_("Apply and leave"),
                                        N_("Cancel"),
                                        NULL};
    const char *space = strchr(line, ' '), *start = space ? space + 1 : line;
    g_autofree char *item = g_strndup(start, strcspn(start, ":"));

    return g_strdup_printf("%.*s%s%s", (int)(start - line), line,
                           g_strv_contains(items, item) ? _(item) : item, start + strlen(item));
}

/* Enter acts on whatever the unit's pointer stands on, so it is offered only while that is shown. */
static void show(FrK3106MenuView *self, const char *line, const char *problem)
{
    g_autofree char *shown = line ? translate_line(line) : NULL;

    gtk_label_set_text(GTK_LABEL(self->line), shown ? shown : "—");
    gtk_label_set_text(GTK_LABEL(self->problem), problem ? problem : "");
    gtk_widget_set_visible(self->problem, problem != NULL);
    fr_action_set_enabled(self->actions, "enter", line != NULL);
}

static gboolean read_device(FrK3106MenuView *self, Press *press, GError **error)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->device));

    press->has_path = *text != '\0';
    if (!fr_connection_is_open(self->connection))
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit is not connected"));
    if (press->has_path)
        return fr_k3106_path_parse(text, &press->path, error);
    return fr_connection_runs_ferrule(self->connection) ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The maker has not published the menu’s requests, so a factory unit’s menu needs the "
                     "maker’s tool."));
}

/* A line that is still on its way is another device's, and must not be taken for this one's. */
static void start_over(FrK3106MenuView *self)
{
    g_autoptr(GError) error = NULL;

    self->outdated = self->unanswered;
    gtk_widget_set_sensitive(self->keys, read_device(self, &(Press){0}, &error));
    show(self, NULL, error ? error->message : NULL);
}

static gpointer press_job(FrUnit *unit, gpointer data, GError **error)
{
    const Press *press = data;
    return fr_k3106_menu(unit, press->has_path ? &press->path : NULL, press->key, press->value, error);
}

static void pressed(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrK3106MenuView) self = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *line = fr_connection_run_finish(FR_CONNECTION(connection), result, &error);
    gboolean is_outdated = self->outdated > 0;

    self->unanswered--;
    self->outdated -= is_outdated;
    if (!gtk_widget_get_root(GTK_WIDGET(self)) || (line && is_outdated))
        return;
    if (line) {
        /* Anything else has been typed since. */
        if (g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self->value)), self->sent_value))
            gtk_editable_set_text(GTK_EDITABLE(self->value), "");
        show(self, line, NULL);
    } else if (g_error_matches(error, FR_ERROR, FR_ERROR_REFUSED)) {
        gtk_label_set_text(GTK_LABEL(self->problem), error->message);
        gtk_widget_show(self->problem);
    } else {
        show(self, NULL, error->message);
    }
}

static void press_key(FrK3106MenuView *self, K3106MenuKey key)
{
    const char *value = key == K3106_KEY_ENTER ? gtk_editable_get_text(GTK_EDITABLE(self->value)) : "";
    g_autofree Press *press = g_malloc0(sizeof(Press) + strlen(value) + 1);

    press->key = key;
    memcpy(press->value, value, strlen(value));
    if (!read_device(self, press, NULL))
        return;
    self->unanswered++;
    g_free(self->sent_value);
    self->sent_value = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->value)));
    fr_connection_run_async(self->connection, press_job, g_steal_pointer(&press), g_free, g_free, NULL,
                            pressed, g_object_ref(self));
}

static void activate_key(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    for (K3106MenuKey key = 0; key < K3106_KEYS; key++)
        if (g_str_equal(g_action_get_name(G_ACTION(action)), fr_k3106_menu_keys[key]))
            press_key(self, key);
}

static void enter_value(FrK3106MenuView *self)
{
    g_action_activate(g_action_map_lookup_action(self->actions, "enter"), NULL);
}

static void show_line(FrK3106MenuView *self)
{
    start_over(self);
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        press_key(self, K3106_KEY_SHOW);
}

static void fr_k3106_menu_view_finalize(GObject *object)
{
    g_free(FR_K3106_MENU_VIEW(object)->sent_value);
    g_object_unref(FR_K3106_MENU_VIEW(object)->connection);
    G_OBJECT_CLASS(fr_k3106_menu_view_parent_class)->finalize(object);
}

static void fr_k3106_menu_view_class_init(FrK3106MenuViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_k3106_menu_view_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("k3106/menu-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrK3106MenuView, device);
    gtk_widget_class_bind_template_child(widget_class, FrK3106MenuView, line);
    gtk_widget_class_bind_template_child(widget_class, FrK3106MenuView, keys);
    gtk_widget_class_bind_template_child(widget_class, FrK3106MenuView, value);
    gtk_widget_class_bind_template_child(widget_class, FrK3106MenuView, problem);
    gtk_widget_class_bind_template_callback(widget_class, start_over);
    gtk_widget_class_bind_template_callback(widget_class, show_line);
    gtk_widget_class_bind_template_callback(widget_class, enter_value);
}

static void fr_k3106_menu_view_init(FrK3106MenuView *self)
{
    static const GActionEntry entries[] = {
        {"top", activate_key}, {"up", activate_key}, {"down", activate_key}, {"enter", activate_key}};

    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "menu", entries, G_N_ELEMENTS(entries));
    g_signal_connect_after(self, "map", G_CALLBACK(show_line), NULL);
}

GtkWidget *fr_k3106_menu_view_new(FrStation *station)
{
    FrK3106MenuView *self = g_object_new(FR_TYPE_K3106_MENU_VIEW, NULL);

    self->connection = g_object_ref(fr_station_get_connection(station));
    g_signal_connect_object(self->connection, "state-changed", G_CALLBACK(show_line), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
