/* What the controller answers at its own address, on any port. */
#include "k3106/parts.h"

typedef struct {
    K3106 *unit;
    K3106Way way;
} Asker;

static FwModbusException read_registers(void *context, uint16_t address, uint16_t count, uint8_t *bytes)
{
    const K3106Vm *vm = &((Asker *)context)->unit->vm;

    if (address + count > K3106_REGISTERS)
        return FW_MODBUS_BAD_ADDRESS;
    for (unsigned i = 0; i < count; i++)
        fw_put16(bytes + 2 * i, vm->registers[address + i]);
    return FW_MODBUS_OK;
}

static FwModbusException write_registers(void *context, uint16_t address, uint16_t count,
                                         const uint8_t *bytes)
{
    K3106Vm *vm = &((Asker *)context)->unit->vm;

    if (address + count > K3106_REGISTERS)
        return FW_MODBUS_BAD_ADDRESS;
    for (unsigned i = 0; i < count; i++)
        vm->registers[address + i] = fw_get16(bytes + 2 * i);
    k3106_vm_wake(vm);
    return FW_MODBUS_OK;
}

/* Whoever asks over a bus may be behind a gateway, where the number would name another unit's port. */
static FwIdentity identify(void *context)
{
    const Asker *asker = context;
    FwIdentity identity = k3106_identity(asker->unit);

    if (asker->way < K3106_VIA_LAN1)
        identity.service_port = 0;
    return identity;
}

static size_t put_identifier(const Asker *asker, uint8_t *reply)
{
    static const char text[] = "K-3106 Ferrule";
    size_t length = K3106_IDENTIFIER_TEXT + sizeof text - 1;

    reply[0] = K3106_FN_IDENTIFIER;
    reply[1] = (uint8_t)(length - 2);
    reply[K3106_IDENTIFIER_WAY] = (uint8_t)asker->way;
    reply[K3106_IDENTIFIER_DEFAULT_MODE] = asker->unit->default_mode;
    fw_copy(reply + K3106_IDENTIFIER_TEXT, text, sizeof text - 1);
    return length;
}

static size_t serve_tunnel(K3106 *unit, const uint8_t *pdu, size_t length, uint8_t *reply)
{
    if (length < 2)
        return fw_modbus_refuse(pdu[0], FW_MODBUS_BAD_VALUE, reply);

    /* The longest answer, to a read of 125 registers, still leaves this byte free. */
    size_t inner = k3106_serve_service(unit, pdu + 1, length - 1, reply);
    fw_copy(reply + 1, reply, inner);
    reply[0] = pdu[0];
    return 1 + inner;
}

static size_t serve_other(void *context, const uint8_t *pdu, size_t length, uint8_t *reply)
{
    const Asker *asker = context;

    if (k3106_is_transit(pdu[0]))
        return k3106_serve_transit(asker->unit, asker->way, pdu, length, reply);
    switch (pdu[0]) {
    case K3106_FN_EMPTY:
        reply[0] = pdu[0];
        return 1;
    case K3106_FN_IDENTIFIER:
        return put_identifier(asker, reply);
    case K3106_FN_MENU:
        return k3106_serve_menu(asker->unit, pdu, length, reply);
    case K3106_FN_SERVICE:
        return asker->way < K3106_VIA_LAN1 ? serve_tunnel(asker->unit, pdu, length, reply) : 0;
    default:
        return 0;
    }
}

size_t k3106_serve(K3106 *unit, K3106Way way, const uint8_t *pdu, size_t length, uint8_t *reply)
{
    static const FwModbusServer server = {read_registers, write_registers, identify, serve_other};
    return fw_modbus_answer(&server, &(Asker){unit, way}, pdu, length, reply);
}
