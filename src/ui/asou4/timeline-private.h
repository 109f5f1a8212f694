#pragma once

#include "ui/asou4/timeline.h"

enum {
    HEADER_WIDTH = 116,
    RULER_HEIGHT = 28,
    BLOCK_MARGIN = 4, /* above and below a block, within its lanes */
    CAPTION_HEIGHT = 17,
    SELECT_TOOL = FR_ASOU4_KINDS
};

/* What the pointer is on, and so what dragging from there does. */
typedef enum {
    GRIP_NONE,
    GRIP_PLAYHEAD,
    GRIP_SCENE_END,
    GRIP_BAND,
    GRIP_DRAW,
    GRIP_BODY,
    GRIP_START,
    GRIP_END,
    GRIP_TOP,
    GRIP_BOTTOM,
    GRIP_VALUE,
} Grip;

typedef struct {
    Grip grip;
    FrAsou4Block block;     /* the one gripped, as it was */
    FrAsou4Setting setting; /* for GRIP_VALUE */
    int tick, lane;         /* where the pointer went down */
    double from_y, x, y;
    gboolean has_moved, extends, is_free; /* the last two: Ctrl or Shift, and Alt */
    FrAsou4Shift applied;
    FrAsou4Scene *before;
} Drag;

struct _FrAsou4Timeline {
    GtkWidget parent;
    FrAsou4Session *session;
    FrPlayer *player;
    GtkAdjustment *scroll;
    GActionMap *actions;
    GtkWidget *menu;
    double scale;    /* pixels to a tick */
    gboolean fitted; /* the zoom follows the widget's width */
    int snap, tool;
    int lane; /* where the keyboard draws */
    Drag drag;
    double pointer_x;
    GskRenderNode *picture; /* all but the playhead; NULL when it must be painted again */
};

/* timeline.c */
FrAsou4Scene *timeline_scene(FrAsou4Timeline *self);
double timeline_x(FrAsou4Timeline *self, double tick);
double timeline_tick(FrAsou4Timeline *self, double x);
double timeline_lane_height(FrAsou4Timeline *self);
double timeline_lane_top(FrAsou4Timeline *self, int lane);
int timeline_lane_at(FrAsou4Timeline *self, double y);
/* Where a level is drawn within a lane. */
double timeline_level_y(FrAsou4Timeline *self, int lane, double level);
/* The shortest round time that is at least this many pixels long. */
int timeline_round_step(FrAsou4Timeline *self, double pixels);
int timeline_snap_step(FrAsou4Timeline *self);
int timeline_playhead(FrAsou4Timeline *self);
void timeline_seek(FrAsou4Timeline *self, int tick);
void timeline_zoom(FrAsou4Timeline *self, double factor, double around_x);
void timeline_fit(FrAsou4Timeline *self);
void timeline_reveal(FrAsou4Timeline *self, int tick);
void timeline_repaint(FrAsou4Timeline *self);
void timeline_refuse(FrAsou4Timeline *self, const char *why);

/* timeline-paint.c */
void timeline_paint(FrAsou4Timeline *self, cairo_t *cr);
void timeline_paint_playhead(FrAsou4Timeline *self, GtkSnapshot *snapshot);
/* The dot by which a level is dragged; FALSE if the block shows none for this setting. */
gboolean timeline_value_dot(FrAsou4Timeline *self, const FrAsou4Block *block, FrAsou4Setting setting,
                            graphene_point_t *dot);

/* timeline-pointer.c */
void timeline_add_pointer(FrAsou4Timeline *self);
/* Returns whether there was a drag to cancel. */
gboolean timeline_cancel_drag(FrAsou4Timeline *self);

/* timeline-actions.c */
void timeline_add_actions(FrAsou4Timeline *self);
void timeline_update_actions(FrAsou4Timeline *self);
/* Adds a block of the tool's kind over the area, as far as there is room for it around `anchor`. An area with
 * no length gets a usual one. */
gboolean timeline_draw_block(FrAsou4Timeline *self, FrAsou4Area area, int anchor);
