/* An update image: this header, then the code. Numbers are high byte first. */
#pragma once

#include "common/identity.h"

enum {
    FW_IMAGE_FORMAT = 1,
    FW_IMAGE_HEADER = 256, /* keeps the vector table behind it aligned */
    FW_IMAGE_MAX = 55 * 1024
};

typedef struct {
    char mark[8];
    uint8_t format[4];
    uint8_t crc[4];    /* of all that follows it, the code included */
    uint8_t length[4]; /* of the whole image */
    uint8_t device[FW_DEVICE_NAME_SIZE];
    uint8_t board[FW_BOARD_NAME_SIZE];
    uint8_t version[FW_VERSION_SIZE];
} FwImageHeader;

typedef struct {
    uint32_t length, crc;
    char device[FW_DEVICE_NAME_SIZE];
    char board[FW_BOARD_NAME_SIZE];
    char version[FW_VERSION_SIZE];
} FwImage;

typedef enum {
    FW_IMAGE_GOOD,
    FW_IMAGE_NOT_ONE,
    FW_IMAGE_OTHER_FORMAT,
    FW_IMAGE_BAD_LENGTH,
    FW_IMAGE_DAMAGED,
} FwImageVerdict;

/* Checks the image at the start of `available` bytes, and describes it if it is good. */
FwImageVerdict fw_image_check(const uint8_t *bytes, size_t available, FwImage *image);

/* Writes the header before the code, which is already in place. */
void fw_image_seal(uint8_t *bytes, uint32_t length, const char *device, const char *board,
                   const char *version);
