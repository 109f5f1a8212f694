/* Run control, and the tools that need no unit. */
#include "devices/asou4/device.h"

#include "base/error.h"
#include "devices/asou4/instructions.h"
#include "devices/asou4/tools.h"
#include "link/modbus-service.h"
#include "service/unit.h"

#include <glib/gi18n.h>

static gboolean write_register(FrUnit *unit, Asou4Register address, guint16 value, GError **error)
{
    return fr_modbus_write(((FrAsou4State *)unit->state)->modbus, address, 1, &value, error);
}

/* Starting reads switch 1 anew, and the other memory may give the unit another number. */
static gboolean confirm_start(FrUnit *unit, GError **error)
{
    if (!fr_asou4_follow_number(unit, error))
        return FALSE;

    Asou4Fault fault = fr_asou4_unit_fault(unit);
    g_autofree char *text = fr_asou4_fault_describe(fault);
    if (fault.error)
        return fr_fail(error, FR_ERROR_REFUSED, "%s", text);
    if (!((const FrAsou4State *)unit->state)->live[ASOU4_REG_RUNNING])
        fr_unit_report(unit, FR_SEVERITY_INFO, _("The program has run to its end"));
    return TRUE;
}

gboolean fr_asou4_start(FrUnit *unit, guint point, GError **error)
{
    FrModbus *modbus = ((FrAsou4State *)unit->state)->modbus;

    return (point > 0 ? write_register(unit, ASOU4_REG_START_POINT, (guint16)point, error)
                      : fr_service_set_run_state(modbus, FW_RUN_RUNNING, error)) &&
           confirm_start(unit, error);
}

static gboolean act_start(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    return fr_asou4_start(unit, (guint)fr_values_number(values, "point"), error);
}

static gboolean act_stop(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    const FrAsou4State *state = unit->state;

    return fr_service_set_run_state(state->modbus, FW_RUN_STOPPED, error) && fr_asou4_refresh(unit, error) &&
           (!state->live[ASOU4_REG_RUNNING] ||
            fr_fail(error, FR_ERROR_REFUSED, _("The program is running again; is a master sending orders?")));
}

static gboolean act_reset(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    if (!fr_asou4_refresh(unit, error))
        return FALSE;

    const char *warning =
        fr_asou4_switches_warning((guint8)((const FrAsou4State *)unit->state)->live[ASOU4_REG_SWITCHES]);
    if (warning && !fr_values_number(values, "restore"))
        return fr_fail(error, FR_ERROR_REFUSED, _("%s Move one of them, or allow the factory restore."),
                       warning);
    return write_register(unit, ASOU4_REG_RESET, 1, error) && confirm_start(unit, error);
}

/* One side of the switch block, with a mark where a lever stands. */
static void add_switch_row(FrFacts *results, const char *key, const char *label, guint8 levers)
{
    g_autoptr(GString) numbers = g_string_new(NULL), picture = g_string_new(NULL);

    for (guint number = 1; number <= ASOU4_SWITCHES; number++) {
        gboolean is_here = (levers & ASOU4_SWITCH(number)) != 0;

        g_string_append_printf(picture, "[%c]", is_here ? '0' + number : ' ');
        if (is_here)
            g_string_append_printf(numbers, "%s%u", numbers->len ? "," : "", number);
    }
    fr_facts_add(results, key, label, numbers->str, picture->str);
}

static gboolean act_switches(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    guint effect = (guint)fr_values_number(values, "effect"),
          tempo = (guint)fr_values_number(values, "tempo");
    guint8 switches = fr_asou4_switches_for(effect, tempo, fr_values_number(values, "external") != 0);
    const char *warning = fr_asou4_switches_warning(switches);

    fr_facts_add_number(results, "effect", _("Effect"), effect, fr_asou4_effect_title(effect));
    fr_facts_add_number(results, "multiplier", _("Tempo multiplier"),
                        asou4_default_settings().tempos[tempo - 1], NULL);
    /* As printed on the switch block, and of one width so that the rows line up. */
    add_switch_row(results, "on", " ON", switches);
    add_switch_row(results, "off", "OFF", (guint8)~switches);
    if (warning)
        fr_facts_add(results, "warning", _("Warning"), "factory-restore", warning);
    return TRUE;
}

static gboolean act_blinks(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    g_autoptr(GArray) faults = fr_asou4_decode_blinks(fr_values_text(values, "counts"), error);
    if (!faults)
        return FALSE;

    const Asou4Fault *fault = &g_array_index(faults, Asou4Fault, 0);
    g_autofree char *text = g_strdup_printf("%u, %s", fault->error, fr_asou4_error_text(fault->error));

    fr_facts_add_number(results, "task", _("Task"), fault->task, NULL);
    fr_facts_add_number(results, "segment", _("Segment"), fault->place.segment, NULL);
    fr_facts_add_number(results, "command", _("Command"), fault->place.command, NULL);
    fr_facts_add_number(results, "error", _("Error"), fault->error, text);
    if (faults->len > 1) {
        fr_facts_add_number(results, "other_segment", _("Or segment"), fault[1].place.segment, NULL);
        fr_facts_add_number(results, "other_command", _("With command"), fault[1].place.command, NULL);
    }
    return TRUE;
}

static gboolean act_mask(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    guint count;
    g_autofree char *numbers = fr_asou4_mask_describe((guint8)fr_values_number(values, "result"),
                                                      (guint8)fr_values_number(values, "mask"), &count);

    fr_facts_add_number(results, "count", _("Units selected"), count, NULL);
    fr_facts_add(results, "numbers", _("Their numbers"), numbers, count > 0 ? NULL : _("none"));
    return TRUE;
}

static const FrField start_fields[] = {
    {"point", N_("Start point, or 0 for that of the switches"), FR_FIELD_NUMBER, "0", 0, ASOU4_START_POINTS},
    {0},
};
static const FrField reset_fields[] = {
    {"restore", N_("Allow the factory restore that switches 2 to 8 ask for when all on"), FR_FIELD_FLAG, "0"},
    {0},
};
static const FrField switches_fields[] = {
    {"effect", N_("Effect or start point"), FR_FIELD_NUMBER, NULL, 1, ASOU4_START_POINTS},
    {"tempo", N_("Tempo number"), FR_FIELD_NUMBER, "1", 1, ASOU4_TEMPOS},
    {"external", N_("Run from the external memory"), FR_FIELD_FLAG, "0"},
    {0},
};
static const FrField blinks_fields[] = {
    {"counts", N_("The blinks counted after the long one, such as 1,1,4,2,8"), FR_FIELD_TEXT},
    {0},
};
static const FrField mask_fields[] = {
    {"result", N_("Result"), FR_FIELD_NUMBER, NULL, 0, UINT8_MAX},
    {"mask", N_("Mask"), FR_FIELD_NUMBER, NULL, 0, UINT8_MAX},
    {0},
};

const FrAction fr_asou4_actions[] = {
    {"start", N_("Start"), N_("Start the program, where the switches say or at another start point"),
     "media-playback-start-symbolic", FR_ACTION_PROMINENT | FR_ACTION_FERRULE_ONLY, start_fields,
     .run = act_start},
    {"stop", N_("Stop"), N_("Stop the program; the outputs stay as they are"), "media-playback-stop-symbolic",
     FR_ACTION_PROMINENT | FR_ACTION_FERRULE_ONLY, .run = act_stop},
    {"reset", N_("Reset"), N_("Restart the unit as at power-on, reading its switches"),
     "view-refresh-symbolic", FR_ACTION_PROMINENT | FR_ACTION_FERRULE_ONLY, reset_fields, .run = act_reset},
    {"switches", N_("Switch Positions"), N_("Show the switch positions for an effect and a tempo"),
     .flags = FR_ACTION_OFFLINE, .fields = switches_fields, .run = act_switches},
    {"blinks", N_("Decode Blinks"), N_("Turn the status lamp’s blinks into task, place and error"),
     .flags = FR_ACTION_OFFLINE, .fields = blinks_fields, .run = act_blinks},
    {"mask", N_("Units under a Mask"), N_("List the unit numbers that a result and a mask select"),
     .flags = FR_ACTION_OFFLINE, .fields = mask_fields, .run = act_mask},
    {0},
};
