#include "ui/shell/preferences.h"

#include "base/files.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

static const char *const styles[] = {"system", "light", "dark"};

static gboolean style_to_index(GValue *index, GVariant *style, gpointer data)
{
    for (guint i = 0; i < G_N_ELEMENTS(styles); i++)
        if (g_str_equal(styles[i], g_variant_get_string(style, NULL)))
            g_value_set_uint(index, i);
    return TRUE;
}

static GVariant *index_to_style(const GValue *index, const GVariantType *type, gpointer data)
{
    return g_variant_new_string(styles[g_value_get_uint(index)]);
}

static GtkWidget *new_style_row(GSettings *settings)
{
    g_autoptr(GtkStringList) names =
        gtk_string_list_new((const char *[]){_("Follow the system"), _("Light"), _("Dark"), NULL});
    GtkWidget *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", _("Style"), "subtitle",
                                  _("Light is easier to read in sunshine"), "model", names, NULL);

    g_settings_bind_with_mapping(settings, "style", row, "selected", G_SETTINGS_BIND_DEFAULT, style_to_index,
                                 index_to_style, NULL, NULL);
    return row;
}

static GtkWidget *new_backups_row(void)
{
    g_autofree char *folder = fr_user_path("backups");
    g_autofree char *shown = g_filename_display_name(folder);

    return fr_plain_row_new(_("Backups are kept in"), shown);
}

void fr_preferences_show(GtkWindow *parent, GSettings *settings)
{
    GtkWidget *window = g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "transient-for", parent, "search-enabled",
                                     FALSE, "default-height", 260, NULL);
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    AdwPreferencesGroup *group = ADW_PREFERENCES_GROUP(adw_preferences_group_new());

    adw_preferences_group_add(group, new_style_row(settings));
    adw_preferences_group_add(group, new_backups_row());
    adw_preferences_page_add(page, group);
    adw_preferences_window_add(ADW_PREFERENCES_WINDOW(window), page);
    gtk_window_present(GTK_WINDOW(window));
}
