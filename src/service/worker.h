/* The thread that owns an open unit. Between jobs it keeps the watch going. Only FrConnection uses it. */
#pragma once

#include "service/unit.h"

typedef struct FrWorker FrWorker;

/* Runs on the worker. Returns the job's result, which is not NULL, or sets `error`. */
typedef gpointer (*FrJobFunc)(FrUnit *unit, gpointer data, GError **error);

typedef struct {
    FrSeverity severity;
    char *message;
} FrWorkerEvent;

/* What has happened since the main thread last heard. */
typedef struct {
    GArray *samples;      /* FrSample */
    GArray *events;       /* FrWorkerEvent */
    const char *activity; /* NULL when there is no new progress */
    double fraction;
    const FrModel *model; /* set once the unit is open, with `runs_ferrule` */
    gboolean runs_ferrule;
    GError *lost; /* the unit has been closed because of this */
} FrWorkerNews;

typedef void (*FrWorkerNewsFunc)(const FrWorkerNews *news, gpointer data);

/* Opens the unit once `previous`, which it takes and which may be NULL, has let go of its port. `opened`
 * returns a boolean. `func` is called on the main thread until fr_worker_stop(). */
FrWorker *fr_worker_start(const FrDevice *device, const FrAddress *address, FrTap *tap, FrWorker *previous,
                          GTask *opened, FrWorkerNewsFunc func, gpointer data);

/* Takes `task`, whose task data goes to `func`, and returns a pointer in it. */
void fr_worker_add_job(FrWorker *worker, GTask *task, FrJobFunc func, GDestroyNotify free_result);

/* An empty `signals` ends the watch, with a gap. Signals that the unit lacks are left out. */
void fr_worker_watch(FrWorker *worker, GArray *signals, guint rate);

/* Hands over the news now, so that a job's caller sees what the job caused. */
void fr_worker_flush(FrWorker *worker);

/* Cancels everything and returns at once. */
void fr_worker_stop(FrWorker *worker);
/* Waits for a stopped worker to close its unit. */
void fr_worker_free(FrWorker *worker);
