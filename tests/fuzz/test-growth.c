/* Ten times the input costs about ten times the CPU time. A quadratic reader would take a hundred. */
#include "fuzz/targets.h"

#include "service/recorder.h"
#include "support/checks.h"

#include <time.h>

enum {
    SMALL_BYTES = 20000,
    LINE_BYTES = 6000, /* ten times this is still within the limit on a line */
    MOST_GROWTH = 30,
    NOISE_US = 2000,
    TRIES = 3
};

/* A file is a head, a unit many times over with its number for each %, and a tail. */
typedef struct {
    const char *targets; /* a pattern */
    const char *head, *unit, *tail;
} Shape;

#define SHOW "{\"format\": \"ferrule-asou4-show\", \"version\": 1, \"scenes\": [{\"blocks\": [\n"
#define ASSEMBLY_END " end_main_task\n end\n"

static const Shape shapes[] = {
    {"*", "", "; note %\n\n", ""},
    {"*", "", "word% other, \"third\"\n", ""},
    {"*", "", "cell%,", "\n"},
    {"kp32-kp32", "", "; a long note above the program\n;\n\n", ""},
    {"kp32-csv", "command,seconds,comment\n", ",,note %\n", "state,1,\n"},
    {"kp32-csv", "command,seconds,out1\n", "state,1,1\n", ""},
    {"tk2-tk2", "", "name n% = M0\nn% = !n%\n", ""},
    {"tk2-tk2", "Q0 = I0", " | I1", "\n"},
    {"tk2-*hex", "", ":01000000EE11\n", ":00000001FF\n"},
    {"tk2-*hex", "", ":01000000EE11", "\n:00000001FF\n"},
    {"asou4-ou4", "", "l%: jump l%,0\n", ""},
    {"asou4-ou4", "", "l%:", " jump l1,0\n"},
    {"asou4-csv", "time_ms,signal,value\n", "%00,out1,60\n%50,out1,0\n", ""},
    {"asou4-ou4show", SHOW, "{\"kind\": \"on\", \"output\": 1, \"start_ms\": %00, \"length_ms\": 50},\n",
     "{\"kind\": \"on\", \"output\": 2, \"start_ms\": 0, \"length_ms\": 10}]}]}\n"},
    {"asou4-ou4show", SHOW "]}],\n", "\"member%\": 0,\n", "\"last\": 0}\n"},
    {"mp714-mp714", "{\"format\": \"ferrule-mp714\", \"version\": 1, \"signals\": {\n", "\"io%\": {},\n",
     "\"last\": {}}}\n"},
    {"k3106-k3106", "{\"format\": \"ferrule-k3106-settings\", \"version\": 1,\n", "\"member%\": 0,\n",
     "\"last\": 0}\n"},
    {"k3106-asm", "", "name% equ 1\n", ASSEMBLY_END},
    {"k3106-asm", "", "#define NAME% 1\n", ASSEMBLY_END},
    {"k3106-asm", "", "label% jmp label% ; so that it fits the unit, a long note takes up the line\n",
     ASSEMBLY_END},
    {"k3106-csv", "register,value\n", "%,1\n", ""},
    {"kp32-trace", "time_ms,signal,value\n", "%.1,out1,1\n%.5,out1,0\n%.7,gap,0\n", ""},
};

static GBytes *make_file(const Shape *shape, gsize size)
{
    GString *text = g_string_new(shape->head);
    g_auto(GStrv) parts = g_strsplit(shape->unit, "%", -1);

    for (guint number = 1; text->len < size; number++) {
        g_autofree char *digits = g_strdup_printf("%u", number);
        g_autofree char *unit = g_strjoinv(digits, parts);
        g_string_append(text, unit);
    }
    return g_string_free_to_bytes(g_string_append(text, shape->tail));
}

static gint64 cost_us(const Target *target, const Shape *shape, gsize size)
{
    g_autoptr(GBytes) file = make_file(shape, size);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    const FrModel *model = target->device->models;
    clock_t start = clock();
    g_autoptr(FrProgram) program = target->format ? target_parse(target, model, file, diagnostics) : NULL;
    g_autoptr(FrHistory) history =
        target->format ? NULL : fr_recording_read(path_of_bytes(file), model->signals, &(gboolean){0}, NULL);

    return (gint64)(clock() - start) * G_USEC_PER_SEC / CLOCKS_PER_SEC;
}

static void check_growth(const Target *target, const Shape *shape)
{
    gsize size = strchr(shape->unit, '\n') ? SMALL_BYTES : LINE_BYTES;
    gint64 small, large;
    int tries = 0;

    do {
        small = cost_us(target, shape, size);
        large = cost_us(target, shape, 10 * size);
    } while (large > MOST_GROWTH * small + NOISE_US && ++tries < TRIES);

    g_autofree char *unit = g_strescape(shape->unit, "\"");
    g_test_message("%7.1f ms, then %7.1f ms: %s", (double)small / 1000, (double)large / 1000, unit);
    if (tries == TRIES)
        g_test_fail();
}

static void test_growth(gconstpointer data)
{
    const Target *target = data;

    for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++)
        if (g_pattern_match_simple(shapes[i].targets, target->name))
            check_growth(target, &shapes[i]);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);

    const GArray *targets = targets_all();
    for (guint i = 0; i < targets->len; i++) {
        const Target *target = &g_array_index(targets, Target, i);
        g_autofree char *name = g_strconcat("/growth/", target->name, NULL);

        if (target_reads_text(target))
            g_test_add_data_func(name, target, test_growth);
    }
    return g_test_run();
}
