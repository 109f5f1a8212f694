/* Asks what to wait for, and remembers the answers with the unit. */
#pragma once

#include "service/trigger.h"
#include "ui/monitor/lane.h"

typedef struct {
    char *words; /* the condition, as in "out1 rises" */
    gint64 before_us, after_us;
} FrTriggerSetup;

/* Takes the trigger. */
typedef void (*FrArmFunc)(GtkWidget *parent, FrTrigger *trigger, const FrTriggerSetup *setup);

#define FR_TYPE_TRIGGER_DIALOG (fr_trigger_dialog_get_type())
G_DECLARE_FINAL_TYPE(FrTriggerDialog, fr_trigger_dialog, FR, TRIGGER_DIALOG, AdwMessageDialog)

/* Offers the signals of an array of FrLane, which is not empty. */
void fr_trigger_dialog_show(GtkWidget *parent, FrStation *station, const GArray *lanes, FrArmFunc func);
