/* A transport that does to another what the field does to a cable, the same way for the same seed. */
#pragma once

#include "link/transport.h"

/* Each is the chance, from 0 to 1, for one write or one batch of received bytes. */
typedef struct {
    double loss;           /* all of it, or one byte, goes missing; either way */
    double damage;         /* one bit flips; either way */
    double delay;          /* it arrives after the timeout, joined to what follows */
    double split;          /* it arrives in two pieces */
    double noise;          /* stray bytes come before it */
    gboolean echo;         /* every write comes back */
    guint unplug_at_write; /* counted from 1; 0 for never */
    guint skip_writes;     /* this many go by before any fault */
    guint most_faults;     /* of loss, damage, delay and noise; 0 for no limit */
} Faults;

/* Takes `inner`, which must run on a virtual clock. */
FrTransport *faulty_cable_new(FrTransport *inner, Faults faults, guint32 seed);
guint faulty_cable_fault_count(const FrTransport *cable);
guint faulty_cable_write_count(const FrTransport *cable);
