#include "common/store.h"

#include "common/checksum.h"

/* The header is four little-endian words. The CRC covers the first three and the record. */
enum {
    AT_MARK = 0,
    AT_SEQUENCE = 4,
    AT_LENGTH = 8,
    AT_CRC = 12,
    MARK = 0x31525446
};

static uint32_t get_word(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static void put_word(uint8_t *at, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(word >> (8 * i));
}

static bool is_whole(const uint8_t *slot, uint32_t capacity)
{
    uint32_t length = get_word(slot + AT_LENGTH);
    return get_word(slot + AT_MARK) == MARK && length <= capacity &&
           get_word(slot + AT_CRC) == fw_crc32(fw_crc32(0, slot, AT_CRC), slot + FW_STORE_HEADER, length);
}

static const uint8_t *newest_slot(const FwBoard *board, FwStore store)
{
    const uint8_t *first = board->flash + store.offset;
    const uint8_t *second = first + FW_STORE_SLOT(store.capacity);
    bool first_whole = is_whole(first, store.capacity);

    if (!is_whole(second, store.capacity))
        return first_whole ? first : NULL;
    return first_whole && get_word(first + AT_SEQUENCE) > get_word(second + AT_SEQUENCE) ? first : second;
}

const uint8_t *fw_store_find(const FwBoard *board, FwStore store, uint32_t *length)
{
    const uint8_t *slot = newest_slot(board, store);
    *length = slot ? get_word(slot + AT_LENGTH) : 0;
    return slot ? slot + FW_STORE_HEADER : NULL;
}

FwStoreDraft fw_store_begin(const FwBoard *board, FwStore store)
{
    const uint8_t *newest = newest_slot(board, store);
    uint32_t size = FW_STORE_SLOT(store.capacity);
    FwStoreDraft draft = {
        .slot = store.offset + (newest == board->flash + store.offset ? size : 0),
        .sequence = newest ? get_word(newest + AT_SEQUENCE) + 1 : 1,
    };

    for (uint32_t page = 0; page < size; page += FW_FLASH_PAGE)
        board->erase_page(board->context, draft.slot + page);
    return draft;
}

void fw_store_write(const FwBoard *board, FwStoreDraft draft, uint32_t at, const void *bytes, uint32_t length)
{
    board->write_flash(board->context, draft.slot + FW_STORE_HEADER + at, bytes, length);
}

const uint8_t *fw_store_draft_bytes(const FwBoard *board, FwStoreDraft draft)
{
    return board->flash + draft.slot + FW_STORE_HEADER;
}

void fw_store_commit(const FwBoard *board, FwStoreDraft draft, uint32_t length)
{
    uint8_t header[FW_STORE_HEADER];

    put_word(header + AT_MARK, MARK);
    put_word(header + AT_SEQUENCE, draft.sequence);
    put_word(header + AT_LENGTH, length);
    put_word(header + AT_CRC,
             fw_crc32(fw_crc32(0, header, AT_CRC), fw_store_draft_bytes(board, draft), length));
    board->write_flash(board->context, draft.slot, header, sizeof header);
}

void fw_store_save(const FwBoard *board, FwStore store, const void *bytes, uint32_t length)
{
    FwStoreDraft draft = fw_store_begin(board, store);
    fw_store_write(board, draft, 0, bytes, length);
    fw_store_commit(board, draft, length);
}
