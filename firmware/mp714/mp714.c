/* The unit as the board sees it: bytes, time, pins and flash. */
#include "mp714/mp714.h"

#include "common/store.h"

enum {
    WHOLE_PERIOD = 1000
};

static const FwStore store = {0, sizeof(Mp714Memory)};
static const Mp714Memory factory_memory = {.descriptor = {5, "MP712"}};

uint32_t mp714_levels(const Mp714 *unit)
{
    return (unit->sensed & unit->inputs) | (unit->written & ~unit->inputs);
}

static void drive_row(const Mp714 *unit, uint16_t first_pin, uint16_t count, uint32_t mask)
{
    for (uint16_t i = 0; i < count; i++)
        unit->board->set_output(unit->board->context, (uint16_t)(first_pin + i), (int32_t)(mask >> i & 1U));
}

static void drive_pins(const Mp714 *unit)
{
    drive_row(unit, MP714_PIN_LINE, MP714_LINES, unit->written & ~unit->inputs);
    drive_row(unit, MP714_PIN_DRIVEN, MP714_LINES, ~unit->inputs);
    drive_row(unit, MP714_PIN_RELAY, MP714_RELAYS, unit->relays);
}

void mp714_save(Mp714 *unit)
{
    fw_store_save(unit->board, store, &unit->memory, sizeof unit->memory);
}

void mp714_reset(Mp714 *unit)
{
    unit->memory = factory_memory;
    unit->inputs = unit->written = unit->relays = 0;
    unit->reported = unit->rate = 0;
    mp714_save(unit);
}

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    Mp714 *unit = state;
    uint32_t length = 0;
    const uint8_t *saved = fw_store_find(board, store, &length);

    unit->board = board;
    for (uint32_t i = 0; saved && length == sizeof unit->memory && i < length; i++)
        ((uint8_t *)&unit->memory)[i] = saved[i];
    if (!saved || length != sizeof unit->memory || unit->memory.user_data.length > MP714_MAX_TEXT ||
        unit->memory.descriptor.length > MP714_MAX_TEXT)
        unit->memory = factory_memory;
    unit->inputs = unit->memory.inputs;
    drive_pins(unit);
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Mp714 *unit = state;

    for (size_t i = 0; i < length; i++) {
        if (bytes[i] != '\r' && bytes[i] != '\n') {
            /* The buffer is longer than any command, so one that fills it fails on its length. */
            if (unit->request_length < sizeof unit->request)
                unit->request[unit->request_length++] = (char)bytes[i];
        } else if (unit->request_length > 0) {
            mp714_answer(unit);
            drive_pins(unit);
            unit->request_length = 0;
        }
    }
}

static uint32_t idle_ms(const void *state)
{
    const Mp714 *unit = state;

    if (unit->rate == 0 || unit->reported == 0)
        return FW_IDLE_FOREVER;
    return (WHOLE_PERIOD - unit->phase + unit->rate - 1) / unit->rate;
}

/* The remainder carries over, so a period of 2.5 ms keeps its rate on a clock of whole milliseconds. */
static void advance(void *state, uint32_t ms)
{
    Mp714 *unit = state;

    if (idle_ms(unit) == FW_IDLE_FOREVER)
        return;
    unit->phase += ms * unit->rate;
    if (unit->phase < WHOLE_PERIOD)
        return;
    unit->phase -= WHOLE_PERIOD;
    for (uint32_t channel = 0; channel < MP714_CHANNELS; channel++)
        if (unit->reported >> channel & 1U)
            mp714_report(unit, channel);
}

static void set_input(void *state, uint16_t pin, int32_t value)
{
    Mp714 *unit = state;

    if (pin < MP714_LINES)
        unit->sensed = value ? unit->sensed | 1U << pin : unit->sensed & ~(1U << pin);
    else if (pin >= MP714_PIN_ADC && pin < MP714_PIN_ADC + MP714_CHANNELS)
        unit->analog[pin - MP714_PIN_ADC] =
            (uint16_t)(value < 0 ? 0 : (value > MP714_ADC_MAX ? MP714_ADC_MAX : value));
}

static void port_closed(void *state, uint8_t port)
{
    ((Mp714 *)state)->request_length = 0;
}

const FwCore mp714_core = {
    .name = "mp714",
    .state_size = sizeof(Mp714),
    .flash_size = FW_STORE_SPAN(sizeof(Mp714Memory)),
    .baud = MP714_BAUD,
    .power_on = power_on,
    .receive = receive,
    .idle_ms = idle_ms,
    .advance = advance,
    .set_input = set_input,
    .port_closed = port_closed,
    .knock =
        (const char *const[]){"$KE,SER\r\n", "$KE\r\n", "$KE,SER\r\n", "$KE,FW\r\n", "$KE,SER\r\n", NULL},
};
