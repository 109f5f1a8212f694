/* Which signals the monitor charts: a choice that is remembered with the unit, and the button that makes it.
 */
#pragma once

#include "ui/station.h"

#define FR_SIGNALS_SETTING "monitor.signals"

/* The chosen FrSignals that the unit has, in order. */
GArray *fr_chosen_signals(FrStation *station);

#define FR_TYPE_CHOOSER (fr_chooser_get_type())
G_DECLARE_FINAL_TYPE(FrChooser, fr_chooser, FR, CHOOSER, GtkPopover)

GtkWidget *fr_chooser_button_new(FrStation *station);
