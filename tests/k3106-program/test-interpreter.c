/* Tasks, timers, loops and faults. */
#include "bench.h"

#include "k3106/k3106.h"
#include "k3106/vm/image.h"
#include "service/simulate.h"

#define ONE_TASK "start_task 1, top / end_main_task / top "

static void test_timers(void)
{
    assert_trace(ONE_TASK "incr 0 / SFTStrt 1, d'700' / SFWtTmr 1 / jmp top", "r0", 2100, NULL,
                 "0,r0,1\n700,r0,2\n1400,r0,3\n2100,r0,4\n");
    assert_trace(ONE_TASK "incr 0 / SFTStrt 0x10, 0xFFFF / poll SFTStat 0x10 / jz top / jmp poll", "r0",
                 140000, NULL, "0,r0,1\n65535,r0,2\n131070,r0,3\n");
    /* Starting it anew takes the flag back, and the flag outlasts a look at it. */
    assert_trace(ONE_TASK "SFTStrt 1, 5 / SFWtTmr 1 / SFWtTmr 1 / incr 0 / SFTStrt 1, 9 / SFTStrt 1, 3 / "
                          "SFWtTmr 1 / incr 0 / jmp $",
                 "r0", 100, NULL, "0,r0,0\n5,r0,1\n8,r0,2\n");
    assert_trace(ONE_TASK "SFWtTmr 2 / incr 0 / jmp top", "r0", 100000, NULL, "0,r0,0\n");
}

static void test_tasks_take_turns(void)
{
    g_autoptr(FrSim) sim = bench_run(
        "start_task 1, a / start_task 2, b / start_task 3, c / start_task 4, d / start_task 5, e / "
        "end_main_task / "
        "a incr 1 / jmp a / b incr 2 / jmp b / c incr 3 / jmp c / d incr 4 / jmp d / e incr 5 / jmp e");
    const K3106Vm *vm = fr_k3106_sim_vm(sim);

    fr_sim_run_until(sim, 99);
    g_assert_cmphex(vm->started, ==, 0x3E);
    for (int task = 1; task < K3106_TASKS; task++)
        g_assert_cmpint(ABS(vm->registers[task] - 100 * K3106_STEPS_PER_MS / 10), <=, 3);
}

static void test_each_task_has_its_flags_and_stack(void)
{
    assert_trace("start_task 1, a / start_task 2, b / end_main_task / "
                 "a call zero / jz a / incr 0 / jmp a / b call one / jnz b / incr 0 / jmp b / "
                 "zero andlr 1, 0 / return / one orlr 2, 1 / movlr 3, 0 / return",
                 "r0", 10, NULL, "0,r0,0\n");
}

static void test_waiting_costs_no_time(void)
{
    static const char *const bodies[] = {
        "end_main_task",
        ONE_TASK "jmp top",
        ONE_TASK "jinclr DIN0, top / incr 0 / jmp top",
        ONE_TASK "movrdi 0 / outr 0 / call copy / call copy / jmp top / copy movrr 1, 0 / return",
        ONE_TASK "jmp c / a jmp top / b jmp a / c jmp b",
        ONE_TASK "jeqrl 7, 0, top / jmp $",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(bodies); i++) {
        g_autoptr(FrSim) sim = bench_run(bodies[i]);
        g_assert_cmpint(fr_sim_next_event(sim), ==, G_MAXINT64);
    }

    g_autoptr(FrSim) timed = bench_run(ONE_TASK "SFTStrt 1, d'60000' / poll SFTStat 1 / jnz poll / jmp top");
    g_assert_cmpint(fr_sim_next_event(timed), ==, 60000);
}

static void test_idling_tasks_wake(void)
{
    static const guint8 write_register_7[] = {0, 1, 0, 0, 0, 6, 1, 6, 0, 7, 0, 9};
    g_autoptr(FrSim) sim = bench_run(ONE_TASK "movrr 8, 7 / jmp top");

    fr_sim_run_until(sim, 5000);
    fr_sim_receive(sim, K3106_PORT_LAN1, write_register_7, sizeof write_register_7);
    fr_sim_run_until(sim, 5001);
    g_assert_cmpuint(fr_k3106_sim_vm(sim)->registers[8], ==, 9);

    assert_trace(ONE_TASK "movrdi 0 / outr 0 / jmp top", "do3", 9000, "4000,di3,1\n8000,di3,0\n",
                 "0,do3,0\n4001,do3,1\n8001,do3,0\n");
    assert_trace("start_task 1, a / start_task 2, b / end_main_task / a jeqrl 0, 0, a / movlr 1, 1 / jmp $ / "
                 "b SFTStrt 1, d'30' / SFWtTmr 1 / incr 0 / jmp $",
                 "r1", 100, NULL, "0,r1,0\n30,r1,1\n");
    /* The same backward jump, reached by two calls, is not a loop. */
    assert_trace(ONE_TASK
                 "call back / call back / call back / movlr 0, 1 / jmp $ / done return / back jmp done",
                 "r0", 5, NULL, "0,r0,1\n");
}

static void test_loop_overload(void)
{
    assert_trace("outla 3 / " ONE_TASK "movrai 0, 0 / movrai 1, 1 / jmp top", "r0 r1 loop_power0", 3000,
                 "0,loop0,32\n0,loop1,32\n100,loop0,4000\n200,loop0,4001\n900,loop0,32\n",
                 "0,r0,32\n0,r1,32\n0,loop_power0,1\n101,r0,4000\n200,loop_power0,0\n201,r0,65535\n1200,r0,"
                 "32\n1200,loop_power0,1\n");
}

static void test_stop_holds_and_start_resumes(void)
{
    g_autoptr(FrSim) sim = bench_run(ONE_TASK "incr 0 / outl 1 / SFTStrt 1, d'100' / SFWtTmr 1 / jmp top");
    K3106Vm *vm = fr_k3106_sim_vm(sim);

    fr_sim_run_until(sim, 130);
    k3106_vm_stop(vm);
    fr_sim_run_until(sim, 1000);
    g_assert_cmpint(fr_sim_output(sim, K3106_PIN_DO), ==, 1);
    g_assert_true(k3106_vm_start(vm));
    fr_sim_run_until(sim, 1069);
    g_assert_cmpuint(vm->registers[0], ==, 2);
    fr_sim_run_until(sim, 1070);
    g_assert_cmpuint(vm->registers[0], ==, 3);
}

static void test_faults(void)
{
    static const struct {
        const char *body, *message;
    } faults[] = {
        {"movlr 0, 0x1000 / movMR 0, 0", "a.asm:4:1: error: The system task was stopped by a bad pointer"},
        {"movlr 0, 0xFFFF / movRM 1, 0", "a.asm:4:1: error: The system task was stopped by a bad pointer"},
        {ONE_TASK "divrr 1, 0, 0", "a.asm:5:5: error: Task 1 was stopped by a division by zero"},
        {"divlr 1, 0, 0", "a.asm:3:1: error: The system task was stopped by a division by zero"},
        {"again call again", "a.asm:3:7: error: The system task was stopped by a stack overflow"},
        {"return", "a.asm:3:1: error: The system task was stopped by a return with no call"},
        {"cmpleq 0, 0", "a.asm:3:1: error: The system task was stopped by running past the last"},
        {"SFWrData UART1, BUF1, 0, 2 / SFBufStor BUF1, 1, 0, all",
         "a.asm:4:1: error: The system task was stopped by using a buffer"},
        {"SFWrData UART1, BUF1, 0, 2 / SFWrData UART2, BUF1, 0, 2",
         "a.asm:4:1: error: The system task was stopped by using a buffer"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *body = g_strconcat("outl 0xFF / ", faults[i].body, NULL);
        g_autoptr(FrProgram) program = bench_program(body);
        g_autoptr(FrSim) sim = fr_simulate_program(program, NULL, NULL);
        g_autoptr(GError) error = NULL;

        g_assert_false(program->kind->check_run(program, sim, &error));
        assert_fails(error, FR_ERROR_INVALID, faults[i].message);
        g_assert_cmpint(fr_sim_output(sim, K3106_PIN_DO), ==, 0);
        for (guint number = 1; number < K3106_REGISTERS; number++)
            g_assert_cmpuint(fr_k3106_sim_vm(sim)->registers[number], ==, 0);
    }
}

static void test_calls_nest_32_deep(void)
{
    g_autoptr(FrSim) sim =
        bench_run("call down / end_main_task / down incr 0 / cmpleq 0, d'32' / call down / return");
    g_autoptr(FrSim) deeper =
        bench_run("call down / end_main_task / down incr 0 / cmpleq 0, d'33' / call down / return");
    K3106Vm *vm = fr_k3106_sim_vm(deeper);

    g_assert_cmpuint(fr_k3106_sim_vm(sim)->started, ==, 0);
    g_assert_cmpint(vm->fault.kind, ==, K3106_FAULT_STACK_OVERFLOW);
    g_assert_cmpuint(vm->registers[0], ==, 32);
    g_assert_true(k3106_vm_start(vm));
    g_assert_cmpuint(vm->registers[0], ==, 0);
}

static void run_briefly(GBytes *image)
{
    g_autoptr(FrSim) sim = fr_sim_new(&k3106_core, 0);
    const K3106Vm *vm = fr_k3106_sim_vm(sim);

    g_assert_true(
        k3106_rehearse(fr_sim_state(sim), g_bytes_get_data(image, NULL), (guint32)g_bytes_get_size(image)));
    fr_sim_run_until(sim, 20);
    for (guint task = 0; task < K3106_TASKS; task++) {
        g_assert_cmpuint(vm->tasks[task].address, <=, vm->code_length);
        g_assert_cmpuint(vm->tasks[task].depth, <=, K3106_CALL_DEPTH);
    }
}

/* The sanitizers watch over this one: whatever the check lets through must be safe to run. */
static void test_altered_images(void)
{
    guint accepted = 0;

    for (guint32 seed = 0; seed < 400; seed++) {
        g_autoptr(FrProgram) program = bench_random_program(seed, 150);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        gsize size = g_bytes_get_size(bench_image(program));
        guint8 *bytes = g_memdup2(g_bytes_get_data(bench_image(program), NULL), size);
        g_autoptr(GBytes) image = g_bytes_new_take(bytes, size);

        bytes[g_rand_int_range(random, K3106_IMAGE_HEADER, (gint32)size)] ^=
            (guint8)g_rand_int_range(random, 1, 256);
        g_assert_cmpint(k3106_image_check(bytes, (guint32)size), ==, K3106_IMAGE_DAMAGED);
        k3106_image_make_header(bytes, bytes + K3106_IMAGE_HEADER, (guint16)(size - K3106_IMAGE_HEADER));
        accepted += k3106_vm_accepts(bytes, (guint32)size);
        run_briefly(k3106_vm_accepts(bytes, (guint32)size) ? image : bench_image(program));
    }
    g_assert_cmpuint(accepted, >, 50);
    g_assert_cmpuint(accepted, <, 350);
}

static void test_jump_into_an_instruction_is_refused(void)
{
    guint8 image[K3106_IMAGE_HEADER + 3 * 2000], *code = image + K3106_IMAGE_HEADER;

    for (guint target = 4998; target <= 6003; target += 67) {
        for (guint at = 0; at < 3 * 2000; at += 3)
            memcpy(code + at,
                   (guint8[]){K3106_OP_JMP, at ? 0 : (guint8)target, at ? 0 : (guint8)(target >> 8)}, 3);
        k3106_image_make_header(image, code, 3 * 2000);
        g_assert_cmpint(k3106_vm_accepts(image, sizeof image), ==, target % 3 == 0 && target <= 3 * 2000);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/timers", test_timers);
    g_test_add_func("/tasks-take-turns", test_tasks_take_turns);
    g_test_add_func("/each-task-has-its-flags-and-stack", test_each_task_has_its_flags_and_stack);
    g_test_add_func("/waiting-costs-no-time", test_waiting_costs_no_time);
    g_test_add_func("/idling-tasks-wake", test_idling_tasks_wake);
    g_test_add_func("/loop-overload", test_loop_overload);
    g_test_add_func("/stop-holds-and-start-resumes", test_stop_holds_and_start_resumes);
    g_test_add_func("/faults", test_faults);
    g_test_add_func("/calls-nest-32-deep", test_calls_nest_32_deep);
    g_test_add_func("/altered-images", test_altered_images);
    g_test_add_func("/jump-into-an-instruction-is-refused", test_jump_into_an_instruction_is_refused);
    return g_test_run();
}
