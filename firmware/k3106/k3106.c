#include "k3106/parts.h"

static void put_in_force(K3106 *unit, const K3106Settings *settings)
{
    for (unsigned i = 0; i < K3106_BUSES; i++) {
        /* A bus whose settings stay is not disturbed. */
        if (fw_equal(&unit->settings.buses[i], &settings->buses[i], sizeof settings->buses[i]))
            continue;
        unit->settings.buses[i] = settings->buses[i];
        k3106_bus_reset(unit, i);
    }
    unit->settings = *settings;
}

static void apply_settings(K3106 *unit)
{
    K3106Settings defaults;

    k3106_settings_init(&defaults);
    for (unsigned i = 0; i < K3106_BUSES; i++)
        defaults.buses[i].slave = 0;
    put_in_force(unit, unit->default_mode ? &defaults : &unit->stored);
}

static void start(K3106 *unit)
{
    unit->default_mode = unit->def_switch;
    unit->service = (FwService){&k3106_service_map, unit->board, unit};
    unit->menu = (K3106Menu){0};
    k3106_load_settings(unit);
    apply_settings(unit);
    k3106_load_program(unit);
    if (!unit->default_mode)
        k3106_vm_start(&unit->vm);
}

/* Whatever the last bytes or the last tick have made possible. */
static void settle(K3106 *unit)
{
    if (unit->buses[0].reply_ms == 0 && unit->buses[1].reply_ms == 0) {
        if (unit->restart_due)
            start(unit);
        if (unit->apply_due)
            apply_settings(unit);
        unit->restart_due = unit->apply_due = false;
    }
    for (unsigned i = 0; i < K3106_BUSES; i++)
        k3106_bus_work(unit, i);
    k3106_lan_work(unit);
}

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    K3106 *unit = state;

    unit->board = board;
    unit->service_port = K3106_SERVICE_TCP_PORT;
    k3106_vm_power_on(&unit->vm, board);
    start(unit);
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    if (port < K3106_PORT_LAN1)
        k3106_bus_receive(state, port, bytes, length);
    else if (port < K3106_PORTS)
        k3106_lan_receive(state, port, bytes, length);
    settle(state);
}

static uint32_t idle_ms(const void *state)
{
    const K3106 *unit = state;
    uint32_t idle = k3106_lan_idle_ms(unit, k3106_vm_idle_ms(&unit->vm));

    for (unsigned i = 0; i < K3106_BUSES; i++)
        idle = k3106_bus_idle_ms(unit, i, idle);
    return idle;
}

static void advance(void *state, uint32_t ms)
{
    K3106 *unit = state;

    unit->time_has_passed = true;
    k3106_vm_advance(&unit->vm, ms);
    k3106_jobs_advance(unit, ms);
    k3106_lan_advance(unit, ms);
    for (unsigned i = 0; i < K3106_BUSES; i++)
        k3106_bus_advance(unit, i, ms);
    settle(unit);
}

static void set_input(void *state, uint16_t pin, int32_t value)
{
    K3106 *unit = state;

    if (pin == K3106_PIN_SERVICE_PORT) {
        unit->service_port = (uint16_t)value;
    } else if (pin == K3106_PIN_DEF) {
        unit->def_switch = value != 0;
        /* A board reports its pins just after power-on. */
        if (!unit->time_has_passed && unit->def_switch != unit->default_mode)
            start(unit);
    } else {
        k3106_vm_set_input(&unit->vm, pin, value);
    }
}

static void port_closed(void *state, uint8_t port)
{
    if (port >= K3106_PORT_LAN1 && port < K3106_PORT_OUTGOING)
        k3106_lan_close(state, port);
}

void k3106_install_settings(K3106 *unit, const K3106Settings *settings)
{
    k3106_store_settings(unit, settings);
    apply_settings(unit);
}

bool k3106_rehearse(K3106 *unit, const uint8_t *image, uint32_t length)
{
    K3106Settings settings = unit->stored;

    if (!k3106_vm_accepts(image, length))
        return false;
    for (unsigned i = 0; i < K3106_BUSES; i++)
        settings.buses[i].master = settings.buses[i].max_master = 0;
    k3106_store_settings(unit, &settings);
    k3106_store_program(unit, image, length);
    start(unit);
    return true;
}

const FwCore k3106_core = {
    .name = "k3106",
    .state_size = sizeof(K3106),
    .flash_size = K3106_FLASH_SIZE,
    .baud = K3106_DEFAULT_BAUD,
    .power_on = power_on,
    .receive = receive,
    .idle_ms = idle_ms,
    .advance = advance,
    .set_input = set_input,
    .port_closed = port_closed,
};
