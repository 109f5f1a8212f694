#include "ui/kit/widgets.h"

void fr_widget_set_name(GtkWidget *widget, const char *name)
{
    /* GTK would read out both. */
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    /* The focus goes to the button inside. */
    if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget))
        fr_widget_set_name(gtk_widget_get_first_child(widget), name);
}

void fr_widget_name_buttons(GtkWidget *widget)
{
    const char *tooltip = gtk_widget_get_tooltip_text(widget);

    if (GTK_IS_BUTTON(widget) && gtk_button_get_icon_name(GTK_BUTTON(widget)) && tooltip)
        fr_widget_set_name(widget, tooltip);
    if (GTK_IS_MENU_BUTTON(widget) && (tooltip || gtk_menu_button_get_label(GTK_MENU_BUTTON(widget)))) {
        const char *label = gtk_menu_button_get_label(GTK_MENU_BUTTON(widget));
        fr_widget_set_name(widget, label ? label : tooltip);
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        fr_widget_name_buttons(child);
}

GtkWidget *fr_icon_button_new(const char *icon, const char *name)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon);

    gtk_widget_set_tooltip_text(button, name);
    fr_widget_set_name(button, name);
    return button;
}

GtkWidget *fr_paragraph_new(const char *text, const char *css_class)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, NULL);

    if (css_class)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

GtkWidget *fr_plain_row_new(const char *title, const char *subtitle)
{
    GtkWidget *row = adw_action_row_new();

    adw_preferences_row_set_use_markup(ADW_PREFERENCES_ROW(row), FALSE);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(row), subtitle ? subtitle : "");
    return row;
}

void fr_widget_set_class(GtkWidget *widget, const char *css_class, gboolean on)
{
    (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, css_class);
}

void fr_widget_remove_children(GtkWidget *container)
{
    for (GtkListBoxRow *row;
         GTK_IS_LIST_BOX(container) && (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(container), 0));)
        gtk_list_box_remove(GTK_LIST_BOX(container), GTK_WIDGET(row));
    for (GtkWidget *child; GTK_IS_BOX(container) && (child = gtk_widget_get_first_child(container));)
        gtk_box_remove(GTK_BOX(container), child);
}

void fr_stack_show_only(GtkStack *stack, const char *name)
{
    GtkWidget *shown = gtk_stack_get_child_by_name(stack, name);

    gtk_widget_set_visible(shown, TRUE);
    gtk_stack_set_visible_child(stack, shown);
    for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(stack)); page;
         page = gtk_widget_get_next_sibling(page))
        gtk_widget_set_visible(page, page == shown);
}

/* The view measures its text as it is allocated. A mere queue_allocate() would leave its ancestors out, which
 * the moving scrollbar then marks as stale. */
void fr_text_view_measure_before_drawing(GtkTextView *view)
{
    g_signal_connect_object(gtk_text_view_get_buffer(view), "changed", G_CALLBACK(gtk_widget_queue_resize),
                            view, G_CONNECT_SWAPPED);
}

GtkWindow *fr_widget_get_window(GtkWidget *widget)
{
    return GTK_WINDOW(gtk_widget_get_root(widget));
}

GActionMap *fr_widget_add_actions(GtkWidget *widget, const char *prefix, const GActionEntry *entries,
                                  int count)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    g_action_map_add_action_entries(G_ACTION_MAP(group), entries, count, widget);
    gtk_widget_insert_action_group(widget, prefix, G_ACTION_GROUP(group));
    return G_ACTION_MAP(group);
}

void fr_action_set_enabled(GActionMap *actions, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, name)), enabled);
}

void fr_widget_add_shortcut(GtkWidget *widget, const char *trigger, const char *action)
{
    GtkEventController *controller = gtk_shortcut_controller_new();

    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(controller), GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(trigger), gtk_named_action_new(action)));
    gtk_widget_add_controller(widget, controller);
}
