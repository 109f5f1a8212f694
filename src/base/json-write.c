/* json-glib's own generator gives every value a line. No format stores a fraction, so none is written. */
#include "base/json.h"

#include <string.h>

enum {
    INDENT = 2,
    LONGEST_INLINE = 100
};

static void append_node(GString *text, JsonNode *node, int depth);

JsonBuilder *fr_json_begin(const FrJsonFormat *format)
{
    JsonBuilder *builder = json_builder_begin_object(json_builder_new());

    fr_json_add_string(builder, "format", format->name);
    fr_json_add_integer(builder, "version", format->version);
    return builder;
}

void fr_json_add_boolean(JsonBuilder *builder, const char *name, gboolean value)
{
    json_builder_add_boolean_value(json_builder_set_member_name(builder, name), value);
}

void fr_json_add_integer(JsonBuilder *builder, const char *name, gint64 value)
{
    json_builder_add_int_value(json_builder_set_member_name(builder, name), value);
}

void fr_json_add_string(JsonBuilder *builder, const char *name, const char *value)
{
    json_builder_add_string_value(json_builder_set_member_name(builder, name), value);
}

/* What cannot be seen is escaped, so that reading, which makes every space a plain one, keeps it. */
static void append_string(GString *text, const char *string)
{
    g_autofree char *valid = g_utf8_make_valid(string, -1);

    g_string_append_c(text, '"');
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        gboolean is_seen = letter == ' ' || letter > 0xFFFF || g_unichar_isgraph(letter);
        if (letter == '"' || letter == '\\' || letter == '\n')
            g_string_append_printf(text, "\\%c", letter == '\n' ? 'n' : *at);
        else if (is_seen)
            g_string_append_unichar(text, letter);
        else
            g_string_append_printf(text, "\\u%04x", letter);
    }
    g_string_append_c(text, '"');
}

static gboolean is_container(JsonNode *node)
{
    return JSON_NODE_HOLDS_OBJECT(node) || JSON_NODE_HOLDS_ARRAY(node);
}

static void append_item(GPtrArray *items, const char *name, JsonNode *node, int depth)
{
    GString *item = g_string_new(NULL);

    if (name) {
        append_string(item, name);
        g_string_append(item, ": ");
    }
    append_node(item, node, depth);
    g_ptr_array_add(items, g_string_free(item, FALSE));
}

static void append_container(GString *text, JsonNode *node, int depth)
{
    JsonObject *object = JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
    g_autoptr(GList) children =
        object ? json_object_get_members(object) : json_array_get_elements(json_node_get_array(node));
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    gboolean is_plain = depth > 0;

    for (const GList *at = children; at; at = at->next) {
        JsonNode *child = object ? json_object_get_member(object, at->data) : at->data;
        append_item(items, object ? at->data : NULL, child, depth + 1);
        is_plain = is_plain && !is_container(child);
    }
    g_ptr_array_add(items, NULL);

    g_autofree char *line = g_strjoinv(", ", (char **)items->pdata);
    g_string_append_c(text, object ? '{' : '[');
    if (is_plain && g_utf8_strlen(line, -1) <= LONGEST_INLINE) {
        g_string_append(text, line);
    } else {
        for (char **item = (char **)items->pdata; *item; item++)
            g_string_append_printf(text, "\n%*s%s%s", (depth + 1) * INDENT, "", *item, item[1] ? "," : "");
        g_string_append_printf(text, "\n%*s", depth * INDENT, "");
    }
    g_string_append_c(text, object ? '}' : ']');
}

static void append_node(GString *text, JsonNode *node, int depth)
{
    GType type = json_node_get_value_type(node);

    if (is_container(node))
        append_container(text, node, depth);
    else if (type == G_TYPE_STRING)
        append_string(text, json_node_get_string(node));
    else if (type == G_TYPE_INT64)
        g_string_append_printf(text, "%" G_GINT64_FORMAT, json_node_get_int(node));
    else if (type == G_TYPE_BOOLEAN)
        g_string_append(text, json_node_get_boolean(node) ? "true" : "false");
    else
        g_string_append(text, "null");
}

GBytes *fr_json_end(JsonBuilder *builder)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(builder));
    GString *text = g_string_new(NULL);

    append_node(text, root, 0);
    return g_string_free_to_bytes(g_string_append_c(text, '\n'));
}
