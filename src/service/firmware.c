#include "service/firmware.h"

#include "base/error.h"
#include "common/image.h"
#include "service/bootloader.h"

#include <glib/gi18n.h>

static FwImageVerdict check(const FrSource *source, FwImage *image)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(source->bytes, &size);
    FwImageVerdict verdict = fw_image_check(bytes, size, image);

    return verdict == FW_IMAGE_GOOD && image->length != size ? FW_IMAGE_BAD_LENGTH : verdict;
}

static gpointer read_image(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    static const char *const problems[] = {
        [FW_IMAGE_NOT_ONE] = N_("This is not a Ferrule firmware image"),
        [FW_IMAGE_OTHER_FORMAT] = N_("The image is damaged, or in a format that needs a newer Ferrule"),
        [FW_IMAGE_BAD_LENGTH] = N_("The image is damaged: its length is not what its header says"),
        [FW_IMAGE_DAMAGED] = N_("The image is damaged: its checksum does not match"),
    };
    FwImage image;
    FwImageVerdict verdict = check(source, &image);

    if (verdict == FW_IMAGE_GOOD)
        return g_memdup2(&image, sizeof image);
    fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1}, "%s", _(problems[verdict]));
    return NULL;
}

static GBytes *write_image(const FrProgram *program, GError **error)
{
    return g_bytes_ref(program->source->bytes);
}

static gboolean recognise_image(const FrSource *source)
{
    return check(source, &(FwImage){0}) != FW_IMAGE_NOT_ONE;
}

char *fr_firmware_target(const FrSource *source)
{
    FwImage image;
    return check(source, &image) == FW_IMAGE_GOOD ? g_strdup(image.device) : NULL;
}

const char *fr_firmware_version(const FrProgram *image)
{
    return ((const FwImage *)image->data)->version;
}

gboolean fr_firmware_check_device(const FrProgram *image, GError **error)
{
    const char *target = ((const FwImage *)image->data)->device;

    return g_str_equal(target, image->device->id) ||
           fr_fail(error, FR_ERROR_INVALID, _("The image is for another device, %s, not for the %s"), target,
                   image->device->name);
}

char *fr_firmware_bundled_path(const FrDevice *device, GError **error)
{
    g_autofree char *relative = g_strdup_printf("firmware/%s." FR_FIRMWARE_EXTENSION, device->id);
    g_autofree char *path = fr_installed_path(relative);

    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    fr_fail(error, FR_ERROR_INVALID,
            _("This copy of Ferrule was built without firmware, so it needs an image file"));
    return NULL;
}

static FrBootloaderState *state_of(const FrUpload *upload)
{
    return upload->unit->state;
}

static gboolean check_fit(const FrUpload *upload, GError **error)
{
    const FwImage *image = upload->program->data;
    const FrBootloaderState *state = state_of(upload);

    if (!fr_firmware_check_device(upload->program, error))
        return FALSE;
    if (g_str_equal(state->identity.board, FW_SIMULATOR_BOARD))
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit is a simulator, and has no firmware to update"));
    if (!g_str_equal(state->identity.board, image->board))
        return fr_fail(error, FR_ERROR_INVALID, _("The image is for another board, %s; the unit has %s"),
                       image->board, state->identity.board);
    return state->modbus->framing == FR_MODBUS_RTU ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The bootloader has no network. Connect to the unit’s first serial port."));
}

static char *describe_build(const char *version, guint32 crc)
{
    return *version ? g_strdup_printf(_("%s (build %08X)"), version, crc) : g_strdup(_("none"));
}

static void list_versions(FrUpload *upload)
{
    const FrProgram *chosen = upload->program;
    const FwImage *image = chosen->data;
    const FwIdentity *installed = &state_of(upload)->identity;
    g_autofree char *path = fr_firmware_bundled_path(chosen->device, NULL);
    g_autoptr(FrProgram) bundled =
        path ? fr_program_load(chosen->device, chosen->model, path, NULL, NULL) : NULL;
    gboolean is_bundled = bundled && g_bytes_equal(bundled->source->bytes, chosen->source->bytes);
    g_autofree char *before = describe_build(installed->version, installed->image_crc);
    g_autofree char *after = is_bundled
                                 ? g_strdup_printf(_("%s (build %08X), bundled"), image->version, image->crc)
                                 : describe_build(image->version, image->crc);

    fr_upload_add_change(upload, _("Installed firmware"), before, after);
    if (bundled && !is_bundled)
        fr_upload_warn(upload, _("This is not the image bundled with Ferrule, which is version %s."),
                       fr_firmware_version(bundled));
}

static gboolean review(FrUpload *upload, GError **error)
{
    const FwImage *image = upload->program->data;
    const FwIdentity *installed = &state_of(upload)->identity;

    if (!check_fit(upload, error))
        return FALSE;
    list_versions(upload);
    if (installed->in_bootloader)
        fr_upload_warn(upload, _("The unit is waiting in its bootloader. The update brings it back."));
    else if (installed->image_crc == image->crc)
        fr_upload_warn(upload, _("The unit already runs this very image."));
    if (strverscmp(image->version, installed->version) < 0)
        fr_upload_warn(upload, _("The image is older than the installed firmware."));
    fr_upload_warn(upload,
                   _("All outputs go off during the update. The unit then starts as it does at power-on: "
                     "what it has stored is kept, and a program that starts by itself will run."));
    return TRUE;
}

static gboolean enter_bootloader(FrUpload *upload, GError **error)
{
    /* The review may have been open for long enough for the cable to be moved. */
    if (!fr_bootloader_identify(upload->unit, error) || !check_fit(upload, error))
        return FALSE;
    fr_upload_set_state(upload, _("The unit’s firmware is unchanged, but it may be waiting in its bootloader "
                                  "with its outputs off. Update it again, or switch it off and on."));
    return fr_bootloader_enter(upload->unit, error);
}

static gboolean write_draft(FrUpload *upload, GError **error)
{
    return fr_service_write(state_of(upload)->modbus, FW_REGION_FIRMWARE, upload->program->source->bytes,
                            fr_unit_service_progress(upload->unit), error);
}

static gboolean verify_draft(FrUpload *upload, GError **error)
{
    return fr_service_verify(state_of(upload)->modbus, FW_REGION_FIRMWARE, upload->program->source->bytes,
                             fr_unit_service_progress(upload->unit), error);
}

static gboolean commit_draft(FrUpload *upload, GError **error)
{
    fr_upload_set_state(upload,
                        _("The unit holds the old firmware or the new one, whole, and may be waiting in "
                          "its bootloader with its outputs off. Update it again."));
    return fr_service_commit(state_of(upload)->modbus, FW_REGION_FIRMWARE, upload->program->source->bytes,
                             error);
}

static gboolean restart(FrUpload *upload, GError **error)
{
    const FwImage *image = upload->program->data;
    const FwIdentity *running = &state_of(upload)->identity;

    fr_upload_set_state(upload, _("The unit has stored the new firmware, but has not been seen to run it. "
                                  "If it stays in its bootloader, update it with another image."));
    if (!fr_bootloader_leave(upload->unit, error))
        return FALSE;
    if (running->image_crc != image->crc)
        return fr_fail(error, FR_ERROR_REFUSED,
                       _("After the restart the unit runs %s (build %08X), not the image"), running->version,
                       running->image_crc);
    fr_upload_set_state(upload, _("The unit has restarted, and runs firmware %s."), running->version);
    return TRUE;
}

static gboolean is_ferrules_own(const FrProgram *program)
{
    return TRUE;
}

static const FrFormat formats[] = {
    {FR_FIRMWARE_EXTENSION, N_("Firmware image"), FR_FORMAT_BINARY, read_image, write_image, recognise_image},
    {0},
};

static const FrUploadStep steps[] = {
    {N_("Starting the bootloader"), 2, enter_bootloader},
    {N_("Writing the firmware"), 8, write_draft},
    {N_("Reading it back"), 8, verify_draft},
    {N_("Switching to it"), 1, commit_draft},
    {N_("Restarting and confirming the version"), 2, restart},
    {0},
};

static const FrProgramKind kind = {
    .title = N_("Firmware"),
    .formats = formats,
    .free = g_free,
    .cannot_download =
        N_("Firmware is not read from the unit. Ferrule keeps a copy of each image that it writes."),
    .is_ferrules_own = is_ferrules_own,
    .review = review,
    .steps = steps,
};

static FrDevice *new_stand_in(const FrDevice *device)
{
    static const FrProgramKind *const kinds[] = {&kind, NULL};
    static const FrAction no_actions[] = {{0}};
    FrDevice *stand_in = g_memdup2(device, sizeof *device);

    stand_in->driver = &fr_bootloader_driver;
    stand_in->kinds = kinds;
    stand_in->actions = no_actions;
    stand_in->factory_limit =
        N_("The unit did not identify itself as Ferrule firmware with a bootloader, so it is taken for a "
           "factory unit, and Ferrule’s firmware is never written to one. Ask its maker about updates.");
    return stand_in;
}

const FrDevice *fr_firmware_device(const FrDevice *device)
{
    static GMutex mutex;
    static GData *stand_ins;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

    if (!g_datalist_get_data(&stand_ins, device->id))
        g_datalist_set_data(&stand_ins, device->id, new_stand_in(device));
    return g_datalist_get_data(&stand_ins, device->id);
}
