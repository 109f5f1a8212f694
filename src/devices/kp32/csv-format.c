/* `.csv`: a row for each command. The last line of a comment cell stands beside the command, the others
 * above it. */
#include "devices/kp32/program.h"

#include "base/csv.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <string.h>

static const char *const command_names[] = {[KP32_STATE] = "state", [KP32_FOR] = "for", [KP32_NEXT] = "next"};

typedef struct {
    FrCsv *csv;
    FrDiagnostics *diagnostics;
    int command, seconds, counter, repeats, comment;
    int outputs[KP32_OUTPUTS];
} Table;

gboolean fr_kp32_recognise_csv(const FrSource *source)
{
    g_autoptr(FrCsv) csv = fr_csv_open(source, (const char *const[]){"command", "seconds", NULL}, NULL);
    return csv != NULL;
}

gboolean fr_kp32_parse_output_cell(const char *cell, gboolean *on)
{
    static const char *const on_words[] = {"x", "×", "on", "true", "yes", NULL};
    static const char *const off_words[] = {"", "-", "off", "false", "no", NULL};
    g_autofree char *latin = fr_text_latinise(cell);
    g_autofree char *word = g_ascii_strdown(g_strstrip(latin), -1);
    gint64 number = -1;

    fr_parse_fixed(word, 0, &number, NULL);
    *on = number == 1 || g_strv_contains(on_words, word);
    return *on || number == 0 || g_strv_contains(off_words, word);
}

static gboolean is_known_column(const Table *table, int column)
{
    for (int i = 0; i < KP32_OUTPUTS; i++)
        if (column == table->outputs[i])
            return TRUE;
    return column == table->command || column == table->seconds || column == table->counter ||
           column == table->repeats || column == table->comment;
}

static void read_header(Table *table, FrKp32Program *program)
{
    FrCsv *csv = table->csv;

    table->command = fr_csv_column(csv, "command");
    table->seconds = fr_csv_column(csv, "seconds");
    table->counter = fr_csv_column(csv, "counter");
    table->repeats = fr_csv_column(csv, "repeats");
    table->comment = fr_csv_column(csv, "comment");
    for (int i = 0; i < KP32_OUTPUTS; i++) {
        g_autofree char *name = g_strdup_printf("out%d", i + 1);
        table->outputs[i] = fr_csv_column(csv, name);
        const char *label = fr_csv_column_label(csv, table->outputs[i]);
        program->names[i] = label && *label ? g_strdup(label) : NULL;
    }
    for (int column = 0; column < fr_csv_column_count(csv); column++) {
        const char *name = fr_csv_column_name(csv, column);
        if (is_known_column(table, column) || !*name)
            continue;
        if (g_str_has_prefix(name, "out"))
            fr_diagnostics_error(table->diagnostics, fr_csv_place(csv, column),
                                 _("There is no output “%s”: the columns are out1 to out32"),
                                 fr_csv_cell(csv, column));
        else
            fr_diagnostics_warning(table->diagnostics, fr_csv_place(csv, column),
                                   _("The column “%s” is not used"), fr_csv_cell(csv, column));
    }
}

static const char *needed_cell(const Table *table, int column, const char *name)
{
    const char *cell = fr_csv_cell(table->csv, column);

    if (!*cell)
        fr_diagnostics_error(table->diagnostics, fr_csv_place(table->csv, column),
                             _("This command needs a value in the column “%s”"), name);
    return *cell ? cell : NULL;
}

static void report(const Table *table, int column, const char *name, const GError *error)
{
    fr_diagnostics_error(table->diagnostics, fr_csv_place(table->csv, column), "%s: %s", name,
                         error->message);
}

static guint read_count(const Table *table, int column, const char *name, guint max)
{
    g_autoptr(GError) error = NULL;
    gint64 value = 0;

    if (needed_cell(table, column, name) && !fr_csv_integer(table->csv, column, 1, max, &value, &error))
        report(table, column, name, error);
    return (guint)value;
}

static guint read_hold(const Table *table)
{
    g_autoptr(GError) error = NULL;
    guint tenths = 0;

    if (!needed_cell(table, table->seconds, "seconds"))
        return 0;

    g_autofree char *seconds = fr_csv_decimal(table->csv, table->seconds, &error);
    if (!seconds || !fr_kp32_parse_hold(seconds, &tenths, &error))
        report(table, table->seconds, "seconds", error);
    return tenths;
}

static guint read_state(const Table *table, Kp32Line *line)
{
    guint tenths = read_hold(table);

    for (int i = 0; i < KP32_OUTPUTS; i++) {
        const char *cell = fr_csv_cell(table->csv, table->outputs[i]);
        gboolean on = FALSE;
        if (*cell && !fr_kp32_parse_output_cell(cell, &on))
            fr_diagnostics_error(table->diagnostics, fr_csv_place(table->csv, table->outputs[i]),
                                 _("out%d: “%s” is neither on (1 or x) nor off (0 or empty)"), i + 1, cell);
        line->outputs |= (on ? 1U : 0U) << i;
    }
    return tenths;
}

/* Returns a state's hold. */
static guint read_line(const Table *table, Kp32Line *line)
{
    const char *command =
        table->command < 0 ? command_names[KP32_STATE] : needed_cell(table, table->command, "command");

    while (command && line->command <= KP32_NEXT &&
           g_ascii_strcasecmp(command, command_names[line->command]) != 0)
        line->command++;
    if (line->command > KP32_NEXT)
        fr_diagnostics_error(table->diagnostics, fr_csv_place(table->csv, table->command),
                             _("Unknown command “%s”: use state, for or next"), command);
    else if (command && line->command == KP32_STATE)
        return read_state(table, line);
    else if (command)
        line->counter = (guint8)read_count(table, table->counter, "counter", KP32_COUNTERS);
    if (line->command == KP32_FOR)
        line->count = (guint16)read_count(table, table->repeats, "repeats", KP32_MAX_COUNT);
    return 0;
}

static gboolean has_only_a_comment(const Table *table)
{
    for (int column = 0; column < fr_csv_cell_count(table->csv); column++)
        if (column != table->comment && is_known_column(table, column) && *fr_csv_cell(table->csv, column))
            return FALSE;
    return TRUE;
}

static gboolean read_row(const Table *table, FrKp32Program *program, GString *comments)
{
    FrPlace place = fr_csv_place(table->csv, table->command);
    const char *last_break = strrchr(comments->str, '\n');
    g_autofree char *heading =
        last_break ? g_strndup(comments->str, (gsize)(last_break - comments->str)) : NULL;
    char *comment = last_break ? (char *)last_break + 1 : comments->str;
    FrKp32Row row = {
        .comment = *comment ? comment : NULL, .file_line = place.line, .file_column = place.column};
    guint tenths = read_line(table, &row.line);

    if (program->rows->len == 0)
        program->description = g_steal_pointer(&heading);
    row.heading = heading;
    if (!fr_kp32_program_add_read_row(program, &row, place.file, table->diagnostics))
        return FALSE;
    if (row.line.command == KP32_STATE)
        fr_kp32_program_set_hold(program, program->rows->len - 1, tenths);
    g_string_truncate(comments, 0);
    return TRUE;
}

FrKp32Program *fr_kp32_read_table(const FrSource *source, const char *column, FrDiagnostics *diagnostics)
{
    guint errors_before = fr_diagnostics_error_count(diagnostics);
    g_autoptr(FrCsv) csv = fr_csv_open(source, (const char *const[]){column, NULL}, diagnostics);
    if (!csv)
        return NULL;

    g_autoptr(FrKp32Program) program = fr_kp32_program_new();
    g_autoptr(GString) comments = g_string_new(NULL);
    Table table = {.csv = csv, .diagnostics = diagnostics};

    read_header(&table, program);
    while (fr_csv_next(csv)) {
        g_string_append(comments, fr_csv_cell(csv, table.comment));
        if (!has_only_a_comment(&table) && !read_row(&table, program, comments))
            return NULL;
        if (comments->len > 0 && comments->str[comments->len - 1] != '\n')
            g_string_append_c(comments, '\n');
    }
    if (fr_diagnostics_error_count(diagnostics) > errors_before)
        return NULL;
    program->footer = comments->len ? g_strndup(comments->str, comments->len - 1) : NULL;
    return g_steal_pointer(&program);
}

gpointer fr_kp32_read_csv(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    FrKp32Program *program = fr_kp32_read_table(source, "command", diagnostics);

    if (program)
        fr_kp32_check(program, source->path, diagnostics);
    return program;
}

static void append_row(GString *text, const FrKp32Program *program, guint index, char separator)
{
    const FrKp32Row *row = fr_kp32_row(program, index);
    const char *comments[] = {index == 0 ? program->description : NULL, row->heading, row->comment,
                              index + 1 == program->rows->len ? program->footer : NULL};
    g_autofree char *comment = NULL;
    gsize start = text->len;

    g_string_append_printf(text, "%s,", command_names[row->line.command]);
    if (row->line.command == KP32_STATE) {
        fr_append_fixed(text, row->line.count, 1);
        g_string_append(text, ",,");
    } else if (row->line.command == KP32_FOR) {
        g_string_append_printf(text, ",%u,%u", row->line.counter, row->line.count);
    } else {
        g_string_append_printf(text, ",%u,", row->line.counter);
    }
    for (int i = 0; i < KP32_OUTPUTS; i++)
        g_string_append(text, row->line.outputs >> i & 1U ? ",1" : ",");
    for (gsize i = 0; i < G_N_ELEMENTS(comments); i++)
        if (comments[i])
            fr_kp32_append_comment(&comment, comments[i]);
    g_string_append_c(text, ',');
    g_strdelimit(text->str + start, ",", separator);
    fr_csv_append_text(text, comment ? comment : "");
    g_string_append_c(text, '\n');
}

char *fr_kp32_write_csv(const FrKp32Program *program)
{
    GString *text = g_string_new("command,seconds,counter,repeats,");

    for (int i = 0; i < KP32_OUTPUTS; i++) {
        g_autofree char *title = program->names[i] ? g_strdup_printf("out%d (%s)", i + 1, program->names[i])
                                                   : g_strdup_printf("out%d", i + 1);
        fr_csv_append_text(text, title);
        g_string_append_c(text, ',');
    }
    g_string_append(text, "comment\n");
    for (guint i = 0; i < program->rows->len; i++)
        append_row(text, program, i, ',');
    return g_string_free(text, FALSE);
}

char *fr_kp32_write_cells(const FrKp32Program *program)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < program->rows->len; i++)
        append_row(text, program, i, '\t');
    return g_string_free(text, FALSE);
}
