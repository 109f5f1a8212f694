/* A device with no hardware: the demo, `simulate`, `trace` and the editors' previews. */
#pragma once

#include "service/inputs.h"
#include "service/program.h"
#include "service/unit.h"

/* Starts a demo in a thread of its own, and returns the cable to it. The caller frees `*server`, also
 * after a failure. */
FrTransport *fr_demo_start(const FrDevice *device, const FrModel *model, FrSimServer **server,
                           GError **error);
/* What eyes and fingers do at a real unit: these two pass by the wire. */
gint32 fr_demo_read(FrUnit *unit, FrSignal signal);
void fr_demo_drive(FrUnit *unit, FrReading reading);

/* Connects the server to a pseudo-terminal or, with a `tcp_port` of 0 or more, to loopback. Returns the
 * port for clients to use. */
char *fr_simulate_serve(const FrDevice *device, FrSimServer *server, int tcp_port, GError **error);

/* A simulator at time 0 with the program started. `inputs` may be NULL; its first values are set before. */
FrSim *fr_simulate_program(const FrProgram *program, FrInputs *inputs, GError **error);

typedef struct {
    const GArray *signals;
    gint64 duration_ms;
    FrInputs *inputs;                                        /* may be NULL */
    GCancellable *cancellable;                               /* may be NULL */
    gboolean (*take)(const FrSample *sample, gpointer data); /* returns FALSE to end the trace early */
    gpointer data;
} FrTraceRun;

/* Runs the program offline, giving each signal's first value and then every change. If the program faults,
 * the trace ends there with the fault as its error. */
gboolean fr_simulate_trace(const FrProgram *program, const FrTraceRun *run, GError **error);
