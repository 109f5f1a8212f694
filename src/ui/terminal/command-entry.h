/* The terminal's entry: history on Up and Down, completion on Tab, and the reply or the error under it. */
#pragma once

#include "ui/station.h"

#define FR_TYPE_COMMAND_ENTRY (fr_command_entry_get_type())
G_DECLARE_FINAL_TYPE(FrCommandEntry, fr_command_entry, FR, COMMAND_ENTRY, GtkBox)

GtkWidget *fr_command_entry_new(FrStation *station);
