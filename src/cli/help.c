#include "cli/cli.h"

#include "devices/registry.h"

#include <glib/gi18n.h>
#include <stdio.h>

static void print_entry(const char *name, const char *arguments, const char *help)
{
    g_autofree char *usage = g_strconcat(name, " ", arguments, NULL);
    printf("  %-26s %s\n", usage, help);
}

static void print_commands(const CliCommand *commands)
{
    for (; commands->name; commands++)
        print_entry(commands->name, commands->arguments, _(commands->help));
}

static void print_actions(const FrDevice *device)
{
    for (const FrAction *action = device->actions; action && action->id; action++) {
        g_autoptr(GString) arguments = g_string_new(NULL);
        for (const FrField *field = action->fields; field && field->id; field++) {
            g_autofree char *name = g_ascii_strup(field->id, -1);
            if (field->kind != FR_FIELD_FLAG)
                g_string_append_printf(arguments, field->fallback ? "[%s] " : "%s ", name);
        }
        print_entry(action->id, arguments->str, _(action->help));
    }
}

static void print_device(const FrDevice *device)
{
    printf("\n%s\n", _("This device’s own commands:"));
    print_actions(device);
    printf("\n%s\n", _("Signals:"));
    for (const FrSignalGroup *group = device->models->signals; group->prefix; group++) {
        g_autofree char *name = group->count ? g_strdup_printf("%s%u..%s%u", group->prefix, group->first,
                                                               group->prefix, group->first + group->count - 1)
                                             : g_strdup(group->prefix);
        g_autofree char *title = group->flags & FR_SIGNAL_SIMULATED
                                     ? g_strdup_printf(_("%s (demo and trace only)"), _(group->title))
                                     : g_strdup(_(group->title));
        print_entry(name, "", title);
    }
    printf("\n%s\n", _("Files:"));
    for (const FrProgramKind *const *kind = device->kinds; *kind; kind++) {
        for (const FrFormat *format = (*kind)->formats; format->extension; format++) {
            g_autofree char *name = g_strconcat(".", format->extension, NULL);
            print_entry(name, "", _(format->title));
        }
    }
    if (device->models[1].id) {
        printf("\n%s\n", _("Models, for --model:"));
        for (const FrModel *model = device->models; model->id; model++)
            print_entry(model->id, "", model->name);
    }
}

void cli_print_help(const FrDevice *device)
{
    printf(_("Usage: ferrulectl %s COMMAND [ARGUMENT...] [OPTION...]\n"), device ? device->id : "[DEVICE]");
    if (!device) {
        printf("\n%s\n", _("Devices:"));
        for (const FrDevice *const *each = fr_devices; *each; each++) {
            g_autofree char *title = g_strdup_printf("%s: %s", (*each)->name, _((*each)->summary));
            print_entry((*each)->id, "", title);
        }
        printf("\n%s\n", _("Commands with no device:"));
        print_commands(cli_general_commands);
    }
    printf("\n%s\n", _("Commands for every device:"));
    print_commands(cli_device_commands);
    if (device)
        print_device(device);
    printf("\n%s\n",
           _("A command that talks to a unit needs --port: a path, tcp://HOST:PORT, or demo.\n"
             "“ferrulectl DEVICE --help” lists a device’s own commands, such as start and stop.\n"
             "“ferrulectl DEVICE COMMAND --help” lists a command’s options; --json suits them all.\n"
             "\n"
             "Exit status: 0 done; 1 bad file or value; 2 bad usage; 3 the port or the device failed or "
             "refused."));
}
