/* What each command does. */
#include "asou4/sequencer.h"

#include "common/bytes.h"

enum {
    EVERY_OUTPUT = (1 << ASOU4_OUTPUTS) - 1,
    LARGEST_TEMPO = UINT8_MAX
};

/* Outputs 5 to 8 belong to larger units of the family: commands take them, and nothing happens. */
static void set_level(Asou4Sequencer *sequencer, uint8_t output, uint8_t level)
{
    if (output <= ASOU4_OUTPUTS)
        sequencer->levels[output - 1] = level < ASOU4_FULL ? level : ASOU4_FULL;
}

static void set_bits(Asou4Sequencer *sequencer, uint8_t bits)
{
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        sequencer->levels[i] = bits >> i & 1 ? ASOU4_FULL : 0;
}

static uint8_t get_bits(const Asou4Sequencer *sequencer)
{
    unsigned bits = 0;

    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        bits |= (sequencer->levels[i] > 1 ? 1U : 0U) << i;
    return (uint8_t)bits;
}

static uint8_t bit_of(uint8_t output)
{
    return (uint8_t)(1U << (output - 1));
}

/* Moves the levels `up` outputs higher. Those that come in have the level `fill`, or wrap if it is negative.
 */
static void move_levels(Asou4Sequencer *sequencer, int up, int fill)
{
    uint8_t before[ASOU4_OUTPUTS];

    fw_copy(before, sequencer->levels, ASOU4_OUTPUTS);
    for (int i = 0; i < ASOU4_OUTPUTS; i++) {
        int from = fill < 0 ? (i - up + 2 * ASOU4_OUTPUTS) % ASOU4_OUTPUTS : i - up;
        sequencer->levels[i] = from >= 0 && from < ASOU4_OUTPUTS ? before[from] : (uint8_t)fill;
    }
}

static void execute_switching(Asou4Sequencer *sequencer, Asou4Code code, uint8_t operand)
{
    switch (code) {
    case ASOU4_ON:
    case ASOU4_OFF:
        set_level(sequencer, operand, code == ASOU4_ON ? ASOU4_FULL : 0);
        break;
    case ASOU4_SET:
        set_bits(sequencer, operand);
        break;
    case ASOU4_SHL0:
    case ASOU4_SHL1:
        move_levels(sequencer, operand, code == ASOU4_SHL1 ? ASOU4_FULL : 0);
        break;
    case ASOU4_SHR0:
    case ASOU4_SHR1:
        move_levels(sequencer, -operand, code == ASOU4_SHR1 ? ASOU4_FULL : 0);
        break;
    default:
        move_levels(sequencer, code == ASOU4_ROL ? -operand : operand, -1);
    }
}

static void execute_dimming(Asou4Sequencer *sequencer, Asou4Task *task, Asou4Code code, uint8_t a, uint8_t b)
{
    if (code == ASOU4_LEVEL)
        set_level(sequencer, a, b);
    else if (code == ASOU4_RAMP)
        asou4_task_fade(sequencer, task, bit_of(a), b, task->context.registers[ASOU4_RAMP_REGISTER - 1]);
    else if (code == ASOU4_FADEALL)
        asou4_task_fade(sequencer, task, EVERY_OUTPUT, 0, b);
    else
        asou4_task_fade(sequencer, task, bit_of(a), code == ASOU4_FADEIN ? ASOU4_FULL : 0, b);
}

static void execute_saving(Asou4Sequencer *sequencer, uint8_t *reg, Asou4Code code, uint8_t output)
{
    if (code == ASOU4_SAVE)
        *reg = get_bits(sequencer);
    else if (code == ASOU4_RESTORE)
        set_bits(sequencer, *reg);
    else if (code == ASOU4_SAVELEVEL)
        *reg = output <= ASOU4_OUTPUTS ? sequencer->levels[output - 1] : 0;
    else
        set_level(sequencer, output, *reg);
}

/* The commands that the manual names “dla Tasku”, which work on the selected task. */
static void execute_for_task(Asou4Context *selected, Asou4Command command)
{
    uint8_t a = command.operands[0], b = command.operands[1];
    uint8_t *registers = selected->registers;
    int tempo;

    switch (command.code) {
    case ASOU4_TIMER:
        selected->timers[a - 1] = (uint16_t)(selected->tempo * registers[b - 1]);
        break;
    case ASOU4_LOAD:
        registers[a - 1] = b;
        break;
    case ASOU4_ADD:
        registers[a - 1] = (uint8_t)(registers[a - 1] + b);
        break;
    case ASOU4_COPY:
        registers[b - 1] = registers[a - 1];
        break;
    case ASOU4_TEMPO:
        selected->tempo = a;
        break;
    default:
        tempo = selected->tempo + asou4_operand_value(command, 0);
        selected->tempo = (uint8_t)(tempo < 1 ? 1 : tempo > LARGEST_TEMPO ? LARGEST_TEMPO : tempo);
    }
}

static bool branch_is_taken(Asou4Context *context, Asou4Code code, uint8_t operand)
{
    if (code == ASOU4_JTIMER)
        return context->timers[operand - 1] > 0;
    if (code == ASOU4_DJNZ)
        context->registers[operand - 1]--;
    return code == ASOU4_JUMP || context->registers[operand - 1] != 0;
}

static Asou4Error execute_flow(Asou4Task *task, Asou4Command command)
{
    Asou4Context *context = &task->context;
    uint8_t a = command.operands[0], b = command.operands[1];

    switch (command.code) {
    case ASOU4_SKIP:
        context->next.command = (int16_t)(task->at.command + asou4_operand_value(command, 0));
        break;
    case ASOU4_JUMPSEG:
        context->next = (Asou4Counter){b, a};
        break;
    case ASOU4_CALL:
        return asou4_task_call(task, (Asou4Place){a, b}) ? ASOU4_ERROR_NONE : ASOU4_ERROR_OPERAND;
    case ASOU4_RETURN:
        if (context->depth == 0)
            return ASOU4_ERROR_OPERAND;
        context->next = context->stack[--context->depth];
        task->running = context->next.segment != ASOU4_NOWHERE.segment;
        break;
    default:
        if (branch_is_taken(context, (Asou4Code)command.code, b))
            context->next.command = a;
    }
    return ASOU4_ERROR_NONE;
}

static void execute_tasks(Asou4Sequencer *sequencer, Asou4Task *task, Asou4Code code, uint8_t a, uint8_t b)
{
    if (code == ASOU4_SELECT) {
        task->context.selected = (uint16_t)(a > 0 ? a - 1 : task - sequencer->tasks);
    } else if (code == ASOU4_START) {
        asou4_task_start(sequencer, task->context.selected, (Asou4Place){b, a});
    } else {
        sequencer->tasks[a - 1].running = false;
        if (b == ASOU4_ALL_OUTPUTS)
            set_bits(sequencer, 0);
        else
            set_level(sequencer, b, 0);
    }
}

static void execute_network(Asou4Sequencer *sequencer, Asou4Code code, uint8_t a, uint8_t b)
{
    uint16_t word = (uint16_t)(a << 8 | b);
    Asou4Order order = sequencer->uses_radio ? sequencer->radio : sequencer->wire;

    switch (code) {
    case ASOU4_SLAVES:
        sequencer->wire = (Asou4Order){.result = a, .mask = b};
        sequencer->uses_radio = false;
        break;
    case ASOU4_ZBADDRESS:
        sequencer->radio_address = word;
        break;
    case ASOU4_ZBMASK:
    case ASOU4_ZBRESULT:
        *(code == ASOU4_ZBMASK ? &sequencer->radio.mask : &sequencer->radio.result) = word;
        sequencer->uses_radio = true;
        break;
    default:
        order.is_call = code == ASOU4_SENDCALL;
        order.by_radio = sequencer->uses_radio;
        order.place = (Asou4Place){b, a};
        sequencer->send(sequencer->owner, order);
    }
}

Asou4Error asou4_execute(Asou4Sequencer *sequencer, Asou4Task *task, Asou4Command command)
{
    Asou4Code code = (Asou4Code)command.code;
    Asou4Operand second = asou4_operand_kind(command.code, 1);
    uint8_t a = command.operands[0], b = command.operands[1];

    if (second == ASOU4_ARG_TIME || second == ASOU4_ARG_SOME_TIME)
        task->wait =
            (uint16_t)(task->context.tempo * (code == ASOU4_WAITNUMBER ? sequencer->settings->number : b));

    /* The table lists the commands by the manual's sections. */
    if (code <= ASOU4_ROR)
        execute_switching(sequencer, code, a);
    else if (code <= ASOU4_FADEALL)
        execute_dimming(sequencer, task, code, a, b);
    else if (code <= ASOU4_RESTORELEVEL)
        execute_saving(sequencer, &task->context.registers[a - 1], code, b);
    else if (code <= ASOU4_ADDTEMPO)
        execute_for_task(&sequencer->tasks[task->context.selected].context, command);
    else if (code <= ASOU4_RETURN)
        return execute_flow(task, command);
    else if (code <= ASOU4_KILL)
        execute_tasks(sequencer, task, code, a, b);
    else if (code <= ASOU4_ZBRESULT)
        execute_network(sequencer, code, a, b);
    else if (code == ASOU4_STOP)
        asou4_sequencer_stop(sequencer);
    return ASOU4_ERROR_NONE;
}
