/* A serial line's speed and framing. Characters always have eight bits. */
#pragma once

#include <glib.h>

typedef enum {
    FR_PARITY_NONE,
    FR_PARITY_EVEN,
    FR_PARITY_ODD
} FrParity;

typedef struct {
    guint baud;
    FrParity parity;
    gboolean two_stop_bits;
} FrLine;

/* Makes the terminal raw at exactly this speed, or fails, and discards what it had received. */
gboolean fr_line_apply(FrLine line, int fd, GError **error);

/* Microseconds that `count` bytes take; 0 when the line has no speed. */
gint64 fr_line_time(FrLine line, gsize count);
