/* Arm's MPS2 board with the AN385 Cortex-M3 image: what the port's files share. */
#pragma once

#include "boards/port.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

enum {
    CLOCK_HZ = 25000000,
    CYCLES_PER_MS = CLOCK_HZ / 1000,
    PIN_LINE = PORT_LINES, /* the UART after the core's own */
    UARTS
};

/* clock.c */
void clock_start(void);
void clock_start_tick(void);
uint32_t clock_cycles(void);

/* uart.c */
void uart_open(unsigned line, uint32_t baud);
void uart_send(uint8_t line, const uint8_t *bytes, size_t length);
void uart_interrupt(void);

/* pins.c */
void pins_off(void);

/* startup.c */
void on_reset(void);
