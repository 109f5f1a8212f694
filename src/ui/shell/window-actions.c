#include "ui/shell/window-private.h"

#include "config.h"
#include "devices/registry.h"
#include "ui/help/help.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/shell/preferences.h"

#include <glib/gi18n.h>

static void open_chosen(GtkWidget *window, const char *path, gpointer data)
{
    fr_window_open_path(FR_WINDOW(window), path);
}

static void open_file(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    fr_dialog_open_file(window, _("Open a File"), NULL, open_chosen, NULL);
}

static void start_demos(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    fr_station_list_start_demos(FR_WINDOW(window)->stations);
}

static void add_unit(GSimpleAction *action, GVariant *id, gpointer window)
{
    fr_window_select(window, fr_station_list_add(FR_WINDOW(window)->stations,
                                                 fr_device_find(g_variant_get_string(id, NULL))));
}

static void remove_confirmed(GtkWidget *window, gpointer station)
{
    fr_window_remove_station(FR_WINDOW(window), station);
}

static void remove_unit(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    FrStation *station = FR_WINDOW(window)->current;
    if (!station)
        return;

    g_autofree char *heading = g_strdup_printf(_("Remove “%s”?"), fr_station_get_name(station));
    fr_dialog_confirm(window, heading,
                      _("Its port and signal names are forgotten. Your files and backups stay, and the unit "
                        "itself is not changed."),
                      _("Remove"), remove_confirmed, g_object_ref(station), g_object_unref);
}

static void step_unit(GSimpleAction *action, GVariant *step, gpointer window)
{
    GtkListBox *units = GTK_LIST_BOX(FR_WINDOW(window)->units);
    GtkListBoxRow *row = gtk_list_box_get_selected_row(units);
    int count = (int)g_list_model_get_n_items(fr_station_list_get_model(FR_WINDOW(window)->stations));

    if (row)
        gtk_list_box_select_row(
            units, gtk_list_box_get_row_at_index(
                       units, (gtk_list_box_row_get_index(row) + count + g_variant_get_int32(step)) % count));
}

static void show_preferences(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    fr_preferences_show(window, FR_WINDOW(window)->settings);
}

static void show_help(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    FrStation *station = FR_WINDOW(window)->current;
    const char *view = station ? fr_station_get_setting(station, "view") : NULL;

    if (!station || g_str_equal(g_action_get_name(G_ACTION(action)), "first-steps"))
        fr_help_show(window, "first-steps");
    else if (g_strcmp0(view, "Monitor") == 0)
        fr_help_show(window, "recording");
    else
        fr_help_show(window,
                     g_strcmp0(view, "Terminal") == 0 ? "terminal" : fr_station_get_device(station)->id);
}

/* Not GTK's own help overlay: that is built at start and stays as a hidden window, and GTK 4.8 crashes when
 * an accessibility client reaches a hidden window. */
static void show_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(FR_RESOURCE("shell/help-overlay.ui"));
    GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "help_overlay"));

    gtk_window_set_transient_for(shortcuts, window);
    gtk_window_set_hide_on_close(shortcuts, FALSE);
    gtk_window_present(shortcuts);
}

static void show_about(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    adw_show_about_window(
        window, "application-name", "Ferrule", "application-icon", FR_APP_ID, "version", FR_VERSION,
        "comments",
        _("Programs, watches and talks to the KP32/8, AS-OU4, TK-2, MP714 and K-3106 controllers. "
          "It was built from their manuals, and has not been tried on physical units."),
        NULL);
}

static void close_window(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    gtk_window_close(window);
}

static void fill_add_menu(FrWindow *self)
{
    g_autoptr(GMenu) menu = g_menu_new();

    for (const FrDevice *const *device = fr_devices; *device; device++) {
        g_autofree char *label = g_strdup_printf("%s: %s", (*device)->name, _((*device)->summary));
        g_autofree char *action = g_strconcat("win.add-unit::", (*device)->id, NULL);
        g_menu_append(menu, label, action);
    }
    gtk_menu_button_set_menu_model(GTK_MENU_BUTTON(self->add_button), G_MENU_MODEL(menu));
}

void fr_window_add_actions(FrWindow *self)
{
    static const GActionEntry entries[] = {
        {"open", open_file},          {"demos", start_demos},        {"add-unit", add_unit, "s"},
        {"remove-unit", remove_unit}, {"step-unit", step_unit, "i"}, {"preferences", show_preferences},
        {"help", show_help},          {"first-steps", show_help},    {"about", show_about},
        {"close", close_window},      {"shortcuts", show_shortcuts},
    };
    static const char *const shortcuts[][2] = {
        {"win.help", "F1"},
        {"win.open", "<Control>o"},
        {"win.close", "<Control>q"},
        {"win.show-sidebar", "F9"},
        {"win.preferences", "<Control>comma"},
        {"win.shortcuts", "<Control>question"},
        {"win.step-unit(1)", "<Control>Page_Down"},
        {"win.step-unit(-1)", "<Control>Page_Up"},
    };
    g_autoptr(GAction) show_sidebar = g_settings_create_action(self->settings, "show-sidebar");

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    g_action_map_add_action(G_ACTION_MAP(self), show_sidebar);
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)), shortcuts[i][0],
                                              (const char *[]){shortcuts[i][1], NULL});
    fill_add_menu(self);
}
