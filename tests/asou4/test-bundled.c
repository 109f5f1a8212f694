/* The bundled programs, and the two files that are generated. FERRULE_UPDATE=1 writes those anew. */
#include "bench.h"

#include "devices/asou4/instructions.h"
#include "service/simulate.h"

enum {
    EFFECTS = 13
};

static char *read_text(const char *path)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void assert_current(const char *relative, const char *expected)
{
    g_autofree char *path = g_build_filename(g_getenv("FERRULE_SOURCE"), relative, NULL);

    if (g_getenv("FERRULE_UPDATE"))
        g_assert_true(g_file_set_contents(path, expected, -1, NULL));

    g_autofree char *text = read_text(path);
    g_assert_cmpstr(text, ==, expected);
}

static void test_reference_is_current(void)
{
    g_autofree char *text = fr_asou4_write_reference();
    assert_current("docs/asou4-commands.md", text);
}

/* The effects sort first among the bundled programs. */
static FrProgram *join_effects(void)
{
    g_autoptr(GPtrArray) paths = fr_bundled_programs(&fr_asou4_device);
    g_autoptr(GString) joined = g_string_new(NULL);

    for (guint i = 0; i < EFFECTS; i++) {
        g_autofree char *text = read_text(paths->pdata[i]);
        g_string_append_printf(joined, "startpoint %u,effect%u\neffect%u:\n%s", i + 1, i + 1, i + 1, text);
    }
    return test_program(&fr_asou4_device, "S", "factory.ou4", joined->str);
}

static void test_factory_table_is_current(void)
{
    g_autoptr(FrProgram) program = join_effects();
    const FrAsou4Program *data = program->data;
    g_autoptr(GString) text = g_string_new("/* Generated from firmware/programs/asou4/effect-*.ou4: run the "
                                           "asou4-bundled test with FERRULE_UPDATE=1. */\n"
                                           "#include \"asou4/image.h\"\n\n/* clang-format off */\nconst "
                                           "Asou4Command asou4_factory_commands[] = {\n");

    for (guint i = 0, effect = 0; i < data->used; i++) {
        Asou4Command command = data->image.commands[i];
        g_autofree char *name = g_ascii_strup(fr_asou4_instructions[command.code].name, -1);

        if (data->image.settings.starts[effect].command == i + 1)
            g_string_append_printf(text, "    /* Effect %u */\n", ++effect);
        g_string_append_printf(text, "    {ASOU4_%s, {%u, %u}},\n", name, command.operands[0],
                               command.operands[1]);
    }
    g_string_append_printf(text, "};\n\nconst uint8_t asou4_factory_command_count = %u;\n", data->used);
    g_string_append(text, "const uint8_t asou4_factory_starts[ASOU4_START_POINTS] = {");
    for (int i = 0; i < ASOU4_START_POINTS; i++)
        g_string_append_printf(text, i == 0 ? "%u" : ", %u", data->image.settings.starts[i].command);
    g_string_append(text, "};\n/* clang-format on */\n");
    assert_current("firmware/asou4/factory.c", text->str);
}

static char *factory_levels(guint point, gint64 until_ms)
{
    g_autoptr(FrSim) sim = fr_sim_new(&asou4_core, ASOU4_MODEL_S);

    asou4_reset(unit_of(sim));
    asou4_start(unit_of(sim), point);
    return follow_levels(sim, until_ms);
}

static void test_effects_do_what_their_names_say(void)
{
    static const struct {
        guint point;
        const char *part;
    } cases[] = {
        {2, "0:60,0,0,0 200:0,60,0,0 400:0,0,60,0 600:0,0,0,60 800:60,0,0,0"},
        {3, "0:60,60,0,0 200:0,60,60,0 400:0,0,60,60 600:60,0,0,60"},
        {4, "0:60,60,60,0 200:0,60,60,60"},
        {5, "0:0,0,0,60 200:0,0,60,0 400:0,60,0,0 600:60,0,0,0 800:0,0,0,60"},
        {6, "0:0,0,60,60 200:0,60,60,0"},
        {7, "0:0,60,60,60 200:60,60,60,0"},
        {8, "600:0,0,0,60 800:0,0,60,0 1000:0,60,0,0 1200:60,0,0,0 1400:0,60,0,0"},
        {9, "2400:60,60,60,60 2410:59,60,60,60"},
        {10, "1190:1,0,0,0 1200:0,0,0,0 1210:0,1,0,0"},
        {11, " 1000:20,60,20,0 "},
        {11, " 2600:20,60,20,0 "},
        {12, ",30,"},
        {13, "0:60,0,0,0 40:0,0,0,60 50:0,0,0,0"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *levels = factory_levels(cases[i].point, 3000);
        assert_contains(levels, cases[i].part);
    }
    for (guint point = EFFECTS + 1; point <= ASOU4_START_POINTS; point++) {
        g_autofree char *levels = factory_levels(point, 3000);
        g_assert_cmpstr(levels, ==, "0:0,0,0,0");
    }
}

static void test_all_run_on_the_smaller_model(void)
{
    g_autoptr(GPtrArray) paths = fr_bundled_programs(&fr_asou4_device);

    g_assert_cmpuint(paths->len, >=, EFFECTS + 3);
    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
        g_autoptr(FrProgram) program =
            fr_program_load(&fr_asou4_device, &fr_asou4_device.models[1], paths->pdata[i], diagnostics, NULL);
        g_autoptr(FrSim) sim = fr_simulate_program(program, NULL, NULL);

        g_assert_cmpuint(fr_diagnostics_count(diagnostics), ==, 0);
        fr_sim_run_until(sim, 60000);
        g_assert_true(fr_asou4_check_run(program, sim, NULL));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/reference-is-current", test_reference_is_current);
    g_test_add_func("/factory-table-is-current", test_factory_table_is_current);
    g_test_add_func("/effects-do-what-their-names-say", test_effects_do_what_their_names_say);
    g_test_add_func("/all-run-on-the-smaller-model", test_all_run_on_the_smaller_model);
    return g_test_run();
}
