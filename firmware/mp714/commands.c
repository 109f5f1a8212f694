/* The $KE commands. Each checks its whole request before it changes anything. */
#include "mp714/mp714.h"

enum {
    MOST_DIGITS = 4
};

typedef struct {
    const char *at, *end;
} Request;

typedef struct {
    uint8_t bytes[48];
    size_t length;
} Reply;

static bool at_end(const Request *request)
{
    return request->at == request->end;
}

static bool take(Request *request, const char *word)
{
    const char *at = request->at;

    for (; *word; word++, at++)
        if (at == request->end || *at != *word)
            return false;
    request->at = at;
    return true;
}

static bool take_last(Request *request, const char *word)
{
    Request rest = *request;
    return take(&rest, word) && at_end(&rest);
}

/* A comma and a number. */
static bool take_number(Request *request, uint32_t min, uint32_t max, uint32_t *value)
{
    uint32_t digits = 0;

    if (!take(request, ","))
        return false;
    for (*value = 0; !at_end(request) && *request->at >= '0' && *request->at <= '9'; digits++)
        *value = *value * 10 + (uint32_t)(*request->at++ - '0');
    return digits > 0 && digits <= MOST_DIGITS && *value >= min && *value <= max;
}

static bool take_last_number(Request *request, uint32_t min, uint32_t max, uint32_t *value)
{
    return take_number(request, min, max, value) && at_end(request);
}

static bool put(Reply *reply, const char *text)
{
    while (*text)
        reply->bytes[reply->length++] = (uint8_t)*text++;
    return true;
}

static bool put_number(Reply *reply, const char *before, uint32_t value, size_t digits)
{
    put(reply, before);
    reply->length += digits;
    for (size_t i = 1; i <= digits; i++, value /= 10)
        reply->bytes[reply->length - i] = (uint8_t)('0' + value % 10);
    return true;
}

static bool put_lines(Reply *reply, const char *before, uint32_t values, uint32_t shown)
{
    put(reply, before);
    for (uint32_t i = 0; i < MP714_LINES; i++)
        put(reply, !(shown >> i & 1U) ? "x" : (values >> i & 1U ? "1" : "0"));
    return true;
}

static bool put_channel(Reply *reply, const Mp714 *unit, uint32_t channel)
{
    return put_number(reply, "#ADC,", channel + 1, 1) && put_number(reply, ",", unit->analog[channel], 4);
}

/* In one piece: programs written for the real module read a reply with a single call. */
static void send(const Mp714 *unit, Reply *reply)
{
    put(reply, "\r\n");
    unit->board->send(unit->board->context, 0, reply->bytes, reply->length);
}

static uint32_t bit(uint32_t mask, uint32_t number)
{
    return mask >> (number - 1) & 1U;
}

static void set_bit(uint32_t *mask, uint32_t number, uint32_t value)
{
    *mask = (*mask & ~(1U << (number - 1))) | value << (number - 1);
}

static bool write_line(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t line, level;

    if (!take_number(request, 1, MP714_LINES, &line) || !take_last_number(request, 0, 1, &level))
        return false;
    if (bit(unit->inputs, line))
        return put(reply, "#WR,WRONGLINE");
    set_bit(&unit->written, line, level);
    return put(reply, "#WR,OK");
}

static bool write_lines(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t written = unit->written, count = 0;

    if (!take(request, ",") || at_end(request))
        return false;
    for (uint32_t line = 1; !at_end(request); line++) {
        bool high = take(request, "1");
        if (line > MP714_LINES || (!high && !take(request, "0")))
            return false;
        if (!bit(unit->inputs, line)) {
            set_bit(&written, line, high);
            count++;
        }
    }
    unit->written = written;
    return put_number(reply, "#WRA,OK,", count, count < 10 ? 1 : 2);
}

static bool read_input(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t line;

    if (take_last(request, ",ALL"))
        return put_lines(reply, "#RD,", unit->sensed, unit->inputs);
    if (!take_last_number(request, 1, MP714_LINES, &line))
        return false;
    if (!bit(unit->inputs, line))
        return put(reply, "#RD,WRONGLINE");
    return put_number(reply, "#RD,", line, 2) && put_number(reply, ",", bit(unit->sensed, line), 1);
}

static bool read_line(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t levels = mp714_levels(unit), line;

    if (take_last(request, ",ALL"))
        return put_lines(reply, "#RID,ALL,", levels, MP714_ALL_LINES);
    if (take_last(request, ",IN"))
        return put_lines(reply, "#RID,IN,", levels, unit->inputs);
    if (take_last(request, ",OUT"))
        return put_lines(reply, "#RID,OUT,", levels, ~unit->inputs);
    return take_last_number(request, 1, MP714_LINES, &line) && put_number(reply, "#RID,", line, 2) &&
           put_number(reply, ",", bit(levels, line), 1);
}

static bool write_relay(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t relay, on;

    if (!take_number(request, 1, MP714_RELAYS, &relay) || !take_last_number(request, 0, 1, &on))
        return false;
    set_bit(&unit->relays, relay, on);
    return put(reply, "#REL,OK");
}

static bool read_relay(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t relay;

    if (!take_last(request, ",ALL"))
        return take_last_number(request, 1, MP714_RELAYS, &relay) && put_number(reply, "#RDR,", relay, 1) &&
               put_number(reply, ",", bit(unit->relays, relay), 1);
    put(reply, "#RDR,ALL");
    for (relay = 1; relay <= MP714_RELAYS; relay++)
        put_number(reply, ",", bit(unit->relays, relay), 1);
    return true;
}

static bool set_rate(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t rate;

    if (!take_last_number(request, 0, MP714_MAX_RATE, &rate))
        return false;
    unit->rate = rate;
    unit->phase = 0;
    return put(reply, "#AFR,OK");
}

static bool read_channel(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t number, automatic;

    if (!take_number(request, 1, MP714_CHANNELS, &number))
        return false;
    if (!at_end(request)) {
        if (!take_last_number(request, 0, 1, &automatic))
            return false;
        set_bit(&unit->reported, number, automatic);
    }
    return put_channel(reply, unit, number - 1);
}

static bool set_direction(Mp714 *unit, Request *request, Reply *reply)
{
    uint32_t line, input;

    if (!take_number(request, 1, MP714_LINES, &line) || !take_number(request, 0, 1, &input) ||
        !(at_end(request) || take_last(request, ",S")))
        return false;
    set_bit(&unit->inputs, line, input);
    if (!at_end(request) && bit(unit->memory.inputs, line) != input) {
        set_bit(&unit->memory.inputs, line, input);
        mp714_save(unit);
    }
    return put(reply, "#IO,SET,OK");
}

static bool get_direction(Mp714 *unit, Request *request, Reply *reply)
{
    bool saved = take(request, ",MEM");
    uint32_t inputs = saved ? unit->memory.inputs : unit->inputs, line;

    if (!saved && !take(request, ",CUR"))
        return false;
    if (at_end(request))
        return put_lines(reply, "#IO,", inputs, MP714_ALL_LINES);
    return take_last_number(request, 1, MP714_LINES, &line) &&
           put_number(reply, "#IO,", bit(inputs, line), 1);
}

static bool access_text(Mp714 *unit, Mp714Text *text, Request *request, Reply *reply)
{
    if (take_last(request, ",GET")) {
        for (size_t i = 0; i < text->length; i++)
            reply->bytes[reply->length++] = (uint8_t)text->bytes[i];
        return text->length > 0 || text != &unit->memory.user_data || put(reply, "NOTSET");
    }
    if (!take(request, ",SET,") || request->end - request->at > MP714_MAX_TEXT)
        return false;
    for (text->length = 0; !at_end(request);)
        text->bytes[text->length++] = *request->at++;
    mp714_save(unit);
    return put(reply, "SET,OK");
}

static bool access_user_data(Mp714 *unit, Request *request, Reply *reply)
{
    return put(reply, "#UD,") && access_text(unit, &unit->memory.user_data, request, reply);
}

static bool access_descriptor(Mp714 *unit, Request *request, Reply *reply)
{
    return put(reply, "#USB,") && access_text(unit, &unit->memory.descriptor, request, reply);
}

static bool carry_out(Mp714 *unit, Request *request, Reply *reply)
{
    /* A name comes before any shorter one that it begins with. */
    static const struct {
        const char *name;
        bool (*run)(Mp714 *unit, Request *request, Reply *reply);
    } commands[] = {
        {",WRA", write_lines},      {",WR", write_line},       {",RDR", read_relay},
        {",RD", read_input},        {",RID", read_line},       {",REL", write_relay},
        {",AFR", set_rate},         {",ADC", read_channel},    {",IO,SET", set_direction},
        {",IO,GET", get_direction}, {",UD", access_user_data}, {",USB", access_descriptor},
    };

    if (at_end(request))
        return put(reply, "#OK");
    if (take_last(request, ",FW"))
        return put(reply, "#FW,2.0");
    if (take_last(request, ",SER"))
        return put(reply, "#SER,FR00-MP71-4000-0001");
    if (take_last(request, ",RST")) {
        mp714_reset(unit);
        return put(reply, "#RST,OK");
    }
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (take(request, commands[i].name))
            return commands[i].run(unit, request, reply);
    return false;
}

static bool holds_nul(const Request *request)
{
    for (const char *at = request->at; at < request->end; at++)
        if (!*at)
            return true;
    return false;
}

void mp714_answer(Mp714 *unit)
{
    Request request = {unit->request, unit->request + unit->request_length};
    Reply reply = {0};

    if (holds_nul(&request) || !take(&request, "$KE") || !carry_out(unit, &request, &reply)) {
        reply.length = 0;
        put(&reply, "#ERR");
    }
    send(unit, &reply);
}

void mp714_report(const Mp714 *unit, uint32_t channel)
{
    Reply reply = {0};

    put_channel(&reply, unit, channel);
    send(unit, &reply);
}
