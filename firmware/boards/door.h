/* The way from a running core to the bootloader. It overhears port 0 and takes nothing from the core.
 * After the core's knock it sends the identity, and for a moment takes the service map's restart. */
#pragma once

#include "common/service.h"

enum {
    FW_KNOCK_MAX = 64
};

typedef struct {
    const FwBoard *board;
    FwIdentity identity;
    uint8_t unit; /* to which the last restart was addressed: the bootloader answers as the same */
    uint8_t knock[FW_KNOCK_MAX], heard[FW_KNOCK_MAX];
    size_t knock_length;
    uint32_t open_ms;
    FwModbusReceiver receiver;
} FwDoor;

/* `self` is zeroed. */
void fw_door_init(FwDoor *self, const FwBoard *board, const FwCore *core, uint8_t model);
/* Each byte of port 0, after the core has had it. */
void fw_door_receive(FwDoor *self, uint8_t byte);
void fw_door_advance(FwDoor *self, uint32_t ms);

/* Sends the answer to function 0x11 unasked. */
void fw_announce(const FwBoard *board, uint8_t unit, const FwIdentity *identity);
