/* The client against literal frames, whose CRCs come from pymodbus. */
#include "base/text.h"
#include "link/modbus-service.h"
#include "link/modbus-text.h"
#include "support/checks.h"
#include "support/script.h"

#define READ "\x01\x03\x00\x10\x00\x01\x85\xCF"
#define SEVEN "\x01\x03\x02\x00\x07\xF9\x86"

static FrLink *scripted(const Step *steps, gsize chunk)
{
    return fr_link_new(script_new(steps, chunk), (FrLinkSettings){0}, NULL);
}

static void expect_sevens(FrModbusFraming framing, guint8 unit, const Step *steps, int reads)
{
    for (gsize chunk = 0; chunk < 4; chunk++) {
        g_autoptr(FrLink) link = scripted(steps, chunk);
        g_autoptr(FrModbus) modbus = fr_modbus_new(link, framing, unit, NULL);
        g_autoptr(GError) error = NULL;

        for (int i = 0; i < reads; i++) {
            guint16 value = 0;
            fr_modbus_read(modbus, 16, 1, &value, &error);
            g_assert_no_error(error);
            g_assert_cmpuint(value, ==, 7);
        }
    }
}

static void test_rtu_finds_its_reply(void)
{
    static const Step steps[] = {
        BINARY_STEP(READ, SEVEN),
        BINARY_STEP(READ, READ SEVEN),
        BINARY_STEP(READ, "\xFF\x03\xF0\x01" SEVEN),
        BINARY_STEP(READ, "\x02\x03\x00\x10\x00\x01\x85\xFC"
                          "\x02\x03\x02\x00\x09\x3C\x42" SEVEN),
        BINARY_STEP(READ, "\x01\x03\x04\x00\x08\x00\x09\xBB\xF7" SEVEN),
        BINARY_STEP(READ, "\x01\x03\x02\x00\x09\xF9\x86"),
        BINARY_STEP(READ, SEVEN),
        {0},
    };
    expect_sevens(FR_MODBUS_RTU, 1, steps, 6);
}

static void test_every_unit(void)
{
    static const Step zero[] = {
        BINARY_STEP("\x00\x03\x00\x10\x00\x01\x84\x1E", "\x00\x03\x02\x00\x07\xC4\x46"), {0}};
    static const Step last[] = {
        BINARY_STEP("\xFF\x03\x00\x10\x00\x01\x90\x11", "\xFF\x03\x02\x00\x07\xD0\x52"), {0}};

    expect_sevens(FR_MODBUS_RTU, 0, zero, 1);
    expect_sevens(FR_MODBUS_RTU, 255, last, 1);
}

static void test_tcp_matches_transactions(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x00\x01\x00\x00\x00\x06\x01\x03\x00\x10\x00\x01", ""),
        BINARY_STEP("\x00\x01\x00\x00\x00\x06\x01\x03\x00\x10\x00\x01",
                    "\x00\x01\x00\x00\x00\x05\x01\x03\x02\x00\x07"),
        BINARY_STEP("\x00\x02\x00\x00\x00\x06\x01\x03\x00\x10\x00\x01",
                    "\x00\x01\x00\x00\x00\x05\x01\x03\x02\x00\x09"
                    "\x00\x02\x00\x00\x00\x05\x01\x03\x02\x00\x07"),
        BINARY_STEP("\x00\x03\x00\x00\x00\x06\x01\x03\x00\x10\x00\x01",
                    "\x03\x02\x00\x09"
                    "\x00\x03\x00\x00\x00\x05\x01\x03\x02\x00\x07"),
        {0},
    };
    expect_sevens(FR_MODBUS_TCP, 1, steps, 3);
}

static void test_failures(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x00\x01\x00\x00\x00\x06\x01\x03\x00\x10\x00\x01",
                    "\x00\x01\x00\x00\x00\x03\x01\x83\x02"),
        BINARY_STEP("\x00\x02\x00\x00\x00\x06\x01\x03\x00\x10\x00\x01",
                    "\x00\x02\x00\x00\x00\x04\x01\x03\x02\x00"),
        BINARY_STEP("\x00\x03\x00\x00\x00\x02\x01\x11", "\x00\x03\x00\x00\x00\x03\x01\x91\x01"),
        {0},
    };
    g_autoptr(FrLink) link = scripted(steps, 0);
    g_autoptr(FrModbus) modbus = fr_modbus_new(link, FR_MODBUS_TCP, 1, NULL);
    g_autoptr(GError) error = NULL;
    FwIdentity identity;
    gboolean is_ferrule;
    guint16 values[2];

    g_assert_false(fr_modbus_read(modbus, 16, 1, values, &error));
    g_assert_cmpuint(modbus->exception, ==, 2);
    assert_fails(error, FR_ERROR_REFUSED, "“read 16 1” with exception 02: the unit has no such register");
    g_assert_false(fr_modbus_read(modbus, 16, 1, values, &error));
    assert_fails(error, FR_ERROR_DAMAGED, "does not fit");
    g_assert_false(fr_modbus_read(modbus, 0xFFFF, 2, values, &error));
    assert_fails(error, FR_ERROR_INVALID, "past 65535");
    g_assert_true(fr_service_identify(modbus, &identity, &is_ferrule, NULL));
    g_assert_false(is_ferrule);
}

static void expect_sent(FrModbus *modbus, const char *text, const char *expected, gboolean succeeds)
{
    g_autofree char *reply = NULL;

    g_assert_cmpint(fr_modbus_send_text(modbus, text, &reply, NULL), ==, succeeds);
    g_assert_cmpstr(reply, ==, expected);
}

static void test_typed_requests(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x09\x03\x00\x10\x00\x01\x84\x87", "\x09\x03\x02\x00\x07\x18\x47"),
        BINARY_STEP("\x01\x06\x00\x10\xFF\xFF\x89\xBF", "\x01\x06\x00\x10\xFF\xFF\x89\xBF"),
        BINARY_STEP("\x01\x7A\x81\xC3", "\x01\x7A\x4B\x33\x56\xE4"),
        BINARY_STEP(READ, "\x01\x83\x06\xC1\x32"),
        BINARY_STEP("\x01\x06\x00\x10\x00\x01\x49\xCF", ""),
        {0},
    };
    g_autoptr(FrLink) link = scripted(steps, 0);
    g_autoptr(FrModbus) modbus = fr_modbus_new(link, FR_MODBUS_RTU, 1, NULL);

    expect_sent(modbus, "09 03 0010 0001", "03 02 00 07 (value 7)", TRUE);
    expect_sent(modbus, "write r16=-1", "06 00 10 FF FF (wrote register 16 (0x0010))", TRUE);
    expect_sent(modbus, "7a", "7A 4B 33 (function 0x7A with data 4B 33)", TRUE);
    expect_sent(modbus, "READ 0x10", "83 06 (exception 06: the unit is busy; ask again later)", FALSE);
    expect_sent(modbus, "write 16 1", NULL, FALSE);
}

static void test_parsing(void)
{
    static const char *const cases[][2] = {
        {"read-input 1 125", "04 00 01 00 7D"},
        {"write 2 10, 0x102", "10 00 02 00 02 04 00 0A 01 02"},
        {"identify", "11"},
        {"0x03 0000 0001", "03 00 00 00 01"},
        {"01 03 00 00 00 01 84 0A", "03 00 00 00 01"},
        {" ", "empty"},
        {"read", "takes an address"},
        {"read 0 126", "125"},
        {"write 1 65536", "65535"},
        {"03 0", "“0” is neither"},
        {"identify 1", "Nothing may follow"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) pdu = fr_modbus_parse_request(cases[i][0], &(guint8){1}, &error);

        if (pdu) {
            g_autofree char *hex = fr_bytes_to_hex(g_bytes_get_data(pdu, NULL), g_bytes_get_size(pdu));
            g_assert_cmpstr(hex, ==, cases[i][1]);
        } else {
            assert_fails(error, FR_ERROR_INVALID, cases[i][1]);
        }
    }
}

static void test_explaining(void)
{
    static const Step cases[] = {
        BINARY_STEP("\x01\x03\x00\x10\x00\x02\xC5\xCE", "unit 1: read 2 registers from 16 (0x0010)"),
        BINARY_STEP("\x00\x02\x00\x00\x00\x07\x05\x03\x04\x00\x07\xFF\xFF", "unit 5: values 7 65535"),
        BINARY_STEP("\x01\x10\x00\x02\x00\x02\x04\x00\x0A\x01\x02\xD2\x25",
                    "unit 1: write 2 registers from 2 (0x0002): 10 258"),
        BINARY_STEP("\x01\x10\x7F\x10\x00\x01\x02\x00\x02\xAB\xC6", "unit 1: begin a draft: settings"),
        BINARY_STEP("\x01\x03\x80\x78\x00\x78\xEC\x31", "unit 1: read 240 bytes at 240"),
        {"noise", NULL, 5},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(cases[i].request, cases[i].request_length);
        FrTraffic traffic = {.kind = FR_TRAFFIC_REPORT, .bytes = bytes};
        g_autofree char *words = fr_modbus_explain(&traffic, fr_service_describe);

        g_assert_cmpstr(words, ==, cases[i].reply);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/modbus/client/rtu-finds-its-reply", test_rtu_finds_its_reply);
    g_test_add_func("/modbus/client/every-unit", test_every_unit);
    g_test_add_func("/modbus/client/tcp-matches-transactions", test_tcp_matches_transactions);
    g_test_add_func("/modbus/client/failures", test_failures);
    g_test_add_func("/modbus/client/typed-requests", test_typed_requests);
    g_test_add_func("/modbus/client/parsing", test_parsing);
    g_test_add_func("/modbus/client/explaining", test_explaining);
    return g_test_run();
}
