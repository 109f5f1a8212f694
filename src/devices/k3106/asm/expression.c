/* Expressions, with the operators and precedence of C. Every value must fit 32 bits. */
#include "devices/k3106/asm/assembly.h"

#include <glib/gi18n.h>

enum {
    MOST_DEPTH = 200
};

typedef struct {
    FrAssembly *assembly;
    FrAsmSpot spot;
    guint address;
    const FrToken *at;
} Parser;

static gboolean parse_binary(Parser *parser, int least_rank, gint64 *value);

/* `format` has a %s for the token. A bad token has been reported already. */
#define FAIL_AT(parser, token, format)                                                                       \
    ((token)->type != FR_TOKEN_BAD &&                                                                        \
     fr_asm_error((parser)->assembly, fr_asm_spot_of((parser)->spot, token), format, (token)->text))

static gboolean report_undefined(const Parser *parser, const FrToken *token)
{
    FrAssembly *assembly = parser->assembly;
    FrAsmSpot spot = fr_asm_spot_of(parser->spot, token);
    const char *text = token->text;
    const char *meant = fr_asm_is_full(assembly) ? NULL : fr_asm_nearest_name(assembly, text);

    if (meant)
        return fr_asm_error(assembly, spot, _("“%s” is not defined. Did you mean %s?"), text, meant);
    if (text[strspn(text, "0123456789ABCDEF")] == '\0')
        return fr_asm_error(assembly, spot, _("“%s” is not defined. As a number it is written 0x%s"), text,
                            text);
    return fr_asm_error(assembly, spot, _("“%s” is not defined"), text);
}

static gboolean parse_name(Parser *parser, gint64 *value)
{
    const FrToken *token = parser->at++;
    FrAsmName *name = g_hash_table_lookup(parser->assembly->names, token->text);

    if (!name) {
        const FrK3106Constant *constant = fr_k3106_find_constant(token->text);
        *value = constant ? constant->value : 0;
        return constant || report_undefined(parser, token);
    }
    name->used = TRUE;
    if (name->symbol->kind == FR_K3106_SYMBOL_DEFINE)
        return FAIL_AT(parser, token, _("The #define of “%s” must come before its use"));
    if (name->state == FR_NAME_BUSY)
        return FAIL_AT(parser, token, _("“%s” is defined in terms of itself"));
    if (!fr_asm_resolve(parser->assembly, name))
        return FALSE;
    *value = name->symbol->value;
    return TRUE;
}

static gboolean parse_value(Parser *parser, gint64 *value)
{
    const FrToken *token = parser->at;

    if (token->type == FR_TOKEN_NAME)
        return parse_name(parser, value);
    if (token->type == FR_TOKEN_NUMBER || fr_token_is(token, "$")) {
        *value = token->type == FR_TOKEN_NUMBER ? token->value : parser->address;
        parser->at++;
        return TRUE;
    }
    if (token->type == FR_TOKEN_END || fr_token_is(token, ","))
        return fr_asm_error(parser->assembly, fr_asm_spot_of(parser->spot, token),
                            _("A value is missing here"));
    if (token->type == FR_TOKEN_STRING)
        return FAIL_AT(parser, token, _("A number must stand here, not the text \"%s\""));
    if (!fr_token_is(token, "("))
        return FAIL_AT(parser, token, _("A value must stand here, not “%s”"));

    parser->at++;
    if (!parse_binary(parser, 1, value) || parser->at->type == FR_TOKEN_BAD)
        return FALSE;
    if (!fr_token_is(parser->at, ")"))
        return FAIL_AT(parser, token, _("This “%s” is not closed"));
    parser->at++;
    return TRUE;
}

/* `high` and `low` are operators unless the program has taken them as names. */
static char unary_operator(const Parser *parser)
{
    const FrToken *token = parser->at;

    if (token->type == FR_TOKEN_SIGN)
        return strchr("+-~!", token->text[0]) && !token->text[1] ? token->text[0] : 0;
    if ((fr_token_is_word(token, "high") || fr_token_is_word(token, "low")) &&
        !g_hash_table_contains(parser->assembly->names, token->text))
        return g_ascii_tolower(token->text[0]);
    return 0;
}

static gint64 apply_unary(char operation, gint64 value)
{
    switch (operation) {
    case '-':
        return -value;
    case '~':
        return ~value;
    case '!':
        return !value;
    case 'h':
        return value >> 8 & 0xFF;
    case 'l':
        return value & 0xFF;
    default:
        return value;
    }
}

static gboolean parse_unary(Parser *parser, gint64 *value)
{
    char operation = unary_operator(parser);

    if (parser->assembly->depth >= MOST_DEPTH)
        return FAIL_AT(parser, parser->at, _("The expression nests too deeply at “%s”"));
    parser->assembly->depth++;
    parser->at += operation != 0;

    gboolean good = operation ? parse_unary(parser, value) : parse_value(parser, value);
    if (good)
        *value = apply_unary(operation, *value);
    parser->assembly->depth--;
    return good;
}

/* A binary operator's sign, as one character, and how tightly it binds. NULL for any other token. */
typedef struct {
    const char *sign;
    char operation;
    int rank;
} Operator;

static const Operator *find_operator(const FrToken *token)
{
    static const Operator operators[] = {
        {"||", 'o', 1}, {"&&", 'a', 2}, {"|", '|', 3}, {"^", '^', 4},  {"&", '&', 5},  {"==", '=', 6},
        {"!=", '!', 6}, {"<", '<', 7},  {">", '>', 7}, {"<=", '[', 7}, {">=", ']', 7}, {"<<", 'l', 8},
        {">>", 'r', 8}, {"+", '+', 9},  {"-", '-', 9}, {"*", '*', 10}, {"/", '/', 10}, {"%", '%', 10},
    };

    for (gsize i = 0; token->type == FR_TOKEN_SIGN && i < G_N_ELEMENTS(operators); i++)
        if (g_str_equal(token->text, operators[i].sign))
            return &operators[i];
    return NULL;
}

/* G_MAXINT64 for a result that is too large. */
static gint64 apply_binary(char operation, gint64 a, gint64 b)
{
    gint64 product;

    // clang-format off
    switch (operation) {
    case 'o': return a || b;
    case 'a': return a && b;
    case '|': return a | b;
    case '^': return a ^ b;
    case '&': return a & b;
    case '=': return a == b;
    case '!': return a != b;
    case '<': return a < b;
    case '>': return a > b;
    case '[': return a <= b;
    case ']': return a >= b;
    case 'l': return b >= 0 && b < 32 ? apply_binary('*', a, (gint64)1 << b) : G_MAXINT64;
    case 'r': return b >= 0 && b < 32 ? a >> b : G_MAXINT64;
    case '+': return a + b;
    case '-': return a - b;
    case '*': return __builtin_mul_overflow(a, b, &product) ? G_MAXINT64 : product;
    case '/': return a / b;
    default:  return a % b;
    }
    // clang-format on
}

static gboolean parse_binary(Parser *parser, int least_rank, gint64 *value)
{
    if (!parse_unary(parser, value))
        return FALSE;
    for (const Operator *found; (found = find_operator(parser->at)) && found->rank >= least_rank;) {
        const FrToken *sign = parser->at++;
        gint64 right;

        if (!parse_binary(parser, found->rank + 1, &right))
            return FALSE;
        if (right == 0 && (found->operation == '/' || found->operation == '%'))
            return FAIL_AT(parser, sign, _("This “%s” is a division by zero"));
        *value = apply_binary(found->operation, *value, right);
        if (*value < G_MININT32 || *value > G_MAXUINT32)
            return FAIL_AT(parser, sign, _("The result of this “%s” does not fit 32 bits"));
    }
    return TRUE;
}

gboolean fr_asm_evaluate(FrAssembly *assembly, FrAsmSpot spot, guint address, const FrToken **cursor,
                         gint64 *value)
{
    Parser parser = {assembly, spot, address, *cursor};
    gboolean good = parse_binary(&parser, 1, value);

    if (good && parser.at->type != FR_TOKEN_END && !fr_token_is(parser.at, ","))
        good = FAIL_AT(&parser, parser.at, _("A comma or an operator is missing before “%s”"));
    *cursor = parser.at;
    return good;
}

static gboolean evaluate_body(FrAssembly *assembly, FrAsmName *name)
{
    const FrToken *at = fr_asm_token(assembly, name->body);

    if (!fr_asm_evaluate(assembly, name->spot, name->address, &at, &name->symbol->value))
        return FALSE;
    return at->type == FR_TOKEN_END ||
           fr_asm_error(assembly, fr_asm_spot_of(name->spot, at), _("equ takes one value"));
}

gboolean fr_asm_resolve(FrAssembly *assembly, FrAsmName *name)
{
    FrK3106Symbol *symbol = name->symbol;

    if (name->state == FR_NAME_UNKNOWN) {
        name->state = FR_NAME_BUSY;
        symbol->value = name->address;
        symbol->has_value = symbol->kind == FR_K3106_SYMBOL_LABEL || evaluate_body(assembly, name);
        name->state = symbol->has_value ? FR_NAME_KNOWN : FR_NAME_FAILED;
    }
    return symbol->has_value;
}

void fr_asm_resolve_define(FrAssembly *assembly, FrAsmName *name)
{
    const FrToken *body = fr_asm_token(assembly, name->body);

    name->symbol->has_value = body->type == FR_TOKEN_NUMBER && body[1].type == FR_TOKEN_END;
    name->symbol->value = body->value;
}
