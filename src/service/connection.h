/* The window's side of a unit: it outlives connecting and disconnecting, and never blocks.
 *
 * Signals, all on the main thread:
 *   state-changed ()
 *   samples (const GArray *samples)              FrSample, on the monotonic clock, in time order
 *   event (FrSeverity, const char *message)
 *   progress (const char *activity, double fraction)
 */
#pragma once

#include "service/worker.h"

typedef enum {
    FR_CONNECTION_CLOSED,
    FR_CONNECTION_OPENING,
    FR_CONNECTION_OPEN,
    FR_CONNECTION_LOST, /* closed by a fault; see fr_connection_get_loss() */
} FrConnectionState;

enum {
    FR_EVENTS_KEPT = 500
};

typedef struct {
    gint64 real_time_us;
    FrSeverity severity;
    char *message;
} FrEvent;

#define FR_TYPE_CONNECTION (fr_connection_get_type())
G_DECLARE_FINAL_TYPE(FrConnection, fr_connection, FR, CONNECTION, GObject)

FrConnection *fr_connection_new(const FrDevice *device);

void fr_connection_open_async(FrConnection *self, const FrAddress *address, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer user_data);
gboolean fr_connection_open_finish(FrConnection *self, GAsyncResult *result, GError **error);
void fr_connection_close(FrConnection *self);
/* Closes it and waits until the unit has been left in order. For the end of the program. */
void fr_connection_shut_down(FrConnection *self);
/* Closes both. When `heir` next opens, it first waits for this one to have let go of its port. */
void fr_connection_pass_port(FrConnection *self, FrConnection *heir);

const FrDevice *fr_connection_get_device(FrConnection *self);
FrConnectionState fr_connection_get_state(FrConnection *self);
gboolean fr_connection_is_open(FrConnection *self);
gboolean fr_connection_is_demo(FrConnection *self);
gboolean fr_connection_runs_ferrule(FrConnection *self);
/* The open unit's, or the last one's, or the default. */
const FrModel *fr_connection_get_model(FrConnection *self);
/* The address last opened, or NULL. */
const FrAddress *fr_connection_get_address(FrConnection *self);
const GError *fr_connection_get_loss(FrConnection *self);
FrTap *fr_connection_get_tap(FrConnection *self);
/* The latest FrEvents, oldest first. */
const GList *fr_connection_get_events(FrConnection *self);

/* Queues `func` for the worker. `data` is freed with `free_data`, and a result that nobody takes with
 * `free_result`; both may be NULL. */
void fr_connection_run_async(FrConnection *self, FrJobFunc func, gpointer data, GDestroyNotify free_data,
                             GDestroyNotify free_result, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data);
gpointer fr_connection_run_finish(FrConnection *self, GAsyncResult *result, GError **error);

/* Says which FrSignals `owner` needs; NULL for none. The unit is watched for what all owners need, now
 * and after every reconnection. */
void fr_connection_watch(FrConnection *self, gconstpointer owner, GArray *signals);
/* While nobody can see the unit's signals the watch rests, which leaves a gap, unless it is being held. */
void fr_connection_set_seen(FrConnection *self, gboolean seen);
/* For an `owner` that must miss nothing, such as a recording. */
void fr_connection_hold_watch(FrConnection *self, gconstpointer owner, gboolean hold);
/* 0 is the driver's default. */
void fr_connection_set_rate(FrConnection *self, guint rate);
/* A watched signal's latest value; FALSE while it is not known. */
gboolean fr_connection_get_value(FrConnection *self, FrSignal signal, gint32 *value);
