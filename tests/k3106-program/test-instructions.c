/* Each instruction that works on registers, with values worked out from the manual's operations. */
#include "bench.h"

enum {
    Z = K3106_FLAG_Z,
    N = K3106_FLAG_N,
    C = K3106_FLAG_C,
    V = K3106_FLAG_OV,
    ALL = Z | N | C | V,
    INPUTS = 0x81,
    SWITCHES = 0x42
};

/* Registers 0 to 3 and the flags, before and after. */
typedef struct {
    const char *instruction;
    guint16 before[4];
    guint8 flags_before;
    guint16 after[4];
    guint8 flags_after;
} Effect;

static const Effect effects[] = {
    {"andlr 0, 0x8F0F", {0xF0FF}, Z | C, {0x800F}, N | C},
    {"andrr 0, 1", {0xAAAA, 0x5555}, N | V, {0, 0x5555}, Z | V},
    {"andrlr 0, 1, 0x00FF", {7, 0x1234}, Z | N, {0x34, 0x1234}, 0},
    {"andrrr 0, 1, 2", {7, 0xFF00, 0xF0F0}, 0, {0xF000, 0xFF00, 0xF0F0}, N},
    {"orlr 0, 0x8001", {3}, Z, {0x8003}, N},
    {"orrr 0, 1", {0, 0}, C, {0, 0}, Z | C},
    {"orrr 0, 1", {5, 3}, 0, {7, 3}, 0},
    {"orrlr 0, 1, 3", {0xF0, 6}, 0, {7, 6}, 0},
    {"orrrr 0, 1, 2", {1, 0x8200, 0x0300}, 0, {0x8300, 0x8200, 0x0300}, N},
    {"xorlr 0, 0xFFFF", {0x00FF}, 0, {0xFF00}, N},
    {"xorrr 0, 1", {0x1234, 0x1234}, 0, {0, 0x1234}, Z},
    {"xorrlr 0, 1, 3", {0xF0, 6}, ALL, {5, 6}, C | V},
    {"xorrrr 0, 1, 2", {1, 0xC000, 0x4001}, 0, {0x8001, 0xC000, 0x4001}, N},

    {"addlrnc 0, 1, 1", {9, 0xFFFF}, 0, {0, 0xFFFF}, Z | C},
    {"addlrnc 0, 1, 1", {9, 0x7FFF}, C, {0x8000, 0x7FFF}, N | V},
    {"addrrnc 0, 1, 2", {9, 0x8000, 0x8000}, 0, {0, 0x8000, 0x8000}, Z | C | V},
    {"addrrnc 0, 0, 0", {21}, ALL, {42}, 0},
    {"addlrc 0, 1, 0xFFFF", {9, 0xFFFF}, C, {0xFFFF, 0xFFFF}, N | C},
    {"addlrc 0, 1, 2", {9, 3}, 0, {5, 3}, 0},
    {"addrrc 0, 1, 2", {9, 0x7FFF, 0}, C, {0x8000, 0x7FFF, 0}, N | V},
    {"sublrnc 0, 1, 5", {9, 5}, 0, {0, 5}, Z | C},
    {"sublrnc 0, 1, 1", {9, 0}, C, {0xFFFF, 0}, N},
    {"sublrnc 0, 1, 0", {9, 4}, 0, {4, 4}, C},
    {"subrrnc 0, 1, 2", {9, 0x8000, 1}, 0, {0x7FFF, 0x8000, 1}, C | V},
    {"subrrnc 0, 1, 2", {9, 0x7FFF, 0xFFFF}, 0, {0x8000, 0x7FFF, 0xFFFF}, N | V},
    {"sublrc 0, 1, 5", {9, 5}, 0, {0xFFFF, 5}, N},
    {"sublrc 0, 1, 5", {9, 5}, C, {0, 5}, Z | C},
    {"subrrc 0, 1, 2", {9, 0, 0xFFFF}, 0, {0, 0, 0xFFFF}, Z},
    {"subrrc 0, 1, 2", {9, 7, 2}, C, {5, 7, 2}, C},
    {"mullr 0, 2, 0xFFFF", {9, 9, 0xFFFF}, ALL, {1, 0xFFFE, 0xFFFF}, N | C | V},
    {"mullr 0, 2, 0", {9, 9, 5}, 0, {0, 0, 5}, Z},
    {"mulrr 0, 0, 1", {0x100, 0x100}, Z, {0, 1}, 0},
    {"divlr 0, 2, 7", {9, 9, 100}, Z, {14, 2, 100}, 0},
    {"divlr 0, 2, 2", {9, 9, 0xFFFF}, 0, {0x7FFF, 1, 0xFFFF}, 0},
    {"divrr 0, 0, 1", {3, 4}, C, {0, 3}, Z | C},

    {"rlc 0, 1", {0x8000}, 0, {0}, Z | C},
    {"rlc 0, 2", {0x2001}, C, {0x8006}, N},
    {"rlc 0, 0xF", {0x0006}, 0, {0x0001}, C},
    {"rlc 0, 0", {0x8000}, C, {0x8000}, N | C},
    {"rrc 0, 1", {0x0002}, C, {0x8001}, N},
    {"rrc 0, 2", {0x0003}, 0, {0x8000}, N | C},
    {"rrc 0, 0", {0x1234}, C, {0x1234}, C},
    {"rlnc 0, 4", {0x9812}, C, {0x8129}, N | C},
    {"rlnc 0, 0", {0x1234}, 0, {0x1234}, 0},
    {"rrnc 0, 1", {0x0001}, 0, {0x8000}, N},
    {"rrnc 0, 0xF", {0x8001}, 0, {0x0003}, 0},
    {"shl 0, 1", {0x8000}, 0, {0}, Z},
    {"shl 0, 0xF", {0xFFFF}, C, {0x8000}, N | C},
    {"shr 0, 0xF", {0x8000}, N, {1}, 0},
    {"shr 0, 1", {1}, 0, {0}, Z},

    {"movlr 1, 0xFFFF", {0}, Z, {0, 0xFFFF}, Z},
    {"movrr 0, 1", {7, 0}, N, {0, 0}, N},
    {"incr 0", {0xFFFF}, 0, {0}, Z | C},
    {"incr 0", {0x7FFF}, C, {0x8000}, N | V},
    {"decr 0", {0}, C, {0xFFFF}, N},
    {"decr 0", {1}, 0, {0}, Z | C},
    {"decr 0", {0x8000}, 0, {0x7FFF}, C | V},
    {"not 0", {0xFFFF}, C, {0}, Z | C},
    {"not 0", {0x0F0F}, 0, {0xF0F0}, N},
    {"neg 0", {1}, C, {0xFFFF}, N},
    {"neg 0", {0}, 0, {0}, Z | C},
    {"neg 0", {0x8000}, 0, {0x8000}, N | V},
    {"swapr 0", {0x12F4}, Z, {0xF412}, Z},
    {"bset 0, 0xF", {1}, Z, {0x8001}, Z},
    {"bclr 0, 0", {0x8001}, 0, {0x8000}, 0},
    {"btgl 0, 4", {0x0011}, 0, {0x0001}, 0},
    {"btgl 0, 5", {0x0011}, 0, {0x0031}, 0},
    {"bcopy 0, 1, 1, 0xF", {0, 0x8000}, 0, {2, 0x8000}, 0},
    {"bcopy 0, 0xF, 1, 0", {0xFFFF, 0xFFFE}, ALL, {0x7FFF, 0xFFFE}, ALL},
    {"movMR 0, 1", {3, 77}, Z, {3, 77, 0, 77}, Z},
    {"movRM 0, 1", {9, 2, 55}, 0, {55, 2, 55}, 0},

    {"movrdi 0", {0xFFFF}, Z, {INPUTS}, Z},
    {"incopy 0, 9, 7", {0}, 0, {0x200}, 0},
    {"incopy 0, 0, 1", {0xFFFF}, 0, {0xFFFE}, 0},
    {"movrsw 0", {0xFFFF}, 0, {SWITCHES}, 0},
    {"swcopy 0, 0xF, 6", {0}, 0, {0x8000}, 0},
    {"swcopy 0, 1, 0", {3}, 0, {1}, 0},
    {"SFTStat 1", {0}, ALL, {0}, N | C | V},
    {"SFTStrt 0x10, 0 / SFTStat 0x10", {0}, 0, {0}, Z},
};

static FrSim *run_with(const char *body, const guint16 *registers, gsize count, guint8 flags)
{
    g_autoptr(FrProgram) program = bench_program(body);
    FrSim *sim = fr_sim_new(fr_k3106_device.board->core, 0);
    K3106Vm *vm = fr_k3106_sim_vm(sim);

    g_assert_true(fr_k3106_load_simulator(program->data, sim, NULL));
    for (int i = 0; i < K3106_INPUTS; i++) {
        fr_sim_set_input(sim, (guint16)(K3106_PIN_DI + i), INPUTS >> i & 1);
        fr_sim_set_input(sim, (guint16)(K3106_PIN_SWITCH + i), SWITCHES >> i & 1);
    }
    memcpy(vm->registers, registers, count * sizeof *registers);
    vm->tasks[0].flags = flags;
    k3106_vm_run(vm);
    g_assert_cmpint(vm->mode, ==, K3106_VM_RUNNING);
    return sim;
}

static void test_effects(void)
{
    for (const Effect *each = effects; each < effects + G_N_ELEMENTS(effects); each++) {
        g_autofree char *body = g_strconcat(each->instruction, " / end_main_task", NULL);
        g_autoptr(FrSim) sim = run_with(body, each->before, G_N_ELEMENTS(each->before), each->flags_before);
        const K3106Vm *vm = fr_k3106_sim_vm(sim);

        g_test_message("%s", each->instruction);
        for (gsize i = 0; i < K3106_REGISTERS; i++)
            g_assert_cmphex(vm->registers[i], ==, i < G_N_ELEMENTS(each->after) ? each->after[i] : 0);
        g_assert_cmphex(vm->tasks[0].flags, ==, each->flags_after);
    }
}

/* With register 0 and 1 at 5, and register 2 at 0x8000. */
static const struct {
    const char *taken, *not_taken;
    guint8 flags_taken, flags_not_taken;
} branches[] = {
    {"jz there", "jz there", Z, ALL & ~Z},
    {"jnz there", "jnz there", ALL & ~Z, Z},
    {"jc there", "jc there", C, ALL & ~C},
    {"jnc there", "jnc there", ALL & ~C, C},
    {"jn there", "jn there", N, ALL & ~N},
    {"jnn there", "jnn there", ALL & ~N, N},
    {"jmp there", "call routine"},
    {"jbs there, 2, 0xF", "jbs there, 0, 1"},
    {"jbc there, 0, 1", "jbc there, 0, 2"},
    {"jeqrr 0, 1, there", "jeqrr 0, 2, there"},
    {"jneqrr 0, 2, there", "jneqrr 0, 1, there"},
    {"jeqrl 2, 0x8000, there", "jeqrl 0, 1, there"},
    {"jneqrl 0, 1, there", "jneqrl 0, 5, there"},
    {"jinset 7, there", "jinset 6, there"},
    {"jinclr 1, there", "jinclr 0, there"},
    {"jswset 1, there", "jswset 0, there"},
    {"jswclr 7, there", "jswclr 6, there"},
    {"cmpleq 0, 5", "cmpleq 0, 1"},
    {"cmplneq 0, 1", "cmplneq 0, 5"},
    {"cmplgt 2, 0x7FFF", "cmplgt 0, 5"},
    {"cmpllt 0, 0x8000", "cmpllt 0, 5"},
    {"cmpreq 0, 1", "cmpreq 0, 2"},
    {"cmprneq 0, 2", "cmprneq 0, 1"},
    {"cmprgt 2, 0", "cmprgt 0, 1"},
    {"cmprlt 0, 2", "cmprlt 0, 1"},
};

static gboolean passes_over(const char *instruction, guint8 flags)
{
    g_autofree char *body =
        g_strconcat(instruction, " / movlr 3, 1 / there movlr 4, 1 / end_main_task / routine return", NULL);
    g_autoptr(FrSim) sim = run_with(body, (guint16[]){5, 5, 0x8000}, 3, flags);
    const K3106Vm *vm = fr_k3106_sim_vm(sim);

    g_test_message("%s", instruction);
    g_assert_cmphex(vm->tasks[0].flags, ==, flags);
    g_assert_cmpuint(vm->registers[4], ==, 1);
    return vm->registers[3] == 0;
}

static void test_branches(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(branches); i++) {
        g_assert_true(passes_over(branches[i].taken, branches[i].flags_taken));
        g_assert_false(passes_over(branches[i].not_taken, branches[i].flags_not_taken));
    }
}

static void test_skip_passes_a_long_instruction(void)
{
    assert_trace("cmpleq 0, 0 / SFRdreg UART1, BUF1, 5, \"010315\", 3, 0, 1 / SFBufstat BUF1, 0 / incr 1 / "
                 "end_main_task",
                 "r0 r1", 1, NULL, "0,r0,0\n0,r1,1\n");
}

static void test_outputs(void)
{
    assert_trace("outl 0x05 / out DOUT0, CLEAR / out DOUT1, SET / out DOUT2, TOGGLE / out DOUT7, TOGGLE / "
                 "end_main_task",
                 "do0..2 do7", 1, NULL, "0,do0,0\n0,do1,1\n0,do2,0\n0,do7,1\n");
    assert_trace("outl 0xFF / movlr 0, 0xFF02 / outr 0 / end_main_task", "do0..1 led1", 1, NULL,
                 "0,do0,0\n0,do1,1\n0,led1,0\n");
    assert_trace("SFledon 1 / SFledon 2 / SFledoff 1 / end_main_task", "led1..2", 1, NULL,
                 "0,led1,0\n0,led2,1\n");
    assert_trace("SFledon 2 / SFledinv 1 / SFledinv 2 / end_main_task", "led1..2", 1, NULL,
                 "0,led1,1\n0,led2,0\n");
    assert_trace("outla 0xF3 / outa 0, CLEAR / outa 3, SET / end_main_task", "loop_power0..3", 1, NULL,
                 "0,loop_power0,0\n0,loop_power1,1\n0,loop_power2,0\n0,loop_power3,1\n");
    assert_trace("movlr 0, 4 / outra 0 / movrai 1, 2 / movrai 2, 3 / end_main_task", "r1..2", 1,
                 "0,loop2,543\n0,loop3,32\n", "0,r1,543\n0,r2,0\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/effects", test_effects);
    g_test_add_func("/branches", test_branches);
    g_test_add_func("/skip-passes-a-long-instruction", test_skip_passes_a_long_instruction);
    g_test_add_func("/outputs", test_outputs);
    return g_test_run();
}
