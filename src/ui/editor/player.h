/* A preview: plays a document's program on the core, with play, restart, a scrubber and a speed. It follows
 * edits, and stands still while hidden.
 *
 * Signals:
 *   moved ()   the simulator has advanced, been rebuilt or gone
 */
#pragma once

#include "ui/editor/document.h"

#define FR_TYPE_PLAYER (fr_player_get_type())
G_DECLARE_FINAL_TYPE(FrPlayer, fr_player, FR, PLAYER, GtkBox)

GtkWidget *fr_player_new(FrDocument *document);

/* The scrubber's span. 0, the default, is for a program with no end: no scrubber, and a clock alone. */
void fr_player_set_length(FrPlayer *self, gint64 ms);
void fr_player_set_loops(FrPlayer *self, gboolean loops);
/* Optional: called with each new simulator, to start it somewhere other than at its beginning. */
typedef void (*FrPlayerPrepareFunc)(const FrProgram *program, FrSim *sim, gpointer data);
void fr_player_set_prepare(FrPlayer *self, FrPlayerPrepareFunc func, gpointer data);

void fr_player_set_playing(FrPlayer *self, gboolean playing);
gboolean fr_player_is_playing(FrPlayer *self);
void fr_player_seek(FrPlayer *self, gint64 ms);
/* Builds the simulator anew, at time 0. */
void fr_player_restart(FrPlayer *self);

/* NULL while the program has errors. */
FrSim *fr_player_get_sim(FrPlayer *self);
gint64 fr_player_get_time(FrPlayer *self);
/* 0 while there is no simulator. */
gint32 fr_player_read(FrPlayer *self, FrSignal signal);
/* Drives an input. It keeps its value through edits and restarts. */
void fr_player_drive(FrPlayer *self, FrSignal signal, gint32 value);
