#include "devices/mp714/profile.h"
#include "support/checks.h"

#define PROFILE(members) "{\"format\": \"ferrule-mp714\", \"version\": 1,\n" members "}"
#define SIGNALS(members) PROFILE("\"signals\": {\n" members "}")

static FrProgram *load_unchanged_by_saving(const char *path)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrProgram *program = fr_program_load(&fr_mp714_device, fr_mp714_device.models, path, diagnostics, NULL);

    g_assert_cmpuint(fr_diagnostics_count(diagnostics), ==, 0);
    g_autoptr(GBytes) written = fr_mp714_profile_write(program->data);
    g_assert_true(g_bytes_equal(written, program->source->bytes));
    return program;
}

static void test_stored_sample(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("FERRULE_SOURCE"), "tests/mp714/samples/version-1.mp714", NULL);
    g_autoptr(FrProgram) program = load_unchanged_by_saving(path);
    FrMp714Settings held = {.relays = 0xE, .inputs = 0x20002, .saved_inputs = 0x20004, .levels = 0x9};
    FrMp714Settings wanted = fr_mp714_profile_over(program->data, &held);

    g_assert_cmphex(wanted.relays, ==, 0xD);
    g_assert_cmphex(wanted.inputs, ==, 0x20005);
    g_assert_cmphex(wanted.saved_inputs, ==, 0x20001);
    g_assert_cmphex(wanted.levels, ==, 0xA);
    g_assert_cmpstr(wanted.texts[FR_MP714_USER_DATA], ==, "\xCD\xE0\xF1\xEE\xF1");
    g_assert_cmpstr(wanted.texts[FR_MP714_DESCRIPTOR], ==, "Насос, №2");

    g_autofree char *trace =
        test_trace(program, "relay1 io1..2 adc4", 100, "10,io1,1\n20,io2,0\n30,adc4,645\n");
    g_assert_cmpstr(trace, ==, "0,relay1,1\n0,io1,0\n0,io2,1\n0,adc4,0\n10,io1,1\n30,adc4,645\n");
}

static void test_bundled(void)
{
    g_autoptr(GPtrArray) paths = fr_bundled_programs(&fr_mp714_device);

    g_assert_cmpuint(paths->len, >=, 3);
    for (guint i = 0; i < paths->len; i++)
        fr_program_unref(load_unchanged_by_saving(paths->pdata[i]));
    fr_program_unref(test_program(&fr_mp714_device, NULL, "a.mp714", fr_mp714_profile_kind.formats->blank));
}

static void test_problems_are_placed(void)
{
    static const char *const cases[][2] = {
        {PROFILE("\"user_data\": \"123456789012345678901234567890123\""),
         "2:14: error: User data: the unit keeps at most 32 bytes, and this takes 33"},
        {PROFILE("\"descriptor\": \"яяяяяяяяяяяяяяяяя\""),
         "2:15: error: USB descriptor: the unit keeps at most 32"},
        {PROFILE("\"user_data\": \"a\\r$KE,RST\""), "2:14: error: User data: a line break"},
        {PROFILE("\"user_data\": [65, 10]"), "2:14: error: User data: a line break"},
        {PROFILE("\"user_data\": [0]"), "2:15: error: “user_data” must be a whole number from 1 to 255"},
        {PROFILE("\"user_data\": \"NOTSET\""), "the unit’s word for having none"},
        {PROFILE("\"descriptor\": \" a\""), "2:15: warning: USB descriptor: spaces at the start"},
        {PROFILE("\"relays\": []"), "2:1: error: “relays” is not known here"},
        {SIGNALS("\"io19\": {}"), "3:1: error: Unknown signal “io19”"},
        {SIGNALS("\"dir1\": {}"), "3:1: error: Unknown signal “dir1”"},
        {SIGNALS("\"io1\": {}, \"IO1\": {}"), "3:12: error: “IO1” is given twice"},
        {SIGNALS("\"io1\": {\"level\": 1}"), "3:8: error: “direction” is missing"},
        {SIGNALS("\"io1\": {\"direction\": \"input\", \"level\": 1}"), "3:31: error: io1 is an input"},
        {SIGNALS("\"io1\": {\"direction\": \"up\"}"), "3:22: error: “direction” must be one of"},
        {SIGNALS("\"relay1\": {\"on\": 2}"), "3:18: error: “on” must be true or false"},
        {SIGNALS("\"adc1\": {\"on\": true}"), "3:10: error: “on” is not known here"},
        {"{\"format\": \"ferrule-mp714\", \"version\": 2}", "1:40: error: A newer Ferrule"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *problems = test_problems(&fr_mp714_device, NULL, "a.mp714", cases[i][0]);
        assert_contains(problems, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/stored-sample", test_stored_sample);
    g_test_add_func("/bundled", test_bundled);
    g_test_add_func("/problems-are-placed", test_problems_are_placed);
    return g_test_run();
}
