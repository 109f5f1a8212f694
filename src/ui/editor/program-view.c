#include "ui/editor/program-view-private.h"

#include "ui/code/code-view.h"
#include "ui/device-ui.h"
#include "ui/editor/problem-list.h"
#include "ui/kit/lazy.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(FrProgramView, fr_program_view, GTK_TYPE_BOX)

static gboolean is_structured(FrProgramView *self)
{
    const char *const *structured = fr_device_ui(fr_station_get_device(self->station))->structured;
    return structured && g_strv_contains(structured, self->shown_format->extension);
}

static void choose_editor(FrProgramView *self)
{
    gboolean as_text =
        is_structured(self) && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->text_toggle));
    gtk_stack_set_visible_child_name(GTK_STACK(self->editors), as_text ? "text" : "own");
}

static void show_check(FrProgramView *self)
{
    const FrProgram *program = fr_document_get_program(self->document);

    if (!program && is_structured(self))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->text_toggle), TRUE);
    gtk_widget_set_sensitive(self->text_toggle, program != NULL);
    gtk_widget_set_sensitive(self->meter_box, program != NULL);
    if (!program || !program->kind->usage)
        return;

    FrUsage usage = program->kind->usage(program);
    g_autofree char *text = usage.text;
    gtk_label_set_text(GTK_LABEL(self->meter_text), text);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->meter),
                                  MIN(1, (double)usage.used / MAX(usage.capacity, 1)));
    fr_widget_set_class(self->meter_box, "error", usage.used > usage.capacity);
}

static GtkWidget *new_text_editor(FrStation *station, gconstpointer document)
{
    return fr_code_view_new((FrDocument *)document);
}

static GtkWidget *new_own_editor(FrStation *station, gconstpointer document)
{
    return fr_device_ui(fr_station_get_device(station))->editor_new(station, (FrDocument *)document);
}

static void build_editors(FrProgramView *self)
{
    GtkStack *stack = GTK_STACK(self->editors);

    self->shown_format = fr_document_get_format(self->document);
    for (GtkWidget *old; (old = gtk_widget_get_first_child(self->editors));)
        gtk_stack_remove(stack, old);
    gtk_stack_add_named(stack, fr_lazy_new(new_own_editor, self->station, self->document), "own");
    gtk_stack_add_named(stack, fr_lazy_new(new_text_editor, self->station, self->document), "text");
    gtk_widget_set_visible(self->text_toggle, is_structured(self));
    choose_editor(self);
}

static void show_file(FrProgramView *self)
{
    g_autofree char *title = g_strconcat(fr_document_is_modified(self->document) ? "• " : "",
                                         fr_document_get_name(self->document), NULL);
    g_autofree char *path = fr_document_get_path(self->document)
                                ? g_filename_display_name(fr_document_get_path(self->document))
                                : NULL;

    gtk_label_set_text(GTK_LABEL(self->file_name), title);
    gtk_widget_set_tooltip_text(self->file_name, path);
    if (self->shown_format != fr_document_get_format(self->document))
        build_editors(self);
}

static void show_new_text(FrProgramView *self)
{
    gboolean is_unreadable = fr_document_get_program(self->document) == NULL;

    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->text_toggle), is_unreadable);
    /* The meter keeps its last figure through a typing mistake, but not for another file. */
    if (is_unreadable) {
        gtk_label_set_text(GTK_LABEL(self->meter_text), "");
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->meter), 0);
    }
}

static void fr_program_view_dispose(GObject *object)
{
    FrProgramView *self = FR_PROGRAM_VIEW(object);

    gtk_widget_dispose_template(GTK_WIDGET(self), FR_TYPE_PROGRAM_VIEW);
    G_OBJECT_CLASS(fr_program_view_parent_class)->dispose(object);
    g_clear_object(&self->station);
}

static void fr_program_view_class_init(FrProgramViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_program_view_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("editor/program-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, file_name);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, meter_box);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, meter);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, meter_text);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, text_toggle);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, editors);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, file_menu);
    gtk_widget_class_bind_template_child(widget_class, FrProgramView, examples);
    gtk_widget_class_bind_template_callback(widget_class, choose_editor);
}

static void fr_program_view_init(FrProgramView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
}

GtkWidget *fr_program_view_new(FrStation *station, const FrProgramKind *kind)
{
    FrProgramView *self = g_object_new(FR_TYPE_PROGRAM_VIEW, NULL);

    self->station = g_object_ref(station);
    self->document = fr_station_get_document(station, kind);
    gtk_widget_set_visible(self->meter_box, kind->usage != NULL);
    gtk_box_append(GTK_BOX(self), fr_problem_list_new(self->document));
    fr_program_view_add_actions(self);
    g_signal_connect_object(self->document, "file-changed", G_CALLBACK(show_file), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "checked", G_CALLBACK(show_check), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "loaded", G_CALLBACK(show_new_text), self, G_CONNECT_SWAPPED);
    show_file(self);
    show_check(self);
    return GTK_WIDGET(self);
}
