#include "ui/connecting.h"

#include "base/error.h"
#include "service/consent.h"
#include "service/upload.h"
#include "ui/kit/dialogs.h"

#include <glib/gi18n.h>

static gboolean finish_opening(FrStation *station, GAsyncResult *result)
{
    FrConnection *connection = fr_station_get_connection(station);
    g_autoptr(GError) error = NULL;

    if (fr_connection_open_finish(connection, result, &error) || fr_error_is_cancelled(error))
        return error == NULL;

    gboolean may_be_another =
        fr_error_is_line_fault(error) || g_error_matches(error, FR_ERROR, FR_ERROR_WRONG_DEVICE);
    g_autofree char *why =
        g_strconcat(error->message, may_be_another ? "\n" : NULL,
                    _("If it may be another device, Detect in the connection bar tells which."), NULL);
    g_signal_emit_by_name(station, "connect-failed", why);
    return FALSE;
}

static void opened(GObject *object, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrStation) station = data;
    FrConnection *connection = FR_CONNECTION(object);
    const FrDevice *device = fr_station_get_device(station);

    if (finish_opening(station, result) && fr_connection_runs_ferrule(connection) &&
        fr_consent_is_needed(device, fr_connection_get_address(connection)->port))
        fr_consent_remember(device, fr_connection_get_address(connection)->port);
}

static FrAddress *dup_next_address(FrStation *station)
{
    FrConnection *connection = fr_station_get_connection(station);

    if (fr_connection_get_state(connection) == FR_CONNECTION_LOST)
        return fr_address_copy(fr_connection_get_address(connection));
    return fr_station_dup_address(station);
}

static void open_port(GtkWidget *parent, gpointer station)
{
    g_autoptr(FrAddress) address = dup_next_address(station);
    fr_connection_open_async(fr_station_get_connection(station), address, NULL, opened,
                             g_object_ref(station));
}

void fr_station_connect(FrStation *station, GtkWidget *parent)
{
    const FrDevice *device = fr_station_get_device(station);
    g_autoptr(FrAddress) address = dup_next_address(station);

    if (!address->port)
        g_signal_emit_by_name(station, "connect-failed",
                              _("Choose a port, or the demo device, in the connection bar first"));
    else if (fr_consent_is_needed(device, address->port))
        fr_dialog_confirm(parent, _("Connect?"), _(device->connect_question), _("Yes, Connect"), open_port,
                          g_object_ref(station), g_object_unref);
    else
        open_port(parent, station);
}

static gpointer load_example(FrUnit *unit, gpointer data, GError **error)
{
    return fr_upload_demo_program(unit, error) ? unit : NULL;
}

static void example_loaded(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrStation) station = data;
    g_autoptr(GError) error = NULL;

    if (!fr_connection_run_finish(FR_CONNECTION(connection), result, &error))
        fr_station_say(station, "%s", error->message);
}

static void demo_opened(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(FrStation) station = data;

    if (finish_opening(station, result))
        fr_connection_run_async(FR_CONNECTION(connection), load_example, NULL, NULL, NULL, NULL,
                                example_loaded, g_object_ref(station));
}

static void show_example(FrStation *station)
{
    const FrDevice *device = fr_station_get_device(station);
    FrDocument *document = fr_station_get_document(station, device->kinds[0]);
    g_autofree char *relative = g_build_filename("programs", device->id, device->board->demo_program, NULL);
    g_autofree char *path = fr_installed_path(relative);

    if (document && !fr_document_is_modified(document) && !fr_document_get_path(document))
        fr_document_load_file(document, path, TRUE, NULL);
}

void fr_station_start_demo(FrStation *station)
{
    char port[] = FR_PORT_DEMO;
    FrAddress address = {.port = port, .model = fr_station_get_device(station)->models};

    if (!fr_station_get_setting(station, "port"))
        fr_station_set_address(station, &address);
    fr_connection_open_async(fr_station_get_connection(station), &address, NULL, demo_opened,
                             g_object_ref(station));
    show_example(station);
}

char *fr_port_display_name(const char *port)
{
    const char *by_id = strstr(port, "/by-id/");

    if (g_str_equal(port, FR_PORT_DEMO))
        return g_strdup(_("Demo device"));
    return g_filename_display_name(by_id ? by_id + strlen("/by-id/") : port);
}

const char *fr_station_state_text(FrStation *station)
{
    FrConnection *connection = fr_station_get_connection(station);

    switch (fr_connection_get_state(connection)) {
    case FR_CONNECTION_OPENING:
        return _("Connecting…");
    case FR_CONNECTION_OPEN:
        return fr_connection_is_demo(connection) ? _("Demo") : _("Connected");
    case FR_CONNECTION_LOST:
        return _("Connection lost");
    default:
        return _("Not connected");
    }
}
