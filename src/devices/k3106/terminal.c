/* Typed requests, and the port menu. */
#include "devices/k3106/driver.h"

#include "base/error.h"
#include "base/text.h"
#include "k3106/k3106.h"
#include "link/modbus-service.h"
#include "link/modbus-text.h"

#include <glib/gi18n.h>

enum {
    LONGEST_MENU_VALUE = 32
};

const char *const fr_k3106_menu_keys[K3106_KEYS] = {"show", "top", "up", "down", "enter"};

const FrCommandHint fr_k3106_hints[] = {
    {"read 0 10", N_("Read registers: the first, counted from 0, and how many")},
    {"read-input 0 10", N_("Read registers with function 04")},
    {"write 0 1234", N_("Write one register, or several in a row")},
    {"03 0000 000A", N_("A request in hex, without address or checksum")},
    {"@010315 read 0 1", N_("Send one request along a transit path")},
    {"ping", N_("Send the empty command")},
    {"identify", N_("Ask for the identity, with function 0x11")},
    {"identifier", N_("Read the identifier, with function 0x7A")},
    {"menu top", N_("Go to the start of the port menu")},
    {"menu up", N_("Go one item up in the port menu")},
    {"menu down", N_("Go one item down in the port menu")},
    {"menu enter", N_("Open the menu item, or give it the value that follows")},
    {0},
};

/* The payloads of 0x7A and 0x7D are Ferrule's, so the unit at the end of the route must run Ferrule. */
static gboolean require_ferrule(FrUnit *unit, const FrK3106Path *own, GError **error)
{
    FrK3106State *state = unit->state;
    const FrK3106Path *path = &state->route.path;
    FwIdentity identity;
    gboolean is_ferrule;

    if (path->unit == own->unit && path->length == own->length &&
        memcmp(path->hops, own->hops, own->length) == 0)
        is_ferrule = unit->runs_ferrule;
    else if (!fr_service_identify(state->modbus, &identity, &is_ferrule, error) ||
             (is_ferrule && !fr_service_check_identity(&identity, k3106_core.name, error)))
        return FALSE;
    return is_ferrule ||
           fr_fail(
               error, FR_ERROR_REFUSED,
               _("No unit there has identified itself as Ferrule firmware. The maker has not published the "
                 "menu’s and the identifier’s requests: use the maker’s tool for them"));
}

static GBytes *menu_request(K3106MenuKey key, const char *value, GError **error)
{
    gsize length = value ? strlen(value) : 0;
    guint8 pdu[K3106_MENU_HEADER + LONGEST_MENU_VALUE] = {K3106_FN_MENU, (guint8)key, (guint8)length};

    if (length > LONGEST_MENU_VALUE || (length > 0 && key != K3106_KEY_ENTER)) {
        fr_fail(error, FR_ERROR_INVALID, _("Only “menu enter” takes a value, of up to %d characters"),
                LONGEST_MENU_VALUE);
        return NULL;
    }
    memcpy(pdu + K3106_MENU_HEADER, value ? value : "", length);
    return g_bytes_new(pdu, K3106_MENU_HEADER + length);
}

static char *press(FrModbus *modbus, K3106MenuKey key, const char *value, GError **error)
{
    g_autoptr(GBytes) pdu = menu_request(key, value, error);
    g_autoptr(GError) cause = NULL;
    gsize length;

    if (!pdu)
        return NULL;

    FrModbusRequest request = {"menu", g_bytes_get_data(pdu, NULL), g_bytes_get_size(pdu), 0,
                               key <= K3106_KEY_TOP ? FR_REQUEST_REPEATABLE : 0};
    g_autoptr(GBytes) reply = fr_modbus_call(modbus, &request, &cause);
    if (modbus->exception == FW_MODBUS_BAD_VALUE)
        fr_fail(error, FR_ERROR_REFUSED, _("This menu item does not take “%s”"), value ? value : "");
    else if (!reply)
        fr_propagate(error, &cause);
    if (!reply)
        return NULL;

    const guint8 *bytes = g_bytes_get_data(reply, &length);
    return fr_bytes_to_text(bytes + MIN(length, 2), length - MIN(length, 2));
}

char *fr_k3106_menu(FrUnit *unit, const FrK3106Path *path, K3106MenuKey key, const char *value,
                    GError **error)
{
    FrK3106State *state = unit->state;
    FrK3106Path own = state->route.path;

    state->route.path = path ? *path : own;
    char *line = require_ferrule(unit, &own, error) ? press(state->modbus, key, value, error) : NULL;
    state->route.path = own;
    return line;
}

/* Moves past the word if the text begins with it. */
static gboolean take_word(const char **text, const char *word)
{
    gsize length = strlen(word);

    if (g_ascii_strncasecmp(*text, word, length) != 0 ||
        ((*text)[length] && !g_ascii_isspace((*text)[length])))
        return FALSE;
    *text += length + strspn(*text + length, " \t");
    return TRUE;
}

/* The last counts, so that a typed path overrides the terminal's device field. */
static gboolean take_path(const char **text, FrK3106Path *path, GError **error)
{
    while (**text == '@') {
        g_autofree char *word = g_strndup(*text, strcspn(*text, " \t"));

        *text += strlen(word) + strspn(*text + strlen(word), " \t");
        if (!fr_k3106_path_parse(word + 1, path, error))
            return FALSE;
    }
    return TRUE;
}

static GBytes *parse_menu(const char *text, GError **error)
{
    for (K3106MenuKey key = 0; key < K3106_KEYS; key++)
        if (!*text || take_word(&text, fr_k3106_menu_keys[key]))
            return menu_request(key, text, error);
    fr_fail(error, FR_ERROR_INVALID, _("The menu’s keys are show, top, up, down and enter"));
    return NULL;
}

/* Sets `*is_ferrules` for a request of Ferrule's making. Hex is the user's own, whatever it holds. */
static GBytes *parse_request(const char *text, FrK3106Path *path, gboolean *is_ferrules, GError **error)
{
    if (!take_path(&text, path, error))
        return NULL;
    *is_ferrules = TRUE;
    if (take_word(&text, "menu"))
        return parse_menu(text, error);
    if (g_ascii_strcasecmp(text, "identifier") == 0)
        return g_bytes_new((const guint8[]){K3106_FN_IDENTIFIER}, 1);
    *is_ferrules = FALSE;
    return fr_modbus_parse_request(g_ascii_strcasecmp(text, "ping") == 0 ? "00" : text,
                                   fr_k3106_path_end(path), error);
}

gboolean fr_k3106_send(FrUnit *unit, const char *text, char **reply, GError **error)
{
    FrK3106State *state = unit->state;
    FrK3106Path own = state->route.path;
    gboolean is_ferrules;
    g_autoptr(GBytes) pdu = parse_request(text, &state->route.path, &is_ferrules, error);
    gboolean done = pdu && (!is_ferrules || require_ferrule(unit, &own, error)) &&
                    fr_modbus_send_pdu(state->modbus, pdu, fr_k3106_describe, reply, error);

    state->route.path = own;
    return done;
}

const char *fr_k3106_warn_of_command(const char *text)
{
    FrK3106Path path = {.unit = 1};
    gboolean is_ferrules;
    g_autofree char *latin = g_strstrip(fr_text_latinise(text));
    g_autoptr(GBytes) pdu = parse_request(latin, &path, &is_ferrules, NULL);

    if (!pdu || *fr_k3106_path_end(&path) != 0)
        return NULL;
    return _("Address 0 is a broadcast: every unit on the bus will carry this out. Send it?");
}
