#include "sim/wire.h"

/* A long burst is handed on in slices, much as a USB adapter does. */
enum {
    CAPACITY = 65536,
    SLICE_US = 4000
};

void fr_wire_push(FrWire *wire, const guint8 *bytes, gsize length, gint64 time)
{
    if (wire->bytes->len + length > CAPACITY)
        return;
    g_byte_array_append(wire->bytes, bytes, (guint)length);
    wire->busy_until = MAX(wire->busy_until, time) + fr_line_time(wire->line, length);
}

guint fr_wire_arrived(const FrWire *wire, gint64 now)
{
    if (now >= wire->busy_until || wire->line.baud == 0)
        return wire->bytes->len;

    gint64 under_way = (wire->busy_until - now) / MAX(fr_line_time(wire->line, 1), 1) + 1;
    return (guint)MAX(wire->bytes->len - under_way, 0);
}

gint64 fr_wire_arrival(const FrWire *wire, guint index)
{
    return wire->busy_until - fr_line_time(wire->line, wire->bytes->len - 1 - index);
}

gint64 fr_wire_next_arrival(const FrWire *wire, gint64 now)
{
    return MIN(wire->busy_until, now + SLICE_US);
}
