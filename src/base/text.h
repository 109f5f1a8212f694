/* Text as people save it, and text made safe to show. */
#pragma once

#include <glib.h>

/* How a file was written, so that it can be written the same way. All zero is UTF-8 with LF. */
typedef struct {
    const char *charset; /* static; NULL is UTF-8 */
    gboolean byte_order_mark;
    const char *line_end; /* static; NULL is LF */
} FrEncoding;

/* UTF-8, UTF-16, Windows-1251 or Windows-1250 to UTF-8 with LF, without a mark or a closing Ctrl-Z.
 * `encoding` may be NULL. */
char *fr_text_decode(GBytes *bytes, FrEncoding *encoding, GError **error);
/* Takes `bytes`. UTF-8 that nobody else holds is decoded where it lies. */
char *fr_text_decode_take(GBytes *bytes, FrEncoding *encoding, GError **error);
GBytes *fr_text_encode(const char *text, FrEncoding encoding, GError **error);

/* Turns no-break and other typographic spaces into plain ones, in place, one for one. */
void fr_text_plain_spaces(char *text);

/* Replaces Cyrillic letters that look Latin with the Latin ones, one for one. */
char *fr_text_latinise(const char *text);

/* Valid UTF-8 on one line with no control codes, cut to `max_chars` with an ellipsis. */
char *fr_text_printable(const char *text, gsize max_chars);

/* Wire bytes as ASCII with \r, \n and \xNN, or as `0A 1B`. */
char *fr_bytes_to_text(const guint8 *bytes, gsize length);
char *fr_bytes_to_hex(const guint8 *bytes, gsize length);

/* One harmless path component made from any text. */
char *fr_text_to_file_name(const char *text);

/* Takes `text`. */
GBytes *fr_text_to_bytes(char *text);

/* Takes the next line from `*cursor` and moves past it; NULL at the end of the text. */
char *fr_text_next_line(const char **cursor);

/* The column, from 1, of `at` within `line`. */
guint fr_text_column(const char *line, const char *at);
