/* Modbus in words, both ways, for the terminal. Registers count from 0, as on the wire. */
#pragma once

#include "link/modbus.h"

const char *fr_modbus_exception_text(guint8 code);

/* A request as it would be typed, without the values of a write: `read 16 2`. */
char *fr_modbus_name_request(const guint8 *pdu, gsize length);

/* PDUs of at least one byte in words. */
char *fr_modbus_describe_request(const guint8 *pdu, gsize length);
char *fr_modbus_describe_reply(const guint8 *pdu, gsize length);

/* Optional for fr_modbus_explain(): a device's own words for a PDU, or NULL to leave it to the above. */
typedef char *(*FrModbusDescriber)(const guint8 *pdu, gsize length, gboolean is_reply);

/* For FrDevice.explain: a frame of either framing, with its unit. NULL for what is not a frame. */
char *fr_modbus_explain(const FrTraffic *traffic, FrModbusDescriber describe);

/* The PDU for `read ADDRESS [COUNT]`, `read-input ADDRESS [COUNT]`, `write ADDRESS VALUE...`, `identify`,
 * or hex bytes. Hex that is a standard request only after its first byte, or that ends in its own CRC, starts
 * with the unit: that goes to `*unit`, which is otherwise left alone. */
GBytes *fr_modbus_parse_request(const char *text, guint8 *unit, GError **error);

/* For FrDriver.send. The reply is the PDU in hex, then in words. Only a read is ever repeated. */
gboolean fr_modbus_send_text(FrModbus *modbus, const char *text, char **reply, GError **error);
/* The same for a request that has been parsed. `describe` may be NULL. */
gboolean fr_modbus_send_pdu(FrModbus *modbus, GBytes *typed, FrModbusDescriber describe, char **reply,
                            GError **error);
