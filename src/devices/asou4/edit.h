/* What the timeline editor does to a scene. Each change is whole or not made at all: one that would make
 * blocks overlap, or leave the lanes, returns FALSE. A scene grows to hold its blocks. */
#pragma once

#include "devices/asou4/show.h"

/* A stretch of time on some lanes; both ends are included for the lanes, the start alone for the time. */
typedef struct {
    int first_lane, last_lane;
    int start, end;
} FrAsou4Area;

guint fr_asou4_selection_count(const FrAsou4Scene *scene);
/* The first selected block, or NULL. */
FrAsou4Block *fr_asou4_selection_first(const FrAsou4Scene *scene);
/* FALSE if nothing is selected. */
gboolean fr_asou4_selection_bounds(const FrAsou4Scene *scene, FrAsou4Area *bounds);
void fr_asou4_select_all(FrAsou4Scene *scene, gboolean selected);
/* Adds every block that touches the area. */
void fr_asou4_select_area(FrAsou4Scene *scene, FrAsou4Area area);

/* The free time around `tick` on the area's lanes, as its start and end; FALSE if a block is there. */
gboolean fr_asou4_find_gap(const FrAsou4Scene *scene, int tick, FrAsou4Area *area);

/* The new block becomes the selection. */
gboolean fr_asou4_add_block(FrAsou4Scene *scene, FrAsou4Block block);
void fr_asou4_delete_selection(FrAsou4Scene *scene);

/* Added to the edges of each selected block. */
typedef struct {
    int start, end;
    int first_lane, last_lane;
} FrAsou4Shift;

gboolean fr_asou4_shift_selection(FrAsou4Scene *scene, FrAsou4Shift shift);
/* Sets it in each selected block that has this setting. */
void fr_asou4_set_selection(FrAsou4Scene *scene, FrAsou4Setting setting, int value);

/* A scene of the selected blocks, moved to time 0. */
FrAsou4Scene *fr_asou4_copy_selection(const FrAsou4Scene *scene);
/* Adds the blocks of `copied`, moved by `lanes` as far as they can be, at `tick` or the first free time after
 * it. They become the selection. */
gboolean fr_asou4_paste(FrAsou4Scene *scene, const FrAsou4Scene *copied, int tick, int lanes);
