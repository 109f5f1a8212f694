/* The debugger's state in words. */
#include "base/error.h"
#include "base/number.h"
#include "devices/k3106/asm/debugger.h"
#include "devices/k3106/asm/table.h"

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
