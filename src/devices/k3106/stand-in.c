/* What the device's table needs of the assembler, while that is not in the build. */
#include "base/error.h"
#include "devices/k3106/asm/kind.h"

const FrSignalGroup fr_k3106_signals[] = {{"r", "Registers", 0, K3106_REGISTERS, FR_SIGNAL_ANALOG, 0,
                                           G_MAXUINT16, FR_SIGNAL_SETTABLE | FR_SIGNAL_ON_REQUEST},
                                          {0}};
const FrProgramKind fr_k3106_program_kind = {"Program", (const FrFormat[]){{0}},
                                             .cannot_download = "No assembler"};

gint32 fr_k3106_read_signal(FrSim *sim, FrSignal signal)
{
    return ((K3106Vm *)fr_sim_state(sim))->registers[FR_SIGNAL_NUMBER(signal)];
}

void fr_k3106_drive_signal(FrSim *sim, FrSignal signal, gint32 value)
{
}

gboolean fr_k3106_run_start(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_fail(error, FR_ERROR_REFUSED, "No assembler");
}

gboolean fr_k3106_run_stop(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_k3106_run_start(unit, values, results, error);
}

gboolean fr_k3106_add_program_facts(FrUnit *unit, FrFacts *facts, GError **error)
{
    return TRUE;
}
