/* Turns the command line into a Cli. */
#include "cli/cli.h"

#include "base/number.h"
#include "config.h"
#include "devices/registry.h"
#include "service/detect.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>

enum {
    MOST_FIELDS = 32
};

/* Where GOption puts the options that a device declares. */
typedef struct {
    const FrField *fields[MOST_FIELDS];
    char *texts[MOST_FIELDS];
    gboolean flags[MOST_FIELDS];
    guint count;
} FieldOptions;

static void add_option(GOptionContext *context, const char *name, char letter, gpointer target,
                       const char *value, const char *help)
{
    /* File names are taken as bytes, so no locale can refuse an argument. */
    GOptionEntry entries[] = {
        {name, letter, 0, value ? G_OPTION_ARG_FILENAME : G_OPTION_ARG_NONE, target, help, value}, {0}};
    g_option_context_add_main_entries(context, entries, NULL);
}

static gboolean has_field(const FieldOptions *options, const char *id)
{
    for (guint i = 0; i < options->count; i++)
        if (g_str_equal(options->fields[i]->id, id))
            return TRUE;
    return FALSE;
}

static void add_fields(GOptionContext *context, FieldOptions *options, const FrField *fields)
{
    for (const FrField *field = fields; field && field->id; field++) {
        if (has_field(options, field->id))
            continue;
        g_assert(options->count < MOST_FIELDS);

        guint index = options->count++;
        g_autofree char *choices =
            field->kind == FR_FIELD_CHOICE ? g_strjoinv("|", (char **)field->choices) : NULL;
        const char *value = choices                          ? g_intern_string(choices)
                            : field->kind == FR_FIELD_NUMBER ? "N"
                                                             : "TEXT";

        options->fields[index] = field;
        if (field->kind == FR_FIELD_FLAG)
            add_option(context, field->id, 0, &options->flags[index], NULL, _(field->title));
        else
            add_option(context, field->id, 0, &options->texts[index], value, _(field->title));
    }
}

static void add_options(GOptionContext *context, Cli *cli, FieldOptions *fields)
{
    CliOptions options = cli->command->options;

    if (options & CLI_PORT) {
        add_option(context, "port", 'p', &cli->port, "PORT",
                   _("A serial port’s path, tcp://HOST:PORT, or demo"));
        add_option(context, "baud", 0, &cli->baud, "N", _("The line’s speed, if not the device’s usual one"));
        add_option(context, "timeout", 0, &cli->timeout, "SECONDS", _("How long to wait for each reply"));
        add_fields(context, fields, cli->device ? cli->device->connect_fields : fr_detect_fields);
    }
    if (options & CLI_DURATION)
        add_option(context, "duration", 0, &cli->duration, "SECONDS", _("How long to go on"));
    if (options & CLI_WATCH) {
        add_option(context, "rate", 0, &cli->rate, "HZ", _("Samples a second"));
        add_option(
            context, "trigger", 0, &cli->trigger, "CONDITION",
            _("Wait for an edge (NAME:rise, :fall, :change), a pattern (A=1,B=0) or a level (NAME>100)"));
        add_option(context, "before", 0, &cli->before, "SECONDS",
                   _("How much to print before the trigger (1)"));
        add_option(context, "after", 0, &cli->after, "SECONDS", _("How much to print after the trigger (1)"));
    }
    if (options & CLI_START)
        add_option(context, "start", 0, &cli->start, NULL, _("Start the program afterwards"));
    if (options & CLI_OUTPUT)
        add_option(context, "output", 'o', &cli->output, "OUT", _("The file to write"));
    if (options & CLI_INPUTS)
        add_option(context, "inputs", 0, &cli->inputs, "TRACE", _("Drive the inputs from a trace"));
    if (options & CLI_SERVE) {
        add_option(context, "listen", 0, &cli->listen, "TCP_PORT",
                   _("Serve on loopback; 0 picks a free port"));
        add_option(context, "state", 0, &cli->state, "FILE", _("Keep the non-volatile memory in a file"));
        add_option(context, "paced", 0, &cli->paced, NULL, _("Hold bytes to the real line speed"));
    }
    for (guint i = 0; (options & CLI_UPLOAD_FIELDS) && cli->device->kinds[i]; i++)
        add_fields(context, fields, cli->device->kinds[i]->upload_fields);
    if (cli->action)
        add_fields(context, fields, cli->action->fields);
    if (cli->device)
        add_option(context, "model", 0, &cli->model_id, "MODEL", _("The variant, for work with no unit"));
    add_option(context, "yes", 'y', &cli->yes, NULL, _("Do not ask before going ahead"));
    add_option(context, "json", 0, &cli->json, NULL, _("Print results as JSON"));
}

static gboolean parse_options(Cli *cli, char **words, GError **error)
{
    const CliCommand *command = cli->command;
    g_autofree char *usage =
        g_strdup_printf("%s%s%s %s", cli->device ? cli->device->id : "", cli->device ? " " : "",
                        cli->action ? cli->action->id : command->name, command->arguments);
    g_autoptr(GOptionContext) context = g_option_context_new(usage);
    FieldOptions fields = {0};

    g_option_context_set_summary(context, _(cli->action ? cli->action->help : command->help));
    add_options(context, cli, &fields);
    cli->arguments = g_strdupv(words);
    gboolean parsed = g_option_context_parse_strv(context, &cli->arguments, error);

    for (guint i = 0; i < fields.count; i++) {
        if (fields.texts[i] || fields.flags[i])
            fr_values_set(cli->values, fields.fields[i]->id, fields.flags[i] ? "1" : fields.texts[i]);
        g_free(fields.texts[i]);
    }
    if (!parsed)
        return FALSE;

    /* Drop the program's name, and a `--` that GOption has left. */
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    for (char **word = cli->arguments + 1; *word; word++)
        if (!g_str_equal(*word, "--"))
            g_strv_builder_add(arguments, *word);
    g_strfreev(cli->arguments);
    cli->arguments = g_strv_builder_end(arguments);

    guint count = g_strv_length(cli->arguments);
    return (count >= command->min_arguments && count <= command->max_arguments) ||
           fr_fail(error, FR_ERROR_USAGE, _("Usage: ferrulectl %s"), g_strchomp(usage));
}

static const CliCommand *find_command(const CliCommand *commands, const char *name)
{
    for (; commands->name; commands++)
        if (g_str_equal(commands->name, name))
            return commands;
    return NULL;
}

static gboolean choose_device_command(Cli *cli, const char *name, GError **error)
{
    static const CliCommand unit_action = {"", "[VALUE...]", "", 0, G_MAXUINT, CLI_PORT, cli_act};
    static const CliCommand offline_action = {"", "[VALUE...]", "", 0, G_MAXUINT, 0, cli_act};

    cli->command = find_command(cli_device_commands, name);
    cli->action = cli->command ? NULL : fr_device_find_action(cli->device, name);
    if (cli->action)
        cli->command = cli->action->flags & FR_ACTION_OFFLINE ? &offline_action : &unit_action;
    return cli->command ||
           fr_fail(error, FR_ERROR_USAGE, _("The %s has no command “%s”"), cli->device->name, name);
}

static gboolean asks_for_help(const char *word)
{
    return g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, word);
}

gboolean cli_parse(Cli *cli, char **argv, GError **error)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    char **rest = argv + 1;

    cli->values = fr_values_new();
    g_ptr_array_add(words, argv[0]);
    for (; *rest && g_str_equal(*rest, "--json"); rest++)
        g_ptr_array_add(words, *rest);
    if (!*rest)
        return fr_fail(error, FR_ERROR_USAGE, _("No command was given"));
    if (g_str_equal(*rest, "--version")) {
        puts("ferrulectl " FR_VERSION);
        return cli->help_shown = TRUE;
    }

    cli->device = fr_device_find(*rest);
    rest += cli->device ? 1 : 0;
    if (!*rest)
        return fr_fail(error, FR_ERROR_USAGE, _("No command was given"));
    if (asks_for_help(*rest)) {
        cli_print_help(cli->device);
        return cli->help_shown = TRUE;
    }
    if (cli->device && !choose_device_command(cli, *rest, error))
        return FALSE;
    if (!cli->device)
        cli->command = find_command(cli_general_commands, *rest);
    if (!cli->command)
        return fr_fail(error, FR_ERROR_USAGE, _("“%s” is neither a device nor a command"), *rest);

    while (*rest)
        g_ptr_array_add(words, *++rest);
    if (!parse_options(cli, (char **)words->pdata, error))
        return FALSE;
    /* Results hold sentences and figures in words, which a script must find the same everywhere. */
    if (cli->json) {
        setlocale(LC_MESSAGES, "C");
        setlocale(LC_NUMERIC, "C");
    }
    if ((cli->command->options & CLI_PORT) && !cli->port)
        return fr_fail(error, FR_ERROR_USAGE,
                       _("Say where the unit is with --port: a path, tcp://HOST:PORT, or demo"));
    if (cli->device)
        cli->model = fr_device_find_model(cli->device, cli->model_id, error);
    return !cli->device || cli->model;
}

void cli_clear(Cli *cli)
{
    char *texts[] = {cli->port,    cli->model_id, cli->baud,   cli->timeout, cli->duration,
                     cli->rate,    cli->output,   cli->inputs, cli->listen,  cli->state,
                     cli->trigger, cli->before,   cli->after};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_strfreev(cli->arguments);
    g_hash_table_unref(cli->values);
    g_object_unref(cli->interrupted);
}

gboolean cli_number_option(const char *name, const char *text, guint min, guint max, guint *value,
                           GError **error)
{
    gint64 number = *value;

    if (text && !fr_parse_integer(text, min, max, &number, error)) {
        g_prefix_error(error, "--%s: ", name);
        return FALSE;
    }
    *value = (guint)number;
    return TRUE;
}

gboolean cli_duration_ms(const Cli *cli, gint64 *ms, GError **error)
{
    if (cli->duration && !fr_parse_fixed(cli->duration, 3, ms, error)) {
        g_prefix_error(error, "--duration: ");
        return FALSE;
    }
    return !cli->duration || *ms < G_MAXINT64 / 2000 ||
           fr_fail(error, FR_ERROR_INVALID, _("“%s” is too large"), cli->duration);
}
