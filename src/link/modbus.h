/* A Modbus client, RTU or TCP, whose traffic all passes an FrLink. */
#pragma once

#include "common/bytes.h"
#include "common/modbus.h"
#include "link/link.h"

typedef enum {
    FR_MODBUS_RTU,
    FR_MODBUS_TCP
} FrModbusFraming;

typedef struct FrModbusRequest {
    const char *name; /* for messages; NULL puts the request in words */
    const guint8 *pdu;
    gsize length;
    guint work_ms;
    FrRequestFlags flags; /* REPEATABLE; MIRRORED for a maker's function whose reply equals it */
    /* RTU, optional: the request that this one carries for another unit, whose reply may come back bare. */
    const struct FrModbusRequest *carried;
    guint8 carried_unit;
} FrModbusRequest;

typedef struct FrModbus FrModbus;

/* The first five members may be changed between requests. */
struct FrModbus {
    guint8 unit; /* 0 to 255; unit 0 is expected to answer like any other */
    /* RTU. A reply whose length this does not know is taken once all that has come has a good CRC. */
    FwPduLength reply_length;
    /* What fr_modbus_call() exchanges PDUs with: fr_modbus_exchange(), or a function that wraps it. */
    GBytes *(*carry)(FrModbus *modbus, const FrModbusRequest *request, GError **error);
    gpointer carry_data;
    FrLink *link;

    FrModbusFraming framing;
    guint8 exception; /* the code that made the last call fail, or 0 */
    struct FrModbusFramer *framer;
};

/* The link is borrowed. Fails only when the process has no descriptors left. */
FrModbus *fr_modbus_new(FrLink *link, FrModbusFraming framing, guint8 unit, GError **error);
void fr_modbus_free(FrModbus *modbus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrModbus, fr_modbus_free)

/* The PDU that answers the request, which may be an exception. */
GBytes *fr_modbus_exchange(FrModbus *modbus, const FrModbusRequest *request, GError **error);
/* The same through `carry`, with an exception turned into FR_ERROR_REFUSED in words. */
GBytes *fr_modbus_call(FrModbus *modbus, const FrModbusRequest *request, GError **error);

/* Holding registers, in as few requests as will carry them. Writes use function 0x10, whose reply cannot
 * be mistaken for an echo, and are repeated after a lost reply. */
gboolean fr_modbus_read(FrModbus *modbus, guint16 address, guint count, guint16 *values, GError **error);
gboolean fr_modbus_write(FrModbus *modbus, guint16 address, guint count, const guint16 *values,
                         GError **error);

/* One request each, with the registers as they travel: high byte first. */
gboolean fr_modbus_read_bytes(FrModbus *modbus, guint16 address, guint count, guint8 *bytes, GError **error);
gboolean fr_modbus_write_bytes(FrModbus *modbus, guint16 address, guint count, const guint8 *bytes,
                               guint work_ms, GError **error);

/* Takes a whole frame apart; FALSE if its header or CRC is wrong. */
gboolean fr_modbus_unwrap(FrModbusFraming framing, const guint8 *bytes, gsize length, FwModbusFrame *frame);
