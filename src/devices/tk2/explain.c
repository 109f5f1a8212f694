/* The TK-2's requests, replies and frames in words. */
#include "devices/tk2/protocol.h"

#include <glib/gi18n.h>

const FrCommandHint fr_tk2_hints[] = {
    {"?03FD", N_("Read the model and the status")},
    {"?04FC", N_("Read the program information")},
    {"?05FB", N_("Read the inputs")},
    {"?06FA", N_("Read the outputs")},
    {"?07F9", N_("Read the error history")},
    {"?08F8", N_("Clear the error history")},
    {"?0CF4", N_("Read the timing figures")},
    {"?0AF6", N_("Start the real-time monitor")},
    {"?0BF5", N_("Stop the real-time monitor")},
    {"?01FF", N_("Turn the echo on")},
    {"?02FE", N_("Turn the echo off")},
    {"?09F7", N_("Enter programming mode")},
    {"?0000", N_("Reset the unit")},
    {"?7F81", N_("Ask for Ferrule firmware")},
    {FR_TK2_BEGIN_RECORD, N_("Erase the program and begin a new one")},
    {":00000001FF", N_("End the new program")},
    {0},
};

char *fr_tk2_version_text(guint8 version)
{
    return g_strdup_printf("%d.%d%c", version >> 5, version >> 2 & 7, 'A' + (version & 3));
}

const char *fr_tk2_mode_text(Tk2Mode mode)
{
    return mode == TK2_RUNNING   ? _("running")
           : mode == TK2_WAITING ? _("waiting, with no program")
                                 : _("programming, with the outputs off");
}

const char *fr_tk2_letter_text(char letter)
{
    switch (letter) {
    case TK2_DONE:
        return _("done");
    case TK2_BAD_CHECKSUM:
        return _("the checksum was wrong when the request arrived");
    case TK2_UNKNOWN:
        return _("the command is unknown, or not available in this mode");
    case TK2_BAD_COMMAND_CHARACTER:
    case TK2_BAD_RECORD_CHARACTER:
        return _("the request held a character that is not allowed");
    case TK2_BAD_LENGTH:
        return _("the record’s length is more than the unit allows");
    case TK2_BAD_ADDRESS:
        return _("the address is out of order, or outside the user memory");
    case TK2_FLASH_FAILED:
        return _("the unit could not write its flash memory");
    case TK2_FORBIDDEN:
        return _("programming is not allowed: it needs programming mode and a begin record");
    default:
        return NULL;
    }
}

/* The manual asks for ASCII, but the maker's tool ran on Russian Windows. Unwritten flash reads as FF. */
char *fr_tk2_info_text(const guint8 *bytes, gsize length)
{
    while (length > 0 && (bytes[length - 1] == ' ' || bytes[length - 1] == 0 || bytes[length - 1] == 0xFF))
        length--;

    g_autofree char *text = memchr(bytes, 0, length) ? NULL
                                                     : g_convert((const char *)bytes, (gssize)length, "UTF-8",
                                                                 "WINDOWS-1251", NULL, NULL, NULL);
    return text ? fr_text_printable(text, G_MAXSIZE) : fr_bytes_to_text(bytes, length);
}

char *fr_tk2_history_text(const guint8 history[TK2_HISTORY])
{
    GString *text = g_string_new(NULL);

    for (int i = 0; i < TK2_HISTORY; i++)
        if (history[i])
            g_string_append_printf(text, "%s%u", text->len ? ", " : "", history[i]);
    return g_string_free(text, FALSE);
}

char *fr_tk2_request_describe(const char *request)
{
    FrTk2Record record;

    for (const FrCommandHint *hint = fr_tk2_hints; hint->text; hint++)
        if (g_str_equal(hint->text, request))
            return g_strdup(_(hint->help));
    if (request[0] != ':' || !fr_tk2_record_parse(&request, &record, NULL))
        return NULL;
    if (record.type == TK2_RECORD_DATA)
        return g_strdup_printf(ngettext("Write %u byte at 0x%04X", "Write %u bytes at 0x%04X", record.length),
                               record.length, record.address);
    return record.type == TK2_RECORD_INFO ? g_strdup(_("Write the program information")) : NULL;
}

/* The unit does not look at its address. */
static gboolean is_begin_record(const char *request)
{
    FrTk2Record record;

    return request[0] == ':' && fr_tk2_record_parse(&request, &record, NULL) &&
           record.type == TK2_RECORD_BEGIN && record.length == 0;
}

const char *fr_tk2_warn_of_command(const char *typed)
{
    g_autofree char *latin = fr_text_latinise(typed);
    g_autofree char *request = fr_tk2_request_complete(latin, NULL);
    int command = request ? fr_tk2_command_parse(request) : -1;

    if (command == TK2_RESET || command == TK2_ENTER_PROGRAMMING)
        return _("This stops the program and switches all outputs off. Send it?");
    if (request && is_begin_record(request))
        return _("This erases the unit’s program, which cannot be read back. Send it?");
    return NULL;
}

static void append_lit(GString *list, Tk2Area area, const guint8 *bits)
{
    const FrSignalGroup *group = &fr_tk2_device.models->signals[area];

    for (guint i = 0; i < group->count; i++)
        if (tk2_bit(bits, i))
            g_string_append_printf(list, "%s%s%u", list->len ? " " : "", group->prefix, i);
}

static char *describe_lit(const GString *list)
{
    return list->len ? g_strdup_printf(_("on: %s"), list->str) : g_strdup(_("all off"));
}

static char *describe_frame(const guint8 *frame)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (Tk2Area area = 0; area < TK2_AREAS; area++)
        append_lit(list, area, frame + TK2_FRAME_SIGNALS + tk2_area_start[area] / 8);

    g_autofree char *lit = describe_lit(list);
    return g_strdup_printf(_("Monitor frame: %s; %s"), fr_tk2_mode_text(fr_tk2_mode(frame[TK2_FRAME_STATUS])),
                           lit);
}

static char *describe_packet(int command, const guint8 *data, guint length)
{
    if (command == TK2_READ_UNIT && length == TK2_UNIT_LENGTH) {
        g_autofree char *version = fr_tk2_version_text(data[TK2_UNIT_VERSION]);
        return g_strdup_printf(_("inputs: %u, outputs: %u, version %s, %s"), data[TK2_UNIT_INPUTS],
                               data[TK2_UNIT_OUTPUTS], version,
                               fr_tk2_mode_text(fr_tk2_mode(data[TK2_UNIT_STATUS])));
    }
    if ((command == TK2_READ_INPUTS || command == TK2_READ_OUTPUTS) && length == 4) {
        g_autoptr(GString) list = g_string_new(NULL);
        append_lit(list, command == TK2_READ_INPUTS ? TK2_INPUTS : TK2_OUTPUTS, data);
        return describe_lit(list);
    }
    if (command == TK2_READ_HISTORY && length == TK2_HISTORY) {
        g_autofree char *codes = fr_tk2_history_text(data);
        return g_strdup(*codes ? codes : _("no errors"));
    }
    if (command == TK2_READ_TIMING && length == 4)
        return g_strdup_printf(_("the program takes %d µs"), (int)fr_tk2_program_time_us(data));
    return command == TK2_IDENTIFY ? g_strdup(_("Ferrule firmware")) : NULL;
}

static char *describe_reply(int command, const guint8 *bytes, gsize length)
{
    guint8 packet[FR_TK2_LONGEST_PACKET];

    if (bytes[0] != '#')
        return g_strdup(command == TK2_IDENTIFY && bytes[0] == TK2_UNKNOWN
                            ? _("a factory unit")
                            : fr_tk2_letter_text((char)bytes[0]));
    if (command == TK2_READ_INFO && length > TK2_INFO_LENGTH) {
        g_autofree char *info = fr_tk2_info_text(bytes + 1, TK2_INFO_LENGTH);
        return g_strdup_printf(_("“%s”"), info);
    }
    return fr_tk2_packet_decode(bytes, length, packet) > 0 ? describe_packet(command, packet + 1, packet[0])
                                                           : NULL;
}

char *fr_tk2_explain(const FrTraffic *traffic)
{
    gsize length, asked_length = 0;
    const guint8 *bytes = g_bytes_get_data(traffic->bytes, &length);
    GBytes *asked = traffic->kind == FR_TRAFFIC_SENT ? traffic->bytes : traffic->request;
    const guint8 *asked_bytes = asked ? g_bytes_get_data(asked, &asked_length) : NULL;
    g_autofree char *request = fr_bytes_to_text(asked_bytes, asked_length);

    if (traffic->kind == FR_TRAFFIC_SENT)
        return fr_tk2_request_describe(request);
    if (traffic->kind == FR_TRAFFIC_REPORT && length == TK2_FRAME_LENGTH)
        return describe_frame(bytes);
    if (traffic->kind == FR_TRAFFIC_REPORT && length > 0 && bytes[0] == TK2_DONE)
        return g_strdup(_("The unit has started"));
    if (traffic->kind != FR_TRAFFIC_REPLY || length == 0)
        return NULL;

    g_autofree char *question = fr_tk2_request_describe(request);
    g_autofree char *answer = describe_reply(fr_tk2_command_parse(request), bytes, length);
    return question && answer ? g_strdup_printf("%s → %s", question, answer) : g_steal_pointer(&answer);
}
