#include "devices/k3106/route.h"

#include "base/error.h"
#include "base/text.h"
#include "link/modbus-text.h"

#include <glib/gi18n.h>

enum {
    QUOTED_CHARS = 40,
    FIRST_PAUSE_US = 5000,
    LONGEST_PAUSE_US = 100000,
    PATIENCE = 8, /* timeouts to go on asking for */
    READ_REPLY_HEADER = 2,
    WRITE_HEADER = 6
};

static gboolean take_byte(const char **at, guint8 *byte)
{
    if (!g_ascii_isxdigit((*at)[0]) || !g_ascii_isxdigit((*at)[1]))
        return FALSE;
    *byte = (guint8)(g_ascii_xdigit_value((*at)[0]) << 4 | g_ascii_xdigit_value((*at)[1]));
    *at += 2;
    return TRUE;
}

static guint8 take_function(const char **at)
{
    if ((*at)[0] != '#' || (*at)[1] < '0' || (*at)[1] > '0' + K3106_FN_TRANSIT_4 - K3106_FN_TRANSIT_1)
        return K3106_FN_TRANSIT;
    *at += 2;
    return (guint8)(K3106_FN_TRANSIT_1 + (*at)[-1] - '0');
}

gboolean fr_k3106_path_extend(FrK3106Path *path, guint8 function, guint8 address, GError **error)
{
    if (path->length == sizeof path->hops)
        return fr_fail(error, FR_ERROR_INVALID, _("A path has at most %d hops"), FR_K3106_MOST_HOPS);
    path->hops[path->length++] = function;
    path->hops[path->length++] = address;
    return TRUE;
}

gboolean fr_k3106_path_parse(const char *text, FrK3106Path *path, GError **error)
{
    g_autofree char *latin = g_strstrip(fr_text_latinise(text));
    const char *at = latin;

    *path = (FrK3106Path){0};
    gboolean good = take_byte(&at, &path->unit);
    while (good && *at) {
        guint8 function = take_function(&at), address;

        good = take_byte(&at, &address);
        if (good && !fr_k3106_path_extend(path, function, address, error))
            return FALSE;
    }

    g_autofree char *quoted = fr_text_printable(text, QUOTED_CHARS);
    return good ||
           fr_fail(error, FR_ERROR_INVALID,
                   _("“%s” is not a transit path. Give each unit’s address as two hex digits, with #0 to #3 "
                     "between two of them to choose a port, as in 010315 or 01#20251"),
                   quoted);
}

char *fr_k3106_path_text(const FrK3106Path *path)
{
    GString *text = g_string_new(NULL);

    g_string_append_printf(text, "%02X", path->unit);
    for (const guint8 *hop = path->hops; hop < path->hops + path->length; hop += K3106_HOP) {
        if (hop[0] != K3106_FN_TRANSIT)
            g_string_append_printf(text, "#%d", hop[0] - K3106_FN_TRANSIT_1);
        g_string_append_printf(text, "%02X", hop[1]);
    }
    return g_string_free(text, FALSE);
}

guint8 *fr_k3106_path_end(FrK3106Path *path)
{
    return path->length > 0 ? &path->hops[path->length - 1] : &path->unit;
}

static guint room_on(const FrK3106Route *route)
{
    return FW_MODBUS_MAX_PDU - route->path.length - (route->tunnel ? 1 : 0);
}

guint fr_k3106_route_most_read(const FrK3106Route *route)
{
    return (room_on(route) - READ_REPLY_HEADER) / 2;
}

guint fr_k3106_route_most_written(const FrK3106Route *route)
{
    return (room_on(route) - WRITE_HEADER) / 2;
}

gboolean fr_k3106_is_silence(guint8 exception)
{
    return exception == FW_MODBUS_NO_ANSWER || exception == K3106_TRANSIT_SILENT;
}

gboolean fr_k3106_is_dead_end(guint8 exception)
{
    return exception == FW_MODBUS_NO_PATH || exception == K3106_TRANSIT_NOT_MASTER;
}

/* The exception in a reply, from whichever unit on the way; or 0. */
static guint8 exception_in(GBytes *reply)
{
    gsize length, at = 0;
    const guint8 *pdu = g_bytes_get_data(reply, &length);

    while (at + K3106_HOP < length && (k3106_is_transit(pdu[at]) || pdu[at] == K3106_FN_SERVICE))
        at += pdu[at] == K3106_FN_SERVICE ? 1 : K3106_HOP;
    return length == at + 2 && (pdu[at] & FW_MODBUS_EXCEPTION) ? pdu[at + 1] : 0;
}

static gboolean says_ask_again(GBytes *reply)
{
    return exception_in(reply) == FW_MODBUS_ACKNOWLEDGED || exception_in(reply) == FW_MODBUS_BUSY;
}

static GBytes *ask_until_answered(FrModbus *modbus, const FrModbusRequest *request, GError **error)
{
    guint timeout_ms = fr_link_settings(modbus->link).timeout_ms;
    gint64 give_up =
        fr_link_now(modbus->link) +
        (PATIENCE * MAX(timeout_ms, FR_LINK_DEFAULT_TIMEOUT_MS) + request->work_ms) * G_TIME_SPAN_MILLISECOND;

    for (gint64 pause = FIRST_PAUSE_US;; pause = MIN(pause * 3 / 2, LONGEST_PAUSE_US)) {
        g_autoptr(GBytes) reply = fr_modbus_exchange(modbus, request, error);

        if (!reply || !says_ask_again(reply))
            return g_steal_pointer(&reply);
        if (fr_link_now(modbus->link) >= give_up) {
            g_autofree char *name = request->name ? g_strdup(request->name)
                                                  : fr_modbus_name_request(request->pdu, request->length);
            fr_fail(error, FR_ERROR_TIMEOUT,
                    _("No answer to “%s”: the unit keeps saying to ask again (code %02X)"), name,
                    exception_in(reply));
            return NULL;
        }
        if (!fr_link_listen(modbus->link, fr_link_now(modbus->link) + pause,
                            fr_link_cancellable(modbus->link), error))
            return NULL;
    }
}

/* A refusal on the way becomes an exception to the request itself. */
static GBytes *unwrap(const FrModbusRequest *request, const guint8 *wrapping, gsize wrapping_length,
                      GBytes *reply, GError **error)
{
    gsize length;
    const guint8 *pdu = g_bytes_get_data(reply, &length);
    guint8 exception = exception_in(reply), refusal[2];

    if (length > wrapping_length && memcmp(pdu, wrapping, wrapping_length) == 0)
        return g_bytes_new_from_bytes(reply, wrapping_length, length - wrapping_length);
    /* The manual leaves open whether a factory unit wraps the answer that it hands on. */
    if ((pdu[0] & ~FW_MODBUS_EXCEPTION) == request->pdu[0] && !k3106_is_transit(request->pdu[0]))
        return g_bytes_ref(reply);
    if (fr_k3106_is_silence(exception) || fr_k3106_is_dead_end(exception))
        return g_bytes_new(refusal, fw_modbus_refuse(request->pdu[0], exception, refusal));
    if (exception)
        fr_fail(error, FR_ERROR_REFUSED,
                _("A unit on the transit path would not pass “%s” on; exception %02X: %s"), request->name,
                exception, fr_modbus_exception_text(exception));
    else
        fr_fail(error, FR_ERROR_DAMAGED, _("The reply to “%s” came by another path"), request->name);
    return NULL;
}

static GBytes *carry_wrapped(FrModbus *modbus, const FrK3106Route *route, const FrModbusRequest *request,
                             GError **error)
{
    g_autofree char *name = fr_modbus_name_request(request->pdu, request->length);
    gsize wrapping = FW_MODBUS_MAX_PDU - room_on(route);
    FrModbusRequest wrapped = *request, named = *request;
    guint8 pdu[FW_MODBUS_MAX_PDU];

    wrapped.name = named.name = request->name ? request->name : name;
    if (request->length > room_on(route)) {
        fr_fail(error, FR_ERROR_INVALID, _("“%s” does not fit in one Modbus frame with a path this long"),
                named.name);
        return NULL;
    }
    memcpy(pdu, route->path.hops, route->path.length);
    pdu[route->path.length] = K3106_FN_SERVICE;
    memcpy(pdu + wrapping, request->pdu, request->length);
    wrapped.pdu = pdu;
    wrapped.length += wrapping;
    if (!route->tunnel) {
        wrapped.carried = request;
        wrapped.carried_unit = pdu[wrapping - 1];
    }
    if (request->pdu[0] == FW_MODBUS_WRITE_ONE || request->pdu[0] == FW_MODBUS_WRITE_COIL)
        wrapped.flags |= FR_REQUEST_MIRRORED;

    g_autoptr(GBytes) reply = ask_until_answered(modbus, &wrapped, error);
    return reply ? unwrap(&named, pdu, wrapping, reply, error) : NULL;
}

static GBytes *carry(FrModbus *modbus, const FrModbusRequest *request, GError **error)
{
    const FrK3106Route *route = modbus->carry_data;

    modbus->unit = route->path.unit;
    if (route->path.length == 0 && !route->tunnel)
        return ask_until_answered(modbus, request, error);
    return carry_wrapped(modbus, route, request, error);
}

void fr_k3106_route_attach(FrModbus *modbus, FrK3106Route *route)
{
    modbus->unit = route->path.unit;
    modbus->reply_length = k3106_reply_length;
    modbus->carry = carry;
    modbus->carry_data = route;
}
