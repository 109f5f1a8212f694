#pragma once

#include <adwaita.h>

void fr_preferences_show(GtkWindow *parent, GSettings *settings);
