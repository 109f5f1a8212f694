/* A strict pass over JSON text ahead of json-glib, which has no nesting limit, keeps no places, and lets
 * a repeated member replace the first in silence. Private to json.c. */
#pragma once

#include "base/json.h"

typedef struct {
    FrPlace name; /* of the member; the same as `value` in a list */
    FrPlace value;
} FrJsonPlaces;

/* FrJsonPlaces for every value in the order of the text, or NULL with a diagnostic. */
GArray *fr_json_check_syntax(const FrSource *source, FrDiagnostics *diagnostics);
