#include "devices/mp714/device.h"

#include "base/error.h"
#include "base/number.h"
#include "devices/mp714/profile.h"
#include "devices/mp714/protocol.h"
#include "service/backups.h"
#include "service/watch.h"

#include <glib/gi18n.h>

enum {
    SHORTEST_PULSE_MS = 10,
    LONGEST_PULSE_MS = 60000, /* other commands wait for a pulse */
    PULSE_TOLERANCE_MS = 100,
    LONGEST_SILENT_MS = 2000,
    PROGRESS_US = 100000
};

static gboolean act_direction(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    const FrMp714Parts parts = FR_MP714_PART_LINES | FR_MP714_PART_SAVED;
    guint line = (guint)fr_values_number(values, "line");
    gboolean input = g_str_equal(fr_values_text(values, "direction"), "input");
    FrMp714Settings held;

    if (!fr_mp714_settings_read(unit, parts, &held, error))
        return FALSE;

    FrMp714Settings wanted = held;
    fr_mp714_set_bit(&wanted.inputs, line, input);
    if (fr_values_number(values, "save"))
        fr_mp714_set_bit(&wanted.saved_inputs, line, input);
    wanted.levels &= ~wanted.inputs;
    return fr_mp714_settings_write(unit, &held, &wanted, error) &&
           fr_mp714_settings_confirm(unit, parts, &wanted, error);
}

static gboolean parse_pulse(const char *text, gint64 *ms, GError **error)
{
    return (fr_parse_fixed(text, 3, ms, NULL) && *ms >= SHORTEST_PULSE_MS && *ms <= LONGEST_PULSE_MS) ||
           fr_fail(error, FR_ERROR_INVALID, _("“%s” is not a number of seconds from 0.01 to 60"), text);
}

static gboolean check_pulse(const char *text, GError **error)
{
    gint64 ms;
    return parse_pulse(text, &ms, error);
}

/* A monitor keeps running meanwhile. A long wait shows its progress, and with that a way to cancel. */
static gboolean wait_until(FrUnit *unit, gint64 until, guint ms, GError **error)
{
    GCancellable *cancellable = fr_link_cancellable(unit->link);

    do {
        gint64 now = fr_link_now(unit->link), left = CLAMP((until - now) / G_TIME_SPAN_MILLISECOND, 0, ms);

        if (ms > LONGEST_SILENT_MS)
            fr_unit_progress(unit, ms - (guint)left, ms);
        if (!fr_watch_run(unit, MIN(until, now + PROGRESS_US), cancellable, error) ||
            g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
    } while (fr_link_now(unit->link) < until);
    return TRUE;
}

/* This cannot be cancelled. */
static gboolean release(FrUnit *unit, const FrMp714Settings *on, const FrMp714Settings *off, GError **error)
{
    g_autoptr(GCancellable) cancellable = NULL;

    g_set_object(&cancellable, fr_link_cancellable(unit->link));
    fr_link_set_cancellable(unit->link, NULL);
    gboolean released = fr_mp714_settings_write(unit, on, off, error) &&
                        fr_mp714_settings_confirm(unit, FR_MP714_PART_RELAYS, off, error);
    fr_link_set_cancellable(unit->link, cancellable);
    return released;
}

static gboolean act_pulse(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    guint relay = (guint)fr_values_number(values, "relay");
    g_autoptr(GError) cause = NULL;
    FrMp714Settings off;
    gint64 ms;

    if (!parse_pulse(fr_values_text(values, "seconds"), &ms, error) ||
        !fr_mp714_settings_read(unit, FR_MP714_PART_RELAYS, &off, error))
        return FALSE;
    if (fr_mp714_bit(off.relays, relay))
        return fr_fail(error, FR_ERROR_REFUSED, _("Relay %u is already on: switch it off first"), relay);

    FrMp714Settings on = {.relays = off.relays | FR_MP714_BIT(relay)};
    gint64 until = fr_link_now(unit->link) + ms * G_TIME_SPAN_MILLISECOND;
    gboolean held = fr_mp714_settings_write(unit, &off, &on, &cause) &&
                    fr_mp714_settings_confirm(unit, FR_MP714_PART_RELAYS, &on, &cause) &&
                    wait_until(unit, until, (guint)ms, &cause);

    if (!release(unit, &on, &off, error)) {
        g_prefix_error(error, _("Relay %u may still be on. "), relay);
        return FALSE;
    }
    gint64 late_ms = (fr_link_now(unit->link) - until) / G_TIME_SPAN_MILLISECOND;
    if (held && late_ms > PULSE_TOLERANCE_MS)
        fr_unit_report(unit, FR_SEVERITY_WARNING,
                       _("The unit answered late, so the pulse may have been up to %d ms too long"),
                       (int)late_ms);
    return held || fr_propagate(error, &cause);
}

static gboolean act_reset(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    g_autoptr(FrProgram) previous = fr_program_download(unit, &fr_mp714_profile_kind, error);
    g_autofree char *backup = previous ? fr_backup_save(unit, previous, error) : NULL;
    FrMp714Settings held;

    if (!backup)
        return FALSE;
    fr_mp714_stream_lose(&((FrMp714State *)unit->state)->stream, unit);
    if (!fr_mp714_tell(unit, "$KE,RST", "RST,OK", error) ||
        !fr_mp714_settings_read(unit, FR_MP714_PART_ALL, &held, error))
        return FALSE;
    if (held.relays || held.inputs || held.saved_inputs || held.levels || *held.texts[FR_MP714_USER_DATA])
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit accepted the reset, but has kept some settings"));
    fr_facts_add(results, "backup", _("Earlier settings"), backup, NULL);
    return TRUE;
}

static const FrField direction_fields[] = {
    {"line", N_("I/O line"), FR_FIELD_NUMBER, NULL, 1, MP714_LINES},
    {"direction", N_("Direction"), FR_FIELD_CHOICE,
     .choices = (const char *const[]){N_("input"), N_("output"), NULL}},
    {"save", N_("Keep after a power cycle"), FR_FIELD_FLAG, "0"},
    {0},
};

static const FrField pulse_fields[] = {
    {"relay", N_("Relay"), FR_FIELD_NUMBER, NULL, 1, MP714_RELAYS},
    {"seconds", N_("Seconds"), FR_FIELD_TEXT, "1", .validate = check_pulse},
    {0},
};

const FrAction fr_mp714_actions[] = {
    {"direction", N_("Set Direction"), N_("Make a line an input, or an output at 0 V"),
     .fields = direction_fields,
     .warning =
         N_("Changing a line’s direction with its load connected can destroy the module. Disconnect the "
            "load first."),
     .run = act_direction},
    {"pulse", N_("Pulse Relay"), N_("Switch a relay on for a time, and off again"), .fields = pulse_fields,
     .run = act_pulse},
    {"reset", N_("Factory Reset"), N_("Back up the unit’s settings, then erase them"),
     .warning =
         N_("Every line becomes an output at 0 V, which can destroy the module if a signal is connected "
            "to it. The relays switch off, and the saved directions, user data and USB descriptor are "
            "erased."),
     .run = act_reset},
    {0},
};
