/* Detection against every core, on the virtual clock. */
#include "devices/registry.h"
#include "service/detect.h"
#include "sim/sim-transport.h"
#include "support/checks.h"
#include "support/rig.h"

enum {
    SEEDS = 40,
    LONGEST_MS = 5000
};

static FrDetection *detect_among(const FrDevice *const *devices, Rig *rig, FrTransport *transport,
                                 const char *port, GError **error)
{
    g_autofree char *name = g_strdup(port);
    return fr_detect_on(devices, transport, &(FrAddress){.port = name, .values = rig->values}, NULL, error);
}

static FrTransport *cable_to(Rig *rig)
{
    return fr_transport_new_for_sim(rig->sim, 0);
}

static void test_every_model(gconstpointer data)
{
    const FrDevice *device = data;

    for (const FrModel *model = device->models; model->id; model++) {
        g_autoptr(Rig) rig = rig_new(device, model->id);
        g_autoptr(GError) error = NULL;
        g_autoptr(FrDetection) found = detect_among(fr_devices, rig, cable_to(rig), "bench", &error);

        g_assert_no_error(error);
        g_assert_true(found->device == device && found->model == model && found->certain);
        g_assert_cmpint(fr_sim_now(rig->sim), <, LONGEST_MS / 2);

        /* Nothing is left in its parser, so the next greeting is clean. */
        rig_connect(rig);
        g_assert_cmpuint(fr_link_damage(rig->unit->link), ==, 0);
    }
}

static void load_example(Rig *rig)
{
    const FrDevice *device = rig->device;
    g_autofree char *relative = g_build_filename("programs", device->id, device->board->demo_program, NULL);
    g_autofree char *path = fr_installed_path(relative);
    g_autoptr(FrProgram) program = fr_program_load(device, device->models, path, NULL, NULL);
    g_autoptr(FrUpload) upload = fr_upload_new(program);

    upload->start = TRUE;
    rig_connect(rig);
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL) && fr_upload_commit(upload, rig->unit, NULL));
    rig_disconnect(rig);
}

static char *describe_unit(Rig *rig)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GArray) signals = fr_signals_all(rig->device->models->signals, 0);

    for (guint i = 0; i < signals->len; i++)
        g_string_append_printf(text, "%d ",
                               rig->device->board->read(rig->sim, g_array_index(signals, FrSignal, i)));
    return g_string_free(text, FALSE);
}

/* The unit hears all the others' probes, for the riskiest addresses, and keeps step with a twin that hears
 * none.
 */
static void test_harmless(gconstpointer data)
{
    const FrDevice *device = data;
    g_autoptr(GPtrArray) others = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    g_autoptr(Rig) rig = rig_new(device, NULL);
    g_autoptr(Rig) twin = rig_new(device, NULL);

    for (const FrDevice *const *each = fr_devices; *each; each++)
        if (*each != device)
            g_ptr_array_add(others, (gpointer)*each);
    load_example(rig);
    load_example(twin);

    /* A TK-2 begins a request at `:` and `?`, and the others end one at CR or LF. */
    static const char *const addresses[] = {"0", "1", "10", "13", "36", "58", "63", "255"};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(addresses); i++) {
        fr_values_set(rig->values, "unit", addresses[i / 2]);
        g_assert_null(detect_among((const FrDevice *const *)others->pdata, rig, cable_to(rig),
                                   i % 2 ? "tcp://bench" : "bench", NULL));
        fr_sim_run_until(twin->sim, fr_sim_now(rig->sim));

        g_autofree char *probed = describe_unit(rig), *untouched = describe_unit(twin);
        g_assert_cmpstr(probed, ==, untouched);
    }
    fr_values_set(rig->values, "unit", "1");
    rig_connect(rig);
    g_assert_cmpuint(fr_link_damage(rig->unit->link), ==, 0);
}

static void test_one_fault_does_not_hide_it(gconstpointer device)
{
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        Faults faults = {0.1, 0.1, 0, 0.5, 0.1, .echo = seed % 2, .most_faults = 1};
        g_autoptr(Rig) rig = rig_new(device, NULL);
        g_autoptr(GError) error = NULL;
        g_autoptr(FrDetection) found =
            detect_among(fr_devices, rig, faulty_cable_new(cable_to(rig), faults, seed), "bench", &error);

        g_assert_no_error(error);
        g_assert_true(found->device == device);
    }
}

static void test_what_was_seen(void)
{
    static const struct {
        Faults faults;
        const char *seen;
    } cases[] = {
        {{0}, "only silence"},
        {{.echo = TRUE}, "only an echo"},
    };

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = rig_new(fr_device_find("asou4"), NULL);
        g_autoptr(GError) error = NULL;

        fr_values_set(rig->values, "unit", "9");
        g_assert_null(detect_among(fr_devices, rig, faulty_cable_new(cable_to(rig), cases[i / 2].faults, 1),
                                   i % 2 ? "tcp://bench" : "bench", &error));
        assert_contains(error->message, cases[i / 2].seen);
        g_assert_cmpint(fr_sim_now(rig->sim), <, LONGEST_MS);
    }
}

static void add_for(const FrDevice *device, const char *name, GTestDataFunc test)
{
    g_autofree char *path = g_strdup_printf("/detect/%s/%s", device->id, name);
    g_test_add_data_func(path, device, test);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        add_for(*device, "every-model", test_every_model);
        add_for(*device, "harmless", test_harmless);
        add_for(*device, "one-fault-does-not-hide-it", test_one_fault_does_not_hide_it);
    }
    g_test_add_func("/detect/what-was-seen", test_what_was_seen);
    return g_test_run();
}
