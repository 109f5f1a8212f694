#include "support/rig.h"

#include "service/watch.h"
#include "sim/sim-transport.h"

Rig *rig_new(const FrDevice *device, const char *model)
{
    Rig *rig = g_new0(Rig, 1);

    rig->device = device;
    rig->sim = fr_sim_new(device->board->core, fr_device_find_model(device, model, NULL)->core_model);
    rig->values = fr_values_new();
    rig->tap = fr_tap_new(10000);
    rig->samples = g_array_new(FALSE, FALSE, sizeof(FrSample));
    rig->events = g_string_new(NULL);
    return rig;
}

void rig_free(Rig *rig)
{
    rig_disconnect(rig);
    fr_sim_free(rig->sim);
    g_hash_table_unref(rig->values);
    fr_tap_unref(rig->tap);
    g_array_unref(rig->samples);
    g_string_free(rig->events, TRUE);
    g_free(rig);
}

void rig_disconnect(Rig *rig)
{
    g_clear_pointer(&rig->unit, fr_unit_close);
    rig->cable = NULL;
}

static void hear_sample(const FrSample *sample, gpointer rig)
{
    g_array_append_vals(((Rig *)rig)->samples, sample, 1);
}

static void hear_event(FrSeverity severity, const char *message, gpointer rig)
{
    g_string_append_printf(((Rig *)rig)->events, "%s\n", message);
}

gboolean rig_connect_on(Rig *rig, FrTransport *transport, GError **error)
{
    char port[] = "bench";
    FrListener listener = {hear_sample, hear_event, NULL, rig, rig->tap};

    rig_disconnect(rig);
    rig->unit = fr_unit_open_on(rig->device, transport, &(FrAddress){.port = port, .values = rig->values},
                                &listener, NULL, error);
    return rig->unit != NULL;
}

static void must_connect(Rig *rig, FrTransport *transport)
{
    g_autoptr(GError) error = NULL;

    rig_connect_on(rig, transport, &error);
    g_assert_no_error(error);
}

void rig_connect(Rig *rig)
{
    rig_disconnect(rig);
    must_connect(rig, fr_transport_new_for_sim(rig->sim, 0));
}

void rig_connect_script(Rig *rig, const Step *steps, gsize chunk)
{
    must_connect(rig, script_new(steps, chunk));
}

gboolean rig_connect_faulty(Rig *rig, Faults faults, guint32 seed, GError **error)
{
    rig_disconnect(rig);
    FrTransport *cable = faulty_cable_new(fr_transport_new_for_sim(rig->sim, 0), faults, seed);

    rig->cable = rig_connect_on(rig, cable, error) ? cable : NULL;
    return rig->cable != NULL;
}

static GArray *parse_signals(const Rig *rig, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    GArray *signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (char **word = words; *word; word++)
        g_assert_true(fr_signals_parse(rig->unit->model->signals, *word, signals, NULL));
    return signals;
}

char *rig_get(Rig *rig, const char *signals)
{
    g_autoptr(GArray) parsed = parse_signals(rig, signals);
    g_autoptr(GArray) readings = fr_readings_new(parsed);
    g_autoptr(GError) error = NULL;
    GString *text = g_string_new(NULL);

    fr_unit_get(rig->unit, readings, &error);
    g_assert_no_error(error);
    for (guint i = 0; i < readings->len; i++) {
        const FrReading *reading = &g_array_index(readings, FrReading, i);
        g_string_append_printf(text, "%s%s=%d", i ? " " : "",
                               fr_signal_name(rig->unit->model->signals, reading->signal), reading->value);
    }
    return g_string_free(text, FALSE);
}

gboolean rig_set(Rig *rig, const char *readings, GError **error)
{
    g_auto(GStrv) words = g_strsplit(readings, " ", -1);
    g_autoptr(GArray) parsed = g_array_new(FALSE, FALSE, sizeof(FrReading));

    for (char **word = words; *word; word++)
        if (!fr_readings_parse(rig->unit->model->signals, *word, parsed, error))
            return FALSE;
    return fr_unit_set(rig->unit, parsed, error);
}

gboolean rig_act(Rig *rig, const char *action_and_values, GError **error)
{
    g_auto(GStrv) words = g_strsplit(action_and_values, " ", -1);
    const FrAction *action = fr_device_find_action(rig->device, words[0]);
    g_autoptr(FrValues) values = fr_values_new();

    g_assert_nonnull(action);
    for (guint i = 1; words[i]; i++)
        fr_values_set(values, action->fields[i - 1].id, words[i]);

    g_autoptr(FrFacts) results = fr_unit_act(rig->unit, action, values, error);
    return results != NULL;
}

void rig_watch(Rig *rig, const char *signals, guint rate)
{
    g_autoptr(GArray) parsed = parse_signals(rig, signals);
    g_autoptr(GError) error = NULL;

    fr_watch_begin(rig->unit, parsed, rate, &error);
    g_assert_no_error(error);
}

void rig_run(Rig *rig, gint64 ms)
{
    g_autoptr(GError) error = NULL;

    fr_watch_run(rig->unit, fr_link_now(rig->unit->link) + ms * G_TIME_SPAN_MILLISECOND, NULL, &error);
    g_assert_no_error(error);
}

FrUpload *rig_upload(Rig *rig, FrProgram *program, GError **error)
{
    FrUpload *upload = fr_upload_new(program);

    if (fr_upload_prepare(upload, rig->unit, error))
        fr_upload_commit(upload, rig->unit, error);
    return upload;
}

char *rig_take_sent(Rig *rig)
{
    g_autoptr(GPtrArray) frames = fr_tap_take(rig->tap);
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < frames->len; i++) {
        const FrTraffic *traffic = frames->pdata[i];
        g_autofree char *line =
            fr_bytes_to_text(g_bytes_get_data(traffic->bytes, NULL), g_bytes_get_size(traffic->bytes));
        if (traffic->kind == FR_TRAFFIC_SENT)
            g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free(text, FALSE);
}

Faults rig_field_faults(guint32 seed, guint writes)
{
    /* From a rare fault to a line that spoils about one exchange in five. */
    static const double levels[] = {0.0005, 0.002, 0.01, 0.03};
    double level = levels[seed % G_N_ELEMENTS(levels)];

    return (Faults){level,
                    level,
                    level,
                    0.2,
                    level,
                    .echo = seed % 7 == 0,
                    .unplug_at_write = seed % 5 == 0 ? 1 + seed * 7919 % writes : 0};
}

void rig_faulty_uploads(gboolean (*upload)(Faults faults, guint32 seed), guint writes)
{
    const guint runs = 200;
    guint done = 0;

    for (guint32 seed = 0; seed < runs; seed++)
        done += upload(rig_field_faults(seed, writes), seed) ? 1 : 0;
    g_test_message("%u of %u succeeded", done, runs);
    g_assert_cmpuint(done, >, runs / 2);
    g_assert_cmpuint(done, <, runs);
}
