#include "asou4/commands.h"

#include "asou4/image.h"

enum {
    LARGEST_SIGNED = 128,
    FAMILY_OUTPUTS = 8 /* the largest unit that takes these commands */
};

#define AS_OPERANDS(id, name, first, second, ...) [ASOU4_##id] = {ASOU4_ARG_##first, ASOU4_ARG_##second},
static const uint8_t operands[ASOU4_CODES][2] = {ASOU4_COMMANDS(AS_OPERANDS)};

static const Asou4Range ranges[] = {
    [ASOU4_ARG_NONE] = {0, 0},
    [ASOU4_ARG_OUTPUT] = {1, FAMILY_OUTPUTS},
    [ASOU4_ARG_TIME] = {0, UINT8_MAX},
    [ASOU4_ARG_SOME_TIME] = {1, UINT8_MAX},
    [ASOU4_ARG_BITS] = {0, UINT8_MAX},
    [ASOU4_ARG_PLACES] = {1, FAMILY_OUTPUTS},
    [ASOU4_ARG_LEVEL] = {0, ASOU4_FULL},
    [ASOU4_ARG_REGISTER] = {1, ASOU4_REGISTERS},
    [ASOU4_ARG_TIMER] = {1, ASOU4_TIMERS},
    [ASOU4_ARG_VALUE] = {0, UINT8_MAX},
    [ASOU4_ARG_SIGNED] = {1 - LARGEST_SIGNED, LARGEST_SIGNED},
    [ASOU4_ARG_TEMPO] = {1, UINT8_MAX},
    [ASOU4_ARG_ANY_TASK] = {0, ASOU4_TASKS},
    [ASOU4_ARG_OTHER_TASK] = {2, ASOU4_TASKS},
    [ASOU4_ARG_OUTPUT_CHOICE] = {1, ASOU4_NO_OUTPUT},
    [ASOU4_ARG_ADDRESS] = {0, UINT8_MAX},
};

Asou4Operand asou4_operand_kind(uint8_t code, int index)
{
    return (Asou4Operand)operands[code][index];
}

Asou4Range asou4_operand_range(Asou4Operand kind, Asou4Memory memory)
{
    if (kind == ASOU4_ARG_COMMAND)
        return (Asou4Range){1, memory.commands};
    return kind == ASOU4_ARG_SEGMENT ? (Asou4Range){1, memory.segments} : ranges[kind];
}

int asou4_operand_value(Asou4Command command, int index)
{
    int byte = command.operands[index];
    return operands[command.code][index] == ASOU4_ARG_SIGNED && byte > LARGEST_SIGNED ? byte - 256 : byte;
}

bool asou4_is_command(uint8_t code)
{
    return code != ASOU4_EMPTY && code < ASOU4_CODES;
}

bool asou4_operands_fit(Asou4Command command, Asou4Memory memory)
{
    /* These two name a place in another unit, which may have the larger memory. */
    if (command.code == ASOU4_SENDJUMP || command.code == ASOU4_SENDCALL)
        memory = ASOU4_EXTERNAL_MEMORY;
    for (int i = 0; i < 2; i++) {
        Asou4Range range = asou4_operand_range(asou4_operand_kind(command.code, i), memory);
        int value = asou4_operand_value(command, i);

        if (value < range.min || value > range.max)
            return false;
    }
    return true;
}
