#include "devices/kp32/device.h"
#include "ui/device-ui.h"
#include "ui/kp32/editor.h"
#include "ui/kp32/front-panel.h"

const FrDeviceUi fr_kp32_ui = {
    .device = &fr_kp32_device,
    .editor_new = fr_kp32_editor_new,
    .structured = (const char *const[]){"kp32", NULL},
    .panel_new = fr_kp32_panel_new,
};
