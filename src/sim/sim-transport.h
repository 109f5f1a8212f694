#pragma once

#include "link/transport.h"
#include "sim/sim.h"

/* A cable to one of the simulator's ports, on its virtual clock: waiting for bytes runs the core and
 * takes no real time. `sim` must outlive it, and has no other sender meanwhile. */
FrTransport *fr_transport_new_for_sim(FrSim *sim, guint8 port);
