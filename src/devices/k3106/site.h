#pragma once

#include "sim/sim.h"

/* Surrounds a new K-3106 with the demo's site: modules on its first bus, a second controller with a module of
 * its own on the other, and a server on LAN 1. docs/k3106.md lists them. */
void fr_k3106_furnish_site(FrSim *sim);
