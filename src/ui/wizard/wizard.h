/* The flashing wizard. Nothing is written before the user has confirmed its review. */
#pragma once

#include "ui/station.h"

#define FR_TYPE_WIZARD (fr_wizard_get_type())
G_DECLARE_FINAL_TYPE(FrWizard, fr_wizard, FR, WIZARD, AdwWindow)

/* A station's setting that names what is being written. It is left behind if the program ends meanwhile. */
#define FR_WIZARD_UNFINISHED "wizard.unfinished"

/* Opens at the first step. `parent` is any widget in the main window. */
FrWizard *fr_wizard_open(FrStation *station, GtkWidget *parent);
/* The same for updating the firmware. The unit need not be connected: one in its bootloader cannot be. */
FrWizard *fr_wizard_open_for_firmware(FrStation *station, GtkWidget *parent);

/* Closes the wizard if one is open. FALSE, leaving it open, while it is at work on a unit. */
gboolean fr_wizard_make_way(void);

/* Each makes the first step's choice, and goes on to the review. */
void fr_wizard_choose_file(FrWizard *self, const char *path);
void fr_wizard_choose_source(FrWizard *self, FrSource *source);
void fr_wizard_choose_document(FrWizard *self, FrDocument *document);
