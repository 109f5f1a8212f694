#include "k3106/protocol.h"

bool k3106_is_transit(uint8_t function)
{
    return function == K3106_FN_TRANSIT || (function >= K3106_FN_TRANSIT_1 && function <= K3106_FN_TRANSIT_4);
}

static size_t wrapped_length(FwPduLength measure, const uint8_t *pdu, size_t available)
{
    size_t at = 0;

    while (at < available && (k3106_is_transit(pdu[at]) || pdu[at] == K3106_FN_SERVICE))
        at += pdu[at] == K3106_FN_SERVICE ? 1 : K3106_HOP;
    if (at >= available || pdu[at] == K3106_FN_EMPTY)
        return at + 1;

    size_t length = pdu[at] == K3106_FN_SYNC ? 2 : measure(pdu + at, available - at);
    return length ? at + length : 0;
}

size_t k3106_request_length(const uint8_t *pdu, size_t available)
{
    return wrapped_length(fw_modbus_request_length, pdu, available);
}

size_t k3106_reply_length(const uint8_t *pdu, size_t available)
{
    return wrapped_length(fw_modbus_reply_length, pdu, available);
}
