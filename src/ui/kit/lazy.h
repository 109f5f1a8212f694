#pragma once

#include "ui/station.h"

typedef GtkWidget *(*FrLazyFunc)(FrStation *station, gconstpointer data);

/* A bin whose child is built when it is first shown or asked for. `station` must outlive it. */
GtkWidget *fr_lazy_new(FrLazyFunc func, FrStation *station, gconstpointer data);
GtkWidget *fr_lazy_get_child(GtkWidget *lazy);
