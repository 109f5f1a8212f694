#include "devices/asou4/device.h"

#include "base/error.h"
#include "devices/asou4/instructions.h"
#include "link/modbus-service.h"
#include "link/modbus-text.h"
#include "service/unit.h"

#include <glib/gi18n.h>

gint32 fr_asou4_signal_value(const guint16 live[ASOU4_LIVE_REGISTERS], FrSignal signal)
{
    static const Asou4Register first_registers[] = {
        [FR_ASOU4_OUT] = ASOU4_REG_LEVELS,
        [FR_ASOU4_BRIGHTNESS] = ASOU4_REG_BRIGHTNESS,
        [FR_ASOU4_RUNNING] = ASOU4_REG_RUNNING,
        [FR_ASOU4_ERROR] = ASOU4_REG_ERROR,
        [FR_ASOU4_STATUS_LAMP] = ASOU4_REG_LAMP,
        [FR_ASOU4_TYPE] = ASOU4_REG_TYPES,
        [FR_ASOU4_LIMIT] = ASOU4_REG_LIMITS,
        [FR_ASOU4_KNEE_LEVEL] = ASOU4_REG_KNEE_LEVELS,
        [FR_ASOU4_KNEE_BRIGHTNESS] = ASOU4_REG_KNEE_BRIGHTNESS,
    };
    guint number = FR_SIGNAL_NUMBER(signal);
    guint16 place;

    switch ((FrAsou4Group)FR_SIGNAL_GROUP(signal)) {
    case FR_ASOU4_TASK:
        place = live[ASOU4_REG_TASKS + number - 1];
        return (place >> 8) * FR_ASOU4_SEGMENT_WEIGHT + (place & 0xFF);
    case FR_ASOU4_SWITCH:
        return (live[ASOU4_REG_SWITCHES] & ASOU4_SWITCH(number)) != 0;
    case FR_ASOU4_START_POINT:
        return (live[ASOU4_REG_SWITCHES_READ] & ASOU4_SWITCHES_START) + 1;
    case FR_ASOU4_TEMPO:
        return ((live[ASOU4_REG_SWITCHES_READ] & ASOU4_SWITCHES_TEMPO) >> ASOU4_SWITCHES_TEMPO_SHIFT) + 1;
    default:
        return live[first_registers[FR_SIGNAL_GROUP(signal)] + MAX(number, 1) - 1];
    }
}

Asou4Fault fr_asou4_unit_fault(const FrUnit *unit)
{
    const guint16 *live = ((const FrAsou4State *)unit->state)->live;

    return (Asou4Fault){(guint8)live[ASOU4_REG_ERROR],
                        (guint8)live[ASOU4_REG_ERROR_TASK],
                        {live[ASOU4_REG_ERROR_PLACE] >> 8, (guint8)live[ASOU4_REG_ERROR_PLACE]}};
}

gboolean fr_asou4_refresh(FrUnit *unit, GError **error)
{
    FrAsou4State *state = unit->state;
    guint16 error_before = state->live[ASOU4_REG_ERROR];

    if (!fr_modbus_read(state->modbus, 0, ASOU4_LIVE_REGISTERS, state->live, error))
        return FALSE;
    if (unit->watch && state->live[ASOU4_REG_ERROR] && state->live[ASOU4_REG_ERROR] != error_before) {
        g_autofree char *text = fr_asou4_fault_describe(fr_asou4_unit_fault(unit));
        fr_unit_report(unit, FR_SEVERITY_ERROR, "%s", text);
    }
    return TRUE;
}

gboolean fr_asou4_follow_number(FrUnit *unit, GError **error)
{
    FrAsou4State *state = unit->state;

    if (!fr_asou4_refresh(unit, error))
        return FALSE;
    if (state->live[ASOU4_REG_NUMBER] == state->modbus->unit)
        return TRUE;
    state->modbus->unit = (guint8)state->live[ASOU4_REG_NUMBER];
    fr_unit_report(unit, FR_SEVERITY_WARNING,
                   _("The unit’s number is now %u: give that when you next connect"), state->modbus->unit);
    return fr_asou4_refresh(unit, error);
}

/* A unit that does not say that it runs Ferrule firmware is sent nothing more, so opening it fails. */
static gboolean open_unit(FrUnit *unit, GError **error)
{
    FrAsou4State *state = unit->state;
    guint8 number = (guint8)fr_values_number(unit->address->values, "unit");

    state->modbus = fr_modbus_new(unit->link, FR_MODBUS_RTU, number, error);
    if (!state->modbus || !fr_service_identify(state->modbus, &state->identity, &unit->runs_ferrule, error) ||
        !fr_unit_require_ferrule(unit, error) || !fr_service_check_identity(&state->identity, "asou4", error))
        return FALSE;
    for (const FrModel *model = unit->device->models; model->id; model++)
        if (model->core_model == state->identity.model)
            unit->model = model;
    return TRUE;
}

static void close_unit(FrUnit *unit)
{
    g_clear_pointer(&((FrAsou4State *)unit->state)->modbus, fr_modbus_free);
}

static void add_state(const FrUnit *unit, FrFacts *facts)
{
    gboolean running = ((const FrAsou4State *)unit->state)->live[ASOU4_REG_RUNNING];
    Asou4Fault fault = fr_asou4_unit_fault(unit);
    g_autofree char *text = fr_asou4_fault_describe(fault);

    if (fault.error)
        fr_facts_add(facts, "state", _("State"), "faulted", text);
    else
        fr_facts_add(facts, "state", _("State"), running ? "running" : "stopped",
                     running ? _("running") : _("stopped"));
}

static gboolean info(FrUnit *unit, FrFacts *facts, GError **error)
{
    const FrAsou4State *state = unit->state;

    if (!fr_asou4_refresh(unit, error))
        return FALSE;

    gboolean external = (state->live[ASOU4_REG_SWITCHES_READ] & ASOU4_SWITCH_EXTERNAL) != 0;
    fr_service_add_facts(&state->identity, facts);
    fr_facts_add_number(facts, "number", _("Unit number"), state->live[ASOU4_REG_NUMBER], NULL);
    add_state(unit, facts);
    fr_facts_add(facts, "memory", _("Memory"), external ? "external" : "internal",
                 external ? _("external") : _("internal"));
    fr_facts_add_number(facts, "start_point", _("Start point on the switches"),
                        fr_asou4_signal_value(state->live, FR_SIGNAL(FR_ASOU4_START_POINT, 0)), NULL);
    fr_facts_add_number(facts, "tempo", _("Tempo on the switches"),
                        fr_asou4_signal_value(state->live, FR_SIGNAL(FR_ASOU4_TEMPO, 0)), NULL);
    return TRUE;
}

static gboolean get(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    if (!fr_asou4_refresh(unit, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        readings[i].value =
            fr_asou4_signal_value(((const FrAsou4State *)unit->state)->live, readings[i].signal);
    return TRUE;
}

static gboolean set(FrUnit *unit, const FrReading *readings, guint count, GError **error)
{
    FrAsou4State *state = unit->state;
    guint16 levels[ASOU4_OUTPUTS];

    if (!fr_asou4_refresh(unit, error))
        return FALSE;
    if (state->live[ASOU4_REG_RUNNING])
        return fr_fail(error, FR_ERROR_REFUSED,
                       _("The program is running and owns the outputs: stop it first"));
    memcpy(levels, state->live + ASOU4_REG_LEVELS, sizeof levels);
    for (guint i = 0; i < count; i++)
        levels[FR_SIGNAL_NUMBER(readings[i].signal) - 1] = (guint16)readings[i].value;
    if (!fr_modbus_write(state->modbus, ASOU4_REG_LEVELS, ASOU4_OUTPUTS, levels, error) ||
        !fr_asou4_refresh(unit, error))
        return FALSE;
    return memcmp(levels, state->live + ASOU4_REG_LEVELS, sizeof levels) == 0 ||
           fr_fail(error, FR_ERROR_REFUSED, _("The levels do not read back as they were set"));
}

static gboolean send_text(FrUnit *unit, const char *text, char **reply, GError **error)
{
    return fr_modbus_send_text(((FrAsou4State *)unit->state)->modbus, text, reply, error);
}

static char *describe_order(const guint8 *data)
{
    return g_strdup_printf(
        fw_get16(data) & ASOU4_ORDER_CALL
            ? _("order to call segment %u, command %u, for mask 0x%02X and result 0x%02X")
            : _("order to jump to segment %u, command %u, for mask 0x%02X and result 0x%02X"),
        data[2], data[3], fw_get16(data + 4), fw_get16(data + 6));
}

static char *describe(const guint8 *pdu, gsize length, gboolean is_reply)
{
    enum {
        READ_SIZE = 5,
        WRITE_HEADER = 6
    };
    gboolean writes = !is_reply && pdu[0] == FW_MODBUS_WRITE_MANY && length > WRITE_HEADER + 1;

    if (!is_reply && pdu[0] == FW_MODBUS_READ_HOLDING && length == READ_SIZE &&
        fw_get32(pdu + 1) == ASOU4_LIVE_REGISTERS)
        return g_strdup(_("read the levels, the state, the switches and the tasks"));
    if (writes && fw_get16(pdu + 1) == ASOU4_REG_ORDER && length == WRITE_HEADER + 2 * ASOU4_ORDER_REGISTERS)
        return describe_order(pdu + WRITE_HEADER);
    if (writes && fw_get16(pdu + 1) == ASOU4_REG_RESET)
        return g_strdup(_("reset the unit"));
    if (writes && fw_get16(pdu + 1) == ASOU4_REG_START_POINT)
        return g_strdup_printf(_("start at start point %u"), fw_get16(pdu + WRITE_HEADER));
    return fr_service_describe(pdu, length, is_reply);
}

char *fr_asou4_explain(const FrTraffic *traffic)
{
    return fr_modbus_explain(traffic, describe);
}

const FrDriver fr_asou4_driver = {
    .state_size = sizeof(FrAsou4State),
    .open = open_unit,
    .close = close_unit,
    .info = info,
    .get = get,
    .set = set,
    .send = send_text,
    .default_rate = 25,
    .max_rate = 100,
};
