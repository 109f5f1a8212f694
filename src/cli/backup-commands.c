#include "cli/cli.h"

#include "cli/output.h"
#include "service/backups.h"
#include "service/compare.h"

#include <glib/gi18n.h>
#include <stdio.h>

gboolean cli_backups(Cli *cli, GError **error)
{
    g_autoptr(GPtrArray) backups = fr_backups_list(cli->device);
    g_autoptr(JsonBuilder) builder = json_builder_begin_array(json_builder_new());

    for (guint i = 0; i < backups->len; i++) {
        const FrBackup *backup = backups->pdata[i];
        g_autofree char *utc = g_date_time_format_iso8601(backup->time);
        g_autofree char *local = fr_backup_time_text(backup);
        g_autofree char *unit = fr_text_printable(backup->unit, G_MAXSIZE);
        g_autofree char *path = fr_text_printable(backup->path, G_MAXSIZE);

        json_builder_begin_object(builder);
        cli_json_text(builder, "time", utc);
        cli_json_text(builder, "unit", backup->unit);
        cli_json_text(builder, "path", backup->path);
        json_builder_end_object(builder);
        if (!cli->json)
            printf("%s\t%s\t%s\n", local, unit, path);
    }
    if (cli->json)
        cli_print_json(json_builder_end_array(builder));
    if (backups->len == 0)
        cli_say(_("There are no backups yet. Each upload makes one."));
    return TRUE;
}

gboolean cli_compare(Cli *cli, GError **error)
{
    g_autoptr(GPtrArray) changes =
        fr_compare_files(cli->device, cli->model, cli->arguments[0], cli->arguments[1], error);
    g_autoptr(JsonBuilder) builder = json_builder_begin_array(json_builder_new());

    if (!changes)
        return FALSE;
    for (guint i = 0; i < changes->len; i++) {
        const FrChange *change = changes->pdata[i];

        json_builder_begin_object(builder);
        cli_json_text(builder, "what", change->what);
        cli_json_text(builder, "before", change->before);
        cli_json_text(builder, "after", change->after);
        json_builder_end_object(builder);
        if (!cli->json)
            printf("%s: %s → %s\n", change->what, change->before ? change->before : "—", change->after);
    }
    if (cli->json)
        cli_print_json(json_builder_end_array(builder));
    else if (changes->len == 0)
        cli_say(_("No differences"));
    return TRUE;
}
