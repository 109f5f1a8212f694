/* Follows some of a connection's signals into a bounded history, a recording and a trigger.
 *
 * Signals:
 *   grown ()                        the history has new points
 *   changed ()                      the recording or the trigger has started, stopped or moved on
 *   triggered (gint64 time_us)      the trigger fired then, and the time after it has now passed
 *   failed (const char *message)    the recording has stopped by itself
 */
#pragma once

#include "service/connection.h"
#include "service/recorder.h"
#include "service/trigger.h"

enum {
    FR_CAPTURE_POINTS = 400000
};

typedef enum {
    FR_CAPTURE_FREE,
    FR_CAPTURE_ARMED,
    FR_CAPTURE_FIRED /* and waiting out the time after */
} FrCaptureState;

#define FR_TYPE_CAPTURE (fr_capture_get_type())
G_DECLARE_FINAL_TYPE(FrCapture, fr_capture, FR, CAPTURE, GObject)

FrCapture *fr_capture_new(FrConnection *connection);

/* Follows these FrSignals, and those of an armed trigger. */
void fr_capture_follow(FrCapture *self, const GArray *signals);

/* It lasts until fr_capture_clear(). */
FrHistory *fr_capture_get_history(FrCapture *self);
void fr_capture_clear(FrCapture *self);
gboolean fr_capture_is_running(FrCapture *self);
/* The time up to which the unit's samples have arrived. It stands still while there is no unit. */
gint64 fr_capture_now(FrCapture *self);

/* A recording goes on through a lost connection, with a gap. */
gboolean fr_capture_start_recording(FrCapture *self, const char *path, GError **error);
void fr_capture_stop_recording(FrCapture *self);
/* NULL unless it is recording. */
const FrRecorder *fr_capture_get_recorder(FrCapture *self);

/* Takes the trigger, which fires once. NULL disarms. */
void fr_capture_arm(FrCapture *self, FrTrigger *trigger, gint64 after_us);
FrCaptureState fr_capture_get_state(FrCapture *self);
