#include "base/error.h"

GQuark fr_error_quark(void)
{
    return g_quark_from_static_string("ferrule-error");
}

gboolean fr_fail(GError **error, FrError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(FR_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean fr_propagate(GError **error, GError **cause)
{
    g_propagate_error(error, g_steal_pointer(cause));
    return FALSE;
}

gboolean fr_error_is_line_fault(const GError *error)
{
    return g_error_matches(error, FR_ERROR, FR_ERROR_TIMEOUT) ||
           g_error_matches(error, FR_ERROR, FR_ERROR_DAMAGED);
}

gboolean fr_error_is_cancelled(const GError *error)
{
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}
