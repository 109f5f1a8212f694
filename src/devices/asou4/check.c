/* What can be told of a listing without running it. */
#include "devices/asou4/program.h"

#include "devices/asou4/instructions.h"

#include <glib/gi18n.h>

typedef struct {
    const FrAsou4Program *program;
    Asou4Memory memory;
    const char *file;
    FrDiagnostics *diagnostics;
    guint8 seen[ASOU4_MOST_COMMANDS]; /* a bit for each depth of calls at which the command is reached */
    guint8 reported[ASOU4_MOST_COMMANDS];
    guint chain[ASOU4_STACK + 1]; /* the procedures entered on the way here */
    GArray *task_starts;          /* indexes still to follow */
    gboolean in_main_task;
} Checker;

static FrPlace place_of(const Checker *checker, guint index)
{
    return (FrPlace){checker->file, MAX(checker->program->lines[index], 1), 1};
}

static gboolean is_unreported(Checker *checker, guint index)
{
    gboolean was_reported = checker->reported[index];

    checker->reported[index] = TRUE;
    return !was_reported;
}

/* The index of the command at `target`, or -1 if there is none. */
static int index_of(const Checker *checker, Asou4Counter target)
{
    if (target.command < 1 || target.command > checker->memory.commands)
        return -1;

    guint index = asou4_place_index((Asou4Place){(guint8)target.segment, (guint8)target.command});
    return checker->program->image.commands[index].code == ASOU4_EMPTY ? -1 : (int)index;
}

static void check_command(Checker *checker, guint index)
{
    Asou4Command command = checker->program->image.commands[index];
    Asou4Counter target;

    if (command.code == ASOU4_WAITNUMBER && command.operands[1] != 1)
        fr_diagnostics_warning(checker->diagnostics, place_of(checker, index),
                               _("By the manual’s formula this operand has no effect on the wait"));
    if (!fr_asou4_command_target(command, asou4_place_at(index), &target) || index_of(checker, target) >= 0)
        return;
    if (target.command < 1 || target.command > checker->memory.commands)
        fr_diagnostics_error(checker->diagnostics, place_of(checker, index),
                             _("This jump leaves its segment: it leads to command %d"), target.command);
    else
        fr_diagnostics_error(checker->diagnostics, place_of(checker, index),
                             _("This leads to command %d of segment %d, which is empty"), target.command,
                             target.segment);
}

static void follow(Checker *checker, guint entry, guint depth, gboolean is_certain);

/* A procedure may call itself, if some condition can end that. */
static void follow_call(Checker *checker, guint index, guint target, guint depth, gboolean is_certain)
{
    gboolean recurs = FALSE;

    for (guint i = 0; i <= depth; i++)
        recurs |= checker->chain[i] == target;
    if (recurs && !is_certain)
        return;
    if (!recurs && depth < ASOU4_STACK)
        follow(checker, target, depth + 1, is_certain);
    else if (is_unreported(checker, index))
        fr_diagnostics_error(checker->diagnostics, place_of(checker, index),
                             _("Calls are nested too deep here: a task’s stack holds %d"), ASOU4_STACK);
}

static gboolean is_conditional(guint8 code)
{
    return code == ASOU4_JNZ || code == ASOU4_DJNZ || code == ASOU4_JTIMER;
}

/* Any task but the main one may end itself with “kill”. */
static gboolean goes_on(const Checker *checker, guint8 code)
{
    return (code != ASOU4_KILL || checker->in_main_task) && code != ASOU4_JUMP && code != ASOU4_SKIP &&
           code != ASOU4_JUMPSEG && code != ASOU4_RETURN && code != ASOU4_STOP;
}

static void follow_on(Checker *checker, guint index, GArray *pending)
{
    Asou4Place at = asou4_place_at(index);
    int next = index_of(checker, (Asou4Counter){at.segment, (gint16)(at.command + 1)});

    if (next >= 0)
        g_array_append_val(pending, next);
    else if (is_unreported(checker, index))
        fr_diagnostics_warning(checker->diagnostics, place_of(checker, index),
                               _("No command follows this one, so the unit will stop with an error: end with "
                                 "“stop” or a jump"));
}

/* `is_certain` holds while no condition has been met on the way. */
static void follow(Checker *checker, guint entry, guint depth, gboolean is_certain)
{
    g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(guint));

    checker->chain[depth] = entry;
    g_array_append_val(pending, entry);
    for (guint i = 0; i < pending->len; i++) {
        guint index = g_array_index(pending, guint, i);
        Asou4Command command = checker->program->image.commands[index];
        Asou4Counter counter;
        int target = fr_asou4_command_target(command, asou4_place_at(index), &counter)
                         ? index_of(checker, counter)
                         : -1;

        if (checker->seen[index] >> depth & 1)
            continue;
        checker->seen[index] |= (guint8)(1U << depth);
        is_certain &= !is_conditional(command.code);
        if (target >= 0 && command.code == ASOU4_CALL)
            follow_call(checker, index, (guint)target, depth, is_certain);
        else if (target >= 0)
            g_array_append_val(command.code == ASOU4_START ? checker->task_starts : pending, target);
        if (command.code == ASOU4_RETURN && depth == 0 && is_unreported(checker, index))
            fr_diagnostics_warning(checker->diagnostics, place_of(checker, index),
                                   _("This return can be reached with no call before it"));
        if (goes_on(checker, command.code))
            follow_on(checker, index, pending);
    }
}

void fr_asou4_check(const FrAsou4Program *program, Asou4Memory memory, const char *file,
                    FrDiagnostics *diagnostics)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    Checker checker = {program, memory, file, diagnostics, .task_starts = starts};

    if (program->used == 0) {
        fr_diagnostics_error(diagnostics, (FrPlace){file, 1, 1}, _("The program has no commands"));
        return;
    }
    for (guint i = 0; i < ASOU4_START_POINTS; i++) {
        Asou4Place place = program->image.settings.starts[i];
        int index = index_of(&checker, (Asou4Counter){place.segment, place.command});

        if (index < 0) {
            fr_diagnostics_error(diagnostics, (FrPlace){file, 1, 1},
                                 _("Start point %u is command %u of segment %u, which is empty"), i + 1,
                                 place.command, place.segment);
            break;
        }
        g_array_append_val(starts, index);
    }
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        check_command(&checker, i);
    for (guint i = 0, start_points = starts->len; i < starts->len; i++) {
        checker.in_main_task = i < start_points;
        follow(&checker, g_array_index(starts, guint, i), 0, TRUE);
    }
}
