#include "ui/tk2/tk2-ui.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    COLUMNS = 2,
    ADDRESSES = 8 * TK2_SIGNAL_BYTES
};

/* Its widgets are made when a text first uses the signal, and only hidden afterwards. */
typedef struct {
    FrSignal signal;
    GtkWidget *widget, *lamp, *label;
    gboolean used;
    int value;
} Item;

struct _FrTk2SignalList {
    GtkBox parent;
    FrStation *station;
    GtkWidget *headings[TK2_AREAS], *grids[TK2_AREAS];
    Item items[ADDRESSES];
    gboolean clickable;
};

G_DEFINE_FINAL_TYPE(FrTk2SignalList, fr_tk2_signal_list, GTK_TYPE_BOX)

static void show_value(FrTk2SignalList *self, const Item *item)
{
    g_autofree char *name = fr_station_describe_signal(self->station, item->signal);
    g_autofree char *spoken = item->value == FR_TK2_UNKNOWN ? g_strdup_printf(_("%s is not known"), name)
                              : item->value                 ? g_strdup_printf(_("%s is on"), name)
                                                            : g_strdup_printf(_("%s is off"), name);

    gtk_label_set_text(GTK_LABEL(item->lamp), item->value == FR_TK2_UNKNOWN ? "–" : item->value ? "1" : "0");
    fr_widget_set_class(item->lamp, "on", item->value == 1);
    fr_widget_set_name(item->widget, spoken);
}

static void show_label(FrTk2SignalList *self, const Item *item)
{
    const char *name = fr_signal_name(fr_tk2_device.models->signals, item->signal);
    const char *label = fr_station_get_label(self->station, item->signal);
    g_autofree char *text = g_strconcat(name, label ? " " : NULL, label, NULL);

    if (g_str_equal(text, gtk_label_get_text(GTK_LABEL(item->label))))
        return;
    gtk_label_set_text(GTK_LABEL(item->label), text);
    gtk_widget_set_tooltip_text(item->widget, label);
    show_value(self, item);
}

static void click_input(FrTk2SignalList *self, GtkWidget *button)
{
    for (const Item *item = self->items; item < self->items + ADDRESSES; item++)
        if (item->widget == button)
            g_signal_emit_by_name(self, "input-clicked", item->signal);
}

static void make_widgets(FrTk2SignalList *self, Item *item)
{
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "spacing", 6, "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);

    item->widget = box;
    item->value = FR_TK2_UNKNOWN;
    item->lamp = g_object_new(GTK_TYPE_LABEL, "valign", GTK_ALIGN_CENTER, NULL);
    item->label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_add_css_class(item->lamp, "value");
    gtk_box_append(GTK_BOX(box), item->lamp);
    gtk_box_append(GTK_BOX(box), item->label);
    if (FR_SIGNAL_GROUP(item->signal) == TK2_INPUTS) {
        item->widget = g_object_new(GTK_TYPE_BUTTON, "child", box, NULL);
        g_signal_connect_swapped(item->widget, "clicked", G_CALLBACK(click_input), self);
    }
    gtk_widget_add_css_class(item->widget, "tk2-signal");
    gtk_grid_attach(GTK_GRID(self->grids[FR_SIGNAL_GROUP(item->signal)]), item->widget, 0, 0, 1, 1);
}

static void arrange_area(FrTk2SignalList *self, Tk2Area area)
{
    GtkLayoutManager *layout = gtk_widget_get_layout_manager(self->grids[area]);
    int count = 0;

    for (guint i = 0; i < fr_tk2_device.models->signals[area].count; i++) {
        Item *item = &self->items[fr_tk2_address(FR_SIGNAL(area, i))];

        if (item->used && !item->widget)
            make_widgets(self, item);
        if (item->widget)
            gtk_widget_set_visible(item->widget, item->used);
        if (!item->used)
            continue;
        g_object_set(gtk_layout_manager_get_layout_child(layout, item->widget), "column", count % COLUMNS,
                     "row", count / COLUMNS, NULL);
        gtk_widget_set_sensitive(item->widget, area != TK2_INPUTS || self->clickable);
        show_label(self, item);
        count++;
    }
    gtk_widget_set_visible(self->headings[area], count > 0);
    gtk_widget_set_visible(self->grids[area], count > 0);
}

static void arrange(FrTk2SignalList *self)
{
    for (Tk2Area area = 0; area < TK2_AREAS; area++)
        arrange_area(self, area);
}

void fr_tk2_signal_list_set_outline(FrTk2SignalList *self, const FrTk2Outline *outline)
{
    for (Item *item = self->items; item < self->items + ADDRESSES; item++)
        item->used = FALSE;
    for (guint i = 0; i < outline->mentions->len; i++) {
        FrSignal signal = g_array_index(outline->mentions, FrTk2Mention, i).signal;
        Item *item = &self->items[fr_tk2_address(signal)];

        item->signal = signal;
        item->used = TRUE;
    }
    arrange(self);
}

void fr_tk2_signal_list_set_clickable(FrTk2SignalList *self, gboolean clickable)
{
    self->clickable = clickable;
    arrange_area(self, TK2_INPUTS);
}

void fr_tk2_signal_list_show(FrTk2SignalList *self, FrTk2ValueFunc value_of, gpointer data)
{
    for (Item *item = self->items; item < self->items + ADDRESSES; item++) {
        int value = item->used ? value_of(item->signal, data) : item->value;

        if (value == item->value)
            continue;
        item->value = value;
        show_value(self, item);
    }
}

static void fr_tk2_signal_list_finalize(GObject *object)
{
    g_object_unref(FR_TK2_SIGNAL_LIST(object)->station);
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
    for (Tk2Area area = 0; area < TK2_AREAS; area++) {
        self->headings[area] = fr_paragraph_new(_(fr_tk2_device.models->signals[area].title), "heading");
        self->grids[area] = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 6,
                                         "row-spacing", area == TK2_INPUTS ? 6 : 0, NULL);
        gtk_box_append(GTK_BOX(self), self->headings[area]);
        gtk_box_append(GTK_BOX(self), self->grids[area]);
    }
    gtk_widget_add_css_class(GTK_WIDGET(self), "tk2-signals");
}

GtkWidget *fr_tk2_signal_list_new(FrStation *station)
{
    FrTk2SignalList *self =
        g_object_new(FR_TYPE_TK2_SIGNAL_LIST, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);

    self->station = g_object_ref(station);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(arrange), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
