#include "boards/door.h"

#include "boards/bootloader.h"
#include "common/bytes.h"

enum {
    OPEN_MS = 10000
};

void fw_announce(const FwBoard *board, uint8_t unit, const FwIdentity *identity)
{
    uint8_t pdu[2 + FW_IDENTITY_SIZE] = {FW_MODBUS_IDENTIFY, FW_IDENTITY_SIZE};

    fw_identity_encode(identity, pdu + 2);
    fw_rtu_send(board, 0, &(FwModbusFrame){.unit = unit, .pdu = pdu, .length = sizeof pdu});
}

void fw_door_init(FwDoor *self, const FwBoard *board, const FwCore *core, uint8_t model)
{
    self->board = board;
    self->identity = fw_identity(board, core->name, model);
    self->unit = FW_BOOT_DEFAULT_UNIT;
    for (const char *const *read = core->knock; read && *read; read++)
        for (const char *at = *read; *at && self->knock_length < FW_KNOCK_MAX; at++)
            self->knock[self->knock_length++] = (uint8_t)*at;
}

static FwModbusException write_restart(void *self, uint16_t address, uint16_t count, const uint8_t *bytes)
{
    static const FwRegion no_regions[] = {{0}};
    static const FwServiceMap map = {no_regions};

    return fw_service_write(&(FwService){&map, ((FwDoor *)self)->board}, address, count, bytes);
}

static size_t request_length(const uint8_t *pdu, size_t available)
{
    if (pdu[0] != FW_SERVICE_TUNNEL)
        return fw_modbus_request_length(pdu, available);
    return available < 2 ? 2 : 1 + fw_modbus_request_length(pdu + 1, available - 1);
}

static bool asks_for_restart(const FwModbusFrame *frame)
{
    const uint8_t *pdu = frame->pdu + (frame->pdu[0] == FW_SERVICE_TUNNEL);

    return frame->length > 3 && (pdu[0] == FW_MODBUS_WRITE_ONE || pdu[0] == FW_MODBUS_WRITE_MANY) &&
           fw_get16(pdu + 1) == FW_SERVICE_RESTART;
}

static bool ends_knock(FwDoor *self, uint8_t byte)
{
    fw_copy(self->heard, self->heard + 1, self->knock_length - 1);
    self->heard[self->knock_length - 1] = byte;
    return fw_equal(self->heard, self->knock, self->knock_length);
}

void fw_door_receive(FwDoor *self, uint8_t byte)
{
    static const FwModbusServer server = {.write = write_restart};
    FwModbusFrame frame;

    if (self->knock_length > 0 && ends_knock(self, byte)) {
        self->open_ms = OPEN_MS;
        fw_announce(self->board, FW_BOOT_DEFAULT_UNIT, &self->identity);
    }
    if (self->knock_length > 0 && self->open_ms == 0)
        return;
    if (fw_rtu_receive(&self->receiver, request_length, byte, &frame) && asks_for_restart(&frame)) {
        self->unit = frame.unit;
        /* A core with no knock speaks Modbus, and answers for itself. */
        if (self->knock_length > 0)
            fw_rtu_serve(&server, self, self->board, 0, &frame);
    }
}

void fw_door_advance(FwDoor *self, uint32_t ms)
{
    FwModbusFrame ignored;

    self->open_ms -= ms < self->open_ms ? ms : self->open_ms;
    fw_rtu_advance(&self->receiver, request_length, ms, &ignored);
}
