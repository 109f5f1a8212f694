/* The MP714 relay module: four relays, 18 lines and four ADC channels behind text commands. */
#pragma once

#include "common/board.h"

enum {
    MP714_RELAYS = 4,
    MP714_LINES = 18,
    MP714_CHANNELS = 4,
    MP714_ADC_MAX = 1023,
    MP714_MAX_RATE = 400,
    MP714_MAX_TEXT = 32,
    MP714_ALL_LINES = (1 << MP714_LINES) - 1,
    /* USB ignores it. A UART needs this much for four channels at the highest rate. */
    MP714_BAUD = 460800
};

/* The first pin of each row. A line's pin is an input as well as an output. */
enum {
    MP714_PIN_LINE = 0,
    MP714_PIN_RELAY = MP714_PIN_LINE + MP714_LINES,
    MP714_PIN_ADC = MP714_PIN_RELAY + MP714_RELAYS,
    MP714_PIN_DRIVEN = MP714_PIN_ADC + MP714_CHANNELS /* 1 while the line is an output */
};

typedef struct {
    uint8_t length;
    char bytes[MP714_MAX_TEXT];
} Mp714Text;

/* What survives a power cycle. In every mask bit 0 is number 1. */
typedef struct {
    uint32_t inputs;
    Mp714Text user_data, descriptor;
} Mp714Memory;

typedef struct {
    const FwBoard *board;
    Mp714Memory memory;
    uint32_t inputs, written, sensed, relays;
    uint16_t analog[MP714_CHANNELS];

    uint32_t reported; /* the channels sent automatically */
    uint32_t rate;
    uint32_t phase; /* thousandths of the period */

    char request[64];
    uint8_t request_length;
} Mp714;

extern const FwCore mp714_core;

/* The level of each line: sensed on an input, written on an output. */
uint32_t mp714_levels(const Mp714 *unit);

/* Between the core's own files. */
void mp714_save(Mp714 *unit);
void mp714_reset(Mp714 *unit);
void mp714_answer(Mp714 *unit);
void mp714_report(const Mp714 *unit, uint32_t channel);
