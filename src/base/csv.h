/* CSV as spreadsheets save it: any of `,` `;` tab and `|`, quotes, a `sep=` line, a title above the
 * header, and empty rows and columns. */
#pragma once

#include "base/source.h"

typedef struct FrCsv FrCsv;

/* Finds the header: the first row that names every column in `required`, which ends with NULL.
 * Returns NULL if there is none. `source` and `diagnostics` must outlive the reader; `diagnostics` may
 * be NULL to ask only whether the header is there. */
FrCsv *fr_csv_open(const FrSource *source, const char *const *required, FrDiagnostics *diagnostics);

/* Reads rows that have no header, such as cells pasted from a spreadsheet. */
FrCsv *fr_csv_open_plain(const FrSource *source, char separator, FrDiagnostics *diagnostics);
void fr_csv_free(FrCsv *csv);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrCsv, fr_csv_free)

/* A column's index, or -1. Case, spaces, `_`, `-` and a label in brackets do not count, so
 * "Out 1 (pump)" is the column `out1` with the label "pump". */
int fr_csv_column(const FrCsv *csv, const char *name);
int fr_csv_column_count(const FrCsv *csv);
const char *fr_csv_column_name(const FrCsv *csv, int column);  /* in lower case, as compared */
const char *fr_csv_column_label(const FrCsv *csv, int column); /* or NULL */

/* Moves to the next row that is not empty. Until the first call the current row is the header. */
gboolean fr_csv_next(FrCsv *csv);
int fr_csv_cell_count(const FrCsv *csv);
/* Trimmed; "" for a column that the row or the file lacks. */
const char *fr_csv_cell(const FrCsv *csv, int column);
FrPlace fr_csv_place(const FrCsv *csv, int column);

/* Both take a spreadsheet's "100.0", "1.00E+02" and "12 500", and refuse what could be read in two ways. The
 * first gives the cell as fr_parse_fixed() takes it; the second also takes what fr_parse_integer() does. */
char *fr_csv_decimal(FrCsv *csv, int column, GError **error);
gboolean fr_csv_integer(FrCsv *csv, int column, gint64 min, gint64 max, gint64 *value, GError **error);

/* Appends a user's text as one cell that no spreadsheet takes for a formula. The reader undoes it. */
void fr_csv_append_text(GString *row, const char *text);
