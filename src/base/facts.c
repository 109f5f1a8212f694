#include "base/facts.h"

#include "base/number.h"
#include "base/text.h"

static void free_fact(gpointer data)
{
    FrFact *fact = data;
    g_free(fact->key);
    g_free(fact->value);
    g_free(fact->label);
    g_free(fact->text);
    g_free(fact);
}

FrFacts *fr_facts_new(void)
{
    return g_ptr_array_new_with_free_func(free_fact);
}

void fr_facts_add(FrFacts *facts, const char *key, const char *label, const char *value, const char *text)
{
    FrFact *fact = g_new0(FrFact, 1);

    fact->key = g_strdup(key);
    fact->value = g_utf8_make_valid(value, -1);
    fact->label = g_strdup(label);
    fact->text = fr_text_printable(text ? text : value, G_MAXSIZE);
    g_ptr_array_add(facts, fact);
}

void fr_facts_add_number(FrFacts *facts, const char *key, const char *label, gint64 value, const char *text)
{
    g_autofree char *digits = fr_format_fixed(value, 0);

    fr_facts_add(facts, key, label, digits, text);
    ((FrFact *)facts->pdata[facts->len - 1])->is_number = TRUE;
}

const char *fr_facts_value(const FrFacts *facts, const char *key)
{
    for (guint i = 0; i < facts->len; i++) {
        const FrFact *fact = facts->pdata[i];
        if (g_str_equal(fact->key, key))
            return fact->value;
    }
    return NULL;
}
