#pragma once

#include <gtksourceview/gtksource.h>

/* A bar that searches `view`. Ctrl+F opens it while `owner`, which holds both, is shown. */
GtkWidget *fr_find_bar_new(GtkSourceView *view, GtkWidget *owner);
