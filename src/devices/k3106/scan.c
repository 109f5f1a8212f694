/* Finding the units on a bus. Each address is asked for one register, and nothing is written. */
#include "devices/k3106/driver.h"

#include "base/error.h"
#include "base/number.h"
#include "k3106/settings.h"

#include <glib/gi18n.h>

enum {
    SERIAL_TIMEOUT_MS = 100,
    FASTEST_BAUD = 4000000
};

typedef struct {
    FrUnit *unit;
    FrK3106State *state;
    guint first, last;
    guint done, total;
    FrFacts *results;
} Scan;

/* Empty is the connection's own speed, as 0. */
static GArray *parse_speeds(const char *text, GError **error)
{
    g_autoptr(GArray) speeds = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_auto(GStrv) words = g_strsplit_set(text, ", ", -1);
    gint64 baud;

    if (g_ascii_strcasecmp(text, "all") == 0)
        return g_array_append_vals(g_steal_pointer(&speeds), k3106_speeds, K3106_SPEEDS);
    for (char **word = words; *word; word++) {
        if (**word && !fr_parse_integer(*word, 1, FASTEST_BAUD, &baud, error))
            return NULL;
        if (**word)
            g_array_append_vals(speeds, &(guint32){(guint32)baud}, 1);
    }
    if (speeds->len == 0)
        g_array_append_vals(speeds, &(guint32){0}, 1);
    return g_steal_pointer(&speeds);
}

static gboolean check_speeds(const char *text, GError **error)
{
    g_autoptr(GArray) speeds = parse_speeds(text, error);
    return speeds != NULL;
}

const FrField fr_k3106_scan_fields[] = {
    {"first", N_("First address"), FR_FIELD_NUMBER, "1", 0, G_MAXUINT8},
    {"last", N_("Last address"), FR_FIELD_NUMBER, "247", 0, G_MAXUINT8},
    {"speeds", N_("Speeds (a list, “all”, or empty for the present one)"), FR_FIELD_TEXT, "",
     .validate = check_speeds},
    {"bus", N_("Bus (this one, or the controller’s RS-485 port)"), FR_FIELD_CHOICE, "this",
     .choices = (const char *const[]){N_("this"), "1", "2", NULL}},
    {0},
};

static void note_unit(Scan *scan, guint address)
{
    FrK3106Path *path = &scan->state->route.path;
    guint baud = scan->unit->over_tcp || path->length > 0 ? 0 : fr_link_settings(scan->unit->link).line.baud;
    g_autofree char *path_text = fr_k3106_path_text(path);
    g_autofree char *key = baud ? g_strdup_printf("%u@%u", address, baud) : g_strdup_printf("%u", address);
    g_autofree char *label = g_strdup_printf(_("Unit %u"), address);
    g_autofree char *text = baud ? g_strdup_printf(_("path %s, %u baud"), path_text, baud)
                                 : g_strdup_printf(_("path %s"), path_text);

    fr_facts_add(scan->results, key, label, path_text, text);
    /* Said at once, so that a scan that is cancelled has not been for nothing. */
    fr_unit_report(scan->unit, FR_SEVERITY_INFO, _("Found unit %u: %s"), address, text);
}

static gboolean try_address(Scan *scan, guint address, GError **error)
{
    FrModbus *modbus = scan->state->modbus;
    /* On a path the replies all come from the first unit, so the link must settle after a lost one. */
    FrModbusRequest request = {.pdu = (const guint8[]){FW_MODBUS_READ_HOLDING, 0, 0, 0, 1},
                               .length = 5,
                               .flags = scan->state->route.path.length > 0 ? FR_REQUEST_REPEATABLE
                                                                           : FR_REQUEST_SELF_MATCHING};
    g_autoptr(GError) cause = NULL;

    *fr_k3106_path_end(&scan->state->route.path) = (guint8)address;
    g_autoptr(GBytes) reply = fr_modbus_call(modbus, &request, &cause);
    gboolean on_path = scan->state->route.path.length > 0;

    if (fr_k3106_is_silence(modbus->exception) ||
        (!on_path && (fr_error_is_line_fault(cause) || modbus->exception == FW_MODBUS_NO_PATH)))
        return TRUE;
    if (!reply && (!modbus->exception || fr_k3106_is_dead_end(modbus->exception)))
        return fr_propagate(error, &cause);
    note_unit(scan, address);
    return TRUE;
}

static gboolean try_speeds(Scan *scan, const GArray *speeds, GError **error)
{
    FrLinkSettings settings = fr_link_settings(scan->unit->link);

    if (!settings.timeout_ms && scan->state->route.path.length == 0)
        settings.timeout_ms = SERIAL_TIMEOUT_MS;
    for (guint i = 0; i < speeds->len; i++) {
        if (g_array_index(speeds, guint32, i))
            settings.line.baud = g_array_index(speeds, guint32, i);
        if (!fr_link_configure(scan->unit->link, settings, error))
            return FALSE;
        for (guint address = scan->first; address <= scan->last; address++) {
            if (!try_address(scan, address, error))
                return FALSE;
            fr_unit_progress(scan->unit, ++scan->done, scan->total);
        }
    }
    return TRUE;
}

static gboolean choose_bus(Scan *scan, guint bus, const GArray *speeds, GError **error)
{
    FrK3106Path *path = &scan->state->route.path;

    if (scan->first > scan->last)
        return fr_fail(error, FR_ERROR_INVALID, _("The first address, %u, is above the last, %u"),
                       scan->first, scan->last);
    if (bus > 0 && !fr_k3106_path_extend(path, (guint8)(K3106_FN_TRANSIT_1 + bus - 1), 0, error))
        return FALSE;
    return g_array_index(speeds, guint32, 0) == 0 || (!scan->unit->over_tcp && path->length == 0) ||
           fr_fail(error, FR_ERROR_INVALID,
                   _("Speeds can be tried only on this computer’s own serial port. A controller’s bus runs "
                     "at the speed in its settings"));
}

gboolean fr_k3106_scan(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    g_autoptr(GArray) speeds = parse_speeds(fr_values_text(values, "speeds"), error);
    Scan scan = {unit, unit->state, (guint)fr_values_number(values, "first"),
                 (guint)fr_values_number(values, "last"), .results = results};

    if (!speeds || !fr_k3106_client(unit, error))
        return FALSE;

    FrK3106Path own = scan.state->route.path;
    FrLinkSettings usual = fr_link_settings(unit->link);
    scan.total = speeds->len * (scan.last - scan.first + 1);
    gboolean done = choose_bus(&scan, (guint)fr_values_number(values, "bus"), speeds, error) &&
                    try_speeds(&scan, speeds, error);

    scan.state->route.path = own;
    fr_facts_add_number(results, "found", _("Units found"), results->len, NULL);
    return fr_link_configure(unit->link, usual, done ? error : NULL) && done;
}
