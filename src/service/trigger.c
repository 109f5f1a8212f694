#include "service/trigger.h"

#include "base/error.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

enum {
    MOST_TERMS = 256,
    LONGEST_MARGIN_S = 600,
    QUANTITY_DECIMALS = 6
};

/* How a value stands to a level or, for an edge, to the value before it. */
typedef enum {
    BELOW = 1 << 0,
    EQUAL = 1 << 1,
    ABOVE = 1 << 2
} Relation;

typedef struct {
    const char *text;
    Relation relation;
    gboolean is_edge;
} Operator;

static const Operator operators[] = {
    {":rise", ABOVE, TRUE}, {":fall", BELOW, TRUE}, {":change", ABOVE | BELOW, TRUE},
    {">=", ABOVE | EQUAL},  {"<=", BELOW | EQUAL},  {"!=", ABOVE | BELOW},
    {">", ABOVE},           {"<", BELOW},           {"=", EQUAL},
};

typedef struct {
    FrSignal signal;
    const Operator *test;
    double level;
    double before, now; /* NAN while not known */
} Term;

struct FrTrigger {
    GArray *terms;
    gboolean pending, fired;
    gint64 time_us; /* of the pending change, or of the firing */
};

static Relation relate(double value, double other)
{
    return value < other ? BELOW : value > other ? ABOVE : value == other ? EQUAL : 0;
}

static gboolean parse_level(const FrSignalGroup *group, const char *text, double *level, GError **error)
{
    gsize length = strlen(text), unit = group->unit && group->scale != 0 ? strlen(group->unit) : 0;
    gint64 number;

    if (unit == 0 || length <= unit || g_ascii_strcasecmp(text + length - unit, group->unit) != 0) {
        gboolean good = fr_parse_integer(text, group->min, group->max, &number, error);
        *level = good ? (double)number : 0;
        return good;
    }

    g_autofree char *digits = g_strndup(text, length - unit);
    if (!fr_parse_fixed(digits, QUANTITY_DECIMALS, &number, error))
        return FALSE;
    /* Rounding keeps a quantity that is a whole count from missing it by a hair. */
    *level = round((double)number / group->scale) / pow(10, QUANTITY_DECIMALS);
    return TRUE;
}

static gboolean can_come_true(const FrSignalGroup *group, const Term *term)
{
    Relation possible = relate(group->min, term->level) | relate(group->max, term->level);

    if (possible == (BELOW | ABOVE) && term->level == round(term->level))
        possible |= EQUAL;
    return (possible & term->test->relation) != 0;
}

static const Operator *find_operator(const char *text)
{
    for (gsize i = 0; i < G_N_ELEMENTS(operators); i++) {
        gsize length = strlen(operators[i].text);
        if (g_ascii_strncasecmp(text, operators[i].text, length) == 0 &&
            operators[i].is_edge == !text[length])
            return &operators[i];
    }
    return NULL;
}

static gboolean parse_term(FrTrigger *trigger, const FrSignalGroup *groups, const char *text, GError **error)
{
    g_autofree char *names = g_strndup(text, strcspn(text, ":<>!="));
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    Term term = {.test = find_operator(text + strlen(names)), .before = NAN, .now = NAN};

    if (!term.test)
        return fr_fail(error, FR_ERROR_INVALID,
                       _("“%s” is not a condition. Write a signal and then :rise, :fall, :change, or a "
                         "comparison such as =1 or >100"),
                       text);
    if (!fr_signals_parse(groups, names, signals, error))
        return FALSE;

    const FrSignalGroup *group = fr_signal_group(groups, g_array_index(signals, FrSignal, 0));
    if (!term.test->is_edge) {
        if (!parse_level(group, text + strlen(names) + strlen(term.test->text), &term.level, error))
            return FALSE;
        if (!can_come_true(group, &term))
            return fr_fail(error, FR_ERROR_INVALID, _("“%s” can never be true"), text);
    }
    for (guint i = 0; i < signals->len; i++) {
        term.signal = g_array_index(signals, FrSignal, i);
        g_array_append_val(trigger->terms, term);
    }
    return trigger->terms->len <= MOST_TERMS ||
           fr_fail(error, FR_ERROR_INVALID, _("A trigger can test at most %d signals"), MOST_TERMS);
}

/* Spaces separate terms, but not around an operator or before a unit that ends the term. */
static GStrv split_terms(const char *condition)
{
    g_autofree char *valid = g_utf8_make_valid(condition, -1);
    g_autoptr(GRegex) loose = g_regex_new("\\s*([:<>!=])\\s*|(\\d)\\s+(?=\\pL+\\s*([,&]|$))", 0, 0, NULL);
    g_autofree char *tight = g_regex_replace(loose, valid, -1, 0, "\\1\\2", 0, NULL);

    return g_strsplit_set(tight, ",& \t", -1);
}

FrTrigger *fr_trigger_parse(const FrSignalGroup *groups, const char *condition, GError **error)
{
    g_autoptr(FrTrigger) trigger = g_new0(FrTrigger, 1);
    g_auto(GStrv) terms = split_terms(condition);

    trigger->terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (char **term = terms; *term; term++)
        if (**term && !parse_term(trigger, groups, *term, error))
            return NULL;
    if (trigger->terms->len > 0)
        return g_steal_pointer(&trigger);
    fr_fail(error, FR_ERROR_INVALID, _("The trigger has no condition"));
    return NULL;
}

gboolean fr_trigger_parse_margin(const char *text, gint64 *us, GError **error)
{
    return (fr_parse_fixed(text, 6, us, NULL) && *us <= LONGEST_MARGIN_S * G_TIME_SPAN_SECOND) ||
           fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number of seconds from 0 to %d"), text,
                   LONGEST_MARGIN_S);
}

void fr_trigger_free(FrTrigger *trigger)
{
    g_array_unref(trigger->terms);
    g_free(trigger);
}

void fr_trigger_list_signals(const FrTrigger *trigger, GArray *signals)
{
    for (guint i = 0; i < trigger->terms->len; i++)
        g_array_append_val(signals, g_array_index(trigger->terms, Term, i).signal);
}

static void judge_change(FrTrigger *trigger)
{
    gboolean holds = TRUE, is_new = FALSE;

    for (guint i = 0; i < trigger->terms->len; i++) {
        Term *term = &g_array_index(trigger->terms, Term, i);
        Relation wanted = term->test->relation;

        holds = holds && (relate(term->now, term->test->is_edge ? term->before : term->level) & wanted);
        is_new = is_new || term->test->is_edge || (relate(term->before, term->level) & ~wanted);
        term->before = term->now;
    }
    trigger->pending = FALSE;
    trigger->fired = holds && is_new;
}

/* A second sample of one signal is a new change even if the clock has not moved. */
static gboolean begins_new_change(const FrTrigger *trigger, const FrSample *sample)
{
    for (guint i = 0; i < trigger->terms->len; i++) {
        const Term *term = &g_array_index(trigger->terms, Term, i);
        if (term->signal == sample->signal && !isnan(term->now) && term->now != term->before)
            return TRUE;
    }
    return sample->time_us != trigger->time_us || sample->signal == FR_SIGNAL_GAP;
}

void fr_trigger_feed(FrTrigger *trigger, const FrSample *sample)
{
    if (trigger->pending && begins_new_change(trigger, sample))
        judge_change(trigger);
    for (guint i = 0; !trigger->fired && i < trigger->terms->len; i++) {
        Term *term = &g_array_index(trigger->terms, Term, i);
        if (sample->signal == FR_SIGNAL_GAP) {
            term->before = term->now = NAN;
        } else if (sample->signal == term->signal) {
            term->now = sample->value;
            trigger->pending = TRUE;
            trigger->time_us = sample->time_us;
        }
    }
}

gboolean fr_trigger_has_fired(FrTrigger *trigger, gint64 fed_until_us, gint64 *time_us)
{
    if (trigger->pending && trigger->time_us <= fed_until_us)
        judge_change(trigger);
    *time_us = trigger->time_us;
    return trigger->fired;
}
