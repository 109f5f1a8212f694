#include "cli/cli.h"

#include "cli/output.h"
#include "service/upload.h"

#include <glib/gi18n.h>
#include <stdio.h>

enum {
    MOST_CHANGES_LISTED = 20
};

static void show_review(const FrUpload *upload)
{
    guint count = upload->changes->len;

    if (upload->previous)
        cli_say(_("What the unit holds is backed up in %s"), upload->backup_path);
    cli_say(ngettext("%u change", "%u changes", count), count);
    for (guint i = 0; i < MIN(count, MOST_CHANGES_LISTED); i++) {
        const FrChange *change = upload->changes->pdata[i];
        cli_say("  %s: %s%s%s", change->what, change->before ? change->before : "",
                change->before ? " → " : "", change->after);
    }
    if (count > MOST_CHANGES_LISTED)
        cli_say(ngettext("  and %u more", "  and %u more", count - MOST_CHANGES_LISTED),
                count - MOST_CHANGES_LISTED);
    for (guint i = 0; i < upload->warnings->len; i++)
        cli_say("%s", (const char *)upload->warnings->pdata[i]);
    if (upload->start && upload->program->kind->start)
        cli_say(_("The program will then be started."));
}

static void print_result(const Cli *cli, const FrUpload *upload)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());

    cli_json_text(builder, "result", "uploaded");
    cli_json_number(builder, "changes", upload->changes->len);
    cli_json_text(builder, "backup", upload->backup_path);
    cli_flush(NULL);
    if (cli->json)
        cli_print_json(json_builder_end_object(builder));
    else
        puts(upload->unit_state);
}

static void take_upload_values(const Cli *cli, FrUpload *upload)
{
    for (const FrField *field = upload->program->kind->upload_fields; field && field->id; field++)
        if (fr_values_text(cli->values, field->id))
            fr_values_set(upload->values, field->id, fr_values_text(cli->values, field->id));
}

gboolean cli_review_and_commit(Cli *cli, FrUpload *upload, FrUnit *unit, GError **error)
{
    gboolean good = fr_upload_prepare(upload, unit, error);

    if (good)
        show_review(upload);
    if (good && cli_confirm(cli, _("Write this to the unit?"), error) &&
        fr_upload_commit(upload, unit, error))
        return TRUE;
    cli_say("%s", upload->unit_state);
    if (upload->touched && upload->backup_path)
        cli_say(_("Run the command again to retry, or give it %s to restore what was there."),
                upload->backup_path);
    return FALSE;
}

gboolean cli_upload(Cli *cli, GError **error)
{
    g_autoptr(FrProgram) program = cli_load_program(cli, error);
    if (!program)
        return FALSE;

    g_autoptr(FrUpload) upload = fr_upload_new(program);
    upload->start = cli->start;
    take_upload_values(cli, upload);
    if (!fr_values_complete(upload->values, program->kind->upload_fields, error))
        return FALSE;

    g_autoptr(FrUnit) unit = cli_open_unit(cli, NULL, error);
    if (!unit || !cli_review_and_commit(cli, upload, unit, error))
        return FALSE;
    print_result(cli, upload);
    return TRUE;
}

gboolean cli_download(Cli *cli, GError **error)
{
    const char *path = cli->arguments[0];
    const FrProgramKind *kind = NULL;

    /* That a unit cannot be read matters more than the file's name. */
    if (!cli->device->kinds[0]->download && !fr_format_for_writing(cli->device, path, &kind, NULL))
        kind = cli->device->kinds[0];
    if (!kind && !fr_format_for_writing(cli->device, path, &kind, error))
        return FALSE;

    g_autoptr(FrUnit) unit = cli_open_unit(cli, NULL, error);
    g_autoptr(FrProgram) program = unit ? fr_program_download(unit, kind, error) : NULL;
    if (!program || !fr_program_save(program, path, error))
        return FALSE;
    cli_print_saved(cli, program, path);
    return TRUE;
}
