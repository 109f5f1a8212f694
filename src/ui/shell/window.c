#include "ui/shell/window-private.h"

#include "ui/kit/lazy.h"
#include "ui/kit/widgets.h"
#include "ui/shell/station-row.h"

G_DEFINE_FINAL_TYPE(FrWindow, fr_window, ADW_TYPE_APPLICATION_WINDOW)

static const char *id_of(FrStation *station)
{
    return fr_station_get_setting(station, "id");
}

void fr_window_toast(FrWindow *self, const char *text)
{
    /* The newest matters most, and must not wait behind older ones. */
    if (self->toast)
        adw_toast_dismiss(self->toast);

    AdwToast *toast = adw_toast_new("");
    GtkWidget *label = fr_paragraph_new(text, "heading");
    gtk_label_set_max_width_chars(GTK_LABEL(label), 80);
    adw_toast_set_custom_title(toast, label);
    adw_toast_set_timeout(toast, 3 + (guint)g_utf8_strlen(text, -1) / 20);
    g_set_weak_pointer(&self->toast, toast);
    adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(self->toasts), toast);
}

static void relay_message(FrStation *station, const char *text, FrWindow *self)
{
    g_autofree char *named = g_strconcat(fr_station_get_name(station), ": ", text, NULL);
    fr_window_toast(self, station == self->current ? text : named);
}

static GtkWidget *new_page(FrStation *station, gconstpointer data)
{
    return fr_page_new(station);
}

FrPage *fr_window_get_page(FrWindow *self, FrStation *station)
{
    return FR_PAGE(fr_lazy_get_child(gtk_stack_get_child_by_name(GTK_STACK(self->pages), id_of(station))));
}

static GtkWidget *new_row(gpointer station, gpointer data)
{
    FrWindow *self = data;

    gtk_stack_add_named(GTK_STACK(self->pages), fr_lazy_new(new_page, station, NULL), id_of(station));
    g_signal_connect_object(station, "message", G_CALLBACK(relay_message), self, 0);
    return fr_station_row_new(station);
}

static void show_row(FrWindow *self, GtkListBoxRow *row)
{
    if (!self->stations)
        return;

    g_autoptr(FrStation) station = row ? g_list_model_get_item(fr_station_list_get_model(self->stations),
                                                               (guint)gtk_list_box_row_get_index(row))
                                       : NULL;
    self->current = station;
    fr_stack_show_only(GTK_STACK(self->pages), station ? id_of(station) : "empty");
    if (station)
        g_settings_set_string(self->settings, "current-unit", id_of(station));
}

/* Each row that Tab passed through would be selected, and the page beyond would always be the last unit's. */
static gboolean leave_list(FrWindow *self, guint key, guint code, GdkModifierType modifiers)
{
    if (key == GDK_KEY_ISO_Left_Tab)
        return gtk_widget_child_focus(gtk_widget_get_first_child(self->sidebar), GTK_DIR_TAB_BACKWARD);
    return key == GDK_KEY_Tab && gtk_widget_child_focus(self->pages, GTK_DIR_TAB_FORWARD);
}

static void select_id(FrWindow *self, const char *id)
{
    GListModel *model = fr_station_list_get_model(self->stations);
    int found = 0;

    for (guint i = 0; i < g_list_model_get_n_items(model); i++) {
        g_autoptr(FrStation) station = g_list_model_get_item(model, i);
        found = g_strcmp0(id_of(station), id) == 0 ? (int)i : found;
    }
    gtk_list_box_select_row(GTK_LIST_BOX(self->units),
                            gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->units), found));
}

void fr_window_select(FrWindow *self, FrStation *station)
{
    select_id(self, station ? id_of(station) : NULL);
}

static gboolean fr_window_close_request(GtkWindow *window)
{
    FrWindow *self = FR_WINDOW(window);

    if (!self->may_close && fr_window_ask_to_close(self))
        return GDK_EVENT_STOP;
    self->stations = NULL;
    return GTK_WINDOW_CLASS(fr_window_parent_class)->close_request(window);
}

static void fr_window_dispose(GObject *object)
{
    FrWindow *self = FR_WINDOW(object);

    self->stations = NULL;
    g_clear_weak_pointer(&self->toast);
    g_clear_object(&self->settings);
    G_OBJECT_CLASS(fr_window_parent_class)->dispose(object);
}

static void fr_window_class_init(FrWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_window_dispose;
    GTK_WINDOW_CLASS(class)->close_request = fr_window_close_request;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("shell/window.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, FrWindow, sidebar);
    gtk_widget_class_bind_template_child(widget_class, FrWindow, units);
    gtk_widget_class_bind_template_child(widget_class, FrWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, FrWindow, add_button);
    gtk_widget_class_bind_template_child(widget_class, FrWindow, drop_hint);
    gtk_widget_class_bind_template_callback(widget_class, show_row);
    gtk_widget_class_bind_template_callback(widget_class, leave_list);
}

static void fr_window_init(FrWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
}

FrWindow *fr_window_new(GtkApplication *application, GSettings *settings, FrStationList *stations)
{
    FrWindow *self = g_object_new(FR_TYPE_WINDOW, "application", application, NULL);
    g_autofree char *current = g_settings_get_string(settings, "current-unit");

    self->settings = g_object_ref(settings);
    self->stations = stations;
    g_settings_bind(settings, "width", self, "default-width", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "height", self, "default-height", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "maximized", self, "maximized", G_SETTINGS_BIND_DEFAULT);
    g_settings_bind(settings, "show-sidebar", self->sidebar, "visible", G_SETTINGS_BIND_GET);
    gtk_list_box_bind_model(GTK_LIST_BOX(self->units), fr_station_list_get_model(stations), new_row, self,
                            NULL);
    fr_window_add_actions(self);
    fr_window_accept_drops(self);
    select_id(self, current);
    gtk_window_set_focus(GTK_WINDOW(self),
                         GTK_WIDGET(gtk_list_box_get_selected_row(GTK_LIST_BOX(self->units))));
    return self;
}
