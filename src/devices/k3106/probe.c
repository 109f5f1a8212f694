#include "devices/k3106/driver.h"

#include "service/detect.h"

#include <glib/gi18n.h>

/* A factory unit has no way to name itself, so the second question only reads register 0. Exceptions 0A and
 * 0B are a gateway's, and say that nobody is there. */
static const FrProbeQuestion questions[] = {
    FR_PROBE_FERRULE("k3106"),
    {FR_PROBE_PDU("\x03\x00\x00\x00\x01"), .reply = "^(\\x03\\x02|\\x83[^\\x0A\\x0B])",
     .doubt = N_("It speaks Modbus and does not name itself. A factory K-3106 does that, but so do other "
                 "makers’ units: look at its label before you write to it.")},
    {0},
};

const FrProbe fr_k3106_probe = {questions};
