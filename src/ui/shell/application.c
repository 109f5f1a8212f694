#include "ui/shell/application.h"

#include "config.h"
#include "ui/kit/widgets.h"
#include "ui/shell/window.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

struct _FrApplication {
    AdwApplication parent;
    GSettings *settings;
    FrStationList *stations;
    FrWindow *window; /* weak */
};

G_DEFINE_FINAL_TYPE(FrApplication, fr_application, ADW_TYPE_APPLICATION)

/* The build tree and a private prefix have their schema where GLib does not look. */
static GSettings *open_settings(void)
{
    static const char *const folders[] = {"data", "../glib-2.0/schemas"};

    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *folder = fr_installed_path(folders[i]);
        GSettingsSchemaSource *source =
            g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
        g_autoptr(GSettingsSchema) schema =
            source ? g_settings_schema_source_lookup(source, FR_APP_ID, FALSE) : NULL;

        g_clear_pointer(&source, g_settings_schema_source_unref);
        if (schema)
            return g_settings_new_full(schema, NULL, NULL);
    }
    return g_settings_new(FR_APP_ID);
}

static void load_styles(void)
{
    g_auto(GStrv) names =
        g_resources_enumerate_children(FR_RESOURCE("styles"), G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    for (char **name = names; *name; name++) {
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
        g_autofree char *path = g_strconcat(FR_RESOURCE("styles/"), *name, NULL);

        gtk_css_provider_load_from_resource(provider, path);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

static void follow_style(GSettings *settings)
{
    g_autofree char *style = g_settings_get_string(settings, "style");

    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(style, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(style, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                     : ADW_COLOR_SCHEME_DEFAULT);
}

static gboolean quit_on_signal(gpointer application)
{
    g_application_quit(application);
    return G_SOURCE_CONTINUE;
}

static void fr_application_startup(GApplication *application)
{
    FrApplication *self = FR_APPLICATION(application);

    G_APPLICATION_CLASS(fr_application_parent_class)->startup(application);
    gtk_source_init();
    gtk_window_set_default_icon_name(FR_APP_ID);
    load_styles();
    self->settings = open_settings();
    self->stations = fr_station_list_new(self->settings);
    g_signal_connect(self->settings, "changed::style", G_CALLBACK(follow_style), NULL);
    follow_style(self->settings);
    /* Units are left in order, and unsaved work is in the drafts. */
    g_unix_signal_add(SIGTERM, quit_on_signal, self);
    g_unix_signal_add(SIGINT, quit_on_signal, self);
}

static void fr_application_shutdown(GApplication *application)
{
    FrApplication *self = FR_APPLICATION(application);

    fr_station_list_shut_down(self->stations);
    g_settings_sync();
    G_APPLICATION_CLASS(fr_application_parent_class)->shutdown(application);
}

static void fr_application_activate(GApplication *application)
{
    FrApplication *self = FR_APPLICATION(application);

    if (!self->window)
        g_set_weak_pointer(&self->window,
                           fr_window_new(GTK_APPLICATION(self), self->settings, self->stations));
    gtk_window_present(GTK_WINDOW(self->window));
}

static void fr_application_open(GApplication *application, GFile **files, int count, const char *hint)
{
    fr_application_activate(application);
    for (int i = 0; i < count; i++)
        fr_window_open_file(FR_APPLICATION(application)->window, files[i]);
}

static int fr_application_command_line(GApplication *application, GApplicationCommandLine *command_line)
{
    g_auto(GStrv) arguments = g_application_command_line_get_arguments(command_line, NULL);

    fr_application_activate(application);
    if (g_variant_dict_contains(g_application_command_line_get_options_dict(command_line), "demo"))
        fr_station_list_start_demos(FR_APPLICATION(application)->stations);
    for (char **argument = arguments + 1; *argument; argument++) {
        g_autoptr(GFile) file = g_application_command_line_create_file_for_arg(command_line, *argument);
        fr_window_open_file(FR_APPLICATION(application)->window, file);
    }
    return 0;
}

static int fr_application_handle_local_options(GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("ferrule %s\n", FR_VERSION);
    return 0;
}

static void fr_application_class_init(FrApplicationClass *class)
{
    GApplicationClass *application_class = G_APPLICATION_CLASS(class);

    application_class->startup = fr_application_startup;
    application_class->shutdown = fr_application_shutdown;
    application_class->activate = fr_application_activate;
    application_class->open = fr_application_open;
    application_class->command_line = fr_application_command_line;
    application_class->handle_local_options = fr_application_handle_local_options;
}

static void fr_application_init(FrApplication *self)
{
    GApplication *application = G_APPLICATION(self);

    g_application_set_option_context_parameter_string(application, _("[FILE...]"));
    g_application_add_main_option(application, "demo", 0, 0, G_OPTION_ARG_NONE,
                                  _("Connect every device’s demo and run an example on it"), NULL);
    g_application_add_main_option(application, "version", 0, 0, G_OPTION_ARG_NONE, _("Print the version"),
                                  NULL);
}

GApplication *fr_application_new(void)
{
    return g_object_new(FR_TYPE_APPLICATION, "application-id", FR_APP_ID, "flags",
                        G_APPLICATION_HANDLES_COMMAND_LINE | G_APPLICATION_HANDLES_OPEN, NULL);
}
