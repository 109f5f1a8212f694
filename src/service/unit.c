#include "service/unit.h"

#include "base/error.h"
#include "base/text.h"
#include "link/serial.h"
#include "service/simulate.h"
#include "service/watch.h"

#include <glib/gi18n.h>

/* A serial server adds the network's delay to the line's. */
enum {
    TCP_TIMEOUT_MS = 1000
};

FrAddress *fr_address_copy(const FrAddress *address)
{
    FrAddress *copy = g_memdup2(address, sizeof *address);
    copy->port = g_strdup(address->port);
    copy->values = fr_values_copy(address->values);
    return copy;
}

void fr_address_free(FrAddress *address)
{
    g_free(address->port);
    g_clear_pointer(&address->values, g_hash_table_unref);
    g_free(address);
}

static FrUnit *new_unit(const FrDevice *device, const FrAddress *address, const FrListener *listener)
{
    FrUnit *unit = g_new0(FrUnit, 1);

    unit->device = device;
    unit->model = address->model ? address->model : device->models;
    unit->address = fr_address_copy(address);
    unit->state = g_malloc0(device->driver->state_size);
    unit->over_tcp = fr_address_is_tcp(address->port);
    if (listener)
        unit->listener = *listener;
    return unit;
}

/* A device that lets these vary declares them as connect fields under these names. */
static FrLinkSettings link_settings(const FrUnit *unit)
{
    const FrAddress *address = unit->address;
    const char *parity = fr_values_text(address->values, "parity");
    FrLinkSettings settings = {unit->device->line, address->timeout_ms,
                               fr_values_number(address->values, "echo") != 0};

    if (address->baud)
        settings.line.baud = address->baud;
    if (parity)
        settings.line.parity = g_str_equal(parity, "even")  ? FR_PARITY_EVEN
                               : g_str_equal(parity, "odd") ? FR_PARITY_ODD
                                                            : FR_PARITY_NONE;
    if (fr_values_text(address->values, "stop-bits"))
        settings.line.two_stop_bits = fr_values_number(address->values, "stop-bits") == 2;
    if (unit->over_tcp && !settings.timeout_ms)
        settings.timeout_ms = TCP_TIMEOUT_MS;
    return settings;
}

static FrTransport *open_transport(FrUnit *unit, GCancellable *cancellable, GError **error)
{
    const char *port = unit->address->port;

    if (g_str_equal(port, FR_PORT_DEMO)) {
        unit->over_tcp = unit->device->board->listen != NULL;
        return fr_demo_start(unit->device, unit->model, &unit->demo, error);
    }
    if (unit->over_tcp)
        return fr_transport_open_tcp(port, unit->device->tcp_port, cancellable, error);
    return fr_transport_open_serial(port, link_settings(unit).line, error);
}

static gboolean greet(FrUnit *unit, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) cause = NULL;

    fr_link_set_cancellable(unit->link, cancellable);
    if (unit->address->ungreeted || unit->device->driver->open(unit, &cause))
        return TRUE;
    if (fr_error_is_line_fault(cause) || g_error_matches(cause, FR_ERROR, FR_ERROR_WRONG_DEVICE))
        return fr_fail(error, (FrError)cause->code,
                       _("No %s answers on %s. %s. Check the device, its power, the cable and the speed"),
                       unit->device->name, unit->address->port, cause->message);
    return fr_propagate(error, &cause);
}

FrUnit *fr_unit_open_on(const FrDevice *device, FrTransport *transport, const FrAddress *address,
                        const FrListener *listener, GCancellable *cancellable, GError **error)
{
    g_autoptr(FrUnit) unit = new_unit(device, address, listener);

    if (!fr_values_complete(unit->address->values, device->connect_fields, error)) {
        if (transport)
            transport->free(transport);
        return NULL;
    }
    if (!transport)
        transport = open_transport(unit, cancellable, error);
    if (!transport)
        return NULL;
    unit->link = fr_link_new(transport, link_settings(unit), unit->listener.tap);
    return greet(unit, cancellable, error) ? g_steal_pointer(&unit) : NULL;
}

FrUnit *fr_unit_open(const FrDevice *device, const FrAddress *address, const FrListener *listener,
                     GCancellable *cancellable, GError **error)
{
    return fr_unit_open_on(device, NULL, address, listener, cancellable, error);
}

void fr_unit_close(FrUnit *unit)
{
    if (unit->link) {
        fr_link_set_cancellable(unit->link, NULL);
        fr_watch_end(unit);
        if (unit->device->driver->close)
            unit->device->driver->close(unit);
        fr_link_free(unit->link);
    }
    g_clear_pointer(&unit->demo, fr_sim_server_free);
    fr_address_free(unit->address);
    g_free(unit->state);
    g_free(unit);
}

FrFacts *fr_unit_identify(FrUnit *unit, GError **error)
{
    g_autoptr(FrFacts) facts = fr_facts_new();

    fr_facts_add(facts, "model", _("Model"), unit->model->name, NULL);
    if (unit->demo)
        fr_facts_add(facts, "demo", _("Demo device"), "yes", _("yes"));
    return unit->device->driver->info(unit, facts, error) ? g_steal_pointer(&facts) : NULL;
}

FrFacts *fr_unit_info(FrUnit *unit, GError **error)
{
    const FrDriver *driver = unit->device->driver;
    g_autoptr(FrFacts) facts = fr_unit_identify(unit, error);

    return facts && (!driver->details || driver->details(unit, facts, error)) ? g_steal_pointer(&facts)
                                                                              : NULL;
}

gboolean fr_signal_check_readable(const FrModel *model, FrSignal signal, gboolean simulated, GError **error)
{
    if (!fr_signal_exists(model->signals, signal))
        return fr_fail(error, FR_ERROR_INVALID, _("The %s has no signal “%s”"), model->name,
                       fr_signal_name(model->signals, signal));
    if (!simulated && (fr_signal_group(model->signals, signal)->flags & FR_SIGNAL_SIMULATED))
        return fr_fail(error, FR_ERROR_INVALID,
                       _("A unit does not report “%s”: only the demo device and “trace” have it"),
                       fr_signal_name(model->signals, signal));
    return TRUE;
}

static gboolean is_demo_input(const FrModel *model, FrSignal signal, gboolean simulated)
{
    FrSignalFlags flags = fr_signal_group(model->signals, signal)->flags;
    return simulated && (flags & FR_SIGNAL_INPUT) && !(flags & FR_SIGNAL_SETTABLE);
}

gboolean fr_signal_check_settable(const FrDevice *device, const FrModel *model, FrSignal signal,
                                  gboolean simulated, GError **error)
{
    if (!fr_signal_check_readable(model, signal, simulated, error))
        return FALSE;
    if ((fr_signal_group(model->signals, signal)->flags & FR_SIGNAL_SETTABLE) ||
        is_demo_input(model, signal, simulated))
        return TRUE;

    const char *name = fr_signal_name(model->signals, signal);
    if (device->driver->cannot_set)
        return fr_fail(error, device->driver->set ? FR_ERROR_INVALID : FR_ERROR_REFUSED,
                       _("“%s” cannot be set. %s"), name, _(device->driver->cannot_set));
    return fr_fail(error, FR_ERROR_INVALID, _("“%s” can be read but not set"), name);
}

static gboolean is_simulated(const FrUnit *unit, FrSignal signal)
{
    return (fr_signal_group(unit->model->signals, signal)->flags & FR_SIGNAL_SIMULATED) != 0;
}

gboolean fr_unit_get(FrUnit *unit, GArray *readings, GError **error)
{
    g_autoptr(GArray) wired = g_array_sized_new(FALSE, FALSE, sizeof(FrReading), readings->len);
    FrReading *all = (FrReading *)readings->data;

    for (guint i = 0; i < readings->len; i++) {
        if (!fr_signal_check_readable(unit->model, all[i].signal, unit->demo != NULL, error))
            return FALSE;
        if (!is_simulated(unit, all[i].signal))
            g_array_append_val(wired, all[i]);
    }
    if (wired->len > 0 && !unit->device->driver->get(unit, (FrReading *)wired->data, wired->len, error))
        return FALSE;
    for (guint i = 0, next = 0; i < readings->len; i++)
        all[i].value = is_simulated(unit, all[i].signal) ? fr_demo_read(unit, all[i].signal)
                                                         : g_array_index(wired, FrReading, next++).value;
    return TRUE;
}

gboolean fr_unit_set(FrUnit *unit, const GArray *readings, GError **error)
{
    g_autoptr(GArray) wired = g_array_sized_new(FALSE, FALSE, sizeof(FrReading), readings->len);
    const FrReading *all = (const FrReading *)readings->data;

    for (guint i = 0; i < readings->len; i++)
        if (!fr_signal_check_settable(unit->device, unit->model, all[i].signal, unit->demo != NULL, error))
            return FALSE;
    for (guint i = 0; i < readings->len; i++) {
        if (is_demo_input(unit->model, all[i].signal, unit->demo != NULL))
            fr_demo_drive(unit, all[i]);
        else
            g_array_append_val(wired, all[i]);
    }
    return wired->len == 0 ||
           unit->device->driver->set(unit, (const FrReading *)wired->data, wired->len, error);
}

gboolean fr_command_check(const char *text, GError **error)
{
    g_autofree char *trimmed = g_strstrip(fr_text_latinise(text));

    if (!*trimmed)
        return fr_fail(error, FR_ERROR_INVALID, _("The command is empty"));
    return !strpbrk(trimmed, "\r\n") ||
           fr_fail(error, FR_ERROR_INVALID,
                   _("A command cannot hold a line break: send one command at a time"));
}

gboolean fr_unit_send(FrUnit *unit, const char *text, char **reply, GError **error)
{
    const FrDriver *driver = unit->device->driver;
    g_autofree char *latin = g_strstrip(fr_text_latinise(text));

    *reply = NULL;
    return fr_command_check(latin, error) &&
           driver->send(unit, driver->sends_free_text ? text : latin, reply, error);
}

FrFacts *fr_unit_act(FrUnit *unit, const FrAction *action, FrValues *values, GError **error)
{
    g_autoptr(FrValues) complete = fr_values_copy(values);
    g_autoptr(FrFacts) results = fr_facts_new();

    if (!fr_values_complete(complete, action->fields, error))
        return NULL;
    if ((action->flags & FR_ACTION_FERRULE_ONLY) && !fr_unit_require_ferrule(unit, error))
        return NULL;
    if (unit)
        unit->stage = (FrStage){_(action->title), 0, 1};
    return action->run(unit, complete, results, error) ? g_steal_pointer(&results) : NULL;
}

gboolean fr_unit_require_ferrule(const FrUnit *unit, GError **error)
{
    const char *limit = unit->device->factory_limit;

    return unit->runs_ferrule ||
           fr_fail(error, FR_ERROR_REFUSED, "%s",
                   limit
                       ? _(limit)
                       : _("This is a factory unit, and nothing of Ferrule’s own making is written to one"));
}

void fr_unit_report(FrUnit *unit, FrSeverity severity, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (unit->listener.event)
        unit->listener.event(severity, message, unit->listener.data);
}

void fr_unit_progress(FrUnit *unit, guint done, guint total)
{
    double part = total ? (double)done / total : 1;

    if (unit->listener.progress && unit->stage.activity)
        unit->listener.progress(unit->stage.activity,
                                unit->stage.from + part * (unit->stage.to - unit->stage.from),
                                unit->listener.data);
}

static void report_progress(gpointer unit, guint done, guint total)
{
    fr_unit_progress(unit, done, total);
}

FrServiceProgress fr_unit_service_progress(FrUnit *unit)
{
    return (FrServiceProgress){report_progress, unit};
}

void fr_unit_begin_stage(FrUnit *unit, const char *activity, double from, double to)
{
    unit->stage = (FrStage){activity, from, to};
    fr_unit_progress(unit, 0, 1);
}
