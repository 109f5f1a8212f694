#include "devices/tk2/record.h"

#include "base/error.h"
#include "tk2/tk2.h"

#include <glib/gi18n.h>

gsize fr_tk2_decode_hex(const char *text, gsize length, guint8 *bytes, gsize most)
{
    gsize count = 0;

    for (; count < MIN(most, length / 2) && g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1]); text += 2)
        bytes[count++] = (guint8)(g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1]));
    return count;
}

guint8 fr_tk2_sum(const guint8 *bytes, gsize length)
{
    guint8 sum = 0;

    for (gsize i = 0; i < length; i++)
        sum += bytes[i];
    return sum;
}

gboolean fr_tk2_record_parse(const char **cursor, FrTk2Record *record, GError **error)
{
    const char *text = *cursor + 1;
    gsize digits = strspn(text, "0123456789ABCDEFabcdef");
    guint8 bytes[TK2_RECORD_HEAD + G_MAXUINT8 + 1] = {0};
    gsize count = fr_tk2_decode_hex(text, digits, bytes, sizeof bytes);
    gsize wanted = 2 * (TK2_RECORD_HEAD + bytes[0] + 1U);

    *cursor = text + MIN(digits, wanted);
    if (digits < wanted && **cursor && !g_ascii_isspace(**cursor))
        return fr_fail(error, FR_ERROR_INVALID, _("“%.*s” is not a hexadecimal digit"),
                       (int)(g_utf8_next_char(*cursor) - *cursor), *cursor);
    if (digits != wanted)
        return fr_fail(error, FR_ERROR_INVALID,
                       _("The record has %u digits, but its length field calls for %u"), (guint)digits,
                       (guint)wanted);
    if (fr_tk2_sum(bytes, count) != 0) {
        *cursor -= 2;
        return fr_fail(error, FR_ERROR_INVALID,
                       _("Bad checksum: the record has %02X, but its bytes give %02X"), bytes[count - 1],
                       (guint8)-fr_tk2_sum(bytes, count - 1));
    }
    *record = (FrTk2Record){bytes[3], (guint16)(bytes[1] << 8 | bytes[2]), bytes[0]};
    memcpy(record->data, bytes + TK2_RECORD_HEAD, record->length);
    return TRUE;
}

char *fr_tk2_record_format(const FrTk2Record *record)
{
    GString *text = g_string_new(NULL);
    guint sum = record->length + (record->address >> 8) + record->address + record->type +
                fr_tk2_sum(record->data, record->length);

    g_string_printf(text, ":%02X%04X%02X", record->length, record->address, record->type);
    for (guint i = 0; i < record->length; i++)
        g_string_append_printf(text, "%02X", record->data[i]);
    g_string_append_printf(text, "%02X", (guint8)-sum);
    return g_string_free(text, FALSE);
}

void fr_tk2_records_add(GArray *records, guint8 type, guint address, const guint8 *data, gsize length)
{
    FrTk2Record record = {type, (guint16)address, (guint8)length};

    if (length > 0)
        memcpy(record.data, data, length);
    g_array_append_val(records, record);
}
