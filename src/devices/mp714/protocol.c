#include "devices/mp714/protocol.h"

#include "base/error.h"
#include "base/text.h"

#include <glib/gi18n.h>
#include <string.h>

#define ERROR_REPLY "#ERR"

enum {
    LONGEST_LINE = 80,
    VALUE_WIDTH = 4,
    REFUSALS_BELIEVED = 3,
    MOST_READS = 16,
    SAVING_MS = 200 /* an EEPROM takes milliseconds for each byte */
};

typedef struct {
    FrUnit *unit;
    const GRegex *reply; /* NULL for any */
} Awaited;

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " ");
}

gboolean fr_mp714_parse_report(const char *line, guint *channel, gint32 *value)
{
    guint64 number;

    if (!g_str_has_prefix(line, "#ADC,"))
        return FALSE;
    const char *at = skip_spaces(line + strlen("#ADC,"));
    if (at[0] < '1' || at[0] > '0' + MP714_CHANNELS || at[1] != ',')
        return FALSE;

    const char *digits = skip_spaces(at + 2);
    if (!g_ascii_string_to_unsigned(digits, 10, 0, MP714_ADC_MAX, &number, NULL))
        return FALSE;
    *channel = (guint)(at[0] - '0');
    *value = (gint32)number;
    return TRUE;
}

guint32 fr_mp714_parse_bits(const char *digits)
{
    guint32 mask = 0;

    for (guint number = 1; *digits; digits++)
        if (*digits != ',' && *digits != ' ')
            fr_mp714_set_bit(&mask, number++, *digits == '1');
    return mask;
}

/* Cuts out one line, as FR_FRAME_REPLY. A `#` begins a new one, except within the two stored strings. */
static FrFrameKind cut_line(const guint8 *bytes, gsize length, gsize *used, char line[LONGEST_LINE + 1])
{
    gboolean is_text = length > 4 && (memcmp(bytes, "#UD,", 4) == 0 || memcmp(bytes, "#USB,", 5) == 0);
    gsize end = 1;

    for (; end < length && end < LONGEST_LINE && (is_text || bytes[end] != '#'); end++) {
        if (bytes[0] != '#' || (bytes[end] != '\r' && bytes[end] != '\n'))
            continue;
        if (bytes[end] == '\r' && end + 1 == length)
            return FR_FRAME_INCOMPLETE;
        *used = end + (bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1);
        memcpy(line, bytes, end);
        line[end] = '\0';
        return strlen(line) == end ? FR_FRAME_REPLY : FR_FRAME_JUNK;
    }
    *used = end;
    return bytes[0] == '#' && end == length ? FR_FRAME_INCOMPLETE : FR_FRAME_JUNK;
}

/* Once a unit has shown that it pads its values, a short one has lost a digit and is no spike. */
static gboolean has_its_width(FrMp714State *state, const char *line)
{
    const char *digits = skip_spaces(strrchr(line, ',') + 1);

    state->pads_values |= strlen(digits) == VALUE_WIDTH && *digits == '0';
    return !state->pads_values || strlen(digits) == VALUE_WIDTH;
}

/* All that is not the awaited reply: a report, or else damage that may have been one. */
static FrFrameKind take_unasked(FrUnit *unit, FrFrameKind kind, const char *line)
{
    FrMp714Stream *stream = &((FrMp714State *)unit->state)->stream;
    guint channel;
    gint32 value;

    if (kind == FR_FRAME_INCOMPLETE)
        return kind;
    if (kind == FR_FRAME_REPLY && fr_mp714_parse_report(line, &channel, &value) &&
        has_its_width(unit->state, line)) {
        fr_mp714_stream_take(stream, unit, channel, value);
        return FR_FRAME_REPORT;
    }
    fr_mp714_stream_lose(stream, unit);
    return FR_FRAME_JUNK;
}

static FrFrameKind frame_unasked(const guint8 *bytes, gsize length, gsize *used, gpointer unit)
{
    char line[LONGEST_LINE + 1];
    return take_unasked(unit, cut_line(bytes, length, used, line), line);
}

static FrFrameKind frame_barrier(const guint8 *bytes, gsize length, gsize *used, gpointer unit)
{
    char line[LONGEST_LINE + 1];
    FrFrameKind kind = cut_line(bytes, length, used, line);

    return kind == FR_FRAME_REPLY && g_str_equal(line, "#OK") ? kind : take_unasked(unit, kind, line);
}

static FrFrameKind frame_reply(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    const Awaited *awaited = data;
    char line[LONGEST_LINE + 1];
    FrFrameKind kind = cut_line(bytes, length, used, line);

    if (kind == FR_FRAME_REPLY &&
        (awaited->reply ? g_str_equal(line, ERROR_REPLY) || g_regex_match(awaited->reply, line, 0, NULL)
                        : !g_str_has_prefix(line, "#ADC,")))
        return kind;
    return take_unasked(awaited->unit, kind, line);
}

void fr_mp714_protocol_attach(FrUnit *unit)
{
    static const char test[] = "$KE\r\n";
    FrMp714State *state = unit->state;

    state->barrier =
        (FrRequest){"$KE", (const guint8 *)test, strlen(test), .framer = frame_barrier, .data = unit};
    fr_link_set_barrier(unit->link, &state->barrier);
    fr_link_set_listener(unit->link, frame_unasked, unit);
}

static GRegex *compile(const char *reply)
{
    g_autoptr(GString) pattern = g_string_new(NULL);

    g_string_printf(pattern, "^#(?:%s)$", reply);
    g_string_replace(pattern, ",", ", *", 0);
    return g_regex_new(pattern->str, G_REGEX_RAW | G_REGEX_DOTALL | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
}

static char *exchange(FrUnit *unit, const char *command, const GRegex *reply, GError **error)
{
    g_autofree char *bytes = g_strconcat(command, "\r\n", NULL);
    g_autofree char *name = fr_text_printable(command, LONGEST_LINE);
    gboolean saves = strstr(command, ",SET,") || g_str_has_suffix(command, ",RST");
    /* Every command names the state that it wants, so carrying one out twice does no harm. */
    FrRequest request = {name,         (const guint8 *)bytes,  strlen(bytes),
                         LONGEST_LINE, saves ? SAVING_MS : 0,  FR_REQUEST_REPEATABLE,
                         frame_reply,  &(Awaited){unit, reply}};
    g_autoptr(GBytes) frame = fr_link_exchange(unit->link, &request, error);

    if (!frame)
        return NULL;
    char *line = g_strndup(g_bytes_get_data(frame, NULL), g_bytes_get_size(frame));
    line[strcspn(line, "\r\n")] = '\0';
    return line;
}

char *fr_mp714_exchange(FrUnit *unit, const char *command, const char *reply, GError **error)
{
    g_autoptr(GRegex) regex = reply ? compile(reply) : NULL;
    return exchange(unit, command, regex, error);
}

char *fr_mp714_ask(FrUnit *unit, const char *command, const char *reply, GError **error)
{
    g_autoptr(GRegex) regex = compile(reply);

    for (int refusals = 0; refusals < REFUSALS_BELIEVED; refusals++) {
        g_autofree char *line = exchange(unit, command, regex, error);
        g_autoptr(GMatchInfo) match = NULL;

        if (!line)
            return NULL;
        if (!g_regex_match(regex, line, 0, &match))
            continue;
        if (refusals > 0)
            fr_link_note_damage(unit->link);
        return g_match_info_fetch(match, g_regex_get_capture_count(regex));
    }
    g_autofree char *name = fr_text_printable(command, LONGEST_LINE);
    fr_fail(error, FR_ERROR_REFUSED, _("The unit answers “%s” with #ERR"), name);
    return NULL;
}

gboolean fr_mp714_tell(FrUnit *unit, const char *command, const char *reply, GError **error)
{
    g_autofree char *answer = fr_mp714_ask(unit, command, reply, error);
    return answer != NULL;
}

char *fr_mp714_ask_surely(FrUnit *unit, const char *command, const char *reply, GError **error)
{
    g_autofree char *last = NULL;
    guint agreeing = 0;

    for (int read = 0; read < MOST_READS; read++) {
        char *value = fr_mp714_ask(unit, command, reply, error);

        if (!value)
            return NULL;
        if (last && !g_str_equal(last, value)) {
            fr_link_note_damage(unit->link);
            agreeing = 0;
        }
        g_free(last);
        last = value;
        if (++agreeing >= (fr_link_damage(unit->link) > 0 ? 3 : 2))
            return g_steal_pointer(&last);
    }
    fr_fail(error, FR_ERROR_DAMAGED, _("The replies to “%s” keep differing"), command);
    return NULL;
}

gboolean fr_mp714_ask_channel(FrUnit *unit, guint channel, int automatic, gint32 *value, GError **error)
{
    g_autofree char *command =
        g_strdup_printf("$KE,ADC,%u%s", channel, automatic < 0 ? "" : (automatic ? ",1" : ",0"));
    g_autofree char *reply = g_strdup_printf("ADC,%u,(0?\\d?\\d?\\d|10[01]\\d|102[0-3])", channel);
    g_autofree char *digits = fr_mp714_ask(unit, command, reply, error);

    if (digits)
        *value = (gint32)g_ascii_strtoull(digits, NULL, 10);
    return digits != NULL;
}
