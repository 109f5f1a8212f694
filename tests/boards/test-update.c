/* The update, from the service down to the flash, for every device. */
#include "machine.h"

#include "devices/registry.h"
#include "link/modbus-service.h"
#include "sim/sim-transport.h"
#include "support/checks.h"

enum {
    CODE = 1501
};

static const Faults clean;

static FrProgram *image_of(const FrDevice *device, const char *version)
{
    return machine_image(device, MACHINE_BOARD, version, CODE);
}

static void assert_updates(Machine *machine, FrProgram *image, const char *before, const char *warning)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload = machine_update(machine, image, clean, 0, &error);

    g_assert_no_error(error);
    machine_assert_runs(machine, image);
    assert_contains(((FrChange *)upload->changes->pdata[0])->before, before);
    assert_contains(upload->unit_state, fr_firmware_version(image));
    g_assert_true(
        g_ptr_array_find_with_equal_func(upload->warnings, warning, (GEqualFunc)g_str_has_prefix, NULL));
}

static void test_updates(gconstpointer device)
{
    g_autoptr(FrProgram) old = image_of(device, "1.9.0");
    g_autoptr(FrProgram) largest =
        machine_image(device, MACHINE_BOARD, "1.10.0", FW_IMAGE_MAX - FW_IMAGE_HEADER);
    g_autoptr(Machine) machine = machine_new(device, NULL);

    assert_updates(machine, old, "none", "The unit is waiting in its bootloader");
    assert_updates(machine, old, "1.9.0", "The unit already runs");
    assert_updates(machine, largest, "1.9.0", "All outputs go off");
    assert_updates(machine, old, "1.10.0", "The image is older");
}

static void assert_refused(Machine *machine, FrProgram *image, FrError code, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload = machine_update(machine, image, clean, 0, &error);

    assert_fails(error, (int)code, words);
    g_assert_false(upload->touched);
    g_assert_cmpint(machine->mode, ==, MACHINE_RUNNING);
}

static void test_wrong_images(gconstpointer data)
{
    const FrDevice *device = data, other = {.id = "other", .models = device->models};
    g_autoptr(FrProgram) old = image_of(device, "1.0");
    g_autoptr(FrProgram) for_board = machine_image(device, "stm32", "2.0", CODE);
    g_autoptr(FrProgram) for_device = image_of(&other, "2.0");
    g_autoptr(Machine) machine = machine_new(device, old);

    /* A new unit may store its defaults first. */
    fr_sim_run_until(machine->rig->sim, 1000);
    machine_cut_power_at(machine, 0, TEAR_NOTHING);
    for_device->device = old->device;
    assert_refused(machine, for_board, FR_ERROR_INVALID, "for another board, stm32; the unit has bench");
    assert_refused(machine, for_device, FR_ERROR_INVALID, "for another device, other");
    g_assert_cmpuint(machine->operations, ==, 0);
}

/* A client that makes none of the checks. */
static void test_bootloader_checks_for_itself(void)
{
    const FrDevice *device = fr_devices[0], other = {.id = "other", .models = device->models};
    g_autoptr(FrProgram) good = image_of(device, "2.0");
    g_autoptr(FrProgram) for_board = machine_image(device, "stm32", "2.0", CODE);
    g_autoptr(FrProgram) for_device = image_of(&other, "2.0");
    g_autoptr(GBytes) cut = g_bytes_new_from_bytes(good->source->bytes, 0, CODE);
    guint8 *copy = g_memdup2(g_bytes_get_data(good->source->bytes, NULL), FW_IMAGE_HEADER + CODE);
    g_autoptr(GBytes) damaged = g_bytes_new_take(copy, FW_IMAGE_HEADER + CODE);
    GBytes *const images[] = {for_board->source->bytes, for_device->source->bytes, cut, damaged};
    g_autoptr(Machine) machine = machine_new(device, NULL);
    g_autoptr(FrLink) link =
        fr_link_new(fr_transport_new_for_sim(machine->rig->sim, 0), (FrLinkSettings){0}, NULL);
    g_autoptr(FrModbus) modbus = fr_modbus_new(link, FR_MODBUS_RTU, 1, NULL);
    g_autoptr(GError) error = NULL;

    copy[CODE] ^= 1;
    for (gsize i = 0; i < G_N_ELEMENTS(images); i++) {
        g_assert_true(fr_service_write(modbus, FW_REGION_FIRMWARE, images[i], FR_SERVICE_QUIETLY, NULL));
        g_assert_false(fr_service_commit(modbus, FW_REGION_FIRMWARE, images[i], &error));
        assert_fails(error, FR_ERROR_REFUSED, "cannot use it");
        machine_power_cycle(machine);
        g_assert_cmpint(machine->mode, ==, MACHINE_IN_BOOTLOADER);
    }
}

static void test_any_damage_is_seen(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("FERRULE_SOURCE"), "tests/boards/samples/format-1.fwimg", NULL);
    g_autoptr(FrProgram) image = fr_program_load(fr_firmware_device(fr_devices[0]), NULL, path, NULL, NULL);
    gsize length = g_bytes_get_size(image->source->bytes);
    g_autofree guint8 *bytes = g_memdup2(g_bytes_get_data(image->source->bytes, NULL), length);
    FwImage parsed;

    g_assert_cmpstr(fr_firmware_version(image), ==, "0.1.0");
    for (gsize bit = 0; bit < 8 * length; bit++) {
        bytes[bit / 8] ^= 1U << bit % 8;
        g_assert_cmpint(fw_image_check(bytes, length, &parsed), !=, FW_IMAGE_GOOD);
        bytes[bit / 8] ^= 1U << bit % 8;
        g_assert_cmpint(fw_image_check(bytes, bit / 8, &parsed), !=, FW_IMAGE_GOOD);
    }
}

/* A bare core that takes a knock answers just as the maker's unit does. */
static void test_factory_unit_gets_only_reads(gconstpointer data)
{
    const FrDevice *device = data;
    g_autoptr(FrProgram) image = image_of(device, "2.0");
    g_autoptr(Rig) rig = rig_new(fr_firmware_device(device), NULL);
    g_autoptr(GString) allowed = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, image, &error));
    assert_fails(error, FR_ERROR_REFUSED, device->board->core->knock ? "factory unit" : "simulator");

    g_autofree char *sent = rig_take_sent(rig);
    for (const char *const *read = device->board->core->knock; read && *read; read++)
        g_string_append(allowed, *read);
    g_assert_cmpuint(allowed->len, <=, FW_KNOCK_MAX);
    g_assert_null(strstr(sent, allowed->len ? "\\x" : "\\x01\\x10"));
}

static void test_bus_address(void)
{
    const FrDevice *device = fr_device_find("k3106");
    g_autoptr(FrProgram) image = image_of(device, "1.0");
    g_autoptr(Machine) machine = machine_new(device, image);
    g_autoptr(GError) error = NULL;

    fr_values_set(machine->rig->values, "path", "0103");
    g_assert_null(machine_update(machine, image, clean, 0, &error));
    assert_fails(error, FR_ERROR_REFUSED, "transit path");
    fr_values_set(machine->rig->values, "path", "");
    fr_values_set(machine->rig->values, "unit", "2");
    g_assert_null(machine_update(machine, image, clean, 0, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "No reply");
}

static void test_door_needs_the_knock(void)
{
    static const Step steps[] = {
        BINARY_STEP("\x01\x10\x7F\x20\x00\x01\x02\x42\x4C\x1E\xA2", ""),
        {"\rCR208\rCR202\rCR207\rCR202\r", "E 002\r000\r00\r00\r00\r"},
        {0},
    };
    g_autoptr(FrProgram) image = image_of(fr_device_find("kp32"), "1.0");
    g_autoptr(Machine) machine = machine_new(fr_device_find("kp32"), image);

    script_run_on_core(machine->rig->sim, 0, steps);
    g_assert_cmpint(machine->mode, ==, MACHINE_RUNNING);
    fr_sim_receive(machine->rig->sim, 0, (const guint8 *)"CR208\r", 6);
    fr_sim_receive(machine->rig->sim, 0, (const guint8 *)steps[0].request, steps[0].request_length);
    g_assert_cmpint(machine->mode, ==, MACHINE_IN_BOOTLOADER);
}

static void test_driver_names_the_bootloader(gconstpointer device)
{
    g_autoptr(Machine) machine = machine_new(device, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(rig_connect_faulty(machine->rig, clean, 0, &error));
    assert_contains(error->message, "bootloader");
}

static void test_faulty_cable(gconstpointer device)
{
    g_autoptr(FrProgram) old = image_of(device, "1.0");
    g_autoptr(FrProgram) new = image_of(device, "2.0");

    for (guint32 seed = 0; seed < 40; seed++) {
        Faults faults = {0.03, 0.03, 0.03, 0.3, 0.03, .skip_writes = seed, .most_faults = 2};
        g_autoptr(Machine) machine = machine_new(device, old);
        g_autoptr(GError) error = NULL;
        g_autoptr(FrUpload) upload = machine_update(machine, new, faults, seed, &error);

        g_assert_no_error(error);
        machine_assert_runs(machine, new);
    }
}

static void test_cable_pulled_at_every_request(gconstpointer device)
{
    g_autoptr(FrProgram) old = image_of(device, "1.0");
    g_autoptr(FrProgram) new = image_of(device, "2.0");
    guint left_in_bootloader = 0;

    for (guint write = 1;; write++) {
        g_autoptr(Machine) machine = machine_new(device, old);
        g_autoptr(GError) error = NULL;
        g_autoptr(FrUpload) upload =
            machine_update(machine, new, (Faults){.unplug_at_write = write}, 0, &error);

        if (!error)
            break;
        if (machine->mode == MACHINE_IN_BOOTLOADER)
            assert_contains(upload->unit_state, "bootloader");
        left_in_bootloader += machine->mode == MACHINE_IN_BOOTLOADER;
        assert_updates(machine, new, "build", "All outputs go off");
    }
    g_assert_cmpuint(left_in_bootloader, >, 2 * CODE / 240);
}

static void add_for_each_device(const char *name, GTestDataFunc test)
{
    for (const FrDevice *const *device = fr_devices; *device; device++) {
        g_autofree char *path = g_strdup_printf("/boards/update/%s/%s", name, (*device)->id);
        g_test_add_data_func(path, *device, test);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    add_for_each_device("updates", test_updates);
    add_for_each_device("wrong-images", test_wrong_images);
    add_for_each_device("factory-unit-gets-only-reads", test_factory_unit_gets_only_reads);
    add_for_each_device("driver-names-the-bootloader", test_driver_names_the_bootloader);
    add_for_each_device("faulty-cable", test_faulty_cable);
    add_for_each_device("cable-pulled-at-every-request", test_cable_pulled_at_every_request);
    g_test_add_func("/boards/update/bootloader-checks-for-itself", test_bootloader_checks_for_itself);
    g_test_add_func("/boards/update/any-damage-is-seen", test_any_damage_is_seen);
    g_test_add_func("/boards/update/bus-address", test_bus_address);
    g_test_add_func("/boards/update/door-needs-the-knock", test_door_needs_the_knock);
    return g_test_run();
}
