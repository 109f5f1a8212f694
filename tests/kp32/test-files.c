#include "devices/kp32/device.h"
#include "devices/kp32/program.h"
#include "support/checks.h"

#define HOLD "S 00 00 00 00 01 0010\n"
#define END "S 00 00 00 00 00 0000\n"
#define HEADER "command,seconds,counter,repeats,out1,out32,comment\n"

static void assert_problem(const char *name, const char *text, const char *expected)
{
    g_autofree char *problems = test_problems(&fr_kp32_device, NULL, name, text);

    if (!g_str_has_prefix(problems, expected) || (!*expected && *problems))
        g_assert_cmpstr(problems, ==, expected);
}

static char *repeated(const char *line, guint count, const char *last)
{
    GString *text = g_string_new(NULL);

    while (count-- > 0)
        g_string_append(text, line);
    return g_string_free(g_string_append(text, last), FALSE);
}

static void test_check(void)
{
    static const char *const cases[][2] = {
        {"F 1 0002\n  F 1 0002\n" HOLD "N 1\nN 1\n" END, "a.kp32:2:3: error: Counter 1 is already in use"},
        {"; title\nF 2 0002\n" HOLD END, "a.kp32:2:1: error: FOR without NEXT"},
        {HOLD "N 3\n" END, "a.kp32:2:1: error: NEXT without FOR"},
        {"F 1 0002\nF 2 0002\n" HOLD "N 1\nN 2\n" END, "a.kp32:4:1: error: The loops cross"},
        {"F 1 0000\n" HOLD "N 1\n" END, "a.kp32:1:1: error: A loop cannot repeat 0 times"},
        {END "F 1 0002\n" END "F 1 0002\n" HOLD "N 1\n" END, "a.kp32:2:1: error: FOR without NEXT"},
        {"F 1 0002\n" END "N 1\n" END, "a.kp32:2:1: warning: A time of 0 ends the program here"},
        {HOLD, "a.kp32:1:1: warning: The program has no end"},
        {"; nothing\n", "a.kp32:1:1: error: The program has no commands"},
        {"S 00 00 00 0G 01 0010\n", "a.kp32:1:12: error: A state needs four output bytes"},
        {"S 00 00 00 01 0010\n", "a.kp32:1:17: error: A state is"},
        {"F 5 0001\n", "a.kp32:1:3: error: The counter must be"},
        {"N 1 again\n", "a.kp32:1:5: error: There is more on the line"},
        {"F 1 0002\n" HOLD "N 1\nF 1 0003\n" HOLD "N 1\n" END HOLD END, ""},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_problem("a.kp32", cases[i][0], cases[i][1]);
}

static void test_memory_limits(void)
{
    g_autofree char *full = repeated(HOLD, 199, END), *endless = repeated(HOLD, 200, "");
    g_autofree char *over = repeated(HOLD, 200, END), *huge = repeated(HOLD, 50000, END);

    assert_problem("a.kp32", full, "");
    assert_problem("a.kp32", endless, "a.kp32:200:1: error: The program runs off the end");
    assert_problem("a.kp32", over, "a.kp32:201:1: error: The program has 201 lines");
    assert_problem("a.kp32", huge, "a.kp32:201:1: error: The program has more than");
}

static void test_table_problems(void)
{
    static const char *const cases[][2] = {
        {HEADER "state,0.25,,,1,,\n", "a.csv:2:7: error: seconds: “0.25” is finer than the step of 0.1"},
        {HEADER "state,,,,1,,\n", "a.csv:2:7: error: This command needs a value in the column “seconds”"},
        {HEADER "state,1,,,2,,\n", "a.csv:2:11: error: out1: “2” is neither on"},
        {HEADER "jump,1,,,,,\n", "a.csv:2:1: error: Unknown command “jump”"},
        {HEADER "for,,5,2,,,\n", "a.csv:2:6: error: counter: “5”"},
        {HEADER "state,1,5,,,1,,text\n", "a.csv:2:16: error: The row has more cells"},
        {HEADER "state,999999,,,,,\n", "a.csv:2:7: error: seconds: A hold of 999999 s"},
        {"command,seconds,out33\nstate,0,1\n", "a.csv:1:17: error: There is no output “out33”"},
        {"a,b\n1,2\n", "a.csv:1:1: error: No header row"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_problem("a.csv", cases[i][0], cases[i][1]);
}

static void assert_reads_as(const char *name, const char *text, const char *expected)
{
    g_autoptr(FrProgram) program = test_program(&fr_kp32_device, NULL, name, text);
    g_autofree char *written = fr_kp32_write_text(program->data);
    g_assert_cmpstr(written, ==, expected);
}

static void test_spreadsheet(void)
{
    assert_reads_as(
        "a.CSV",
        "\xEF\xBB\xBFsep=;\r\nPump house;;\r\n;;\r\n;Out 32 "
        "(Pump);Seconds;COMMAND;comment\r\n;Х;2,5;State;\"a;\"\"b\"\"\"\r\n;;;;\r\n;0;0;state;\r\n\x1A",
        "; out32 = Pump\n\nS 00 80 00 00 00 0025  ; a;\"b\"\n" END);
}

static void test_pasted_from_the_manual(void)
{
    assert_reads_as("a.kp32",
                    "s\xC2\xA0"
                    "00\t00 00 ЕС 01 0010\rs00000000000000",
                    "S 00 00 00 EC 01 0010\n" END);
}

static void test_long_hold_is_split(void)
{
    assert_reads_as("a.csv", HEADER "state,2000,,,x,,soak\nstate,999.9,,,,,\nstate,0,,,,,\n",
                    "S 00 00 00 00 01 9999  ; soak\nS 00 00 00 00 01 9999\nS 00 00 00 00 01 0002\nS 00 00 00 "
                    "00 00 9999\n" END);
}

static FrKp32Program *random_program(GRand *random)
{
    static char words[][16] = {"pump", "=1+1", "a, \"b\"; c", "насос", "'quoted", "-5 °C (cold)"};
    FrKp32Program *program = fr_kp32_program_new();
    guint8 depth = 0;

    for (int rest = g_rand_int_range(random, 0, 190); rest > 0 || depth > 0; rest--) {
        int choice = g_rand_int_range(random, 0, 6);
        FrKp32Row row = {.line = {g_rand_int(random), (guint16)g_rand_int_range(random, 1, 10000)}};

        if (depth > 0 && (rest <= 0 || choice == 0))
            row.line = (Kp32Line){.command = KP32_NEXT, .counter = depth--};
        else if (depth < KP32_COUNTERS && choice == 1)
            row.line = (Kp32Line){.command = KP32_FOR, .counter = ++depth, .count = row.line.count};
        row.comment = g_rand_boolean(random) ? words[g_rand_int_range(random, 0, 6)] : NULL;
        row.heading = row.comment && program->rows->len > 0 && choice == 2
                          ? words[g_rand_int_range(random, 0, 6)]
                          : NULL;
        fr_kp32_program_insert(program, program->rows->len, &row);
    }
    fr_kp32_program_insert(program, program->rows->len,
                           &(FrKp32Row){.line = {.outputs = g_rand_int(random)}});
    int named = g_rand_int_range(random, 0, KP32_OUTPUTS);
    program->names[named] = g_strdup(words[g_rand_int_range(random, 0, 6)]);
    return program;
}

static void test_round_trips(void)
{
    for (guint32 seed = 0; seed < 100; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(FrKp32Program) program = random_program(random);
        g_autofree char *text = fr_kp32_write_text(program), *table = fr_kp32_write_csv(program);
        g_autoptr(FrProgram) reread = test_program(&fr_kp32_device, NULL, "a.kp32", text);
        Kp32Line before[KP32_LINES], after[KP32_LINES];

        fr_kp32_program_to_memory(program, before);
        fr_kp32_program_to_memory(reread->data, after);
        g_assert_cmpmem(before, sizeof before, after, sizeof after);
        assert_reads_as("a.kp32", text, text);
        assert_reads_as("a.csv", table, text);
    }
}

static void test_offline_run(void)
{
    g_autoptr(FrProgram) program =
        test_program(&fr_kp32_device, NULL, "a.kp32", "F 1 0002\n" HOLD "S 00 00 00 00 00 0005\nN 1\n" END);
    g_autofree char *plain = test_trace(program, "out1 c1 running event", 10000, NULL);
    g_autofree char *paused =
        test_trace(program, "out1", 2000, "500,pause_button,1\n600,pause_button,0\n1200,pause_button,1\n");

    g_assert_cmpstr(plain, ==,
                    "0,out1,1\n0,c1,2\n0,running,1\n0,event,0\n1000,out1,0\n1500,out1,1\n1500,c1,1\n2500,"
                    "out1,0\n3000,c1,0\n3000,running,0\n3000,event,11\n");
    g_assert_cmpstr(paused, ==, "0,out1,1\n1700,out1,0\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/check", test_check);
    g_test_add_func("/memory-limits", test_memory_limits);
    g_test_add_func("/table-problems", test_table_problems);
    g_test_add_func("/spreadsheet", test_spreadsheet);
    g_test_add_func("/pasted-from-the-manual", test_pasted_from_the_manual);
    g_test_add_func("/long-hold-is-split", test_long_hold_is_split);
    g_test_add_func("/round-trips", test_round_trips);
    g_test_add_func("/offline-run", test_offline_run);
    return g_test_run();
}
