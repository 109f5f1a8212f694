/* The wizard's course: check, prepare, write, and what a failure of each leads to. */
#include "ui/wizard/wizard-private.h"

#include "base/error.h"
#include "service/firmware.h"
#include "ui/editor/problem-list.h"
#include "ui/kit/form.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    MOST_PROBLEMS_SHOWN = 30
};

/* Takes `program` and `diagnostics`, which may both be NULL. */
static void set_choice(FrWizard *self, const char *name, const char *path, FrProgram *program,
                       FrDiagnostics *diagnostics)
{
    g_autofree char *old_name = self->name;
    g_autofree char *old_path = self->path;

    self->name = g_filename_display_basename(name);
    self->path = g_strdup(path);
    g_clear_pointer(&self->program, fr_program_unref);
    g_clear_pointer(&self->diagnostics, fr_diagnostics_free);
    self->program = program;
    self->diagnostics = diagnostics;
}

static void show_problems(FrWizard *self)
{
    guint count = fr_diagnostics_count(self->diagnostics);

    fr_wizard_show_outcome(self, FR_STAGE_CHECK, "dialog-error-symbolic", _("This Cannot Be Uploaded"),
                           _("Nothing has been written to the unit."),
                           FR_BUTTON_BACK | FR_BUTTON_CLOSE | (self->path ? FR_BUTTON_EDIT : 0));
    fr_widget_remove_children(self->problems);
    for (guint i = 0; i < MIN(count, MOST_PROBLEMS_SHOWN); i++)
        gtk_list_box_append(GTK_LIST_BOX(self->problems),
                            fr_problem_row_new(fr_diagnostics_get(self->diagnostics, i), TRUE));
    gtk_widget_set_visible(self->problems, TRUE);
}

static void choose_source(FrWizard *self, FrSource *source, const char *path, gboolean overlook_errors)
{
    FrDiagnostics *diagnostics = fr_diagnostics_new();
    FrProgram *program = fr_program_parse(fr_station_get_device(self->station),
                                          fr_station_get_model(self->station), source, diagnostics);

    set_choice(self, source->path, path, program, diagnostics);
    if (program && (overlook_errors || fr_diagnostics_error_count(diagnostics) == 0))
        fr_wizard_prepare(self);
    else
        show_problems(self);
}

static void choose_path(FrWizard *self, const char *path, gboolean overlook_errors)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrSource) source = fr_source_read(path, &error);

    if (source) {
        g_autofree char *image_for = self->owner ? NULL : fr_firmware_target(source);
        choose_source(image_for ? fr_wizard_turn_to_firmware(self) : self, source, path, overlook_errors);
        return;
    }
    set_choice(self, path, NULL, NULL, NULL);
    fr_wizard_show_outcome(self, FR_STAGE_CHECK, "dialog-error-symbolic", _("Cannot Open the File"),
                           error->message, FR_BUTTON_BACK | FR_BUTTON_CLOSE);
}

void fr_wizard_choose_file(FrWizard *self, const char *path)
{
    choose_path(self, path, FALSE);
}

/* Only a program read from a unit can be known to fit one. */
void fr_wizard_choose_backup(FrWizard *self, const char *path)
{
    choose_path(self, path, fr_station_get_device(self->station)->kinds[0]->download != NULL);
}

void fr_wizard_choose_document(FrWizard *self, FrDocument *document)
{
    g_autoptr(FrSource) source = fr_document_dup_source(document);

    choose_source(self, source, NULL, FALSE);
}

void fr_wizard_choose_program(FrWizard *self, FrProgram *program, const char *name)
{
    set_choice(self, name, NULL, fr_program_ref(program), NULL);
    fr_wizard_prepare(self);
}

void fr_wizard_restore(FrWizard *self)
{
    if (self->first_change->previous)
        fr_wizard_choose_program(self, self->first_change->previous, _("The backup"));
    else
        fr_wizard_choose_backup(self, self->first_change->backup_path);
}

static void start_job(FrWizard *self, FrWizardStage stage, FrJobFunc job, GAsyncReadyCallback done)
{
    GtkApplication *application = GTK_APPLICATION(g_application_get_default());

    self->cancellable = g_cancellable_new();
    self->inhibit_cookie = gtk_application_inhibit(
        application, gtk_window_get_transient_for(GTK_WINDOW(self)),
        GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_LOGOUT, _("Writing to a unit"));
    adw_status_page_set_title(ADW_STATUS_PAGE(self->working),
                              stage == FR_STAGE_WRITE ? _("Writing") : _("Identifying the unit"));
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), 0);
    fr_wizard_show(self, stage, "working", FR_BUTTON_CANCEL);
    fr_connection_run_async(fr_station_get_connection(self->station), job, fr_upload_ref(self->upload),
                            (GDestroyNotify)fr_upload_unref, NULL, self->cancellable, done,
                            g_object_ref(self));
}

static void show_failure(FrWizard *self, const GError *error)
{
    const FrUpload *upload = self->upload;

    if (upload->touched && !self->first_change)
        self->first_change = fr_upload_ref(self->upload);

    /* An attempt that wrote nothing leaves the unit as the one before it did. */
    const char *state =
        upload->touched || !self->first_change ? upload->unit_state : self->first_change->unit_state;
    gboolean cancelled = fr_error_is_cancelled(error);
    g_autofree char *text = cancelled ? g_strdup(state) : g_strconcat(error->message, "\n\n", state, NULL);
    gboolean can_restore = self->first_change && self->first_change->backup_path;

    fr_wizard_show_outcome(
        self, FR_STAGE_RESULT, cancelled ? "dialog-warning-symbolic" : "dialog-error-symbolic",
        cancelled     ? _("Cancelled")
        : self->owner ? _("The Update Failed")
                      : _("The Upload Failed"),
        text, FR_BUTTON_BACK | FR_BUTTON_CLOSE | FR_BUTTON_RETRY | (can_restore ? FR_BUTTON_RESTORE : 0));
}

static gboolean finish_job(FrWizard *self, GAsyncResult *result)
{
    g_autoptr(GError) error = NULL;

    fr_connection_run_finish(fr_station_get_connection(self->station), result, &error);
    g_clear_object(&self->cancellable);
    if (self->inhibit_cookie)
        gtk_application_uninhibit(GTK_APPLICATION(g_application_get_default()), self->inhibit_cookie);
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return FALSE;
    if (error)
        show_failure(self, error);
    return error == NULL;
}

static gpointer prepare_job(FrUnit *unit, gpointer upload, GError **error)
{
    return fr_upload_prepare(upload, unit, error) ? upload : NULL;
}

static void prepared(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrWizard) self = data;

    if (finish_job(self, result))
        fr_wizard_show_review(self);
}

void fr_wizard_prepare(FrWizard *self)
{
    if (!fr_connection_is_open(fr_station_get_connection(self->station))) {
        gboolean has_port = fr_connection_get_address(fr_station_get_connection(self->station)) ||
                            fr_station_get_setting(self->station, "port");
        if (has_port && self->owner) {
            fr_wizard_connect(self);
            return;
        }
        fr_wizard_show_outcome(
            self, FR_STAGE_BACK_UP, "network-wired-disconnected-symbolic", _("Not Connected"),
            has_port
                ? _("The check found no errors. Connect the unit to see what would change.")
                : _("The check found no errors. Close this, choose a port or the demo device, and connect."),
            FR_BUTTON_BACK | FR_BUTTON_CLOSE | (has_port ? FR_BUTTON_CONNECT : 0));
        return;
    }

    g_autoptr(FrUpload) earlier = self->upload;
    self->upload = fr_upload_new(self->program);
    if (earlier && earlier->program->kind == self->program->kind) {
        g_hash_table_unref(self->upload->values);
        self->upload->values = fr_values_copy(earlier->values);
    }
    start_job(self, FR_STAGE_BACK_UP, prepare_job, prepared);
}

static gpointer commit_job(FrUnit *unit, gpointer upload, GError **error)
{
    return fr_upload_commit(upload, unit, error) ? upload : NULL;
}

static void committed(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrWizard) self = data;

    if (!finish_job(self, result))
        return;

    g_autofree char *text = g_strconcat(self->upload->unit_state, self->upload->start ? "\n" : NULL,
                                        _("The program has been started."), NULL);
    g_clear_pointer(&self->first_change, fr_upload_unref);
    fr_wizard_show_outcome(self, FR_STAGE_RESULT, "emblem-ok-symbolic",
                           self->owner ? _("Firmware Updated") : _("Uploaded"), text,
                           FR_BUTTON_CLOSE | FR_BUTTON_MONITOR);
}

void fr_wizard_write(FrWizard *self)
{
    FrValues *values = self->form ? fr_form_dup_values(FR_FORM(self->form)) : NULL;

    if (values) {
        g_hash_table_unref(self->upload->values);
        self->upload->values = values;
    }
    self->upload->start = self->start && gtk_check_button_get_active(GTK_CHECK_BUTTON(self->start));
    start_job(self, FR_STAGE_WRITE, commit_job, committed);
}
