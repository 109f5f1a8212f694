#include "base/json.h"

#include "base/json-syntax.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
    JsonNode *node;
    JsonNode *parent;
    const char *name; /* of its member, or of the list that it is in */
    FrJsonPlaces places;
    gboolean asked_for;
    gboolean asked_about;
    gboolean mistyped;
} Value;

struct FrJson {
    const FrSource *source;
    FrDiagnostics *diagnostics;
    JsonNode *root;
    Value *values; /* in the order of the text */
    guint count;
    GHashTable *by_node;
};

static void index_node(FrJson *json, const GArray *places, JsonNode *node, JsonNode *parent, const char *name)
{
    g_assert(json->count < places->len);
    json->values[json->count] = (Value){node, parent, name, g_array_index(places, FrJsonPlaces, json->count)};
    g_hash_table_insert(json->by_node, node, &json->values[json->count++]);

    if (JSON_NODE_HOLDS_ARRAY(node)) {
        JsonArray *array = json_node_get_array(node);
        for (guint i = 0; i < json_array_get_length(array); i++)
            index_node(json, places, json_array_get_element(array, i), node, name);
    } else if (JSON_NODE_HOLDS_OBJECT(node)) {
        JsonObject *object = json_node_get_object(node);
        g_autoptr(GList) members = json_object_get_members(object);
        for (const GList *member = members; member; member = member->next)
            index_node(json, places, json_object_get_member(object, member->data), node, member->data);
    }
}

static Value *value_of(const FrJson *json, JsonNode *node)
{
    return g_hash_table_lookup(json->by_node, node);
}

static gboolean check_format(FrJson *json, const FrJsonFormat *format)
{
    JsonNode *name = fr_json_required(json, json->root, "format");
    const char *found = fr_json_string(json, name, G_MAXUINT);

    if (!found)
        return FALSE;
    if (strcmp(found, format->name) != 0) {
        fr_diagnostics_error(json->diagnostics, fr_json_place(json, name),
                             _("Expected the format “%s”, but this file is “%s”"), format->name, found);
        return FALSE;
    }
    JsonNode *node = fr_json_required(json, json->root, "version");
    int version;

    if (!fr_json_integer(json, node, 1, G_MAXINT, &version))
        return FALSE;
    if (version > format->version)
        fr_diagnostics_error(
            json->diagnostics, fr_json_place(json, node),
            _("A newer Ferrule saved this file as version %d; this one reads up to version %d"), version,
            format->version);
    return version <= format->version;
}

gboolean fr_json_recognise(const FrSource *source, const FrJsonFormat *format)
{
    g_autofree char *name = g_regex_escape_string(format->name, -1);
    g_autofree char *pattern = g_strdup_printf("\"format\"\\s*+:\\s*+\"%s\"", name);

    return source->text && source->text[strspn(source->text, " \t\n")] == '{' &&
           g_regex_match_simple(pattern, source->text, G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT);
}

FrJson *fr_json_open(const FrSource *source, const FrJsonFormat *format, FrDiagnostics *diagnostics)
{
    g_autoptr(GArray) places = fr_json_check_syntax(source, diagnostics);
    g_autoptr(JsonParser) parser = json_parser_new_immutable();
    g_autoptr(GError) error = NULL;

    if (!places)
        return NULL;
    if (!json_parser_load_from_data(parser, source->text, -1, &error)) {
        fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1}, "%s", error->message);
        return NULL;
    }
    g_autoptr(FrJson) json = g_new0(FrJson, 1);
    json->source = source;
    json->diagnostics = diagnostics;
    json->root = json_node_ref(json_parser_get_root(parser));
    json->values = g_new0(Value, places->len);
    json->by_node = g_hash_table_new(NULL, NULL);
    index_node(json, places, json->root, NULL, "");
    return check_format(json, format) ? g_steal_pointer(&json) : NULL;
}

void fr_json_free(FrJson *json)
{
    g_hash_table_unref(json->by_node);
    g_free(json->values);
    json_node_unref(json->root);
    g_free(json);
}

JsonNode *fr_json_root(const FrJson *json)
{
    return json->root;
}

FrPlace fr_json_place(const FrJson *json, JsonNode *node)
{
    return node ? value_of(json, node)->places.value : (FrPlace){json->source->path, 1, 1};
}

FrPlace fr_json_name_place(const FrJson *json, JsonNode *node)
{
    return node ? value_of(json, node)->places.name : fr_json_place(json, NULL);
}

/* Reports a value once, however many members are then asked of it. */
G_GNUC_PRINTF(3, 4)
static gboolean refuse(FrJson *json, JsonNode *node, const char *format, ...)
{
    Value *value = value_of(json, node);
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!value->mistyped)
        fr_diagnostics_error(json->diagnostics, value->places.value, "%s", message);
    value->mistyped = TRUE;
    return FALSE;
}

static const char *name_of(const FrJson *json, JsonNode *node)
{
    return value_of(json, node)->name;
}

static gboolean holds(JsonNode *node, GType type)
{
    return JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) == type;
}

static gboolean holds_number(JsonNode *node, double min, double max)
{
    return (holds(node, G_TYPE_INT64) || holds(node, G_TYPE_DOUBLE)) && json_node_get_double(node) >= min &&
           json_node_get_double(node) <= max;
}

JsonObject *fr_json_object(FrJson *json, JsonNode *node)
{
    if (node && JSON_NODE_HOLDS_OBJECT(node))
        return json_node_get_object(node);
    if (node)
        refuse(json, node, _("“%s” needs an object in { } here"), name_of(json, node));
    return NULL;
}

JsonNode *fr_json_optional(FrJson *json, JsonNode *object, const char *name)
{
    JsonObject *members = fr_json_object(json, object);

    if (!members)
        return NULL;
    JsonNode *member = json_object_get_member(members, name);
    value_of(json, object)->asked_about = TRUE;
    if (member)
        value_of(json, member)->asked_for = TRUE;
    return member;
}

JsonNode *fr_json_required(FrJson *json, JsonNode *object, const char *name)
{
    JsonNode *member = fr_json_optional(json, object, name);

    if (!member && object && JSON_NODE_HOLDS_OBJECT(object))
        fr_diagnostics_error(json->diagnostics, fr_json_place(json, object), _("“%s” is missing"), name);
    return member;
}

void fr_json_report_unknown(FrJson *json)
{
    for (const Value *value = json->values; value < json->values + json->count; value++) {
        if (value->parent && value_of(json, value->parent)->asked_about && !value->asked_for)
            fr_diagnostics_error(json->diagnostics, value->places.name, _("“%s” is not known here"),
                                 value->name);
    }
}

gboolean fr_json_boolean(FrJson *json, JsonNode *node, gboolean *value)
{
    if (!node)
        return FALSE;
    if (!holds(node, G_TYPE_BOOLEAN))
        return refuse(json, node, _("“%s” must be true or false"), name_of(json, node));
    *value = json_node_get_boolean(node);
    return TRUE;
}

gboolean fr_json_integer(FrJson *json, JsonNode *node, int min, int max, int *value)
{
    if (!node)
        return FALSE;
    if (!holds_number(node, min, max) || json_node_get_double(node) != (int)json_node_get_double(node))
        return refuse(json, node, _("“%s” must be a whole number from %d to %d"), name_of(json, node), min,
                      max);
    *value = (int)json_node_get_double(node);
    return TRUE;
}

gboolean fr_json_number(FrJson *json, JsonNode *node, double min, double max, double *value)
{
    char low[G_ASCII_DTOSTR_BUF_SIZE];
    char high[G_ASCII_DTOSTR_BUF_SIZE];

    if (!node)
        return FALSE;
    if (!holds_number(node, min, max))
        return refuse(json, node, _("“%s” must be a number from %s to %s"), name_of(json, node),
                      g_ascii_formatd(low, sizeof low, "%.15g", min),
                      g_ascii_formatd(high, sizeof high, "%.15g", max));
    *value = json_node_get_double(node);
    return TRUE;
}

gboolean fr_json_choice(FrJson *json, JsonNode *node, const char *const *choices, int *index)
{
    if (!node)
        return FALSE;
    for (int i = 0; holds(node, G_TYPE_STRING) && choices[i]; i++) {
        if (g_ascii_strcasecmp(choices[i], json_node_get_string(node)) == 0) {
            *index = i;
            return TRUE;
        }
    }
    g_autofree char *list = g_strjoinv("\", \"", (char **)choices);
    return refuse(json, node, _("“%s” must be one of \"%s\""), name_of(json, node), list);
}

const char *fr_json_string(FrJson *json, JsonNode *node, guint max_chars)
{
    if (!node)
        return NULL;
    if (!holds(node, G_TYPE_STRING))
        refuse(json, node, _("“%s” must be text in quotation marks"), name_of(json, node));
    else if (g_utf8_strlen(json_node_get_string(node), -1) > max_chars)
        refuse(json, node, _("“%s” is too long: the limit in characters is %u"), name_of(json, node),
               max_chars);
    else
        return json_node_get_string(node);
    return NULL;
}

JsonArray *fr_json_array(FrJson *json, JsonNode *node, guint max_length)
{
    if (!node)
        return NULL;
    if (!JSON_NODE_HOLDS_ARRAY(node))
        refuse(json, node, _("“%s” needs a list in [ ] here"), name_of(json, node));
    else if (json_array_get_length(json_node_get_array(node)) > max_length)
        refuse(json, node, _("“%s” has too many entries: the limit is %u"), name_of(json, node), max_length);
    else
        return json_node_get_array(node);
    return NULL;
}
