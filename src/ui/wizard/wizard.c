/* The wizard's frame: its stages, its buttons and what they do. */
#include "ui/wizard/wizard-private.h"

#include "ui/connecting.h"
#include "ui/editor/file-commands.h"
#include "ui/help/help.h"
#include "ui/kit/port-chooser.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(FrWizard, fr_wizard, ADW_TYPE_WINDOW)

static FrWizard *latest; /* weak */

static const char *const stage_names[] = {N_("Choose"), N_("Check"), N_("Back Up"),
                                          N_("Review"), N_("Write"), N_("Result")};

/* In the order of FrWizardButtons. Those before Cancel stand on the left. */
static const struct {
    const char *label, *action, *css_class;
} button_table[] = {
    {N_("Back"), "wizard.back"},
    {N_("Open in the Editor"), "wizard.edit"},
    {N_("Cancel"), "wizard.cancel"},
    {N_("Close"), "wizard.cancel"},
    {N_("Restore the Backup"), "wizard.restore"},
    {N_("Retry"), "wizard.retry", "suggested-action"},
    {N_("Connect"), "wizard.retry", "suggested-action"},
    {N_("Write to the Unit"), "wizard.write", "destructive-action"},
    {N_("Show the Monitor"), "wizard.monitor", "suggested-action"},
};

static void show_stage(FrWizard *self, FrWizardStage stage)
{
    fr_widget_remove_children(self->stages);
    for (guint i = 0; i < G_N_ELEMENTS(stage_names); i++) {
        GtkWidget *label = gtk_label_new(_(stage_names[i]));
        gtk_widget_add_css_class(label, i == stage ? "current" : i < stage ? "done" : "dim-label");
        if (i > 0)
            gtk_box_append(GTK_BOX(self->stages), g_object_new(GTK_TYPE_SEPARATOR, "valign", GTK_ALIGN_CENTER,
                                                               "width-request", 14, NULL));
        gtk_box_append(GTK_BOX(self->stages), label);
    }
}

static void show_buttons(FrWizard *self, FrWizardButtons buttons)
{
    GtkWidget *safest = NULL;

    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    fr_widget_remove_children(self->buttons);
    for (guint i = 0; i < G_N_ELEMENTS(button_table); i++) {
        if (1U << i == FR_BUTTON_CANCEL)
            gtk_box_append(GTK_BOX(self->buttons), g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
        if (!(buttons & 1U << i))
            continue;

        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", _(button_table[i].label), "action-name",
                                         button_table[i].action, NULL);
        if (button_table[i].css_class)
            gtk_widget_add_css_class(button, button_table[i].css_class);
        gtk_box_append(GTK_BOX(self->buttons), button);
        /* A stray Enter must never be what writes. */
        safest = 1U << i == FR_BUTTON_WRITE ? safest : button;
    }
    gtk_window_set_focus(GTK_WINDOW(self), safest);
}

void fr_wizard_show(FrWizard *self, FrWizardStage stage, const char *page, FrWizardButtons buttons)
{
    FrConnection *connection = fr_station_get_connection(self->station);
    g_autofree char *port = fr_connection_is_open(connection)
                                ? fr_port_display_name(fr_connection_get_address(connection)->port)
                                : NULL;
    g_autofree char *unit = g_strdup_printf(
        "%s · %s", fr_station_get_name(self->station),
        port ? port : fr_station_state_text(self->owner && !self->has_port ? self->owner : self->station));
    const char *purpose = self->owner ? _("Update Firmware") : _("Flashing Wizard");

    adw_window_title_set_title(self->title, stage == FR_STAGE_CHOOSE ? purpose : self->name);
    adw_window_title_set_subtitle(self->title, unit);
    self->awaits_connection = FALSE;
    show_stage(self, stage);
    fr_stack_show_only(GTK_STACK(self->pages), page);
    show_buttons(self, buttons);
}

void fr_wizard_show_working(FrWizard *self, FrWizardStage stage, const char *title)
{
    adw_status_page_set_title(ADW_STATUS_PAGE(self->working), title);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), 0);
    fr_wizard_show(self, stage, "working", FR_BUTTON_CANCEL);
}

void fr_wizard_show_outcome(FrWizard *self, FrWizardStage stage, const char *icon, const char *title,
                            const char *text, FrWizardButtons buttons)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);

    g_object_set(self->outcome, "icon-name", icon, "title", title, "description", markup, NULL);
    fr_widget_set_class(self->outcome, "good", (buttons & FR_BUTTON_MONITOR) != 0);
    fr_widget_set_class(self->outcome, "bad", g_str_equal(icon, "dialog-error-symbolic"));
    gtk_widget_set_visible(self->problems, FALSE);
    gtk_widget_set_visible(self->port, FALSE);
    fr_wizard_show(self, stage, "outcome", buttons);
}

static void go_back(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_wizard_show_choices(self);
}

static void open_in_editor(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(FrWizard) self = g_object_ref(data);
    GtkWidget *window = GTK_WIDGET(gtk_window_get_transient_for(data));
    const FrProgramKind *kind = fr_wizard_kind_for_editing(self);

    gtk_window_destroy(data);
    g_signal_emit_by_name(self->station, "view-wanted", kind->title);
    fr_document_open_asking(fr_station_get_document(self->station, kind), window, self->file,
                            self->is_example);
}

static void show_help(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_help_show(self, "flashing");
}

static void cancel(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gtk_window_close(self);
}

static void restore(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_wizard_restore(self);
}

void fr_wizard_connect(FrWizard *self)
{
    if (self->owner)
        fr_wizard_borrow_port(self);
    self->awaits_connection = TRUE;
    fr_station_connect(self->station, GTK_WIDGET(self));
}

static void retry(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrWizard *self = data;

    if (fr_connection_is_open(fr_station_get_connection(self->station)))
        fr_wizard_prepare(self);
    else if (fr_station_get_setting(self->station, "port"))
        fr_wizard_connect(self);
    else
        fr_port_chooser_open(FR_PORT_CHOOSER(adw_bin_get_child(ADW_BIN(self->port))));
}

static void write_to_unit(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_wizard_write(self);
}

static void show_monitor(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrWizard *self = data;

    self->reconnects = TRUE;
    g_signal_emit_by_name(self->owner ? self->owner : self->station, "view-wanted", "Monitor");
    gtk_window_close(data);
}

static void follow_connection(FrWizard *self)
{
    FrConnectionState state = fr_connection_get_state(fr_station_get_connection(self->station));

    if (self->awaits_connection && state == FR_CONNECTION_OPEN) {
        fr_wizard_prepare(self);
    } else if (self->awaits_connection && state == FR_CONNECTION_OPENING) {
        fr_wizard_show_working(self, FR_STAGE_BACK_UP, _("Connecting…"));
        self->awaits_connection = TRUE;
    }
}

static void show_connect_failure(FrWizard *self, const char *why)
{
    if (self->awaits_connection)
        fr_wizard_show_not_connected(self, "dialog-error-symbolic", why, FR_BUTTON_RETRY);
}

static void show_progress(FrWizard *self, const char *activity, double fraction)
{
    adw_status_page_set_title(ADW_STATUS_PAGE(self->working), activity);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), fraction);
}

static gboolean take_drop(FrWizard *self, const GValue *value)
{
    const GSList *files = g_value_get_boxed(value);
    const char *path =
        files && !self->cancellable ? fr_dialog_require_path(GTK_WIDGET(self), files->data) : NULL;

    if (path)
        fr_wizard_choose_file(self, path);
    return path != NULL;
}

/* While a job runs, closing cancels it and stays to say what the unit holds. */
static gboolean fr_wizard_close_request(GtkWindow *window)
{
    FrWizard *self = FR_WIZARD(window);

    self->awaits_connection = FALSE;
    if (self->cancellable) {
        g_cancellable_cancel(self->cancellable);
        return GDK_EVENT_STOP;
    }
    fr_wizard_return_port(self);
    return GTK_WINDOW_CLASS(fr_wizard_parent_class)->close_request(window);
}

static void fr_wizard_finalize(GObject *object)
{
    FrWizard *self = FR_WIZARD(object);

    g_object_unref(self->station);
    g_clear_object(&self->owner);
    g_free(self->name);
    g_free(self->unit_state);
    g_clear_pointer(&self->file, fr_source_unref);
    g_clear_pointer(&self->program, fr_program_unref);
    g_clear_pointer(&self->diagnostics, fr_diagnostics_free);
    g_clear_pointer(&self->upload, fr_upload_unref);
    g_clear_pointer(&self->first_change, fr_upload_unref);
    G_OBJECT_CLASS(fr_wizard_parent_class)->finalize(object);
}

static void fr_wizard_class_init(FrWizardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_wizard_finalize;
    GTK_WINDOW_CLASS(class)->close_request = fr_wizard_close_request;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("wizard/wizard.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrWizard, title);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, stages);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, pages);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, choices);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, review);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, working);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, progress);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, outcome);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, problems);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, port);
    gtk_widget_class_bind_template_child(widget_class, FrWizard, buttons);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F1, 0, "wizard.help", NULL);
}

static void fr_wizard_init(FrWizard *self)
{
    static const GActionEntry entries[] = {
        {"back", go_back}, {"edit", open_in_editor}, {"cancel", cancel},        {"restore", restore},
        {"retry", retry},  {"write", write_to_unit}, {"monitor", show_monitor}, {"help", show_help}};
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "wizard", entries, G_N_ELEMENTS(entries));
    g_signal_connect_swapped(target, "drop", G_CALLBACK(take_drop), self);
    gtk_widget_add_controller(self->pages, GTK_EVENT_CONTROLLER(target));
}

FrWizard *fr_wizard_new(FrStation *station, GtkWidget *parent)
{
    FrWizard *self = g_object_new(FR_TYPE_WIZARD, "transient-for", fr_widget_get_window(parent), NULL);
    FrConnection *connection = fr_station_get_connection(station);

    g_set_weak_pointer(&latest, self);
    self->station = g_object_ref(station);
    adw_bin_set_child(ADW_BIN(self->port), fr_port_chooser_new(station));
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(follow_connection), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object(connection, "progress", G_CALLBACK(show_progress), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "connect-failed", G_CALLBACK(show_connect_failure), self,
                            G_CONNECT_SWAPPED);
    return self;
}

FrWizard *fr_wizard_present(FrWizard *self)
{
    fr_wizard_show_choices(self);
    gtk_window_present(GTK_WINDOW(self));
    return self;
}

FrWizard *fr_wizard_open(FrStation *station, GtkWidget *parent)
{
    return fr_wizard_present(fr_wizard_new(station, parent));
}

gboolean fr_wizard_make_way(void)
{
    if (latest && latest->cancellable)
        return FALSE;
    if (latest)
        gtk_window_close(GTK_WINDOW(latest));
    return TRUE;
}
