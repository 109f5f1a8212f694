/* The gateway, transit and several masters on one bus. */
#include "k3106/bench.h"

enum {
    BUS1 = K3106_PORT_BUS,
    BUS2,
    LAN1 = K3106_PORT_LAN1
};

static Bench *new_gateway(void)
{
    K3106Settings settings = gateway_settings();

    k3106_route_set(&settings.lans[0], 1, 9);
    k3106_route_set(&settings.lans[0], 0, 8);
    return bench_new(&settings);
}

static void test_gateway(void)
{
    g_autoptr(Bench) bench = new_gateway();

    bench_ask(bench, LAN1, "0011 0000 0006 09 03 0000 0001", "");
    bench_ask(bench, LAN1 + 1, "0022 0000 0006 09 06 0005 0006", "");
    bench_expect(bench, BUS2, "09 03 00 00 00 01 85 42");
    bench_ask(bench, LAN1 + 2, "0033 0000 0002 01 00",
              "0033 0000 0002 01 00"); /* does not wait for the bus */
    bench_send(bench, BUS2, "02 03 02 00 63 BC 6D");
    bench_ask(bench, BUS2, "09 03 02 0007 +", "09 06 0005 0006 +");
    bench_expect(bench, LAN1, "0011 0000 0005 09 03 02 0007");
    bench_send(bench, BUS2, "09 86 02 +");
    bench_expect(bench, LAN1 + 1, "0022 0000 0003 09 86 02");
}

static void test_gateway_failures(void)
{
    g_autoptr(Bench) bench = new_gateway();

    bench_ask(bench, LAN1, "0001 0000 0002 07 00", "0001 0000 0003 07 80 0A"); /* not in the table */
    bench_ask(bench, LAN1, "0002 0000 0002 08 00", "0002 0000 0003 08 80 0A"); /* on a slave port */
    bench_ask(bench, K3106_PORT_LAN2, "0003 0000 0002 09 00",
              "0003 0000 0003 09 80 0A"); /* the other LAN's table */

    /* Eight bytes go out and 192 are waited for: 104.2 ms at 19200 baud. */
    bench_send(bench, LAN1, "0004 0000 0006 09 03 0000 0001");
    bench_wait(bench, 104);
    bench_expect(bench, LAN1, "");
    bench_wait(bench, 1);
    bench_expect(bench, LAN1, "0004 0000 0003 09 83 0B");
    bench_expect(bench, BUS2, "09 03 0000 0001 +");

    for (int i = 0; i < K3106_GATEWAY_JOBS; i++)
        bench_send(bench, LAN1, "0005 0000 0002 09 00");
    bench_ask(bench, LAN1 + 1, "0006 0000 0002 09 00", "0006 0000 0003 09 80 06");
    fr_sim_close_port(bench->sim, LAN1);
    bench_send(bench, BUS2, "09 00 +");
    bench_wait(bench, 2000);
    bench_expect(bench, LAN1, ""); /* the next client in that place gets none of it */
    bench_expect(bench, BUS2, "09 00 +");
}

static void test_transit_over_two_hops(void)
{
    static const char request[] = "01 6D 03 6D 15 03 00 01 00 01 FB 46",
                      passed_on[] = "03 6D 15 03 00 01 00 01 6A 1D";
    g_autoptr(Bench) bench = new_gateway();

    bench_ask(bench, BUS1, request, "01 ED 05 AD 53");
    bench_ask(bench, BUS1, request, "01 ED 05 AD 53");
    bench_expect(bench, BUS2, passed_on);
    bench_send(bench, BUS2, "03 ED 05 0C 93");
    bench_ask(bench, BUS1, request, "01 6D 03 ED 05 78 3F");
    bench_ask(bench, BUS1, request, "01 ED 05 AD 53");
    bench_expect(bench, BUS2, passed_on);
    bench_send(bench, BUS2, "03 6D 15 03 02 00 2A 0D 25");
    bench_ask(bench, BUS1, request, "01 6D 03 6D 15 03 02 00 2A D6 F4");
}

static void test_transit_codes(void)
{
    static const char request[] = "01 51 09 03 00 00 00 01 44 5B";
    g_autoptr(Bench) bench = new_gateway(), slave = bench_new(NULL);

    bench_ask(slave, BUS1, request, "01 D1 82 FC 31");
    bench_ask(slave, BUS1, "01 6D 03 00 +", "01 ED 82 ED 31");
    bench_ask(bench, BUS1, "01 50 09 00 +", "01 D0 82 +");
    bench_ask(bench, BUS1, "01 52 09 00 +", "01 D2 01 +");
    bench_ask(bench, LAN1, "0001 0000 0003 01 6D 09", "0001 0000 0003 01 ED 03");

    bench_ask(bench, BUS1, request, "01 D1 05 BC 53");
    bench_expect(bench, BUS2, "09 03 00 00 00 01 85 42");
    bench_ask(bench, BUS1, "01 6D 03 00 +", "01 ED 06 ED 52");
    bench_wait(bench, 100);
    bench_ask(bench, BUS1, request, "01 D1 83 3D F1");
}

/* Otherwise a write that comes again much later would be confirmed without being carried out. */
static void test_unclaimed_answer_goes(void)
{
    static const char write[] = "01 6D 09 06 0001 0001 +";
    g_autoptr(Bench) bench = new_gateway();

    for (int round = 0; round < 2; round++) {
        bench_ask(bench, BUS1, write, "01 ED 05 +");
        bench_expect(bench, BUS2, "09 06 0001 0001 +");
        bench_send(bench, BUS2, "09 06 0001 0001 +");
        bench_wait(bench, round == 0 ? 10000 : 500);
    }
    bench_ask(bench, BUS1, "01 6D 09 00 +", "01 ED 05 +");
}

/* Three masters on the bus of a fourth unit, which is a slave. */
typedef struct {
    Bench *slave;
    FrSim *masters[3];
    guint answers[3];
} Ring;

static void count_answer(guint8 port, const guint8 *bytes, gsize length, gpointer count)
{
    if (port == LAN1) {
        g_assert_cmphex(bytes[FW_TCP_HEADER], ==, FW_MODBUS_READ_HOLDING);
        ++*(guint *)count;
    }
}

static void set_up_ring(Ring *ring, guint first_number)
{
    *ring = (Ring){bench_new(NULL)};
    for (guint i = 0; i < G_N_ELEMENTS(ring->masters); i++) {
        K3106Settings settings = gateway_settings();

        settings.buses[0].slave = (guint8)(10 + i);
        settings.buses[0].master = (guint8)(first_number + i);
        settings.buses[0].max_master = G_N_ELEMENTS(ring->masters);
        settings.lans[0].id = 200;
        k3106_route_set(&settings.lans[0], 0, 1);
        k3106_route_set(&settings.lans[0], 0, 11);
        ring->masters[i] = fr_sim_new(&k3106_core, 0);
        k3106_install_settings(fr_sim_state(ring->masters[i]), &settings);
        fr_sim_set_sender(ring->masters[i], count_answer, &ring->answers[i]);
        fr_sim_attach(ring->slave->sim, BUS1, ring->masters[i], BUS1);
    }
}

static void queue_reads(Ring *ring, guint master, guint8 address, guint count)
{
    const guint8 request[] = {0, 1, 0, 0, 0, 6, address, FW_MODBUS_READ_HOLDING, 0, 0, 0, 1};

    while (count-- > 0)
        fr_sim_receive(ring->masters[master], LAN1, request, sizeof request);
}

static void test_masters_take_turns(gconstpointer first_number)
{
    Ring ring;

    set_up_ring(&ring, GPOINTER_TO_UINT(first_number));
    for (guint i = 0; i < 3; i++)
        queue_reads(&ring, i, 1, 5);
    bench_wait(ring.slave, 132);
    bench_expect(ring.slave, BUS1, ""); /* all still listen for a sync packet */
    for (int ms = 0; ms < 200; ms++) {
        bench_wait(ring.slave, 1);
        for (guint i = 0; i < 3; i++)
            g_assert_cmpuint(ring.answers[i], <=, ring.answers[(i + 1) % 3] + 1);
    }
    g_assert_cmpuint(ring.answers[0] + ring.answers[1] + ring.answers[2], ==, 15);

    queue_reads(&ring, 0, 11, 1); /* a master is a slave to the others */
    bench_wait(ring.slave, 50);
    g_assert_cmpuint(ring.answers[0], ==, 6);
    bench_free(ring.slave);
}

static void test_next_master_takes_over(void)
{
    /* A master that falls silent at any moment of the round. */
    for (guint moment = 0; moment < 30; moment++) {
        guint dead = moment % 3, one = (dead + 1) % 3, other = (dead + 2) % 3;
        K3106Settings silent = gateway_settings();
        Ring ring;

        set_up_ring(&ring, 1);
        bench_wait(ring.slave, 200 + moment);
        silent.buses[0].slave = 99;
        k3106_install_settings(fr_sim_state(ring.masters[dead]), &silent);
        queue_reads(&ring, one, 1, 3);
        queue_reads(&ring, other, 1, 3);
        bench_wait(ring.slave, 700);
        g_assert_cmpuint(ring.answers[one], ==, 3);
        g_assert_cmpuint(ring.answers[other], ==, 3);
        bench_free(ring.slave);
    }
}

static void test_sync_packet(void)
{
    K3106Settings settings = gateway_settings();

    settings.buses[1].master = 2;
    settings.buses[1].max_master = 3;
    g_autoptr(Bench) bench = bench_new(&settings);
    bench_ask(bench, BUS2, "00 42 01 +", "");
    bench_ask(bench, BUS2, "00 42 02 +", "00 42 00 +");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/gateway", test_gateway);
    g_test_add_func("/gateway-failures", test_gateway_failures);
    g_test_add_func("/transit-over-two-hops", test_transit_over_two_hops);
    g_test_add_func("/transit-codes", test_transit_codes);
    g_test_add_func("/unclaimed-answer-goes", test_unclaimed_answer_goes);
    g_test_add_data_func("/masters-from-0-take-turns", GUINT_TO_POINTER(0), test_masters_take_turns);
    g_test_add_data_func("/masters-from-1-take-turns", GUINT_TO_POINTER(1), test_masters_take_turns);
    g_test_add_func("/next-master-takes-over", test_next_master_takes_over);
    g_test_add_func("/sync-packet", test_sync_packet);
    return g_test_run();
}
