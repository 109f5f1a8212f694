/* When each task runs, and what happens between its commands. */
#include "asou4/sequencer.h"

#include "common/bytes.h"

enum {
    /* A task that has run this many commands in one tick carries on in the next. */
    COMMANDS_PER_TICK = 2048
};

/* Where a task stood earlier in this tick. If it comes back to that, it is in a loop that takes no time. */
typedef struct {
    Asou4Context context;
    uint8_t levels[ASOU4_OUTPUTS];
} Checkpoint;

static Asou4Counter counter_at(Asou4Place place)
{
    return (Asou4Counter){place.segment, place.command};
}

void asou4_sequencer_stop(Asou4Sequencer *sequencer)
{
    for (int i = 0; i < ASOU4_TASKS; i++)
        sequencer->tasks[i].running = false;
}

void asou4_sequencer_fail(Asou4Sequencer *sequencer, Asou4Fault fault)
{
    asou4_sequencer_stop(sequencer);
    sequencer->fault = fault;
}

bool asou4_sequencer_is_running(const Asou4Sequencer *sequencer)
{
    return asou4_sequencer_idle(sequencer) != ASOU4_NEVER;
}

void asou4_task_start(Asou4Sequencer *sequencer, unsigned index, Asou4Place place)
{
    Asou4Task *task = &sequencer->tasks[index];
    Asou4Task started = {
        .running = true,
        .at = place,
        .context = {.next = counter_at(place), .tempo = sequencer->first_tempo, .selected = (uint16_t)index},
    };

    fw_copy(started.context.registers, task->context.registers, ASOU4_REGISTERS);
    *task = started;
}

bool asou4_task_call(Asou4Task *task, Asou4Place place)
{
    Asou4Context *context = &task->context;

    if (context->depth == ASOU4_STACK)
        return false;
    context->stack[context->depth++] = context->next;
    context->next = counter_at(place);
    return true;
}

/* Sets the levels for the ticks that have elapsed, and waits until one of them next changes. */
static void continue_fade(Asou4Sequencer *sequencer, Asou4Task *task)
{
    Asou4Fade *fade = &task->fade;
    int32_t ticks = fade->ticks, next = ticks;

    for (int i = 0; i < ASOU4_OUTPUTS; i++) {
        if (!(fade->outputs >> i & 1))
            continue;
        int32_t direction = fade->to < fade->from[i] ? -1 : 1, span = (fade->to - fade->from[i]) * direction;
        int32_t done = ticks > 0 ? (span * fade->elapsed + ticks / 2) / ticks : span;

        sequencer->levels[i] = (uint8_t)(fade->from[i] + direction * done);
        if (done < span) {
            int32_t change = ((done + 1) * ticks - ticks / 2 + span - 1) / span;
            next = change < next ? change : next;
        }
    }
    task->wait = (uint16_t)(next - fade->elapsed);
    fade->elapsed = (uint16_t)next;
    if (task->wait == 0)
        fade->outputs = 0;
}

void asou4_task_fade(Asou4Sequencer *sequencer, Asou4Task *task, uint8_t outputs, uint8_t to, uint8_t time)
{
    task->fade = (Asou4Fade){.outputs = outputs, .to = to, .ticks = (uint16_t)(task->context.tempo * time)};
    fw_copy(task->fade.from, sequencer->levels, ASOU4_OUTPUTS);
    continue_fade(sequencer, task);
}

static Asou4Error step(Asou4Sequencer *sequencer, Asou4Task *task)
{
    Asou4Counter *next = &task->context.next;

    if (next->command < 1 || next->command > sequencer->memory.commands)
        return ASOU4_ERROR_PAST_END;
    task->at = (Asou4Place){(uint8_t)next->segment, (uint8_t)next->command};
    next->command++;

    unsigned index = asou4_place_index(task->at);
    if (index >= sequencer->command_count || !asou4_is_command(sequencer->commands[index].code))
        return ASOU4_ERROR_COMMAND;
    if (!asou4_operands_fit(sequencer->commands[index], sequencer->memory))
        return ASOU4_ERROR_OPERAND;
    return asou4_execute(sequencer, task, sequencer->commands[index]);
}

static bool is_back_at(const Checkpoint *checkpoint, const Asou4Sequencer *sequencer, const Asou4Task *task)
{
    return checkpoint->context.next.command == task->context.next.command &&
           fw_equal(&checkpoint->context, &task->context, sizeof task->context) &&
           fw_equal(checkpoint->levels, sequencer->levels, sizeof sequencer->levels);
}

static bool is_ready(const Asou4Task *task)
{
    return task->running && task->wait == 0;
}

/* Runs a task until it waits. `*spent` counts its commands in this tick. */
static void run_task(Asou4Sequencer *sequencer, unsigned index, uint16_t *spent)
{
    Asou4Task *task = &sequencer->tasks[index];
    Checkpoint checkpoint;

    for (unsigned steps = 0; is_ready(task); steps++) {
        if (*spent == COMMANDS_PER_TICK || (steps > 1 && is_back_at(&checkpoint, sequencer, task))) {
            task->wait = 1;
            return;
        }
        /* Moving the checkpoint at each power of two finds a loop of any length. */
        if (steps > 0 && (steps & (steps - 1)) == 0) {
            checkpoint.context = task->context;
            fw_copy(checkpoint.levels, sequencer->levels, ASOU4_OUTPUTS);
        }
        (*spent)++;

        Asou4Error error = step(sequencer, task);
        if (error)
            asou4_sequencer_fail(sequencer, (Asou4Fault){(uint8_t)error, (uint8_t)(index + 1), task->at});
    }
}

/* In order of their numbers, and then any that a later task has started. */
static void run_ready_tasks(Asou4Sequencer *sequencer)
{
    uint16_t spent[ASOU4_TASKS] = {0};

    for (bool ran = true; ran;) {
        ran = false;
        for (unsigned i = 0; i < ASOU4_TASKS; i++) {
            if (is_ready(&sequencer->tasks[i])) {
                run_task(sequencer, i, &spent[i]);
                ran = true;
            }
        }
    }
}

void asou4_sequencer_start(Asou4Sequencer *sequencer, Asou4Place place)
{
    if (!asou4_place_exists(place, sequencer->memory)) {
        asou4_sequencer_fail(sequencer, (Asou4Fault){ASOU4_ERROR_START_POINT, 1, place});
        return;
    }
    asou4_sequencer_stop(sequencer);
    sequencer->fault = (Asou4Fault){0};
    asou4_task_start(sequencer, 0, place);
    run_ready_tasks(sequencer);
}

uint32_t asou4_sequencer_idle(const Asou4Sequencer *sequencer)
{
    uint32_t idle = ASOU4_NEVER;

    for (const Asou4Task *task = sequencer->tasks; task < sequencer->tasks + ASOU4_TASKS; task++)
        if (task->running && task->wait < idle)
            idle = task->wait;
    return idle;
}

void asou4_sequencer_advance(Asou4Sequencer *sequencer, uint32_t ticks)
{
    bool any_ready = false;

    /* Fades move first, so that a command in the same tick has the last word. */
    for (Asou4Task *task = sequencer->tasks; task < sequencer->tasks + ASOU4_TASKS; task++) {
        if (!task->running)
            continue;
        for (uint16_t *timer = task->context.timers; timer < task->context.timers + ASOU4_TIMERS; timer++)
            *timer = (uint16_t)(*timer > ticks ? *timer - ticks : 0);
        task->wait = (uint16_t)(task->wait - ticks);
        if (task->wait == 0 && task->fade.outputs)
            continue_fade(sequencer, task);
        any_ready |= task->wait == 0;
    }
    if (any_ready)
        run_ready_tasks(sequencer);
}

bool asou4_sequencer_obey(Asou4Sequencer *sequencer, Asou4Order order)
{
    Asou4Task *task = &sequencer->tasks[0];
    uint16_t address = order.by_radio ? sequencer->radio_address : sequencer->settings->number;

    if ((address & order.mask) != order.result)
        return false;
    if (!task->running) {
        sequencer->fault = (Asou4Fault){0};
        asou4_task_start(sequencer, 0, order.place);
        task->context.next = ASOU4_NOWHERE;
    }
    task->wait = 0;
    task->fade.outputs = 0;
    if (!order.is_call) {
        task->context.depth = 0;
        task->context.next = counter_at(order.place);
    }
    if (!asou4_place_exists(order.place, sequencer->memory) ||
        (order.is_call && !asou4_task_call(task, order.place)))
        asou4_sequencer_fail(sequencer, (Asou4Fault){ASOU4_ERROR_OPERAND, 1, task->at});
    run_ready_tasks(sequencer);
    return true;
}
