#include "ui/monitor/lane.h"

#include "base/error.h"
#include "base/text.h"
#include "ui/kit/dialogs.h"

#include <glib/gi18n.h>
#include <math.h>

#define SETTING_PREFIX "monitor.lane."

enum {
    WIDEST_FIXED_RANGE = 4096,
    LONGEST_UNIT = 12,
    MOST_DECIMALS = 6
};

gboolean fr_lane_parse_number(const char *text, double *number, GError **error)
{
    g_autofree char *plain = g_strdelimit(g_strstrip(g_strdup(text)), ",", '.');
    char *end;

    *number = g_ascii_strtod(plain, &end);
    return (*plain && !*end && fabs(*number) < 1e15) ||
           fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number"), text);
}

static gboolean check_offset(const char *text, GError **error)
{
    double number;
    return fr_lane_parse_number(text, &number, error);
}

static gboolean check_scale(const char *text, GError **error)
{
    double number;
    return !*text ||
           (fr_lane_parse_number(text, &number, error) &&
            (number != 0 || fr_fail(error, FR_ERROR_INVALID, _("A scale of 0 would hide the signal"))));
}

#define LABEL_FIELD                                                                                          \
    {                                                                                                        \
        "label", N_("Wired to"), FR_FIELD_TEXT, ""                                                           \
    }

static const FrField logic_fields[] = {LABEL_FIELD, {0}};
static const FrField number_fields[] = {
    LABEL_FIELD,
    {"scale", N_("Scale"), FR_FIELD_TEXT, "", .validate = check_scale},
    {"offset", N_("Offset"), FR_FIELD_TEXT, "0", .validate = check_offset},
    {"unit", N_("Unit"), FR_FIELD_TEXT, ""},
    {"curve", N_("Draw as a curve"), FR_FIELD_FLAG, "0"},
    {"fit", N_("Stretch the curve to fill its lane"), FR_FIELD_FLAG, "0"},
    {0},
};

static const FrSignalGroup *all_groups(FrStation *station)
{
    return fr_station_get_device(station)->models->signals;
}

static char *setting_key(FrStation *station, FrSignal signal, const char *field)
{
    return g_strconcat(SETTING_PREFIX, fr_signal_name(all_groups(station), signal), ".", field, NULL);
}

static const char *setting(FrStation *station, FrSignal signal, const char *field)
{
    g_autofree char *key = setting_key(station, signal, field);
    return fr_station_get_setting(station, key);
}

static double number_setting(FrStation *station, FrSignal signal, const char *field, double fallback)
{
    const char *text = setting(station, signal, field);
    double number;

    return text && fr_lane_parse_number(text, &number, NULL) ? number : fallback;
}

gboolean fr_lane_owns_setting(const char *key)
{
    return g_str_has_prefix(key, SETTING_PREFIX);
}

FrLane fr_lane_for_signal(FrStation *station, FrSignal signal)
{
    const FrSignalGroup *group = fr_signal_group(all_groups(station), signal);
    double own_scale = number_setting(station, signal, "scale", 0);
    const char *own_unit = setting(station, signal, "unit");
    gboolean is_curve = number_setting(station, signal, "curve", group->kind == FR_SIGNAL_ANALOG) != 0;
    g_autofree char *unit = own_unit ? fr_text_printable(own_unit, LONGEST_UNIT) : NULL;

    return (FrLane){
        .signal = signal,
        .name = fr_signal_name(all_groups(station), signal),
        .label = g_intern_string(fr_station_get_label(station, signal)),
        .kind = group->kind == FR_SIGNAL_LOGIC ? FR_SIGNAL_LOGIC
                : is_curve                     ? FR_SIGNAL_ANALOG
                                               : FR_SIGNAL_CODE,
        .scale = own_scale != 0      ? own_scale
                 : group->scale != 0 ? group->scale
                                     : 1,
        .offset = number_setting(station, signal, "offset", 0),
        .unit = g_intern_string(unit || own_scale != 0 ? unit : group->unit),
        .min = group->min,
        .max = group->max,
        .fits =
            number_setting(station, signal, "fit", (double)group->max - group->min > WIDEST_FIXED_RANGE) != 0,
    };
}

typedef struct {
    FrStation *station; /* the dialog's parent keeps it */
    FrSignal signal;
    const FrField *fields;
} Edit;

static void keep_edit(GtkWidget *parent, FrValues *values, gpointer data)
{
    const Edit *edit = data;

    for (const FrField *field = edit->fields; field->id; field++) {
        g_autofree char *key = setting_key(edit->station, edit->signal, field->id);
        g_autofree char *text = g_strstrip(g_strdup(fr_values_text(values, field->id)));

        if (field != edit->fields)
            fr_station_set_setting(edit->station, key, *text ? text : NULL);
        else if (g_strcmp0(text, fr_station_get_label(edit->station, edit->signal)) != 0)
            fr_station_set_label(edit->station, edit->signal, text);
    }
}

static char *explain_scale(const FrSignalGroup *group)
{
    if (group->kind == FR_SIGNAL_LOGIC)
        return NULL;
    if (!group->unit)
        return g_strdup_printf(_("The unit reports %d to %d. The chart shows that × scale + offset."),
                               group->min, group->max);
    return g_strdup_printf(
        _("The unit reports %d to %d. The chart shows that × scale + offset. Leave the scale empty for %s."),
        group->min, group->max, group->unit);
}

void fr_lane_edit(FrStation *station, FrSignal signal, GtkWidget *parent)
{
    FrLane lane = fr_lane_for_signal(station, signal);
    Edit edit = {station, signal, lane.kind == FR_SIGNAL_LOGIC ? logic_fields : number_fields};
    g_autofree char *body = explain_scale(fr_signal_group(all_groups(station), signal));
    g_autoptr(FrValues) values = fr_values_new();

    for (const FrField *field = edit.fields; field->id; field++)
        if (setting(station, signal, field->id))
            fr_values_set(values, field->id, setting(station, signal, field->id));
    fr_values_set(values, "label", lane.label ? lane.label : "");
    fr_values_set(values, "curve", lane.kind == FR_SIGNAL_ANALOG ? "1" : "0");
    fr_values_set(values, "fit", lane.fits ? "1" : "0");
    fr_dialog_ask_values(parent, lane.name, body, _("Apply"), edit.fields, values, keep_edit,
                         g_memdup2(&edit, sizeof edit), g_free);
}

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

static int decimals_of(double number, int most)
{
    int decimals = 0;

    for (; decimals < most && fabs(number - round(number)) > 1e-9; decimals++)
        number *= 10;
    return decimals;
}

static char *format_number(const FrLane *lane, double value, int more_decimals)
{
    if (isnan(value))
        return g_strdup("–");

    double shown = value * lane->scale + lane->offset;
    int telling = CLAMP((int)ceil(-log10(fabs(lane->scale)) - 1e-9), 0, MOST_DECIMALS);
    int decimals =
        MAX(telling, MAX(decimals_of(lane->scale, 1), decimals_of(lane->offset, 2))) + more_decimals;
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
