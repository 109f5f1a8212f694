/* Ferrule's versioned JSON files: read with a place for every problem, and written the same way each time.
 *
 * A reader asks for members and values, and checks the diagnostics once at the end. Every function takes
 * NULL for a node and then does nothing, so an optional member that is absent keeps its default:
 *
 *     fr_json_integer(json, fr_json_optional(json, root, "tempo"), 1, 255, &tempo);
 */
#pragma once

#include "base/source.h"

#include <json-glib/json-glib.h>

enum {
    FR_JSON_MAX_DEPTH = 32,
    FR_JSON_MAX_VALUES = 250000
};

typedef struct {
    const char *name; /* the "format" member */
    int version;      /* the one written, and the newest read */
} FrJsonFormat;

typedef struct FrJson FrJson;

/* TRUE if the file names this format, even when it is broken further on. */
gboolean fr_json_recognise(const FrSource *source, const FrJsonFormat *format);

/* NULL, with a diagnostic, unless it is a JSON object of this format in a version that can be read.
 * `source` and `diagnostics` must outlive the reader, which owns every node and string that it gives. */
FrJson *fr_json_open(const FrSource *source, const FrJsonFormat *format, FrDiagnostics *diagnostics);
void fr_json_free(FrJson *json);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrJson, fr_json_free)

JsonNode *fr_json_root(const FrJson *json);

/* Where a value, or the name of its member, begins; the start of the file for NULL. */
FrPlace fr_json_place(const FrJson *json, JsonNode *node);
FrPlace fr_json_name_place(const FrJson *json, JsonNode *node);

/* A member of `object`, or NULL. Each reports an `object` that is not one. */
JsonNode *fr_json_required(FrJson *json, JsonNode *object, const char *name);
JsonNode *fr_json_optional(FrJson *json, JsonNode *object, const char *name);

/* Reports each member that nobody asked for, in every object that was asked about. Call it last. */
void fr_json_report_unknown(FrJson *json);

/* Each reports a wrong type or range, and then returns FALSE or NULL and leaves `value` alone. */
gboolean fr_json_boolean(FrJson *json, JsonNode *node, gboolean *value);
gboolean fr_json_integer(FrJson *json, JsonNode *node, int min, int max, int *value);
gboolean fr_json_number(FrJson *json, JsonNode *node, double min, double max, double *value);
/* `choices` ends with NULL; letter case does not matter. */
gboolean fr_json_choice(FrJson *json, JsonNode *node, const char *const *choices, int *index);
const char *fr_json_string(FrJson *json, JsonNode *node, guint max_chars);
JsonArray *fr_json_array(FrJson *json, JsonNode *node, guint max_length);
JsonObject *fr_json_object(FrJson *json, JsonNode *node);

/* A builder inside the root object, after "format" and "version". */
JsonBuilder *fr_json_begin(const FrJsonFormat *format);
void fr_json_add_boolean(JsonBuilder *builder, const char *name, gboolean value);
void fr_json_add_integer(JsonBuilder *builder, const char *name, gint64 value);
void fr_json_add_string(JsonBuilder *builder, const char *name, const char *value);

/* Closes the root object. Members keep their order, and a short list or object of plain values takes
 * one line. */
GBytes *fr_json_end(JsonBuilder *builder);
