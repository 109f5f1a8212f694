/* One run of ferrulectl: what was asked, and the commands that answer it. */
#pragma once

#include "base/error.h"
#include "service/program.h"
#include "service/unit.h"

typedef enum {
    CLI_PORT = 1 << 0, /* with --baud, --timeout and the device's connect fields */
    CLI_DURATION = 1 << 1,
    CLI_WATCH = 1 << 2, /* --rate and the trigger */
    CLI_START = 1 << 3,
    CLI_OUTPUT = 1 << 4,
    CLI_INPUTS = 1 << 5,
    CLI_SERVE = 1 << 6,
    CLI_UPLOAD_FIELDS = 1 << 7,
} CliOptions;

typedef struct Cli Cli;

/* A list of commands ends with one that has no name. */
typedef struct {
    const char *name;
    const char *arguments;
    const char *help; /* N_() */
    guint min_arguments, max_arguments;
    CliOptions options;
    gboolean (*run)(Cli *cli, GError **error);
} CliCommand;

struct Cli {
    const FrDevice *device; /* NULL for a command that has none */
    const FrModel *model;
    const CliCommand *command;
    const FrAction *action; /* when the command is one of the driver's own */
    char **arguments;
    FrValues *values; /* the options that the device declares as fields */
    GCancellable *interrupted;

    char *port, *model_id, *baud, *timeout, *duration, *rate, *output, *inputs, *listen, *state;
    char *trigger, *before, *after;
    gboolean json, yes, start, paced;
    gboolean help_shown;
    gboolean already_explained; /* the error has been printed as diagnostics */
};

extern const CliCommand cli_general_commands[];
extern const CliCommand cli_device_commands[];

/* options.c */
gboolean cli_parse(Cli *cli, char **argv, GError **error);
void cli_clear(Cli *cli);
/* Each leaves the result alone when the option was not given. */
gboolean cli_number_option(const char *name, const char *text, guint min, guint max, guint *value,
                           GError **error);
gboolean cli_duration_ms(const Cli *cli, gint64 *ms, GError **error);

/* help.c */
void cli_print_help(const FrDevice *device);

/* unit-commands.c */
/* The address borrows from `cli`. */
gboolean cli_address(const Cli *cli, FrAddress *address, GError **error);
FrUnit *cli_open_unit(Cli *cli, const FrListener *listener, GError **error);
/* Parses arguments from `first` on as signals, against `model`. With none, all but those flagged `without`.
 */
GArray *cli_signals(const Cli *cli, const FrModel *model, guint first, FrSignalFlags without, GError **error);
gboolean cli_ports(Cli *cli, GError **error);
gboolean cli_info(Cli *cli, GError **error);
gboolean cli_get(Cli *cli, GError **error);
gboolean cli_set(Cli *cli, GError **error);
gboolean cli_send(Cli *cli, GError **error);
gboolean cli_act(Cli *cli, GError **error);

/* detect-command.c */
gboolean cli_detect(Cli *cli, GError **error);

/* monitor-command.c */
gboolean cli_monitor(Cli *cli, GError **error);

/* transfer-commands.c */
/* Shows the review, asks, and writes. After a failure it says what the unit holds. */
gboolean cli_review_and_commit(Cli *cli, FrUpload *upload, FrUnit *unit, GError **error);
gboolean cli_upload(Cli *cli, GError **error);
gboolean cli_download(Cli *cli, GError **error);

/* flash-command.c */
gboolean cli_flash(Cli *cli, GError **error);

/* backup-commands.c */
gboolean cli_backups(Cli *cli, GError **error);
gboolean cli_compare(Cli *cli, GError **error);

/* offline-commands.c */
/* Reads the first argument, printing its problems. */
FrProgram *cli_load_program(Cli *cli, GError **error);
void cli_print_saved(const Cli *cli, const FrProgram *program, const char *path);
gboolean cli_check(Cli *cli, GError **error);
gboolean cli_build(Cli *cli, GError **error);
gboolean cli_trace(Cli *cli, GError **error);
gboolean cli_simulate(Cli *cli, GError **error);
