/* What the parts of the core ask of each other. */
#pragma once

#include "common/bytes.h"
#include "k3106/k3106.h"

/* The flash: the settings, then the program. */
enum {
    K3106_PROGRAM_AT = FW_STORE_SPAN(sizeof(K3106Settings)),
    K3106_FLASH_SIZE = K3106_PROGRAM_AT + FW_STORE_SPAN(K3106_IMAGE_BYTES)
};

/* `answer` is NULL when none came. A receiver keeps the unit's address just before the PDU. */
static inline void k3106_answer_program(K3106 *unit, unsigned channel, const FwModbusFrame *answer)
{
    k3106_vm_finish_request(&unit->vm, (K3106Channel)channel, answer ? answer->pdu - 1 : NULL,
                            answer ? answer->length + 1 : 0);
}

/* Counts a timer down, and tells when it has just run out. */
static inline bool k3106_expires(uint16_t *timer, uint32_t ms)
{
    bool expires = *timer > 0 && *timer <= ms;

    *timer = *timer > ms ? (uint16_t)(*timer - ms) : 0;
    return expires;
}

static inline uint32_t k3106_sooner(uint32_t idle, uint16_t timer)
{
    return timer > 0 && timer < idle ? timer : idle;
}

/* Each of these four takes a PDU, writes the reply's, and returns its length. */
size_t k3106_serve(K3106 *unit, K3106Way way, const uint8_t *pdu, size_t length, uint8_t *reply);
size_t k3106_serve_service(K3106 *unit, const uint8_t *pdu, size_t length, uint8_t *reply);
size_t k3106_serve_transit(K3106 *unit, K3106Way way, const uint8_t *pdu, size_t length, uint8_t *reply);
size_t k3106_serve_menu(K3106 *unit, const uint8_t *pdu, size_t length, uint8_t *reply);

/* service.c */
extern const FwServiceMap k3106_service_map;
FwIdentity k3106_identity(const K3106 *unit);
void k3106_store_program(K3106 *unit, const uint8_t *image, uint32_t length);
void k3106_load_program(K3106 *unit);
void k3106_load_settings(K3106 *unit);
void k3106_store_settings(K3106 *unit, const K3106Settings *settings);

/* bus.c */
void k3106_bus_reset(K3106 *unit, unsigned index);
void k3106_bus_receive(K3106 *unit, unsigned index, const uint8_t *bytes, size_t length);
void k3106_bus_advance(K3106 *unit, unsigned index, uint32_t ms);
uint32_t k3106_bus_idle_ms(const K3106 *unit, unsigned index, uint32_t idle);
/* Sends the next request, if there is one and the bus is ours. */
void k3106_bus_work(K3106 *unit, unsigned index);

/* lan.c */
void k3106_lan_receive(K3106 *unit, uint8_t port, const uint8_t *bytes, size_t length);
void k3106_lan_close(K3106 *unit, uint8_t port);
void k3106_lan_advance(K3106 *unit, uint32_t ms);
uint32_t k3106_lan_idle_ms(const K3106 *unit, uint32_t idle);
void k3106_lan_work(K3106 *unit);

/* forward.c */
/* Queues a TCP client's request for the bus in the transit table. */
FwModbusException k3106_gateway_take(K3106 *unit, K3106Way way, uint8_t port, const FwModbusFrame *request);
void k3106_gateway_forget(K3106 *unit, uint8_t port);
K3106Job *k3106_job_next(K3106 *unit, unsigned bus);
/* `answer` is NULL when none came. */
void k3106_job_finish(K3106 *unit, K3106Job *job, const FwModbusFrame *answer);
void k3106_jobs_advance(K3106 *unit, uint32_t ms);
