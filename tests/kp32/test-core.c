/* The core alone, against bytes worked out from the manual. */
#include "kp32/kp32.h"
#include "support/checks.h"
#include "support/script.h"

#define PLAY(sim, ...) script_run_on_core(sim, 0, (const Step[]){__VA_ARGS__, {0}})
#define OK "OK\r"
#define AFTER(ms)                                                                                            \
    {                                                                                                        \
        "", .delay_ms = (ms)                                                                                 \
    }

static FrSim *unit_holding(const char *lines)
{
    FrSim *sim = fr_sim_new(&kp32_core, 0);
    g_auto(GStrv) each = g_strsplit(lines, "|", -1);

    PLAY(sim, {"CR212\r", "012\r"});
    for (guint i = 0; each[i]; i++) {
        g_autofree char *request = g_strdup_printf("CW %03u %s\r", i, each[i]);
        PLAY(sim, {request, OK});
    }
    return sim;
}

static void press(FrSim *sim, guint16 button)
{
    fr_sim_set_input(sim, button, 1);
    fr_sim_set_input(sim, button, 0);
}

static void test_new_unit(void)
{
    g_autoptr(FrSim) sim = fr_sim_new(&kp32_core, 0);

    PLAY(sim, {"CR 201\r", "80\r"}, {"CR 212\r", "012\r"}, {"CR 212\r", "000\r"}, {"CR 201\r", "00\r"});
    for (int address = 0; address <= 216; address++) {
        g_autofree char *request = g_strdup_printf("CR %03d\r", address);
        PLAY(sim, {request, address <= 200   ? "S 00 00 00 00 00 0000\r"
                            : address <= 207 ? "00\r"
                            : address <= 212 ? "000\r"
                                             : "0000\r"});
    }
}

static void test_formats(void)
{
    g_autoptr(FrSim) sim = fr_sim_new(&kp32_core, 0);

    PLAY(sim, {"cw005s00deadbeef0123\r", OK}, {" c r 0 0 5 \r", "S 00 DE AD BE EF 0123\r"},
         {"CW 006 F 4 9999\r", OK}, {"CR 006\r", "F 4 9999\r"}, {"CW 200 N 1\r\n", OK}, {"CR 200\r", "N 1\r"},
         {"CW 203 80\r", OK}, {"CW 206 e5\r", OK}, {"CR 206\r", "E5\r"}, {"CR 203\r", "80\r"},
         {"CW 209 255\r", OK}, {"CR 209\r", "255\r"}, {"CW 216 0042\r", OK}, {"CR 216\r", "0042\r"});
    g_assert_cmpint(fr_sim_output(sim, 31), ==, 1);
    g_assert_cmpint(fr_sim_output(sim, 0), ==, 1);
    g_assert_cmpint(fr_sim_output(sim, 1), ==, 0);
}

static void test_relative_addresses(void)
{
    g_autoptr(FrSim) sim = fr_sim_new(&kp32_core, 0);

    PLAY(sim, {"CW 010 N 1\r", OK}, {"CR 012\r", "S 00 00 00 00 00 0000\r"}, {"CW I N 2\r", OK},
         {"CRD\r", "N 2\r"}, {"CW D N 3\r", OK}, {"CR D\r", "N 3\r"}, {"cri\r", "N 2\r"},
         {"CR 216\r", "0000\r"}, {"CR I\r", "E 004\r"}, {"CR 000\r", "S 00 00 00 00 00 0000\r"},
         {"CR D\r", "E 004\r"});
}

static void test_errors(void)
{
    g_autoptr(FrSim) sim = unit_holding("S 00 00 00 00 01 0100");

    PLAY(sim, {"\r", "E 001\r"}, {"CR\r", "E 001\r"}, {"CX 201\r", "E 002\r"}, {"XR 201\r", "E 002\r"},
         {"CR 20\r", "E 002\r"}, {"CR 201 00\r", "E 002\r"}, {"CW 206 1\r", "E 002\r"},
         {"CW 000 S 00 00 00 00 00 000\r", "E 002\r"},
         {"CW 000 S 00 00 00 00 00 0000 0000 0000 0000\r", "E 002\r"}, {"CW 206 GG\r", "E 003\r"},
         {"CW 209 256\r", "E 003\r"}, {"CW 209 0A0\r", "E 003\r"}, {"CW 000 F 5 0001\r", "E 003\r"},
         {"CW 000 N 0\r", "E 003\r"}, {"CW 000 Q 1\r", "E 003\r"}, {"CW 210 009\r", "E 003\r"},
         {"CR 217\r", "E 004\r"}, {"CR 999\r", "E 004\r"}, {"CW 201 00\r", "E 004\r"},
         {"CR 000\r", "S 00 00 00 00 01 0100\r"}, {"CW 210 003\r", OK}, {"CW 206 00\r", "E 005\r"},
         {"CW 209 001\r", OK}, {"CW 210 002\r", OK}, {"CW 000 N 1\r", "E 005\r"});
}

static void test_state_table(void)
{
    static const char *const ways_in[] = {"CW210001\r", "CW210003\rCW210002\r", "CW210003\r"};
    /* The manual's columns: stopped, paused, running. */
    static const char *const allowed[] = {"111", "011", "100", "010", "100", "100", "100", "100"};

    for (int code = 1; code <= 8; code++) {
        for (int state = 0; state < 3; state++) {
            g_autoptr(FrSim) sim = unit_holding("S 00 00 00 00 01 0100");
            g_autofree char *request = g_strdup_printf("CW 210 %03d\r", code);
            PLAY(sim, {ways_in[state], state == 1 ? OK OK : OK},
                 {request, allowed[code - 1][state] == '1' ? OK : "E 005\r"});
        }
    }
}

static void test_timing_and_pause(void)
{
    g_autoptr(FrSim) sim = unit_holding("S 00 00 00 00 01 0010|S 00 00 00 00 02 0005|S 00 00 00 00 04 0000");

    PLAY(sim, {"CW210003\r", OK}, AFTER(999), {"CR206\r", "01\r"}, {"CR201\r", "02\r"}, AFTER(1),
         {"CR206\r", "02\r"}, AFTER(200), {"CW210002\r", OK}, AFTER(60000), {"CR201\r", "03\r"},
         {"CW210004\r", OK}, AFTER(299), {"CR211\r", "001\r"}, AFTER(1), {"CR206\r", "04\r"},
         {"CR201\r", "80\r"}, {"CR212\r", "011\r"});
}

static void test_four_nested_loops(void)
{
    g_autoptr(FrSim) sim = unit_holding("F10002|F20003|F30004|F40005|S00000000010001|N4|N3|N2|N1");

    PLAY(sim, {"CW210003\r", OK}, {"CR213\r", "0002\r"}, {"CR216\r", "0005\r"}, AFTER(600),
         {"CR215\r", "0003\r"}, {"CR216\r", "0004\r"}, AFTER(11399), {"CR201\r", "02\r"}, AFTER(1),
         {"CR212\r", "011\r"});
}

static void test_empty_loops_end(void)
{
    g_autoptr(FrSim) sim = unit_holding("F19999|F29999|F39999|F49999|N4|N3|N2|N1");
    PLAY(sim, {"CW210003\r", OK}, {"CR212\r", "011\r"});
}

static void test_program_faults(void)
{
    static const char *const cases[][2] = {{"F10002|F10002|N1|N1", "006\r"},
                                           {"F10002|F20002|N1|N2", "006\r"},
                                           {"F10002|N2", "007\r"},
                                           {"N3", "008\r"}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FrSim) sim = unit_holding(cases[i][0]);
        PLAY(sim, {"CW210003\r", OK}, {"CR201\r", "80\r"}, {"CR212\r", cases[i][1]});
    }

    g_autoptr(FrSim) sim = unit_holding("");
    PLAY(sim, {"CW199S00000000FF0001\r", OK}, {"CW209199\r", OK}, {"CW210005\r", OK}, {"CR206\r", "FF\r"},
         AFTER(100), {"CR212\r", "009\r"});
}

static void test_one_line(void)
{
    g_autoptr(FrSim) sim = unit_holding("S 00 01 02 03 04 0100|N 1");

    PLAY(sim, {"CW210006\r", OK}, {"CR203\r", "01\r"}, {"CR206\r", "04\r"}, {"CR201\r", "00\r"},
         {"CW209001\r", OK}, {"CW210006\r", OK}, {"CR206\r", "04\r"}, {"CW200S00000000800000\r", OK},
         {"CW209200\r", OK}, {"CW210006\r", OK}, {"CR206\r", "80\r"}, {"CW210005\r", "E 004\r"});
}

static void test_flash(void)
{
    g_autoptr(FrSim) sim = unit_holding("N 1");

    PLAY(sim, {"CW210008\r", OK}, {"CW000N2\r", OK}, {"CW210007\r", OK}, {"CR000\r", "N 1\r"},
         {"CW000N3\r", OK});
    fr_sim_power_cycle(sim);
    PLAY(sim, {"CR000\r", "N 1\r"}, {"CR212\r", "012\r"}, {"CW000N4\r", OK}, {"CW210008\r", OK});
    fr_sim_power_cycle(sim);
    PLAY(sim, {"CR000\r", "N 4\r"});
}

static void test_buttons_and_lamps(void)
{
    g_autoptr(FrSim) sim = unit_holding("S 00 00 00 00 01 1000");

    g_assert_cmpint(fr_sim_output(sim, KP32_PIN_ON_LAMP), ==, 1);
    g_assert_cmpint(fr_sim_output(sim, KP32_PIN_AUTO_LAMP), ==, 0);
    press(sim, KP32_PIN_START_BUTTON);
    g_assert_cmpint(fr_sim_output(sim, KP32_PIN_ON_LAMP), ==, 0);
    PLAY(sim, {"CR201\r", "02\r", .delay_ms = 200});
    g_assert_cmpint(fr_sim_output(sim, KP32_PIN_ON_LAMP), ==, 1);
    g_assert_cmpint(fr_sim_output(sim, KP32_PIN_AUTO_LAMP), ==, 1);

    press(sim, KP32_PIN_PAUSE_BUTTON);
    for (int half = 0; half < 4; half++) {
        g_assert_cmpint(fr_sim_output(sim, KP32_PIN_AUTO_LAMP), ==, half % 2);
        PLAY(sim, {"CR201\r", "03\r", .delay_ms = 500});
    }
    press(sim, KP32_PIN_PAUSE_BUTTON);
    PLAY(sim, {"CR201\r", "02\r"});
    press(sim, KP32_PIN_START_BUTTON);
    PLAY(sim, {"CR201\r", "80\r"}, {"CR212\r", "010\r"}, {"CR206\r", "01\r"});
    g_assert_cmpint(fr_sim_output(sim, KP32_PIN_AUTO_LAMP), ==, 0);
}

static void test_foreign_flash_record(void)
{
    static const Kp32Line strangers[] = {{.command = KP32_FOR, .counter = 0},
                                         {.command = KP32_NEXT, .counter = 5},
                                         {.command = 3},
                                         {.count = 10000}};

    for (gsize i = 0; i < G_N_ELEMENTS(strangers); i++) {
        g_autoptr(FrSim) sim = unit_holding("S 00 00 00 00 FF 0010");

        ((Kp32 *)fr_sim_state(sim))->lines[1] = strangers[i];
        PLAY(sim, {"CW 210 008\r", OK});
        fr_sim_power_cycle(sim);
        PLAY(sim, {"CR 000\r", "S 00 00 00 00 00 0000\r"}, {"CR 001\r", "S 00 00 00 00 00 0000\r"});
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/new-unit", test_new_unit);
    g_test_add_func("/formats", test_formats);
    g_test_add_func("/relative-addresses", test_relative_addresses);
    g_test_add_func("/errors", test_errors);
    g_test_add_func("/state-table", test_state_table);
    g_test_add_func("/timing-and-pause", test_timing_and_pause);
    g_test_add_func("/four-nested-loops", test_four_nested_loops);
    g_test_add_func("/empty-loops-end", test_empty_loops_end);
    g_test_add_func("/program-faults", test_program_faults);
    g_test_add_func("/one-line", test_one_line);
    g_test_add_func("/flash", test_flash);
    g_test_add_func("/foreign-flash-record", test_foreign_flash_record);
    g_test_add_func("/buttons-and-lamps", test_buttons_and_lamps);
    return g_test_run();
}
