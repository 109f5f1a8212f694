#include "ui/device-ui.h"

#include "devices/mp714/device.h"
#include "ui/mp714/editor.h"
#include "ui/mp714/front-panel.h"

#include <glib/gi18n.h>

/* The titles of the bundled profiles, for the translators. */
G_GNUC_UNUSED static const char *const titles[] = {N_("All inputs"), N_("Power switch"), N_("Pump station"),
                                                   N_("Test bench")};

const FrDeviceUi fr_mp714_ui = {
    .device = &fr_mp714_device,
    .editor_new = fr_mp714_editor_new,
    .structured = (const char *const[]){"mp714", NULL},
    .panel_new = fr_mp714_panel_new,
};
