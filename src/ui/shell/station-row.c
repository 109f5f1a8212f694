#include "ui/shell/station-row.h"

#include "ui/connecting.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

static void show_state(GtkWidget *label)
{
    FrStation *station = g_object_get_data(G_OBJECT(label), "station");
    FrConnection *connection = fr_station_get_connection(station);

    gtk_label_set_text(GTK_LABEL(label), fr_station_state_text(station));
    fr_widget_set_class(label, "demo", fr_connection_is_demo(connection));
    fr_widget_set_class(label, "live",
                        fr_connection_is_open(connection) && !fr_connection_is_demo(connection));
    fr_widget_set_class(label, "lost", fr_connection_get_state(connection) == FR_CONNECTION_LOST);
}

GtkWidget *fr_state_label_new(FrStation *station)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(label, "state");
    g_object_set_data_full(G_OBJECT(label), "station", g_object_ref(station), g_object_unref);
    g_signal_connect_object(fr_station_get_connection(station), "state-changed", G_CALLBACK(show_state),
                            label, G_CONNECT_SWAPPED);
    show_state(label);
    return label;
}

static void show_name(FrStation *station, GtkWidget *label)
{
    gtk_label_set_text(GTK_LABEL(label), fr_station_get_name(station));
    fr_widget_set_name(gtk_widget_get_ancestor(label, GTK_TYPE_LIST_BOX_ROW), fr_station_get_name(station));
}

static GtkWidget *new_line(const char *text, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                    PANGO_ELLIPSIZE_END, "max-width-chars", 1, "hexpand", TRUE, NULL);

    gtk_widget_add_css_class(label, css_class);
    return label;
}

GtkWidget *fr_station_row_new(FrStation *station)
{
    const FrDevice *device = fr_station_get_device(station);
    g_autofree char *picture_path = g_strconcat(FR_RESOURCE(""), device->id, "/picture.svg", NULL);
    GtkWidget *picture = g_object_new(GTK_TYPE_IMAGE, "resource", picture_path, "pixel-size", 48, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    GtkWidget *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 1,
                                    "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *name = new_line("", "heading");
    GtkWidget *summary = new_line(_(device->summary), "caption");
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);

    fr_widget_set_name(picture, _(device->summary));
    gtk_widget_add_css_class(row, "station");
    gtk_box_append(GTK_BOX(texts), name);
    gtk_box_append(GTK_BOX(texts), summary);
    gtk_box_append(GTK_BOX(texts), fr_state_label_new(station));
    gtk_box_append(GTK_BOX(box), picture);
    gtk_box_append(GTK_BOX(box), texts);
    g_signal_connect_object(station, "changed", G_CALLBACK(show_name), name, 0);
    show_name(station, name);
    return row;
}
