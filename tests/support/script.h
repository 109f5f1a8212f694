/* Literal bytes in place of the other side, so that a driver and a core are each tested alone. */
#pragma once

#include "link/transport.h"
#include "sim/sim.h"

/* A list of steps ends with one that has no request. A length of 0 is the string's. */
typedef struct {
    const char *request;
    const char *reply; /* NULL for silence */
    gsize request_length, reply_length;
    guint delay_ms;
} Step;

/* A step of two string literals that may hold NUL. */
#define BINARY_STEP(request, reply)                                                                          \
    {                                                                                                        \
        request, reply, sizeof(request) - 1, sizeof(reply) - 1                                               \
    }

/* Plays the unit, on a virtual clock: each write must be the next request, and all must have come by the
 * time it is freed. A step with an empty request is sent unasked. Reads return at most `chunk` bytes, or
 * all there is with 0. */
FrTransport *script_new(const Step *steps, gsize chunk);

/* Plays the computer: each request goes to `port`, and after the step's delay the core must have sent
 * exactly the reply. */
void script_run_on_core(FrSim *sim, guint8 port, const Step *steps);
