/* What the interpreter's own files share. */
#pragma once

#include "k3106/vm/vm.h"

static inline void k3106_vm_note_change(K3106Vm *vm)
{
    vm->changes++;
    vm->awake = vm->ready;
}

static inline void k3106_vm_store(K3106Vm *vm, uint32_t number, uint32_t value)
{
    if (vm->registers[number] != (uint16_t)value) {
        vm->registers[number] = (uint16_t)value;
        k3106_vm_note_change(vm);
    }
}

/* vm.c */
void k3106_vm_start_task(K3106Vm *vm, uint8_t number, uint16_t address);
void k3106_vm_start_timer(K3106Vm *vm, uint8_t number, uint16_t ms);
void k3106_vm_fail(K3106Vm *vm, K3106Fault fault);

/* pins.c */
/* Sets one of `outputs`, `leds` and `loops_on`. */
void k3106_vm_drive(K3106Vm *vm, uint8_t *bank, uint32_t bits);
uint16_t k3106_vm_loop_reading(const K3106Vm *vm, uint8_t loop);
uint32_t k3106_vm_loops_idle_ms(const K3106Vm *vm);
void k3106_vm_advance_loops(K3106Vm *vm, uint32_t ms);

/* requests.c. These two carry out the instruction at `address`. */
K3106FaultKind k3106_vm_send(K3106Vm *vm, uint16_t address);
K3106FaultKind k3106_vm_copy_answer(K3106Vm *vm, uint16_t address);
void k3106_vm_forget_requests(K3106Vm *vm);
uint32_t k3106_vm_requests_idle_ms(const K3106Vm *vm);
void k3106_vm_advance_requests(K3106Vm *vm, uint32_t ms);
