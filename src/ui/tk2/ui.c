#include "ui/device-ui.h"
#include "ui/tk2/tk2-ui.h"

#include <glib/gi18n.h>

/* The bundled programs' titles are made from their file names. This lists them for the translators. */
G_GNUC_UNUSED static const char *const titles[] = {N_("Alternating pumps"), N_("Batch conveyor"),
                                                   N_("Running light"), N_("Star delta")};

const FrDeviceUi fr_tk2_ui = {
    .device = &fr_tk2_device,
    .editor_new = fr_tk2_editor_new,
    .panel_new = fr_tk2_panel_new,
};
