/* Time is read from a free-running timer, so none is lost however long the core is busy. */
#include "boards/mps2-an385/mps2.h"

#define TIMER_CONTROL REGISTER(0x40000000)
#define TIMER_VALUE REGISTER(0x40000004)
#define TIMER_RELOAD REGISTER(0x40000008)

#define WATCHDOG_LOAD REGISTER(0x40008000)
#define WATCHDOG_CONTROL REGISTER(0x40008008)
#define WATCHDOG_CLEAR REGISTER(0x4000800C)
#define WATCHDOG_LOCK REGISTER(0x40008C00)

#define TICK_CONTROL REGISTER(0xE000E010)
#define TICK_RELOAD REGISTER(0xE000E014)

enum {
    TIMER_ENABLE = 1,
    TICK_FROM_CORE_CLOCK_WITH_INTERRUPT = 7,
    WATCHDOG_KEY = 0x1ACCE551,
    WATCHDOG_INTERRUPT_THEN_RESET = 3,
    WATCHDOG_MS = 4000
};

static uint32_t counted_cycles;

void clock_start(void)
{
    TIMER_RELOAD = UINT32_MAX;
    TIMER_CONTROL = TIMER_ENABLE;
    WATCHDOG_LOCK = WATCHDOG_KEY;
    WATCHDOG_LOAD = WATCHDOG_MS * CYCLES_PER_MS;
    WATCHDOG_CONTROL = WATCHDOG_INTERRUPT_THEN_RESET;
    WATCHDOG_LOCK = 0;
}

void clock_start_tick(void)
{
    counted_cycles = clock_cycles();
    TICK_RELOAD = CYCLES_PER_MS - 1;
    TICK_CONTROL = TICK_FROM_CORE_CLOCK_WITH_INTERRUPT;
}

uint32_t clock_cycles(void)
{
    return ~TIMER_VALUE;
}

uint32_t port_take_elapsed_ms(void)
{
    uint32_t ms = (clock_cycles() - counted_cycles) / CYCLES_PER_MS;

    counted_cycles += ms * CYCLES_PER_MS;
    return ms;
}

void port_feed_watchdog(void)
{
    WATCHDOG_LOCK = WATCHDOG_KEY;
    WATCHDOG_CLEAR = 1;
    WATCHDOG_LOCK = 0;
}

void port_sleep(void)
{
    __asm__ volatile("wfi");
}
