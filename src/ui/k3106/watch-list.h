/* The values that the user keeps an eye on. The list is remembered with the unit. */
#pragma once

#include "ui/k3106/watch-row.h"
#include "ui/monitor/scope.h"

#define FR_TYPE_K3106_WATCH_LIST (fr_k3106_watch_list_get_type())
G_DECLARE_FINAL_TYPE(FrK3106WatchList, fr_k3106_watch_list, FR, K3106_WATCH_LIST, GtkBox)

/* The charted values become the lanes of `scope`, which must live as long. */
GtkWidget *fr_k3106_watch_list_new(FrStation *station, FrScope *scope);
void fr_k3106_watch_list_add(FrK3106WatchList *self, guint number, FrK3106Notation notation);
