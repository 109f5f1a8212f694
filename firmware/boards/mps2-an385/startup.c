/* The vector table, and every way into and out of a program. */
#include "boards/mps2-an385/mps2.h"

#define VECTOR_TABLE_OFFSET REGISTER(0xE000ED08)
#define RESET_CONTROL REGISTER(0xE000ED0C)
#define RESET_REQUEST 0x05FA0004U

#define PROTECTION_CONTROL REGISTER(0xE000ED94)
#define PROTECTION_BASE REGISTER(0xE000ED9C)
#define PROTECTION_ATTRIBUTES REGISTER(0xE000EDA0)

enum {
    GUARD_SIZE_LOG2 = 16,
    AS_REGION_0 = 0x10,
    NO_ACCESS = 1,
    PROTECT_ONLY_THE_REGIONS = 5,
    SYSTEM_VECTORS = 16,
    LAST_BYTE_MS = 20 /* two characters at 1200 baud */
};

extern uint32_t stack_bottom[], stack_top[], data_start[], data_end[], bss_start[], bss_end[];
extern const uint32_t data_source[];

/* The bus ignores writes below RAM, so a stack that overflows would otherwise go unnoticed. */
static void guard_stack(void)
{
    PROTECTION_BASE = ((uintptr_t)stack_bottom - (1U << GUARD_SIZE_LOG2)) | AS_REGION_0;
    PROTECTION_ATTRIBUTES = (GUARD_SIZE_LOG2 - 1) << 1 | NO_ACCESS;
    PROTECTION_CONTROL = PROTECT_ONLY_THE_REGIONS;
}

void on_reset(void)
{
    guard_stack();
    __builtin_memcpy(data_start, data_source, (uintptr_t)data_end - (uintptr_t)data_start);
    __builtin_memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    clock_start();
    pins_off();
    firmware_main();
}

void port_reset(void)
{
    pins_off();
    for (uint32_t start = clock_cycles(); clock_cycles() - start < LAST_BYTE_MS * CYCLES_PER_MS;)
        continue;
    RESET_CONTROL = RESET_REQUEST;
    for (;;)
        __asm__ volatile("dsb");
}

void port_jump(const uint8_t *vectors)
{
    const uint32_t *words = (const uint32_t *)vectors;

    VECTOR_TABLE_OFFSET = (uintptr_t)vectors;
    __asm__ volatile("dsb\n isb\n msr msp, %0\n bx %1" : : "r"(words[0]), "r"(words[1]) : "memory");
    __builtin_unreachable();
}

/* The fault may be that the stack has run out, so this starts it afresh. */
__attribute__((naked)) static void on_fault(void)
{
    __asm__("ldr r0, =stack_top\n mov sp, r0\n b port_reset");
}

/* The tick only ends port_sleep(). */
static void on_tick(void)
{
}

/* The other faults are not enabled, and so become hard faults. So does the use of an empty vector. */
__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*watchdog)(void);
    void (*hard_fault)(void);
    void (*unused[SYSTEM_VECTORS - 5])(void);
    void (*tick)(void);
    struct {
        void (*received)(void);
        void (*sent)(void);
    } uarts[UARTS];
} vectors = {
    .stack = stack_top,
    .reset = on_reset,
    .watchdog = on_fault,
    .hard_fault = on_fault,
    .tick = on_tick,
    .uarts = {{uart_interrupt}, {uart_interrupt}, {uart_interrupt}},
};
