/* A line's tokens, with numbers written as MPASM takes them. */
#include "devices/k3106/asm/assembly.h"

#include <glib/gi18n.h>

typedef struct {
    FrAssembly *assembly;
    FrAsmSpot spot; /* of the token */
    const char *start, *at;
} Lexer;

gboolean fr_token_is(const FrToken *token, const char *sign)
{
    return token->type == FR_TOKEN_SIGN && g_str_equal(token->text, sign);
}

gboolean fr_token_is_word(const FrToken *token, const char *word)
{
    return token->type == FR_TOKEN_NAME && g_ascii_strcasecmp(token->text, word) == 0;
}

static gboolean is_name_character(const char *at)
{
    if ((guchar)*at < 0x80)
        return g_ascii_isalnum(*at) || *at == '_' || *at == '?';
    return g_unichar_isalpha(g_utf8_get_char(at));
}

static void pass_word(Lexer *lexer)
{
    while (is_name_character(lexer->at))
        lexer->at = g_utf8_next_char(lexer->at);
}

static const char *keep(const Lexer *lexer, const char *from, const char *to)
{
    return g_string_chunk_insert_len(lexer->assembly->texts, from, to - from);
}

static FrToken number(const Lexer *lexer, const char *digits, const char *end, guint radix)
{
    FrToken token = {.type = FR_TOKEN_NUMBER, .text = keep(lexer, lexer->start, lexer->at)};
    gboolean good = digits < end;

    for (; good && digits < end && token.value <= G_MAXUINT32; digits++) {
        int digit = g_ascii_xdigit_value(*digits);
        good = digit >= 0 && (guint)digit < radix;
        token.value = token.value * radix + digit;
    }
    if (!good)
        fr_asm_error(lexer->assembly, lexer->spot, _("%s is not a number in base %u"), token.text, radix);
    else if (token.value > G_MAXUINT32)
        fr_asm_error(lexer->assembly, lexer->spot, _("The number %s is too large"), token.text);
    else
        return token;
    return (FrToken){.type = FR_TOKEN_BAD, .text = token.text};
}

static FrToken bare_number(Lexer *lexer)
{
    const char *start = lexer->start;

    pass_word(lexer);
    if (start[0] == '0' && g_ascii_tolower(start[1]) == 'x')
        return number(lexer, start + 2, lexer->at, 16);
    if (g_ascii_tolower(lexer->at[-1]) == 'h')
        return number(lexer, start, lexer->at - 1, 16);

    FrToken token = number(lexer, start, lexer->at, lexer->assembly->radix);
    if (token.type == FR_TOKEN_NUMBER && token.value > 9 && lexer->assembly->radix == 16)
        fr_asm_warn(lexer->assembly, lexer->spot,
                    _("A bare number is hexadecimal, so %s is %u. Write 0x%s for that, or d'…' for decimal"),
                    token.text, (guint)token.value, token.text);
    return token;
}

/* Moves past the closing quote, and returns it; NULL, with an error, if there is none. */
static const char *pass_quoted(Lexer *lexer, const char *opening)
{
    const char *closing = strchr(opening + 1, *opening);

    lexer->at = closing ? closing + 1 : strchr(opening, '\0');
    if (!closing)
        fr_asm_error(lexer->assembly, lexer->spot, _("The closing %c is missing"), *opening);
    return closing;
}

/* `d'10'` and its like. A `radix` of 0 is a character's code. */
static FrToken quoted_number(Lexer *lexer, const char *opening, guint radix)
{
    const char *closing = pass_quoted(lexer, opening);

    if (closing && radix)
        return number(lexer, opening + 1, closing, radix);
    if (closing == opening + 2)
        return (FrToken){FR_TOKEN_NUMBER, .text = keep(lexer, lexer->start, lexer->at), .value = opening[1]};
    if (closing)
        fr_asm_error(lexer->assembly, lexer->spot, _("Single quotes hold one ASCII character"));
    return (FrToken){.type = FR_TOKEN_BAD, .text = ""};
}

static FrToken string(Lexer *lexer)
{
    const char *closing = pass_quoted(lexer, lexer->start);

    if (!closing)
        return (FrToken){.type = FR_TOKEN_BAD, .text = ""};
    return (FrToken){.type = FR_TOKEN_STRING, .text = keep(lexer, lexer->start + 1, closing)};
}

static FrToken sign(Lexer *lexer)
{
    static const char *const signs[] = {
        ",", "+", "-", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "*", "/",
        "%", "&", "|", "^",  "~",  "!",  "<",  ">",  "(",  ")",  ":",  "$", "="};

    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strncmp(lexer->start, signs[i], strlen(signs[i])) == 0) {
            lexer->at += strlen(signs[i]);
            return (FrToken){.type = FR_TOKEN_SIGN, .text = signs[i]};
        }
    }
    fr_asm_error(lexer->assembly, lexer->spot, _("The character “%s” has no meaning here"),
                 keep(lexer, lexer->start, g_utf8_next_char(lexer->start)));
    lexer->at = strchr(lexer->at, '\0');
    return (FrToken){.type = FR_TOKEN_BAD, .text = ""};
}

static FrToken next_token(Lexer *lexer)
{
    static const char prefixes[] = "abdho";
    static const guint radixes[] = {0, 2, 10, 16, 8};
    const char *start = lexer->start;
    const char *prefix = start[1] == '\'' ? strchr(prefixes, g_ascii_tolower(*start)) : NULL;

    if (*start == '\'')
        return quoted_number(lexer, start, 0);
    if (prefix)
        return quoted_number(lexer, start + 1, radixes[prefix - prefixes]);
    if (*start == '"')
        return string(lexer);
    if (g_ascii_isdigit(*start))
        return bare_number(lexer);
    if (*start == '.' && g_ascii_isdigit(start[1])) {
        lexer->at++;
        pass_word(lexer);
        return number(lexer, start + 1, lexer->at, 10);
    }
    if (!is_name_character(start))
        return sign(lexer);
    pass_word(lexer);
    return (FrToken){.type = FR_TOKEN_NAME, .text = keep(lexer, start, lexer->at)};
}

void fr_asm_lex(FrAssembly *assembly, FrAsmSpot spot, const char *line, const char *from, GArray *tokens)
{
    Lexer lexer = {assembly, spot, line, from};
    FrToken token;

    lexer.spot.place.column = 1;
    do {
        while (g_ascii_isspace(*lexer.at))
            lexer.at++;
        lexer.spot.place.column += (guint)g_utf8_pointer_to_offset(lexer.start, lexer.at);
        lexer.start = lexer.at;
        token = *lexer.at && *lexer.at != ';' ? next_token(&lexer) : (FrToken){.text = ""};
        token.column = lexer.spot.place.column;
        g_array_append_val(tokens, token);
    } while (token.type != FR_TOKEN_END);
}
