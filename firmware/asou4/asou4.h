/* The AS-OU4 light controller with Ferrule's firmware. docs/asou4.md describes its registers. */
#pragma once

#include "asou4/lamp.h"
#include "common/service.h"

typedef enum {
    ASOU4_MODEL_E,
    ASOU4_MODEL_S
} Asou4Model;

/* Output pins 0 to 3 carry each output's brightness. Input pins 0 to 7 are the switches: 1 when a switch is
 * not where asou4_shipped_switches() has it. */
enum {
    ASOU4_PIN_LAMP = ASOU4_OUTPUTS,
    ASOU4_SWITCHES = 8
};

/* As a byte, the switches read from left to right: switch 1 is the highest bit. */
#define ASOU4_SWITCH(number) (0x100U >> (number))
enum {
    ASOU4_SWITCH_EXTERNAL = 0x80,
    ASOU4_SWITCHES_TEMPO = 0x70,
    ASOU4_SWITCHES_TEMPO_SHIFT = 4,
    ASOU4_SWITCHES_START = 0x0F,
    ASOU4_SWITCHES_RESTORE = ASOU4_SWITCHES_TEMPO | ASOU4_SWITCHES_START
};

/* A place in a register is its segment in the high byte and its command in the low. */
typedef enum {
    ASOU4_REG_LEVELS,
    ASOU4_REG_BRIGHTNESS = ASOU4_REG_LEVELS + ASOU4_OUTPUTS,
    ASOU4_REG_RUNNING = ASOU4_REG_BRIGHTNESS + ASOU4_OUTPUTS,
    ASOU4_REG_ERROR,
    ASOU4_REG_ERROR_TASK,
    ASOU4_REG_ERROR_PLACE,
    ASOU4_REG_SWITCHES,
    ASOU4_REG_SWITCHES_READ, /* at the last start */
    ASOU4_REG_LAMP,
    ASOU4_REG_NUMBER,
    ASOU4_REG_TASKS,
    ASOU4_REG_TYPES = ASOU4_REG_TASKS + ASOU4_TASKS, /* these four are by output */
    ASOU4_REG_LIMITS = ASOU4_REG_TYPES + ASOU4_OUTPUTS,
    ASOU4_REG_KNEE_LEVELS = ASOU4_REG_LIMITS + ASOU4_OUTPUTS,
    ASOU4_REG_KNEE_BRIGHTNESS = ASOU4_REG_KNEE_LEVELS + ASOU4_OUTPUTS,
    ASOU4_LIVE_REGISTERS = ASOU4_REG_KNEE_BRIGHTNESS + ASOU4_OUTPUTS,

    ASOU4_REG_ORDER = 0x100, /* flags, place, mask and result */
    ASOU4_REG_RESET = 0x110,
    ASOU4_REG_START_POINT,
} Asou4Register;

enum {
    ASOU4_ORDER_REGISTERS = 4,
    ASOU4_ORDER_CALL = 1 << 0,
    ASOU4_ORDER_RADIO = 1 << 1,
    ASOU4_REGION_INTERNAL = FW_REGION_PROGRAM,
    ASOU4_REGION_EXTERNAL = FW_REGION_OWN,
};

#define ASOU4_INTERNAL_SIZE ASOU4_IMAGE_SIZE(ASOU4_INTERNAL_COMMANDS)
#define ASOU4_FLASH_SIZE (FW_STORE_SPAN(ASOU4_INTERNAL_SIZE) + FW_STORE_SPAN(sizeof(Asou4Image)))

typedef struct {
    const FwBoard *board;
    uint8_t model;
    bool has_booted; /* the board reports the switches only after power-on, so booting waits for them */
    uint8_t switches, switches_read;
    Asou4Settings settings;
    Asou4Sequencer sequencer;
    uint8_t tick_ms; /* into the current tick */
    Asou4Lamp lamp;
    uint8_t shown_levels[ASOU4_OUTPUTS];
    bool shown_lit;

    FwModbusReceiver receiver;
    FwService service;
    uint8_t former_number; /* the one last addressed: after a change it is answered to until the new one is
                              used */
} Asou4;

extern const FwCore asou4_core;

/* All off, but for model E's switch 1: it ships running from its larger memory. */
uint8_t asou4_shipped_switches(uint8_t model);

/* As at power-on. */
void asou4_reset(Asou4 *unit);
/* Reads the switches and takes the memory that they choose into use, with the program stopped. */
void asou4_load(Asou4 *unit);
/* Loads, and starts at a start point from 1 to 16, or with 0 at the one that the switches choose. */
void asou4_start(Asou4 *unit, unsigned point);
void asou4_start_at(Asou4 *unit, Asou4Place place);

/* memory.c */
bool asou4_uses_external(const Asou4 *unit);
FwStore asou4_store(bool external);
/* The sound image that a memory holds, or NULL. */
const uint8_t *asou4_find_image(const FwBoard *board, bool external, uint32_t *length);
void asou4_write_factory_image(const FwBoard *board, bool external);
const FwServiceMap *asou4_service_map(uint8_t model);

/* registers.c */
void asou4_read_live_registers(const Asou4 *unit, uint16_t registers[ASOU4_LIVE_REGISTERS]);
void asou4_take_frame(Asou4 *unit, const FwModbusFrame *frame);
void asou4_send_order(void *unit, Asou4Order order);
