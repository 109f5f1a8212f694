/* A show becomes a program: each scene is given its tasks, and all are laid into the memory. */
#include "devices/asou4/program.h"

#include "base/number.h"
#include "devices/asou4/layout.h"

#include <glib/gi18n.h>

enum {
    STRETCHES = 10 /* a scene is costed in this many parts */
};

static gboolean can_join(const FrAsou4Lanes *lanes, guint group, int lane, gboolean apart)
{
    for (int other = 0; other < ASOU4_OUTPUTS; other++) {
        if (!(group >> other & 1) || fr_asou4_lane_is_steady(lanes, other) ||
            fr_asou4_lane_is_steady(lanes, lane))
            continue;
        if (apart || !fr_asou4_lanes_can_share(lanes, other, lane))
            return FALSE;
    }
    return TRUE;
}

/* As few tasks as the fades allow or, `apart`, one for each lane that changes. */
static void group_lanes(const FrAsou4Lanes *lanes, gboolean apart, guint *groups)
{
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
        guint *group = groups;

        while (!can_join(lanes, *group, lane, apart))
            group++;
        *group |= 1U << lane;
    }
}

/* Lanes that keep time together are shorter in one task, and lanes with rhythms of their own in several. */
static FrAsou4Code *compile_scene(const FrAsou4Lanes *lanes)
{
    guint together[ASOU4_OUTPUTS + 1] = {0}, apart[ASOU4_OUTPUTS + 1] = {0};

    group_lanes(lanes, FALSE, together);
    group_lanes(lanes, TRUE, apart);

    g_autoptr(FrAsou4Code) first = fr_asou4_code_new(lanes, together);
    g_autoptr(FrAsou4Code) second =
        memcmp(together, apart, sizeof apart) != 0 ? fr_asou4_code_new(lanes, apart) : NULL;
    return second && second->ops->len < first->ops->len ? g_steal_pointer(&second) : g_steal_pointer(&first);
}

static GPtrArray *compile_scenes(const FrAsou4Show *show, const char *file, FrDiagnostics *diagnostics)
{
    g_autoptr(GPtrArray) codes = g_ptr_array_new_with_free_func((GDestroyNotify)fr_asou4_code_free);
    int allowance = FR_ASOU4_MOST_PIECES;

    for (guint i = 0; i < show->scenes->len; i++) {
        const FrAsou4Scene *scene = show->scenes->pdata[i];
        g_autoptr(FrAsou4Lanes) lanes = fr_asou4_lanes_new(scene, &allowance);

        if (!lanes) {
            fr_diagnostics_error(
                diagnostics, (FrPlace){file, scene->line, 1},
                _("With scene %u the show has more than %d steps: shorten it and let it loop"), i + 1,
                FR_ASOU4_MOST_PIECES);
            return NULL;
        }
        g_ptr_array_add(codes, compile_scene(lanes));
    }
    return g_steal_pointer(&codes);
}

static GArray *join_scenes(const GPtrArray *codes)
{
    GArray *ops = g_array_new(FALSE, FALSE, sizeof(FrAsou4Op));

    for (guint i = 0; i < codes->len; i++) {
        const GArray *own = ((const FrAsou4Code *)codes->pdata[i])->ops;
        guint first = ops->len;

        g_array_append_vals(ops, own->data, own->len);
        for (guint op = first; op < ops->len; op++)
            g_array_index(ops, FrAsou4Op, op).target += (int)first;
    }
    return ops;
}

static guint line_at(const FrAsou4Scene *scene, int tick)
{
    for (guint i = 0; i < scene->blocks->len; i++)
        if (fr_asou4_scene_block(scene, i)->start >= tick)
            return fr_asou4_scene_block(scene, i)->line;
    return scene->line;
}

static guint index_of_largest(const guint *values, guint count)
{
    guint largest = 0;

    for (guint i = 1; i < count; i++)
        largest = values[i] > values[largest] ? i : largest;
    return largest;
}

static void report_excess(const FrAsou4Program *program, const GPtrArray *codes, guint capacity,
                          const char *file, FrDiagnostics *diagnostics)
{
    guint largest = index_of_largest(program->scene_commands, codes->len), costs[STRETCHES] = {0};
    const FrAsou4Scene *scene = program->show->scenes->pdata[largest];
    const GArray *ops = ((const FrAsou4Code *)codes->pdata[largest])->ops;
    int span = (scene->length + STRETCHES - 1) / STRETCHES;

    for (guint i = 0; i < ops->len; i++)
        costs[MIN(g_array_index(ops, FrAsou4Op, i).tick / span, STRETCHES - 1)]++;

    guint worst = index_of_largest(costs, STRETCHES);
    int start = (int)worst * span;
    g_autofree char *from = fr_format_clock((gint64)start * ASOU4_TICK_MS);
    g_autofree char *to = fr_format_clock((gint64)MIN(start + span, scene->length) * ASOU4_TICK_MS);

    fr_diagnostics_error(
        diagnostics, (FrPlace){file, line_at(scene, start), 1},
        _("The show does not fit: it needs %u commands, %u more than the %u that this model holds. "
          "Scene %u costs most, with %u, and within it the part from %s to %s, with %u"),
        program->used, program->used - capacity, capacity, largest + 1, ops->len, from, to, costs[worst]);
}

/* These go into files, so they are not translated. */
static void add_headings(FrAsou4Program *program, guint number, const FrAsou4Code *code, const guint *places)
{
    const FrAsou4Scene *scene = program->show->scenes->pdata[number];

    for (guint task = 0; task < code->task_count; task++) {
        GString *heading = g_string_new(NULL);

        g_string_printf(heading, "Scene %u%s%s: task %u, for", number + 1, *scene->name ? ", " : "",
                        scene->name, task + 1);
        for (int lane = 0; lane < ASOU4_OUTPUTS; lane++)
            if (code->groups[task] >> lane & 1)
                g_string_append_printf(heading, " out%d", lane + 1);
        g_hash_table_insert(program->headings, GUINT_TO_POINTER(places[code->starts[task]]),
                            g_string_free(heading, FALSE));
    }
    if (code->starts[code->task_count] < code->ops->len)
        g_hash_table_insert(program->headings, GUINT_TO_POINTER(places[code->starts[code->task_count]]),
                            g_strdup_printf("Scene %u: procedures", number + 1));
}

static void fill_image(FrAsou4Program *program, const GPtrArray *codes, const GArray *commands,
                       const guint *places)
{
    memcpy(program->image.commands, commands->data, commands->len * sizeof(Asou4Command));
    for (guint i = 0; i < codes->len; i++) {
        const FrAsou4Code *code = codes->pdata[i];

        program->image.settings.starts[i] = asou4_place_at(*places);
        add_headings(program, i, code, places);
        places += code->ops->len;
    }
}

FrAsou4Program *fr_asou4_compile(FrAsou4Show *show, Asou4Memory memory, const char *file,
                                 FrDiagnostics *diagnostics)
{
    FrAsou4Program *program = fr_asou4_program_new();
    g_autoptr(GPtrArray) codes = compile_scenes(show, file, diagnostics);

    program->show = show;
    program->image.settings = show->settings;
    if (!codes)
        return program;

    g_autoptr(GArray) ops = join_scenes(codes);
    g_autofree guint *places = g_new(guint, ops->len);
    g_autoptr(GArray) commands = fr_asou4_lay_out(ops, memory, places);

    program->used = commands->len;
    for (guint i = 0; i < codes->len; i++)
        program->scene_commands[i] = ((const FrAsou4Code *)codes->pdata[i])->ops->len;
    if (program->used > fr_asou4_capacity(memory))
        report_excess(program, codes, fr_asou4_capacity(memory), file, diagnostics);
    else
        fill_image(program, codes, commands, places);
    return program;
}
