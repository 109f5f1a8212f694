/* QEMU has none of this board's GPIO. The first eight outputs light its LEDs, and a UART stands in for the
 * terminals: each change is a line `PIN=VALUE`, either way, and `off` says that all outputs are. */
#include "boards/mps2-an385/mps2.h"

#define LEDS REGISTER(0x4002F004)

enum {
    LED_COUNT = 8,
    OUTPUTS = 64,
    PIN_LINE_BAUD = 115200
};

static int32_t outputs[OUTPUTS];

void pins_off(void)
{
    LEDS = 0;
    uart_open(PIN_LINE, PIN_LINE_BAUD);
    uart_send(PIN_LINE, (const uint8_t *)"off\n", 4);
}

static void send_number(uint32_t number, uint8_t after)
{
    uint8_t text[sizeof "4294967295"];
    size_t start = sizeof text - 1;

    text[start] = after;
    do {
        text[--start] = (uint8_t)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    uart_send(PIN_LINE, text + start, sizeof text - start);
}

void port_set_output(void *context, uint16_t pin, int32_t value)
{
    if (pin >= OUTPUTS || outputs[pin] == value)
        return;
    outputs[pin] = value;
    if (pin < LED_COUNT)
        LEDS = value ? LEDS | 1U << pin : LEDS & ~(1U << pin);
    send_number(pin, '=');
    send_number((uint32_t)value, '\n');
}

bool port_input_changed(uint16_t *pin, int32_t *value)
{
    static struct {
        uint32_t numbers[2];
        bool has_equals, is_bad;
    } line;

    for (uint8_t byte; port_receive(PIN_LINE, &byte);) {
        if (byte >= '0' && byte <= '9') {
            line.numbers[line.has_equals] = line.numbers[line.has_equals] * 10 + byte - '0';
        } else if (byte == '=' && !line.has_equals) {
            line.has_equals = true;
        } else if (byte != '\n' && byte != '\r') {
            line.is_bad = true;
        } else {
            bool is_good = line.has_equals && !line.is_bad && line.numbers[0] <= UINT16_MAX;

            *pin = (uint16_t)line.numbers[0];
            *value = (int32_t)line.numbers[1];
            __builtin_memset(&line, 0, sizeof line);
            return is_good;
        }
    }
    return false;
}
