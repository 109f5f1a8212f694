#include "ui/k3106/program/editor-private.h"

#include "ui/k3106/program/program-ui.h"
#include "ui/kit/widgets.h"

G_DEFINE_FINAL_TYPE(FrK3106Editor, fr_k3106_editor, GTK_TYPE_BOX)

static void suggest_labels(FrK3106Editor *self)
{
    const GArray *names = fr_k3106_register_names(self->program);
    GHashTable *labels = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    for (guint i = 0; i < names->len; i++) {
        const FrK3106RegisterName *name = &g_array_index(names, FrK3106RegisterName, i);
        g_hash_table_insert(labels, GUINT_TO_POINTER(FR_SIGNAL(FR_K3106_REGISTER, name->number)),
                            g_strdup(name->name));
    }
    fr_station_suggest_labels(self->station, labels);
}

static void follow_program(FrK3106Editor *self)
{
    FrProgram *program = fr_document_get_program(self->document);

    if (!program)
        return;
    g_clear_pointer(&self->program, fr_program_unref);
    self->program = fr_program_ref(program);
    fr_k3106_tabs_follow_program(self);
    suggest_labels(self);
    fr_k3106_show_help(self);
}

static void go_to_definition(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    fr_k3106_go_to_definition(self);
}

static void fr_k3106_editor_dispose(GObject *object)
{
    FrK3106Editor *self = FR_K3106_EDITOR(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->notebook)
        g_signal_handlers_disconnect_by_data(self->notebook, self);
    gtk_widget_dispose_template(GTK_WIDGET(self), FR_TYPE_K3106_EDITOR);
    G_OBJECT_CLASS(fr_k3106_editor_parent_class)->dispose(object);
    g_clear_pointer(&self->debugger, fr_k3106_debugger_free);
    g_clear_pointer(&self->program, fr_program_unref);
    g_clear_pointer(&self->tabs, g_ptr_array_unref);
    g_clear_pointer(&self->inputs, g_hash_table_unref);
    g_clear_object(&self->document);
    g_clear_object(&self->station);
}

static void fr_k3106_editor_class_init(FrK3106EditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_k3106_editor_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("k3106/program/editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrK3106Editor, notebook);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Editor, workspace);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Editor, help);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Editor, status);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Editor, clock);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Editor, peers);
}

static void fr_k3106_editor_init(FrK3106Editor *self)
{
    static const GActionEntry entries[] = {{"definition", go_to_definition}};

    gtk_widget_init_template(GTK_WIDGET(self));
    fr_widget_name_buttons(GTK_WIDGET(self));
    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "program", entries, G_N_ELEMENTS(entries));
    fr_widget_add_shortcut(GTK_WIDGET(self), "F12", "program.definition");
}

GtkWidget *fr_k3106_program_editor_new(FrStation *station, FrDocument *document)
{
    FrK3106Editor *self = g_object_new(FR_TYPE_K3106_EDITOR, NULL);

    self->station = g_object_ref(station);
    self->document = g_object_ref(document);
    fr_k3106_tabs_set_up(self);
    fr_k3106_debugging_set_up(self);
    g_signal_connect_object(document, "checked", G_CALLBACK(follow_program), self, G_CONNECT_SWAPPED);
    follow_program(self);
    return GTK_WIDGET(self);
}
