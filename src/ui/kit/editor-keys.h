#pragma once

#include <gtk/gtk.h>

/* For a form in a program view: Undo, Redo, Save and Upload act on the document from inside its fields too.
 */
void fr_widget_pass_editor_keys(GtkWidget *form);
