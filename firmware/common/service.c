#include "common/service.h"

#include "common/bytes.h"
#include "common/checksum.h"

#define BYTES_BEFORE(address) (2 * ((address)-FW_SERVICE_FIRST))

static const FwRegion *find_region(const FwService *service, unsigned number)
{
    for (const FwRegion *region = service->map->regions; region->number; region++)
        if (region->number == number)
            return region;
    return NULL;
}

static void show(FwService *service, const FwRegion *region, bool draft)
{
    service->selected = region;
    service->shows_draft = draft;
    service->held = region->current ? region->current(service->context, &service->held_length)
                                    : fw_store_find(service->board, region->store, &service->held_length);
    service->held_crc = fw_crc32(0, service->held, service->held_length);
}

static bool in_window(const FwService *service, uint32_t at, uint32_t length)
{
    return service->selected && at + length <= service->selected->store.capacity;
}

static FwModbusException read_window(const FwService *service, uint32_t at, uint32_t length, uint8_t *bytes)
{
    if (!in_window(service, at, length))
        return FW_MODBUS_BAD_ADDRESS;
    if (service->shows_draft) {
        fw_copy(bytes, fw_store_draft_bytes(service->board, service->draft) + at, length);
        return FW_MODBUS_OK;
    }
    for (uint32_t i = 0; i < length; i++)
        bytes[i] = at + i < service->held_length ? service->held[at + i] : FW_FLASH_ERASED;
    return FW_MODBUS_OK;
}

FwModbusException fw_service_read(FwService *service, uint16_t address, uint16_t count, uint8_t *bytes)
{
    uint8_t status[BYTES_BEFORE(FW_SERVICE_RUN + 1)] = {0};

    if (address >= FW_SERVICE_WINDOW)
        return read_window(service, 2U * (address - FW_SERVICE_WINDOW), 2U * count, bytes);
    if (address < FW_SERVICE_FIRST || address + count > FW_SERVICE_RUN + 1)
        return FW_MODBUS_BAD_ADDRESS;
    if (service->selected) {
        fw_put16(status, service->selected->number | (service->shows_draft ? FW_SERVICE_DRAFT : 0));
        fw_put32(status + BYTES_BEFORE(FW_SERVICE_CAPACITY), service->selected->store.capacity);
        fw_put32(status + BYTES_BEFORE(FW_SERVICE_LENGTH), service->held_length);
        fw_put32(status + BYTES_BEFORE(FW_SERVICE_CRC), service->held_crc);
    }
    if (service->map->run_state)
        fw_put16(status + BYTES_BEFORE(FW_SERVICE_RUN), service->map->run_state(service->context));
    fw_copy(bytes, status + BYTES_BEFORE(address), 2U * count);
    return FW_MODBUS_OK;
}

static FwModbusException write_window(FwService *service, uint32_t at, uint32_t length, const uint8_t *bytes)
{
    if (!in_window(service, at, length) || !service->shows_draft)
        return FW_MODBUS_BAD_ADDRESS;

    /* Flash takes one write between erases, and a request comes twice when its reply is lost. */
    const uint8_t *there = fw_store_draft_bytes(service->board, service->draft) + at;
    if (fw_equal(there, bytes, length))
        return FW_MODBUS_OK;
    for (uint32_t i = 0; i < length; i++)
        if (there[i] != FW_FLASH_ERASED)
            return FW_MODBUS_BAD_VALUE;
    fw_store_write(service->board, service->draft, at, bytes, length);
    return FW_MODBUS_OK;
}

static FwModbusException select_region(FwService *service, uint16_t value)
{
    const FwRegion *region = find_region(service, value & ~(unsigned)FW_SERVICE_DRAFT);
    bool draft = value & FW_SERVICE_DRAFT;

    if (!region || (draft && region != service->drafted))
        return FW_MODBUS_BAD_VALUE;
    show(service, region, draft);
    return FW_MODBUS_OK;
}

static FwModbusException begin(FwService *service, uint16_t number)
{
    const FwRegion *region = find_region(service, number);

    if (!region)
        return FW_MODBUS_BAD_VALUE;
    service->draft = fw_store_begin(service->board, region->store);
    service->drafted = region;
    show(service, region, true);
    return FW_MODBUS_OK;
}

static FwModbusException commit_draft(FwService *service, uint32_t length, uint32_t crc)
{
    const FwRegion *region = service->drafted;
    const uint8_t *bytes = fw_store_draft_bytes(service->board, service->draft);

    if (length > region->store.capacity || fw_crc32(0, bytes, length) != crc)
        return FW_MODBUS_BAD_VALUE;
    if (region->accepts && !region->accepts(service->context, bytes, length))
        return FW_MODBUS_FAILURE;
    fw_store_commit(service->board, service->draft, length);
    service->drafted = NULL;
    service->shows_draft = false;
    if (fw_store_find(service->board, region->store, &length) != bytes)
        return FW_MODBUS_FAILURE;
    if (region->committed)
        region->committed(service->context, bytes, length);
    show(service, region, false);
    return FW_MODBUS_OK;
}

static FwModbusException commit(FwService *service, const uint8_t *request)
{
    const FwRegion *region = find_region(service, fw_get16(request));
    uint32_t length = fw_get32(request + 2), crc = fw_get32(request + 6), stored_length;

    if (!region)
        return FW_MODBUS_BAD_VALUE;
    if (region == service->drafted)
        return commit_draft(service, length, crc);

    /* A repeat of a commit that has been carried out. */
    const uint8_t *stored = fw_store_find(service->board, region->store, &stored_length);
    return stored && stored_length == length && fw_crc32(0, stored, length) == crc ? FW_MODBUS_OK
                                                                                   : FW_MODBUS_BAD_VALUE;
}

static FwModbusException restart(const FwBoard *board, uint16_t key)
{
    if (key != FW_SERVICE_RESTART_FIRMWARE && key != FW_SERVICE_RESTART_BOOTLOADER)
        return FW_MODBUS_BAD_VALUE;
    if (!board->restart)
        return FW_MODBUS_FAILURE;
    board->restart(board->context, key == FW_SERVICE_RESTART_BOOTLOADER);
    return FW_MODBUS_OK;
}

FwModbusException fw_service_write(FwService *service, uint16_t address, uint16_t count, const uint8_t *bytes)
{
    if (address >= FW_SERVICE_WINDOW)
        return write_window(service, 2U * (address - FW_SERVICE_WINDOW), 2U * count, bytes);
    if (count != (address == FW_SERVICE_COMMIT ? FW_SERVICE_COMMIT_COUNT : 1))
        return FW_MODBUS_BAD_ADDRESS;

    switch (address) {
    case FW_SERVICE_SELECT:
        return select_region(service, fw_get16(bytes));
    case FW_SERVICE_RUN:
        return service->map->set_run_state ? service->map->set_run_state(service->context, fw_get16(bytes))
                                           : FW_MODBUS_BAD_ADDRESS;
    case FW_SERVICE_BEGIN:
        return begin(service, fw_get16(bytes));
    case FW_SERVICE_COMMIT:
        return commit(service, bytes);
    case FW_SERVICE_RESTART:
        return restart(service->board, fw_get16(bytes));
    default:
        return FW_MODBUS_BAD_ADDRESS;
    }
}
