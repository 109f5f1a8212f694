/* Every text format, in every ordinary variant, leaves a unit exactly as the clean file does. */
#include "fuzz/targets.h"
#include "fuzz/variants.h"

#include "service/recorder.h"
#include "support/checks.h"
#include "support/rig.h"

enum {
    SHORTEST_SAMPLE = 40
};

/* A digest of its flash, and of every signal that can be set. */
static char *describe_unit(const Rig *rig)
{
    const FrSignalGroup *groups = rig->device->models->signals;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    g_autoptr(GArray) signals = fr_signals_all(groups, 0);
    g_autofree char *path = test_file("state", "", 0);

    g_assert_true(fr_sim_load_flash(rig->sim, path, NULL) && fr_sim_save_flash(rig->sim, path, NULL));

    g_autoptr(GBytes) state = fr_file_read(path, FR_MIB, NULL);
    g_checksum_update(sum, g_bytes_get_data(state, NULL), (gssize)g_bytes_get_size(state));
    for (guint i = 0; i < signals->len; i++) {
        FrSignal signal = g_array_index(signals, FrSignal, i);
        gint32 value = rig->device->board->read(rig->sim, signal);

        if (fr_signal_group(groups, signal)->flags & FR_SIGNAL_SETTABLE)
            g_checksum_update(sum, (const guchar *)&value, sizeof value);
    }
    return g_strdup(g_checksum_get_string(sum));
}

static char *result_of_program(const Target *target, const char *path, GError **error)
{
    g_autoptr(FrProgram) program = fr_program_load(target->device, target->device->models, path, NULL, error);
    if (!program)
        return NULL;

    g_autoptr(Rig) rig = rig_new(target->device, NULL);
    g_autofree char *before = describe_unit(rig);

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, program, error));

    char *after = describe_unit(rig);
    g_assert_cmpstr(after, !=, before);
    return after;
}

static char *result_of_trace(const Target *target, const char *path, GError **error)
{
    gboolean cut_short;
    g_autoptr(FrHistory) history =
        fr_recording_read(path, target->device->models->signals, &cut_short, error);
    if (!history)
        return NULL;

    g_autoptr(GArray) signals = fr_history_list_signals(history);
    g_autoptr(GArray) samples = fr_history_list_samples(history, signals, 0, G_MAXINT32);

    if (cut_short) {
        fr_fail(error, FR_ERROR_INVALID, "cut short");
        return NULL;
    }
    g_assert_cmpuint(samples->len, >, 1);
    return g_compute_checksum_for_data(G_CHECKSUM_MD5, (guchar *)samples->data,
                                       samples->len * sizeof(FrSample));
}

static const char *extension_of(const Target *target)
{
    return target->format ? target->format->extension : "csv";
}

static char *result_of(const Target *target, const char *text, const Variant *variant, GError **error)
{
    g_autoptr(GBytes) bytes = fr_text_encode(text, (FrEncoding){variant->charset}, NULL);
    g_autofree char *name = g_strconcat("sample.", extension_of(target), NULL);
    g_autofree char *path = test_file(name, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));

    if (variant->words && strstr(text, variant->words)) {
        g_autoptr(FrSource) source = fr_source_read(path, NULL);
        assert_contains(source->text, variant->words);
    }
    return target->format ? result_of_program(target, path, error) : result_of_trace(target, path, error);
}

/* The shortest that every code page can hold. */
static char *choose_sample(const Target *target)
{
    g_autoptr(GPtrArray) seeds = target_seeds(target);
    char *best = NULL;

    for (guint i = 0; i < seeds->len; i++) {
        g_autofree char *text = fr_text_decode(seeds->pdata[i], NULL, NULL);

        if (g_str_is_ascii(text) && strlen(text) >= SHORTEST_SAMPLE &&
            (!best || strlen(text) < strlen(best))) {
            g_free(best);
            best = g_steal_pointer(&text);
        }
    }
    g_assert_nonnull(best);
    return best;
}

static void test_variants(gconstpointer data)
{
    const Target *target = data;
    g_autofree char *clean = choose_sample(target);
    g_autoptr(GError) error = NULL;
    g_autofree char *expected = result_of(target, clean, &(Variant){0}, &error);
    Family family = family_of(extension_of(target), clean);

    g_assert_no_error(error);
    for (const Variant *variant = variants; variant->name; variant++) {
        if (!(variant->families & family))
            continue;

        g_autofree char *text = variant_text(variant, family, clean);
        g_autofree char *result = result_of(target, text, variant, &error);
        /* A recording's open last row may have lost digits, and the user is told so. */
        const char *refusal = !target->format && g_str_has_prefix(text, "time_ms,signal,value\n") &&
                                      !g_str_has_suffix(text, "\n")
                                  ? "cut short"
                                  : variant->refusal;

        if (refusal ? !error || !strstr(error->message, refusal) : error || !g_str_equal(result, expected)) {
            g_test_message("%s: %s", variant->name, error ? error->message : "another result");
            g_test_fail();
        }
        g_clear_error(&error);
    }
}

static void test_thousands_are_not_guessed(void)
{
    static const struct {
        const char *target, *text;
    } cases[] = {
        {"asou4-csv", "time_ms,signal,value\n0,out1,60\n\"10,000\",out1,0\n"},
        {"kp32-csv", "command,seconds\nstate,1\nstate,\"1,200\"\n"},
        {"kp32-csv", "command,seconds,counter,repeats\nstate,1\nfor,,1,\"2,000\"\nstate,1\nnext,,1\n"},
        {"k3106-csv", "register,value\n1,5\n2,1.000\n"},
        {"k3106-csv", "register;value\n1;5\n2,000;1\n"},
        {"mp714-trace", "time_ms,signal,value\n0,adc1,5\n1,adc1,\"1,000\"\n"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(result_of(target_find(cases[i].target), cases[i].text, &(Variant){0}, &error));
        assert_contains(error->message, "sample.csv:3:");
        assert_contains(error->message, "may mark thousands or a fraction");
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);

    const GArray *targets = targets_all();
    for (guint i = 0; i < targets->len; i++) {
        const Target *target = &g_array_index(targets, Target, i);
        g_autofree char *name = g_strconcat("/variants/", target->name, NULL);

        if (target_reads_text(target))
            g_test_add_data_func(name, target, test_variants);
    }
    g_test_add_func("/variants/thousands", test_thousands_are_not_guessed);
    return g_test_run();
}
