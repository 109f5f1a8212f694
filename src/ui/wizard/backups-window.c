#include "ui/wizard/backups-window.h"

#include "service/backups.h"
#include "service/compare.h"
#include "ui/help/help.h"
#include "ui/kit/dialogs.h"
#include "ui/kit/widgets.h"
#include "ui/wizard/wizard-private.h"

#include <glib/gi18n.h>

struct _FrBackupsWindow {
    AdwWindow parent;
    GtkWidget *title, *units, *result, *with_file, *restore;
    FrStation *station;
    GPtrArray *backups; /* FrBackup */
    GQueue ticked;      /* check buttons, the latest ticked first */
};

G_DEFINE_FINAL_TYPE(FrBackupsWindow, fr_backups_window, ADW_TYPE_WINDOW)

static const FrBackup *ticked_backup(FrBackupsWindow *self, guint index)
{
    return g_object_get_data(g_queue_peek_nth(&self->ticked, index), "backup");
}

static void show_text(FrBackupsWindow *self, const char *text, const char *css_class)
{
    fr_widget_remove_children(self->result);
    gtk_box_append(GTK_BOX(self->result), fr_paragraph_new(text, css_class));
}

static void show_comparison(FrBackupsWindow *self, const FrBackup *first, const char *second,
                            const char *second_title)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) changes =
        fr_compare_files(fr_station_get_device(self->station), fr_station_get_device(self->station)->models,
                         first->path, second, &error);
    if (!changes) {
        show_text(self, error->message, "error");
        return;
    }

    g_autofree char *first_title = fr_backup_time_text(first);
    g_autofree char *heading =
        g_strdup_printf(ngettext("%u difference", "%u differences", changes->len), changes->len);
    show_text(self, changes->len ? heading : _("No differences"), "title-4");
    fr_wizard_add_change_table(GTK_BOX(self->result), changes, first_title, second_title);
}

static void show_ticked(FrBackupsWindow *self)
{
    gtk_widget_set_sensitive(self->with_file, self->ticked.length == 1);
    gtk_widget_set_sensitive(self->restore, self->ticked.length == 1);
    if (self->ticked.length < 2) {
        show_text(self,
                  self->backups->len ? _("Tick two backups to compare them. Tick one to compare it with a "
                                         "file, or to restore it.")
                                     : _("There are no backups yet. Each upload makes one."),
                  "dim-label");
        return;
    }

    guint newer = g_date_time_compare(ticked_backup(self, 1)->time, ticked_backup(self, 0)->time) > 0;
    g_autofree char *title = fr_backup_time_text(ticked_backup(self, newer));
    show_comparison(self, ticked_backup(self, !newer), ticked_backup(self, newer)->path, title);
}

static void tick(FrBackupsWindow *self, GtkCheckButton *button)
{
    if (gtk_check_button_get_active(button))
        g_queue_push_head(&self->ticked, button);
    else
        g_queue_remove(&self->ticked, button);
    if (self->ticked.length > 2)
        gtk_check_button_set_active(g_queue_peek_tail(&self->ticked), FALSE);
    else
        show_ticked(self);
}

static void file_chosen(GtkWidget *window, const char *path, gpointer backup)
{
    g_autofree char *name = g_filename_display_basename(path);
    show_comparison(FR_BACKUPS_WINDOW(window), backup, path, name);
}

static void ask_for_file(FrBackupsWindow *self)
{
    fr_dialog_open_file(GTK_WIDGET(self), _("Open a File"),
                        fr_filter_for_device(fr_station_get_device(self->station)), file_chosen,
                        (gpointer)ticked_backup(self, 0));
}

static void restore_ticked(FrBackupsWindow *self)
{
    GtkWidget *main_window = GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(self)));
    g_autoptr(FrStation) station = g_object_ref(self->station);
    g_autofree char *path = g_strdup(ticked_backup(self, 0)->path);

    gtk_window_destroy(GTK_WINDOW(self));
    fr_wizard_choose_backup(fr_wizard_open(station, main_window), path);
}

static gboolean show_help(GtkWidget *window, GVariant *arguments, gpointer data)
{
    fr_help_show(GTK_WINDOW(window), "flashing");
    return TRUE;
}

static GtkWidget *add_unit(FrBackupsWindow *self, const char *unit)
{
    g_autofree char *name = g_filename_display_name(unit);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    gtk_box_append(GTK_BOX(box), fr_paragraph_new(name, "heading"));
    gtk_box_append(GTK_BOX(self->units), box);
    return box;
}

static void list_backups(FrBackupsWindow *self)
{
    g_autoptr(GHashTable) boxes = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < self->backups->len; i++) {
        FrBackup *backup = self->backups->pdata[i];
        g_autofree char *when = fr_backup_time_text(backup);
        g_autofree char *label = g_strdup_printf("%s  %s", when, strrchr(backup->path, '.'));
        GtkWidget *button = gtk_check_button_new_with_label(label);

        if (!g_hash_table_contains(boxes, backup->unit))
            g_hash_table_insert(boxes, backup->unit, add_unit(self, backup->unit));
        g_object_set_data(G_OBJECT(button), "backup", backup);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(tick), self);
        gtk_box_append(g_hash_table_lookup(boxes, backup->unit), button);
    }
}

static void fr_backups_window_finalize(GObject *object)
{
    FrBackupsWindow *self = FR_BACKUPS_WINDOW(object);

    g_queue_clear(&self->ticked);
    g_ptr_array_unref(self->backups);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_backups_window_parent_class)->finalize(object);
}

static void fr_backups_window_class_init(FrBackupsWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = fr_backups_window_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("wizard/backups-window.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrBackupsWindow, title);
    gtk_widget_class_bind_template_child(widget_class, FrBackupsWindow, units);
    gtk_widget_class_bind_template_child(widget_class, FrBackupsWindow, result);
    gtk_widget_class_bind_template_child(widget_class, FrBackupsWindow, with_file);
    gtk_widget_class_bind_template_child(widget_class, FrBackupsWindow, restore);
    gtk_widget_class_bind_template_callback(widget_class, ask_for_file);
    gtk_widget_class_bind_template_callback(widget_class, restore_ticked);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_F1, 0, show_help, NULL);
}

static void fr_backups_window_init(FrBackupsWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void fr_backups_window_open(FrStation *station, GtkWidget *parent)
{
    FrBackupsWindow *self =
        g_object_new(FR_TYPE_BACKUPS_WINDOW, "transient-for", fr_widget_get_window(parent), NULL);

    self->station = g_object_ref(station);
    self->backups = fr_backups_list(fr_station_get_device(station));
    adw_window_title_set_subtitle(ADW_WINDOW_TITLE(self->title), fr_station_get_device(station)->name);
    list_backups(self);
    show_ticked(self);
    gtk_window_present(GTK_WINDOW(self));
}
