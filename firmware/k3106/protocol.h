/* The K-3106's Modbus dialect, for both ends of the wire. */
#pragma once

#include "common/modbus.h"

enum {
    K3106_FN_EMPTY = 0x00,
    K3106_FN_TRANSIT_1 = 0x50, /* to port 1; other models of the family have up to four */
    K3106_FN_TRANSIT_4 = 0x53,
    K3106_FN_TRANSIT = 0x6D,
    K3106_FN_IDENTIFIER = 0x7A,
    K3106_FN_MENU = 0x7D,
    /* These two are Ferrule's. */
    K3106_FN_SERVICE = 0x41, /* carries a PDU for the service port over a bus */
    K3106_FN_SYNC = 0x42     /* hands a multi-master bus on */
};

enum {
    K3106_TRANSIT_NOT_MASTER = 0x82,
    K3106_TRANSIT_SILENT = 0x83
};

/* A transit PDU is its function, the next unit's address and that unit's PDU. */
enum {
    K3106_HOP = 2
};

/* The way by which a request came. */
typedef enum {
    K3106_VIA_BUS1,
    K3106_VIA_BUS2,
    K3106_VIA_LAN1,
    K3106_VIA_LAN2,
    K3106_WAYS
} K3106Way;

/* Places in the reply to K3106_FN_IDENTIFIER, after its function and its byte count. */
enum {
    K3106_IDENTIFIER_WAY = 2,
    K3106_IDENTIFIER_DEFAULT_MODE,
    K3106_IDENTIFIER_TEXT
};

/* Before the text of a request to K3106_FN_MENU: its function, the key and the text's length. */
enum {
    K3106_MENU_HEADER = 3
};

typedef enum {
    K3106_KEY_SHOW,
    K3106_KEY_TOP,
    K3106_KEY_UP,
    K3106_KEY_DOWN,
    K3106_KEY_ENTER,
    K3106_KEYS
} K3106MenuKey;

/* The service port's own registers, below the service map. */
enum {
    K3106_SERVICE_MODE, /* K3106VmMode */
    K3106_SERVICE_FAULT_KIND,
    K3106_SERVICE_FAULT_TASK,
    K3106_SERVICE_FAULT_ADDRESS,
    K3106_SERVICE_SETTINGS_WAIT, /* 1 while the stored settings are not those in force */
    K3106_SERVICE_STATUS_COUNT,
    K3106_SERVICE_APPLY = 0x10 /* writing 1 puts the stored settings in force, after the reply */
};

enum {
    K3106_SERVICE_TCP_PORT = 5001
};

bool k3106_is_transit(uint8_t function);

/* Both are an FwPduLength. They leave out 0x7A and 0x7D, whose form on a factory unit is not known. */
size_t k3106_request_length(const uint8_t *pdu, size_t available);
size_t k3106_reply_length(const uint8_t *pdu, size_t available);
