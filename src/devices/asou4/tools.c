#include "devices/asou4/tools.h"

#include "base/error.h"
#include "base/number.h"

#include <glib/gi18n.h>

enum {
    WHOLE_NUMBERS = 4,
    MOST_GROUPS = 7 /* the task, two digits of segment, three of command, and the error */
};

const char *fr_asou4_effect_title(guint point)
{
    static const char *const titles[] = {
        N_("All off"),
        N_("Single flow to the left"),
        N_("Double flow to the left"),
        N_("Triple flow to the left"),
        N_("Single flow to the right"),
        N_("Double flow to the right"),
        N_("Triple flow to the right"),
        N_("Flow 1-2-3-4-3-2-1"),
        N_("Fade in 1-2-3-4, fade out 1-2-3-4"),
        N_("Fade in and out in turn"),
        N_("Fade in and out, a third of a cycle apart"),
        N_("Off, half and on at random"),
        N_("Flashes at random"),
    };
    return point <= G_N_ELEMENTS(titles) ? _(titles[point - 1]) : _("Reserved (all off)");
}

guint8 fr_asou4_switches_for(guint point, guint tempo, gboolean external)
{
    return (guint8)((external ? ASOU4_SWITCH_EXTERNAL : 0) | (tempo - 1) << ASOU4_SWITCHES_TEMPO_SHIFT |
                    (point - 1));
}

const char *fr_asou4_switches_warning(guint8 switches)
{
    if ((switches & ASOU4_SWITCHES_RESTORE) != ASOU4_SWITCHES_RESTORE)
        return NULL;
    return _("With switches 2 to 8 all on, a restart replaces the unit’s program and settings with the "
             "factory ones.");
}

/* The number that these groups spell, or -1 if one is not a digit. */
static int join_digits(const int *groups, guint count)
{
    int number = 0;

    for (guint i = 0; i < count; i++) {
        if (groups[i] > 9)
            return -1;
        number = number * 10 + groups[i];
    }
    return number;
}

static void add_reading(GArray *faults, const int *groups, guint count, int segment, int command)
{
    Asou4Fault fault = {(guint8)groups[count - 1], (guint8)groups[0], {(guint8)segment, (guint8)command}};

    if (segment >= 0 && segment <= ASOU4_SEGMENTS && command >= 0 && command <= ASOU4_SEGMENT_COMMANDS &&
        (faults->len == 0 || memcmp(&fault, faults->data, sizeof fault) != 0))
        g_array_append_val(faults, fault);
}

/* The manual does not say how many digits a segment and a command have, so both ways to part them are tried.
 */
static GArray *read_groups(const int *groups, guint count)
{
    GArray *faults = g_array_new(FALSE, FALSE, sizeof(Asou4Fault));
    guint digits = count - 2;

    if (count == WHOLE_NUMBERS) {
        add_reading(faults, groups, count, groups[1], groups[2]);
        return faults;
    }
    for (guint own = 2; own >= 1; own--)
        if (digits - own <= 3)
            add_reading(faults, groups, count, join_digits(groups + 1, own),
                        join_digits(groups + 1 + own, digits - own));
    return faults;
}

static gboolean parse_groups(const char *counts, int *groups, guint *count, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(counts, " \t,;-/", -1);
    gint64 value;

    *count = 0;
    for (char **word = words; *word; word++) {
        if (!**word)
            continue;
        if (!fr_parse_integer(*word, 0, UINT8_MAX, &value, error))
            return FALSE;
        if (*count < MOST_GROUPS)
            groups[*count] = (int)value;
        (*count)++;
    }
    if (*count < WHOLE_NUMBERS || *count > MOST_GROUPS)
        return fr_fail(
            error, FR_ERROR_INVALID,
            _("Give the %d to %d groups of blinks after the long one: task, segment, command and error. "
              "A fast flicker is 0."),
            WHOLE_NUMBERS, MOST_GROUPS);
    if (groups[0] < 1 || groups[0] > ASOU4_TASKS)
        return fr_fail(error, FR_ERROR_INVALID, _("The first group is the task, from 1 to %d"), ASOU4_TASKS);
    return groups[*count - 1] > 0 ||
           fr_fail(error, FR_ERROR_INVALID, _("The last group is the error, from 1 up"));
}

GArray *fr_asou4_decode_blinks(const char *counts, GError **error)
{
    int groups[MOST_GROUPS];
    guint count;
    g_autoptr(GArray) faults =
        parse_groups(counts, groups, &count, error) ? read_groups(groups, count) : NULL;

    if (!faults || faults->len > 0)
        return g_steal_pointer(&faults);
    fr_fail(error, FR_ERROR_INVALID,
            _("The middle groups do not make a segment up to %d and a command up to %d"), ASOU4_SEGMENTS,
            ASOU4_SEGMENT_COMMANDS);
    return NULL;
}

gboolean fr_asou4_mask_selects(guint8 result, guint8 mask, guint number)
{
    return number >= 1 && number <= UINT8_MAX && (number & mask) == result;
}

char *fr_asou4_mask_describe(guint8 result, guint8 mask, guint *count)
{
    GString *text = g_string_new(NULL);

    *count = 0;
    for (guint number = 1; number <= UINT8_MAX; number++) {
        if (!fr_asou4_mask_selects(result, mask, number))
            continue;
        if (!fr_asou4_mask_selects(result, mask, number - 1))
            g_string_append_printf(text, "%s%u", *count > 0 ? ", " : "", number);
        else if (!fr_asou4_mask_selects(result, mask, number + 1))
            g_string_append_printf(text, "..%u", number);
        (*count)++;
    }
    return g_string_free(text, FALSE);
}
