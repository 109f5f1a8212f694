/* The register monitor: the grid, the watch list and its chart. */
#include "ui/k3106/views.h"

#include "devices/k3106/asm/kind.h"
#include "devices/k3106/registers.h"
#include "ui/k3106/register-grid.h"
#include "ui/k3106/value-entry.h"
#include "ui/k3106/watch-list.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/wizard/wizard.h"

#include <glib/gi18n.h>

#define NOTATION_SETTING "k3106.grid"

enum {
    FIRST_HOLDING_REFERENCE = 40001
};

#define FR_TYPE_K3106_REGISTER_VIEW (fr_k3106_register_view_get_type())
G_DECLARE_FINAL_TYPE(FrK3106RegisterView, fr_k3106_register_view, FR, K3106_REGISTER_VIEW, GtkBox)

struct _FrK3106RegisterView {
    GtkBox parent;
    GtkWidget *toolbar, *go_to, *notation, *selected, *address, *panes, *grid_box, *watch_window, *value;
    FrK3106Grid *grid;
    FrK3106WatchList *watches;
    GActionMap *actions;
    FrStation *station;
    char *range; /* to be saved, once it has a file */
};

G_DEFINE_FINAL_TYPE(FrK3106RegisterView, fr_k3106_register_view, GTK_TYPE_BOX)

static FrK3106Notation notation_of(FrK3106RegisterView *self)
{
    return gtk_drop_down_get_selected(GTK_DROP_DOWN(self->notation));
}

static void show_selected(FrK3106RegisterView *self)
{
    guint number = fr_k3106_grid_get_selected(self->grid);
    g_autofree char *name = fr_station_describe_signal(self->station, FR_SIGNAL(FR_K3106_REGISTER, number));
    g_autofree char *address = g_strdup_printf(_("Wire address 0x%04X; %u in tools that count from 1"),
                                               number, FIRST_HOLDING_REFERENCE + number);

    gtk_label_set_text(GTK_LABEL(self->selected), name);
    gtk_label_set_text(GTK_LABEL(self->address), address);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->grid), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, name, -1);
    fr_k3106_value_entry_show(FR_K3106_VALUE_ENTRY(self->value), number,
                              (FrK3106Format){notation_of(self), 1});
}

static void take_notation(FrK3106RegisterView *self)
{
    if (!self->grid)
        return;
    fr_station_set_setting(self->station, NOTATION_SETTING, fr_k3106_notation_ids[notation_of(self)]);
    fr_k3106_grid_set_notation(self->grid, notation_of(self));
    show_selected(self);
}

/* Looks from the selected register on, so that Enter again finds the next. */
static gboolean find_name(FrK3106RegisterView *self, const char *text, guint *number)
{
    for (guint step = 1; step <= K3106_REGISTERS; step++) {
        *number = (fr_k3106_grid_get_selected(self->grid) + step) % K3106_REGISTERS;

        const char *label = fr_station_get_label(self->station, FR_SIGNAL(FR_K3106_REGISTER, *number));
        if (label && g_str_match_string(text, label, FALSE))
            return TRUE;
    }
    return FALSE;
}

static void go_to(FrK3106RegisterView *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->go_to));
    guint number;

    if (fr_k3106_register_parse(text, &number, NULL) || find_name(self, text, &number)) {
        fr_k3106_grid_select(self->grid, number);
        gtk_widget_grab_focus(GTK_WIDGET(self->grid));
    } else {
        fr_station_say(self->station, _("“%s” is neither a register from 0 to %d nor the name of one"), text,
                       K3106_REGISTERS - 1);
    }
}

static void edit(FrK3106RegisterView *self, const char *typed)
{
    if (!fr_connection_is_open(fr_station_get_connection(self->station))) {
        fr_station_say(self->station, _("The unit is not connected"));
        return;
    }
    gtk_widget_grab_focus(self->value);
    if (*typed) {
        gtk_editable_set_text(GTK_EDITABLE(self->value), "");
        gtk_editable_set_text(GTK_EDITABLE(self->value), typed);
        gtk_editable_set_position(GTK_EDITABLE(self->value), -1);
    }
}

static void watch(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrK3106RegisterView *self = data;
    fr_k3106_watch_list_add(self->watches, fr_k3106_grid_get_selected(self->grid), notation_of(self));
}

static void find(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gtk_widget_grab_focus(FR_K3106_REGISTER_VIEW(self)->go_to);
}

static gpointer save_job(FrUnit *unit, gpointer range_and_path, GError **error)
{
    char **words = range_and_path;
    g_autoptr(FrProgram) program = fr_k3106_registers_read(unit, words[0], error);

    return program && fr_program_save(program, words[1], error) ? g_strdup_printf(_("Saved %s"), words[0])
                                                                : NULL;
}

static void saved(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrStation) station = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *message = fr_connection_run_finish(FR_CONNECTION(connection), result, &error);

    fr_station_say(station, "%s", message ? message : error->message);
}

static void save_to(GtkWidget *widget, const char *path, gpointer data)
{
    FrK3106RegisterView *self = FR_K3106_REGISTER_VIEW(widget);

    fr_connection_run_async(fr_station_get_connection(self->station), save_job,
                            g_strdupv((char *[]){self->range, (char *)path, NULL}),
                            (GDestroyNotify)g_strfreev, g_free, NULL, saved, g_object_ref(self->station));
}

static void range_chosen(GtkWidget *widget, FrValues *values, gpointer data)
{
    FrK3106RegisterView *self = FR_K3106_REGISTER_VIEW(widget);

    g_free(self->range);
    self->range = g_strdup(fr_values_text(values, "range"));
    fr_dialog_save_file(widget, _("Save Registers"), "registers.csv",
                        fr_filter_for_extension(_("K-3106 registers"), "csv"), save_to, NULL);
}

static void save(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    static const FrField fields[] = {{"range", N_("Range"), FR_FIELD_TEXT, .validate = fr_k3106_check_range},
                                     {0}};
    g_autoptr(FrValues) values = fr_values_new();
    g_autofree char *range = fr_k3106_grid_dup_range(FR_K3106_REGISTER_VIEW(self)->grid);

    fr_values_set(values, "range", range);
    fr_dialog_ask_values(self, _("Save Registers"), _("All of memory is r0..r4095."), _("Choose a File…"),
                         fields, values, range_chosen, NULL, NULL);
}

static void load_from(GtkWidget *widget, const char *path, gpointer data)
{
    fr_wizard_choose_file(fr_wizard_open(FR_K3106_REGISTER_VIEW(widget)->station, widget), path);
}

static void load(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_dialog_open_file(self, _("Load Registers"), fr_filter_for_extension(_("K-3106 registers"), "csv"),
                        load_from, NULL);
}

static void show_connection(FrK3106RegisterView *self, FrConnection *connection)
{
    fr_action_set_enabled(self->actions, "save", fr_connection_is_open(connection));
    fr_action_set_enabled(self->actions, "load", fr_connection_is_open(connection));
}

static void select_lane(FrK3106RegisterView *self, guint signal)
{
    if (FR_SIGNAL_GROUP(signal) == FR_K3106_REGISTER)
        fr_k3106_grid_select(self->grid, FR_SIGNAL_NUMBER(signal));
}

static void say_note(FrK3106RegisterView *self, FrSeverity severity, const char *message)
{
    fr_station_say(self->station, "%s", message);
}

static void fr_k3106_register_view_finalize(GObject *object)
{
    g_free(FR_K3106_REGISTER_VIEW(object)->range);
    g_object_unref(FR_K3106_REGISTER_VIEW(object)->station);
    G_OBJECT_CLASS(fr_k3106_register_view_parent_class)->finalize(object);
}

static void fr_k3106_register_view_class_init(FrK3106RegisterViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_k3106_register_view_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("k3106/register-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, toolbar);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, go_to);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, notation);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, selected);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, address);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, panes);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, grid_box);
    gtk_widget_class_bind_template_child(widget_class, FrK3106RegisterView, watch_window);
    gtk_widget_class_bind_template_callback(widget_class, go_to);
    gtk_widget_class_bind_template_callback(widget_class, take_notation);
}

static void fr_k3106_register_view_init(FrK3106RegisterView *self)
{
    static const GActionEntry entries[] = {{"watch", watch}, {"find", find}, {"save", save}, {"load", load}};
    GtkWidget *widget = GTK_WIDGET(self);

    gtk_widget_init_template(widget);
    fr_widget_set_name(self->notation, _("Format of the grid"));
    self->actions = fr_widget_add_actions(widget, "registers", entries, G_N_ELEMENTS(entries));
    fr_widget_add_shortcut(widget, "Insert", "registers.watch");
    fr_widget_add_shortcut(widget, "<Control>f", "registers.find");
}

static void add_grid(FrK3106RegisterView *self)
{
    self->grid = FR_K3106_GRID(fr_k3106_grid_new(self->station));
    fr_widget_set_name(GTK_WIDGET(self->grid), _("All registers"));
    gtk_box_append(GTK_BOX(self->grid_box), GTK_WIDGET(self->grid));
    gtk_box_append(GTK_BOX(self->grid_box),
                   gtk_scrollbar_new(GTK_ORIENTATION_VERTICAL, fr_k3106_grid_get_adjustment(self->grid)));
    g_signal_connect_swapped(self->grid, "moved", G_CALLBACK(show_selected), self);
    g_signal_connect_swapped(self->grid, "edit", G_CALLBACK(edit), self);

    self->value = fr_k3106_value_entry_new(self->station);
    g_object_set(self->value, "width-chars", 7, "max-width-chars", 7, NULL);
    fr_widget_set_name(self->value, _("Value of the selected register"));
    g_signal_connect_swapped(self->value, "finished", G_CALLBACK(gtk_widget_grab_focus), self->grid);
    gtk_box_insert_child_after(GTK_BOX(self->toolbar), self->value, self->selected);
}

static void add_watches(FrK3106RegisterView *self)
{
    GtkWidget *scope = fr_scope_new(self->station, _("Watch a register to chart it."));

    gtk_paned_set_end_child(GTK_PANED(self->panes), scope);
    g_signal_connect_swapped(scope, "lane-activated", G_CALLBACK(select_lane), self);
    g_signal_connect_swapped(scope, "noted", G_CALLBACK(say_note), self);
    self->watches = FR_K3106_WATCH_LIST(fr_k3106_watch_list_new(self->station, FR_SCOPE(scope)));
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->watch_window), GTK_WIDGET(self->watches));
}

GtkWidget *fr_k3106_register_view_new(FrStation *station)
{
    FrK3106RegisterView *self = g_object_new(FR_TYPE_K3106_REGISTER_VIEW, NULL);
    FrConnection *connection = fr_station_get_connection(station);
    const char *saved_notation = fr_station_get_setting(station, NOTATION_SETTING);
    FrK3106Notation notation;

    self->station = g_object_ref(station);
    if (saved_notation && fr_k3106_notation_find(saved_notation, &notation) && notation <= FR_K3106_HEX)
        gtk_drop_down_set_selected(GTK_DROP_DOWN(self->notation), notation);
    add_grid(self);
    add_watches(self);
    take_notation(self);
    show_connection(self, connection);
    g_signal_connect_object(connection, "state-changed", G_CALLBACK(show_connection), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(show_selected), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
