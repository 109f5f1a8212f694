#include "ui/help/help.h"

#include "devices/registry.h"
#include "ui/help/mallard.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

static void add_page(GtkStack *stack, const char *id)
{
    g_autofree char *title = NULL;
    GtkWidget *page = fr_mallard_page_new(id, &title);
    GtkWidget *clamp =
        g_object_new(ADW_TYPE_CLAMP, "child", page, "maximum-size", 720, "tightening-threshold", 720, NULL);

    gtk_widget_add_css_class(page, "help-page");
    gtk_stack_add_titled(
        stack,
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", clamp, "hscrollbar-policy", GTK_POLICY_NEVER, NULL),
        id, title);
}

static GtkStack *new_pages(void)
{
    static const char *const tasks[] = {"flashing", "recording", "terminal", "troubleshooting"};
    GtkStack *stack = g_object_new(GTK_TYPE_STACK, "hexpand", TRUE, "vexpand", TRUE, NULL);

    add_page(stack, "first-steps");
    for (const FrDevice *const *device = fr_devices; *device; device++)
        add_page(stack, (*device)->id);
    for (gsize i = 0; i < G_N_ELEMENTS(tasks); i++)
        add_page(stack, tasks[i]);
    return stack;
}

static void show_page(GSimpleAction *action, GVariant *id, gpointer stack)
{
    gtk_stack_set_visible_child_name(stack, g_variant_get_string(id, NULL));
}

static void show_title(GtkStack *stack, GParamSpec *property, GtkWindow *window)
{
    GtkWidget *page = gtk_stack_get_visible_child(stack);
    g_autofree char *title =
        page ? g_strdup_printf(_("Help: %s"), gtk_stack_page_get_title(gtk_stack_get_page(stack, page)))
             : NULL;

    gtk_window_set_title(window, title);
}

/* GTK 4.8 leaves the rows of a stack's sidebar unnamed. */
static GtkWidget *name_rows(GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget))
        fr_widget_set_name(gtk_widget_get_parent(widget), gtk_label_get_text(GTK_LABEL(widget)));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        name_rows(child);
    return widget;
}

/* Returns its pages. */
static GtkStack *open_window(GtkWindow *parent)
{
    static const GActionEntry entries[] = {{"show", show_page, "s"}};
    GtkStack *stack = new_pages();
    GtkWidget *body = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
              *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    /* Over the wizard only a modal window gets the keyboard. */
    GtkWidget *window = g_object_new(ADW_TYPE_WINDOW, "content", content, "transient-for", parent,
                                     "destroy-with-parent", TRUE, "modal", gtk_window_get_modal(parent),
                                     "default-width", 960, "default-height", 640, NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();

    gtk_box_append(GTK_BOX(body), name_rows(g_object_new(GTK_TYPE_STACK_SIDEBAR, "stack", stack, NULL)));
    gtk_box_append(GTK_BOX(body), GTK_WIDGET(stack));
    gtk_box_append(GTK_BOX(content), adw_header_bar_new());
    gtk_box_append(GTK_BOX(content), body);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0), gtk_named_action_new("window.close")));
    gtk_widget_add_controller(window, keys);
    fr_widget_add_actions(GTK_WIDGET(stack), "help", entries, G_N_ELEMENTS(entries));
    g_signal_connect_object(stack, "notify::visible-child", G_CALLBACK(show_title), window, 0);
    show_title(stack, NULL, GTK_WINDOW(window));
    return stack;
}

void fr_help_show(GtkWindow *parent, const char *id)
{
    static GtkStack *pages; /* weak */
    GtkWindow *window = pages ? fr_widget_get_window(GTK_WIDGET(pages)) : NULL;

    if (!window || gtk_window_get_transient_for(window) != parent) {
        g_clear_pointer(&window, gtk_window_destroy);
        GtkStack *fresh = open_window(parent);
        g_set_weak_pointer(&pages, fresh);
    }
    gtk_stack_set_visible_child_name(pages, id);
    /* Page Down then scrolls it, and no link far down the page pulls the view there. */
    gtk_widget_grab_focus(gtk_stack_get_visible_child(pages));
    gtk_window_present(fr_widget_get_window(GTK_WIDGET(pages)));
}
