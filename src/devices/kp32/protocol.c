#include "devices/kp32/protocol.h"

#include "base/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* Reads characters, passing over the spaces that the unit allows anywhere. */
typedef struct {
    const char *at;
} Scanner;

static char peek(Scanner *scanner)
{
    while (g_ascii_isspace(*scanner->at))
        scanner->at++;
    return g_ascii_toupper(*scanner->at);
}

static gboolean take(Scanner *scanner, char wanted)
{
    if (peek(scanner) != wanted)
        return FALSE;
    scanner->at++;
    return TRUE;
}

/* Leaves the scanner at the number's start if it is not there. */
static gboolean take_number(Scanner *scanner, int digits, int base, guint *value)
{
    peek(scanner);
    Scanner ahead = *scanner;

    *value = 0;
    for (int i = 0; i < digits; i++, ahead.at++) {
        int digit = g_ascii_xdigit_value(peek(&ahead));
        if (digit < 0 || digit >= base)
            return FALSE;
        *value = *value * (guint)base + (guint)digit;
    }
    *scanner = ahead;
    return TRUE;
}

/* These return what is wrong, or NULL. */
static const char *scan_state(Scanner *scanner, Kp32Line *line)
{
    guint value;

    if (!take_number(scanner, 2, 16, &value) || value != 0)
        return _("A state starts with “S 00”");
    for (int i = 0; i < 4; i++) {
        if (!take_number(scanner, 2, 16, &value))
            return _("A state needs four output bytes of two hexadecimal digits each");
        line->outputs = line->outputs << 8 | value;
    }
    if (!take_number(scanner, 4, 10, &value))
        return _(
            "A state is “S 00”, four output bytes, and a time of four decimal digits in tenths of a second");
    line->count = (guint16)value;
    return NULL;
}

static const char *scan_loop(Scanner *scanner, Kp32Line *line)
{
    guint value;

    if (peek(scanner) < '1' || peek(scanner) > '0' + KP32_COUNTERS)
        return _("The counter must be 1, 2, 3 or 4");
    line->counter = (guint8)(*scanner->at++ - '0');
    if (line->command == KP32_NEXT)
        return NULL;
    if (!take_number(scanner, 4, 10, &value))
        return _("The repeat count needs four decimal digits, as in “F 1 0010”");
    line->count = (guint16)value;
    return NULL;
}

static const char *scan_line(Scanner *scanner, Kp32Line *line)
{
    const char *problem;

    *line = (Kp32Line){0};
    if (take(scanner, 'S')) {
        problem = scan_state(scanner, line);
    } else if (peek(scanner) == 'F' || peek(scanner) == 'N') {
        line->command = peek(scanner) == 'F' ? KP32_FOR : KP32_NEXT;
        scanner->at++;
        problem = scan_loop(scanner, line);
    } else {
        return _("Unknown command: a line starts with S (state), F (for) or N (next)");
    }
    return problem || !peek(scanner)
               ? problem
               : _("There is more on the line than the command takes; a comment starts with “;”");
}

gboolean fr_kp32_line_parse(const char *text, Kp32Line *line, const char **fault, GError **error)
{
    Scanner scanner = {text};
    const char *problem = scan_line(&scanner, line);

    if (fault)
        *fault = scanner.at;
    return !problem || fr_fail(error, FR_ERROR_INVALID, "%s", problem);
}

char *fr_kp32_line_format(Kp32Line line)
{
    if (line.command == KP32_FOR)
        return g_strdup_printf("F %u %04u", line.counter, line.count);
    if (line.command == KP32_NEXT)
        return g_strdup_printf("N %u", line.counter);
    return g_strdup_printf("S 00 %02X %02X %02X %02X %04u", line.outputs >> 24, line.outputs >> 16 & 0xFFU,
                           line.outputs >> 8 & 0xFFU, line.outputs & 0xFFU, line.count);
}

gboolean fr_kp32_line_equal(Kp32Line a, Kp32Line b)
{
    return a.command == b.command && a.outputs == b.outputs && a.count == b.count && a.counter == b.counter;
}

gboolean fr_kp32_line_is_end(Kp32Line line)
{
    return line.command == KP32_STATE && line.count == 0;
}

static int digits_of(int address)
{
    return address <= KP32_VAR_INPUTS ? 2 : address < KP32_VAR_COUNTER_1 ? 3 : 4;
}

static gboolean scan_value(Scanner *scanner, int address, FrKp32Value *value)
{
    if (address <= KP32_VAR_ONE_SHOT)
        return scan_line(scanner, &value->line) == NULL;
    return take_number(scanner, digits_of(address), address <= KP32_VAR_INPUTS ? 16 : 10, &value->number) &&
           !peek(scanner);
}

char *fr_kp32_request_format(const FrKp32Request *request)
{
    int address = request->address;
    GString *text = g_string_new(NULL);

    g_string_printf(text, "C%c%03d", request->writes ? 'W' : 'R', address);
    if (request->writes && address <= KP32_VAR_ONE_SHOT) {
        g_autofree char *line = fr_kp32_line_format(request->value.line);
        g_string_replace(g_string_append(text, line), " ", "", 0);
    } else if (request->writes) {
        g_string_append_printf(text, address <= KP32_VAR_INPUTS ? "%0*X" : "%0*u", digits_of(address),
                               request->value.number);
    }
    return g_string_free(g_string_append_c(text, '\r'), FALSE);
}

gboolean fr_kp32_request_parse(const char *text, FrKp32Request *request)
{
    Scanner scanner = {text};
    guint address;

    *request = (FrKp32Request){0};
    if (!take(&scanner, 'C'))
        return FALSE;
    request->writes = take(&scanner, 'W');
    if (!request->writes && !take(&scanner, 'R'))
        return FALSE;
    if (peek(&scanner) == 'I' || peek(&scanner) == 'D') {
        request->address = peek(&scanner) == 'I' ? FR_KP32_NEXT_ADDRESS : FR_KP32_PREVIOUS_ADDRESS;
        return TRUE;
    }
    if (!take_number(&scanner, 3, 10, &address) || address >= KP32_VARIABLES)
        return FALSE;
    request->address = (int)address;
    return request->writes ? scan_value(&scanner, request->address, &request->value) : !peek(&scanner);
}

FrFrameKind fr_kp32_next_line(const guint8 *bytes, gsize length, gsize *used, char **text)
{
    gsize start = 0;

    while (start < length && bytes[start] == '\n')
        start++;

    gsize end = start;
    while (end < length && g_ascii_isprint(bytes[end]))
        end++;
    if (end == length)
        return FR_FRAME_INCOMPLETE;

    *used = end + 1;
    if (bytes[end] == '\r' && end > start) {
        *text = g_strndup((const char *)bytes + start, end - start);
        return FR_FRAME_REPLY;
    }
    while (*used < length && !g_ascii_isprint(bytes[*used]))
        (*used)++;
    return FR_FRAME_JUNK;
}

guint fr_kp32_reply_error(const char *text)
{
    Scanner scanner = {text};
    guint code;
    return take(&scanner, 'E') && take_number(&scanner, 3, 10, &code) && !peek(&scanner) ? code : KP32_OK;
}

gboolean fr_kp32_reply_parse(const char *text, const FrKp32Request *request, FrKp32Value *value)
{
    Scanner scanner = {text};

    if (request->writes)
        return take(&scanner, 'O') && take(&scanner, 'K') && !peek(&scanner);
    return request->address >= 0 && scan_value(&scanner, request->address, value);
}
