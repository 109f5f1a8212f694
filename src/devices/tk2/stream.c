/* The header byte also occurs in the data, and the checksum alone cannot settle which is which: while the
 * signals stand still, thirty bytes taken from any place have the same sum. So where there is a choice, the
 * candidate most like the last good frame wins. */
#include "devices/tk2/stream.h"

static gboolean is_frame(const FrTk2Stream *stream, const guint8 *bytes)
{
    return bytes[0] == TK2_FRAME_MARK && fr_tk2_checksum_fits(&stream->checksum, bytes, TK2_FRAME_LENGTH);
}

/* Another header must follow, and until the reading of the checksum is known, a whole frame that shares it.
 */
static gboolean is_candidate(const FrTk2Stream *stream, const guint8 *bytes)
{
    const FrTk2Checksum *checksum = &stream->checksum;
    const guint8 *next = bytes + TK2_FRAME_LENGTH;

    return is_frame(stream, bytes) && next[0] == TK2_FRAME_MARK &&
           (checksum->learnt || (fr_tk2_checksum_fits(checksum, bytes, TK2_FRAME_LENGTH) &
                                 fr_tk2_checksum_fits(checksum, next, TK2_FRAME_LENGTH)));
}

/* How many bytes differ from the last good frame, when that is read round from `turn`. */
static guint distance(const FrTk2Stream *stream, const guint8 *bytes, guint turn)
{
    guint count = 0;

    for (guint i = TK2_FRAME_STATUS; i < TK2_FRAME_LENGTH; i++)
        count += bytes[i] != stream->frame[(i + turn) % TK2_FRAME_LENGTH];
    return count;
}

static gboolean is_last_frame_turned(const FrTk2Stream *stream, const guint8 *bytes)
{
    for (guint turn = 1; !stream->broken && turn < TK2_FRAME_LENGTH; turn++)
        if (stream->frame[turn] == TK2_FRAME_MARK &&
            2 * distance(stream, bytes, turn) < distance(stream, bytes, 0))
            return TRUE;
    return FALSE;
}

static guint unlikeness(const FrTk2Stream *stream, const guint8 *bytes)
{
    guint8 status = bytes[TK2_FRAME_STATUS];
    gboolean plausible = (status & TK2_STATUS_STREAMING) && !(status & TK2_STATUS_PROGRAMMING);

    return distance(stream, bytes, 0) + (plausible ? 0 : TK2_FRAME_LENGTH / 2);
}

/* The offset of the best candidate, or a whole frame's length if there is none. */
static gsize find_boundary(const FrTk2Stream *stream, const guint8 *bytes)
{
    gsize best = TK2_FRAME_LENGTH;
    guint least = G_MAXUINT;

    for (gsize offset = 0; offset < TK2_FRAME_LENGTH; offset++) {
        if (!is_candidate(stream, bytes + offset) || is_last_frame_turned(stream, bytes + offset))
            continue;

        /* The place where a frame is due gives way only to a far better one. */
        guint cost = unlikeness(stream, bytes + offset) * (offset == 0 && !stream->skipped ? 1 : 3);
        if (cost < least) {
            best = offset;
            least = cost;
        }
    }
    return best;
}

FrFrameKind fr_tk2_stream_find(FrTk2Stream *stream, const guint8 *bytes, gsize length, gboolean ending,
                               gsize *used)
{
    gsize window = (stream->checksum.learnt ? 2 : 3) * TK2_FRAME_LENGTH;

    *used = TK2_FRAME_LENGTH;
    if (length < TK2_FRAME_LENGTH)
        return FR_FRAME_INCOMPLETE;
    if (!stream->skipped && is_frame(stream, bytes) &&
        (ending || (stream->checksum.learnt && !memchr(bytes + 1, TK2_FRAME_MARK, TK2_FRAME_LENGTH - 1))))
        return FR_FRAME_REPORT;
    if (!ending && length < window)
        return FR_FRAME_INCOMPLETE;

    *used = ending ? 1 : find_boundary(stream, bytes);
    stream->skipped += *used;
    if (*used > 0)
        return FR_FRAME_JUNK;
    *used = TK2_FRAME_LENGTH;
    return FR_FRAME_REPORT;
}

void fr_tk2_stream_accept(FrTk2Stream *stream, const guint8 *frame, gint64 now)
{
    gint64 lost = (gint64)(stream->skipped + TK2_FRAME_LENGTH / 2) / TK2_FRAME_LENGTH;

    if (stream->count == 0)
        stream->time_us = now;
    else if (stream->broken)
        stream->time_us += (MAX(now - stream->time_us - 1, 0) / FR_TK2_FRAME_US + 1) * FR_TK2_FRAME_US;
    else
        stream->time_us += (1 + lost) * FR_TK2_FRAME_US;
    fr_tk2_checksum_learn(&stream->checksum, frame, TK2_FRAME_LENGTH);
    memcpy(stream->frame, frame, TK2_FRAME_LENGTH);
    stream->count++;
    stream->skipped = 0;
    stream->broken = FALSE;
}
