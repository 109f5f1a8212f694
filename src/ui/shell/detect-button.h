#pragma once

#include "ui/station.h"

#define FR_TYPE_DETECT_BUTTON (fr_detect_button_get_type())
G_DECLARE_FINAL_TYPE(FrDetectButton, fr_detect_button, FR, DETECT_BUTTON, GtkButton)

/* Warns, finds out which device is on the station's port, and offers to connect on that device's page.
 * A failure is reported by the station's `connect-failed` signal. It emits `started` with each search. */
GtkWidget *fr_detect_button_new(FrStation *station);
