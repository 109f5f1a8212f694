/* What the table editor does to a program. Each operation works on a selection and leaves it on the result.
 * One that fails may have done part of its work, so give it a copy. */
#pragma once

#include "devices/kp32/program.h"

typedef enum {
    FR_KP32_COLUMN_LINE,
    FR_KP32_COLUMN_START,
    FR_KP32_COLUMN_COMMAND, /* a loop's counter is edited here */
    FR_KP32_COLUMN_VALUE,   /* seconds, or repeats */
    FR_KP32_COLUMN_OUTPUT,  /* the first of 32 */
    FR_KP32_COLUMN_COMMENT = FR_KP32_COLUMN_OUTPUT + KP32_OUTPUTS,
    FR_KP32_COLUMNS
} FrKp32Column;

/* The row in which an output's cell holds its name. */
enum {
    FR_KP32_HEADER_ROW = -1
};

typedef struct {
    int row, column;
} FrKp32Cell;

/* A rectangle between two corners. In a program with no rows both are in row 0. */
typedef struct {
    FrKp32Cell anchor, cursor;
} FrKp32Selection;

guint fr_kp32_selection_first(FrKp32Selection selection);
guint fr_kp32_selection_last(FrKp32Selection selection);
/* A bit for each output among its columns. */
guint32 fr_kp32_selection_outputs(FrKp32Selection selection);
/* Selects other rows in the same columns, with the cursor in the first. */
void fr_kp32_select_rows(FrKp32Selection *selection, guint first, guint count);
void fr_kp32_selection_clamp(FrKp32Selection *selection, const FrKp32Program *program);
gboolean fr_kp32_column_is_output(int column);

void fr_kp32_edit_switch(FrKp32Program *program, FrKp32Selection selection, gboolean on);
/* Whether every selected output is on, so that toggling switches them off. */
gboolean fr_kp32_selection_is_on(const FrKp32Program *program, FrKp32Selection selection);

typedef enum {
    FR_KP32_INSERT_BELOW, /* a state for each selected row; they go above an end, where they will run */
    FR_KP32_INSERT_ABOVE,
    FR_KP32_INSERT_FOR,
    FR_KP32_INSERT_NEXT,
    FR_KP32_INSERT_END,
} FrKp32Insertion;

/* What a new row holds: all off for a second. */
#define FR_KP32_NEW_STATE ((FrKp32Row){.line = {.count = 10}})

void fr_kp32_edit_insert(FrKp32Program *program, FrKp32Selection *selection, FrKp32Insertion what);
void fr_kp32_edit_delete(FrKp32Program *program, FrKp32Selection *selection);
void fr_kp32_edit_duplicate(FrKp32Program *program, FrKp32Selection *selection);
/* By `distance` rows down, or as far as there is room. */
void fr_kp32_edit_move(FrKp32Program *program, FrKp32Selection *selection, int distance);

/* Puts a loop on a free counter around the rows, and around the whole of any loop that they cut into.
 * Selects its repeats. */
gboolean fr_kp32_edit_wrap(FrKp32Program *program, FrKp32Selection *selection, GError **error);
/* The FOR of the innermost loop that a row is in or is part of; -1 if there is none. */
int fr_kp32_loop_around(const FrKp32Program *program, guint row);
/* Takes away that loop's FOR and NEXT, and keeps its body. */
void fr_kp32_edit_unwrap(FrKp32Program *program, FrKp32Selection *selection);

/* The selected rows as a program of their own, without names. */
FrKp32Program *fr_kp32_selection_copy(const FrKp32Program *program, FrKp32Selection selection);

/* paste.c: takes `.kp32` text or a spreadsheet's cells. Rows go above the cursor, or in place of several
 * selected rows; loose cells that suit the cursor's column are written over the table. */
gboolean fr_kp32_edit_paste(FrKp32Program *program, FrKp32Selection *selection, const char *text,
                            GError **error);
