/* The simulated TK-2. */
#include "devices/tk2/device.h"

#include "base/error.h"
#include "devices/tk2/program.h"
#include "devices/tk2/protocol.h"

#include <glib/gi18n.h>

static gint32 read_signal(FrSim *sim, FrSignal signal)
{
    const Tk2 *unit = fr_sim_state(sim);
    guint16 number = (guint16)FR_SIGNAL_NUMBER(signal);

    switch (FR_SIGNAL_GROUP(signal)) {
    case TK2_INPUTS:
        return fr_sim_input(sim, number);
    case TK2_OUTPUTS:
        return fr_sim_output(sim, number);
    case FR_TK2_WRK_LAMP:
        return fr_sim_output(sim, TK2_PIN_WRK_LAMP);
    case FR_TK2_PRG_LAMP:
        return fr_sim_output(sim, TK2_PIN_PRG_LAMP);
    default:
        return fr_tk2_signal_value(signal, tk2_status(unit), unit->logic.signals);
    }
}

static void drive(FrSim *sim, FrSignal signal, gint32 value)
{
    fr_sim_set_input(sim, (guint16)FR_SIGNAL_NUMBER(signal), value);
}

static void send_and_free(FrSim *sim, char *request)
{
    fr_sim_receive(sim, 0, (const guint8 *)request, strlen(request));
    g_free(request);
}

gboolean fr_tk2_simulate(const FrProgram *program, FrSim *sim, GError **error)
{
    if (!fr_tk2_program_is_marked(program->data))
        return fr_fail(error, FR_ERROR_INVALID,
                       _("This image was not built by Ferrule. The maker’s code is unpublished, so it can be "
                         "flashed to a factory unit but not run here"));

    g_autoptr(GArray) records = fr_tk2_program_pages(program->data);
    send_and_free(sim, fr_tk2_command_format(TK2_ECHO_OFF));
    send_and_free(sim, fr_tk2_command_format(TK2_ENTER_PROGRAMMING));
    for (guint i = 0; i < records->len; i++)
        send_and_free(sim, fr_tk2_record_format(&g_array_index(records, FrTk2Record, i)));
    fr_sim_power_cycle(sim);
    tk2_run_cycle(fr_sim_state(sim));
    return TRUE;
}

const FrBoard fr_tk2_board = {
    .core = &tk2_core,
    .read = read_signal,
    .drive = drive,
    .demo_program = "running-light.tk2",
};
