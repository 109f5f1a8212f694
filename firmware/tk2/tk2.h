/* The TK-2-12 and TK-2-24 programmable logic controllers. */
#pragma once

#include "tk2/logic.h"

/* Inputs and outputs are the pins from 0 up. */
enum {
    TK2_PIN_WRK_LAMP = 8,
    TK2_PIN_PRG_LAMP
};

typedef enum {
    TK2_RESET,
    TK2_ECHO_ON,
    TK2_ECHO_OFF,
    TK2_READ_UNIT,
    TK2_READ_INFO,
    TK2_READ_INPUTS,
    TK2_READ_OUTPUTS,
    TK2_READ_HISTORY,
    TK2_CLEAR_HISTORY,
    TK2_ENTER_PROGRAMMING,
    TK2_START_STREAM,
    TK2_STOP_STREAM,
    TK2_READ_TIMING,
    TK2_IDENTIFY = 0x7F /* Ferrule's own */
} Tk2Command;

typedef enum {
    TK2_RECORD_DATA,
    TK2_RECORD_END,
    TK2_RECORD_BEGIN,
    TK2_RECORD_INFO
} Tk2RecordType;

typedef enum {
    TK2_DONE = 'R',
    TK2_BAD_CHECKSUM = 'E',
    TK2_UNKNOWN = 'U',
    TK2_BAD_COMMAND_CHARACTER = 'C',
    TK2_BAD_RECORD_CHARACTER = 'S',
    TK2_BAD_LENGTH = 'L',
    TK2_BAD_ADDRESS = 'A',
    TK2_FLASH_FAILED = 'W',
    TK2_FORBIDDEN = 'X'
} Tk2Letter;

enum {
    TK2_STATUS_BLINK = 0x01,
    TK2_STATUS_PROGRAMMING = 0x08,
    TK2_STATUS_NO_ECHO = 0x10,
    TK2_STATUS_STREAMING = 0x20,
    TK2_STATUS_ERRORS = 0x40,
    TK2_STATUS_RUNNING = 0x80
};

/* The bytes of the reply to TK2_READ_UNIT. */
enum {
    TK2_UNIT_MODEL,
    TK2_UNIT_VERSION,
    TK2_UNIT_INPUTS,
    TK2_UNIT_OUTPUTS,
    TK2_UNIT_STATUS,
    TK2_UNIT_MICROCODE,
    TK2_UNIT_LENGTH
};

/* The reply to TK2_IDENTIFY is the mark, and then these. */
enum {
    TK2_IDENTITY_BYTECODE = TK2_MARK_LENGTH,
    TK2_IDENTITY_RUNS_LOGIC,
    TK2_IDENTITY_LENGTH
};

enum {
    TK2_INFO_LENGTH = 22,
    TK2_PAGE = 64,
    TK2_RECORD_HEAD = 4,
    TK2_FRAME_MARK = 0xAA,
    TK2_FRAME_STATUS = 1,
    TK2_FRAME_SIGNALS = 2,
    TK2_FRAME_LENGTH = 30,
    TK2_RESET_MS = 600,
    TK2_ERROR_BAD_IMAGE = 128
};

typedef enum {
    TK2_WAITING,
    TK2_RUNNING,
    TK2_PROGRAMMING
} Tk2Mode;

/* The command or record that is coming in. */
typedef struct {
    char opener; /* 0 between requests */
    uint16_t digits;
    uint8_t byte, sum;
    uint8_t bytes[TK2_RECORD_HEAD + TK2_PAGE];
} Tk2Request;

typedef struct {
    const FwBoard *board;
    const Tk2Model *model;
    uint16_t pins;
    uint16_t restart_ms; /* until a reset is over */
    uint16_t phase_ms;   /* within one blink of the lamps */
    Tk2Mode mode;
    bool runs_logic; /* the stored image is Ferrule's own, and sound */
    bool no_echo, streaming;
    Tk2Logic logic;
    Tk2Request request;

    bool may_write;
    uint16_t next_address;
    uint8_t new_info[TK2_INFO_LENGTH];
} Tk2;

extern const FwCore tk2_core;

/* tk2.c */
uint8_t tk2_status(const Tk2 *unit);
/* These two take a status that has its blink bit. */
bool tk2_wrk_lamp(uint8_t status);
bool tk2_prg_lamp(uint8_t status);
void tk2_run_cycle(Tk2 *unit);
void tk2_begin_reset(Tk2 *unit);
void tk2_enter_programming(Tk2 *unit);

/* commands.c */
void tk2_take_byte(Tk2 *unit, uint8_t byte);
void tk2_send_letter(const Tk2 *unit, Tk2Letter letter);

/* programming.c */
enum {
    TK2_FLASH_SIZE = TK2_MOST_MEMORY + FW_FLASH_PAGE
};

Tk2Letter tk2_take_record(Tk2 *unit, const uint8_t *record);
/* The information of a program that was written to its end, or NULL. */
const uint8_t *tk2_stored_info(const Tk2 *unit);
