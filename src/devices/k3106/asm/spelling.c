/* What a misspelt word may have meant. */
#include "devices/k3106/asm/assembly.h"

enum {
    LONGEST_WORD = 40,
    MOST_NAMES_TRIED = 2000
};

typedef struct {
    char *word;
    gsize length;
    const char *best;
    guint distance;
} Search;

/* Edits, with a swap of neighbours as one. Letter case does not count. */
static guint distance(const char *a, gsize a_length, const char *b, gsize b_length)
{
    guint8 cost[LONGEST_WORD + 1][LONGEST_WORD + 1];

    for (gsize i = 0; i <= a_length; i++) {
        for (gsize j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (guint8)(i + j);
                continue;
            }

            int best = cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (guint8)best;
        }
    }
    return cost[a_length][b_length];
}

static Search begin_search(const char *word)
{
    Search search = {fr_text_latinise(word)};

    search.length = strlen(search.word);
    search.distance = search.length > 5 ? 3 : search.length > 2 ? 2 : 1;
    return search;
}

static void try_word(Search *search, const char *candidate)
{
    gsize length = strlen(candidate), longer = MAX(length, search->length);

    if (longer > LONGEST_WORD || longer - MIN(length, search->length) >= search->distance)
        return;

    guint found = distance(search->word, search->length, candidate, length);
    if (found < search->distance) {
        search->best = candidate;
        search->distance = found;
    }
}

const char *fr_asm_nearest_mnemonic(const char *word)
{
    Search search = begin_search(word);

    for (K3106Opcode opcode = 0; opcode < K3106_OPCODES; opcode++)
        try_word(&search, fr_k3106_entry(opcode)->mnemonic);
    g_free(search.word);
    return search.best;
}

const char *fr_asm_nearest_name(const FrAssembly *assembly, const char *word)
{
    Search search = begin_search(word);

    for (guint i = 0; i < MIN(assembly->name_order->len, MOST_NAMES_TRIED); i++)
        try_word(&search, ((const FrAsmName *)assembly->name_order->pdata[i])->symbol->name);
    for (const FrK3106Constant *constant = fr_k3106_constants; constant->name; constant++)
        try_word(&search, constant->name);
    g_free(search.word);
    return search.best;
}
