/* The K-3106's frames in words. */
#include "devices/k3106/driver.h"

#include "base/text.h"
#include "link/modbus-service.h"
#include "link/modbus-text.h"

#include <glib/gi18n.h>

static char *describe_any(const guint8 *pdu, gsize length, gboolean is_reply)
{
    char *words = fr_k3106_describe(pdu, length, is_reply);
    return words ? words : (is_reply ? fr_modbus_describe_reply : fr_modbus_describe_request)(pdu, length);
}

static char *describe_transit(const guint8 *pdu, gsize length, gboolean is_reply)
{
    g_autofree char *inner = describe_any(pdu + K3106_HOP, length - K3106_HOP, is_reply);

    if (is_reply)
        return g_strdup_printf(_("from unit %u: %s"), pdu[1], inner);
    if (pdu[0] == K3106_FN_TRANSIT)
        return g_strdup_printf(_("pass on to unit %u: %s"), pdu[1], inner);
    return g_strdup_printf(_("pass on by port %d to unit %u: %s"), pdu[0] - K3106_FN_TRANSIT_1 + 1, pdu[1],
                           inner);
}

static char *describe_menu(const guint8 *pdu, gsize length, gboolean is_reply)
{
    gsize header = is_reply ? 2 : K3106_MENU_HEADER;

    if (length < header || pdu[header - 1] != length - header || (!is_reply && pdu[1] >= K3106_KEYS))
        return NULL;

    g_autofree char *text = fr_bytes_to_text(pdu + header, length - header);
    return g_strchomp(is_reply ? g_strdup_printf(_("menu: %s"), text)
                               : g_strdup_printf(_("menu key: %s %s"), fr_k3106_menu_keys[pdu[1]], text));
}

static char *describe_identifier(const guint8 *pdu, gsize length, gboolean is_reply)
{
    if (!is_reply)
        return g_strdup(_("read the identifier"));
    if (length < K3106_IDENTIFIER_TEXT || pdu[1] != length - 2)
        return NULL;

    g_autofree char *text = fr_bytes_to_text(pdu + K3106_IDENTIFIER_TEXT, length - K3106_IDENTIFIER_TEXT);
    return g_strdup_printf(_("identifier “%s”"), text);
}

static char *describe_service(const guint8 *pdu, gsize length, gboolean is_reply)
{
    g_autofree char *inner = fr_service_describe(pdu + 1, length - 1, is_reply);

    if (!inner)
        inner = (is_reply ? fr_modbus_describe_reply : fr_modbus_describe_request)(pdu + 1, length - 1);
    return g_strdup_printf(_("service port: %s"), inner);
}

char *fr_k3106_describe(const guint8 *pdu, gsize length, gboolean is_reply)
{
    if (k3106_is_transit(pdu[0]) && length > K3106_HOP)
        return describe_transit(pdu, length, is_reply);
    switch (pdu[0]) {
    case K3106_FN_EMPTY:
        return length == 1 ? g_strdup(_("empty command")) : NULL;
    case K3106_FN_IDENTIFIER:
        return describe_identifier(pdu, length, is_reply);
    case K3106_FN_MENU:
        return describe_menu(pdu, length, is_reply);
    case K3106_FN_SERVICE:
        return length > 1 ? describe_service(pdu, length, is_reply) : NULL;
    case K3106_FN_SYNC:
        return length == 2 ? g_strdup_printf(_("the bus passes to the master in place %u"), pdu[1]) : NULL;
    default:
        return fr_service_describe(pdu, length, is_reply);
    }
}

char *fr_k3106_explain(const FrTraffic *traffic)
{
    return fr_modbus_explain(traffic, fr_k3106_describe);
}
