#include "ui/monitor/lane.h"

#include "base/error.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    MOST_DECIMALS = 6
};

GArray *fr_lanes_list_signals(const GArray *lanes)
{
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (guint i = 0; i < lanes->len; i++) {
        const FrLane *lane = &g_array_index(lanes, FrLane, i);
        for (FrSignal signal = lane->signal; signal < lane->signal + MAX(lane->words, 1); signal++)
            g_array_append_val(signals, signal);
    }
    return fr_signals_distinct(signals);
}

const FrSeries *fr_lane_series(const FrLane *lane, FrHistory *history)
{
    return lane->decode ? fr_history_decoded(history, lane->signal, MAX(lane->words, 1), lane->decode)
                        : fr_history_series(history, lane->signal);
}

char *fr_lane_describe(const FrLane *lane)
{
    return lane->label ? g_strdup_printf("%s (%s)", lane->name, lane->label) : g_strdup(lane->name);
}

/* The decimals that show the number exactly, or 0 if that takes more than `most`. */
static int decimals_of(double number, int most)
{
    for (int decimals = 0; decimals <= most; decimals++, number *= 10)
        if (fabs(number - round(number)) < 1e-9)
            return decimals;
    return 0;
}

static char *format_number(const FrLane *lane, double value, int more_decimals)
{
    if (isnan(value))
        return g_strdup("–");

    double shown = value * lane->scale + lane->offset;
    int telling = CLAMP((int)ceil(-log10(fabs(lane->scale)) - 1e-9), 0, MOST_DECIMALS);
    int decimals = MAX(telling, MAX(decimals_of(lane->scale, telling + 1), decimals_of(lane->offset, 2))) +
                   more_decimals;
    gboolean is_float = lane->decode && (value != round(value) || fabs(value) > G_MAXUINT32);
    g_autofree char *number =
        is_float ? g_strdup_printf("%.6g", shown) : g_strdup_printf("%.*f", decimals, shown);

    return g_strconcat(number, lane->unit ? " " : NULL, lane->unit, NULL);
}

char *fr_lane_format(const FrLane *lane, double value)
{
    return format_number(lane, value, 0);
}

char *fr_lane_format_mean(const FrLane *lane, double mean)
{
    return lane->kind == FR_SIGNAL_LOGIC && !isnan(mean) ? g_strdup_printf("%.1f %%", mean * 100)
                                                         : format_number(lane, mean, 1);
}

gboolean fr_lane_parse_number(const char *text, double *number, GError **error)
{
    g_autofree char *plain = g_strdelimit(g_strstrip(g_strdup(text)), ",", '.');
    char *end;

    *number = g_ascii_strtod(plain, &end);
    return (*plain && !*end && fabs(*number) < 1e15) ||
           fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number"), text);
}
