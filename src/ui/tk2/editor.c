/* The source, and beside it the values of its signals, from the preview or from the unit. */
#include "ui/tk2/tk2-ui.h"

#include "devices/tk2/protocol.h"
#include "ui/code/code-view.h"
#include "ui/code/completion.h"
#include "ui/commands.h"
#include "ui/editor/player.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    SIDE_WIDTH = 340
};

#define FR_TYPE_TK2_EDITOR (fr_tk2_editor_get_type())
G_DECLARE_FINAL_TYPE(FrTk2Editor, fr_tk2_editor, FR, TK2_EDITOR, GtkBox)

struct _FrTk2Editor {
    GtkBox parent;
    FrStation *station;
    FrDocument *document;
    FrTk2Outline *outline;
    FrTk2LiveText *live_text;
    FrTk2SignalList *list;
    FrPlayer *player;
    GtkSourceView *view;
    GtkWidget *from_preview, *from_unit, *note;
};

G_DEFINE_FINAL_TYPE(FrTk2Editor, fr_tk2_editor, GTK_TYPE_BOX)

static FrConnection *connection_of(FrTk2Editor *self)
{
    return fr_station_get_connection(self->station);
}

static gboolean shows_unit(FrTk2Editor *self)
{
    return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->from_unit));
}

static int value_of(FrSignal signal, gpointer data)
{
    FrTk2Editor *self = data;
    gint32 value;

    if (shows_unit(self))
        return fr_connection_get_value(connection_of(self), signal, &value) ? value : FR_TK2_UNKNOWN;
    return fr_player_get_sim(self->player) ? fr_player_read(self->player, signal) : FR_TK2_UNKNOWN;
}

static char *compose_note(FrTk2Editor *self)
{
    FrSim *sim = fr_player_get_sim(self->player);

    if (shows_unit(self))
        return g_strdup(
            _("These are the unit’s values. It runs what was last uploaded, which may not be this text."));
    if (!sim)
        return g_strdup(_("The preview runs once the errors are mended."));

    g_autofree char *codes = fr_tk2_history_text(((const Tk2 *)fr_sim_state(sim))->logic.history);
    return *codes ? g_strdup_printf(_("Error history: %s"), codes)
                  : g_strdup(_("Click an input to switch it."));
}

static void show_values(FrTk2Editor *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;

    g_autofree char *note = compose_note(self);
    if (!g_str_equal(note, gtk_label_get_text(GTK_LABEL(self->note))))
        gtk_label_set_text(GTK_LABEL(self->note), note);
    fr_tk2_live_text_show(self->live_text, value_of, self);
    fr_tk2_signal_list_show(self->list, value_of, self);
}

/* All signals are watched, because a change of the watch would put a gap into the monitor's chart. */
static void follow_source(FrTk2Editor *self)
{
    g_autoptr(GArray) signals = shows_unit(self) && gtk_widget_get_mapped(GTK_WIDGET(self))
                                    ? fr_signals_all(fr_tk2_device.models->signals, FR_SIGNAL_ON_REQUEST)
                                    : NULL;

    fr_connection_watch(connection_of(self), self, signals);
    gtk_widget_set_visible(GTK_WIDGET(self->player), !shows_unit(self));
    fr_tk2_signal_list_set_clickable(self->list,
                                     !shows_unit(self) || fr_connection_is_demo(connection_of(self)));
    show_values(self);
}

static void follow_connection(FrTk2Editor *self)
{
    gboolean open = fr_connection_is_open(connection_of(self));

    if (open != gtk_widget_get_sensitive(self->from_unit))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(open ? self->from_unit : self->from_preview), TRUE);
    gtk_widget_set_sensitive(self->from_unit, open);
    follow_source(self);
}

static void suggest_labels(FrTk2Editor *self)
{
    GHashTable *labels = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    for (guint i = self->outline->names->len; i-- > 0;) {
        const FrTk2Name *name = self->outline->names->pdata[i];
        g_hash_table_insert(labels, GUINT_TO_POINTER(name->signal), g_strdup(name->text));
    }
    fr_station_suggest_labels(self->station, labels);
}

static void follow_text(FrTk2Editor *self)
{
    g_autofree char *text = fr_document_dup_text(self->document);

    fr_text_plain_spaces(text);
    g_clear_pointer(&self->outline, fr_tk2_outline_free);
    self->outline = fr_tk2_outline_new(text, fr_station_get_model(self->station));
    suggest_labels(self);
    fr_tk2_live_text_set_outline(self->live_text, self->outline);
    fr_tk2_signal_list_set_outline(self->list, self->outline);
    show_values(self);
}

static void follow_scrolling(FrTk2Editor *self, GtkAdjustment *adjustment)
{
    GtkTextIter top;

    if (!self->live_text)
        return;
    gtk_text_view_get_line_at_y(GTK_TEXT_VIEW(self->view), &top, (int)gtk_adjustment_get_value(adjustment),
                                NULL);
    fr_tk2_live_text_set_top_line(self->live_text, gtk_text_iter_get_line(&top) + 1);
    show_values(self);
}

static void switch_input(FrTk2Editor *self, FrSignal signal)
{
    gint32 value = value_of(signal, self) != 1;

    if (shows_unit(self)) {
        fr_command_set(self->station, signal, value);
        return;
    }
    fr_player_drive(self->player, signal, value);
    fr_player_set_playing(self->player, TRUE);
}

static void propose(FrProposals *proposals, gpointer data)
{
    FrTk2Editor *self = data;
    const FrSignalGroup *groups = fr_station_get_model(self->station)->signals;
    g_autoptr(GArray) signals = fr_signals_all(groups, FR_SIGNAL_ON_REQUEST);

    for (guint i = 0; i < self->outline->names->len; i++) {
        const FrTk2Name *name = self->outline->names->pdata[i];
        fr_proposals_add(proposals, name->text, fr_signal_name(groups, name->signal));
    }
    fr_proposals_add(proposals, "name", _("name start = I0 gives a signal a name"));
    fr_proposals_add(proposals, "reset", _("reset C0 = I3 clears a counter"));
    fr_proposals_add(proposals, "error", _("error 5 = T0 records an error"));
    for (guint i = 0; i < signals->len; i++) {
        FrSignal signal = g_array_index(signals, FrSignal, i);
        const char *label = fr_station_get_label(self->station, signal);
        fr_proposals_add(proposals, fr_signal_name(groups, signal),
                         label ? label : _(fr_signal_group(groups, signal)->title));
    }
}

static GtkWidget *new_source_choice(FrTk2Editor *self)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);

    self->from_preview = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("Preview"), "active", TRUE, NULL);
    self->from_unit = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("Live Unit"), "group",
                                   self->from_preview, "sensitive", FALSE, NULL);
    gtk_widget_add_css_class(box, "linked");
    gtk_box_append(GTK_BOX(box), self->from_preview);
    gtk_box_append(GTK_BOX(box), self->from_unit);
    return box;
}

static GtkWidget *new_side(FrTk2Editor *self)
{
    GtkBox *side = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8,
                                "width-request", SIDE_WIDTH, "hexpand", FALSE, NULL);

    self->player = FR_PLAYER(fr_player_new(self->document));
    self->list = FR_TK2_SIGNAL_LIST(fr_tk2_signal_list_new(self->station));
    self->note = fr_paragraph_new("", "dim-label");
    gtk_label_set_max_width_chars(GTK_LABEL(self->note), 1);
    gtk_widget_add_css_class(GTK_WIDGET(side), "tk2-side");
    gtk_box_append(side, new_source_choice(self));
    gtk_box_append(side, GTK_WIDGET(self->player));
    gtk_box_append(side, self->note);
    gtk_box_append(side, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "vexpand", TRUE,
                                      "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    return GTK_WIDGET(side);
}

static void fr_tk2_editor_dispose(GObject *object)
{
    FrTk2Editor *self = FR_TK2_EDITOR(object);

    if (self->station)
        fr_connection_watch(connection_of(self), self, NULL);
    g_clear_pointer(&self->live_text, fr_tk2_live_text_free);
    g_clear_pointer(&self->outline, fr_tk2_outline_free);
    g_clear_object(&self->document);
    g_clear_object(&self->station);
    G_OBJECT_CLASS(fr_tk2_editor_parent_class)->dispose(object);
}

static void fr_tk2_editor_class_init(FrTk2EditorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = fr_tk2_editor_dispose;
}

static void fr_tk2_editor_init(FrTk2Editor *self)
{
}

static void hear(FrTk2Editor *self, gpointer sender, const char *signal, GCallback handler)
{
    g_signal_connect_object(sender, signal, handler, self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

GtkWidget *fr_tk2_editor_new(FrStation *station, FrDocument *document)
{
    FrTk2Editor *self = g_object_new(FR_TYPE_TK2_EDITOR, NULL);
    GtkWidget *code = fr_code_view_new(document);

    self->station = g_object_ref(station);
    self->document = g_object_ref(document);
    self->live_text = fr_tk2_live_text_new(GTK_TEXT_BUFFER(fr_document_get_buffer(document)));
    gtk_box_append(GTK_BOX(self), code);
    gtk_box_append(GTK_BOX(self), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(self), new_side(self));
    self->view = fr_code_view_get_view(FR_CODE_VIEW(code));
    gtk_widget_add_css_class(GTK_WIDGET(self->view), "tk2-source");
    fr_completion_attach(self->view, propose, self);

    hear(self, document, "checked", G_CALLBACK(follow_text));
    hear(self, gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)), "value-changed",
         G_CALLBACK(follow_scrolling));
    hear(self, connection_of(self), "state-changed", G_CALLBACK(follow_connection));
    hear(self, connection_of(self), "samples", G_CALLBACK(show_values));
    hear(self, self->player, "moved", G_CALLBACK(show_values));
    hear(self, self->list, "input-clicked", G_CALLBACK(switch_input));
    hear(self, self->from_unit, "toggled", G_CALLBACK(follow_source));
    hear(self, self, "map", G_CALLBACK(follow_source));
    hear(self, self, "unmap", G_CALLBACK(follow_source));
    follow_text(self);
    follow_connection(self);
    return GTK_WIDGET(self);
}
