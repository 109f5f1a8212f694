/* An upload in two halves, with the user's review between them: prepare writes nothing, commit does. */
#pragma once

#include "service/program.h"
#include "service/unit.h"

/* One difference. `before` is NULL where it cannot be known. */
typedef struct {
    char *what;
    char *before;
    char *after;
} FrChange;

struct FrUpload {
    FrProgram *program; /* after prepare: as read for the unit's own model */
    FrValues *values;   /* for the kind's upload_fields */
    gboolean start;     /* start the program afterwards */

    FrUnit *unit;        /* only during prepare and commit */
    FrFacts *identity;   /* from fr_unit_identify() */
    FrProgram *previous; /* what the unit held, where it can be read */
    char *backup_path;   /* `previous`; or, where nothing can be read, the last file flashed; or NULL */
    GPtrArray *changes;  /* FrChange */
    GPtrArray *warnings; /* sentences on what will happen to the unit and its outputs */
    char *unit_state;    /* what the unit holds now: true at every moment, for a failure or the result */
    gboolean touched;    /* the unit may differ from what it was */
    FrProgram
        *written; /* optional, set by a step: `program` with the values put in, for the copy that is kept */
    gpointer scratch; /* the steps' own; g_free()d */
};

FrUpload *fr_upload_new(FrProgram *program);
FrUpload *fr_upload_ref(FrUpload *upload);
void fr_upload_unref(FrUpload *upload);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrUpload, fr_upload_unref)

/* Identifies the unit, checks the program against it, backs up what it holds and fills in the review. */
gboolean fr_upload_prepare(FrUpload *upload, FrUnit *unit, GError **error);
/* Runs the steps. TRUE only when the unit has confirmed all of it. */
gboolean fr_upload_commit(FrUpload *upload, FrUnit *unit, GError **error);

/* For a simulated unit, with no backups: carries out `first`, and prepares `second`. */
gboolean fr_upload_rehearse(FrUpload *first, FrUpload *second, FrUnit *unit, GError **error);

/* Loads the device's demo program into a demo, with no backup, and starts it. */
gboolean fr_upload_demo_program(FrUnit *unit, GError **error);

/* For a kind's review and steps. */
void fr_upload_add_change(FrUpload *upload, const char *what, const char *before, const char *after);
void fr_upload_warn(FrUpload *upload, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Call it before the request that may make it true, and again once the unit has confirmed. */
void fr_upload_set_state(FrUpload *upload, const char *format, ...) G_GNUC_PRINTF(2, 3);
