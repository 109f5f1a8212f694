#include "ui/monitor/trigger-dialog.h"

#include "base/error.h"
#include "base/number.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

#define SETTING(name) "monitor.trigger." name

/* In the order of the list. */
typedef enum {
    RISES,
    FALLS,
    CHANGES,
    GOES_ABOVE,
    GOES_BELOW,
    MATCHES
} When;

struct _FrTriggerDialog {
    AdwMessageDialog parent;
    FrStation *station;
    GArray *lanes; /* NULL until the rows are filled in */
    FrArmFunc func;
    GtkWidget *when, *signal, *level_row, *level, *pattern_row, *pattern, *before, *after, *problem;
};

G_DEFINE_FINAL_TYPE(FrTriggerDialog, fr_trigger_dialog, ADW_TYPE_MESSAGE_DIALOG)

static const char *text_of(GtkWidget *entry)
{
    return gtk_editable_get_text(GTK_EDITABLE(entry));
}

static When chosen_when(FrTriggerDialog *self)
{
    return adw_combo_row_get_selected(ADW_COMBO_ROW(self->when));
}

static const FrLane *chosen_lane(FrTriggerDialog *self)
{
    return &g_array_index(self->lanes, FrLane, adw_combo_row_get_selected(ADW_COMBO_ROW(self->signal)));
}

/* The level is typed in the lane's unit, and the trigger compares counts. */
static char *level_condition(const FrLane *lane, const char *text, gboolean above, GError **error)
{
    double level;

    if (!fr_lane_parse_number(text, &level, error))
        return NULL;

    double count = round((level - lane->offset) / lane->scale * 1e6) / 1e6;
    gboolean upwards = above == (lane->scale > 0);
    double limit = upwards ? floor(count) : ceil(count);

    if (upwards ? limit >= lane->min && limit < lane->max : limit > lane->min && limit <= lane->max)
        return g_strdup_printf("%s%c%d", lane->name, upwards ? '>' : '<', (int)limit);

    g_autofree char *one_end = fr_lane_format(lane, lane->min);
    g_autofree char *other_end = fr_lane_format(lane, lane->max);
    fr_fail(error, FR_ERROR_INVALID, _("%s runs from %s to %s, so it never crosses this level"), lane->name,
            one_end, other_end);
    return NULL;
}

static char *condition(FrTriggerDialog *self, GError **error)
{
    static const char *const edges[] = {[RISES] = ":rise", [FALLS] = ":fall", [CHANGES] = ":change"};
    When when = chosen_when(self);

    if (when == MATCHES)
        return g_strdup(text_of(self->pattern));
    if (when <= CHANGES)
        return g_strconcat(chosen_lane(self)->name, edges[when], NULL);
    return level_condition(chosen_lane(self), text_of(self->level), when == GOES_ABOVE, error);
}

static char *condition_in_words(FrTriggerDialog *self)
{
    const FrLane *lane = chosen_lane(self);
    g_autofree char *name = fr_lane_describe(lane);
    g_autofree char *level = g_strjoin(" ", text_of(self->level), lane->unit, NULL);

    switch (chosen_when(self)) {
    case RISES:
        return g_strdup_printf(_("%s rises"), name);
    case FALLS:
        return g_strdup_printf(_("%s falls"), name);
    case CHANGES:
        return g_strdup_printf(_("%s changes"), name);
    case GOES_ABOVE:
        return g_strdup_printf(_("%s goes above %s"), name, level);
    case GOES_BELOW:
        return g_strdup_printf(_("%s goes below %s"), name, level);
    default:
        return g_strdup(text_of(self->pattern));
    }
}

static FrTrigger *make_trigger(FrTriggerDialog *self, FrTriggerSetup *setup, GError **error)
{
    g_autofree char *text = condition(self, error);

    if (!text || !fr_trigger_parse_margin(text_of(self->before), &setup->before_us, error) ||
        !fr_trigger_parse_margin(text_of(self->after), &setup->after_us, error))
        return NULL;
    return fr_trigger_parse(fr_station_get_model(self->station)->signals, text, error);
}

static void check(FrTriggerDialog *self)
{
    if (!self->lanes)
        return;

    When when = chosen_when(self);
    GtkWidget *needed = when == MATCHES ? self->pattern : when > CHANGES ? self->level : NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(FrTrigger) trigger = make_trigger(self, &(FrTriggerSetup){0}, &error);
    g_autofree char *unit = g_markup_escape_text(chosen_lane(self)->unit ? chosen_lane(self)->unit : "", -1);

    gtk_widget_set_visible(self->signal, when != MATCHES);
    gtk_widget_set_visible(self->level_row, needed == self->level);
    gtk_widget_set_visible(self->pattern_row, needed == self->pattern);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->level_row), unit);
    /* A field that is still empty is not yet a mistake. */
    gtk_widget_set_visible(self->problem, error && !(needed && !*text_of(needed)));
    gtk_label_set_text(GTK_LABEL(self->problem), error ? error->message : "");
    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "arm", trigger != NULL);
}

static void remember(FrTriggerDialog *self)
{
    g_autofree char *when = g_strdup_printf("%d", chosen_when(self));

    fr_station_set_setting(self->station, SETTING("when"), when);
    fr_station_set_setting(self->station, SETTING("signal"), chosen_lane(self)->name);
    fr_station_set_setting(self->station, SETTING("level"), text_of(self->level));
    fr_station_set_setting(self->station, SETTING("pattern"), text_of(self->pattern));
    fr_station_set_setting(self->station, SETTING("before"), text_of(self->before));
    fr_station_set_setting(self->station, SETTING("after"), text_of(self->after));
}

static void arm(GtkWidget *owner, const char *response, FrTriggerDialog *self)
{
    g_autofree char *words = condition_in_words(self);
    FrTriggerSetup setup = {words};
    FrTrigger *trigger = make_trigger(self, &setup, NULL);

    if (!trigger)
        return;
    remember(self);
    self->func(owner, trigger, &setup);
}

static void recall_text(FrTriggerDialog *self, GtkWidget *entry, const char *key, const char *fallback)
{
    const char *text = fr_station_get_setting(self->station, key);
    GtkWidget *row = gtk_widget_get_ancestor(entry, ADW_TYPE_ACTION_ROW);

    gtk_editable_set_text(GTK_EDITABLE(entry), text ? text : fallback);
    fr_widget_set_name(entry, adw_preferences_row_get_title(ADW_PREFERENCES_ROW(row)));
}

static void recall(FrTriggerDialog *self, const GArray *lanes)
{
    const char *when = fr_station_get_setting(self->station, SETTING("when"));
    const FrLane *first = &g_array_index(lanes, FrLane, 0),
                 *last = &g_array_index(lanes, FrLane, lanes->len - 1);
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    g_autofree char *example = g_strdup_printf("%s=1, %s=0", last->name, first->name);
    gint64 index;

    adw_combo_row_set_model(ADW_COMBO_ROW(self->signal), G_LIST_MODEL(names));
    for (guint i = 0; i < lanes->len; i++) {
        const FrLane *lane = &g_array_index(lanes, FrLane, i);
        gtk_string_list_take(names, fr_lane_describe(lane));
        if (g_strcmp0(lane->name, fr_station_get_setting(self->station, SETTING("signal"))) == 0)
            adw_combo_row_set_selected(ADW_COMBO_ROW(self->signal), i);
    }
    if (!when || !fr_parse_integer(when, RISES, MATCHES, &index, NULL))
        index = first->kind == FR_SIGNAL_ANALOG ? GOES_ABOVE
                : first->kind == FR_SIGNAL_CODE ? CHANGES
                                                : RISES;
    adw_combo_row_set_selected(ADW_COMBO_ROW(self->when), (guint)index);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->pattern), example);
    recall_text(self, self->level, SETTING("level"), "");
    recall_text(self, self->pattern, SETTING("pattern"), "");
    recall_text(self, self->before, SETTING("before"), "2");
    recall_text(self, self->after, SETTING("after"), "2");
}

static void fr_trigger_dialog_dispose(GObject *object)
{
    FrTriggerDialog *self = FR_TRIGGER_DIALOG(object);

    g_clear_pointer(&self->lanes, g_array_unref);
    g_clear_object(&self->station);
    G_OBJECT_CLASS(fr_trigger_dialog_parent_class)->dispose(object);
}

static void fr_trigger_dialog_class_init(FrTriggerDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_trigger_dialog_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("monitor/trigger-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, when);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, signal);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, level_row);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, level);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, pattern_row);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, pattern);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, before);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, after);
    gtk_widget_class_bind_template_child(widget_class, FrTriggerDialog, problem);
    gtk_widget_class_bind_template_callback(widget_class, check);
}

static void fr_trigger_dialog_init(FrTriggerDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

/* A trigger sees the values that the unit reports, not what a lane decodes from them. */
static GArray *list_plain_lanes(FrStation *station, const GArray *lanes)
{
    GArray *plain = g_array_new(FALSE, FALSE, sizeof(FrLane));

    for (guint i = 0; i < lanes->len; i++) {
        FrLane lane = g_array_index(lanes, FrLane, i), reported = fr_lane_for_signal(station, lane.signal);
        if (lane.decode)
            lane = (FrLane){lane.signal, reported.name,       lane.label,         FR_SIGNAL_CODE,
                            1,           .min = reported.min, .max = reported.max};
        lane.name = reported.name;
        g_array_append_val(plain, lane);
    }
    return plain;
}

void fr_trigger_dialog_show(GtkWidget *parent, FrStation *station, const GArray *lanes, FrArmFunc func)
{
    FrTriggerDialog *self =
        g_object_new(FR_TYPE_TRIGGER_DIALOG, "transient-for", fr_widget_get_window(parent), NULL);
    GArray *plain = list_plain_lanes(station, lanes);

    self->station = g_object_ref(station);
    self->func = func;
    recall(self, plain);
    self->lanes = plain;
    check(self);
    g_signal_connect_object(self, "response::arm", G_CALLBACK(arm), parent, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(self->when);
}
