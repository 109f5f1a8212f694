/* Shows a page of the help. It knows the few Mallard elements that help/C uses. */
#pragma once

#include <gtk/gtk.h>

/* `id` names a page among the resources. A link activates the action `help.show` with a page's id. */
GtkWidget *fr_mallard_page_new(const char *id, char **title);
