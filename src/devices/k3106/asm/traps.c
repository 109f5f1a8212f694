/* Warnings about a program that assembles, but would go wrong: each task is followed along every way that it
 * can take. */
#include "devices/k3106/asm/assembly.h"

#include <glib/gi18n.h>

enum {
    MOST_WAYS = 4,
    /* Resources: the timers, the buffers, then the TCP clients. */
    FIRST_BUFFER = K3106_TIMERS,
    FIRST_CLIENT = FIRST_BUFFER + K3106_BUFFERS,
    RESOURCES = FIRST_CLIENT + 2
};

typedef struct {
    guint8 tasks;  /* a bit for each task that can get here */
    guint8 starts; /* a bit for each task that begins here */
    guint8 level;  /* 1 + the deepest that calls can nest here; 0 until it is reached */
    gboolean seen, warned;
} Node;

typedef struct {
    FrAssembly *assembly;
    guint count;
    Node *nodes; /* one for each statement, and one for the end */
    GArray *to_do;
} Flow;

typedef struct {
    guint jumps[MOST_WAYS];
    guint jump_count;
    gboolean goes_on; /* to the next statement */
} Ways;

static const FrAsmStatement *statement(const Flow *flow, guint index)
{
    return fr_asm_statement(flow->assembly, index);
}

static guint target(const Flow *flow, guint index, guint operand)
{
    return (guint)fr_asm_statement_at(flow->assembly, statement(flow, index)->instruction.operands[operand]);
}

/* A call goes on, and its subroutine is not among the ways. */
static Ways ways_from(const Flow *flow, guint index, guint task)
{
    K3106Opcode opcode = statement(flow, index)->opcode;
    const char *kinds = k3106_operand_kinds(opcode);
    Ways ways = {.goes_on = opcode != K3106_OP_JMP && opcode != K3106_OP_JBSTAT &&
                            opcode != K3106_OP_RETURN && (opcode != K3106_OP_END_MAIN_TASK || task != 0)};

    if (opcode >= K3106_OP_CMPLEQ && opcode <= K3106_OP_CMPRLT)
        ways.jumps[ways.jump_count++] = MIN(index + 2, flow->count);
    for (guint i = 0; kinds[i] && opcode != K3106_OP_CALL && opcode != K3106_OP_START_TASK; i++)
        if (kinds[i] == K3106_OPERAND_LABEL)
            ways.jumps[ways.jump_count++] = target(flow, index, i);
    return ways;
}

static void push(const Flow *flow, guint index)
{
    g_array_append_val(flow->to_do, index);
}

static gboolean pop(const Flow *flow, guint *index)
{
    if (flow->to_do->len == 0)
        return FALSE;
    *index = g_array_index(flow->to_do, guint, flow->to_do->len - 1);
    g_array_set_size(flow->to_do, flow->to_do->len - 1);
    return TRUE;
}

static void push_starts(const Flow *flow, guint task)
{
    for (guint i = 0; i < flow->count; i++) {
        flow->nodes[i].level = flow->nodes[i].starts >> task & 1;
        flow->nodes[i].seen = FALSE;
        if (flow->nodes[i].level)
            push(flow, i);
    }
}

static void reach(const Flow *flow, guint index, guint level)
{
    if (index < flow->count && flow->nodes[index].level < level) {
        flow->nodes[index].level = (guint8)level;
        push(flow, index);
    }
}

/* Marks all that the task can reach. Returns a call that can overflow the stack, or -1. */
static int follow_calls(const Flow *flow, guint task)
{
    int too_deep = -1;

    push_starts(flow, task);
    for (guint index; pop(flow, &index);) {
        guint level = flow->nodes[index].level;
        Ways ways = ways_from(flow, index, task);

        flow->nodes[index].tasks |= (guint8)(1U << task);
        for (guint i = 0; i < ways.jump_count; i++)
            reach(flow, ways.jumps[i], level);
        if (ways.goes_on)
            reach(flow, index + 1, level);
        if (statement(flow, index)->opcode != K3106_OP_CALL)
            continue;
        if (level <= K3106_CALL_DEPTH)
            reach(flow, target(flow, index, 0), level + 1);
        else if (too_deep < 0)
            too_deep = (int)index;
    }
    return too_deep;
}

/* A statement gets one warning about the flow at most. Returns its spot, or NULL if it has had it. */
static const FrAsmSpot *claim(const Flow *flow, guint index)
{
    if (flow->nodes[index].warned)
        return NULL;
    flow->nodes[index].warned = TRUE;
    return &statement(flow, index)->spot;
}

/* `how` is a sentence's second half. */
static void warn_of_exit(const Flow *flow, guint index, guint task, const char *how)
{
    const FrAsmSpot *spot = claim(flow, index);

    if (spot && task == 0)
        fr_asm_warn(flow->assembly, *spot, _("The system task does not reach end_main_task: %s"), how);
    else if (spot)
        fr_asm_warn(flow->assembly, *spot, _("Task %u is not a loop: %s"), task, how);
}

static void check_loop(const Flow *flow, guint task)
{
    push_starts(flow, task);
    for (guint index; pop(flow, &index);) {
        if (flow->nodes[index].seen)
            continue;
        flow->nodes[index].seen = TRUE;

        Ways ways = ways_from(flow, index, task);
        guint next_starts = flow->nodes[index + 1].starts;

        if (statement(flow, index)->opcode == K3106_OP_RETURN)
            warn_of_exit(flow, index, task, _("it can come to this return without a call"));
        else if (ways.goes_on && next_starts && !(next_starts >> task & 1))
            warn_of_exit(flow, index, task, _("from here it can run on into another task"));
        else if (ways.goes_on)
            ways.jumps[ways.jump_count++] = index + 1;

        for (guint i = 0; i < ways.jump_count; i++) {
            if (ways.jumps[i] == flow->count)
                warn_of_exit(flow, index, task, _("from here it can run past the last instruction"));
            else
                push(flow, ways.jumps[i]);
        }
    }
}

/* The timer, buffer or TCP client that a statement uses, or -1. */
static int resource_of(const FrAsmStatement *used)
{
    const char *kinds = k3106_operand_kinds(used->opcode);

    for (guint i = 0; kinds[i]; i++) {
        int number = (int)used->instruction.operands[i];

        if (kinds[i] == K3106_OPERAND_TIMER)
            return number - 1;
        if (kinds[i] == K3106_OPERAND_BUFFER)
            return FIRST_BUFFER + number - 1;
        if (kinds[i] == K3106_OPERAND_LAN)
            return FIRST_CLIENT + number;
    }
    return -1;
}

static void warn_of_sharing(const Flow *flow, guint index, int resource, guint tasks)
{
    FrAsmSpot spot = statement(flow, index)->spot;
    int one = g_bit_nth_lsf(tasks, -1), other = g_bit_nth_lsf(tasks, one);

    if (resource < FIRST_BUFFER)
        fr_asm_warn(flow->assembly, spot, _("Timer %d is shared by tasks %d and %d; give each its own"),
                    resource + 1, one, other);
    else if (resource < FIRST_CLIENT)
        fr_asm_warn(flow->assembly, spot, _("Buffer %d is shared by tasks %d and %d; give each its own"),
                    resource - FIRST_BUFFER + 1, one, other);
    else
        fr_asm_warn(flow->assembly, spot, _("The TCP client of LAN %d is shared by tasks %d and %d"),
                    resource - FIRST_CLIENT + 1, one, other);
}

static gboolean has_opcode(const Flow *flow, K3106Opcode opcode)
{
    for (guint i = 0; i < flow->count; i++)
        if (statement(flow, i)->opcode == opcode)
            return TRUE;
    return FALSE;
}

/* A system task that ends only sets things up for the others, and shares nothing with them. */
static void check_sharing(const Flow *flow)
{
    guint counted = has_opcode(flow, K3106_OP_END_MAIN_TASK) ? ~1U : ~0U;
    guint users[RESOURCES] = {0};

    for (guint i = 0; i < flow->count; i++) {
        int resource = resource_of(statement(flow, i));
        if (resource < 0 || __builtin_popcount(users[resource]) > 1)
            continue;

        users[resource] |= flow->nodes[i].tasks & counted;
        if (__builtin_popcount(users[resource]) > 1)
            warn_of_sharing(flow, i, resource, users[resource]);
    }
}

static void check_loop_power(const Flow *flow)
{
    if (has_opcode(flow, K3106_OP_OUTA) || has_opcode(flow, K3106_OP_OUTLA) ||
        has_opcode(flow, K3106_OP_OUTRA))
        return;
    for (guint i = 0; i < flow->count; i++) {
        if (statement(flow, i)->opcode == K3106_OP_MOVRAI) {
            fr_asm_warn(flow->assembly, statement(flow, i)->spot,
                        _("No loop is ever given power with outa, outla or outra, so this reads 0"));
            return;
        }
    }
}

/* In column 1, a misspelt instruction with no operands passes for a label. */
static void check_labels(FrAssembly *assembly)
{
    for (guint i = 0; i < assembly->name_order->len; i++) {
        const FrAsmName *name = assembly->name_order->pdata[i];
        K3106Opcode opcode;

        if (name->used || name->symbol->kind != FR_K3106_SYMBOL_LABEL ||
            fr_asm_token(assembly, name->body - 1)->type != FR_TOKEN_END)
            continue;

        const char *meant = fr_asm_nearest_mnemonic(name->symbol->name);
        if (meant && fr_k3106_find_opcode(meant, &opcode) && !*k3106_operand_kinds(opcode))
            fr_asm_warn(assembly, name->spot, _("“%s” is taken for a label. Did you mean %s?"),
                        name->symbol->name, meant);
    }
}

void fr_asm_find_traps(FrAssembly *assembly)
{
    g_autofree Node *nodes = g_new0(Node, assembly->statements->len + 1);
    g_autoptr(GArray) to_do = g_array_new(FALSE, FALSE, sizeof(guint));
    Flow flow = {assembly, assembly->statements->len, nodes, to_do};

    nodes[0].starts = 1;
    for (guint i = 0; i < flow.count; i++) {
        if (statement(&flow, i)->opcode != K3106_OP_START_TASK)
            continue;

        guint task = statement(&flow, i)->instruction.operands[0], start = target(&flow, i, 1);
        if (start == flow.count)
            warn_of_exit(&flow, i, task, _("no instruction follows its label"));
        else
            nodes[start].starts |= (guint8)(1U << task);
    }
    for (guint task = 0; task < K3106_TASKS; task++) {
        int too_deep = follow_calls(&flow, task);
        const FrAsmSpot *spot = too_deep >= 0 ? claim(&flow, (guint)too_deep) : NULL;

        if (spot)
            fr_asm_warn(assembly, *spot,
                        _("Calls can nest more than 32 deep here, which overflows the stack"));
        check_loop(&flow, task);
    }
    check_sharing(&flow);
    check_loop_power(&flow);
    check_labels(assembly);
}
