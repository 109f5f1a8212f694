/* A master and its slaves, each a core of its own, on one simulated line. */
#include "bench.h"

#include "support/script.h"

enum {
    SLAVES = 4
};

/* Command 4 lights output 1 for good, and the procedure at command 6 flashes output 2. */
#define SLAVE "number %d|zbaddress 0x12,%d|wait 50|%s|on 1,0|hold: jump hold,9|on 2,5|off 2,0|return"

typedef struct {
    FrSim *master, *slaves[SLAVES];
} Bus;

/* The slaves have the numbers 2 to 5, and the radio addresses 0x1210 to 0x1213. */
static Bus bus_new(const char *master, const char *third_command)
{
    Bus bus = {run_listing(master)};

    for (int i = 0; i < SLAVES; i++) {
        g_autofree char *text = g_strdup_printf(SLAVE, i + 2, 0x10 + i, third_command);
        bus.slaves[i] = run_listing(text);
        fr_sim_attach(bus.master, 0, bus.slaves[i], 0);
    }
    return bus;
}

static void assert_lit(const Bus *bus, gint64 time_ms, guint16 pin, const char *expected)
{
    char lit[SLAVES + 1] = "";

    fr_sim_run_until(bus->master, time_ms);
    for (int i = 0; i < SLAVES; i++)
        lit[i] = fr_sim_output(bus->slaves[i], pin) ? 'x' : '.';
    g_assert_cmpstr(lit, ==, expected);
}

static void test_selection(void)
{
    static const char *const cases[][2] = {
        {"", "xxxx"},
        {"slaves 0x00,0x00", "xxxx"},
        {"slaves 0x02,0xFF", "x..."},
        {"slaves 0x00,0x01", "x.x."},
        {"slaves 0x03,0x01", "...."},
        {"slaves 0x02,0xFF|zbmask 0xFF,0xFE|zbresult 0x12,0x12", "..xx"},
        {"zbmask 0xFF,0x00|zbresult 0x13,0x00", "...."},
        {"zbmask 0xFF,0xFF|zbresult 0x12,0x10|slaves 0x05,0xFF", "...x"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *master = g_strconcat("wait 10|", cases[i][0], "|sendjump 4,1|stop", NULL);
        Bus bus = bus_new(master, "stop");

        assert_lit(&bus, 99, 0, "....");
        assert_lit(&bus, 100, 0, cases[i][1]);
        fr_sim_free(bus.master);
    }
}

static void test_call_returns_to_the_program(void)
{
    Bus bus =
        bus_new("select 2,10|start two|hold: jump hold,9|two: slaves 1,1|sendcall 6,1|kill 2,10", "wait 0");

    assert_lit(&bus, 100, 1, ".x.x");
    assert_lit(&bus, 150, 1, "....");
    assert_lit(&bus, 150, 0, ".x.x");
    assert_lit(&bus, 500, 0, "xxxx");
    fr_sim_free(bus.master);
}

static void test_call_wakes_a_stopped_unit(void)
{
    Bus bus = bus_new("wait 100|sendcall 6,1|stop", "stop");

    assert_lit(&bus, 1000, 1, "xxxx");
    assert_lit(&bus, 1050, 1, "....");
    g_assert_false(asou4_sequencer_is_running(&unit_of(bus.slaves[0])->sequencer));
    g_assert_cmpuint(unit_of(bus.slaves[0])->sequencer.fault.error, ==, 0);
    fr_sim_free(bus.master);
}

/* The CRCs were worked out apart from the firmware. */
static void test_bytes_on_the_line(void)
{
    g_autoptr(FrSim) sim = run_listing("level 2,30|slaves 2,0xFF|sendcall 7,3|stop");
    const Step steps[] = {
        BINARY_STEP("", "\x00\x10\x01\x00\x00\x04\x08\x00\x01\x03\x07\x00\xFF\x00\x02\x61\x39"),
        BINARY_STEP("\x01\x03\x00\x00\x00\x02\xC4\x0B", "\x01\x03\x04\x00\x00\x00\x1E\x7A\x3B"),
        BINARY_STEP("\x02\x03\x00\x00\x00\x02\xC4\x38", ""),
        BINARY_STEP("\x01\x06\x00\x00\x00\x3D\x48\x1B", "\x01\x86\x03\x02\x61"),
        {0},
    };

    script_run_on_core(sim, 0, steps);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/selection", test_selection);
    g_test_add_func("/call-returns-to-the-program", test_call_returns_to_the_program);
    g_test_add_func("/call-wakes-a-stopped-unit", test_call_wakes_a_stopped_unit);
    g_test_add_func("/bytes-on-the-line", test_bytes_on_the_line);
    return g_test_run();
}
