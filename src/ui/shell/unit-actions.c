#include "ui/shell/unit-actions.h"

#include "ui/commands.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/wizard/backups-window.h"
#include "ui/wizard/wizard.h"

#include <glib/gi18n.h>

static FrStation *station_of(gpointer page)
{
    return g_object_get_data(page, "station");
}

static gboolean has_all_fallbacks(const FrAction *action)
{
    for (const FrField *field = action->fields; field && field->id; field++)
        if (!field->fallback)
            return FALSE;
    return TRUE;
}

/* The parameter says whether to ask for values that have a default. */
static void run_action(GSimpleAction *simple, GVariant *ask, gpointer page)
{
    FrStation *station = station_of(page);
    const FrAction *action =
        fr_device_find_action(fr_station_get_device(station), g_action_get_name(G_ACTION(simple)));
    g_autoptr(FrValues) defaults =
        !g_variant_get_boolean(ask) && has_all_fallbacks(action) ? fr_values_new() : NULL;

    fr_command_act(station, action, defaults, page);
}

static void show_info(GSimpleAction *action, GVariant *parameter, gpointer page)
{
    fr_command_show_info(station_of(page), page);
}

static void open_wizard(GSimpleAction *action, GVariant *parameter, gpointer page)
{
    fr_wizard_open(station_of(page), page);
}

static void show_backups(GSimpleAction *action, GVariant *parameter, gpointer page)
{
    fr_backups_window_open(station_of(page), page);
}

static void update_firmware(GSimpleAction *action, GVariant *parameter, gpointer page)
{
    fr_wizard_open_for_firmware(station_of(page), page);
}

static void renamed(GtkWidget *page, FrValues *values, gpointer data)
{
    g_autofree char *name = g_strstrip(g_strdup(fr_values_text(values, "name")));
    fr_station_set_name(station_of(page), name);
}

static void rename_unit(GSimpleAction *action, GVariant *parameter, gpointer page)
{
    static const FrField fields[] = {{"name", N_("Name"), FR_FIELD_TEXT, ""}, {0}};
    g_autoptr(FrValues) values = fr_values_new();

    fr_values_set(values, "name", fr_station_get_name(station_of(page)));
    fr_dialog_ask_values(page, _("Rename the Unit"), NULL, _("Rename"), fields, values, renamed, NULL, NULL);
}

static void choose_model(GSimpleAction *action, GVariant *id, gpointer page)
{
    FrStation *station = station_of(page);
    fr_station_set_model(
        station, fr_device_find_model(fr_station_get_device(station), g_variant_get_string(id, NULL), NULL));
}

static void update_actions(GtkWidget *page)
{
    FrStation *station = station_of(page);
    GActionMap *fixed = g_object_get_data(G_OBJECT(page), "unit-actions");
    GActionMap *own = g_object_get_data(G_OBJECT(page), "device-actions");
    gboolean open = fr_connection_is_open(fr_station_get_connection(station));

    for (const FrAction *action = fr_station_get_device(station)->actions; action && action->id; action++)
        fr_action_set_enabled(own, action->id, fr_command_obstacle(station, action) == NULL);
    fr_action_set_enabled(fixed, "info", open);
    fr_action_set_enabled(fixed, "model", !open);
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(fixed, "model")),
                              g_variant_new_string(fr_station_get_model(station)->id));
}

static void append_section(GMenu *menu, const char *title, GMenu *taken)
{
    g_autoptr(GMenu) section = taken;

    if (g_menu_model_get_n_items(G_MENU_MODEL(section)) > 0)
        g_menu_append_section(menu, title, G_MENU_MODEL(section));
}

static GMenu *list_actions(const FrDevice *device, gboolean offline)
{
    GMenu *section = g_menu_new();

    for (const FrAction *action = device->actions; action && action->id; action++) {
        g_autofree char *label =
            g_strconcat(_(action->title), action->fields || action->warning ? "…" : "", NULL);
        g_autofree char *name = g_strdup_printf("device.%s(true)", action->id);
        gboolean has_own_button = (action->flags & FR_ACTION_PROMINENT) && !action->fields;

        if (!has_own_button && !(action->flags & FR_ACTION_COMMAND_LINE) &&
            offline == ((action->flags & FR_ACTION_OFFLINE) != 0))
            g_menu_append(section, label, name);
    }
    return section;
}

static GMenu *list_models(const FrDevice *device)
{
    GMenu *section = g_menu_new();

    for (const FrModel *model = device->models; device->models[1].id && model->id; model++) {
        g_autofree char *name = g_strconcat("unit.model::", model->id, NULL);
        g_menu_append(section, model->name, name);
    }
    return section;
}

static void build_menu(GtkMenuButton *button, gpointer page)
{
    const FrDevice *device = fr_station_get_device(station_of(page));
    g_autoptr(GMenu) menu = g_menu_new();
    GMenu *unit = g_menu_new(), *sidebar = g_menu_new();

    g_menu_append(unit, _("Unit Information"), "unit.info");
    g_menu_append(unit, _("Flashing Wizard…"), "unit.wizard");
    g_menu_append(unit, _("Backups…"), "unit.backups");
    g_menu_append(unit, _("Update Firmware…"), "unit.firmware");
    g_menu_append(sidebar, _("Rename…"), "unit.rename");
    g_menu_append(sidebar, _("Remove…"), "win.remove-unit");
    append_section(menu, NULL, unit);
    append_section(menu, NULL, list_actions(device, FALSE));
    append_section(menu, NULL, list_actions(device, TRUE));
    append_section(menu, _("Model"), list_models(device));
    append_section(menu, NULL, sidebar);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

void fr_unit_actions_attach(FrStation *station, GtkWidget *page, GtkMenuButton *menu)
{
    static const GActionEntry entries[] = {{"info", show_info},       {"wizard", open_wizard},
                                           {"backups", show_backups}, {"firmware", update_firmware},
                                           {"rename", rename_unit},   {"model", choose_model, "s", "''"}};
    GActionMap *own = fr_widget_add_actions(page, "device", NULL, 0);

    for (const FrAction *action = fr_station_get_device(station)->actions; action && action->id; action++)
        g_action_map_add_action_entries(own, &(GActionEntry){action->id, run_action, "b"}, 1, page);
    g_object_set_data(G_OBJECT(page), "station", station);
    g_object_set_data(G_OBJECT(page), "device-actions", own);
    g_object_set_data(G_OBJECT(page), "unit-actions",
                      fr_widget_add_actions(page, "unit", entries, G_N_ELEMENTS(entries)));
    fr_widget_add_shortcut(page, "<Control>i", "unit.info");
    fr_widget_add_shortcut(page, "<Control><Shift>u", "unit.wizard");
    gtk_menu_button_set_create_popup_func(menu, build_menu, page, NULL);
    g_signal_connect_object(fr_station_get_connection(station), "state-changed", G_CALLBACK(update_actions),
                            page, G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "changed", G_CALLBACK(update_actions), page, G_CONNECT_SWAPPED);
    update_actions(page);
}

GtkWidget *fr_unit_buttons_new(const FrDevice *device)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_widget_add_css_class(box, "linked");
    for (const FrAction *action = device->actions; action && action->id; action++) {
        if (!(action->flags & FR_ACTION_PROMINENT))
            continue;

        GtkWidget *content =
            g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", action->icon, "label", _(action->title), NULL);
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "child", content, "tooltip-text", _(action->help), NULL);
        g_autofree char *name = g_strdup_printf("device.%s(false)", action->id);

        gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), name);
        gtk_box_append(GTK_BOX(box), button);
    }
    return box;
}
