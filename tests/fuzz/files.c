/* The targets that read files. An input is the file itself; its length picks the model. */
#include "fuzz/targets.h"

#include "base/trace.h"
#include "devices/tk2/program.h"
#include "fuzz/seals.h"
#include "service/recorder.h"
#include "service/simulate.h"
#include "support/rig.h"

enum {
    RUN_MS = 60000
};

static void assert_diagnostics_showable(const FrDiagnostics *diagnostics)
{
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++)
        assert_showable(fr_diagnostics_get(diagnostics, i)->message);
}

static void read_every_signal(const FrDevice *device, const FrModel *model, FrSim *sim)
{
    g_autoptr(GArray) signals = fr_signals_all(model->signals, FR_SIGNAL_ON_REQUEST);

    for (guint i = 0; i < signals->len; i++)
        device->board->read(sim, g_array_index(signals, FrSignal, i));
}

static void simulate(const FrProgram *program)
{
    g_autoptr(FrSim) sim = fr_simulate_program(program, NULL, NULL);

    if (!sim)
        return;
    run_briefly(sim, RUN_MS);
    read_every_signal(program->device, program->model, sim);
    if (program->kind->check_run)
        program->kind->check_run(program, sim, NULL);
}

/* What Ferrule writes, it must read again. */
static void write_every_format(const Target *target, const FrProgram *program)
{
    for (const FrFormat *format = target->kind->formats; format->extension; format++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) written = format->write ? format->write(program, &error) : NULL;

        g_assert_true(!format->write || !written != !error);
        if (!written || !format->read)
            continue;

        g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
        Target reader = {.device = target->device, .kind = target->kind, .format = format};
        g_autoptr(FrProgram) again = target_parse(&reader, program->model, written, diagnostics);
        fr_diagnostics_pass(diagnostics, &error);
        g_assert_no_error(error);
        g_assert_nonnull(again);
    }
}

/* An input must not read files beyond the test's own folder. */
static gboolean includes_from_elsewhere(GBytes *input)
{
    g_autofree char *text = fr_text_decode(input, NULL, NULL);

    for (const char *at = text; at && (at = strcasestr(at, "include")); at++)
        if (strcspn(at, "/\\") < strcspn(at, "\n"))
            return TRUE;
    return FALSE;
}

static void read_and_use(const Target *target, GBytes *input)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) program =
        target_parse(target, pick_model(target->device, g_bytes_get_size(input)), input, diagnostics);

    g_assert_true(program || fr_diagnostics_error_count(diagnostics) > 0);
    assert_diagnostics_showable(diagnostics);
    if (program && target->kind->usage)
        g_free(target->kind->usage(program).text);
    if (fr_diagnostics_error_count(diagnostics) == 0) {
        write_every_format(target, program);
        simulate(program);
    }
}

/* No mutation would get past a checksum, so these also run with a true one. */
void run_format(const Target *target, GBytes *input)
{
    static const struct {
        const char *extension;
        Seal seal;
    } images[] = {{"fwimg", seal_firmware},
                  {"k3img", seal_k3106_image},
                  {"hex", seal_tk2_sums},
                  {"ihex", seal_tk2_sums}};

    if (!includes_from_elsewhere(input))
        read_and_use(target, input);
    for (gsize i = 0; i < G_N_ELEMENTS(images); i++) {
        if (g_str_equal(images[i].extension, target->format->extension)) {
            g_autoptr(GBytes) sealed = sealed_copy(input, images[i].seal);

            if (!g_bytes_equal(sealed, input))
                read_and_use(target, sealed);
        }
    }
}

/* Within a HEX file the bytecode has a CRC of its own, so here the input is the image that the file holds. */
void run_tk2_bytecode(const Target *target, GBytes *input)
{
    g_autoptr(FrProgram) program =
        fr_program_new(target->device, target->device->models, target->kind, fr_tk2_program_new());
    GByteArray *image = ((FrTk2Program *)program->data)->image;

    g_byte_array_append(image, g_bytes_get_data(input, NULL), (guint)g_bytes_get_size(input));
    seal_tk2_image(image->data, image->len);

    g_autoptr(GBytes) file = fr_tk2_write_standard_hex(program, NULL);
    Target reader = *target;

    reader.format = fr_format_for_writing(target->device, "input.ihex", &reader.kind, NULL);
    read_and_use(&reader, file);
}

void seed_tk2_bytecode(const Target *target, GPtrArray *seeds)
{
    const GByteArray *image = ((const FrTk2Program *)demo_program(target->device)->data)->image;

    g_ptr_array_add(seeds, g_bytes_new(image->data, image->len));
}

static void add_conversions(const Target *target, const char *folder, GPtrArray *seeds)
{
    g_autoptr(GPtrArray) paths = fr_folder_list(folder);

    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        g_autoptr(FrProgram) program =
            fr_program_load(target->device, target->device->models, path, NULL, NULL);
        GBytes *bytes = NULL;

        if (program && program->format->read == target->format->read)
            bytes = g_bytes_ref(program->source->bytes);
        else if (program && program->kind == target->kind && target->format->write)
            bytes = target->format->write(program, NULL);
        if (bytes)
            g_ptr_array_add(seeds, bytes);
    }
}

void seed_format(const Target *target, GPtrArray *seeds)
{
    const char *source = g_getenv("FERRULE_SOURCE");
    g_autofree char *bundled = g_build_filename(source, "firmware/programs", target->device->id, NULL);
    g_autofree char *tests = g_build_filename(source, "tests", NULL);
    g_autoptr(GPtrArray) folders = fr_folder_list(tests);

    add_conversions(target, bundled, seeds);
    for (guint i = 0; i < folders->len; i++) {
        g_autofree char *samples = g_build_filename(folders->pdata[i], "samples", NULL);
        add_conversions(target, samples, seeds);
    }
}

void run_trace(const Target *target, GBytes *input)
{
    const FrModel *model = pick_model(target->device, g_bytes_get_size(input));
    const char *path = path_of_bytes(input);
    gboolean cut_short;
    g_autoptr(GError) error = NULL;
    g_autoptr(FrHistory) history = fr_recording_read(path, model->signals, &cut_short, &error);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrInputs) inputs = fr_inputs_read(target->device, model, path, diagnostics, NULL);

    g_assert_true(!history != !error);
    assert_diagnostics_showable(diagnostics);
    if (history) {
        g_autoptr(GArray) signals = fr_history_list_signals(history);
        g_array_unref(
            fr_history_list_samples(history, signals, fr_history_start(history), fr_history_end(history)));
    }
    if (inputs) {
        g_autoptr(FrSim) sim = fr_sim_new(target->device->board->core, model->core_model);
        fr_inputs_play(sim, 200, inputs);
    }
}

void seed_trace(const Target *target, GPtrArray *seeds)
{
    const FrSignalGroup *groups = target->device->models->signals;
    GString *text = g_string_new(FR_TRACE_HEADER);
    gint64 time_us = 0;

    for (guint i = 0; groups[i].prefix; i++) {
        const char *name = fr_signal_name(groups, FR_SIGNAL(i, groups[i].first));
        fr_trace_append_row(text, time_us += 1500, name, groups[i].max);
        fr_trace_append_row(text, time_us += 1500, name, groups[i].min);
    }
    fr_trace_append_row(text, time_us, FR_TRACE_GAP, 0);
    g_ptr_array_add(seeds, g_string_free_to_bytes(text));
}

/* One of them may be the button that starts the stored program. */
static void raise_every_input(const FrDevice *device, FrSim *sim)
{
    const FrSignalGroup *groups = device->models->signals;

    for (guint i = 0; groups[i].prefix; i++)
        if (groups[i].flags & FR_SIGNAL_INPUT)
            device->board->drive(sim, FR_SIGNAL(i, groups[i].first), groups[i].max);
}

void run_state(const Target *target, GBytes *input)
{
    const FrDevice *device = target->device;
    g_autoptr(GBytes) sealed = sealed_copy(input, seal_flash_records);
    g_autoptr(FrSim) sim = fr_sim_new(device->board->core, device->models->core_model);

    if (fr_sim_load_flash(sim, path_of_bytes(sealed), NULL)) {
        run_briefly(sim, RUN_MS);
        raise_every_input(device, sim);
        run_briefly(sim, RUN_MS);
        read_every_signal(device, device->models, sim);
    }
}

void seed_state(const Target *target, GPtrArray *seeds)
{
    g_autofree char *path = g_build_filename(g_get_user_cache_dir(), target->name, NULL);
    g_autoptr(Rig) rig = rig_new(target->device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, demo_program(target->device), &error));
    g_assert_no_error(error);
    g_assert_true(fr_sim_save_flash(rig->sim, path, NULL));

    GBytes *state = fr_file_read(path, FR_MIB, NULL);
    if (state)
        g_ptr_array_add(seeds, state);
}
