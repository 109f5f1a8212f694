/* Starts the firmware, or waits for an image. */
#include "boards/bootloader.h"
#include "boards/port.h"
#include "common/bytes.h"

enum {
    MOST_FAILED_STARTS = 3
};

static FwBootloader bootloader;
static bool restart_due;

static void restart(void *context, bool into_bootloader)
{
    port_mailbox.wants_bootloader = into_bootloader;
    port_mailbox.failed_starts = 0;
    restart_due = true;
}

static const FwBoard board = {
    .context = (void *)port_boot_flash,
    .send = port_send,
    .flash = port_boot_flash,
    .erase_page = port_erase_page,
    .write_flash = port_write_flash,
    .firmware = &(const FwFirmware){FW_BOARD, ""},
    .restart = restart,
};

static _Noreturn void wait_for_image(void)
{
    port_open(fw_get32(((const FwNameplate *)(port_boot_flash + FW_BOOT_NAMEPLATE))->baud));
    while (!restart_due) {
        uint8_t byte;

        port_sleep();
        port_feed_watchdog();
        fw_boot_advance(&bootloader, port_take_elapsed_ms());
        while (!restart_due && port_receive(0, &byte))
            fw_boot_receive(&bootloader, byte);
    }
    port_reset();
}

void firmware_main(void)
{
    if (port_mailbox.mark != PORT_MAILBOX_MARK)
        port_mailbox = (PortMailbox){PORT_MAILBOX_MARK, .unit = FW_BOOT_DEFAULT_UNIT};
    port_prepare_flash();
    fw_boot_init(&bootloader, &board, (uintptr_t)port_image_store - (uintptr_t)port_boot_flash,
                 port_mailbox.unit);

    /* Firmware that faults as soon as it starts could never be asked to make way for better. */
    if (!fw_boot_install(&bootloader) || port_mailbox.wants_bootloader ||
        port_mailbox.failed_starts >= MOST_FAILED_STARTS)
        wait_for_image();
    port_mailbox.failed_starts++;
    port_jump(port_boot_flash + FW_BOOT_IMAGE + FW_IMAGE_HEADER);
}
