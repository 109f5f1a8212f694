/* The table editor: its toolbar, the grid and the preview. */
#pragma once

#include "ui/kp32/follower.h"
#include "ui/kp32/preview.h"

#define FR_TYPE_KP32_EDITOR (fr_kp32_editor_get_type())
G_DECLARE_FINAL_TYPE(FrKp32Editor, fr_kp32_editor, FR, KP32_EDITOR, GtkBox)

struct _FrKp32Editor {
    GtkBox parent;
    FrKp32Sheet *sheet;
    FrKp32Follower *follower;
    FrKp32Grid *grid;
    FrKp32Preview *preview;
    GActionMap *actions;

    GMenuModel *menu;
    GtkScrolledWindow *scroller;
    GtkLabel *total;
    GtkButton *unit_status;
    GtkLabel *unit_label;
};

GtkWidget *fr_kp32_editor_new(FrStation *station, FrDocument *document);

/* editor-actions.c: the `table.*` actions, and their keys. */
void fr_kp32_editor_add_actions(FrKp32Editor *self);
