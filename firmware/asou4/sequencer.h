/* The interpreter: eight tasks that share a program and four levels. Time is in ticks of 10 ms. */
#pragma once

#include "asou4/image.h"

#define ASOU4_NEVER UINT32_MAX

/* The manual's numbers. */
typedef enum {
    ASOU4_ERROR_NONE,
    ASOU4_ERROR_SIGNATURE,
    ASOU4_ERROR_NO_OUTPUTS,
    ASOU4_ERROR_START_POINT,
    ASOU4_ERROR_EXTERNAL_MEMORY,
    ASOU4_ERROR_INTERNAL_MEMORY,
    ASOU4_ERROR_PAST_END,
    ASOU4_ERROR_OPERAND,
    ASOU4_ERROR_COMMAND,
    ASOU4_ERRORS
} Asou4Error;

typedef struct {
    uint8_t error;
    uint8_t task; /* from 1 */
    Asou4Place place;
} Asou4Fault;

/* A place that may lie outside its segment, as after the last command. */
typedef struct {
    int16_t segment, command;
} Asou4Counter;

/* Where a procedure returns to when a master's call has woken a stopped unit. */
#define ASOU4_NOWHERE ((Asou4Counter){0, 0})

typedef struct {
    uint8_t outputs; /* a bit for each that is fading; 0 when there is no fade */
    uint8_t from[ASOU4_OUTPUTS], to;
    uint16_t ticks, elapsed; /* `elapsed` is as of the end of the task's wait */
} Asou4Fade;

/* All that decides which way a task goes. It has no padding, so that it can be compared as bytes. */
typedef struct {
    Asou4Counter next, stack[ASOU4_STACK];
    uint16_t timers[ASOU4_TIMERS]; /* ticks left */
    uint8_t registers[ASOU4_REGISTERS];
    uint8_t tempo, depth;
    uint16_t selected; /* a task's index */
} Asou4Context;

typedef struct {
    bool running;
    Asou4Place at; /* the command that it is waiting in */
    uint16_t wait; /* ticks */
    Asou4Fade fade;
    Asou4Context context;
} Asou4Task;

/* What a master sends to its slaves. */
typedef struct {
    bool is_call, by_radio;
    uint16_t mask, result;
    Asou4Place place;
} Asou4Order;

typedef struct {
    /* Set by the owner. */
    const Asou4Settings *settings;
    const Asou4Command *commands;
    uint16_t command_count;
    Asou4Memory memory;
    uint8_t first_tempo;
    void (*send)(void *owner, Asou4Order order);
    void *owner;

    Asou4Task tasks[ASOU4_TASKS];
    uint8_t levels[ASOU4_OUTPUTS];
    Asou4Fault fault;
    Asou4Order wire, radio; /* the two selections */
    bool uses_radio;
    uint16_t radio_address;
} Asou4Sequencer;

/* Ends every task, clears the fault and runs task 1 from `place`. */
void asou4_sequencer_start(Asou4Sequencer *sequencer, Asou4Place place);
void asou4_sequencer_stop(Asou4Sequencer *sequencer);
void asou4_sequencer_fail(Asou4Sequencer *sequencer, Asou4Fault fault);
bool asou4_sequencer_is_running(const Asou4Sequencer *sequencer);

/* Ticks until something happens, or ASOU4_NEVER. */
uint32_t asou4_sequencer_idle(const Asou4Sequencer *sequencer);
/* Lets no more ticks pass than that. */
void asou4_sequencer_advance(Asou4Sequencer *sequencer, uint32_t ticks);

/* Whether the order selects this unit, which then carries it out. */
bool asou4_sequencer_obey(Asou4Sequencer *sequencer, Asou4Order order);

/* For execute.c. */
void asou4_task_start(Asou4Sequencer *sequencer, unsigned index, Asou4Place place);
bool asou4_task_call(Asou4Task *task, Asou4Place place);
void asou4_task_fade(Asou4Sequencer *sequencer, Asou4Task *task, uint8_t outputs, uint8_t to, uint8_t time);

/* execute.c: carries out a command whose operands are in range. */
Asou4Error asou4_execute(Asou4Sequencer *sequencer, Asou4Task *task, Asou4Command command);
