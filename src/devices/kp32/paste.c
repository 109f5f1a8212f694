/* Works out what a pasted text is, and puts it into the table. */
#include "devices/kp32/edit.h"

#include "base/csv.h"
#include "base/error.h"
#include "devices/kp32/cells.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean fail_at_row(GError **error, guint row, const char *cause)
{
    return fr_fail(error, FR_ERROR_INVALID, _("Nothing was pasted, because of row %u: %s"), row, cause);
}

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

static gboolean is_program_text(const FrSource *source)
{
    return fr_kp32_recognise_text(source) || matches("^\\s*(;.*\\n\\s*)*S *00 ", source->text);
}

static gboolean starts_with_command(const char *text)
{
    return matches("^\\s*\"?(state|for|next)\"? *[\\t;,]", text);
}

/* The column by which a header row is known, or NULL if there is none. */
static const char *header_column(const FrSource *source)
{
    static const char *const names[] = {"command", "seconds"};

    /* In rows that begin with their data, such a word is somebody's comment. */
    if (starts_with_command(source->text) || matches("^[\\d.,]+[\\t;,]", source->text))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(FrCsv) csv = fr_csv_open(source, (const char *const[]){names[i], NULL}, NULL);
        if (csv)
            return names[i];
    }
    return NULL;
}

/* A lone comma is a decimal one. */
static char separator_of(const char *text)
{
    if (strchr(text, '\t'))
        return '\t';
    if (strchr(text, ';'))
        return ';';
    return matches("[,.].*,", text) ? ',' : '\t';
}

/* How many outputs follow the leading columns: all the rest, unless the last holds words. */
static int count_outputs(const FrSource *source, char separator, int leading)
{
    g_autoptr(FrCsv) csv = fr_csv_open_plain(source, separator, NULL);
    int columns = 0, last_with_words = -1;

    while (fr_csv_next(csv)) {
        for (int column = 0; column < fr_csv_cell_count(csv); column++) {
            const char *cell = fr_csv_cell(csv, column);
            gboolean on;

            if (*cell)
                columns = MAX(columns, column + 1);
            if (g_utf8_strlen(cell, -1) > 1 && !fr_kp32_parse_output_cell(cell, &on) && matches("\\pL", cell))
                last_with_words = MAX(last_with_words, column);
        }
    }
    return CLAMP(columns - leading - (last_with_words == columns - 1), 0, KP32_OUTPUTS);
}

/* Rows without a header have a file's columns if they begin with a command, and else begin with seconds. */
static FrSource *with_header(const FrSource *source)
{
    gboolean has_commands = starts_with_command(source->text);
    char separator = separator_of(source->text);
    int outputs = count_outputs(source, separator, has_commands ? 4 : 1);
    g_autoptr(GString) text = g_string_new(has_commands ? "command,seconds,counter,repeats," : "seconds,");

    for (int i = 1; i <= outputs; i++)
        g_string_append_printf(text, "out%d,", i);
    g_strdelimit(text->str, ",", separator);
    g_string_append_printf(text, "comment\n%s", source->text);
    return fr_source_new_from_text(source->path, text->str);
}

static FrKp32Program *read_rows(FrSource *source, GError **error)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    const char *column = header_column(source);
    guint added_lines = 0;
    FrKp32Program *rows;

    if (is_program_text(source)) {
        rows = fr_kp32_read_text(source, NULL, diagnostics);
    } else {
        g_autoptr(FrSource) table = column ? fr_source_ref(source) : with_header(source);
        added_lines = !column;
        rows = fr_kp32_read_table(table, column ? column : "seconds", diagnostics);
    }
    for (guint i = 0; !rows && i < fr_diagnostics_count(diagnostics); i++) {
        const FrDiagnostic *problem = fr_diagnostics_get(diagnostics, i);
        if (problem->severity == FR_SEVERITY_ERROR) {
            fail_at_row(error, problem->place.line - added_lines, problem->message);
            break;
        }
    }
    return rows;
}

static gboolean has_end(const FrKp32Program *program)
{
    return program->rows->len > 0 && fr_kp32_line_is_end(fr_kp32_row(program, program->rows->len - 1)->line);
}

/* As a new document is: a second with all off, and an end. */
static gboolean is_untouched(const FrKp32Program *program)
{
    g_autofree char *text = fr_kp32_write_text(program);
    return g_str_equal(text, FR_KP32_BLANK);
}

/* The comments above the first row stay with it, and outputs that have no name take the pasted ones. */
static void adopt_words(FrKp32Program *program, FrKp32Program *rows)
{
    FrKp32Row *first = fr_kp32_row(rows, 0);

    if (rows->description) {
        if (first->heading)
            fr_kp32_append_comment(&rows->description, first->heading);
        g_free(first->heading);
        first->heading = g_steal_pointer(&rows->description);
    }
    if (rows->footer)
        fr_kp32_append_comment(&program->footer, rows->footer);
    for (int i = 0; i < KP32_OUTPUTS; i++)
        if (!program->names[i])
            program->names[i] = g_steal_pointer(&rows->names[i]);
}

static gboolean paste_rows(FrKp32Program *program, FrKp32Selection *selection, FrSource *source,
                           GError **error)
{
    g_autoptr(FrKp32Program) rows = read_rows(source, error);
    guint at = fr_kp32_selection_first(*selection);

    if (!rows)
        return FALSE;
    if (rows->rows->len == 0)
        return fr_fail(error, FR_ERROR_INVALID, _("The clipboard holds no lines of a program"));

    if (has_end(rows) && is_untouched(program)) {
        g_array_set_size(program->rows, 0);
        at = 0;
    } else if (fr_kp32_selection_last(*selection) > at) {
        fr_kp32_edit_delete(program, selection);
    }
    adopt_words(program, rows);
    fr_kp32_program_insert_all(program, at, rows);
    fr_kp32_select_rows(selection, at, rows->rows->len);
    return TRUE;
}

/* Loose cells are split by hand: a row of empty ones is a row with all off, which the CSV reader would skip.
 */
static GStrv split_rows(const char *text)
{
    g_autofree char *rows = g_strndup(text, strlen(text) - (gsize)g_str_has_suffix(text, "\n"));
    return g_strsplit(*rows ? rows : " ", "\n", KP32_LINES + 1);
}

static gboolean suits_column(FrSource *source, GStrv rows, int column)
{
    if (is_program_text(source) || header_column(source))
        return FALSE;
    if (column == FR_KP32_COLUMN_COMMENT)
        return !strchr(source->text, '\t');
    if (column == FR_KP32_COLUMN_VALUE)
        return !strchr(source->text, '\t') && separator_of(source->text) == '\t';
    for (; *rows; rows++) {
        g_autofree char *first_cell = g_strndup(*rows, strcspn(*rows, "\t"));
        gboolean on;

        if (!fr_kp32_parse_output_cell(first_cell, &on))
            return FALSE;
    }
    return fr_kp32_column_is_output(column);
}

static gboolean takes_cell(const FrKp32Program *program, guint row, int column)
{
    return column == FR_KP32_COLUMN_COMMENT || fr_kp32_row(program, row)->line.command == KP32_STATE;
}

/* Cells that would run past the last line get new lines above the end, which stays as it is. */
static gboolean make_room(FrKp32Program *program, FrKp32Cell corner, guint needed, GError **error)
{
    guint room = 0, ends = (guint)has_end(program);

    for (guint row = (guint)corner.row; row < program->rows->len; row++)
        room += (guint)takes_cell(program, row, corner.column);
    if (room >= needed)
        return TRUE;
    if (corner.column == FR_KP32_COLUMN_COMMENT)
        return fr_fail(error, FR_ERROR_INVALID,
                       _("There are more comments to paste than lines to take them"));
    for (room -= ends; room < needed; room++)
        fr_kp32_program_insert(program, program->rows->len - ends, &FR_KP32_NEW_STATE);
    return TRUE;
}

/* Moves `cell` to the last one written. */
static gboolean write_outputs(FrKp32Program *program, FrKp32Cell *cell, const char *row, GError **error)
{
    g_auto(GStrv) cells = g_strsplit(*row ? row : " ", "\t", KP32_OUTPUTS + 1);

    for (int i = 0; cells[i]; i++) {
        gboolean on;

        cell->column += i > 0;
        if (!fr_kp32_column_is_output(cell->column))
            return fr_fail(error, FR_ERROR_INVALID, _("Its cells reach past output %d"), KP32_OUTPUTS);
        if (!fr_kp32_parse_output_cell(cells[i], &on))
            return fr_fail(error, FR_ERROR_INVALID, _("“%s” is neither on (1 or x) nor off (0 or empty)"),
                           cells[i]);
        fr_kp32_edit_switch(program, (FrKp32Selection){*cell, *cell}, on);
    }
    return TRUE;
}

static gboolean paste_cells(FrKp32Program *program, FrKp32Selection *selection, GStrv rows, FrKp32Cell corner,
                            GError **error)
{
    guint count = g_strv_length(rows), row = (guint)corner.row;

    if (count > KP32_LINES)
        return fr_fail(error, FR_ERROR_INVALID, _("There are more rows to paste than the unit’s %d lines"),
                       KP32_LINES);
    if (!make_room(program, corner, count, error))
        return FALSE;

    *selection = (FrKp32Selection){corner, corner};
    for (guint i = 0; i < count; i++, row++) {
        g_autoptr(GError) cause = NULL;
        guint rows_before = program->rows->len;

        while (!takes_cell(program, row, corner.column))
            row++;

        FrKp32Cell cell = {(int)row, corner.column};
        if (fr_kp32_column_is_output(cell.column) ? !write_outputs(program, &cell, rows[i], &cause)
                                                  : !fr_kp32_cell_set(program, cell, rows[i], &cause))
            return fail_at_row(error, i + 1, cause->message);
        row += program->rows->len - rows_before;
        selection->anchor = (FrKp32Cell){(int)row, MAX(cell.column, selection->anchor.column)};
    }
    return TRUE;
}

gboolean fr_kp32_edit_paste(FrKp32Program *program, FrKp32Selection *selection, const char *text,
                            GError **error)
{
    g_autoptr(FrSource) source = fr_source_new_from_text("", text);
    FrKp32Cell corner = {(int)fr_kp32_selection_first(*selection),
                         MIN(selection->anchor.column, selection->cursor.column)};

    if (!*text || !source->text)
        return fr_fail(error, FR_ERROR_INVALID, _("The clipboard holds no text"));
    if (strlen(text) > FR_MIB)
        return fr_fail(error, FR_ERROR_INVALID, _("The clipboard holds far more text than a program has"));

    g_auto(GStrv) rows = split_rows(source->text);
    return suits_column(source, rows, corner.column) ? paste_cells(program, selection, rows, corner, error)
                                                     : paste_rows(program, selection, source, error);
}
