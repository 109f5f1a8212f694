#include "devices/k3106/asm/program.h"

#include "base/error.h"
#include "k3106/vm/image.h"

#include <glib/gi18n.h>

static void free_symbol(gpointer data)
{
    FrK3106Symbol *symbol = data;
    g_free(symbol->name);
    g_free(symbol);
}

static void clear_register_name(gpointer data)
{
    g_free(((FrK3106RegisterName *)data)->name);
}

FrK3106Program *fr_k3106_program_new(void)
{
    FrK3106Program *program = g_new0(FrK3106Program, 1);

    program->files = g_ptr_array_new_with_free_func((GDestroyNotify)fr_source_unref);
    program->inclusions = g_array_new(FALSE, FALSE, sizeof(FrK3106Inclusion));
    program->lines = g_array_new(FALSE, FALSE, sizeof(FrK3106Line));
    program->symbols = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_symbol);
    program->register_names = g_array_new(FALSE, FALSE, sizeof(FrK3106RegisterName));
    g_array_set_clear_func(program->register_names, clear_register_name);
    return program;
}

void fr_k3106_program_free(FrK3106Program *program)
{
    g_clear_pointer(&program->image, g_bytes_unref);
    g_ptr_array_unref(program->files);
    g_array_unref(program->inclusions);
    g_array_unref(program->lines);
    g_hash_table_unref(program->symbols);
    g_array_unref(program->register_names);
    g_free(program);
}

FrK3106Program *fr_k3106_program_from_image(GBytes *image, GError **error)
{
    static const char *const objections[] = {
        [K3106_IMAGE_FOREIGN] =
            N_("This is not an image that Ferrule built. The maker’s compiled form is not "
               "published, so use the program’s .asm source"),
        [K3106_IMAGE_NEWER] = N_("This image is from a newer Ferrule"),
        [K3106_IMAGE_DAMAGED] = N_("This image is damaged: its length or its checksum is wrong"),
        [K3106_IMAGE_BAD_CODE] = N_("This image holds an instruction that is not valid"),
    };
    gsize size;
    const guint8 *bytes = g_bytes_get_data(image, &size);
    K3106ImageVerdict verdict = k3106_image_check(bytes, (guint32)size);

    if (verdict != K3106_IMAGE_GOOD) {
        fr_fail(error, FR_ERROR_INVALID, "%s", _(objections[verdict]));
        return NULL;
    }

    FrK3106Program *program = fr_k3106_program_new();
    program->image = g_bytes_ref(image);
    program->code_size = (guint)size - K3106_IMAGE_HEADER;
    return program;
}

gboolean fr_k3106_program_next(const FrK3106Program *program, guint *address, K3106Instruction *instruction)
{
    const guint8 *image = g_bytes_get_data(program->image, NULL);

    if (!k3106_decode(image + K3106_IMAGE_HEADER, program->code_size, *address, instruction))
        return FALSE;
    *address += instruction->size;
    return TRUE;
}

const FrK3106Line *fr_k3106_line_at(const FrK3106Program *program, guint address)
{
    guint low = 0, high = program->lines->len;

    while (high - low > 1) {
        guint middle = (low + high) / 2;
        if (g_array_index(program->lines, FrK3106Line, middle).address <= address)
            low = middle;
        else
            high = middle;
    }
    return high > 0 ? &g_array_index(program->lines, FrK3106Line, low) : NULL;
}

const FrK3106Symbol *fr_k3106_label_before(const FrK3106Program *program, guint address)
{
    const FrK3106Symbol *best = NULL, *symbol;
    GHashTableIter iter;

    g_hash_table_iter_init(&iter, program->symbols);
    while (g_hash_table_iter_next(&iter, NULL, (gpointer *)&symbol)) {
        if (symbol->kind != FR_K3106_SYMBOL_LABEL || symbol->value > address)
            continue;
        if (!best || symbol->value > best->value ||
            (symbol->value == best->value && symbol->place.line < best->place.line))
            best = symbol;
    }
    return best;
}

char *fr_k3106_describe_fault(K3106Fault fault)
{
    static const char *const causes[] = {
        [K3106_FAULT_NONE] = N_("an unknown fault"),
        [K3106_FAULT_BAD_POINTER] = N_("a bad pointer, beyond register 0x0FFF"),
        [K3106_FAULT_STACK_OVERFLOW] = N_("a stack overflow: calls nest only 32 deep"),
        [K3106_FAULT_STACK_EMPTY] = N_("a return with no call before it"),
        [K3106_FAULT_DIVISION_BY_ZERO] = N_("a division by zero"),
        [K3106_FAULT_RAN_OFF_END] = N_("running past the last instruction"),
        [K3106_FAULT_BUFFER_BUSY] = N_("using a buffer whose request is still under way"),
    };
    const char *cause = _(causes[fault.kind < G_N_ELEMENTS(causes) ? fault.kind : K3106_FAULT_NONE]);

    if (fault.task == 0)
        return g_strdup_printf(_("The system task was stopped by %s"), cause);
    return g_strdup_printf(_("Task %u was stopped by %s"), fault.task, cause);
}
