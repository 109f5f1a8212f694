#include "ui/shell/page.h"

#include "ui/device-ui.h"
#include "ui/editor/program-view.h"
#include "ui/kit/lazy.h"
#include "ui/kit/widgets.h"
#include "ui/monitor/monitor.h"
#include "ui/shell/connection-bar.h"
#include "ui/shell/unit-actions.h"
#include "ui/sight.h"
#include "ui/terminal/terminal.h"

#include <glib/gi18n.h>

struct _FrPage {
    GtkBox parent;
    GtkWidget *header, *name, *unit_menu;
    AdwViewStack *views;
    FrStation *station;
    guint view_count;
};

G_DEFINE_FINAL_TYPE(FrPage, fr_page, GTK_TYPE_BOX)

static GtkWidget *new_editor(FrStation *station, gconstpointer kind)
{
    return fr_program_view_new(station, kind);
}

static GtkWidget *new_extra_view(FrStation *station, gconstpointer view)
{
    return ((const FrExtraView *)view)->create(station);
}

static void add_view(FrPage *self, const char *title, const char *icon, FrLazyFunc func, gconstpointer data)
{
    g_autofree char *trigger = g_strdup_printf("<Alt>%u", ++self->view_count);
    GtkEventController *controller = gtk_shortcut_controller_new();

    adw_view_stack_add_titled_with_icon(self->views, fr_lazy_new(func, self->station, data), title, _(title),
                                        icon);
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(controller), GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(trigger),
                                        gtk_named_action_new("page.view"), "s", title));
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static const FrExtraView shared_views[] = {
    {N_("Monitor"), "ferrule-monitor-symbolic", fr_monitor_new},
    {N_("Terminal"), "ferrule-terminal-symbolic", fr_terminal_new},
    {0},
};

static void add_views(FrPage *self)
{
    const FrDevice *device = fr_station_get_device(self->station);
    const FrExtraView *const lists[] = {shared_views, fr_device_ui(device)->views};

    for (const FrProgramKind *const *kind = device->kinds; *kind; kind++)
        if (fr_kind_editable_format(*kind))
            add_view(self, (*kind)->title,
                     kind == device->kinds ? "document-edit-symbolic" : "emblem-system-symbolic", new_editor,
                     *kind);
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const FrExtraView *view = lists[i]; view && view->title; view++)
            add_view(self, view->title, view->icon, new_extra_view, view);
}

void fr_page_show_editor(FrPage *self, const FrProgramKind *kind)
{
    adw_view_stack_set_visible_child_name(self->views, kind->title);
}

void fr_page_show_recording(FrPage *self, const char *path)
{
    adw_view_stack_set_visible_child_name(self->views, shared_views[0].title);
    fr_monitor_open_recording(FR_MONITOR(fr_lazy_get_child(adw_view_stack_get_visible_child(self->views))),
                              path);
}

static void show_view(GtkWidget *widget, const char *action, GVariant *name)
{
    AdwViewStack *views = FR_PAGE(widget)->views;

    if (adw_view_stack_get_child_by_name(views, g_variant_get_string(name, NULL)))
        adw_view_stack_set_visible_child_name(views, g_variant_get_string(name, NULL));
}

static void follow_view(FrPage *self)
{
    GtkWidget *view = self->station ? adw_view_stack_get_visible_child(self->views) : NULL;

    if (!view)
        return;
    fr_station_set_setting(self->station, "view", adw_view_stack_get_visible_child_name(self->views));
    /* A view that is there to be typed into takes it; the others decline. */
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_widget_grab_focus(fr_lazy_get_child(view));
}

static void show_name(FrPage *self)
{
    gtk_label_set_text(GTK_LABEL(self->name), fr_station_get_name(self->station));
}

static void request_view(FrPage *self, const char *name)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "page.view", "s", name);
}

static void fr_page_dispose(GObject *object)
{
    g_autoptr(FrStation) station = g_steal_pointer(&FR_PAGE(object)->station);
    G_OBJECT_CLASS(fr_page_parent_class)->dispose(object);
}

static void fr_page_class_init(FrPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_page_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("shell/page.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrPage, header);
    gtk_widget_class_bind_template_child(widget_class, FrPage, name);
    gtk_widget_class_bind_template_child(widget_class, FrPage, unit_menu);
    gtk_widget_class_bind_template_child(widget_class, FrPage, views);
    gtk_widget_class_install_action(widget_class, "page.view", "s", show_view);
}

static void fr_page_init(FrPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
}

GtkWidget *fr_page_new(FrStation *station)
{
    FrPage *self = g_object_new(FR_TYPE_PAGE, NULL);
    const char *last_view = fr_station_get_setting(station, "view");

    self->station = g_object_ref(station);
    fr_unit_actions_attach(station, GTK_WIDGET(self), GTK_MENU_BUTTON(self->unit_menu));
    gtk_box_insert_child_after(GTK_BOX(self), fr_connection_bar_new(station), self->header);
    add_views(self);
    fr_sight_follow(GTK_WIDGET(self), fr_station_get_connection(station));
    if (last_view)
        request_view(self, last_view);
    g_signal_connect_object(self->views, "notify::visible-child-name", G_CALLBACK(follow_view), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "changed", G_CALLBACK(show_name), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "view-wanted", G_CALLBACK(request_view), self, G_CONNECT_SWAPPED);
    show_name(self);
    return GTK_WIDGET(self);
}
