#include "ui/k3106/value-entry.h"

#include "devices/k3106/asm/kind.h"
#include "devices/k3106/registers.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

struct _FrK3106ValueEntry {
    GtkEntry parent;
    FrStation *station;
    guint number;
    FrK3106Format format;
    gboolean is_showing, is_edited;
    gboolean is_sent; /* what it holds is on its way to the unit */
};

G_DEFINE_FINAL_TYPE(FrK3106ValueEntry, fr_k3106_value_entry, GTK_TYPE_ENTRY)

static char *reported_text(FrK3106ValueEntry *self)
{
    guint16 words[2];
    gint32 value;

    for (guint i = 0; i < fr_k3106_format_words(self->format); i++) {
        if (!fr_connection_get_value(fr_station_get_connection(self->station),
                                     FR_SIGNAL(FR_K3106_REGISTER, self->number + i), &value))
            return g_strdup("");
        words[i] = (guint16)value;
    }
    return fr_k3106_value_text(self->format, words);
}

static void refresh(FrK3106ValueEntry *self)
{
    GtkEditable *editable = GTK_EDITABLE(self);
    g_autofree char *text = reported_text(self);

    gtk_editable_set_editable(editable, fr_connection_is_open(fr_station_get_connection(self->station)));
    if (self->is_edited || g_str_equal(text, gtk_editable_get_text(editable)))
        return;
    self->is_showing = TRUE;
    gtk_editable_set_text(editable, text);
    self->is_showing = FALSE;
    /* What is typed next must replace the value, however often it changes meanwhile. */
    if (gtk_widget_is_focus(GTK_WIDGET(gtk_editable_get_delegate(editable))))
        gtk_editable_select_region(editable, 0, -1);
}

static GArray *parse(FrK3106ValueEntry *self, GError **error)
{
    guint16 words[2];

    if (!fr_k3106_value_parse(self->format, gtk_editable_get_text(GTK_EDITABLE(self)), words, error))
        return NULL;
    return fr_k3106_readings_new(self->number, fr_k3106_format_words(self->format), words, error);
}

static void set_edited(FrK3106ValueEntry *self, gboolean is_edited)
{
    g_autoptr(GArray) readings = is_edited ? parse(self, NULL) : NULL;

    self->is_edited = is_edited;
    self->is_sent = FALSE;
    fr_widget_set_class(GTK_WIDGET(self), "error", is_edited && !readings);
    fr_widget_set_class(GTK_WIDGET(self), "warning", readings != NULL);
}

static void note_change(FrK3106ValueEntry *self)
{
    if (!self->is_showing)
        set_edited(self, TRUE);
}

static void give_up(FrK3106ValueEntry *self)
{
    set_edited(self, FALSE);
    refresh(self);
}

static gboolean escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    give_up(FR_K3106_VALUE_ENTRY(widget));
    g_signal_emit_by_name(widget, "finished");
    return TRUE;
}

static gpointer write_job(FrUnit *unit, gpointer readings, GError **error)
{
    return fr_unit_set(unit, readings, error) ? readings : NULL;
}

/* By now the user may be typing the next value, which must be left alone. */
static void written(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrK3106ValueEntry) self = data;
    g_autoptr(GError) error = NULL;

    if (!fr_connection_run_finish(FR_CONNECTION(connection), result, &error)) {
        fr_station_say(self->station, "%s", error->message);
    } else if (self->is_sent && gtk_widget_get_root(GTK_WIDGET(self))) {
        give_up(self);
        gtk_editable_select_region(GTK_EDITABLE(self), 0, -1);
    }
}

static void write_value(FrK3106ValueEntry *self)
{
    g_autoptr(GError) error = NULL;
    GArray *readings = self->is_edited ? parse(self, &error) : NULL;

    if (error) {
        fr_station_say(self->station, "%s", error->message);
        return;
    }
    self->is_sent = readings != NULL;
    if (readings)
        fr_connection_run_async(fr_station_get_connection(self->station), write_job, readings,
                                (GDestroyNotify)g_array_unref, NULL, NULL, written, g_object_ref(self));
    /* The next digit begins a new value, also before the unit has answered. */
    gtk_editable_select_region(GTK_EDITABLE(self), 0, -1);
    g_signal_emit_by_name(self, "finished");
}

void fr_k3106_value_entry_show(FrK3106ValueEntry *self, guint number, FrK3106Format format)
{
    if (number == self->number && format.notation == self->format.notation &&
        format.scale == self->format.scale) {
        refresh(self);
        return;
    }
    self->number = number;
    self->format = format;
    give_up(self);
}

static void fr_k3106_value_entry_finalize(GObject *object)
{
    g_object_unref(FR_K3106_VALUE_ENTRY(object)->station);
    G_OBJECT_CLASS(fr_k3106_value_entry_parent_class)->finalize(object);
}

static void fr_k3106_value_entry_class_init(FrK3106ValueEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_k3106_value_entry_finalize;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, escape, NULL);
    g_signal_new("finished", FR_TYPE_K3106_VALUE_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void fr_k3106_value_entry_init(FrK3106ValueEntry *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    self->format = (FrK3106Format){FR_K3106_DECIMAL, 1};
    g_object_set(self, "xalign", 1.0, "placeholder-text", "—", "tooltip-text",
                 _("Type a value and press Enter to write it"), NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "value");
    gtk_widget_add_css_class(GTK_WIDGET(self), "numeric");
    g_signal_connect(self, "changed", G_CALLBACK(note_change), NULL);
    g_signal_connect(self, "activate", G_CALLBACK(write_value), NULL);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(give_up), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}

GtkWidget *fr_k3106_value_entry_new(FrStation *station)
{
    FrK3106ValueEntry *self = g_object_new(FR_TYPE_K3106_VALUE_ENTRY, NULL);
    FrConnection *connection = fr_station_get_connection(station);

    self->station = g_object_ref(station);
    g_signal_connect_object(connection, "samples", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
