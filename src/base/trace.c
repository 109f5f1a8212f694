#include "base/trace.h"

#include "base/csv.h"
#include "base/number.h"

#include <glib/gi18n.h>

enum {
    LONGEST_SIGNAL = 64
};

static const char *const columns[] = {"time_ms", "signal", "value", NULL};

gboolean fr_trace_recognise(const FrSource *source)
{
    g_autoptr(FrCsv) csv = fr_csv_open(source, columns, NULL);
    return csv != NULL;
}

/* Spreadsheets write a whole number as "1.0" or "1,00" when its column has decimals. */
static gboolean parse_value(const char *text, gint32 *value, GError **error)
{
    gint64 number;

    if (!(fr_parse_fixed(text, 0, &number, NULL) && number <= G_MAXINT32) &&
        !fr_parse_integer(text, G_MININT32, G_MAXINT32, &number, error))
        return FALSE;
    *value = (gint32)number;
    return TRUE;
}

void fr_trace_parse(const FrSource *source, FrTraceFunc func, gpointer data, FrDiagnostics *diagnostics)
{
    g_autoptr(FrCsv) csv =
        fr_source_check_text(source, diagnostics) ? fr_csv_open(source, columns, diagnostics) : NULL;
    if (!csv)
        return;

    int time = fr_csv_column(csv, "time_ms"), signal = fr_csv_column(csv, "signal"),
        value = fr_csv_column(csv, "value");
    gint64 latest = 0;

    while (fr_csv_next(csv)) {
        g_autoptr(GError) error = NULL;
        FrTraceRow row = {.signal = fr_csv_cell(csv, signal), .place = fr_csv_place(csv, signal)};

        if (!fr_csv_check_number(csv, time) || !fr_csv_check_number(csv, value))
            continue;
        if (!fr_parse_fixed(fr_csv_cell(csv, time), 3, &row.time_us, &error)) {
            fr_diagnostics_error(diagnostics, fr_csv_place(csv, time), "time_ms: %s", error->message);
        } else if (row.time_us < latest) {
            fr_diagnostics_error(diagnostics, fr_csv_place(csv, time),
                                 _("This row is earlier than the one above it; sort the rows by time"));
        } else if (!*row.signal) {
            fr_diagnostics_error(diagnostics, row.place, _("The row names no signal"));
        } else if (!parse_value(fr_csv_cell(csv, value), &row.value, &error)) {
            fr_diagnostics_error(diagnostics, fr_csv_place(csv, value), "value: %s", error->message);
        } else {
            latest = row.time_us;
            func(&row, data);
        }
    }
}

gboolean fr_trace_read(const char *path, FrTraceFunc func, gpointer data, FrDiagnostics *diagnostics,
                       GError **error)
{
    g_autoptr(GBytes) bytes = fr_file_read(path, FR_TRACE_MAX_BYTES, error);
    if (!bytes)
        return FALSE;

    g_autoptr(FrSource) source = fr_source_new(path, bytes);
    fr_trace_parse(source, func, data, diagnostics);
    return fr_diagnostics_pass(diagnostics, error);
}

/* A day has millions of rows, so each is put together from its end and appended once. */
void fr_trace_append_row(GString *text, gint64 time_us, const char *signal, gint32 value)
{
    char row[FR_LONGEST_FIXED + LONGEST_SIGNAL + FR_LONGEST_FIXED + sizeof ",,\n"];
    char *end = row + sizeof row, *at = end;
    gsize length = strlen(signal);

    g_return_if_fail(length <= LONGEST_SIGNAL);
    *--at = '\n';
    at = fr_put_fixed_before(at, value, 0);
    *--at = ',';
    while (length > 0)
        *--at = signal[--length];
    *--at = ',';
    at = fr_put_fixed_before(at, time_us, 3);
    g_string_append_len(text, at, end - at);
}
