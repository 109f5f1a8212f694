/* The listing: every line of the source beside its address and bytes, then the names. */
#include "devices/k3106/asm/program.h"

enum {
    BYTES_IN_A_ROW = 8
};

typedef struct {
    const FrK3106Program *program;
    GString *text;
    guint next_line, next_inclusion; /* both arrays are in the order of reading */
} Lister;

static gboolean is_at(FrPlace place, const FrSource *file, guint line)
{
    return place.file == file->path && place.line == line;
}

static void append_code(Lister *lister, guint number, const char *source)
{
    const guint8 *code = (const guint8 *)g_bytes_get_data(lister->program->image, NULL) + K3106_IMAGE_HEADER;
    guint address = g_array_index(lister->program->lines, FrK3106Line, lister->next_line++).address;
    guint end = address;
    K3106Instruction instruction;

    fr_k3106_program_next(lister->program, &end, &instruction);
    for (guint at = address; at < end; at += BYTES_IN_A_ROW) {
        g_autofree char *bytes = fr_bytes_to_hex(code + at, MIN(end - at, BYTES_IN_A_ROW));

        if (at == address)
            g_string_append_printf(lister->text, "%04X  %-23s %5u  %s\n", at, bytes, number, source);
        else
            g_string_append_printf(lister->text, "      %s\n", bytes);
    }
}

static void append_heading(const Lister *lister, const FrSource *file)
{
    g_autofree char *name = g_filename_display_basename(file->path);
    g_string_append_printf(lister->text, "---- %s\n", name);
}

static void append_file(Lister *lister, const FrSource *file)
{
    const GArray *lines = lister->program->lines, *inclusions = lister->program->inclusions;
    const char *cursor = file->text;
    char *source;

    append_heading(lister, file);
    for (guint number = 1; (source = fr_text_next_line(&cursor)); number++) {
        if (lister->next_line < lines->len &&
            is_at(g_array_index(lines, FrK3106Line, lister->next_line).place, file, number))
            append_code(lister, number, source);
        else
            g_string_append_printf(lister->text, "%35u%s%s\n", number, *source ? "  " : "", source);
        g_free(source);

        if (lister->next_inclusion == inclusions->len)
            continue;

        const FrK3106Inclusion *inclusion =
            &g_array_index(inclusions, FrK3106Inclusion, lister->next_inclusion);
        if (!is_at(inclusion->place, file, number))
            continue;
        lister->next_inclusion++;
        if (inclusion->file) {
            append_file(lister, inclusion->file);
            append_heading(lister, file);
        }
    }
}

static int compare_symbols(gconstpointer one, gconstpointer other)
{
    return strcmp(((const FrK3106Symbol *)one)->name, ((const FrK3106Symbol *)other)->name);
}

GBytes *fr_k3106_listing(const FrK3106Program *program)
{
    static const char *const kinds[] = {"label", "equ", "#define"};
    g_autoptr(GList) symbols = g_list_sort(g_hash_table_get_values(program->symbols), compare_symbols);
    Lister lister = {program,
                     g_string_new("Ferrule K-3106 listing. Addresses and bytes are Ferrule's own.\n\n")};

    append_file(&lister, program->files->pdata[0]);
    g_string_append(lister.text, "\n---- names\n");
    for (const GList *each = symbols; each; each = each->next) {
        const FrK3106Symbol *symbol = each->data;
        if (symbol->has_value)
            g_string_append_printf(lister.text, "%04X  %-8s %s\n", (guint32)symbol->value,
                                   kinds[symbol->kind], symbol->name);
    }
    g_string_append_printf(lister.text, "\n%u of %d bytes\n", program->code_size, K3106_CODE_BYTES);
    return g_string_free_to_bytes(lister.text);
}
