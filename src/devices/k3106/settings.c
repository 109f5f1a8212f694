#include "devices/k3106/settings.h"

#include "base/error.h"
#include "base/number.h"

#include <glib/gi18n.h>

#define IN_BUS(member) offsetof(K3106BusSettings, member)
#define IN_LAN(member) offsetof(K3106LanSettings, member)

enum {
    IP_BYTES = 4,
    MAC_BYTES = 6,
    ROUTE_BYTES = K3106_ADDRESSES / 8
};

static const FrK3106Field bus_fields[] = {
    {"speed", N_("Speed"), "Скорость", FR_K3106_SETTING_SPEED, IN_BUS(speed)},
    {"slave", N_("Slave address"), "Slave адрес", FR_K3106_SETTING_ADDRESS, IN_BUS(slave)},
    {"master", N_("Master address"), "Master адрес", FR_K3106_SETTING_NUMBER, IN_BUS(master)},
    {"max-master", N_("Highest master address"), "MaxMaster", FR_K3106_SETTING_NUMBER, IN_BUS(max_master)},
    {"transit-port", N_("Port for function 0x6D"), "Порт функции 0x6D", FR_K3106_SETTING_PORT,
     IN_BUS(transit_port)},
    {"reply-delay", N_("Reply delay"), "Задержка ответа", FR_K3106_SETTING_TIME, IN_BUS(reply_delay)},
    {"reply-timeout", N_("Reply timeout"), "Таймаут ответа", FR_K3106_SETTING_TIME, IN_BUS(reply_timeout)},
    {"capture-timeout", N_("Line capture timeout"), "Таймаут захвата линии", FR_K3106_SETTING_TIME,
     IN_BUS(capture_timeout)},
    {"start-sync", N_("Start synchronisation"), "Время старт. синхронизации", FR_K3106_SETTING_TIME,
     IN_BUS(start_sync)},
    {0},
};

static const FrK3106Field lan_fields[] = {
    {"ip", N_("IP address"), "IP адрес", FR_K3106_SETTING_IP, IN_LAN(ip)},
    {"mask", N_("Mask"), "Маска", FR_K3106_SETTING_MASK, IN_LAN(mask)},
    {"mac", N_("MAC address"), "MAC адрес", FR_K3106_SETTING_MAC, IN_LAN(mac)},
    {"id", N_("Modbus TCP ID"), "ID Modbus TCP", FR_K3106_SETTING_ADDRESS, IN_LAN(id)},
    {"transit-1", N_("Transit to RS-485 port 1"), "Таблица транзита, порт 1", FR_K3106_SETTING_ROUTES,
     IN_LAN(routes[0])},
    {"transit-2", N_("Transit to RS-485 port 2"), "Таблица транзита, порт 2", FR_K3106_SETTING_ROUTES,
     IN_LAN(routes[1])},
    {0},
};

const FrK3106Section fr_k3106_sections[K3106_WAYS] = {
    {"rs485-1", N_("RS-485 port 1"), bus_fields, offsetof(K3106Settings, buses[0])},
    {"rs485-2", N_("RS-485 port 2"), bus_fields, offsetof(K3106Settings, buses[1])},
    {"lan-1", N_("LAN 1"), lan_fields, offsetof(K3106Settings, lans[0])},
    {"lan-2", N_("LAN 2"), lan_fields, offsetof(K3106Settings, lans[1])},
};

FrK3106Setting fr_k3106_setting_find(K3106Way way, const char *key)
{
    const FrK3106Field *field = fr_k3106_sections[way].fields;

    while (!g_str_equal(field->key, key))
        field++;
    return (FrK3106Setting){way, field};
}

static gsize offset_of(FrK3106Setting setting)
{
    return fr_k3106_sections[setting.way].offset + setting.field->offset;
}

const guint8 *fr_k3106_setting_bytes(const K3106Settings *settings, FrK3106Setting setting)
{
    return (const guint8 *)settings + offset_of(setting);
}

const char *fr_k3106_mode_name(const K3106BusSettings *bus)
{
    static const char *const names[] = {[K3106_SLAVE] = N_("Slave"),
                                        [K3106_MASTER] = N_("Master"),
                                        [K3106_MULTI_MASTER] = N_("Multi-master")};
    return names[k3106_bus_mode(bus)];
}

static gboolean has_route(const guint8 *routes, guint address)
{
    return address < K3106_ADDRESSES && (routes[address / 8] >> address % 8 & 1);
}

static char *routes_text(const guint8 *routes)
{
    GString *text = g_string_new(NULL);

    for (guint first = 0; first < K3106_ADDRESSES; first++) {
        guint last = first;
        if (!has_route(routes, first))
            continue;
        while (has_route(routes, last + 1))
            last++;
        g_string_append_printf(text, "%s%u", text->len ? ", " : "", first);
        if (last > first)
            g_string_append_printf(text, "..%u", last);
        first = last;
    }
    return g_string_free(text, FALSE);
}

char *fr_k3106_setting_text(const K3106Settings *settings, FrK3106Setting setting)
{
    const guint8 *at = fr_k3106_setting_bytes(settings, setting);

    switch (setting.field->kind) {
    case FR_K3106_SETTING_SPEED:
        return g_strdup_printf("%u", k3106_speeds[*at]);
    case FR_K3106_SETTING_IP:
    case FR_K3106_SETTING_MASK:
        return g_strdup_printf("%u.%u.%u.%u", at[0], at[1], at[2], at[3]);
    case FR_K3106_SETTING_MAC:
        return g_strdup_printf("%02X:%02X:%02X:%02X:%02X:%02X", at[0], at[1], at[2], at[3], at[4], at[5]);
    case FR_K3106_SETTING_ROUTES:
        return routes_text(at);
    default:
        return g_strdup_printf("%u", *at);
    }
}

char *fr_k3106_setting_ms(const K3106Settings *settings, FrK3106Setting setting)
{
    guint32 us = k3106_bus_time_us(&settings->buses[setting.way], *fr_k3106_setting_bytes(settings, setting));
    return fr_format_fixed((us + 5) / 10, 2);
}

char *fr_k3106_setting_meaning(const K3106Settings *settings, FrK3106Setting setting)
{
    if (setting.field->kind == FR_K3106_SETTING_ADDRESS)
        return g_strdup_printf("0x%02X", *fr_k3106_setting_bytes(settings, setting));
    if (setting.field->kind != FR_K3106_SETTING_TIME)
        return NULL;

    g_autofree char *ms = fr_k3106_setting_ms(settings, setting);
    return g_strdup_printf(_("%s ms"), ms);
}

static gboolean parse_speed(const char *text, guint8 *index, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    gint64 baud = 0;

    fr_parse_integer(text, 0, G_MAXINT32, &baud, NULL);
    for (*index = 0; *index < K3106_SPEEDS; ++*index) {
        if (k3106_speeds[*index] == baud)
            return TRUE;
        g_string_append_printf(known, "%s%u", known->len ? ", " : "", k3106_speeds[*index]);
    }
    return fr_fail(error, FR_ERROR_INVALID, _("“%s” is not one of the speeds %s"), text, known->str);
}

static gboolean parse_parts(const char *text, const char *separators, guint base, guint8 *bytes, guint count)
{
    g_auto(GStrv) parts = g_strsplit_set(text, separators, -1);
    guint64 value;

    for (guint i = 0; i < count; i++) {
        if (!parts[i] || !g_ascii_string_to_unsigned(parts[i], base, 0, G_MAXUINT8, &value, NULL))
            return FALSE;
        bytes[i] = (guint8)value;
    }
    return parts[count] == NULL;
}

static gboolean parse_ip(const char *text, guint8 *ip, GError **error)
{
    if (!parse_parts(text, ".", 10, ip, IP_BYTES))
        return fr_fail(error, FR_ERROR_INVALID, _("“%s” is not four numbers from 0 to 255 with dots between"),
                       text);
    return TRUE;
}

static gboolean parse_routes(const char *text, guint8 *routes, GError **error)
{
    g_auto(GStrv) items = g_strsplit_set(text, ",; ", -1);

    memset(routes, 0, ROUTE_BYTES);
    for (char **item = items; *item; item++) {
        gint64 first, last;
        if (!**item)
            continue;

        g_auto(GStrv) ends = g_strsplit(*item, strstr(*item, "..") ? ".." : "-", 2);
        if (!fr_parse_integer(ends[0], 0, G_MAXUINT8, &first, error) ||
            !fr_parse_integer(ends[ends[1] ? 1 : 0], first, G_MAXUINT8, &last, error))
            return FALSE;
        for (; first <= last; first++)
            routes[first / 8] |= (guint8)(1U << first % 8);
    }
    return TRUE;
}

static gboolean parse_value(FrK3106SettingKind kind, const char *text, guint8 *at, GError **error)
{
    gboolean is_port = kind == FR_K3106_SETTING_PORT;
    gint64 number = 0;

    switch (kind) {
    case FR_K3106_SETTING_SPEED:
        return parse_speed(text, at, error);
    case FR_K3106_SETTING_IP:
        return parse_ip(text, at, error);
    case FR_K3106_SETTING_MASK:
        return parse_ip(text, at, error) &&
               (k3106_mask_valid(at) ||
                fr_fail(
                    error, FR_ERROR_INVALID,
                    _("“%s” is not a mask: it must be ones and then at least two zeros, as 255.255.255.0 is"),
                    text));
    case FR_K3106_SETTING_MAC:
        return parse_parts(text, ":-", 16, at, MAC_BYTES) ||
               fr_fail(error, FR_ERROR_INVALID, _("“%s” is not six hexadecimal bytes with colons between"),
                       text);
    case FR_K3106_SETTING_ROUTES:
        return parse_routes(text, at, error);
    default:
        if (!fr_parse_integer(text, is_port ? 1 : 0, is_port ? K3106_BUSES : G_MAXUINT8, &number, error))
            return FALSE;
        *at = (guint8)number;
        return TRUE;
    }
}

gboolean fr_k3106_setting_parse(K3106Settings *settings, FrK3106Setting setting, const char *text,
                                GError **error)
{
    g_autofree char *latin = g_strstrip(fr_text_latinise(text));
    K3106Settings changed = *settings;

    if (!parse_value(setting.field->kind, latin, (guint8 *)&changed + offset_of(setting), error))
        return FALSE;
    *settings = changed;
    return TRUE;
}
