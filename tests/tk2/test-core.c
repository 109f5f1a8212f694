/* The core alone, against bytes worked out from the manual. */
#include "bench.h"

/* clang-format off */
#define QUIET {"", "R\r\n"}, {"?02FE", "?02FER"}
#define RESET {"?0000", "", .delay_ms = 599}, {"", "R\r\n", .delay_ms = 1}, {"?02FE", "?02FER"}
#define BEGIN {":00000002FE", "R"}
#define END {":00000001FF", "R"}
#define ENDED {":00000001FF", "X"}
/* clang-format on */

static void run_on_new(Tk2ModelId model, const Step *steps)
{
    g_autoptr(FrSim) sim = fr_sim_new(&tk2_core, model);
    script_run_on_core(sim, 0, steps);
}

static void test_echo_and_identity(void)
{
    static const Step large[] = {{"", "R\r\n"},
                                 {"?03FD", "?03FD#06022910080001B6\r\n"},
                                 {"\r\n?02", "\r\n?02"},
                                 {"FE", "FER"},
                                 {"?03fd", "#06022910081001A6"},
                                 {"?04FC", "#                      "},
                                 {"?7F81", "#0946657272756C65010021"},
                                 {"?01FF", "R\r\n"},
                                 {"?07F9", "?07F9#080000000000000000F8\r\n"},
                                 {0}};
    static const Step small[] = {QUIET, {"?03FD", "#06022908041001B2"}, {"?0CF4", "#0401900190DA"}, {0}};

    run_on_new(TK2_MODEL_24, large);
    run_on_new(TK2_MODEL_12, small);
}

static void test_error_letters(void)
{
    static const Step steps[] = {QUIET,
                                 {"?03FC", "E"},
                                 {"?0DF3", "U"},
                                 {"?0G00", "C"},
                                 {":00000002FE", "X"},
                                 {"?09F7", "R"},
                                 {"?03FD", "#060229100818019E"},
                                 {"?04FC?05FB?06FA?07F9?08F8?09F7?0AF6?0BF5?0CF4", "UUUUUUUUU"},
                                 {":0100000055AA", "X"},
                                 BEGIN,
                                 {":0100000055AB", "E"},
                                 ENDED,
                                 BEGIN,
                                 {":00000004FC", "U"},
                                 ENDED,
                                 BEGIN,
                                 {":01000000Z5AA", "S"},
                                 ENDED,
                                 BEGIN,
                                 {":00000003FD", "L"},
                                 ENDED,
                                 BEGIN,
                                 {":17000003"
                                  "0000000000000000000000000000000000000000000000"
                                  "E6",
                                  "L"},
                                 ENDED,
                                 BEGIN,
                                 {":010C0000559E", "A"},
                                 ENDED,
                                 BEGIN,
                                 {":010BFF0055A0", "R"},
                                 {":0100000055AA", "A"},
                                 ENDED,
                                 RESET,
                                 {"?03FD", "#06022910081001A6"},
                                 {0}};
    run_on_new(TK2_MODEL_24, steps);
}

static void test_limits_of_a_record(void)
{
    g_autofree char *zeros = g_strnfill(2 * 65, '0');
    g_autofree char *too_long = g_strconcat(":41000000", zeros, "BF", NULL);
    g_autofree char *last_page = g_strconcat(":4007C000", zeros + 2, "F9", NULL);
    const Step steps[] = {
        QUIET, {"?09F7", "R"}, BEGIN, {too_long, "L"}, BEGIN, {last_page, "R"}, {":0108000055A2", "A"}, {0}};

    run_on_new(TK2_MODEL_12, steps);
}

static void ignore_erase(void *context, uint32_t offset)
{
}

static void test_worn_flash(void)
{
    static const Step first[] = {QUIET, {"?09F7", "R"}, BEGIN, {":0100000055AA", "R"}, {0}};
    static const Step second[] = {BEGIN, {":01000000AA55", "W"}, ENDED, {0}};
    g_autoptr(FrSim) sim = fr_sim_new(&tk2_core, TK2_MODEL_24);
    Tk2 *unit = fr_sim_state(sim);
    FwBoard worn = *unit->board;

    script_run_on_core(sim, 0, first);
    worn.erase_page = ignore_erase;
    unit->board = &worn;
    script_run_on_core(sim, 0, second);
}

static void test_stores_any_image(void)
{
    static const Step steps[] = {QUIET,
                                 {"?09F7", "R"},
                                 BEGIN,
                                 {":0400000350756D7057", "R"},
                                 {":0100000055AA", "R"},
                                 END,
                                 ENDED,
                                 RESET,
                                 {"?03FD", "#0602291008900126"},
                                 {"?04FC", "#Pump                  "},
                                 {"?06FA", "#0400000000FC"},
                                 {"?09F7", "R"},
                                 RESET,
                                 {"?03FD", "#0602291008900126"},
                                 {"?09F7", "R"},
                                 BEGIN,
                                 RESET,
                                 {"?04FC", "#                      "},
                                 {0}};
    run_on_new(TK2_MODEL_24, steps);
}

static void test_damaged_bytecode_is_not_run(void)
{
    /* The mark, version 1, and `Q0 = 1` under a CRC of zero. */
    static const Step steps[] = {QUIET,
                                 {"?09F7", "R"},
                                 BEGIN,
                                 {":1100000046657272756C6501030000000000E1E6202F", "R"},
                                 END,
                                 RESET,
                                 {"?06FA", "#0400000000FC", .delay_ms = 50},
                                 {"?07F9", "#08800000000000000078"},
                                 {0}};
    run_on_new(TK2_MODEL_24, steps);
}

static void test_signals_history_and_frames(void)
{
    static const char frame[] = "\xAA\xF1"
                                "\x01\x02\0\0"
                                "\x82\0\0\0"
                                "\0\x80"
                                "\x08"
                                "\x04\0\0\0\0\0\0\x80\0\0\0\0\0\0\0\0"
                                "\xD4";
    static const Step steps[] = {QUIET,
                                 {"", "", .delay_ms = 50},
                                 {"?05FB", "#0401020000F9"},
                                 {"?06FA", "#04820000007A"},
                                 {"?07F9", "#087F0500000000000074"},
                                 {"?0AF6", "R", .delay_ms = 9},
                                 {"", frame, 0, 30, 1},
                                 {"", frame, 0, 30, 10},
                                 {"?0BF5", "R", .delay_ms = 50},
                                 {"?0AF6", "R"},
                                 {"?08F8", "R", .delay_ms = 50},
                                 {"?07F9", "#080000000000000000F8"},
                                 {"?09F7", "R"},
                                 {0}};
    g_autoptr(Rig) rig = rig_running("Q1 = I0\nQ7 = I9\nT15(10ms) = I0\nC3(1) = I0\nM2 = 1\nM63 = 1\n"
                                     "error 5 = I0\nerror 127 = T15");

    fr_sim_set_input(rig->sim, 0, 1);
    fr_sim_set_input(rig->sim, 9, 1);
    script_run_on_core(rig->sim, 0, steps);
    g_assert_cmpint(fr_sim_output(rig->sim, 1) + fr_sim_output(rig->sim, 7), ==, 0);
}

/* WRK and PRG, now and half a second later. */
static void assert_lamps(FrSim *sim, const char *expected)
{
    g_autoptr(GString) seen = g_string_new(NULL);

    for (int half = 0; half < 2; half++) {
        g_string_append_printf(seen, "%s%d%d", half ? " " : "", fr_sim_output(sim, TK2_PIN_WRK_LAMP),
                               fr_sim_output(sim, TK2_PIN_PRG_LAMP));
        fr_sim_run_until(sim, fr_sim_now(sim) + 500);
    }
    g_assert_cmpstr(seen->str, ==, expected);
}

static void test_lamps(void)
{
    g_autoptr(FrSim) waiting = fr_sim_new(&tk2_core, TK2_MODEL_12);
    g_autoptr(Rig) rig = rig_running("error 1 = I0");

    assert_lamps(waiting, "10 00");
    assert_lamps(rig->sim, "10 10");
    fr_sim_set_input(rig->sim, 0, 1);
    fr_sim_run_until(rig->sim, 2000);
    assert_lamps(rig->sim, "11 10");
    rig_tell_core(rig, "?09F7");
    assert_lamps(rig->sim, "01 01");
}

static void test_idles_until_a_timer_runs_out(void)
{
    g_autoptr(Rig) rig = rig_running("T0(200s) = 1\nQ0 = T0");

    fr_sim_run_until(rig->sim, 100);
    g_assert_cmpint(fr_sim_next_event(rig->sim), ==, 200000);
    fr_sim_run_until(rig->sim, 200100);
    g_assert_cmpint(fr_sim_output(rig->sim, 0), ==, 1);
    g_assert_cmpint(fr_sim_next_event(rig->sim), ==, G_MAXINT64);
}

static void test_noise_cannot_erase(void)
{
    g_autoptr(Rig) rig = rig_running("Q0 = 1");
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (int i = 0; i < 50000; i++)
        fr_sim_receive(rig->sim, 0,
                       (const guint8 *)&"??:0123456789ABCDEF\xAA"[g_rand_int_range(random, 0, 20)], 1);
    fr_sim_power_cycle(rig->sim);
    fr_sim_run_until(rig->sim, 20);
    g_assert_cmpint(fr_sim_output(rig->sim, 0), ==, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/echo-and-identity", test_echo_and_identity);
    g_test_add_func("/error-letters", test_error_letters);
    g_test_add_func("/limits-of-a-record", test_limits_of_a_record);
    g_test_add_func("/worn-flash", test_worn_flash);
    g_test_add_func("/stores-any-image", test_stores_any_image);
    g_test_add_func("/damaged-bytecode-is-not-run", test_damaged_bytecode_is_not_run);
    g_test_add_func("/signals-history-and-frames", test_signals_history_and_frames);
    g_test_add_func("/lamps", test_lamps);
    g_test_add_func("/idles-until-a-timer-runs-out", test_idles_until_a_timer_runs_out);
    g_test_add_func("/noise-cannot-erase", test_noise_cannot_erase);
    return g_test_run();
}
