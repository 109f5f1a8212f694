/* Carries out instructions, one from each task in turn. The image's check has vouched for every operand. */
#include "k3106/vm/internal.h"

enum {
    SIGN = 0x8000,
    NO_ADDRESS = 0xFFFF,
    MOST_PATIENCE = 0x4000,
    PATH_SIZE_AT = 3,
    OUTPUT_TOGGLE = 2
};

/* The instruction being carried out. The task's address is already the next one's. */
typedef struct {
    K3106Vm *vm;
    K3106Task *task;
    uint8_t task_number;
    uint16_t address;
    const uint8_t *bytes;
} Step;

/* Operands, by their offset after the opcode. */
#define BYTE(at) (step->bytes[1 + (at)])
#define WORD(at) ((uint16_t)(BYTE(at) | BYTE((at) + 1) << 8))
#define VALUE(at) ((uint32_t)step->vm->registers[WORD(at)])

static inline uint16_t size_at(const K3106Vm *vm, const uint8_t *bytes)
{
    bool has_path = bytes[0] == K3106_OP_SFRDREG || bytes[0] == K3106_OP_SFWRREG;
    return (uint16_t)(vm->sizes[bytes[0]] + (has_path ? bytes[PATH_SIZE_AT] : 0));
}

static inline void fail(const Step *step, K3106FaultKind kind)
{
    if (kind != K3106_FAULT_NONE)
        k3106_vm_fail(step->vm, (K3106Fault){(uint8_t)kind, step->task_number, step->address});
}

static inline void set_flag(const Step *step, uint8_t flag, bool on)
{
    step->task->flags = (uint8_t)((step->task->flags & ~flag) | (on ? flag : 0));
}

static inline bool flag(const Step *step, uint8_t which)
{
    return step->task->flags & which;
}

/* Into the register that is the first operand. */
static inline void store(const Step *step, uint32_t value)
{
    k3106_vm_store(step->vm, WORD(0), value);
}

static inline void store_result(const Step *step, uint32_t value)
{
    set_flag(step, K3106_FLAG_Z, (uint16_t)value == 0);
    set_flag(step, K3106_FLAG_N, value & SIGN);
    store(step, value);
}

static inline void store_bit(const Step *step, uint32_t bit)
{
    store(step, (VALUE(0) & ~(1U << BYTE(2))) | (bit & 1) << BYTE(2));
}

static inline void add(const Step *step, uint32_t a, uint32_t b, bool carry)
{
    uint32_t sum = a + b + carry;

    set_flag(step, K3106_FLAG_C, sum > UINT16_MAX);
    set_flag(step, K3106_FLAG_OV, ~(a ^ b) & (a ^ sum) & SIGN);
    store_result(step, sum);
}

static inline void subtract(const Step *step, uint32_t a, uint32_t b, bool no_borrow)
{
    add(step, a, b ^ UINT16_MAX, no_borrow);
}

static inline void store_pair(const Step *step, uint32_t first, uint32_t second, bool zero)
{
    set_flag(step, K3106_FLAG_Z, zero);
    store(step, first);
    k3106_vm_store(step->vm, WORD(0) + 1U, second);
}

static inline void multiply(const Step *step, uint32_t a, uint32_t b)
{
    store_pair(step, a * b, a * b >> 16, a * b == 0);
}

static inline void divide(const Step *step, uint32_t a, uint32_t b)
{
    if (b == 0)
        fail(step, K3106_FAULT_DIVISION_BY_ZERO);
    else
        store_pair(step, a / b, a % b, a < b);
}

static inline uint32_t rotate_left(uint32_t value, uint32_t places, uint32_t width)
{
    return value << places | value >> (width - places);
}

static inline void rotate_through_carry(const Step *step, uint32_t places_left)
{
    uint32_t ring = rotate_left((uint32_t)flag(step, K3106_FLAG_C) << 16 | VALUE(0), places_left, 17);

    set_flag(step, K3106_FLAG_C, ring >> 16 & 1);
    store_result(step, ring);
}

/* Brent's cycle search over the task's backward jumps. A task that meets its mark again, with nothing
 * changed anywhere, would go round for ever: it may sleep until something does change. */
static inline bool is_idling(const K3106Vm *vm, K3106Task *task)
{
    K3106Mark *mark = &task->mark;
    uint16_t patience = 1;

    if (mark->changes == vm->changes) {
        if (mark->address == task->address && mark->flags == task->flags && mark->depth == task->depth)
            return true;
        if (++mark->jumps < mark->patience && mark->address != NO_ADDRESS)
            return false;
        patience = mark->patience < MOST_PATIENCE ? (uint16_t)(2 * mark->patience) : MOST_PATIENCE;
    }
    *mark = (K3106Mark){vm->changes, task->address, 0, patience, task->flags, task->depth};
    return false;
}

static inline void jump_if(const Step *step, bool condition, uint16_t target)
{
    if (!condition)
        return;
    step->task->address = target;
    if (target <= step->address && is_idling(step->vm, step->task))
        step->vm->awake &= (uint8_t) ~(1U << step->task_number);
}

static inline void skip_if(const Step *step, bool condition)
{
    K3106Task *task = step->task;

    if (condition && task->address < step->vm->code_length)
        task->address += size_at(step->vm, step->vm->code + task->address);
}

static inline void call(const Step *step)
{
    K3106Task *task = step->task;

    if (task->depth == K3106_CALL_DEPTH) {
        fail(step, K3106_FAULT_STACK_OVERFLOW);
        return;
    }
    task->stack[task->depth++] = task->address;
    task->address = WORD(0);
}

static inline void return_to_caller(const Step *step)
{
    K3106Task *task = step->task;

    if (task->depth == 0) {
        fail(step, K3106_FAULT_STACK_EMPTY);
        return;
    }
    task->address = task->stack[--task->depth];
    if (task->depth < task->mark.depth)
        task->mark.address = NO_ADDRESS;
}

static inline void hold_task(K3106Vm *vm, uint8_t number)
{
    vm->ready &= (uint8_t) ~(1U << number);
    vm->awake &= vm->ready;
}

static inline void end_main_task(K3106Vm *vm)
{
    vm->started &= (uint8_t)~1U;
    hold_task(vm, 0);
}

static inline bool timer_is_done(const Step *step)
{
    return step->vm->timers_done >> (BYTE(0) - 1) & 1;
}

static inline void wait_for_timer(const Step *step)
{
    if (!timer_is_done(step)) {
        step->task->awaited_timer = BYTE(0);
        hold_task(step->vm, step->task_number);
    }
}

/* `state` is 0 for off, 1 for on, or OUTPUT_TOGGLE. */
static inline void switch_pin(K3106Vm *vm, uint8_t *bank, uint32_t number, uint8_t state)
{
    uint32_t bit = 1U << number;
    k3106_vm_drive(vm, bank, state == OUTPUT_TOGGLE ? *bank ^ bit : (*bank & ~bit) | (state ? bit : 0));
}

static inline void copy_register(const Step *step, uint32_t to, uint32_t from)
{
    if (to < K3106_REGISTERS && from < K3106_REGISTERS)
        k3106_vm_store(step->vm, to, step->vm->registers[from]);
    else
        fail(step, K3106_FAULT_BAD_POINTER);
}

static inline void jump_on_status(const Step *step)
{
    uint16_t status = step->vm->buffers[BYTE(0) - 1].status;
    int label = status == K3106_STATUS_PENDING     ? 0
                : status == K3106_STATUS_EXCEPTION ? 2
                : status == K3106_STATUS_ANSWERED  ? 3
                                                   : 1;

    jump_if(step, true, WORD(1 + 2 * label));
}

/* A client that is still busy makes the task try the same instruction again. */
static inline void send_over_tcp(const Step *step)
{
    K3106FaultKind fault = k3106_vm_send(step->vm, step->address);

    if (fault == K3106_FAULT_BUFFER_BUSY)
        jump_if(step, true, step->address);
    else
        fail(step, fault);
}

/* Each of these three tables has a row for each of its instructions, and passes the rest on. */
// clang-format off
static inline void execute_device(const Step *step)
{
    K3106Vm *vm = step->vm;

    switch (step->bytes[0]) {
    case K3106_OP_START_TASK:    k3106_vm_start_task(vm, BYTE(0), WORD(1)); break;
    case K3106_OP_END_MAIN_TASK: end_main_task(vm); break;
    case K3106_OP_SFTSTRT:       k3106_vm_start_timer(vm, BYTE(0), WORD(1)); break;
    case K3106_OP_SFTSTAT:       set_flag(step, K3106_FLAG_Z, timer_is_done(step)); break;
    case K3106_OP_SFWTTMR:       wait_for_timer(step); break;
    case K3106_OP_SFLEDON:       switch_pin(vm, &vm->leds, BYTE(0) - 1U, 1); break;
    case K3106_OP_SFLEDOFF:      switch_pin(vm, &vm->leds, BYTE(0) - 1U, 0); break;
    case K3106_OP_SFLEDINV:      switch_pin(vm, &vm->leds, BYTE(0) - 1U, OUTPUT_TOGGLE); break;

    case K3106_OP_SFRDREG:
    case K3106_OP_SFWRREG:
    case K3106_OP_SFWRDATA:      fail(step, k3106_vm_send(vm, step->address)); break;
    case K3106_OP_SFBUFSTAT:     k3106_vm_store(vm, WORD(1), vm->buffers[BYTE(0) - 1].status); break;
    case K3106_OP_SFBUFSTOR:     fail(step, k3106_vm_copy_answer(vm, step->address)); break;
    case K3106_OP_SF_TCPRDREG:
    case K3106_OP_SF_TCPWRREG:   send_over_tcp(step); break;

    case K3106_OP_OUT:           switch_pin(vm, &vm->outputs, BYTE(0), BYTE(1)); break;
    case K3106_OP_OUTL:          k3106_vm_drive(vm, &vm->outputs, BYTE(0)); break;
    case K3106_OP_OUTR:          k3106_vm_drive(vm, &vm->outputs, VALUE(0)); break;
    case K3106_OP_MOVRDI:        store(step, vm->inputs); break;
    case K3106_OP_INCOPY:        store_bit(step, (uint32_t)vm->inputs >> BYTE(3)); break;
    case K3106_OP_MOVRSW:        store(step, vm->switches); break;
    case K3106_OP_SWCOPY:        store_bit(step, (uint32_t)vm->switches >> BYTE(3)); break;
    case K3106_OP_OUTA:          switch_pin(vm, &vm->loops_on, BYTE(0), BYTE(1)); break;
    case K3106_OP_OUTLA:         k3106_vm_drive(vm, &vm->loops_on, BYTE(0)); break;
    case K3106_OP_OUTRA:         k3106_vm_drive(vm, &vm->loops_on, VALUE(0)); break;
    case K3106_OP_MOVRAI:        store(step, k3106_vm_loop_reading(vm, BYTE(2))); break;
    }
}

static inline void execute_flow(const Step *step)
{
    switch (step->bytes[0]) {
    case K3106_OP_CALL:    call(step); break;
    case K3106_OP_RETURN:  return_to_caller(step); break;
    case K3106_OP_JMP:     jump_if(step, true, WORD(0)); break;
    case K3106_OP_JZ:      jump_if(step, flag(step, K3106_FLAG_Z), WORD(0)); break;
    case K3106_OP_JNZ:     jump_if(step, !flag(step, K3106_FLAG_Z), WORD(0)); break;
    case K3106_OP_JC:      jump_if(step, flag(step, K3106_FLAG_C), WORD(0)); break;
    case K3106_OP_JNC:     jump_if(step, !flag(step, K3106_FLAG_C), WORD(0)); break;
    case K3106_OP_JN:      jump_if(step, flag(step, K3106_FLAG_N), WORD(0)); break;
    case K3106_OP_JNN:     jump_if(step, !flag(step, K3106_FLAG_N), WORD(0)); break;
    case K3106_OP_JBS:     jump_if(step, VALUE(2) >> BYTE(4) & 1, WORD(0)); break;
    case K3106_OP_JBC:     jump_if(step, !(VALUE(2) >> BYTE(4) & 1), WORD(0)); break;
    case K3106_OP_JEQRR:   jump_if(step, VALUE(0) == VALUE(2), WORD(4)); break;
    case K3106_OP_JNEQRR:  jump_if(step, VALUE(0) != VALUE(2), WORD(4)); break;
    case K3106_OP_JEQRL:   jump_if(step, VALUE(0) == WORD(2), WORD(4)); break;
    case K3106_OP_JNEQRL:  jump_if(step, VALUE(0) != WORD(2), WORD(4)); break;
    case K3106_OP_JBSTAT:  jump_on_status(step); break;
    case K3106_OP_JINSET:  jump_if(step, step->vm->inputs >> BYTE(0) & 1, WORD(1)); break;
    case K3106_OP_JINCLR:  jump_if(step, !(step->vm->inputs >> BYTE(0) & 1), WORD(1)); break;
    case K3106_OP_JSWSET:  jump_if(step, step->vm->switches >> BYTE(0) & 1, WORD(1)); break;
    case K3106_OP_JSWCLR:  jump_if(step, !(step->vm->switches >> BYTE(0) & 1), WORD(1)); break;

    case K3106_OP_CMPLEQ:  skip_if(step, VALUE(0) == WORD(2)); break;
    case K3106_OP_CMPLNEQ: skip_if(step, VALUE(0) != WORD(2)); break;
    case K3106_OP_CMPLGT:  skip_if(step, VALUE(0) > WORD(2)); break;
    case K3106_OP_CMPLLT:  skip_if(step, VALUE(0) < WORD(2)); break;
    case K3106_OP_CMPREQ:  skip_if(step, VALUE(0) == VALUE(2)); break;
    case K3106_OP_CMPRNEQ: skip_if(step, VALUE(0) != VALUE(2)); break;
    case K3106_OP_CMPRGT:  skip_if(step, VALUE(0) > VALUE(2)); break;
    case K3106_OP_CMPRLT:  skip_if(step, VALUE(0) < VALUE(2)); break;
    default:               execute_device(step);
    }
}

static inline void execute(const Step *step)
{
    switch (step->bytes[0]) {
    case K3106_OP_ANDLR:   store_result(step, VALUE(0) & WORD(2)); break;
    case K3106_OP_ANDRR:   store_result(step, VALUE(0) & VALUE(2)); break;
    case K3106_OP_ANDRLR:  store_result(step, VALUE(2) & WORD(4)); break;
    case K3106_OP_ANDRRR:  store_result(step, VALUE(2) & VALUE(4)); break;
    case K3106_OP_ORLR:    store_result(step, VALUE(0) | WORD(2)); break;
    case K3106_OP_ORRR:    store_result(step, VALUE(0) | VALUE(2)); break;
    case K3106_OP_ORRLR:   store_result(step, VALUE(2) | WORD(4)); break;
    case K3106_OP_ORRRR:   store_result(step, VALUE(2) | VALUE(4)); break;
    case K3106_OP_XORLR:   store_result(step, VALUE(0) ^ WORD(2)); break;
    case K3106_OP_XORRR:   store_result(step, VALUE(0) ^ VALUE(2)); break;
    case K3106_OP_XORRLR:  store_result(step, VALUE(2) ^ WORD(4)); break;
    case K3106_OP_XORRRR:  store_result(step, VALUE(2) ^ VALUE(4)); break;
    case K3106_OP_NOT:     store_result(step, ~VALUE(0)); break;

    case K3106_OP_ADDLRNC: add(step, VALUE(2), WORD(4), false); break;
    case K3106_OP_ADDRRNC: add(step, VALUE(2), VALUE(4), false); break;
    case K3106_OP_ADDLRC:  add(step, VALUE(2), WORD(4), flag(step, K3106_FLAG_C)); break;
    case K3106_OP_ADDRRC:  add(step, VALUE(2), VALUE(4), flag(step, K3106_FLAG_C)); break;
    case K3106_OP_INCR:    add(step, VALUE(0), 1, false); break;
    case K3106_OP_SUBLRNC: subtract(step, VALUE(2), WORD(4), true); break;
    case K3106_OP_SUBRRNC: subtract(step, VALUE(2), VALUE(4), true); break;
    case K3106_OP_SUBLRC:  subtract(step, VALUE(2), WORD(4), flag(step, K3106_FLAG_C)); break;
    case K3106_OP_SUBRRC:  subtract(step, VALUE(2), VALUE(4), flag(step, K3106_FLAG_C)); break;
    case K3106_OP_DECR:    subtract(step, VALUE(0), 1, true); break;
    case K3106_OP_NEG:     subtract(step, 0, VALUE(0), true); break;
    case K3106_OP_MULLR:   multiply(step, VALUE(2), WORD(4)); break;
    case K3106_OP_MULRR:   multiply(step, VALUE(2), VALUE(4)); break;
    case K3106_OP_DIVLR:   divide(step, VALUE(2), WORD(4)); break;
    case K3106_OP_DIVRR:   divide(step, VALUE(2), VALUE(4)); break;

    case K3106_OP_RLC:     rotate_through_carry(step, BYTE(2)); break;
    case K3106_OP_RRC:     rotate_through_carry(step, 17U - BYTE(2)); break;
    case K3106_OP_RLNC:    store_result(step, rotate_left(VALUE(0), BYTE(2), 16)); break;
    case K3106_OP_RRNC:    store_result(step, rotate_left(VALUE(0), 16U - BYTE(2), 16)); break;
    case K3106_OP_SHL:     store_result(step, VALUE(0) << BYTE(2)); break;
    case K3106_OP_SHR:     store_result(step, VALUE(0) >> BYTE(2)); break;
    case K3106_OP_SWAPR:   store(step, rotate_left(VALUE(0), 8, 16)); break;

    case K3106_OP_MOVLR:   store(step, WORD(2)); break;
    case K3106_OP_MOVRR:   store(step, VALUE(2)); break;
    case K3106_OP_MOVMR:   copy_register(step, VALUE(0), WORD(2)); break;
    case K3106_OP_MOVRM:   copy_register(step, WORD(0), VALUE(2)); break;
    case K3106_OP_BSET:    store_bit(step, 1); break;
    case K3106_OP_BCLR:    store_bit(step, 0); break;
    case K3106_OP_BTGL:    store_bit(step, ~VALUE(0) >> BYTE(2)); break;
    case K3106_OP_BCOPY:   store_bit(step, VALUE(3) >> BYTE(5)); break;
    default:               execute_flow(step);
    }
}
// clang-format on

static inline uint8_t next_awake_task(const K3106Vm *vm)
{
    uint32_t later = (uint32_t)vm->awake >> vm->turn << vm->turn;
    return (uint8_t)__builtin_ctz(later ? later : vm->awake);
}

void k3106_vm_run(K3106Vm *vm)
{
    while (vm->mode == K3106_VM_RUNNING && vm->awake && vm->steps_left > 0) {
        uint8_t number = next_awake_task(vm);
        K3106Task *task = &vm->tasks[number];
        Step step = {vm, task, number, task->address, vm->code + task->address};

        vm->turn = number;
        if (vm->probe && !vm->probe(vm->probe_context, number, step.address))
            return;
        vm->turn++;
        vm->steps_left--;
        if (step.address >= vm->code_length) {
            fail(&step, K3106_FAULT_RAN_OFF_END);
            return;
        }
        task->address += size_at(vm, step.bytes);
        execute(&step);
    }
}
