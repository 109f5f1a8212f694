/* The four programming records. Flash holds the user memory and, in a page of its own, the program
 * information and a seal. The seal is erased first and written last, so a broken upload never runs. */
#include "tk2/tk2.h"

enum {
    AT_INFO = TK2_MOST_MEMORY,
    AT_SEAL = AT_INFO + 32
};

static const uint8_t seal[] = {'T', 'K', '2', 1};

static bool holds(const Tk2 *unit, uint32_t offset, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (unit->board->flash[offset + i] != bytes[i])
            return false;
    return true;
}

static bool write_checked(const Tk2 *unit, uint32_t offset, const uint8_t *bytes, size_t length)
{
    unit->board->write_flash(unit->board->context, offset, bytes, length);
    return holds(unit, offset, bytes, length);
}

const uint8_t *tk2_stored_info(const Tk2 *unit)
{
    return holds(unit, AT_SEAL, seal, sizeof seal) ? unit->board->flash + AT_INFO : NULL;
}

static void take_info(Tk2 *unit, const uint8_t *text, uint8_t length)
{
    for (int i = 0; i < TK2_INFO_LENGTH; i++)
        unit->new_info[i] = i < length ? text[i] : ' ';
}

static Tk2Letter begin(Tk2 *unit)
{
    for (uint32_t end = TK2_FLASH_SIZE; end > 0; end -= FW_FLASH_PAGE)
        unit->board->erase_page(unit->board->context, end - FW_FLASH_PAGE);
    take_info(unit, NULL, 0);
    unit->next_address = 0;
    unit->may_write = true;
    return tk2_stored_info(unit) ? TK2_FLASH_FAILED : TK2_DONE;
}

static Tk2Letter write_page(Tk2 *unit, unsigned address, const uint8_t *data, uint8_t length)
{
    if (address < unit->next_address || address + length > unit->model->memory)
        return TK2_BAD_ADDRESS;
    unit->next_address = (uint16_t)(address + length);
    return write_checked(unit, address, data, length) ? TK2_DONE : TK2_FLASH_FAILED;
}

static Tk2Letter finish(Tk2 *unit)
{
    unit->may_write = false;
    return write_checked(unit, AT_INFO, unit->new_info, TK2_INFO_LENGTH) &&
                   write_checked(unit, AT_SEAL, seal, sizeof seal)
               ? TK2_DONE
               : TK2_FLASH_FAILED;
}

Tk2Letter tk2_take_record(Tk2 *unit, const uint8_t *record)
{
    static const uint8_t longest[] = {[TK2_RECORD_DATA] = TK2_PAGE, [TK2_RECORD_INFO] = TK2_INFO_LENGTH};
    uint8_t length = record[0], type = record[3];
    const uint8_t *data = record + TK2_RECORD_HEAD;

    if (unit->mode != TK2_PROGRAMMING)
        return TK2_FORBIDDEN;
    if (type > TK2_RECORD_INFO)
        return TK2_UNKNOWN;
    if (length > longest[type] || (type == TK2_RECORD_INFO && length == 0))
        return TK2_BAD_LENGTH;
    if (type == TK2_RECORD_BEGIN)
        return begin(unit);
    if (!unit->may_write)
        return TK2_FORBIDDEN;
    if (type == TK2_RECORD_DATA)
        return write_page(unit, (unsigned)record[1] << 8 | record[2], data, length);
    if (type == TK2_RECORD_END)
        return finish(unit);
    take_info(unit, data, length);
    return TK2_DONE;
}
