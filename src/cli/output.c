#include "cli/output.h"

#include "base/number.h"
#include "base/trace.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 24,
    TRACE_BLOCK = 65536
};

/* The state of the two streams, which are the process's own. */
static gboolean bar_is_shown;
static int output_errno;

static void clear_bar(void)
{
    if (bar_is_shown)
        fputs("\r\033[K", stderr);
    bar_is_shown = FALSE;
}

void cli_say(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *printable = fr_text_printable(message, G_MAXSIZE);
    clear_bar();
    fprintf(stderr, "%s\n", printable);
}

void cli_show_event(FrSeverity severity, const char *message, gpointer data)
{
    if (severity != FR_SEVERITY_INFO)
        cli_say("%s", message);
}

void cli_show_progress(const char *activity, double fraction, gpointer data)
{
    g_autoptr(GString) bar = g_string_new(NULL);

    if (!isatty(STDERR_FILENO))
        return;
    for (int i = 0; i < BAR_WIDTH; i++)
        g_string_append_c(bar, i < (int)(fraction * BAR_WIDTH) ? '#' : '-');
    fprintf(stderr, "\r[%s] %3d%% %s\033[K", bar->str, (int)(fraction * 100), activity);
    bar_is_shown = TRUE;
}

gboolean cli_confirm(const Cli *cli, const char *question, GError **error)
{
    if (cli->yes)
        return TRUE;
    if (!isatty(STDIN_FILENO))
        return fr_fail(error, FR_ERROR_USAGE,
                       _("%s There is no terminal to ask on, so nothing was done: add --yes to go ahead"),
                       question);

    GPollFD fds[] = {{STDIN_FILENO, G_IO_IN, 0}, {g_cancellable_get_fd(cli->interrupted), G_IO_IN, 0}};
    char answer[64] = "";

    clear_bar();
    fprintf(stderr, _("%s [y/N] "), question);
    g_poll(fds, G_N_ELEMENTS(fds), -1);
    g_cancellable_release_fd(cli->interrupted);
    if (!fds[0].revents || read(STDIN_FILENO, answer, sizeof answer - 1) <= 0)
        fputc('\n', stderr);
    return g_ascii_tolower(*g_strchug(answer)) == 'y' || rpmatch(answer) == 1 ||
           fr_fail(error, FR_ERROR_REFUSED, _("Not confirmed, so nothing was done"));
}

void cli_json_text(JsonBuilder *builder, const char *key, const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;

    json_builder_set_member_name(builder, key);
    if (valid)
        json_builder_add_string_value(builder, valid);
    else
        json_builder_add_null_value(builder);
}

void cli_json_number(JsonBuilder *builder, const char *key, gint64 number)
{
    json_builder_add_int_value(json_builder_set_member_name(builder, key), number);
}

void cli_print_json(JsonBuilder *builder)
{
    g_autoptr(JsonNode) root = json_builder_get_root(builder);
    g_autofree char *text = json_to_string(root, FALSE);

    clear_bar();
    /* json-glib leaves some control codes bare, and a terminal would obey them. */
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        if (g_unichar_iscntrl(g_utf8_get_char(at)))
            printf("\\u%04x", g_utf8_get_char(at));
        else
            fwrite(at, 1, (gsize)(g_utf8_next_char(at) - at), stdout);
    }
    putchar('\n');
}

void cli_print_facts(const Cli *cli, const FrFacts *facts)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    clear_bar();
    for (guint i = 0; i < facts->len; i++) {
        const FrFact *fact = facts->pdata[i];
        if (!cli->json)
            printf("%s: %s\n", fact->label, fact->text);
        else if (fact->is_number)
            cli_json_number(builder, fact->key, g_ascii_strtoll(fact->value, NULL, 10));
        else
            cli_json_text(builder, fact->key, fact->value);
    }
    if (cli->json)
        cli_print_json(json_builder_end_object(builder));
}

void cli_trace_init(CliTrace *trace, const Cli *cli, const FrModel *model)
{
    *trace = (CliTrace){model->signals, cli->json, -1, g_string_new(cli->json ? "" : FR_TRACE_HEADER),
                        g_hash_table_new(NULL, NULL)};
}

gboolean cli_trace_flush(CliTrace *trace)
{
    if (fwrite(trace->pending->str, 1, trace->pending->len, stdout) != trace->pending->len ||
        fflush(stdout) != 0)
        output_errno = errno;
    g_string_truncate(trace->pending, 0);
    return output_errno == 0;
}

gboolean cli_trace_add(const FrSample *sample, gpointer data)
{
    CliTrace *trace = data;
    const char *name = g_hash_table_lookup(trace->names, GUINT_TO_POINTER(sample->signal));

    if (!name) {
        name = fr_signal_name(trace->groups, sample->signal);
        g_hash_table_insert(trace->names, GUINT_TO_POINTER(sample->signal), (gpointer)name);
    }
    if (trace->origin_us < 0)
        trace->origin_us = sample->time_us;
    if (trace->json) {
        fr_append_fixed(g_string_append(trace->pending, "{\"time_ms\":"), sample->time_us - trace->origin_us,
                        3);
        g_string_append_printf(trace->pending, ",\"signal\":\"%s\",\"value\":%d}\n", name, sample->value);
    } else {
        fr_trace_append_row(trace->pending, sample->time_us - trace->origin_us, name, sample->value);
    }
    return trace->pending->len < TRACE_BLOCK || cli_trace_flush(trace);
}

void cli_trace_clear(CliTrace *trace)
{
    g_string_free(trace->pending, TRUE);
    g_hash_table_unref(trace->names);
}

gboolean cli_flush(GError **error)
{
    clear_bar();
    if (fflush(stdout) != 0)
        output_errno = errno;
    return output_errno == 0 || output_errno == EPIPE ||
           fr_fail(error, FR_ERROR_INVALID, _("Cannot write the results: %s"), g_strerror(output_errno));
}
