#include "service/inputs.h"

#include "base/trace.h"

#include <glib/gi18n.h>

struct FrInputs {
    const FrDevice *device;
    const FrModel *model;
    FrDiagnostics *diagnostics; /* while reading */
    GArray *samples;
    guint next;
};

static void take_row(const FrTraceRow *row, gpointer data)
{
    FrInputs *inputs = data;
    g_autoptr(GError) error = NULL;
    FrSample sample = {row->time_us, 0, row->value};

    if (g_ascii_strcasecmp(row->signal, FR_TRACE_GAP) == 0)
        return;
    if (!fr_signal_parse(inputs->model->signals, row->signal, &sample.signal, &error)) {
        fr_diagnostics_error(inputs->diagnostics, row->place, "%s", error->message);
        return;
    }

    const FrSignalGroup *group = fr_signal_group(inputs->model->signals, sample.signal);
    if (!(group->flags & FR_SIGNAL_INPUT))
        return;
    if (row->value < group->min || row->value > group->max)
        fr_diagnostics_error(inputs->diagnostics, row->place, _("%s takes values from %d to %d, not %d"),
                             row->signal, group->min, group->max, row->value);
    else
        g_array_append_val(inputs->samples, sample);
}

FrInputs *fr_inputs_read(const FrDevice *device, const FrModel *model, const char *path,
                         FrDiagnostics *diagnostics, GError **error)
{
    g_autoptr(FrInputs) inputs = g_new0(FrInputs, 1);

    *inputs = (FrInputs){device, model, diagnostics, g_array_new(FALSE, FALSE, sizeof(FrSample)), 0};
    if (!fr_trace_read(path, take_row, inputs, diagnostics, error))
        return NULL;
    if (inputs->samples->len == 0)
        fr_diagnostics_warning(diagnostics, (FrPlace){path, 1, 1},
                               _("No row of this trace is an input of the %s"), model->name);
    inputs->diagnostics = NULL;
    return g_steal_pointer(&inputs);
}

void fr_inputs_free(FrInputs *inputs)
{
    g_array_unref(inputs->samples);
    g_free(inputs);
}

gint64 fr_inputs_play(FrSim *sim, gint64 time_ms, gpointer data)
{
    FrInputs *inputs = data;
    gint64 next_ms = G_MAXINT64;

    for (; inputs && inputs->next < inputs->samples->len; inputs->next++) {
        const FrSample *sample = &g_array_index(inputs->samples, FrSample, inputs->next);
        gint64 due_ms = sample->time_us / G_TIME_SPAN_MILLISECOND;

        if (due_ms > time_ms) {
            next_ms = due_ms;
            break;
        }
        fr_sim_run_until(sim, due_ms);
        inputs->device->board->drive(sim, sample->signal, sample->value);
    }
    fr_sim_run_until(sim, time_ms);
    return next_ms;
}
