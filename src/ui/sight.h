/* Tells a connection whether its page can be seen, so that a unit nobody looks at costs no battery. */
#pragma once

#include "service/connection.h"

#include <gtk/gtk.h>

/* Lasts as long as `page`. */
void fr_sight_follow(GtkWidget *page, FrConnection *connection);
