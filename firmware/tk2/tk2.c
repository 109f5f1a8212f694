/* The unit as the board sees it: modes, the cycle, pins and lamps. */
#include "tk2/tk2.h"

enum {
    BLINK_HALF_MS = 500
};

uint8_t tk2_status(const Tk2 *unit)
{
    return (uint8_t)((unit->mode == TK2_RUNNING ? TK2_STATUS_RUNNING : 0) |
                     (unit->mode == TK2_PROGRAMMING ? TK2_STATUS_PROGRAMMING : 0) |
                     (unit->logic.history[0] ? TK2_STATUS_ERRORS : 0) |
                     (unit->streaming ? TK2_STATUS_STREAMING : 0) | (unit->no_echo ? TK2_STATUS_NO_ECHO : 0));
}

static uint8_t blinking_status(const Tk2 *unit)
{
    return (uint8_t)(tk2_status(unit) | (unit->phase_ms < BLINK_HALF_MS ? TK2_STATUS_BLINK : 0));
}

bool tk2_wrk_lamp(uint8_t status)
{
    return !(status & TK2_STATUS_PROGRAMMING) && (status & (TK2_STATUS_RUNNING | TK2_STATUS_BLINK));
}

bool tk2_prg_lamp(uint8_t status)
{
    return (status & TK2_STATUS_PROGRAMMING) || ((status & TK2_STATUS_ERRORS) && (status & TK2_STATUS_BLINK));
}

static void show_pins(const Tk2 *unit)
{
    const FwBoard *board = unit->board;
    uint8_t status = unit->restart_ms ? 0 : blinking_status(unit);

    for (uint16_t pin = 0; pin < unit->model->counts[TK2_OUTPUTS]; pin++)
        board->set_output(board->context, pin,
                          tk2_bit(unit->logic.signals, tk2_area_start[TK2_OUTPUTS] + pin));
    board->set_output(board->context, TK2_PIN_WRK_LAMP, tk2_wrk_lamp(status));
    board->set_output(board->context, TK2_PIN_PRG_LAMP, tk2_prg_lamp(status));
}

static void start_up(Tk2 *unit)
{
    unit->logic.changed = true;
    if (tk2_stored_info(unit)) {
        Tk2Verdict verdict = tk2_image_check(unit->board->flash, unit->model->memory, unit->model);

        unit->mode = TK2_RUNNING;
        unit->runs_logic = verdict == TK2_IMAGE_GOOD;
        if (verdict != TK2_IMAGE_GOOD && verdict != TK2_IMAGE_FOREIGN)
            tk2_logic_note_error(&unit->logic, TK2_ERROR_BAD_IMAGE);
    }
    tk2_send_letter(unit, TK2_DONE);
}

void tk2_begin_reset(Tk2 *unit)
{
    *unit = (Tk2){.board = unit->board, .model = unit->model, .pins = unit->pins, .restart_ms = TK2_RESET_MS};
}

void tk2_enter_programming(Tk2 *unit)
{
    unit->mode = TK2_PROGRAMMING;
    unit->runs_logic = false;
    for (int i = 0; i < TK2_SIGNAL_BYTES; i++)
        unit->logic.signals[i] = 0;
}

static void send_frame(const Tk2 *unit)
{
    uint8_t frame[TK2_FRAME_LENGTH] = {TK2_FRAME_MARK, blinking_status(unit)};

    for (int i = 0; i < TK2_SIGNAL_BYTES; i++)
        frame[TK2_FRAME_SIGNALS + i] = unit->logic.signals[i];
    for (int i = 0; i < TK2_FRAME_LENGTH - 1; i++)
        frame[TK2_FRAME_LENGTH - 1] = (uint8_t)(frame[TK2_FRAME_LENGTH - 1] - frame[i]);
    unit->board->send(unit->board->context, 0, frame, sizeof frame);
}

void tk2_run_cycle(Tk2 *unit)
{
    unit->logic.changed = false;
    unit->logic.signals[0] = (uint8_t)unit->pins;
    unit->logic.signals[1] = (uint8_t)(unit->pins >> 8);
    if (unit->runs_logic)
        tk2_logic_run(&unit->logic, unit->board->flash);
    if (unit->streaming)
        send_frame(unit);
    show_pins(unit);
}

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    Tk2 *unit = state;

    unit->board = board;
    unit->model = &tk2_models[model < TK2_MODELS ? model : TK2_MODEL_24];
    start_up(unit);
    show_pins(unit);
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Tk2 *unit = state;

    for (size_t i = 0; i < length && !unit->restart_ms; i++)
        tk2_take_byte(unit, bytes[i]);
    show_pins(unit);
}

/* A cycle that changed nothing would repeat itself until an input changes or a timer runs out. */
static bool needs_cycles(const Tk2 *unit)
{
    return unit->logic.changed || unit->streaming;
}

static uint32_t idle_ms(const void *state)
{
    const Tk2 *unit = state;
    bool blinks = unit->mode == TK2_WAITING || unit->logic.history[0];
    uint32_t idle = blinks ? BLINK_HALF_MS - unit->phase_ms % (uint32_t)BLINK_HALF_MS : FW_IDLE_FOREVER;

    if (unit->restart_ms)
        return unit->restart_ms;
    if (needs_cycles(unit))
        return TK2_CYCLE_MS - unit->phase_ms % (uint32_t)TK2_CYCLE_MS;
    for (int i = 0; i < TK2_MOST_TIMERS; i++)
        if (unit->logic.timer_left_ms[i] && unit->logic.timer_left_ms[i] < idle)
            idle = unit->logic.timer_left_ms[i];
    return idle;
}

static void advance_timers(Tk2Logic *logic, uint32_t ms)
{
    for (int i = 0; i < TK2_MOST_TIMERS; i++) {
        if (logic->timer_left_ms[i] == 0)
            continue;
        logic->timer_left_ms[i] -= ms;
        logic->changed |= logic->timer_left_ms[i] == 0;
    }
}

static void advance(void *state, uint32_t ms)
{
    Tk2 *unit = state;

    if (unit->restart_ms) {
        unit->restart_ms = (uint16_t)(unit->restart_ms - ms);
        if (unit->restart_ms)
            return;
        start_up(unit);
    } else {
        unit->phase_ms = (uint16_t)((unit->phase_ms + ms % (2 * BLINK_HALF_MS)) % (2 * BLINK_HALF_MS));
        advance_timers(&unit->logic, ms);
    }
    if (needs_cycles(unit) && unit->phase_ms % TK2_CYCLE_MS == 0)
        tk2_run_cycle(unit);
    else
        show_pins(unit);
}

static void set_input(void *state, uint16_t pin, int32_t value)
{
    Tk2 *unit = state;

    if (pin >= unit->model->counts[TK2_INPUTS])
        return;
    unit->pins = (uint16_t)(value ? unit->pins | 1U << pin : unit->pins & ~(1U << pin));
    unit->logic.changed = true;
}

static void port_closed(void *state, uint8_t port)
{
    ((Tk2 *)state)->request.opener = 0;
}

const FwCore tk2_core = {
    .name = "tk2",
    .state_size = sizeof(Tk2),
    .flash_size = TK2_FLASH_SIZE,
    .baud = 57600,
    .power_on = power_on,
    .receive = receive,
    .idle_ms = idle_ms,
    .advance = advance,
    .set_input = set_input,
    .port_closed = port_closed,
    .knock = (const char *const[]){"?03FD", "?06FA", "?03FD", "?0CF4", "?05FB", "?03FD", NULL},
};
