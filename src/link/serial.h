#pragma once

#include "link/line.h"
#include "link/transport.h"

/* Opens a serial port or a pseudo-terminal, takes flock and TIOCEXCL until it is freed, and sets it up. */
FrTransport *fr_transport_open_serial(const char *path, FrLine line, GError **error);
