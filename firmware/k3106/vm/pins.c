/* Inputs, outputs, lamps, and the alarm loops with their overload protection. */
#include "k3106/vm/internal.h"

/* Cuts off the loops that draw too much, and gives the board every pin that has changed. */
static void settle(K3106Vm *vm)
{
    uint32_t pins = (uint32_t)(vm->outputs << K3106_PIN_DO | vm->leds << K3106_PIN_LED);

    for (unsigned i = 0; i < K3106_LOOPS; i++) {
        K3106Loop *loop = &vm->loops[i];

        if (!(vm->loops_on >> i & 1) || loop->cut_off_ms > 0)
            continue;
        if (loop->current > K3106_LOOP_LIMIT)
            loop->cut_off_ms = K3106_LOOP_RETRY_MS;
        else
            pins |= 1U << (K3106_PIN_LOOP_POWER + i);
    }
    for (unsigned pin = 0; pin < K3106_VM_OUTPUT_PINS; pin++)
        if ((pins ^ vm->pins) >> pin & 1)
            vm->board->set_output(vm->board->context, (uint16_t)pin, pins >> pin & 1);
    vm->pins = (uint16_t)pins;
    k3106_vm_note_change(vm);
}

void k3106_vm_drive(K3106Vm *vm, uint8_t *bank, uint32_t bits)
{
    if (*bank != (uint8_t)bits) {
        *bank = (uint8_t)bits;
        settle(vm);
    }
}

static uint8_t with_pin(uint8_t bank, uint32_t number, int32_t value)
{
    return (uint8_t)(value ? bank | 1U << number : bank & ~(1U << number));
}

void k3106_vm_set_input(K3106Vm *vm, uint16_t pin, int32_t value)
{
    if (pin < K3106_PIN_SWITCH) {
        vm->inputs = with_pin(vm->inputs, pin, value);
    } else if (pin < K3106_PIN_LOOP) {
        vm->switches = with_pin(vm->switches, pin - (uint32_t)K3106_PIN_SWITCH, value);
    } else if (pin < K3106_VM_INPUT_PINS) {
        int32_t current = value > K3106_LOOP_FULL_SCALE ? K3106_LOOP_FULL_SCALE : value;
        vm->loops[pin - K3106_PIN_LOOP].current = (uint16_t)(current < 0 ? 0 : current);
    }
    settle(vm);
}

uint16_t k3106_vm_loop_reading(const K3106Vm *vm, uint8_t loop)
{
    if (!(vm->loops_on >> loop & 1))
        return 0;
    return vm->loops[loop].cut_off_ms > 0 ? K3106_LOOP_OVERLOAD : vm->loops[loop].current;
}

uint32_t k3106_vm_loops_idle_ms(const K3106Vm *vm)
{
    uint32_t idle = FW_IDLE_FOREVER;

    for (unsigned i = 0; i < K3106_LOOPS; i++)
        if (vm->loops[i].cut_off_ms > 0 && vm->loops[i].cut_off_ms < idle)
            idle = vm->loops[i].cut_off_ms;
    return idle;
}

void k3106_vm_advance_loops(K3106Vm *vm, uint32_t ms)
{
    bool retry = false;

    for (unsigned i = 0; i < K3106_LOOPS; i++) {
        uint16_t *left = &vm->loops[i].cut_off_ms;

        retry = retry || (*left > 0 && *left <= ms);
        *left = *left > ms ? (uint16_t)(*left - ms) : 0;
    }
    if (retry)
        settle(vm);
}
