/* The board has no flash. RAM stands in for it, under the same rules. */
#include "boards/mps2-an385/mps2.h"

#define FORMATTED 0x68736C66U

extern uint8_t stand_in_start[];
extern uint32_t stand_in_mark;

void port_erase_page(void *context, uint32_t offset)
{
    __builtin_memset((uint8_t *)context + offset, FW_FLASH_ERASED, FW_FLASH_PAGE);
    port_feed_watchdog();
}

void port_write_flash(void *context, uint32_t offset, const uint8_t *bytes, size_t length)
{
    for (uint8_t *at = (uint8_t *)context + offset; length > 0; length--)
        *at++ &= *bytes++;
}

/* New flash is erased, but new RAM is not. */
void port_prepare_flash(void)
{
    uint32_t size = (uintptr_t)&stand_in_mark - (uintptr_t)stand_in_start;

    for (uint32_t offset = 0; stand_in_mark != FORMATTED && offset < size; offset += FW_FLASH_PAGE)
        port_erase_page(stand_in_start, offset);
    stand_in_mark = FORMATTED;
}
