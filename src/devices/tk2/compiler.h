/* The .tk2 language, compiled to Ferrule's bytecode. */
#pragma once

#include "devices/tk2/program.h"

typedef struct {
    char *text;
    FrSignal signal;
    guint line;
} FrTk2Name;

/* A word of the text that stands for a signal. */
typedef struct {
    guint line, column, width;
    FrSignal signal;
} FrTk2Mention;

/* What an editor needs to know of a text, as far as it can be read. */
typedef struct {
    GPtrArray *names; /* FrTk2Name, in the text's order */
    GArray *mentions; /* FrTk2Mention */
} FrTk2Outline;

FrTk2Outline *fr_tk2_outline_new(const char *text, const FrModel *model);
void fr_tk2_outline_free(FrTk2Outline *outline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrTk2Outline, fr_tk2_outline_free)

/* An FrFormat's reader. */
gpointer fr_tk2_compile(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);

/* The binary operators, from the one that binds least. */
typedef struct {
    const char *symbol;
    Tk2Op op;
} FrTk2Operator;

enum {
    FR_TK2_OPERATORS = 3
};

extern const FrTk2Operator fr_tk2_operators[FR_TK2_OPERATORS];
