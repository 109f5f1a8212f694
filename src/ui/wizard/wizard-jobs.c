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

/* Takes `program` and `diagnostics`. They and `file` may be NULL. */
static void set_choice(FrWizard *self, const char *name, FrSource *file, FrProgram *program,
                       FrDiagnostics *diagnostics)
{
    g_free(self->name);
    g_clear_pointer(&self->file, fr_source_unref);
    g_clear_pointer(&self->program, fr_program_unref);
    g_clear_pointer(&self->diagnostics, fr_diagnostics_free);
    self->name = g_filename_display_basename(name);
    self->file = file ? fr_source_ref(file) : NULL;
    self->is_example = FALSE;
    self->program = program;
    self->diagnostics = diagnostics;
}

const FrProgramKind *fr_wizard_kind_for_editing(FrWizard *self)
{
    return self->file ? fr_kind_for_editing(fr_station_get_device(self->station),
                                            fr_station_get_model(self->station), self->file)
                      : NULL;
}

static const char *unit_state(const FrWizard *self)
{
    return self->unit_state ? self->unit_state : _("Nothing has been written to the unit.");
}

static FrWizardButtons restore_button(const FrWizard *self)
{
    return self->first_change && self->first_change->backup_path ? FR_BUTTON_RESTORE : 0;
}

static void show_problems(FrWizard *self)
{
    guint count = fr_diagnostics_count(self->diagnostics);

    fr_wizard_show_outcome(
        self, FR_STAGE_CHECK, "dialog-error-symbolic", _("This Cannot Be Uploaded"), unit_state(self),
        FR_BUTTON_BACK | FR_BUTTON_CLOSE | (fr_wizard_kind_for_editing(self) ? FR_BUTTON_EDIT : 0));
    fr_widget_remove_children(self->problems);
    for (guint i = 0; i < MIN(count, MOST_PROBLEMS_SHOWN); i++)
        gtk_list_box_append(GTK_LIST_BOX(self->problems),
                            fr_problem_row_new(fr_diagnostics_get(self->diagnostics, i), TRUE));
    gtk_widget_set_visible(self->problems, TRUE);
}

static void check(FrWizard *self, FrSource *source, gboolean is_file, gboolean overlook_errors)
{
    FrDiagnostics *diagnostics = fr_diagnostics_new();
    FrProgram *program = fr_program_parse(fr_station_get_device(self->station),
                                          fr_station_get_model(self->station), source, diagnostics);

    set_choice(self, source->path, is_file ? source : NULL, program, diagnostics);
    if (program && (overlook_errors || fr_diagnostics_error_count(diagnostics) == 0))
        fr_wizard_prepare(self);
    else
        show_problems(self);
}

static FrSource *read_or_explain(FrWizard *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    FrSource *source = fr_source_read(path, &error);

    if (!source) {
        set_choice(self, path, NULL, NULL, NULL);
        fr_wizard_show_outcome(self, FR_STAGE_CHECK, "dialog-error-symbolic", _("Cannot Open the File"),
                               error->message, FR_BUTTON_BACK | FR_BUTTON_CLOSE);
    }
    return source;
}

void fr_wizard_choose_source(FrWizard *self, FrSource *source)
{
    g_autofree char *image_for = self->owner ? NULL : fr_firmware_target(source);
    check(image_for ? fr_wizard_turn_to_firmware(self) : self, source, TRUE, FALSE);
}

void fr_wizard_choose_file(FrWizard *self, const char *path)
{
    g_autoptr(FrSource) source = read_or_explain(self, path);

    if (source)
        fr_wizard_choose_source(self, source);
}

void fr_wizard_choose_example(FrWizard *self, const char *path)
{
    g_autoptr(FrSource) source = read_or_explain(self, path);

    if (source)
        check(self, source, TRUE, FALSE);
    self->is_example = TRUE;
}

/* Only a program read from a unit can be known to fit one. */
void fr_wizard_choose_backup(FrWizard *self, const char *path)
{
    g_autoptr(FrSource) source = read_or_explain(self, path);

    if (source)
        check(self, source, TRUE, fr_station_get_device(self->station)->kinds[0]->download != NULL);
}

void fr_wizard_choose_document(FrWizard *self, FrDocument *document)
{
    g_autoptr(FrSource) source = fr_document_dup_source(document);

    check(self, source, FALSE, FALSE);
}

void fr_wizard_restore(FrWizard *self)
{
    if (!self->first_change->previous) {
        fr_wizard_choose_backup(self, self->first_change->backup_path);
        return;
    }
    set_choice(self, _("The backup"), NULL, fr_program_ref(self->first_change->previous), NULL);
    fr_wizard_prepare(self);
}

static void start_job(FrWizard *self, FrWizardStage stage, FrJobFunc job, GAsyncReadyCallback done)
{
    GtkApplication *application = GTK_APPLICATION(g_application_get_default());

    self->cancellable = g_cancellable_new();
    self->inhibit_cookie = gtk_application_inhibit(
        application, gtk_window_get_transient_for(GTK_WINDOW(self)),
        GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_LOGOUT, _("Writing to a unit"));
    fr_wizard_show_working(self, stage, stage == FR_STAGE_WRITE ? _("Writing") : _("Identifying the unit"));
    fr_connection_run_async(fr_station_get_connection(self->station), job, fr_upload_ref(self->upload),
                            (GDestroyNotify)fr_upload_unref, NULL, self->cancellable, done,
                            g_object_ref(self));
}

static void note_unit_state(FrWizard *self)
{
    /* An attempt that wrote nothing leaves the unit as the one before it did. */
    if (!self->upload->touched)
        return;
    g_free(self->unit_state);
    self->unit_state = g_strdup(self->upload->unit_state);
    if (!self->first_change)
        self->first_change = fr_upload_ref(self->upload);
}

static void show_failure(FrWizard *self, FrWizardStage stage, const GError *error)
{
    gboolean cancelled = fr_error_is_cancelled(error);
    g_autofree char *text =
        cancelled ? g_strdup(unit_state(self)) : g_strconcat(error->message, "\n\n", unit_state(self), NULL);

    fr_wizard_show_outcome(self, stage, cancelled ? "dialog-warning-symbolic" : "dialog-error-symbolic",
                           cancelled     ? _("Cancelled")
                           : self->owner ? _("The Update Failed")
                                         : _("The Upload Failed"),
                           text, FR_BUTTON_BACK | FR_BUTTON_CLOSE | FR_BUTTON_RETRY | restore_button(self));
}

static gboolean finish_job(FrWizard *self, FrWizardStage stage, GAsyncResult *result)
{
    g_autoptr(GError) error = NULL;

    fr_connection_run_finish(fr_station_get_connection(self->station), result, &error);
    g_clear_object(&self->cancellable);
    if (self->inhibit_cookie)
        gtk_application_uninhibit(GTK_APPLICATION(g_application_get_default()), self->inhibit_cookie);
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return FALSE;
    note_unit_state(self);
    if (error)
        show_failure(self, stage, error);
    return error == NULL;
}

static gpointer prepare_job(FrUnit *unit, gpointer upload, GError **error)
{
    return fr_upload_prepare(upload, unit, error) ? upload : NULL;
}

static void prepared(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrWizard) self = data;

    if (finish_job(self, FR_STAGE_BACK_UP, result))
        fr_wizard_show_review(self);
}

void fr_wizard_show_not_connected(FrWizard *self, const char *icon, const char *why, FrWizardButtons buttons)
{
    g_autofree char *text = g_strconcat(why, self->unit_state ? "\n\n" : NULL, self->unit_state, NULL);

    fr_wizard_show_outcome(self, FR_STAGE_BACK_UP, icon, _("Not Connected"), text,
                           FR_BUTTON_BACK | FR_BUTTON_CLOSE | restore_button(self) | buttons);
    gtk_widget_set_visible(self->port, TRUE);
    /* Connecting may have begun before the wizard opened. */
    self->awaits_connection = TRUE;
}

void fr_wizard_prepare(FrWizard *self)
{
    if (!fr_connection_is_open(fr_station_get_connection(self->station))) {
        fr_wizard_show_not_connected(
            self, "network-wired-disconnected-symbolic",
            _("The check found no errors. Connect the unit to see what would change."), FR_BUTTON_CONNECT);
        /* The stand-in is never connected before this, even when the unit is. */
        if (self->owner && fr_station_get_setting(self->station, "port"))
            fr_wizard_connect(self);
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

static void note_unfinished(FrWizard *self, const char *name)
{
    fr_station_set_setting(self->owner ? self->owner : self->station, FR_WIZARD_UNFINISHED, name);
}

static void committed(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrWizard) self = data;

    note_unfinished(self, NULL);
    if (!finish_job(self, FR_STAGE_WRITE, result))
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
    if (!fr_connection_is_demo(fr_station_get_connection(self->station)))
        note_unfinished(self, self->name);
    start_job(self, FR_STAGE_WRITE, commit_job, committed);
}
