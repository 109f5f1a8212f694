/* What the parts of the K-3106's editor share. */
#pragma once

#include "devices/k3106/asm/debugger.h"
#include "ui/code/code-view.h"
#include "ui/k3106/program/inspector.h"
#include "ui/station.h"

#define FR_TYPE_K3106_EDITOR (fr_k3106_editor_get_type())
G_DECLARE_FINAL_TYPE(FrK3106Editor, fr_k3106_editor, FR, K3106_EDITOR, GtkBox)

/* The category of a breakpoint's source mark. */
#define FR_K3106_BREAKPOINT "breakpoint"

/* One file of the program. */
typedef struct {
    FrCodeView *code;
    GtkWidget *title;
    char *path;           /* NULL for the main file */
    FrDocument *document; /* an included file's; NULL for the main one and k3106.inc */
} FrK3106Tab;

struct _FrK3106Editor {
    GtkBox parent;
    GtkWidget *notebook, *workspace, *help, *status, *clock, *peers;
    FrStation *station;
    FrDocument *document;
    GActionMap *actions;
    GPtrArray *tabs;    /* FrK3106Tab, in the notebook's order */
    FrProgram *program; /* the latest, which may have errors */

    FrK3106Debugger *debugger; /* while debugging */
    FrK3106Inspector *inspector;
    GtkWidget *panel;
    GHashTable *inputs; /* FrSignal to the value set on the panel, which outlasts a restart */
    guint task;         /* the one that is shown and stepped */
    guint timer;
    gint64 ticked_at;
};

static inline GtkTextView *fr_k3106_tab_view(const FrK3106Tab *tab)
{
    return GTK_TEXT_VIEW(fr_code_view_get_view(tab->code));
}

static inline GtkTextBuffer *fr_k3106_tab_buffer(const FrK3106Tab *tab)
{
    return gtk_text_view_get_buffer(fr_k3106_tab_view(tab));
}

/* tabs.c */
void fr_k3106_tabs_set_up(FrK3106Editor *self);
/* Gives each file that the program includes a tab. */
void fr_k3106_tabs_follow_program(FrK3106Editor *self);
FrK3106Tab *fr_k3106_current_tab(FrK3106Editor *self);
/* The tab of one of `program`'s files, or NULL. */
FrK3106Tab *fr_k3106_find_tab(FrK3106Editor *self, const FrK3106Program *program, const char *file);
/* The name that `program` knows a tab's file by. */
const char *fr_k3106_tab_file(const FrK3106Tab *tab, const FrK3106Program *program);
FrK3106Tab *fr_k3106_open_standard_include(FrK3106Editor *self);
void fr_k3106_show_tab(FrK3106Editor *self, const FrK3106Tab *tab);

/* assist.c: completion, help and definitions. */
void fr_k3106_assist_tab(FrK3106Editor *self, const FrK3106Tab *tab);
void fr_k3106_show_help(FrK3106Editor *self);
void fr_k3106_go_to_definition(FrK3106Editor *self);

/* debugging.c */
void fr_k3106_debugging_set_up(FrK3106Editor *self);
void fr_k3106_debug_tab(FrK3106Editor *self, const FrK3106Tab *tab);
void fr_k3106_end_debugging(FrK3106Editor *self);
