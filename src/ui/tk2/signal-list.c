#include "ui/tk2/tk2-ui.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    COLUMNS = 2
};

typedef struct {
    FrSignal signal;
    GtkWidget *widget, *lamp;
    int value;
} Item;

struct _FrTk2SignalList {
    GtkBox parent;
    FrStation *station;
    gboolean used[8 * TK2_SIGNAL_BYTES]; /* by address */
    GArray *items;
    gboolean clickable;
};

G_DEFINE_FINAL_TYPE(FrTk2SignalList, fr_tk2_signal_list, GTK_TYPE_BOX)

static void show_value(FrTk2SignalList *self, Item *item)
{
    g_autofree char *name = fr_station_describe_signal(self->station, item->signal);
    g_autofree char *spoken = item->value == FR_TK2_UNKNOWN ? g_strdup_printf(_("%s is not known"), name)
                              : item->value                 ? g_strdup_printf(_("%s is on"), name)
                                                            : g_strdup_printf(_("%s is off"), name);

    gtk_label_set_text(GTK_LABEL(item->lamp), item->value == FR_TK2_UNKNOWN ? "–" : item->value ? "1" : "0");
    fr_widget_set_class(item->lamp, "on", item->value == 1);
    fr_widget_set_name(item->widget, spoken);
}

static void click_input(FrTk2SignalList *self, GtkWidget *button)
{
    for (guint i = 0; i < self->items->len; i++)
        if (g_array_index(self->items, Item, i).widget == button)
            g_signal_emit_by_name(self, "input-clicked", g_array_index(self->items, Item, i).signal);
}

static GtkWidget *add_item(FrTk2SignalList *self, FrSignal signal)
{
    const char *name = fr_signal_name(fr_tk2_device.models->signals, signal);
    const char *label = fr_station_get_label(self->station, signal);
    g_autofree char *text = g_strconcat(name, label ? " " : NULL, label, NULL);
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "spacing", 6, "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    Item item = {signal, box, g_object_new(GTK_TYPE_LABEL, "valign", GTK_ALIGN_CENTER, NULL), FR_TK2_UNKNOWN};

    gtk_widget_add_css_class(item.lamp, "value");
    gtk_box_append(GTK_BOX(box), item.lamp);
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    if (FR_SIGNAL_GROUP(signal) == TK2_INPUTS) {
        item.widget = g_object_new(GTK_TYPE_BUTTON, "child", box, NULL);
        g_signal_connect_swapped(item.widget, "clicked", G_CALLBACK(click_input), self);
    }
    gtk_widget_add_css_class(item.widget, "tk2-signal");
    gtk_widget_set_tooltip_text(item.widget, label);
    show_value(self, &item);
    g_array_append_val(self->items, item);
    return item.widget;
}

static void add_area(FrTk2SignalList *self, Tk2Area area)
{
    GtkWidget *grid = NULL;
    int count = 0;

    for (guint i = 0; i < fr_tk2_device.models->signals[area].count; i++) {
        FrSignal signal = FR_SIGNAL(area, i);

        if (!self->used[fr_tk2_address(signal)])
            continue;
        if (!grid) {
            grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 6, "row-spacing",
                                area == TK2_INPUTS ? 6 : 0, NULL);
            gtk_box_append(GTK_BOX(self),
                           fr_paragraph_new(_(fr_tk2_device.models->signals[area].title), "heading"));
            gtk_box_append(GTK_BOX(self), grid);
        }
        gtk_grid_attach(GTK_GRID(grid), add_item(self, signal), count % COLUMNS, count / COLUMNS, 1, 1);
        count++;
    }
}

static void rebuild(FrTk2SignalList *self)
{
    fr_widget_remove_children(GTK_WIDGET(self));
    g_array_set_size(self->items, 0);
    for (Tk2Area area = 0; area < TK2_AREAS; area++)
        add_area(self, area);
    fr_tk2_signal_list_set_clickable(self, self->clickable);
}

void fr_tk2_signal_list_set_outline(FrTk2SignalList *self, const FrTk2Outline *outline)
{
    gboolean used[G_N_ELEMENTS(self->used)] = {FALSE};

    for (guint i = 0; i < outline->mentions->len; i++)
        used[fr_tk2_address(g_array_index(outline->mentions, FrTk2Mention, i).signal)] = TRUE;
    if (memcmp(used, self->used, sizeof used) == 0)
        return;
    memcpy(self->used, used, sizeof used);
    rebuild(self);
}

void fr_tk2_signal_list_set_clickable(FrTk2SignalList *self, gboolean clickable)
{
    self->clickable = clickable;
    for (guint i = 0; i < self->items->len; i++)
        if (GTK_IS_BUTTON(g_array_index(self->items, Item, i).widget))
            gtk_widget_set_sensitive(g_array_index(self->items, Item, i).widget, clickable);
}

void fr_tk2_signal_list_show(FrTk2SignalList *self, FrTk2ValueFunc value_of, gpointer data)
{
    for (guint i = 0; i < self->items->len; i++) {
        Item *item = &g_array_index(self->items, Item, i);
        int value = value_of(item->signal, data);

        if (value == item->value)
            continue;
        item->value = value;
        show_value(self, item);
    }
}

static void fr_tk2_signal_list_finalize(GObject *object)
{
    FrTk2SignalList *self = FR_TK2_SIGNAL_LIST(object);

    g_array_unref(self->items);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_tk2_signal_list_parent_class)->finalize(object);
}

static void fr_tk2_signal_list_class_init(FrTk2SignalListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_tk2_signal_list_finalize;
    g_signal_new("input-clicked", FR_TYPE_TK2_SIGNAL_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void fr_tk2_signal_list_init(FrTk2SignalList *self)
{
    self->items = g_array_new(FALSE, FALSE, sizeof(Item));
    gtk_widget_add_css_class(GTK_WIDGET(self), "tk2-signals");
}

GtkWidget *fr_tk2_signal_list_new(FrStation *station)
{
    FrTk2SignalList *self =
        g_object_new(FR_TYPE_TK2_SIGNAL_LIST, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);

    self->station = g_object_ref(station);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(rebuild), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
