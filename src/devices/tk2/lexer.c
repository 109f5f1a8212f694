#include "devices/tk2/lexer.h"

#include <string.h>

static gboolean is_word_part(gunichar c)
{
    return c == '_' || g_unichar_isalnum(c) || g_unichar_ismark(c);
}

static gboolean is_number_part(gunichar c)
{
    return (c >= '0' && c <= '9') || c == '.' || c == ',';
}

static void take_character(FrTk2Token *token)
{
    token->end = g_utf8_next_char(token->end);
    token->width++;
}

static FrTk2Token take_all(FrTk2Token token, FrTk2TokenKind kind, gboolean (*belongs)(gunichar))
{
    token.kind = kind;
    while (belongs(g_utf8_get_char(token.end)))
        take_character(&token);
    return token;
}

FrTk2Token fr_tk2_token_after(FrTk2Token token)
{
    gsize spaces = strspn(token.end, " \t");
    const char *start = token.end + spaces;
    FrTk2Token next = {FR_TK2_TOKEN_END, start, start, token.column + token.width + (guint)spaces, 0};

    if (!*start || *start == ';')
        return next;
    if (g_ascii_isdigit(*start) || (*start == '.' && g_ascii_isdigit(start[1])))
        return take_all(next, FR_TK2_TOKEN_NUMBER, is_number_part);
    if (is_word_part(g_utf8_get_char(start)))
        return take_all(next, FR_TK2_TOKEN_WORD, is_word_part);
    next.kind = FR_TK2_TOKEN_SYMBOL;
    take_character(&next);
    return next;
}

FrTk2Token fr_tk2_token_first(const char *line)
{
    return fr_tk2_token_after((FrTk2Token){.end = line, .column = 1});
}

gboolean fr_tk2_token_is(FrTk2Token token, const char *text)
{
    gsize length = strlen(text);
    return (gsize)(token.end - token.start) == length && g_ascii_strncasecmp(token.start, text, length) == 0;
}

char *fr_tk2_token_text(FrTk2Token token)
{
    return g_strndup(token.start, (gsize)(token.end - token.start));
}
