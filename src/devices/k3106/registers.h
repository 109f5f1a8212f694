/* Register values as a CSV file, which is saved, checked and uploaded like a program. */
#pragma once

#include "service/program.h"

/* Its program's data is an array of FrReading, in order of register. */
extern const FrProgramKind fr_k3106_registers_kind;

/* Reads a range of registers, such as `r16..r31`, from the unit. */
FrProgram *fr_k3106_registers_read(FrUnit *unit, const char *range, GError **error);
gboolean fr_k3106_check_range(const char *text, GError **error);

/* The commands that give the command line what the window's register monitor does. */
extern const FrField fr_k3106_save_fields[], fr_k3106_show_fields[], fr_k3106_put_fields[];
gboolean fr_k3106_run_save(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
gboolean fr_k3106_run_show(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
gboolean fr_k3106_run_put(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);

/* `16`, `0x10` or `r16`. */
gboolean fr_k3106_register_parse(const char *text, guint *number, GError **error);
/* An FrReading for each of the one or two words of a value. */
GArray *fr_k3106_readings_new(guint first, guint count, const guint16 *words, GError **error);
