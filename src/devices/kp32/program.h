/* A KP32/8 program with its comments and output names, and its two file formats. */
#pragma once

#include "kp32/kp32.h"
#include "service/program.h"

/* The longest hold that the whole memory could take, in tenths of a second. */
enum {
    FR_KP32_LONGEST_HOLD = KP32_LINES * KP32_MAX_COUNT
};

#define FR_KP32_BLANK "S 00 00 00 00 00 0010\nS 00 00 00 00 00 0000\n"

typedef struct {
    Kp32Line line;
    char *comment; /* beside the command, or NULL */
    char *heading; /* the comment lines above it, joined by newlines, or NULL */
    guint file_line, file_column;
} FrKp32Row;

typedef struct {
    GArray *rows; /* FrKp32Row; a file with errors may have more than 200 */
    char *names[KP32_OUTPUTS];
    char *description; /* the comment lines before the first command, or NULL */
    char *footer;      /* and those after the last */
} FrKp32Program;

FrKp32Program *fr_kp32_program_new(void);
FrKp32Program *fr_kp32_program_copy(const FrKp32Program *program);
void fr_kp32_program_free(FrKp32Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrKp32Program, fr_kp32_program_free)

#define fr_kp32_row(program, index) (&g_array_index((program)->rows, FrKp32Row, index))

/* Inserts a copy of `row`. */
void fr_kp32_program_insert(FrKp32Program *program, guint index, const FrKp32Row *row);
void fr_kp32_program_insert_all(FrKp32Program *program, guint index, const FrKp32Program *rows);
/* Sets a state's time, adding copies of it below where one line cannot hold it. Returns how many. */
guint fr_kp32_program_set_hold(FrKp32Program *program, guint index, guint tenths);
gboolean fr_kp32_parse_hold(const char *seconds, guint *tenths, GError **error);

/* All 200 lines of a unit that holds the program, and back, without the blank ones at the end. */
void fr_kp32_program_to_memory(const FrKp32Program *program, Kp32Line memory[KP32_LINES]);
FrKp32Program *fr_kp32_program_from_memory(const Kp32Line memory[KP32_LINES]);

/* Adds a line to a text of lines, which may be NULL. */
void fr_kp32_append_comment(char **lines, const char *line);

/* For the readers: adds a row, or says that the file has too many to go on and returns FALSE. */
gboolean fr_kp32_program_add_read_row(FrKp32Program *program, const FrKp32Row *row, const char *file,
                                      FrDiagnostics *diagnostics);

/* check.c: finds what the unit would only find while running. */
void fr_kp32_check(const FrKp32Program *program, const char *file, FrDiagnostics *diagnostics);

/* text-format.c and csv-format.c */
gpointer fr_kp32_read_text(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);
gboolean fr_kp32_recognise_text(const FrSource *source);
char *fr_kp32_write_text(const FrKp32Program *program);
gpointer fr_kp32_read_csv(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics);
gboolean fr_kp32_recognise_csv(const FrSource *source);
char *fr_kp32_write_csv(const FrKp32Program *program);
/* Rows under a header that names `column`, not checked as a program. Without a command column they are
 * states. */
FrKp32Program *fr_kp32_read_table(const FrSource *source, const char *column, FrDiagnostics *diagnostics);
/* The rows in a file's columns, with tabs and no header, as a spreadsheet takes them from the clipboard. */
char *fr_kp32_write_cells(const FrKp32Program *program);
/* An output's cell: empty, 0 or `-` is off; 1 or x is on. */
gboolean fr_kp32_parse_output_cell(const char *cell, gboolean *on);
