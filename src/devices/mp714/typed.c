/* Commands typed by the user. */
#include "devices/mp714/device.h"

#include "base/error.h"
#include "base/text.h"
#include "devices/mp714/protocol.h"
#include "devices/mp714/settings.h"
#include "service/watch.h"

#include <glib/gi18n.h>
#include <string.h>

static const char *const text_commands[FR_MP714_TEXTS] = {"$KE,UD,SET,", "$KE,USB,SET,"};

/* Look-alike letters become Latin in the command, and stay as they are in a string to be stored. */
static char *mend(const char *text)
{
    g_autofree char *latin = fr_text_latinise(text);
    glong indent = (glong)strspn(latin, " \t");

    for (FrMp714Text which = 0; which < FR_MP714_TEXTS && g_utf8_validate(text, -1, NULL); which++) {
        const char *head = text_commands[which];
        if (g_str_has_prefix(latin + indent, head))
            return g_strconcat(head, g_utf8_offset_to_pointer(text, indent + (glong)strlen(head)), NULL);
    }
    return g_strdup(g_strstrip(latin));
}

static gboolean check(const char *command, GError **error)
{
    guint64 rate;

    for (FrMp714Text which = 0; which < FR_MP714_TEXTS; which++)
        if (g_str_has_prefix(command, text_commands[which]))
            return fr_mp714_text_check(which, command + strlen(text_commands[which]), error);
    return !g_str_has_prefix(command, "$KE,AFR,") ||
           !g_ascii_string_to_unsigned(command + strlen("$KE,AFR,"), 10, 0, G_MAXUINT, &rate, NULL) ||
           fr_watch_check_rate(&fr_mp714_device, (guint)rate, error);
}

const char *fr_mp714_warn_of_command(const char *text)
{
    g_autofree char *command = mend(text);

    if (g_str_equal(command, "$KE,RST"))
        return _("This makes every line an output at 0 V, switches the relays off and erases what the unit "
                 "has saved. Send it?");
    if (g_str_has_prefix(command, "$KE,IO,SET,"))
        return _("Changing a line’s direction with its load connected can destroy the module. Send it?");
    return NULL;
}

gboolean fr_mp714_send_typed(FrUnit *unit, const char *text, char **reply, GError **error)
{
    g_autofree char *command = mend(text);
    gboolean reads_channel = g_str_has_prefix(command, "$KE,ADC,");
    g_autofree char *expected =
        reads_channel
            ? g_strdup_printf("ADC,%u,.*", (guint)g_ascii_strtoull(command + strlen("$KE,ADC,"), NULL, 10))
            : NULL;

    if (!check(command, error))
        return FALSE;
    /* These upset the count of reports, so a running monitor marks a gap and starts its stream again. */
    if (reads_channel || g_str_has_prefix(command, "$KE,AFR,") || g_str_equal(command, "$KE,RST"))
        fr_mp714_stream_lose(&((FrMp714State *)unit->state)->stream, unit);

    g_autofree char *line = fr_mp714_exchange(unit, command, expected, error);
    if (!line)
        return FALSE;
    *reply = fr_mp714_text_display(line);
    if (g_str_equal(line, "#ERR"))
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit does not understand the command"));
    if (g_regex_match_simple("^#(WR|RD), *WRONGLL?INE$", *reply, 0, 0))
        return fr_fail(error, FR_ERROR_REFUSED, "%s",
                       line[1] == 'W' ? _("The line is an input, so it cannot be set")
                                      : _("The line is an output: read it with $KE,RID"));
    return TRUE;
}
