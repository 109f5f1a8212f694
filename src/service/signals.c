#include "service/signals.h"

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "base/trace.h"

#include <glib/gi18n.h>
#include <string.h>

const FrSignalGroup *fr_signal_group(const FrSignalGroup *groups, FrSignal signal)
{
    return &groups[FR_SIGNAL_GROUP(signal)];
}

gboolean fr_signal_exists(const FrSignalGroup *groups, FrSignal signal)
{
    for (guint index = 0; groups[index].prefix; index++)
        if (index == FR_SIGNAL_GROUP(signal))
            return FR_SIGNAL_NUMBER(signal) - groups[index].first < MAX(groups[index].count, 1);
    return FALSE;
}

const char *fr_signal_name(const FrSignalGroup *groups, FrSignal signal)
{
    if (signal == FR_SIGNAL_GAP)
        return g_intern_static_string(FR_TRACE_GAP);

    const FrSignalGroup *group = fr_signal_group(groups, signal);
    char name[64];

    g_snprintf(name, sizeof name, "%s%u", group->prefix, FR_SIGNAL_NUMBER(signal));
    return g_intern_string(group->count ? name : group->prefix);
}

static gboolean fail_unknown(const FrSignalGroup *groups, const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (const FrSignalGroup *group = groups; group->prefix; group++) {
        g_string_append_printf(known, "%s%s", known->len ? ", " : "", group->prefix);
        if (group->count)
            g_string_append_printf(known, "%u..%s%u", group->first, group->prefix,
                                   group->first + group->count - 1);
    }
    return fr_fail(error, FR_ERROR_INVALID, _("There is no signal “%s”. This device has %s"), name,
                   known->str);
}

gboolean fr_signal_parse(const FrSignalGroup *groups, const char *name, FrSignal *signal, GError **error)
{
    g_autofree char *latin = fr_text_latinise(name);

    g_strstrip(latin);
    for (const FrSignalGroup *group = groups; group->prefix; group++) {
        gint64 number = 0;
        if (g_ascii_strncasecmp(latin, group->prefix, strlen(group->prefix)) != 0)
            continue;

        const char *rest = latin + strlen(group->prefix);
        if (group->count
                ? g_ascii_isdigit(*rest) &&
                      fr_parse_integer(rest, group->first, group->first + group->count - 1, &number, NULL)
                : !*rest) {
            *signal = FR_SIGNAL(group - groups, number);
            return TRUE;
        }
    }
    return fail_unknown(groups, name, error);
}

gboolean fr_signals_parse(const FrSignalGroup *groups, const char *text, GArray *signals, GError **error)
{
    const char *dots = strstr(text, "..");
    g_autofree char *first_name = dots ? g_strndup(text, (gsize)(dots - text)) : g_strdup(text);
    FrSignal first = 0, last = 0;

    if (!fr_signal_parse(groups, first_name, &first, error))
        return FALSE;

    const char *end = dots ? dots + 2 : text;
    g_autofree char *last_name =
        g_strconcat(g_ascii_isdigit(*end) ? fr_signal_group(groups, first)->prefix : "", end, NULL);
    if (!fr_signal_parse(groups, last_name, &last, error))
        return FALSE;
    if (FR_SIGNAL_GROUP(first) != FR_SIGNAL_GROUP(last) || first > last)
        return fr_fail(error, FR_ERROR_INVALID,
                       _("“%s” is not a range: it must go upwards within one kind of signal"), text);
    for (FrSignal signal = first; signal <= last; signal++)
        g_array_append_val(signals, signal);
    return TRUE;
}

gboolean fr_readings_parse(const FrSignalGroup *groups, const char *text, GArray *readings, GError **error)
{
    const char *equals = strchr(text, '=');
    if (!equals)
        return fr_fail(error, FR_ERROR_USAGE, _("“%s” is not of the form SIGNAL=VALUE"), text);

    g_autofree char *names = g_strndup(text, (gsize)(equals - text));
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    if (!fr_signals_parse(groups, names, signals, error))
        return FALSE;

    const FrSignalGroup *group = fr_signal_group(groups, g_array_index(signals, FrSignal, 0));
    gint64 value;
    if (!fr_parse_integer(equals + 1, group->min, group->max, &value, error)) {
        g_prefix_error(error, "%s: ", names);
        return FALSE;
    }
    for (guint i = 0; i < signals->len; i++) {
        FrReading reading = {g_array_index(signals, FrSignal, i), (gint32)value};
        g_array_append_val(readings, reading);
    }
    return TRUE;
}

GArray *fr_signals_all(const FrSignalGroup *groups, FrSignalFlags without)
{
    GArray *signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (const FrSignalGroup *group = groups; group->prefix; group++) {
        for (guint i = 0; !(group->flags & without) && i < MAX(group->count, 1); i++) {
            FrSignal signal = FR_SIGNAL(group - groups, group->first + i);
            g_array_append_val(signals, signal);
        }
    }
    return signals;
}

int fr_signal_compare(gconstpointer a, gconstpointer b)
{
    FrSignal first = *(const FrSignal *)a, second = *(const FrSignal *)b;
    return (first > second) - (first < second);
}

GArray *fr_signals_distinct(const GArray *signals)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GArray *distinct = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (guint i = 0; i < signals->len; i++)
        if (g_hash_table_add(seen, GUINT_TO_POINTER(g_array_index(signals, FrSignal, i))))
            g_array_append_val(distinct, g_array_index(signals, FrSignal, i));
    return distinct;
}

GArray *fr_readings_new(const GArray *signals)
{
    GArray *readings = g_array_sized_new(FALSE, FALSE, sizeof(FrReading), signals->len);

    for (guint i = 0; i < signals->len; i++) {
        FrReading reading = {g_array_index(signals, FrSignal, i), 0};
        g_array_append_val(readings, reading);
    }
    return readings;
}
