/* Moving a profile to and from a unit. */
#include "devices/mp714/device.h"

#include "base/error.h"
#include "devices/mp714/profile.h"
#include "service/upload.h"

#include <glib/gi18n.h>

gpointer fr_mp714_download(FrUnit *unit, const FrUpload *upload, GError **error)
{
    FrMp714Settings held;
    return fr_mp714_settings_read(unit, FR_MP714_PART_ALL, &held, error)
               ? fr_mp714_profile_from_settings(&held)
               : NULL;
}

static FrMp714Settings reviewed_settings(const FrUpload *upload)
{
    return fr_mp714_profile_over(upload->previous->data, &(FrMp714Settings){0});
}

/* The lines that take the other direction, if only for the moment that saving it needs. */
static guint32 turning_lines(const FrMp714Settings *held, const FrMp714Settings *wanted)
{
    return (held->inputs ^ wanted->inputs) |
           ((held->saved_inputs ^ wanted->saved_inputs) & (held->inputs ^ wanted->saved_inputs));
}

static const char *describe(const FrMp714Settings *settings, FrSignal signal)
{
    guint number = FR_SIGNAL_NUMBER(signal);

    if (FR_SIGNAL_GROUP(signal) == FR_MP714_RELAY)
        return fr_mp714_bit(settings->relays, number) ? _("on") : _("off");
    if (fr_mp714_bit(settings->inputs, number))
        return _("input");
    return fr_mp714_bit(settings->levels, number) ? _("output, high") : _("output, low");
}

static char *entry_title(const FrMp714Entry *entry)
{
    const char *signal = fr_signal_name(fr_mp714_device.models->signals, entry->signal);
    return entry->name ? g_strdup_printf("%s (%s)", signal, entry->name) : g_strdup(signal);
}

static void list_entry(FrUpload *upload, const FrMp714Entry *entry, const FrMp714Settings *held,
                       const FrMp714Settings *wanted)
{
    g_autofree char *title = entry_title(entry);
    const char *before = describe(held, entry->signal), *after = describe(wanted, entry->signal);
    guint number = FR_SIGNAL_NUMBER(entry->signal);

    if (!g_str_equal(before, after))
        fr_upload_add_change(upload, title, before, after);
    /* A line that is saved as it is set, before and after, needs no second row. */
    if (FR_SIGNAL_GROUP(entry->signal) == FR_MP714_IO &&
        fr_mp714_bit((held->inputs ^ held->saved_inputs) | (wanted->inputs ^ wanted->saved_inputs), number) &&
        fr_mp714_bit(held->saved_inputs ^ wanted->saved_inputs, number)) {
        g_autofree char *what = g_strdup_printf(_("%s at power-on"), title);
        fr_upload_add_change(upload, what, entry->saved_input ? _("output") : _("input"),
                             entry->saved_input ? _("input") : _("output"));
    }
}

static void list_text(FrUpload *upload, FrMp714Text text, const char *held, const char *wanted)
{
    g_autofree char *before = fr_mp714_text_display(held);
    g_autofree char *after = fr_mp714_text_display(wanted);

    if (!g_str_equal(held, wanted))
        fr_upload_add_change(upload, fr_mp714_text_title(text), *before ? before : _("none"),
                             *after ? after : _("none"));
}

gboolean fr_mp714_review(FrUpload *upload, GError **error)
{
    const FrMp714Profile *profile = upload->program->data;
    FrMp714Settings held = reviewed_settings(upload), wanted = fr_mp714_profile_over(profile, &held);
    g_autofree char *turning = fr_mp714_list_lines(turning_lines(&held, &wanted));

    for (const FrMp714Entry *entry = profile->entries; entry < profile->entries + FR_MP714_ENTRIES; entry++)
        if (entry->mode != FR_MP714_KEEP)
            list_entry(upload, entry, &held, &wanted);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        list_text(upload, text, held.texts[text], wanted.texts[text]);

    if (*turning)
        fr_upload_warn(
            upload,
            _("The direction changes on %s. Disconnect the loads first: changing a direction with a "
              "load connected can destroy the module."),
            turning);
    if (held.relays != wanted.relays || held.levels != wanted.levels)
        fr_upload_warn(upload, _("Relays and outputs switch as soon as they are written."));
    if (wanted.relays || wanted.levels)
        fr_upload_warn(upload, _("After a power cycle every relay is off and every output is low."));
    return TRUE;
}

static gboolean write_differences(FrUpload *upload, GError **error)
{
    const FrMp714Profile *profile = upload->program->data;
    FrMp714Settings reviewed = reviewed_settings(upload),
                    promised = fr_mp714_profile_over(profile, &reviewed);
    FrMp714Settings held;

    if (!fr_mp714_settings_read(upload->unit, FR_MP714_PART_ALL, &held, error))
        return FALSE;

    FrMp714Settings wanted = fr_mp714_profile_over(profile, &held);
    g_autofree char *unwarned =
        fr_mp714_list_lines(turning_lines(&held, &wanted) & ~turning_lines(&reviewed, &promised));
    if (*unwarned)
        return fr_fail(
            error, FR_ERROR_REFUSED,
            _("The unit has changed since the review, and the direction would now change on %s too. "
              "Review the upload again"),
            unwarned);

    g_free(upload->scratch);
    upload->scratch = g_memdup2(&wanted, sizeof wanted);
    fr_upload_set_state(upload,
                        _("The unit may hold only part of the profile. Do not connect loads to its lines "
                          "until their directions are known."));
    return fr_mp714_settings_write(upload->unit, &held, &wanted, error);
}

static gboolean verify(FrUpload *upload, GError **error)
{
    if (!fr_mp714_settings_confirm(upload->unit, FR_MP714_PART_ALL, upload->scratch, error))
        return FALSE;
    fr_upload_set_state(upload,
                        _("The unit holds the profile, read back in full. The directions, the user data "
                          "and the descriptor survive a power cycle; levels and relays do not."));
    return TRUE;
}

const FrUploadStep fr_mp714_upload_steps[] = {
    {N_("Writing what differs"), 2, write_differences},
    {N_("Reading back and comparing"), 1, verify},
    {0},
};
