#pragma once

#include <adwaita.h>

/* Opens the help at a page, in a window of Ferrule's own: a sandbox has no Yelp, and a cabinet no network. */
void fr_help_show(GtkWindow *parent, const char *id);
