/* The core, against results worked out from the manual. */
#include "bench.h"

typedef struct {
    const char *commands, *levels;
} Case;

static const Case cases[] = {
    {"on 1,5|on 3,0|off 1,10|set 0b1010,1|stop", "0:60,0,0,0 50:0,0,60,0 150:0,60,0,60"},
    {"on 5,1|level 8,9|fadein 6,2|on 1,0|stop", "0:0,0,0,0 30:60,0,0,0"},
    {"level 1,7|shl0 1,1|shl1 2,1|shr0 1,1|shr1 1,1|shl0 8,0|stop",
     "0:0,7,0,0 10:60,60,0,7 20:60,0,7,0 30:0,7,0,60 40:0,0,0,0"},
    {"level 1,1|level 2,2|rol 1,1|ror 2,1|ror 8,1|rol 5,1|stop", "0:2,0,0,1 10:0,1,2,0 30:1,2,0,0"},
    {"fadein 1,3|fadeout 1,2|stop", "0:0,0,0,0 10:20,0,0,0 20:40,0,0,0 30:60,0,0,0 40:30,0,0,0 50:0,0,0,0"},
    {"level 2,10|load 8,2|tempo 2|ramp 2,12|load 8,0|ramp 1,5|stop",
     "0:0,10,0,0 10:0,11,0,0 30:0,12,0,0 40:5,12,0,0"},
    {"level 1,60|level 4,20|fadeall 2|stop", "0:60,0,0,20 10:30,0,0,10 20:0,0,0,0"},
    {"level 1,1|level 2,2|save 3,1|set 0,1|restore 3,1|stop", "0:1,2,0,0 10:0,0,0,0 20:0,60,0,0"},
    {"level 1,33|savelevel 2,1|add 2,-3|restorelevel 2,2|copy 2,5|add 5,128|restorelevel 5,3|stop",
     "0:33,30,60,0"},
    {"load 1,250|add 1,10|restorelevel 1,1|stop", "0:4,0,0,0"},
    {"tempo 3|on 1,2|addtempo 7|off 1,1|addtempo -127|on 1,1|tempo 255|addtempo 9|off 1,255|on 2,0|stop",
     "0:60,0,0,0 60:0,0,0,0 160:60,0,0,0 170:0,0,0,0 650420:0,60,0,0"},
    {"jump 3,4|stop|on 1,0|skip 2,1|stop|on 2,0|skip -5,0", "0:0,0,0,0 40:60,0,0,0 50:60,60,0,0"},
    {"load 1,1|jnz yes,1|stop|yes: on 1,0|jnz no,2|on 2,0|no: stop", "0:60,60,0,0"},
    {"load 4,2|again: on 1,1|off 1,1|djnz again,4|stop", "0:60,0,0,0 10:0,0,0,0 20:60,0,0,0 30:0,0,0,0"},
    {"tempo 2|load 3,5|timer 2,3|tempo 1|spin: jtimer spin,2|on 1,0|stop", "0:0,0,0,0 100:60,0,0,0"},
    {"call 2,sub|on 2,1|jumpseg last,3|segment 2|sub: on 1,1|return|segment 3|last: on 3,0|stop",
     "0:60,0,0,0 10:60,60,0,0 20:60,60,60,0"},
    {"load 1,5|call sub|on 2,0|stop|sub: wait 1|djnz deeper,1|return|deeper: call sub|return",
     "0:0,0,0,0 50:0,60,0,0"},
    /* Registers survive a start, the tempo does not, and a task that has started can be given one. */
    {"select 2,0|load 1,9|tempo 9|start two|select 3,0|start three|tempo 5|select 0,0|tempo 2|on 1,4|kill "
     "2,2|wait 1|"
     "kill 3,10|wait 1|kill 4,9|stop|two: wait 1|restorelevel 1,2|hold: jump hold,9|three: wait 1|on "
     "3,0|jump hold,0",
     "0:60,0,0,0 10:60,9,0,0 50:60,9,60,0 80:60,0,60,0 120:0,0,0,0"},
    {"select 8,0|start late|wait 9|stop|late: select 2,0|start early|kill 8,10|early: on 1,0|kill 2,10",
     "0:60,0,0,0"},
    {"select 2,0|start other|wait 2|stop|other: on 1,3|off 1,0|stop", "0:60,0,0,0"},
    {"number 7|tempo 3|waitnumber 1|on 1,0|stop", "0:0,0,0,0 210:60,0,0,0"},
    {"output 2,1,60,1|wait 1|off 2,0|stop", "0:0,60,0,0 10:0,0,0,0"},
    {"load 1,255|busy: djnz busy,1|on 1,0|stop", "0:60,0,0,0"},
};

static void test_commands(void)
{
    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(FrSim) sim = run_listing(each->commands);
        g_autofree char *levels = follow_levels(sim, 700000);

        g_test_message("%s", each->commands);
        g_assert_cmpstr(levels, ==, each->levels);
        g_assert_cmpuint(unit_of(sim)->sequencer.fault.error, ==, 0);
    }
    g_assert_cmpint(ASOU4_CODES - 1, ==, 44);
}

static void test_loops_that_take_no_time(void)
{
    static const char *const loops[] = {
        "spin: jump spin,0", "spin: add 1,1|djnz spin,2|jump spin,0", "spin: select 1,0|start spin",
        "spin: select 3,0|start back|hold: jump hold,9|back: select 1,0|start spin|jump hold,0"};

    for (gsize i = 0; i < G_N_ELEMENTS(loops); i++) {
        g_autofree char *text = g_strconcat("select 2,0|start other|select 0,0|", loops[i],
                                            "|stop|other: wait 50|on 1,0|stop", NULL);
        g_autoptr(FrSim) sim = run_listing(text);
        g_autofree char *levels = follow_levels(sim, 1000);

        g_assert_cmpstr(levels, ==, "0:0,0,0,0 500:60,0,0,0");
    }
}

static void assert_fault(FrSim *sim, const char *expected)
{
    fr_sim_run_until(sim, fr_sim_now(sim) + 100);

    Asou4Fault fault = unit_of(sim)->sequencer.fault;
    g_autofree char *text =
        g_strdup_printf("%u %u:%u %u", fault.task, fault.place.segment, fault.place.command, fault.error);
    g_assert_cmpstr(text, ==, expected);
    g_assert_false(asou4_sequencer_is_running(&unit_of(sim)->sequencer));
    fr_sim_free(sim);
}

static void test_errors(void)
{
    Asou4Command waits[ASOU4_INTERNAL_COMMANDS];

    for (gsize i = 0; i < G_N_ELEMENTS(waits); i++)
        waits[i] = (Asou4Command){ASOU4_WAIT};
    assert_fault(run_commands("S", waits, G_N_ELEMENTS(waits)), "1 1:150 6");
    assert_fault(run_commands("E", waits, G_N_ELEMENTS(waits)), "1 1:151 8");
    assert_fault(run_commands("E", &(Asou4Command){ASOU4_SKIP, {0xFF, 0}}, 1), "1 1:1 6");
    assert_fault(run_commands("E", &(Asou4Command){ASOU4_LEVEL, {1, 61}}, 1), "1 1:1 7");
    assert_fault(run_commands("S", &(Asou4Command){ASOU4_JUMPSEG, {1, 2}}, 1), "1 1:1 7");
    assert_fault(run_commands("E", &(Asou4Command){ASOU4_CODES}, 1), "1 1:1 8");
    assert_fault(run_listing("return"), "1 1:1 7");
    assert_fault(run_listing("load 1,6|call sub|stop|sub: djnz deeper,1|return|deeper: call sub|return"),
                 "1 1:6 7");
    assert_fault(run_listing("select 4,0|start end|hold: jump hold,9|segment 3|end: wait 1"), "4 3:2 8");

    FrSim *small = fr_sim_new(&asou4_core, ASOU4_MODEL_S);
    power_on_with(small, "10000000");
    assert_fault(small, "1 0:0 4");

    FrSim *lost = run_listing("stop");
    asou4_start_at(unit_of(lost), (Asou4Place){11, 1});
    assert_fault(lost, "1 11:1 3");
}

/* Any bytes at all, as a damaged memory might hold. */
static void test_random_memory(void)
{
    for (guint32 seed = 0; seed < 200; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Asou4Command commands[12];

        for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
            do
                commands[i] =
                    (Asou4Command){g_rand_int_range(random, 1, ASOU4_CODES),
                                   {g_rand_int_range(random, 0, 12), g_rand_int_range(random, 0, 4)}};
            while (seed % 4 && !asou4_operands_fit(commands[i], ASOU4_INTERNAL_MEMORY));
        }

        g_autoptr(FrSim) sim = run_commands("S", commands, G_N_ELEMENTS(commands));
        fr_sim_run_until(sim, 500);
        for (guint i = 0; i < ASOU4_OUTPUTS; i++)
            g_assert_cmpint(fr_sim_output(sim, i), <=, ASOU4_FULL);
    }
}

/* As a person would count them: L is the long blink, and 0 the flicker. */
static char *count_blinks(FrSim *sim, gint64 duration_ms)
{
    GString *text = g_string_new(NULL);
    gint64 until = fr_sim_now(sim) + duration_ms;

    for (guint blinks = 0; fr_sim_now(sim) < until && fr_sim_output(sim, ASOU4_PIN_LAMP);) {
        gint64 lit_at = fr_sim_now(sim), dark_at;

        while (fr_sim_output(sim, ASOU4_PIN_LAMP))
            fr_sim_run_until(sim, fr_sim_now(sim) + 1);
        for (dark_at = fr_sim_now(sim);
             !fr_sim_output(sim, ASOU4_PIN_LAMP) && fr_sim_now(sim) < dark_at + 2000;)
            fr_sim_run_until(sim, fr_sim_now(sim) + 1);
        blinks++;
        if (fr_sim_now(sim) - dark_at < 500)
            continue;
        g_string_append_c(text, dark_at - lit_at > 1000  ? 'L'
                                : dark_at - lit_at < 100 ? '0'
                                                         : (char)('0' + blinks));
        blinks = 0;
    }
    return g_string_free(text, FALSE);
}

static void assert_blinks(FrSim *sim, gint64 duration_ms, const char *expected)
{
    g_autofree char *counted = count_blinks(sim, duration_ms);
    g_assert_cmpstr(counted, ==, expected);
}

static void test_error_blinks(void)
{
    g_autoptr(GString) text = g_string_new("select 3,0|start end|hold: jump hold,9|segment 10|");

    for (int i = 0; i < 103; i++)
        g_string_append(text, "wait 0|");
    g_string_append(text, "end: wait 0");

    g_autoptr(FrSim) sim = run_listing(text->str);
    assert_blinks(sim, 20000, "L3101058L3");
}

static void test_switches_and_memories(void)
{
    g_autoptr(FrSim) sim =
        run_listing("tempos 1,2,3,4,5,6,7,8|startpoint 11,other|on 1,0|stop|other: on 2,10|off 2,0|stop");
    gint64 start = fr_sim_now(sim);

    power_on_with(sim, "11011010");
    g_autofree char *chosen = follow_levels(sim, start + 1000);
    g_assert_cmpstr(chosen, ==, "1:0,60,0,0 600:0,0,0,0");

    power_on_with(sim, "10000000");
    g_assert_cmpint(fr_sim_output(sim, 0), ==, ASOU4_FULL);
    assert_blinks(sim, 9000, "2");

    /* The internal memory still has the factory effects, and restoring it leaves the external one alone. */
    power_on_with(sim, "00000100");
    g_assert_cmpint(fr_sim_output(sim, 3), ==, ASOU4_FULL);
    assert_blinks(sim, 9000, "1");
    power_on_with(sim, "01111111");
    assert_blinks(sim, 9000, "15");
    power_on_with(sim, "10000000");
    g_assert_cmpint(fr_sim_output(sim, 0), ==, ASOU4_FULL);

    power_on_with(sim, "11111111");
    assert_blinks(sim, 9000, "25");
    power_on_with(sim, "10000000");
    g_assert_cmpint(fr_sim_output(sim, 0), ==, 0);
    g_assert_cmpuint(unit_of(sim)->settings.tempos[7], ==, 50);
}

static void test_curves_and_limits(void)
{
    g_autoptr(FrSim) sim = run_listing(
        "knee 1,20,50|knee 2,40,20|output 3,0,60,0|output 4,4,45,0|"
        "level 1,10|level 2,50|level 3,1|level 4,50|wait 1|level 1,40|level 2,20|off 3,0|level 4,44|stop");
    static const gint32 expected[2][ASOU4_OUTPUTS] = {{25, 40, 60, 45}, {55, 10, 0, 44}};

    for (int tick = 0; tick < 2; tick++) {
        fr_sim_run_until(sim, tick * ASOU4_TICK_MS);
        for (guint i = 0; i < ASOU4_OUTPUTS; i++)
            g_assert_cmpint(fr_sim_output(sim, i), ==, expected[tick][i]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/commands", test_commands);
    g_test_add_func("/loops-that-take-no-time", test_loops_that_take_no_time);
    g_test_add_func("/errors", test_errors);
    g_test_add_func("/random-memory", test_random_memory);
    g_test_add_func("/error-blinks", test_error_blinks);
    g_test_add_func("/switches-and-memories", test_switches_and_memories);
    g_test_add_func("/curves-and-limits", test_curves_and_limits);
    return g_test_run();
}
