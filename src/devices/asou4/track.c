#include "devices/asou4/track.h"

#include <math.h>

enum {
    MOST_TIME = UINT8_MAX,
    MOST_TEMPO = UINT8_MAX,
    LONGEST_STEP = MOST_TIME * MOST_TEMPO,
    LOOK_AHEAD = 24,
    UNKNOWN = -1
};

/* A command whose duration is not yet split into a tempo and a time. */
typedef struct {
    Asou4Command command;
    int tick, ticks;
} Step;

typedef struct {
    GArray *steps;
    gboolean sets_tempo;
    int tick;
    int levels[ASOU4_OUTPUTS];
} Writer;

static gboolean is_fade(const FrAsou4Piece *piece)
{
    return piece->from != piece->to;
}

static const FrAsou4Piece *first_piece(const FrAsou4Lanes *lanes, int lane)
{
    return &g_array_index(lanes->pieces[lane], FrAsou4Piece, 0);
}

static void add_piece(GArray *pieces, FrAsou4Piece piece)
{
    FrAsou4Piece *last = pieces->len > 0 ? &g_array_index(pieces, FrAsou4Piece, pieces->len - 1) : NULL;

    if (piece.start == piece.end)
        return;
    if (last && !is_fade(last) && !is_fade(&piece) && last->to == piece.from)
        last->end = piece.end;
    else
        g_array_append_val(pieces, piece);
}

static GArray *draw_lane(const FrAsou4Scene *scene, int lane, int *allowance)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(FrAsou4Piece));
    int tick = 0;

    for (guint i = 0; i < scene->blocks->len && *allowance >= 0; i++) {
        const FrAsou4Block *block = fr_asou4_scene_block(scene, i);

        if (!fr_asou4_block_has_lane(block, lane))
            continue;
        add_piece(pieces, (FrAsou4Piece){tick, block->start});
        for (tick = block->start; tick < fr_asou4_block_end(block) && --*allowance >= 0;) {
            FrAsou4Piece piece = fr_asou4_block_piece(block, lane, tick);
            add_piece(pieces, piece);
            tick = piece.end;
        }
    }
    add_piece(pieces, (FrAsou4Piece){tick, scene->length});
    return pieces;
}

FrAsou4Lanes *fr_asou4_lanes_new(const FrAsou4Scene *scene, int *allowance)
{
    g_autoptr(FrAsou4Lanes) lanes = g_new(FrAsou4Lanes, 1);

    lanes->scene = scene;
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++)
        lanes->pieces[lane] = draw_lane(scene, lane, allowance);
    return *allowance >= 0 ? g_steal_pointer(&lanes) : NULL;
}

void fr_asou4_lanes_free(FrAsou4Lanes *lanes)
{
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++)
        g_array_unref(lanes->pieces[lane]);
    g_free(lanes);
}

gboolean fr_asou4_lane_is_steady(const FrAsou4Lanes *lanes, int lane)
{
    return lanes->pieces[lane]->len == 1 && !is_fade(first_piece(lanes, lane));
}

gboolean fr_asou4_lanes_can_share(const FrAsou4Lanes *lanes, int first, int second)
{
    const FrAsou4Piece *a = first_piece(lanes, first), *b = first_piece(lanes, second);

    for (int tick = 0; tick < lanes->scene->length;) {
        if ((is_fade(a) && (is_fade(b) || b->end < a->end)) || (is_fade(b) && a->end < b->end))
            return FALSE;
        tick = MIN(a->end, b->end);
        a += a->end == tick;
        b += b->end == tick;
    }
    return TRUE;
}

static gboolean fits_tempo(int ticks, int tempo)
{
    return tempo > 0 && ticks % tempo == 0 && ticks / tempo <= MOST_TIME;
}

static int lowest_tempo(int ticks)
{
    return MAX((ticks + MOST_TIME - 1) / MOST_TIME, 1);
}

/* As much of `ticks` as one command should take. */
static int first_part(const Writer *writer, int ticks)
{
    if (!writer->sets_tempo || ticks <= MOST_TIME)
        return MIN(ticks, MOST_TIME);
    for (int tempo = lowest_tempo(ticks); tempo <= MOST_TEMPO; tempo++)
        if (ticks % tempo == 0)
            return ticks;
    if (ticks <= 2 * MOST_TIME)
        return MOST_TIME;
    return ticks % MOST_TIME != 0 ? ticks % MOST_TIME : LONGEST_STEP;
}

static void add_step(Writer *writer, Asou4Code code, int first, int second, int ticks)
{
    Step step = {{code, {(guint8)first, (guint8)second}}, writer->tick, ticks};

    g_array_append_val(writer->steps, step);
    writer->tick += ticks;
}

/* A command that ends in a wait, and as many further waits as it takes. */
static void add_hold(Writer *writer, Asou4Code code, int operand, int ticks)
{
    for (; ticks > 0 || code != ASOU4_WAIT; code = ASOU4_WAIT, operand = 0) {
        int part = first_part(writer, ticks);
        add_step(writer, code, operand, 0, part);
        ticks -= part;
    }
}

static gboolean is_switched(int level)
{
    return level == 0 || level == ASOU4_FULL;
}

static gboolean can_set_all(const int *wanted, int *bits)
{
    *bits = 0;
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
        if (!is_switched(wanted[lane]))
            return FALSE;
        *bits |= (wanted[lane] > 0) << lane;
    }
    return TRUE;
}

/* Brings the lanes to `wanted`, which is UNKNOWN for those of other tasks, and then waits. */
static void add_changes(Writer *writer, const int *wanted, int ticks)
{
    int bits, carrier = UNKNOWN;

    if (memcmp(wanted, writer->levels, sizeof writer->levels) != 0 && can_set_all(wanted, &bits)) {
        add_hold(writer, ASOU4_SET, bits, ticks);
    } else {
        for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
            if (wanted[lane] == writer->levels[lane])
                continue;
            if (carrier == UNKNOWN && is_switched(wanted[lane]))
                carrier = lane;
            else
                add_step(writer, ASOU4_LEVEL, lane + 1, wanted[lane], 0);
        }
        if (carrier == UNKNOWN)
            add_hold(writer, ASOU4_WAIT, 0, ticks);
        else
            add_hold(writer, wanted[carrier] ? ASOU4_ON : ASOU4_OFF, carrier + 1, ticks);
    }
    memcpy(writer->levels, wanted, sizeof writer->levels);
}

/* One that no single command can time is cut at points on its line. */
static void add_fade(Writer *writer, int lane, FrAsou4Piece piece)
{
    while (writer->tick < piece.end) {
        int ticks = first_part(writer, piece.end - writer->tick);
        int level = (int)lround(fr_asou4_piece_level(piece, writer->tick + ticks));

        if (level == writer->levels[lane])
            add_step(writer, ASOU4_WAIT, 0, 0, ticks);
        else if (is_switched(level))
            add_step(writer, level ? ASOU4_FADEIN : ASOU4_FADEOUT, lane + 1, 0, ticks);
        else
            add_step(writer, ASOU4_RAMP, lane + 1, level, ticks);
        writer->levels[lane] = level;
    }
}

static void add_steps(Writer *writer, const FrAsou4Lanes *lanes, guint group, gboolean fills_scene)
{
    const FrAsou4Piece *pieces[ASOU4_OUTPUTS];
    int length = lanes->scene->length;

    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++)
        pieces[lane] = first_piece(lanes, lane);
    for (int next = 0; next < length;) {
        int wanted[ASOU4_OUTPUTS], fading = UNKNOWN;

        next = length;
        for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
            wanted[lane] = UNKNOWN;
            if (!(group >> lane & 1))
                continue;
            pieces[lane] += pieces[lane]->end == writer->tick;
            wanted[lane] = (int)lround(pieces[lane]->from);
            fading = is_fade(pieces[lane]) ? lane : fading;
            next = MIN(next, pieces[lane]->end);
        }
        add_changes(writer, wanted,
                    fading == UNKNOWN && (next < length || fills_scene) ? next - writer->tick : 0);
        if (fading != UNKNOWN)
            add_fade(writer, fading, *pieces[fading]);
    }
}

/* How many of the timed steps from `first` on can be taken at this tempo. */
static int run_at_tempo(const GArray *steps, guint first, int tempo)
{
    int run = 0;

    for (guint i = first; i < steps->len && run < LOOK_AHEAD; i++) {
        int ticks = g_array_index(steps, Step, i).ticks;

        if (!fits_tempo(ticks, tempo))
            break;
        run += ticks > 0;
    }
    return run;
}

/* The tempo that will last longest, and of those the lowest. */
static int choose_tempo(const GArray *steps, guint first, int *best_run)
{
    int best = 0;

    *best_run = 0;
    for (int tempo = lowest_tempo(g_array_index(steps, Step, first).ticks);
         tempo <= MOST_TEMPO && *best_run < LOOK_AHEAD; tempo++) {
        int run = run_at_tempo(steps, first, tempo);
        if (run > *best_run) {
            *best_run = run;
            best = tempo;
        }
    }
    return best;
}

static void add_op(GArray *ops, const Step *step, Asou4Code code, int first, int second)
{
    FrAsou4Op op = {{code, {(guint8)first, (guint8)second}}, step->tick};
    g_array_append_val(ops, op);
}

/* Whether a second wait at the present tempo is enough, which is cheaper than changing it and changing back.
 */
static gboolean fits_in_two(const Step *step, int tempo)
{
    return asou4_operand_kind(step->command.code, 1) == ASOU4_ARG_TIME &&
           fits_tempo(step->ticks - tempo * MOST_TIME, tempo);
}

static GArray *time_steps(const GArray *steps, int tempo)
{
    GArray *ops = g_array_sized_new(FALSE, FALSE, sizeof(FrAsou4Op), steps->len);
    int ramp_time = UNKNOWN;

    for (guint i = 0; i < steps->len; i++) {
        const Step *step = &g_array_index(steps, Step, i);
        Asou4Command command = step->command;

        if (step->ticks > 0 && !fits_tempo(step->ticks, tempo)) {
            int run, better = choose_tempo(steps, i, &run);

            if (run == 1 && fits_in_two(step, tempo)) {
                add_op(ops, step, command.code, command.operands[0], MOST_TIME);
                add_op(ops, step, ASOU4_WAIT, 0, step->ticks / tempo - MOST_TIME);
                continue;
            }
            tempo = better;
            add_op(ops, step, ASOU4_TEMPO, tempo, 0);
        }
        if (command.code != ASOU4_RAMP && step->ticks > 0)
            command.operands[1] = (guint8)(step->ticks / tempo);
        if (command.code == ASOU4_RAMP && step->ticks / tempo != ramp_time) {
            ramp_time = step->ticks / tempo;
            add_op(ops, step, ASOU4_LOAD, ASOU4_RAMP_REGISTER, ramp_time);
        }
        add_op(ops, step, command.code, command.operands[0], command.operands[1]);
    }
    return ops;
}

/* Levels, tempo and registers all start unknown, so a track is also right when it comes round again. */
GArray *fr_asou4_track_new(const FrAsou4Lanes *lanes, guint group, gboolean fills_scene)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
    Writer writer = {steps, !lanes->scene->follows_tempo, .levels = {UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN}};

    add_steps(&writer, lanes, group, fills_scene);
    return time_steps(steps, writer.sets_tempo ? UNKNOWN : 1);
}
