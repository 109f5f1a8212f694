/* One line of Intel HEX, which is also the form of the PLC's programming commands. */
#pragma once

#include <glib.h>

#define FR_TK2_BEGIN_RECORD ":00000002FE"

typedef struct {
    guint8 type;
    guint16 address;
    guint8 length;
    guint8 data[G_MAXUINT8];
} FrTk2Record;

/* Reads the record at the colon at `*cursor` and moves past it. On failure the cursor is at the fault. */
gboolean fr_tk2_record_parse(const char **cursor, FrTk2Record *record, GError **error);
char *fr_tk2_record_format(const FrTk2Record *record);

/* Appends a record to an array of them. `data` may be NULL when there is none. */
void fr_tk2_records_add(GArray *records, guint8 type, guint address, const guint8 *data, gsize length);

/* Decodes pairs of hexadecimal digits, as many as there are up to `most`, and returns how many. */
gsize fr_tk2_decode_hex(const char *text, gsize length, guint8 *bytes, gsize most);
guint8 fr_tk2_sum(const guint8 *bytes, gsize length);
