/* Runs each target on its seeds, and on every input that once broke it: findings/TARGET/NAME. */
#include "fuzz/targets.h"

#include "support/checks.h"

static void test_seeds(gconstpointer data)
{
    const Target *target = data;
    g_autoptr(GPtrArray) seeds = target_seeds(target);

    g_ptr_array_add(seeds, g_bytes_new_static("", 0));
    for (guint i = 0; i < seeds->len; i++)
        target->run(target, seeds->pdata[i]);
}

static void test_finding(gconstpointer path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(folder);
    g_autoptr(GBytes) input = fr_file_read(path, FR_MIB, NULL);
    const Target *target = target_find(name);

    g_assert_nonnull(target);
    target->run(target, input);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);

    const GArray *targets = targets_all();
    g_autofree char *findings = g_build_filename(g_getenv("FERRULE_SOURCE"), "tests/fuzz/findings", NULL);
    g_autoptr(GPtrArray) folders = fr_folder_list(findings);

    for (guint i = 0; i < targets->len; i++) {
        g_autofree char *name = g_strconcat("/seeds/", g_array_index(targets, Target, i).name, NULL);
        g_test_add_data_func(name, &g_array_index(targets, Target, i), test_seeds);
    }
    for (guint i = 0; i < folders->len; i++) {
        g_autoptr(GPtrArray) paths = fr_folder_list(folders->pdata[i]);

        for (guint j = 0; j < paths->len; j++)
            g_test_add_data_func_full((char *)paths->pdata[j] + strlen(findings) - strlen("/findings"),
                                      g_strdup(paths->pdata[j]), test_finding, g_free);
    }
    return g_test_run();
}
