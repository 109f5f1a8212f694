/* The profile editor: a form over the document's text. */
#pragma once

#include "ui/station.h"

#define FR_TYPE_MP714_EDITOR (fr_mp714_editor_get_type())
G_DECLARE_FINAL_TYPE(FrMp714Editor, fr_mp714_editor, FR, MP714_EDITOR, AdwBin)

GtkWidget *fr_mp714_editor_new(FrStation *station, FrDocument *document);
