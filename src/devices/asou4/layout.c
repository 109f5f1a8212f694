#include "devices/asou4/layout.h"

#include "devices/asou4/instructions.h"

enum {
    FAR_LOOP_SIZE = 3
};

/* A node at the place in its track where it first runs. */
typedef struct {
    guint node;
    const FrAsou4Op *origin;
} Use;

typedef struct {
    const FrAsou4Folding *folding;
    GArray *ops;
    GArray *procedures; /* Use, in the order of their first calls */
    int *entries;       /* by node: its first op; -1 while it waits to be written; 0 before its first call */
} Emitter;

static void emit(GArray *ops, Asou4Code code, guint first, guint second, int tick, guint target)
{
    FrAsou4Op op = {{code, {(guint8)first, (guint8)second}}, tick, (int)target};
    g_array_append_val(ops, op);
}

static void emit_sequence(Emitter *emitter, const GArray *sequence, const FrAsou4Op *origin);

/* The counters are the digits of the count: each runs out once from its digit, and from then on in full. */
static void emit_in_place(Emitter *emitter, const FrAsou4Node *node, const FrAsou4Op *origin)
{
    guint counters = fr_asou4_loop_counters(node->repeats), lowest = node->registers - counters + 1;

    for (guint i = 0, rest = node->repeats - 1; i < counters; i++, rest /= FR_ASOU4_MOST_COUNT)
        emit(emitter->ops, ASOU4_LOAD, lowest + i, rest % FR_ASOU4_MOST_COUNT + 1, origin->tick, 0);

    guint top = emitter->ops->len;
    emit_sequence(emitter, node->body, origin);
    for (guint i = 0; i < counters; i++) {
        if (i > 0)
            emit(emitter->ops, ASOU4_LOAD, lowest + i - 1, FR_ASOU4_MOST_COUNT, origin->tick, 0);
        emit(emitter->ops, ASOU4_DJNZ, 0, lowest + i, origin->tick, top);
    }
}

/* Until the procedures are written, a call's target is its node. */
static void emit_call(Emitter *emitter, Use use)
{
    if (emitter->entries[use.node] == 0) {
        emitter->entries[use.node] = -1;
        g_array_append_val(emitter->procedures, use);
    }
    emit(emitter->ops, ASOU4_CALL, 0, 0, use.origin->tick, use.node);
}

static void emit_sequence(Emitter *emitter, const GArray *sequence, const FrAsou4Op *origin)
{
    for (guint i = 0; i < sequence->len; i++) {
        guint number = g_array_index(sequence, guint, i);
        const FrAsou4Node *node = fr_asou4_node(emitter->folding, number);

        if (node->is_procedure)
            emit_call(emitter, (Use){number, origin});
        else if (node->body)
            emit_in_place(emitter, node, origin);
        else
            g_array_append_vals(emitter->ops, origin, 1);
        origin += node->span;
    }
}

static void emit_procedures(Emitter *emitter)
{
    for (guint i = 0; i < emitter->procedures->len; i++) {
        Use use = g_array_index(emitter->procedures, Use, i);

        emitter->entries[use.node] = (int)emitter->ops->len;
        emit_in_place(emitter, fr_asou4_node(emitter->folding, use.node), use.origin);
        emit(emitter->ops, ASOU4_RETURN, 0, 0, use.origin->tick, 0);
    }
    for (guint i = 0; i < emitter->ops->len; i++) {
        FrAsou4Op *op = &g_array_index(emitter->ops, FrAsou4Op, i);
        if (op->command.code == ASOU4_CALL)
            op->target = emitter->entries[op->target];
    }
}

static void emit_tasks(Emitter *emitter, FrAsou4Code *code, const GPtrArray *tracks,
                       const FrAsou4Scene *scene)
{
    GArray *ops = code->ops;

    for (guint task = 2; task <= code->task_count; task++) {
        emit(ops, ASOU4_SELECT, task, 0, 0, 0);
        emit(ops, ASOU4_START, 0, 0, 0, 0);
    }
    if (code->task_count > 1)
        emit(ops, ASOU4_SELECT, 1, 0, 0, 0);
    for (guint i = 0; i < code->task_count; i++) {
        guint top = ops->len;

        if (i > 0) {
            code->starts[i] = top;
            g_array_index(ops, FrAsou4Op, 2 * i - 1).target = (int)top;
        }
        emit_sequence(emitter, emitter->folding->roots->pdata[i],
                      &g_array_index((const GArray *)tracks->pdata[i], FrAsou4Op, 0));
        if (scene->loops)
            emit(ops, ASOU4_JUMP, 0, 0, scene->length - 1, top);
        else if (i > 0)
            emit(ops, ASOU4_KILL, i + 1, ASOU4_NO_OUTPUT, scene->length - 1, 0);
        else
            emit(ops, ASOU4_STOP, 0, 0, scene->length - 1, 0);
    }
    code->starts[code->task_count] = ops->len;
}

FrAsou4Code *fr_asou4_code_new(const FrAsou4Lanes *lanes, const guint *groups)
{
    FrAsou4Code *code = g_new0(FrAsou4Code, 1);
    g_autoptr(GPtrArray) tracks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);

    for (guint i = 0; groups[i]; i++) {
        /* The main task's “stop” ends the others too, so it has to outlast them. */
        gboolean fills_scene = lanes->scene->loops || (i == 0 && groups[1]);

        code->groups[code->task_count++] = groups[i];
        g_ptr_array_add(tracks, fr_asou4_track_new(lanes, groups[i], fills_scene));
    }

    g_autoptr(FrAsou4Folding) folding = fr_asou4_fold(tracks);
    g_autoptr(GArray) procedures = g_array_new(FALSE, FALSE, sizeof(Use));
    g_autofree int *entries = g_new0(int, folding->nodes->len);

    code->ops = g_array_new(FALSE, FALSE, sizeof(FrAsou4Op));
    Emitter emitter = {folding, code->ops, procedures, entries};
    emit_tasks(&emitter, code, tracks, lanes->scene);
    emit_procedures(&emitter);
    return code;
}

void fr_asou4_code_free(FrAsou4Code *code)
{
    g_array_unref(code->ops);
    g_free(code);
}

static guint segment_of(guint index)
{
    return index / ASOU4_SEGMENT_COMMANDS;
}

/* Only jumps and loops are tied to their segment, and both lead backwards. */
static gboolean is_far(const FrAsou4Op *op, const guint *places, guint index, Asou4Memory memory)
{
    return memory.segments > 1 && (op->command.code == ASOU4_DJNZ || op->command.code == ASOU4_JUMP) &&
           segment_of(places[op->target]) != segment_of(index);
}

static guint room_for(const FrAsou4Op *op, const guint *places, guint index, Asou4Memory memory)
{
    return op->command.code == ASOU4_DJNZ && is_far(op, places, index, memory) ? FAR_LOOP_SIZE : 1;
}

static void put(GArray *commands, guint index, Asou4Command command, guint target)
{
    Asou4Place place = asou4_place_at(target);
    int number = fr_asou4_find_operand(command.code, ASOU4_ARG_COMMAND);
    int segment = fr_asou4_find_operand(command.code, ASOU4_ARG_SEGMENT);

    if (number >= 0)
        command.operands[number] = place.command;
    if (segment >= 0)
        command.operands[segment] = place.segment;
    g_array_set_size(commands, MAX(commands->len, index + 1));
    g_array_index(commands, Asou4Command, index) = command;
}

static void find_places(const GArray *ops, Asou4Memory memory, guint *places, GArray *commands)
{
    guint index = 0;

    for (guint i = 0; i < ops->len; i++) {
        const FrAsou4Op *op = &g_array_index(ops, FrAsou4Op, i);
        guint next_segment = (segment_of(index) + 1) * ASOU4_SEGMENT_COMMANDS;
        guint leaving = i + 1 < ops->len ? 1 : 0; /* the jump out of the segment must still fit after it */

        if (memory.segments > 1 && index + room_for(op, places, index, memory) + leaving > next_segment) {
            put(commands, index, (Asou4Command){ASOU4_JUMPSEG}, next_segment);
            index = next_segment;
        }
        places[i] = index;
        index += room_for(op, places, index, memory);
    }
}

GArray *fr_asou4_lay_out(const GArray *ops, Asou4Memory memory, guint *places)
{
    GArray *commands = g_array_new(FALSE, TRUE, sizeof(Asou4Command));

    find_places(ops, memory, places, commands);
    for (guint i = 0; i < ops->len; i++) {
        const FrAsou4Op *op = &g_array_index(ops, FrAsou4Op, i);
        guint index = places[i], target = places[op->target];

        if (!is_far(op, places, index, memory)) {
            put(commands, index, op->command, target);
        } else if (op->command.code == ASOU4_JUMP) {
            put(commands, index, (Asou4Command){ASOU4_JUMPSEG}, target);
        } else {
            put(commands, index, op->command, index + 2);
            put(commands, index + 1, (Asou4Command){ASOU4_JUMP}, index + FAR_LOOP_SIZE);
            put(commands, index + 2, (Asou4Command){ASOU4_JUMPSEG}, target);
        }
    }
    return commands;
}
