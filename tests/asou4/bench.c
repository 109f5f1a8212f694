#include "bench.h"

#include "service/simulate.h"

FrProgram *listing(const char *commands)
{
    g_autofree char *text = g_strdelimit(g_strdup(commands), "|", '\n');
    return test_program(&fr_asou4_device, NULL, "test.ou4", text);
}

FrSim *run_listing(const char *commands)
{
    g_autoptr(FrProgram) program = listing(commands);
    return fr_simulate_program(program, NULL, NULL);
}

FrSim *run_commands(const char *model, const Asou4Command *commands, guint count)
{
    FrAsou4Program *data = fr_asou4_program_new();
    g_autoptr(FrProgram) program = fr_program_new(
        &fr_asou4_device, fr_device_find_model(&fr_asou4_device, model, NULL), &fr_asou4_listing_kind, data);

    memcpy(data->image.commands, commands, count * sizeof *commands);
    return fr_simulate_program(program, NULL, NULL);
}

Asou4 *unit_of(const FrSim *sim)
{
    return fr_sim_state(sim);
}

char *follow_levels(FrSim *sim, gint64 until_ms)
{
    GString *text = g_string_new(NULL);
    const guint8 *levels = unit_of(sim)->sequencer.levels;
    guint8 shown[ASOU4_OUTPUTS];

    for (gint64 time = fr_sim_now(sim); time <= until_ms; time = fr_sim_next_event(sim)) {
        fr_sim_run_until(sim, time);
        if (text->len == 0 || memcmp(shown, levels, sizeof shown) != 0)
            g_string_append_printf(text, "%s%d:%u,%u,%u,%u", text->len ? " " : "", (int)time, levels[0],
                                   levels[1], levels[2], levels[3]);
        memcpy(shown, levels, sizeof shown);
    }
    return g_string_free(text, FALSE);
}

void power_on_with(FrSim *sim, const char *switches)
{
    for (guint i = 0; i < ASOU4_SWITCHES; i++)
        fr_asou4_board.drive(sim, FR_SIGNAL(FR_ASOU4_SWITCH, i + 1), switches[i] == '1');
    fr_sim_power_cycle(sim);
    fr_sim_run_until(sim, fr_sim_now(sim) + 1);
}
