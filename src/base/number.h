/* Numbers to and from text, exactly and in no locale's way. */
#pragma once

#include <glib.h>

enum {
    FR_LONGEST_FIXED = 48
};

/* Decimal, `0x` or `0b`. The error quotes the text and gives the range. */
gboolean fr_parse_integer(const char *text, gint64 min, gint64 max, gint64 *value, GError **error);

/* A decimal of zero or more with a point or a comma, scaled by 10^`decimals`: "2,5" with one decimal is 25.
 * A finer value is refused, never rounded. */
gboolean fr_parse_fixed(const char *text, guint decimals, gint64 *value, GError **error);

/* The reverse, without trailing zeros. */
void fr_append_fixed(GString *text, gint64 value, guint decimals);
char *fr_format_fixed(gint64 value, guint decimals);
/* The same into up to FR_LONGEST_FIXED bytes before `end`, with no terminator. Returns where it starts. */
char *fr_put_fixed_before(char *end, gint64 value, guint decimals);

/* `m:ss.t`, or `h:mm:ss.t` from an hour up. */
char *fr_format_clock(gint64 ms);
