/* Finding the monitor's frames in a stream of bytes, and giving each its time. */
#pragma once

#include "devices/tk2/protocol.h"

#define FR_TK2_FRAME_US (TK2_CYCLE_MS * G_TIME_SPAN_MILLISECOND)

typedef struct {
    FrTk2Checksum checksum;
    guint8 frame[TK2_FRAME_LENGTH]; /* the latest good one */
    gint64 time_us;                 /* its time */
    guint count;                    /* of good frames */
    gsize skipped;                  /* bytes since then that belong to none */
    gboolean broken;                /* the next frame does not follow it, so its time comes from the clock */
} FrTk2Stream;

/* An FrFramer's answer for a running stream: a good frame is a report, which fr_tk2_stream_accept() must
 * then be given. A stream that is `ending` has no frames to come that could settle a doubt. */
FrFrameKind fr_tk2_stream_find(FrTk2Stream *stream, const guint8 *bytes, gsize length, gboolean ending,
                               gsize *used);
void fr_tk2_stream_accept(FrTk2Stream *stream, const guint8 *frame, gint64 now);
