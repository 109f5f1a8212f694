/* The unit as the board sees it: power, switches, time, outputs and the lamp. */
#include "asou4/asou4.h"

enum {
    BAUD = 19200,
    UNSHOWN = 0xFF /* no level, so that the output is set again */
};

uint8_t asou4_shipped_switches(uint8_t model)
{
    return model == ASOU4_MODEL_E ? ASOU4_SWITCH_EXTERNAL : 0;
}

static void show(Asou4 *unit)
{
    const FwBoard *board = unit->board;
    const Asou4Sequencer *sequencer = &unit->sequencer;

    for (unsigned i = 0; i < ASOU4_OUTPUTS; i++) {
        if (unit->shown_levels[i] != sequencer->levels[i])
            board->set_output(board->context, (uint16_t)i,
                              asou4_brightness(asou4_curve(&unit->settings, i), sequencer->levels[i]));
        unit->shown_levels[i] = sequencer->levels[i];
    }
    if (sequencer->fault.error && !unit->lamp.repeats)
        asou4_lamp_report(&unit->lamp, sequencer->fault);
    else if (!sequencer->fault.error && unit->lamp.repeats)
        unit->lamp = (Asou4Lamp){0};
    if (unit->shown_lit != unit->lamp.lit)
        board->set_output(board->context, ASOU4_PIN_LAMP, unit->lamp.lit);
    unit->shown_lit = unit->lamp.lit;
}

void asou4_load(Asou4 *unit)
{
    Asou4Sequencer *sequencer = &unit->sequencer;
    bool external = asou4_uses_external(unit);
    uint32_t length;
    const uint8_t *image = asou4_find_image(unit->board, external, &length);

    unit->switches_read = unit->switches;
    unit->settings = image ? *(const Asou4Settings *)image : asou4_default_settings();
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        unit->shown_levels[i] = UNSHOWN;
    if (unit->lamp.repeats)
        unit->lamp = (Asou4Lamp){0};

    sequencer->commands = image ? (const Asou4Command *)(image + sizeof(Asou4Settings)) : NULL;
    sequencer->command_count =
        (uint16_t)(image ? (length - sizeof(Asou4Settings)) / sizeof(Asou4Command) : 0);
    sequencer->memory = external ? ASOU4_EXTERNAL_MEMORY : ASOU4_INTERNAL_MEMORY;
    sequencer->first_tempo =
        unit->settings.tempos[(unit->switches & ASOU4_SWITCHES_TEMPO) >> ASOU4_SWITCHES_TEMPO_SHIFT];

    Asou4Fault fault = {0};
    if (unit->switches & ASOU4_SWITCH_EXTERNAL && !(external && image))
        fault = (Asou4Fault){ASOU4_ERROR_EXTERNAL_MEMORY, .task = 1};
    else if (!image)
        fault = (Asou4Fault){ASOU4_ERROR_INTERNAL_MEMORY, .task = 1};
    asou4_sequencer_fail(sequencer, fault);
}

void asou4_start_at(Asou4 *unit, Asou4Place place)
{
    unit->tick_ms = 0;
    if (!unit->sequencer.fault.error)
        asou4_sequencer_start(&unit->sequencer, place);
    show(unit);
}

static Asou4Place start_point(const Asou4 *unit, unsigned point)
{
    return unit->settings.starts[point > 0 ? point - 1 : unit->switches & ASOU4_SWITCHES_START];
}

void asou4_start(Asou4 *unit, unsigned point)
{
    asou4_load(unit);
    asou4_start_at(unit, start_point(unit, point));
}

/* Returns whether it wrote the memory in use. */
static bool restore_memories(const Asou4 *unit)
{
    bool asked = (unit->switches & ASOU4_SWITCHES_RESTORE) == ASOU4_SWITCHES_RESTORE, restored = false;
    uint32_t length;

    for (int external = 0; external <= (unit->model == ASOU4_MODEL_E); external++) {
        bool chosen = external == ((unit->switches & ASOU4_SWITCH_EXTERNAL) != 0);

        if ((asked && chosen) || !asou4_find_image(unit->board, external, &length)) {
            asou4_write_factory_image(unit->board, external);
            restored |= chosen;
        }
    }
    return restored;
}

void asou4_reset(Asou4 *unit)
{
    unit->has_booted = true;
    unit->service = (FwService){.map = asou4_service_map(unit->model), .board = unit->board, .context = unit};
    unit->sequencer = (Asou4Sequencer){.settings = &unit->settings, .send = asou4_send_order, .owner = unit};
    asou4_lamp_greet(&unit->lamp, unit->switches & ASOU4_SWITCH_EXTERNAL, restore_memories(unit));
    asou4_load(unit);
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        unit->sequencer.levels[i] = unit->settings.outputs[i].starts_on ? ASOU4_FULL : 0;
    asou4_start_at(unit, start_point(unit, 0));
}

static Asou4 *booted(void *state)
{
    Asou4 *unit = state;

    if (!unit->has_booted)
        asou4_reset(unit);
    return unit;
}

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    Asou4 *unit = state;

    unit->board = board;
    unit->model = model;
    unit->switches = asou4_shipped_switches(model);
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Asou4 *unit = booted(state);
    FwModbusFrame frame;

    for (size_t i = 0; i < length; i++) {
        if (fw_rtu_receive(&unit->receiver, fw_modbus_request_length, bytes[i], &frame)) {
            asou4_take_frame(unit, &frame);
            show(unit);
        }
    }
}

static uint32_t idle_ms(const void *state)
{
    const Asou4 *unit = state;
    uint32_t ticks = asou4_sequencer_idle(&unit->sequencer), idle = fw_rtu_idle_ms(&unit->receiver);

    if (ticks != ASOU4_NEVER && ticks * ASOU4_TICK_MS - unit->tick_ms < idle)
        idle = ticks * ASOU4_TICK_MS - unit->tick_ms;
    if (unit->lamp.left_ms > 0 && unit->lamp.left_ms < idle)
        idle = unit->lamp.left_ms;
    return unit->has_booted ? idle : 1;
}

static void advance(void *state, uint32_t ms)
{
    Asou4 *unit = booted(state);
    uint32_t spare_ms = unit->tick_ms + ms % ASOU4_TICK_MS;
    FwModbusFrame frame;

    unit->tick_ms = (uint8_t)(spare_ms % ASOU4_TICK_MS);
    asou4_lamp_advance(&unit->lamp, ms);
    asou4_sequencer_advance(&unit->sequencer, ms / ASOU4_TICK_MS + spare_ms / ASOU4_TICK_MS);
    if (fw_rtu_advance(&unit->receiver, fw_modbus_request_length, ms, &frame))
        asou4_take_frame(unit, &frame);
    show(unit);
}

static void set_input(void *state, uint16_t pin, int32_t value)
{
    Asou4 *unit = state;

    if (pin >= ASOU4_SWITCHES)
        return;

    unsigned bit = ASOU4_SWITCH(pin + 1), shipped = asou4_shipped_switches(unit->model);
    unit->switches = (uint8_t)((unit->switches & ~bit) | ((value ? ~shipped : shipped) & bit));
}

static void port_closed(void *state, uint8_t port)
{
    ((Asou4 *)state)->receiver.length = 0;
}

const FwCore asou4_core = {
    .name = "asou4",
    .state_size = sizeof(Asou4),
    .flash_size = ASOU4_FLASH_SIZE,
    .baud = BAUD,
    .power_on = power_on,
    .receive = receive,
    .idle_ms = idle_ms,
    .advance = advance,
    .set_input = set_input,
    .port_closed = port_closed,
};
