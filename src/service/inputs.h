/* A trace replayed into a simulator's inputs. */
#pragma once

#include "base/diagnostics.h"
#include "service/device.h"

typedef struct FrInputs FrInputs;

/* Rows of signals that are not inputs are passed over, so that a recording from site replays as it is. */
FrInputs *fr_inputs_read(const FrDevice *device, const FrModel *model, const char *path,
                         FrDiagnostics *diagnostics, GError **error);
void fr_inputs_free(FrInputs *inputs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrInputs, fr_inputs_free)

/* An FrSimClockFunc: runs `sim` to `time_ms`, driving each input at its time, and returns the time of the
 * next. `inputs` may be NULL. */
gint64 fr_inputs_play(FrSim *sim, gint64 time_ms, gpointer inputs);
