/* The service register map of docs/service-map.md. A core's FwModbusServer hands every address from
 * FW_SERVICE_FIRST up to these two functions, and keeps those below for its own live registers. */
#pragma once

#include "common/modbus.h"
#include "common/store.h"

typedef enum {
    FW_SERVICE_FIRST = 0x7F00,
    FW_SERVICE_SELECT = FW_SERVICE_FIRST,
    FW_SERVICE_CAPACITY, /* two registers each, high word first */
    FW_SERVICE_LENGTH = FW_SERVICE_CAPACITY + 2,
    FW_SERVICE_CRC = FW_SERVICE_LENGTH + 2,
    FW_SERVICE_RUN = FW_SERVICE_CRC + 2,
    FW_SERVICE_BEGIN = 0x7F10,
    FW_SERVICE_COMMIT, /* region, length and CRC: five registers in one request */
    FW_SERVICE_RESTART = 0x7F20,
    FW_SERVICE_WINDOW = 0x8000,
} FwServiceRegister;

enum {
    /* A function that carries a request to the map, and its reply, where the registers are a maker's. */
    FW_SERVICE_TUNNEL = 0x41,
    FW_SERVICE_COMMIT_COUNT = 5,
    FW_SERVICE_DRAFT = 0x100, /* a flag on the selected region */
    FW_SERVICE_RESTART_FIRMWARE = 0x4657,
    FW_SERVICE_RESTART_BOOTLOADER = 0x424C
};

/* A device may number further regions from FW_REGION_OWN up to 255. */
enum {
    FW_REGION_PROGRAM = 1,
    FW_REGION_SETTINGS,
    FW_REGION_FIRMWARE,
    FW_REGION_OWN = 16
};

/* A device may number further states from FW_RUN_OWN up. */
enum {
    FW_RUN_STOPPED,
    FW_RUN_RUNNING,
    FW_RUN_FAULTED,
    FW_RUN_OWN = 16
};

/* A list of regions ends with one that has no number. The functions are optional. */
typedef struct {
    uint8_t number;
    FwStore store; /* of an even capacity, up to 64 KB */
    /* Whether a draft that arrived whole is fit to be committed. */
    bool (*accepts)(void *context, const uint8_t *bytes, uint32_t length);
    /* Takes the new record into use. The old one's flash is erased by the next upload. */
    void (*committed)(void *context, const uint8_t *bytes, uint32_t length);
    /* What is in use, where that may differ from the stored record, as factory defaults do. */
    const uint8_t *(*current)(void *context, uint32_t *length);
} FwRegion;

typedef struct {
    const FwRegion *regions;
    /* Optional, as a pair. Asking for the state that the unit is in must change nothing. */
    uint16_t (*run_state)(void *context);
    FwModbusException (*set_run_state)(void *context, uint16_t state);
} FwServiceMap;

/* A core sets the first three members at power-on, and leaves the rest zero. */
typedef struct {
    const FwServiceMap *map;
    const FwBoard *board;
    void *context;

    const FwRegion *selected;
    bool shows_draft;
    const uint8_t *held; /* by the selected region */
    uint32_t held_length, held_crc;
    const FwRegion *drafted;
    FwStoreDraft draft;
} FwService;

FwModbusException fw_service_read(FwService *service, uint16_t address, uint16_t count, uint8_t *bytes);
FwModbusException fw_service_write(FwService *service, uint16_t address, uint16_t count,
                                   const uint8_t *bytes);
