#include "base/text.h"

#include "base/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"
enum {
    CTRL_Z = 0x1A,
    SNIFF_BYTES = 4096,
    LETTERS_TO_A_STRAY = 3,
    LONGEST_FILE_NAME = 100
};

/* UTF-16 shows by its mark or, without one, by the zero half of each ASCII character. */
static const char *guess_utf16(const guint8 *data, gsize size)
{
    gsize zeros[2] = {0, 0};
    gsize sample = MIN(size, SNIFF_BYTES);

    if (size < 2)
        return NULL;
    if (data[0] == 0xFF && data[1] == 0xFE)
        return "UTF-16LE";
    if (data[0] == 0xFE && data[1] == 0xFF)
        return "UTF-16BE";
    for (gsize i = 0; i < sample; i++)
        zeros[i % 2] += data[i] == 0;
    if (MIN(zeros[0], zeros[1]) * 16 > MAX(zeros[0], zeros[1]) || MAX(zeros[0], zeros[1]) * 16 < sample)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Russian words are high bytes throughout; Polish ones mix them with ASCII letters. */
static const char *guess_code_page(const guint8 *data, gsize size)
{
    gsize in_pure_words = 0, in_mixed_words = 0, high = 0, ascii = 0;

    for (gsize i = 0; i <= size; i++) {
        if (i < size && (g_ascii_isalpha(data[i]) || (data[i] >= 0x80 && data[i] != 0xA0))) {
            *(data[i] >= 0x80 ? &high : &ascii) += 1;
        } else {
            *(ascii > 0 ? &in_mixed_words : &in_pure_words) += high;
            high = ascii = 0;
        }
    }
    return in_mixed_words > in_pure_words ? "WINDOWS-1250" : "WINDOWS-1251";
}

/* A code page seldom spells a UTF-8 letter by chance, so a few bad bytes among many such letters are damage.
 */
static gboolean is_damaged_utf8(const char *text, gsize size)
{
    gsize letters = 0, strays = 0;

    for (const char *at = text; at < text + size;) {
        gboolean is_valid = g_unichar_validate(g_utf8_get_char_validated(at, text + size - at));

        if (!*at)
            return FALSE;
        letters += is_valid && (guchar)*at >= 0x80;
        strays += !is_valid;
        at = is_valid ? g_utf8_next_char(at) : at + 1;
    }
    return letters > LETTERS_TO_A_STRAY * strays;
}

static const char *unify_line_ends(char *text)
{
    const char *first = strpbrk(text, "\r\n");
    const char *line_end = !first || *first == '\n' ? NULL : first[1] == '\n' ? "\r\n" : "\r";
    char *out = text;

    for (const char *in = text; *in; in++) {
        if (in[0] == '\r' && in[1] == '\n')
            continue;
        *out++ = (char)(*in == '\r' ? '\n' : *in);
    }
    *out = '\0';
    return line_end;
}

static void cut_closing_ctrl_z(char *text)
{
    char *mark = strchr(text, CTRL_Z);
    if (mark && mark[strspn(mark, "\x1A \n")] == '\0')
        *mark = '\0';
}

/* For bytes that are not clean UTF-8. Settles `*charset` if it is NULL. */
static char *convert(const char *data, gsize size, const char **charset, gsize *length)
{
    if (!*charset && is_damaged_utf8(data, size)) {
        char *text = g_utf8_make_valid(data, (gssize)size);

        *length = strlen(text);
        return text;
    }
    if (!*charset)
        *charset = guess_code_page((const guint8 *)data, size);
    return g_convert(data, (gssize)size, "UTF-8", *charset, NULL, length, NULL);
}

static char *to_string(GBytes *bytes, gsize *length)
{
    char *text = g_bytes_unref_to_data(bytes, length);

    text = g_realloc(text, *length + 1);
    text[*length] = '\0';
    return text;
}

char *fr_text_decode_take(GBytes *bytes, FrEncoding *encoding, GError **error)
{
    gsize size, length;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    FrEncoding found = {.charset = guess_utf16(data, size)};
    g_autofree char *text = NULL;
    gboolean is_utf8 = !found.charset && (size == 0 || g_utf8_validate_len((const char *)data, size, NULL));

    if (is_utf8) {
        text = to_string(bytes, &length);
    } else {
        text = convert((const char *)data, size, &found.charset, &length);
        g_bytes_unref(bytes);
    }
    if (!text || strlen(text) != length) {
        fr_fail(error, FR_ERROR_INVALID,
                _("This is not text in UTF-8, UTF-16, Windows-1251 or Windows-1250"));
        return NULL;
    }

    found.byte_order_mark = g_str_has_prefix(text, UTF8_MARK);
    if (found.byte_order_mark)
        memmove(text, text + strlen(UTF8_MARK), length - strlen(UTF8_MARK) + 1);
    found.line_end = unify_line_ends(text);
    cut_closing_ctrl_z(text);
    if (encoding)
        *encoding = found;
    return g_steal_pointer(&text);
}

char *fr_text_decode(GBytes *bytes, FrEncoding *encoding, GError **error)
{
    return fr_text_decode_take(g_bytes_ref(bytes), encoding, error);
}

GBytes *fr_text_encode(const char *text, FrEncoding encoding, GError **error)
{
    g_autoptr(GString) utf8 = g_string_new(encoding.byte_order_mark ? UTF8_MARK : "");
    gsize length;

    for (const char *at = text; *at; at++) {
        if (*at == '\n' && encoding.line_end)
            g_string_append(utf8, encoding.line_end);
        else
            g_string_append_c(utf8, *at);
    }
    if (!encoding.charset)
        return g_string_free_to_bytes(g_steal_pointer(&utf8));

    char *converted = g_convert(utf8->str, (gssize)utf8->len, encoding.charset, "UTF-8", NULL, &length, NULL);
    if (!converted) {
        fr_fail(error, FR_ERROR_INVALID, _("The text holds a character that %s cannot store"),
                encoding.charset);
        return NULL;
    }
    return g_bytes_new_take(converted, length);
}

void fr_text_plain_spaces(char *text)
{
    char *out = text;

    for (const char *in = text; *in;) {
        const char *next = g_utf8_next_char(in);
        gunichar c = next - in > 1 ? g_utf8_get_char(in) : 0;
        if (c && (g_unichar_type(c) == G_UNICODE_SPACE_SEPARATOR || c == 0x200B || c == 0xFEFF)) {
            *out++ = ' ';
            in = next;
        }
        while (in < next)
            *out++ = *in++;
    }
    *out = '\0';
}

char *fr_text_latinise(const char *text)
{
    static const char cyrillic[] = "АВСЕНКМОРТХавсенкмортх";
    static const char latin[] = "ABCEHKMOPTXabcehkmoptx";
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *result = g_string_new(NULL);

    fr_text_plain_spaces(valid);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        const char *twin = c < 0x80 ? NULL : g_utf8_strchr(cyrillic, -1, c);
        g_string_append_unichar(result, twin ? (gunichar)latin[g_utf8_pointer_to_offset(cyrillic, twin)] : c);
    }
    return g_string_free(result, FALSE);
}

char *fr_text_printable(const char *text, gsize max_chars)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    GString *result = g_string_new(NULL);
    const char *at = valid;

    for (gsize count = 0; *at && count < max_chars; count++, at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (g_unichar_iscntrl(c))
            g_string_append_printf(result, "\\x%02X", c);
        else
            g_string_append_unichar(result, c);
    }
    if (*at)
        g_string_append(result, "…");
    return g_string_free(result, FALSE);
}

char *fr_bytes_to_text(const guint8 *bytes, gsize length)
{
    GString *text = g_string_sized_new(length + 8);

    for (gsize i = 0; i < length; i++) {
        if (bytes[i] == '\r' || bytes[i] == '\n')
            g_string_append(text, bytes[i] == '\r' ? "\\r" : "\\n");
        else if (g_ascii_isprint(bytes[i]))
            g_string_append_c(text, (char)bytes[i]);
        else
            g_string_append_printf(text, "\\x%02X", bytes[i]);
    }
    return g_string_free(text, FALSE);
}

char *fr_bytes_to_hex(const guint8 *bytes, gsize length)
{
    GString *text = g_string_sized_new(3 * length);

    for (gsize i = 0; i < length; i++)
        g_string_append_printf(text, i ? " %02X" : "%02X", bytes[i]);
    return g_string_free(text, FALSE);
}

char *fr_text_to_file_name(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *name = g_string_new(NULL);

    for (const char *at = valid; *at && name->len < LONGEST_FILE_NAME; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (g_unichar_isalnum(c) || (name->len > 0 && (c == '.' || c == '_')))
            g_string_append_unichar(name, c);
        else if (name->len > 0 && name->str[name->len - 1] != '-')
            g_string_append_c(name, '-');
    }
    if (name->len == 0)
        g_string_append_c(name, '_');
    return g_string_free(name, FALSE);
}

GBytes *fr_text_to_bytes(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

char *fr_text_next_line(const char **cursor)
{
    const char *start = *cursor;
    const char *end = strchrnul(start, '\n');

    if (!*start)
        return NULL;
    *cursor = *end ? end + 1 : end;
    return g_strndup(start, (gsize)(end - start));
}

guint fr_text_column(const char *line, const char *at)
{
    return (guint)g_utf8_strlen(line, at - line) + 1;
}
