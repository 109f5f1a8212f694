#include "base/diagnostics.h"

#include "base/error.h"
#include "base/text.h"

enum {
    MOST_OF_A_SEVERITY = 200,
    LONGEST_MESSAGE = 400
};

struct FrDiagnostics {
    GArray *items;
    guint counts[FR_SEVERITY_ERROR + 1];
};

static void clear_diagnostic(gpointer item)
{
    FrDiagnostic *diagnostic = item;
    g_free((char *)diagnostic->place.file);
    g_free(diagnostic->message);
}

FrDiagnostics *fr_diagnostics_new(void)
{
    FrDiagnostics *diagnostics = g_new0(FrDiagnostics, 1);
    diagnostics->items = g_array_new(FALSE, FALSE, sizeof(FrDiagnostic));
    g_array_set_clear_func(diagnostics->items, clear_diagnostic);
    return diagnostics;
}

void fr_diagnostics_free(FrDiagnostics *diagnostics)
{
    g_array_unref(diagnostics->items);
    g_free(diagnostics);
}

G_GNUC_PRINTF(4, 0)
static void add(FrDiagnostics *diagnostics, FrSeverity severity, FrPlace place, const char *format,
                va_list arguments)
{
    if (diagnostics->counts[severity] == MOST_OF_A_SEVERITY)
        return;

    /* A message quotes the file, which may hold anything. */
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    FrDiagnostic diagnostic = {
        severity,
        {g_strdup(place.file), MAX(place.line, 1), MAX(place.column, 1)},
        fr_text_printable(message, LONGEST_MESSAGE),
    };
    g_array_append_val(diagnostics->items, diagnostic);
    diagnostics->counts[severity]++;
}

void fr_diagnostics_error(FrDiagnostics *diagnostics, FrPlace place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(diagnostics, FR_SEVERITY_ERROR, place, format, arguments);
    va_end(arguments);
}

void fr_diagnostics_warning(FrDiagnostics *diagnostics, FrPlace place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(diagnostics, FR_SEVERITY_WARNING, place, format, arguments);
    va_end(arguments);
}

guint fr_diagnostics_count(const FrDiagnostics *diagnostics)
{
    return diagnostics->items->len;
}

guint fr_diagnostics_error_count(const FrDiagnostics *diagnostics)
{
    return diagnostics->counts[FR_SEVERITY_ERROR];
}

const FrDiagnostic *fr_diagnostics_get(const FrDiagnostics *diagnostics, guint index)
{
    return &g_array_index(diagnostics->items, FrDiagnostic, index);
}

gboolean fr_diagnostics_is_full(const FrDiagnostics *diagnostics)
{
    return fr_diagnostics_error_count(diagnostics) == MOST_OF_A_SEVERITY;
}

char *fr_diagnostic_format(const FrDiagnostic *diagnostic)
{
    g_autofree char *file = fr_text_printable(diagnostic->place.file, G_MAXSIZE);

    /* Editors and scripts match these two words, so they are not translated. */
    return g_strdup_printf("%s:%u:%u: %s: %s", file, diagnostic->place.line, diagnostic->place.column,
                           diagnostic->severity == FR_SEVERITY_ERROR ? "error" : "warning",
                           diagnostic->message);
}

gboolean fr_diagnostics_pass(const FrDiagnostics *diagnostics, GError **error)
{
    for (guint i = 0; i < diagnostics->items->len; i++) {
        const FrDiagnostic *diagnostic = fr_diagnostics_get(diagnostics, i);
        if (diagnostic->severity == FR_SEVERITY_ERROR) {
            g_autofree char *text = fr_diagnostic_format(diagnostic);
            return fr_fail(error, FR_ERROR_INVALID, "%s", text);
        }
    }
    return TRUE;
}
