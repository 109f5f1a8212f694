#include "fuzz/targets.h"

#include "devices/registry.h"
#include "service/firmware.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    MOST_EVENTS = 100
};

static void add(GArray *targets, Target target, const char *subject, const char *part)
{
    target.name = g_strjoin("-", subject, part, NULL);
    g_array_append_val(targets, target);
}

static void add_device(GArray *targets, const FrDevice *device)
{
    for (const FrProgramKind *const *kind = device->kinds; *kind; kind++)
        for (const FrFormat *format = (*kind)->formats; format->extension; format++)
            if (format->read)
                add(targets, (Target){NULL, run_format, seed_format, device, *kind, format}, device->id,
                    format->extension);
    add(targets, (Target){NULL, run_trace, seed_trace, device}, device->id, "trace");
    add(targets, (Target){NULL, run_state, seed_state, device}, device->id, "state");
    add(targets, (Target){NULL, run_replies, seed_replies, device}, device->id, "replies");
    add(targets, (Target){NULL, run_core, seed_core, device}, device->id, "core");
}

const GArray *targets_all(void)
{
    static GArray *targets;

    if (targets)
        return targets;
    targets = g_array_new(FALSE, FALSE, sizeof(Target));
    for (const FrDevice *const *device = fr_devices; *device; device++)
        add_device(targets, *device);

    const FrDevice *tk2 = fr_device_find("tk2"), *k3106 = fr_device_find("k3106");
    add(targets, (Target){NULL, run_tk2_bytecode, seed_tk2_bytecode, tk2, tk2->kinds[0]}, tk2->id,
        "bytecode");
    add(targets, (Target){NULL, run_replies, seed_replies, k3106, .over_tcp = TRUE}, k3106->id,
        "tcp-replies");

    const FrDevice *updater = fr_firmware_device(fr_devices[0]);
    const FrProgramKind *kind = updater->kinds[0];
    add(targets, (Target){NULL, run_format, seed_format, updater, kind, kind->formats}, "boards", "fwimg");
    add(targets, (Target){NULL, run_replies, seed_replies, updater}, "boards", "replies");
    add(targets, (Target){NULL, run_bootloader, seed_bootloader}, "boards", "bootloader");
    return targets;
}

const Target *target_find(const char *name)
{
    const GArray *targets = targets_all();

    for (guint i = 0; i < targets->len; i++)
        if (g_str_equal(g_array_index(targets, Target, i).name, name))
            return &g_array_index(targets, Target, i);
    return NULL;
}

GPtrArray *target_seeds(const Target *target)
{
    GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

    target->seed(target, seeds);
    return seeds;
}

gboolean target_reads_text(const Target *target)
{
    return target->format ? !(target->format->flags & FR_FORMAT_BINARY) : target->run == run_trace;
}

FrProgram *target_parse(const Target *target, const FrModel *model, GBytes *bytes, FrDiagnostics *diagnostics)
{
    const FrFormat *format = target->format;
    g_autofree char *path = g_strconcat(g_get_user_cache_dir(), "/input.", format->extension, NULL);
    g_autoptr(FrSource) source = fr_source_new(path, bytes);

    fr_device_for_source(source, NULL);
    if (!(format->flags & (FR_FORMAT_BINARY | FR_FORMAT_JSON)) && !fr_source_check_text(source, diagnostics))
        return NULL;

    gpointer data = format->read(source, model, diagnostics);
    if (!data)
        return NULL;

    FrProgram *program = fr_program_new(target->device, model, target->kind, data);
    program->format = format;
    program->source = g_steal_pointer(&source);
    return program;
}

FrProgram *demo_program(const FrDevice *device)
{
    static GData *programs;

    if (!g_datalist_get_data(&programs, device->id)) {
        g_autoptr(GError) error = NULL;
        g_autofree char *path = g_build_filename(g_getenv("FERRULE_SOURCE"), "firmware/programs", device->id,
                                                 device->board->demo_program, NULL);

        g_datalist_set_data(&programs, device->id,
                            fr_program_load(device, device->models, path, NULL, &error));
        g_assert_no_error(error);
    }
    return g_datalist_get_data(&programs, device->id);
}

const FrModel *pick_model(const FrDevice *device, gsize number)
{
    gsize count = 1;

    while (device->models[count].id)
        count++;
    return &device->models[number % count];
}

void run_briefly(FrSim *sim, gint64 ms)
{
    gint64 end = fr_sim_now(sim) + ms;

    for (int i = 0; i < MOST_EVENTS && fr_sim_now(sim) < end; i++) {
        gint64 next = fr_sim_next_event(sim);
        fr_sim_run_until(sim, MIN(next, end));
    }
}

const char *path_of_bytes(GBytes *bytes)
{
    static char path[32];
    static int fd = -1;
    gsize size = g_bytes_get_size(bytes);

    if (fd < 0) {
        fd = memfd_create("input", MFD_CLOEXEC);
        g_snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    }
    g_assert_no_errno(ftruncate(fd, 0));
    g_assert_cmpint(pwrite(fd, g_bytes_get_data(bytes, NULL), size, 0), ==, size);
    return path;
}

void assert_showable(const char *text)
{
    gboolean showable = !text || g_utf8_validate(text, -1, NULL);

    for (const char *at = text; showable && at && *at; at = g_utf8_next_char(at))
        showable = *at == '\n' || !g_unichar_iscntrl(g_utf8_get_char(at));
    if (!showable)
        g_error("Not fit to show: \"%s\"", g_strescape(text, NULL));
}
