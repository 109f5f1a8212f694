#include "devices/kp32/device.h"

#include "service/detect.h"

/* Reads the status. The other devices' probes may still be in the unit's buffer, and make that an error. */
static const FrProbeQuestion questions[] = {
    {"CR201\r", .reply = "(?i)E ?00\\d\\r|(^|[\\r\\n])[0-9A-F ]{2,4}\\r"},
    {0},
};

const FrProbe fr_kp32_probe = {questions};
