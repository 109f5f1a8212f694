/* A device's editor with all that editors share around it: files, undo, the meter, problems and Upload. */
#pragma once

#include "ui/station.h"

#define FR_TYPE_PROGRAM_VIEW (fr_program_view_get_type())
G_DECLARE_FINAL_TYPE(FrProgramView, fr_program_view, FR, PROGRAM_VIEW, GtkBox)

GtkWidget *fr_program_view_new(FrStation *station, const FrProgramKind *kind);
