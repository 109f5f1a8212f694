#include "devices/asou4/edit.h"

guint fr_asou4_selection_count(const FrAsou4Scene *scene)
{
    guint count = 0;

    for (guint i = 0; i < scene->blocks->len; i++)
        count += fr_asou4_scene_block(scene, i)->selected;
    return count;
}

FrAsou4Block *fr_asou4_selection_first(const FrAsou4Scene *scene)
{
    for (guint i = 0; i < scene->blocks->len; i++)
        if (fr_asou4_scene_block(scene, i)->selected)
            return fr_asou4_scene_block(scene, i);
    return NULL;
}

static FrAsou4Area area_of(const FrAsou4Block *block)
{
    return (FrAsou4Area){block->lane, block->lane + block->lanes - 1, block->start,
                         fr_asou4_block_end(block)};
}

static gboolean share_lanes(FrAsou4Area a, FrAsou4Area b)
{
    return a.first_lane <= b.last_lane && b.first_lane <= a.last_lane;
}

gboolean fr_asou4_selection_bounds(const FrAsou4Scene *scene, FrAsou4Area *bounds)
{
    *bounds = (FrAsou4Area){ASOU4_OUTPUTS, -1, G_MAXINT, 0};
    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Area own = area_of(fr_asou4_scene_block(scene, i));

        if (fr_asou4_scene_block(scene, i)->selected)
            *bounds =
                (FrAsou4Area){MIN(bounds->first_lane, own.first_lane), MAX(bounds->last_lane, own.last_lane),
                              MIN(bounds->start, own.start), MAX(bounds->end, own.end)};
    }
    return bounds->last_lane >= 0;
}

void fr_asou4_select_all(FrAsou4Scene *scene, gboolean selected)
{
    for (guint i = 0; i < scene->blocks->len; i++)
        fr_asou4_scene_block(scene, i)->selected = selected;
}

void fr_asou4_select_area(FrAsou4Scene *scene, FrAsou4Area area)
{
    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Block *block = fr_asou4_scene_block(scene, i);
        FrAsou4Area own = area_of(block);

        block->selected |= share_lanes(own, area) && own.start < area.end && area.start < own.end;
    }
}

gboolean fr_asou4_find_gap(const FrAsou4Scene *scene, int tick, FrAsou4Area *area)
{
    area->start = 0;
    area->end = FR_ASOU4_MOST_TICKS;
    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Area own = area_of(fr_asou4_scene_block(scene, i));

        if (!share_lanes(own, *area))
            continue;
        if (own.end <= tick)
            area->start = MAX(area->start, own.end);
        else
            area->end = MIN(area->end, own.start);
    }
    return tick >= 0 && tick < area->end;
}

static gboolean is_in_bounds(const FrAsou4Block *block)
{
    gboolean has_right_height = fr_asou4_kind_is_effect(block->kind) ? block->lanes >= 2 : block->lanes == 1;

    return has_right_height && block->lane >= 0 && block->lane + block->lanes <= ASOU4_OUTPUTS &&
           block->start >= 0 && block->length >= 1 && fr_asou4_block_end(block) <= FR_ASOU4_MOST_TICKS;
}

/* Gives the scene the blocks of `changed` if they are in order. */
static gboolean adopt(FrAsou4Scene *scene, FrAsou4Scene *changed)
{
    for (guint i = 0; i < changed->blocks->len; i++)
        if (!is_in_bounds(fr_asou4_scene_block(changed, i)))
            return FALSE;
    if (fr_asou4_scene_sort(changed))
        return FALSE;
    g_array_unref(scene->blocks);
    scene->blocks = g_array_ref(changed->blocks);
    scene->length = MAX(scene->length, fr_asou4_scene_extent(scene));
    return TRUE;
}

gboolean fr_asou4_add_block(FrAsou4Scene *scene, FrAsou4Block block)
{
    g_autoptr(FrAsou4Scene) changed = fr_asou4_scene_copy(scene);

    fr_asou4_select_all(changed, FALSE);
    block.selected = TRUE;
    g_array_append_val(changed->blocks, block);
    return adopt(scene, changed);
}

static void keep_only(FrAsou4Scene *scene, gboolean selected)
{
    guint kept = 0;

    for (guint i = 0; i < scene->blocks->len; i++)
        if (fr_asou4_scene_block(scene, i)->selected == selected)
            *fr_asou4_scene_block(scene, kept++) = *fr_asou4_scene_block(scene, i);
    g_array_set_size(scene->blocks, kept);
}

void fr_asou4_delete_selection(FrAsou4Scene *scene)
{
    keep_only(scene, FALSE);
}

static void shift_blocks(FrAsou4Scene *scene, FrAsou4Shift shift)
{
    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Block *block = fr_asou4_scene_block(scene, i);

        if (!block->selected)
            continue;
        block->start += shift.start;
        block->length += shift.end - shift.start;
        block->lane += shift.first_lane;
        block->lanes += shift.last_lane - shift.first_lane;
    }
}

gboolean fr_asou4_shift_selection(FrAsou4Scene *scene, FrAsou4Shift shift)
{
    g_autoptr(FrAsou4Scene) changed = fr_asou4_scene_copy(scene);

    shift_blocks(changed, shift);
    return adopt(scene, changed);
}

void fr_asou4_set_selection(FrAsou4Scene *scene, FrAsou4Setting setting, int value)
{
    const FrAsou4SettingInfo *info = &fr_asou4_settings[setting];

    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Block *block = fr_asou4_scene_block(scene, i);
        if (block->selected && fr_asou4_kind_has(block->kind, setting))
            block->values[setting] = CLAMP(value, info->min, info->max);
    }
}

FrAsou4Scene *fr_asou4_copy_selection(const FrAsou4Scene *scene)
{
    FrAsou4Scene *copied = fr_asou4_scene_copy(scene);
    FrAsou4Area bounds;

    keep_only(copied, TRUE);
    if (fr_asou4_selection_bounds(copied, &bounds)) {
        shift_blocks(copied, (FrAsou4Shift){-bounds.start, -bounds.start});
        copied->length = bounds.end - bounds.start;
    }
    return copied;
}

/* The first time from `tick` on at which the area's lanes are free for as long as it lasts. */
static int find_room(const FrAsou4Scene *scene, FrAsou4Area area, int tick)
{
    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Area own = area_of(fr_asou4_scene_block(scene, i));
        if (share_lanes(own, area) && own.end > tick && own.start < tick + area.end - area.start)
            tick = own.end;
    }
    return tick;
}

static gboolean paste_at(FrAsou4Scene *scene, const FrAsou4Scene *copied, FrAsou4Shift shift)
{
    g_autoptr(FrAsou4Scene) changed = fr_asou4_scene_copy(scene);

    fr_asou4_select_all(changed, FALSE);
    g_array_append_vals(changed->blocks, copied->blocks->data, copied->blocks->len);
    shift_blocks(changed, shift);
    return adopt(scene, changed);
}

gboolean fr_asou4_paste(FrAsou4Scene *scene, const FrAsou4Scene *copied, int tick, int lanes)
{
    g_autoptr(FrAsou4Scene) pasted = fr_asou4_scene_copy(copied);
    FrAsou4Area area;

    fr_asou4_select_all(pasted, TRUE);
    if (!fr_asou4_selection_bounds(pasted, &area))
        return FALSE;
    lanes = CLAMP(lanes, -area.first_lane, ASOU4_OUTPUTS - 1 - area.last_lane);
    if (paste_at(scene, pasted, (FrAsou4Shift){tick - area.start, tick - area.start, lanes, lanes}))
        return TRUE;
    area.first_lane += lanes;
    area.last_lane += lanes;

    int later = find_room(scene, area, tick) - area.start;
    return paste_at(scene, pasted, (FrAsou4Shift){later, later, lanes, lanes});
}
