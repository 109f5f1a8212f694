/* Results to standard output; messages, progress and questions to standard error. */
#pragma once

#include "cli/cli.h"

#include <json-glib/json-glib.h>

/* One line to standard error, with control codes made harmless. */
void cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* An FrListener's two: warnings and errors as messages, and a bar when standard error is a terminal. */
void cli_show_event(FrSeverity severity, const char *message, gpointer data);
void cli_show_progress(const char *activity, double fraction, gpointer data);

/* Asks on a terminal. With --yes it does not ask; with no terminal and no --yes it fails. */
gboolean cli_confirm(const Cli *cli, const char *question, GError **error);

void cli_print_facts(const Cli *cli, const FrFacts *facts);
void cli_print_json(JsonBuilder *builder);
void cli_json_text(JsonBuilder *builder, const char *key, const char *text);
void cli_json_number(JsonBuilder *builder, const char *key, gint64 number);

/* Prints samples as a trace, or with --json as one object a line. */
typedef struct {
    const FrSignalGroup *groups;
    gboolean json;
    gint64 origin_us;
    GString *pending;
    GHashTable *names;
} CliTrace;

void cli_trace_init(CliTrace *trace, const Cli *cli, const FrModel *model);
/* Both return FALSE once standard output takes no more. */
gboolean cli_trace_add(const FrSample *sample, gpointer trace);
gboolean cli_trace_flush(CliTrace *trace);
void cli_trace_clear(CliTrace *trace);

/* Fails if the results could not all be written. A reader that has left, as `head` does, is no failure. */
gboolean cli_flush(GError **error);
