#include "link/modbus-text.h"

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"

#include <glib/gi18n.h>

enum {
    QUOTED_CHARS = 40
};

const char *fr_modbus_exception_text(guint8 code)
{
    switch (code) {
    case FW_MODBUS_BAD_FUNCTION:
        return _("the unit does not have this function");
    case FW_MODBUS_BAD_ADDRESS:
        return _("the unit has no such register");
    case FW_MODBUS_BAD_VALUE:
        return _("a count or a value is not allowed");
    case FW_MODBUS_FAILURE:
        return _("the unit could not carry it out");
    case FW_MODBUS_ACKNOWLEDGED:
        return _("accepted; ask again for the answer");
    case FW_MODBUS_BUSY:
        return _("the unit is busy; ask again later");
    case FW_MODBUS_NO_PATH:
        return _("the gateway has no path to that unit");
    case FW_MODBUS_NO_ANSWER:
        return _("the unit behind the gateway did not answer");
    case 0x82:
        return _("the transit port is not a master");
    case 0x83:
        return _("a unit on the transit path did not answer");
    default:
        return _("the code is not a standard one");
    }
}

/* The function of a PDU that has the length it should, or -1. */
static int whole_function(FwPduLength measure, const guint8 *pdu, gsize length)
{
    return measure(pdu, length) == length ? pdu[0] : -1;
}

char *fr_modbus_name_request(const guint8 *pdu, gsize length)
{
    switch (whole_function(fw_modbus_request_length, pdu, length)) {
    case FW_MODBUS_READ_HOLDING:
        return g_strdup_printf("read %u %u", fw_get16(pdu + 1), fw_get16(pdu + 3));
    case FW_MODBUS_READ_INPUT:
        return g_strdup_printf("read-input %u %u", fw_get16(pdu + 1), fw_get16(pdu + 3));
    case FW_MODBUS_WRITE_ONE:
    case FW_MODBUS_WRITE_MANY:
        return g_strdup_printf("write %u", fw_get16(pdu + 1));
    case FW_MODBUS_IDENTIFY:
        return g_strdup("identify");
    default:
        return fr_bytes_to_hex(pdu, length);
    }
}

static char *list_values(const guint8 *bytes, gsize length)
{
    GString *text = g_string_new(NULL);

    for (gsize at = 0; at + 1 < length; at += 2)
        g_string_append_printf(text, at ? " %u" : "%u", fw_get16(bytes + at));
    return g_string_free(text, FALSE);
}

static char *describe_span(guint address, guint count)
{
    if (count == 1)
        return g_strdup_printf(_("register %u (0x%04X)"), address, address);
    return g_strdup_printf(ngettext("%u register from %u (0x%04X)", "%u registers from %u (0x%04X)", count),
                           count, address, address);
}

static char *describe_other(const guint8 *pdu, gsize length)
{
    g_autofree char *data = fr_bytes_to_hex(pdu + 1, length - 1);

    return length > 1 ? g_strdup_printf(_("function 0x%02X with data %s"), pdu[0], data)
                      : g_strdup_printf(_("function 0x%02X"), pdu[0]);
}

char *fr_modbus_describe_request(const guint8 *pdu, gsize length)
{
    int function = whole_function(fw_modbus_request_length, pdu, length);
    gboolean is_one = function == FW_MODBUS_WRITE_ONE;
    g_autofree char *span = NULL, *values = NULL;

    switch (function) {
    case FW_MODBUS_READ_HOLDING:
    case FW_MODBUS_READ_INPUT:
        span = describe_span(fw_get16(pdu + 1), fw_get16(pdu + 3));
        return g_strdup_printf(function == FW_MODBUS_READ_INPUT ? _("read %s as input") : _("read %s"), span);
    case FW_MODBUS_WRITE_ONE:
    case FW_MODBUS_WRITE_MANY:
        span = describe_span(fw_get16(pdu + 1), is_one ? 1 : fw_get16(pdu + 3));
        values = is_one ? list_values(pdu + 3, 2) : list_values(pdu + 6, length - 6);
        return g_strdup_printf(_("write %s: %s"), span, values);
    case FW_MODBUS_IDENTIFY:
        return g_strdup(_("ask for the identity"));
    default:
        return describe_other(pdu, length);
    }
}

static char *describe_identity(const guint8 *data, gsize length)
{
    g_autofree char *text = fr_bytes_to_text(data, length);
    FwIdentity identity;

    if (!fw_identity_decode(data, length, &identity))
        return g_strdup_printf(_("identity “%s”"), text);
    if (identity.in_bootloader)
        return g_strdup_printf(_("Ferrule bootloader for %s on %s"), identity.device, identity.board);
    return g_strdup_printf(_("Ferrule firmware %s for %s on %s"), identity.version, identity.device,
                           identity.board);
}

char *fr_modbus_describe_reply(const guint8 *pdu, gsize length)
{
    int function = whole_function(fw_modbus_reply_length, pdu, length);
    g_autofree char *part = NULL;

    switch (function) {
    case FW_MODBUS_READ_HOLDING:
    case FW_MODBUS_READ_INPUT:
        part = list_values(pdu + 2, length - 2);
        return g_strdup_printf(ngettext("value %s", "values %s", pdu[1] / 2), part);
    case FW_MODBUS_WRITE_ONE:
    case FW_MODBUS_WRITE_MANY:
        part = describe_span(fw_get16(pdu + 1), function == FW_MODBUS_WRITE_ONE ? 1 : fw_get16(pdu + 3));
        return g_strdup_printf(_("wrote %s"), part);
    case FW_MODBUS_IDENTIFY:
        return describe_identity(pdu + 2, length - 2);
    default:
        if (function < FW_MODBUS_EXCEPTION)
            return describe_other(pdu, length);
        return g_strdup_printf(_("exception %02X: %s"), pdu[1], fr_modbus_exception_text(pdu[1]));
    }
}

char *fr_modbus_explain(const FrTraffic *traffic, FrModbusDescriber describe)
{
    gsize length;
    const guint8 *bytes = g_bytes_get_data(traffic->bytes, &length);
    FwModbusFrame frame;

    if (!fr_modbus_unwrap(FR_MODBUS_TCP, bytes, length, &frame) &&
        !fr_modbus_unwrap(FR_MODBUS_RTU, bytes, length, &frame))
        return NULL;

    /* Somebody else's frame may be either. */
    gboolean is_reply = traffic->kind == FR_TRAFFIC_REPLY ||
                        (traffic->kind != FR_TRAFFIC_SENT && traffic->kind != FR_TRAFFIC_ECHO &&
                         fw_modbus_request_length(frame.pdu, frame.length) != frame.length);
    g_autofree char *words = describe ? describe(frame.pdu, frame.length, is_reply) : NULL;
    if (!words)
        words = (is_reply ? fr_modbus_describe_reply : fr_modbus_describe_request)(frame.pdu, frame.length);
    return g_strdup_printf(_("unit %u: %s"), frame.unit, words);
}

static void append_byte(GByteArray *pdu, guint value)
{
    g_byte_array_append(pdu, &(guint8){(guint8)value}, 1);
}

static gboolean append_number(GByteArray *pdu, const char *text, gint64 min, gint64 max, GError **error)
{
    gint64 value;

    if (!fr_parse_integer(text, min, max, &value, error))
        return FALSE;
    append_byte(pdu, (guint16)value >> 8);
    append_byte(pdu, (guint16)value);
    return TRUE;
}

static gboolean append_address(GByteArray *pdu, const char *text, GError **error)
{
    return append_number(pdu, text + (g_ascii_tolower(*text) == 'r'), 0, G_MAXUINT16, error);
}

static gboolean parse_read(GByteArray *pdu, guint8 function, char **words, guint count, GError **error)
{
    if (count < 1 || count > 2)
        return fr_fail(error, FR_ERROR_INVALID, _("A read takes an address and, if you wish, a count"));
    append_byte(pdu, function);
    return append_address(pdu, words[0], error) &&
           append_number(pdu, count == 2 ? words[1] : "1", 1, FW_MODBUS_MAX_READ, error);
}

static gboolean parse_write(GByteArray *pdu, char **words, guint count, GError **error)
{
    if (count < 2 || count - 1 > FW_MODBUS_MAX_WRITE)
        return fr_fail(error, FR_ERROR_INVALID, _("A write takes an address and 1 to %d values"),
                       FW_MODBUS_MAX_WRITE);
    append_byte(pdu, count == 2 ? FW_MODBUS_WRITE_ONE : FW_MODBUS_WRITE_MANY);
    if (!append_address(pdu, words[0], error))
        return FALSE;
    if (count > 2)
        g_byte_array_append(pdu, (const guint8[]){0, (guint8)(count - 1), (guint8)(2 * (count - 1))}, 3);
    for (guint i = 1; i < count; i++)
        if (!append_number(pdu, words[i], G_MININT16, G_MAXUINT16, error))
            return FALSE;
    return TRUE;
}

static gboolean append_hex(GByteArray *pdu, const char *word, GError **error)
{
    const char *digits = word + (g_ascii_strncasecmp(word, "0x", 2) == 0 ? 2 : 0);
    gsize count = strspn(digits, "0123456789abcdefABCDEF");

    if (count == 0 || count % 2 || digits[count]) {
        g_autofree char *quoted = fr_text_printable(word, QUOTED_CHARS);
        return fr_fail(
            error, FR_ERROR_INVALID,
            _("“%s” is neither pairs of hex digits nor one of read, read-input, write and identify"), quoted);
    }
    for (; *digits; digits += 2)
        append_byte(pdu, (guint)(g_ascii_xdigit_value(digits[0]) << 4 | g_ascii_xdigit_value(digits[1])));
    return TRUE;
}

static gboolean is_standard(const guint8 *pdu, gsize length)
{
    return length > 0 && fw_modbus_request_length(pdu, length) == length;
}

static gboolean parse_hex(GByteArray *pdu, char **words, guint count, guint8 *unit, GError **error)
{
    for (guint i = 0; i < count; i++)
        if (!append_hex(pdu, words[i], error))
            return FALSE;
    if (is_standard(pdu->data, pdu->len))
        return TRUE;

    gboolean has_unit = is_standard(pdu->data + 1, pdu->len - 1);
    gboolean has_crc = !has_unit && fw_rtu_crc_matches(pdu->data, pdu->len);
    if (has_crc)
        g_byte_array_set_size(pdu, pdu->len - 2);
    if (has_unit || has_crc) {
        *unit = pdu->data[0];
        g_byte_array_remove_index(pdu, 0);
    }
    return pdu->len <= FW_MODBUS_MAX_PDU ||
           fr_fail(error, FR_ERROR_INVALID, _("A Modbus request holds 1 to %d bytes"), FW_MODBUS_MAX_PDU);
}

static gboolean parse_words(GByteArray *pdu, char **words, guint count, guint8 *unit, GError **error)
{
    if (count == 0)
        return fr_fail(error, FR_ERROR_INVALID, _("The request is empty"));
    if (g_ascii_strcasecmp(words[0], "read") == 0)
        return parse_read(pdu, FW_MODBUS_READ_HOLDING, words + 1, count - 1, error);
    if (g_ascii_strcasecmp(words[0], "read-input") == 0)
        return parse_read(pdu, FW_MODBUS_READ_INPUT, words + 1, count - 1, error);
    if (g_ascii_strcasecmp(words[0], "write") == 0)
        return parse_write(pdu, words + 1, count - 1, error);
    if (g_ascii_strcasecmp(words[0], "identify") != 0)
        return parse_hex(pdu, words, count, unit, error);
    append_byte(pdu, FW_MODBUS_IDENTIFY);
    return count == 1 || fr_fail(error, FR_ERROR_INVALID, _("Nothing may follow “identify”"));
}

GBytes *fr_modbus_parse_request(const char *text, guint8 *unit, GError **error)
{
    g_auto(GStrv) pieces = g_strsplit_set(text, " \t,=", -1);
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_autoptr(GByteArray) pdu = g_byte_array_new();

    for (char **piece = pieces; *piece; piece++)
        if (**piece)
            g_ptr_array_add(words, *piece);
    if (!parse_words(pdu, (char **)words->pdata, words->len, unit, error))
        return NULL;
    return g_byte_array_free_to_bytes(g_steal_pointer(&pdu));
}

gboolean fr_modbus_send_pdu(FrModbus *modbus, GBytes *typed, FrModbusDescriber describe, char **reply,
                            GError **error)
{
    FrModbusRequest request = {.pdu = g_bytes_get_data(typed, NULL), .length = g_bytes_get_size(typed)};
    guint8 function = request.pdu[0];
    gsize length;

    if ((function >= FW_MODBUS_READ_COILS && function <= FW_MODBUS_READ_INPUT) ||
        function == FW_MODBUS_IDENTIFY)
        request.flags = FR_REQUEST_REPEATABLE;
    else if (fw_modbus_request_length(request.pdu, request.length) == 0)
        request.flags = FR_REQUEST_MIRRORED; /* for all that is known of it */

    g_autoptr(GBytes) answer = modbus->carry(modbus, &request, error);
    if (!answer)
        return FALSE;

    const guint8 *pdu = g_bytes_get_data(answer, &length);
    g_autofree char *hex = fr_bytes_to_hex(pdu, length);
    g_autofree char *words = describe ? describe(pdu, length, TRUE) : NULL;
    if (!words)
        words = fr_modbus_describe_reply(pdu, length);
    *reply = g_strdup_printf("%s (%s)", hex, words);
    return !(pdu[0] & FW_MODBUS_EXCEPTION) ||
           fr_fail(error, FR_ERROR_REFUSED, _("The unit answered with %s"), words);
}

gboolean fr_modbus_send_text(FrModbus *modbus, const char *text, char **reply, GError **error)
{
    guint8 own_unit = modbus->unit, unit = own_unit;
    g_autoptr(GBytes) typed = fr_modbus_parse_request(text, &unit, error);

    if (!typed)
        return FALSE;
    modbus->unit = unit;
    gboolean done = fr_modbus_send_pdu(modbus, typed, NULL, reply, error);
    modbus->unit = own_unit;
    return done;
}
