#include "devices/asou4/instructions.h"

#include <glib/gi18n.h>

#define AS_INSTRUCTION(id, name, first, second, ...) [ASOU4_##id] = {name, __VA_ARGS__},
const FrAsou4Instruction fr_asou4_instructions[ASOU4_CODES] = {ASOU4_COMMANDS(AS_INSTRUCTION)};

const FrAsou4Instruction fr_asou4_directives[] = {
    {"segment", "SEG", .help = N_("Put the commands that follow in this segment")},
    {"number", "N", .help = N_("Give the unit this number; without it, a unit keeps its own")},
    {"tempos", "M1,M2,M3,M4,M5,M6,M7,M8", .help = N_("The tempos that switches 2 to 4 choose from")},
    {"startpoint", "N,CMD,SEG", .help = N_("Where the program starts when switches 5 to 8 choose point N")},
    {"output", "OUT,TYPE,LIMIT,ON", .help = N_("An output’s receiver type, limit and state at power-on")},
    {"knee", "TYPE,LEVEL,BRIGHTNESS", .help = N_("Where a receiver type’s dimming curve bends")},
    {0},
};

Asou4Code fr_asou4_find_instruction(const char *name)
{
    for (Asou4Code code = ASOU4_EMPTY + 1; code < ASOU4_CODES; code++)
        if (g_ascii_strcasecmp(name, fr_asou4_instructions[code].name) == 0)
            return code;
    return ASOU4_EMPTY;
}

const char *fr_asou4_operand_title(Asou4Operand kind)
{
    static const char *const titles[] = {
        [ASOU4_ARG_OUTPUT] = N_("output"),     [ASOU4_ARG_TIME] = N_("time"),
        [ASOU4_ARG_SOME_TIME] = N_("time"),    [ASOU4_ARG_BITS] = N_("bits"),
        [ASOU4_ARG_PLACES] = N_("places"),     [ASOU4_ARG_LEVEL] = N_("level"),
        [ASOU4_ARG_REGISTER] = N_("register"), [ASOU4_ARG_TIMER] = N_("timer"),
        [ASOU4_ARG_VALUE] = N_("value"),       [ASOU4_ARG_SIGNED] = N_("value"),
        [ASOU4_ARG_TEMPO] = N_("tempo"),       [ASOU4_ARG_COMMAND] = N_("command"),
        [ASOU4_ARG_SEGMENT] = N_("segment"),   [ASOU4_ARG_ANY_TASK] = N_("task"),
        [ASOU4_ARG_OTHER_TASK] = N_("task"),   [ASOU4_ARG_OUTPUT_CHOICE] = N_("output"),
        [ASOU4_ARG_ADDRESS] = N_("byte"),
    };
    return _(titles[kind]);
}

int fr_asou4_find_operand(guint8 code, Asou4Operand kind)
{
    return asou4_operand_kind(code, 0) == kind ? 0 : asou4_operand_kind(code, 1) == kind ? 1 : -1;
}

gboolean fr_asou4_command_target(Asou4Command command, Asou4Place at, Asou4Counter *target)
{
    if (!asou4_is_command(command.code) || command.code == ASOU4_SENDJUMP || command.code == ASOU4_SENDCALL)
        return FALSE;

    int number = fr_asou4_find_operand(command.code, ASOU4_ARG_COMMAND);
    int segment = fr_asou4_find_operand(command.code, ASOU4_ARG_SEGMENT);

    target->segment = segment >= 0 ? command.operands[segment] : at.segment;
    target->command =
        (gint16)(number >= 0 ? command.operands[number] : at.command + asou4_operand_value(command, 0));
    return number >= 0 || command.code == ASOU4_SKIP;
}

static void append_operand(GString *text, Asou4Command command, int index, const char *label)
{
    Asou4Operand kind = asou4_operand_kind(command.code, index);
    int value = asou4_operand_value(command, index);

    if (kind == ASOU4_ARG_COMMAND && label) {
        g_string_append(text, label);
    } else if (kind == ASOU4_ARG_BITS) {
        g_string_append(text, "0b");
        for (int bit = value >> ASOU4_OUTPUTS ? 7 : ASOU4_OUTPUTS - 1; bit >= 0; bit--)
            g_string_append_c(text, value >> bit & 1 ? '1' : '0');
    } else {
        g_string_append_printf(text, kind == ASOU4_ARG_ADDRESS ? "0x%02X" : "%d", value);
    }
}

char *fr_asou4_command_format(Asou4Command command, const char *label)
{
    if (!asou4_is_command(command.code))
        return g_strdup(_("(empty)"));

    GString *text = g_string_new(fr_asou4_instructions[command.code].name);
    char separator = ' ';

    for (int i = 0; i < 2; i++) {
        if (asou4_operand_kind(command.code, i) == ASOU4_ARG_NONE)
            continue;
        append_operand(g_string_append_c(text, separator), command, i, label);
        separator = ',';
    }
    return g_string_free(text, FALSE);
}

const char *fr_asou4_error_text(guint error)
{
    static const char *const texts[ASOU4_ERRORS] = {
        N_("no error"),
        N_("the production settings in the internal memory are damaged"),
        N_("no outputs are declared"),
        N_("the start point is wrong"),
        N_("the external memory is missing or faulty"),
        N_("the internal memory is faulty"),
        N_("the program ran past the end of its segment"),
        N_("an operand is wrong, calls are nested too deep, or a return has no call"),
        N_("a command is unknown, or the program ran into empty memory"),
    };
    return error < ASOU4_ERRORS ? _(texts[error]) : _("an error that the manual does not list");
}

char *fr_asou4_fault_describe(Asou4Fault fault)
{
    return g_strdup_printf(_("Task %u stopped at segment %u, command %u with error %u: %s"), fault.task,
                           fault.place.segment, fault.place.command, fault.error,
                           fr_asou4_error_text(fault.error));
}

static void append_ranges(GString *text, Asou4Code code)
{
    const char *separator = "";

    for (int i = 0; i < 2; i++) {
        Asou4Operand kind = asou4_operand_kind(code, i);
        Asou4Range range = asou4_operand_range(kind, ASOU4_EXTERNAL_MEMORY);

        if (kind == ASOU4_ARG_NONE)
            continue;
        g_string_append_printf(text, "%s%s %d to %d", separator, fr_asou4_operand_title(kind), range.min,
                               range.max);
        separator = "; ";
    }
}

char *fr_asou4_write_reference(void)
{
    GString *text = g_string_new(
        "# AS-OU4 commands\n\n"
        "<!-- Generated from firmware/asou4/commands.h: run the asou4-bundled test with FERRULE_UPDATE=1. "
        "-->\n\n"
        "A time `T` lasts tempo × T × 10 ms. The ranges are model E's: model S has one segment of 150 "
        "commands.\n"
        "The codes are Ferrule's own. [The device's page](asou4.md) has the syntax and the assumptions.\n\n"
        "| Code | Command | Operands | What it does | In the manual |\n|---|---|---|---|---|\n");

    for (Asou4Code code = ASOU4_EMPTY + 1; code < ASOU4_CODES; code++) {
        const FrAsou4Instruction *row = &fr_asou4_instructions[code];
        g_string_append_printf(text, "| %u | `%s%s%s` | ", code, row->name, *row->operands ? " " : "",
                               row->operands);
        append_ranges(text, code);
        g_string_append_printf(text, " | %s | %s |\n", row->help, row->makers_name);
    }
    g_string_append(text,
                    "\n## Directives\n\nThese take no memory.\n\n| Directive | What it does |\n|---|---|\n");
    for (const FrAsou4Instruction *row = fr_asou4_directives; row->name; row++)
        g_string_append_printf(text, "| `%s %s` | %s |\n", row->name, row->operands, row->help);
    return g_string_free(text, FALSE);
}
