#include "k3106/bench.h"

enum {
    BUS1 = K3106_PORT_BUS,
    BUS2,
    LAN1 = K3106_PORT_LAN1
};

static void test_functions(void)
{
    g_autoptr(Bench) bench = bench_new(NULL);

    bench_ask(bench, BUS1, "01 00 00 20", "01 00 00 20");
    bench_ask(bench, BUS1, "01 06 00 10 12 34 85 78", "01 06 00 10 12 34 85 78");
    bench_ask(bench, BUS2, "01 04 00 10 00 01 30 0F", "01 04 02 12 34 B4 47");
    bench_ask(bench, BUS1, "01 10 0F FE 00 02 04 AB CD 00 07 CC 8E", "01 10 0F FE 00 02 23 2C");
    bench_ask(bench, BUS1, "01 03 0F FE 00 02 A6 EF", "01 03 04 AB CD 00 07 0A 2A");
    bench_ask(bench, LAN1, "BEEF 0000 0006 01 03 0FFF 0001", "BEEF 0000 0005 01 03 02 0007");
    bench_ask(bench, BUS2, "01 7A +", "01 7A 10 01 00 4B2D3331303620 46657272756C65 +");
}

static void test_exceptions(void)
{
    g_autoptr(Bench) bench = bench_new(NULL);

    bench_ask(bench, BUS1, "01 01 0000 0001 +", "01 81 01 +");
    bench_ask(bench, BUS1, "01 2B 0E 01 00 +", "01 AB 01 +");
    bench_ask(bench, BUS1, "01 03 0FFF 0002 +", "01 83 02 +");
    bench_ask(bench, BUS1, "01 06 1000 0001 +", "01 86 02 +");
    bench_ask(bench, BUS1, "01 03 0000 007E +", "01 83 03 +");
    bench_ask(bench, BUS1, "01 04 0000 0000 +", "01 84 03 +");
    bench_ask(bench, BUS1, "01 10 0FFF 0002 04 0001 0002 +", "01 90 02 +");
    bench_ask(bench, BUS1, "01 10 0000 0002 02 0001 +", "01 90 03 +");
    bench_ask(bench, BUS1, "01 03 0FFF 0001 +", "01 03 02 0000 +");
    bench_ask(bench, LAN1, "0001 0000 0004 01 03 0000", "0001 0000 0003 01 83 03");
}

static void test_addresses(void)
{
    K3106Settings settings = gateway_settings();

    settings.buses[0].slave = 255;
    g_autoptr(Bench) bench = bench_new(&settings);
    bench_ask(bench, BUS1, "01 03 0000 0001 +", "");
    bench_ask(bench, BUS1, "01 03 02 0007 +", "");
    bench_ask(bench, BUS1, "00 06 0000 0009 +", "");
    bench_ask(bench, BUS1, "00 03 0000 0001 +", "");
    bench_ask(bench, BUS1, "FF 03 0000 0001 +", "FF 03 02 0009 +");
    bench_ask(bench, BUS2, "01 03 0000 0001 +", ""); /* a master answers nobody */
}

static void test_reply_delay(void)
{
    K3106Settings settings = gateway_settings();

    settings.buses[0].speed = 0;
    settings.buses[0].reply_delay = 12;
    g_autoptr(Bench) bench = bench_new(&settings);
    g_assert_cmpint(fr_sim_output(bench->sim, K3106_PIN_BAUD), ==, 1200);
    bench_send(bench, BUS1, "01 00 +");
    bench_wait(bench, 99);
    bench_expect(bench, BUS1, "");
    bench_wait(bench, 1);
    bench_expect(bench, BUS1, "01 00 +");
    g_assert_cmpint(fr_sim_next_event(bench->sim), ==, G_MAXINT64);
}

static void test_clients_are_apart(void)
{
    K3106Settings settings = gateway_settings();

    settings.lans[1].id = 2;
    g_autoptr(Bench) bench = bench_new(&settings);
    g_assert_cmpint(K3106_PORT_LAN2 - LAN1, ==, 5);
    g_assert_cmpint(K3106_PORT_SERVICE - K3106_PORT_LAN2, ==, 8);
    for (guint port = LAN1; port < K3106_PORT_SERVICE; port++) {
        g_autofree char *half =
            g_strdup_printf("00%02X 0000 0006 %02X 06", port, port < K3106_PORT_LAN2 ? 1 : 2);
        bench_send(bench, port, half);
    }
    for (guint port = LAN1; port < K3106_PORT_SERVICE; port++) {
        g_autofree char *echo =
            g_strdup_printf("00%02X 0000 0006 %02X 06 0001 0002", port, port < K3106_PORT_LAN2 ? 1 : 2);
        bench_ask(bench, port, "0001 0002", echo);
    }
    bench_send(bench, LAN1, "0001 0000 0006 01");
    fr_sim_close_port(bench->sim, LAN1);
    bench_ask(bench, LAN1, "0002 0000 0002 01 00  0003 0000 0002 01 00",
              "0002 0000 0002 01 00  0003 0000 0002 01 00");
}

static void test_service_map_is_not_among_the_registers(void)
{
    g_autoptr(Bench) bench = bench_new(NULL);

    bench_ask(bench, BUS1, "01 03 7F07 0001 +", "01 83 02 +");
    bench_ask(bench, LAN1, "0001 0000 0006 01 06 7F07 0000", "0001 0000 0003 01 86 02");
    bench_ask(bench, LAN1, "0001 0000 0007 01 41 03 7F07 0001", "0001 0000 0003 01 C1 01");
    bench_ask(bench, BUS1, "01 41 03 7F07 0001 +", "01 41 03 02 0000 +");
    bench_ask(bench, K3106_PORT_SERVICE, "0001 0000 0006 01 03 7F07 0001", "0001 0000 0005 01 03 02 0000");
}

static void test_default_mode(void)
{
    K3106Settings settings = gateway_settings();

    settings.buses[0].slave = 7;
    g_autoptr(Bench) bench = bench_new(&settings);
    bench_wait(bench, 1);
    fr_sim_set_input(bench->sim, K3106_PIN_DEF, 1);
    bench_ask(bench, BUS1, "07 00 +", "07 00 +");

    fr_sim_power_cycle(bench->sim);
    bench_ask(bench, BUS1, "07 00 +", "");
    bench_ask(bench, BUS1, "00 03 0000 0001 +", "00 03 02 0000 +");
    bench_ask(bench, BUS2, "00 00 +", "00 00 +");

    fr_sim_set_input(bench->sim, K3106_PIN_DEF, 0);
    fr_sim_power_cycle(bench->sim);
    bench_ask(bench, BUS1, "07 00 +", "07 00 +");
}

static void walk(Rig *rig, const char *command, const char *line)
{
    g_autofree char *text = g_strconcat("menu ", command, NULL), *reply = NULL;

    g_assert_cmpint(fr_unit_send(rig->unit, text, &reply, NULL), ==, !g_str_has_prefix(line, "exception"));
    assert_contains(reply, line);
}

static void test_menu(void)
{
    static const char *const walked[][2] = {
        {"top", "01/05 Port 1 (RS-485)"},
        {"up", "05/05 System"},
        {"up", "04/05 Port LAN 2"},
        {"enter", "01/06 IP address: 192.168.10.2"},
        {"enter 10.0.0.256", "exception 03"},
        {"enter 10.0.0", "exception 03"},
        {"enter 10.0.0.07", "IP address: 10.0.0.7)"},
        {"down", "Mask: 255.255.255.0"},
        {"enter 255.0.255.0", "exception 03"},
        {"down", "ID: 01"},
        {"down", "MAC address: 02:00:00:31:06:02"},
        {"down", "Apply and leave"},
        {"enter", "04/05"},
        {"up", "03/05"},
        {"enter", "192.168.10.1"},
        {"enter 1.2.3.4", "1.2.3.4"},
        {"up", "06/06 Cancel"},
        {"enter", "03/05"},
        {"top", "01/05"},
        {"enter", "01/11 Speed: 19200"},
        {"enter 9601", "exception 03"},
        {"enter 307200", "Speed: 307200"},
        {"down", "Slave address: 01"},
        {"enter 100", "exception 03"},
        {"enter fa", "Slave address: FA"},
        {"up", "01/11"},
        {"up", "11/11"},
        {"up", "Apply"},
        {"enter", "01/05"},
    };
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);
    const K3106 *unit = fr_sim_state(rig->sim);

    rig_connect(rig);
    for (gsize i = 0; i < G_N_ELEMENTS(walked); i++)
        walk(rig, walked[i][0], walked[i][1]);
    g_assert_cmpint(fr_sim_output(rig->sim, K3106_PIN_BAUD), ==, 307200);
    fr_sim_power_cycle(rig->sim);
    g_assert_cmpmem(unit->settings.lans[0].ip, 4, "\xC0\xA8\x0A\x01", 4);
    g_assert_cmpmem(unit->settings.lans[1].ip, 4, "\x0A\x00\x00\x07", 4);

    fr_values_set(rig->values, "unit", "250");
    rig_connect(rig);
    g_assert_true(rig_set(rig, "r5=5", NULL));
    walk(rig, "up", "System");
    walk(rig, "enter", "01/02 Command");
    walk(rig, "enter 03", "exception 03");
    walk(rig, "enter 01", "Command");
    g_assert_cmpuint(unit->vm.registers[5], ==, 0);
    walk(rig, "up", "System");
    walk(rig, "enter", "Command");
    walk(rig, "enter 02", "Command");
    g_assert_cmpuint(unit->settings.buses[0].slave, ==, 1);
}

/* Frames with good checksums and headers get past the framing, to where the damage could be done. */
static void test_survives_any_frame(void)
{
    static const guint8 functions[] = {0x00, 0x03, 0x06, 0x10, 0x11, 0x41, 0x42,
                                       0x50, 0x51, 0x52, 0x6D, 0x7A, 0x7D, 0x83};
    g_autoptr(GRand) random = g_rand_new_with_seed(3106);
    K3106Settings settings = gateway_settings();

    k3106_route_set(&settings.lans[0], 1, 2);
    g_autoptr(Bench) bench = bench_new(&settings);
    for (int round = 0; round < 4000; round++) {
        guint8 port = (guint8)g_rand_int_range(random, 0, K3106_PORTS);
        int length = g_rand_int_range(random, 0, round % 8 ? 8 : FW_MODBUS_MAX_PDU);
        g_autoptr(GString) hex = g_string_new(NULL);

        if (port >= LAN1)
            g_string_printf(hex, "0001 0000 %04X", length + 2);
        g_string_append_printf(hex, "%02X%02X", g_rand_int_range(random, 0, 3),
                               functions[round % G_N_ELEMENTS(functions)]);
        while (length-- > 0)
            g_string_append_printf(hex, "%02X",
                                   g_rand_int_range(random, 0, g_rand_boolean(random) ? 5 : 256));
        bench_send(bench, port, g_string_append(hex, port < LAN1 || round % 16 == 0 ? "+" : "")->str);
        bench_wait(bench, g_rand_int_range(random, 0, 30));
    }
    bench_wait(bench, 10000);
    for (guint port = 0; port < K3106_PORTS; port++)
        g_byte_array_set_size(bench->sent[port], 0);
    bench_ask(bench, BUS1, "01 00 +", "01 00 +");
    bench_ask(bench, LAN1, "0001 0000 0002 01 00", "0001 0000 0002 01 00");
}

static void test_fits_the_microcontroller(void)
{
    g_test_message("%zu bytes of state", k3106_core.state_size);
    g_assert_cmpuint(k3106_core.state_size, <, 25 * 1024);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/functions", test_functions);
    g_test_add_func("/exceptions", test_exceptions);
    g_test_add_func("/addresses", test_addresses);
    g_test_add_func("/reply-delay", test_reply_delay);
    g_test_add_func("/clients-are-apart", test_clients_are_apart);
    g_test_add_func("/service-map-is-not-among-the-registers", test_service_map_is_not_among_the_registers);
    g_test_add_func("/default-mode", test_default_mode);
    g_test_add_func("/menu", test_menu);
    g_test_add_func("/survives-any-frame", test_survives_any_frame);
    g_test_add_func("/fits-the-microcontroller", test_fits_the_microcontroller);
    return g_test_run();
}
