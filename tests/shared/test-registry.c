/* What every device's table must hold to. */
#include "devices/registry.h"
#include "service/detect.h"
#include "service/program.h"
#include "support/checks.h"

/* A form passes each choice through gettext, so one that no N_() marks stays in English. */
static void assert_choices_translated(const char *catalogue, const FrField *field)
{
    for (const char *const *choice = field->choices; choice && *choice; choice++) {
        g_autofree char *entry = g_strdup_printf("\nmsgid \"%s\"\n", *choice);

        if (!g_ascii_isdigit(**choice) && !strstr(catalogue, entry))
            g_test_fail_printf("The choice \"%s\" of --%s is not in the catalogue", *choice, field->id);
    }
}

static void assert_form_translated(const char *catalogue, const FrField *fields)
{
    for (const FrField *field = fields; field && field->id; field++)
        assert_choices_translated(catalogue, field);
}

static void test_choices_are_translated(void)
{
    g_autofree char *path = g_build_filename(g_getenv("FERRULE_SOURCE"), "po/ru.po", NULL);
    g_autofree char *catalogue = NULL;

    g_assert_true(g_file_get_contents(path, &catalogue, NULL, NULL));
    assert_form_translated(catalogue, fr_detect_fields);
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        assert_form_translated(catalogue, (*device)->connect_fields);
        if ((*device)->command_target)
            assert_choices_translated(catalogue, (*device)->command_target);
        for (const FrProgramKind *const *kind = (*device)->kinds; *kind; kind++)
            assert_form_translated(catalogue, (*kind)->upload_fields);
        for (const FrAction *action = (*device)->actions; action && action->id; action++)
            if (!(action->flags & FR_ACTION_COMMAND_LINE))
                assert_form_translated(catalogue, action->fields);
    }
}

/* What a unit would carry out must be asked about, however it was typed. */
static void test_dangerous_commands_in_any_spelling(void)
{
    static const char *const cases[][2] = {
        {"k3106", " @00 writе 1 2"}, /* with a Cyrillic е */
        {"tk2", ":00123402"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_nonnull(fr_device_find(cases[i][0])->warn_of_command(cases[i][1]));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/choices-are-translated", test_choices_are_translated);
    g_test_add_func("/dangerous-commands-in-any-spelling", test_dangerous_commands_in_any_spelling);
    return g_test_run();
}
