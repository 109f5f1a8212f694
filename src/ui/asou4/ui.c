#include "ui/device-ui.h"

#include "devices/asou4/device.h"
#include "ui/asou4/views.h"

#include <glib/gi18n.h>

static GtkWidget *editor_new(FrStation *station, FrDocument *document)
{
    return fr_document_get_kind(document) == &fr_asou4_show_kind ? fr_asou4_show_editor_new(station, document)
                                                                 : fr_asou4_listing_editor_new(document);
}

const FrDeviceUi fr_asou4_ui = {
    .device = &fr_asou4_device,
    .editor_new = editor_new,
    .structured = (const char *const[]){"ou4show", NULL},
    .panel_new = fr_asou4_panel_new,
    .views =
        (const FrExtraView[]){{N_("Tools"), "applications-engineering-symbolic", fr_asou4_tools_view_new},
                              {0}},
};
