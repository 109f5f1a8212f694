#include "ui/k3106/watch-row.h"

#include "devices/k3106/asm/kind.h"
#include "ui/k3106/value-entry.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

struct _FrK3106WatchRow {
    GtkBox parent;
    GtkWidget *number, *name, *notation, *scale, *value, *chart, *remove;
    FrStation *station;
    FrK3106Watch watch;
    gboolean is_naming; /* between the entry and the station, which tell each other of every change */
};

G_DEFINE_FINAL_TYPE(FrK3106WatchRow, fr_k3106_watch_row, GTK_TYPE_BOX)

static FrSignal signal_of(FrK3106WatchRow *self)
{
    return FR_SIGNAL(FR_K3106_REGISTER, self->watch.number);
}

static void show_name(FrK3106WatchRow *self)
{
    const char *label = fr_station_get_label(self->station, signal_of(self));

    if (self->is_naming)
        return;
    self->is_naming = TRUE;
    gtk_editable_set_text(GTK_EDITABLE(self->name), label ? label : "");
    self->is_naming = FALSE;
}

static void take_name(FrK3106WatchRow *self)
{
    if (self->is_naming)
        return;
    self->is_naming = TRUE;
    fr_station_set_label(self->station, signal_of(self), gtk_editable_get_text(GTK_EDITABLE(self->name)));
    self->is_naming = FALSE;
}

static void take_controls(FrK3106WatchRow *self)
{
    FrK3106Format *format = &self->watch.format;
    g_autoptr(GError) error = NULL;
    double scale;

    format->notation = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->notation));
    if (fr_k3106_scale_parse(gtk_editable_get_text(GTK_EDITABLE(self->scale)), &scale, &error))
        format->scale = scale;
    self->watch.is_charted = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->chart));

    fr_widget_set_class(self->scale, "error", error != NULL);
    gtk_widget_set_tooltip_text(self->scale,
                                error ? error->message : _("The value is the register times this scale"));
    gtk_widget_set_tooltip_text(self->notation, _(fr_k3106_notation_titles[format->notation]));
    gtk_widget_set_sensitive(self->scale, fr_k3106_format_is_scaled(*format));
    fr_k3106_value_entry_show(FR_K3106_VALUE_ENTRY(self->value), self->watch.number, *format);
    g_signal_emit_by_name(self, "changed");
}

static void ask_for_removal(FrK3106WatchRow *self)
{
    g_signal_emit_by_name(self, "removed");
}

FrK3106Watch fr_k3106_watch_row_get(FrK3106WatchRow *self)
{
    return self->watch;
}

static void fr_k3106_watch_row_class_init(FrK3106WatchRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("k3106/watch-row.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrK3106WatchRow, number);
    gtk_widget_class_bind_template_child(widget_class, FrK3106WatchRow, name);
    gtk_widget_class_bind_template_child(widget_class, FrK3106WatchRow, notation);
    gtk_widget_class_bind_template_child(widget_class, FrK3106WatchRow, scale);
    gtk_widget_class_bind_template_child(widget_class, FrK3106WatchRow, chart);
    gtk_widget_class_bind_template_child(widget_class, FrK3106WatchRow, remove);
    g_signal_new("changed", FR_TYPE_K3106_WATCH_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("removed", FR_TYPE_K3106_WATCH_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fr_k3106_watch_row_init(FrK3106WatchRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void name_controls(FrK3106WatchRow *self, const char *signal)
{
    char *names[] = {
        g_strdup_printf(_("Name of %s"), signal),  g_strdup_printf(_("Format of %s"), signal),
        g_strdup_printf(_("Scale of %s"), signal), g_strdup_printf(_("Value of %s"), signal),
        g_strdup_printf(_("Chart %s"), signal),    g_strdup_printf(_("Stop Watching %s"), signal)};
    GtkWidget *controls[] = {self->name, self->notation, self->scale, self->value, self->chart, self->remove};

    gtk_label_set_text(GTK_LABEL(self->number), signal);
    for (gsize i = 0; i < G_N_ELEMENTS(controls); i++) {
        fr_widget_set_name(controls[i], names[i]);
        g_free(names[i]);
    }
}

/* The last register has no neighbour to make 32 bits with. */
static void offer_notations(FrK3106WatchRow *self)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    for (guint i = 0; i < (self->watch.number + 1 < K3106_REGISTERS ? FR_K3106_NOTATIONS : FR_K3106_U32); i++)
        gtk_string_list_append(titles, _(fr_k3106_notation_titles[i]));
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->notation), G_LIST_MODEL(titles));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->notation), self->watch.format.notation);
}

GtkWidget *fr_k3106_watch_row_new(FrStation *station, FrK3106Watch watch)
{
    FrK3106WatchRow *self = g_object_new(FR_TYPE_K3106_WATCH_ROW, NULL);
    char scale[G_ASCII_DTOSTR_BUF_SIZE];

    self->station = station;
    self->watch = watch;
    self->value = fr_k3106_value_entry_new(station);
    g_object_set(self->value, "width-chars", 12, "max-width-chars", 16, "hexpand", TRUE, NULL);
    gtk_box_insert_child_after(GTK_BOX(self), self->value, self->name);
    name_controls(self, fr_signal_name(fr_k3106_signals, signal_of(self)));
    offer_notations(self);
    gtk_editable_set_text(GTK_EDITABLE(self->scale),
                          g_ascii_formatd(scale, sizeof scale, "%.14g", watch.format.scale));
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->chart), watch.is_charted);
    show_name(self);
    take_controls(self);

    g_signal_connect_object(station, "labels-changed", G_CALLBACK(show_name), self, G_CONNECT_SWAPPED);
    g_signal_connect_swapped(self->name, "changed", G_CALLBACK(take_name), self);
    g_signal_connect_swapped(self->notation, "notify::selected", G_CALLBACK(take_controls), self);
    g_signal_connect_swapped(self->scale, "changed", G_CALLBACK(take_controls), self);
    g_signal_connect_swapped(self->chart, "toggled", G_CALLBACK(take_controls), self);
    g_signal_connect_swapped(self->remove, "clicked", G_CALLBACK(ask_for_removal), self);
    return GTK_WIDGET(self);
}
