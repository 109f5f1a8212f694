/* The bootloader, apart from the hardware. An image arrives in a two-slot store, like any record; at each
 * start the newest is copied to where it runs, unless it is there already. So a copy that is cut short is
 * simply made again. */
#pragma once

#include "common/image.h"
#include "common/service.h"

/* Where things are in the bootloader's FwBoard.flash. The board says where the store is. */
enum {
    FW_BOOT_NAMEPLATE = 0,
    FW_BOOT_IMAGE = FW_FLASH_PAGE,
    FW_BOOT_STORE_SIZE = FW_STORE_SPAN(FW_IMAGE_MAX),
    FW_BOOT_DEFAULT_UNIT = 1
};

/* What the unit is. Written once, with the bootloader, which is the same for every device. */
typedef struct {
    char device[FW_DEVICE_NAME_SIZE];
    uint8_t baud[4];
    uint8_t model;
    uint8_t announces; /* its line is not a bus, so it may answer what it does not understand */
} FwNameplate;

FwNameplate fw_nameplate_for(const FwCore *core, uint8_t model);

typedef struct {
    const FwBoard *board;
    uint8_t unit;
    FwIdentity identity;
    FwRegion regions[2];
    FwServiceMap map;
    FwService service;
    FwModbusReceiver receiver;
} FwBootloader;

/* `self` is zeroed. Of `board->firmware` only the board's name is used. */
void fw_boot_init(FwBootloader *self, const FwBoard *board, uint32_t store_offset, uint8_t unit);

/* Brings the newest image into place. True if what is then there may be run. */
bool fw_boot_install(FwBootloader *self);

/* Waiting for an image, as a core would. */
void fw_boot_receive(FwBootloader *self, uint8_t byte);
void fw_boot_advance(FwBootloader *self, uint32_t ms);
