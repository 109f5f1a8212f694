/* The shape of a program: how its loops nest, and when each line is first reached. It is worked out without
 * running anything, so a program with errors has one too. */
#pragma once

#include "devices/kp32/program.h"

/* Four nested loops can outlast any integer, so times stop at a hundred years. */
#define FR_KP32_AGES (G_GINT64_CONSTANT(36525) * 24 * 3600 * 10)

enum {
    FR_KP32_NO_ROW = -1
};

/* Memory may hold several programs, each closed by an end. Times are tenths of a second within one. */
typedef struct {
    guint depth; /* the whole loops around it */
    int partner; /* a FOR's NEXT, a NEXT's FOR, or FR_KP32_NO_ROW */
    guint entry; /* the first row of its program */
    gint64 start;
    gint64 total;      /* of its program */
    gint64 pass, loop; /* for a FOR: once round, and every time round */
} FrKp32Step;

/* An FrKp32Step for each row. */
GArray *fr_kp32_outline(const FrKp32Program *program);

#define fr_kp32_step(outline, index) (&g_array_index(outline, FrKp32Step, index))

/* How much of the program that starts at `entry` a preview can scrub through without a wait, in ms. */
gint64 fr_kp32_preview_length(const FrKp32Program *program, const GArray *outline, guint entry);

/* As a clock, or in days or years where that would be too long to read. */
char *fr_kp32_format_time(gint64 tenths);
