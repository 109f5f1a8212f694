/* The simulated AS-OU4. */
#include "devices/asou4/device.h"

#include "base/error.h"
#include "devices/asou4/instructions.h"
#include "devices/asou4/program.h"

static gint32 read_signal(FrSim *sim, FrSignal signal)
{
    const Asou4 *unit = fr_sim_state(sim);
    guint16 live[ASOU4_LIVE_REGISTERS];

    /* A trace asks for the levels at every event. */
    if (FR_SIGNAL_GROUP(signal) == FR_ASOU4_OUT)
        return unit->sequencer.levels[FR_SIGNAL_NUMBER(signal) - 1];
    asou4_read_live_registers(unit, live);
    return fr_asou4_signal_value(live, signal);
}

static void drive(FrSim *sim, FrSignal signal, gint32 value)
{
    guint number = FR_SIGNAL_NUMBER(signal);
    gboolean ships_on = (asou4_shipped_switches(fr_sim_model(sim)) & ASOU4_SWITCH(number)) != 0;

    fr_sim_set_input(sim, (guint16)(number - 1), (value != 0) != ships_on);
}

/* Saves the program in the memory in use and resets the unit, with task 1 starting at `place`. */
static void run_from(const FrAsou4Program *program, FrSim *sim, Asou4Place place)
{
    Asou4 *unit = fr_sim_state(sim);
    g_autofree FrAsou4Program *moved = g_memdup2(program, sizeof *program);
    FwStore store = asou4_store(asou4_uses_external(unit));

    moved->image.settings.starts[unit->switches & ASOU4_SWITCHES_START] = place;

    g_autoptr(GBytes) bytes = fr_asou4_program_to_bytes(moved, 1);
    fw_store_save(unit->board, store, g_bytes_get_data(bytes, NULL),
                  MIN(g_bytes_get_size(bytes), store.capacity));
    asou4_reset(unit);
    fr_sim_flush(sim);
}

void fr_asou4_simulate_from(const FrProgram *program, FrSim *sim, guint point)
{
    const FrAsou4Program *own = program->data;
    run_from(own, sim, own->image.settings.starts[point - 1]);
}

/* From command 1, unless an input has moved the start point's switches. */
gboolean fr_asou4_simulate(const FrProgram *program, FrSim *sim, GError **error)
{
    guint chosen = ((const Asou4 *)fr_sim_state(sim))->switches & ASOU4_SWITCHES_START;

    if (chosen > 0)
        fr_asou4_simulate_from(program, sim, chosen + 1);
    else
        run_from(program->data, sim, (Asou4Place){1, 1});
    return TRUE;
}

/* A task that ran into empty memory is best found by the command before. */
static guint line_of(const FrAsou4Program *program, Asou4Place place)
{
    guint index = asou4_place_exists(place, ASOU4_EXTERNAL_MEMORY) ? asou4_place_index(place) : 0;

    while (index > 0 && program->lines[index] == 0)
        index--;
    return MAX(program->lines[index], 1);
}

gboolean fr_asou4_check_run(const FrProgram *program, FrSim *sim, GError **error)
{
    Asou4Fault fault = ((const Asou4 *)fr_sim_state(sim))->sequencer.fault;
    if (!fault.error)
        return TRUE;

    g_autofree char *text = fr_asou4_fault_describe(fault);
    if (!program->source)
        return fr_fail(error, FR_ERROR_INVALID, "%s", text);
    return fr_fail(error, FR_ERROR_INVALID, "%s:%u: %s", program->source->path,
                   line_of(program->data, fault.place), text);
}

const FrBoard fr_asou4_board = {
    .core = &asou4_core,
    .read = read_signal,
    .drive = drive,
    .demo_program = "town-square.ou4show",
};
