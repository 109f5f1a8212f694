/* A document seen as a table: its rows with their times and problems, and the selection.
 *
 * Signals:
 *   changed ()    the rows are new
 *   selected ()   the selection has moved, or the rows under it have changed
 */
#pragma once

#include "devices/kp32/edit.h"
#include "devices/kp32/outline.h"
#include "ui/station.h"

#define FR_TYPE_KP32_SHEET (fr_kp32_sheet_get_type())
G_DECLARE_FINAL_TYPE(FrKp32Sheet, fr_kp32_sheet, FR, KP32_SHEET, GObject)

typedef struct {
    FrSeverity severity;
    char *message; /* NULL for a row that has none */
} FrKp32Problem;

/* The members are for reading. While the document's text cannot be read, the table is empty. */
struct _FrKp32Sheet {
    GObject parent;
    FrStation *station;
    FrDocument *document;
    FrKp32Program *program;
    GArray *outline;
    GArray *problems; /* FrKp32Problem: each row's worst */
    FrKp32Selection selection;
    gboolean committing;
};

FrKp32Sheet *fr_kp32_sheet_new(FrStation *station, FrDocument *document);

void fr_kp32_sheet_select(FrKp32Sheet *self, FrKp32Selection selection);
void fr_kp32_sheet_move_cursor(FrKp32Sheet *self, FrKp32Cell cell, gboolean extend);

/* Makes an edited copy of the program the document's text, as one step for undo. If the text could not be
 * read back, it tells the user why and changes nothing. */
gboolean fr_kp32_sheet_commit(FrKp32Sheet *self, const FrKp32Program *edited, FrKp32Selection selection);
void fr_kp32_sheet_switch(FrKp32Sheet *self, gboolean on);
void fr_kp32_sheet_move_rows(FrKp32Sheet *self, int distance);

/* The step of the cursor's row; all zero in an empty table. */
FrKp32Step fr_kp32_sheet_cursor_step(FrKp32Sheet *self);
/* A cell in words, with its row's problem. */
char *fr_kp32_sheet_describe(FrKp32Sheet *self, FrKp32Cell cell);
