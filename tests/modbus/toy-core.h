/* The smallest core that uses all of the Modbus kit: unit 1, RTU on port 0 and TCP on port 1. */
#pragma once

#include "common/service.h"

enum {
    TOY_RTU,
    TOY_TCP,
    TOY_REGISTERS = 4096,
    TOY_PROGRAM_SIZE = 3000,
    TOY_OWN_FUNCTION = 0x41, /* answers with its data backwards */
    TOY_UNFIT = 0xEE         /* a program that starts so is refused */
};

typedef struct {
    FwService service;
    FwModbusReceiver rtu, tcp;
    uint8_t registers[2 * TOY_REGISTERS];
    uint16_t run_state;
    unsigned commits;
} Toy;

extern const FwCore toy_core;
