/* The limits that the build enforces: 64 KB of flash and 32 KB of RAM, of a board that has far more. */
MEMORY
{
    BOOTLOADER (rx) : ORIGIN = 0x00000000, LENGTH = 8K
    HEADERS    (r)  : ORIGIN = 0x00002000, LENGTH = 1K + 256 /* the nameplate's page and the image's header */
    FIRMWARE   (rx) : ORIGIN = 0x00002500, LENGTH = 55K - 256
    RAM        (rw) : ORIGIN = 0x20000000, LENGTH = 32K - 8
}

STACK_SIZE = 3K;
port_mailbox = ORIGIN(RAM) + LENGTH(RAM);
port_boot_flash = ORIGIN(HEADERS);

/* The PSRAM stands in for a data flash. QEMU can keep it in a file. */
stand_in_start = 0x21000000;
port_image_store = stand_in_start;
port_core_flash = port_image_store + 112K;
port_core_flash_size = 128K;
stand_in_mark = port_core_flash + port_core_flash_size;
