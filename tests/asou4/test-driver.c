#include "bench.h"

#include "devices/asou4/tools.h"
#include "support/rig.h"

static void assert_get(Rig *rig, const char *signals, const char *expected)
{
    g_autofree char *values = rig_get(rig, signals);
    g_assert_cmpstr(values, ==, expected);
}

static Rig *rig_running(const char *commands)
{
    Rig *rig = rig_new(&fr_asou4_device, NULL);
    g_autoptr(FrProgram) program = listing(commands);

    fr_asou4_simulate(program, rig->sim, NULL);
    rig_connect(rig);
    return rig;
}

/* The script fails the test at any byte after the one question. */
static void test_a_stranger_gets_nothing_further(void)
{
    const Step refuses[] = {BINARY_STEP("\x01\x11\xC0\x2C", "\x01\x91\x01\x8C\x50"), {0}};
    const Step is_another[] = {BINARY_STEP("\x01\x11\xC0\x2C", "\x01\x11\x02\x2A\xFF\xE2\x1C"), {0}};
    const Step *const scripts[] = {refuses, is_another};

    for (gsize i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(Rig) rig = rig_new(&fr_asou4_device, NULL);
        g_autoptr(GError) error = NULL;

        g_assert_false(rig_connect_on(rig, script_new(scripts[i], 0), &error));
        assert_fails(error, FR_ERROR_REFUSED, "maker’s editor");
    }
}

static void test_new_unit(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_asou4_device, "S");
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_assert_cmpstr(rig->unit->model->id, ==, "S");
    assert_get(rig, "out1 running sw1 start_point tempo", "out1=0 running=0 sw1=0 start_point=1 tempo=1");
    g_assert_true(rig_set(rig, "out2=30 out4=60", NULL));
    g_assert_cmpint(fr_sim_output(rig->sim, 1), ==, 30);

    g_assert_true(rig_act(rig, "start 5", NULL));
    assert_get(rig, "out1..4 task1..2", "out1=0 out2=0 out3=0 out4=60 task1=1012 task2=0");
    g_assert_false(rig_set(rig, "out1=1", &error));
    assert_fails(error, FR_ERROR_REFUSED, "stop it first");
    g_assert_true(rig_act(rig, "stop", NULL));
    assert_get(rig, "out4 running", "out4=60 running=0");
}

static void test_reset_guards_the_program(void)
{
    g_autoptr(Rig) rig = rig_running("number 1|on 1,0|stop");
    g_autoptr(GError) error = NULL;

    for (guint number = 2; number <= ASOU4_SWITCHES; number++)
        fr_asou4_board.drive(rig->sim, FR_SIGNAL(FR_ASOU4_SWITCH, number), 1);
    g_assert_false(rig_act(rig, "reset", &error));
    assert_fails(error, FR_ERROR_REFUSED, "factory");
    assert_get(rig, "out1 sw8 start_point", "out1=60 sw8=1 start_point=1");
    g_assert_true(rig_act(rig, "reset 1", NULL));
    assert_get(rig, "out1 start_point tempo", "out1=0 start_point=16 tempo=8");
}

static void test_faults_are_reported(void)
{
    g_autoptr(Rig) rig = rig_running("startpoint 2,3,1|wait 100|wait 0|return");
    g_autoptr(GError) error = NULL;

    rig_watch(rig, "out1", 0);
    rig_run(rig, 3000);
    g_assert_cmpstr(
        rig->events->str, ==,
        "Task 1 stopped at segment 1, command 3 with error 7: an operand is wrong, calls are nested too "
        "deep, or a return has no call\n");
    g_assert_true(rig_act(rig, "start", NULL));
    g_assert_false(rig_act(rig, "start 2", &error));
    assert_fails(error, FR_ERROR_REFUSED, "error 7");
}

static void test_watching_a_master(void)
{
    g_autoptr(Rig) rig = rig_running("again: sendjump 1,1|on 1,50|sendjump 1,1|off 1,50|jump again,0");

    rig_watch(rig, "out1", 0);
    rig_run(rig, 4900);
    g_assert_cmpuint(rig->samples->len, ==, 10);
}

static void test_blink_decoder(void)
{
    static const char *const cases[][2] = {
        {"1 1 42 8", "1 1:42 8"},
        {"1,1,4,2,8", "1 1:42 8"},
        {"3 1 0 1 0 5 8", "3 10:105 8"},
        {"2-0-3-0-0-7-6", "2 3:7 6"},
        {"1 1 0 1 2 7", "1 10:12 7|1 1:12 7"},
        {"1 0 0 4", "1 0:0 4"},
        {"1 2 3", NULL},
        {"9 1 1 8", NULL},
        {"1 2 9 9 9 8", NULL},
        {"1 1 x 8", NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GArray) faults = fr_asou4_decode_blinks(cases[i][0], NULL);
        g_autoptr(GString) text = g_string_new(NULL);

        for (guint j = 0; faults && j < faults->len; j++) {
            Asou4Fault fault = g_array_index(faults, Asou4Fault, j);
            g_string_append_printf(text, "%s%u %u:%u %u", j ? "|" : "", fault.task, fault.place.segment,
                                   fault.place.command, fault.error);
        }
        g_assert_cmpstr(faults ? text->str : NULL, ==, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/a-stranger-gets-nothing-further", test_a_stranger_gets_nothing_further);
    g_test_add_func("/new-unit", test_new_unit);
    g_test_add_func("/reset-guards-the-program", test_reset_guards_the_program);
    g_test_add_func("/faults-are-reported", test_faults_are_reported);
    g_test_add_func("/watching-a-master", test_watching_a_master);
    g_test_add_func("/blink-decoder", test_blink_decoder);
    return g_test_run();
}
