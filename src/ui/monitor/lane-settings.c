/* A lane as the user has named and scaled it. */
#include "ui/monitor/lane.h"

#include "base/error.h"
#include "base/text.h"
#include "ui/kit/dialogs.h"

#include <glib/gi18n.h>

#define SETTING_PREFIX "monitor.lane."

enum {
    WIDEST_FIXED_RANGE = 4096,
    LONGEST_UNIT = 12
};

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
        .unit = g_intern_string(unit || own_scale != 0 ? unit
                                : group->unit          ? _(group->unit)
                                                       : NULL),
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
        group->min, group->max, _(group->unit));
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
