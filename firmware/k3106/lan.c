/* Modbus TCP: the clients of both LAN ports and of the service port, and the program's own requests. */
#include "k3106/parts.h"

enum {
    STALE_MS = 5000, /* a client that promised more bytes than it sent is heard again after this */
    OUTGOING_TIMEOUT_MS = 1000
};

static void serve(K3106 *unit, uint8_t port, const FwModbusFrame *request)
{
    K3106Way way = port < K3106_PORT_LAN2 ? K3106_VIA_LAN1 : K3106_VIA_LAN2;
    uint8_t pdu[FW_MODBUS_MAX_PDU];
    FwModbusFrame reply = {request->unit, request->transaction, pdu};

    if (port >= K3106_PORT_SERVICE) {
        reply.length = k3106_serve_service(unit, request->pdu, request->length, pdu);
    } else if (request->unit == unit->settings.lans[way - K3106_VIA_LAN1].id) {
        reply.length = k3106_serve(unit, way, request->pdu, request->length, pdu);
    } else {
        FwModbusException exception = k3106_gateway_take(unit, way, port, request);
        if (!exception)
            return;
        reply.length = fw_modbus_refuse(request->pdu[0], (uint8_t)exception, pdu);
    }
    fw_tcp_send(unit->board, port, &reply);
}

static void hear_client(K3106 *unit, uint8_t port, const uint8_t *bytes, size_t length)
{
    K3106Client *client = &unit->clients[port - K3106_PORT_LAN1];
    FwModbusFrame frame;

    client->stale_ms = STALE_MS;
    for (size_t i = 0; i < length; i++)
        if (fw_tcp_receive(&client->receiver, bytes[i], &frame))
            serve(unit, port, &frame);
}

static void finish_outgoing(K3106 *unit, unsigned lan, const FwModbusFrame *answer)
{
    unit->outgoing[lan].answer_ms = 0;
    k3106_answer_program(unit, K3106_CHANNEL_LAN1 + lan, answer);
}

static void hear_server(K3106 *unit, unsigned lan, const uint8_t *bytes, size_t length)
{
    const K3106Outgoing *outgoing = &unit->outgoing[lan];

    if (outgoing->answer_ms > 0 && length > FW_TCP_HEADER && fw_tcp_frame_length(bytes) == length &&
        fw_get16(bytes) == outgoing->transaction)
        finish_outgoing(unit, lan,
                        &(FwModbusFrame){.pdu = bytes + FW_TCP_HEADER, .length = length - FW_TCP_HEADER});
}

void k3106_lan_receive(K3106 *unit, uint8_t port, const uint8_t *bytes, size_t length)
{
    if (port < K3106_PORT_OUTGOING)
        hear_client(unit, port, bytes, length);
    else
        hear_server(unit, port - (unsigned)K3106_PORT_OUTGOING, bytes, length);
}

void k3106_lan_close(K3106 *unit, uint8_t port)
{
    unit->clients[port - K3106_PORT_LAN1].receiver.length = 0;
    k3106_gateway_forget(unit, port);
}

static void send_outgoing(K3106 *unit, unsigned lan, const K3106Request *request)
{
    K3106Outgoing *outgoing = &unit->outgoing[lan];
    uint8_t bytes[K3106_DESTINATION + FW_TCP_HEADER + K3106_BUFFER_BYTES];
    uint8_t *header = bytes + K3106_DESTINATION, *address = header + FW_TCP_HEADER - 1;

    fw_copy(bytes, request->ip, sizeof request->ip);
    fw_put16(bytes + sizeof request->ip, request->tcp_port);
    fw_put16(header, ++outgoing->transaction);
    fw_put32(header + 2, request->length);
    fw_copy(address, request->bytes, request->length);
    outgoing->answer_ms = OUTGOING_TIMEOUT_MS;
    unit->board->send(unit->board->context, (uint8_t)(K3106_PORT_OUTGOING + lan), bytes,
                      (size_t)(address - bytes) + request->length);
}

void k3106_lan_work(K3106 *unit)
{
    K3106Request request;

    for (unsigned lan = 0; lan < K3106_LANS; lan++)
        if (unit->outgoing[lan].answer_ms == 0 &&
            k3106_vm_take_request(&unit->vm, (K3106Channel)(K3106_CHANNEL_LAN1 + lan), &request))
            send_outgoing(unit, lan, &request);
}

void k3106_lan_advance(K3106 *unit, uint32_t ms)
{
    for (K3106Client *client = unit->clients; client < unit->clients + K3106_CLIENTS; client++)
        if (k3106_expires(&client->stale_ms, ms))
            client->receiver.length = 0;
    for (unsigned lan = 0; lan < K3106_LANS; lan++)
        if (k3106_expires(&unit->outgoing[lan].answer_ms, ms))
            finish_outgoing(unit, lan, NULL);
}

uint32_t k3106_lan_idle_ms(const K3106 *unit, uint32_t idle)
{
    for (unsigned lan = 0; lan < K3106_LANS; lan++)
        idle = k3106_sooner(idle, unit->outgoing[lan].answer_ms);
    return idle;
}
