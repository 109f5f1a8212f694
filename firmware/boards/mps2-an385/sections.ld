ENTRY(on_reset)

SECTIONS
{
    .text : {
        KEEP(*(.vectors))
        *(.text* .rodata*)
        . = ALIGN(4);
    } > CODE

    /* Lowest, so that an overflow leaves RAM and faults instead of spoiling the data. */
    .stack (NOLOAD) : {
        stack_bottom = .;
        . += STACK_SIZE;
        stack_top = .;
    } > RAM AT > RAM

    .data : {
        data_start = .;
        *(.data*)
        data_end = .;
    } > RAM AT > CODE
    data_source = LOADADDR(.data);

    .bss (NOLOAD) : {
        bss_start = .;
        *(.bss* COMMON)
        bss_end = .;
    } > RAM AT > RAM

    /DISCARD/ : { *(.ARM.exidx*) }
}
