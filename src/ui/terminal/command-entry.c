#include "ui/terminal/command-entry.h"

#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define HISTORY_SETTING "terminal.history"
enum {
    MOST_REMEMBERED = 50,
    MOST_OFFERED = 3
};

struct _FrCommandEntry {
    GtkBox parent;
    GtkWidget *entry, *send, *note;
    GtkWidget *target; /* NULL unless the device has a command_target */
    FrStation *station;
    GStrv history;   /* newest first */
    guint recalled;  /* how far back Up has gone */
    char *typed;     /* what stood in the entry before Up or Tab */
    guint completed; /* how many times Tab has been pressed on it */
    gboolean is_recalling;
};

G_DEFINE_FINAL_TYPE(FrCommandEntry, fr_command_entry, GTK_TYPE_BOX)

static const char *text_of(FrCommandEntry *self)
{
    return gtk_editable_get_text(GTK_EDITABLE(self->entry));
}

static void put_text(FrCommandEntry *self, const char *text)
{
    gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
    gtk_editable_set_position(GTK_EDITABLE(self->entry), -1);
}

static void show_note(FrCommandEntry *self, const char *text, gboolean is_error)
{
    gtk_label_set_text(GTK_LABEL(self->note), text);
    fr_widget_set_class(self->note, "error", is_error);
    fr_widget_set_class(self->note, "dim-label", !is_error);
}

/* Spaces and letter case do not count. */
static gboolean begins_with(const char *text, const char *start)
{
    for (;; text++, start++) {
        text += strspn(text, " ");
        start += strspn(start, " ");
        if (!*start || g_ascii_tolower(*text) != g_ascii_tolower(*start))
            return !*start;
    }
}

static GPtrArray *fitting_hints(FrCommandEntry *self)
{
    GPtrArray *hints = g_ptr_array_new();
    g_autofree char *latin = fr_text_latinise(self->typed);

    for (const FrCommandHint *hint = fr_station_get_device(self->station)->hints;
         *latin && hint && hint->text; hint++)
        if (begins_with(hint->text, latin))
            g_ptr_array_add(hints, (gpointer)hint);
    return hints;
}

static void offer_hints(FrCommandEntry *self)
{
    if (self->is_recalling)
        return;
    g_free(self->typed);
    self->typed = g_strdup(text_of(self));
    self->recalled = self->completed = 0;

    g_autoptr(GPtrArray) hints = fitting_hints(self);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(hints->len, MOST_OFFERED); i++) {
        const FrCommandHint *hint = hints->pdata[i];
        g_string_append_printf(text, "%s%s – %s", i ? "     " : _("Tab completes: "), hint->text,
                               _(hint->help));
    }
    show_note(self, text->str, FALSE);
}

static void recall(FrCommandEntry *self, const char *text)
{
    self->is_recalling = TRUE;
    put_text(self, text);
    self->is_recalling = FALSE;
}

/* After the last fitting hint Tab moves the focus, so the keyboard is never trapped. */
static gboolean complete(FrCommandEntry *self)
{
    g_autoptr(GPtrArray) hints = fitting_hints(self);

    if (self->completed >= hints->len)
        return GDK_EVENT_PROPAGATE;

    const FrCommandHint *hint = hints->pdata[self->completed++];
    recall(self, hint->text);
    show_note(self, _(hint->help), FALSE);
    return GDK_EVENT_STOP;
}

static gboolean take_key(FrCommandEntry *self, guint key, guint code, GdkModifierType modifiers)
{
    if (key == GDK_KEY_Tab)
        return complete(self);
    if (key != GDK_KEY_Up && key != GDK_KEY_Down)
        return GDK_EVENT_PROPAGATE;
    if (key == GDK_KEY_Up && self->history[self->recalled])
        self->recalled++;
    else if (key == GDK_KEY_Down && self->recalled > 0)
        self->recalled--;
    recall(self, self->recalled ? self->history[self->recalled - 1] : self->typed);
    return GDK_EVENT_STOP;
}

static void remember(FrCommandEntry *self, const char *command)
{
    g_autoptr(GString) lines = g_string_new(command);

    for (guint i = 0; self->history[i] && i < MOST_REMEMBERED; i++)
        if (!g_str_equal(self->history[i], command))
            g_string_append_printf(lines, "\n%s", self->history[i]);
    g_strfreev(self->history);
    self->history = g_strsplit(lines->str, "\n", -1);
    fr_station_set_setting(self->station, HISTORY_SETTING, lines->str);
}

static gpointer send_job(FrUnit *unit, gpointer text, GError **error)
{
    g_autofree char *reply = NULL;

    if (!fr_unit_send(unit, text, &reply, error))
        return NULL;
    return reply ? g_steal_pointer(&reply) : g_strdup("");
}

static void sent(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrCommandEntry) self = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *reply = fr_connection_run_finish(FR_CONNECTION(connection), result, &error);

    if (!gtk_widget_get_root(data))
        return;

    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *cursor = error ? error->message : reply; *cursor;) {
        g_autofree char *line = fr_text_next_line(&cursor);
        g_autofree char *printable = fr_text_printable(line, 400);
        g_string_append_printf(text, "%s%s", text->len ? "\n" : "", printable);
    }
    show_note(self, text->str, error != NULL);
}

static char *with_target(FrCommandEntry *self, const char *command)
{
    g_autofree char *target =
        g_strstrip(g_strdup(self->target ? gtk_editable_get_text(GTK_EDITABLE(self->target)) : ""));
    return *target ? g_strdup_printf("@%s %s", target, command) : g_strdup(command);
}

static gboolean check_target(FrCommandEntry *self, GError **error)
{
    return !self->target || fr_field_check(fr_station_get_device(self->station)->command_target,
                                           gtk_editable_get_text(GTK_EDITABLE(self->target)), error);
}

static void mark_target(FrCommandEntry *self)
{
    fr_widget_set_class(self->target, "error", !check_target(self, NULL));
}

static void add_target(FrCommandEntry *self, const FrField *field)
{
    self->target = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _(field->title), "width-chars", 12,
                                "max-width-chars", 12, NULL);
    fr_widget_set_name(self->target, _(field->title));
    gtk_widget_add_css_class(self->target, "monospace");
    g_signal_connect_swapped(self->target, "changed", G_CALLBACK(mark_target), self);
    gtk_box_prepend(GTK_BOX(gtk_widget_get_parent(self->entry)), self->target);
}

static void send_now(GtkWidget *widget, gpointer text)
{
    FrCommandEntry *self = FR_COMMAND_ENTRY(widget);

    remember(self, text);
    fr_connection_run_async(fr_station_get_connection(self->station), send_job, with_target(self, text),
                            g_free, g_free, NULL, sent, g_object_ref(self));
    put_text(self, "");
    offer_hints(self);
}

static void submit(FrCommandEntry *self)
{
    const FrDevice *device = fr_station_get_device(self->station);
    g_autofree char *text = g_strstrip(g_strdup(text_of(self)));
    g_autofree char *command = with_target(self, text);
    g_autofree char *latin = fr_text_latinise(command);
    const char *warning = device->warn_of_command ? device->warn_of_command(latin) : NULL;
    g_autoptr(GError) error = NULL;

    if (!fr_connection_is_open(fr_station_get_connection(self->station)))
        show_note(self, _("The unit is not connected"), TRUE);
    else if (!fr_command_check(text, &error) || !check_target(self, &error))
        show_note(self, error->message, TRUE);
    else if (warning)
        fr_dialog_confirm(GTK_WIDGET(self), _("Send This Command?"), warning, _("Send"), send_now,
                          g_steal_pointer(&text), g_free);
    else
        send_now(GTK_WIDGET(self), text);
}

static void insert_hint(GtkWidget *widget, const char *action, GVariant *text)
{
    put_text(FR_COMMAND_ENTRY(widget), g_variant_get_string(text, NULL));
    gtk_entry_grab_focus_without_selecting(GTK_ENTRY(FR_COMMAND_ENTRY(widget)->entry));
}

static void build_hints_menu(GtkMenuButton *button, gpointer data)
{
    g_autoptr(GMenu) menu = g_menu_new();

    for (const FrCommandHint *hint = fr_station_get_device(FR_COMMAND_ENTRY(data)->station)->hints;
         hint && hint->text; hint++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(_(hint->help), NULL);
        g_menu_item_set_action_and_target(item, "command.insert", "s", hint->text);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static gboolean fr_command_entry_grab_focus(GtkWidget *widget)
{
    return gtk_entry_grab_focus_without_selecting(GTK_ENTRY(FR_COMMAND_ENTRY(widget)->entry));
}

static void fr_command_entry_finalize(GObject *object)
{
    FrCommandEntry *self = FR_COMMAND_ENTRY(object);

    g_object_unref(self->station);
    g_strfreev(self->history);
    g_free(self->typed);
    G_OBJECT_CLASS(fr_command_entry_parent_class)->finalize(object);
}

static void fr_command_entry_class_init(FrCommandEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_command_entry_finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = fr_command_entry_grab_focus;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "command.insert", "s", insert_hint);
}

static void fr_command_entry_init(FrCommandEntry *self)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *hints =
        g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("Commands"), "direction", GTK_ARROW_UP, NULL);
    GtkEventController *keys = gtk_event_controller_key_new();

    self->typed = g_strdup("");
    self->entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "placeholder-text",
                               _("Type a command; the ending and any checksum are added"), NULL);
    self->send = gtk_button_new_with_label(_("Send"));
    self->note = fr_paragraph_new("", "caption");
    fr_widget_set_name(self->entry, _("Command"));
    fr_widget_set_name(hints, _("Commands"));
    gtk_widget_add_css_class(self->entry, "monospace");
    gtk_widget_add_css_class(GTK_WIDGET(self), "bottom-bar");
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(hints), build_hints_menu, self, NULL);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(self->entry, keys);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(take_key), self);
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(offer_hints), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(submit), self);
    g_signal_connect_swapped(self->send, "clicked", G_CALLBACK(submit), self);
    gtk_box_append(GTK_BOX(row), hints);
    gtk_box_append(GTK_BOX(row), self->entry);
    gtk_box_append(GTK_BOX(row), self->send);
    gtk_box_append(GTK_BOX(self), row);
    gtk_box_append(GTK_BOX(self), self->note);
}

GtkWidget *fr_command_entry_new(FrStation *station)
{
    FrCommandEntry *self =
        g_object_new(FR_TYPE_COMMAND_ENTRY, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    const char *history = fr_station_get_setting(station, HISTORY_SETTING);

    self->station = g_object_ref(station);
    self->history = g_strsplit(history ? history : "", "\n", -1);
    if (fr_station_get_device(station)->command_target)
        add_target(self, fr_station_get_device(station)->command_target);
    return GTK_WIDGET(self);
}
