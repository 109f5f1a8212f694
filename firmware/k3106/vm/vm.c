/* The interpreter's life: loading, starting, stopping and the passing of time. */
#include "k3106/vm/image.h"
#include "k3106/vm/internal.h"

static void switch_everything_off(K3106Vm *vm)
{
    k3106_vm_drive(vm, &vm->outputs, 0);
    k3106_vm_drive(vm, &vm->leds, 0);
    k3106_vm_drive(vm, &vm->loops_on, 0);
}

static void rewind_program(K3106Vm *vm)
{
    for (uint32_t i = 0; i < K3106_REGISTERS; i++)
        vm->registers[i] = 0;
    vm->fault = (K3106Fault){0};
    vm->started = vm->ready = vm->turn = 0;
    vm->timers_counting = vm->timers_done = 0;
    vm->steps_left = K3106_STEPS_PER_MS;
    k3106_vm_forget_requests(vm);
    switch_everything_off(vm);
    k3106_vm_start_task(vm, 0, 0);
}

void k3106_vm_power_on(K3106Vm *vm, const FwBoard *board)
{
    vm->board = board;
    for (unsigned opcode = 0; opcode < K3106_OPCODES; opcode++)
        vm->sizes[opcode] = k3106_instruction_size((K3106Opcode)opcode);
}

bool k3106_vm_accepts(const uint8_t *image, uint32_t length)
{
    return image && k3106_image_check(image, length) == K3106_IMAGE_GOOD;
}

bool k3106_vm_load(K3106Vm *vm, const uint8_t *image, uint32_t length)
{
    bool good = k3106_vm_accepts(image, length);

    vm->code = good ? image + K3106_IMAGE_HEADER : NULL;
    vm->code_length = good ? (uint16_t)(length - K3106_IMAGE_HEADER) : 0;
    vm->mode = good ? K3106_VM_STOPPED : K3106_VM_EMPTY;
    rewind_program(vm);
    return good;
}

bool k3106_vm_start(K3106Vm *vm)
{
    if (vm->mode == K3106_VM_EMPTY)
        return false;
    if (vm->mode == K3106_VM_FAULTED)
        rewind_program(vm);
    vm->mode = K3106_VM_RUNNING;
    return true;
}

void k3106_vm_stop(K3106Vm *vm)
{
    if (vm->mode == K3106_VM_RUNNING)
        vm->mode = K3106_VM_STOPPED;
}

void k3106_vm_fail(K3106Vm *vm, K3106Fault fault)
{
    vm->mode = K3106_VM_FAULTED;
    vm->fault = fault;
    vm->tasks[fault.task].address = fault.address;
    vm->ready = vm->awake = 0;
    vm->queue_length = 0;
    switch_everything_off(vm);
}

void k3106_vm_wake(K3106Vm *vm)
{
    k3106_vm_note_change(vm);
}

void k3106_vm_start_task(K3106Vm *vm, uint8_t number, uint16_t address)
{
    K3106Task *task = &vm->tasks[number];

    task->address = address;
    task->flags = task->depth = task->awaited_timer = 0;
    vm->started |= (uint8_t)(1U << number);
    vm->ready |= (uint8_t)(1U << number);
    k3106_vm_note_change(vm);
}

static void run_out(K3106Vm *vm, uint8_t number)
{
    vm->timers_counting &= (uint16_t) ~(1U << (number - 1));
    vm->timers_done |= (uint16_t)(1U << (number - 1));
    for (unsigned i = 0; i < K3106_TASKS; i++) {
        if (vm->tasks[i].awaited_timer == number) {
            vm->tasks[i].awaited_timer = 0;
            vm->ready |= (uint8_t)(vm->started & 1U << i);
        }
    }
    k3106_vm_note_change(vm);
}

void k3106_vm_start_timer(K3106Vm *vm, uint8_t number, uint16_t ms)
{
    vm->timer_left_ms[number - 1] = ms;
    vm->timers_counting |= (uint16_t)(1U << (number - 1));
    vm->timers_done &= (uint16_t) ~(1U << (number - 1));
    k3106_vm_note_change(vm);
    if (ms == 0)
        run_out(vm, number);
}

static uint32_t sooner(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

uint32_t k3106_vm_idle_ms(const K3106Vm *vm)
{
    if (vm->mode == K3106_VM_RUNNING && vm->awake)
        return 1;

    uint32_t idle = sooner(k3106_vm_loops_idle_ms(vm), k3106_vm_requests_idle_ms(vm));
    for (uint8_t i = 0; vm->mode == K3106_VM_RUNNING && vm->timers_counting >> i; i++)
        if (vm->timers_counting >> i & 1)
            idle = sooner(idle, vm->timer_left_ms[i]);
    return idle;
}

void k3106_vm_advance(K3106Vm *vm, uint32_t ms)
{
    k3106_vm_advance_loops(vm, ms);
    k3106_vm_advance_requests(vm, ms);
    if (vm->mode != K3106_VM_RUNNING)
        return;

    for (uint8_t i = 0; vm->timers_counting >> i; i++) {
        if (!(vm->timers_counting >> i & 1))
            continue;
        vm->timer_left_ms[i] -= (uint16_t)sooner(ms, vm->timer_left_ms[i]);
        if (vm->timer_left_ms[i] == 0)
            run_out(vm, i + 1);
    }
    vm->steps_left = K3106_STEPS_PER_MS;
    k3106_vm_run(vm);
}
