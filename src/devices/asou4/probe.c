#include "devices/asou4/device.h"

#include "service/detect.h"

#include <glib/gi18n.h>

static const FrProbeQuestion questions[] = {
    FR_PROBE_FERRULE("asou4"),
    {0},
};

const FrProbe fr_asou4_probe = {
    questions,
    N_("A factory AS-OU4 must not be probed: any byte may mean something to it. Go on only if there is "
       "none on this line."),
};
