/* The service map's client and server together. */
#include "toy-core.h"

#include "link/modbus-service.h"
#include "sim/sim-transport.h"
#include "support/checks.h"
#include "support/faulty-cable.h"

typedef struct {
    FrSim *sim;
    FrLink *link;
    FrModbus *modbus;
} Bench;

static Bench bench_new(FrModbusFraming framing, Faults faults, guint32 seed)
{
    FrSim *sim = fr_sim_new(&toy_core, 0);
    FrTransport *cable = fr_transport_new_for_sim(sim, framing == FR_MODBUS_TCP ? TOY_TCP : TOY_RTU);
    FrLink *link = fr_link_new(faulty_cable_new(cable, faults, seed), (FrLinkSettings){0}, NULL);

    return (Bench){sim, link, fr_modbus_new(link, framing, 1, NULL)};
}

static void bench_clear(Bench *bench)
{
    fr_modbus_free(bench->modbus);
    fr_link_free(bench->link);
    fr_sim_free(bench->sim);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

static GBytes *pattern(gsize length, guint8 first)
{
    guint8 *bytes = g_malloc(length);

    for (gsize i = 0; i < length; i++)
        bytes[i] = (guint8)(first + i * 7);
    return g_bytes_new_take(bytes, length);
}

static gboolean upload(FrModbus *modbus, GBytes *contents, GError **error)
{
    return fr_service_write(modbus, FW_REGION_PROGRAM, contents, FR_SERVICE_QUIETLY, error) &&
           fr_service_verify(modbus, FW_REGION_PROGRAM, contents, FR_SERVICE_QUIETLY, error) &&
           fr_service_commit(modbus, FW_REGION_PROGRAM, contents, error);
}

static void assert_holds(FrModbus *modbus, GBytes *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) held = fr_service_read(modbus, FW_REGION_PROGRAM, FR_SERVICE_QUIETLY, &error);

    g_assert_no_error(error);
    g_assert_true(g_bytes_equal(held, expected));
}

static void test_round_trips(void)
{
    static const gsize lengths[] = {0, 1, 239, 240, 241, TOY_PROGRAM_SIZE - 1, TOY_PROGRAM_SIZE};

    for (FrModbusFraming framing = FR_MODBUS_RTU; framing <= FR_MODBUS_TCP; framing++) {
        g_auto(Bench) bench = bench_new(framing, (Faults){0}, 0);

        for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
            g_autoptr(GBytes) contents = pattern(lengths[i], (guint8)i);
            g_assert_true(upload(bench.modbus, contents, NULL));
            fr_sim_power_cycle(bench.sim);
            assert_holds(bench.modbus, contents);
        }
    }
}

static void test_refusals_keep_the_record(void)
{
    g_auto(Bench) bench = bench_new(FR_MODBUS_RTU, (Faults){0}, 0);
    g_autoptr(GBytes) old = pattern(500, 1);
    g_autoptr(GBytes) other = pattern(500, 2);
    g_autoptr(GBytes) unfit = pattern(500, TOY_UNFIT);
    g_autoptr(GBytes) huge = pattern(TOY_PROGRAM_SIZE + 1, 1);
    g_autoptr(GError) error = NULL;

    g_assert_true(upload(bench.modbus, old, NULL));
    g_assert_false(fr_modbus_write(bench.modbus, FW_SERVICE_WINDOW, 1, &(guint16){0}, &error));
    assert_fails(error, FR_ERROR_REFUSED, "exception 02");
    g_assert_false(upload(bench.modbus, huge, &error));
    assert_fails(error, FR_ERROR_REFUSED, "room for 3000 bytes");
    g_assert_false(upload(bench.modbus, unfit, &error));
    assert_fails(error, FR_ERROR_REFUSED, "cannot use it");
    g_assert_false(fr_service_verify(bench.modbus, FW_REGION_PROGRAM, other, FR_SERVICE_QUIETLY, &error));
    assert_fails(error, FR_ERROR_DAMAGED, "differs");
    g_assert_false(fr_service_commit(bench.modbus, FW_REGION_PROGRAM, other, &error));
    assert_fails(error, FR_ERROR_REFUSED, "not whole");

    g_assert_true(fr_service_write(bench.modbus, FW_REGION_PROGRAM, other, FR_SERVICE_QUIETLY, NULL));
    fr_sim_power_cycle(bench.sim);
    g_assert_false(fr_service_commit(bench.modbus, FW_REGION_PROGRAM, other, &error));
    assert_fails(error, FR_ERROR_REFUSED, "not whole");
    assert_holds(bench.modbus, old);
}

static void test_faulty_cable(void)
{
    g_autoptr(GBytes) contents = pattern(2000, 3);

    for (guint32 seed = 0; seed < 200; seed++) {
        Faults faults = {0.05, 0.05, 0.05, 0.3, 0.05, .echo = seed % 2, .most_faults = 3};
        g_auto(Bench) bench = bench_new(FR_MODBUS_RTU, faults, seed);
        g_autoptr(GError) error = NULL;

        upload(bench.modbus, contents, &error);
        g_assert_no_error(error);
        g_assert_cmpuint(((Toy *)fr_sim_state(bench.sim))->commits, ==, 1);
        assert_holds(bench.modbus, contents);
    }
}

static void test_identity_and_run_control(void)
{
    g_auto(Bench) bench = bench_new(FR_MODBUS_TCP, (Faults){0}, 0);
    g_autoptr(GError) error = NULL;
    FwIdentity identity;
    gboolean is_ferrule;
    guint16 state;

    g_assert_true(fr_service_identify(bench.modbus, &identity, &is_ferrule, NULL) && is_ferrule);
    g_assert_cmpstr(identity.board, ==, "simulator");
    g_assert_cmpuint(identity.service_port, ==, 5001);
    g_assert_true(fr_service_check_identity(&identity, "toy", NULL));
    g_assert_false(fr_service_check_identity(&identity, "asou4", &error));
    assert_fails(error, FR_ERROR_WRONG_DEVICE, "the unit is toy");

    g_assert_true(fr_service_set_run_state(bench.modbus, FW_RUN_RUNNING, NULL));
    g_assert_true(fr_service_run_state(bench.modbus, &state, NULL));
    g_assert_cmpuint(state, ==, FW_RUN_RUNNING);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/modbus/service/round-trips", test_round_trips);
    g_test_add_func("/modbus/service/refusals-keep-the-record", test_refusals_keep_the_record);
    g_test_add_func("/modbus/service/faulty-cable", test_faulty_cable);
    g_test_add_func("/modbus/service/identity-and-run-control", test_identity_and_run_control);
    return g_test_run();
}
