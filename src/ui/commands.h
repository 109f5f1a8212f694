/* Things asked of a unit from the window. Each runs in the background and reports a failure itself. */
#pragma once

#include "ui/station.h"

void fr_command_set(FrStation *station, FrSignal signal, gint32 value);

/* Runs one of the device's actions. It first asks for the values if `values` is NULL and the action has
 * fields, and for a confirmation if it has a warning; it shows any results. `parent` is any widget. */
void fr_command_act(FrStation *station, const FrAction *action, FrValues *values, GtkWidget *parent);

/* Why the action cannot run now, or NULL. */
const char *fr_command_obstacle(FrStation *station, const FrAction *action);

void fr_command_show_info(FrStation *station, GtkWidget *parent);
