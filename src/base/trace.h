/* The trace format: `time_ms,signal,value`, a row for each change. */
#pragma once

#include "base/source.h"

#define FR_TRACE_HEADER "time_ms,signal,value\n"
#define FR_TRACE_GAP "gap"
#define FR_TRACE_MAX_BYTES (1024 * FR_MIB)

typedef struct {
    gint64 time_us;
    const char *signal;
    gint32 value;
    FrPlace place;
} FrTraceRow;

typedef void (*FrTraceFunc)(const FrTraceRow *row, gpointer data);

gboolean fr_trace_recognise(const FrSource *source);

/* Hands over each good row, in order, and reports the others. */
void fr_trace_parse(const FrSource *source, FrTraceFunc func, gpointer data, FrDiagnostics *diagnostics);
gboolean fr_trace_read(const char *path, FrTraceFunc func, gpointer data, FrDiagnostics *diagnostics,
                       GError **error);
/* The same, but `*cut_short` tells that the file ended within a row, which was left out. */
gboolean fr_trace_read_recording(const char *path, FrTraceFunc func, gpointer data, gboolean *cut_short,
                                 FrDiagnostics *diagnostics, GError **error);

void fr_trace_append_row(GString *text, gint64 time_us, const char *signal, gint32 value);
