#include "service/device.h"

#include "base/error.h"

#include <glib/gi18n.h>

const FrModel *fr_device_find_model(const FrDevice *device, const char *id, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (const FrModel *model = device->models; model->id; model++) {
        if (!id || g_ascii_strcasecmp(id, model->id) == 0 || g_ascii_strcasecmp(id, model->name) == 0)
            return model;
        g_string_append_printf(known, "%s%s", known->len ? ", " : "", model->id);
    }
    fr_fail(error, FR_ERROR_USAGE, _("The %s has no model “%s”; it has %s"), device->name, id, known->str);
    return NULL;
}

const FrAction *fr_device_find_action(const FrDevice *device, const char *id)
{
    for (const FrAction *action = device->actions; action && action->id; action++)
        if (g_str_equal(action->id, id))
            return action;
    return NULL;
}
