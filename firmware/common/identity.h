/* Who Ferrule firmware says it is: the data of its answer to Modbus function 0x11. */
#pragma once

#include "common/board.h"

enum {
    FW_SERVICE_MAP_VERSION = 1,
    FW_DEVICE_NAME_SIZE = 8,
    FW_BOARD_NAME_SIZE = 16,
    FW_VERSION_SIZE = 16,
    FW_IDENTITY_SIZE = 56
};

#define FW_SIMULATOR_BOARD "simulator"

typedef struct {
    uint8_t map_version;
    bool in_bootloader;
    uint8_t model;
    uint16_t service_port; /* TCP; 0 for none */
    uint32_t image_crc;    /* 0 in a simulator, and in a bootloader that holds no firmware */
    char device[FW_DEVICE_NAME_SIZE];
    char board[FW_BOARD_NAME_SIZE];
    char version[FW_VERSION_SIZE]; /* empty in a bootloader that holds no firmware */
} FwIdentity;

/* `device` is the core's name. The service port is left 0. */
FwIdentity fw_identity(const FwBoard *board, const char *device, uint8_t model);

void fw_identity_encode(const FwIdentity *identity, uint8_t bytes[FW_IDENTITY_SIZE]);
/* False for an answer that is not Ferrule's. */
bool fw_identity_decode(const uint8_t *bytes, size_t length, FwIdentity *identity);
