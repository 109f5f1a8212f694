#include "fuzz/tape.h"

#include "common/checksum.h"
#include "fuzz/seals.h"

#include <string.h>

Tape tape_of(GBytes *input)
{
    return (Tape){g_bytes_get_data(input, NULL), g_bytes_get_size(input)};
}

guint8 tape_byte(Tape *tape)
{
    if (tape->left == 0)
        return 0;
    tape->left--;
    return *tape->at++;
}

gboolean tape_next(Tape *tape, Cue *cue)
{
    if (tape->left == 0)
        return FALSE;

    guint8 kind = tape_byte(tape);
    cue->kind = kind & ~(CUE_SEALED | CUE_SUMMED);
    cue->argument = tape_byte(tape);
    cue->length = tape_byte(tape);
    for (gsize i = 0; i < cue->length; i++)
        cue->bytes[i] = tape_byte(tape);
    if (kind & CUE_SUMMED)
        seal_tk2_sums(cue->bytes, cue->length);
    if (kind & CUE_SEALED) {
        guint16 crc = GUINT16_TO_LE(fw_crc16(cue->bytes, cue->length));
        memcpy(cue->bytes + cue->length, &crc, sizeof crc);
        cue->length += sizeof crc;
    }
    return TRUE;
}

static gboolean has_true_sums(GBytes *bytes)
{
    g_autoptr(GBytes) sealed = sealed_copy(bytes, seal_tk2_sums);
    return g_bytes_equal(sealed, bytes);
}

void tape_append(GByteArray *tape, guint8 kind, guint8 argument, GBytes *bytes)
{
    gsize left = 0;
    const guint8 *at = bytes ? g_bytes_get_data(bytes, &left) : (const guint8 *)"";

    if (left > 2 && left <= G_MAXUINT8 + 2 && fw_crc16(at, left) == 0) {
        kind |= CUE_SEALED;
        left -= 2;
    } else if (left > 0 && left <= G_MAXUINT8 && has_true_sums(bytes)) {
        kind |= CUE_SUMMED;
    }
    do {
        guint8 head[] = {kind, argument, (guint8)MIN(left, G_MAXUINT8)};

        g_byte_array_append(g_byte_array_append(tape, head, sizeof head), at, head[2]);
        at += head[2];
        left -= head[2];
        kind = argument = 0;
    } while (left > 0);
}
