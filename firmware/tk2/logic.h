/* Ferrule's bytecode for the TK-2: its image, its instructions, and the machine that runs them. */
#pragma once

#include "common/board.h"

typedef enum {
    TK2_MODEL_24,
    TK2_MODEL_12,
    TK2_MODELS
} Tk2ModelId;

typedef enum {
    TK2_INPUTS,
    TK2_OUTPUTS,
    TK2_TIMERS,
    TK2_COUNTERS,
    TK2_MARKERS,
    TK2_AREAS
} Tk2Area;

typedef struct {
    uint8_t counts[TK2_AREAS];
    uint16_t memory;
} Tk2Model;

extern const Tk2Model tk2_models[TK2_MODELS];

/* A signal's address is its bit's place in the data of a monitor frame. This is each area's first. */
extern const uint8_t tk2_area_start[TK2_AREAS];

enum {
    TK2_CYCLE_MS = 10,
    TK2_SIGNAL_BYTES = 27,
    TK2_MOST_TIMERS = 16,
    TK2_MOST_COUNTERS = 4,
    TK2_MOST_MEMORY = 3072,
    TK2_HISTORY = 8,
    TK2_LAST_USER_ERROR = 127,
    TK2_STACK_DEPTH = 32,
    TK2_STEP_SIZES = 3
};

extern const uint16_t tk2_step_ms[TK2_STEP_SIZES];

/* The header of an image. Numbers are little-endian, and the CRC-32 is that of the code. */
#define TK2_MARK "Ferrule"
enum {
    TK2_MARK_LENGTH = sizeof TK2_MARK - 1,
    TK2_AT_VERSION = 7,
    TK2_AT_LENGTH = 8,
    TK2_AT_CRC = 10,
    TK2_HEADER = 14,
    TK2_BYTECODE_VERSION = 1
};

/* A byte below the first of these pushes the signal at that address. */
typedef enum {
    TK2_OP_FALSE = 0xE0,
    TK2_OP_TRUE,
    TK2_OP_NOT,
    TK2_OP_AND,
    TK2_OP_XOR,
    TK2_OP_OR,
    TK2_OP_STORE,   /* address */
    TK2_OP_TIMER,   /* address, step size, steps */
    TK2_OP_COUNTER, /* address, pulses */
    TK2_OP_RESET,   /* address */
    TK2_OP_ERROR,   /* code */
    TK2_OP_END
} Tk2Op;

typedef struct {
    uint8_t length, pops, pushes;
} Tk2Shape;

/* `op` must be below TK2_OP_END. */
Tk2Shape tk2_op_shape(uint8_t op);

/* TK2_AREAS for an address that the model lacks. */
Tk2Area tk2_area_of(const Tk2Model *model, uint8_t address);

typedef enum {
    TK2_IMAGE_GOOD,
    TK2_IMAGE_FOREIGN,
    TK2_IMAGE_NEWER,
    TK2_IMAGE_DAMAGED,
    TK2_IMAGE_UNFIT, /* whole, but with an instruction that this model cannot carry out */
} Tk2Verdict;

Tk2Verdict tk2_image_check(const uint8_t *image, size_t size, const Tk2Model *model);
uint16_t tk2_image_code_length(const uint8_t *image);

typedef struct {
    uint8_t signals[TK2_SIGNAL_BYTES];
    uint8_t history[TK2_HISTORY]; /* newest first */
    uint32_t timer_left_ms[TK2_MOST_TIMERS];
    uint8_t pulses[TK2_MOST_COUNTERS];
    /* What each statement was given in the last cycle, by its place in the code. */
    uint8_t edges[TK2_MOST_MEMORY / 2 / 8];
    bool changed; /* another cycle with the same inputs might give another result */
} Tk2Logic;

static inline bool tk2_bit(const uint8_t *bits, unsigned index)
{
    return (bits[index / 8] >> (index % 8) & 1) != 0;
}

/* One cycle of an image that has passed the check. */
void tk2_logic_run(Tk2Logic *logic, const uint8_t *image);
void tk2_logic_note_error(Tk2Logic *logic, uint8_t code);
