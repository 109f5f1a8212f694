/* The K-3106's signals, and their places in a simulator. */
#include "devices/k3106/asm/program.h"
#include "k3106/k3106.h"

#include <glib/gi18n.h>

#define WIRED_IN (FR_SIGNAL_SIMULATED | FR_SIGNAL_INPUT)

const FrSignalGroup fr_k3106_signals[] = {
    [FR_K3106_REGISTER] = {"r", N_("Registers"), 0, K3106_REGISTERS, FR_SIGNAL_ANALOG, 0, G_MAXUINT16,
                           FR_SIGNAL_SETTABLE | FR_SIGNAL_ON_REQUEST},
    [FR_K3106_DI] = {"di", N_("Inputs"), 0, K3106_INPUTS, FR_SIGNAL_LOGIC, 0, 1, WIRED_IN},
    [FR_K3106_DO] = {"do", N_("Outputs"), 0, K3106_OUTPUTS, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_SIMULATED},
    [FR_K3106_SWITCH] = {"sw", N_("Switches"), 0, K3106_SWITCHES, FR_SIGNAL_LOGIC, 0, 1, WIRED_IN},
    [FR_K3106_LED] = {"led", N_("Lamps"), 1, K3106_LEDS, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_SIMULATED},
    [FR_K3106_LOOP] = {"loop", N_("Loop currents"), 0, K3106_LOOPS, FR_SIGNAL_ANALOG, 0, G_MAXUINT16,
                       WIRED_IN, 0.1, N_("mA")},
    [FR_K3106_LOOP_POWER] = {"loop_power", N_("Loop power"), 0, K3106_LOOPS, FR_SIGNAL_LOGIC, 0, 1,
                             FR_SIGNAL_SIMULATED | FR_SIGNAL_ON_REQUEST},
    [FR_K3106_DEF_SWITCH] = {"def", N_("Default mode switch"), 0, 0, FR_SIGNAL_LOGIC, 0, 1,
                             WIRED_IN | FR_SIGNAL_ON_REQUEST},
    {0},
};

static guint16 pin_of(FrSignal signal)
{
    static const guint16 first_pins[] = {
        [FR_K3106_DI] = K3106_PIN_DI,          [FR_K3106_DO] = K3106_PIN_DO,
        [FR_K3106_SWITCH] = K3106_PIN_SWITCH,  [FR_K3106_LED] = K3106_PIN_LED,
        [FR_K3106_LOOP] = K3106_PIN_LOOP,      [FR_K3106_LOOP_POWER] = K3106_PIN_LOOP_POWER,
        [FR_K3106_DEF_SWITCH] = K3106_PIN_DEF,
    };
    guint group = FR_SIGNAL_GROUP(signal);

    return (guint16)(first_pins[group] + FR_SIGNAL_NUMBER(signal) - fr_k3106_signals[group].first);
}

gint32 fr_k3106_read_signal(FrSim *sim, FrSignal signal)
{
    if (FR_SIGNAL_GROUP(signal) == FR_K3106_REGISTER)
        return fr_k3106_sim_vm(sim)->registers[FR_SIGNAL_NUMBER(signal)];
    if (fr_k3106_signals[FR_SIGNAL_GROUP(signal)].flags & FR_SIGNAL_INPUT)
        return fr_sim_input(sim, pin_of(signal));
    return fr_sim_output(sim, pin_of(signal));
}

void fr_k3106_drive_signal(FrSim *sim, FrSignal signal, gint32 value)
{
    fr_sim_set_input(sim, pin_of(signal), value);
}
