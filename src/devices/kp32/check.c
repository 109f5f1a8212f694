#include "devices/kp32/program.h"

#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

typedef struct {
    const FrKp32Program *program;
    const char *file;
    FrDiagnostics *diagnostics;
    GArray *open; /* the rows of the FORs not yet closed, outermost first */
} Checker;

static FrPlace place_of(const Checker *checker, guint index)
{
    const FrKp32Row *row = fr_kp32_row(checker->program, index);
    return (FrPlace){checker->file, row->file_line, row->file_column};
}

static Kp32Line line_at(const Checker *checker, guint index)
{
    return fr_kp32_row(checker->program, index)->line;
}

static guint open_row(const Checker *checker, guint depth)
{
    return g_array_index(checker->open, guint, depth);
}

static int depth_of_counter(const Checker *checker, guint counter)
{
    for (guint depth = checker->open->len; depth-- > 0;)
        if (line_at(checker, open_row(checker, depth)).counter == counter)
            return (int)depth;
    return -1;
}

static void check_for(Checker *checker, guint index)
{
    Kp32Line line = line_at(checker, index);

    if (line.count == 0)
        fr_diagnostics_error(checker->diagnostics, place_of(checker, index),
                             _("A loop cannot repeat 0 times: give 1 to 9999"));
    if (depth_of_counter(checker, line.counter) >= 0)
        fr_diagnostics_error(checker->diagnostics, place_of(checker, index),
                             _("Counter %u is already in use by a loop around this one"), line.counter);
    g_array_append_val(checker->open, index);
}

static void check_next(Checker *checker, guint index)
{
    guint counter = line_at(checker, index).counter;
    int depth = depth_of_counter(checker, counter);

    if (depth < 0) {
        fr_diagnostics_error(checker->diagnostics, place_of(checker, index),
                             _("NEXT without FOR: no loop on counter %u is open here"), counter);
        return;
    }
    if ((guint)depth + 1 < checker->open->len)
        fr_diagnostics_error(
            checker->diagnostics, place_of(checker, index),
            _("The loops cross: the inner loop on counter %u must end before the one on counter %u"),
            line_at(checker, open_row(checker, checker->open->len - 1)).counter, counter);
    g_array_remove_index(checker->open, (guint)depth);
}

static gboolean is_closed_below(const Checker *checker, guint index, guint counter)
{
    for (; index < checker->program->rows->len; index++)
        if (line_at(checker, index).counter == counter)
            return line_at(checker, index).command == KP32_NEXT;
    return FALSE;
}

/* Another program may follow an end, and its loops are its own. */
static void report_unclosed_loops(Checker *checker, guint index)
{
    for (guint depth = 0; depth < checker->open->len;) {
        guint counter = line_at(checker, open_row(checker, depth)).counter;
        if (is_closed_below(checker, index, counter)) {
            depth++;
            continue;
        }
        fr_diagnostics_error(checker->diagnostics, place_of(checker, open_row(checker, depth)),
                             _("FOR without NEXT: the loop on counter %u is never closed"), counter);
        g_array_remove_index(checker->open, depth);
    }
}

static void check_ending(const Checker *checker)
{
    guint count = checker->program->rows->len;

    if (count == 0)
        fr_diagnostics_error(checker->diagnostics, (FrPlace){checker->file, 1, 1},
                             _("The program has no commands"));
    else if (count > KP32_LINES)
        fr_diagnostics_error(checker->diagnostics, place_of(checker, KP32_LINES),
                             _("The program has %u lines, and the unit holds %d"), count, KP32_LINES);
    else if (fr_kp32_line_is_end(line_at(checker, count - 1)))
        return;
    else if (count == KP32_LINES)
        fr_diagnostics_error(
            checker->diagnostics, place_of(checker, count - 1),
            _("The program runs off the end of memory: its last line must be a state with a time of 0"));
    else
        fr_diagnostics_warning(checker->diagnostics, place_of(checker, count - 1),
                               _("The program has no end (a state with a time of 0), so it runs on into a "
                                 "blank line that switches all outputs off"));
}

void fr_kp32_check(const FrKp32Program *program, const char *file, FrDiagnostics *diagnostics)
{
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));
    Checker checker = {program, file, diagnostics, open};

    for (guint i = 0; i < program->rows->len; i++) {
        Kp32Line line = line_at(&checker, i);
        if (line.command == KP32_FOR) {
            check_for(&checker, i);
        } else if (line.command == KP32_NEXT) {
            check_next(&checker, i);
        } else if (fr_kp32_line_is_end(line)) {
            report_unclosed_loops(&checker, i);
            if (open->len > 0)
                fr_diagnostics_warning(
                    diagnostics, place_of(&checker, i),
                    _("A time of 0 ends the program here, so the loop around it never repeats"));
        }
    }
    report_unclosed_loops(&checker, program->rows->len);
    check_ending(&checker);
}
