/* Runs the assembler's stages, and keeps their problems in the order of the source. */
#include "devices/k3106/asm/assembly.h"

#include "k3106/vm/image.h"

#include <glib/gi18n.h>

enum {
    MOST_ERRORS = 200,
    MOST_PROBLEMS = 20000
};

typedef struct {
    FrAsmSpot spot;
    FrSeverity severity;
    char *message;
} Problem;

G_GNUC_PRINTF(4, 0)
static void add_problem(FrAssembly *assembly, FrAsmSpot spot, FrSeverity severity, const char *format,
                        va_list arguments)
{
    Problem problem = {spot, severity, g_strdup_vprintf(format, arguments)};
    g_array_append_val(assembly->problems, problem);
}

gboolean fr_asm_is_full(const FrAssembly *assembly)
{
    return assembly->error_count >= MOST_ERRORS;
}

gboolean fr_asm_error(FrAssembly *assembly, FrAsmSpot spot, const char *format, ...)
{
    va_list arguments;

    if (fr_asm_is_full(assembly))
        return FALSE;
    va_start(arguments, format);
    add_problem(assembly, spot, FR_SEVERITY_ERROR, format, arguments);
    va_end(arguments);
    assembly->error_count++;
    return FALSE;
}

void fr_asm_warn(FrAssembly *assembly, FrAsmSpot spot, const char *format, ...)
{
    va_list arguments;

    if (assembly->problems->len >= MOST_PROBLEMS)
        return;
    va_start(arguments, format);
    add_problem(assembly, spot, FR_SEVERITY_WARNING, format, arguments);
    va_end(arguments);
}

FrAsmName *fr_asm_add_name(FrAssembly *assembly, FrAsmSpot spot, const char *name, FrK3106SymbolKind kind)
{
    const FrAsmName *earlier = g_hash_table_lookup(assembly->names, name);

    if (earlier) {
        g_autofree char *file = g_filename_display_basename(earlier->spot.place.file);
        fr_asm_error(assembly, spot, _("“%s” is already defined, on line %u of %s"), name,
                     earlier->spot.place.line, file);
        return NULL;
    }

    FrAsmName *added = g_new0(FrAsmName, 1);
    added->spot = spot;
    added->symbol = g_new(FrK3106Symbol, 1);
    *added->symbol = (FrK3106Symbol){g_strdup(name), kind, spot.place};
    g_hash_table_insert(assembly->program->symbols, added->symbol->name, added->symbol);
    g_hash_table_insert(assembly->names, added->symbol->name, added);
    g_ptr_array_add(assembly->name_order, added);
    return added;
}

static int compare_problems(gconstpointer one, gconstpointer other)
{
    const FrAsmSpot *a = one, *b = other;
    return a->order != b->order ? (int)a->order - (int)b->order : (int)a->place.column - (int)b->place.column;
}

static void hand_over_problems(GArray *problems, FrDiagnostics *diagnostics)
{
    g_array_sort(problems, compare_problems);
    for (guint i = 0; i < problems->len; i++) {
        const Problem *problem = &g_array_index(problems, Problem, i);

        if (problem->severity == FR_SEVERITY_ERROR)
            fr_diagnostics_error(diagnostics, problem->spot.place, "%s", problem->message);
        else
            fr_diagnostics_warning(diagnostics, problem->spot.place, "%s", problem->message);
        g_free(problem->message);
    }
}

static void resolve_names(FrAssembly *assembly)
{
    for (guint i = 0; i < assembly->name_order->len; i++) {
        FrAsmName *name = assembly->name_order->pdata[i];

        if (name->symbol->kind == FR_K3106_SYMBOL_DEFINE)
            fr_asm_resolve_define(assembly, name);
        else
            fr_asm_resolve(assembly, name);
    }
}

static void make_image(FrAssembly *assembly)
{
    g_autoptr(GByteArray) code = fr_asm_encode(assembly);
    guint8 header[K3106_IMAGE_HEADER];

    if (assembly->error_count > 0)
        return;
    fr_asm_find_traps(assembly);
    k3106_image_make_header(header, code->data, (guint16)code->len);
    g_byte_array_prepend(code, header, sizeof header);
    assembly->program->image = g_byte_array_free_to_bytes(g_steal_pointer(&code));
}

FrK3106Program *fr_k3106_assemble(const FrSource *source, FrDiagnostics *diagnostics)
{
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(FrToken));
    g_autoptr(GArray) statements = g_array_new(FALSE, FALSE, sizeof(FrAsmStatement));
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) name_order = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) problems = g_array_new(FALSE, FALSE, sizeof(Problem));
    FrAssembly assembly = {
        fr_k3106_program_new(), texts, tokens, statements, names, name_order, problems, .radix = 16};

    g_ptr_array_add(assembly.program->files, fr_source_ref((FrSource *)source));
    fr_asm_read(&assembly);
    if (!assembly.abandoned) {
        resolve_names(&assembly);
        make_image(&assembly);
    }
    hand_over_problems(problems, diagnostics);
    return assembly.program;
}
