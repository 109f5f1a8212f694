#include "ui/terminal/terminal.h"

#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/terminal/command-entry.h"
#include "ui/terminal/transcript.h"

#include <glib/gi18n.h>

enum {
    COLLECT_MS = 100,
    NEAR_THE_END_PIXELS = 40
};

struct _FrTerminal {
    GtkBox parent;
    GtkWidget *hex, *polling, *search, *text, *empty, *entry;
    FrStation *station;
    FrTranscript *transcript;
    gboolean follows; /* the user has not scrolled back */
    double height;
    guint timer;
};

G_DEFINE_FINAL_TYPE(FrTerminal, fr_terminal, GTK_TYPE_BOX)

static GtkTextBuffer *buffer_of(FrTerminal *self)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->text));
}

static void show_end(FrTerminal *self)
{
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->text));

    gtk_widget_set_visible(self->empty, gtk_text_buffer_get_char_count(buffer_of(self)) == 0);
    if (self->follows)
        gtk_adjustment_set_value(adjustment, gtk_adjustment_get_upper(adjustment));
}

/* The view also moves when lines come and go, but then the text's height changes with it. */
static void note_scrolling(FrTerminal *self, GtkAdjustment *adjustment)
{
    double height = gtk_adjustment_get_upper(adjustment);

    if (height == self->height)
        self->follows = gtk_adjustment_get_value(adjustment) + gtk_adjustment_get_page_size(adjustment) >=
                        height - NEAR_THE_END_PIXELS;
}

static void scroll_to_end(gpointer data)
{
    g_autoptr(FrTerminal) self = data;

    if (gtk_widget_get_root(data))
        show_end(self);
}

/* The text is laid out bit by bit, and cannot be scrolled in the middle of that. */
static void note_height(FrTerminal *self, GtkAdjustment *adjustment)
{
    self->height = gtk_adjustment_get_upper(adjustment);
    g_idle_add_once(scroll_to_end, g_object_ref(self));
}

static gboolean collect(gpointer data)
{
    FrTerminal *self = data;
    g_autoptr(GPtrArray) frames =
        fr_tap_take(fr_connection_get_tap(fr_station_get_connection(self->station)));

    if (frames->len > 0) {
        fr_transcript_add(self->transcript, frames);
        show_end(self);
    }
    return G_SOURCE_CONTINUE;
}

/* The tap keeps what passes while this is hidden. */
static void update_timer(FrTerminal *self)
{
    FrConnectionState state = fr_connection_get_state(fr_station_get_connection(self->station));

    g_clear_handle_id(&self->timer, g_source_remove);
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    collect(self);
    if (state == FR_CONNECTION_OPEN || state == FR_CONNECTION_OPENING)
        self->timer = g_timeout_add(COLLECT_MS, collect, self);
}

static void restyle(FrTerminal *self)
{
    FrTranscriptStyle style = {gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->hex)),
                               gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->polling)),
                               gtk_editable_get_text(GTK_EDITABLE(self->search))};

    fr_transcript_set_style(self->transcript, style);
    self->follows = TRUE;
    show_end(self);
}

static void copy(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrTerminal *self = data;
    g_autofree char *text = fr_transcript_dup_text(self->transcript);

    if (gtk_text_buffer_get_has_selection(buffer_of(self)))
        gtk_text_buffer_copy_clipboard(buffer_of(self), gtk_widget_get_clipboard(data));
    else
        gdk_clipboard_set_text(gtk_widget_get_clipboard(data), text);
    fr_station_say(self->station, _("Copied"));
}

static void save_to(GtkWidget *terminal, const char *path, gpointer data)
{
    char *text = fr_transcript_dup_text(FR_TERMINAL(terminal)->transcript);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;

    if (!fr_file_save(path, bytes, &error))
        fr_dialog_tell(terminal, _("Not Saved"), error->message);
}

static void save(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autofree char *name =
        g_strconcat(fr_station_get_device(FR_TERMINAL(data)->station)->id, "-traffic.txt", NULL);
    fr_dialog_save_file(data, _("Save the Traffic"), name, NULL, save_to, NULL);
}

static void clear(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    fr_transcript_clear(FR_TERMINAL(data)->transcript);
    restyle(data);
}

static void find(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    gtk_widget_grab_focus(FR_TERMINAL(data)->search);
}

static gboolean fr_terminal_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(FR_TERMINAL(widget)->entry);
}

static void fr_terminal_finalize(GObject *object)
{
    FrTerminal *self = FR_TERMINAL(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    fr_transcript_free(self->transcript);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_terminal_parent_class)->finalize(object);
}

static void fr_terminal_class_init(FrTerminalClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_terminal_finalize;
    widget_class->grab_focus = fr_terminal_grab_focus;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("terminal/terminal.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrTerminal, hex);
    gtk_widget_class_bind_template_child(widget_class, FrTerminal, polling);
    gtk_widget_class_bind_template_child(widget_class, FrTerminal, search);
    gtk_widget_class_bind_template_child(widget_class, FrTerminal, text);
    gtk_widget_class_bind_template_child(widget_class, FrTerminal, empty);
}

static void fr_terminal_init(FrTerminal *self)
{
    static const GActionEntry entries[] = {{"copy", copy}, {"save", save}, {"clear", clear}, {"find", find}};

    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
    fr_text_view_measure_before_drawing(GTK_TEXT_VIEW(self->text));
    fr_widget_add_actions(GTK_WIDGET(self), "terminal", entries, G_N_ELEMENTS(entries));
    fr_widget_add_shortcut(GTK_WIDGET(self), "<Control>f", "terminal.find");
    fr_widget_add_shortcut(GTK_WIDGET(self), "<Control>s", "terminal.save");
    fr_widget_add_shortcut(GTK_WIDGET(self), "<Control>l", "terminal.clear");
}

GtkWidget *fr_terminal_new(FrStation *station)
{
    FrTerminal *self = g_object_new(FR_TYPE_TERMINAL, NULL);
    const FrDevice *device = fr_station_get_device(station);
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->text));

    self->station = g_object_ref(station);
    self->transcript = fr_transcript_new(device, buffer_of(self));
    self->entry = fr_command_entry_new(station);
    gtk_box_append(GTK_BOX(self), self->entry);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->hex), device->binary_protocol);
    restyle(self);

    g_signal_connect_swapped(self->hex, "toggled", G_CALLBACK(restyle), self);
    g_signal_connect_swapped(self->polling, "toggled", G_CALLBACK(restyle), self);
    g_signal_connect_swapped(self->search, "search-changed", G_CALLBACK(restyle), self);
    g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(note_scrolling), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(adjustment, "changed", G_CALLBACK(note_height), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(fr_station_get_connection(station), "state-changed", G_CALLBACK(update_timer),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(update_timer), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(update_timer), NULL);
    return GTK_WIDGET(self);
}
