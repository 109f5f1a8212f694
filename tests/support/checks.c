#include "support/checks.h"

#include "base/trace.h"
#include "service/simulate.h"

#include <glib/gstdio.h>
#include <stdlib.h>

static char *user_folder;

static void remove_contents(const char *folder)
{
    g_autoptr(GPtrArray) paths = fr_folder_list(folder);

    for (guint i = 0; i < paths->len; i++) {
        if (g_remove(paths->pdata[i]) != 0) {
            remove_contents(paths->pdata[i]);
            g_remove(paths->pdata[i]);
        }
    }
}

void test_clear_user_files(void)
{
    remove_contents(user_folder);
}

static void remove_user_folder(void)
{
    test_clear_user_files();
    g_remove(user_folder);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do this, but it leaks on purpose and fails LeakSanitizer. */
void test_init(int *argc, char ***argv)
{
    user_folder = g_dir_make_tmp("ferrule-test-XXXXXX", NULL);
    g_setenv("XDG_CACHE_HOME", user_folder, TRUE);
    g_setenv("XDG_CONFIG_HOME", user_folder, TRUE);
    g_setenv("XDG_DATA_HOME", user_folder, TRUE);
    atexit(remove_user_folder);
    g_test_init(argc, argv, NULL);
}

void test_assert_contains(const char *where, const char *text, const char *part)
{
    if (!text || !strstr(text, part))
        g_error("%s: \"%s\" is not in \"%s\"", where, part, text ? text : "(null)");
}

static FrProgram *parse(const FrDevice *device, const char *model, const char *name, const char *text,
                        FrDiagnostics *diagnostics)
{
    g_autoptr(FrSource) source = fr_source_new_from_text(name, text);
    return fr_program_parse(device, fr_device_find_model(device, model, NULL), source, diagnostics);
}

FrProgram *test_program(const FrDevice *device, const char *model, const char *name, const char *text)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(GError) error = NULL;
    FrProgram *program = parse(device, model, name, text, diagnostics);

    fr_diagnostics_pass(diagnostics, &error);
    g_assert_no_error(error);
    g_assert_nonnull(program);
    return program;
}

char *test_problems(const FrDevice *device, const char *model, const char *name, const char *text)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) program = parse(device, model, name, text, diagnostics);
    GString *problems = g_string_new(NULL);

    g_assert_true(program || fr_diagnostics_error_count(diagnostics) > 0);
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        g_autofree char *line = fr_diagnostic_format(fr_diagnostics_get(diagnostics, i));
        g_string_append_printf(problems, "%s\n", line);
    }
    return g_string_free(problems, FALSE);
}

typedef struct {
    const FrSignalGroup *groups;
    GString *text;
} Rows;

static gboolean add_row(const FrSample *sample, gpointer data)
{
    Rows *rows = data;
    fr_trace_append_row(rows->text, sample->time_us, fr_signal_name(rows->groups, sample->signal),
                        sample->value);
    return TRUE;
}

char *test_trace(const FrProgram *program, const char *signals, gint64 duration_ms, const char *inputs)
{
    g_auto(GStrv) names = g_strsplit(signals, " ", -1);
    g_autoptr(GArray) parsed = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrInputs) played = NULL;
    g_autoptr(GError) error = NULL;
    Rows rows = {program->model->signals, g_string_new(NULL)};

    for (char **name = names; *name; name++)
        g_assert_true(fr_signals_parse(rows.groups, *name, parsed, NULL));
    if (inputs) {
        g_autofree char *text = g_strconcat(FR_TRACE_HEADER, inputs, NULL);
        g_autofree char *path = test_file("inputs.csv", text, -1);
        played = fr_inputs_read(program->device, program->model, path, diagnostics, &error);
        g_assert_no_error(error);
    }
    fr_simulate_trace(program, &(FrTraceRun){parsed, duration_ms, played, NULL, add_row, &rows}, &error);
    g_assert_no_error(error);
    return g_string_free(rows.text, FALSE);
}

char *test_file(const char *name, const void *contents, gssize length)
{
    char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);

    g_assert_true(
        g_file_set_contents_full(path, contents, length, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
    return path;
}
