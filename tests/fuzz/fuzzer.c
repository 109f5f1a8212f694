/* libFuzzer's entry points. FUZZ_TARGET names the target; without it the program writes every target's seeds
 * to a folder of the target's name, in the current folder. FUZZ_CPU_SECONDS ends the run. */
#include "fuzz/targets.h"

#include "support/checks.h"

#include <sanitizer/lsan_interface.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static const Target *chosen;
static clock_t deadline; /* or 0 */

static void write_seeds(const Target *target)
{
    g_autoptr(GPtrArray) seeds = target_seeds(target);

    g_assert_no_errno(g_mkdir_with_parents(target->name, 0777));
    for (guint i = 0; i < seeds->len; i++) {
        g_autofree char *path = g_strdup_printf("%s/seed-%u", target->name, i);
        gsize size;
        const char *contents = g_bytes_get_data(seeds->pdata[i], &size);

        g_assert_true(g_file_set_contents_full(path, contents, (gssize)size, 0, 0666, NULL));
    }
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const GArray *targets = targets_all();
    const char *name = g_getenv("FUZZ_TARGET");
    const char *seconds = g_getenv("FUZZ_CPU_SECONDS");
    char *no_options[] = {(*argv)[0], NULL};

    test_init(&(int){1}, &(char **){no_options});
    if (!name) {
        for (guint i = 0; i < targets->len; i++)
            write_seeds(&g_array_index(targets, Target, i));
        exit(EXIT_SUCCESS);
    }
    chosen = target_find(name);
    g_assert_nonnull(chosen);
    deadline = seconds ? g_ascii_strtoll(seconds, NULL, 10) * CLOCKS_PER_SEC : 0;
    return 0;
}

/* libFuzzer's own limit is on the wall clock, which gives a busy machine less work. It ends in good order on
 * SIGUSR1, but without the last search for leaks. */
static void stop_when_due(void)
{
    if (deadline == 0 || clock() < deadline)
        return;
    deadline = 0;
    __lsan_do_leak_check();
    g_assert_no_errno(raise(SIGUSR1));
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new_static(data, size);

    chosen->run(chosen, input);
    stop_when_due();
    return 0;
}
