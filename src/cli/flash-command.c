#include "cli/cli.h"

#include "cli/output.h"
#include "service/firmware.h"

#include <stdio.h>

static void print_result(const Cli *cli, const FrUpload *upload)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    cli_json_text(builder, "result", "flashed");
    cli_json_text(builder, "previous_version", fr_facts_value(upload->identity, "version"));
    cli_json_text(builder, "version", fr_firmware_version(upload->program));
    cli_flush(NULL);
    if (cli->json)
        cli_print_json(json_builder_end_object(builder));
    else
        puts(upload->unit_state);
}

gboolean cli_flash(Cli *cli, GError **error)
{
    cli->device = fr_firmware_device(cli->device);

    g_autofree char *path =
        cli->arguments[0] ? g_strdup(cli->arguments[0]) : fr_firmware_bundled_path(cli->device, error);
    g_autoptr(FrProgram) image = path ? fr_program_load(cli->device, cli->model, path, NULL, error) : NULL;
    if (!image || !fr_firmware_check_device(image, error))
        return FALSE;

    g_autoptr(FrUpload) upload = fr_upload_new(image);
    g_autoptr(FrUnit) unit = cli_open_unit(cli, NULL, error);
    if (!unit || !cli_review_and_commit(cli, upload, unit, error))
        return FALSE;
    print_result(cli, upload);
    return TRUE;
}
