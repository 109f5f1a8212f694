/* What firmware needs of a C library, and numbers in Modbus's byte order: high byte first. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint16_t fw_get16(const uint8_t *at)
{
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t fw_get32(const uint8_t *at)
{
    return (uint32_t)fw_get16(at) << 16 | fw_get16(at + 2);
}

static inline void fw_put16(uint8_t *at, uint16_t value)
{
    at[0] = (uint8_t)(value >> 8);
    at[1] = (uint8_t)value;
}

static inline void fw_put32(uint8_t *at, uint32_t value)
{
    fw_put16(at, (uint16_t)(value >> 16));
    fw_put16(at + 2, (uint16_t)value);
}

enum {
    FW_NO_DIGIT = 16 /* too large for any base up to hexadecimal */
};

/* In either letter case. */
static inline uint8_t fw_digit_value(uint8_t character)
{
    uint8_t lower = character | 0x20;

    if (character >= '0' && character <= '9')
        return (uint8_t)(character - '0');
    return lower >= 'a' && lower <= 'f' ? (uint8_t)(lower - 'a' + 10) : FW_NO_DIGIT;
}

/* The two may overlap. */
static inline void fw_copy(void *to, const void *from, size_t length)
{
    __builtin_memmove(to, from, length);
}

static inline bool fw_equal(const void *one, const void *other, size_t length)
{
    return __builtin_memcmp(one, other, length) == 0;
}

/* Fills a field of `size` bytes with as much of the text as leaves a closing NUL, then zeroes. */
static inline void fw_set_text(char *field, size_t size, const char *text)
{
    for (size_t i = 0; i < size; i++)
        field[i] = *text && i + 1 < size ? *text++ : '\0';
}

/* The same from a field that came from outside: what is not printable ASCII becomes a question mark. */
static inline void fw_take_name(char *field, size_t size, const uint8_t *bytes)
{
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = i + 1 < size ? *bytes : 0;
        field[i] = byte == 0 || (byte >= ' ' && byte <= '~') ? (char)byte : '?';
        bytes += byte != 0;
    }
}
