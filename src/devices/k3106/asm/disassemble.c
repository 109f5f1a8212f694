/* An image as source that assembles to the same bytes. */
#include "devices/k3106/asm/program.h"
#include "devices/k3106/asm/table.h"
#include "devices/k3106/route.h"

static void append_path(GString *text, const K3106Instruction *instruction)
{
    FrK3106Path path = {instruction->path[0], .length = instruction->path_size - 1U};

    memcpy(path.hops, instruction->path + 1, path.length);
    g_autofree char *written = fr_k3106_path_text(&path);
    g_string_append_printf(text, "\"%s\"", written);
}

static void append_operand(GString *text, const K3106Instruction *instruction, K3106OperandKind kind,
                           guint32 value)
{
    const char *name = kind == K3106_OPERAND_CONSTANT ? NULL : fr_k3106_constant_name(kind, value);

    if (name) {
        g_string_append(text, name);
        return;
    }
    switch (kind) {
    case K3106_OPERAND_PATH:
        append_path(text, instruction);
        break;
    case K3106_OPERAND_IP:
        g_string_append_printf(text, "\"%u.%u.%u.%u\"", value & 0xFF, value >> 8 & 0xFF, value >> 16 & 0xFF,
                               value >> 24);
        break;
    case K3106_OPERAND_LABEL:
        g_string_append_printf(text, "L%04X", value);
        break;
    case K3106_OPERAND_REGISTER:
    case K3106_OPERAND_PAIR:
    case K3106_OPERAND_CONSTANT:
    case K3106_OPERAND_REMOTE:
        g_string_append_printf(text, "0x%04X", value);
        break;
    case K3106_OPERAND_BYTE:
    case K3106_OPERAND_UNIT:
    case K3106_OPERAND_READ_FUNCTION:
    case K3106_OPERAND_WRITE_FUNCTION:
        g_string_append_printf(text, "0x%02X", value);
        break;
    default:
        g_string_append_printf(text, value > 9 ? "d'%u'" : "%u", value);
    }
}

static void append_instruction(GString *text, const K3106Instruction *instruction)
{
    const char *kinds = k3106_operand_kinds(instruction->opcode);

    g_string_append(text, fr_k3106_entry(instruction->opcode)->mnemonic);
    for (guint i = 0; kinds[i]; i++) {
        g_string_append(text, i == 0 ? " " : ", ");
        append_operand(text, instruction, kinds[i], instruction->operands[i]);
    }
}

char *fr_k3106_instruction_text(const K3106Instruction *instruction)
{
    GString *text = g_string_new(NULL);
    append_instruction(text, instruction);
    return g_string_free(text, FALSE);
}

/* For each address, up to the end's: whether an instruction names it. */
static gboolean *find_targets(const FrK3106Program *program)
{
    gboolean *is_target = g_new0(gboolean, program->code_size + 1);
    K3106Instruction instruction;

    for (guint next = 0; fr_k3106_program_next(program, &next, &instruction);) {
        const char *kinds = k3106_operand_kinds(instruction.opcode);
        for (guint i = 0; kinds[i]; i++)
            if (kinds[i] == K3106_OPERAND_LABEL)
                is_target[instruction.operands[i]] = TRUE;
    }
    return is_target;
}

static void begin_line(GString *text, guint address, gboolean labelled)
{
    if (labelled)
        g_string_append_printf(text, "\nL%04X   ", address);
    else
        g_string_append(text, "        ");
}

char *fr_k3106_disassemble(const FrK3106Program *program)
{
    g_autofree gboolean *is_target = find_targets(program);
    GString *text = g_string_new("; Disassembled by Ferrule. An image holds no names or comments.\n"
                                 "#include " FR_K3106_STANDARD_INCLUDE "\n\n");
    K3106Instruction instruction;
    guint next = 0;

    for (guint address = 0; fr_k3106_program_next(program, &next, &instruction); address = next) {
        begin_line(text, address, is_target[address]);
        append_instruction(text, &instruction);
        g_string_append_c(text, '\n');
    }
    begin_line(text, next, is_target[next]);
    g_string_append(text, "end\n");
    return g_string_free(text, FALSE);
}
