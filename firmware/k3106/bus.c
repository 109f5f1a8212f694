/* An RS-485 port: its work as a slave, a master or one of several masters. */
#include "k3106/parts.h"

enum {
    GAP_BYTES = 4,
    SHORTEST_GAP_MS = 2,
    UNKNOWN_FORM_MS = 20 /* the silence that ends a frame whose contents do not tell its length */
};

static const K3106BusSettings *settings_of(const K3106 *unit, unsigned index)
{
    return &unit->settings.buses[index];
}

static uint16_t bytes_ms(const K3106BusSettings *settings, size_t count)
{
    return (uint16_t)((k3106_bus_time_us(settings, (uint32_t)count) + 999) / 1000);
}

static uint16_t gap_ms(const K3106BusSettings *settings)
{
    uint16_t ms = bytes_ms(settings, GAP_BYTES);
    return ms > SHORTEST_GAP_MS ? ms : SHORTEST_GAP_MS;
}

static void send_frame(const K3106 *unit, unsigned index, const FwModbusFrame *frame)
{
    fw_rtu_send(unit->board, (uint8_t)(K3106_PORT_BUS + index), frame);
}

/* The ring of masters. Numbering them from 0 or from 1 gives the same places. */

static bool has_turn(const K3106Bus *bus, const K3106BusSettings *settings)
{
    return bus->synchronised && bus->cursor == settings->master % settings->max_master;
}

static void expect_sync(K3106Bus *bus, const K3106BusSettings *settings)
{
    bus->turn_ms = bytes_ms(settings, settings->capture_timeout) + gap_ms(settings);
}

static void move_cursor(K3106Bus *bus, const K3106BusSettings *settings, unsigned place)
{
    bus->cursor = (uint8_t)(place % settings->max_master);
    bus->synchronised = true;
    bus->turn_used = false;
    if (has_turn(bus, settings))
        bus->turn_ms = gap_ms(settings) + 1;
    else
        expect_sync(bus, settings);
}

static void pass_turn(K3106 *unit, unsigned index)
{
    K3106Bus *bus = &unit->buses[index];

    move_cursor(bus, settings_of(unit, index), bus->cursor + 1U);
    send_frame(unit, index,
               &(FwModbusFrame){.pdu = (const uint8_t[]){K3106_FN_SYNC, bus->cursor}, .length = 2});
}

static void turn_ran_out(K3106 *unit, unsigned index)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);

    if (has_turn(bus, settings))
        pass_turn(unit, index);
    else
        move_cursor(bus, settings, bus->cursor + 1U);
}

/* The master's side. */

static void finish_request(K3106 *unit, unsigned index, const FwModbusFrame *answer)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);

    bus->answer_ms = 0;
    if (bus->job)
        k3106_job_finish(unit, bus->job, answer);
    else
        k3106_answer_program(unit, K3106_CHANNEL_UART1 + index, answer);
    if (k3106_bus_mode(settings) == K3106_MULTI_MASTER)
        bus->turn_ms = gap_ms(settings);
}

static void ask(K3106 *unit, unsigned index, const FwModbusFrame *request)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);

    bus->asked_address = request->unit;
    bus->asked_function = request->length > 0 ? request->pdu[0] : 0;
    bus->answer_ms = bytes_ms(settings, request->length + FW_RTU_OVERHEAD + settings->reply_timeout);
    bus->answer_began = false;
    bus->turn_used = true;
    bus->turn_ms = 0;
    /* A slave must not speak unasked, so the program's request only times out there. */
    if (k3106_bus_mode(settings) != K3106_SLAVE && request->length <= FW_MODBUS_MAX_PDU) {
        bus->receiver.length = 0;
        send_frame(unit, index, request);
    }
}

static bool may_ask(const K3106Bus *bus, const K3106BusSettings *settings)
{
    if (bus->answer_ms > 0 || bus->gap_ms > 0 || bus->reply_ms > 0)
        return false;
    return k3106_bus_mode(settings) != K3106_MULTI_MASTER || (has_turn(bus, settings) && !bus->turn_used);
}

void k3106_bus_work(K3106 *unit, unsigned index)
{
    K3106Bus *bus = &unit->buses[index];
    K3106Request request;

    if (!may_ask(bus, settings_of(unit, index)))
        return;

    /* The program and the forwarded requests take turns, so that neither starves the other. */
    K3106Job *job = k3106_job_next(unit, index);
    bus->program_went_last =
        !(job && bus->program_went_last) &&
        k3106_vm_take_request(&unit->vm, (K3106Channel)(K3106_CHANNEL_UART1 + index), &request);
    bus->job = bus->program_went_last ? NULL : job;
    if (bus->job) {
        job->state = K3106_JOB_SENT;
        ask(unit, index, &(FwModbusFrame){job->address, 0, job->pdu, job->length});
    } else if (bus->program_went_last) {
        ask(unit, index, &(FwModbusFrame){request.bytes[0], 0, request.bytes + 1, request.length - 1U});
    }
}

/* The slave's side. */

static void send_reply(const K3106 *unit, unsigned index)
{
    const K3106Bus *bus = &unit->buses[index];
    send_frame(unit, index,
               &(FwModbusFrame){settings_of(unit, index)->slave, 0, bus->reply, bus->reply_length});
}

static void serve(K3106 *unit, unsigned index, const FwModbusFrame *request)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);
    uint8_t function = request->pdu[0];
    bool is_ours = request->unit == settings->slave;
    bool is_broadcast =
        request->unit == 0 && (function == FW_MODBUS_WRITE_ONE || function == FW_MODBUS_WRITE_MANY);

    if ((function & FW_MODBUS_EXCEPTION) || !(is_ours || is_broadcast))
        return;
    /* A master that has not waited for the reply delay still gets each of its answers. */
    if (bus->reply_ms > 0)
        send_reply(unit, index);
    bus->reply_length =
        (uint8_t)k3106_serve(unit, K3106_VIA_BUS1 + index, request->pdu, request->length, bus->reply);
    bus->reply_ms = is_ours ? bytes_ms(settings, settings->reply_delay) : 0;
    if (is_ours && bus->reply_ms == 0)
        send_reply(unit, index);
}

/* The line. */

static bool awaits_answer(const K3106 *unit, unsigned index)
{
    return unit->buses[index].answer_ms > 0 && k3106_bus_mode(settings_of(unit, index)) != K3106_SLAVE;
}

static FwPduLength measure_for(const K3106 *unit, unsigned index)
{
    return awaits_answer(unit, index) ? k3106_reply_length : k3106_request_length;
}

static void take_frame(K3106 *unit, unsigned index, const FwModbusFrame *frame)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);
    K3106Mode mode = k3106_bus_mode(settings);

    if (awaits_answer(unit, index)) {
        if (frame->unit == bus->asked_address &&
            (frame->pdu[0] & ~FW_MODBUS_EXCEPTION) == bus->asked_function)
            finish_request(unit, index, frame);
    } else if (frame->unit == 0 && frame->length == 2 && frame->pdu[0] == K3106_FN_SYNC) {
        if (mode == K3106_MULTI_MASTER)
            move_cursor(bus, settings, frame->pdu[1]);
    } else if (mode != K3106_MASTER) {
        serve(unit, index, frame);
    }
}

void k3106_bus_receive(K3106 *unit, unsigned index, const uint8_t *bytes, size_t length)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);
    FwModbusFrame frame;

    /* The timeout is for the answer's first byte. */
    if (awaits_answer(unit, index) && !bus->answer_began) {
        bus->answer_began = true;
        bus->answer_ms += (uint16_t)(bytes_ms(settings, FW_MODBUS_MAX_FRAME) + UNKNOWN_FORM_MS);
    }
    if (k3106_bus_mode(settings) == K3106_MULTI_MASTER && !has_turn(bus, settings))
        expect_sync(bus, settings);
    bus->gap_ms = gap_ms(settings);
    for (size_t i = 0; i < length; i++)
        if (fw_rtu_receive(&bus->receiver, measure_for(unit, index), bytes[i], &frame))
            take_frame(unit, index, &frame);
}

/* Another unit's reply must not stay: with a 0 after it, it would make a longer frame with a good CRC, and
 * so swallow the address of a broadcast. */
static void forget_overheard(K3106 *unit, unsigned index)
{
    FwModbusReceiver *receiver = &unit->buses[index].receiver;

    if (!awaits_answer(unit, index) && receiver->bytes[0] != settings_of(unit, index)->slave &&
        fw_rtu_crc_matches(receiver->bytes, receiver->length))
        receiver->length = 0;
}

void k3106_bus_advance(K3106 *unit, unsigned index, uint32_t ms)
{
    K3106Bus *bus = &unit->buses[index];
    /* These are counted first, because acting on one timer may start another. */
    bool reply_due = k3106_expires(&bus->reply_ms, ms), turn_over = k3106_expires(&bus->turn_ms, ms);
    FwModbusFrame frame;

    if (k3106_expires(&bus->gap_ms, ms))
        forget_overheard(unit, index);
    if (reply_due)
        send_reply(unit, index);
    if (turn_over)
        turn_ran_out(unit, index);
    if (k3106_expires(&bus->answer_ms, ms))
        finish_request(unit, index, NULL);
    if (fw_rtu_advance(&bus->receiver, measure_for(unit, index), ms, &frame))
        take_frame(unit, index, &frame);
}

uint32_t k3106_bus_idle_ms(const K3106 *unit, unsigned index, uint32_t idle)
{
    const K3106Bus *bus = &unit->buses[index];
    const uint16_t timers[] = {bus->gap_ms, bus->reply_ms, bus->answer_ms, bus->turn_ms};
    uint32_t receiver_idle = fw_rtu_idle_ms(&bus->receiver);

    for (size_t i = 0; i < sizeof timers / sizeof *timers; i++)
        idle = k3106_sooner(idle, timers[i]);
    return receiver_idle < idle ? receiver_idle : idle;
}

void k3106_bus_reset(K3106 *unit, unsigned index)
{
    K3106Bus *bus = &unit->buses[index];
    const K3106BusSettings *settings = settings_of(unit, index);

    if (bus->answer_ms > 0)
        finish_request(unit, index, NULL);
    *bus = (K3106Bus){0};
    if (k3106_bus_mode(settings) == K3106_MULTI_MASTER)
        bus->turn_ms = bytes_ms(settings, settings->start_sync) + 1;
    unit->board->set_output(unit->board->context, (uint16_t)(K3106_PIN_BAUD + index),
                            (int32_t)k3106_speeds[settings->speed]);
}
