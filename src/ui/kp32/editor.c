#include "ui/kp32/editor.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(FrKp32Editor, fr_kp32_editor, GTK_TYPE_BOX)

static void show_total(FrKp32Editor *self)
{
    const GArray *outline = self->sheet->outline;
    FrKp32Step step = fr_kp32_sheet_cursor_step(self->sheet);
    gboolean has_several = outline->len > 0 && fr_kp32_step(outline, outline->len - 1)->entry > 0;
    g_autofree char *time = fr_kp32_format_time(step.total);
    g_autofree char *text = has_several ? g_strdup_printf(_("Total from line %u: %s"), step.entry, time)
                                        : g_strdup_printf(_("Total: %s"), time);

    gtk_label_set_text(self->total, text);
}

static char *describe_unit(int line, gboolean paused, gboolean differs)
{
    if (differs)
        return g_strdup_printf(paused ? _("The unit is paused at line %d of another program")
                                      : _("The unit is running line %d of another program"),
                               line);
    return g_strdup_printf(paused ? _("The unit is paused at line %d") : _("The unit is running line %d"),
                           line);
}

static void show_unit(FrKp32Editor *self)
{
    int line = fr_kp32_follower_get_line(self->follower);
    int difference = fr_kp32_follower_find_difference(self->follower, self->sheet->program);
    gboolean differs = difference != FR_KP32_NO_ROW;
    GtkWidget *status = GTK_WIDGET(self->unit_status);
    g_autofree char *text = describe_unit(line, fr_kp32_follower_is_paused(self->follower), differs);
    g_autofree char *hint =
        differs ? g_strdup_printf(_("Line %d in the unit is not as in this table"), difference)
                : g_strdup(_("Go to This Line"));

    fr_kp32_grid_light_unit(self->grid, line, differs);
    gtk_widget_set_visible(status, line != FR_KP32_NO_ROW);
    gtk_label_set_text(self->unit_label, text);
    fr_widget_set_name(status, text);
    gtk_widget_set_tooltip_text(status, hint);
    fr_widget_set_class(status, "warning", differs);
    fr_widget_set_class(status, "success", !differs);
}

static void follow_unit_while_shown(FrKp32Editor *self)
{
    gboolean shown = gtk_widget_get_mapped(GTK_WIDGET(self));

    fr_kp32_follower_want_lines(self->follower, shown ? MAX(self->sheet->program->rows->len, 1) : 0);
    show_unit(self);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(FR_KP32_EDITOR(widget)->grid));
}

static void focus_if_shown(GtkWidget *self)
{
    if (gtk_widget_get_mapped(self))
        gtk_widget_grab_focus(self);
}

static void fr_kp32_editor_dispose(GObject *object)
{
    FrKp32Editor *self = FR_KP32_EDITOR(object);

    g_clear_object(&self->follower);
    g_clear_object(&self->sheet);
    G_OBJECT_CLASS(fr_kp32_editor_parent_class)->dispose(object);
}

static void fr_kp32_editor_class_init(FrKp32EditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_kp32_editor_dispose;
    widget_class->grab_focus = grab_focus;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("kp32/editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrKp32Editor, menu);
    gtk_widget_class_bind_template_child(widget_class, FrKp32Editor, scroller);
    gtk_widget_class_bind_template_child(widget_class, FrKp32Editor, total);
    gtk_widget_class_bind_template_child(widget_class, FrKp32Editor, unit_status);
    gtk_widget_class_bind_template_child(widget_class, FrKp32Editor, unit_label);
}

static void fr_kp32_editor_init(FrKp32Editor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
}

GtkWidget *fr_kp32_editor_new(FrStation *station, FrDocument *document)
{
    FrKp32Editor *self = g_object_new(FR_TYPE_KP32_EDITOR, NULL);

    self->sheet = fr_kp32_sheet_new(station, document);
    self->follower = fr_kp32_follower_new(fr_station_get_connection(station));
    self->grid = fr_kp32_grid_new(self->sheet, self->menu);
    self->preview = fr_kp32_preview_new(self->sheet, self->grid);
    gtk_scrolled_window_set_child(self->scroller, GTK_WIDGET(self->grid));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->preview));
    fr_kp32_editor_add_actions(self);

    g_signal_connect_object(self->sheet, "selected", G_CALLBACK(show_total), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->sheet, "changed", G_CALLBACK(follow_unit_while_shown), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->follower, "changed", G_CALLBACK(show_unit), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "reveal", G_CALLBACK(focus_if_shown), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(follow_unit_while_shown), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(follow_unit_while_shown), NULL);
    show_total(self);
    return GTK_WIDGET(self);
}
