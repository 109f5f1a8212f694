/* `.kp32`: one command a line, `;` comments, and `; out1 = name` to name an output. */
#include "devices/kp32/program.h"

#include "devices/kp32/protocol.h"

#include <string.h>

static gboolean take_output_name(FrKp32Program *program, const char *comment)
{
    if (g_ascii_strncasecmp(comment, "out", 3) != 0 || !g_ascii_isdigit(comment[3]))
        return FALSE;

    char *rest;
    guint64 number = g_ascii_strtoull(comment + 3, &rest, 10);
    rest += strspn(rest, " \t");
    if (*rest != '=' || !rest[1] || number < 1 || number > KP32_OUTPUTS || program->names[number - 1])
        return FALSE;
    program->names[number - 1] = g_strstrip(g_strdup(rest + 1));
    return TRUE;
}

/* Ends `line` at its comment, and returns that, or NULL. */
static char *cut_comment(char *line)
{
    char *mark = strchr(line, ';');

    if (!mark)
        return NULL;
    *mark = '\0';
    return g_strstrip(mark + 1);
}

static const char *skip_spaces(const char *text)
{
    while (g_ascii_isspace(*text))
        text++;
    return text;
}

static gboolean parse_command(const char *text, FrKp32Row *row, const char *file, FrDiagnostics *diagnostics)
{
    g_autofree char *latin = fr_text_latinise(text);
    g_autoptr(GError) error = NULL;
    const char *fault;

    row->file_column = fr_text_column(latin, skip_spaces(latin));
    if (fr_kp32_line_parse(latin, &row->line, &fault, &error))
        return TRUE;
    fr_diagnostics_error(diagnostics, (FrPlace){file, row->file_line, fr_text_column(latin, fault)}, "%s",
                         error->message);
    return FALSE;
}

static char *take_comments(GString *comments)
{
    char *text = comments->len ? g_strndup(comments->str, comments->len - 1) : NULL;
    g_string_truncate(comments, 0);
    return text;
}

static void add_to_description(GString *description, GString *comments)
{
    g_string_append(description, comments->str);
    g_string_truncate(comments, 0);
}

gpointer fr_kp32_read_text(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    g_autoptr(FrKp32Program) program = fr_kp32_program_new();
    g_autoptr(GString) comments = g_string_new(NULL);
    g_autoptr(GString) description = g_string_new(NULL);
    const char *cursor = source->text;
    gboolean whole = TRUE, has_gap = FALSE;

    for (guint number = 1; *cursor && !fr_diagnostics_is_full(diagnostics); number++) {
        g_autofree char *line = fr_text_next_line(&cursor);
        char *comment = cut_comment(line);

        if (!*skip_spaces(line)) {
            if (comment && !take_output_name(program, comment))
                g_string_append_c(g_string_append(comments, comment), '\n');
            /* A blank line parts the description from the first row's own heading. */
            if (!comment && program->rows->len == 0) {
                add_to_description(description, comments);
                has_gap = TRUE;
            }
            continue;
        }
        if (program->rows->len == 0 && !has_gap)
            add_to_description(description, comments);

        g_autofree char *heading = take_comments(comments);
        FrKp32Row row = {
            .comment = comment && *comment ? comment : NULL, .heading = heading, .file_line = number};
        if (!parse_command(line, &row, source->path, diagnostics))
            whole = FALSE;
        else if (!fr_kp32_program_add_read_row(program, &row, source->path, diagnostics))
            return NULL;
    }
    if (!whole)
        return NULL;
    if (program->rows->len == 0)
        add_to_description(description, comments);
    program->description = take_comments(description);
    program->footer = take_comments(comments);
    fr_kp32_check(program, source->path, diagnostics);
    return g_steal_pointer(&program);
}

gboolean fr_kp32_recognise_text(const FrSource *source)
{
    for (const char *cursor = source->text; *cursor;) {
        g_autofree char *line = fr_text_next_line(&cursor);
        Kp32Line parsed;

        cut_comment(line);
        if (*skip_spaces(line))
            return fr_kp32_line_parse(line, &parsed, NULL, NULL);
    }
    return FALSE;
}

/* A name or a comment must not break out of its line. */
static void append_on_one_line(GString *text, const char *words)
{
    for (; *words; words++)
        g_string_append_c(text, (char)(g_ascii_iscntrl(*words) && *words != '\t' ? ' ' : *words));
}

static void append_comment_lines(GString *text, const char *comments)
{
    for (const char *at = comments; at; at = strchr(at, '\n') ? strchr(at, '\n') + 1 : NULL) {
        g_autofree char *line = g_strndup(at, strcspn(at, "\n"));
        g_string_append(text, *line ? "; " : ";");
        append_on_one_line(text, line);
        g_string_append_c(text, '\n');
    }
}

static void append_row(GString *text, const FrKp32Row *row)
{
    g_autofree char *command = fr_kp32_line_format(row->line);

    if (row->heading && !g_str_has_suffix(text->str, "\n\n"))
        g_string_append_c(text, '\n');
    append_comment_lines(text, row->heading);
    if (row->comment) {
        g_string_append_printf(text, "%-21s  ; ", command);
        append_on_one_line(text, row->comment);
    } else {
        g_string_append(text, command);
    }
    g_string_append_c(text, '\n');
}

char *fr_kp32_write_text(const FrKp32Program *program)
{
    GString *text = g_string_new(NULL);

    append_comment_lines(text, program->description);
    for (int i = 0; i < KP32_OUTPUTS; i++) {
        if (!program->names[i])
            continue;
        g_string_append_printf(text, "; out%d = ", i + 1);
        append_on_one_line(text, program->names[i]);
        g_string_append_c(text, '\n');
    }
    if (text->len > 0)
        g_string_append_c(text, '\n');
    for (guint i = 0; i < program->rows->len; i++)
        append_row(text, fr_kp32_row(program, i));
    append_comment_lines(text, program->footer);
    return g_string_free(text, FALSE);
}
