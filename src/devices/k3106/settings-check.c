/* Settings that are each good but do not go together. */
#include "devices/k3106/settings.h"

#include "common/bytes.h"

#include <glib/gi18n.h>

typedef struct {
    const K3106Settings *settings;
    K3106Way way;
    FrK3106ProblemFunc func;
    gpointer data;
} Check;

G_GNUC_PRINTF(4, 5)
static void report(const Check *check, const char *key, FrSeverity severity, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    check->func(fr_k3106_setting_find(check->way, key), severity, message, check->data);
}

static void check_bus(const Check *check, const K3106BusSettings *bus)
{
    K3106Mode mode = k3106_bus_mode(bus);

    if (mode != K3106_MASTER && bus->slave == 0)
        report(check, "slave", FR_SEVERITY_WARNING,
               _("Address 0 is a broadcast: every other unit on the bus will carry out the writes meant for "
                 "this one"));
    if (mode != K3106_SLAVE && bus->reply_timeout <= bus->reply_delay)
        report(check, "reply-timeout", FR_SEVERITY_WARNING,
               _("A unit with the same reply delay as this one could not answer in time"));
    if (mode == K3106_MULTI_MASTER && bus->capture_timeout <= bus->reply_timeout)
        report(check, "capture-timeout", FR_SEVERITY_WARNING,
               _("Make this longer than the reply timeout, or a master takes the line while another still "
                 "waits for a reply"));
}

static void check_addresses(const Check *check, const K3106LanSettings *lan)
{
    const K3106LanSettings *first = &check->settings->lans[0];
    guint32 hosts = ~fw_get32(lan->mask), host = fw_get32(lan->ip) & hosts;

    if (lan->ip[0] == 0 || lan->ip[0] == 127 || lan->ip[0] >= 224)
        report(check, "ip", FR_SEVERITY_ERROR, _("No unit can have an address that begins with %u"),
               lan->ip[0]);
    else if (host == 0 || host == hosts)
        report(check, "ip", FR_SEVERITY_ERROR,
               _("With this mask, that is the network’s own address or its broadcast address"));
    else if (lan != first && memcmp(lan->ip, first->ip, sizeof lan->ip) == 0)
        report(check, "ip", FR_SEVERITY_WARNING,
               _("Both LAN ports have this address, so they cannot share a network"));

    if ((lan->mac[0] & 1) || (fw_get32(lan->mac) | fw_get32(lan->mac + 2)) == 0)
        report(check, "mac", FR_SEVERITY_ERROR,
               _("A MAC address must begin with an even byte, and cannot be all zeros"));
    else if (lan != first && memcmp(lan->mac, first->mac, sizeof lan->mac) == 0)
        report(check, "mac", FR_SEVERITY_WARNING,
               _("Both LAN ports have this address, so they cannot share a network"));
}

static void check_routes(const Check *check, const K3106LanSettings *lan, guint bus)
{
    const char *key = bus == 0 ? "transit-1" : "transit-2";
    gboolean any = FALSE;

    for (guint address = 0; address < K3106_ADDRESSES; address++) {
        if (!k3106_route_is_set(lan, bus, (guint8)address))
            continue;
        any = TRUE;
        if (bus > 0 && k3106_route_is_set(lan, 0, (guint8)address)) {
            report(check, key, FR_SEVERITY_ERROR, _("Address %u is in the table for both ports"), address);
            return;
        }
    }
    if (k3106_route_is_set(lan, bus, lan->id))
        report(check, key, FR_SEVERITY_WARNING,
               _("Address %u is the controller’s own ID, so it is never passed on"), lan->id);
    if (any && k3106_bus_mode(&check->settings->buses[bus]) == K3106_SLAVE)
        report(check, key, FR_SEVERITY_WARNING, _("RS-485 port %u is a slave, so transit to it is blocked"),
               bus + 1);
}

void fr_k3106_settings_check(const K3106Settings *settings, FrK3106ProblemFunc func, gpointer data)
{
    for (guint i = 0; i < K3106_BUSES; i++)
        check_bus(&(Check){settings, K3106_VIA_BUS1 + i, func, data}, &settings->buses[i]);
    for (guint i = 0; i < K3106_LANS; i++) {
        Check check = {settings, K3106_VIA_LAN1 + i, func, data};

        check_addresses(&check, &settings->lans[i]);
        for (guint bus = 0; bus < K3106_BUSES; bus++)
            check_routes(&check, &settings->lans[i], bus);
    }
}
