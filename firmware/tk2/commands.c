/* The serial interface: echo, reading a request, and the terminal commands. */
#include "tk2/tk2.h"

#include "common/bytes.h"

enum {
    MODEL_CODE = 0x02,
    VERSION_1_2B = 0x29,
    MICROCODE = 0x01,
    COMMAND_BYTES = 2,
    /* The board has no clock finer than a millisecond, so the timing figures are a model, in 0.271 µs. */
    SERVICE_TICKS = 400,
    TICKS_PER_CODE_BYTE = 8
};

static void send(const Tk2 *unit, const void *bytes, size_t length)
{
    unit->board->send(unit->board->context, 0, bytes, length);
}

static void send_reply(const Tk2 *unit, const void *bytes, size_t length)
{
    send(unit, bytes, length);
    if (!unit->no_echo)
        send(unit, "\r\n", 2);
}

void tk2_send_letter(const Tk2 *unit, Tk2Letter letter)
{
    send_reply(unit, &(char){(char)letter}, 1);
}

static char *put_hex(char *at, uint8_t byte)
{
    *at++ = "0123456789ABCDEF"[byte >> 4];
    *at++ = "0123456789ABCDEF"[byte & 0xF];
    return at;
}

static void send_packet(const Tk2 *unit, const uint8_t *data, uint8_t length)
{
    char text[1 + 2 * (TK2_IDENTITY_LENGTH + 2)] = "#";
    char *at = put_hex(text + 1, length);
    uint8_t sum = length;

    for (int i = 0; i < length; i++) {
        at = put_hex(at, data[i]);
        sum = (uint8_t)(sum + data[i]);
    }
    at = put_hex(at, (uint8_t)-sum);
    send_reply(unit, text, (size_t)(at - text));
}

static void send_unit(const Tk2 *unit)
{
    const uint8_t *counts = unit->model->counts;
    uint8_t data[] = {MODEL_CODE,          VERSION_1_2B,     counts[TK2_INPUTS],
                      counts[TK2_OUTPUTS], tk2_status(unit), MICROCODE};

    send_packet(unit, data, sizeof data);
}

static void send_info(const Tk2 *unit)
{
    const uint8_t *info = tk2_stored_info(unit);
    uint8_t text[1 + TK2_INFO_LENGTH] = {'#'};

    for (int i = 0; i < TK2_INFO_LENGTH; i++)
        text[1 + i] = info ? info[i] : ' ';
    send_reply(unit, text, sizeof text);
}

static void send_timing(const Tk2 *unit)
{
    unsigned code = unit->runs_logic ? tk2_image_code_length(unit->board->flash) : 0;
    unsigned total = SERVICE_TICKS + code * TICKS_PER_CODE_BYTE;
    uint8_t data[] = {SERVICE_TICKS >> 8, SERVICE_TICKS & 0xFF, (uint8_t)(total >> 8), (uint8_t)total};

    send_packet(unit, data, sizeof data);
}

static void send_identity(const Tk2 *unit)
{
    uint8_t data[TK2_IDENTITY_LENGTH] = TK2_MARK;

    data[TK2_IDENTITY_BYTECODE] = TK2_BYTECODE_VERSION;
    data[TK2_IDENTITY_RUNS_LOGIC] = unit->runs_logic;
    send_packet(unit, data, sizeof data);
}

/* The commands that are answered with a letter. */
static Tk2Letter obey(Tk2 *unit, uint8_t command)
{
    switch (command) {
    case TK2_ECHO_ON:
    case TK2_ECHO_OFF:
        unit->no_echo = command == TK2_ECHO_OFF;
        return TK2_DONE;
    case TK2_CLEAR_HISTORY:
        for (int i = 0; i < TK2_HISTORY; i++)
            unit->logic.history[i] = 0;
        return TK2_DONE;
    case TK2_ENTER_PROGRAMMING:
        tk2_enter_programming(unit);
        return TK2_DONE;
    case TK2_START_STREAM:
    case TK2_STOP_STREAM:
        unit->streaming = command == TK2_START_STREAM;
        return TK2_DONE;
    default:
        return TK2_UNKNOWN;
    }
}

static void answer_command(Tk2 *unit, uint8_t command)
{
    if (unit->mode == TK2_PROGRAMMING && command > TK2_READ_UNIT && command != TK2_IDENTIFY) {
        tk2_send_letter(unit, TK2_UNKNOWN);
        return;
    }
    switch (command) {
    case TK2_RESET:
        tk2_begin_reset(unit);
        break;
    case TK2_READ_UNIT:
        send_unit(unit);
        break;
    case TK2_READ_INFO:
        send_info(unit);
        break;
    case TK2_READ_INPUTS:
        send_packet(unit, (uint8_t[4]){(uint8_t)unit->pins, (uint8_t)(unit->pins >> 8)}, 4);
        break;
    case TK2_READ_OUTPUTS:
        send_packet(unit, unit->logic.signals + tk2_area_start[TK2_OUTPUTS] / 8, 4);
        break;
    case TK2_READ_HISTORY:
        send_packet(unit, unit->logic.history, TK2_HISTORY);
        break;
    case TK2_READ_TIMING:
        send_timing(unit);
        break;
    case TK2_IDENTIFY:
        send_identity(unit);
        break;
    default:
        tk2_send_letter(unit, obey(unit, command));
    }
}

/* Any fault in a record ends the programming sequence. */
static void answer_with(Tk2 *unit, Tk2Letter letter)
{
    if (unit->request.opener == ':' && letter != TK2_DONE)
        unit->may_write = false;
    tk2_send_letter(unit, letter);
}

/* Returns whether the request is complete. Of a record that is too long only the sum is kept. */
static bool add_digit(Tk2Request *request, int digit)
{
    request->byte = (uint8_t)(request->byte << 4 | digit);
    if (++request->digits % 2)
        return false;

    unsigned count = request->digits / 2U;
    if (count <= sizeof request->bytes)
        request->bytes[count - 1] = request->byte;
    request->sum = (uint8_t)(request->sum + request->byte);
    return count == (request->opener == '?' ? COMMAND_BYTES : TK2_RECORD_HEAD + request->bytes[0] + 1U);
}

void tk2_take_byte(Tk2 *unit, uint8_t byte)
{
    Tk2Request *request = &unit->request;
    int digit = fw_digit_value(byte);

    if (!unit->no_echo)
        send(unit, &byte, 1);
    if (!request->opener) {
        if (byte == '?' || byte == ':') {
            *request = (Tk2Request){.opener = (char)byte};
            unit->streaming = false;
        }
        return;
    }
    if (digit == FW_NO_DIGIT)
        answer_with(unit, request->opener == '?' ? TK2_BAD_COMMAND_CHARACTER : TK2_BAD_RECORD_CHARACTER);
    else if (!add_digit(request, digit))
        return;
    else if (request->sum != 0)
        answer_with(unit, TK2_BAD_CHECKSUM);
    else if (request->opener == ':')
        answer_with(unit, tk2_take_record(unit, request->bytes));
    else
        answer_command(unit, request->bytes[0]);
    request->opener = 0;
}
