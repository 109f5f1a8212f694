/* The problems found in a file, each with its place and cause. */
#pragma once

#include <glib.h>

typedef enum {
    FR_SEVERITY_INFO,
    FR_SEVERITY_WARNING,
    FR_SEVERITY_ERROR
} FrSeverity;

/* Lines and columns count characters from 1. */
typedef struct {
    const char *file;
    guint line;
    guint column;
} FrPlace;

typedef struct {
    FrSeverity severity;
    FrPlace place;
    char *message;
} FrDiagnostic;

typedef struct FrDiagnostics FrDiagnostics;

FrDiagnostics *fr_diagnostics_new(void);
void fr_diagnostics_free(FrDiagnostics *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrDiagnostics, fr_diagnostics_free)

void fr_diagnostics_error(FrDiagnostics *diagnostics, FrPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void fr_diagnostics_warning(FrDiagnostics *diagnostics, FrPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

guint fr_diagnostics_count(const FrDiagnostics *diagnostics);
guint fr_diagnostics_error_count(const FrDiagnostics *diagnostics);
const FrDiagnostic *fr_diagnostics_get(const FrDiagnostics *diagnostics, guint index);

/* TRUE once so many errors are held that a reader should give up. Later ones are dropped. */
gboolean fr_diagnostics_is_full(const FrDiagnostics *diagnostics);

/* `FILE:LINE:COLUMN: error: message` */
char *fr_diagnostic_format(const FrDiagnostic *diagnostic);

/* FALSE, with the first error as FR_ERROR_INVALID, if there is one. */
gboolean fr_diagnostics_pass(const FrDiagnostics *diagnostics, GError **error);
