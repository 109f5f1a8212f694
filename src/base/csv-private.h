#pragma once

#include "base/csv.h"

struct FrCsv {
    const FrSource *source;
    FrDiagnostics *diagnostics;
    char separator;
    const char *at;
    const char *line_start;
    guint line;
    GString *row; /* the current row's cells, each ending in NUL */
    GArray *cells;
    GPtrArray *names;
    GPtrArray *labels;
    guint8 *decimal_marks; /* by column, for csv-number.c; NULL until a cell is in doubt */
};
