/* The unit on its line: the live registers, and the orders that a master broadcasts. */
#include "asou4/asou4.h"

#include "common/bytes.h"

enum {
    LINE = 0,
    BROADCAST = 0,
    WRITE_HEADER = 6 /* function, address, count and byte count */
};

static uint16_t pack(Asou4Place place)
{
    return (uint16_t)(place.segment << 8 | place.command);
}

void asou4_read_live_registers(const Asou4 *unit, uint16_t registers[ASOU4_LIVE_REGISTERS])
{
    const Asou4Sequencer *sequencer = &unit->sequencer;

    for (unsigned i = 0; i < ASOU4_OUTPUTS; i++) {
        Asou4Curve curve = asou4_curve(&unit->settings, i);

        registers[ASOU4_REG_LEVELS + i] = sequencer->levels[i];
        registers[ASOU4_REG_BRIGHTNESS + i] = asou4_brightness(curve, sequencer->levels[i]);
        registers[ASOU4_REG_TYPES + i] = curve.type;
        registers[ASOU4_REG_LIMITS + i] = curve.limit;
        registers[ASOU4_REG_KNEE_LEVELS + i] = curve.knee.level;
        registers[ASOU4_REG_KNEE_BRIGHTNESS + i] = curve.knee.brightness;
    }
    registers[ASOU4_REG_RUNNING] = asou4_sequencer_is_running(sequencer);
    registers[ASOU4_REG_ERROR] = sequencer->fault.error;
    registers[ASOU4_REG_ERROR_TASK] = sequencer->fault.task;
    registers[ASOU4_REG_ERROR_PLACE] = pack(sequencer->fault.place);
    registers[ASOU4_REG_SWITCHES] = unit->switches;
    registers[ASOU4_REG_SWITCHES_READ] = unit->switches_read;
    registers[ASOU4_REG_LAMP] = unit->lamp.lit;
    registers[ASOU4_REG_NUMBER] = unit->settings.number;
    for (int i = 0; i < ASOU4_TASKS; i++)
        registers[ASOU4_REG_TASKS + i] = sequencer->tasks[i].running ? pack(sequencer->tasks[i].at) : 0;
}

static FwModbusException read_registers(void *context, uint16_t address, uint16_t count, uint8_t *bytes)
{
    Asou4 *unit = context;
    uint16_t registers[ASOU4_LIVE_REGISTERS];

    if (address + count > ASOU4_LIVE_REGISTERS)
        return fw_service_read(&unit->service, address, count, bytes);
    asou4_read_live_registers(unit, registers);
    for (int i = 0; i < count; i++)
        fw_put16(bytes + 2 * i, registers[address + i]);
    return FW_MODBUS_OK;
}

static FwModbusException write_levels(Asou4 *unit, uint16_t first, uint16_t count, const uint8_t *bytes)
{
    if (asou4_sequencer_is_running(&unit->sequencer))
        return FW_MODBUS_BUSY;
    for (int i = 0; i < count; i++)
        if (fw_get16(bytes + 2 * i) > ASOU4_FULL)
            return FW_MODBUS_BAD_VALUE;
    for (int i = 0; i < count; i++)
        unit->sequencer.levels[first + i] = bytes[2 * i + 1];
    return FW_MODBUS_OK;
}

static void take_order(Asou4 *unit, const uint8_t *bytes)
{
    Asou4Order order = {
        .is_call = fw_get16(bytes) & ASOU4_ORDER_CALL,
        .by_radio = fw_get16(bytes) & ASOU4_ORDER_RADIO,
        .place = {bytes[2], bytes[3]},
        .mask = fw_get16(bytes + 4),
        .result = fw_get16(bytes + 6),
    };
    asou4_sequencer_obey(&unit->sequencer, order);
}

void asou4_send_order(void *unit, Asou4Order order)
{
    uint8_t pdu[WRITE_HEADER + 2 * ASOU4_ORDER_REGISTERS] = {FW_MODBUS_WRITE_MANY},
                                   *data = pdu + WRITE_HEADER;

    fw_put16(pdu + 1, ASOU4_REG_ORDER);
    fw_put16(pdu + 3, ASOU4_ORDER_REGISTERS);
    pdu[WRITE_HEADER - 1] = 2 * ASOU4_ORDER_REGISTERS;
    fw_put16(data, (order.is_call ? ASOU4_ORDER_CALL : 0) | (order.by_radio ? ASOU4_ORDER_RADIO : 0));
    fw_put16(data + 2, pack(order.place));
    fw_put16(data + 4, order.mask);
    fw_put16(data + 6, order.result);
    fw_rtu_send(((Asou4 *)unit)->board, LINE,
                &(FwModbusFrame){.unit = BROADCAST, .pdu = pdu, .length = sizeof pdu});
}

static FwModbusException write_order(void *context, uint16_t address, uint16_t count, const uint8_t *bytes)
{
    if (address != ASOU4_REG_ORDER || count != ASOU4_ORDER_REGISTERS)
        return FW_MODBUS_BAD_ADDRESS;
    take_order(context, bytes);
    return FW_MODBUS_OK;
}

static FwModbusException write_registers(void *context, uint16_t address, uint16_t count,
                                         const uint8_t *bytes)
{
    Asou4 *unit = context;
    uint16_t value = fw_get16(bytes);

    if (address >= FW_SERVICE_FIRST)
        return fw_service_write(&unit->service, address, count, bytes);
    if (address + count <= ASOU4_REG_LEVELS + ASOU4_OUTPUTS)
        return write_levels(unit, address, count, bytes);
    if (count != 1 || (address != ASOU4_REG_RESET && address != ASOU4_REG_START_POINT))
        return write_order(unit, address, count, bytes);
    if (value < 1 || value > (address == ASOU4_REG_RESET ? 1 : ASOU4_START_POINTS))
        return FW_MODBUS_BAD_VALUE;
    if (address == ASOU4_REG_RESET)
        asou4_reset(unit);
    else
        asou4_start(unit, value);
    return FW_MODBUS_OK;
}

static FwIdentity identify(void *context)
{
    const Asou4 *unit = context;
    return fw_identity(unit->board, asou4_core.name, unit->model);
}

void asou4_take_frame(Asou4 *unit, const FwModbusFrame *frame)
{
    static const FwModbusServer server = {
        .read = read_registers, .write = write_registers, .identify = identify};
    static const FwModbusServer listener = {.write = write_order};
    uint8_t unsent[FW_MODBUS_MAX_PDU];

    if (frame->unit == BROADCAST) {
        fw_modbus_answer(&listener, unit, frame->pdu, frame->length, unsent);
    } else if (frame->unit == unit->settings.number || frame->unit == unit->former_number) {
        unit->former_number = frame->unit;
        fw_rtu_serve(&server, unit, unit->board, LINE, frame);
    }
}
