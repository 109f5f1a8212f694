/* One run of the assembler, shared by its stages: read.c takes in the files line by line through lexer.c and
 * gives each instruction its address, encode.c works out the operands, and traps.c looks at the whole. */
#pragma once

#include "devices/k3106/asm/program.h"
#include "devices/k3106/asm/table.h"

/* A place, and the count of lines that were read before it, by which problems are put in order. */
typedef struct {
    FrPlace place;
    guint order;
} FrAsmSpot;

typedef enum {
    FR_TOKEN_END,
    FR_TOKEN_NAME,
    FR_TOKEN_NUMBER,
    FR_TOKEN_STRING,
    FR_TOKEN_SIGN,
    FR_TOKEN_BAD /* already reported */
} FrTokenType;

typedef struct {
    FrTokenType type;
    guint column;
    const char *text; /* a string's is without its quotes */
    const char *via;  /* the #define, as written on the line, that it came from; or NULL */
    gint64 value;
} FrToken;

typedef enum {
    FR_NAME_UNKNOWN,
    FR_NAME_BUSY, /* being worked out or expanded */
    FR_NAME_KNOWN,
    FR_NAME_FAILED
} FrNameState;

/* Runs of tokens are indices into the assembly's, and end with FR_TOKEN_END. */
typedef struct {
    FrK3106Symbol *symbol;
    FrAsmSpot spot;
    FrNameState state;
    guint body; /* an equ's or a #define's tokens */
    guint address;
    gboolean used;
} FrAsmName;

typedef struct {
    FrAsmSpot spot;
    K3106Opcode opcode;
    guint address;
    guint operands; /* its tokens */
    K3106Instruction instruction;
} FrAsmStatement;

typedef struct {
    FrK3106Program *program;
    GStringChunk *texts;
    GArray *tokens;     /* FrToken */
    GArray *statements; /* FrAsmStatement */
    GHashTable *names;  /* to FrAsmName */
    GPtrArray *name_order;
    GArray *problems;
    guint error_count;
    guint depth; /* of the expression being worked out */
    guint radix;
    gboolean abandoned; /* a limit was met, so the rest was not read */
} FrAssembly;

static inline const FrToken *fr_asm_token(const FrAssembly *assembly, guint index)
{
    return &g_array_index(assembly->tokens, FrToken, index);
}

static inline FrAsmStatement *fr_asm_statement(const FrAssembly *assembly, guint index)
{
    return &g_array_index(assembly->statements, FrAsmStatement, index);
}

static inline FrAsmSpot fr_asm_spot_of(FrAsmSpot line, const FrToken *token)
{
    line.place.column = token->column;
    return line;
}

/* assemble.c. An error returns FALSE. */
gboolean fr_asm_error(FrAssembly *assembly, FrAsmSpot spot, const char *format, ...) G_GNUC_PRINTF(3, 4);
void fr_asm_warn(FrAssembly *assembly, FrAsmSpot spot, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Whether so many errors are held that more would not be shown. */
gboolean fr_asm_is_full(const FrAssembly *assembly);
/* NULL, with an error, if the name is taken. */
FrAsmName *fr_asm_add_name(FrAssembly *assembly, FrAsmSpot spot, const char *name, FrK3106SymbolKind kind);

/* lexer.c: appends the tokens of `line` from `from` on, and an end. */
void fr_asm_lex(FrAssembly *assembly, FrAsmSpot spot, const char *line, const char *from, GArray *tokens);
gboolean fr_token_is(const FrToken *token, const char *sign);
/* In any letter case. */
gboolean fr_token_is_word(const FrToken *token, const char *word);

/* spelling.c: the nearest of them, if it is near enough to be what was meant; else NULL. */
const char *fr_asm_nearest_mnemonic(const char *word);
const char *fr_asm_nearest_name(const FrAssembly *assembly, const char *word);

/* includes.c: the file that `text`, the rest of an #include line, names. It belongs to the program. NULL for
 * k3106.inc, with `*is_standard` set, and after an error. */
FrSource *fr_asm_find_include(FrAssembly *assembly, FrAsmSpot spot, const char *text, gboolean *is_standard);

/* read.c */
void fr_asm_read(FrAssembly *assembly);

/* expression.c: works out the expression at `*cursor`, which stops at a comma or the end. `address` is `$`.
 */
gboolean fr_asm_evaluate(FrAssembly *assembly, FrAsmSpot spot, guint address, const FrToken **cursor,
                         gint64 *value);
gboolean fr_asm_resolve(FrAssembly *assembly, FrAsmName *name);
/* Gives a #define its value, if it stands for one number. Reports nothing. */
void fr_asm_resolve_define(FrAssembly *assembly, FrAsmName *name);

/* encode.c */
guint fr_asm_statement_size(const FrAssembly *assembly, const FrAsmStatement *statement);
/* Returns the code, which is right only if there is no error. */
GByteArray *fr_asm_encode(FrAssembly *assembly);
/* The index of the statement at `address`; their count for the end of the code; else -1. */
int fr_asm_statement_at(const FrAssembly *assembly, gint64 address);

/* traps.c: for a program with no errors. */
void fr_asm_find_traps(FrAssembly *assembly);
