#include "devices/registry.h"

#include "device-list.h"

#define DECLARE(id) extern const FrDevice fr_##id##_device;
#define ADDRESS(id) &fr_##id##_device,

FR_EACH_DEVICE(DECLARE)

const FrDevice *const fr_devices[] = {FR_EACH_DEVICE(ADDRESS) NULL};

const FrDevice *fr_device_find(const char *id)
{
    for (const FrDevice *const *device = fr_devices; *device; device++)
        if (g_ascii_strcasecmp((*device)->id, id) == 0)
            return *device;
    return NULL;
}

const FrDevice *fr_device_for_source(const FrSource *source, const FrDevice *preferred)
{
    if (preferred && fr_device_recognises(preferred, source))
        return preferred;
    for (const FrDevice *const *device = fr_devices; *device; device++)
        if (fr_device_recognises(*device, source))
            return *device;
    return NULL;
}
