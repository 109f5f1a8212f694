#include "devices/kp32/program.h"

#include "base/error.h"
#include "base/number.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

/* An overlong program still opens in the editor, to be cut down there. */
enum {
    MOST_ROWS_READ = 10 * KP32_LINES
};

static void clear_row(gpointer data)
{
    FrKp32Row *row = data;
    g_free(row->comment);
    g_free(row->heading);
}

FrKp32Program *fr_kp32_program_new(void)
{
    FrKp32Program *program = g_new0(FrKp32Program, 1);

    program->rows = g_array_new(FALSE, TRUE, sizeof(FrKp32Row));
    g_array_set_clear_func(program->rows, clear_row);
    return program;
}

FrKp32Program *fr_kp32_program_copy(const FrKp32Program *program)
{
    FrKp32Program *copy = fr_kp32_program_new();

    fr_kp32_program_insert_all(copy, 0, program);
    for (int i = 0; i < KP32_OUTPUTS; i++)
        copy->names[i] = g_strdup(program->names[i]);
    copy->description = g_strdup(program->description);
    copy->footer = g_strdup(program->footer);
    return copy;
}

void fr_kp32_program_free(FrKp32Program *program)
{
    g_array_unref(program->rows);
    for (int i = 0; i < KP32_OUTPUTS; i++)
        g_free(program->names[i]);
    g_free(program->description);
    g_free(program->footer);
    g_free(program);
}

void fr_kp32_program_insert(FrKp32Program *program, guint index, const FrKp32Row *row)
{
    FrKp32Row copy = *row;

    copy.comment = g_strdup(row->comment);
    copy.heading = g_strdup(row->heading);
    g_array_insert_val(program->rows, index, copy);
}

void fr_kp32_program_insert_all(FrKp32Program *program, guint index, const FrKp32Program *rows)
{
    for (guint i = 0; i < rows->rows->len; i++)
        fr_kp32_program_insert(program, index + i, fr_kp32_row(rows, i));
}

guint fr_kp32_program_set_hold(FrKp32Program *program, guint index, guint tenths)
{
    FrKp32Row *first = fr_kp32_row(program, index);
    FrKp32Row more = {first->line, NULL, NULL, first->file_line, first->file_column};
    guint added = 0;

    first->line.count = (guint16)MIN(tenths, KP32_MAX_COUNT);
    for (tenths -= first->line.count; tenths > 0; tenths -= more.line.count) {
        more.line.count = (guint16)MIN(tenths, KP32_MAX_COUNT);
        fr_kp32_program_insert(program, index + ++added, &more);
    }
    return added;
}

gboolean fr_kp32_parse_hold(const char *seconds, guint *tenths, GError **error)
{
    gint64 value;

    if (!fr_parse_fixed(seconds, 1, &value, error))
        return FALSE;
    if (value > FR_KP32_LONGEST_HOLD)
        return fr_fail(error, FR_ERROR_INVALID,
                       _("A hold of %s s needs more than the unit’s %d lines; use a loop"), seconds,
                       KP32_LINES);
    *tenths = (guint)value;
    return TRUE;
}

void fr_kp32_program_to_memory(const FrKp32Program *program, Kp32Line memory[KP32_LINES])
{
    for (guint i = 0; i < KP32_LINES; i++)
        memory[i] = i < program->rows->len ? fr_kp32_row(program, i)->line : (Kp32Line){0};
}

FrKp32Program *fr_kp32_program_from_memory(const Kp32Line memory[KP32_LINES])
{
    FrKp32Program *program = fr_kp32_program_new();
    guint count = KP32_LINES;

    /* A blank line stays where it is the end of the last program. */
    while (count > 1 && fr_kp32_line_equal(memory[count - 1], (Kp32Line){0}) &&
           fr_kp32_line_is_end(memory[count - 2]))
        count--;
    for (guint i = 0; i < count; i++)
        fr_kp32_program_insert(program, i, &(FrKp32Row){.line = memory[i]});
    return program;
}

void fr_kp32_append_comment(char **lines, const char *line)
{
    char *longer = *lines ? g_strconcat(*lines, "\n", line, NULL) : g_strdup(line);
    g_free(*lines);
    *lines = longer;
}

gboolean fr_kp32_program_add_read_row(FrKp32Program *program, const FrKp32Row *row, const char *file,
                                      FrDiagnostics *diagnostics)
{
    if (program->rows->len >= MOST_ROWS_READ) {
        const FrKp32Row *extra = fr_kp32_row(program, KP32_LINES);
        fr_diagnostics_error(diagnostics, (FrPlace){file, extra->file_line, extra->file_column},
                             _("The program has more than %d lines, and the unit holds %d"), MOST_ROWS_READ,
                             KP32_LINES);
        return FALSE;
    }
    fr_kp32_program_insert(program, program->rows->len, row);
    return TRUE;
}
