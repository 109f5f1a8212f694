/* Runs one core. The build names it, in FW_CORE_HEADER, FW_CORE and FW_CORE_STATE. */
#include "boards/bootloader.h"
#include "boards/door.h"
#include "boards/port.h"
#include "common/bytes.h"

#include FW_CORE_HEADER

enum {
    GOOD_START_MS = 2000
};

static FW_CORE_STATE state;
static FwDoor door;
static FwFirmware firmware;
static uint32_t uptime_ms;
static bool restart_due;

static void restart(void *context, bool into_bootloader)
{
    port_mailbox.wants_bootloader = into_bootloader;
    restart_due = true;
}

static const FwBoard board = {
    .context = (void *)port_core_flash,
    .send = port_send,
    .set_output = port_set_output,
    .flash = port_core_flash,
    .erase_page = port_erase_page,
    .write_flash = port_write_flash,
    .firmware = &firmware,
    .restart = restart,
};

static void pass_time(uint32_t ms)
{
    fw_door_advance(&door, ms);
    uptime_ms += ms;
    if (uptime_ms >= GOOD_START_MS)
        port_mailbox.failed_starts = 0;
    while (ms > 0) {
        uint32_t idle = FW_CORE.idle_ms(&state), step = ms < idle ? ms : idle;

        FW_CORE.advance(&state, step);
        ms -= step;
    }
}

/* One byte from each line at a time, so that none can starve the others, the clock or the watchdog. */
static bool pass_inputs(void)
{
    uint16_t pin;
    int32_t value;
    bool busy = port_input_changed(&pin, &value);

    if (busy)
        FW_CORE.set_input(&state, pin, value);
    for (unsigned line = 0; line < PORT_LINES; line++) {
        uint8_t byte;

        if (!port_receive(line, &byte))
            continue;
        FW_CORE.receive(&state, (uint8_t)line, &byte, 1);
        if (line == 0)
            fw_door_receive(&door, byte);
        busy = true;
    }
    return busy;
}

void firmware_main(void)
{
    const FwNameplate *plate = (const FwNameplate *)(port_boot_flash + FW_BOOT_NAMEPLATE);
    const FwImageHeader *header = (const FwImageHeader *)(port_boot_flash + FW_BOOT_IMAGE);

    firmware = (FwFirmware){FW_BOARD, (const char *)header->version, fw_get32(header->crc)};
    port_open(FW_CORE.baud);
    fw_door_init(&door, &board, &FW_CORE, plate->model);
    FW_CORE.power_on(&state, &board, plate->model);
    while (!restart_due) {
        port_feed_watchdog();
        pass_time(port_take_elapsed_ms());
        if (!pass_inputs())
            port_sleep();
    }
    port_mailbox.unit = door.unit;
    port_mailbox.failed_starts = 0;
    port_reset();
}
