#include "ui/k3106/watch-list.h"

#include "devices/k3106/asm/kind.h"
#include "devices/k3106/registers.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

/* `NUMBER:FORMAT:SCALE:CHARTED` for each row, with spaces between. */
#define SETTING "k3106.watch"

enum {
    MOST_ROWS = 64
};

struct _FrK3106WatchList {
    GtkBox parent;
    GtkWidget *hint;
    FrStation *station;
    FrScope *scope;
};

G_DEFINE_FINAL_TYPE(FrK3106WatchList, fr_k3106_watch_list, GTK_TYPE_BOX)

static GArray *list_watches(FrK3106WatchList *self)
{
    GArray *watches = g_array_new(FALSE, FALSE, sizeof(FrK3106Watch));

    for (GtkWidget *row = self->hint; (row = gtk_widget_get_next_sibling(row));) {
        FrK3106Watch watch = fr_k3106_watch_row_get(FR_K3106_WATCH_ROW(row));
        g_array_append_val(watches, watch);
    }
    return watches;
}

static double decode(FrK3106Notation notation, const gint32 *words)
{
    FrK3106Format format = {notation, 1};
    return fr_k3106_value_number(
        format, (guint16[]){(guint16)words[0], fr_k3106_format_words(format) > 1 ? (guint16)words[1] : 0});
}

/* An FrDecodeFunc takes no data, so each notation has its own. */
#define DECODER(name, notation)                                                                              \
    static double name(const gint32 *words)                                                                  \
    {                                                                                                        \
        return decode(notation, words);                                                                      \
    }

DECODER(as_signed, FR_K3106_SIGNED)
DECODER(as_u32, FR_K3106_U32)
DECODER(as_u32_low_first, FR_K3106_U32_LOW_FIRST)
DECODER(as_s32, FR_K3106_S32)
DECODER(as_s32_low_first, FR_K3106_S32_LOW_FIRST)
DECODER(as_float, FR_K3106_FLOAT)
DECODER(as_float_low_first, FR_K3106_FLOAT_LOW_FIRST)

static FrLane lane_for(FrK3106WatchList *self, const FrK3106Watch *watch)
{
    static const FrDecodeFunc decoders[FR_K3106_NOTATIONS] = {
        [FR_K3106_SIGNED] = as_signed,
        [FR_K3106_U32] = as_u32,
        [FR_K3106_U32_LOW_FIRST] = as_u32_low_first,
        [FR_K3106_S32] = as_s32,
        [FR_K3106_S32_LOW_FIRST] = as_s32_low_first,
        [FR_K3106_FLOAT] = as_float,
        [FR_K3106_FLOAT_LOW_FIRST] = as_float_low_first,
    };
    FrLane lane = fr_lane_for_signal(self->station, FR_SIGNAL(FR_K3106_REGISTER, watch->number));
    gboolean is_scaled = fr_k3106_format_is_scaled(watch->format);

    lane.kind = is_scaled ? FR_SIGNAL_ANALOG : FR_SIGNAL_CODE;
    lane.scale = is_scaled ? watch->format.scale : 1;
    lane.offset = 0;
    lane.fits = TRUE;
    lane.decode = decoders[watch->format.notation];
    lane.words = lane.decode ? fr_k3106_format_words(watch->format) : 0;
    return lane;
}

static void follow(FrK3106WatchList *self)
{
    g_autoptr(GArray) watches = list_watches(self);
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (guint i = 0; i < watches->len && gtk_widget_get_mapped(GTK_WIDGET(self)); i++) {
        const FrK3106Watch *watch = &g_array_index(watches, FrK3106Watch, i);
        for (guint word = 0; word < fr_k3106_format_words(watch->format); word++)
            g_array_append_vals(signals, &(FrSignal){FR_SIGNAL(FR_K3106_REGISTER, watch->number + word)}, 1);
    }
    fr_connection_watch(fr_station_get_connection(self->station), self, signals);
}

static void update(FrK3106WatchList *self)
{
    g_autoptr(GArray) watches = list_watches(self);
    g_autoptr(GArray) lanes = g_array_new(FALSE, FALSE, sizeof(FrLane));
    g_autoptr(GString) saved = g_string_new(NULL);
    char scale[G_ASCII_DTOSTR_BUF_SIZE];

    for (guint i = 0; i < watches->len; i++) {
        const FrK3106Watch *watch = &g_array_index(watches, FrK3106Watch, i);
        FrLane lane = lane_for(self, watch);

        if (watch->is_charted)
            g_array_append_val(lanes, lane);
        g_string_append_printf(saved, "%u:%s:%s:%d ", watch->number,
                               fr_k3106_notation_ids[watch->format.notation],
                               g_ascii_dtostr(scale, sizeof scale, watch->format.scale), watch->is_charted);
    }
    gtk_widget_set_visible(self->hint, watches->len == 0);
    fr_station_set_setting(self->station, SETTING, watches->len > 0 ? saved->str : NULL);
    fr_scope_set_lanes(self->scope, lanes);
    follow(self);
}

static void remove_row(FrK3106WatchList *self, GtkWidget *row)
{
    GtkWidget *next = gtk_widget_get_next_sibling(row);

    if (gtk_widget_get_focus_child(GTK_WIDGET(self)) == row)
        gtk_widget_child_focus(next ? next : gtk_widget_get_prev_sibling(row), GTK_DIR_TAB_BACKWARD);
    gtk_box_remove(GTK_BOX(self), row);
    update(self);
}

static gboolean add_row(FrK3106WatchList *self, FrK3106Watch watch)
{
    g_autoptr(GArray) watches = list_watches(self);

    if (watches->len == MOST_ROWS || watch.number + fr_k3106_format_words(watch.format) > K3106_REGISTERS)
        return FALSE;

    GtkWidget *row = fr_k3106_watch_row_new(self->station, watch);
    g_signal_connect_object(row, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(row, "removed", G_CALLBACK(remove_row), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self), row);
    return TRUE;
}

void fr_k3106_watch_list_add(FrK3106WatchList *self, guint number, FrK3106Notation notation)
{
    if (add_row(self, (FrK3106Watch){number, {notation, 1}, TRUE}))
        update(self);
    else
        fr_station_say(self->station, _("The watch list holds at most %d values"), MOST_ROWS);
}

static void restore(FrK3106WatchList *self, const char *saved)
{
    g_auto(GStrv) rows = g_strsplit(saved, " ", -1);

    for (char **row = rows; *row; row++) {
        g_auto(GStrv) parts = g_strsplit(*row, ":", -1);
        FrK3106Watch watch;

        if (g_strv_length(parts) < 4 || !fr_k3106_register_parse(parts[0], &watch.number, NULL) ||
            !fr_k3106_notation_find(parts[1], &watch.format.notation) ||
            !fr_k3106_scale_parse(parts[2], &watch.format.scale, NULL))
            continue;
        watch.is_charted = g_str_equal(parts[3], "1");
        add_row(self, watch);
    }
}

static void fr_k3106_watch_list_finalize(GObject *object)
{
    FrK3106WatchList *self = FR_K3106_WATCH_LIST(object);

    fr_connection_watch(fr_station_get_connection(self->station), self, NULL);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_k3106_watch_list_parent_class)->finalize(object);
}

static void fr_k3106_watch_list_class_init(FrK3106WatchListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_k3106_watch_list_finalize;
}

static void fr_k3106_watch_list_init(FrK3106WatchList *self)
{
    self->hint = fr_paragraph_new(
        _("Select a register and press Watch to give it a name and a format, and to chart and record it."),
        "dim-label");
    g_object_set(self->hint, "margin-start", 24, "margin-end", 24, "vexpand", TRUE, "xalign", 0.5, "justify",
                 GTK_JUSTIFY_CENTER, NULL);
    gtk_box_append(GTK_BOX(self), self->hint);
    g_signal_connect_after(self, "map", G_CALLBACK(follow), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(follow), NULL);
}

GtkWidget *fr_k3106_watch_list_new(FrStation *station, FrScope *scope)
{
    FrK3106WatchList *self =
        g_object_new(FR_TYPE_K3106_WATCH_LIST, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    const char *saved = fr_station_get_setting(station, SETTING);

    self->station = g_object_ref(station);
    self->scope = scope;
    restore(self, saved ? saved : "");
    update(self);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
