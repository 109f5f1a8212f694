/* Numbers as spreadsheets write them. "1,500" is 1500 in English and 1.5 in Russian, and German does the same
 * with a point, so such a cell is taken only where the file shows which is meant. */
#include "base/csv-private.h"

#include "base/error.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <string.h>

#define DIGITS "0123456789"

enum {
    GROUP = 3,
    DECIMAL_POINT = 1 << 0,
    DECIMAL_COMMA = 1 << 1
};

typedef struct {
    char mark; /* after the first digits */
    gboolean is_grouped, is_in_doubt;
} Shape;

static const char *skip_sign(const char *cell)
{
    return cell + (*cell == '-' || *cell == '+');
}

static gboolean is_decimal_mark(char mark)
{
    return mark == '.' || mark == ',';
}

static Shape shape_of(const char *cell)
{
    const char *digits = skip_sign(cell), *rest = digits + strspn(digits, DIGITS);
    Shape shape = {*rest};
    guint groups = 0;

    if (rest == digits || rest > digits + GROUP || *digits == '0' ||
        !(shape.mark == ' ' || is_decimal_mark(shape.mark)))
        return shape;
    for (; *rest == shape.mark && strspn(rest + 1, DIGITS) == GROUP; rest += 1 + GROUP)
        groups++;
    shape.is_in_doubt = groups == 1 && !*rest && shape.mark != ' ';
    shape.is_grouped =
        groups > 0 && !shape.is_in_doubt && (!*rest || (is_decimal_mark(*rest) && *rest != shape.mark));
    return shape;
}

static guint8 bit_of(char mark)
{
    return mark == '.' ? DECIMAL_POINT : DECIMAL_COMMA;
}

/* Three decimals that cannot be thousands, as in "0,250" or "1234.567". */
static guint8 proven_mark(const char *cell)
{
    const char *digits = skip_sign(cell), *mark = digits + strspn(digits, DIGITS);

    return is_decimal_mark(*mark) && strspn(mark + 1, DIGITS) == GROUP && !mark[1 + GROUP] &&
                   !shape_of(cell).is_in_doubt
               ? bit_of(*mark)
               : 0;
}

static gboolean column_has_decimals(FrCsv *csv, int column, char mark)
{
    int columns = fr_csv_column_count(csv);

    if (!csv->decimal_marks) {
        g_autoptr(FrCsv) rows = fr_csv_open_plain(csv->source, csv->separator, NULL);

        csv->decimal_marks = g_new0(guint8, columns);
        while (fr_csv_next(rows))
            for (int i = 0; i < MIN(columns, fr_csv_cell_count(rows)); i++)
                csv->decimal_marks[i] |= proven_mark(fr_csv_cell(rows, i));
    }
    return column < columns && (csv->decimal_marks[column] & bit_of(mark));
}

/* `usual_mark`, which may be 0, is a decimal one with no further proof. */
static char *plain_number(FrCsv *csv, int column, char usual_mark, GError **error)
{
    const char *cell = fr_csv_cell(csv, column);
    Shape shape = shape_of(cell);

    if (shape.is_in_doubt && shape.mark != usual_mark && !column_has_decimals(csv, column, shape.mark)) {
        fr_fail(error, FR_ERROR_INVALID,
                _("The “%c” in “%s” may mark thousands or a fraction: leave out a thousands "
                  "separator, and do not give exactly three decimals"),
                shape.mark, cell);
        return NULL;
    }

    char *plain = g_strdup(cell), *out = plain;
    for (; *cell; cell++)
        if (!shape.is_grouped || *cell != shape.mark)
            *out++ = *cell;
    *out = '\0';
    return plain;
}

/* A spreadsheet parts its cells with semicolons where the comma is the decimal mark. */
char *fr_csv_decimal(FrCsv *csv, int column, GError **error)
{
    return plain_number(csv, column, csv->separator == ';' ? ',' : '.', error);
}

gboolean fr_csv_integer(FrCsv *csv, int column, gint64 min, gint64 max, gint64 *value, GError **error)
{
    g_autofree char *plain = plain_number(csv, column, 0, error);

    if (!plain)
        return FALSE;
    if (fr_parse_fixed(plain + (*plain == '-'), 0, value, NULL)) {
        *value = *plain == '-' ? -*value : *value;
        if (*value >= min && *value <= max)
            return TRUE;
    }
    return fr_parse_integer(fr_csv_cell(csv, column), min, max, value, error);
}
