/* The words that go with the instruction table. */
#pragma once

#include "asou4/sequencer.h"

#include <glib.h>

typedef struct {
    const char *name;
    const char *operands; /* such as "OUT,T" */
    const char *makers_name;
    const char *help; /* N_() */
} FrAsou4Instruction;

/* By code. */
extern const FrAsou4Instruction fr_asou4_instructions[ASOU4_CODES];
/* The lines of a listing that are not commands. The list ends with one that has no name. */
extern const FrAsou4Instruction fr_asou4_directives[];

/* In any letter case; ASOU4_EMPTY if there is none. */
Asou4Code fr_asou4_find_instruction(const char *name);

/* What an operand is, such as "output", translated. */
const char *fr_asou4_operand_title(Asou4Operand kind);
/* The index of the command's operand of this kind, or -1. */
int fr_asou4_find_operand(guint8 code, Asou4Operand kind);

/* Whether the command, standing at `at`, leads to a place in the same unit, which may not exist. */
gboolean fr_asou4_command_target(Asou4Command command, Asou4Place at, Asou4Counter *target);

/* As in a listing. `label` stands in for a command number, unless it is NULL. */
char *fr_asou4_command_format(Asou4Command command, const char *label);

/* One of the manual's errors in words. */
const char *fr_asou4_error_text(guint error);
/* A whole sentence, without its full stop. */
char *fr_asou4_fault_describe(Asou4Fault fault);

/* The command reference, in Markdown. */
char *fr_asou4_write_reference(void);
