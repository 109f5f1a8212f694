/* The RS-232 protocol: reading and writing the 217 variables. */
#include "kp32/kp32.h"

#include "common/bytes.h"

typedef struct {
    uint8_t bytes[24];
    size_t length;
} Reply;

typedef struct {
    uint8_t digits;
    uint8_t base;
    uint16_t max;
} Format;

static const Format format_h = {2, 16, 0xFF};
static const Format format_d = {3, 10, 255};
static const Format format_2d = {4, 10, KP32_MAX_COUNT};
static const Format format_counter = {1, 10, KP32_COUNTERS};

static Format format_of(uint8_t address)
{
    if (address <= KP32_VAR_INPUTS)
        return format_h;
    return address < KP32_VAR_COUNTER_1 ? format_d : format_2d;
}

static void put_text(Reply *reply, const char *text)
{
    while (*text)
        reply->bytes[reply->length++] = (uint8_t)*text++;
}

static void put_number(Reply *reply, const char *before, Format format, uint32_t value)
{
    put_text(reply, before);
    for (size_t i = format.digits; i > 0; i--, value /= format.base)
        reply->bytes[reply->length + i - 1] = (uint8_t) "0123456789ABCDEF"[value % format.base];
    reply->length += format.digits;
}

static bool parse_number(const char *text, Format format, uint16_t *value)
{
    *value = 0;
    for (int i = 0; i < format.digits; i++) {
        int digit = fw_digit_value((uint8_t)text[i]);
        if (digit >= format.base)
            return false;
        *value = (uint16_t)(*value * format.base + digit);
    }
    return *value <= format.max;
}

static void put_line(Reply *reply, const Kp32Line *line)
{
    if (line->command == KP32_STATE) {
        put_text(reply, "S 00");
        for (int shift = 24; shift >= 0; shift -= 8)
            put_number(reply, " ", format_h, line->outputs >> shift & 0xFFU);
    } else {
        put_number(reply, line->command == KP32_FOR ? "F " : "N ", format_counter, line->counter);
    }
    if (line->command != KP32_NEXT)
        put_number(reply, " ", format_2d, line->count);
}

static Kp32Error parse_state(const char *data, Kp32Line *line)
{
    uint16_t byte;

    if (!parse_number(data + 1, format_h, &byte) || byte != 0)
        return KP32_ERROR_DATA;
    for (const char *at = data + 3; at < data + 11; at += 2) {
        if (!parse_number(at, format_h, &byte))
            return KP32_ERROR_DATA;
        line->outputs = line->outputs << 8 | byte;
    }
    return parse_number(data + 11, format_2d, &line->count) ? KP32_OK : KP32_ERROR_DATA;
}

static Kp32Error parse_line(const char *data, size_t length, Kp32Line *line)
{
    uint16_t counter;

    if (length == 0)
        return KP32_ERROR_FORMAT;
    if (data[0] == 'S')
        return length == 15 ? parse_state(data, line) : KP32_ERROR_FORMAT;
    if (data[0] != 'F' && data[0] != 'N')
        return KP32_ERROR_DATA;

    line->command = data[0] == 'F' ? KP32_FOR : KP32_NEXT;
    if (length != (line->command == KP32_FOR ? 6U : 2U))
        return KP32_ERROR_FORMAT;
    if (!parse_number(data + 1, format_counter, &counter) || counter == 0)
        return KP32_ERROR_DATA;
    line->counter = (uint8_t)counter;
    return line->command == KP32_NEXT || parse_number(data + 2, format_2d, &line->count) ? KP32_OK
                                                                                         : KP32_ERROR_DATA;
}

/* The variables that are one byte of memory and nothing more. */
static uint8_t *plain_byte(Kp32 *unit, uint8_t address)
{
    switch (address) {
    case KP32_VAR_AC_OUTPUTS:
        return &unit->ac_outputs;
    case KP32_VAR_INPUTS:
        return &unit->inputs;
    case KP32_VAR_PARAMETER_2:
        return &unit->parameter_2;
    case KP32_VAR_PARAMETER:
        return &unit->parameter;
    case KP32_VAR_SPECIAL:
        return &unit->special;
    case KP32_VAR_LINE:
        return &unit->line;
    case KP32_VAR_EVENT:
        return &unit->event;
    default:
        return NULL;
    }
}

static int output_shift(uint8_t address)
{
    return 8 * (KP32_VAR_OUTPUTS_8_1 - address);
}

static uint32_t read_number(Kp32 *unit, uint8_t address)
{
    const uint8_t *byte = plain_byte(unit, address);

    if (byte)
        return *byte;
    if (address >= KP32_VAR_COUNTER_1)
        return unit->counters[address - KP32_VAR_COUNTER_1].remaining;
    if (address == KP32_VAR_STATUS)
        return (unit->event ? KP32_STATUS_EVENT : 0U) |
               (unit->mode != KP32_STOPPED ? KP32_STATUS_RUNNING : 0U) |
               (unit->mode == KP32_PAUSED ? KP32_STATUS_PAUSED : 0U);
    return unit->outputs >> output_shift(address) & 0xFFU;
}

static Kp32Error write_number(Kp32 *unit, uint8_t address, uint16_t value)
{
    uint8_t *byte = plain_byte(unit, address);

    if (address == KP32_VAR_LINE && value >= KP32_LINES)
        return KP32_ERROR_DATA;
    if (byte)
        *byte = (uint8_t)value;
    else if (address >= KP32_VAR_COUNTER_1)
        unit->counters[address - KP32_VAR_COUNTER_1].remaining = value;
    else
        kp32_set_outputs(unit, (unit->outputs & ~(0xFFU << output_shift(address))) |
                                   (uint32_t)value << output_shift(address));
    return address == KP32_VAR_SPECIAL ? kp32_run_special(unit, (uint8_t)value) : KP32_OK;
}

static Kp32Error read_variable(Kp32 *unit, uint8_t address, Reply *reply)
{
    if (address <= KP32_VAR_ONE_SHOT)
        put_line(reply, &unit->lines[address]);
    else
        put_number(reply, "", format_of(address), read_number(unit, address));
    if (address == KP32_VAR_EVENT)
        unit->event = KP32_EVENT_NONE;
    return KP32_OK;
}

static Kp32Error write_variable(Kp32 *unit, uint8_t address, const char *data, size_t length)
{
    uint16_t value;

    if (unit->mode != KP32_STOPPED && address != KP32_VAR_PARAMETER && address != KP32_VAR_SPECIAL)
        return KP32_ERROR_RUNNING;
    if (address == KP32_VAR_STATUS)
        return KP32_ERROR_ADDRESS;
    if (address <= KP32_VAR_ONE_SHOT) {
        Kp32Line line = {0};
        Kp32Error error = parse_line(data, length, &line);
        if (error == KP32_OK)
            unit->lines[address] = line;
        return error;
    }
    if (length != format_of(address).digits)
        return KP32_ERROR_FORMAT;
    return parse_number(data, format_of(address), &value) ? write_number(unit, address, value)
                                                          : KP32_ERROR_DATA;
}

static Kp32Error carry_out(Kp32 *unit, Reply *reply)
{
    const char *request = unit->request;
    size_t length = unit->request_length;

    /* The manual's four bytes include the carriage return: `CRI` is a whole command. */
    if (length < 3)
        return KP32_ERROR_TOO_SHORT;
    if (request[0] != 'C' || (request[1] != 'R' && request[1] != 'W'))
        return KP32_ERROR_FORMAT;

    bool reading = request[1] == 'R';
    bool relative = request[2] == 'I' || request[2] == 'D';
    size_t head = relative ? 3 : 5;
    uint8_t *pointer = reading ? &unit->read_address : &unit->write_address;
    uint16_t address = (uint16_t)(*pointer + (request[2] == 'I' ? 1 : -1));

    if (length < head || (reading && length > head))
        return KP32_ERROR_FORMAT;
    if ((!relative && !parse_number(request + 2, format_d, &address)) || address >= KP32_VARIABLES)
        return KP32_ERROR_ADDRESS;

    Kp32Error error = reading ? read_variable(unit, (uint8_t)address, reply)
                              : write_variable(unit, (uint8_t)address, request + head, length - head);
    if (error == KP32_OK)
        *pointer = (uint8_t)address;
    return error;
}

void kp32_answer(Kp32 *unit)
{
    Reply reply = {.length = 0};
    Kp32Error error = carry_out(unit, &reply);

    if (error != KP32_OK)
        put_number(&reply, "E ", format_d, error);
    else if (reply.length == 0)
        put_text(&reply, "OK");
    put_text(&reply, "\r");
    unit->board->send(unit->board->context, 0, reply.bytes, reply.length);
}
