/* What a microcontroller port provides to main-firmware.c and main-bootloader.c. */
#pragma once

#include "common/board.h"

enum {
    PORT_LINES = 2
};

/* A word from one start to the next, in RAM that a reset leaves alone. It is noise after power-on. */
typedef struct {
    uint32_t mark;
    uint8_t wants_bootloader;
    uint8_t unit;
    uint8_t failed_starts;
} PortMailbox;

#define PORT_MAILBOX_MARK 0x786F626DU

/* The linker script places these. */
extern volatile PortMailbox port_mailbox;
extern const uint8_t port_boot_flash[]; /* laid out as bootloader.h says */
extern const uint8_t port_image_store[];
extern const uint8_t port_core_flash[];

/* The port's reset handler calls this with memory set up, outputs off and the watchdog running. Any fault,
 * and a watchdog that is not fed, turn the outputs off and reset. */
_Noreturn void firmware_main(void);

/* Starts the tick, the serial lines and the pins. */
void port_open(uint32_t baud);
bool port_receive(unsigned line, uint8_t *byte);
bool port_input_changed(uint16_t *pin, int32_t *value);
uint32_t port_take_elapsed_ms(void);
void port_feed_watchdog(void);
/* Until the next byte or millisecond. */
void port_sleep(void);

/* For FwBoard. The context of the last two is the address from which their offsets count. */
void port_send(void *context, uint8_t line, const uint8_t *bytes, size_t length);
void port_set_output(void *context, uint16_t pin, int32_t value);
void port_erase_page(void *context, uint32_t offset);
void port_write_flash(void *context, uint32_t offset, const uint8_t *bytes, size_t length);
/* Called first by the bootloader. */
void port_prepare_flash(void);

/* Lets the last byte leave, turns the outputs off and resets. */
_Noreturn void port_reset(void);
/* Starts the code that begins with this vector table. port_open() has not been called. */
_Noreturn void port_jump(const uint8_t *vectors);
