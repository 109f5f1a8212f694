/* Finds out which device is on a port. Each device's probe is heard by all the others too, so it must mean
 * nothing to them, and must end in a way that leaves no half request in their parsers. */
#pragma once

#include "service/unit.h"

/* A list of questions ends with one that has no request. */
typedef struct {
    const char *request; /* text, sent as it is; or a Modbus PDU */
    gsize pdu_length;    /* 0 for text */
    const char *reply;   /* a regular expression over raw bytes, found in what comes back or in the PDU */
    const char *doubt;   /* N_(), optional: why such a reply is no proof */
} FrProbeQuestion;

/* A reply only makes the device a candidate. Its driver's greeting then confirms it and tells the model. */
struct FrProbe {
    const FrProbeQuestion *questions;
    const char *warning; /* N_(), optional: must be confirmed before any port is probed */
};

#define FR_PROBE_PDU(bytes) .request = (bytes), .pdu_length = sizeof(bytes) - 1
/* Modbus function 0x11, and the answer that Ferrule's firmware for the device gives to it. */
#define FR_PROBE_FERRULE(id)                                                                                 \
    {                                                                                                        \
        FR_PROBE_PDU("\x11"), .reply = "^\\x11.Ferrule.{9}" id "\\x00"                                       \
    }

typedef struct {
    const FrDevice *device;
    const FrModel *model; /* NULL when the unit answers but refuses the greeting */
    FrAddress *address;   /* for connecting to it */
    gboolean runs_ferrule;
    gboolean certain;
    char *remark; /* why it is not certain, or the refusal; else NULL */
} FrDetection;

void fr_detection_free(FrDetection *detection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrDetection, fr_detection_free)
/* The model's name where that is known, else the device's. */
const char *fr_detection_name(const FrDetection *detection);

/* The connect fields that detection heeds, for the devices that have them. */
extern const FrField fr_detect_fields[];

/* `devices` ends with NULL. What the user must know first, translated. */
char *fr_detect_warning(const FrDevice *const *devices);

/* Blocks for a few seconds at most. When no device answers, the error says what was seen and what to try. */
FrDetection *fr_detect(const FrDevice *const *devices, const FrAddress *address, GCancellable *cancellable,
                       GError **error);
/* The same over a transport of the caller's, which it takes. The address's port is only a name. */
FrDetection *fr_detect_on(const FrDevice *const *devices, FrTransport *transport, const FrAddress *address,
                          GCancellable *cancellable, GError **error);
