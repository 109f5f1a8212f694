/* The compiler's second stage: finds what repeats in a scene's tracks. The result stands for exactly the same
 * commands in the same order, so folding cannot change what the unit does. */
#pragma once

#include "devices/asou4/track.h"

enum {
    FR_ASOU4_MOST_COUNT = UINT8_MAX /* of one loop register */
};

typedef struct {
    Asou4Command command;
    GArray *body;    /* the numbers of its nodes; NULL for a single command */
    guint repeats;   /* of the body */
    guint span;      /* the commands of a track that it stands for */
    guint size;      /* the commands that it takes, written out once */
    guint registers; /* its loops count in registers 1 to this */
    gboolean is_procedure;
} FrAsou4Node;

typedef struct {
    GArray *nodes;
    GPtrArray *roots; /* for each track, the numbers of its nodes */
} FrAsou4Folding;

/* `tracks` holds an array of FrAsou4Op for each task. */
FrAsou4Folding *fr_asou4_fold(const GPtrArray *tracks);
void fr_asou4_folding_free(FrAsou4Folding *folding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAsou4Folding, fr_asou4_folding_free)

FrAsou4Node *fr_asou4_node(const FrAsou4Folding *folding, guint number);
/* How many registers a loop counts in, and the commands that it adds to its body. */
guint fr_asou4_loop_counters(guint repeats);
guint fr_asou4_loop_overhead(guint repeats);

/* For procedures.c. Takes `body`. */
guint fr_asou4_add_node(FrAsou4Folding *folding, GArray *body, guint repeats);
/* procedures.c: finds runs of nodes that occur in several places, and marks those worth a call. */
void fr_asou4_find_procedures(FrAsou4Folding *folding);
