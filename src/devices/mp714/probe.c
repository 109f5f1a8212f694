#include "devices/mp714/device.h"

#include "service/detect.h"

/* The link test. The first command after plugging in, or after another device's probe, may get #ERR. */
static const FrProbeQuestion questions[] = {
    {"$KE\r\n", .reply = "#(OK|ERR)\\r"},
    {0},
};

const FrProbe fr_mp714_probe = {questions};
