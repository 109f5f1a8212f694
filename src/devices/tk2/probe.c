#include "devices/tk2/device.h"

#include "service/detect.h"

/* Reads the model and status, which works in every mode. The carriage return is for the other devices. */
static const FrProbeQuestion questions[] = {
    {"?03FD\r", .reply = "(?i)#06[0-9A-F]{14}"},
    {0},
};

const FrProbe fr_tk2_probe = {questions};
