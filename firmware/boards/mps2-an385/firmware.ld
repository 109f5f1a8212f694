INCLUDE memory.ld
REGION_ALIAS("CODE", FIRMWARE);

/* Room that the build fills after linking, to make a file that boots a blank board. */
SECTIONS
{
    .bootloader : { BYTE(0) . = LENGTH(BOOTLOADER); } > BOOTLOADER
    .headers : { BYTE(0) . = LENGTH(HEADERS); } > HEADERS
}

INCLUDE sections.ld
