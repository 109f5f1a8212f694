/* The words of one line of the .tk2 language. */
#pragma once

#include <glib.h>

typedef enum {
    FR_TK2_TOKEN_END, /* of the line, or a comment */
    FR_TK2_TOKEN_WORD,
    FR_TK2_TOKEN_NUMBER, /* digits, with any points and commas among them */
    FR_TK2_TOKEN_SYMBOL, /* any other one character */
} FrTk2TokenKind;

typedef struct {
    FrTk2TokenKind kind;
    const char *start, *end;
    guint column, width; /* in characters */
} FrTk2Token;

FrTk2Token fr_tk2_token_first(const char *line);
FrTk2Token fr_tk2_token_after(FrTk2Token token);

/* `text` is ASCII, and letter case does not count. */
gboolean fr_tk2_token_is(FrTk2Token token, const char *text);
char *fr_tk2_token_text(FrTk2Token token);
