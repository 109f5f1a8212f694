#include "common/bytes.h"
#include "common/modbus.h"

enum {
    REGISTERS = 0x10000,
    WRITE_REPLY = 5
};

size_t fw_modbus_refuse(uint8_t function, uint8_t exception, uint8_t *reply)
{
    reply[0] = function | FW_MODBUS_EXCEPTION;
    reply[1] = exception;
    return 2;
}

static FwModbusException check_range(uint16_t address, uint16_t count, uint16_t most)
{
    if (count == 0 || count > most)
        return FW_MODBUS_BAD_VALUE;
    return address + count > REGISTERS ? FW_MODBUS_BAD_ADDRESS : FW_MODBUS_OK;
}

static size_t read_registers(const FwModbusServer *server, void *context, const uint8_t *request,
                             uint8_t *reply)
{
    uint16_t address = fw_get16(request + 1), count = fw_get16(request + 3);
    FwModbusException exception = check_range(address, count, FW_MODBUS_MAX_READ);

    if (!exception)
        exception = server->read(context, address, count, reply + 2);
    if (exception)
        return fw_modbus_refuse(request[0], (uint8_t)exception, reply);
    reply[0] = request[0];
    reply[1] = (uint8_t)(2 * count);
    return 2U + reply[1];
}

static size_t write_registers(const FwModbusServer *server, void *context, const uint8_t *request,
                              uint8_t *reply)
{
    bool is_one = request[0] == FW_MODBUS_WRITE_ONE;
    uint16_t address = fw_get16(request + 1), count = is_one ? 1 : fw_get16(request + 3);
    FwModbusException exception = check_range(address, count, FW_MODBUS_MAX_WRITE);

    if (!exception)
        exception = server->write(context, address, count, request + (is_one ? 3 : 6));
    if (exception)
        return fw_modbus_refuse(request[0], (uint8_t)exception, reply);
    fw_copy(reply, request, WRITE_REPLY);
    return WRITE_REPLY;
}

static size_t identify(const FwModbusServer *server, void *context, const uint8_t *request, uint8_t *reply)
{
    FwIdentity identity = server->identify(context);

    reply[0] = request[0];
    reply[1] = FW_IDENTITY_SIZE;
    fw_identity_encode(&identity, reply + 2);
    return 2 + FW_IDENTITY_SIZE;
}

typedef size_t (*Handler)(const FwModbusServer *, void *, const uint8_t *, uint8_t *);

static Handler handler_for(const FwModbusServer *server, uint8_t function)
{
    if (server->read && (function == FW_MODBUS_READ_HOLDING || function == FW_MODBUS_READ_INPUT))
        return read_registers;
    if (server->write && (function == FW_MODBUS_WRITE_ONE || function == FW_MODBUS_WRITE_MANY))
        return write_registers;
    return server->identify && function == FW_MODBUS_IDENTIFY ? identify : NULL;
}

size_t fw_modbus_answer(const FwModbusServer *server, void *context, const uint8_t *request, size_t length,
                        uint8_t reply[FW_MODBUS_MAX_PDU])
{
    Handler handler = handler_for(server, request[0]);

    if (handler && fw_modbus_request_length(request, length) != length)
        return fw_modbus_refuse(request[0], FW_MODBUS_BAD_VALUE, reply);
    if (handler)
        return handler(server, context, request, reply);

    size_t reply_length = server->other ? server->other(context, request, length, reply) : 0;
    return reply_length ? reply_length : fw_modbus_refuse(request[0], FW_MODBUS_BAD_FUNCTION, reply);
}

static FwModbusFrame reply_to(const FwModbusServer *server, void *context, const FwModbusFrame *request,
                              uint8_t *pdu)
{
    size_t length = fw_modbus_answer(server, context, request->pdu, request->length, pdu);
    return (FwModbusFrame){request->unit, request->transaction, pdu, length};
}

void fw_rtu_serve(const FwModbusServer *server, void *context, const FwBoard *board, uint8_t port,
                  const FwModbusFrame *request)
{
    uint8_t pdu[FW_MODBUS_MAX_PDU];

    /* An exception is somebody's reply, perhaps the echo of ours: answering it might never end. */
    if (request->pdu[0] & FW_MODBUS_EXCEPTION)
        return;

    FwModbusFrame reply = reply_to(server, context, request, pdu);
    fw_rtu_send(board, port, &reply);
}

void fw_tcp_serve(const FwModbusServer *server, void *context, const FwBoard *board, uint8_t port,
                  const FwModbusFrame *request)
{
    uint8_t pdu[FW_MODBUS_MAX_PDU];
    FwModbusFrame reply = reply_to(server, context, request, pdu);

    fw_tcp_send(board, port, &reply);
}
