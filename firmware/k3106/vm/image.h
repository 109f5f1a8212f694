/* A stored program: "FK31", the version, a zero, the code's length and its CRC-32 (both low byte first),
 * and the code. An image that passes the check cannot make the interpreter leave its memory. */
#pragma once

#include "k3106/vm/vm.h"

enum {
    K3106_IMAGE_VERSION = 1
};

typedef enum {
    K3106_IMAGE_GOOD,
    K3106_IMAGE_FOREIGN,
    K3106_IMAGE_NEWER,
    K3106_IMAGE_DAMAGED,
    K3106_IMAGE_BAD_CODE,
} K3106ImageVerdict;

K3106ImageVerdict k3106_image_check(const uint8_t *image, uint32_t length);
void k3106_image_make_header(uint8_t header[K3106_IMAGE_HEADER], const uint8_t *code, uint16_t length);
