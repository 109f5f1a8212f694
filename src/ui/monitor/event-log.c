#include "ui/monitor/event-log.h"

#include "base/text.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    LONGEST_MESSAGE = 400
};

struct _FrEventLog {
    GtkBox parent;
    gboolean was_open;
    GtkWidget *list; /* newest first */
};

G_DEFINE_FINAL_TYPE(FrEventLog, fr_event_log, GTK_TYPE_BOX)

static void add_at(FrEventLog *self, gint64 real_time_us, FrSeverity severity, const char *message)
{
    static const char *const styles[] = {[FR_SEVERITY_WARNING] = "warning", [FR_SEVERITY_ERROR] = "error"};
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(real_time_us / G_USEC_PER_SEC);
    g_autofree char *clock = g_date_time_format(time, "%T");
    g_autofree char *stamp = g_date_time_format(time, "%F %T");
    g_autofree char *text = fr_text_printable(message, LONGEST_MESSAGE);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8),
              *label = fr_paragraph_new(text, styles[severity]);
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "tooltip-text", stamp, NULL);

    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_widget_set_hexpand(label, TRUE);
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_LABEL, "label", clock, "valign", GTK_ALIGN_START, "css-classes",
                                (const char *[]){"dim-label", "numeric", NULL}, NULL));
    gtk_box_append(GTK_BOX(box), label);
    g_object_set_data_full(G_OBJECT(row), "line", g_strdup_printf("%s\t%s\n", stamp, text), g_free);
    gtk_list_box_prepend(GTK_LIST_BOX(self->list), row);

    GtkListBoxRow *oldest = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), FR_EVENTS_KEPT);
    if (oldest)
        gtk_list_box_remove(GTK_LIST_BOX(self->list), GTK_WIDGET(oldest));
}

void fr_event_log_add(FrEventLog *self, FrSeverity severity, const char *message)
{
    add_at(self, g_get_real_time(), severity, message);
    g_signal_emit_by_name(self, "added", severity);
}

/* A lost connection is an event of the connection's own. */
static void note_state(FrConnection *connection, FrEventLog *self)
{
    gboolean is_open = fr_connection_is_open(connection);

    if (is_open && !self->was_open) {
        g_autofree char *message =
            fr_connection_is_demo(connection)
                ? g_strdup(_("Connected to the demo device"))
                : g_strdup_printf(_("Connected to %s"), fr_connection_get_address(connection)->port);
        add_at(self, g_get_real_time(), FR_SEVERITY_INFO, message);
    } else if (self->was_open && fr_connection_get_state(connection) == FR_CONNECTION_CLOSED) {
        add_at(self, g_get_real_time(), FR_SEVERITY_INFO, _("Disconnected"));
    }
    self->was_open = is_open;
}

static void copy(FrEventLog *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    GtkListBoxRow *row;

    for (int i = 0; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), i)); i++)
        g_string_prepend(text, g_object_get_data(G_OBJECT(row), "line"));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text->str);
}

static void clear(FrEventLog *self)
{
    fr_widget_remove_children(self->list);
}

static void fr_event_log_class_init(FrEventLogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("monitor/event-log.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrEventLog, list);
    gtk_widget_class_bind_template_callback(widget_class, copy);
    gtk_widget_class_bind_template_callback(widget_class, clear);
    g_signal_new("added", FR_TYPE_EVENT_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void fr_event_log_init(FrEventLog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
    fr_widget_set_name(self->list, _("Event Log"));
}

GtkWidget *fr_event_log_new(FrConnection *connection)
{
    FrEventLog *self = g_object_new(FR_TYPE_EVENT_LOG, NULL);

    for (const GList *link = fr_connection_get_events(connection); link; link = link->next) {
        const FrEvent *event = link->data;
        add_at(self, event->real_time_us, event->severity, event->message);
    }
    self->was_open = fr_connection_is_open(connection);
    g_signal_connect_object(connection, "event", G_CALLBACK(fr_event_log_add), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(note_state), self, 0);
    return GTK_WIDGET(self);
}
