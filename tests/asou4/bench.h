/* What the AS-OU4's tests share. */
#pragma once

#include "devices/asou4/device.h"
#include "devices/asou4/program.h"
#include "support/checks.h"

/* Commands are separated by `|`, as well as by new lines. */
FrProgram *listing(const char *commands);
/* A model E that has just started them. */
FrSim *run_listing(const char *commands);
/* The same for commands that no assembler would pass. */
FrSim *run_commands(const char *model, const Asou4Command *commands, guint count);

Asou4 *unit_of(const FrSim *sim);
/* Each moment at which a level changes, as `ms:a,b,c,d`, separated by spaces. */
char *follow_levels(FrSim *sim, gint64 until_ms);
/* Sets the switches from text such as "10000011", and switches the unit off and on. */
void power_on_with(FrSim *sim, const char *switches);
