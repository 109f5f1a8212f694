/* A unit's page: its header, its connection bar and its views. */
#pragma once

#include "ui/station.h"

#define FR_TYPE_PAGE (fr_page_get_type())
G_DECLARE_FINAL_TYPE(FrPage, fr_page, FR, PAGE, GtkBox)

GtkWidget *fr_page_new(FrStation *station);

void fr_page_show_editor(FrPage *self, const FrProgramKind *kind);
void fr_page_show_recording(FrPage *self, const char *path);
