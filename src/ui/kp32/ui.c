#include "devices/kp32/device.h"
#include "ui/code/code-view.h"
#include "ui/device-ui.h"
#include "ui/kit/panel.h"

static GtkWidget *new_editor(FrStation *station, FrDocument *document)
{
    return fr_code_view_new(document);
}

static void draw(FrPanel *panel, cairo_t *cr, gpointer data)
{
    fr_paint_housing(cr, 0, 0, 900, 80, FR_RGB(0x3D3846));
    for (guint i = 0; i < KP32_OUTPUTS; i++)
        fr_paint_lamp(cr, 47 + 26 * i, 38, 6, FR_LAMP_GREEN,
                      fr_panel_value(panel, FR_SIGNAL(FR_KP32_OUT, i + 1)));
}

static GtkWidget *new_panel(FrStation *station)
{
    FrPanel *panel = fr_panel_new(station, 900, 80, draw, NULL);

    fr_panel_watch(panel, "out1..out32");
    for (guint i = 0; i < KP32_OUTPUTS; i++)
        fr_panel_add_switch(panel, FR_SIGNAL(FR_KP32_OUT, i + 1), 35 + 26 * i, 26, 24, 24);
    return GTK_WIDGET(panel);
}

const FrDeviceUi fr_kp32_ui = {.device = &fr_kp32_device, .editor_new = new_editor, .panel_new = new_panel};
