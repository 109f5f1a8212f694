#include "cli/cli.h"

#include "cli/output.h"
#include "devices/registry.h"
#include "service/consent.h"
#include "service/detect.h"

#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

/* A script that points at a simulator on this machine is warned, but not asked. */
static gboolean get_consent(const Cli *cli, GError **error)
{
    g_autofree char *warning = fr_detect_warning(fr_devices);

    if (g_str_equal(cli->port, FR_PORT_DEMO))
        return TRUE;
    cli_say("%s", warning);
    return (!isatty(STDIN_FILENO) && fr_port_is_local_software(cli->port)) ||
           cli_confirm(cli, _("Probe this port?"), error);
}

static void print_json(const FrDetection *found)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    cli_json_text(builder, "device", found->device->id);
    cli_json_text(builder, "model", found->model ? found->model->id : NULL);
    cli_json_text(builder, "name", fr_detection_name(found));
    json_builder_add_boolean_value(json_builder_set_member_name(builder, "runs_ferrule"),
                                   found->runs_ferrule);
    json_builder_add_boolean_value(json_builder_set_member_name(builder, "certain"), found->certain);
    cli_print_json(json_builder_end_object(builder));
}

gboolean cli_detect(Cli *cli, GError **error)
{
    FrAddress address;

    if (!cli_address(cli, &address, error) || !fr_values_complete(cli->values, fr_detect_fields, error) ||
        !get_consent(cli, error))
        return FALSE;

    g_autoptr(FrDetection) found = fr_detect(fr_devices, &address, cli->interrupted, error);
    if (!found)
        return FALSE;
    if (cli->json)
        print_json(found);
    else
        printf("%s\t%s\n", found->device->id, fr_detection_name(found));
    if (found->remark)
        cli_say("%s", found->remark);
    return TRUE;
}
