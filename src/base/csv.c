#include "base/csv-private.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
    ROWS_SEARCHED_FOR_HEADER = 50,
    MOST_CELLS = 16384 /* in a row: the width of a spreadsheet */
};

typedef struct {
    gsize offset; /* into FrCsv.row */
    const char *start;
    const char *line_start;
    guint line;
} Cell;

static gboolean looks_like_formula(const char *text)
{
    text += strspn(text, "'");
    return *text && strchr("=+-@", *text);
}

static void count_line(FrCsv *csv)
{
    csv->line++;
    csv->line_start = csv->at + 1;
}

static gboolean read_quoted(FrCsv *csv)
{
    for (csv->at++; *csv->at; csv->at++) {
        if (*csv->at == '"' && *++csv->at != '"')
            return TRUE;
        if (*csv->at == '\n')
            count_line(csv);
        g_string_append_c(csv->row, *csv->at);
    }
    return FALSE;
}

static gboolean read_cell(FrCsv *csv)
{
    while (*csv->at == ' ' || (*csv->at == '\t' && csv->separator != '\t'))
        csv->at++;

    Cell cell = {csv->row->len, csv->at, csv->line_start, csv->line};
    gboolean closed = *csv->at != '"' || read_quoted(csv);

    for (; *csv->at && *csv->at != '\n' && *csv->at != csv->separator; csv->at++)
        g_string_append_c(csv->row, *csv->at);
    while (csv->row->len > cell.offset && g_ascii_isspace(csv->row->str[csv->row->len - 1]))
        g_string_truncate(csv->row, csv->row->len - 1);
    while (g_ascii_isspace(csv->row->str[cell.offset]))
        cell.offset++;
    if (csv->row->str[cell.offset] == '\'' && looks_like_formula(csv->row->str + cell.offset))
        cell.offset++;
    g_string_append_c(csv->row, '\0');
    g_array_append_val(csv->cells, cell);
    return closed;
}

static gboolean read_row(FrCsv *csv)
{
    g_string_truncate(csv->row, 0);
    g_array_set_size(csv->cells, 0);
    for (;; csv->at++) {
        if (!read_cell(csv)) {
            if (csv->diagnostics)
                fr_diagnostics_error(csv->diagnostics, fr_csv_place(csv, fr_csv_cell_count(csv) - 1),
                                     _("This quotation mark is never closed"));
            return FALSE;
        }
        if (*csv->at != csv->separator)
            break;
        if (csv->cells->len == MOST_CELLS) {
            if (csv->diagnostics)
                fr_diagnostics_error(csv->diagnostics, fr_csv_place(csv, MOST_CELLS - 1),
                                     _("The row has too many cells: the limit is %d"), MOST_CELLS);
            return FALSE;
        }
    }
    if (*csv->at == '\n') {
        count_line(csv);
        csv->at++;
    }
    return TRUE;
}

static int last_filled_cell(const FrCsv *csv)
{
    int last = fr_csv_cell_count(csv) - 1;
    while (last >= 0 && !*fr_csv_cell(csv, last))
        last--;
    return last;
}

gboolean fr_csv_next(FrCsv *csv)
{
    while (*csv->at && !(csv->diagnostics && fr_diagnostics_is_full(csv->diagnostics)) && read_row(csv)) {
        int last = last_filled_cell(csv);
        /* An unquoted decimal comma shifts every later cell, which would switch the wrong outputs. */
        if (csv->diagnostics && csv->names->len > 0 && last >= fr_csv_column_count(csv))
            fr_diagnostics_error(csv->diagnostics, fr_csv_place(csv, last),
                                 _("The row has more cells than the header; put quotation marks around a "
                                   "cell that holds “%c”"),
                                 csv->separator);
        else if (last >= 0)
            return TRUE;
    }
    return FALSE;
}

static char *comparable_name(const char *text)
{
    GString *name = g_string_new(NULL);

    for (; *text && *text != '('; text++)
        if (!strchr(" \t\n_-", *text))
            g_string_append_c(name, g_ascii_tolower(*text));
    return g_string_free(name, FALSE);
}

static void take_row_as_header(FrCsv *csv)
{
    g_ptr_array_set_size(csv->names, 0);
    g_ptr_array_set_size(csv->labels, 0);
    for (int i = 0; i < fr_csv_cell_count(csv); i++) {
        const char *cell = fr_csv_cell(csv, i);
        const char *open = strchr(cell, '('), *close = strrchr(cell, ')');
        g_ptr_array_add(csv->names, comparable_name(cell));
        g_ptr_array_add(csv->labels,
                        open && close > open ? g_strndup(open + 1, (gsize)(close - open - 1)) : NULL);
    }
}

static gboolean find_header(FrCsv *csv, const char *const *required)
{
    for (int row = 0; row < ROWS_SEARCHED_FOR_HEADER && fr_csv_next(csv); row++) {
        const char *const *missing = required;
        take_row_as_header(csv);
        while (*missing && fr_csv_column(csv, *missing) >= 0)
            missing++;
        if (!*missing)
            return TRUE;
    }
    return FALSE;
}

static void report_repeated_columns(const FrCsv *csv)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (int i = 0; i < fr_csv_column_count(csv); i++)
        if (*fr_csv_column_name(csv, i) && !g_hash_table_add(seen, csv->names->pdata[i]))
            fr_diagnostics_error(csv->diagnostics, fr_csv_place(csv, i),
                                 _("There are two columns named “%s”"), fr_csv_cell(csv, i));
}

FrCsv *fr_csv_open_plain(const FrSource *source, char separator, FrDiagnostics *diagnostics)
{
    FrCsv *csv = g_new0(FrCsv, 1);

    csv->source = source;
    csv->diagnostics = diagnostics;
    csv->separator = separator;
    csv->at = csv->line_start = source->text ? source->text : "";
    csv->line = 1;
    csv->row = g_string_new(NULL);
    csv->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    csv->names = g_ptr_array_new_with_free_func(g_free);
    csv->labels = g_ptr_array_new_with_free_func(g_free);
    return csv;
}

FrCsv *fr_csv_open(const FrSource *source, const char *const *required, FrDiagnostics *diagnostics)
{
    char separators[] = ",;\t|";
    FrCsv *best = NULL;

    if (source->text && g_ascii_strncasecmp(source->text, "sep=", 4) == 0 && g_ascii_ispunct(source->text[4]))
        separators[3] = source->text[4];
    /* One required column would match under any separator, so the widest header wins. */
    for (const char *separator = separators; *separator; separator++) {
        g_autoptr(FrCsv) csv = fr_csv_open_plain(source, *separator, NULL);
        if (find_header(csv, required) && (!best || csv->names->len > best->names->len)) {
            FrCsv *narrower = best;
            best = csv;
            csv = narrower;
        }
    }
    if (best && diagnostics) {
        best->diagnostics = diagnostics;
        report_repeated_columns(best);
    } else if (diagnostics) {
        g_autofree char *names = g_strjoinv(", ", (char **)required);
        fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1},
                             _("No header row names these columns: %s"), names);
    }
    return best;
}

void fr_csv_free(FrCsv *csv)
{
    g_string_free(csv->row, TRUE);
    g_array_unref(csv->cells);
    g_ptr_array_unref(csv->names);
    g_ptr_array_unref(csv->labels);
    g_free(csv->decimal_marks);
    g_free(csv);
}

int fr_csv_column(const FrCsv *csv, const char *name)
{
    g_autofree char *wanted = comparable_name(name);
    guint index;
    return g_ptr_array_find_with_equal_func(csv->names, wanted, g_str_equal, &index) ? (int)index : -1;
}

int fr_csv_column_count(const FrCsv *csv)
{
    return (int)csv->names->len;
}

const char *fr_csv_column_name(const FrCsv *csv, int column)
{
    return csv->names->pdata[column];
}

const char *fr_csv_column_label(const FrCsv *csv, int column)
{
    return column < 0 ? NULL : csv->labels->pdata[column];
}

int fr_csv_cell_count(const FrCsv *csv)
{
    return (int)csv->cells->len;
}

const char *fr_csv_cell(const FrCsv *csv, int column)
{
    if (column < 0 || column >= fr_csv_cell_count(csv))
        return "";
    return csv->row->str + g_array_index(csv->cells, Cell, column).offset;
}

FrPlace fr_csv_place(const FrCsv *csv, int column)
{
    const Cell *cell = &g_array_index(csv->cells, Cell, CLAMP(column, 0, fr_csv_cell_count(csv) - 1));
    return (FrPlace){csv->source->path, cell->line, fr_text_column(cell->line_start, cell->start)};
}

void fr_csv_append_text(GString *row, const char *text)
{
    gboolean quoted = strpbrk(text, ",;\t|\"\r\n") != NULL;

    while (g_ascii_isspace(*text))
        text++;
    if (quoted)
        g_string_append_c(row, '"');
    if (looks_like_formula(text))
        g_string_append_c(row, '\'');
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(row, '"');
        g_string_append_c(row, *text);
    }
    if (quoted)
        g_string_append_c(row, '"');
}
