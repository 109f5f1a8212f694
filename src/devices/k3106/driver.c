#include "devices/k3106/driver.h"

#include "base/error.h"
#include "devices/k3106/asm/kind.h"
#include "devices/k3106/settings.h"
#include "link/modbus-service.h"
#include "link/modbus-text.h"

#include <glib/gi18n.h>

enum {
    ASKING_AGAIN_MS = 50
};

FrModbus *fr_k3106_client(FrUnit *unit, GError **error)
{
    FrK3106State *state = unit->state;
    const char *path = fr_values_text(unit->address->values, "path");

    if (state->modbus)
        return state->modbus;
    state->route.path.unit = (guint8)fr_values_number(unit->address->values, "unit");
    if (*path && !fr_k3106_path_parse(path, &state->route.path, error))
        return NULL;
    state->modbus = fr_modbus_new(unit->link, unit->over_tcp ? FR_MODBUS_TCP : FR_MODBUS_RTU, 0, error);
    if (state->modbus)
        fr_k3106_route_attach(state->modbus, &state->route);
    return state->modbus;
}

/* The service port. */

static gboolean connect_service(FrUnit *unit, GError **error)
{
    FrK3106State *state = unit->state;
    g_autoptr(GUri) uri = unit->demo ? NULL : g_uri_parse(unit->address->port, G_URI_FLAGS_NONE, NULL);
    g_autofree char *address =
        g_uri_join(G_URI_FLAGS_NONE, "tcp", NULL, uri ? g_uri_get_host(uri) : "127.0.0.1",
                   state->identity.service_port, "", NULL, NULL);
    FrTransport *transport = fr_transport_open_tcp(address, 0, fr_link_cancellable(unit->link), error);

    if (!transport) {
        g_prefix_error(error, "%s ", _("The unit’s service port is closed to this computer."));
        return FALSE;
    }
    state->service_link = fr_link_new(transport, fr_link_settings(unit->link), unit->listener.tap);
    state->service = fr_modbus_new(state->service_link, FR_MODBUS_TCP, state->route.path.unit, error);
    return state->service != NULL;
}

void fr_k3106_close_service(FrUnit *unit)
{
    FrK3106State *state = unit->state;

    g_clear_pointer(&state->service, fr_modbus_free);
    g_clear_pointer(&state->service_link, fr_link_free);
}

static FrModbus *service_by_lan(FrUnit *unit, GError **error)
{
    FrK3106State *state = unit->state;

    if (state->service_link && !(state->service && fr_link_listen(state->service_link, 0, NULL, NULL)))
        fr_k3106_close_service(unit);
    if (!state->service && !connect_service(unit, error))
        return NULL;
    fr_link_set_cancellable(state->service_link, fr_link_cancellable(unit->link));
    return state->service;
}

/* Both clients share the link, so they share its transaction ids too. */
static GBytes *carry_in_tunnel(FrModbus *service, const FrModbusRequest *request, GError **error)
{
    FrK3106State *state = service->carry_data;

    state->route.tunnel = TRUE;
    GBytes *reply = state->modbus->carry(state->modbus, request, error);
    state->route.tunnel = FALSE;
    return reply;
}

FrModbus *fr_k3106_service(FrUnit *unit, GError **error)
{
    FrK3106State *state = unit->state;

    if (!fr_unit_require_ferrule(unit, error))
        return NULL;
    if (unit->over_tcp && state->identity.service_port)
        return service_by_lan(unit, error);
    if (!state->service)
        state->service = fr_modbus_new(unit->link, state->modbus->framing, 0, error);
    if (state->service) {
        state->service->carry = carry_in_tunnel;
        state->service->carry_data = state;
    }
    return state->service;
}

/* The greeting. */

typedef enum {
    HEARD_FAILURE,
    HEARD_NOTHING,
    HEARD_UNIT
} Heard;

/* Neither request can be taken for the other's, so the line needs no time to settle between them. */
static Heard ask_once(FrUnit *unit, const guint8 *pdu, gsize length, GBytes **reply, GError **error)
{
    FrModbus *modbus = ((FrK3106State *)unit->state)->modbus;
    g_autoptr(GError) cause = NULL;

    *reply = fr_modbus_call(
        modbus, &(FrModbusRequest){.pdu = pdu, .length = length, .flags = FR_REQUEST_SELF_MATCHING}, &cause);
    if (fr_error_is_line_fault(cause) || fr_k3106_is_silence(modbus->exception))
        return HEARD_NOTHING;
    if (*reply || (modbus->exception && !fr_k3106_is_dead_end(modbus->exception)))
        return HEARD_UNIT;
    fr_propagate(error, &cause);
    return HEARD_FAILURE;
}

static Heard ask_identity(FrUnit *unit, GError **error)
{
    FrK3106State *state = unit->state;
    g_autoptr(GBytes) reply = NULL;
    Heard heard = ask_once(unit, (const guint8[]){FW_MODBUS_IDENTIFY}, 1, &reply, error);

    if (reply &&
        (!fr_service_take_identity(reply, &state->identity, &unit->runs_ferrule, error) ||
         (unit->runs_ferrule && !fr_service_check_identity(&state->identity, k3106_core.name, error))))
        return HEARD_FAILURE;
    return heard;
}

/* Any answer to a read, an exception too, shows that a unit is there. */
static gboolean find_unit(FrUnit *unit, gint64 *took_us, GError **error)
{
    FrModbus *modbus = ((FrK3106State *)unit->state)->modbus;
    g_autoptr(GBytes) reply = NULL;
    g_autoptr(GError) cause = NULL;
    gint64 began = fr_link_now(unit->link);
    Heard heard = ask_once(unit, (const guint8[]){FW_MODBUS_READ_HOLDING, 0, 0, 0, 1}, 5, &reply, error);
    guint16 value;

    if (heard == HEARD_NOTHING && !fr_modbus_read(modbus, 0, 1, &value, &cause) &&
        (!modbus->exception || fr_k3106_is_silence(modbus->exception)))
        return fr_propagate(error, &cause);
    *took_us = fr_link_now(unit->link) - began;
    return heard != HEARD_FAILURE;
}

/* A factory unit may ignore function 0x11, or the first reply may have been lost. Now that the unit's pace
 * is known, asking again need not take a whole timeout. */
static gboolean greet_silent_unit(FrUnit *unit, GError **error)
{
    FrLinkSettings usual = fr_link_settings(unit->link), brief = usual;
    gint64 took_us;

    if (!find_unit(unit, &took_us, error))
        return FALSE;
    brief.timeout_ms = (guint)MIN(ASKING_AGAIN_MS + 4 * took_us / G_TIME_SPAN_MILLISECOND,
                                  MAX(usual.timeout_ms, FR_LINK_DEFAULT_TIMEOUT_MS));
    fr_link_configure(unit->link, brief, NULL);
    Heard heard = HEARD_NOTHING;
    for (int attempt = 1; attempt < FR_LINK_ATTEMPTS && heard == HEARD_NOTHING; attempt++)
        heard = ask_identity(unit, error);
    fr_link_configure(unit->link, usual, NULL);
    return heard == HEARD_UNIT || (heard == HEARD_NOTHING && find_unit(unit, &took_us, error));
}

static gboolean open_unit(FrUnit *unit, GError **error)
{
    FrK3106Path *path = &((FrK3106State *)unit->state)->route.path;

    if (!fr_k3106_client(unit, error))
        return FALSE;
    if (*fr_k3106_path_end(path) == 0 && (!unit->over_tcp || path->length > 0))
        fr_unit_report(unit, FR_SEVERITY_WARNING,
                       _("Address 0 reaches a K-3106 in default mode, but to every other unit on the bus it "
                         "is a broadcast: "
                         "they too will carry out any write."));

    Heard heard = ask_identity(unit, error);
    return heard == HEARD_UNIT || (heard == HEARD_NOTHING && greet_silent_unit(unit, error));
}

static void close_unit(FrUnit *unit)
{
    fr_k3106_close_service(unit);
    g_clear_pointer(&((FrK3106State *)unit->state)->modbus, fr_modbus_free);
}

gboolean fr_k3106_ask_standpoint(FrUnit *unit, FrK3106Standpoint *standpoint, GError **error)
{
    FrModbusRequest request = {"identifier", (const guint8[]){K3106_FN_IDENTIFIER}, 1, 0,
                               FR_REQUEST_REPEATABLE};
    g_autoptr(GBytes) reply = fr_unit_require_ferrule(unit, error)
                                  ? fr_modbus_call(((FrK3106State *)unit->state)->modbus, &request, error)
                                  : NULL;
    gsize length;

    if (!reply)
        return FALSE;

    const guint8 *pdu = g_bytes_get_data(reply, &length);
    if (length < K3106_IDENTIFIER_TEXT || pdu[K3106_IDENTIFIER_WAY] >= K3106_WAYS)
        return fr_fail(error, FR_ERROR_DAMAGED, _("The unit’s identifier makes no sense"));
    *standpoint = (FrK3106Standpoint){pdu[K3106_IDENTIFIER_WAY], pdu[K3106_IDENTIFIER_DEFAULT_MODE]};
    return TRUE;
}

static gboolean info(FrUnit *unit, FrFacts *facts, GError **error)
{
    FrK3106State *state = unit->state;
    g_autofree char *path = fr_k3106_path_text(&state->route.path);
    FrK3106Standpoint standpoint;

    fr_facts_add_number(facts, "unit", _("Unit address"), *fr_k3106_path_end(&state->route.path), NULL);
    if (state->route.path.length > 0)
        fr_facts_add(facts, "path", _("Transit path"), path, NULL);
    fr_facts_add(facts, "firmware", _("Firmware"), unit->runs_ferrule ? "ferrule" : "factory",
                 unit->runs_ferrule ? "Ferrule" : _("factory, or another Modbus unit"));
    if (!unit->runs_ferrule)
        return TRUE;
    if (!fr_k3106_ask_standpoint(unit, &standpoint, error))
        return FALSE;
    fr_service_add_facts(&state->identity, facts);
    fr_facts_add(facts, "reached_by", _("Reached by"), fr_k3106_sections[standpoint.way].key,
                 _(fr_k3106_sections[standpoint.way].title));
    if (state->identity.service_port)
        fr_facts_add_number(facts, "service_port", _("Service port"), state->identity.service_port, NULL);
    fr_facts_add(facts, "default_mode", _("Default mode"), standpoint.default_mode ? "yes" : "no",
                 standpoint.default_mode ? _("yes") : _("no"));
    return fr_k3106_add_program_facts(unit, facts, error);
}

/* Registers. */

typedef struct {
    guint16 values[K3106_REGISTERS];
    bool wanted[K3106_REGISTERS];
} Memory;

/* Reads what is wanted from `first` to before `end`; with `over_gaps`, in the fewest requests possible. */
static gboolean read_wanted(FrK3106State *state, Memory *memory, guint first, guint end, gboolean over_gaps,
                            GError **error)
{
    guint most = fr_k3106_route_most_read(&state->route);

    for (; first < end; first++) {
        g_autoptr(GError) cause = NULL;
        guint last = first, count = 0;

        if (!memory->wanted[first])
            continue;
        for (guint at = first; at < MIN(end, first + most) && (over_gaps || memory->wanted[at]); at++) {
            last = memory->wanted[at] ? at : last;
            count += memory->wanted[at];
        }
        if (!fr_modbus_read(state->modbus, (guint16)first, last - first + 1, memory->values + first,
                            &cause)) {
            /* A module behind the controller may lack the registers in between. */
            if (state->modbus->exception != FW_MODBUS_BAD_ADDRESS || count == last - first + 1)
                return fr_propagate(error, &cause);
            if (!read_wanted(state, memory, first, last + 1, FALSE, error))
                return FALSE;
        }
        first = last;
    }
    return TRUE;
}

static gboolean get(FrUnit *unit, FrReading *readings, guint count, GError **error)
{
    g_autofree Memory *memory = g_new0(Memory, 1);

    for (guint i = 0; i < count; i++)
        memory->wanted[FR_SIGNAL_NUMBER(readings[i].signal)] = true;
    if (!read_wanted(unit->state, memory, 0, K3106_REGISTERS, TRUE, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        readings[i].value = memory->values[FR_SIGNAL_NUMBER(readings[i].signal)];
    return TRUE;
}

/* In the order given, since a program may act on one register once another is set. Neighbours go together. */
static gboolean set(FrUnit *unit, const FrReading *readings, guint count, GError **error)
{
    FrK3106State *state = unit->state;
    guint most = MIN(fr_k3106_route_most_written(&state->route), FW_MODBUS_MAX_WRITE);
    guint16 values[FW_MODBUS_MAX_WRITE];

    for (guint done = 0, run; done < count; done += run) {
        const FrReading *first = readings + done;

        for (run = 0; run < MIN(most, count - done) && first[run].signal == first->signal + run; run++)
            values[run] = (guint16)first[run].value;
        if (fr_modbus_write(state->modbus, (guint16)FR_SIGNAL_NUMBER(first->signal), run, values, error))
            continue;
        if (done > 0)
            g_prefix_error(
                error,
                ngettext("%u value was written before this: ", "%u values were written before this: ", done),
                done);
        return FALSE;
    }
    return TRUE;
}

const FrDriver fr_k3106_driver = {
    .state_size = sizeof(FrK3106State),
    .open = open_unit,
    .close = close_unit,
    .info = info,
    .get = get,
    .set = set,
    .send = fr_k3106_send,
    .default_rate = 5,
    .max_rate = 100,
};
