#include "ui/device-ui.h"

#include "device-list.h"

#define DECLARE(id) extern const FrDeviceUi fr_##id##_ui;
#define ADDRESS(id) &fr_##id##_ui,

FR_EACH_DEVICE(DECLARE)

const FrDeviceUi *fr_device_ui(const FrDevice *device)
{
    static const FrDeviceUi *const all[] = {FR_EACH_DEVICE(ADDRESS)};

    for (gsize i = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i]->device == device)
            return all[i];
    return NULL;
}
