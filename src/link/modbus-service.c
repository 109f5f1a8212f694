#include "link/modbus-service.h"

#include "base/error.h"
#include "common/checksum.h"

#include <glib/gi18n.h>

enum {
    PIECE = 240, /* bytes: a multiple of any flash word */
    WINDOW_SIZE = 0x10000,
    ERASE_MS_PER_PAGE = 40,
    COMMIT_MS = 1000
};

gboolean fr_service_identify(FrModbus *modbus, FwIdentity *identity, gboolean *is_ferrule, GError **error)
{
    static const guint8 pdu[] = {FW_MODBUS_IDENTIFY};
    FrModbusRequest request = {.pdu = pdu, .length = sizeof pdu, .flags = FR_REQUEST_REPEATABLE};
    g_autoptr(GBytes) reply = modbus->carry(modbus, &request, error);

    *identity = (FwIdentity){0};
    *is_ferrule = FALSE;
    return reply && fr_service_take_identity(reply, identity, is_ferrule, error);
}

gboolean fr_service_take_identity(GBytes *reply, FwIdentity *identity, gboolean *is_ferrule, GError **error)
{
    gsize length;
    const guint8 *bytes = g_bytes_get_data(reply, &length);

    *is_ferrule = FALSE;
    if (length < 2 || bytes[0] != FW_MODBUS_IDENTIFY || !fw_identity_decode(bytes + 2, length - 2, identity))
        return TRUE;
    *is_ferrule = fr_service_check_version(identity, error);
    return *is_ferrule;
}

gboolean fr_service_check_version(const FwIdentity *identity, GError **error)
{
    return identity->map_version <= FW_SERVICE_MAP_VERSION ||
           fr_fail(error, FR_ERROR_REFUSED, _("The unit’s firmware, %s, needs a newer Ferrule"),
                   identity->version);
}

gboolean fr_service_check_device(const FwIdentity *identity, const char *device, GError **error)
{
    return g_str_equal(identity->device, device) ||
           fr_fail(error, FR_ERROR_WRONG_DEVICE, _("Expected %s on this port, but the unit is %s"), device,
                   identity->device);
}

gboolean fr_service_check_identity(const FwIdentity *identity, const char *device, GError **error)
{
    if (!fr_service_check_device(identity, device, error))
        return FALSE;
    return !identity->in_bootloader ||
           fr_fail(error, FR_ERROR_REFUSED,
                   _("The unit is waiting in its bootloader. Update its firmware to bring it back."));
}

void fr_service_add_facts(const FwIdentity *identity, FrFacts *facts)
{
    fr_facts_add(facts, "version", _("Firmware version"), identity->version, NULL);
    fr_facts_add(facts, "board", _("Board"), identity->board, NULL);
}

static gboolean write_one(FrModbus *modbus, guint16 address, guint16 value, guint work_ms, GError **error)
{
    guint8 bytes[2];

    fw_put16(bytes, value);
    return fr_modbus_write_bytes(modbus, address, 1, bytes, work_ms, error);
}

gboolean fr_service_region_info(FrModbus *modbus, guint8 region, FrRegionInfo *info, GError **error)
{
    guint8 bytes[2 * (FW_SERVICE_RUN - FW_SERVICE_SELECT)];

    if (!write_one(modbus, FW_SERVICE_SELECT, region, 0, error) ||
        !fr_modbus_read_bytes(modbus, FW_SERVICE_SELECT, sizeof bytes / 2, bytes, error))
        return FALSE;
    *info = (FrRegionInfo){fw_get32(bytes + 2), fw_get32(bytes + 6), fw_get32(bytes + 10)};
    if (fw_get16(bytes) != region || info->capacity > WINDOW_SIZE || info->length > info->capacity)
        return fr_fail(error, FR_ERROR_DAMAGED,
                       _("The unit’s account of its memory makes no sense; is another program using it?"));
    return TRUE;
}

static void report(FrServiceProgress progress, gsize done, gsize total)
{
    if (progress.report)
        progress.report(progress.data, (guint)done, (guint)total);
}

static GBytes *read_window(FrModbus *modbus, gsize length, FrServiceProgress progress, GError **error)
{
    g_autofree guint8 *bytes = g_malloc(length + 1);

    for (gsize at = 0; at < length; at += PIECE) {
        gsize piece = MIN(length - at, PIECE);

        if (!fr_modbus_read_bytes(modbus, (guint16)(FW_SERVICE_WINDOW + at / 2), (guint)(piece + 1) / 2,
                                  bytes + at, error))
            return NULL;
        report(progress, at + piece, length);
    }
    return g_bytes_new_take(g_steal_pointer(&bytes), length);
}

static guint32 crc_of(GBytes *contents)
{
    return fw_crc32(0, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents));
}

GBytes *fr_service_read(FrModbus *modbus, guint8 region, FrServiceProgress progress, GError **error)
{
    FrRegionInfo info;

    if (!fr_service_region_info(modbus, region, &info, error))
        return NULL;

    g_autoptr(GBytes) contents = read_window(modbus, info.length, progress, error);
    if (contents && crc_of(contents) != info.crc) {
        fr_fail(error, FR_ERROR_DAMAGED, _("What was read from the unit does not match its checksum"));
        return NULL;
    }
    return g_steal_pointer(&contents);
}

gboolean fr_service_write(FrModbus *modbus, guint8 region, GBytes *contents, FrServiceProgress progress,
                          GError **error)
{
    gsize length;
    const guint8 *bytes = g_bytes_get_data(contents, &length);
    FrRegionInfo info;

    if (!fr_service_region_info(modbus, region, &info, error))
        return FALSE;
    if (length > info.capacity)
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit has room for %u bytes, and this takes %u"),
                       info.capacity, (guint)length);
    if (!write_one(modbus, FW_SERVICE_BEGIN, region, (info.capacity / FW_FLASH_PAGE + 1) * ERASE_MS_PER_PAGE,
                   error))
        return FALSE;
    for (gsize at = 0; at < length; at += PIECE) {
        gsize piece = MIN(length - at, PIECE);
        guint8 padded[PIECE];

        memset(padded, FW_FLASH_ERASED, sizeof padded);
        memcpy(padded, bytes + at, piece);
        if (!fr_modbus_write_bytes(modbus, (guint16)(FW_SERVICE_WINDOW + at / 2), (guint)(piece + 1) / 2,
                                   padded, 0, error))
            return FALSE;
        report(progress, at + piece, length);
    }
    return TRUE;
}

gboolean fr_service_verify(FrModbus *modbus, guint8 region, GBytes *contents, FrServiceProgress progress,
                           GError **error)
{
    if (!write_one(modbus, FW_SERVICE_SELECT, region | FW_SERVICE_DRAFT, 0, error))
        return FALSE;

    g_autoptr(GBytes) draft = read_window(modbus, g_bytes_get_size(contents), progress, error);
    return draft && (g_bytes_equal(draft, contents) ||
                     fr_fail(error, FR_ERROR_DAMAGED, _("What was read back differs from what was written")));
}

gboolean fr_service_commit(FrModbus *modbus, guint8 region, GBytes *contents, GError **error)
{
    guint8 bytes[2 * FW_SERVICE_COMMIT_COUNT];
    g_autoptr(GError) cause = NULL;

    fw_put16(bytes, region);
    fw_put32(bytes + 2, (guint32)g_bytes_get_size(contents));
    fw_put32(bytes + 6, crc_of(contents));
    if (fr_modbus_write_bytes(modbus, FW_SERVICE_COMMIT, FW_SERVICE_COMMIT_COUNT, bytes, COMMIT_MS, &cause))
        return TRUE;
    if (modbus->exception == FW_MODBUS_BAD_VALUE)
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit’s copy is not whole; did it restart meanwhile?"));
    if (modbus->exception == FW_MODBUS_FAILURE)
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit received all of it, but cannot use it"));
    return fr_propagate(error, &cause);
}

gboolean fr_service_run_state(FrModbus *modbus, guint16 *state, GError **error)
{
    return fr_modbus_read(modbus, FW_SERVICE_RUN, 1, state, error);
}

gboolean fr_service_set_run_state(FrModbus *modbus, guint16 state, GError **error)
{
    return write_one(modbus, FW_SERVICE_RUN, state, 0, error);
}

static const char *region_name(guint16 region)
{
    switch (region & ~FW_SERVICE_DRAFT) {
    case FW_REGION_PROGRAM:
        return _("program");
    case FW_REGION_SETTINGS:
        return _("settings");
    case FW_REGION_FIRMWARE:
        return _("firmware");
    default:
        return _("device’s own");
    }
}

static char *describe_write(guint16 address, guint16 value)
{
    switch (address) {
    case FW_SERVICE_SELECT:
        return g_strdup_printf(value & FW_SERVICE_DRAFT ? _("select the draft of a region: %s")
                                                        : _("select a region: %s"),
                               region_name(value));
    case FW_SERVICE_BEGIN:
        return g_strdup_printf(_("begin a draft: %s"), region_name(value));
    case FW_SERVICE_COMMIT:
        return g_strdup_printf(_("commit the draft: %s"), region_name(value));
    case FW_SERVICE_RUN:
        return value > FW_RUN_RUNNING ? NULL
                                      : g_strdup(value ? _("start the program") : _("stop the program"));
    case FW_SERVICE_RESTART:
        return g_strdup(value == FW_SERVICE_RESTART_BOOTLOADER ? _("restart into the bootloader")
                                                               : _("restart the firmware"));
    default:
        return NULL;
    }
}

char *fr_service_describe(const guint8 *pdu, gsize length, gboolean is_reply)
{
    gboolean reads = pdu[0] == FW_MODBUS_READ_HOLDING, writes = pdu[0] == FW_MODBUS_WRITE_MANY;

    if (is_reply || !(reads || writes) || fw_modbus_request_length(pdu, length) != length)
        return NULL;

    guint16 address = fw_get16(pdu + 1);
    guint size = 2U * fw_get16(pdu + 3);
    if (address >= FW_SERVICE_WINDOW)
        return g_strdup_printf(reads ? ngettext("read %u byte at %u", "read %u bytes at %u", size)
                                     : ngettext("write %u byte at %u", "write %u bytes at %u", size),
                               size, 2U * (address - FW_SERVICE_WINDOW));
    if (writes)
        return size > 0 ? describe_write(address, fw_get16(pdu + 6)) : NULL;
    if (address == FW_SERVICE_SELECT)
        return g_strdup(_("read the region’s size and checksum"));
    return address == FW_SERVICE_RUN ? g_strdup(_("read the run state")) : NULL;
}
