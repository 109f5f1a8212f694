/* The settings menu of the manual's section В.6.3. A request is the function, a key, a count and that much
 * text; the reply is the function, a count and the line that the pointer stands on. */
#include "k3106/parts.h"

typedef enum {
    ITEM_PAGE,
    ITEM_SPEED,
    ITEM_HEX,    /* one byte, or several with colons */
    ITEM_DOTTED, /* four decimal bytes */
    ITEM_COMMAND,
    ITEM_APPLY,
    ITEM_CANCEL
} ItemKind;

typedef struct {
    const char *title;
    uint8_t kind, offset, size;
} Item;

typedef struct {
    const Item *items;
    uint8_t count, offset, size; /* the last two are of its part of the settings */
} Page;

enum {
    COMMAND_RESTART = 1,
    COMMAND_NEW_UNIT_SETTINGS = 2
};

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define BUS_BYTE(title, member)                                                                              \
    {                                                                                                        \
        title, ITEM_HEX, offsetof(K3106BusSettings, member), 1                                               \
    }

static const Item main_items[] = {
    {"Port 1 (RS-485)"}, {"Port 2 (RS-485)"}, {"Port LAN 1"}, {"Port LAN 2"}, {"System"},
};

static const Item bus_items[] = {
    {"Speed", ITEM_SPEED, offsetof(K3106BusSettings, speed), 1},
    BUS_BYTE("Slave address", slave),
    BUS_BYTE("Master address", master),
    BUS_BYTE("Highest master address", max_master),
    BUS_BYTE("Reply delay", reply_delay),
    BUS_BYTE("Reply timeout", reply_timeout),
    BUS_BYTE("Line capture timeout", capture_timeout),
    BUS_BYTE("Start synchronisation", start_sync),
    BUS_BYTE("Port for function 6D", transit_port),
    {"Apply and leave", ITEM_APPLY},
    {"Cancel", ITEM_CANCEL},
};

static const Item lan_items[] = {
    {"IP address", ITEM_DOTTED, offsetof(K3106LanSettings, ip), 4},
    {"Mask", ITEM_DOTTED, offsetof(K3106LanSettings, mask), 4},
    {"ID", ITEM_HEX, offsetof(K3106LanSettings, id), 1},
    {"MAC address", ITEM_HEX, offsetof(K3106LanSettings, mac), 6},
    {"Apply and leave", ITEM_APPLY},
    {"Cancel", ITEM_CANCEL},
};

static const Item system_items[] = {{"Command", ITEM_COMMAND}, {"Cancel", ITEM_CANCEL}};

static const Page pages[] = {
    {main_items, COUNT(main_items)},
    {bus_items, COUNT(bus_items), offsetof(K3106Settings, buses[0]), sizeof(K3106BusSettings)},
    {bus_items, COUNT(bus_items), offsetof(K3106Settings, buses[1]), sizeof(K3106BusSettings)},
    {lan_items, COUNT(lan_items), offsetof(K3106Settings, lans[0]), offsetof(K3106LanSettings, routes)},
    {lan_items, COUNT(lan_items), offsetof(K3106Settings, lans[1]), offsetof(K3106LanSettings, routes)},
    {system_items, COUNT(system_items)},
};

typedef struct {
    const uint8_t *at, *end;
} Text;

static uint8_t *put_text(uint8_t *at, const char *text)
{
    while (*text)
        *at++ = (uint8_t)*text++;
    return at;
}

static uint8_t *put_number(uint8_t *at, uint32_t value, uint32_t base, unsigned width)
{
    if (value >= base || width > 1)
        at = put_number(at, value / base, base, width - (width > 1));
    *at = (uint8_t) "0123456789ABCDEF"[value % base];
    return at + 1;
}

static uint8_t *put_value(uint8_t *at, const Item *item, const uint8_t *value)
{
    if (item->kind == ITEM_SPEED)
        return put_number(at, k3106_speeds[*value], 10, 1);
    for (unsigned i = 0; i < item->size; i++) {
        at = put_text(at, i == 0 ? "" : item->kind == ITEM_HEX ? ":" : ".");
        at = item->kind == ITEM_HEX ? put_number(at, value[i], 16, 2) : put_number(at, value[i], 10, 1);
    }
    return at;
}

static size_t show(const K3106Menu *menu, uint8_t *reply)
{
    const Page *page = &pages[menu->page];
    const Item *item = &page->items[menu->item];
    uint8_t *at = put_text(put_number(reply + 2, menu->item + 1U, 10, 2), "/");

    at = put_text(put_text(put_number(at, page->count, 10, 2), " "), item->title);
    if (item->size > 0)
        at = put_value(put_text(at, ": "), item, (const uint8_t *)&menu->draft + page->offset + item->offset);
    reply[0] = K3106_FN_MENU;
    reply[1] = (uint8_t)(at - reply - 2);
    return (size_t)(at - reply);
}

static bool take_number(Text *text, uint32_t base, uint32_t max, uint32_t *value)
{
    const uint8_t *start = text->at;

    for (*value = 0; text->at < text->end && fw_digit_value(*text->at) < base && *value <= max; text->at++)
        *value = *value * base + fw_digit_value(*text->at);
    return text->at > start && *value <= max;
}

static bool take_value(Text text, const Item *item, uint8_t *value)
{
    bool is_hex = item->kind == ITEM_HEX;
    uint32_t number;

    if (item->kind == ITEM_SPEED) {
        if (!take_number(&text, 10, k3106_speeds[K3106_SPEEDS - 1], &number))
            return false;
        for (*value = 0; *value < K3106_SPEEDS && k3106_speeds[*value] != number;)
            ++*value;
        return text.at == text.end;
    }
    for (unsigned i = 0; i < item->size; i++) {
        if (i > 0 && (text.at == text.end || *text.at++ != (is_hex ? ':' : '.')))
            return false;
        if (!take_number(&text, is_hex ? 16 : 10, UINT8_MAX, &number))
            return false;
        value[i] = (uint8_t)number;
    }
    return text.at == text.end;
}

static bool change_value(K3106Menu *menu, const Item *item, Text text)
{
    K3106Settings changed = menu->draft;

    if (!take_value(text, item, (uint8_t *)&changed + pages[menu->page].offset + item->offset) ||
        !k3106_settings_valid(&changed))
        return false;
    menu->draft = changed;
    return true;
}

static bool run_command(K3106 *unit, Text text)
{
    uint32_t code;

    if (!take_number(&text, 16, COMMAND_NEW_UNIT_SETTINGS, &code) || text.at != text.end || code == 0)
        return false;
    if (code == COMMAND_NEW_UNIT_SETTINGS) {
        k3106_settings_init(&unit->menu.draft);
        k3106_store_settings(unit, &unit->menu.draft);
        unit->apply_due = true;
    }
    unit->restart_due |= code == COMMAND_RESTART;
    return true;
}

/* Only this page's part is taken from the draft: the rest may have been changed by another way since. */
static void apply(K3106 *unit)
{
    const Page *page = &pages[unit->menu.page];
    K3106Settings settings = unit->stored;

    fw_copy((uint8_t *)&settings + page->offset, (const uint8_t *)&unit->menu.draft + page->offset,
            page->size);
    k3106_store_settings(unit, &settings);
    unit->apply_due = true;
}

static bool enter(K3106 *unit, Text text)
{
    K3106Menu *menu = &unit->menu;
    const Item *item = &pages[menu->page].items[menu->item];

    if (item->size > 0)
        return change_value(menu, item, text);
    if (item->kind == ITEM_COMMAND)
        return run_command(unit, text);
    if (text.at != text.end)
        return false;
    if (item->kind == ITEM_PAGE) {
        menu->draft = unit->stored;
        menu->page = menu->item + 1;
        menu->item = 0;
        return true;
    }
    if (item->kind == ITEM_APPLY)
        apply(unit);
    menu->item = menu->page - 1;
    menu->page = 0;
    return true;
}

size_t k3106_serve_menu(K3106 *unit, const uint8_t *pdu, size_t length, uint8_t *reply)
{
    K3106Menu *menu = &unit->menu;
    unsigned count = pages[menu->page].count;

    if (length < K3106_MENU_HEADER || length - K3106_MENU_HEADER != pdu[2] || pdu[1] >= K3106_KEYS ||
        (pdu[1] == K3106_KEY_ENTER && !enter(unit, (Text){pdu + K3106_MENU_HEADER, pdu + length})))
        return fw_modbus_refuse(K3106_FN_MENU, FW_MODBUS_BAD_VALUE, reply);
    if (pdu[1] == K3106_KEY_TOP)
        menu->page = menu->item = 0;
    if (pdu[1] == K3106_KEY_UP || pdu[1] == K3106_KEY_DOWN)
        menu->item = (uint8_t)((menu->item + (pdu[1] == K3106_KEY_UP ? count - 1 : 1)) % count);
    return show(menu, reply);
}
