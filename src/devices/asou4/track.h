/* The compiler's first stage: lanes become plain lists of commands, one for each task, with no jumps. */
#pragma once

#include "devices/asou4/show.h"

enum {
    FR_ASOU4_MOST_PIECES = 2000000 /* in all the lanes of a show */
};

/* A command of a track or, later, of the whole program. */
typedef struct {
    Asou4Command command;
    int tick;   /* when it first runs */
    int target; /* for one that leads somewhere: the index of the command there */
} FrAsou4Op;

typedef struct {
    const FrAsou4Scene *scene;
    GArray *pieces[ASOU4_OUTPUTS]; /* FrAsou4Piece, without gaps from 0 to the scene's end */
} FrAsou4Lanes;

/* Takes the pieces that it works through from `*allowance`, and returns NULL when that runs out. */
FrAsou4Lanes *fr_asou4_lanes_new(const FrAsou4Scene *scene, int *allowance);
void fr_asou4_lanes_free(FrAsou4Lanes *lanes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAsou4Lanes, fr_asou4_lanes_free)

gboolean fr_asou4_lane_is_steady(const FrAsou4Lanes *lanes, int lane);
/* A fade holds its task, so two lanes can share one only if neither changes during a fade of the other. */
gboolean fr_asou4_lanes_can_share(const FrAsou4Lanes *lanes, int first, int second);

/* FrAsou4Op for the lanes in `group`, a bit each, which can all share a task. Unless it `fills_scene`, the
 * track ends with its last change. */
GArray *fr_asou4_track_new(const FrAsou4Lanes *lanes, guint group, gboolean fills_scene);
