/* Moving the settings to and from a unit. They are stored and read back first, and put in force last, because
 * that may end the connection. */
#include "devices/k3106/settings.h"

#include "base/error.h"
#include "devices/k3106/driver.h"
#include "link/modbus-service.h"
#include "service/upload.h"

#include <glib/gi18n.h>

static gpointer download(FrUnit *unit, const FrUpload *upload, GError **error)
{
    FrModbus *service = fr_k3106_service(unit, error);
    g_autoptr(GBytes) bytes =
        service ? fr_service_read(service, FW_REGION_SETTINGS, FR_SERVICE_QUIETLY, error) : NULL;

    if (!bytes)
        return NULL;
    if (g_bytes_get_size(bytes) != sizeof(K3106Settings) ||
        !k3106_settings_valid(g_bytes_get_data(bytes, NULL))) {
        fr_fail(error, FR_ERROR_REFUSED, _("The unit’s settings are of a kind that needs a newer Ferrule"));
        return NULL;
    }
    return g_memdup2(g_bytes_get_data(bytes, NULL), sizeof(K3106Settings));
}

static gboolean is_ferrules_own(const FrProgram *program)
{
    return TRUE;
}

/* The review. */

static char *shown(const K3106Settings *settings, FrK3106Setting setting)
{
    g_autofree char *text = fr_k3106_setting_text(settings, setting);
    g_autofree char *meaning = fr_k3106_setting_meaning(settings, setting);

    return meaning ? g_strdup_printf("%s (%s)", text, meaning) : g_strdup(*text ? text : _("none"));
}

static void add_change(FrUpload *upload, K3106Way way, const char *title, const char *before,
                       const char *after)
{
    g_autofree char *what = g_strdup_printf("%s, %s", _(fr_k3106_sections[way].title), title);

    if (!g_str_equal(before, after))
        fr_upload_add_change(upload, what, before, after);
}

static void list_changes(FrUpload *upload, K3106Way way)
{
    const K3106Settings *held = upload->previous->data, *wanted = upload->program->data;

    if (way < K3106_VIA_LAN1)
        add_change(upload, way, _("Mode"), _(fr_k3106_mode_name(&held->buses[way])),
                   _(fr_k3106_mode_name(&wanted->buses[way])));
    for (const FrK3106Field *field = fr_k3106_sections[way].fields; field->key; field++) {
        FrK3106Setting setting = {way, field};
        g_autofree char *before = shown(held, setting), *after = shown(wanted, setting);
        g_autofree char *old_text = fr_k3106_setting_text(held, setting),
                        *new_text = fr_k3106_setting_text(wanted, setting);

        if (!g_str_equal(old_text, new_text))
            add_change(upload, way, _(field->title), before, after);
    }
}

/* What to say if the change ends a connection that comes by `way`; else NULL. */
static char *cut_warning(const K3106Settings *held, const K3106Settings *wanted, K3106Way way)
{
    if (way >= K3106_VIA_LAN1) {
        const K3106LanSettings *old = &held->lans[way - K3106_VIA_LAN1],
                               *new = &wanted->lans[way - K3106_VIA_LAN1];
        g_autofree char *ip = fr_k3106_setting_text(wanted, fr_k3106_setting_find(way, "ip"));

        if (memcmp(old, new, offsetof(K3106LanSettings, routes)) == 0)
            return NULL;
        return g_strdup_printf(_("This will cut the connection. Connect again at %s, with unit address %u."),
                               ip, new->id);
    }

    const K3106BusSettings *old = &held->buses[way], *new = &wanted->buses[way];
    if (k3106_bus_mode(new) == K3106_MASTER)
        return g_strdup(
            _("This will cut the connection: the port becomes a master, which answers no requests. Reach "
              "the unit by another port afterwards, or start it in default mode."));
    if (old->speed == new->speed && old->slave == new->slave)
        return NULL;
    return g_strdup_printf(_("This will cut the connection. Connect again at %u baud, with unit address %u."),
                           k3106_speeds[new->speed], new->slave);
}

static gboolean review(FrUpload *upload, GError **error)
{
    FrK3106Standpoint standpoint;

    if (!fr_k3106_ask_standpoint(upload->unit, &standpoint, error))
        return FALSE;
    for (K3106Way way = 0; way < K3106_WAYS; way++)
        list_changes(upload, way);

    g_autofree char *cut = cut_warning(upload->previous->data, upload->program->data, standpoint.way);
    if (standpoint.default_mode)
        fr_upload_warn(upload, _("The unit is in default mode, so these settings take effect only when it is "
                                 "started with the DEF switch off."));
    else if (cut)
        fr_upload_warn(upload, "%s", cut);
    fr_upload_warn(upload, _("The program and the outputs carry on as they are. A request under way on a bus "
                             "whose settings change is lost."));
    return TRUE;
}

/* The steps. */

static GBytes *image_of(const FrUpload *upload)
{
    return g_bytes_new_static(upload->program->data, sizeof(K3106Settings));
}

static gboolean write_draft(FrUpload *upload, GError **error)
{
    g_autoptr(GBytes) image = image_of(upload);
    FrModbus *service = fr_k3106_service(upload->unit, error);

    return service && fr_service_write(service, FW_REGION_SETTINGS, image, FR_SERVICE_QUIETLY, error);
}

static gboolean verify(FrUpload *upload, GError **error)
{
    g_autoptr(GBytes) image = image_of(upload);
    FrModbus *service = fr_k3106_service(upload->unit, error);

    return service && fr_service_verify(service, FW_REGION_SETTINGS, image, FR_SERVICE_QUIETLY, error);
}

static gboolean commit(FrUpload *upload, GError **error)
{
    g_autoptr(GBytes) image = image_of(upload);
    FrModbus *service = fr_k3106_service(upload->unit, error);

    if (!service)
        return FALSE;
    fr_upload_set_state(
        upload,
        _("The unit still works with its old settings, but may have stored either set for its next start."));
    if (fr_service_commit(service, FW_REGION_SETTINGS, image, error))
        return TRUE;
    if (service->exception == FW_MODBUS_BAD_VALUE || service->exception == FW_MODBUS_FAILURE)
        fr_upload_set_state(upload, _("The unit keeps its old settings."));
    return FALSE;
}

static gboolean is_in_force(FrModbus *service, GError **error)
{
    guint16 waiting;

    return fr_modbus_read(service, K3106_SERVICE_SETTINGS_WAIT, 1, &waiting, error) &&
           (!waiting || fr_fail(error, FR_ERROR_REFUSED, _("The unit has not put the settings in force")));
}

static gboolean apply(FrUpload *upload, GError **error)
{
    FrModbus *service = fr_k3106_service(upload->unit, error);
    FrK3106Standpoint standpoint;

    fr_upload_set_state(
        upload,
        _("The unit has stored the new settings. They are in force now, or will be from its next start."));
    if (!service || !fr_k3106_ask_standpoint(upload->unit, &standpoint, error))
        return FALSE;
    if (standpoint.default_mode) {
        fr_upload_set_state(
            upload, _("The unit has stored the new settings for its next start with the DEF switch off."));
        return TRUE;
    }

    /* After a cut, the reply to this request is the last word that the unit can give. */
    g_autofree char *cut = cut_warning(upload->previous->data, upload->program->data, standpoint.way);
    if (!fr_modbus_write(service, K3106_SERVICE_APPLY, 1, &(guint16){1}, error) ||
        (!cut && !is_in_force(service, error)))
        return FALSE;
    if (cut)
        fr_upload_set_state(upload, _("The unit has stored the new settings and put them in force. It now "
                                      "answers only as they say."));
    else
        fr_upload_set_state(upload, _("The unit has stored the new settings and put them in force."));
    return TRUE;
}

static const FrUploadStep steps[] = {
    {N_("Writing the settings"), 3, write_draft},
    {N_("Reading back and comparing"), 3, verify},
    {N_("Storing them"), 2, commit},
    {N_("Putting them in force"), 2, apply},
    {0},
};

const FrProgramKind fr_k3106_settings_kind = {
    .title = N_("Settings"),
    .formats = fr_k3106_settings_formats,
    .free = g_free,
    .download = download,
    .is_ferrules_own = is_ferrules_own,
    .review = review,
    .steps = steps,
};
