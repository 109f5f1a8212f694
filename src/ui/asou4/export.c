/* Writes a show or a listing under the maker's command names. */
#include "ui/asou4/views.h"

#include "devices/asou4/device.h"
#include "ui/kit/dialogs.h"

#include <glib/gi18n.h>

static void write_export(GtkWidget *parent, const char *path, FrStation *station, const FrProgramKind *kind)
{
    FrDocument *document = fr_station_get_document(station, kind);
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GError) error = NULL;

    if (fr_diagnostics_pass(fr_document_get_diagnostics(document), &error) &&
        fr_program_save(fr_document_get_program(document), path, &error))
        fr_station_say(station, _("Exported “%s”"), name);
    else
        fr_dialog_tell(parent, _("Not Exported"), error->message);
}

static void write_show(GtkWidget *parent, const char *path, gpointer station)
{
    write_export(parent, path, station, &fr_asou4_show_kind);
}

static void write_listing(GtkWidget *parent, const char *path, gpointer station)
{
    write_export(parent, path, station, &fr_asou4_listing_kind);
}

void fr_asou4_export_for_maker(FrStation *station, const FrProgramKind *kind, GtkWidget *parent)
{
    FrDocument *document = fr_station_get_document(station, kind);
    const char *name = fr_document_get_source_path(document);
    const char *dot = strchr(fr_document_get_name(document), '.') ? strrchr(name, '.') : NULL;
    g_autofree char *suggested =
        g_strdup_printf("%.*s.txt", (int)(dot ? (gsize)(dot - name) : strlen(name)), name);

    fr_dialog_save_file(parent, _("Export for the Maker’s Editor"), suggested,
                        fr_filter_for_extension(_("Listing for the maker’s editor"), "txt"),
                        kind == &fr_asou4_show_kind ? write_show : write_listing, station);
}
