/* The service port, and the two records in flash that it gives access to. */
#include "k3106/parts.h"

static bool accepts_program(void *context, const uint8_t *bytes, uint32_t length)
{
    return k3106_vm_accepts(bytes, length);
}

static void take_program(void *context, const uint8_t *bytes, uint32_t length)
{
    k3106_vm_load(&((K3106 *)context)->vm, bytes, length);
}

static bool accepts_settings(void *context, const uint8_t *bytes, uint32_t length)
{
    return length == sizeof(K3106Settings) && k3106_settings_valid((const K3106Settings *)bytes);
}

/* They are not put in force yet, so that the client can still read them back. */
static void take_settings(void *context, const uint8_t *bytes, uint32_t length)
{
    fw_copy(&((K3106 *)context)->stored, bytes, length);
}

static const uint8_t *current_settings(void *context, uint32_t *length)
{
    *length = sizeof(K3106Settings);
    return (const uint8_t *)&((K3106 *)context)->stored;
}

enum {
    PROGRAM,
    SETTINGS
};

static const FwRegion regions[] = {
    [PROGRAM] = {FW_REGION_PROGRAM, {K3106_PROGRAM_AT, K3106_IMAGE_BYTES}, accepts_program, take_program},
    [SETTINGS] =
        {FW_REGION_SETTINGS, {0, sizeof(K3106Settings)}, accepts_settings, take_settings, current_settings},
    {0},
};

void k3106_load_program(K3106 *unit)
{
    uint32_t length;
    const uint8_t *image = fw_store_find(unit->board, regions[PROGRAM].store, &length);

    take_program(unit, image, length);
}

void k3106_store_program(K3106 *unit, const uint8_t *image, uint32_t length)
{
    fw_store_save(unit->board, regions[PROGRAM].store, image, length);
}

void k3106_load_settings(K3106 *unit)
{
    uint32_t length;
    const uint8_t *bytes = fw_store_find(unit->board, regions[SETTINGS].store, &length);

    if (accepts_settings(unit, bytes, length))
        take_settings(unit, bytes, length);
    else
        k3106_settings_init(&unit->stored);
}

void k3106_store_settings(K3106 *unit, const K3106Settings *settings)
{
    /* This takes the slot that a client's draft of the settings would be in. */
    if (unit->service.drafted == &regions[SETTINGS])
        unit->service = (FwService){&k3106_service_map, unit->board, unit};
    fw_store_save(unit->board, regions[SETTINGS].store, settings, sizeof *settings);
    k3106_load_settings(unit);
}

static uint16_t run_state(void *context)
{
    K3106VmMode mode = ((K3106 *)context)->vm.mode;
    return mode == K3106_VM_RUNNING   ? FW_RUN_RUNNING
           : mode == K3106_VM_FAULTED ? FW_RUN_FAULTED
                                      : FW_RUN_STOPPED;
}

static FwModbusException set_run_state(void *context, uint16_t state)
{
    K3106Vm *vm = &((K3106 *)context)->vm;

    if (state == FW_RUN_RUNNING)
        return k3106_vm_start(vm) ? FW_MODBUS_OK : FW_MODBUS_FAILURE;
    if (state != FW_RUN_STOPPED)
        return FW_MODBUS_BAD_VALUE;
    k3106_vm_stop(vm);
    return FW_MODBUS_OK;
}

const FwServiceMap k3106_service_map = {regions, run_state, set_run_state};

static FwModbusException read_registers(void *context, uint16_t address, uint16_t count, uint8_t *bytes)
{
    K3106 *unit = context;
    const uint16_t status[K3106_SERVICE_STATUS_COUNT] = {
        [K3106_SERVICE_MODE] = (uint16_t)unit->vm.mode,
        [K3106_SERVICE_FAULT_KIND] = unit->vm.fault.kind,
        [K3106_SERVICE_FAULT_TASK] = unit->vm.fault.task,
        [K3106_SERVICE_FAULT_ADDRESS] = unit->vm.fault.address,
        [K3106_SERVICE_SETTINGS_WAIT] = !fw_equal(&unit->stored, &unit->settings, sizeof unit->stored),
    };

    if (address + count > K3106_SERVICE_STATUS_COUNT)
        return fw_service_read(&unit->service, address, count, bytes);
    for (unsigned i = 0; i < count; i++)
        fw_put16(bytes + 2 * i, status[address + i]);
    return FW_MODBUS_OK;
}

static FwModbusException write_registers(void *context, uint16_t address, uint16_t count,
                                         const uint8_t *bytes)
{
    K3106 *unit = context;

    if (address != K3106_SERVICE_APPLY || count != 1)
        return fw_service_write(&unit->service, address, count, bytes);
    if (fw_get16(bytes) != 1)
        return FW_MODBUS_BAD_VALUE;
    unit->apply_due = true;
    return FW_MODBUS_OK;
}

FwIdentity k3106_identity(const K3106 *unit)
{
    FwIdentity identity = fw_identity(unit->board, k3106_core.name, 0);

    identity.service_port = unit->service_port;
    return identity;
}

static FwIdentity identify(void *context)
{
    return k3106_identity(context);
}

size_t k3106_serve_service(K3106 *unit, const uint8_t *pdu, size_t length, uint8_t *reply)
{
    static const FwModbusServer server = {read_registers, write_registers, identify};
    return fw_modbus_answer(&server, unit, pdu, length, reply);
}
