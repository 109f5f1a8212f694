/* The simulated KP32/8. */
#include "devices/kp32/device.h"

#include "devices/kp32/program.h"

static guint16 button_pin(FrSignal signal)
{
    return FR_SIGNAL_GROUP(signal) == FR_KP32_START_BUTTON ? KP32_PIN_START_BUTTON : KP32_PIN_PAUSE_BUTTON;
}

static gint32 read_signal(FrSim *sim, FrSignal signal)
{
    const Kp32 *unit = fr_sim_state(sim);
    guint number = FR_SIGNAL_NUMBER(signal);

    switch ((FrKp32Group)FR_SIGNAL_GROUP(signal)) {
    case FR_KP32_OUT:
        return fr_sim_output(sim, (guint16)(number - 1));
    case FR_KP32_LINE:
        return unit->line;
    case FR_KP32_COUNTER:
        return unit->counters[number - 1].remaining;
    case FR_KP32_RUNNING:
        return unit->mode != KP32_STOPPED;
    case FR_KP32_PAUSED:
        return unit->mode == KP32_PAUSED;
    case FR_KP32_EVENT:
        return unit->event;
    case FR_KP32_ON_LAMP:
        return fr_sim_output(sim, KP32_PIN_ON_LAMP);
    case FR_KP32_AUTO_LAMP:
        return fr_sim_output(sim, KP32_PIN_AUTO_LAMP);
    default:
        return fr_sim_input(sim, button_pin(signal));
    }
}

static void drive(FrSim *sim, FrSignal signal, gint32 value)
{
    fr_sim_set_input(sim, button_pin(signal), value);
}

void fr_kp32_simulate(const FrProgram *program, FrSim *sim, guint line)
{
    Kp32 *unit = fr_sim_state(sim);
    /* As a computer would: take the power-on event, then start. */
    g_autofree char *commands = g_strdup_printf("CW210001\rCR212\rCW209%03u\rCW210005\r", line);

    fr_kp32_program_to_memory(program->data, unit->lines);
    fr_sim_receive(sim, 0, (const guint8 *)commands, strlen(commands));
}

const FrBoard fr_kp32_board = {
    .core = &kp32_core,
    .read = read_signal,
    .drive = drive,
    .demo_program = "fountain.kp32",
};
