/* What must hold for every device in the registry. */
#include "devices/registry.h"
#include "service/connection.h"
#include "service/upload.h"
#include "support/checks.h"

static void test_bundled_programs(gconstpointer data)
{
    const FrDevice *device = data;
    g_autoptr(GPtrArray) paths = fr_bundled_programs(device);

    g_assert_cmpuint(paths->len, >=, 3);
    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(FrSource) source = fr_source_read(paths->pdata[i], NULL);
        g_autofree char *problems = test_problems(device, NULL, source->path, source->text);

        g_assert_cmpstr(problems, ==, "");
        g_assert_true(fr_device_for_source(source, NULL) == device);
    }
}

static void keep_result(GObject *object, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

static GAsyncResult *await(GAsyncResult **result)
{
    while (!*result)
        g_main_context_iteration(NULL, TRUE);
    return *result;
}

static gpointer run_demo_program(FrUnit *unit, gpointer data, GError **error)
{
    return fr_upload_demo_program(unit, error) ? unit : NULL;
}

static void test_demo_through_a_connection(gconstpointer data)
{
    const FrDevice *device = data;
    g_autoptr(FrConnection) connection = fr_connection_new(device);
    g_autoptr(GArray) signals = fr_signals_all(device->models->signals, 0);
    g_autoptr(GAsyncResult) opened = NULL, ran = NULL, refused = NULL;
    g_autoptr(GError) error = NULL;
    char port[] = FR_PORT_DEMO;
    gint32 value;

    g_array_set_size(signals, 1);
    fr_connection_watch(connection, device, signals);
    fr_connection_open_async(connection, &(FrAddress){port}, NULL, keep_result, &opened);
    g_assert_true(fr_connection_open_finish(connection, await(&opened), NULL));
    g_assert_true(fr_connection_is_demo(connection));

    fr_connection_run_async(connection, run_demo_program, NULL, NULL, NULL, NULL, keep_result, &ran);
    fr_connection_run_finish(connection, await(&ran), &error);
    g_assert_no_error(error);
    while (!fr_connection_get_value(connection, g_array_index(signals, FrSignal, 0), &value))
        g_main_context_iteration(NULL, TRUE);

    fr_connection_shut_down(connection);
    g_assert_false(fr_connection_get_value(connection, g_array_index(signals, FrSignal, 0), &value));
    fr_connection_run_async(connection, run_demo_program, NULL, NULL, NULL, NULL, keep_result, &refused);
    g_assert_null(fr_connection_run_finish(connection, await(&refused), &error));
    assert_fails(error, FR_ERROR_DISCONNECTED, "not connected");
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static void test_signal_names(void)
{
    static const FrSignalGroup groups[] = {{"r", "", 0, 4096, .max = 9}, {"run", ""}, {0}};
    static const char *const bad[][2] = {{"r4096", "r0..r4095, run"},
                                         {"r", "no signal"},
                                         {"r5..r2", "not a range"},
                                         {"r1..run", "not a range"}};
    const FrSignal expected[] = {16, 17, FR_SIGNAL(1, 0), 4094, 4095};
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    g_autoptr(GError) error = NULL;

    g_assert_true(fr_signals_parse(groups, "R0x10..r17", signals, NULL));
    g_assert_true(fr_signals_parse(groups, "run", signals, NULL));
    g_assert_true(fr_signals_parse(groups, "r4094..4095", signals, NULL));
    g_assert_cmpmem(signals->data, signals->len * sizeof(FrSignal), expected, sizeof expected);
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        fr_signals_parse(groups, bad[i][0], signals, &error);
        assert_fails(error, FR_ERROR_INVALID, bad[i][1]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/signal-names", test_signal_names);
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        g_autofree char *bundled = g_strconcat("/bundled-programs/", (*device)->id, NULL);
        g_autofree char *demo = g_strconcat("/demo-through-a-connection/", (*device)->id, NULL);
        g_test_add_data_func(bundled, *device, test_bundled_programs);
        g_test_add_data_func(demo, *device, test_demo_through_a_connection);
    }
    return g_test_run();
}
