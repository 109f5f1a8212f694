/* A driver on the test bench: wired to its core, or to a script, on a virtual clock. */
#pragma once

#include "service/upload.h"
#include "support/faulty-cable.h"
#include "support/script.h"

typedef struct {
    const FrDevice *device;
    FrSim *sim;
    FrUnit *unit;       /* NULL until connected */
    FrTransport *cable; /* the faulty cable, while the unit is connected by one */
    FrValues *values;   /* connect fields, to fill in before connecting */
    FrTap *tap;
    GArray *samples; /* FrSample */
    GString *events; /* a line each */
} Rig;

/* A new unit, not yet connected. `model` may be NULL. */
Rig *rig_new(const FrDevice *device, const char *model);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Each closes an earlier connection first. The first two must succeed. */
void rig_connect(Rig *rig);
void rig_connect_script(Rig *rig, const Step *steps, gsize chunk);
gboolean rig_connect_faulty(Rig *rig, Faults faults, guint32 seed, GError **error);
gboolean rig_connect_on(Rig *rig, FrTransport *transport, GError **error);
void rig_disconnect(Rig *rig);

/* These take the command line's words, separated by spaces. rig_get() must succeed, and returns `a=1 b=0`. */
char *rig_get(Rig *rig, const char *signals);
gboolean rig_set(Rig *rig, const char *readings, GError **error);
gboolean rig_act(Rig *rig, const char *action_and_values, GError **error);
void rig_watch(Rig *rig, const char *signals, guint rate);
/* Lets the watch run, which must succeed. */
void rig_run(Rig *rig, gint64 ms);

/* Prepares and commits. The caller unrefs the upload, which is returned after a failure too. */
FrUpload *rig_upload(Rig *rig, FrProgram *program, GError **error);

/* What has been sent since the last call, as fr_bytes_to_text() shows it, a frame a line. */
char *rig_take_sent(Rig *rig);

/* The mix of faults for one of many seeded uploads. `writes` is about how many a clean one takes. */
Faults rig_field_faults(guint32 seed, guint writes);
/* Runs 200 of them. `upload` asserts that the outcome is true, and returns whether it is a success. */
void rig_faulty_uploads(gboolean (*upload)(Faults faults, guint32 seed), guint writes);
