/* The command line's `debug`. */
#include "base/error.h"
#include "base/number.h"
#include "devices/k3106/asm/debugger.h"
#include "devices/k3106/driver.h"

#include <glib/gi18n.h>

const FrField fr_k3106_debug_fields[] = {
    {"file", N_("Source file"), FR_FIELD_TEXT},
    {"break", N_("Breakpoints: labels, LINE or FILE:LINE, with commas between"), FR_FIELD_TEXT, ""},
    {"watch", N_("Registers whose change halts it, with commas between"), FR_FIELD_TEXT, ""},
    {"steps", N_("Steps to take after the halt"), FR_FIELD_NUMBER, "0", 0, 100000},
    {"ms", N_("Longest run in milliseconds"), FR_FIELD_NUMBER, "10000", 0, 86400000},
    {"replay", N_("Trace to replay into the inputs"), FR_FIELD_TEXT, ""},
    {"peers", N_("Surround it with the demo’s modules"), FR_FIELD_FLAG, "0"},
    {0},
};

static gboolean add_breakpoint(FrK3106Debugger *debugger, const char *text, GError **error)
{
    const FrK3106Program *program = fr_k3106_debugger_program(debugger);
    const FrK3106Symbol *label = g_hash_table_lookup(program->symbols, text);
    const char *colon = strrchr(text, ':');
    g_autofree char *wanted = colon ? g_strndup(text, (gsize)(colon - text)) : NULL;
    gboolean added = label && label->kind == FR_K3106_SYMBOL_LABEL &&
                     fr_k3106_debugger_add_breakpoint(debugger, label->place.file, label->place.line);
    gint64 line;

    for (guint i = 0; !added && i < program->files->len &&
                      fr_parse_integer(colon ? colon + 1 : text, 1, G_MAXINT, &line, NULL);
         i++) {
        const char *path = ((FrSource *)program->files->pdata[i])->path;
        g_autofree char *name = g_path_get_basename(path);

        if (wanted ? g_str_equal(wanted, name) || g_str_equal(wanted, path) : i == 0)
            added = fr_k3106_debugger_add_breakpoint(debugger, path, (guint)line);
    }
    return added || fr_fail(error, FR_ERROR_INVALID, _("There is no instruction to break at for “%s”"), text);
}

static gboolean set_halts(FrK3106Debugger *debugger, FrValues *values, GError **error)
{
    g_auto(GStrv) breaks = g_strsplit(fr_values_text(values, "break"), ",", -1);
    g_auto(GStrv) watches = g_strsplit(fr_values_text(values, "watch"), ",", -1);
    guint number;

    for (char **each = breaks; *each; each++)
        if (!add_breakpoint(debugger, g_strstrip(*each), error))
            return FALSE;
    for (char **each = watches; *each; each++) {
        if (!fr_k3106_find_register(fr_k3106_debugger_program(debugger), *each, &number, error))
            return FALSE;
        fr_k3106_debugger_watch(debugger, number, TRUE);
    }
    return TRUE;
}

static void report(const FrK3106Debugger *debugger, FrFacts *facts)
{
    static const char *const kinds[] = {"none", "time", "step", "breakpoint", "change", "fault"};
    const GArray *names = fr_k3106_debugger_program(debugger)->register_names;
    FrK3106Halt halt = fr_k3106_debugger_halt(debugger);
    g_autofree char *text = fr_k3106_describe_halt(debugger);

    fr_facts_add(facts, "halt", _("State"), kinds[halt.kind], text);
    fr_facts_add_number(facts, "time_ms", _("Time in milliseconds"),
                        fr_sim_now(fr_k3106_debugger_sim(debugger)), NULL);
    fr_k3106_inspect_tasks(debugger, facts);
    fr_facts_add_number(facts, "task", _("Halted in task"), halt.task, NULL);
    fr_k3106_inspect_task(debugger, halt.task, facts);
    fr_k3106_inspect_timers(debugger, facts);
    fr_k3106_inspect_buffers(debugger, facts);
    for (guint i = 0; i < names->len; i++) {
        const FrK3106RegisterName *name = &g_array_index(names, FrK3106RegisterName, i);
        g_autofree char *key = g_strdup_printf("r%u", name->number);

        fr_facts_add_number(facts, key, name->name, fr_k3106_debugger_vm(debugger)->registers[name->number],
                            NULL);
    }
}

gboolean fr_k3106_run_debug(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    const FrDevice *device = &fr_k3106_device;
    const char *replay = fr_values_text(values, "replay");
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) program =
        fr_program_load(device, device->models, fr_values_text(values, "file"), NULL, error);

    if (!program)
        return FALSE;
    if (program->kind != &fr_k3106_program_kind)
        return fr_fail(error, FR_ERROR_INVALID, _("This kind of file cannot be run"));

    g_autoptr(FrK3106Debugger) debugger =
        fr_k3106_debugger_new(program, fr_values_number(values, "peers") != 0, error);
    g_autoptr(FrInputs) inputs =
        debugger && *replay ? fr_inputs_read(device, device->models, replay, diagnostics, error) : NULL;
    if (!debugger || (*replay && !inputs) || !set_halts(debugger, values, error))
        return FALSE;

    gint64 end = fr_values_number(values, "ms");
    fr_k3106_debugger_resume(debugger);
    for (gint64 steps = fr_values_number(values, "steps");; steps--) {
        fr_k3106_debugger_advance(debugger, end - fr_sim_now(fr_k3106_debugger_sim(debugger)), inputs);
        fr_k3106_debugger_pause(debugger);
        if (steps == 0)
            break;
        fr_k3106_debugger_step(debugger, fr_k3106_debugger_halt(debugger).task, FALSE);
    }
    report(debugger, results);
    return TRUE;
}
