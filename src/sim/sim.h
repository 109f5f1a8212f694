/* A firmware core on a virtual clock. Deterministic; belongs to one thread at a time. */
#pragma once

#include "common/board.h"

#include <glib.h>

typedef struct FrSim FrSim;

typedef void (*FrSimSendFunc)(guint8 port, const guint8 *bytes, gsize length, gpointer data);

/* A new unit, just powered on. `model` is the core's own number for the variant. */
FrSim *fr_sim_new(const FwCore *core, guint8 model);
void fr_sim_free(FrSim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrSim, fr_sim_free)

/* Switches it off and on. Flash, inputs and the clock are kept. */
void fr_sim_power_cycle(FrSim *sim);

guint8 fr_sim_model(const FrSim *sim);
/* The core's own state, for its device's code to look into. */
gpointer fr_sim_state(const FrSim *sim);

/* What the unit sends waits in the simulator until a sender is set. */
void fr_sim_set_sender(FrSim *sim, FrSimSendFunc sender, gpointer data);
void fr_sim_receive(FrSim *sim, guint8 port, const guint8 *bytes, gsize length);
void fr_sim_close_port(FrSim *sim, guint8 port);

void fr_sim_set_input(FrSim *sim, guint16 pin, gint32 value);
gint32 fr_sim_input(const FrSim *sim, guint16 pin);
gint32 fr_sim_output(const FrSim *sim, guint16 pin);

/* Delivers what a direct call into fr_sim_state() made the core send. */
void fr_sim_flush(FrSim *sim);

/* Milliseconds since it was made. */
gint64 fr_sim_now(const FrSim *sim);
/* When it next acts by itself; G_MAXINT64 for never. */
gint64 fr_sim_next_event(const FrSim *sim);
/* Jumps from event to event up to `time_ms`. */
void fr_sim_run_until(FrSim *sim, gint64 time_ms);

/* Takes `peer` and puts its `peer_port` on the bus at `port`. Every unit on a bus hears what the others
 * send, and `sim` runs its peers' clocks. A peer may have peers of its own. */
void fr_sim_attach(FrSim *sim, guint8 port, FrSim *peer, guint8 peer_port);

/* Non-volatile memory in a file. Loading ends with a power cycle, and a missing file is a new unit. */
gboolean fr_sim_load_flash(FrSim *sim, const char *path, GError **error);
/* Writes only if the flash has changed since the last load or save. */
gboolean fr_sim_save_flash(FrSim *sim, const char *path, GError **error);
