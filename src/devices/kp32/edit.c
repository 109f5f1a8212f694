#include "devices/kp32/edit.h"

#include "base/error.h"
#include "devices/kp32/outline.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

enum {
    NEW_LOOP_REPEATS = 2
};

guint fr_kp32_selection_first(FrKp32Selection selection)
{
    return (guint)MIN(selection.anchor.row, selection.cursor.row);
}

guint fr_kp32_selection_last(FrKp32Selection selection)
{
    return (guint)MAX(selection.anchor.row, selection.cursor.row);
}

static guint selected_rows(const FrKp32Program *program, FrKp32Selection selection)
{
    return MIN(fr_kp32_selection_last(selection) + 1, program->rows->len) -
           fr_kp32_selection_first(selection);
}

gboolean fr_kp32_column_is_output(int column)
{
    return column >= FR_KP32_COLUMN_OUTPUT && column < FR_KP32_COLUMN_COMMENT;
}

guint32 fr_kp32_selection_outputs(FrKp32Selection selection)
{
    int right = MAX(selection.anchor.column, selection.cursor.column);
    guint32 outputs = 0;

    for (int column = MIN(selection.anchor.column, selection.cursor.column); column <= right; column++)
        if (fr_kp32_column_is_output(column))
            outputs |= 1U << (column - FR_KP32_COLUMN_OUTPUT);
    return outputs;
}

void fr_kp32_select_rows(FrKp32Selection *selection, guint first, guint count)
{
    selection->cursor.row = (int)first;
    selection->anchor.row = (int)(first + MAX(count, 1) - 1);
}

static void clamp_cell(FrKp32Cell *cell, const FrKp32Program *program)
{
    cell->row = MAX(MIN(cell->row, (int)program->rows->len - 1), 0);
    cell->column = CLAMP(cell->column, 0, FR_KP32_COLUMNS - 1);
}

void fr_kp32_selection_clamp(FrKp32Selection *selection, const FrKp32Program *program)
{
    clamp_cell(&selection->anchor, program);
    clamp_cell(&selection->cursor, program);
}

void fr_kp32_edit_switch(FrKp32Program *program, FrKp32Selection selection, gboolean on)
{
    guint32 outputs = fr_kp32_selection_outputs(selection);

    for (guint i = 0; i < selected_rows(program, selection); i++) {
        Kp32Line *line = &fr_kp32_row(program, fr_kp32_selection_first(selection) + i)->line;
        if (line->command == KP32_STATE)
            line->outputs = on ? line->outputs | outputs : line->outputs & ~outputs;
    }
}

gboolean fr_kp32_selection_is_on(const FrKp32Program *program, FrKp32Selection selection)
{
    guint32 outputs = fr_kp32_selection_outputs(selection);

    for (guint i = 0; i < selected_rows(program, selection); i++) {
        Kp32Line line = fr_kp32_row(program, fr_kp32_selection_first(selection) + i)->line;
        if (line.command == KP32_STATE && (line.outputs & outputs) != outputs)
            return FALSE;
    }
    return TRUE;
}

/* The lowest counter that no loop in or around the rows from `first` up to `end` has; 0 if all are taken. */
static guint8 free_counter(const FrKp32Program *program, guint first, guint end)
{
    g_autoptr(GArray) outline = fr_kp32_outline(program);
    gboolean taken[KP32_COUNTERS + 1] = {FALSE};

    for (guint i = 0; i < end; i++)
        if (i >= first || fr_kp32_step(outline, i)->partner >= (int)first)
            taken[fr_kp32_row(program, i)->line.counter] = TRUE;
    for (int counter = 1; counter <= KP32_COUNTERS; counter++)
        if (!taken[counter])
            return (guint8)counter;
    return 0;
}

/* The counter of the nearest `command` that lacks its partner, looking from `row` by `step`; or 0. */
static guint8 unpaired_counter(const FrKp32Program *program, Kp32Command command, int row, int step)
{
    g_autoptr(GArray) outline = fr_kp32_outline(program);

    for (; row >= 0 && row < (int)outline->len; row += step) {
        Kp32Line line = fr_kp32_row(program, row)->line;
        if (line.command == command && fr_kp32_step(outline, row)->partner == FR_KP32_NO_ROW)
            return line.counter;
    }
    return 0;
}

static Kp32Line new_line(const FrKp32Program *program, FrKp32Insertion what, guint at)
{
    if (what == FR_KP32_INSERT_END)
        return (Kp32Line){0};
    if (what != FR_KP32_INSERT_FOR && what != FR_KP32_INSERT_NEXT)
        return FR_KP32_NEW_STATE.line;

    gboolean opens = what == FR_KP32_INSERT_FOR;
    guint8 counter = opens ? unpaired_counter(program, KP32_NEXT, (int)at, 1)
                           : unpaired_counter(program, KP32_FOR, (int)at - 1, -1);

    if (!counter)
        counter = free_counter(program, at, at);
    return (Kp32Line){.command = opens ? KP32_FOR : KP32_NEXT,
                      .counter = MAX(counter, 1),
                      .count = opens ? NEW_LOOP_REPEATS : 0};
}

static gboolean is_end(const FrKp32Program *program, guint row)
{
    return fr_kp32_line_is_end(fr_kp32_row(program, row)->line);
}

void fr_kp32_edit_insert(FrKp32Program *program, FrKp32Selection *selection, FrKp32Insertion what)
{
    guint selected = selected_rows(program, *selection), at = fr_kp32_selection_first(*selection);
    guint count = what == FR_KP32_INSERT_BELOW || what == FR_KP32_INSERT_ABOVE ? MAX(selected, 1) : 1;

    if (what != FR_KP32_INSERT_ABOVE && what != FR_KP32_INSERT_FOR && selected > 0) {
        at += selected;
        at -= what != FR_KP32_INSERT_END && is_end(program, at - 1);
    }

    FrKp32Row row = {.line = new_line(program, what, at)};
    for (guint i = 0; i < count; i++)
        fr_kp32_program_insert(program, at, &row);
    fr_kp32_select_rows(selection, at, count);
}

void fr_kp32_edit_delete(FrKp32Program *program, FrKp32Selection *selection)
{
    guint first = fr_kp32_selection_first(*selection);

    g_array_remove_range(program->rows, first, selected_rows(program, *selection));
    fr_kp32_select_rows(selection, first, 1);
    fr_kp32_selection_clamp(selection, program);
}

FrKp32Program *fr_kp32_selection_copy(const FrKp32Program *program, FrKp32Selection selection)
{
    FrKp32Program *copy = fr_kp32_program_new();

    for (guint i = 0; i < selected_rows(program, selection); i++)
        fr_kp32_program_insert(copy, i, fr_kp32_row(program, fr_kp32_selection_first(selection) + i));
    return copy;
}

void fr_kp32_edit_duplicate(FrKp32Program *program, FrKp32Selection *selection)
{
    g_autoptr(FrKp32Program) copy = fr_kp32_selection_copy(program, *selection);
    guint at = fr_kp32_selection_first(*selection) + copy->rows->len;

    fr_kp32_program_insert_all(program, at, copy);
    fr_kp32_select_rows(selection, at, copy->rows->len);
}

void fr_kp32_edit_move(FrKp32Program *program, FrKp32Selection *selection, int distance)
{
    g_autoptr(FrKp32Program) moved = fr_kp32_selection_copy(program, *selection);
    int first = (int)fr_kp32_selection_first(*selection);

    g_array_remove_range(program->rows, (guint)first, moved->rows->len);
    distance = CLAMP(distance, -first, (int)program->rows->len - first);
    fr_kp32_program_insert_all(program, (guint)(first + distance), moved);
    selection->anchor.row += distance;
    selection->cursor.row += distance;
}

static void widen_to_whole_loops(const FrKp32Program *program, guint *first, guint *end)
{
    g_autoptr(GArray) outline = fr_kp32_outline(program);

    /* Pairs nest, so the rows that come in bring no further halves with them. */
    for (guint i = *first, selected_end = *end; i < selected_end; i++) {
        int partner = fr_kp32_step(outline, i)->partner;
        if (partner == FR_KP32_NO_ROW)
            continue;
        *first = MIN(*first, (guint)partner);
        *end = MAX(*end, (guint)partner + 1);
    }
}

gboolean fr_kp32_edit_wrap(FrKp32Program *program, FrKp32Selection *selection, GError **error)
{
    guint first = fr_kp32_selection_first(*selection), end = first + selected_rows(program, *selection);

    if (end > first + 1 && is_end(program, end - 1))
        end--;
    widen_to_whole_loops(program, &first, &end);
    for (guint i = first; i < end; i++)
        if (is_end(program, i))
            return fr_fail(error, FR_ERROR_INVALID, _("Line %u ends the program, so it cannot be repeated"),
                           i);

    guint8 counter = free_counter(program, first, end);
    if (!counter)
        return fr_fail(error, FR_ERROR_INVALID,
                       _("All four counters are taken by loops in or around these lines"));
    fr_kp32_program_insert(program, end, &(FrKp32Row){.line = {.command = KP32_NEXT, .counter = counter}});
    fr_kp32_program_insert(
        program, first,
        &(FrKp32Row){.line = {.command = KP32_FOR, .counter = counter, .count = NEW_LOOP_REPEATS}});
    selection->anchor = selection->cursor = (FrKp32Cell){(int)first, FR_KP32_COLUMN_VALUE};
    return TRUE;
}

int fr_kp32_loop_around(const FrKp32Program *program, guint row)
{
    g_autoptr(GArray) outline = fr_kp32_outline(program);

    for (int i = (int)row; i >= 0 && row < outline->len; i--)
        if (fr_kp32_step(outline, i)->partner >= (int)row)
            return i;
    return FR_KP32_NO_ROW;
}

void fr_kp32_edit_unwrap(FrKp32Program *program, FrKp32Selection *selection)
{
    g_autoptr(GArray) outline = fr_kp32_outline(program);
    int opening = fr_kp32_loop_around(program, (guint)selection->cursor.row);

    if (opening == FR_KP32_NO_ROW)
        return;

    int closing = fr_kp32_step(outline, opening)->partner;
    g_array_remove_index(program->rows, (guint)closing);
    g_array_remove_index(program->rows, (guint)opening);
    fr_kp32_select_rows(selection, (guint)opening, (guint)(closing - opening - 1));
    fr_kp32_selection_clamp(selection, program);
}
