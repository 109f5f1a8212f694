/* A file that is dropped on the window, or named when the program is started. */
#include "ui/shell/window-private.h"

#include "base/trace.h"
#include "devices/registry.h"
#include "link/ports.h"
#include "service/firmware.h"
#include "ui/editor/file-commands.h"
#include "ui/wizard/wizard.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

static FrStation *select_station(FrWindow *self, const FrDevice *device)
{
    gboolean is_current = self->current && fr_station_get_device(self->current) == device;
    FrStation *station = is_current ? self->current : fr_station_list_pick(self->stations, device);

    fr_window_select(self, station);
    return station;
}

/* A damaged image names no device, and is explained on the page that is shown. */
static const FrDevice *device_for_image(const FrSource *source, const FrDevice *shown)
{
    g_autofree char *target = fr_firmware_target(source);

    if (target)
        return fr_device_find(target);
    return fr_path_has_extension(source->path, FR_FIRMWARE_EXTENSION) ? shown : NULL;
}

static void open_program(FrWindow *self, const FrDevice *device, FrSource *source)
{
    FrStation *station = select_station(self, device);
    const FrProgramKind *kind = fr_connection_is_open(fr_station_get_connection(station))
                                    ? NULL
                                    : fr_kind_for_editing(device, fr_station_get_model(station), source);

    if (!kind) {
        fr_wizard_choose_source(fr_wizard_open(station, GTK_WIDGET(self)), source);
        return;
    }
    fr_page_show_editor(fr_window_get_page(self, station), kind);
    fr_document_open_asking(fr_station_get_document(station, kind), GTK_WIDGET(self), source, FALSE);
}

/* A night's recording is far past the size of any program. */
static gboolean is_large_table(const char *path)
{
    GStatBuf status;
    return fr_path_has_extension(path, "csv") && g_stat(path, &status) == 0 &&
           (gsize)status.st_size > FR_SOURCE_MAX_BYTES;
}

static void refuse(FrWindow *self, const char *path, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *why =
        error ? g_strdup(error->message)
              : g_strdup_printf(_("“%s” is not a program for any of Ferrule’s devices, nor a recording."),
                                name);
    g_autofree char *body = g_strconcat(why, error && fr_in_sandbox() ? "\n\n" : NULL,
                                        _("The program that it came from did not pass it through the Flatpak "
                                          "portal. Use “Open a File” instead."),
                                        NULL);

    fr_dialog_tell(GTK_WIDGET(self), _("Cannot Open the File"), body);
}

void fr_window_open_path(FrWindow *self, const char *path)
{
    const FrDevice *shown = self->current ? fr_station_get_device(self->current) : NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(FrSource) source = fr_source_read(path, &error);
    gboolean is_trace = source ? fr_trace_recognise(source) : is_large_table(path);
    const FrDevice *device = source ? fr_device_for_source(source, shown) : NULL;
    const FrDevice *to_update = source ? device_for_image(source, shown) : NULL;

    /* A cue sheet is a trace too, but only on its own device's page. */
    if (is_trace && shown && device != shown)
        fr_page_show_recording(fr_window_get_page(self, self->current), path);
    else if (to_update)
        fr_wizard_choose_source(
            fr_wizard_open_for_firmware(select_station(self, to_update), GTK_WIDGET(self)), source);
    else if (device)
        open_program(self, device, source);
    else if (is_trace)
        fr_dialog_tell(
            GTK_WIDGET(self), _("Cannot Open the Recording"),
            _("Add a unit of the device that it was recorded from, and open it on that unit’s page."));
    else
        refuse(self, path, error);
}

void fr_window_open_file(FrWindow *self, GFile *file)
{
    const char *path = fr_dialog_require_path(GTK_WIDGET(self), file);

    if (path && fr_wizard_make_way())
        fr_window_open_path(self, path);
    else if (path)
        fr_window_toast(self, _("The file was not opened, because the wizard is still at work"));
}

static gboolean take_drop(GtkDropTarget *target, const GValue *value, double x, double y, FrWindow *self)
{
    const GSList *files = g_value_get_boxed(value);

    if (!files)
        return FALSE;
    if (files->next)
        fr_window_toast(self, _("Only the first of the files was opened"));
    fr_window_open_file(self, files->data);
    return TRUE;
}

static void show_hint(GtkDropTarget *target, GParamSpec *property, FrWindow *self)
{
    gtk_widget_set_visible(self->drop_hint, gtk_drop_target_get_current_drop(target) != NULL);
}

void fr_window_accept_drops(FrWindow *self)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    /* Before the text views, which would paste the file's name. */
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(target), GTK_PHASE_CAPTURE);
    g_signal_connect(target, "drop", G_CALLBACK(take_drop), self);
    g_signal_connect(target, "notify::current-drop", G_CALLBACK(show_hint), self);
    gtk_widget_add_controller(self->toasts, GTK_EVENT_CONTROLLER(target));
}
