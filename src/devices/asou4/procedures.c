/* Calls. Neighbours that occur together more than once are joined into one node, the commonest first, until
 * none are left. Each node then becomes a procedure, or is written out in place, whichever is shorter. */
#include "devices/asou4/fold.h"

enum {
    MOST_DEPTH = ASOU4_STACK - 1, /* one place is left for a master's call */
    REFINEMENTS = 3,
    LARGEST_THRESHOLD = 64
};

typedef struct {
    guint left, right, count;
    guint joined; /* the node that replaces it, or 0 */
} Pair;

typedef struct {
    Pair *slots;
    guint mask;
} PairTable;

static Pair *find_pair(const PairTable *table, guint left, guint right)
{
    guint mixed = left * 0x9E3779B1U + right * 0x85EBCA77U;

    for (guint slot = mixed ^ mixed >> 15;; slot++) {
        Pair *pair = &table->slots[slot & table->mask];
        if (pair->count == 0 || (pair->left == left && pair->right == right))
            return pair;
    }
}

/* Fills the table, and returns the pairs that occur twice or more. */
static GPtrArray *count_pairs(const GPtrArray *sequences, PairTable *table)
{
    GPtrArray *repeated = g_ptr_array_new();
    guint total = 0;

    for (guint s = 0; s < sequences->len; s++)
        total += ((const GArray *)sequences->pdata[s])->len;
    table->mask = (2U << g_bit_storage(total)) - 1;
    table->slots = g_new0(Pair, table->mask + 1);
    for (guint s = 0; s < sequences->len; s++) {
        const GArray *sequence = sequences->pdata[s];

        for (guint i = 1; i < sequence->len; i++) {
            guint left = g_array_index(sequence, guint, i - 1), right = g_array_index(sequence, guint, i);
            Pair *pair = find_pair(table, left, right);

            *pair = (Pair){left, right, pair->count + 1};
            if (pair->count == 2 && left != right)
                g_ptr_array_add(repeated, pair);
        }
    }
    return repeated;
}

static int commonest_first(gconstpointer a, gconstpointer b)
{
    return (int)(*(Pair *const *)b)->count - (int)(*(Pair *const *)a)->count;
}

/* No node is the left of one joined pair and the right of another, so that equal runs are joined alike. */
static void choose_pairs(FrAsou4Folding *folding, GPtrArray *repeated)
{
    enum {
        LEFT = 1,
        RIGHT
    };
    g_autofree guint8 *sides = g_new0(guint8, folding->nodes->len);

    g_ptr_array_sort(repeated, commonest_first);
    for (guint i = 0; i < repeated->len; i++) {
        Pair *pair = repeated->pdata[i];

        if (pair->count * 2 <= ((const Pair *)repeated->pdata[0])->count)
            break;
        if (sides[pair->left] == RIGHT || sides[pair->right] == LEFT)
            continue;
        sides[pair->left] = LEFT;
        sides[pair->right] = RIGHT;

        GArray *body = g_array_sized_new(FALSE, FALSE, sizeof(guint), 2);
        pair->joined =
            fr_asou4_add_node(folding, g_array_append_vals(body, (guint[]){pair->left, pair->right}, 2), 1);
    }
}

static void replace_pairs(GArray *sequence, const PairTable *table)
{
    guint *nodes = &g_array_index(sequence, guint, 0), written = 0;

    for (guint i = 0; i < sequence->len; i++) {
        guint joined = i + 1 < sequence->len ? find_pair(table, nodes[i], nodes[i + 1])->joined : 0;

        nodes[written++] = joined ? joined : nodes[i];
        i += joined != 0;
    }
    g_array_set_size(sequence, written);
}

static gboolean join_pairs(FrAsou4Folding *folding, const GPtrArray *sequences)
{
    PairTable table;
    g_autoptr(GPtrArray) repeated = count_pairs(sequences, &table);

    choose_pairs(folding, repeated);
    for (guint s = 0; s < sequences->len; s++)
        replace_pairs(sequences->pdata[s], &table);
    g_free(table.slots);
    return repeated->len > 0;
}

typedef struct {
    FrAsou4Folding *folding;
    GArray *order; /* the nodes with a body that are in use, each after its parts */
    guint *uses;   /* by node: in how many places it is written or called */
    guint *depths; /* by node: of the calls that it makes, its own included */
} Chooser;

static void put_in_order(Chooser *chooser, const GArray *sequence)
{
    for (guint i = 0; i < sequence->len; i++) {
        guint number = g_array_index(sequence, guint, i);
        const GArray *body = fr_asou4_node(chooser->folding, number)->body;

        if (body && chooser->uses[number]++ == 0) {
            put_in_order(chooser, body);
            g_array_append_val(chooser->order, number);
        }
    }
}

static void add_uses(Chooser *chooser, const GArray *sequence, guint copies)
{
    for (guint i = 0; i < sequence->len; i++)
        chooser->uses[g_array_index(sequence, guint, i)] += copies;
}

static void count_uses(Chooser *chooser)
{
    const FrAsou4Folding *folding = chooser->folding;

    memset(chooser->uses, 0, folding->nodes->len * sizeof *chooser->uses);
    for (guint i = 0; i < folding->roots->len; i++)
        add_uses(chooser, folding->roots->pdata[i], 1);
    for (guint i = chooser->order->len; i-- > 0;) {
        guint number = g_array_index(chooser->order, guint, i);
        const FrAsou4Node *node = fr_asou4_node(folding, number);
        add_uses(chooser, node->body, node->is_procedure ? 1 : chooser->uses[number]);
    }
}

static guint size_of(const Chooser *chooser, const GArray *sequence, guint *depth)
{
    guint size = 0;

    *depth = 0;
    for (guint i = 0; i < sequence->len; i++) {
        guint number = g_array_index(sequence, guint, i);
        const FrAsou4Node *node = fr_asou4_node(chooser->folding, number);

        size += node->is_procedure ? 1 : node->size;
        *depth = MAX(*depth, chooser->depths[number]);
    }
    return size;
}

/* Makes a procedure of each node of at least `threshold` commands that gains by it. Returns the total size.
 */
static guint decide(Chooser *chooser, guint threshold)
{
    guint total = 0, depth;

    for (guint i = 0; i < chooser->order->len; i++) {
        guint number = g_array_index(chooser->order, guint, i), uses = chooser->uses[number];
        FrAsou4Node *node = fr_asou4_node(chooser->folding, number);

        node->size = size_of(chooser, node->body, &depth) + fr_asou4_loop_overhead(node->repeats);
        node->is_procedure =
            node->size >= threshold && depth < MOST_DEPTH && uses * node->size > uses + node->size + 1;
        chooser->depths[number] = depth + node->is_procedure;
        total += node->is_procedure ? node->size + 1 : 0;
    }
    for (guint i = 0; i < chooser->folding->roots->len; i++)
        total += size_of(chooser, chooser->folding->roots->pdata[i], &depth);
    return total;
}

/* A node's uses depend on what is decided for the nodes around it, so the decision is made several times. */
static guint decide_in_rounds(Chooser *chooser, guint threshold, guint rounds)
{
    guint total = 0;

    for (guint i = 0; i < chooser->order->len; i++)
        fr_asou4_node(chooser->folding, g_array_index(chooser->order, guint, i))->is_procedure = TRUE;
    for (guint round = 0; round < rounds; round++) {
        count_uses(chooser);
        total = decide(chooser, threshold);
    }
    return total;
}

/* Small procedures can use up the stack before the large ones are reached, so several thresholds are tried.
 */
static void choose_procedures(FrAsou4Folding *folding)
{
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autofree guint *uses = g_new0(guint, folding->nodes->len), *depths = g_new0(guint, folding->nodes->len);
    Chooser chooser = {folding, order, uses, depths};
    guint best_total = G_MAXUINT, best_threshold = 0, best_rounds = 0;

    for (guint i = 0; i < folding->roots->len; i++)
        put_in_order(&chooser, folding->roots->pdata[i]);
    for (guint threshold = 2; threshold <= LARGEST_THRESHOLD; threshold += threshold / 2) {
        for (guint rounds = 1; rounds <= REFINEMENTS; rounds++) {
            guint total = decide_in_rounds(&chooser, threshold, rounds);
            if (total < best_total) {
                best_total = total;
                best_threshold = threshold;
                best_rounds = rounds;
            }
        }
    }
    decide_in_rounds(&chooser, best_threshold, best_rounds);
}

void fr_asou4_find_procedures(FrAsou4Folding *folding)
{
    g_autoptr(GPtrArray) sequences = g_ptr_array_new();

    g_ptr_array_extend(sequences, folding->roots, NULL, NULL);
    for (guint i = 0; i < folding->nodes->len; i++)
        if (fr_asou4_node(folding, i)->body)
            g_ptr_array_add(sequences, fr_asou4_node(folding, i)->body);
    while (join_pairs(folding, sequences))
        continue;
    choose_procedures(folding);
}
