#include "devices/mp714/settings.h"

#include "base/error.h"
#include "base/text.h"
#include "devices/mp714/protocol.h"

#include <glib/gi18n.h>
#include <string.h>

#define NO_USER_DATA "NOTSET"

enum {
    MOST_REPAIRS = 5
};

static const char *const text_commands[FR_MP714_TEXTS] = {"UD", "USB"};

const char *fr_mp714_text_title(FrMp714Text text)
{
    return text == FR_MP714_USER_DATA ? _("User data") : _("USB descriptor");
}

gboolean fr_mp714_text_check(FrMp714Text text, const char *bytes, GError **error)
{
    const char *title = fr_mp714_text_title(text);

    if (strpbrk(bytes, "\r\n"))
        return fr_fail(error, FR_ERROR_INVALID,
                       _("%s: a line break (CR or LF) would start a new command, so it cannot be stored"),
                       title);
    if (strlen(bytes) > MP714_MAX_TEXT)
        return fr_fail(error, FR_ERROR_INVALID, _("%s: the unit keeps at most %d bytes, and this takes %zu"),
                       title, MP714_MAX_TEXT, strlen(bytes));
    return text != FR_MP714_USER_DATA || !g_str_equal(bytes, NO_USER_DATA) ||
           fr_fail(error, FR_ERROR_INVALID, _("%s: “%s” is the unit’s word for having none"), title, bytes);
}

char *fr_mp714_text_display(const char *bytes)
{
    return g_utf8_validate(bytes, -1, NULL) ? fr_text_printable(bytes, G_MAXSIZE)
                                            : fr_bytes_to_text((const guint8 *)bytes, strlen(bytes));
}

char *fr_mp714_list_lines(guint32 lines)
{
    GString *list = g_string_new(NULL);

    for (guint line = 1; line <= MP714_LINES; line++)
        if (fr_mp714_bit(lines, line))
            g_string_append_printf(list, "%sio%u", list->len ? ", " : "", line);
    return g_string_free(list, FALSE);
}

static gboolean read_bits(FrUnit *unit, gboolean surely, const char *command, const char *reply,
                          guint32 *mask, GError **error)
{
    g_autofree char *digits = (surely ? fr_mp714_ask_surely : fr_mp714_ask)(unit, command, reply, error);

    if (digits)
        *mask = fr_mp714_parse_bits(digits);
    return digits != NULL;
}

/* The manual prints these replies as #RID, and its examples as #RDR. */
gboolean fr_mp714_read_relays(FrUnit *unit, gboolean surely, guint32 *relays, GError **error)
{
    FrMp714State *state = unit->state;
    g_autoptr(GError) cause = NULL;

    if (!state->reads_one_relay) {
        if (read_bits(unit, surely, "$KE,RDR,ALL", "(?:RDR|RID),ALL,([01],[01],[01],[01])", relays, &cause))
            return TRUE;
        if (!g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
            return fr_propagate(error, &cause);
        state->reads_one_relay = TRUE;
    }
    for (guint relay = 1; relay <= MP714_RELAYS; relay++) {
        g_autofree char *command = g_strdup_printf("$KE,RDR,%u", relay);
        g_autofree char *reply = g_strdup_printf("(?:RDR|RID),0?%u,([01])", relay);
        guint32 on;

        if (!read_bits(unit, surely, command, reply, &on, error))
            return FALSE;
        fr_mp714_set_bit(relays, relay, on != 0);
    }
    return TRUE;
}

static gboolean read_texts(FrUnit *unit, FrMp714Settings *settings, GError **error)
{
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++) {
        g_autofree char *command = g_strdup_printf("$KE,%s,GET", text_commands[text]);
        g_autofree char *reply = g_strdup_printf("%s,(?!.{%d})(.*)", text_commands[text], MP714_MAX_TEXT + 1);
        g_autofree char *bytes = fr_mp714_ask_surely(unit, command, reply, error);

        if (!bytes)
            return FALSE;
        if (text != FR_MP714_USER_DATA || !g_str_equal(bytes, NO_USER_DATA))
            g_strlcpy(settings->texts[text], bytes, sizeof settings->texts[text]);
    }
    return TRUE;
}

gboolean fr_mp714_settings_read(FrUnit *unit, FrMp714Parts parts, FrMp714Settings *settings, GError **error)
{
    static const char directions[] = "IO," FR_MP714_LINE_DIGITS;

    *settings = (FrMp714Settings){0};
    if ((parts & FR_MP714_PART_RELAYS) && !fr_mp714_read_relays(unit, TRUE, &settings->relays, error))
        return FALSE;
    if ((parts & FR_MP714_PART_LINES) &&
        (!read_bits(unit, TRUE, "$KE,IO,GET,CUR", directions, &settings->inputs, error) ||
         !read_bits(unit, TRUE, "$KE,RID,OUT", "RID,OUT,([01x]{18})", &settings->levels, error)))
        return FALSE;
    if ((parts & FR_MP714_PART_SAVED) &&
        !read_bits(unit, TRUE, "$KE,IO,GET,MEM", directions, &settings->saved_inputs, error))
        return FALSE;
    return !(parts & FR_MP714_PART_TEXTS) || read_texts(unit, settings, error);
}

static void plan_line(GPtrArray *commands, guint line, const FrMp714Settings *held,
                      const FrMp714Settings *wanted)
{
    gboolean is_input = fr_mp714_bit(held->inputs, line), wants_input = fr_mp714_bit(wanted->inputs, line);
    gboolean level_differs = is_input || fr_mp714_bit(held->levels ^ wanted->levels, line);

    /* A direction cannot be saved without being taken. */
    if (fr_mp714_bit(held->saved_inputs ^ wanted->saved_inputs, line)) {
        is_input = fr_mp714_bit(wanted->saved_inputs, line);
        level_differs |= is_input;
        g_ptr_array_add(commands, g_strdup_printf("$KE,IO,SET,%u,%d,S", line, is_input));
    }
    if (is_input != wants_input)
        g_ptr_array_add(commands, g_strdup_printf("$KE,IO,SET,%u,%d", line, wants_input));
    if (!wants_input && level_differs)
        g_ptr_array_add(commands, g_strdup_printf("$KE,WR,%u,%d", line, fr_mp714_bit(wanted->levels, line)));
}

GPtrArray *fr_mp714_settings_plan(const FrMp714Settings *held, const FrMp714Settings *wanted)
{
    GPtrArray *commands = g_ptr_array_new_with_free_func(g_free);

    for (guint line = 1; line <= MP714_LINES; line++)
        plan_line(commands, line, held, wanted);
    /* Off before on, so that two relays of a reversing circuit are never on together. */
    for (gboolean on = FALSE; on <= TRUE; on++)
        for (guint relay = 1; relay <= MP714_RELAYS; relay++)
            if (fr_mp714_bit(held->relays, relay) != on && fr_mp714_bit(wanted->relays, relay) == on)
                g_ptr_array_add(commands, g_strdup_printf("$KE,REL,%u,%d", relay, on));
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        if (!g_str_equal(held->texts[text], wanted->texts[text]))
            g_ptr_array_add(commands,
                            g_strdup_printf("$KE,%s,SET,%s", text_commands[text], wanted->texts[text]));
    return commands;
}

static gboolean send_plan(FrUnit *unit, const GPtrArray *commands, GError **error)
{
    /* The read-back judges a write, whatever it was answered. */
    static const char reply[] = "REL,OK|WR,OK|WR,WRONGLL?INE|(?:IO|UD|USB),SET,OK";

    for (guint i = 0; i < commands->len; i++)
        if (!fr_mp714_tell(unit, commands->pdata[i], reply, error))
            return FALSE;
    return TRUE;
}

gboolean fr_mp714_settings_write(FrUnit *unit, const FrMp714Settings *held, const FrMp714Settings *wanted,
                                 GError **error)
{
    g_autoptr(GPtrArray) commands = fr_mp714_settings_plan(held, wanted);
    return send_plan(unit, commands, error);
}

gboolean fr_mp714_settings_confirm(FrUnit *unit, FrMp714Parts parts, const FrMp714Settings *wanted,
                                   GError **error)
{
    for (int round = 0;; round++) {
        FrMp714Settings held;

        if (!fr_mp714_settings_read(unit, parts, &held, error))
            return FALSE;
        g_autoptr(GPtrArray) repairs = fr_mp714_settings_plan(&held, wanted);
        if (repairs->len == 0)
            return TRUE;

        g_autofree char *first = fr_mp714_text_display(repairs->pdata[0]);
        if (round == MOST_REPAIRS)
            return fr_fail(error, FR_ERROR_REFUSED, _("The unit accepts “%s”, but reads back otherwise"),
                           first);
        fr_link_note_damage(unit->link);
        fr_unit_report(unit, FR_SEVERITY_WARNING,
                       _("The unit did not read back as written; mending it with “%s”"), first);
        if (!send_plan(unit, repairs, error))
            return FALSE;
    }
}
