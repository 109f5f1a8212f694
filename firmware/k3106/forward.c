/* Other people's requests on their way over a bus: the TCP-to-RTU gateway, and transit. */
#include "k3106/parts.h"

#include "common/checksum.h"

/* A transit answer waits for its request to come again. At first no other request may displace it, and in
 * the end it is too old to be of use. */
enum {
    ANSWER_RESERVED_MS = 500,
    ANSWER_KEPT_MS = 10000
};

static K3106Job *jobs_end(K3106 *unit)
{
    return unit->jobs + K3106_WAYS + K3106_GATEWAY_JOBS;
}

static bool can_ask_on(const K3106 *unit, unsigned bus)
{
    return k3106_bus_mode(&unit->settings.buses[bus]) != K3106_SLAVE;
}

static bool has_ended(const K3106Job *job)
{
    return job->state == K3106_JOB_ANSWERED || job->state == K3106_JOB_UNANSWERED;
}

static void queue(K3106 *unit, K3106Job *job, unsigned bus, const FwModbusFrame *request)
{
    job->state = K3106_JOB_QUEUED;
    job->bus = (uint8_t)bus;
    job->ticket = unit->tickets++;
    job->address = request->unit;
    job->length = (uint8_t)request->length;
    fw_copy(job->pdu, request->pdu, request->length);
}

K3106Job *k3106_job_next(K3106 *unit, unsigned bus)
{
    K3106Job *oldest = NULL;

    for (K3106Job *job = unit->jobs; job < jobs_end(unit); job++)
        if (job->state == K3106_JOB_QUEUED && job->bus == bus &&
            (!oldest || unit->tickets - job->ticket > unit->tickets - oldest->ticket))
            oldest = job;
    return oldest;
}

static void keep_answer(K3106Job *job, const FwModbusFrame *answer)
{
    job->age_ms = 0;
    job->state =
        answer && answer->length + K3106_HOP <= FW_MODBUS_MAX_PDU ? K3106_JOB_ANSWERED : K3106_JOB_UNANSWERED;
    if (job->state == K3106_JOB_ANSWERED) {
        job->length = (uint8_t)answer->length;
        fw_copy(job->pdu, answer->pdu, answer->length);
    }
}

static void answer_client(K3106 *unit, K3106Job *job, const FwModbusFrame *answer)
{
    FwModbusFrame reply = {job->address, job->transaction, answer ? answer->pdu : job->pdu,
                           answer ? answer->length
                                  : fw_modbus_refuse(job->pdu[0], FW_MODBUS_NO_ANSWER, job->pdu)};

    if (job->client)
        fw_tcp_send(unit->board, job->client, &reply);
    job->state = K3106_JOB_FREE;
}

void k3106_job_finish(K3106 *unit, K3106Job *job, const FwModbusFrame *answer)
{
    if (job < unit->jobs + K3106_WAYS)
        keep_answer(job, answer);
    else
        answer_client(unit, job, answer);
}

void k3106_jobs_advance(K3106 *unit, uint32_t ms)
{
    for (K3106Job *job = unit->jobs; job < unit->jobs + K3106_WAYS; job++) {
        if (has_ended(job) && ms >= (uint32_t)(ANSWER_KEPT_MS - job->age_ms))
            job->state = K3106_JOB_FREE;
        else if (has_ended(job))
            job->age_ms += (uint16_t)ms;
    }
}

FwModbusException k3106_gateway_take(K3106 *unit, K3106Way way, uint8_t port, const FwModbusFrame *request)
{
    const K3106LanSettings *lan = &unit->settings.lans[way - K3106_VIA_LAN1];
    unsigned bus = 0;

    while (bus < K3106_BUSES && !k3106_route_is_set(lan, bus, request->unit))
        bus++;
    if (bus == K3106_BUSES || !can_ask_on(unit, bus))
        return FW_MODBUS_NO_PATH;
    for (K3106Job *job = unit->jobs + K3106_WAYS; job < jobs_end(unit); job++) {
        if (job->state != K3106_JOB_FREE)
            continue;
        queue(unit, job, bus, request);
        job->client = port;
        job->transaction = request->transaction;
        return FW_MODBUS_OK;
    }
    return FW_MODBUS_BUSY;
}

void k3106_gateway_forget(K3106 *unit, uint8_t port)
{
    for (K3106Job *job = unit->jobs + K3106_WAYS; job < jobs_end(unit); job++) {
        if (job->client != port)
            continue;
        job->client = 0;
        if (job->state == K3106_JOB_QUEUED)
            job->state = K3106_JOB_FREE;
    }
}

/* A LAN port has no setting of its own for function 0x6D, and follows RS-485 port 1. */
static unsigned transit_bus(const K3106 *unit, K3106Way way, uint8_t function)
{
    if (function != K3106_FN_TRANSIT)
        return function - (unsigned)K3106_FN_TRANSIT_1;
    return unit->settings.buses[way == K3106_VIA_BUS2 ? 1 : 0].transit_port - 1U;
}

static size_t hand_over(K3106Job *job, uint8_t function, uint8_t *reply)
{
    bool answered = job->state == K3106_JOB_ANSWERED;

    job->state = K3106_JOB_FREE;
    if (!answered)
        return fw_modbus_refuse(function, K3106_TRANSIT_SILENT, reply);
    reply[0] = function;
    reply[1] = job->address;
    fw_copy(reply + K3106_HOP, job->pdu, job->length);
    return (size_t)K3106_HOP + job->length;
}

size_t k3106_serve_transit(K3106 *unit, K3106Way way, const uint8_t *pdu, size_t length, uint8_t *reply)
{
    K3106Job *job = &unit->jobs[way];
    unsigned bus = transit_bus(unit, way, pdu[0]);
    uint32_t fingerprint = fw_crc32(0, pdu, length);

    if (bus >= K3106_BUSES)
        return fw_modbus_refuse(pdu[0], FW_MODBUS_BAD_FUNCTION, reply);
    if (length <= K3106_HOP)
        return fw_modbus_refuse(pdu[0], FW_MODBUS_BAD_VALUE, reply);
    if (!can_ask_on(unit, bus))
        return fw_modbus_refuse(pdu[0], K3106_TRANSIT_NOT_MASTER, reply);
    if (job->state != K3106_JOB_FREE && job->fingerprint == fingerprint)
        return has_ended(job) ? hand_over(job, pdu[0], reply)
                              : fw_modbus_refuse(pdu[0], FW_MODBUS_ACKNOWLEDGED, reply);
    if (job->state != K3106_JOB_FREE && !(has_ended(job) && job->age_ms >= ANSWER_RESERVED_MS))
        return fw_modbus_refuse(pdu[0], FW_MODBUS_BUSY, reply);
    queue(unit, job, bus, &(FwModbusFrame){pdu[1], 0, pdu + K3106_HOP, length - K3106_HOP});
    job->fingerprint = fingerprint;
    return fw_modbus_refuse(pdu[0], FW_MODBUS_ACKNOWLEDGED, reply);
}
