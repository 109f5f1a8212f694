/* An entry would take Ctrl+Z for itself and erase its text on Ctrl+U, and a spin button keeps what was typed
 * to itself until it loses the focus. */
#include "ui/kit/editor-keys.h"

static gboolean pass_on(GtkWidget *form, GVariant *arguments, gpointer action)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(form));
    GtkWidget *spin = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_SPIN_BUTTON) : NULL;

    if (spin)
        gtk_spin_button_update(GTK_SPIN_BUTTON(spin));
    gtk_widget_activate_action(form, action, NULL);
    return GDK_EVENT_STOP;
}

void fr_widget_pass_editor_keys(GtkWidget *form)
{
    static const char *const keys[][2] = {
        {"<Control>z", "editor.undo"},   {"<Control><Shift>z|<Control>y", "editor.redo"},
        {"<Control>s", "editor.save"},   {"<Control><Shift>s", "editor.save-as"},
        {"<Control>u", "editor.upload"},
    };
    GtkEventController *controller = gtk_shortcut_controller_new();

    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(controller),
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys[i][0]),
                             gtk_callback_action_new(pass_on, (gpointer)keys[i][1], NULL)));
    gtk_widget_add_controller(form, controller);
}
