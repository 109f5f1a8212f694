#include "machine.h"

#include "sim/sim-transport.h"
#include "support/checks.h"

enum {
    STORE = FW_BOOT_IMAGE + FW_IMAGE_MAX,
    CORE_FLASH = STORE + FW_BOOT_STORE_SIZE,
    TICK_MS = 10
};

FrProgram *machine_image(const FrDevice *device, const char *board, const char *version, guint32 length)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(version));
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    guint8 *bytes = g_malloc(length += FW_IMAGE_HEADER);

    for (guint32 i = 0; i < length; i++)
        bytes[i] = (guint8)g_rand_int(random);
    fw_image_seal(bytes, length, device->id, board, version);

    g_autoptr(GBytes) contents = g_bytes_new_take(bytes, length);
    g_autoptr(FrSource) source = fr_source_new("test.fwimg", contents);
    return fr_program_parse(fr_firmware_device(device), device->models, source, diagnostics);
}

/* Erases a page when there are no bytes. */
static void operate(const FlashPart *part, uint32_t offset, const uint8_t *bytes, size_t length)
{
    Machine *machine = part->machine;
    guint8 *flash = machine->flash->data + part->start + offset;

    g_assert_cmpuint(part->start + offset + length, <=, part->start ? machine->flash->len : CORE_FLASH);
    if (machine->mode == MACHINE_OFF)
        return;

    Tear tear = ++machine->operations == machine->cut_at ? machine->tear : TEAR_EVERYTHING;
    for (size_t i = 0; i < (tear == TEAR_NOTHING ? 0 : tear == TEAR_FIRST_HALF ? length / 2 : length); i++) {
        guint8 reached = tear == TEAR_SOME_BITS ? (guint8)(i * 37 + 0x55) : 0xFF;
        flash[i] = bytes ? flash[i] & (bytes[i] | ~reached) : flash[i] | reached;
    }
    if (machine->operations == machine->cut_at)
        machine->mode = MACHINE_OFF;
}

static void erase_page(void *part, uint32_t offset)
{
    g_assert_cmpuint(offset % FW_FLASH_PAGE, ==, 0);
    operate(part, offset, NULL, FW_FLASH_PAGE);
}

static void write_flash(void *part, uint32_t offset, const uint8_t *bytes, size_t length)
{
    operate(part, offset, bytes, length);
}

static void send_bytes(void *part, uint8_t port, const uint8_t *bytes, size_t length)
{
    const Machine *machine = ((FlashPart *)part)->machine;

    if (machine->mode != MACHINE_OFF)
        machine->wire->send(machine->wire->context, port, bytes, length);
}

static void set_output(void *part, uint16_t pin, int32_t value)
{
}

static void restart(void *part, bool into_bootloader)
{
    Machine *machine = ((FlashPart *)part)->machine;

    machine->restart_due = TRUE;
    machine->wants_bootloader = into_bootloader;
}

static void boot(Machine *machine, guint8 unit)
{
    const FwCore *core = machine->device->board->core;
    const FwIdentity *identity = &machine->bootloader.identity;

    machine->restart_due = FALSE;
    machine->mode = MACHINE_IN_BOOTLOADER;
    machine->firmware = (FwFirmware){MACHINE_BOARD, ""};
    machine->bootloader = (FwBootloader){0};
    fw_boot_init(&machine->bootloader, &machine->boot_board, STORE, unit);
    if (!fw_boot_install(&machine->bootloader) || machine->wants_bootloader || machine->mode == MACHINE_OFF)
        return;

    machine->mode = MACHINE_RUNNING;
    machine->firmware = (FwFirmware){MACHINE_BOARD, identity->version, identity->image_crc};
    machine->door = (FwDoor){0};
    fw_door_init(&machine->door, &machine->core_board, core, identity->model);
    core->power_on(memset(machine->core_state, 0, core->state_size), &machine->core_board, identity->model);
}

static void restart_if_due(Machine *machine)
{
    if (machine->restart_due && machine->mode != MACHINE_OFF)
        boot(machine, machine->mode == MACHINE_RUNNING ? machine->door.unit : machine->bootloader.unit);
}

/* To the simulator the machine is a core, whose state is this. */
typedef struct {
    const FwBoard *wire;
    Machine *machine;
} Socket;

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    ((Socket *)state)->wire = board;
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Machine *machine = ((Socket *)state)->machine;

    for (size_t i = 0; i < length; i++) {
        guint operations = machine->operations;

        if (machine->mode == MACHINE_IN_BOOTLOADER)
            fw_boot_receive(&machine->bootloader, bytes[i]);
        if (machine->mode == MACHINE_RUNNING) {
            machine->device->board->core->receive(machine->core_state, port, bytes + i, 1);
            fw_door_receive(&machine->door, bytes[i]);
        }
        machine->writing_bytes += machine->operations != operations;
        restart_if_due(machine);
    }
}

static uint32_t idle_ms(const void *state)
{
    const Machine *machine = ((const Socket *)state)->machine;

    if (machine->mode == MACHINE_RUNNING)
        return MIN(TICK_MS, machine->device->board->core->idle_ms(machine->core_state));
    return machine->mode == MACHINE_OFF ? FW_IDLE_FOREVER : TICK_MS;
}

static void advance(void *state, uint32_t ms)
{
    Machine *machine = ((Socket *)state)->machine;

    if (machine->mode == MACHINE_IN_BOOTLOADER)
        fw_boot_advance(&machine->bootloader, ms);
    if (machine->mode == MACHINE_RUNNING) {
        machine->device->board->core->advance(machine->core_state, ms);
        fw_door_advance(&machine->door, ms);
    }
    restart_if_due(machine);
}

static const FwCore socket_core = {"machine", sizeof(Socket), FW_FLASH_PAGE, 0,
                                   power_on,  receive,        idle_ms,       advance};

static FwBoard board_on(FlashPart *part)
{
    Machine *machine = part->machine;
    return (FwBoard){part,       send_bytes,  set_output,         machine->flash->data + part->start,
                     erase_page, write_flash, &machine->firmware, restart};
}

/* Takes the flash. */
static Machine *machine_on(const FrDevice *device, GByteArray *flash)
{
    Machine *machine = g_new(Machine, 1);

    *machine = (Machine){device,
                         rig_new(device, NULL),
                         .flash = flash,
                         .boot_part = {machine, 0},
                         .core_part = {machine, CORE_FLASH},
                         .core_state = g_malloc(device->board->core->state_size)};
    fr_sim_free(machine->rig->sim);
    machine->rig->sim = fr_sim_new(&socket_core, 0);

    Socket *socket = fr_sim_state(machine->rig->sim);
    socket->machine = machine;
    machine->wire = socket->wire;
    machine->boot_board = board_on(&machine->boot_part);
    machine->core_board = board_on(&machine->core_part);
    machine_power_cycle(machine);
    return machine;
}

Machine *machine_new(const FrDevice *device, const FrProgram *image)
{
    GByteArray *flash =
        g_byte_array_set_size(g_byte_array_new(), CORE_FLASH + device->board->core->flash_size);
    FwNameplate plate = fw_nameplate_for(device->board->core, device->models->core_model);

    memset(flash->data, FW_FLASH_ERASED, flash->len);
    memcpy(flash->data + FW_BOOT_NAMEPLATE, &plate, sizeof plate);
    if (image)
        memcpy(flash->data + FW_BOOT_IMAGE, g_bytes_get_data(image->source->bytes, NULL),
               g_bytes_get_size(image->source->bytes));
    return machine_on(device, flash);
}

Machine *machine_clone(const Machine *machine)
{
    return machine_on(machine->device,
                      g_byte_array_append(g_byte_array_new(), machine->flash->data, machine->flash->len));
}

void machine_free(Machine *machine)
{
    rig_free(machine->rig);
    g_byte_array_unref(machine->flash);
    g_free(machine->core_state);
    g_free(machine);
}

void machine_cut_power_at(Machine *machine, guint operation, Tear tear)
{
    machine->operations = machine->writing_bytes = 0;
    machine->cut_at = operation;
    machine->tear = tear;
}

void machine_power_cycle(Machine *machine)
{
    machine->wants_bootloader = FALSE;
    boot(machine, FW_BOOT_DEFAULT_UNIT);
}

gboolean machine_upload(Machine *machine, FrProgram *program, GError **error)
{
    g_autoptr(GError) cause = NULL;

    machine->rig->device = machine->device;
    rig_connect(machine->rig);
    fr_upload_unref(rig_upload(machine->rig, program, &cause));
    return !cause || fr_propagate(error, &cause);
}

FrUpload *machine_update(Machine *machine, FrProgram *image, Faults faults, guint32 seed, GError **error)
{
    machine->rig->device = fr_firmware_device(machine->device);
    return rig_connect_faulty(machine->rig, faults, seed, error) ? rig_upload(machine->rig, image, error)
                                                                 : NULL;
}

void machine_assert_runs(const Machine *machine, const FrProgram *image)
{
    gsize length;
    const guint8 *bytes = g_bytes_get_data(image->source->bytes, &length);

    g_assert_cmpint(machine->mode, ==, MACHINE_RUNNING);
    g_assert_cmpmem(machine->flash->data + FW_BOOT_IMAGE, length, bytes, length);
}

GBytes *machine_stored(const Machine *machine)
{
    return g_bytes_new(machine->flash->data + CORE_FLASH, machine->flash->len - CORE_FLASH);
}
