#include "ui/mp714/signal-row.h"

#include "devices/mp714/connector.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    COLUMN_SIGNAL,
    COLUMN_NAME,
    COLUMN_MODE,
    COLUMN_SAVES,
    COLUMN_POWER_ON
};

void fr_mp714_entry_show(GtkWidget *entry, const char *text)
{
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), text ? text : ""))
        gtk_editable_set_text(GTK_EDITABLE(entry), text ? text : "");
}

void fr_mp714_entry_read(GtkWidget *entry, char **text)
{
    const char *typed = gtk_editable_get_text(GTK_EDITABLE(entry));

    g_free(*text);
    *text = *typed ? g_strdup(typed) : NULL;
}

static void name_control(GtkWidget *control, const char *signal, const char *part)
{
    g_autofree char *name = g_strdup_printf("%s: %s", signal, part);
    fr_widget_set_name(control, name);
}

static GtkWidget *new_title(FrSignal signal, const char *name)
{
    GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "width-chars", 5, NULL);
    guint pin = fr_mp714_pin_of_signal(signal);
    g_autofree char *place =
        pin ? g_strdup_printf(_("Connector pin %u, ribbon wire %u"), pin, fr_mp714_wire_of_pin(pin)) : NULL;

    gtk_widget_set_tooltip_text(title, place);
    return title;
}

static GtkWidget *new_modes(FrMp714Row *row, const char *signal, const char *const *labels, GCallback edited,
                            gpointer data)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_widget_add_css_class(box, "linked");
    for (FrMp714Mode mode = FR_MP714_KEEP; labels[mode]; mode++) {
        GtkWidget *button = row->modes[mode] = gtk_toggle_button_new_with_label(_(labels[mode]));

        name_control(button, signal, _(labels[mode]));
        if (mode != FR_MP714_KEEP) {
            gtk_widget_add_css_class(button, "sets");
            gtk_toggle_button_set_group(GTK_TOGGLE_BUTTON(button),
                                        GTK_TOGGLE_BUTTON(row->modes[FR_MP714_KEEP]));
        }
        g_signal_connect_swapped(button, "clicked", edited, data);
        gtk_box_append(GTK_BOX(box), button);
    }
    return box;
}

void fr_mp714_row_attach(FrMp714Row *row, FrSignal signal, GtkGrid *grid, GCallback edited, gpointer data)
{
    static const char *const relay_modes[] = {N_("Leave"), N_("Off"), N_("On"), NULL};
    static const char *const line_modes[] = {N_("Leave"), N_("Out Low"), N_("Out High"), N_("Input"), NULL};
    const char *name = fr_signal_name(fr_mp714_device.models->signals, signal);
    guint group = FR_SIGNAL_GROUP(signal);
    int top = (int)FR_SIGNAL_NUMBER(signal);

    row->name = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 8, "max-length",
                             FR_MP714_LONGEST_NAME, "enable-undo", FALSE, NULL);
    name_control(row->name, name, _("Name"));
    g_signal_connect_swapped(row->name, "changed", edited, data);
    gtk_grid_attach(grid, new_title(signal, name), COLUMN_SIGNAL, top, 1, 1);
    gtk_grid_attach(grid, row->name, COLUMN_NAME, top, 1, 1);
    if (group != FR_MP714_ADC)
        gtk_grid_attach(grid,
                        new_modes(row, name, group == FR_MP714_IO ? line_modes : relay_modes, edited, data),
                        COLUMN_MODE, top, 1, 1);
    if (group != FR_MP714_IO)
        return;

    row->saves = g_object_new(GTK_TYPE_CHECK_BUTTON, "tooltip-text", _("Save this direction"), NULL);
    row->power_on = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, NULL);
    name_control(row->saves, name, _("Save this direction"));
    g_signal_connect_swapped(row->saves, "toggled", edited, data);
    gtk_grid_attach(grid, row->saves, COLUMN_SAVES, top, 1, 1);
    gtk_grid_attach(grid, row->power_on, COLUMN_POWER_ON, top, 1, 1);
}

void fr_mp714_row_show(const FrMp714Row *row, const FrMp714Entry *entry)
{
    gboolean kept = entry->mode == FR_MP714_KEEP;

    fr_mp714_entry_show(row->name, entry->name);
    if (row->modes[entry->mode])
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(row->modes[entry->mode]), TRUE);
    if (!row->saves)
        return;
    gtk_check_button_set_active(GTK_CHECK_BUTTON(row->saves),
                                kept || entry->saved_input == (entry->mode == FR_MP714_INPUT));
    gtk_widget_set_child_visible(row->saves, !kept);
    gtk_label_set_text(GTK_LABEL(row->power_on),
                       kept ? _("as it was") : (entry->saved_input ? _("input") : _("output, low")));
    fr_widget_set_class(row->power_on, "dim-label", kept);
}

void fr_mp714_row_read(const FrMp714Row *row, FrMp714Entry *entry)
{
    fr_mp714_entry_read(row->name, &entry->name);
    for (FrMp714Mode mode = FR_MP714_KEEP; mode <= FR_MP714_INPUT; mode++)
        if (row->modes[mode] && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(row->modes[mode])))
            entry->mode = mode;
    if (row->saves)
        entry->saved_input =
            gtk_check_button_get_active(GTK_CHECK_BUTTON(row->saves)) == (entry->mode == FR_MP714_INPUT);
}
