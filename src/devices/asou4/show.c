#include "devices/asou4/show.h"

#include "devices/asou4/program.h"

FrAsou4Show *fr_asou4_show_new(void)
{
    FrAsou4Show *show = g_new(FrAsou4Show, 1);

    *show = (FrAsou4Show){
        .settings = fr_asou4_file_settings(),
        .colours = {0xFF5A50, 0xFFBE3C, 0x45D483, 0x4DA3FF},
        .scenes = g_ptr_array_new_with_free_func((GDestroyNotify)fr_asou4_scene_free),
    };
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        show->names[i] = g_strdup("");
    return show;
}

static gpointer copy_scene(gconstpointer scene, gpointer data)
{
    return fr_asou4_scene_copy(scene);
}

FrAsou4Show *fr_asou4_show_copy(const FrAsou4Show *show)
{
    FrAsou4Show *copy = g_memdup2(show, sizeof *show);

    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        copy->names[i] = g_strdup(show->names[i]);
    copy->scenes = g_ptr_array_copy(show->scenes, copy_scene, NULL);
    return copy;
}

void fr_asou4_show_free(FrAsou4Show *show)
{
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        g_free(show->names[i]);
    g_ptr_array_unref(show->scenes);
    g_free(show);
}

FrAsou4Scene *fr_asou4_scene_new(const char *name)
{
    FrAsou4Scene *scene = g_new(FrAsou4Scene, 1);

    *scene = (FrAsou4Scene){
        .name = g_strdup(name),
        .length = 10 * FR_ASOU4_TICKS_PER_SECOND,
        .loops = TRUE,
        .blocks = g_array_new(FALSE, FALSE, sizeof(FrAsou4Block)),
        .line = 1,
    };
    return scene;
}

FrAsou4Scene *fr_asou4_scene_copy(const FrAsou4Scene *scene)
{
    FrAsou4Scene *copy = g_memdup2(scene, sizeof *scene);

    copy->name = g_strdup(scene->name);
    copy->blocks = g_array_copy(scene->blocks);
    return copy;
}

void fr_asou4_scene_free(FrAsou4Scene *scene)
{
    g_free(scene->name);
    g_array_unref(scene->blocks);
    g_free(scene);
}

FrAsou4Block *fr_asou4_scene_block(const FrAsou4Scene *scene, guint index)
{
    return &g_array_index(scene->blocks, FrAsou4Block, index);
}

gboolean fr_asou4_scene_equal(const FrAsou4Scene *first, const FrAsou4Scene *second)
{
    gboolean equal = g_str_equal(first->name, second->name) && first->length == second->length &&
                     first->loops == second->loops && first->follows_tempo == second->follows_tempo &&
                     first->blocks->len == second->blocks->len;

    for (guint i = 0; equal && i < first->blocks->len; i++)
        equal = memcmp(fr_asou4_scene_block(first, i), fr_asou4_scene_block(second, i),
                       offsetof(FrAsou4Block, line)) == 0;
    return equal;
}

static int by_start_and_lane(gconstpointer first, gconstpointer second)
{
    const FrAsou4Block *a = first, *b = second;
    return a->start != b->start ? a->start - b->start : a->lane - b->lane;
}

const FrAsou4Block *fr_asou4_scene_sort(FrAsou4Scene *scene)
{
    int free_from[ASOU4_OUTPUTS] = {0};

    g_array_sort(scene->blocks, by_start_and_lane);
    for (guint i = 0; i < scene->blocks->len; i++) {
        const FrAsou4Block *block = fr_asou4_scene_block(scene, i);

        for (int lane = block->lane; lane < block->lane + block->lanes; lane++) {
            if (block->start < free_from[lane])
                return block;
            free_from[lane] = fr_asou4_block_end(block);
        }
    }
    return NULL;
}

int fr_asou4_scene_extent(const FrAsou4Scene *scene)
{
    int extent = 0;

    for (guint i = 0; i < scene->blocks->len; i++)
        extent = MAX(extent, fr_asou4_block_end(fr_asou4_scene_block(scene, i)));
    return extent;
}

FrAsou4Block *fr_asou4_scene_find(const FrAsou4Scene *scene, int lane, int tick)
{
    for (guint i = 0; i < scene->blocks->len; i++) {
        FrAsou4Block *block = fr_asou4_scene_block(scene, i);
        if (fr_asou4_block_has_lane(block, lane) && tick >= block->start && tick < fr_asou4_block_end(block))
            return block;
    }
    return NULL;
}
