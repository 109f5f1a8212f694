#pragma once

#include "service/program.h"

/* Every device, in the sidebar's order. Ends with NULL. */
extern const FrDevice *const fr_devices[];

const FrDevice *fr_device_find(const char *id);

/* The device that a file is for, or NULL. `preferred`, which may be NULL, wins where several would do. */
const FrDevice *fr_device_for_source(const FrSource *source, const FrDevice *preferred);
