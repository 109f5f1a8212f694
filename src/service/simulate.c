#include "service/simulate.h"

#include "base/error.h"

#include <glib/gi18n.h>

char *fr_simulate_serve(const FrDevice *device, FrSimServer *server, int tcp_port, GError **error)
{
    const FrBoard *board = device->board;
    guint16 port = (guint16)tcp_port;

    if (tcp_port < 0)
        return !board->listen || board->listen(server, NULL, error)
                   ? g_strdup(fr_sim_server_add_pty(server, 0, error))
                   : NULL;
    if (board->listen ? !board->listen(server, &port, error)
                      : !fr_sim_server_listen(server, &port, 0, 1, error))
        return NULL;
    return g_strdup_printf("tcp://127.0.0.1:%u", port);
}

FrTransport *fr_demo_start(const FrDevice *device, const FrModel *model, FrSimServer **server, GError **error)
{
    FrSim *sim = fr_sim_new(device->board->core, model->core_model);
    FrTransport *transport;

    if (device->board->furnish_demo)
        device->board->furnish_demo(sim);
    *server = fr_sim_server_new(sim, (FrLine){0});
    if (device->board->listen) {
        g_autofree char *address = fr_simulate_serve(device, *server, 0, error);
        transport = address ? fr_transport_open_tcp(address, 0, NULL, error) : NULL;
    } else {
        int fd = fr_sim_server_add_pair(*server, 0, error);
        transport = fd >= 0 ? fr_transport_new_for_fd(fd, NULL, NULL) : NULL;
    }
    if (transport)
        fr_sim_server_start(*server);
    return transport;
}

gint32 fr_demo_read(FrUnit *unit, FrSignal signal)
{
    gint32 value = unit->device->board->read(fr_sim_server_lock(unit->demo), signal);
    fr_sim_server_unlock(unit->demo);
    return value;
}

void fr_demo_drive(FrUnit *unit, FrReading reading)
{
    unit->device->board->drive(fr_sim_server_lock(unit->demo), reading.signal, reading.value);
    fr_sim_server_unlock(unit->demo);
}

FrSim *fr_simulate_program(const FrProgram *program, FrInputs *inputs, GError **error)
{
    if (!program->kind->simulate) {
        fr_fail(error, FR_ERROR_INVALID, _("This kind of file cannot be run"));
        return NULL;
    }

    g_autoptr(FrSim) sim = fr_sim_new(program->device->board->core, program->model->core_model);
    fr_inputs_play(sim, 0, inputs);
    return program->kind->simulate(program, sim, error) ? g_steal_pointer(&sim) : NULL;
}

gboolean fr_simulate_trace(const FrProgram *program, const FrTraceRun *run, GError **error)
{
    g_autoptr(FrSim) sim = fr_simulate_program(program, run->inputs, error);
    if (!sim)
        return FALSE;

    g_autoptr(GArray) readings = fr_readings_new(run->signals);
    const FrBoard *board = program->device->board;

    for (gint64 time = 0; time <= run->duration_ms;) {
        gint64 next_input = fr_inputs_play(sim, time, run->inputs);
        gint64 next_event = fr_sim_next_event(sim);

        for (guint i = 0; i < readings->len; i++) {
            FrReading *reading = &g_array_index(readings, FrReading, i);
            gint32 value = board->read(sim, reading->signal);
            if (time > 0 && value == reading->value)
                continue;
            reading->value = value;
            if (!run->take(&(FrSample){time * G_TIME_SPAN_MILLISECOND, reading->signal, value}, run->data))
                return TRUE;
        }
        if (g_cancellable_set_error_if_cancelled(run->cancellable, error) ||
            (program->kind->check_run && !program->kind->check_run(program, sim, error)))
            return FALSE;
        time = MIN(next_input, next_event);
    }
    return TRUE;
}
