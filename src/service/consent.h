/* A device whose factory units must get no byte at all has a question that the user answers once a port. */
#pragma once

#include "service/device.h"

/* FALSE for a device with no question, for the demo, and for a port where the answer was yes. */
gboolean fr_consent_is_needed(const FrDevice *device, const char *port);
void fr_consent_remember(const FrDevice *device, const char *port);

/* A pseudo-terminal or a loopback address: an end that a program on this machine has made. */
gboolean fr_port_is_local_software(const char *port);
