/* Bytes in transit one way along a serial line, each arriving when the line's speed allows. */
#pragma once

#include "link/line.h"

typedef struct {
    GByteArray *bytes;
    FrLine line;       /* with no speed, bytes arrive at once */
    gint64 busy_until; /* when the last byte arrives */
} FrWire;

/* Adds bytes that set out at `time`. A full wire drops them, as a line that nobody reads does. */
void fr_wire_push(FrWire *wire, const guint8 *bytes, gsize length, gint64 time);

/* How many of the first bytes have arrived by `now`. */
guint fr_wire_arrived(const FrWire *wire, gint64 now);

/* When the byte at `index` arrives. */
gint64 fr_wire_arrival(const FrWire *wire, guint index);

/* When more of them will have arrived, or already have. */
gint64 fr_wire_next_arrival(const FrWire *wire, gint64 now);
