/* The KP32/8 sequencer: 32 outputs switched by a program of up to 200 lines. */
#pragma once

#include "common/board.h"

enum {
    KP32_LINES = 200,
    KP32_OUTPUTS = 32,
    KP32_COUNTERS = 4,
    KP32_MAX_COUNT = 9999,
    KP32_TENTH_MS = 100
};

typedef enum {
    KP32_VAR_ONE_SHOT = 200,
    KP32_VAR_STATUS,
    KP32_VAR_AC_OUTPUTS,
    KP32_VAR_OUTPUTS_32_25,
    KP32_VAR_OUTPUTS_8_1 = 206,
    KP32_VAR_INPUTS,
    KP32_VAR_PARAMETER_2,
    KP32_VAR_PARAMETER,
    KP32_VAR_SPECIAL,
    KP32_VAR_LINE,
    KP32_VAR_EVENT,
    KP32_VAR_COUNTER_1,
    KP32_VARIABLES = 217,
} Kp32Variable;

typedef enum {
    KP32_OK,
    KP32_ERROR_TOO_SHORT,
    KP32_ERROR_FORMAT,
    KP32_ERROR_DATA,
    KP32_ERROR_ADDRESS,
    KP32_ERROR_RUNNING,
} Kp32Error;

typedef enum {
    KP32_EVENT_NONE,
    KP32_EVENT_COUNTER_IN_USE = 6,
    KP32_EVENT_FOR_WITHOUT_NEXT,
    KP32_EVENT_NEXT_WITHOUT_FOR,
    KP32_EVENT_RAN_OFF_END,
    KP32_EVENT_STOP_BUTTON,
    KP32_EVENT_FINISHED,
    KP32_EVENT_POWER_ON,
} Kp32Event;

typedef enum {
    KP32_SPECIAL_STOP = 1,
    KP32_SPECIAL_PAUSE,
    KP32_SPECIAL_START,
    KP32_SPECIAL_RESUME,
    KP32_SPECIAL_START_AT,
    KP32_SPECIAL_RUN_LINE,
    KP32_SPECIAL_LOAD,
    KP32_SPECIAL_SAVE,
} Kp32Special;

enum {
    KP32_STATUS_PAUSED = 0x01,
    KP32_STATUS_RUNNING = 0x02,
    KP32_STATUS_EVENT = 0x80
};

/* Output pins 0 to 31 are outputs 1 to 32. */
enum {
    KP32_PIN_ON_LAMP = KP32_OUTPUTS,
    KP32_PIN_AUTO_LAMP
};
enum {
    KP32_PIN_START_BUTTON,
    KP32_PIN_PAUSE_BUTTON,
    KP32_BUTTONS
};

typedef enum {
    KP32_STATE,
    KP32_FOR,
    KP32_NEXT
} Kp32Command;

/* All zero is `S 00 00 00 00 00 0000`. Fields that a command does not use stay zero. */
typedef struct {
    uint32_t outputs; /* bit 0 is output 1 */
    uint16_t count;   /* tenths of a second, or repeats */
    uint8_t command;  /* Kp32Command */
    uint8_t counter;  /* 1 to 4 */
} Kp32Line;

typedef struct {
    uint16_t remaining;
    uint8_t body;
    uint8_t passes_without_hold;
    bool in_use;
} Kp32Counter;

typedef enum {
    KP32_STOPPED,
    KP32_PAUSED,
    KP32_RUNNING
} Kp32Mode;

typedef struct {
    const FwBoard *board;
    Kp32Line lines[KP32_LINES + 1]; /* the last is the one-shot command */
    Kp32Counter counters[KP32_COUNTERS];
    Kp32Mode mode;
    uint32_t outputs;
    uint32_t hold_ms;
    uint16_t wink_ms;
    uint16_t blink_ms;
    uint8_t line;
    uint8_t event;
    uint8_t parameter, parameter_2, special, ac_outputs, inputs;
    bool pressed[KP32_BUTTONS];

    char request[24]; /* without spaces, in upper case */
    uint8_t request_length;
    uint8_t read_address, write_address;
} Kp32;

extern const FwCore kp32_core;

/* sequencer.c */
Kp32Error kp32_run_special(Kp32 *unit, uint8_t code);
void kp32_set_outputs(Kp32 *unit, uint32_t outputs);
void kp32_stop(Kp32 *unit, Kp32Event event);
void kp32_end_hold(Kp32 *unit);

/* variables.c: answers the request that has been collected. */
void kp32_answer(Kp32 *unit);
