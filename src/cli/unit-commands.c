/* The commands that talk to a unit, but for monitor, upload and download. */
#include "cli/cli.h"

#include "base/number.h"
#include "cli/output.h"
#include "link/ports.h"
#include "service/consent.h"

#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

enum {
    FASTEST_BAUD = 4000000,
    LONGEST_TIMEOUT_MS = 3600000
};

gboolean cli_ports(Cli *cli, GError **error)
{
    g_autoptr(GPtrArray) ports = fr_ports_list();
    g_autoptr(JsonBuilder) builder = json_builder_begin_array(json_builder_new());

    for (guint i = 0; i < ports->len; i++) {
        const FrPort *port = ports->pdata[i];
        json_builder_begin_object(builder);
        cli_json_text(builder, "path", port->path);
        cli_json_text(builder, "stable_path", port->stable_path);
        cli_json_text(builder, "description", port->description);
        cli_json_text(builder, "usb_id", port->usb_id);
        json_builder_end_object(builder);
        if (!cli->json)
            printf("%s\t%s\t%s\n", port->path, port->description, port->stable_path);
    }
    if (cli->json)
        cli_print_json(json_builder_end_array(builder));
    if (fr_ports_hint(ports))
        cli_say("%s", fr_ports_hint(ports));
    return TRUE;
}

static gboolean parse_timeout(const char *text, guint *ms, GError **error)
{
    gint64 value = 0;

    if (text && (!fr_parse_fixed(text, 3, &value, NULL) || value < 1 || value > LONGEST_TIMEOUT_MS))
        return fr_fail(error, FR_ERROR_INVALID,
                       _("--timeout: “%s” is not a number of seconds from 0.001 to 3600"), text);
    *ms = (guint)value;
    return TRUE;
}

/* A script that points at a simulator on this machine is not asked. */
static gboolean get_consent(const Cli *cli, GError **error)
{
    if (!fr_consent_is_needed(cli->device, cli->port) ||
        (!isatty(STDIN_FILENO) && fr_port_is_local_software(cli->port)))
        return TRUE;
    return cli_confirm(cli, _(cli->device->connect_question), error);
}

gboolean cli_address(const Cli *cli, FrAddress *address, GError **error)
{
    *address = (FrAddress){.port = cli->port, .model = cli->model, .values = cli->values};
    address->ungreeted = cli->action && (cli->action->flags & FR_ACTION_UNGREETED);
    return cli_number_option("baud", cli->baud, 1, FASTEST_BAUD, &address->baud, error) &&
           parse_timeout(cli->timeout, &address->timeout_ms, error);
}

FrUnit *cli_open_unit(Cli *cli, const FrListener *listener, GError **error)
{
    static const FrListener usual = {.event = cli_show_event, .progress = cli_show_progress};
    FrAddress address;

    if (!cli_address(cli, &address, error) || !get_consent(cli, error))
        return NULL;

    FrUnit *unit = fr_unit_open(cli->device, &address, listener ? listener : &usual, cli->interrupted, error);
    if (unit && unit->runs_ferrule && fr_consent_is_needed(cli->device, cli->port) &&
        !fr_port_is_local_software(cli->port))
        fr_consent_remember(cli->device, cli->port);
    return unit;
}

static gboolean is_demo(const Cli *cli)
{
    return g_strcmp0(cli->port, FR_PORT_DEMO) == 0;
}

GArray *cli_signals(const Cli *cli, const FrModel *model, guint first, FrSignalFlags without, GError **error)
{
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (char **argument = cli->arguments + first; *argument; argument++)
        if (!fr_signals_parse(model->signals, *argument, signals, error))
            return NULL;
    for (guint i = 0; i < signals->len; i++)
        if (!fr_signal_check_readable(model, g_array_index(signals, FrSignal, i), !cli->port || is_demo(cli),
                                      error))
            return NULL;
    if (signals->len > 0)
        return g_steal_pointer(&signals);

    g_autoptr(GArray) all = fr_signals_all(model->signals, without);
    if (all->len == 0)
        fr_fail(error, FR_ERROR_USAGE, _("Name the signals to follow"));
    return all->len > 0 ? g_steal_pointer(&all) : NULL;
}

gboolean cli_info(Cli *cli, GError **error)
{
    g_autoptr(FrUnit) unit = cli_open_unit(cli, NULL, error);
    g_autoptr(FrFacts) facts = unit ? fr_unit_info(unit, error) : NULL;

    if (facts)
        cli_print_facts(cli, facts);
    return facts != NULL;
}

static void print_readings(const Cli *cli, const GArray *readings)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    for (guint i = 0; i < readings->len; i++) {
        const FrReading *reading = &g_array_index(readings, FrReading, i);
        const char *name = fr_signal_name(cli->model->signals, reading->signal);
        if (cli->json)
            cli_json_number(builder, name, reading->value);
        else
            printf("%s=%d\n", name, reading->value);
    }
    if (cli->json)
        cli_print_json(json_builder_end_object(builder));
}

gboolean cli_get(Cli *cli, GError **error)
{
    g_autoptr(GArray) signals = cli_signals(cli, cli->model, 0, 0, error);
    g_autoptr(FrUnit) unit = signals ? cli_open_unit(cli, NULL, error) : NULL;
    g_autoptr(GArray) readings = unit ? fr_readings_new(signals) : NULL;

    if (!readings || !fr_unit_get(unit, readings, error))
        return FALSE;
    print_readings(cli, readings);
    return TRUE;
}

gboolean cli_set(Cli *cli, GError **error)
{
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(FrReading));

    for (char **argument = cli->arguments; *argument; argument++)
        if (!fr_readings_parse(cli->model->signals, *argument, readings, error))
            return FALSE;
    for (guint i = 0; i < readings->len; i++)
        if (!fr_signal_check_settable(cli->device, cli->model, g_array_index(readings, FrReading, i).signal,
                                      is_demo(cli), error))
            return FALSE;

    g_autoptr(FrUnit) unit = cli_open_unit(cli, NULL, error);
    if (!unit || !fr_unit_set(unit, readings, error))
        return FALSE;
    if (cli->json)
        print_readings(cli, readings);
    return TRUE;
}

gboolean cli_send(Cli *cli, GError **error)
{
    g_autofree char *text = g_strjoinv(" ", cli->arguments);
    g_autofree char *reply = NULL;
    g_autoptr(FrUnit) unit = fr_command_check(text, error) ? cli_open_unit(cli, NULL, error) : NULL;
    const char *warning = unit && cli->device->warn_of_command ? cli->device->warn_of_command(text) : NULL;

    /* Typing the command out is the confirmation, unless there is someone to ask. */
    if (warning && isatty(STDIN_FILENO) && !cli_confirm(cli, warning, error))
        return FALSE;

    gboolean good = unit && fr_unit_send(unit, text, &reply, error);
    if (reply && cli->json) {
        g_autoptr(FrFacts) facts = fr_facts_new();
        fr_facts_add(facts, "reply", "", reply, NULL);
        cli_print_facts(cli, facts);
    }
    for (const char *cursor = reply; cursor && *cursor && !cli->json;) {
        g_autofree char *line = fr_text_next_line(&cursor);
        g_autofree char *printable = fr_text_printable(line, G_MAXSIZE);
        puts(printable);
    }
    return good;
}

static gboolean take_action_arguments(Cli *cli, GError **error)
{
    char **argument = cli->arguments;

    for (const FrField *field = cli->action->fields; field && field->id && *argument; field++)
        if (field->kind != FR_FIELD_FLAG && !fr_values_text(cli->values, field->id))
            fr_values_set(cli->values, field->id, *argument++);
    if (*argument)
        return fr_fail(error, FR_ERROR_USAGE, _("“%s” is one argument too many"), *argument);
    return fr_values_complete(cli->values, cli->action->fields, error);
}

gboolean cli_act(Cli *cli, GError **error)
{
    const FrAction *action = cli->action;
    g_autofree char *question =
        action->warning ? g_strdup_printf(_("%s Go ahead?"), _(action->warning)) : NULL;

    if (!take_action_arguments(cli, error) || (question && !cli_confirm(cli, question, error)))
        return FALSE;

    gboolean offline = (action->flags & FR_ACTION_OFFLINE) != 0;
    g_autoptr(FrUnit) unit = offline ? NULL : cli_open_unit(cli, NULL, error);
    g_autoptr(FrFacts) results = unit || offline ? fr_unit_act(unit, action, cli->values, error) : NULL;

    if (results)
        cli_print_facts(cli, results);
    return results != NULL;
}
