/* The unit as the board sees it: bytes, time, buttons and lamps. */
#include "kp32/kp32.h"

#include "common/store.h"

enum {
    WINK_MS = 100,
    BLINK_HALF_MS = 500
};

static void show_lamps(const Kp32 *unit)
{
    bool automatic =
        unit->mode == KP32_RUNNING || (unit->mode == KP32_PAUSED && unit->blink_ms >= BLINK_HALF_MS);

    unit->board->set_output(unit->board->context, KP32_PIN_ON_LAMP, unit->wink_ms == 0);
    unit->board->set_output(unit->board->context, KP32_PIN_AUTO_LAMP, automatic);
}

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    Kp32 *unit = state;

    unit->board = board;
    unit->event = KP32_EVENT_POWER_ON;
    kp32_run_special(unit, KP32_SPECIAL_LOAD);
    show_lamps(unit);
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Kp32 *unit = state;

    for (size_t i = 0; i < length; i++) {
        uint8_t byte = bytes[i];
        if (byte == '\r') {
            kp32_answer(unit);
            unit->request_length = 0;
        } else if (byte != ' ' && byte != '\n' && unit->request_length < sizeof unit->request) {
            /* The buffer is longer than any command, so one that fills it fails on its length. */
            unit->request[unit->request_length++] =
                (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
        }
    }
    show_lamps(unit);
}

static uint32_t idle_ms(const void *state)
{
    const Kp32 *unit = state;
    uint32_t idle = FW_IDLE_FOREVER;

    if (unit->mode == KP32_RUNNING)
        idle = unit->hold_ms;
    else if (unit->mode == KP32_PAUSED)
        idle = BLINK_HALF_MS - unit->blink_ms % BLINK_HALF_MS;
    return unit->wink_ms && unit->wink_ms < idle ? unit->wink_ms : idle;
}

static void advance(void *state, uint32_t ms)
{
    Kp32 *unit = state;

    if (unit->wink_ms)
        unit->wink_ms = (uint16_t)(unit->wink_ms - ms);
    if (unit->mode == KP32_PAUSED)
        unit->blink_ms = (uint16_t)((unit->blink_ms + ms) % (2 * BLINK_HALF_MS));
    if (unit->mode == KP32_RUNNING) {
        unit->hold_ms -= ms;
        if (unit->hold_ms == 0)
            kp32_end_hold(unit);
    }
    show_lamps(unit);
}

static void press(Kp32 *unit, uint16_t button)
{
    unit->wink_ms = WINK_MS;
    if (button == KP32_PIN_PAUSE_BUTTON)
        kp32_run_special(unit, unit->mode == KP32_PAUSED ? KP32_SPECIAL_RESUME : KP32_SPECIAL_PAUSE);
    else if (unit->mode == KP32_STOPPED)
        kp32_run_special(unit, KP32_SPECIAL_START);
    else
        kp32_stop(unit, KP32_EVENT_STOP_BUTTON);
    show_lamps(unit);
}

static void set_input(void *state, uint16_t pin, int32_t value)
{
    Kp32 *unit = state;

    if (pin >= KP32_BUTTONS)
        return;
    if (value && !unit->pressed[pin])
        press(unit, pin);
    unit->pressed[pin] = value != 0;
}

static void port_closed(void *state, uint8_t port)
{
    ((Kp32 *)state)->request_length = 0;
}

const FwCore kp32_core = {
    .name = "kp32",
    .state_size = sizeof(Kp32),
    .flash_size = FW_STORE_SPAN(KP32_LINES * sizeof(Kp32Line)),
    .baud = 19200,
    .power_on = power_on,
    .receive = receive,
    .idle_ms = idle_ms,
    .advance = advance,
    .set_input = set_input,
    .port_closed = port_closed,
    .knock = (const char *const[]){"CR208\r", "CR202\r", "CR207\r", "CR202\r", "CR208\r", NULL},
};
