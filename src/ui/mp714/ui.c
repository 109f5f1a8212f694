#include "ui/device-ui.h"

#include "devices/mp714/device.h"
#include "ui/mp714/editor.h"
#include "ui/mp714/front-panel.h"

const FrDeviceUi fr_mp714_ui = {
    .device = &fr_mp714_device,
    .editor_new = fr_mp714_editor_new,
    .structured = (const char *const[]){"mp714", NULL},
    .panel_new = fr_mp714_panel_new,
};
