#pragma once

#include <gio/gio.h>

#define FR_ERROR (fr_error_quark())

typedef enum {
    FR_ERROR_INVALID,      /* a bad file or value */
    FR_ERROR_USAGE,        /* a bad command line */
    FR_ERROR_PORT,         /* the port cannot be opened or set up */
    FR_ERROR_DISCONNECTED, /* the port has gone */
    FR_ERROR_TIMEOUT,      /* no usable reply in time */
    FR_ERROR_DAMAGED,      /* a reply that cannot be right */
    FR_ERROR_WRONG_DEVICE,
    FR_ERROR_REFUSED, /* the unit cannot do it, will not, or must not be asked */
} FrError;

GQuark fr_error_quark(void);

/* Sets an FR_ERROR and returns FALSE, so that a check and its message are one statement. */
gboolean fr_fail(GError **error, FrError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Moves `cause` into `error` and returns FALSE. */
gboolean fr_propagate(GError **error, GError **cause);

/* TRUE for a fault of the line, after which the same request may well succeed. */
gboolean fr_error_is_line_fault(const GError *error);
gboolean fr_error_is_cancelled(const GError *error);
