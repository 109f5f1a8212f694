/* The controls that the inspector, the settings and the tools share. */
#include "ui/asou4/views.h"

#include "ui/kit/widgets.h"

GtkWidget *fr_asou4_field_new(const char *title, const char *name, GtkWidget *control)
{
    GtkWidget *field =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL);

    gtk_widget_add_css_class(label, "caption");
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(GTK_BOX(field), label);
    gtk_box_append(GTK_BOX(field), control);
    fr_widget_set_name(control, name ? name : title);
    return field;
}

GtkWidget *fr_asou4_spin_new(double min, double max, double step, int width_chars)
{
    GtkWidget *spin = gtk_spin_button_new_with_range(min, max, step);

    g_object_set(spin, "width-chars", width_chars, "max-width-chars", width_chars, NULL);
    return spin;
}
