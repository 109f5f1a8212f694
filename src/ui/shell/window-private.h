#pragma once

#include "ui/shell/page.h"
#include "ui/shell/window.h"

struct _FrWindow {
    AdwApplicationWindow parent;
    GtkWidget *toasts, *sidebar, *units, *pages, *add_button, *drop_hint;
    GSettings *settings;
    FrStationList *stations;
    FrStation *current; /* NULL when the list is empty */
    AdwToast *toast;    /* weak */
    gboolean may_close;
};

void fr_window_select(FrWindow *self, FrStation *station);
FrPage *fr_window_get_page(FrWindow *self, FrStation *station);
void fr_window_toast(FrWindow *self, const char *text);

/* window-actions.c */
void fr_window_add_actions(FrWindow *self);
/* window-files.c */
void fr_window_accept_drops(FrWindow *self);
void fr_window_open_path(FrWindow *self, const char *path);
/* window-closing.c: asks about each unsaved document of one station, or of all, and then goes on. */
void fr_window_remove_station(FrWindow *self, FrStation *station);
gboolean fr_window_ask_to_close(FrWindow *self);
