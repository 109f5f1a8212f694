/* A show: the unit's settings and up to 16 scenes, each a timeline of four lanes. */
#pragma once

#include "base/source.h"
#include "devices/asou4/blocks.h"

enum {
    FR_ASOU4_MOST_BLOCKS = 15000, /* in a show file */
    FR_ASOU4_LONGEST_NAME = 60
};

typedef struct {
    char *name;
    int length; /* ticks; no block ends later */
    gboolean loops;
    gboolean follows_tempo; /* the tempo switches slow it down */
    GArray *blocks;         /* FrAsou4Block, by start and then by lane; they do not overlap */
    guint line;
} FrAsou4Scene;

typedef struct {
    Asou4Settings settings; /* its start points are the compiler's to set */
    char *names[ASOU4_OUTPUTS];
    guint32 colours[ASOU4_OUTPUTS]; /* 0xRRGGBB */
    GPtrArray *scenes;
} FrAsou4Show;

/* With no scenes. */
FrAsou4Show *fr_asou4_show_new(void);
FrAsou4Show *fr_asou4_show_copy(const FrAsou4Show *show);
void fr_asou4_show_free(FrAsou4Show *show);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAsou4Show, fr_asou4_show_free)

/* Ten empty seconds that loop. */
FrAsou4Scene *fr_asou4_scene_new(const char *name);
FrAsou4Scene *fr_asou4_scene_copy(const FrAsou4Scene *scene);
void fr_asou4_scene_free(FrAsou4Scene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAsou4Scene, fr_asou4_scene_free)

FrAsou4Block *fr_asou4_scene_block(const FrAsou4Scene *scene, guint index);
/* Whether they would be saved alike. */
gboolean fr_asou4_scene_equal(const FrAsou4Scene *first, const FrAsou4Scene *second);
/* Puts the blocks in order, and returns the first that overlaps an earlier one, or NULL. */
const FrAsou4Block *fr_asou4_scene_sort(FrAsou4Scene *scene);
/* Where the last block ends. */
int fr_asou4_scene_extent(const FrAsou4Scene *scene);
/* The block on this lane at this tick, or NULL. */
FrAsou4Block *fr_asou4_scene_find(const FrAsou4Scene *scene, int lane, int tick);

/* show-file.c: `.ou4show` */
FrAsou4Show *fr_asou4_show_read(const FrSource *source, FrDiagnostics *diagnostics);
gboolean fr_asou4_show_recognise(const FrSource *source);
GBytes *fr_asou4_show_write(const FrAsou4Show *show, GError **error);

/* cue-sheet.c: a trace as one scene, which plays once. */
FrAsou4Show *fr_asou4_cue_sheet_read(const FrSource *source, FrDiagnostics *diagnostics);
gboolean fr_asou4_cue_sheet_recognise(const FrSource *source);
