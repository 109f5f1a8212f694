/* A fuzzer's input as a run of cues: a kind, an argument, a length and that many bytes. */
#pragma once

#include "link/tap.h"

enum {
    /* Both are bits of a cue's kind. */
    CUE_SEALED = 0x80, /* a true Modbus CRC follows the bytes */
    CUE_SUMMED = 0x40  /* the TK-2's checksums among the bytes are made true */
};

typedef struct {
    guint8 kind, argument;
    gsize length;
    guint8 bytes[G_MAXUINT8 + 2];
} Cue;

typedef struct {
    const guint8 *at;
    gsize left;
} Tape;

Tape tape_of(GBytes *input);
/* 0 past the end. */
guint8 tape_byte(Tape *tape);
/* FALSE at the end. The cue's kind comes without those two bits. */
gboolean tape_next(Tape *tape, Cue *cue);

/* `bytes` may be NULL. What does not fit follows in cues of kind 0 with no argument. */
void tape_append(GByteArray *tape, guint8 kind, guint8 argument, GBytes *bytes);
