#include "bench.h"

#include "k3106/vm/image.h"
#include "service/simulate.h"

char *bench_source(const char *body)
{
    GString *text = g_string_new(body);

    g_string_replace(text, " / ", "\n", 0);
    g_string_prepend(text, "#include k3106.inc\n");
    return g_string_free(g_string_append(text, "\nend\n"), FALSE);
}

FrProgram *bench_program(const char *body)
{
    g_autofree char *text = bench_source(body);
    return test_program(&fr_k3106_device, NULL, "a.asm", text);
}

FrProgram *bench_bundled(const char *name)
{
    g_autofree char *path =
        g_build_filename(g_getenv("FERRULE_SOURCE"), "firmware/programs/k3106", name, NULL);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    FrProgram *program = fr_program_load(&fr_k3106_device, fr_k3106_device.models, path, diagnostics, NULL);

    g_assert_nonnull(program);
    g_assert_cmpuint(fr_diagnostics_count(diagnostics), ==, 0);
    return program;
}

char *bench_problems(const char *body)
{
    g_autofree char *text = bench_source(body);
    return test_problems(&fr_k3106_device, NULL, "a.asm", text);
}

GBytes *bench_image(const FrProgram *program)
{
    return ((const FrK3106Program *)program->data)->image;
}

FrSim *bench_run(const char *body)
{
    g_autoptr(FrProgram) program = bench_program(body);
    return fr_simulate_program(program, NULL, NULL);
}

/* Often one end of its range. Blocks of registers are kept inside the memory and the frame. */
static guint32 random_operand(GRand *random, K3106Opcode opcode, K3106OperandKind kind)
{
    K3106OperandRule rule = k3106_operand_rule(kind);
    int choice = g_rand_int_range(random, 0, 4);

    if (kind == K3106_OPERAND_REGISTER && opcode <= K3106_OP_SF_TCPWRREG)
        rule.most -= 128;
    if (kind == K3106_OPERAND_READ_COUNT || kind == K3106_OPERAND_WRITE_COUNT)
        rule.most -= 10;
    if (kind == K3106_OPERAND_COPY_COUNT && choice == 2)
        return K3106_ALL;
    if (choice < 2)
        return choice ? rule.most : rule.least;
    return rule.least + (guint32)(g_rand_int(random) % ((guint64)rule.most - rule.least + 1));
}

/* Notes where its labels are in `labels`. */
static void append_random_instruction(GRand *random, GByteArray *code, GArray *labels)
{
    static const guint8 transits[] = {0x6D, 0x6D, 0x50, 0x51, 0x52, 0x53};
    guint8 opcode = (guint8)g_rand_int_range(random, 0, K3106_OPCODES);

    g_byte_array_append(code, &opcode, 1);
    for (const char *kind = k3106_operand_kinds(opcode); *kind; kind++) {
        guint32 value = random_operand(random, opcode, *kind) | (*kind == K3106_OPERAND_PATH_SIZE);

        if (*kind == K3106_OPERAND_LABEL)
            g_array_append_val(labels, code->len);
        g_byte_array_append(code, (const guint8 *)&(guint32){GUINT32_TO_LE(value)},
                            k3106_operand_rule(*kind).bytes);
        for (guint i = 0; *kind == K3106_OPERAND_PATH_SIZE && i < value; i++) {
            guint32 any = g_rand_int(random);
            g_byte_array_append(code, i % 2 ? &transits[any % sizeof transits] : &(guint8){(guint8)any}, 1);
        }
    }
}

FrProgram *bench_random_program(guint32 seed, guint bytes)
{
    const guint longest_instruction = 32;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GArray) labels = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    GByteArray *code = g_byte_array_new();
    guint8 header[K3106_IMAGE_HEADER];

    g_array_append_val(starts, code->len);
    while (code->len + longest_instruction < bytes) {
        append_random_instruction(random, code, labels);
        g_array_append_val(starts, code->len);
    }
    for (guint i = 0; i < labels->len; i++) {
        guint target = g_array_index(starts, guint, g_rand_int_range(random, 0, (gint32)starts->len));
        memcpy(code->data + g_array_index(labels, guint, i),
               (guint8[]){(guint8)target, (guint8)(target >> 8)}, 2);
    }
    k3106_image_make_header(header, code->data, (guint16)code->len);

    g_autoptr(GBytes) image = g_byte_array_free_to_bytes(g_byte_array_prepend(code, header, sizeof header));
    FrK3106Program *program = fr_k3106_program_from_image(image, NULL);
    g_assert_nonnull(program);
    return fr_program_new(&fr_k3106_device, fr_k3106_device.models, &fr_k3106_program_kind, program);
}
