#include "service/fields.h"

#include "base/error.h"
#include "base/number.h"

#include <glib/gi18n.h>

FrValues *fr_values_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

FrValues *fr_values_copy(FrValues *values)
{
    FrValues *copy = fr_values_new();
    GHashTableIter iter;
    gpointer id, text;

    if (!values)
        return copy;
    g_hash_table_iter_init(&iter, values);
    while (g_hash_table_iter_next(&iter, &id, &text))
        fr_values_set(copy, id, text);
    return copy;
}

void fr_values_set(FrValues *values, const char *id, const char *text)
{
    g_hash_table_insert(values, g_strdup(id), g_strdup(text));
}

static const char *find_choice(const FrField *field, const char *text)
{
    for (const char *const *choice = field->choices; *choice; choice++)
        if (g_ascii_strcasecmp(*choice, text) == 0)
            return *choice;
    return NULL;
}

static gboolean check_kind(const FrField *field, const char *text, GError **error)
{
    gint64 number;

    if (field->kind == FR_FIELD_NUMBER)
        return fr_parse_integer(text, field->min, field->max, &number, error);
    if (field->kind == FR_FIELD_FLAG)
        return fr_parse_integer(text, 0, 1, &number, error);
    if (field->kind == FR_FIELD_CHOICE && !find_choice(field, text)) {
        g_autofree char *choices = g_strjoinv(", ", (char **)field->choices);
        return fr_fail(error, FR_ERROR_INVALID, _("“%s” is not one of %s"), text, choices);
    }
    return TRUE;
}

gboolean fr_field_check(const FrField *field, const char *text, GError **error)
{
    if (check_kind(field, text, error) && (!field->validate || field->validate(text, error)))
        return TRUE;
    g_prefix_error(error, "%s: ", _(field->title));
    return FALSE;
}

gboolean fr_values_complete(FrValues *values, const FrField *fields, GError **error)
{
    for (const FrField *field = fields; field && field->id; field++) {
        const char *given = fr_values_text(values, field->id);
        const char *text = given ? given : field->fallback;

        if (!text)
            return fr_fail(error, FR_ERROR_USAGE, _("A value is missing: %s (--%s)"), _(field->title),
                           field->id);
        if (!fr_field_check(field, text, error))
            return FALSE;
        fr_values_set(values, field->id, field->kind == FR_FIELD_CHOICE ? find_choice(field, text) : text);
    }
    return TRUE;
}

const char *fr_values_text(FrValues *values, const char *id)
{
    return g_hash_table_lookup(values, id);
}

gint64 fr_values_number(FrValues *values, const char *id)
{
    const char *text = fr_values_text(values, id);
    gint64 number = 0;

    if (text)
        fr_parse_integer(text, -G_MAXINT64, G_MAXINT64, &number, NULL);
    return number;
}
