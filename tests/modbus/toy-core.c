#include "toy-core.h"

#include "common/bytes.h"

static FwModbusException read_registers(void *context, uint16_t address, uint16_t count, uint8_t *bytes)
{
    Toy *toy = context;

    if (address + count > TOY_REGISTERS)
        return fw_service_read(&toy->service, address, count, bytes);
    fw_copy(bytes, toy->registers + 2 * address, 2U * count);
    return FW_MODBUS_OK;
}

static FwModbusException write_registers(void *context, uint16_t address, uint16_t count,
                                         const uint8_t *bytes)
{
    Toy *toy = context;

    if (address + count > TOY_REGISTERS)
        return fw_service_write(&toy->service, address, count, bytes);
    fw_copy(toy->registers + 2 * address, bytes, 2U * count);
    return FW_MODBUS_OK;
}

static FwIdentity identify(void *context)
{
    FwIdentity identity = fw_identity(((Toy *)context)->service.board, toy_core.name, 2);

    identity.service_port = 5001;
    return identity;
}

static size_t own_function(void *context, const uint8_t *request, size_t length, uint8_t *reply)
{
    for (size_t i = 0; i < length; i++)
        reply[i] = request[(length - i) % length];
    return request[0] == TOY_OWN_FUNCTION ? length : 0;
}

static const FwModbusServer server = {read_registers, write_registers, identify, own_function};

static bool accepts(void *context, const uint8_t *bytes, uint32_t length)
{
    return length == 0 || bytes[0] != TOY_UNFIT;
}

static void committed(void *context, const uint8_t *bytes, uint32_t length)
{
    ((Toy *)context)->commits++;
}

static uint16_t run_state(void *context)
{
    return ((Toy *)context)->run_state;
}

static FwModbusException set_run_state(void *context, uint16_t state)
{
    if (state > FW_RUN_RUNNING)
        return FW_MODBUS_BAD_VALUE;
    ((Toy *)context)->run_state = state;
    return FW_MODBUS_OK;
}

static const FwRegion regions[] = {{FW_REGION_PROGRAM, {0, TOY_PROGRAM_SIZE}, accepts, committed}, {0}};
static const FwServiceMap map = {regions, run_state, set_run_state};

static void power_on(void *state, const FwBoard *board, uint8_t model)
{
    ((Toy *)state)->service = (FwService){&map, board, state};
}

static void serve_rtu(Toy *toy, const FwModbusFrame *frame)
{
    if (frame->unit == 1)
        fw_rtu_serve(&server, toy, toy->service.board, TOY_RTU, frame);
}

static void receive(void *state, uint8_t port, const uint8_t *bytes, size_t length)
{
    Toy *toy = state;
    FwModbusFrame frame;

    for (size_t i = 0; i < length; i++) {
        if (port == TOY_RTU && fw_rtu_receive(&toy->rtu, fw_modbus_request_length, bytes[i], &frame))
            serve_rtu(toy, &frame);
        if (port == TOY_TCP && fw_tcp_receive(&toy->tcp, bytes[i], &frame))
            fw_tcp_serve(&server, toy, toy->service.board, port, &frame);
    }
}

static uint32_t idle_ms(const void *state)
{
    return fw_rtu_idle_ms(&((const Toy *)state)->rtu);
}

static void advance(void *state, uint32_t ms)
{
    Toy *toy = state;
    FwModbusFrame frame;

    if (fw_rtu_advance(&toy->rtu, fw_modbus_request_length, ms, &frame))
        serve_rtu(toy, &frame);
}

static void set_input(void *state, uint16_t pin, int32_t value)
{
}

const FwCore toy_core = {
    .name = "toy",
    .state_size = sizeof(Toy),
    .flash_size = FW_STORE_SPAN(TOY_PROGRAM_SIZE),
    .baud = 115200,
    .power_on = power_on,
    .receive = receive,
    .idle_ms = idle_ms,
    .advance = advance,
    .set_input = set_input,
};
