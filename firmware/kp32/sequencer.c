/* Runs the program, and the special commands that control it. */
#include "kp32/kp32.h"

#include "common/store.h"

enum {
    PROGRAM_BYTES = KP32_LINES * sizeof(Kp32Line)
};

static const FwStore program_store = {.offset = 0, .capacity = PROGRAM_BYTES};

void kp32_set_outputs(Kp32 *unit, uint32_t outputs)
{
    uint32_t changed = unit->outputs ^ outputs;

    unit->outputs = outputs;
    for (uint16_t pin = 0; changed; pin++, changed >>= 1)
        if (changed & 1U)
            unit->board->set_output(unit->board->context, pin, (int32_t)(outputs >> pin & 1U));
}

static void free_counters(Kp32 *unit)
{
    for (int i = 0; i < KP32_COUNTERS; i++)
        unit->counters[i] = (Kp32Counter){0};
}

void kp32_stop(Kp32 *unit, Kp32Event event)
{
    unit->mode = KP32_STOPPED;
    free_counters(unit);
    if (event != KP32_EVENT_NONE)
        unit->event = (uint8_t)event;
}

static bool has_next_below(const Kp32 *unit, uint8_t counter)
{
    for (int i = unit->line + 1; i < KP32_LINES; i++)
        if (unit->lines[i].command == KP32_NEXT && unit->lines[i].counter == counter)
            return true;
    return false;
}

static void go_to_next_line(Kp32 *unit)
{
    if (unit->line == KP32_LINES - 1)
        kp32_stop(unit, KP32_EVENT_RAN_OFF_END);
    else
        unit->line++;
}

static void run_state(Kp32 *unit, const Kp32Line *line)
{
    kp32_set_outputs(unit, line->outputs);
    unit->hold_ms = (uint32_t)line->count * KP32_TENTH_MS;
    for (int i = 0; i < KP32_COUNTERS; i++)
        unit->counters[i].passes_without_hold = 0;
    if (line->count == 0)
        kp32_stop(unit, KP32_EVENT_FINISHED);
}

static void run_for(Kp32 *unit, const Kp32Line *line)
{
    Kp32Counter *counter = &unit->counters[line->counter - 1];

    if (counter->in_use) {
        kp32_stop(unit, KP32_EVENT_COUNTER_IN_USE);
    } else if (!has_next_below(unit, line->counter)) {
        kp32_stop(unit, KP32_EVENT_FOR_WITHOUT_NEXT);
    } else {
        unit->line++;
        *counter = (Kp32Counter){.remaining = line->count, .body = unit->line, .in_use = true};
    }
}

static void run_next(Kp32 *unit, const Kp32Line *line)
{
    Kp32Counter *counter = &unit->counters[line->counter - 1];

    if (!counter->in_use) {
        kp32_stop(unit, KP32_EVENT_NEXT_WITHOUT_FOR);
    } else if (counter->remaining > 1 && ++counter->passes_without_hold <= 2) {
        /* A loop with no state in it does nothing, and four of them nested would spin for years. */
        counter->remaining--;
        unit->line = counter->body;
    } else {
        *counter = (Kp32Counter){0};
        go_to_next_line(unit);
    }
}

static void run_until_hold(Kp32 *unit)
{
    unit->hold_ms = 0;
    while (unit->mode == KP32_RUNNING && unit->hold_ms == 0) {
        const Kp32Line *line = &unit->lines[unit->line];
        if (line->command == KP32_FOR)
            run_for(unit, line);
        else if (line->command == KP32_NEXT)
            run_next(unit, line);
        else
            run_state(unit, line);
    }
}

void kp32_end_hold(Kp32 *unit)
{
    go_to_next_line(unit);
    run_until_hold(unit);
}

static Kp32Error start_at(Kp32 *unit, uint8_t line)
{
    if (line >= KP32_LINES)
        return KP32_ERROR_ADDRESS;
    free_counters(unit);
    unit->line = line;
    unit->mode = KP32_RUNNING;
    run_until_hold(unit);
    return KP32_OK;
}

static Kp32Error run_one_line(Kp32 *unit, uint8_t address)
{
    if (address > KP32_VAR_ONE_SHOT)
        return KP32_ERROR_ADDRESS;
    if (unit->lines[address].command == KP32_STATE)
        kp32_set_outputs(unit, unit->lines[address].outputs);
    return KP32_OK;
}

static bool is_sound(const Kp32Line *line)
{
    bool has_counter = line->counter >= 1 && line->counter <= KP32_COUNTERS;

    return line->count <= KP32_MAX_COUNT && line->command <= KP32_NEXT &&
           (line->command == KP32_STATE || has_counter);
}

/* A record that is whole may still not be this firmware's. The unit is then blank, with all outputs off. */
static void load_program(Kp32 *unit)
{
    uint32_t length;
    const uint8_t *saved = fw_store_find(unit->board, program_store, &length);
    uint8_t *program = (uint8_t *)unit->lines;

    for (uint32_t i = 0; i < PROGRAM_BYTES; i++)
        program[i] = i < length ? saved[i] : 0;
    for (int i = 0; i < KP32_LINES; i++)
        if (!is_sound(&unit->lines[i]))
            __builtin_memset(program, 0, PROGRAM_BYTES);
}

static bool is_allowed(Kp32Mode mode, uint8_t code)
{
    switch (code) {
    case KP32_SPECIAL_STOP:
        return true;
    case KP32_SPECIAL_PAUSE:
        return mode != KP32_STOPPED;
    case KP32_SPECIAL_RESUME:
        return mode == KP32_PAUSED;
    default:
        return mode == KP32_STOPPED;
    }
}

Kp32Error kp32_run_special(Kp32 *unit, uint8_t code)
{
    if (code < KP32_SPECIAL_STOP || code > KP32_SPECIAL_SAVE)
        return KP32_ERROR_DATA;
    if (!is_allowed(unit->mode, code))
        return KP32_ERROR_RUNNING;

    switch ((Kp32Special)code) {
    case KP32_SPECIAL_STOP:
        kp32_stop(unit, KP32_EVENT_NONE);
        break;
    case KP32_SPECIAL_PAUSE:
        unit->mode = KP32_PAUSED;
        unit->blink_ms = 0;
        break;
    case KP32_SPECIAL_START:
        return start_at(unit, 0);
    case KP32_SPECIAL_RESUME:
        unit->mode = KP32_RUNNING;
        break;
    case KP32_SPECIAL_START_AT:
        return start_at(unit, unit->parameter);
    case KP32_SPECIAL_RUN_LINE:
        return run_one_line(unit, unit->parameter);
    case KP32_SPECIAL_LOAD:
        load_program(unit);
        break;
    case KP32_SPECIAL_SAVE:
        fw_store_save(unit->board, program_store, unit->lines, PROGRAM_BYTES);
        break;
    }
    return KP32_OK;
}
