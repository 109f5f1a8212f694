/* The differences between two programs, instruction by instruction. A jump that has only followed its
 * target to a new address is no difference. */
#include "devices/k3106/asm/program.h"
#include "service/upload.h"

#include <glib/gi18n.h>

enum {
    LONGEST_EDIT =
        100, /* instructions taken out and put in at one place, beyond which they are only paired */
    AGREEING_RUN = 2,
    MOST_LISTED = 200
};

typedef struct {
    guint address;
    K3106Instruction instruction;
} Item;

/* Either may be NULL. */
typedef struct {
    const Item *before, *after;
} Pair;

static GArray *items_of(const FrK3106Program *program)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(Item));
    Item item = {0};

    for (guint next = 0; fr_k3106_program_next(program, &next, &item.instruction); item.address = next)
        g_array_append_val(items, item);
    return items;
}

static const Item *item_at(const GArray *items, guint index)
{
    return index < items->len ? &g_array_index(items, Item, index) : NULL;
}

/* `moved_to` gives each old address its new one; with NULL, labels do not count. */
static gboolean agree(const Item *before, const Item *after, const guint *moved_to)
{
    if (!before || !after)
        return before == after;

    const K3106Instruction *a = &before->instruction, *b = &after->instruction;
    const char *kinds = k3106_operand_kinds(a->opcode);

    if (a->opcode != b->opcode || a->size != b->size ||
        (a->path && memcmp(a->path, b->path, a->path_size) != 0))
        return FALSE;
    for (guint i = 0; kinds[i]; i++) {
        gboolean is_label = kinds[i] == K3106_OPERAND_LABEL;
        if (is_label ? moved_to && moved_to[a->operands[i]] != b->operands[i]
                     : a->operands[i] != b->operands[i])
            return FALSE;
    }
    return TRUE;
}

/* Finds the fewest instructions to pass over on each side before the programs agree again. */
static void measure_edit(const GArray *before, guint i, const GArray *after, guint j, guint *removed,
                         guint *added)
{
    for (guint total = 1; total <= LONGEST_EDIT; total++) {
        for (*removed = 0; *removed <= total; ++*removed) {
            guint run = 0;

            *added = total - *removed;
            while (run < AGREEING_RUN &&
                   agree(item_at(before, i + *removed + run), item_at(after, j + *added + run), NULL))
                run++;
            if (run == AGREEING_RUN)
                return;
        }
    }
    *removed = *added = 1;
}

static GArray *pair_up(const GArray *before, const GArray *after)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));

    for (guint i = 0, j = 0; i < before->len || j < after->len;) {
        guint removed = 1, added = 1;

        if (!agree(item_at(before, i), item_at(after, j), NULL))
            measure_edit(before, i, after, j, &removed, &added);
        for (guint k = 0; k < MAX(removed, added); k++) {
            Pair pair = {k < removed ? item_at(before, i + k) : NULL,
                         k < added ? item_at(after, j + k) : NULL};
            if (pair.before || pair.after)
                g_array_append_val(pairs, pair);
        }
        i += removed;
        j += added;
    }
    return pairs;
}

static char *name_place(const FrK3106Program *after, Pair pair)
{
    const FrK3106Line *line = pair.after ? fr_k3106_line_at(after, pair.after->address) : NULL;
    g_autofree char *file = line ? g_filename_display_basename(line->place.file) : NULL;

    if (line)
        return g_strdup_printf(_("Line %u of %s"), line->place.line, file);
    return g_strdup_printf(_("Address 0x%04X"), (pair.after ? pair.after : pair.before)->address);
}

static char *item_text(const Item *item)
{
    return item ? fr_k3106_instruction_text(&item->instruction) : g_strdup(_("nothing"));
}

static void list_instructions(FrUpload *upload, const FrK3106Program *before, const FrK3106Program *after)
{
    g_autoptr(GArray) old_items = items_of(before), new_items = items_of(after);
    g_autoptr(GArray) pairs = pair_up(old_items, new_items);
    g_autofree guint *moved_to = g_new(guint, before->code_size + 1);
    guint changed = 0, next_address = moved_to[before->code_size] = after->code_size;

    for (guint i = pairs->len; i-- > 0;) {
        Pair pair = g_array_index(pairs, Pair, i);

        next_address = pair.after ? pair.after->address : next_address;
        if (pair.before)
            moved_to[pair.before->address] = next_address;
    }
    for (guint i = 0; i < pairs->len; i++) {
        Pair pair = g_array_index(pairs, Pair, i);
        if (agree(pair.before, pair.after, moved_to) || ++changed > MOST_LISTED)
            continue;

        g_autofree char *place = name_place(after, pair);
        g_autofree char *old_text = item_text(pair.before), *new_text = item_text(pair.after);
        fr_upload_add_change(upload, place, old_text, new_text);
    }
    if (changed > MOST_LISTED) {
        g_autofree char *count = g_strdup_printf("%u", changed - MOST_LISTED);
        fr_upload_add_change(upload, _("Further instructions that differ"), NULL, count);
    }
}

void fr_k3106_list_changes(FrUpload *upload, const FrK3106Program *before, const FrK3106Program *after)
{
    if (before && before->image) {
        list_instructions(upload, before, after);
        return;
    }

    g_autofree char *size =
        g_strdup_printf(ngettext("%u byte", "%u bytes", after->code_size), after->code_size);
    fr_upload_add_change(upload, _("Program"), _("nothing"), size);
}
