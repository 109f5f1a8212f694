/* The UARTs hold one byte each way. Received bytes are moved to a ring by interrupt; sending waits. */
#include "boards/mps2-an385/mps2.h"

#define INTERRUPT_ENABLE REGISTER(0xE000E100)

typedef volatile struct {
    uint32_t data, state, control, interrupts, divider;
} Uart;

enum {
    UART_BASE = 0x40004000,
    UART_STRIDE = 0x1000,
    STATE_SENDING = 1,
    STATE_RECEIVED = 2,
    CONTROL_SEND_AND_RECEIVE = 3,
    CONTROL_RECEIVE_INTERRUPT = 8,
    INTERRUPT_RECEIVED = 2,
    STUCK_MS = 500
};

/* The indices wrap by themselves. */
typedef struct {
    uint8_t bytes[UINT8_MAX + 1];
    uint8_t next_in, next_out;
} Ring;

static Ring rings[UARTS];

static Uart *uart_of(unsigned line)
{
    return (Uart *)(UART_BASE + UART_STRIDE * (uintptr_t)line);
}

void uart_open(unsigned line, uint32_t baud)
{
    uart_of(line)->divider = CLOCK_HZ / baud;
    uart_of(line)->control = CONTROL_SEND_AND_RECEIVE | CONTROL_RECEIVE_INTERRUPT;
}

void port_open(uint32_t baud)
{
    for (unsigned line = 0; line < PORT_LINES; line++)
        uart_open(line, baud);
    for (unsigned line = 0; line < UARTS; line++)
        INTERRUPT_ENABLE = 1U << (2 * line);
    clock_start_tick();
}

static void collect(unsigned line)
{
    Uart *uart = uart_of(line);
    Ring *ring = &rings[line];

    uart->interrupts = INTERRUPT_RECEIVED;
    while ((uart->state & STATE_RECEIVED) && (uint8_t)(ring->next_in + 1) != ring->next_out)
        ring->bytes[ring->next_in++] = (uint8_t)uart->data;
}

void uart_interrupt(void)
{
    for (unsigned line = 0; line < UARTS; line++)
        collect(line);
}

bool port_receive(unsigned line, uint8_t *byte)
{
    Ring *ring = &rings[line];

    __asm__ volatile("cpsid i" : : : "memory");
    bool has_byte = ring->next_out != ring->next_in;
    if (has_byte) {
        *byte = ring->bytes[ring->next_out++];
        collect(line); /* a byte that found the ring full raises no second interrupt */
    }
    __asm__ volatile("cpsie i" : : : "memory");
    return has_byte;
}

static bool becomes_free(const Uart *uart)
{
    for (uint32_t start = clock_cycles(); clock_cycles() - start < STUCK_MS * CYCLES_PER_MS;)
        if (!(uart->state & STATE_SENDING))
            return true;
    return false;
}

/* An emulated UART stops when nobody reads its other end. What is sent then is lost, as on a wire. */
void uart_send(uint8_t line, const uint8_t *bytes, size_t length)
{
    static bool stuck[UARTS];
    Uart *uart = uart_of(line);

    for (size_t i = 0; i < length; i++) {
        stuck[line] = (uart->state & STATE_SENDING) && (stuck[line] || !becomes_free(uart));
        if (!stuck[line])
            uart->data = bytes[i];
    }
}

void port_send(void *context, uint8_t line, const uint8_t *bytes, size_t length)
{
    if (line < PORT_LINES)
        uart_send(line, bytes, length);
}
