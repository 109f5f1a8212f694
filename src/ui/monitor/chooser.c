#include "ui/monitor/chooser.h"

#include "base/error.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    MOST_CHOSEN = 256,
    MOST_LISTED = 128, /* of a larger group only the chosen signals get a button */
    BUTTONS_IN_A_ROW = 8,
    LONE_SIGNALS_IN_A_ROW = 3
};

/* A control that stands for the signals from `first` to `last`. */
typedef struct {
    GtkWidget *widget;
    FrSignal first, last;
} Control;

struct _FrChooser {
    GtkPopover parent;
    FrStation *station;
    GArray *controls;
    gboolean is_showing_choice;
    GtkWidget *entry, *problem, *groups;
};

G_DEFINE_FINAL_TYPE(FrChooser, fr_chooser, GTK_TYPE_POPOVER)

/* The demo's own signals stay on the chart after it is disconnected. */
static gboolean was_demo(FrStation *station)
{
    const FrAddress *address = fr_connection_get_address(fr_station_get_connection(station));
    return address && g_str_equal(address->port, FR_PORT_DEMO);
}

static gboolean is_offered(FrStation *station, FrSignal signal, GError **error)
{
    return fr_signal_check_readable(fr_station_get_model(station), signal, was_demo(station), error);
}

/* With the signals of the larger model and of the demo, which are kept for when they come back. */
static GArray *whole_choice(FrStation *station)
{
    const FrSignalGroup *groups = fr_station_get_device(station)->models->signals;
    const char *setting = fr_station_get_setting(station, FR_SIGNALS_SETTING);

    if (!setting)
        return fr_signals_all(groups, FR_SIGNAL_ON_REQUEST);

    g_auto(GStrv) names = g_strsplit(setting, " ", -1);
    GArray *signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    for (char **name = names; *name; name++)
        fr_signals_parse(groups, *name, signals, NULL);
    return signals;
}

GArray *fr_chosen_signals(FrStation *station)
{
    GArray *signals = whole_choice(station);

    for (guint i = signals->len; i-- > 0;)
        if (!is_offered(station, g_array_index(signals, FrSignal, i), NULL))
            g_array_remove_index(signals, i);
    return signals;
}

static gboolean keep_choice(FrChooser *self, GArray *signals, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    g_array_sort(signals, fr_signal_compare);
    g_autoptr(GArray) distinct = fr_signals_distinct(signals);
    if (distinct->len > MOST_CHOSEN)
        return fr_fail(error, FR_ERROR_INVALID, _("The chart takes at most %d signals"), MOST_CHOSEN);
    for (guint i = 0; i < distinct->len; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? " " : "",
                               fr_signal_name(fr_station_get_device(self->station)->models->signals,
                                              g_array_index(distinct, FrSignal, i)));
    fr_station_set_setting(self->station, FR_SIGNALS_SETTING, names->str);
    return TRUE;
}

static guint count_within(const GArray *signals, FrSignal first, FrSignal last)
{
    guint count = 0;

    for (guint i = 0; i < signals->len; i++)
        count += g_array_index(signals, FrSignal, i) >= first && g_array_index(signals, FrSignal, i) <= last;
    return count;
}

static void show_choice(FrChooser *self, const GError *problem)
{
    g_autoptr(GArray) chosen = fr_chosen_signals(self->station);

    self->is_showing_choice = TRUE;
    for (guint i = 0; i < self->controls->len; i++) {
        const Control *control = &g_array_index(self->controls, Control, i);
        guint count = count_within(chosen, control->first, control->last),
              all = control->last - control->first + 1;

        g_object_set(control->widget, "active", count == all, NULL);
        if (GTK_IS_CHECK_BUTTON(control->widget))
            gtk_check_button_set_inconsistent(GTK_CHECK_BUTTON(control->widget), count > 0 && count < all);
    }
    self->is_showing_choice = FALSE;
    gtk_label_set_text(GTK_LABEL(self->problem), problem ? problem->message : "");
    gtk_widget_set_visible(self->problem, problem != NULL);
}

static void toggled(GtkWidget *widget, FrChooser *self)
{
    if (self->is_showing_choice)
        return;

    const Control *control = &g_array_index(self->controls, Control, 0);
    g_autoptr(GArray) signals = whole_choice(self->station);
    g_autoptr(GError) error = NULL;
    gboolean active;

    while (control->widget != widget)
        control++;
    g_object_get(widget, "active", &active, NULL);
    for (guint i = signals->len; i-- > 0;)
        if (g_array_index(signals, FrSignal, i) >= control->first &&
            g_array_index(signals, FrSignal, i) <= control->last)
            g_array_remove_index(signals, i);
    for (FrSignal signal = control->first; active && signal <= control->last; signal++)
        g_array_append_val(signals, signal);
    keep_choice(self, signals, &error);
    show_choice(self, error);
}

static GtkWidget *add_control(FrChooser *self, GtkWidget *widget, FrSignal first, FrSignal last)
{
    g_array_append_vals(self->controls, &(Control){widget, first, last}, 1);
    g_signal_connect_object(widget, "toggled", G_CALLBACK(toggled), self, 0);
    return widget;
}

static GtkGrid *add_grid(FrChooser *self)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 3,
                                 "row-spacing", 3, "margin-bottom", 4, NULL);

    gtk_box_append(GTK_BOX(self->groups), GTK_WIDGET(grid));
    return grid;
}

static void add_group(FrChooser *self, guint index, const GArray *chosen)
{
    const FrSignalGroup *groups = fr_station_get_model(self->station)->signals, *group = &groups[index];
    FrSignal first = FR_SIGNAL(index, group->first), last = first + group->count - 1;
    gboolean is_listed = group->count <= MOST_LISTED;
    g_autofree char *heading = g_strdup_printf(_("%s: add any of %s..%s by name"), _(group->title),
                                               fr_signal_name(groups, first), fr_signal_name(groups, last));
    int place = 0;

    gtk_box_append(GTK_BOX(self->groups),
                   is_listed
                       ? add_control(self, gtk_check_button_new_with_label(_(group->title)), first, last)
                       : fr_paragraph_new(heading, "by-name"));

    GtkGrid *grid = add_grid(self);
    gtk_widget_set_halign(GTK_WIDGET(grid), GTK_ALIGN_START);
    for (FrSignal signal = first; signal <= last; signal++) {
        if (!is_listed && count_within(chosen, signal, signal) == 0)
            continue;

        GtkWidget *button = gtk_toggle_button_new_with_label(fr_signal_name(groups, signal));
        gtk_widget_set_tooltip_text(button, fr_station_get_label(self->station, signal));
        gtk_grid_attach(grid, add_control(self, button, signal, signal), place % BUTTONS_IN_A_ROW,
                        place / BUTTONS_IN_A_ROW, 1, 1);
        place++;
    }
}

static void add_lone_signals(FrChooser *self, const FrSignalGroup *groups)
{
    GtkGrid *grid = add_grid(self);
    int place = 0;

    for (guint i = 0; groups[i].prefix; i++) {
        FrSignal signal = FR_SIGNAL(i, groups[i].first);
        if (groups[i].count > 0 || !is_offered(self->station, signal, NULL))
            continue;
        gtk_grid_attach(
            grid, add_control(self, gtk_check_button_new_with_label(_(groups[i].title)), signal, signal),
            place % LONE_SIGNALS_IN_A_ROW, place / LONE_SIGNALS_IN_A_ROW, 1, 1);
        place++;
    }
}

static void rebuild(FrChooser *self)
{
    const FrSignalGroup *groups = fr_station_get_model(self->station)->signals;
    g_autoptr(GArray) chosen = fr_chosen_signals(self->station);
    g_autofree char *example =
        g_strdup_printf(_("Add by name, as in %s..%s"), fr_signal_name(groups, FR_SIGNAL(0, groups->first)),
                        fr_signal_name(groups, FR_SIGNAL(0, groups->first + CLAMP(groups->count, 1, 4) - 1)));

    g_array_set_size(self->controls, 0);
    fr_widget_remove_children(self->groups);
    for (guint i = 0; groups[i].prefix; i++)
        if (groups[i].count > 0 && is_offered(self->station, FR_SIGNAL(i, groups[i].first), NULL))
            add_group(self, i, chosen);
    add_lone_signals(self, groups);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->entry), example);
    show_choice(self, NULL);
}

static gboolean parse_names(FrChooser *self, GArray *signals, GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(gtk_editable_get_text(GTK_EDITABLE(self->entry)), " ,;", -1);

    for (char **name = names; *name; name++)
        if (**name &&
            !(fr_signals_parse(fr_station_get_model(self->station)->signals, *name, signals, error) &&
              is_offered(self->station, g_array_index(signals, FrSignal, signals->len - 1), error)))
            return FALSE;
    return TRUE;
}

static void add_by_name(FrChooser *self)
{
    g_autoptr(GArray) signals = whole_choice(self->station);
    g_autoptr(GError) error = NULL;

    if (parse_names(self, signals, &error) && keep_choice(self, signals, &error)) {
        gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
        rebuild(self);
    }
    show_choice(self, error);
}

static void choose_none(FrChooser *self)
{
    fr_station_set_setting(self->station, FR_SIGNALS_SETTING, "");
    show_choice(self, NULL);
}

static void choose_default(FrChooser *self)
{
    fr_station_set_setting(self->station, FR_SIGNALS_SETTING, NULL);
    show_choice(self, NULL);
}

static void fr_chooser_finalize(GObject *object)
{
    g_array_unref(FR_CHOOSER(object)->controls);
    g_object_unref(FR_CHOOSER(object)->station);
    G_OBJECT_CLASS(fr_chooser_parent_class)->finalize(object);
}

static void fr_chooser_class_init(FrChooserClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_chooser_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("monitor/chooser.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrChooser, entry);
    gtk_widget_class_bind_template_child(widget_class, FrChooser, problem);
    gtk_widget_class_bind_template_child(widget_class, FrChooser, groups);
    gtk_widget_class_bind_template_callback(widget_class, add_by_name);
    gtk_widget_class_bind_template_callback(widget_class, choose_none);
    gtk_widget_class_bind_template_callback(widget_class, choose_default);
}

static void fr_chooser_init(FrChooser *self)
{
    self->controls = g_array_new(FALSE, FALSE, sizeof(Control));
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_set_name(self->entry, _("Signals to add"));
}

static void prepare(GtkMenuButton *button, gpointer chooser)
{
    rebuild(chooser);
}

GtkWidget *fr_chooser_button_new(FrStation *station)
{
    FrChooser *self = g_object_new(FR_TYPE_CHOOSER, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("Signals"), "popover", self, NULL);

    self->station = g_object_ref(station);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), prepare, self, NULL);
    fr_widget_name_buttons(button);
    return button;
}
