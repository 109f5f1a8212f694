#include "devices/tk2/protocol.h"

#include "base/error.h"

#include <glib/gi18n.h>

char *fr_tk2_command_format(guint8 command)
{
    return g_strdup_printf("?%02X%02X", command, (guint8)-command);
}

int fr_tk2_command_parse(const char *text)
{
    guint8 bytes[2];

    return text[0] == '?' && strlen(text) == FR_TK2_COMMAND_LENGTH &&
                   fr_tk2_decode_hex(text + 1, strlen(text + 1), bytes, 2) == 2 && fr_tk2_sum(bytes, 2) == 0
               ? bytes[0]
               : -1;
}

char *fr_tk2_request_complete(const char *typed, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint8 bytes[TK2_RECORD_HEAD + G_MAXUINT8 + 1] = {0};

    for (; *typed; typed++)
        if (!g_ascii_isspace(*typed))
            g_string_append_c(text, g_ascii_toupper(*typed));
    if (g_ascii_isxdigit(text->str[0]))
        g_string_prepend_c(text, '?');

    gsize count = text->len ? fr_tk2_decode_hex(text->str + 1, text->len - 1, bytes, sizeof bytes) : 0;
    gsize unsummed = text->str[0] == '?' ? 1 : TK2_RECORD_HEAD + bytes[0];
    if (count == unsummed && text->len == 1 + 2 * count)
        g_string_append_printf(text, "%02X", (guint8)-fr_tk2_sum(bytes, count));

    /* A request has no terminator, so a short one would swallow the start of the next. */
    if ((text->str[0] == '?' || text->str[0] == ':') && text->len == 1 + 2 * (unsummed + 1) &&
        g_str_is_ascii(text->str) && !strpbrk(text->str + 1, "?:"))
        return g_string_free(g_steal_pointer(&text), FALSE);
    fr_fail(
        error, FR_ERROR_INVALID,
        _("Type one command, such as ?03, or one whole record, such as :00000001. The checksum is optional"));
    return NULL;
}

guint8 fr_tk2_checksum_fits(const FrTk2Checksum *checksum, const guint8 *bytes, gsize length)
{
    guint8 whole = fr_tk2_sum(bytes, length - 1), rest = (guint8)(whole - bytes[0]);
    const guint8 readings[] = {(guint8)-whole, (guint8)-rest, whole, rest};
    guint8 fits = 0;

    for (guint i = 0; i < G_N_ELEMENTS(readings); i++)
        fits |= (guint8)((readings[i] == bytes[length - 1]) << i);
    return checksum->learnt ? fits & checksum->learnt : fits;
}

void fr_tk2_checksum_learn(FrTk2Checksum *checksum, const guint8 *bytes, gsize length)
{
    guint8 fits = fr_tk2_checksum_fits(checksum, bytes, length);

    if (fits & checksum->latest)
        checksum->learnt = fits | checksum->latest;
    checksum->latest = fits;
}

gssize fr_tk2_packet_decode(const guint8 *text, gsize length, guint8 packet[FR_TK2_LONGEST_PACKET])
{
    gsize count = fr_tk2_decode_hex((const char *)text + 1, length - 1, packet, FR_TK2_LONGEST_PACKET);
    gsize next = 1 + 2 * count;

    if (count > 0 && count >= packet[0] + 2U)
        return 1 + 2 * (packet[0] + 2);
    return next == length || (next + 1 == length && g_ascii_isxdigit(text[next])) ? 0 : -1;
}

Tk2Mode fr_tk2_mode(guint8 status)
{
    return status & TK2_STATUS_PROGRAMMING ? TK2_PROGRAMMING
           : status & TK2_STATUS_RUNNING   ? TK2_RUNNING
                                           : TK2_WAITING;
}

gint32 fr_tk2_signal_value(FrSignal signal, guint8 status, const guint8 *signals)
{
    switch (FR_SIGNAL_GROUP(signal)) {
    case FR_TK2_MODE:
        return (gint32)fr_tk2_mode(status);
    case FR_TK2_ERRORS:
        return (status & TK2_STATUS_ERRORS) != 0;
    case FR_TK2_WRK_LAMP:
        return tk2_wrk_lamp(status);
    case FR_TK2_PRG_LAMP:
        return tk2_prg_lamp(status);
    default:
        return tk2_bit(signals, fr_tk2_address(signal));
    }
}

static gint64 ticks_to_us(int ticks)
{
    const gint64 tick_ns = 271;
    return (MAX(ticks, 0) * tick_ns + 500) / 1000;
}

gint64 fr_tk2_total_time_us(const guint8 timing[4])
{
    return ticks_to_us(timing[2] << 8 | timing[3]);
}

gint64 fr_tk2_program_time_us(const guint8 timing[4])
{
    return ticks_to_us((timing[2] << 8 | timing[3]) - (timing[0] << 8 | timing[1]));
}
