/* The debugger's state in words, and the command line's `debug`. */
#include "base/error.h"
#include "base/number.h"
#include "devices/k3106/asm/debugger.h"
#include "devices/k3106/asm/table.h"
#include "devices/k3106/driver.h"

#include <glib/gi18n.h>

/* `panel.asm:12` */
static char *format_place(const FrK3106Program *program, guint address)
{
    const FrK3106Line *line = fr_k3106_line_at(program, address);
    g_autofree char *file = line ? g_filename_display_basename(line->place.file) : NULL;

    return line ? g_strdup_printf("%s:%u", file, line->place.line) : g_strdup_printf("0x%04X", address);
}

/* `scan, panel.asm:12` */
static char *describe_place(const FrK3106Program *program, guint address)
{
    const FrK3106Symbol *label = fr_k3106_label_before(program, address);
    g_autofree char *place = format_place(program, address);

    return label ? g_strdup_printf("%s, %s", label->name, place) : g_steal_pointer(&place);
}

char *fr_k3106_register_name(const FrK3106Program *program, guint number)
{
    for (guint i = 0; i < program->register_names->len; i++)
        if (g_array_index(program->register_names, FrK3106RegisterName, i).number == number)
            return g_strdup(g_array_index(program->register_names, FrK3106RegisterName, i).name);
    return g_strdup_printf("r%u", number);
}

gboolean fr_k3106_find_register(const FrK3106Program *program, const char *text, guint *number,
                                GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "+", 2);
    const char *name = parts[0] ? g_strstrip(parts[0]) : "";
    const FrK3106Symbol *symbol = g_hash_table_lookup(program->symbols, name);
    gboolean named = symbol && symbol->has_value && symbol->kind != FR_K3106_SYMBOL_LABEL;
    gint64 base = named ? symbol->value : 0, offset = 0;

    if ((named ||
         fr_parse_integer(name + (g_ascii_tolower(*name) == 'r'), 0, K3106_REGISTERS, &base, NULL)) &&
        (!parts[1] || fr_parse_integer(g_strstrip(parts[1]), 0, K3106_REGISTERS, &offset, NULL)) &&
        base >= 0 && base + offset < K3106_REGISTERS) {
        *number = (guint)(base + offset);
        return TRUE;
    }
    return fr_fail(error, FR_ERROR_INVALID,
                   _("“%s” is not a register: give a name from the source, or r0 to r4095"), text);
}

char *fr_k3106_describe_halt(const FrK3106Debugger *debugger)
{
    const FrK3106Program *program = fr_k3106_debugger_program(debugger);
    const K3106Vm *vm = fr_k3106_debugger_vm(debugger);
    FrK3106Halt halt = fr_k3106_debugger_halt(debugger);
    gboolean changed = halt.kind == FR_K3106_HALT_CHANGE;
    g_autofree char *place =
        format_place(program, changed ? halt.address : fr_k3106_debugger_task_address(debugger, halt.task));
    g_autofree char *subject =
        changed ? fr_k3106_register_name(program, halt.number) : fr_k3106_describe_fault(vm->fault);

    switch (halt.kind) {
    case FR_K3106_HALT_NONE:
        return g_strdup(vm->started ? _("Running") : _("No task is running"));
    case FR_K3106_HALT_BREAKPOINT:
        return g_strdup_printf(_("Breakpoint at %s"), place);
    case FR_K3106_HALT_CHANGE:
        return g_strdup_printf(_("%s changed from %u to %u after %s"), subject, halt.before,
                               vm->registers[halt.number], place);
    case FR_K3106_HALT_FAULT:
        return g_strdup_printf("%s: %s", place, subject);
    default:
        return vm->started >> halt.task & 1 ? g_strdup_printf(_("Paused at %s"), place)
                                            : g_strdup(_("Paused"));
    }
}

void fr_k3106_inspect_tasks(const FrK3106Debugger *debugger, FrFacts *facts)
{
    const FrK3106Program *program = fr_k3106_debugger_program(debugger);
    const K3106Vm *vm = fr_k3106_debugger_vm(debugger);

    for (guint task = 0; task < K3106_TASKS; task++) {
        if (!(vm->started >> task & 1))
            continue;

        guint address = fr_k3106_debugger_task_address(debugger, task), timer = vm->tasks[task].awaited_timer;
        g_autofree char *key = g_strdup_printf("task%u", task);
        g_autofree char *label = task ? g_strdup_printf(_("Task %u"), task) : g_strdup(_("System task"));
        g_autofree char *value = format_place(program, address), *place = describe_place(program, address);
        g_autofree char *waiting =
            timer ? g_strdup_printf(_("%s, waiting for timer %u"), place, timer) : NULL;

        fr_facts_add(facts, key, label, value, waiting ? waiting : place);
    }
}

void fr_k3106_inspect_task(const FrK3106Debugger *debugger, guint task, FrFacts *facts)
{
    const FrK3106Program *program = fr_k3106_debugger_program(debugger);
    const K3106Task *state = &fr_k3106_debugger_vm(debugger)->tasks[task];
    g_autofree char *flags = g_strdup_printf("Z=%d N=%d C=%d OV=%d", !!(state->flags & K3106_FLAG_Z),
                                             !!(state->flags & K3106_FLAG_N), !!(state->flags & K3106_FLAG_C),
                                             !!(state->flags & K3106_FLAG_OV));

    fr_facts_add(facts, "flags", _("Flags"), flags, NULL);
    for (guint level = state->depth; level > 0; level--) {
        guint call = state->stack[level - 1] - k3106_instruction_size(K3106_OP_CALL);
        g_autofree char *key = g_strdup_printf("call%u", level);
        g_autofree char *value = format_place(program, call), *place = describe_place(program, call);

        fr_facts_add(facts, key, _("Called from"), value, place);
    }
}

void fr_k3106_inspect_timers(const FrK3106Debugger *debugger, FrFacts *facts)
{
    const K3106Vm *vm = fr_k3106_debugger_vm(debugger);

    for (guint i = 0; i < K3106_TIMERS; i++) {
        if (!((vm->timers_counting | vm->timers_done) >> i & 1))
            continue;

        guint left = vm->timer_left_ms[i];
        g_autofree char *key = g_strdup_printf("timer%u", i + 1),
                        *label = g_strdup_printf(_("Timer %u"), i + 1);
        g_autofree char *text = left ? g_strdup_printf(_("%u ms left"), left) : g_strdup(_("Has run out"));

        fr_facts_add_number(facts, key, label, left, text);
    }
}

void fr_k3106_inspect_buffers(const FrK3106Debugger *debugger, FrFacts *facts)
{
    const K3106Vm *vm = fr_k3106_debugger_vm(debugger);

    for (guint i = 0; i < G_N_ELEMENTS(vm->buffers); i++) {
        const K3106Buffer *buffer = &vm->buffers[i];
        if (buffer->status == K3106_STATUS_UNUSED)
            continue;

        const char *name = i < K3106_BUFFERS ? fr_k3106_constant_name(K3106_OPERAND_BUFFER, i + 1)
                                             : fr_k3106_constant_name(K3106_OPERAND_LAN, i - K3106_BUFFERS);
        g_autofree char *key = g_ascii_strdown(name, -1),
                        *bytes = fr_bytes_to_hex(buffer->bytes, buffer->length);
        g_autofree char *value =
            g_strjoin(" ", fr_k3106_constant_name(K3106_OPERAND_CONSTANT, buffer->status), bytes, NULL);

        fr_facts_add(facts, key, name, g_strchomp(value), NULL);
    }
}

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
