#include "devices/k3106/site.h"

#include "k3106/k3106.h"
#include "link/modbus.h"

enum {
    MODULE_REGISTERS = 16,
    HEALTHY_LOOP = 32, /* 3.2 mA */
    SECOND_CONTROLLER = 0x03
};

/* A module's model number is its address. The maker's modules have maps of their own; these are made up. */
enum {
    SERVER = 0x05,
    INPUTS = 0x10,
    OUTPUTS = 0x11,
    LOOPS = 0x12,
    FAR_CLOCK = 0x15,
    CLOCK = 0x75
};

static const guint8 server_destination[K3106_DESTINATION] = {192, 168, 23, 6, 502 >> 8, 502 & 0xFF};

typedef struct {
    const FwBoard *board;
    guint8 address;
    guint64 ms;
    guint16 registers[MODULE_REGISTERS];
} Module;

static void measure(Module *module)
{
    guint64 seconds = module->ms / 1000;

    if (module->address == INPUTS)
        module->registers[0] = (guint16)(1U << seconds % 8);
    else if (module->address == LOOPS)
        for (guint i = 0; i < 8; i++)
            module->registers[i] = (guint16)(HEALTHY_LOOP - 1 + (seconds + i) % 3);
    else if (module->address != OUTPUTS)
        module->registers[0] = (guint16)seconds;
}

static FwModbusException read_module(void *context, uint16_t address, uint16_t count, uint8_t *bytes)
{
    Module *module = context;

    if (address + count > MODULE_REGISTERS)
        return FW_MODBUS_BAD_ADDRESS;
    measure(module);
    for (guint i = 0; i < count; i++)
        fw_put16(bytes + 2 * i, module->registers[address + i]);
    return FW_MODBUS_OK;
}

static FwModbusException write_module(void *context, uint16_t address, uint16_t count, const uint8_t *bytes)
{
    if (address + count > MODULE_REGISTERS)
        return FW_MODBUS_BAD_ADDRESS;
    for (guint i = 0; i < count; i++)
        ((Module *)context)->registers[address + i] = fw_get16(bytes + 2 * i);
    return FW_MODBUS_OK;
}

static const FwModbusServer module_server = {read_module, write_module};

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    *(Module *)state = (Module){board, model};
}

/* A simulator hands over each frame whole. */
static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Module *module = state;
    FwModbusFrame frame;

    if (module->address != SERVER) {
        if (fr_modbus_unwrap(FR_MODBUS_RTU, bytes, length, &frame) && frame.unit == module->address)
            fw_rtu_serve(&module_server, module, module->board, port, &frame);
    } else if (length > K3106_DESTINATION && fw_equal(bytes, server_destination, K3106_DESTINATION) &&
               fr_modbus_unwrap(FR_MODBUS_TCP, bytes + K3106_DESTINATION, length - K3106_DESTINATION,
                                &frame) &&
               frame.unit == SERVER) {
        fw_tcp_serve(&module_server, module, module->board, port, &frame);
    }
}

static uint32_t idle_ms(const void *state)
{
    return FW_IDLE_FOREVER;
}

static void advance(void *state, uint32_t ms)
{
    ((Module *)state)->ms += ms;
}

static void add_module(FrSim *sim, guint8 port, guint8 address)
{
    static const FwCore core = {"module",           sizeof(Module),     .power_on = power_on,
                                .receive = receive, .idle_ms = idle_ms, .advance = advance};
    fr_sim_attach(sim, port, fr_sim_new(&core, address), 0);
}

static FrSim *new_second_controller(void)
{
    FrSim *sim = fr_sim_new(&k3106_core, 0);
    K3106Settings settings;

    k3106_settings_init(&settings);
    settings.buses[0].slave = SECOND_CONTROLLER;
    settings.buses[1].master = 0;
    k3106_install_settings(fr_sim_state(sim), &settings);
    add_module(sim, K3106_PORT_BUS + 1, FAR_CLOCK);
    return sim;
}

void fr_k3106_furnish_site(FrSim *sim)
{
    static const guint8 modules[] = {INPUTS, OUTPUTS, LOOPS, CLOCK};
    K3106Settings settings;

    k3106_settings_init(&settings);
    settings.buses[0].master = settings.buses[1].master = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(modules); i++) {
        add_module(sim, K3106_PORT_BUS, modules[i]);
        k3106_route_set(&settings.lans[0], 0, modules[i]);
    }
    fr_sim_attach(sim, K3106_PORT_BUS + 1, new_second_controller(), K3106_PORT_BUS);
    k3106_route_set(&settings.lans[0], 1, SECOND_CONTROLLER);
    add_module(sim, K3106_PORT_OUTGOING, SERVER);
    k3106_install_settings(fr_sim_state(sim), &settings);
    for (guint loop = 0; loop < K3106_LOOPS; loop++)
        fr_sim_set_input(sim, (guint16)(K3106_PIN_LOOP + loop), HEALTHY_LOOP);
}
