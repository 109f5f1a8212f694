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

static gboolean read_time(FrCsv *csv, int column, gint64 *time_us, GError **error)
{
    g_autofree char *text = fr_csv_decimal(csv, column, error);
    return text && fr_parse_fixed(text, 3, time_us, error);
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
        gint64 number;

        if (!read_time(csv, time, &row.time_us, &error)) {
            fr_diagnostics_error(diagnostics, fr_csv_place(csv, time), "time_ms: %s", error->message);
        } else if (row.time_us < latest) {
            fr_diagnostics_error(diagnostics, fr_csv_place(csv, time),
                                 _("This row is earlier than the one above it; sort the rows by time"));
        } else if (!*row.signal) {
            fr_diagnostics_error(diagnostics, row.place, _("The row names no signal"));
        } else if (!fr_csv_integer(csv, value, G_MININT32, G_MAXINT32, &number, &error)) {
            fr_diagnostics_error(diagnostics, fr_csv_place(csv, value), "value: %s", error->message);
        } else {
            row.value = (gint32)number;
            latest = row.time_us;
            func(&row, data);
        }
    }
}

/* Takes `bytes`, which may be NULL after a failure to read them. */
static gboolean parse_bytes(const char *path, GBytes *bytes, FrTraceFunc func, gpointer data,
                            FrDiagnostics *diagnostics, GError **error)
{
    if (!bytes)
        return FALSE;

    g_autoptr(FrSource) source = fr_source_new_text_only(path, bytes);
    fr_trace_parse(source, func, data, diagnostics);
    return fr_diagnostics_pass(diagnostics, error);
}

gboolean fr_trace_read(const char *path, FrTraceFunc func, gpointer data, FrDiagnostics *diagnostics,
                       GError **error)
{
    return parse_bytes(path, fr_file_read(path, FR_TRACE_MAX_BYTES, error), func, data, diagnostics, error);
}

/* Ferrule ends every row. In a file that begins as its own do, an open last row may have lost digits. */
static GBytes *drop_open_row(GBytes *bytes, gboolean *cut_short)
{
    gsize size, header = strlen(FR_TRACE_HEADER);
    char *text = g_bytes_unref_to_data(bytes, &size);
    gsize kept = size;

    if (size >= header && memcmp(text, FR_TRACE_HEADER, header) == 0)
        kept = (gsize)((const char *)memrchr(text, '\n', size) + 1 - text);
    *cut_short = kept < size;
    return g_bytes_new_take(text, kept);
}

gboolean fr_trace_read_recording(const char *path, FrTraceFunc func, gpointer data, gboolean *cut_short,
                                 FrDiagnostics *diagnostics, GError **error)
{
    GBytes *bytes = fr_file_read(path, FR_TRACE_MAX_BYTES, error);
    return parse_bytes(path, bytes ? drop_open_row(bytes, cut_short) : NULL, func, data, diagnostics, error);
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
