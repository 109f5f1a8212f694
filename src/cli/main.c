#include "cli/cli.h"
#include "cli/output.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <signal.h>

typedef enum {
    STATUS_DONE,
    STATUS_BAD_INPUT,
    STATUS_BAD_USAGE,
    STATUS_DEVICE_FAILED
} Status;

const CliCommand cli_general_commands[] = {
    {"ports", "", N_("List the serial ports"), 0, 0, 0, cli_ports},
    {"detect", "", N_("Name the device on a port, changing nothing in it"), 0, 0, CLI_PORT, cli_detect},
    {0},
};

const CliCommand cli_device_commands[] = {
    {"info", "", N_("Identify the unit and show its state"), 0, 0, CLI_PORT, cli_info},
    {"get", "SIGNAL...", N_("Read signals"), 1, G_MAXUINT, CLI_PORT, cli_get},
    {"set", "SIGNAL=VALUE...", N_("Set signals"), 1, G_MAXUINT, CLI_PORT, cli_set},
    {"send", "TEXT", N_("Send one command and print the reply"), 1, G_MAXUINT, CLI_PORT, cli_send},
    {"monitor", "[SIGNAL...]", N_("Print the signals as a trace while they change"), 0, G_MAXUINT,
     CLI_PORT | CLI_DURATION | CLI_WATCH, cli_monitor},
    {"upload", "FILE", N_("Back up the unit, write a file to it and verify it"), 1, 1,
     CLI_PORT | CLI_START | CLI_UPLOAD_FIELDS, cli_upload},
    {"download", "FILE", N_("Save what the unit holds"), 1, 1, CLI_PORT, cli_download},
    {"backups", "", N_("List the backups by date and unit; upload one to restore it"), 0, 0, 0, cli_backups},
    {"compare", "FILE FILE", N_("List the differences between two backups or files"), 2, 2, 0, cli_compare},
    {"flash", "[IMAGE]", N_("Update Ferrule firmware, to the bundled version unless an image is named"), 0, 1,
     CLI_PORT, cli_flash},
    {"check", "FILE", N_("List a file’s problems"), 1, 1, 0, cli_check},
    {"build", "FILE -o OUT", N_("Compile or convert a file, by the extension of OUT"), 1, 1, CLI_OUTPUT,
     cli_build},
    {"trace", "FILE [SIGNAL...]", N_("Run a file with no unit and print a trace"), 1, G_MAXUINT,
     CLI_DURATION | CLI_INPUTS, cli_trace},
    {"simulate", "", N_("Act as a unit on a pseudo-terminal or a loopback socket"), 0, 0,
     CLI_SERVE | CLI_INPUTS, cli_simulate},
    {0},
};

/* The first signal lets the command leave the unit in order and say what it holds; a second ends it. */
static gpointer await_signals(gpointer cancellable)
{
    sigset_t signals;
    int caught;

    pthread_sigmask(SIG_BLOCK, NULL, &signals);
    sigwait(&signals, &caught);
    g_cancellable_cancel(cancellable);
    sigwait(&signals, &caught);
    _exit(STATUS_DEVICE_FAILED);
}

static GCancellable *catch_interrupts(void)
{
    GCancellable *cancellable = g_cancellable_new();
    sigset_t signals;

    signal(SIGPIPE, SIG_IGN);
    /* A shell starts a background job with SIGINT ignored, and `simulate &` must still stop on it. */
    signal(SIGINT, SIG_DFL);
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    pthread_sigmask(SIG_SETMASK, &signals, NULL);
    g_thread_unref(g_thread_new("signals", await_signals, g_object_ref(cancellable)));
    return cancellable;
}

static Status status_of(const GError *error)
{
    if (g_error_matches(error, FR_ERROR, FR_ERROR_USAGE) || error->domain == G_OPTION_ERROR)
        return STATUS_BAD_USAGE;
    return g_error_matches(error, FR_ERROR, FR_ERROR_INVALID) ? STATUS_BAD_INPUT : STATUS_DEVICE_FAILED;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Cli cli = {.interrupted = catch_interrupts()};
    Status status = STATUS_DONE;

    fr_set_up_language();
    g_set_prgname("ferrulectl");
    if (!cli_parse(&cli, argv, &error) || (!cli.help_shown && !cli.command->run(&cli, &error)) ||
        !cli_flush(&error))
        status = status_of(error);
    if (error && !cli.already_explained)
        cli_say("ferrulectl: %s", error->message);
    if (status == STATUS_BAD_USAGE)
        cli_say(_("Run “ferrulectl --help” for the commands and their options."));
    cli_clear(&cli);
    return (int)status;
}
