/* An ordered list of results, each readable by a person and by a script. */
#pragma once

#include <glib.h>

typedef struct {
    char *key;   /* for scripts: never translated */
    char *value; /* for scripts: never translated */
    gboolean is_number;
    char *label;
    char *text;
} FrFact;

typedef GPtrArray FrFacts; /* of FrFact */

FrFacts *fr_facts_new(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrFacts, g_ptr_array_unref)

/* `text` is the value in words, or NULL when the value reads well as it is. */
void fr_facts_add(FrFacts *facts, const char *key, const char *label, const char *value, const char *text);
void fr_facts_add_number(FrFacts *facts, const char *key, const char *label, gint64 value, const char *text);
const char *fr_facts_value(const FrFacts *facts, const char *key);
