#include "bench.h"

#include "devices/k3106/asm/debugger.h"

static const char body[] = "count equ 0x10 / "             /* 2 */
                           "start_task 1, slow / "         /* 3 */
                           "start_task 2, idle / "         /* 4 */
                           "end_main_task / "              /* 5 */
                           "slow call rest / "             /* 6 */
                           "incr count / "                 /* 7 */
                           "jmp slow / "                   /* 8 */
                           "rest / "                       /* 9 */
                           "SFTStrt 1, d'1000' / "         /* 10 */
                           "SFWtTmr 1 / "                  /* 11 */
                           "return / "                     /* 12 */
                           "idle jinclr DIN0, idle / "     /* 13 */
                           "divrr 0, count, 2 / jmp idle"; /* 14 */

static FrK3106Debugger *debug(const char *text)
{
    g_autoptr(FrProgram) program = bench_program(text);
    return fr_k3106_debugger_new(program, FALSE, NULL);
}

static void assert_halts(FrK3106Debugger *debugger, const char *expected, gint64 at_ms)
{
    fr_k3106_debugger_advance(debugger, 10000, NULL);

    g_autofree char *text = fr_k3106_describe_halt(debugger);
    g_assert_cmpstr(text, ==, expected);
    g_assert_cmpint(fr_sim_now(fr_k3106_debugger_sim(debugger)), ==, at_ms);
}

static void assert_runs_to(FrK3106Debugger *debugger, const char *expected, gint64 at_ms)
{
    fr_k3106_debugger_resume(debugger);
    assert_halts(debugger, expected, at_ms);
}

static void assert_steps_to(FrK3106Debugger *debugger, guint task, gboolean over, const char *expected,
                            gint64 at_ms)
{
    fr_k3106_debugger_step(debugger, task, over);
    assert_halts(debugger, expected, at_ms);
}

static void test_breakpoints(void)
{
    g_autoptr(FrK3106Debugger) debugger = debug(body);

    assert_halts(debugger, "Paused at a.asm:3", 0);
    g_assert_true(fr_k3106_debugger_add_breakpoint(debugger, "a.asm", 9));
    g_assert_true(fr_k3106_debugger_add_breakpoint(debugger, "a.asm", 11));
    g_assert_false(fr_k3106_debugger_add_breakpoint(debugger, "a.asm", 16));
    g_assert_false(fr_k3106_debugger_add_breakpoint(debugger, "b.inc", 1));
    assert_runs_to(debugger, "Breakpoint at a.asm:10", 0);
    assert_runs_to(debugger, "Breakpoint at a.asm:11", 0);
    assert_runs_to(debugger, "Breakpoint at a.asm:10", 1000);

    fr_k3106_debugger_clear_breakpoints(debugger);
    assert_runs_to(debugger, "Running", 11000);
    g_assert_cmpuint(fr_k3106_debugger_vm(debugger)->registers[0x10], ==, 11);
    g_assert_true(fr_k3106_debugger_add_breakpoint(debugger, "a.asm", 13));
    assert_halts(debugger, "Breakpoint at a.asm:13", 11000);
}

static void test_steps(void)
{
    g_autoptr(FrK3106Debugger) debugger = debug(body);

    assert_steps_to(debugger, 0, FALSE, "Paused at a.asm:4", 0);
    assert_steps_to(debugger, 0, FALSE, "Paused at a.asm:5", 0);
    assert_steps_to(debugger, 0, FALSE, "Paused at a.asm:11", 0);
    assert_steps_to(debugger, 1, FALSE, "Paused at a.asm:12", 1000);
    assert_steps_to(debugger, 1, TRUE, "Paused at a.asm:7", 1000);
    assert_steps_to(debugger, 1, TRUE, "Paused at a.asm:8", 1000);
    assert_steps_to(debugger, 1, TRUE, "Paused at a.asm:6", 1000);
    assert_steps_to(debugger, 1, TRUE, "Paused at a.asm:7", 2000);
    for (int i = 0; i < 5; i++)
        assert_steps_to(debugger, 2, FALSE, "Paused at a.asm:13", 2000);

    g_autoptr(FrK3106Debugger) brief = debug("end_main_task");
    assert_steps_to(brief, 0, FALSE, "Paused", 0);
}

static void test_change_and_fault(void)
{
    g_autoptr(FrK3106Debugger) debugger = debug(body);

    fr_k3106_debugger_watch(debugger, 0x10, TRUE);
    assert_runs_to(debugger, "count changed from 0 to 1 after a.asm:7", 1000);
    fr_k3106_debugger_set_register(debugger, 0x10, 41);
    assert_runs_to(debugger, "count changed from 41 to 42 after a.asm:7", 2000);
    fr_k3106_debugger_watch(debugger, 0x10, FALSE);
    assert_runs_to(debugger, "Running", 12000);
    fr_k3106_drive_signal(fr_k3106_debugger_sim(debugger), FR_SIGNAL(FR_K3106_DI, 0), 1);
    assert_halts(debugger, "a.asm:14: Task 2 was stopped by a division by zero", 12000);
    assert_runs_to(debugger, "a.asm:14: Task 2 was stopped by a division by zero", 12000);
}

static void test_state_in_words(void)
{
    g_autofree char *text = g_strconcat("SFRdreg UART1, BUF2, 1, \"09\", 3, 0, 1 / ", body, NULL);
    g_autoptr(FrK3106Debugger) debugger = debug(text);
    g_autoptr(FrFacts) facts = fr_facts_new();
    g_autoptr(GString) all = g_string_new(NULL);

    fr_k3106_debugger_resume(debugger);
    fr_k3106_debugger_advance(debugger, 1300, NULL);
    fr_k3106_debugger_pause(debugger);
    fr_k3106_inspect_tasks(debugger, facts);
    fr_k3106_inspect_task(debugger, 1, facts);
    fr_k3106_inspect_timers(debugger, facts);
    fr_k3106_inspect_buffers(debugger, facts);
    for (guint i = 0; i < facts->len; i++) {
        const FrFact *fact = facts->pdata[i];
        g_string_append_printf(all, "%s: %s\n", fact->label, fact->text ? fact->text : fact->value);
    }
    g_assert_cmpstr(
        all->str, ==,
        "Task 1: rest, a.asm:12, waiting for timer 1\nTask 2: idle, a.asm:14\nFlags: Z=0 N=0 C=0 OV=0\n"
        "Called from: slow, a.asm:7\nTimer 1: 700 ms left\nBUF2: NO_ANSWER_TIMEOUT\n");
}

static void test_finding_registers(void)
{
    g_autoptr(FrProgram) program = bench_program(body);
    static const char *const good[] = {"count", " count + 0 ", "r16", "R0x10", "16", "r15+1"};
    static const char *const bad[] = {"", "slow", "r4096", "count+4090", "count+x", "-1", "r"};
    guint number;

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(fr_k3106_find_register(program->data, good[i], &number, NULL));
        g_assert_cmpuint(number, ==, 16);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(fr_k3106_find_register(program->data, bad[i], &number, NULL));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/breakpoints", test_breakpoints);
    g_test_add_func("/steps", test_steps);
    g_test_add_func("/change-and-fault", test_change_and_fault);
    g_test_add_func("/state-in-words", test_state_in_words);
    g_test_add_func("/finding-registers", test_finding_registers);
    return g_test_run();
}
