#include "ui/device-ui.h"

#include "devices/asou4/device.h"
#include "ui/asou4/views.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

/* The titles of the bundled programs, for translators. */
G_GNUC_UNUSED static const char *const titles[] = {
    N_("Effect 01 all off"),
    N_("Effect 02 single flow left"),
    N_("Effect 03 double flow left"),
    N_("Effect 04 triple flow left"),
    N_("Effect 05 single flow right"),
    N_("Effect 06 double flow right"),
    N_("Effect 07 triple flow right"),
    N_("Effect 08 there and back"),
    N_("Effect 09 fill and empty"),
    N_("Effect 10 glow in turn"),
    N_("Effect 11 overlapping glow"),
    N_("Effect 12 random levels"),
    N_("Effect 13 random flashes"),
    N_("Shop sign"),
    N_("Sunrise"),
    N_("Town square"),
};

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

static GtkWidget *editor_new(FrStation *station, FrDocument *document)
{
    return fr_document_get_kind(document) == &fr_asou4_show_kind ? fr_asou4_show_editor_new(station, document)
                                                                 : fr_asou4_listing_editor_new(document);
}

const FrDeviceUi fr_asou4_ui = {
    .device = &fr_asou4_device,
    .editor_new = editor_new,
    .structured = (const char *const[]){"ou4show", NULL},
    .panel_new = fr_asou4_panel_new,
    .views =
        (const FrExtraView[]){{N_("Tools"), "applications-engineering-symbolic", fr_asou4_tools_view_new},
                              {0}},
};
