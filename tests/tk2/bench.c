#include "bench.h"

#include "base/trace.h"

FrProgram *compiled(const char *text)
{
    return test_program(&fr_tk2_device, NULL, "logic.tk2", text);
}

FrProgram *from_hex(const char *text)
{
    return test_program(&fr_tk2_device, NULL, "image.hex", text);
}

Rig *rig_scripted(const Step *steps, gsize chunk)
{
    Rig *rig = rig_new(&fr_tk2_device, NULL);
    rig_connect_script(rig, steps, chunk);
    return rig;
}

Rig *rig_running(const char *text)
{
    g_autoptr(FrProgram) program = compiled(text);
    Rig *rig = rig_new(&fr_tk2_device, NULL);

    g_assert_true(fr_tk2_simulate(program, rig->sim, NULL));
    return rig;
}

void rig_tell_core(Rig *rig, const char *bytes)
{
    fr_sim_receive(rig->sim, 0, (const guint8 *)bytes, strlen(bytes));
}

char *rig_take_rows(Rig *rig)
{
    const FrSample *samples = (const FrSample *)rig->samples->data;
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < rig->samples->len; i++)
        fr_trace_append_row(text, samples[i].time_us - samples[0].time_us,
                            fr_signal_name(rig->unit->model->signals, samples[i].signal), samples[i].value);
    g_array_set_size(rig->samples, 0);
    return g_string_free(text, FALSE);
}
