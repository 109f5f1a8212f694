/* The table's cells as text: to type into, and to be read aloud. */
#pragma once

#include "devices/kp32/edit.h"

/* What an entry over the cell starts with; NULL for a cell that is not typed into. */
char *fr_kp32_cell_text(const FrKp32Program *program, FrKp32Cell cell);

/* For a cell that has a text. A long hold adds rows below, and a counter changes at both ends of its loop. */
gboolean fr_kp32_cell_set(FrKp32Program *program, FrKp32Cell cell, const char *text, GError **error);

/* What the cell is for, such as "Seconds of line 3". */
char *fr_kp32_cell_title(const FrKp32Program *program, FrKp32Cell cell);
/* Where it is and what it holds, such as "Line 3, output 5 (Pump): on". */
char *fr_kp32_cell_describe(const FrKp32Program *program, const GArray *outline, FrKp32Cell cell);
