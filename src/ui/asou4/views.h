/* The AS-OU4's widgets that offer no more than a constructor. */
#pragma once

#include "ui/asou4/session.h"
#include "ui/editor/player.h"
#include "ui/station.h"

GtkWidget *fr_asou4_show_editor_new(FrStation *station, FrDocument *document);
GtkWidget *fr_asou4_listing_editor_new(FrDocument *document);
GtkWidget *fr_asou4_panel_new(FrStation *station);
GtkWidget *fr_asou4_tools_view_new(FrStation *station);

/* The settings of the selected blocks, or of the scene while none is selected. */
GtkWidget *fr_asou4_inspector_new(FrAsou4Session *session);
void fr_asou4_settings_present(FrAsou4Session *session, GtkWidget *parent);
GtkWidget *fr_asou4_colour_button_new(FrAsou4Session *session, int output);
/* An output's dimming curve, with a knee to drag. */
GtkWidget *fr_asou4_knee_new(FrAsou4Session *session, int output);

/* Four lamps that follow the player. `session` gives their names and colours, and may be NULL. */
GtkWidget *fr_asou4_stage_new(FrPlayer *player, FrAsou4Session *session);

/* Asks for a file, and writes the document of this kind to it under the maker's command names. */
void fr_asou4_export_for_maker(FrStation *station, const FrProgramKind *kind, GtkWidget *parent);

/* fields.c: a control under a small title, which is also its accessible name unless `name` is given. */
GtkWidget *fr_asou4_field_new(const char *title, const char *name, GtkWidget *control);
GtkWidget *fr_asou4_spin_new(double min, double max, double step, int width_chars);
