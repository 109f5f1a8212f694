#include "service/bootloader.h"

#include "base/error.h"

#include <glib/gi18n.h>

enum {
    BETWEEN_READS_MS = 50,
    LISTEN_STEP_MS = 10,
    IDENTITY_WAIT_MS = 400, /* a bootloader answers a knock after a silence */
    KNOCKS_FOR_FACTORY = 2, /* answered, but with no identity */
    IDENTITY_FRAME = FW_RTU_OVERHEAD + 2 + FW_IDENTITY_SIZE,
    RESET_MS = 100,
    RESTART_DEADLINE_S = 20,
    RESTART_REQUESTS = 3
};

typedef struct {
    FrUnit *unit;
    gboolean heard_anything;
} Knock;

static gboolean listen_for(FrLink *link, guint ms, GError **error)
{
    return fr_link_listen(link, fr_link_now(link) + ms * G_TIME_SPAN_MILLISECOND, fr_link_cancellable(link),
                          error) &&
           !g_cancellable_set_error_if_cancelled(fr_link_cancellable(link), error);
}

/* Takes the identity from among the answers to the reads, whatever those are. */
static FrFrameKind overhear(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    static const guint8 start[] = {1, FW_MODBUS_IDENTIFY, FW_IDENTITY_SIZE};
    Knock *knock = data;
    FrBootloaderState *state = knock->unit->state;

    knock->heard_anything = TRUE;
    if (memcmp(bytes, start, MIN(length, sizeof start)) == 0) {
        if (length < IDENTITY_FRAME)
            return FR_FRAME_INCOMPLETE;
        if (fw_rtu_crc_matches(bytes, IDENTITY_FRAME) &&
            fw_identity_decode(bytes + sizeof start, FW_IDENTITY_SIZE, &state->identity)) {
            knock->unit->runs_ferrule = TRUE;
            *used = IDENTITY_FRAME;
            return FR_FRAME_REPORT;
        }
    }

    const guint8 *next = memchr(bytes + 1, start[0], length - 1);
    *used = next ? (gsize)(next - bytes) : length;
    return FR_FRAME_REPORT;
}

static gboolean knock_once(FrUnit *unit, GError **error)
{
    guint timeout_ms = fr_link_settings(unit->link).timeout_ms;

    for (const char *const *read = unit->device->board->core->knock; *read; read++)
        if (!fr_link_send(unit->link, (const guint8 *)*read, strlen(*read), error) ||
            !listen_for(unit->link, read[1] ? BETWEEN_READS_MS : 0, error))
            return FALSE;
    for (guint waited = 0; !unit->runs_ferrule && waited < IDENTITY_WAIT_MS + timeout_ms;
         waited += LISTEN_STEP_MS)
        if (!listen_for(unit->link, LISTEN_STEP_MS, error))
            return FALSE;
    return TRUE;
}

static gboolean identify_by_knock(FrUnit *unit, GError **error)
{
    guint answered = 0;
    gboolean good = fr_link_listen(unit->link, 0, NULL, error);

    for (int attempt = 0; good && !unit->runs_ferrule && attempt < FR_LINK_ATTEMPTS; attempt++) {
        Knock knock = {unit};

        fr_link_set_listener(unit->link, overhear, &knock);
        good = knock_once(unit, error);
        fr_link_set_listener(unit->link, NULL, NULL);
        answered += knock.heard_anything != FALSE;
    }
    if (!good || !unit->runs_ferrule)
        return good && (answered >= KNOCKS_FOR_FACTORY || fr_fail(error, FR_ERROR_TIMEOUT, _("No reply")));
    return fr_service_check_version(&((FrBootloaderState *)unit->state)->identity, error);
}

static gboolean identify(FrUnit *unit, GError **error)
{
    FrBootloaderState *state = unit->state;

    unit->runs_ferrule = FALSE;
    if (unit->device->board->core->knock
            ? !identify_by_knock(unit, error)
            : !fr_service_identify(state->modbus, &state->identity, &unit->runs_ferrule, error))
        return FALSE;
    return !unit->runs_ferrule || fr_service_check_device(&state->identity, unit->device->id, error);
}

gboolean fr_bootloader_identify(FrUnit *unit, GError **error)
{
    return identify(unit, error) && fr_unit_require_ferrule(unit, error);
}

static gboolean open_unit(FrUnit *unit, GError **error)
{
    FrBootloaderState *state = unit->state;
    FrValues *values = unit->address->values;
    const char *path = fr_values_text(values, "path");
    guint8 number = fr_values_text(values, "unit") ? (guint8)fr_values_number(values, "unit") : 1;
    FrModbusFraming framing = unit->over_tcp && unit->device->tcp_port ? FR_MODBUS_TCP : FR_MODBUS_RTU;

    if (unit->demo)
        return fr_fail(error, FR_ERROR_REFUSED,
                       _("The demo device is part of this program, and has no firmware to update"));
    /* Passing over the path would update the first unit on it instead of the last. */
    if (path && *path)
        return fr_fail(
            error, FR_ERROR_REFUSED,
            _("Firmware cannot be updated through a transit path. Connect to the unit’s own serial port."));
    state->modbus = fr_modbus_new(unit->link, framing, number, error);
    if (!state->modbus || !identify(unit, error))
        return FALSE;
    for (const FrModel *model = unit->device->models; unit->runs_ferrule && model->id; model++)
        if (model->core_model == state->identity.model)
            unit->model = model;
    return TRUE;
}

static void close_unit(FrUnit *unit)
{
    g_clear_pointer(&((FrBootloaderState *)unit->state)->modbus, fr_modbus_free);
}

static gboolean info(FrUnit *unit, FrFacts *facts, GError **error)
{
    const FwIdentity *identity = &((FrBootloaderState *)unit->state)->identity;

    if (!fr_bootloader_identify(unit, error))
        return FALSE;
    if (*identity->version)
        fr_service_add_facts(identity, facts);
    if (identity->in_bootloader)
        fr_facts_add(facts, "state", _("State"), "bootloader", _("waiting in the bootloader"));
    return TRUE;
}

const FrDriver fr_bootloader_driver = {
    .state_size = sizeof(FrBootloaderState),
    .open = open_unit,
    .close = close_unit,
    .info = info,
};

/* Never repeated blindly: if only the reply was lost, what runs now may not speak Modbus. What came of it is
 * learnt by asking the unit who it is. */
static gboolean request_restart(FrUnit *unit, gboolean into_bootloader, GError **error)
{
    FrModbus *modbus = ((FrBootloaderState *)unit->state)->modbus;
    guint8 pdu[] = {FW_SERVICE_TUNNEL, FW_MODBUS_WRITE_MANY, 0, 0, 0, 1, 2, 0, 0};
    g_autoptr(GError) cause = NULL;

    fw_put16(pdu + 2, FW_SERVICE_RESTART);
    fw_put16(pdu + 7, into_bootloader ? FW_SERVICE_RESTART_BOOTLOADER : FW_SERVICE_RESTART_FIRMWARE);

    g_autoptr(GBytes) reply =
        fr_modbus_call(modbus, &(FrModbusRequest){_("restart"), pdu + 1, sizeof pdu - 1}, &cause);
    if (modbus->exception == FW_MODBUS_BAD_ADDRESS) {
        g_clear_error(&cause);
        reply = fr_modbus_call(modbus, &(FrModbusRequest){_("restart"), pdu, sizeof pdu}, &cause);
    }
    if (!reply && !fr_error_is_line_fault(cause))
        return fr_propagate(error, &cause);
    return listen_for(unit->link, RESET_MS, error);
}

static gboolean await_identity(FrUnit *unit, GError **error)
{
    gint64 deadline = fr_link_now(unit->link) + RESTART_DEADLINE_S * G_TIME_SPAN_SECOND;

    do {
        g_autoptr(GError) cause = NULL;

        if (!identify(unit, &cause) && !fr_error_is_line_fault(cause))
            return fr_propagate(error, &cause);
        if (unit->runs_ferrule)
            return TRUE;
    } while (fr_link_now(unit->link) < deadline);
    return fr_fail(error, FR_ERROR_TIMEOUT, _("The unit has not answered since it was told to restart"));
}

static gboolean move(FrUnit *unit, gboolean into_bootloader, GError **error)
{
    const FwIdentity *identity = &((FrBootloaderState *)unit->state)->identity;

    for (int requests = 0; identity->in_bootloader != (into_bootloader != FALSE); requests++) {
        if (requests == RESTART_REQUESTS)
            return fr_fail(error, FR_ERROR_REFUSED, "%s",
                           into_bootloader ? _("The unit does not stay in its bootloader")
                                           : _("The new firmware does not start"));
        if (!request_restart(unit, into_bootloader, error) || !await_identity(unit, error))
            return FALSE;
    }
    return TRUE;
}

gboolean fr_bootloader_enter(FrUnit *unit, GError **error)
{
    return move(unit, TRUE, error);
}

gboolean fr_bootloader_leave(FrUnit *unit, GError **error)
{
    return move(unit, FALSE, error);
}
