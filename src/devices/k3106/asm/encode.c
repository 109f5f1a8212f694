/* The second pass: each instruction's operands, checked and turned into bytes. */
#include "devices/k3106/asm/assembly.h"
#include "devices/k3106/route.h"

#include <glib/gi18n.h>

enum {
    PATH_SIZE_OPERAND = 2,
    PATH_OPERAND = 3
};

typedef struct {
    guint8 bytes[K3106_LONGEST_PATH];
    guint size;
} Path;

typedef struct {
    FrAssembly *assembly;
    FrAsmStatement *statement;
    const FrToken *operands[K3106_MOST_OPERANDS]; /* the first token of each */
    Path path;
    GPtrArray *register_names; /* by number */
} Encoder;

static gboolean parse_path(const FrToken *token, Path *path)
{
    FrK3106Path parsed;

    G_STATIC_ASSERT(sizeof path->bytes == 1 + sizeof parsed.hops);
    if (token->type != FR_TOKEN_STRING || !fr_k3106_path_parse(token->text, &parsed, NULL))
        return FALSE;
    path->bytes[0] = parsed.unit;
    memcpy(path->bytes + 1, parsed.hops, parsed.length);
    path->size = 1 + parsed.length;
    return TRUE;
}

/* Decimal, even with a leading zero. */
static gboolean parse_ip(const FrToken *token, guint32 *address)
{
    g_auto(GStrv) parts = g_strsplit(token->text, ".", 5);
    guint64 number;

    if (token->type != FR_TOKEN_STRING || g_strv_length(parts) != 4)
        return FALSE;
    *address = 0;
    for (int i = 0; i < 4; i++) {
        if (!g_ascii_string_to_unsigned(parts[i], 10, 0, G_MAXUINT8, &number, NULL))
            return FALSE;
        *address |= (guint32)number << 8 * i;
    }
    return TRUE;
}

/* Returns how many there are, or -1 if the line has already been reported. */
static int find_operands(const FrToken *token, const FrToken *operands[K3106_MOST_OPERANDS])
{
    int count = token->type != FR_TOKEN_END;

    operands[0] = token;
    for (; token->type != FR_TOKEN_END; token++) {
        if (token->type == FR_TOKEN_BAD)
            return -1;
        if (fr_token_is(token, ",") && count++ < K3106_MOST_OPERANDS)
            operands[count - 1] = token + 1;
    }
    return count;
}

guint fr_asm_statement_size(const FrAssembly *assembly, const FrAsmStatement *statement)
{
    const FrToken *operands[K3106_MOST_OPERANDS];
    Path path = {0};

    if (strchr(k3106_operand_kinds(statement->opcode), K3106_OPERAND_PATH) &&
        find_operands(fr_asm_token(assembly, statement->operands), operands) > PATH_OPERAND)
        parse_path(operands[PATH_OPERAND], &path);
    return k3106_instruction_size(statement->opcode) + path.size;
}

int fr_asm_statement_at(const FrAssembly *assembly, gint64 address)
{
    const FrK3106Program *program = assembly->program;

    if (address == program->code_size)
        return (int)program->lines->len;

    const FrK3106Line *line = fr_k3106_line_at(program, (guint)address);
    return line && line->address == address
               ? (int)(line - (const FrK3106Line *)(gpointer)program->lines->data)
               : -1;
}

static FrAsmSpot operand_spot(const Encoder *encoder, guint index)
{
    return fr_asm_spot_of(encoder->statement->spot, encoder->operands[index]);
}

/* `found` is what stands there instead. */
static gboolean refuse_operand(const Encoder *encoder, guint index, const char *found)
{
    K3106Opcode opcode = encoder->statement->opcode;
    g_autofree char *wanted = fr_k3106_describe_operand(k3106_operand_kinds(opcode)[index]);

    return fr_asm_error(encoder->assembly, operand_spot(encoder, index),
                        _("Operand %u of %s must be %s, not %s"), index + 1, fr_k3106_entry(opcode)->mnemonic,
                        wanted, found);
}

static gboolean refuse_value(const Encoder *encoder, guint index, gint64 value)
{
    g_autofree char *found = value > 9 ? g_strdup_printf("%u (0x%X)", (guint)value, (guint)value)
                                       : g_strdup_printf("%" G_GINT64_FORMAT, value);
    return refuse_operand(encoder, index, found);
}

/* The name that an operand begins with, or NULL. A #define counts if it stands for a number, or for just this
 * operand. All the tokens from one use of it have that use's column. */
static const FrK3106Symbol *leading_name(const Encoder *encoder, guint index)
{
    GHashTable *symbols = encoder->assembly->program->symbols;
    const FrToken *first = encoder->operands[index], *end = first;
    const FrK3106Symbol *define = first->via ? g_hash_table_lookup(symbols, first->via) : NULL;

    while (end->type != FR_TOKEN_END && !fr_token_is(end, ","))
        end++;
    if (define && (define->has_value || (first[-1].column != first->column &&
                                         end[-1].column == first->column && end->column != first->column)))
        return define;
    return first->type == FR_TOKEN_NAME ? g_hash_table_lookup(symbols, first->text) : NULL;
}

static gboolean check_label(const Encoder *encoder, guint index, gint64 value)
{
    FrAssembly *assembly = encoder->assembly;
    const FrToken *token = encoder->operands[index];

    if (fr_asm_statement_at(assembly, value) < 0)
        return fr_asm_error(assembly, operand_spot(encoder, index),
                            _("No instruction begins at this address. Instructions differ in length, so jump "
                              "to a label"));
    if (token->type == FR_TOKEN_NUMBER || (token[1].type != FR_TOKEN_END && !fr_token_is(token + 1, ",")))
        fr_asm_warn(assembly, operand_spot(encoder, index),
                    _("Jump to a label: a factory unit has its instructions at other addresses"));
    return TRUE;
}

static gboolean read_number(const Encoder *encoder, guint index, K3106OperandKind kind, guint32 *operand)
{
    FrAssembly *assembly = encoder->assembly;
    const FrToken *at = encoder->operands[index];
    const FrK3106Symbol *name = leading_name(encoder, index);
    gint64 value;

    if (!fr_asm_evaluate(assembly, encoder->statement->spot, encoder->statement->address, &at, &value))
        return FALSE;
    *operand = (guint32)value;
    if (kind == K3106_OPERAND_LABEL)
        return check_label(encoder, index, value);
    if (kind == K3106_OPERAND_REGISTER && name && name->kind == FR_K3106_SYMBOL_LABEL)
        fr_asm_warn(assembly, operand_spot(encoder, index), _("“%s” is a label, but a register belongs here"),
                    name->name);

    /* A constant may be negative, or the ~ of one that fits. */
    gint64 span = (gint64)k3106_operand_rule(kind).most + 1;
    gboolean inverted = fr_token_is(encoder->operands[index], "~");
    if ((kind == K3106_OPERAND_CONSTANT || kind == K3106_OPERAND_BYTE) && value < 0 &&
        value >= (inverted ? -span : -span / 2))
        *operand = (guint32)(value + span);
    return k3106_operand_fits(kind, *operand) || refuse_value(encoder, index, value);
}

static gboolean read_operand(Encoder *encoder, guint index, K3106OperandKind kind, guint32 *operand)
{
    const FrToken *token = encoder->operands[index];

    if (kind != K3106_OPERAND_PATH && kind != K3106_OPERAND_IP)
        return read_number(encoder, index, kind, operand);
    if ((kind == K3106_OPERAND_PATH ? parse_path(token, &encoder->path) : parse_ip(token, operand)) &&
        (token[1].type == FR_TOKEN_END || fr_token_is(token + 1, ",")))
        return TRUE;

    g_autofree char *found = g_strdup_printf(token->type == FR_TOKEN_STRING ? "\"%s\"" : "“%s”", token->text);
    return refuse_operand(encoder, index, found);
}

/* The size may count the path's addresses, or its bytes on the wire. */
static gboolean check_path(const Encoder *encoder)
{
    K3106Instruction *instruction = &encoder->statement->instruction;
    guint32 *size = &instruction->operands[PATH_SIZE_OPERAND];
    const Path *path = &encoder->path;

    if (*size != path->size && *size != (path->size + 1) / 2)
        return fr_asm_error(encoder->assembly, operand_spot(encoder, PATH_SIZE_OPERAND),
                            _("The length of this path is %u, not %u"), path->size, *size);
    if (path->size > 3 && path->bytes[2] == K3106_FN_TRANSIT)
        fr_asm_warn(
            encoder->assembly, operand_spot(encoder, PATH_OPERAND),
            _("6D is taken for a unit’s address here. A path is written without its transit functions"));
    *size = instruction->path_size = (guint8)path->size;
    return k3106_fits_frame(instruction) ||
           fr_asm_error(encoder->assembly, encoder->statement->spot,
                        _("With this path, so many registers do not fit one Modbus frame"));
}

/* How many registers an operand stands for. */
static guint block_length(const K3106Instruction *instruction, guint index)
{
    const guint32 *operands = instruction->operands;

    switch (instruction->opcode) {
    case K3106_OP_SFWRREG:
        return operands[6];
    case K3106_OP_SFWRDATA:
        return (operands[3] + 1) / 2;
    case K3106_OP_SFBUFSTOR:
        return operands[3] == K3106_ALL ? 1 : operands[3];
    case K3106_OP_SF_TCPRDREG:
    case K3106_OP_SF_TCPWRREG:
        return index == 9 ? operands[8] : 1;
    default:
        return k3106_operand_kinds(instruction->opcode)[index] == K3106_OPERAND_PAIR ? 2 : 1;
    }
}

/* A register's own name wins over one such as `table+2`. */
static void name_registers(const Encoder *encoder, guint index, guint first, guint count)
{
    const FrK3106Symbol *name = leading_name(encoder, index);

    if (!name || name->kind == FR_K3106_SYMBOL_LABEL)
        return;

    gint64 base = name->has_value ? name->value : first;
    for (guint number = first; number < first + count && base >= 0 && base <= first; number++) {
        char **known = (char **)&encoder->register_names->pdata[number];

        if (*known && (number != base || !strchr(*known, '+')))
            continue;
        g_free(*known);
        *known = number == base ? g_strdup(name->name)
                                : g_strdup_printf("%s+%u", name->name, (guint)(number - base));
    }
}

static void check_registers(const Encoder *encoder, guint index)
{
    const K3106Instruction *instruction = &encoder->statement->instruction;
    guint first = instruction->operands[index], count = block_length(instruction, index);

    if (first + count > K3106_REGISTERS)
        fr_asm_error(encoder->assembly, operand_spot(encoder, index),
                     _("%u registers from 0x%X reach past the last one, 0x0FFF"), count, first);
    else
        name_registers(encoder, index, first, count);
}

static gboolean check_operand_count(Encoder *encoder)
{
    const FrAsmStatement *statement = encoder->statement;
    int count = find_operands(fr_asm_token(encoder->assembly, statement->operands), encoder->operands);
    int wanted = (int)strlen(k3106_operand_kinds(statement->opcode));

    if (count == wanted || count < 0)
        return count == wanted;

    g_autofree char *syntax = fr_k3106_syntax(statement->opcode);
    return fr_asm_error(
        encoder->assembly, statement->spot,
        ngettext("“%s” takes %d operand, not %d", "“%s” takes %d operands, not %d", (gulong)wanted), syntax,
        wanted, count);
}

static void encode_statement(Encoder *encoder, GByteArray *code)
{
    K3106Instruction *instruction = &encoder->statement->instruction;
    const char *kinds = k3106_operand_kinds(encoder->statement->opcode);
    gboolean good = TRUE;

    instruction->opcode = encoder->statement->opcode;
    if (!check_operand_count(encoder))
        return;
    for (guint i = 0; kinds[i]; i++)
        good &= read_operand(encoder, i, kinds[i], &instruction->operands[i]);
    if (!good || (strchr(kinds, K3106_OPERAND_PATH) && !check_path(encoder)))
        return;

    g_byte_array_append(code, &(guint8){(guint8)instruction->opcode}, 1);
    for (guint i = 0; kinds[i]; i++) {
        guint32 low_byte_first = GUINT32_TO_LE(instruction->operands[i]);

        g_byte_array_append(code, (const guint8 *)&low_byte_first, k3106_operand_rule(kinds[i]).bytes);
        if (kinds[i] == K3106_OPERAND_PATH)
            g_byte_array_append(code, encoder->path.bytes, encoder->path.size);
        if (kinds[i] == K3106_OPERAND_REGISTER || kinds[i] == K3106_OPERAND_PAIR)
            check_registers(encoder, i);
    }
}

GByteArray *fr_asm_encode(FrAssembly *assembly)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    GByteArray *code = g_byte_array_new();

    g_ptr_array_set_size(names, K3106_REGISTERS);
    for (guint i = 0; i < assembly->statements->len; i++)
        encode_statement(&(Encoder){assembly, fr_asm_statement(assembly, i), .register_names = names}, code);
    for (guint number = 0; number < K3106_REGISTERS; number++) {
        FrK3106RegisterName name = {(guint16)number, names->pdata[number]};
        if (name.name)
            g_array_append_val(assembly->program->register_names, name);
    }
    return code;
}
