/* What a core needs from the hardware under it, and what it offers in return. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FW_FLASH_PAGE = 1024,
    FW_FLASH_ERASED = 0xFF
};

#define FW_IDLE_FOREVER UINT32_MAX

/* The installed image, on a board that has a bootloader. */
typedef struct {
    const char *board;
    const char *version;
    uint32_t crc;
} FwFirmware;

typedef struct {
    void *context;
    /* Port 0 is the line to the computer. A core numbers its other ports and its pins itself. */
    void (*send)(void *context, uint8_t port, const uint8_t *bytes, size_t length);
    void (*set_output)(void *context, uint16_t pin, int32_t value);
    /* Non-volatile memory behaves as NOR flash: mapped for reading, erased by page, and a write only
     * clears bits. */
    const uint8_t *flash;
    void (*erase_page)(void *context, uint32_t offset);
    void (*write_flash)(void *context, uint32_t offset, const uint8_t *bytes, size_t length);
    /* Both are NULL in a simulator. The restart comes once the current call into the core has returned. */
    const FwFirmware *firmware;
    void (*restart)(void *context, bool into_bootloader);
} FwBoard;

/* One device's behaviour. `state` is `state_size` bytes that the board owns and zeroes at power-on. */
typedef struct {
    const char *name;
    size_t state_size;
    uint32_t flash_size;
    uint32_t baud;
    void (*power_on)(void *state, const FwBoard *board, uint8_t model);
    void (*receive)(void *state, uint8_t port, const uint8_t *bytes, size_t length);
    /* Milliseconds, at least 1, until the core next acts by itself. */
    uint32_t (*idle_ms)(const void *state);
    /* Lets time pass, never more than idle_ms() at once. */
    void (*advance)(void *state, uint32_t ms);
    void (*set_input)(void *state, uint16_t pin, int32_t value);
    /* Optional: a network client has left `port`, so half a frame from it is void. */
    void (*port_closed)(void *state, uint8_t port);
    /* For a core that does not speak Modbus: harmless reads from its manual, in an order that nobody would
     * send by chance, ending with NULL; 64 bytes in all at most. A board that hears them adds its identity to
     * the core's answers, which is how a firmware update tells it from a factory unit. */
    const char *const *knock;
} FwCore;
