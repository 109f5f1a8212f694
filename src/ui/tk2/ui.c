#include "ui/device-ui.h"
#include "ui/tk2/tk2-ui.h"

const FrDeviceUi fr_tk2_ui = {
    .device = &fr_tk2_device,
    .editor_new = fr_tk2_editor_new,
    .panel_new = fr_tk2_panel_new,
};
