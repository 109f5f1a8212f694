#pragma once

#include <stddef.h>
#include <stdint.h>

/* CRC-32 as in zlib. Start with 0, or continue from an earlier result. */
uint32_t fw_crc32(uint32_t crc, const uint8_t *bytes, size_t length);

/* The Modbus RTU CRC; its low byte goes first on the wire. */
uint16_t fw_crc16(const uint8_t *bytes, size_t length);
