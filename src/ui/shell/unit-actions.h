/* What a driver declares, as actions, a menu and buttons. */
#pragma once

#include "ui/station.h"

/* Gives `page` the `unit.` actions, and `menu` its items. */
void fr_unit_actions_attach(FrStation *station, GtkWidget *page, GtkMenuButton *menu);

/* A button for each prominent action, for use inside the page. */
GtkWidget *fr_unit_buttons_new(const FrDevice *device);
