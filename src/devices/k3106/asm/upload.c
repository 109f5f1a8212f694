/* Upload, download, start and stop, through the service port of Ferrule firmware. */
#include "service/upload.h"

#include "base/error.h"
#include "devices/k3106/asm/program.h"
#include "devices/k3106/driver.h"
#include "k3106/protocol.h"
#include "link/modbus-service.h"

#include <glib/gi18n.h>

typedef struct {
    K3106VmMode mode;
    K3106Fault fault;
} Status;

static gboolean read_status(FrUnit *unit, Status *status, GError **error)
{
    FrModbus *service = fr_k3106_service(unit, error);
    guint16 words[K3106_SERVICE_STATUS_COUNT];

    if (!service || !fr_modbus_read(service, 0, G_N_ELEMENTS(words), words, error))
        return FALSE;
    if (words[K3106_SERVICE_MODE] > K3106_VM_FAULTED)
        return fr_fail(error, FR_ERROR_DAMAGED,
                       _("The unit reports a state of its program that is not known"));
    *status = (Status){words[K3106_SERVICE_MODE],
                       {(guint8)words[K3106_SERVICE_FAULT_KIND], (guint8)words[K3106_SERVICE_FAULT_TASK],
                        words[K3106_SERVICE_FAULT_ADDRESS]}};
    return TRUE;
}

static char *describe_fault(K3106Fault fault)
{
    g_autofree char *cause = fr_k3106_describe_fault(fault);
    return g_strdup_printf(_("%s (at address 0x%04X of the listing)"), cause, fault.address);
}

static void add_state(FrFacts *facts, Status status)
{
    static const char *const values[] = {"empty", "stopped", "running", "faulted"};
    static const char *const texts[] = {N_("None is loaded"), N_("Stopped"), N_("Running"),
                                        N_("Stopped by a fault")};

    fr_facts_add(facts, "program", _("Program"), values[status.mode], _(texts[status.mode]));
    if (status.mode == K3106_VM_FAULTED) {
        g_autofree char *text = describe_fault(status.fault);
        fr_facts_add_number(facts, "fault_address", _("Fault"), status.fault.address, text);
    }
}

gboolean fr_k3106_add_program_facts(FrUnit *unit, FrFacts *facts, GError **error)
{
    Status status;
    FrRegionInfo region;

    if (!read_status(unit, &status, error))
        return FALSE;

    FrModbus *service = fr_k3106_service(unit, error);
    if (!service || !fr_service_region_info(service, FW_REGION_PROGRAM, &region, error))
        return FALSE;
    add_state(facts, status);
    fr_facts_add_number(facts, "program_bytes", _("Program size in bytes"),
                        MAX(region.length, K3106_IMAGE_HEADER) - K3106_IMAGE_HEADER, NULL);
    return TRUE;
}

/* Asks for a run state, and reads what has come of it. */
static gboolean set_run_state(FrUnit *unit, guint16 state, Status *status, GError **error)
{
    if (!read_status(unit, status, error))
        return FALSE;
    if (status->mode == K3106_VM_EMPTY)
        return state == FW_RUN_STOPPED ||
               fr_fail(error, FR_ERROR_REFUSED, _("The unit holds no program to start"));

    FrModbus *service = fr_k3106_service(unit, error);
    if (!service || !fr_service_set_run_state(service, state, error) || !read_status(unit, status, error))
        return FALSE;
    if (state == FW_RUN_RUNNING && status->mode == K3106_VM_FAULTED) {
        g_autofree char *fault = describe_fault(status->fault);
        return fr_fail(error, FR_ERROR_REFUSED, _("The program started, and faulted at once. %s"), fault);
    }
    return (status->mode == K3106_VM_RUNNING) == (state == FW_RUN_RUNNING) ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The unit took the command, but its program has not followed it"));
}

gboolean fr_k3106_start(FrUnit *unit, GError **error)
{
    return set_run_state(unit, FW_RUN_RUNNING, &(Status){0}, error);
}

static gboolean run_action(FrUnit *unit, guint16 state, FrFacts *results, GError **error)
{
    Status status;

    if (!set_run_state(unit, state, &status, error))
        return FALSE;
    add_state(results, status);
    return TRUE;
}

gboolean fr_k3106_run_start(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return run_action(unit, FW_RUN_RUNNING, results, error);
}

gboolean fr_k3106_run_stop(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return run_action(unit, FW_RUN_STOPPED, results, error);
}

gpointer fr_k3106_download(FrUnit *unit, const FrUpload *upload, GError **error)
{
    FrModbus *service = fr_k3106_service(unit, error);
    g_autoptr(GBytes) image =
        service ? fr_service_read(service, FW_REGION_PROGRAM, fr_unit_service_progress(unit), error) : NULL;

    if (!image)
        return NULL;
    if (g_bytes_get_size(image) > 0)
        return fr_k3106_program_from_image(image, error);
    if (upload)
        return fr_k3106_program_new();
    fr_fail(error, FR_ERROR_REFUSED, _("The unit holds no program"));
    return NULL;
}

static GBytes *image_of(const FrUpload *upload)
{
    return ((const FrK3106Program *)upload->program->data)->image;
}

gboolean fr_k3106_review(FrUpload *upload, GError **error)
{
    const FrK3106Program *before = upload->previous ? upload->previous->data : NULL;
    Status status;

    if (!image_of(upload))
        return fr_fail(error, FR_ERROR_INVALID, _("There is no program to upload"));
    if (!read_status(upload->unit, &status, error))
        return FALSE;
    fr_k3106_list_changes(upload, before, upload->program->data);
    if (before && before->image && g_bytes_equal(before->image, image_of(upload)))
        return TRUE;
    if (status.mode == K3106_VM_RUNNING)
        fr_upload_warn(upload,
                       _("A program is running. It goes on until the new one has been written and checked."));
    fr_upload_warn(upload,
                   _("When the unit changes over, all outputs and alarm loops go off and the registers are "
                     "cleared. Nothing is watched until the new program is started."));
    return TRUE;
}

static gboolean write_draft(FrUpload *upload, GError **error)
{
    FrModbus *service = fr_k3106_service(upload->unit, error);

    if (!service)
        return FALSE;
    fr_upload_set_state(upload, _("The unit still has its old program, which has not been interrupted."));
    return fr_service_write(service, FW_REGION_PROGRAM, image_of(upload),
                            fr_unit_service_progress(upload->unit), error);
}

static gboolean verify_draft(FrUpload *upload, GError **error)
{
    FrModbus *service = fr_k3106_service(upload->unit, error);
    return service && fr_service_verify(service, FW_REGION_PROGRAM, image_of(upload),
                                        fr_unit_service_progress(upload->unit), error);
}

static gboolean commit_draft(FrUpload *upload, GError **error)
{
    FrModbus *service = fr_k3106_service(upload->unit, error);
    g_autofree char *before = g_strdup(upload->unit_state);
    g_autoptr(GError) cause = NULL;

    if (!service)
        return FALSE;
    fr_upload_set_state(upload,
                        _("The unit may hold either program. If it is the new one, it is not running: "
                          "check the unit, or upload again."));
    if (fr_service_commit(service, FW_REGION_PROGRAM, image_of(upload), &cause)) {
        fr_upload_set_state(upload, _("The unit holds the new program, and will run it at every power-on."));
        return TRUE;
    }
    if (g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
        fr_upload_set_state(upload, "%s", before);
    return fr_propagate(error, &cause);
}

const FrUploadStep fr_k3106_upload_steps[] = {
    {N_("Writing the program"), 5, write_draft},
    {N_("Reading it back"), 4, verify_draft},
    {N_("Changing over to it"), 1, commit_draft},
    {0},
};
