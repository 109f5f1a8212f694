/* Settings, register files and value formats. */
#include "devices/k3106/settings.h"
#include "devices/k3106/value.h"
#include "k3106/bench.h"

static char *sample_path(const char *name)
{
    return g_build_filename(g_getenv("FERRULE_SOURCE"), "tests/k3106/samples", name, NULL);
}

static void test_blank_is_a_new_unit(void)
{
    K3106Settings settings;

    k3106_settings_init(&settings);
    g_autoptr(GBytes) written = fr_k3106_settings_write(&settings);
    const char *blank = fr_k3106_settings_formats->blank;
    g_autofree char *problems = test_problems(&fr_k3106_device, NULL, "a.k3106", blank);

    g_assert_cmpmem(g_bytes_get_data(written, NULL), g_bytes_get_size(written), blank, strlen(blank));
    g_assert_cmpstr(problems, ==, "");
}

static void test_sample(void)
{
    g_autofree char *path = sample_path("settings-1.k3106"), *sheet_path = test_file("sheet.txt", "", 0),
                    *sheet = NULL;
    g_autoptr(FrProgram) program =
        fr_program_load(&fr_k3106_device, fr_k3106_device.models, path, NULL, NULL);
    const K3106Settings *settings = program->data;

    /* This is also the record in the unit's flash. */
    g_autoptr(GByteArray) start = bytes_of("01 00  06 01 00 00 04 C0 FF FF 02  06 01 00 00 04 C0 FF FF 01 "
                                           "C0A80A01 FFFFFF00 020000310601 01  00 00 07 00");
    g_assert_cmpmem(settings, start->len, start->data, start->len);
    g_assert_cmpuint(sizeof *settings, ==, 178);
    g_assert_true(k3106_route_is_set(&settings->lans[0], 1, 3));

    g_assert_true(fr_program_save(program, sheet_path, NULL));
    g_assert_true(g_file_get_contents(sheet_path, &sheet, NULL, NULL));
    assert_contains(sheet, "RS-485 port 2: Master\n");
    assert_contains(sheet, "Таймаут ответа              192  hex C0  (100 ms)\n");
    assert_contains(sheet, "16..18, 117  hex 10 11 12 75\n");
}

static void test_problems_in_settings(void)
{
    static const char *const cases[][3] = {
        {"\"version\": 1", "\"version\": 2", "newer"},
        {"19200", "19201", "a.k3106:5:14: error: RS-485 port 1, Speed: “19201” is not one of"},
        {"\"slave\": 1", "\"slave\": 256", "from 0 to 255"},
        {"\"slave\": 1", "\"slave\": 0", "warning: RS-485 port 1, Slave address: Address 0 is a broadcast"},
        {"\"slave\": 1,", "", "slave"},
        {"\"slave\": 1", "\"slave\": 1, \"slaev\": 2", "slaev"},
        {"\"transit-port\": 2", "\"transit-port\": 3", "from 1 to 2"},
        {"\"max-master\": 0,\n    \"transit-port\": 2,\n    \"reply-delay\": 4,\n    \"reply-timeout\": 192",
         "\"max-master\": 2, \"transit-port\": 2, \"reply-delay\": 4, \"reply-timeout\": 255",
         "longer than the reply timeout"},
        {"192.168.10.1", "192.168.10", "four numbers"},
        {"192.168.10.1", "192.168.10.255", "error: LAN 1, IP address: With this mask"},
        {"192.168.10.1", "224.0.0.1", "begins with 224"},
        {"192.168.10.1", "192.168.10.2", "warning: LAN 2, IP address: Both"},
        {"255.255.255.0", "255.0.255.0", "not a mask"},
        {"255.255.255.0", "255.255.255.254", "not a mask"},
        {"02:00:00:31:06:01", "03:00:00:31:06:01", "even byte"},
        {"02:00:00:31:06:01", "02:00:00:31:06", "six hexadecimal"},
        {"\"transit-1\": \"\"", "\"transit-1\": \"9..3\"", "from 9 to 255"},
        {"\"transit-1\": \"\"", "\"transit-1\": \"1\"", "own ID"},
        {"\"transit-1\": \"\"", "\"transit-1\": \"0x10-0x12\"", "transit to it is blocked"},
        {"\"\",\n    \"transit-2\": \"\"", "\"4..6\", \"transit-2\": \"5\"",
         "error: LAN 1, Transit to RS-485 port 2: Address 5"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = g_string_new(fr_k3106_settings_formats->blank);

        g_assert_cmpuint(g_string_replace(text, cases[i][0], cases[i][1], 1), ==, 1);
        g_autofree char *problems = test_problems(&fr_k3106_device, NULL, "a.k3106", text->str);
        assert_contains(problems, cases[i][2]);
    }
}

static void test_modes(void)
{
    g_assert_cmpint(k3106_bus_mode(&(K3106BusSettings){.master = 0, .max_master = 0}), ==, K3106_MASTER);
    g_assert_cmpint(k3106_bus_mode(&(K3106BusSettings){.master = 4, .max_master = 3}), ==, K3106_SLAVE);
    g_assert_cmpint(k3106_bus_mode(&(K3106BusSettings){.master = 3, .max_master = 3}), ==,
                    K3106_MULTI_MASTER);
}

static void test_register_files(void)
{
    static const char *const bad[][2] = {
        {"register,value\n4096,1\n", "a.csv:2:1: error: Register: “4096”"},
        {"register,value\n1,65536\n", "a.csv:2:3: error: Value: “65536”"},
        {"register,value\n1,1\nr0x1,2\n", "a.csv:3:1: error: Register 1 is already on line 2"},
        {"register,value\n", "no registers"},
    };
    g_autoptr(FrProgram) program = test_program(&fr_k3106_device, NULL, "a.csv",
                                                "Boiler room\n\nValue;Name;Register\n-1;x;R0x10\n\"7\";;2\n");
    g_autoptr(GBytes) written = program->format->write(program, NULL);
    static const char clean[] = "register,value\n2,7\n16,65535\n";

    g_assert_cmpmem(g_bytes_get_data(written, NULL), g_bytes_get_size(written), clean, strlen(clean));
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autofree char *problems = test_problems(&fr_k3106_device, NULL, "a.csv", bad[i][0]);
        assert_contains(problems, bad[i][1]);
    }
}

static void test_values(void)
{
    static const struct {
        FrK3106Format format;
        const char *text;
        guint16 words[2];
    } good[] =
        {
            {{FR_K3106_DECIMAL, 1}, "65535", {0xFFFF}},
            {{FR_K3106_DECIMAL, 0.1}, "3.3", {33}},
            {{FR_K3106_SIGNED, 1}, "-32768", {0x8000}},
            {{FR_K3106_SIGNED, -0.5}, "0", {0}},
            {{FR_K3106_HEX, 0.1}, "0x0B1F", {0x0B1F}},
            {{FR_K3106_BITS, 1}, "1000 0000 0000 0101", {0x8005}},
            {{FR_K3106_U32, 1}, "4294901761", {0xFFFF, 0x0001}},
            {{FR_K3106_U32_LOW_FIRST, 1}, "131071", {0xFFFF, 0x0001}},
            {{FR_K3106_S32, 1}, "-65535", {0xFFFF, 0x0001}},
            {{FR_K3106_S32_LOW_FIRST, 0.001}, "-2147483.648", {0x0000, 0x8000}},
            {{FR_K3106_FLOAT, 1}, "3.141593", {0x4049, 0x0FDC}},
            {{FR_K3106_FLOAT_LOW_FIRST, 2}, "-3", {0x0000, 0xBFC0}},
        },
      bad[] = {
          {{FR_K3106_DECIMAL, 1}, "65536"}, {{FR_K3106_DECIMAL, 1}, "-1"}, {{FR_K3106_DECIMAL, 0.1}, "3.25"},
          {{FR_K3106_SIGNED, 1}, "32768"},  {{FR_K3106_HEX, 1}, "10000"},  {{FR_K3106_BITS, 1}, "12"},
          {{FR_K3106_FLOAT, 1}, "1e39"},    {{FR_K3106_FLOAT, 1}, "nan"},  {{FR_K3106_U32, 1}, ""},
      };
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_autofree char *text = fr_k3106_value_text(good[i].format, good[i].words);
        guint16 words[2] = {0};

        g_assert_cmpstr(text, ==, good[i].text);
        g_assert_true(fr_k3106_value_parse(good[i].format, text, words, NULL));
        g_assert_cmpmem(words, sizeof words, good[i].words, sizeof words);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_assert_false(fr_k3106_value_parse(bad[i].format, bad[i].text, (guint16[2]){0}, &error));
        assert_fails(error, FR_ERROR_INVALID, bad[i].text);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/blank-is-a-new-unit", test_blank_is_a_new_unit);
    g_test_add_func("/sample", test_sample);
    g_test_add_func("/problems-in-settings", test_problems_in_settings);
    g_test_add_func("/modes", test_modes);
    g_test_add_func("/register-files", test_register_files);
    g_test_add_func("/values", test_values);
    return g_test_run();
}
