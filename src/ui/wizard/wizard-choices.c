/* The first step: the editor's program, a file, a bundled program or a backup. */
#include "ui/wizard/wizard-private.h"

#include "service/backups.h"
#include "service/firmware.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    MOST_BACKUPS_OF_A_UNIT = 30
};

static GtkListBox *add_list(FrWizard *self, const char *heading)
{
    GtkWidget *list =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "margin-bottom", 8, NULL);

    gtk_widget_add_css_class(list, "boxed-list");
    gtk_box_append(GTK_BOX(self->choices), fr_paragraph_new(heading, "heading"));
    gtk_box_append(GTK_BOX(self->choices), list);
    return GTK_LIST_BOX(list);
}

static GtkWidget *new_choice(FrWizard *self, const char *title, const char *subtitle, GCallback chosen,
                             const char *path)
{
    GtkWidget *row = fr_plain_row_new(title, subtitle);
    GtkWidget *button = gtk_button_new_from_icon_name("go-next-symbolic");

    g_object_set(button, "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, "focusable", FALSE, NULL);
    g_object_set_data_full(G_OBJECT(button), "path", g_strdup(path), g_free);
    g_signal_connect_swapped(button, "clicked", chosen, self);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), button);
    adw_action_row_set_activatable_widget(ADW_ACTION_ROW(row), button);
    fr_widget_set_name(button, title);
    return row;
}

static void choose_document(FrWizard *self, GObject *button)
{
    fr_wizard_choose_document(self, g_object_get_data(button, "document"));
}

static void choose_bundled(FrWizard *self, GObject *button)
{
    fr_wizard_choose_example(self, g_object_get_data(button, "path"));
}

static void choose_backup(FrWizard *self, GObject *button)
{
    fr_wizard_choose_backup(self, g_object_get_data(button, "path"));
}

static void file_chosen(GtkWidget *wizard, const char *path, gpointer data)
{
    fr_wizard_choose_file(FR_WIZARD(wizard), path);
}

static void ask_for_file(FrWizard *self)
{
    fr_dialog_open_file(GTK_WIDGET(self), _("Open a File"),
                        fr_filter_for_device(fr_station_get_device(self->station)), file_chosen, NULL);
}

static void add_bundled_firmware(FrWizard *self, GtkListBox *list)
{
    const FrDevice *device = fr_station_get_device(self->station);
    g_autoptr(GError) error = NULL;
    g_autofree char *path = fr_firmware_bundled_path(device, &error);
    g_autoptr(FrProgram) image = path ? fr_program_load(device, device->models, path, NULL, &error) : NULL;
    g_autofree char *version = image ? g_strdup_printf(_("Version %s"), fr_firmware_version(image)) : NULL;
    GtkWidget *row = new_choice(self, _("The Bundled Firmware"), image ? version : error->message,
                                G_CALLBACK(choose_bundled), path);

    gtk_widget_set_sensitive(row, image != NULL);
    gtk_list_box_append(list, row);
}

static void offer_firmware(FrWizard *self)
{
    gtk_list_box_append(add_list(self, _("Firmware")),
                        new_choice(self, _("Update Firmware…"),
                                   _("For a unit that runs Ferrule firmware, or is left in its bootloader"),
                                   G_CALLBACK(fr_wizard_turn_to_firmware), NULL));
}

static GtkListBox *add_own_work(FrWizard *self)
{
    GtkListBox *list = add_list(self, self->owner ? _("Firmware") : _("Your Work"));

    if (self->owner)
        add_bundled_firmware(self, list);
    for (const FrProgramKind *const *kind = fr_station_get_device(self->station)->kinds; *kind; kind++) {
        FrDocument *document = fr_station_get_document(self->station, *kind);
        if (!document)
            continue;

        g_autofree char *subtitle = g_strdup_printf(_("In the “%s” view"), _((*kind)->title));
        GtkWidget *row =
            new_choice(self, fr_document_get_name(document), subtitle, G_CALLBACK(choose_document), NULL);
        g_object_set_data(G_OBJECT(adw_action_row_get_activatable_widget(ADW_ACTION_ROW(row))), "document",
                          document);
        gtk_list_box_append(list, row);
    }
    gtk_list_box_append(
        list, new_choice(self, _("A File…"), _("Or drop one here"), G_CALLBACK(ask_for_file), NULL));
    return list;
}

static void add_bundled(FrWizard *self)
{
    g_autoptr(GPtrArray) paths = fr_bundled_programs(fr_station_get_device(self->station));
    GtkListBox *list = paths->len > 0 ? add_list(self, _("Examples")) : NULL;

    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *title = fr_bundled_program_title(paths->pdata[i]);
        gtk_list_box_append(list,
                            new_choice(self, _(title), NULL, G_CALLBACK(choose_bundled), paths->pdata[i]));
    }
}

static void add_backups_of(FrWizard *self, GtkListBox *list, const GPtrArray *backups, const char *unit)
{
    GtkWidget *expander = g_object_new(ADW_TYPE_EXPANDER_ROW, "use-markup", FALSE, "title", unit, NULL);
    guint count = 0;

    for (guint i = 0; i < backups->len; i++) {
        const FrBackup *backup = backups->pdata[i];
        if (!g_str_equal(backup->unit, unit) || ++count > MOST_BACKUPS_OF_A_UNIT)
            continue;

        g_autofree char *when = fr_backup_time_text(backup);
        adw_expander_row_add_row(
            ADW_EXPANDER_ROW(expander),
            new_choice(self, when, strrchr(backup->path, '.'), G_CALLBACK(choose_backup), backup->path));
    }

    g_autofree char *subtitle = g_strdup_printf(ngettext("%u backup", "%u backups", count), count);
    adw_expander_row_set_subtitle(ADW_EXPANDER_ROW(expander), subtitle);
    adw_expander_row_set_expanded(ADW_EXPANDER_ROW(expander), gtk_list_box_get_row_at_index(list, 0) == NULL);
    gtk_list_box_append(list, expander);
}

static void add_backups(FrWizard *self)
{
    g_autoptr(GPtrArray) backups = fr_backups_list(fr_station_get_device(self->station));
    g_autoptr(GHashTable) units = g_hash_table_new(g_str_hash, g_str_equal);
    GtkListBox *list =
        backups->len > 0 ? add_list(self, _("Backups: choose one to compare it with the unit")) : NULL;

    for (guint i = 0; i < backups->len; i++)
        if (g_hash_table_add(units, ((FrBackup *)backups->pdata[i])->unit))
            add_backups_of(self, list, backups, ((FrBackup *)backups->pdata[i])->unit);
}

void fr_wizard_show_choices(FrWizard *self)
{
    fr_widget_remove_children(self->choices);

    GtkListBox *first = add_own_work(self);
    add_bundled(self);
    add_backups(self);
    if (!self->owner)
        offer_firmware(self);
    fr_wizard_show(self, FR_STAGE_CHOOSE, "choices", FR_BUTTON_CANCEL);
    gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(first, 0)));
}
