/* The commands that need no unit. */
#include "cli/cli.h"

#include "cli/output.h"
#include "service/simulate.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdio.h>

static void say_diagnostics(Cli *cli, const FrDiagnostics *diagnostics)
{
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        g_autofree char *line = fr_diagnostic_format(fr_diagnostics_get(diagnostics, i));
        cli_say("%s", line);
    }
    cli->already_explained = fr_diagnostics_error_count(diagnostics) > 0;
}

FrProgram *cli_load_program(Cli *cli, GError **error)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrProgram *program = fr_program_load(cli->device, cli->model, cli->arguments[0], diagnostics, error);

    say_diagnostics(cli, diagnostics);
    return program;
}

static void add_usage(JsonBuilder *builder, const FrProgram *program)
{
    if (!program || !program->kind->usage)
        return;

    FrUsage usage = program->kind->usage(program);
    cli_json_number(builder, "used", usage.used);
    cli_json_number(builder, "capacity", usage.capacity);
    g_free(usage.text);
}

static void print_check_as_json(const FrDiagnostics *diagnostics, const FrProgram *program)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    json_builder_add_boolean_value(json_builder_set_member_name(builder, "ok"), program != NULL);
    add_usage(builder, program);
    json_builder_begin_array(json_builder_set_member_name(builder, "problems"));
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        const FrDiagnostic *diagnostic = fr_diagnostics_get(diagnostics, i);
        json_builder_begin_object(builder);
        cli_json_text(builder, "file", diagnostic->place.file);
        cli_json_number(builder, "line", diagnostic->place.line);
        cli_json_number(builder, "column", diagnostic->place.column);
        cli_json_text(builder, "severity", diagnostic->severity == FR_SEVERITY_ERROR ? "error" : "warning");
        cli_json_text(builder, "message", diagnostic->message);
        json_builder_end_object(builder);
    }
    cli_print_json(json_builder_end_object(json_builder_end_array(builder)));
}

static void say_usage(const char *path, const FrProgram *program)
{
    if (!program->kind->usage)
        return;

    g_autofree char *text = program->kind->usage(program).text;
    cli_say("%s: %s", path, text);
}

gboolean cli_check(Cli *cli, GError **error)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) program =
        fr_program_load(cli->device, cli->model, cli->arguments[0], diagnostics, error);

    cli->already_explained = fr_diagnostics_error_count(diagnostics) > 0;
    if (cli->json) {
        print_check_as_json(diagnostics, program);
        return program != NULL;
    }
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        g_autofree char *line = fr_diagnostic_format(fr_diagnostics_get(diagnostics, i));
        puts(line);
    }
    if (program)
        say_usage(cli->arguments[0], program);
    return program != NULL;
}

void cli_print_saved(const Cli *cli, const FrProgram *program, const char *path)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    cli_json_text(builder, "file", path);
    add_usage(builder, program);
    if (cli->json)
        cli_print_json(json_builder_end_object(builder));
    else
        say_usage(path, program);
}

gboolean cli_build(Cli *cli, GError **error)
{
    if (!cli->output)
        return fr_fail(error, FR_ERROR_USAGE, _("Name the file to write with -o"));

    g_autoptr(FrProgram) program = cli_load_program(cli, error);
    if (!program || !fr_program_save(program, cli->output, error))
        return FALSE;
    cli_print_saved(cli, program, cli->output);
    return TRUE;
}

static gboolean read_inputs(Cli *cli, FrInputs **inputs, GError **error)
{
    if (!cli->inputs)
        return TRUE;

    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    *inputs = fr_inputs_read(cli->device, cli->model, cli->inputs, diagnostics, error);
    say_diagnostics(cli, diagnostics);
    return *inputs != NULL;
}

gboolean cli_trace(Cli *cli, GError **error)
{
    g_autoptr(FrInputs) inputs = NULL;
    gint64 duration_ms = 0;
    CliTrace trace;

    if (!cli->duration)
        return fr_fail(error, FR_ERROR_USAGE, _("Say how many seconds to run with --duration"));

    g_autoptr(GArray) named = cli_duration_ms(cli, &duration_ms, error)
                                  ? cli_signals(cli, cli->model, 1, FR_SIGNAL_ON_REQUEST, error)
                                  : NULL;
    g_autoptr(FrProgram) program = named ? cli_load_program(cli, error) : NULL;
    if (!program || !read_inputs(cli, &inputs, error))
        return FALSE;

    g_autoptr(GArray) signals = fr_signals_distinct(named);
    FrTraceRun run = {signals, duration_ms, inputs, cli->interrupted, cli_trace_add, &trace};
    cli_trace_init(&trace, cli, cli->model);
    gboolean good = fr_simulate_trace(program, &run, error);
    if (trace.origin_us >= 0)
        cli_trace_flush(&trace);
    cli_trace_clear(&trace);
    return good;
}

static void stop_server(GCancellable *cancellable, gpointer server)
{
    fr_sim_server_stop(server);
}

gboolean cli_simulate(Cli *cli, GError **error)
{
    g_autoptr(FrInputs) inputs = NULL;
    guint tcp_port = 0;

    if (!cli_number_option("listen", cli->listen, 0, G_MAXUINT16, &tcp_port, error) ||
        !read_inputs(cli, &inputs, error))
        return FALSE;

    FrSim *sim = fr_sim_new(cli->device->board->core, cli->model->core_model);
    g_autoptr(FrSimServer) server = fr_sim_server_new(sim, cli->paced ? cli->device->line : (FrLine){0});
    fr_sim_server_set_clock(server, fr_inputs_play, inputs);
    if (cli->state && !fr_sim_server_keep_flash(server, cli->state, error))
        return FALSE;

    g_autofree char *port = fr_simulate_serve(cli->device, server, cli->listen ? (int)tcp_port : -1, error);
    if (!port)
        return FALSE;
    puts(port);
    fflush(stdout);

    gulong handler = g_cancellable_connect(cli->interrupted, G_CALLBACK(stop_server), server, NULL);
    gboolean good = fr_sim_server_run(server, error);
    g_cancellable_disconnect(cli->interrupted, handler);
    return good;
}
