/* Power fails at every flash operation in turn, and each is torn in every way. */
#include "machine.h"

#include "devices/registry.h"
#include "support/checks.h"

static const Faults clean;

static FrProgram *bundled(const FrDevice *device, guint index)
{
    g_autoptr(GPtrArray) paths = fr_bundled_programs(device);
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(FrProgram) program = fr_program_load(device, device->models, paths->pdata[i], NULL, &error);

        g_assert_no_error(error);
        if (program->kind == device->kinds[0] && index-- == 0)
            return g_steal_pointer(&program);
    }
    g_assert_not_reached();
}

static Machine *unit_in_use(const FrDevice *device, const FrProgram *image)
{
    g_autoptr(FrProgram) program = bundled(device, 0);
    g_autoptr(GError) error = NULL;
    Machine *machine = machine_new(device, image);

    machine_upload(machine, program, &error);
    g_assert_no_error(error);
    return machine;
}

/* Returns FALSE once the update is over before the cut. */
static gboolean cut_update(const Machine *original, FrProgram *old, FrProgram *new, guint operation,
                           Tear tear, guint *runs_new)
{
    g_autoptr(Machine) machine = machine_clone(original);
    g_autoptr(GBytes) stored = machine_stored(machine);
    g_autoptr(GError) error = NULL;

    machine_cut_power_at(machine, operation, tear);
    fr_upload_unref(machine_update(machine, new, clean, 0, &error));

    gboolean was_cut = machine->mode == MACHINE_OFF;
    g_assert_cmpint(error != NULL, ==, was_cut);
    /* The power comes back only for a moment, and then for good. */
    machine_cut_power_at(machine, 1 + operation % 4, tear);
    machine_power_cycle(machine);
    machine_cut_power_at(machine, 0, tear);
    machine_power_cycle(machine);

    gboolean is_new = g_str_equal(machine->firmware.version, fr_firmware_version(new));
    g_autoptr(GBytes) kept = machine_stored(machine);
    machine_assert_runs(machine, is_new ? new : old);
    g_assert_true(g_bytes_equal(stored, kept));
    *runs_new += is_new;
    return was_cut;
}

static void test_update(gconstpointer device)
{
    g_autoptr(FrProgram) first = machine_image(device, MACHINE_BOARD, "1.0", 900);
    g_autoptr(FrProgram) second = machine_image(device, MACHINE_BOARD, "2.0", 2500);
    g_autoptr(FrProgram) third = machine_image(device, MACHINE_BOARD, "3.0", 1300);
    g_autoptr(FrProgram) fourth = machine_image(device, MACHINE_BOARD, "4.0", 1900);
    FrProgram *const images[] = {first, second, third, fourth};
    g_autoptr(Machine) machine = unit_in_use(device, first);

    /* The store is empty, then has one slot in use, then both. The bootloader is the same for all devices,
     * so the first has every case and the others the first. */
    for (gsize i = 1; i < (device == fr_devices[0] ? G_N_ELEMENTS(images) : 2); i++) {
        for (Tear tear = TEAR_NOTHING; tear < (device == fr_devices[0] ? TEARS : 1); tear++) {
            guint operation = 1, runs_new = 0;

            while (cut_update(machine, images[i - 1], images[i], operation, tear, &runs_new))
                operation++;
            g_assert_cmpuint(runs_new, >, 4);
            g_assert_cmpuint(operation - runs_new, >, FW_IMAGE_MAX / FW_FLASH_PAGE);
            g_test_message("%u cuts", operation - 1);
        }
        fr_upload_unref(machine_update(machine, images[i], clean, 0, NULL));
    }
}

/* What a user finds in the unit at the next power-on. */
static char *contents_after_power_on(const Machine *original)
{
    g_autoptr(Machine) machine = machine_clone(original);
    const FrProgramKind *kind = machine->device->kinds[0];
    g_autoptr(GError) error = NULL;

    rig_connect(machine->rig);
    if (!kind->download) {
        g_autoptr(FrFacts) facts = fr_unit_info(machine->rig->unit, &error);
        GString *text = g_string_new(NULL);

        g_assert_no_error(error);
        for (guint i = 0; i < facts->len; i++)
            g_string_append_printf(text, "%s\n", ((FrFact *)facts->pdata[i])->value);
        return g_string_free(text, FALSE);
    }

    g_autoptr(FrProgram) program = fr_program_download(machine->rig->unit, kind, &error);
    const FrFormat *format = kind->formats;
    g_assert_no_error(error);
    while (!format->write)
        format++;

    g_autoptr(GBytes) bytes = format->write(program, NULL);
    return g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes);
}

/* Returns NULL once the upload is over before the cut. */
static char *cut_upload(const Machine *original, FrProgram *program, guint operation, Tear tear,
                        guint *request)
{
    g_autoptr(Machine) machine = machine_clone(original);

    machine_cut_power_at(machine, operation, tear);

    gboolean succeeded = machine_upload(machine, program, NULL);
    g_assert_cmpint(succeeded, ==, machine->mode != MACHINE_OFF);
    *request = machine->writing_bytes;
    return succeeded ? NULL : contents_after_power_on(machine);
}

/* Each request that writes to flash happens whole or not at all. */
static void test_program_save(gconstpointer device)
{
    g_autoptr(FrProgram) image = machine_image(device, MACHINE_BOARD, "1.0", 100);
    g_autoptr(FrProgram) program = bundled(device, 1);
    g_autoptr(Machine) machine = unit_in_use(device, image);
    g_autoptr(GPtrArray) after = g_ptr_array_new_with_free_func(g_free); /* each request; 0 is before any */
    guint operations = 0, request;

    g_ptr_array_add(after, contents_after_power_on(machine));
    for (char *held; (held = cut_upload(machine, program, operations + 1, TEAR_EVERYTHING, &request));
         operations++) {
        g_ptr_array_set_size(after, (gint)request);
        g_ptr_array_add(after, held);
    }
    g_assert_cmpstr(after->pdata[0], !=, after->pdata[after->len - 1]);
    g_test_message("%u operations in %u requests", operations, after->len - 1);

    for (guint operation = 1; operation <= operations; operation++) {
        for (Tear tear = TEAR_NOTHING; tear < TEARS; tear++) {
            g_autofree char *held = cut_upload(machine, program, operation, tear, &request);

            if (g_strcmp0(held, after->pdata[request - 1]) != 0)
                g_assert_cmpstr(held, ==, after->pdata[request]);
        }
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        g_autofree char *update = g_strconcat("/boards/power-cuts/update/", (*device)->id, NULL);
        g_autofree char *save = g_strconcat("/boards/power-cuts/program-save/", (*device)->id, NULL);

        g_test_add_data_func(update, *device, test_update);
        g_test_add_data_func(save, *device, test_program_save);
    }
    return g_test_run();
}
