#include "devices/k3106/driver.h"
#include "devices/k3106/settings.h"
#include "ui/device-ui.h"
#include "ui/k3106/program/program-ui.h"
#include "ui/k3106/views.h"

#include <glib/gi18n.h>

static GtkWidget *editor_new(FrStation *station, FrDocument *document)
{
    if (fr_document_get_kind(document) == &fr_k3106_settings_kind)
        return fr_k3106_settings_editor_new(station, document);
    return fr_k3106_program_editor_new(station, document);
}

static const FrExtraView views[] = {
    {N_("Registers"), "view-grid-symbolic", fr_k3106_register_view_new},
    {N_("Port Menu"), "view-list-symbolic", fr_k3106_menu_view_new},
    {0},
};

const FrDeviceUi fr_k3106_ui = {
    .device = &fr_k3106_device,
    .editor_new = editor_new,
    .structured = (const char *const[]){"k3106", NULL},
    .panel_new = fr_k3106_panel_new,
    .views = views,
};
