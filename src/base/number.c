#include "base/number.h"

#include "base/error.h"

#include <glib/gi18n.h>

gboolean fr_parse_integer(const char *text, gint64 min, gint64 max, gint64 *value, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    gboolean negative = trimmed[0] == '-';
    const char *digits = trimmed + (negative || trimmed[0] == '+');
    guint base = g_ascii_strncasecmp(digits, "0x", 2) == 0   ? 16
                 : g_ascii_strncasecmp(digits, "0b", 2) == 0 ? 2
                                                             : 10;
    guint64 size;

    if (g_ascii_string_to_unsigned(base == 10 ? digits : digits + 2, base, 0, G_MAXINT64, &size, NULL)) {
        *value = negative ? -(gint64)size : (gint64)size;
        if (*value >= min && *value <= max)
            return TRUE;
    }
    return fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a whole number from %lld to %lld"), trimmed,
                   (long long)min, (long long)max);
}

/* Splits "12.5E-1" into the digits "125" and the power of ten, -2, that they stand at. */
static gboolean split_decimal(const char *text, GString *digits, gint64 *power)
{
    gboolean after_point = FALSE;
    gint64 exponent = 0;

    *power = 0;
    for (text += *text == '+'; *text && g_ascii_tolower(*text) != 'e'; text++) {
        if ((*text == '.' || *text == ',') && !after_point) {
            after_point = TRUE;
        } else if (g_ascii_isdigit(*text)) {
            g_string_append_c(digits, *text);
            *power -= after_point;
        } else {
            return FALSE;
        }
    }
    if (*text && !g_ascii_string_to_signed(text + 1, 10, -99, 99, &exponent, NULL))
        return FALSE;
    *power += exponent;
    return digits->len > 0;
}

gboolean fr_parse_fixed(const char *text, guint decimals, gint64 *value, GError **error)
{
    const guint64 largest = G_GUINT64_CONSTANT(100000000000000000);
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_autoptr(GString) digits = g_string_new(NULL);
    gint64 power;
    guint64 scaled = 0;

    if (!split_decimal(trimmed, digits, &power))
        return fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number of zero or more"), trimmed);
    for (power += decimals; power > 0; power--)
        g_string_append_c(digits, '0');
    for (; power < 0 && digits->len > 0 && digits->str[digits->len - 1] == '0'; power++)
        g_string_truncate(digits, digits->len - 1);
    if (power < 0 && digits->len > 0) {
        g_autofree char *step = fr_format_fixed(1, decimals);
        return fr_fail(error, FR_ERROR_INVALID, _("“%s” is finer than the step of %s"), trimmed, step);
    }
    if (digits->len > 0 && !g_ascii_string_to_unsigned(digits->str, 10, 0, largest, &scaled, NULL))
        return fr_fail(error, FR_ERROR_INVALID, _("“%s” is too large"), trimmed);
    *value = (gint64)scaled;
    return TRUE;
}

char *fr_put_fixed_before(char *end, gint64 value, guint decimals)
{
    guint64 rest = value < 0 ? -(guint64)value : (guint64)value;
    char *at = end;

    for (; decimals > 0 && rest % 10 == 0; decimals--)
        rest /= 10;
    for (; decimals > 0; decimals--, rest /= 10)
        *--at = (char)('0' + rest % 10);
    if (at < end)
        *--at = '.';
    for (; rest >= 100; rest /= 100) {
        guint pair = (guint)(rest % 100);
        *--at = (char)('0' + pair % 10);
        *--at = (char)('0' + pair / 10);
    }
    *--at = (char)('0' + rest % 10);
    if (rest >= 10)
        *--at = (char)('0' + rest / 10);
    if (value < 0)
        *--at = '-';
    return at;
}

void fr_append_fixed(GString *text, gint64 value, guint decimals)
{
    char buffer[FR_LONGEST_FIXED];
    char *end = buffer + sizeof buffer, *at = fr_put_fixed_before(end, value, decimals);

    g_string_append_len(text, at, end - at);
}

char *fr_format_fixed(gint64 value, guint decimals)
{
    GString *text = g_string_new(NULL);
    fr_append_fixed(text, value, decimals);
    return g_string_free(text, FALSE);
}

char *fr_format_clock(gint64 ms)
{
    int tenths = (int)(ms / 100 % 10), seconds = (int)(ms / 1000 % 60), minutes = (int)(ms / 60000 % 60);
    long long hours = ms / 3600000;

    if (hours > 0)
        return g_strdup_printf("%lld:%02d:%02d.%d", hours, minutes, seconds, tenths);
    return g_strdup_printf("%d:%02d.%d", minutes, seconds, tenths);
}
