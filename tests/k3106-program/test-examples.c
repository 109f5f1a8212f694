/* The bundled programs, each against a trace of its inputs. */
#include "bench.h"

#include "devices/k3106/site.h"

#define HEALTHY_LOOPS "0,loop0,32\n0,loop1,32\n0,loop2,32\n0,loop3,32\n"

/* The rows after time 0, to the 5 ms, because a pass through a program may take more than one. */
static void assert_changes(const char *name, const char *signals, gint64 ms, const char *inputs,
                           const char *expected)
{
    g_autoptr(FrProgram) program = bench_bundled(name);
    g_autofree char *trace = test_trace(program, signals, ms, inputs);
    g_auto(GStrv) rows = g_strsplit(g_strchomp(trace), "\n", -1);
    g_autoptr(GString) changes = g_string_new(NULL);

    for (char **row = rows, *rest; *row; row++) {
        guint time = (guint)g_ascii_strtoull(*row, &rest, 10) / 5 * 5;
        if (time > 0)
            g_string_append_printf(changes, "%u%s\n", time, rest);
    }
    g_assert_cmpstr(changes->str, ==, expected);
    assert_contains(program->source->text, "certified for life safety");
}

static void test_blinker(void)
{
    assert_changes(
        "blinker.asm", "do0 led1", 1300, "700,sw0,1\n",
        "500,do0,0\n500,led1,0\n1000,do0,1\n1000,led1,1\n1125,do0,0\n1125,led1,0\n1250,do0,1\n1250,led1,1\n");
}

/* The loops are read every 50 ms, and three scans must agree. */
static void test_fire_latches_until_reset(void)
{
    assert_changes("fire-panel.asm", "do1 do2 do4 do5 led1 loop_power2", 9000,
                   HEALTHY_LOOPS
                   "1010,loop2,543\n1510,loop2,32\n2010,di0,1\n3010,loop1,543\n4010,di1,1\n4210,loop1,32\n",
                   "1150,do2,1\n1150,do4,1\n1150,do5,1\n1150,led1,1\n"
                   "2050,do4,0\n"
                   "3150,do1,1\n3150,do4,1\n"
                   "4050,do1,0\n4050,do2,0\n4050,do4,0\n4050,do5,0\n4050,led1,0\n4050,loop_power2,0\n"
                   "6050,loop_power2,1\n");
}

static void test_fire_outlasts_reset(void)
{
    assert_changes("fire-panel.asm", "do0", 4000, HEALTHY_LOOPS "10,loop0,543\n1010,di1,1\n",
                   "150,do0,1\n1050,do0,0\n3150,do0,1\n");
}

static void test_faults_and_alarm(void)
{
    assert_changes(
        "fire-panel.asm", "r1 r2 r3 do4 do6 do7", 7000,
        HEALTHY_LOOPS
        "1010,loop0,0\n2010,loop0,32\n3010,loop3,5000\n3910,loop3,32\n5010,loop1,83\n6010,loop1,32\n",
        "1150,r2,1\n1150,do6,0\n2150,r2,0\n2150,do6,1\n"
        "3150,r3,8\n3150,do6,0\n4150,r3,0\n4150,do6,1\n"
        "5150,r1,2\n5150,do7,1\n6150,r1,0\n6150,do7,0\n");
    assert_changes("fire-panel.asm", "led2", 3000, HEALTHY_LOOPS "10,loop0,0\n1610,loop0,32\n",
                   "500,led2,1\n1000,led2,0\n1500,led2,1\n2000,led2,0\n");
}

static void test_spike_and_disabled_zone_raise_nothing(void)
{
    assert_changes("fire-panel.asm", "r0..3 do4", 3000,
                   HEALTHY_LOOPS "0,sw3,1\n1010,loop0,543\n1110,loop0,32\n2000,loop3,543\n", "");
}

static void test_poller_alone(void)
{
    g_autoptr(FrProgram) program = bench_bundled("remote-poller.asm");
    g_autofree char *trace = test_trace(program, "r3 r4 do7", 20000, "10000,sw0,1\n10100,sw0,0\n");

    g_assert_true(g_pattern_match_simple(
        "0,r3,0\n0,r4,0\n0,do7,0\n*,r3,1\n*,r3,2\n*,r3,3\n*,do7,1\n10001,r4,65535\n*,r4,43690\n", trace));
}

static void test_poller_in_the_demo_site(void)
{
    g_autoptr(FrProgram) program = bench_bundled("remote-poller.asm");
    g_autoptr(FrSim) sim = fr_sim_new(fr_k3106_device.board->core, 0);
    const K3106Vm *vm = fr_k3106_sim_vm(sim);

    fr_k3106_furnish_site(sim);
    g_assert_true(fr_k3106_load_simulator(program->data, sim, NULL));
    fr_sim_set_input(sim, K3106_PIN_SWITCH, 1);
    fr_sim_run_until(sim, 3150);
    g_assert_cmpuint(vm->registers[2], ==, 16);
    g_assert_cmphex(vm->registers[0], !=, 0);
    g_assert_cmphex(vm->outputs, ==, vm->registers[0] & 0x7F);
    g_assert_cmphex(vm->registers[4], ==, 0x5555);
    g_assert_cmpuint(vm->registers[5], ==, 3);
    g_assert_cmpuint(vm->registers[8], >, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/blinker", test_blinker);
    g_test_add_func("/fire-latches-until-reset", test_fire_latches_until_reset);
    g_test_add_func("/fire-outlasts-reset", test_fire_outlasts_reset);
    g_test_add_func("/faults-and-alarm", test_faults_and_alarm);
    g_test_add_func("/spike-and-disabled-zone-raise-nothing", test_spike_and_disabled_zone_raise_nothing);
    g_test_add_func("/poller-alone", test_poller_alone);
    g_test_add_func("/poller-in-the-demo-site", test_poller_in_the_demo_site);
    return g_test_run();
}
