/* Moving a memory's image to and from a unit. Switch 1 says which memory. */
#include "devices/asou4/device.h"

#include "base/error.h"
#include "devices/asou4/instructions.h"
#include "devices/asou4/program.h"
#include "link/modbus-service.h"
#include "service/upload.h"

#include <glib/gi18n.h>

/* What the review was made for. */
typedef struct {
    guint8 region, number;
} Plan;

static FrModbus *modbus_of(const FrUnit *unit)
{
    return ((const FrAsou4State *)unit->state)->modbus;
}

static gboolean find_region(FrUnit *unit, guint8 *region, GError **error)
{
    const guint16 *live = ((const FrAsou4State *)unit->state)->live;

    if (!fr_asou4_refresh(unit, error))
        return FALSE;
    *region = unit->model->core_model == ASOU4_MODEL_E && live[ASOU4_REG_SWITCHES] & ASOU4_SWITCH_EXTERNAL
                  ? ASOU4_REGION_EXTERNAL
                  : ASOU4_REGION_INTERNAL;
    return TRUE;
}

gpointer fr_asou4_download(FrUnit *unit, const FrUpload *upload, GError **error)
{
    guint8 region;
    g_autoptr(GBytes) bytes =
        find_region(unit, &region, error)
            ? fr_service_read(modbus_of(unit), region, fr_unit_service_progress(unit), error)
            : NULL;

    return bytes ? fr_asou4_program_from_bytes(bytes, error) : NULL;
}

G_GNUC_PRINTF(4, 5)
static void compare(FrUpload *upload, char *before, char *after, const char *what_format, ...)
{
    va_list arguments;

    va_start(arguments, what_format);
    g_autofree char *what = g_strdup_vprintf(what_format, arguments);
    va_end(arguments);
    if (!g_str_equal(before, after))
        fr_upload_add_change(upload, what, before, after);
    g_free(before);
    g_free(after);
}

static char *describe_output(Asou4Output output)
{
    return g_strdup_printf(output.starts_on ? _("type %u, limit %u, starts on")
                                            : _("type %u, limit %u, starts off"),
                           output.type, output.limit);
}

static char *describe_pair(guint first, guint second)
{
    return g_strdup_printf("%u, %u", first, second);
}

static char *describe_place(Asou4Place place)
{
    return g_strdup_printf(_("segment %u, command %u"), place.segment, place.command);
}

static void compare_settings(FrUpload *upload, const Asou4Settings *old, const Asou4Settings *new)
{
    compare(upload, g_strdup_printf("%u", old->number), g_strdup_printf("%u", new->number), _("Unit number"));
    for (int i = 0; i < ASOU4_TEMPOS; i++)
        compare(upload, g_strdup_printf("%u", old->tempos[i]), g_strdup_printf("%u", new->tempos[i]),
                _("Tempo %d"), i + 1);
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        compare(upload, describe_output(old->outputs[i]), describe_output(new->outputs[i]), _("Output %d"),
                i + 1);
    for (int i = 0; i < ASOU4_CURVES; i++)
        compare(upload, describe_pair(old->knees[i].level, old->knees[i].brightness),
                describe_pair(new->knees[i].level, new->knees[i].brightness), _("Knee of type %d"), i + 1);
    for (int i = 0; i < ASOU4_START_POINTS; i++)
        compare(upload, describe_place(old->starts[i]), describe_place(new->starts[i]), _("Start point %d"),
                i + 1);
}

static void compare_commands(FrUpload *upload, const Asou4Command *old, const Asou4Command *new)
{
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++) {
        Asou4Place place = asou4_place_at(i);

        if (memcmp(&old[i], &new[i], sizeof *old) != 0)
            compare(upload, fr_asou4_command_format(old[i], NULL), fr_asou4_command_format(new[i], NULL),
                    _("Segment %u, command %u"), place.segment, place.command);
    }
}

static gboolean sends_orders(const Asou4Image *image)
{
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        if (image->commands[i].code == ASOU4_SENDJUMP || image->commands[i].code == ASOU4_SENDCALL)
            return TRUE;
    return FALSE;
}

static void warn_of_effects(FrUpload *upload, const Asou4Settings *old, const Asou4Settings *new)
{
    if (((const FrAsou4State *)upload->unit->state)->live[ASOU4_REG_RUNNING])
        fr_upload_warn(upload,
                       _("The running program stops once the new one is stored. Outputs that are on will "
                         "stay on until that is started."));
    else
        fr_upload_warn(upload, _("The outputs keep their levels until the program is started."));
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        if (old->outputs[i].type == ASOU4_TYPE_RELAY && new->outputs[i].type != ASOU4_TYPE_RELAY)
            fr_upload_warn(
                upload,
                _("Output %d is set up for a relay or a transformer, and will now be dimmed. That can "
                  "damage such a load."),
                i + 1);
    if (old->number != new->number)
        fr_upload_warn(upload, _("The unit’s number becomes %u, and it will answer only to that."),
                       new->number);
    if (sends_orders(&((const FrAsou4Program *)upload->program->data)->image))
        fr_upload_warn(upload,
                       _("This program sends orders on the line in Ferrule’s own protocol. No factory unit "
                         "may share that line."));
}

gboolean fr_asou4_review(FrUpload *upload, GError **error)
{
    const FrAsou4Program *program = upload->program->data;
    const Asou4Image *old = &((const FrAsou4Program *)upload->previous->data)->image;
    Asou4Settings settings = program->image.settings;
    Plan plan = {.number = old->settings.number};

    if (!find_region(upload->unit, &plan.region, error))
        return FALSE;
    if (plan.region == ASOU4_REGION_INTERNAL && fr_asou4_program_extent(program) > ASOU4_INTERNAL_COMMANDS)
        return fr_fail(
            error, FR_ERROR_REFUSED,
            _("The program does not fit the internal memory, which holds %d commands. Turn switch 1 on "
              "to use the external one."),
            ASOU4_INTERNAL_COMMANDS);
    if (settings.number == FR_ASOU4_OWN_NUMBER)
        settings.number = plan.number;
    compare_settings(upload, &old->settings, &settings);
    compare_commands(upload, old->commands, program->image.commands);
    warn_of_effects(upload, &old->settings, &settings);
    g_free(upload->scratch);
    upload->scratch = g_memdup2(&plan, sizeof plan);
    return TRUE;
}

typedef gboolean (*Transfer)(FrModbus *modbus, guint8 region, GBytes *contents, FrServiceProgress progress,
                             GError **error);

static gboolean transfer(FrUpload *upload, Transfer func, GError **error)
{
    const Plan *plan = upload->scratch;
    g_autoptr(GBytes) bytes = fr_asou4_program_to_bytes(upload->program->data, plan->number);

    return func(modbus_of(upload->unit), plan->region, bytes, fr_unit_service_progress(upload->unit), error);
}

static gboolean write_draft(FrUpload *upload, GError **error)
{
    guint8 region;

    if (!find_region(upload->unit, &region, error))
        return FALSE;
    if (region != ((const Plan *)upload->scratch)->region)
        return fr_fail(error, FR_ERROR_REFUSED,
                       _("Switch 1 has moved since the review, and the other memory has no backup"));
    return transfer(upload, fr_service_write, error);
}

static gboolean verify_draft(FrUpload *upload, GError **error)
{
    return transfer(upload, fr_service_verify, error);
}

static gboolean commit_draft(FrModbus *modbus, guint8 region, GBytes *contents, FrServiceProgress progress,
                             GError **error)
{
    return fr_service_commit(modbus, region, contents, error);
}

static gboolean commit(FrUpload *upload, GError **error)
{
    g_autoptr(GError) cause = NULL;

    fr_upload_set_state(upload, _("The unit has not confirmed the change: it holds either program, whole."));
    if (!transfer(upload, commit_draft, &cause)) {
        if (g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
            fr_upload_set_state(upload, _("The unit holds its old program."));
        return fr_propagate(error, &cause);
    }
    fr_upload_set_state(upload, _("The unit holds the new program, read back and stored."));
    return fr_asou4_follow_number(upload->unit, error);
}

const FrUploadStep fr_asou4_upload_steps[] = {
    {N_("Writing the program"), 48, write_draft},
    {N_("Reading back and comparing"), 48, verify_draft},
    {N_("Making it permanent"), 4, commit},
    {0},
};
