/* Values that a user fills in: a form in the window, options on the command line. */
#pragma once

#include <glib.h>

typedef enum {
    FR_FIELD_TEXT,
    FR_FIELD_NUMBER,
    FR_FIELD_CHOICE,
    FR_FIELD_FLAG
} FrFieldKind;

/* A list of fields ends with one that has no id. NULL is an empty list. */
typedef struct {
    const char *id;    /* the option's name */
    const char *title; /* N_() */
    FrFieldKind kind;
    const char *fallback; /* NULL when it must be given; a flag is "0" or "1" */
    gint64 min, max;
    const char *const *choices;
    gboolean (*validate)(const char *text, GError **error); /* optional */
} FrField;

/* Field ids to the text given. */
typedef GHashTable FrValues;

FrValues *fr_values_new(void);
FrValues *fr_values_copy(FrValues *values);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrValues, g_hash_table_unref)

void fr_values_set(FrValues *values, const char *id, const char *text);

gboolean fr_field_check(const FrField *field, const char *text, GError **error);
/* Checks each field's value, and fills in the fallbacks. */
gboolean fr_values_complete(FrValues *values, const FrField *fields, GError **error);

/* For completed values. A flag's number is 0 or 1. */
const char *fr_values_text(FrValues *values, const char *id);
gint64 fr_values_number(FrValues *values, const char *id);
