/* The parts of the TK-2's page. */
#pragma once

#include "devices/tk2/compiler.h"
#include "ui/station.h"

/* A signal's value as of now: 0, 1, or this. */
enum {
    FR_TK2_UNKNOWN = -1
};

typedef int (*FrTk2ValueFunc)(FrSignal signal, gpointer data);

GtkWidget *fr_tk2_editor_new(FrStation *station, FrDocument *document);
GtkWidget *fr_tk2_panel_new(FrStation *station);

/* live-text.c: colours each signal in a buffer by its value. */
typedef struct FrTk2LiveText FrTk2LiveText;

FrTk2LiveText *fr_tk2_live_text_new(GtkTextBuffer *buffer);
void fr_tk2_live_text_free(FrTk2LiveText *self);
void fr_tk2_live_text_set_outline(FrTk2LiveText *self, const FrTk2Outline *outline);
void fr_tk2_live_text_set_top_line(FrTk2LiveText *self, int line);
void fr_tk2_live_text_show(FrTk2LiveText *self, FrTk2ValueFunc value_of, gpointer data);

/* signal-list.c: the signals that a text uses, with their values, and with a button for each input.
 *
 * Signals:
 *   input-clicked (guint signal)
 */
#define FR_TYPE_TK2_SIGNAL_LIST (fr_tk2_signal_list_get_type())
G_DECLARE_FINAL_TYPE(FrTk2SignalList, fr_tk2_signal_list, FR, TK2_SIGNAL_LIST, GtkBox)

GtkWidget *fr_tk2_signal_list_new(FrStation *station);
void fr_tk2_signal_list_set_outline(FrTk2SignalList *self, const FrTk2Outline *outline);
void fr_tk2_signal_list_set_clickable(FrTk2SignalList *self, gboolean clickable);
void fr_tk2_signal_list_show(FrTk2SignalList *self, FrTk2ValueFunc value_of, gpointer data);
