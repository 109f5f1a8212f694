#include "devices/kp32/cells.h"

#include "base/error.h"
#include "base/number.h"
#include "devices/kp32/outline.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

typedef enum {
    FIELD_NONE,
    FIELD_NAME,
    FIELD_COUNTER,
    FIELD_SECONDS,
    FIELD_REPEATS,
    FIELD_COMMENT
} Field;

static Field field_of(const FrKp32Program *program, FrKp32Cell cell)
{
    if (cell.row == FR_KP32_HEADER_ROW)
        return fr_kp32_column_is_output(cell.column) ? FIELD_NAME : FIELD_NONE;
    if (cell.row >= (int)program->rows->len)
        return FIELD_NONE;

    Kp32Command command = fr_kp32_row(program, cell.row)->line.command;
    switch (cell.column) {
    case FR_KP32_COLUMN_COMMAND:
        return command == KP32_STATE ? FIELD_NONE : FIELD_COUNTER;
    case FR_KP32_COLUMN_VALUE:
        return command == KP32_STATE ? FIELD_SECONDS : command == KP32_FOR ? FIELD_REPEATS : FIELD_NONE;
    case FR_KP32_COLUMN_COMMENT:
        return FIELD_COMMENT;
    default:
        return FIELD_NONE;
    }
}

static char *copy_or_empty(const char *text)
{
    return g_strdup(text ? text : "");
}

char *fr_kp32_cell_text(const FrKp32Program *program, FrKp32Cell cell)
{
    switch (field_of(program, cell)) {
    case FIELD_NAME:
        return copy_or_empty(program->names[cell.column - FR_KP32_COLUMN_OUTPUT]);
    case FIELD_COUNTER:
        return fr_format_fixed(fr_kp32_row(program, cell.row)->line.counter, 0);
    case FIELD_SECONDS:
        return fr_format_fixed(fr_kp32_row(program, cell.row)->line.count, 1);
    case FIELD_REPEATS:
        return fr_format_fixed(fr_kp32_row(program, cell.row)->line.count, 0);
    case FIELD_COMMENT:
        return copy_or_empty(fr_kp32_row(program, cell.row)->comment);
    default:
        return NULL;
    }
}

static void set_words(char **words, const char *text)
{
    g_free(*words);
    *words = g_strstrip(g_strdup(text));
    if (!**words)
        g_clear_pointer(words, g_free);
}

static gboolean set_counter(FrKp32Program *program, int row, const char *text, GError **error)
{
    g_autoptr(GArray) outline = fr_kp32_outline(program);
    int partner = fr_kp32_step(outline, row)->partner;
    gint64 counter;

    if (!fr_parse_integer(text, 1, KP32_COUNTERS, &counter, error))
        return FALSE;
    fr_kp32_row(program, row)->line.counter = (guint8)counter;
    if (partner != FR_KP32_NO_ROW)
        fr_kp32_row(program, partner)->line.counter = (guint8)counter;
    return TRUE;
}

gboolean fr_kp32_cell_set(FrKp32Program *program, FrKp32Cell cell, const char *text, GError **error)
{
    gint64 repeats;
    guint tenths;

    switch (field_of(program, cell)) {
    case FIELD_NAME:
        set_words(&program->names[cell.column - FR_KP32_COLUMN_OUTPUT], text);
        return TRUE;
    case FIELD_COUNTER:
        return set_counter(program, cell.row, text, error);
    case FIELD_SECONDS:
        if (!fr_kp32_parse_hold(text, &tenths, error))
            return FALSE;
        fr_kp32_program_set_hold(program, (guint)cell.row, tenths);
        return TRUE;
    case FIELD_REPEATS:
        if (!fr_parse_integer(text, 1, KP32_MAX_COUNT, &repeats, error))
            return FALSE;
        fr_kp32_row(program, cell.row)->line.count = (guint16)repeats;
        return TRUE;
    case FIELD_COMMENT:
        set_words(&fr_kp32_row(program, cell.row)->comment, text);
        return TRUE;
    default:
        g_return_val_if_reached(FALSE);
    }
}

char *fr_kp32_cell_title(const FrKp32Program *program, FrKp32Cell cell)
{
    switch (field_of(program, cell)) {
    case FIELD_NAME:
        return g_strdup_printf(_("Name of output %d"), cell.column - FR_KP32_COLUMN_OUTPUT + 1);
    case FIELD_COUNTER:
        return g_strdup_printf(_("Counter of line %d"), cell.row);
    case FIELD_SECONDS:
        return g_strdup_printf(_("Seconds of line %d"), cell.row);
    case FIELD_REPEATS:
        return g_strdup_printf(_("Repeats of line %d"), cell.row);
    default:
        return g_strdup_printf(_("Comment on line %d"), cell.row);
    }
}

static char *describe_output(const FrKp32Program *program, int row, int output)
{
    const char *state = fr_kp32_row(program, row)->line.outputs >> output & 1U ? _("on") : _("off");

    if (program->names[output])
        return g_strdup_printf(_("Line %d, output %d (%s): %s"), row, output + 1, program->names[output],
                               state);
    return g_strdup_printf(_("Line %d, output %d: %s"), row, output + 1, state);
}

char *fr_kp32_cell_describe(const FrKp32Program *program, const GArray *outline, FrKp32Cell cell)
{
    if (cell.row >= (int)program->rows->len)
        return g_strdup(_("The program has no lines"));

    g_autofree char *text = fr_kp32_cell_text(program, cell);
    if (text && cell.column != FR_KP32_COLUMN_COMMAND) {
        g_autofree char *title = fr_kp32_cell_title(program, cell);
        /* Translators: a cell's title, and what it holds. */
        return g_strdup_printf(_("%s: %s"), title, *text ? text : _("none"));
    }

    Kp32Line line = fr_kp32_row(program, cell.row)->line;
    if (cell.column == FR_KP32_COLUMN_START) {
        g_autofree char *start = fr_kp32_format_time(fr_kp32_step(outline, cell.row)->start);
        return g_strdup_printf(_("Line %d starts at %s"), cell.row, start);
    }
    if (line.command == KP32_STATE && fr_kp32_column_is_output(cell.column))
        return describe_output(program, cell.row, cell.column - FR_KP32_COLUMN_OUTPUT);

    g_autofree char *meaning = fr_kp32_line_describe(line);
    return g_strdup_printf(_("Line %d: %s"), cell.row, meaning);
}
