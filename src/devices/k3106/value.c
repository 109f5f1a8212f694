#include "devices/k3106/value.h"

#include "base/error.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <math.h>

const char *const fr_k3106_notation_ids[] = {"decimal", "signed",          "hex", "bits",
                                             "u32",     "u32-low-first",   "s32", "s32-low-first",
                                             "float",   "float-low-first", NULL};

const char *const fr_k3106_notation_titles[] = {N_("Decimal"),
                                                N_("Signed"),
                                                N_("Hex"),
                                                N_("Bits"),
                                                N_("32-bit"),
                                                N_("32-bit, low word first"),
                                                N_("Signed 32-bit"),
                                                N_("Signed 32-bit, low word first"),
                                                N_("Float"),
                                                N_("Float, low word first"),
                                                NULL};

static const struct {
    gint64 min, max;
    gboolean low_first;
} notations[FR_K3106_NOTATIONS] = {
    [FR_K3106_DECIMAL] = {0, G_MAXUINT16},
    [FR_K3106_SIGNED] = {G_MININT16, G_MAXINT16},
    [FR_K3106_HEX] = {0, G_MAXUINT16},
    [FR_K3106_BITS] = {0, G_MAXUINT16},
    [FR_K3106_U32] = {0, G_MAXUINT32},
    [FR_K3106_U32_LOW_FIRST] = {0, G_MAXUINT32, TRUE},
    [FR_K3106_S32] = {G_MININT32, G_MAXINT32},
    [FR_K3106_S32_LOW_FIRST] = {G_MININT32, G_MAXINT32, TRUE},
    [FR_K3106_FLOAT_LOW_FIRST] = {.low_first = TRUE},
};

typedef union {
    guint32 bits;
    float number;
} Float;

gboolean fr_k3106_notation_find(const char *id, FrK3106Notation *notation)
{
    for (*notation = 0; *notation < FR_K3106_NOTATIONS; ++*notation)
        if (g_str_equal(fr_k3106_notation_ids[*notation], id))
            return TRUE;
    *notation = FR_K3106_DECIMAL;
    return FALSE;
}

static gboolean parse_real(const char *text, double *number, GError **error)
{
    g_autofree char *plain = g_strdelimit(g_strstrip(g_strdup(text)), ",", '.');
    char *end;

    *number = g_ascii_strtod(plain, &end);
    return (end > plain && !*end && isfinite(*number)) ||
           fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number"), text);
}

gboolean fr_k3106_scale_parse(const char *text, double *scale, GError **error)
{
    return parse_real(text, scale, error) &&
           ((fabs(*scale) >= 1e-9 && fabs(*scale) <= 1e9) ||
            fr_fail(error, FR_ERROR_INVALID,
                    _("A scale lies between 0.000000001 and 1000000000, with either sign")));
}

guint fr_k3106_format_words(FrK3106Format format)
{
    return format.notation >= FR_K3106_U32 ? 2 : 1;
}

static gboolean is_float(FrK3106Format format)
{
    return format.notation >= FR_K3106_FLOAT;
}

gboolean fr_k3106_format_is_scaled(FrK3106Format format)
{
    return format.notation != FR_K3106_HEX && format.notation != FR_K3106_BITS;
}

double fr_k3106_value_number(FrK3106Format format, const guint16 *words)
{
    gboolean low_first = notations[format.notation].low_first;
    guint32 bits =
        fr_k3106_format_words(format) == 1 ? words[0] : (guint32)words[low_first] << 16 | words[!low_first];
    gint64 max = notations[format.notation].max;

    if (is_float(format))
        return (Float){bits}.number * format.scale;
    return (double)(bits > max ? bits - 2 * (max + 1) : bits) *
           (fr_k3106_format_is_scaled(format) ? format.scale : 1);
}

static char *real_text(double number, const char *precision)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup(g_ascii_formatd(text, sizeof text, precision, number + 0.0));
}

char *fr_k3106_value_text(FrK3106Format format, const guint16 *words)
{
    if (format.notation == FR_K3106_HEX)
        return g_strdup_printf("0x%04X", words[0]);
    if (format.notation != FR_K3106_BITS)
        return real_text(fr_k3106_value_number(format, words), is_float(format) ? "%.7g" : "%.14g");

    GString *bits = g_string_new(NULL);
    for (int bit = 15; bit >= 0; bit--)
        g_string_append_printf(bits, bit % 4 == 0 && bit > 0 ? "%d " : "%d", words[0] >> bit & 1);
    return g_string_free(bits, FALSE);
}

/* Digits with no prefix are in the notation's own base. */
static gboolean parse_pattern(FrK3106Format format, const char *text, gint64 *number, GError **error)
{
    g_autoptr(GString) digits = g_string_new(text);
    const char *prefix = format.notation == FR_K3106_HEX ? "0x" : "0b";

    g_string_replace(g_string_ascii_down(digits), " ", "", 0);
    if (!g_str_has_prefix(digits->str, prefix) && !g_str_has_prefix(digits->str, "0x"))
        g_string_prepend(digits, prefix);
    return fr_parse_integer(digits->str, 0, G_MAXUINT16, number, error);
}

static gboolean parse_scaled(FrK3106Format format, const char *text, gint64 *number, GError **error)
{
    double min = (double)notations[format.notation].min, max = (double)notations[format.notation].max, real;

    if (!parse_real(text, &real, error))
        return FALSE;

    double steps = round(real / format.scale);
    if (steps >= min && steps <= max && fabs(real / format.scale - steps) < 1e-4) {
        *number = (gint64)steps;
        return TRUE;
    }

    g_autofree char *low = real_text(min * format.scale, "%.14g"),
                    *high = real_text(max * format.scale, "%.14g");
    g_autofree char *step = real_text(fabs(format.scale), "%.14g");
    return fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number from %s to %s in steps of %s"), text, low,
                   high, step);
}

static gboolean parse_float(FrK3106Format format, const char *text, gint64 *bits, GError **error)
{
    double real;

    if (!parse_real(text, &real, error))
        return FALSE;
    if (fabs(real / format.scale) > G_MAXFLOAT)
        return fr_fail(error, FR_ERROR_INVALID, _("“%s” is too large"), text);
    *bits = (Float){.number = (float)(real / format.scale)}.bits;
    return TRUE;
}

gboolean fr_k3106_value_parse(FrK3106Format format, const char *text, guint16 *words, GError **error)
{
    gboolean low_first = notations[format.notation].low_first;
    gint64 number = 0;
    gboolean good = is_float(format)                     ? parse_float(format, text, &number, error)
                    : !fr_k3106_format_is_scaled(format) ? parse_pattern(format, text, &number, error)
                    : format.scale != 1                  ? parse_scaled(format, text, &number, error)
                                        : fr_parse_integer(text, notations[format.notation].min,
                                                           notations[format.notation].max, &number, error);

    if (good && fr_k3106_format_words(format) == 2) {
        words[low_first] = (guint16)((guint32)number >> 16);
        words[!low_first] = (guint16)number;
    } else if (good) {
        words[0] = (guint16)number;
    }
    return good;
}
