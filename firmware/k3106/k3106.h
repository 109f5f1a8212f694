/* The K-3106 controller: its ports around the interpreter. */
#pragma once

#include "common/service.h"
#include "k3106/protocol.h"
#include "k3106/settings.h"
#include "k3106/vm/vm.h"

enum {
    K3106_LAN1_CLIENTS = 5,
    K3106_LAN2_CLIENTS = 8,
    K3106_SERVICE_CLIENTS = 4,
    K3106_CLIENTS = K3106_LAN1_CLIENTS + K3106_LAN2_CLIENTS + K3106_SERVICE_CLIENTS,
    K3106_GATEWAY_JOBS = 10,
    K3106_DESTINATION = 6
};

/* The board's ports. Each TCP client has one of its own. */
enum {
    K3106_PORT_BUS = 0,
    K3106_PORT_LAN1 = K3106_PORT_BUS + K3106_BUSES,
    K3106_PORT_LAN2 = K3106_PORT_LAN1 + K3106_LAN1_CLIENTS,
    K3106_PORT_SERVICE = K3106_PORT_LAN2 + K3106_LAN2_CLIENTS,
    /* The program's requests, one port for each LAN. Each is sent in one piece, after the K3106_DESTINATION
     * bytes of the server's address and port; its answer comes in one piece too. */
    K3106_PORT_OUTGOING = K3106_PORT_SERVICE + K3106_SERVICE_CLIENTS,
    K3106_PORTS = K3106_PORT_OUTGOING + K3106_LANS
};

/* Input pins. */
enum {
    K3106_PIN_DEF = K3106_VM_INPUT_PINS, /* the switch for default mode, which counts at a start */
    K3106_PIN_SERVICE_PORT               /* the TCP port where the board listens, if not the usual one */
};

/* Output pins. */
enum {
    K3106_PIN_BAUD = K3106_VM_OUTPUT_PINS /* one for each bus */
};

typedef enum {
    K3106_JOB_FREE,
    K3106_JOB_QUEUED,
    K3106_JOB_SENT,
    K3106_JOB_ANSWERED,
    K3106_JOB_UNANSWERED
} K3106JobState;

/* Someone else's request on its way over a bus. */
typedef struct {
    uint8_t state; /* K3106JobState */
    uint8_t bus;
    uint8_t client; /* gateway: the port to answer on, or 0 once the client has left */
    uint8_t address;
    uint8_t length;       /* of the request, then of its answer */
    uint16_t transaction; /* gateway */
    uint16_t age_ms;      /* transit: since it ended */
    uint32_t ticket;      /* its place in the queue */
    uint32_t fingerprint; /* transit: tells the same request when it comes again */
    uint8_t pdu[FW_MODBUS_MAX_PDU];
} K3106Job;

/* A timer that is not running is 0. */
typedef struct {
    FwModbusReceiver receiver;
    uint16_t gap_ms; /* until the line has been silent for long enough to speak */

    uint8_t reply[FW_MODBUS_MAX_PDU];
    uint8_t reply_length;
    uint16_t reply_ms;

    K3106Job *job; /* whose answer is awaited; NULL for the program's */
    uint8_t asked_address, asked_function;
    uint16_t answer_ms;
    bool answer_began, program_went_last;

    uint8_t cursor; /* multi-master: the place in the ring whose turn it is */
    bool synchronised, turn_used;
    uint16_t turn_ms;
} K3106Bus;

typedef struct {
    FwModbusReceiver receiver;
    uint16_t stale_ms;
} K3106Client;

typedef struct {
    uint16_t transaction;
    uint16_t answer_ms;
} K3106Outgoing;

typedef struct {
    uint8_t page, item;
    K3106Settings draft;
} K3106Menu;

typedef struct {
    K3106Vm vm;
    const FwBoard *board;
    K3106Settings stored, settings; /* the second are those in force */
    bool def_switch, default_mode, time_has_passed;
    bool apply_due, restart_due; /* both wait until the reply has gone */
    uint16_t service_port;

    K3106Bus buses[K3106_BUSES];
    K3106Client clients[K3106_CLIENTS];
    K3106Outgoing outgoing[K3106_LANS];
    K3106Job jobs[K3106_WAYS + K3106_GATEWAY_JOBS]; /* transit for each way, then the gateway's */
    uint32_t tickets;
    K3106Menu menu;
    FwService service;
} K3106;

extern const FwCore k3106_core;

/* These two pass by the wire, to set up a simulator. */
void k3106_install_settings(K3106 *unit, const K3106Settings *settings);
/* Stores the program and starts it, with both buses as masters. False if the image is not accepted. */
bool k3106_rehearse(K3106 *unit, const uint8_t *image, uint32_t length);
