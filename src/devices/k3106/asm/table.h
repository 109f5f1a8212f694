/* The instruction set and k3106.inc, as people read them. */
#pragma once

#include "k3106/vm/instructions.h"

#include <glib.h>

#define FR_K3106_STANDARD_INCLUDE "k3106.inc"

typedef struct {
    const char *mnemonic;
    const char *operand_names;
    const char *flags;
    const char *help; /* N_() */
} FrK3106Entry;

const FrK3106Entry *fr_k3106_entry(K3106Opcode opcode);
/* In any letter case. */
gboolean fr_k3106_find_opcode(const char *mnemonic, K3106Opcode *opcode);
/* What the operands are called, in the user's language. */
GStrv fr_k3106_operand_names(K3106Opcode opcode);
/* `movlr to, constant` */
char *fr_k3106_syntax(K3106Opcode opcode);
/* "a timer’s number, 1 to 16" */
char *fr_k3106_describe_operand(K3106OperandKind kind);

/* A name from k3106.inc. A list of them ends with one that has no name. */
typedef struct {
    const char *name;
    guint value;
    K3106OperandKind kind; /* where it is meant to stand */
    const char *help;      /* N_() */
} FrK3106Constant;

extern const FrK3106Constant fr_k3106_constants[];

/* In any letter case; NULL if there is none. */
const FrK3106Constant *fr_k3106_find_constant(const char *name);
/* The name for this value of an operand, or NULL. */
const char *fr_k3106_constant_name(K3106OperandKind kind, guint value);
/* Ferrule's k3106.inc, to be read. The assembler knows its names without it. */
char *fr_k3106_standard_include(void);

/* The reference page, in Markdown. */
char *fr_k3106_reference(void);
