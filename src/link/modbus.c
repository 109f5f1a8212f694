/* libmodbus frames each request, into a socket pair, from where the link takes it. Replies are picked out
 * here, because libmodbus cannot look past an echo, junk or another unit's frame, nor wait on a virtual
 * clock. */
#include "link/modbus.h"

#include "base/error.h"
#include "link/modbus-text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <modbus.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    REGISTERS = 0x10000,
    FIXED_PDU = 5,
    WRITE_HEADER = 6
};

struct FrModbusFramer {
    modbus_t *context;
    int sockets[2];
    guint16 transaction;
};

typedef struct {
    const FrModbus *modbus;
    const FrModbusRequest *request;
} Awaited;

FrModbus *fr_modbus_new(FrLink *link, FrModbusFraming framing, guint8 unit, GError **error)
{
    g_autofree struct FrModbusFramer *framer = g_new0(struct FrModbusFramer, 1);

    if (socketpair(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0, framer->sockets) < 0) {
        fr_fail(error, FR_ERROR_PORT, _("Cannot set up Modbus: %s"), g_strerror(errno));
        return NULL;
    }
    /* The context never connects, so its address and speed mean nothing. */
    framer->context =
        framing == FR_MODBUS_TCP ? modbus_new_tcp(NULL, 0) : modbus_new_rtu("unused", 9600, 'N', 8, 1);
    modbus_set_socket(framer->context, framer->sockets[0]);

    FrModbus *modbus = g_new(FrModbus, 1);
    *modbus = (FrModbus){.unit = unit,
                         .reply_length = fw_modbus_reply_length,
                         .carry = fr_modbus_exchange,
                         .link = link,
                         .framing = framing,
                         .framer = g_steal_pointer(&framer)};
    return modbus;
}

void fr_modbus_free(FrModbus *modbus)
{
    modbus_free(modbus->framer->context);
    close(modbus->framer->sockets[0]);
    close(modbus->framer->sockets[1]);
    g_free(modbus->framer);
    g_free(modbus);
}

static gssize frame_request(FrModbus *modbus, const FrModbusRequest *request, guint8 *frame)
{
    struct FrModbusFramer *framer = modbus->framer;
    guint8 raw[1 + FW_MODBUS_MAX_PDU] = {modbus->unit};

    memcpy(raw + 1, request->pdu, request->length);
    if (modbus_send_raw_request(framer->context, raw, (int)request->length + 1) < 0)
        return -1;

    gssize length = recv(framer->sockets[1], frame, FW_MODBUS_MAX_FRAME, MSG_DONTWAIT);
    /* libmodbus gives every raw request the same id. */
    if (modbus->framing == FR_MODBUS_TCP)
        fw_put16(frame, ++framer->transaction);
    return length;
}

gboolean fr_modbus_unwrap(FrModbusFraming framing, const guint8 *bytes, gsize length, FwModbusFrame *frame)
{
    if (framing == FR_MODBUS_RTU && fw_rtu_crc_matches(bytes, length))
        *frame = (FwModbusFrame){bytes[0], 0, bytes + 1, length - FW_RTU_OVERHEAD};
    else if (framing == FR_MODBUS_TCP && length > FW_TCP_HEADER && fw_tcp_frame_length(bytes) == length)
        *frame = (FwModbusFrame){bytes[6], fw_get16(bytes), bytes + FW_TCP_HEADER, length - FW_TCP_HEADER};
    else
        return FALSE;
    return TRUE;
}

static gboolean reads_registers(const FrModbusRequest *request)
{
    return request->length == FIXED_PDU &&
           (request->pdu[0] == FW_MODBUS_READ_HOLDING || request->pdu[0] == FW_MODBUS_READ_INPUT);
}

/* Whether a PDU, of which `length` bytes have come, agrees with the request so far. */
static gboolean could_answer(const FrModbusRequest *request, const guint8 *pdu, gsize length)
{
    guint8 function = request->pdu[0];

    if (length == 0 || pdu[0] == (function | FW_MODBUS_EXCEPTION))
        return TRUE;
    if (pdu[0] != function)
        return FALSE;
    if (reads_registers(request))
        return length < 2 || pdu[1] == 2 * fw_get16(request->pdu + 3);
    if (function == FW_MODBUS_WRITE_ONE || function == FW_MODBUS_WRITE_MANY)
        return memcmp(pdu, request->pdu, MIN(MIN(length, request->length), FIXED_PDU)) == 0;
    return TRUE;
}

static FrFrameKind rtu_frame(FwPduLength measure, const guint8 *bytes, gsize length, gsize *used)
{
    if (length < 2)
        return FR_FRAME_INCOMPLETE;

    gsize pdu_length = measure(bytes + 1, length - 1);
    *used = pdu_length ? pdu_length + FW_RTU_OVERHEAD : length;
    if (*used > FW_MODBUS_MAX_FRAME)
        return FR_FRAME_JUNK;
    if (*used <= length && fw_rtu_crc_matches(bytes, *used))
        return FR_FRAME_REPORT;
    return *used > length || pdu_length == 0 ? FR_FRAME_INCOMPLETE : FR_FRAME_JUNK;
}

static FrFrameKind tcp_frame(const guint8 *bytes, gsize length, gsize *used)
{
    if (length < FW_TCP_HEADER)
        return FR_FRAME_INCOMPLETE;
    *used = fw_tcp_frame_length(bytes);
    return *used == 0 ? FR_FRAME_JUNK : *used > length ? FR_FRAME_INCOMPLETE : FR_FRAME_REPORT;
}

static gboolean could_be_rtu_reply(const Awaited *awaited, const guint8 *bytes, gsize length)
{
    const FrModbusRequest *request = awaited->request;
    gboolean from_asked = bytes[0] == awaited->modbus->unit;

    if (from_asked && could_answer(request, bytes + 1, length - 1))
        return TRUE;
    return request->carried && (from_asked || bytes[0] == request->carried_unit) &&
           could_answer(request->carried, bytes + 1, length - 1);
}

/* REPLY or INCOMPLETE if the awaited reply starts here; else JUNK. */
static FrFrameKind match_reply(const Awaited *awaited, const guint8 *bytes, gsize length, gsize *used)
{
    const FrModbus *modbus = awaited->modbus;
    FrFrameKind kind = FR_FRAME_JUNK;

    if (modbus->framing == FR_MODBUS_TCP) {
        if (length < 2 || fw_get16(bytes) == modbus->framer->transaction)
            kind = tcp_frame(bytes, length, used);
    } else if (could_be_rtu_reply(awaited, bytes, length)) {
        kind = rtu_frame(modbus->reply_length, bytes, length, used);
    }
    return kind == FR_FRAME_REPORT ? FR_FRAME_REPLY : kind;
}

/* REPORT for a whole frame that is somebody else's, or late. */
static FrFrameKind match_other(const FrModbus *modbus, const guint8 *bytes, gsize length, gsize *used)
{
    if (modbus->framing == FR_MODBUS_TCP)
        return tcp_frame(bytes, length, used);
    if (rtu_frame(fw_modbus_request_length, bytes, length, used) == FR_FRAME_REPORT)
        return FR_FRAME_REPORT;
    return rtu_frame(modbus->reply_length, bytes, length, used);
}

static FrFrameKind find_reply(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    const Awaited *awaited = data;
    FrFrameKind kind = match_reply(awaited, bytes, length, used);
    gsize ignored;

    if (kind != FR_FRAME_JUNK)
        return kind;
    if (match_other(awaited->modbus, bytes, length, used) == FR_FRAME_REPORT)
        return FR_FRAME_REPORT;
    /* This is junk or half of another frame. Only a whole reply behind it settles which. */
    for (*used = 1; *used < length; ++*used)
        if (match_reply(awaited, bytes + *used, length - *used, &ignored) == FR_FRAME_REPLY)
            return FR_FRAME_JUNK;
    if (length <= 2 * FW_MODBUS_MAX_FRAME)
        return FR_FRAME_INCOMPLETE;
    *used = length - FW_MODBUS_MAX_FRAME;
    return FR_FRAME_JUNK;
}

static FrRequestFlags flags_for(const FrModbus *modbus, const FrModbusRequest *request)
{
    FrRequestFlags flags = request->flags;

    if (request->pdu[0] == FW_MODBUS_WRITE_ONE || request->pdu[0] == FW_MODBUS_WRITE_COIL)
        flags |= FR_REQUEST_MIRRORED;
    if (modbus->framing == FR_MODBUS_TCP)
        flags |= FR_REQUEST_SELF_MATCHING | FR_REQUEST_FRAMES_ECHO;
    return flags;
}

static gsize longest_reply(const FrModbusRequest *request)
{
    if (reads_registers(request))
        return FW_RTU_OVERHEAD + 2 + 2 * MIN(fw_get16(request->pdu + 3), FW_MODBUS_MAX_READ);
    if (request->pdu[0] == FW_MODBUS_WRITE_ONE || request->pdu[0] == FW_MODBUS_WRITE_MANY)
        return FW_RTU_OVERHEAD + FIXED_PDU;
    return FW_RTU_OVERHEAD + FW_MODBUS_MAX_PDU;
}

static char *name_of(const FrModbusRequest *request)
{
    return request->name ? g_strdup(request->name) : fr_modbus_name_request(request->pdu, request->length);
}

GBytes *fr_modbus_exchange(FrModbus *modbus, const FrModbusRequest *request, GError **error)
{
    guint8 frame[FW_MODBUS_MAX_FRAME];

    if (request->length == 0 || request->length > FW_MODBUS_MAX_PDU) {
        fr_fail(error, FR_ERROR_INVALID, _("A Modbus request holds 1 to %d bytes"), FW_MODBUS_MAX_PDU);
        return NULL;
    }

    gssize length = frame_request(modbus, request, frame);
    if (length < 0) {
        fr_fail(error, FR_ERROR_PORT, _("Cannot frame the request: %s"), modbus_strerror(errno));
        return NULL;
    }

    g_autofree char *name = name_of(request);
    Awaited awaited = {modbus, request};
    FrRequest framed = {.name = name,
                        .bytes = frame,
                        .length = (gsize)length,
                        .reply_length = longest_reply(request),
                        .work_ms = request->work_ms,
                        .flags = flags_for(modbus, request),
                        .framer = find_reply,
                        .data = &awaited};
    g_autoptr(GBytes) reply = fr_link_exchange(modbus->link, &framed, error);

    if (!reply)
        return NULL;
    if (modbus->framing == FR_MODBUS_TCP)
        return g_bytes_new_from_bytes(reply, FW_TCP_HEADER, g_bytes_get_size(reply) - FW_TCP_HEADER);
    return g_bytes_new_from_bytes(reply, 1, g_bytes_get_size(reply) - FW_RTU_OVERHEAD);
}

GBytes *fr_modbus_call(FrModbus *modbus, const FrModbusRequest *request, GError **error)
{
    gsize length;

    modbus->exception = 0;
    g_autoptr(GBytes) reply = modbus->carry(modbus, request, error);
    if (!reply)
        return NULL;

    const guint8 *pdu = g_bytes_get_data(reply, &length);
    gsize expected = length ? fw_modbus_reply_length(pdu, length) : 1;
    gboolean fits = could_answer(request, pdu, length) && (expected == 0 || expected == length);
    if (fits && !(pdu[0] & FW_MODBUS_EXCEPTION))
        return g_steal_pointer(&reply);

    g_autofree char *name = name_of(request);
    if (!fits) {
        fr_fail(error, FR_ERROR_DAMAGED, _("The reply to “%s” does not fit the request"), name);
        return NULL;
    }
    modbus->exception = pdu[1];
    fr_fail(error, FR_ERROR_REFUSED, _("The unit answered “%s” with exception %02X: %s"), name, pdu[1],
            fr_modbus_exception_text(pdu[1]));
    return NULL;
}

gboolean fr_modbus_read_bytes(FrModbus *modbus, guint16 address, guint count, guint8 *bytes, GError **error)
{
    guint8 pdu[FIXED_PDU] = {FW_MODBUS_READ_HOLDING};
    FrModbusRequest request = {.pdu = pdu, .length = sizeof pdu, .flags = FR_REQUEST_REPEATABLE};

    g_return_val_if_fail(count <= FW_MODBUS_MAX_READ, FALSE);
    fw_put16(pdu + 1, address);
    fw_put16(pdu + 3, (guint16)count);

    g_autoptr(GBytes) reply = fr_modbus_call(modbus, &request, error);
    if (reply)
        memcpy(bytes, (const guint8 *)g_bytes_get_data(reply, NULL) + 2, 2 * count);
    return reply != NULL;
}

gboolean fr_modbus_write_bytes(FrModbus *modbus, guint16 address, guint count, const guint8 *bytes,
                               guint work_ms, GError **error)
{
    guint8 pdu[FW_MODBUS_MAX_PDU] = {FW_MODBUS_WRITE_MANY};
    FrModbusRequest request = {NULL, pdu, WRITE_HEADER + 2 * count, work_ms, FR_REQUEST_REPEATABLE};

    g_return_val_if_fail(count <= FW_MODBUS_MAX_WRITE, FALSE);
    fw_put16(pdu + 1, address);
    fw_put16(pdu + 3, (guint16)count);
    pdu[5] = (guint8)(2 * count);
    memcpy(pdu + WRITE_HEADER, bytes, 2 * count);

    g_autoptr(GBytes) reply = fr_modbus_call(modbus, &request, error);
    return reply != NULL;
}

static gboolean check_span(guint16 address, guint count, GError **error)
{
    return count <= (guint)REGISTERS - address ||
           fr_fail(error, FR_ERROR_INVALID, _("Modbus has no registers past %d"), REGISTERS - 1);
}

gboolean fr_modbus_read(FrModbus *modbus, guint16 address, guint count, guint16 *values, GError **error)
{
    if (!check_span(address, count, error))
        return FALSE;
    for (guint done = 0; done < count; done += FW_MODBUS_MAX_READ) {
        guint piece = MIN(count - done, FW_MODBUS_MAX_READ);
        guint8 bytes[2 * FW_MODBUS_MAX_READ];

        if (!fr_modbus_read_bytes(modbus, (guint16)(address + done), piece, bytes, error))
            return FALSE;
        for (guint i = 0; i < piece; i++)
            values[done + i] = fw_get16(bytes + 2 * i);
    }
    return TRUE;
}

gboolean fr_modbus_write(FrModbus *modbus, guint16 address, guint count, const guint16 *values,
                         GError **error)
{
    if (!check_span(address, count, error))
        return FALSE;
    for (guint done = 0; done < count; done += FW_MODBUS_MAX_WRITE) {
        guint piece = MIN(count - done, FW_MODBUS_MAX_WRITE);
        guint8 bytes[2 * FW_MODBUS_MAX_WRITE];

        for (guint i = 0; i < piece; i++)
            fw_put16(bytes + 2 * i, values[done + i]);
        if (!fr_modbus_write_bytes(modbus, (guint16)(address + done), piece, bytes, 0, error))
            return FALSE;
    }
    return TRUE;
}
