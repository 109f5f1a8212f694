#pragma once

#include "ui/editor/program-view.h"

struct _FrProgramView {
    GtkBox parent;
    GtkWidget *file_name, *meter_box, *meter, *meter_text, *text_toggle, *editors, *file_menu, *examples;
    FrStation *station;
    FrDocument *document;
    const FrFormat *shown_format;
    GActionMap *actions;
};

/* program-actions.c */
void fr_program_view_add_actions(FrProgramView *self);
