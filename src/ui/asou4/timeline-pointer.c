/* The timeline under the mouse. A drag changes the session's copy as it goes, and commits when it ends. */
#include "ui/asou4/timeline-private.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    EDGE = 6, /* pixels within which an edge is gripped, or attracts another */
    DOT = 8,
    TREMOR = 4, /* a press that moves less is a click */
    END_FLAG = 40
};

static gboolean find_dot(FrAsou4Timeline *self, const FrAsou4Block *block, double x, double y, Drag *drag)
{
    graphene_point_t dot;

    for (drag->setting = FR_ASOU4_FROM; drag->setting <= FR_ASOU4_HIGH; drag->setting++)
        if (timeline_value_dot(self, block, drag->setting, &dot) && hypot(dot.x - x, dot.y - y) < DOT)
            return TRUE;
    return FALSE;
}

static Grip grip_on_block(FrAsou4Timeline *self, const FrAsou4Block *block, double x, double y)
{
    double left = timeline_x(self, block->start), right = timeline_x(self, fr_asou4_block_end(block));
    double edge = MIN(EDGE, (right - left) / 4);

    if (x < left + edge || x > right - edge)
        return x < left + edge ? GRIP_START : GRIP_END;
    if (block->lanes > 1 && y < timeline_lane_top(self, block->lane) + BLOCK_MARGIN + EDGE / 2.0)
        return GRIP_TOP;
    if (block->lanes > 1 && y > timeline_lane_top(self, block->lane + block->lanes) - BLOCK_MARGIN - EDGE)
        return GRIP_BOTTOM;
    return GRIP_BODY;
}

static Drag drag_from(FrAsou4Timeline *self, double x, double y)
{
    Drag drag = {.tick = (int)floor(timeline_tick(self, x)),
                 .lane = timeline_lane_at(self, y),
                 .from_y = y,
                 .x = x,
                 .y = y};
    const FrAsou4Block *block = fr_asou4_scene_find(timeline_scene(self), drag.lane, drag.tick);
    double past_end = x - timeline_x(self, timeline_scene(self)->length);

    if (x < HEADER_WIDTH) {
        drag.grip = GRIP_NONE;
    } else if (y < RULER_HEIGHT) {
        drag.grip = past_end > -EDGE / 2.0 && past_end < END_FLAG ? GRIP_SCENE_END : GRIP_PLAYHEAD;
    } else if (block) {
        drag.block = *block;
        drag.grip = find_dot(self, block, x, y, &drag) ? GRIP_VALUE : grip_on_block(self, block, x, y);
    } else {
        drag.grip = self->tool == SELECT_TOOL ? GRIP_BAND : GRIP_DRAW;
    }
    return drag;
}

static void show_cursor(FrAsou4Timeline *self, double x, double y)
{
    static const char *const names[] = {
        [GRIP_SCENE_END] = "ew-resize", [GRIP_DRAW] = "crosshair",  [GRIP_BODY] = "grab",
        [GRIP_START] = "ew-resize",     [GRIP_END] = "ew-resize",   [GRIP_TOP] = "ns-resize",
        [GRIP_BOTTOM] = "ns-resize",    [GRIP_VALUE] = "ns-resize",
    };

    self->pointer_x = x;
    if (self->drag.grip == GRIP_NONE)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), names[drag_from(self, x, y).grip]);
}

static void attract(int edge, double tick, double *distance, int *nearest)
{
    if (fabs(edge - tick) < *distance) {
        *distance = fabs(edge - tick);
        *nearest = edge;
    }
}

/* To the edge of a block that stays where it is, if one is near, and otherwise to the grid. */
static int snap(FrAsou4Timeline *self, double tick)
{
    const FrAsou4Scene *scene = self->drag.before;
    int step = self->drag.is_free ? 1 : timeline_snap_step(self);
    int nearest = (int)lround(CLAMP(tick, 0, FR_ASOU4_MOST_TICKS) / step) * step;
    double distance = self->drag.is_free ? 0 : EDGE / self->scale;

    for (guint i = 0; i < scene->blocks->len; i++) {
        const FrAsou4Block *block = fr_asou4_scene_block(scene, i);

        if (block->selected && self->drag.grip >= GRIP_BODY)
            continue;
        attract(block->start, tick, &distance, &nearest);
        attract(fr_asou4_block_end(block), tick, &distance, &nearest);
    }
    if (self->drag.grip != GRIP_SCENE_END)
        attract(scene->length, tick, &distance, &nearest);
    return nearest;
}

static void restore_scene(FrAsou4Timeline *self)
{
    FrAsou4Scene *scene = timeline_scene(self);

    g_array_unref(scene->blocks);
    scene->blocks = g_array_copy(self->drag.before->blocks);
    scene->length = self->drag.before->length;
}

static gboolean try_shift(FrAsou4Timeline *self, FrAsou4Shift shift)
{
    restore_scene(self);
    return fr_asou4_shift_selection(timeline_scene(self), shift);
}

/* Where the pointer asks for too much, the blocks go as far as they can, up against whatever is in the way.
 */
static void shift_towards(FrAsou4Timeline *self, FrAsou4Shift wanted)
{
    FrAsou4Shift good = self->drag.applied, bad = wanted;

    if (try_shift(self, wanted)) {
        self->drag.applied = wanted;
        return;
    }
    if (try_shift(self, (FrAsou4Shift){good.start, good.end, wanted.first_lane, wanted.last_lane}))
        good = (FrAsou4Shift){good.start, good.end, wanted.first_lane, wanted.last_lane};
    bad = (FrAsou4Shift){wanted.start, wanted.end, good.first_lane, good.last_lane};
    if (try_shift(self, bad))
        good = bad;
    while (MAX(abs(bad.start - good.start), abs(bad.end - good.end)) > 1) {
        FrAsou4Shift middle = {(good.start + bad.start) / 2, (good.end + bad.end) / 2, good.first_lane,
                               good.last_lane};
        *(try_shift(self, middle) ? &good : &bad) = middle;
    }
    try_shift(self, good);
    self->drag.applied = good;
}

static FrAsou4Shift wanted_shift(FrAsou4Timeline *self, double tick, int lane)
{
    const Drag *drag = &self->drag;
    int start = drag->block.start, end = fr_asou4_block_end(&drag->block), lanes = lane - drag->lane;
    double moved = tick - drag->tick;
    int ticks = fabs(moved) * self->scale < TREMOR ? 0 : snap(self, start + moved) - start;

    switch (drag->grip) {
    case GRIP_START:
        return (FrAsou4Shift){.start = snap(self, tick) - start};
    case GRIP_END:
        return (FrAsou4Shift){.end = snap(self, tick) - end};
    case GRIP_TOP:
        return (FrAsou4Shift){.first_lane = lanes};
    case GRIP_BOTTOM:
        return (FrAsou4Shift){.last_lane = lanes};
    default:
        return (FrAsou4Shift){ticks, ticks, lanes, lanes};
    }
}

static FrAsou4Area area_between(const Drag *drag, int lane, int from, int to)
{
    return (FrAsou4Area){MIN(drag->lane, lane), MAX(drag->lane, lane), MIN(from, to), MAX(from, to)};
}

static int level_at(FrAsou4Timeline *self, int lane, double y)
{
    double floor = timeline_level_y(self, lane, 0);
    return (int)lround(ASOU4_FULL * (y - floor) / (timeline_level_y(self, lane, ASOU4_FULL) - floor));
}

static void follow_pointer(FrAsou4Timeline *self)
{
    const Drag *drag = &self->drag;
    FrAsou4Scene *scene = timeline_scene(self);
    double tick = timeline_tick(self, drag->x);
    int lane = timeline_lane_at(self, drag->y);

    restore_scene(self);
    if (drag->grip == GRIP_SCENE_END)
        scene->length =
            MAX(snap(self, scene->length + tick - drag->tick), MAX(fr_asou4_scene_extent(scene), 1));
    else if (drag->grip == GRIP_BAND)
        fr_asou4_select_area(scene, area_between(drag, lane, drag->tick, (int)ceil(tick)));
    else if (drag->grip == GRIP_DRAW)
        timeline_draw_block(self, area_between(drag, lane, snap(self, drag->tick), snap(self, tick)),
                            drag->tick);
    else if (drag->grip == GRIP_VALUE)
        fr_asou4_set_selection(scene, drag->setting, level_at(self, drag->block.lane, drag->y));
    else
        shift_towards(self, wanted_shift(self, tick, lane));
    fr_asou4_session_touch(self->session);
}

static void scrub(FrAsou4Timeline *self)
{
    timeline_seek(self, snap(self, timeline_tick(self, self->drag.x)));
}

static GdkModifierType modifiers_of(gpointer controller)
{
    return gtk_event_controller_get_current_event_state(controller);
}

/* A press on a block that is already selected keeps the others, so that all can be dragged. */
static void select_pressed(FrAsou4Timeline *self, const Drag *drag)
{
    FrAsou4Block *block = fr_asou4_scene_find(timeline_scene(self), drag->lane, drag->tick);

    if (!drag->extends && !(block && block->selected))
        fr_asou4_select_all(timeline_scene(self), FALSE);
    if (block)
        block->selected = TRUE;
    self->lane = drag->lane;
    fr_asou4_session_touch(self->session);
}

static void begin_drag(GtkGestureDrag *gesture, double x, double y, FrAsou4Timeline *self)
{
    Drag *drag = &self->drag;

    gtk_widget_grab_focus(GTK_WIDGET(self));
    timeline_cancel_drag(self);
    *drag = drag_from(self, x, y);
    if (drag->grip == GRIP_NONE)
        return;
    drag->extends = (modifiers_of(gesture) & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)) != 0;
    if (drag->grip >= GRIP_BAND)
        select_pressed(self, drag);
    drag->before = fr_asou4_scene_copy(timeline_scene(self));
    if (drag->grip == GRIP_PLAYHEAD)
        scrub(self);
}

static void update_drag(GtkGestureDrag *gesture, double dx, double dy, FrAsou4Timeline *self)
{
    Drag *drag = &self->drag;
    double x, y;

    drag->has_moved |= hypot(dx, dy) >= TREMOR;
    if (drag->grip == GRIP_NONE || !drag->has_moved)
        return;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    drag->x = x + dx;
    drag->y = y + dy;
    drag->is_free = (modifiers_of(gesture) & GDK_ALT_MASK) != 0;

    /* Past either side, the view is pulled along. */
    double beyond = drag->x - CLAMP(drag->x, HEADER_WIDTH, gtk_widget_get_width(GTK_WIDGET(self)) - EDGE);
    gtk_adjustment_set_value(self->scroll, gtk_adjustment_get_value(self->scroll) + beyond / self->scale);
    (drag->grip == GRIP_PLAYHEAD ? scrub : follow_pointer)(self);
}

static void finish_click(FrAsou4Timeline *self)
{
    const Drag *drag = &self->drag;
    FrAsou4Block *block = fr_asou4_scene_find(timeline_scene(self), drag->lane, drag->tick);
    int tick = snap(self, drag->tick);

    if (drag->grip == GRIP_DRAW &&
        !timeline_draw_block(self, area_between(drag, drag->lane, tick, tick), drag->tick))
        timeline_refuse(self, _("An effect needs two free lanes next to each other"));
    if (drag->grip == GRIP_BAND && !fr_player_is_playing(self->player))
        timeline_seek(self, tick);
    if (block && drag->grip >= GRIP_BODY) {
        if (!drag->extends)
            fr_asou4_select_all(timeline_scene(self), FALSE);
        block->selected = !(drag->extends && drag->block.selected);
    }
}

static void forget_drag(FrAsou4Timeline *self)
{
    g_clear_pointer(&self->drag.before, fr_asou4_scene_free);
    self->drag.grip = GRIP_NONE;
}

static void end_drag(FrAsou4Timeline *self)
{
    Grip grip = self->drag.grip;
    gboolean edits =
        grip == GRIP_DRAW || (self->drag.has_moved && grip != GRIP_BAND && grip != GRIP_PLAYHEAD);

    if (grip == GRIP_NONE)
        return;
    if (!self->drag.has_moved)
        finish_click(self);
    forget_drag(self);
    (edits ? fr_asou4_session_commit : fr_asou4_session_touch)(self->session);
}

gboolean timeline_cancel_drag(FrAsou4Timeline *self)
{
    if (self->drag.grip == GRIP_NONE)
        return FALSE;
    forget_drag(self);
    fr_asou4_session_revert(self->session);
    return TRUE;
}

static void open_menu(FrAsou4Timeline *self, int presses, double x, double y)
{
    Drag pressed = drag_from(self, x, y);

    if (timeline_cancel_drag(self) || pressed.grip < GRIP_BAND)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    select_pressed(self, &pressed);
    if (pressed.grip < GRIP_BODY && !fr_player_is_playing(self->player))
        timeline_seek(self, pressed.tick / timeline_snap_step(self) * timeline_snap_step(self));
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

static gboolean turn_wheel(GtkEventControllerScroll *controller, double dx, double dy, FrAsou4Timeline *self)
{
    double pixels = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? 60 : 1;

    if (modifiers_of(controller) & GDK_CONTROL_MASK)
        timeline_zoom(self, pow(1.004, -dy * pixels), self->pointer_x);
    else
        gtk_adjustment_set_value(self->scroll,
                                 gtk_adjustment_get_value(self->scroll) + (dx + dy) * pixels / self->scale);
    return TRUE;
}

void timeline_add_pointer(FrAsou4Timeline *self)
{
    GtkGesture *drag = gtk_gesture_drag_new(), *secondary = gtk_gesture_click_new();
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *wheel = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    gpointer controllers[] = {drag, secondary, motion, wheel};

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(secondary), GDK_BUTTON_SECONDARY);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(begin_drag), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(update_drag), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(end_drag), self);
    g_signal_connect_swapped(secondary, "pressed", G_CALLBACK(open_menu), self);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(show_cursor), self);
    g_signal_connect(wheel, "scroll", G_CALLBACK(turn_wheel), self);
    g_signal_connect_object(self->session, "turned", G_CALLBACK(forget_drag), self, G_CONNECT_SWAPPED);
    for (gsize i = 0; i < G_N_ELEMENTS(controllers); i++)
        gtk_widget_add_controller(GTK_WIDGET(self), controllers[i]);
}
