/* Loops: runs of commands that repeat back to back, found from the shortest up. */
#include "devices/asou4/fold.h"

enum {
    LOOP_REGISTERS = ASOU4_RAMP_REGISTER - 1
};

typedef struct {
    FrAsou4Folding *folding;
    /* Each of these gives a node's number plus 1, so that equal things have equal numbers. */
    GHashTable *commands, *loops;
} Folder;

FrAsou4Node *fr_asou4_node(const FrAsou4Folding *folding, guint number)
{
    return &g_array_index(folding->nodes, FrAsou4Node, number);
}

guint fr_asou4_loop_counters(guint repeats)
{
    guint counters = 0;

    for (guint rest = repeats - 1; rest > 0; rest /= FR_ASOU4_MOST_COUNT)
        counters++;
    return counters;
}

/* A load and a djnz for each counter, and a second load for all but the last. */
guint fr_asou4_loop_overhead(guint repeats)
{
    return repeats > 1 ? 3 * fr_asou4_loop_counters(repeats) - 1 : 0;
}

static FrAsou4Node measure(const FrAsou4Folding *folding, const guint *body, guint length, guint repeats)
{
    FrAsou4Node node = {.repeats = repeats, .size = fr_asou4_loop_overhead(repeats)};

    for (guint i = 0; i < length; i++) {
        const FrAsou4Node *part = fr_asou4_node(folding, body[i]);
        node.span += part->span * repeats;
        node.size += part->size;
        node.registers = MAX(node.registers, part->registers);
    }
    node.registers += fr_asou4_loop_counters(repeats);
    return node;
}

guint fr_asou4_add_node(FrAsou4Folding *folding, GArray *body, guint repeats)
{
    FrAsou4Node node = measure(folding, &g_array_index(body, guint, 0), body->len, repeats);

    node.body = body;
    g_array_append_val(folding->nodes, node);
    return folding->nodes->len - 1;
}

static guint command_node(Folder *folder, Asou4Command command)
{
    gpointer key = GUINT_TO_POINTER(command.code << 16 | command.operands[0] << 8 | command.operands[1]);
    guint found = GPOINTER_TO_UINT(g_hash_table_lookup(folder->commands, key));

    if (found)
        return found - 1;
    g_array_append_vals(folder->folding->nodes, &(FrAsou4Node){command, .repeats = 1, .span = 1, .size = 1},
                        1);
    g_hash_table_insert(folder->commands, key, GUINT_TO_POINTER(folder->folding->nodes->len));
    return folder->folding->nodes->len - 1;
}

static guint loop_node(Folder *folder, const guint *body, guint length, guint repeats)
{
    g_autoptr(GArray) parts = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(guint)), body, length);

    g_array_append_val(parts, repeats);

    g_autoptr(GBytes) key = g_bytes_new(parts->data, parts->len * sizeof(guint));
    guint found = GPOINTER_TO_UINT(g_hash_table_lookup(folder->loops, key));
    if (found)
        return found - 1;

    guint number =
        fr_asou4_add_node(folder->folding, g_array_set_size(g_steal_pointer(&parts), length), repeats);
    g_hash_table_insert(folder->loops, g_steal_pointer(&key), GUINT_TO_POINTER(number + 1));
    return number;
}

static gboolean is_worth_a_loop(const FrAsou4Folding *folding, const guint *body, guint length, guint repeats)
{
    FrAsou4Node loop = measure(folding, body, length, repeats);
    guint body_size = loop.size - fr_asou4_loop_overhead(repeats);

    return loop.registers <= LOOP_REGISTERS && loop.size < body_size * repeats;
}

/* Any two repeats hold a place that is `period` from the last one tried, so only those places are tried. */
static void fold_period(Folder *folder, GArray *sequence, guint period)
{
    guint *nodes = &g_array_index(sequence, guint, 0);
    guint read = 0, written = 0;

    for (guint i = 0; i + period < sequence->len; i += period) {
        guint start = i, end = i;

        while (end + period < sequence->len && nodes[end] == nodes[end + period])
            end++;
        while (end > i && start > read && nodes[start - 1] == nodes[start - 1 + period])
            start--;

        guint repeats = (end - start) / period + 1;
        if (repeats < 2)
            continue;
        if (!is_worth_a_loop(folder->folding, nodes + start, period, repeats)) {
            i = end + 1 - period;
            continue;
        }

        guint loop = loop_node(folder, nodes + start, period, repeats);
        memmove(nodes + written, nodes + read, (start - read) * sizeof *nodes);
        written += start - read;
        nodes[written++] = loop;
        read = start + repeats * period;
        i = read - period;
    }
    if (read > written)
        g_array_remove_range(sequence, written, read - written);
}

static GArray *fold_track(Folder *folder, const GArray *track)
{
    GArray *sequence = g_array_sized_new(FALSE, FALSE, sizeof(guint), track->len);

    for (guint i = 0; i < track->len; i++) {
        guint node = command_node(folder, g_array_index(track, FrAsou4Op, i).command);
        g_array_append_val(sequence, node);
    }
    /* Folding shortens the longer repeats, which the next round then finds. */
    for (guint before = 0; sequence->len != before;) {
        before = sequence->len;
        for (guint period = 1; period <= sequence->len / 2; period++)
            fold_period(folder, sequence, period);
    }
    return sequence;
}

static void clear_node(gpointer node)
{
    g_clear_pointer(&((FrAsou4Node *)node)->body, g_array_unref);
}

FrAsou4Folding *fr_asou4_fold(const GPtrArray *tracks)
{
    FrAsou4Folding *folding = g_new(FrAsou4Folding, 1);
    g_autoptr(GHashTable) commands = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) loops =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Folder folder = {folding, commands, loops};

    folding->nodes = g_array_new(FALSE, FALSE, sizeof(FrAsou4Node));
    g_array_set_clear_func(folding->nodes, clear_node);
    folding->roots = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < tracks->len; i++)
        g_ptr_array_add(folding->roots, fold_track(&folder, tracks->pdata[i]));
    fr_asou4_find_procedures(folding);
    return folding;
}

void fr_asou4_folding_free(FrAsou4Folding *folding)
{
    g_array_unref(folding->nodes);
    g_ptr_array_unref(folding->roots);
    g_free(folding);
}
