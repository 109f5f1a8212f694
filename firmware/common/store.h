/* A record in flash that survives a power cut: two slots take turns, and a slot counts only once its
 * header, which is written last, matches its contents. */
#pragma once

#include "common/board.h"

enum {
    FW_STORE_HEADER = 16
};

#define FW_STORE_SLOT(capacity)                                                                              \
    (((capacity) + FW_STORE_HEADER + FW_FLASH_PAGE - 1) / FW_FLASH_PAGE * FW_FLASH_PAGE)
/* The flash that a record of up to `capacity` bytes takes. */
#define FW_STORE_SPAN(capacity) (2 * FW_STORE_SLOT(capacity))

typedef struct {
    uint32_t offset; /* on a page boundary */
    uint32_t capacity;
} FwStore;

typedef struct {
    uint32_t slot;
    uint32_t sequence;
} FwStoreDraft;

/* The newest whole record, in place in flash, or NULL. */
const uint8_t *fw_store_find(const FwBoard *board, FwStore store, uint32_t *length);
void fw_store_save(const FwBoard *board, FwStore store, const void *bytes, uint32_t length);

/* The same save in pieces, for a record too large for RAM. The old record holds until the commit. */
FwStoreDraft fw_store_begin(const FwBoard *board, FwStore store);
void fw_store_write(const FwBoard *board, FwStoreDraft draft, uint32_t at, const void *bytes,
                    uint32_t length);
const uint8_t *fw_store_draft_bytes(const FwBoard *board, FwStoreDraft draft);
void fw_store_commit(const FwBoard *board, FwStoreDraft draft, uint32_t length);
