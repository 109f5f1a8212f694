#include "common/bytes.h"
#include "common/checksum.h"
#include "common/modbus.h"

enum {
    FIXED_PDU = 5,    /* a function code and two words */
    WRITE_HEADER = 6, /* the same and a byte count */
    GAP_MS = 20,
    STALE_MS = 250, /* far longer than the pause that a USB adapter leaves inside a frame */
    LONGEST_RTU_FRAME = FW_MODBUS_MAX_PDU + FW_RTU_OVERHEAD
};

static size_t write_length(const uint8_t *pdu, size_t available)
{
    if (available < WRITE_HEADER)
        return WRITE_HEADER;

    size_t count = fw_get16(pdu + 3);
    size_t size = pdu[0] == FW_MODBUS_WRITE_MANY ? 2 * count : (count + 7) / 8;
    return pdu[5] == size ? WRITE_HEADER + size : 0;
}

size_t fw_modbus_request_length(const uint8_t *pdu, size_t available)
{
    if (pdu[0] >= FW_MODBUS_READ_COILS && pdu[0] <= FW_MODBUS_WRITE_ONE)
        return FIXED_PDU;
    if (pdu[0] == FW_MODBUS_WRITE_COILS || pdu[0] == FW_MODBUS_WRITE_MANY)
        return write_length(pdu, available);
    return pdu[0] == FW_MODBUS_IDENTIFY ? 1 : 0;
}

size_t fw_modbus_reply_length(const uint8_t *pdu, size_t available)
{
    switch (pdu[0]) {
    case FW_MODBUS_READ_COILS:
    case FW_MODBUS_READ_CONTACTS:
    case FW_MODBUS_READ_HOLDING:
    case FW_MODBUS_READ_INPUT:
    case FW_MODBUS_IDENTIFY:
        return available < 2 ? 2 : 2U + pdu[1];
    case FW_MODBUS_WRITE_COIL:
    case FW_MODBUS_WRITE_ONE:
    case FW_MODBUS_WRITE_COILS:
    case FW_MODBUS_WRITE_MANY:
        return FIXED_PDU;
    default:
        return pdu[0] & FW_MODBUS_EXCEPTION ? 2 : 0;
    }
}

bool fw_rtu_crc_matches(const uint8_t *bytes, size_t length)
{
    return length > FW_RTU_OVERHEAD && fw_crc16(bytes, length) == 0;
}

static void drop_first_byte(FwModbusReceiver *receiver)
{
    fw_copy(receiver->bytes, receiver->bytes + 1, --receiver->length);
}

/* Looks for a frame that ends with the newest byte. The longer the silence, the less it has to prove. */
static bool find_frame(FwModbusReceiver *receiver, FwPduLength measure, FwModbusFrame *frame)
{
    for (size_t start = 0; start + FW_RTU_OVERHEAD < receiver->length; start++) {
        const uint8_t *bytes = receiver->bytes + start;
        size_t length = receiver->length - start;
        size_t expected = measure(bytes + 1, length - 1);
        bool is_long = expected > WRITE_HEADER && expected <= FW_MODBUS_MAX_PDU && length > WRITE_HEADER;

        /* The data of a long frame may hold anything, a whole short frame included. */
        if (is_long && expected + FW_RTU_OVERHEAD > length && receiver->quiet_ms < STALE_MS)
            return false;

        bool may_end = expected + FW_RTU_OVERHEAD == length || receiver->quiet_ms >= STALE_MS ||
                       (expected == 0 && receiver->quiet_ms >= GAP_MS);
        if (may_end && fw_rtu_crc_matches(bytes, length)) {
            *frame = (FwModbusFrame){.unit = bytes[0], .pdu = bytes + 1, .length = length - FW_RTU_OVERHEAD};
            receiver->length = 0;
            return true;
        }
    }
    return false;
}

bool fw_rtu_receive(FwModbusReceiver *receiver, FwPduLength measure, uint8_t byte, FwModbusFrame *frame)
{
    if (receiver->length >= LONGEST_RTU_FRAME)
        drop_first_byte(receiver);
    receiver->bytes[receiver->length++] = byte;
    receiver->quiet_ms = 0;
    return find_frame(receiver, measure, frame);
}

uint32_t fw_rtu_idle_ms(const FwModbusReceiver *receiver)
{
    if (receiver->length == 0)
        return FW_IDLE_FOREVER;
    return (uint32_t)(receiver->quiet_ms < GAP_MS ? GAP_MS : STALE_MS) - receiver->quiet_ms;
}

bool fw_rtu_advance(FwModbusReceiver *receiver, FwPduLength measure, uint32_t ms, FwModbusFrame *frame)
{
    if (receiver->length == 0)
        return false;

    bool is_due = ms >= fw_rtu_idle_ms(receiver);
    receiver->quiet_ms = (uint16_t)(ms < STALE_MS ? receiver->quiet_ms + ms : STALE_MS);

    bool found = is_due && find_frame(receiver, measure, frame);
    if (receiver->quiet_ms >= STALE_MS)
        receiver->length = 0;
    return found;
}

void fw_rtu_send(const FwBoard *board, uint8_t port, const FwModbusFrame *frame)
{
    uint8_t bytes[LONGEST_RTU_FRAME];
    size_t length = 1 + frame->length;

    bytes[0] = frame->unit;
    fw_copy(bytes + 1, frame->pdu, frame->length);

    uint16_t crc = fw_crc16(bytes, length);
    bytes[length++] = (uint8_t)crc;
    bytes[length++] = (uint8_t)(crc >> 8);
    board->send(board->context, port, bytes, length);
}

size_t fw_tcp_frame_length(const uint8_t header[FW_TCP_HEADER])
{
    size_t length = FW_TCP_HEADER - 1U + fw_get16(header + 4);
    return fw_get16(header + 2) == 0 && length > FW_TCP_HEADER && length <= FW_MODBUS_MAX_FRAME ? length : 0;
}

bool fw_tcp_receive(FwModbusReceiver *receiver, uint8_t byte, FwModbusFrame *frame)
{
    const uint8_t *bytes = receiver->bytes;

    receiver->bytes[receiver->length++] = byte;
    if (receiver->length < FW_TCP_HEADER)
        return false;

    size_t length = fw_tcp_frame_length(bytes);
    if (length == 0)
        drop_first_byte(receiver);
    if (receiver->length != length)
        return false;
    *frame = (FwModbusFrame){bytes[6], fw_get16(bytes), bytes + FW_TCP_HEADER, length - FW_TCP_HEADER};
    receiver->length = 0;
    return true;
}

void fw_tcp_send(const FwBoard *board, uint8_t port, const FwModbusFrame *frame)
{
    uint8_t bytes[FW_MODBUS_MAX_FRAME];

    fw_put16(bytes, frame->transaction);
    fw_put16(bytes + 2, 0);
    fw_put16(bytes + 4, (uint16_t)(1 + frame->length));
    bytes[6] = frame->unit;
    fw_copy(bytes + FW_TCP_HEADER, frame->pdu, frame->length);
    board->send(board->context, port, bytes, FW_TCP_HEADER + frame->length);
}
