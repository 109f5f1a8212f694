/* The timeline's commands, and their keys. The keyboard works at the playhead, on the marked lane. */
#include "ui/asou4/timeline-private.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define ZOOM_STEP 1.5

enum {
    USUAL_WIDTH = 60 /* pixels, at least, of a block that is added without a length */
};

static gboolean add_in_gap(FrAsou4Timeline *self, FrAsou4Kind kind, FrAsou4Area area, int anchor)
{
    FrAsou4Area gap = area;

    if (area.first_lane < 0 || area.last_lane >= ASOU4_OUTPUTS ||
        !fr_asou4_find_gap(timeline_scene(self), anchor, &gap))
        return FALSE;

    int start = CLAMP(area.start, gap.start, gap.end - 1);
    return fr_asou4_add_block(timeline_scene(self),
                              fr_asou4_block_new(kind, area.first_lane, area.last_lane - area.first_lane + 1,
                                                 start, CLAMP(area.end, start + 1, gap.end) - start));
}

/* An effect drawn along one lane takes all the free lanes around it. */
static FrAsou4Area widen(FrAsou4Timeline *self, FrAsou4Area area, int anchor)
{
    while (area.first_lane > 0 && !fr_asou4_scene_find(timeline_scene(self), area.first_lane - 1, anchor))
        area.first_lane--;
    while (area.last_lane + 1 < ASOU4_OUTPUTS &&
           !fr_asou4_scene_find(timeline_scene(self), area.last_lane + 1, anchor))
        area.last_lane++;
    return area;
}

gboolean timeline_draw_block(FrAsou4Timeline *self, FrAsou4Area area, int anchor)
{
    FrAsou4Kind kind = self->tool == SELECT_TOOL ? FR_ASOU4_ON : (FrAsou4Kind)self->tool;
    gboolean is_effect = fr_asou4_kind_is_effect(kind);

    if (area.end == area.start)
        area.end += self->drag.has_moved && self->drag.grip == GRIP_DRAW
                        ? timeline_snap_step(self)
                        : timeline_round_step(self, USUAL_WIDTH) * (is_effect ? 2 : 1);
    if (!is_effect)
        area.first_lane = area.last_lane = self->lane;
    else if (area.first_lane == area.last_lane)
        area = widen(self, area, anchor);
    return add_in_gap(self, kind, area, anchor);
}

static void commit_and_reveal(FrAsou4Timeline *self, gboolean at_end)
{
    FrAsou4Area bounds;

    fr_asou4_session_commit(self->session);
    if (!fr_asou4_selection_bounds(timeline_scene(self), &bounds))
        return;
    self->lane = CLAMP(self->lane, bounds.first_lane, bounds.last_lane);
    timeline_reveal(self, at_end ? bounds.end : bounds.start);
}

static void insert(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrAsou4Timeline *self = data;
    int tick = timeline_playhead(self);
    FrAsou4Area bounds;

    if (!timeline_draw_block(self, (FrAsou4Area){self->lane, self->lane, tick, tick}, tick)) {
        timeline_refuse(self, _("There is no room for a block at the playhead"));
        return;
    }
    commit_and_reveal(self, TRUE);
    if (fr_asou4_selection_bounds(timeline_scene(self), &bounds) && !fr_player_is_playing(self->player))
        timeline_seek(self, bounds.end);
}

static void delete_blocks(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    fr_asou4_delete_selection(timeline_scene(data));
    commit_and_reveal(data, FALSE);
}

/* The clipboard holds a show of one scene, so blocks can go to another unit's timeline. */
static void copy(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(FrAsou4Show) show = fr_asou4_show_new();

    g_ptr_array_add(show->scenes, fr_asou4_copy_selection(timeline_scene(data)));

    g_autoptr(GBytes) bytes = fr_asou4_show_write(show, NULL);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(data), text);
}

static void cut(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    copy(action, parameter, data);
    delete_blocks(action, parameter, data);
}

static void paste_scene(FrAsou4Timeline *self, FrAsou4Scene *copied, int tick, gboolean onto_lane)
{
    FrAsou4Area bounds;

    fr_asou4_select_all(copied, TRUE);
    if (fr_asou4_selection_bounds(copied, &bounds) &&
        fr_asou4_paste(timeline_scene(self), copied, tick, onto_lane ? self->lane - bounds.first_lane : 0))
        commit_and_reveal(self, FALSE);
    else
        timeline_refuse(self, _("There is no room for these blocks"));
}

static void take_clipboard(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrAsou4Timeline) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    g_autoptr(FrSource) source = fr_source_new_from_text("", text ? text : "");
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrAsou4Show) show = source->text ? fr_asou4_show_read(source, diagnostics) : NULL;

    if (show)
        paste_scene(self, show->scenes->pdata[0], timeline_playhead(self), TRUE);
    else
        timeline_refuse(self, _("The clipboard holds no blocks"));
}

static void paste(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(data), NULL, take_clipboard, g_object_ref(data));
}

static void duplicate(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(FrAsou4Scene) copied = fr_asou4_copy_selection(timeline_scene(data));
    FrAsou4Area bounds;

    fr_asou4_selection_bounds(timeline_scene(data), &bounds);
    paste_scene(data, copied, bounds.end, FALSE);
}

static void select_all(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    fr_asou4_select_all(timeline_scene(data), TRUE);
    fr_asou4_session_touch(((FrAsou4Timeline *)data)->session);
}

static void play(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FrPlayer *player = ((FrAsou4Timeline *)data)->player;
    fr_player_set_playing(player, !fr_player_is_playing(player));
}

/* Around the playhead, while that is in view. */
static void zoom_by(FrAsou4Timeline *self, double factor)
{
    double x = timeline_x(self, timeline_playhead(self)), width = gtk_widget_get_width(GTK_WIDGET(self));
    timeline_zoom(self, factor, x >= HEADER_WIDTH && x <= width ? x : (HEADER_WIDTH + width) / 2);
}

static void zoom_in(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    zoom_by(data, ZOOM_STEP);
}

static void zoom_out(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    zoom_by(data, 1 / ZOOM_STEP);
}

static void zoom_to_fit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    timeline_fit(data);
}

static void choose_tool(GSimpleAction *action, GVariant *id, gpointer data)
{
    FrAsou4Timeline *self = data;

    for (self->tool = 0; self->tool < SELECT_TOOL; self->tool++)
        if (g_str_equal(fr_asou4_kinds[self->tool].id, g_variant_get_string(id, NULL)))
            break;
    g_simple_action_set_state(action, id);
}

/* With nothing selected the arrows move the playhead and the marked lane. */
static void move_cursor(FrAsou4Timeline *self, int steps, int lanes)
{
    int step = timeline_snap_step(self), tick = timeline_playhead(self);

    self->lane = CLAMP(self->lane + lanes, 0, ASOU4_OUTPUTS - 1);
    if (steps != 0)
        timeline_seek(self, ((steps > 0 ? tick : tick + step - 1) / step + steps) * step);
    timeline_reveal(self, timeline_playhead(self));
    timeline_repaint(self);
}

/* Selects the first block from the playhead on, and then the one after or before the selection. */
static void select_neighbour(FrAsou4Timeline *self, int direction, gboolean extends)
{
    FrAsou4Scene *scene = timeline_scene(self);
    int count = (int)scene->blocks->len, index = direction > 0 ? count - 1 : 0;

    while (index >= 0 && index < count && !fr_asou4_scene_block(scene, (guint)index)->selected)
        index -= direction;
    if (index < 0 || index == count) {
        for (index = 0;
             index < count && fr_asou4_scene_block(scene, (guint)index)->start < timeline_playhead(self);)
            index++;
        index -= direction > 0;
    }
    if (count == 0)
        return;
    if (!extends)
        fr_asou4_select_all(scene, FALSE);

    FrAsou4Block *block = fr_asou4_scene_block(scene, (guint)CLAMP(index + direction, 0, count - 1));
    block->selected = TRUE;
    self->lane = block->lane;
    timeline_reveal(self, block->start);
    fr_asou4_session_touch(self->session);
}

static void press_arrow(FrAsou4Timeline *self, int steps, int lanes, GdkModifierType state)
{
    gboolean resizes = (state & GDK_SHIFT_MASK) != 0;
    int ticks = steps * timeline_snap_step(self);

    if (state & GDK_CONTROL_MASK)
        select_neighbour(self, steps + lanes, resizes);
    else if (!fr_asou4_selection_first(timeline_scene(self)))
        move_cursor(self, steps, lanes);
    else if (fr_asou4_shift_selection(timeline_scene(self),
                                      (FrAsou4Shift){resizes ? 0 : ticks, ticks, resizes ? 0 : lanes, lanes}))
        commit_and_reveal(self, steps > 0);
    else
        gtk_widget_error_bell(GTK_WIDGET(self));
}

static gboolean press_key(FrAsou4Timeline *self, guint key, guint code, GdkModifierType state)
{
    if (key == GDK_KEY_Escape && !timeline_cancel_drag(self)) {
        fr_asou4_select_all(timeline_scene(self), FALSE);
        fr_asou4_session_touch(self->session);
    }
    /* No other key may change the scene under a drag. */
    if (key == GDK_KEY_Escape || self->drag.grip != GRIP_NONE)
        return TRUE;
    if (state & GDK_ALT_MASK)
        return FALSE;
    if (key == GDK_KEY_Left || key == GDK_KEY_Right) {
        press_arrow(self, key == GDK_KEY_Left ? -1 : 1, 0, state);
    } else if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
        press_arrow(self, 0, key == GDK_KEY_Up ? -1 : 1, state);
    } else if (key == GDK_KEY_Home || key == GDK_KEY_End) {
        timeline_seek(self, key == GDK_KEY_Home ? 0 : timeline_scene(self)->length);
        timeline_reveal(self, timeline_playhead(self));
    } else if (key >= GDK_KEY_0 && key <= GDK_KEY_0 + FR_ASOU4_KINDS && !(state & GDK_CONTROL_MASK)) {
        gtk_widget_activate_action(GTK_WIDGET(self), "timeline.tool", "s",
                                   key == GDK_KEY_0 ? "select" : fr_asou4_kinds[key - GDK_KEY_1].id);
    } else {
        return FALSE;
    }
    return TRUE;
}

void timeline_update_actions(FrAsou4Timeline *self)
{
    static const char *const need_blocks[] = {"cut", "copy", "duplicate", "delete"};
    gboolean has_selection = fr_asou4_selection_first(timeline_scene(self)) != NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(need_blocks); i++)
        fr_action_set_enabled(self->actions, need_blocks[i], has_selection);
}

static const struct {
    const char *action, *keys;
    const char *title; /* N_(), for those in the menu */
} commands[] = {
    {"timeline.insert", "Return|KP_Enter|Insert", N_("Add a Block at the Playhead")},
    {"timeline.cut", "<Control>x", N_("Cut")},
    {"timeline.copy", "<Control>c", N_("Copy")},
    {"timeline.paste", "<Control>v", N_("Paste at the Playhead")},
    {"timeline.duplicate", "<Control>d", N_("Duplicate")},
    {"timeline.delete", "Delete|BackSpace", N_("Delete")},
    {"timeline.select-all", "<Control>a", N_("Select All")},
    {"timeline.play", "space"},
    {"timeline.zoom-in", "plus|equal|KP_Add"},
    {"timeline.zoom-out", "minus|KP_Subtract"},
    {"timeline.zoom-to-fit", "f"},
};

void timeline_add_actions(FrAsou4Timeline *self)
{
    static const GActionEntry entries[] = {
        {"insert", insert},
        {"cut", cut},
        {"copy", copy},
        {"paste", paste},
        {"duplicate", duplicate},
        {"delete", delete_blocks},
        {"select-all", select_all},
        {"play", play},
        {"zoom-in", zoom_in},
        {"zoom-out", zoom_out},
        {"zoom-to-fit", zoom_to_fit},
        {"tool", NULL, "s", "'select'", choose_tool},
    };
    GtkEventController *shortcuts = gtk_shortcut_controller_new(), *keys = gtk_event_controller_key_new();
    g_autoptr(GMenu) menu = g_menu_new();

    self->actions = fr_widget_add_actions(GTK_WIDGET(self), "timeline", entries, G_N_ELEMENTS(entries));
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(shortcuts),
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(commands[i].keys),
                             gtk_named_action_new(commands[i].action)));
        if (commands[i].title)
            g_menu_append(menu, _(commands[i].title), commands[i].action);
    }
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), shortcuts);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);

    self->menu = g_object_new(GTK_TYPE_POPOVER_MENU, "menu-model", menu, "has-arrow", FALSE, "halign",
                              GTK_ALIGN_START, NULL);
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    timeline_update_actions(self);
}
