/* The program's Modbus requests: their buffers, their queue and their answers. */
#include "k3106/protocol.h"
#include "k3106/vm/internal.h"

enum {
    WRITE_ANSWER = 5, /* the function, the first register and the count */
    REPEAT_AFTER_MS = 20,
    MOST_REPEATS = 250
};

/* The places of the operands. */
enum {
    UART_PORT,
    UART_BUFFER,
    RAW_FROM,
    RAW_BYTES,
    READ_FUNCTION = 4,
    READ_FIRST,
    WRITE_FIRST = 4,
    WRITE_FROM,
    UART_COUNT
};
enum {
    TCP_LAN,
    TCP_IP = 2,
    TCP_PORT,
    TCP_STATUS,
    TCP_UNIT,
    TCP_FUNCTION,
    TCP_FIRST,
    TCP_COUNT,
    TCP_MEMORY
};
enum {
    COPY_BUFFER,
    COPY_TO,
    COPY_OFFSET,
    COPY_COUNT
};

static K3106Instruction decode(const K3106Vm *vm, uint16_t address)
{
    K3106Instruction instruction;
    k3106_decode(vm->code, vm->code_length, address, &instruction);
    return instruction;
}

static bool is_tcp(const K3106Instruction *instruction)
{
    return instruction->opcode == K3106_OP_SF_TCPRDREG || instruction->opcode == K3106_OP_SF_TCPWRREG;
}

static void put_byte(K3106Buffer *buffer, uint32_t byte)
{
    buffer->bytes[buffer->length++] = (uint8_t)byte;
}

static void put_bytes(K3106Buffer *buffer, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        put_byte(buffer, bytes[i]);
}

static void put_span(K3106Buffer *buffer, uint32_t function, uint32_t first, uint32_t count)
{
    put_byte(buffer, function);
    put_byte(buffer, first >> 8);
    put_byte(buffer, first);
    put_byte(buffer, 0);
    put_byte(buffer, count);
    if (function == FW_MODBUS_WRITE_MANY)
        put_byte(buffer, 2 * count);
}

static bool put_memory(K3106Buffer *buffer, const K3106Vm *vm, uint32_t from, uint32_t bytes)
{
    if (from + (bytes + 1) / 2 > K3106_REGISTERS)
        return false;
    for (uint32_t i = 0; i < bytes; i++)
        put_byte(buffer, (uint32_t)vm->registers[from + i / 2] >> (i % 2 ? 0 : 8));
    return true;
}

/* False when the instruction reaches past the registers. */
static bool put_request(K3106Buffer *buffer, const K3106Vm *vm, const K3106Instruction *instruction)
{
    const uint32_t *operands = instruction->operands;

    buffer->length = 0;
    put_bytes(buffer, instruction->path, instruction->path_size);
    switch (instruction->opcode) {
    case K3106_OP_SFRDREG:
        put_span(buffer, operands[READ_FUNCTION], operands[READ_FIRST], operands[UART_COUNT]);
        return true;
    case K3106_OP_SFWRREG:
        put_span(buffer, FW_MODBUS_WRITE_MANY, operands[WRITE_FIRST], operands[UART_COUNT]);
        return put_memory(buffer, vm, operands[WRITE_FROM], 2 * operands[UART_COUNT]);
    case K3106_OP_SFWRDATA:
        return put_memory(buffer, vm, operands[RAW_FROM], operands[RAW_BYTES]);
    default:
        put_byte(buffer, operands[TCP_UNIT]);
        put_span(buffer, operands[TCP_FUNCTION], operands[TCP_FIRST], operands[TCP_COUNT]);
        if (instruction->opcode == K3106_OP_SF_TCPWRREG)
            return put_memory(buffer, vm, operands[TCP_MEMORY], 2 * operands[TCP_COUNT]);
        return operands[TCP_MEMORY] + operands[TCP_COUNT] <= K3106_REGISTERS;
    }
}

static void set_status(K3106Vm *vm, K3106Buffer *buffer, const K3106Instruction *instruction, uint16_t status)
{
    buffer->status = status;
    if (is_tcp(instruction))
        k3106_vm_store(vm, instruction->operands[TCP_STATUS], status);
    k3106_vm_note_change(vm);
}

K3106FaultKind k3106_vm_send(K3106Vm *vm, uint16_t address)
{
    K3106Instruction instruction = decode(vm, address);
    const uint32_t *operands = instruction.operands;
    bool tcp = is_tcp(&instruction);
    uint32_t index = tcp ? K3106_BUFFERS + operands[TCP_LAN] : operands[UART_BUFFER] - 1;
    K3106Buffer *buffer = &vm->buffers[index];

    if (buffer->status == K3106_STATUS_PENDING)
        return K3106_FAULT_BUFFER_BUSY;
    if (!put_request(buffer, vm, &instruction))
        return K3106_FAULT_BAD_POINTER;
    buffer->instruction = address;
    buffer->channel = (uint8_t)(tcp ? K3106_CHANNEL_LAN1 + operands[TCP_LAN] : operands[UART_PORT] - 1);
    buffer->repeats = buffer->repeat_in_ms = 0;
    set_status(vm, buffer, &instruction, K3106_STATUS_PENDING);
    vm->queue[vm->queue_length++] = (uint8_t)index;
    return K3106_FAULT_NONE;
}

/* The place in the queue of the request that is due on the channel, or -1. */
static int find_due(const K3106Vm *vm, K3106Channel channel)
{
    for (int i = 0; i < vm->queue_length && !vm->sent[channel]; i++) {
        const K3106Buffer *buffer = &vm->buffers[vm->queue[i]];
        if (buffer->channel == channel)
            return buffer->repeat_in_ms == 0 ? i : -1;
    }
    return -1;
}

bool k3106_vm_take_request(K3106Vm *vm, K3106Channel channel, K3106Request *request)
{
    int place = find_due(vm, channel);
    if (place < 0)
        return false;

    const K3106Buffer *buffer = &vm->buffers[vm->queue[place]];
    K3106Instruction instruction = decode(vm, buffer->instruction);

    vm->sent[channel] = vm->queue[place] + 1;
    *request = (K3106Request){.bytes = buffer->bytes, .length = buffer->length};
    if (is_tcp(&instruction)) {
        for (unsigned i = 0; i < sizeof request->ip; i++)
            request->ip[i] = (uint8_t)(instruction.operands[TCP_IP] >> 8 * i);
        request->tcp_port = (uint16_t)instruction.operands[TCP_PORT];
    }
    return true;
}

static void leave_queue(K3106Vm *vm, const K3106Buffer *buffer)
{
    uint8_t kept = 0;

    for (uint8_t i = 0; i < vm->queue_length; i++)
        if (&vm->buffers[vm->queue[i]] != buffer)
            vm->queue[kept++] = vm->queue[i];
    vm->queue_length = kept;
}

static uint16_t judge_transit_code(uint8_t code)
{
    if (code == FW_MODBUS_ACKNOWLEDGED || code == FW_MODBUS_BUSY)
        return K3106_STATUS_PENDING;
    return code == K3106_TRANSIT_SILENT ? K3106_STATUS_TIMEOUT : K3106_STATUS_EXCEPTION;
}

/* The status that an answer earns the request; pending when a controller on the path says to ask again.
 * `function_at` is where the request's own function stands, after the path. */
static uint16_t judge(const uint8_t *request, size_t function_at, const uint8_t *answer, size_t length)
{
    for (size_t at = 1; at <= function_at; at += 2) {
        if (length <= at || answer[at - 1] != request[at - 1])
            return K3106_STATUS_TIMEOUT;
        if (answer[at] == (request[at] | FW_MODBUS_EXCEPTION) && length == at + 2)
            return at < function_at ? judge_transit_code(answer[at + 1]) : K3106_STATUS_EXCEPTION;
        if (answer[at] != request[at])
            return K3106_STATUS_TIMEOUT;
    }

    size_t data = 2U * request[function_at + 4];
    bool whole = request[function_at] == FW_MODBUS_WRITE_MANY
                     ? length == function_at + WRITE_ANSWER
                     : length == function_at + 2 + data && answer[function_at + 1] == data;
    return whole ? K3106_STATUS_ANSWERED : K3106_STATUS_TIMEOUT;
}

static uint16_t judge_raw(const uint8_t *answer, size_t length)
{
    if (length < 2)
        return K3106_STATUS_TIMEOUT;
    return answer[1] & FW_MODBUS_EXCEPTION ? K3106_STATUS_EXCEPTION : K3106_STATUS_ANSWERED;
}

static K3106FaultKind copy_words(K3106Vm *vm, const K3106Buffer *buffer, uint32_t to, uint32_t offset,
                                 uint32_t count)
{
    uint32_t from = buffer->data_at + 2 * offset;
    uint32_t held = from < buffer->length ? (buffer->length - from + 1) / 2 : 0;

    count = count < held ? count : held;
    if (to + count > K3106_REGISTERS)
        return K3106_FAULT_BAD_POINTER;
    for (uint32_t i = 0; i < count; i++, from += 2) {
        uint32_t low = from + 1 < buffer->length ? buffer->bytes[from + 1] : 0;
        k3106_vm_store(vm, to + i, (uint32_t)buffer->bytes[from] << 8 | low);
    }
    return K3106_FAULT_NONE;
}

void k3106_vm_finish_request(K3106Vm *vm, K3106Channel channel, const uint8_t *answer, size_t length)
{
    if (!vm->sent[channel])
        return;

    K3106Buffer *buffer = &vm->buffers[vm->sent[channel] - 1];
    K3106Instruction instruction = decode(vm, buffer->instruction);
    size_t function_at = instruction.path ? instruction.path_size : 1;
    uint16_t status = K3106_STATUS_TIMEOUT;

    vm->sent[channel] = 0;
    if (answer && length <= K3106_BUFFER_BYTES)
        status = instruction.opcode == K3106_OP_SFWRDATA ? judge_raw(answer, length)
                                                         : judge(buffer->bytes, function_at, answer, length);
    if (status == K3106_STATUS_PENDING) {
        buffer->repeat_in_ms = REPEAT_AFTER_MS;
        if (buffer->repeats++ < MOST_REPEATS)
            return;
        status = K3106_STATUS_TIMEOUT;
    }

    bool read = instruction.opcode == K3106_OP_SFRDREG || instruction.opcode == K3106_OP_SF_TCPRDREG;
    buffer->length = 0;
    buffer->data_at = read && status == K3106_STATUS_ANSWERED ? (uint16_t)(function_at + 2) : 0;
    if (status != K3106_STATUS_TIMEOUT)
        put_bytes(buffer, answer, length);
    if (instruction.opcode == K3106_OP_SF_TCPRDREG && status == K3106_STATUS_ANSWERED)
        copy_words(vm, buffer, instruction.operands[TCP_MEMORY], 0, K3106_ALL);
    leave_queue(vm, buffer);
    set_status(vm, buffer, &instruction, status);
}

K3106FaultKind k3106_vm_copy_answer(K3106Vm *vm, uint16_t address)
{
    K3106Instruction instruction = decode(vm, address);
    const uint32_t *operands = instruction.operands;
    const K3106Buffer *buffer = &vm->buffers[operands[COPY_BUFFER] - 1];

    if (buffer->status == K3106_STATUS_PENDING)
        return K3106_FAULT_BUFFER_BUSY;
    return copy_words(vm, buffer, operands[COPY_TO], operands[COPY_OFFSET], operands[COPY_COUNT]);
}

void k3106_vm_forget_requests(K3106Vm *vm)
{
    for (unsigned i = 0; i < sizeof vm->queue; i++)
        vm->buffers[i].status = vm->buffers[i].length = 0;
    for (unsigned channel = 0; channel < K3106_CHANNELS; channel++)
        vm->sent[channel] = 0;
    vm->queue_length = 0;
}

uint32_t k3106_vm_requests_idle_ms(const K3106Vm *vm)
{
    uint32_t idle = FW_IDLE_FOREVER;

    for (uint8_t i = 0; i < vm->queue_length; i++) {
        uint8_t left = vm->buffers[vm->queue[i]].repeat_in_ms;
        if (left > 0 && left < idle)
            idle = left;
    }
    return idle;
}

void k3106_vm_advance_requests(K3106Vm *vm, uint32_t ms)
{
    for (uint8_t i = 0; i < vm->queue_length; i++) {
        uint8_t *left = &vm->buffers[vm->queue[i]].repeat_in_ms;
        *left = *left > ms ? (uint8_t)(*left - ms) : 0;
    }
}
