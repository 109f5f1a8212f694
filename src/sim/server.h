/* Runs a simulator in real time, behind pseudo-terminals and loopback sockets. */
#pragma once

#include "link/line.h"
#include "sim/sim.h"

typedef struct FrSimServer FrSimServer;

/* Takes `sim`. With a speed in `pace`, bytes take as long as on that line. */
FrSimServer *fr_sim_server_new(FrSim *sim, FrLine pace);
/* Stops its thread, if it has one. */
void fr_sim_server_free(FrSimServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrSimServer, fr_sim_server_free)

/* Set-up, before it runs. Each of these three connects one of the core's ports. */

/* Returns the terminal's path, which the server owns. */
const char *fr_sim_server_add_pty(FrSimServer *server, guint8 port, GError **error);
/* Returns the caller's end of a socket pair, or -1. */
int fr_sim_server_add_pair(FrSimServer *server, guint8 port, GError **error);
/* Gives clients the core's ports from `first_port` up. With room for one, the next client waits its turn;
 * with room for more, one too many is turned away. `*tcp_port` may be 0, and is set to the port taken. */
gboolean fr_sim_server_listen(FrSimServer *server, guint16 *tcp_port, guint8 first_port, guint clients,
                              GError **error);

/* Loads the flash from `path`, and saves it there before any reply that follows a change. */
gboolean fr_sim_server_keep_flash(FrSimServer *server, const char *path, GError **error);

/* Runs the simulator up to `time_ms` in the server's place, and returns when it next wants to be called. */
typedef gint64 (*FrSimClockFunc)(FrSim *sim, gint64 time_ms, gpointer data);
void fr_sim_server_set_clock(FrSimServer *server, FrSimClockFunc func, gpointer data);

/* Serves until stopped: in this thread, or in one of its own. */
gboolean fr_sim_server_run(FrSimServer *server, GError **error);
void fr_sim_server_start(FrSimServer *server);
/* Safe in a signal handler. */
void fr_sim_server_stop(FrSimServer *server);

/* Lends the simulator, brought up to the present, to any thread. Keep it briefly. */
FrSim *fr_sim_server_lock(FrSimServer *server);
void fr_sim_server_unlock(FrSimServer *server);
