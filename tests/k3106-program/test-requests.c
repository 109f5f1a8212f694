/* The program's Modbus requests: first as literal messages, then through the core's ports. */
#include "bench.h"

#include "devices/k3106/site.h"

#define SORT_OUT                                                                                             \
    " / wait jbstat BUF1, wait, late, refused, good / late movlr 9, 1 / jmp keep / refused movlr 9, 2 / "    \
    "jmp keep / good movlr 9, 3 / keep SFBufstat BUF1, 8 / SFBufStor BUF1, 0, 0, all / end_main_task"

/* An interpreter with no core around it, so that the test is its ports. */
typedef struct {
    K3106Vm vm;
    FrProgram *program;
} Bare;

static void free_bare(Bare *bare)
{
    fr_program_unref(bare->program);
    g_free(bare);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bare, free_bare)

static Bare *start_bare(const char *body)
{
    static const FwBoard no_pins;
    Bare *bare = g_new0(Bare, 1);

    bare->program = bench_program(body);
    GBytes *image = bench_image(bare->program);
    k3106_vm_power_on(&bare->vm, &no_pins);
    g_assert_true(k3106_vm_load(&bare->vm, g_bytes_get_data(image, NULL), (guint32)g_bytes_get_size(image)));
    k3106_vm_start(&bare->vm);
    k3106_vm_run(&bare->vm);
    return bare;
}

/* `answer` is in hex, or NULL for a timeout. */
static K3106Request exchange(Bare *bare, K3106Channel channel, const char *expected, const char *answer)
{
    g_auto(GStrv) words = g_strsplit(answer ? answer : "", " ", -1);
    guint8 bytes[K3106_BUFFER_BYTES];
    K3106Request request;

    g_assert_true(k3106_vm_take_request(&bare->vm, channel, &request));
    g_assert_false(k3106_vm_take_request(&bare->vm, channel, &(K3106Request){0}));
    g_autofree char *sent = fr_bytes_to_hex(request.bytes, request.length);
    g_assert_cmpstr(sent, ==, expected);
    for (guint i = 0; words[i]; i++)
        bytes[i] = (guint8)g_ascii_strtoull(words[i], NULL, 16);
    k3106_vm_finish_request(&bare->vm, channel, answer ? bytes : NULL, g_strv_length(words));
    k3106_vm_advance(&bare->vm, 1);
    return request;
}

static void assert_outcome(const Bare *bare, guint branch, guint status, guint first, guint second)
{
    g_assert_cmpuint(bare->vm.registers[9], ==, branch);
    g_assert_cmphex(bare->vm.registers[8], ==, status);
    g_assert_cmphex(bare->vm.registers[0], ==, first);
    g_assert_cmphex(bare->vm.registers[1], ==, second);
}

static void test_read(void)
{
    static const struct {
        const char *answer;
        guint branch, status, first, second;
    } cases[] = {
        {"2A 04 04 12 34 AB CD", 3, 0x5555, 0x1234, 0xABCD},
        {"2A 84 02", 2, 0xCCCC, 0x2A84, 0x0200},
        {NULL, 1, 0xAAAA},
        {"2B 04 04 12 34 AB CD", 1, 0xAAAA},
        {"2A 03 04 12 34 AB CD", 1, 0xAAAA},
        {"2A 04 02 12 34", 1, 0xAAAA},
        {"2A", 1, 0xAAAA},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Bare) bare =
            start_bare("SFRdreg UART2, BUF1, 1, \"2a\", 4, 0x1234, 2 / SFBufstat BUF1, 8" SORT_OUT);

        assert_outcome(bare, 0, 0xFFFF, 0, 0);
        g_assert_cmpuint(k3106_vm_idle_ms(&bare->vm), ==, FW_IDLE_FOREVER);
        g_assert_false(k3106_vm_take_request(&bare->vm, K3106_CHANNEL_UART1, &(K3106Request){0}));
        exchange(bare, K3106_CHANNEL_UART2, "2A 04 12 34 00 02", cases[i].answer);
        assert_outcome(bare, cases[i].branch, cases[i].status, cases[i].first, cases[i].second);
    }
}

static void test_write_and_raw(void)
{
    g_autoptr(Bare) write = start_bare("movlr 0xFFE, 0x0102 / movlr 0xFFF, 0x0304 / SFWrreg UART1, BUF1, 1, "
                                       "\"07\", 0x0100, 0xFFE, 2" SORT_OUT);
    g_autoptr(Bare) raw =
        start_bare("movlr 4, 0x0941 / movlr 5, 0x77FF / SFWrData UART1, BUF1, 4, 3" SORT_OUT);

    exchange(write, K3106_CHANNEL_UART1, "07 10 01 00 00 02 04 01 02 03 04", "07 10 01 00 00 02");
    assert_outcome(write, 3, 0x5555, 0x0710, 0x0100);
    exchange(raw, K3106_CHANNEL_UART1, "09 41 77", "09 41 55");
    assert_outcome(raw, 3, 0x5555, 0x0941, 0x5500);
}

static void test_copying_an_answer(void)
{
    g_autoptr(Bare) bare =
        start_bare("SFRdreg UART1, BUF16, 1, \"01\", 3, 0, 3 / wait jbstat BUF16, wait, wait, wait, good / "
                   "good SFBufStor BUF16, 0, 1, 1 / SFBufStor BUF16, 2, 2, 5 / SFBufStor BUF16, 4, 3, all / "
                   "SFBufStor BUF16, 0xFFE, 0, all / end_main_task");

    exchange(bare, K3106_CHANNEL_UART1, "01 03 00 00 00 03", "01 03 06 00 0A 00 0B 00 0C");
    g_assert_cmpmem(bare->vm.registers, 10, ((guint16[]){0x0B, 0, 0x0C, 0, 0}), 10);
    g_assert_cmpint(bare->vm.fault.kind, ==, K3106_FAULT_BAD_POINTER);
    g_assert_cmpuint(bare->vm.registers[0xFFE], ==, 0);
}

static void test_queue(void)
{
    g_autoptr(Bare) bare =
        start_bare("SFRdreg UART1, BUF3, 1, \"03\", 3, 0, 1 / SFRdreg UART2, BUF2, 1, \"02\", 3, 0, 1 / "
                   "SFRdreg UART1, BUF1, 1, \"01\", 3, 0, 1" SORT_OUT);

    exchange(bare, K3106_CHANNEL_UART1, "03 03 00 00 00 01", NULL);
    assert_outcome(bare, 0, 0, 0, 0);
    exchange(bare, K3106_CHANNEL_UART1, "01 03 00 00 00 01", "01 03 02 00 07");
    assert_outcome(bare, 3, 0x5555, 7, 0);
    g_assert_cmphex(bare->vm.buffers[1].status, ==, 0xFFFF);
    g_assert_cmphex(bare->vm.buffers[2].status, ==, 0xAAAA);
}

static void test_transit(void)
{
    static const char request[] = "01 51 02 6D 15 03 00 00 00 01";
    static const struct {
        const char *answer;
        guint status;
    } endings[] = {{"01 51 02 6D 15 03 02 00 07", 0x5555},
                   {"01 51 02 ED 83", 0xAAAA},
                   {"01 D1 82", 0xCCCC},
                   {"01 51 02 6D 15 83 05", 0xCCCC}};

    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autoptr(Bare) bare = start_bare("SFRdreg UART1, BUF1, 5, \"01#10215\", 3, 0, 1" SORT_OUT);

        exchange(bare, K3106_CHANNEL_UART1, request, "01 D1 05");
        k3106_vm_advance(&bare->vm, k3106_vm_idle_ms(&bare->vm));
        exchange(bare, K3106_CHANNEL_UART1, request, "01 51 02 ED 06");
        k3106_vm_advance(&bare->vm, k3106_vm_idle_ms(&bare->vm));
        exchange(bare, K3106_CHANNEL_UART1, request, endings[i].answer);
        g_assert_cmphex(bare->vm.registers[8], ==, endings[i].status);
    }
}

static void test_tcp(void)
{
    g_autoptr(Bare) bare = start_bare(
        "movlr 4, 0xBEEF / SF_TCPWrreg SOCKET2, IP1, \"127.0.0.9\", d'1502', 7, 2, 0x10, 6, 1, 4 / "
        "SF_TCPRdreg SOCKET1, IP1, \"127.010.0.08\", d'502', 8, 5, 3, 0x20, 2, 0 / "
        "SF_TCPRdreg SOCKET1, IP1, \"127.0.0.1\", d'502', 9, 6, 4, 0, 1, 0 / end_main_task");

    assert_outcome(bare, 0, 0xFFFF, 0, 0);
    K3106Request read = exchange(bare, K3106_CHANNEL_LAN1, "05 03 00 20 00 02", "05 03 04 00 01 00 02");
    g_assert_cmpmem(read.ip, 4, ((guint8[]){127, 10, 0, 8}), 4);
    assert_outcome(bare, 0xFFFF, 0x5555, 1, 2);
    exchange(bare, K3106_CHANNEL_LAN1, "06 04 00 00 00 01", "06 84 02");
    assert_outcome(bare, 0xCCCC, 0x5555, 1, 2);

    K3106Request write = exchange(bare, K3106_CHANNEL_LAN2, "02 10 00 06 00 01 02 BE EF", NULL);
    g_assert_cmpuint(write.tcp_port, ==, 1502);
    g_assert_cmphex(bare->vm.registers[7], ==, 0xAAAA);
}

static void test_offline_requests_time_out(void)
{
    g_autoptr(FrSim) sim = bench_run("SF_TCPRdreg SOCKET2, IP1, \"127.0.0.1\", d'502', 7, 1, 3, 0, 1, 0 / "
                                     "SFRdreg UART1, BUF1, 1, \"75\", 3, 0, 1" SORT_OUT);
    const K3106Vm *vm = fr_k3106_sim_vm(sim);

    fr_sim_run_until(sim, 2);
    g_assert_cmphex(vm->registers[7], ==, 0xFFFF);
    g_assert_cmpuint(vm->registers[9], ==, 0);
    fr_sim_run_until(sim, 5000);
    g_assert_cmphex(vm->registers[7], ==, 0xAAAA);
    g_assert_cmphex(vm->registers[8], ==, 0xAAAA);
}

static void test_transit_through_the_demo_site(void)
{
    g_autoptr(FrProgram) program = bench_program("movlr 4, 0x4321 / SFWrreg UART2, BUF2, 2, \"0315\", 9, 4, "
                                                 "1 / SFRdreg UART2, BUF1, 3, \"0315\", 3, 9, 1" SORT_OUT);
    g_autoptr(FrSim) sim = fr_sim_new(fr_k3106_device.board->core, 0);

    fr_k3106_furnish_site(sim);
    g_assert_true(fr_k3106_load_simulator(program->data, sim, NULL));
    fr_sim_run_until(sim, 3000);
    g_assert_cmphex(fr_k3106_sim_vm(sim)->registers[8], ==, 0x5555);
    g_assert_cmphex(fr_k3106_sim_vm(sim)->registers[0], ==, 0x4321);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/read", test_read);
    g_test_add_func("/write-and-raw", test_write_and_raw);
    g_test_add_func("/copying-an-answer", test_copying_an_answer);
    g_test_add_func("/queue", test_queue);
    g_test_add_func("/transit", test_transit);
    g_test_add_func("/tcp", test_tcp);
    g_test_add_func("/offline-requests-time-out", test_offline_requests_time_out);
    g_test_add_func("/transit-through-the-demo-site", test_transit_through_the_demo_site);
    return g_test_run();
}
