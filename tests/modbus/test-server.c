/* The server kit against literal frames, whose CRCs come from pymodbus. */
#include "toy-core.h"

#include "support/checks.h"
#include "support/script.h"

#define LATE_STEP(request, reply, ms)                                                                        \
    {                                                                                                        \
        request, reply, sizeof(request) - 1, sizeof(reply) - 1, ms                                           \
    }

#define READ_ZERO "\x01\x03\x00\x00\x00\x01\x84\x0A"
#define ZERO_IS_ZERO "\x01\x03\x02\x00\x00\xB8\x44"

static void run(guint8 port, const Step *steps)
{
    g_autoptr(FrSim) sim = fr_sim_new(&toy_core, 0);
    script_run_on_core(sim, port, steps);
}

static void test_functions(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x01\x06\x00\x01\x12\x34\xD5\x7D", "\x01\x06\x00\x01\x12\x34\xD5\x7D"),
        BINARY_STEP("\x01\x10\x00\x02\x00\x02\x04\x00\x0A\x01\x02\xD2\x25",
                    "\x01\x10\x00\x02\x00\x02\xE0\x08"),
        BINARY_STEP("\x01\x03\x00\x01\x00\x03\x54\x0B", "\x01\x03\x06\x12\x34\x00\x0A\x01\x02\x33\x90"),
        BINARY_STEP("\x01\x04\x00\x03\x00\x01\xC1\xCA", "\x01\x04\x02\x01\x02\x39\x61"),
        BINARY_STEP("\x02\x03\x00\x00\x00\x01\x84\x39", ""),
        LATE_STEP("\x01\x41\x01\x02\x03\x1D\x5D", "\x01\x41\x03\x02\x01\x3D\x5C", 20),
        {0},
    };
    run(TOY_RTU, steps);
}

static void test_exceptions(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x01\x01\x00\x00\x00\x01\xFD\xCA", "\x01\x81\x01\x81\x90"),
        BINARY_STEP("\x01\x03\x0F\xFF\x00\x02\xF7\x2F", "\x01\x83\x02\xC0\xF1"),
        BINARY_STEP("\x01\x03\xFF\xFF\x00\x02\xC4\x2F", "\x01\x83\x02\xC0\xF1"),
        BINARY_STEP("\x01\x03\x00\x00\x00\x00\x45\xCA", "\x01\x83\x03\x01\x31"),
        BINARY_STEP("\x01\x03\x00\x00\x00\x7E\xC5\xEA", "\x01\x83\x03\x01\x31"),
        LATE_STEP("\x01\x10\x00\x00\x00\x02\x02\x00\x01\x67\xD4", "\x01\x90\x03\x0C\x01", 20),
        LATE_STEP("\x01\x2B\x0E\x01\x00\x70\x77", "\x01\xAB\x01\x9E\xF0", 20),
        LATE_STEP("\x01\x03\x00\x20\xF0", "\x01\x83\x03\x01\x31", 250),
        LATE_STEP("\x01\x83\x02\xC0\xF1", "", 250),
        {0},
    };
    run(TOY_RTU, steps);
}

static void test_framing(void)
{
    static const Step steps[] = {
        BINARY_STEP("AT\r\x01\x03" READ_ZERO, ZERO_IS_ZERO),
        BINARY_STEP(READ_ZERO READ_ZERO, ZERO_IS_ZERO ZERO_IS_ZERO),
        /* Another unit's reply, a bad CRC, and a frame with a pause in it. */
        BINARY_STEP("\x02\x03\x04\x00\x01\x00\x02\x19\x32" READ_ZERO, ZERO_IS_ZERO),
        BINARY_STEP("\x01\x03\x00\x00\x00\x01\x84\x0B", ""),
        LATE_STEP("\x01\x03\x00\x00", "", 100),
        BINARY_STEP("\x00\x01\x84\x0A", ZERO_IS_ZERO),
        /* Data that is itself a request to write register 0. */
        BINARY_STEP("\x01\x10\x00\x10\x00\x04\x08\x01\x06\x00\x00\x00\xFF\xC9\x8A\x37\x8E",
                    "\x01\x10\x00\x10\x00\x04\xC0\x0F"),
        BINARY_STEP(READ_ZERO, ZERO_IS_ZERO),
        /* A long write that was cut short holds up the next request only until the line is quiet. */
        LATE_STEP("\x01\x10\x00\x00\x00\x64\xC8\x01\x02" READ_ZERO, ZERO_IS_ZERO, 250),
        {0},
    };
    run(TOY_RTU, steps);
}

static void test_tcp(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x12\x34\x00\x00\x00\x06\xFF\x06\x00\x01\x00\x07",
                    "\x12\x34\x00\x00\x00\x06\xFF\x06\x00\x01\x00\x07"),
        BINARY_STEP("\x00\x02\x00\x00\x00\x06\x01\x03", ""),
        BINARY_STEP("\x00\x01\x00\x01", "\x00\x02\x00\x00\x00\x05\x01\x03\x02\x00\x07"),
        BINARY_STEP("\x00\x03\x00\x00\x00\x03\x01\x03\x00", "\x00\x03\x00\x00\x00\x03\x01\x83\x03"),
        BINARY_STEP("GET /"
                    "\x0A\x0B\x00\x00\x00\x02\x01\x07",
                    "\x0A\x0B\x00\x00\x00\x03\x01\x87\x01"),
        {0},
    };
    run(TOY_TCP, steps);
}

static void test_identity(void)
{
    static const FwFirmware firmware = {"mps2-an385", "1.2.3", 0xA1B2C3D4};
    static const char expected[] = "Ferrule\x01\x00\x02\x13\x89\xA1\xB2\xC3\xD4"
                                   "toy\0\0\0\0\0mps2-an385\0\0\0\0\0\0"
                                   "1.2.3\0\0\0\0\0\0\0\0\0\0";
    FwIdentity identity = fw_identity(&(FwBoard){.firmware = &firmware}, "toy", 2);
    guint8 bytes[FW_IDENTITY_SIZE];

    identity.service_port = 5001;
    fw_identity_encode(&identity, bytes);
    g_assert_cmpmem(bytes, sizeof bytes, expected, sizeof expected);

    memset(bytes + 16, 0xFF, sizeof bytes - 16);
    g_assert_true(fw_identity_decode(bytes, sizeof bytes, &identity));
    g_assert_cmpstr(identity.device, ==, "???????");
    g_assert_false(fw_identity_decode(bytes, sizeof bytes - 1, &identity));
}

static void test_recovers_from_any_junk(void)
{
    static const Step steps[] = {BINARY_STEP(READ_ZERO, ZERO_IS_ZERO), {0}};

    for (guint32 seed = 0; seed < 50; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(FrSim) sim = fr_sim_new(&toy_core, 0);

        for (int i = 0; i < 600; i++)
            fr_sim_receive(sim, TOY_RTU, &(guint8){(guint8)g_rand_int_range(random, 2, 256)}, 1);
        fr_sim_run_until(sim, 250);
        g_assert_cmpint(fr_sim_next_event(sim), ==, G_MAXINT64);
        script_run_on_core(sim, TOY_RTU, steps);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/modbus/server/functions", test_functions);
    g_test_add_func("/modbus/server/exceptions", test_exceptions);
    g_test_add_func("/modbus/server/framing", test_framing);
    g_test_add_func("/modbus/server/tcp", test_tcp);
    g_test_add_func("/modbus/server/identity", test_identity);
    g_test_add_func("/modbus/server/recovers-from-any-junk", test_recovers_from_any_junk);
    return g_test_run();
}
