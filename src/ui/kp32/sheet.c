#include "ui/kp32/sheet.h"

#include "devices/kp32/cells.h"
#include "devices/kp32/device.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

enum {
    CHANGED,
    SELECTED,
    SIGNAL_COUNT
};

static guint signals[SIGNAL_COUNT];

G_DEFINE_FINAL_TYPE(FrKp32Sheet, fr_kp32_sheet, G_TYPE_OBJECT)

void fr_kp32_sheet_select(FrKp32Sheet *self, FrKp32Selection selection)
{
    fr_kp32_selection_clamp(&selection, self->program);
    self->selection = selection;
    g_signal_emit(self, signals[SELECTED], 0);
}

void fr_kp32_sheet_move_cursor(FrKp32Sheet *self, FrKp32Cell cell, gboolean extend)
{
    fr_kp32_sheet_select(self, (FrKp32Selection){extend ? self->selection.anchor : cell, cell});
}

static guint row_at_file_line(const FrKp32Program *program, guint file_line)
{
    guint row = 0;

    while (row + 1 < program->rows->len && fr_kp32_row(program, row)->file_line < file_line)
        row++;
    return row;
}

static void place_problems(FrKp32Sheet *self)
{
    const FrDiagnostics *diagnostics = fr_document_get_diagnostics(self->document);

    g_array_set_size(self->problems, 0);
    g_array_set_size(self->problems, self->program->rows->len);
    for (guint i = 0; self->problems->len > 0 && i < fr_diagnostics_count(diagnostics); i++) {
        const FrDiagnostic *found = fr_diagnostics_get(diagnostics, i);
        FrKp32Problem *problem =
            &g_array_index(self->problems, FrKp32Problem, row_at_file_line(self->program, found->place.line));

        if (!problem->message || found->severity > problem->severity) {
            g_free(problem->message);
            *problem = (FrKp32Problem){found->severity, g_strdup(found->message)};
        }
    }
}

static void suggest_labels(FrKp32Sheet *self)
{
    g_autoptr(GHashTable) labels = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    for (int i = 0; i < KP32_OUTPUTS; i++)
        if (self->program->names[i])
            g_hash_table_insert(labels, GUINT_TO_POINTER(FR_SIGNAL(FR_KP32_OUT, i + 1)),
                                g_strdup(self->program->names[i]));
    fr_station_suggest_labels(self->station, g_steal_pointer(&labels));
}

static int first_difference(const FrKp32Program *a, const FrKp32Program *b)
{
    guint shared = MIN(a->rows->len, b->rows->len);

    for (guint i = 0; i < shared; i++)
        if (!fr_kp32_line_equal(fr_kp32_row(a, i)->line, fr_kp32_row(b, i)->line) ||
            g_strcmp0(fr_kp32_row(a, i)->comment, fr_kp32_row(b, i)->comment) != 0)
            return (int)i;
    return a->rows->len == b->rows->len ? FR_KP32_NO_ROW : (int)shared;
}

static void follow_document(FrKp32Sheet *self)
{
    const FrProgram *checked = fr_document_get_program(self->document);
    g_autoptr(FrKp32Program) before = self->program;

    self->program = checked ? fr_kp32_program_copy(checked->data) : fr_kp32_program_new();
    g_clear_pointer(&self->outline, g_array_unref);
    self->outline = fr_kp32_outline(self->program);
    place_problems(self);
    if (checked)
        suggest_labels(self);

    /* What undo or the text view has changed may be out of sight. */
    int changed = before && !self->committing ? first_difference(before, self->program) : FR_KP32_NO_ROW;
    if (changed != FR_KP32_NO_ROW) {
        self->selection.cursor.row = changed;
        self->selection.anchor = self->selection.cursor;
    }
    fr_kp32_selection_clamp(&self->selection, self->program);
    g_signal_emit(self, signals[CHANGED], 0);
    g_signal_emit(self, signals[SELECTED], 0);
}

static void go_to_top(FrKp32Sheet *self)
{
    fr_kp32_sheet_move_cursor(self, (FrKp32Cell){0, FR_KP32_COLUMN_VALUE}, FALSE);
}

static void reveal(FrKp32Sheet *self, const FrPlace *place)
{
    fr_kp32_sheet_move_cursor(
        self, (FrKp32Cell){(int)row_at_file_line(self->program, place->line), FR_KP32_COLUMN_COMMAND}, FALSE);
}

static gboolean can_be_read(FrKp32Sheet *self, const char *text)
{
    g_autoptr(FrSource) source = fr_source_new_from_text(fr_document_get_source_path(self->document), text);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrKp32Program) read =
        fr_source_check_text(source, diagnostics) ? fr_kp32_read_text(source, NULL, diagnostics) : NULL;

    if (!read)
        fr_station_say(self->station, _("Nothing was changed: %s"),
                       fr_diagnostics_get(diagnostics, 0)->message);
    return read != NULL;
}

gboolean fr_kp32_sheet_commit(FrKp32Sheet *self, const FrKp32Program *edited, FrKp32Selection selection)
{
    g_autofree char *before = fr_kp32_write_text(self->program), *after = fr_kp32_write_text(edited);

    /* The empty table that stands for an unreadable text must never take that text's place. */
    if (!fr_document_get_program(self->document) || !can_be_read(self, after))
        return FALSE;
    if (g_str_equal(before, after)) {
        fr_kp32_sheet_select(self, selection);
        return TRUE;
    }
    self->selection = selection;
    self->committing = TRUE;
    fr_document_replace_text(self->document, after);
    self->committing = FALSE;
    return TRUE;
}

void fr_kp32_sheet_switch(FrKp32Sheet *self, gboolean on)
{
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->program);

    fr_kp32_edit_switch(edited, self->selection, on);
    fr_kp32_sheet_commit(self, edited, self->selection);
}

void fr_kp32_sheet_move_rows(FrKp32Sheet *self, int distance)
{
    g_autoptr(FrKp32Program) edited = fr_kp32_program_copy(self->program);
    FrKp32Selection selection = self->selection;

    fr_kp32_edit_move(edited, &selection, distance);
    fr_kp32_sheet_commit(self, edited, selection);
}

FrKp32Step fr_kp32_sheet_cursor_step(FrKp32Sheet *self)
{
    return self->outline->len ? *fr_kp32_step(self->outline, self->selection.cursor.row) : (FrKp32Step){0};
}

char *fr_kp32_sheet_describe(FrKp32Sheet *self, FrKp32Cell cell)
{
    g_autofree char *words = fr_kp32_cell_describe(self->program, self->outline, cell);
    const FrKp32Problem *problem =
        cell.row < (int)self->problems->len ? &g_array_index(self->problems, FrKp32Problem, cell.row) : NULL;

    if (!problem || !problem->message)
        return g_steal_pointer(&words);
    return g_strdup_printf(problem->severity == FR_SEVERITY_ERROR ? _("%s. Error: %s") : _("%s. Warning: %s"),
                           words, problem->message);
}

static void clear_problem(gpointer problem)
{
    g_free(((FrKp32Problem *)problem)->message);
}

static void fr_kp32_sheet_finalize(GObject *object)
{
    FrKp32Sheet *self = FR_KP32_SHEET(object);

    fr_kp32_program_free(self->program);
    g_array_unref(self->outline);
    g_array_unref(self->problems);
    g_object_unref(self->document);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_kp32_sheet_parent_class)->finalize(object);
}

static void fr_kp32_sheet_class_init(FrKp32SheetClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_kp32_sheet_finalize;
    signals[CHANGED] =
        g_signal_new("changed", FR_TYPE_KP32_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[SELECTED] =
        g_signal_new("selected", FR_TYPE_KP32_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fr_kp32_sheet_init(FrKp32Sheet *self)
{
    self->problems = g_array_new(FALSE, TRUE, sizeof(FrKp32Problem));
    g_array_set_clear_func(self->problems, clear_problem);
}

FrKp32Sheet *fr_kp32_sheet_new(FrStation *station, FrDocument *document)
{
    FrKp32Sheet *self = g_object_new(FR_TYPE_KP32_SHEET, NULL);

    self->station = g_object_ref(station);
    self->document = g_object_ref(document);
    follow_document(self);
    go_to_top(self);
    g_signal_connect_object(document, "checked", G_CALLBACK(follow_document), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "loaded", G_CALLBACK(go_to_top), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
    return self;
}
