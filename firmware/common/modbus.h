/* Modbus for cores: frames in and out, and a server for registers. A PDU is a function code and its data. */
#pragma once

#include "common/identity.h"

enum {
    FW_MODBUS_MAX_PDU = 253,
    FW_MODBUS_MAX_READ = 125,
    FW_MODBUS_MAX_WRITE = 123,
    FW_RTU_OVERHEAD = 3, /* the unit before the PDU and the CRC after it */
    FW_TCP_HEADER = 7,
    FW_MODBUS_MAX_FRAME = FW_TCP_HEADER + FW_MODBUS_MAX_PDU
};

typedef enum {
    FW_MODBUS_READ_COILS = 0x01,
    FW_MODBUS_READ_CONTACTS = 0x02,
    FW_MODBUS_READ_HOLDING = 0x03,
    FW_MODBUS_READ_INPUT = 0x04,
    FW_MODBUS_WRITE_COIL = 0x05,
    FW_MODBUS_WRITE_ONE = 0x06,
    FW_MODBUS_WRITE_COILS = 0x0F,
    FW_MODBUS_WRITE_MANY = 0x10,
    FW_MODBUS_IDENTIFY = 0x11,
    FW_MODBUS_EXCEPTION = 0x80, /* a flag on the function code */
} FwModbusFunction;

typedef enum {
    FW_MODBUS_OK,
    FW_MODBUS_BAD_FUNCTION,
    FW_MODBUS_BAD_ADDRESS,
    FW_MODBUS_BAD_VALUE,
    FW_MODBUS_FAILURE,
    FW_MODBUS_ACKNOWLEDGED,
    FW_MODBUS_BUSY,
    FW_MODBUS_NO_PATH = 0x0A,
    FW_MODBUS_NO_ANSWER,
} FwModbusException;

/* ---- Frames ---- */

typedef struct {
    uint8_t unit;
    uint16_t transaction; /* TCP only */
    const uint8_t *pdu;   /* of a received frame: good until the receiver is next used */
    size_t length;
} FwModbusFrame;

/* The length of the PDU of which `available` bytes, at least one, have come; any number above `available`
 * while it is too early to say; 0 if the contents do not tell. A core with functions of its own has one
 * that knows them and leaves the rest to these two. */
typedef size_t (*FwPduLength)(const uint8_t *pdu, size_t available);
size_t fw_modbus_request_length(const uint8_t *pdu, size_t available);
size_t fw_modbus_reply_length(const uint8_t *pdu, size_t available);

/* One for each port. All zero is empty, and zeroing `length` forgets half a frame. */
typedef struct {
    uint8_t bytes[FW_MODBUS_MAX_FRAME];
    uint16_t length;
    uint16_t quiet_ms;
} FwModbusReceiver;

/* True when this byte ends a frame, for whichever unit. Junk before the frame is skipped. */
bool fw_rtu_receive(FwModbusReceiver *receiver, FwPduLength measure, uint8_t byte, FwModbusFrame *frame);
/* Silence ends a frame of unknown length, and later voids half a frame. Pass these on from the core's own. */
uint32_t fw_rtu_idle_ms(const FwModbusReceiver *receiver);
bool fw_rtu_advance(FwModbusReceiver *receiver, FwPduLength measure, uint32_t ms, FwModbusFrame *frame);
bool fw_rtu_crc_matches(const uint8_t *bytes, size_t length);
void fw_rtu_send(const FwBoard *board, uint8_t port, const FwModbusFrame *frame);

bool fw_tcp_receive(FwModbusReceiver *receiver, uint8_t byte, FwModbusFrame *frame);
/* The length of the frame with this header, or 0 if it is none. */
size_t fw_tcp_frame_length(const uint8_t header[FW_TCP_HEADER]);
void fw_tcp_send(const FwBoard *board, uint8_t port, const FwModbusFrame *frame);

/* ---- Server ---- */

/* Registers travel as bytes, high byte first. Counts are in range, and no range passes 0xFFFF.
 * A member left NULL gives exception 01. */
typedef struct {
    FwModbusException (*read)(void *context, uint16_t address, uint16_t count, uint8_t *bytes);
    FwModbusException (*write)(void *context, uint16_t address, uint16_t count, const uint8_t *bytes);
    FwIdentity (*identify)(void *context);
    /* The core's own functions. Returns the reply's length, or 0 for a function that it does not have. */
    size_t (*other)(void *context, const uint8_t *request, size_t length, uint8_t *reply);
} FwModbusServer;

/* Carries out a request of at least one byte, and returns the length of the reply. */
size_t fw_modbus_answer(const FwModbusServer *server, void *context, const uint8_t *request, size_t length,
                        uint8_t reply[FW_MODBUS_MAX_PDU]);
size_t fw_modbus_refuse(uint8_t function, uint8_t exception, uint8_t *reply);

/* The same, and sends the reply. The caller has decided that the frame is for this unit. */
void fw_rtu_serve(const FwModbusServer *server, void *context, const FwBoard *board, uint8_t port,
                  const FwModbusFrame *request);
void fw_tcp_serve(const FwModbusServer *server, void *context, const FwBoard *board, uint8_t port,
                  const FwModbusFrame *request);
