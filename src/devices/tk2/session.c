#include "devices/tk2/session.h"

#include "base/error.h"

#include <glib/gi18n.h>

enum {
    LONGEST_REPLY = 2 * TK2_FRAME_LENGTH,
    /* The manual gives no times for the flash. These only lengthen the wait for a reply. */
    ERASE_MS = 1500,
    WRITE_MS = 100,
    AFTERTHOUGHT_US = 40000,
    EARLY_US = TK2_RESET_MS * 1000 / 2
};

static guint packet_length(int command)
{
    switch (command) {
    case TK2_READ_UNIT:
        return TK2_UNIT_LENGTH;
    case TK2_READ_INPUTS:
    case TK2_READ_OUTPUTS:
    case TK2_READ_TIMING:
        return 4;
    case TK2_READ_HISTORY:
        return TK2_HISTORY;
    case TK2_IDENTIFY:
        return TK2_IDENTITY_LENGTH;
    default:
        return 0;
    }
}

/* A newer Ferrule firmware may say more of itself, and a command that is not listed may get anything. */
static gboolean suits(int command, guint length)
{
    return command > TK2_READ_TIMING ? length >= packet_length(command)
                                     : length > 0 && length == packet_length(command);
}

static gboolean is_line_end(guint8 byte)
{
    return byte == '\r' || byte == '\n';
}

static gsize with_line_end(const guint8 *bytes, gsize length, gsize used)
{
    for (gsize most = MIN(length, used + 2); used < most && is_line_end(bytes[used]);)
        used++;
    return used;
}

static gsize junk_length(const guint8 *bytes, gsize length)
{
    static const char openers[] = "#?:REUCSLAWX\xAA";
    gsize count = 1;

    while (count < length && !memchr(openers, bytes[count], strlen(openers)))
        count++;
    return count;
}

static FrFrameKind frame_packet(const FrTk2Exchange *exchange, const guint8 *bytes, gsize length, gsize *used)
{
    FrTk2State *state = exchange->unit->state;
    guint8 packet[FR_TK2_LONGEST_PACKET];

    if (exchange->command == TK2_READ_INFO) {
        *used = with_line_end(bytes, length, 1 + TK2_INFO_LENGTH);
        return length > TK2_INFO_LENGTH ? FR_FRAME_REPLY : FR_FRAME_INCOMPLETE;
    }

    gssize taken = fr_tk2_packet_decode(bytes, length, packet);
    if (taken <= 0) {
        /* Its digits must not pass for error letters. */
        for (*used = 1; *used < length && g_ascii_isxdigit(bytes[*used]);)
            ++*used;
        return taken == 0 ? FR_FRAME_INCOMPLETE : FR_FRAME_JUNK;
    }
    *used = with_line_end(bytes, length, (gsize)taken);
    if (!suits(exchange->command, packet[0]))
        return FR_FRAME_JUNK;
    if (!fr_tk2_checksum_fits(&state->checksum, packet, packet[0] + 2U))
        return FR_FRAME_DAMAGED;
    fr_tk2_checksum_learn(&state->checksum, packet, packet[0] + 2U);
    return FR_FRAME_REPLY;
}

static FrFrameKind frame_letter(const FrTk2Exchange *exchange, guint8 letter)
{
    gboolean wants_data = packet_length(exchange->command) > 0 || exchange->command == TK2_READ_INFO;

    /* An R that nothing asked for is a unit starting up. The status, being the barrier, lets all else pass.
     */
    return (letter == TK2_DONE && wants_data) || exchange->command == TK2_READ_UNIT ? FR_FRAME_JUNK
                                                                                    : FR_FRAME_REPLY;
}

/* The echo holds the very letters that mean errors, and a frame in flight may cut it in two. */
static FrFrameKind frame_echo(FrTk2Exchange *exchange, const guint8 *bytes, gsize length, gsize *used)
{
    const char *rest = exchange->request + exchange->echoed;

    for (*used = 0; *used < length && rest[*used] && bytes[*used] == (guint8)rest[*used];)
        ++*used;
    if (*used == length && rest[*used])
        return FR_FRAME_INCOMPLETE;
    exchange->echoed = rest[*used] ? exchange->echoed + *used : 0;
    if (*used > 0)
        return FR_FRAME_ECHO;

    /* A unit that meets a bad character answers at once. Anything else means that the echo is damaged. */
    *used = 1;
    exchange->echoed = 0;
    if (exchange->command == TK2_READ_UNIT)
        return FR_FRAME_JUNK;
    return bytes[0] == TK2_BAD_COMMAND_CHARACTER || bytes[0] == TK2_BAD_RECORD_CHARACTER ? FR_FRAME_REPLY
                                                                                         : FR_FRAME_DAMAGED;
}

static FrFrameKind frame_reply(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    FrTk2Exchange *exchange = data;
    const FrTk2State *state = exchange->unit->state;

    if (bytes[0] == TK2_FRAME_MARK && state->streaming && !state->stream.skipped)
        return fr_tk2_take_stream(exchange->unit, bytes, length, TRUE, used);
    if (bytes[0] == (guint8)exchange->request[0])
        exchange->echoed = 0;
    if (bytes[0] == (guint8)exchange->request[0] || (exchange->echoed > 0 && bytes[0] != '#'))
        return frame_echo(exchange, bytes, length, used);
    if (bytes[0] == '#')
        return frame_packet(exchange, bytes, length, used);

    *used = with_line_end(bytes, length, 1);
    if (is_line_end(bytes[0]))
        return FR_FRAME_REPORT;
    if (fr_tk2_letter_text((char)bytes[0]))
        return frame_letter(exchange, bytes[0]);
    *used = junk_length(bytes, length);
    return FR_FRAME_JUNK;
}

static FrFrameKind frame_unasked(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    FrUnit *unit = data;
    const FrTk2State *state = unit->state;

    /* The line end of the reply that started the stream may come after its letter. */
    if (state->streaming && !(state->stream.broken && !state->stream.skipped && is_line_end(bytes[0])))
        return fr_tk2_take_stream(unit, bytes, length, FALSE, used);
    if (!is_line_end(bytes[0]) && bytes[0] != TK2_DONE) {
        *used = length;
        return FR_FRAME_JUNK;
    }
    if (bytes[0] == TK2_DONE)
        fr_link_note_damage(unit->link);
    *used = with_line_end(bytes, length, 1);
    return FR_FRAME_REPORT;
}

static guint work_ms(const FrTk2Exchange *exchange)
{
    if (exchange->request[0] == ':')
        return g_str_equal(exchange->request, FR_TK2_BEGIN_RECORD) ? ERASE_MS : WRITE_MS;
    return exchange->command == TK2_RESET ? TK2_RESET_MS : 0;
}

static FrRequest make_request(FrTk2Exchange *exchange, const char *name)
{
    return (FrRequest){
        .name = name,
        .bytes = (const guint8 *)exchange->request,
        .length = strlen(exchange->request),
        .reply_length = LONGEST_REPLY,
        .work_ms = work_ms(exchange),
        .flags = FR_REQUEST_FRAMES_ECHO | (exchange->command > TK2_RESET ? FR_REQUEST_REPEATABLE : 0),
        .framer = frame_reply,
        .data = exchange,
    };
}

void fr_tk2_session_open(FrUnit *unit)
{
    FrTk2State *state = unit->state;

    state->barrier_exchange = (FrTk2Exchange){unit, "?03FD", TK2_READ_UNIT};
    state->barrier = make_request(&state->barrier_exchange, "?03FD");
    fr_link_set_barrier(unit->link, &state->barrier);
    fr_link_set_listener(unit->link, frame_unasked, unit);
}

static char letter_of(GBytes *reply)
{
    return *(const char *)g_bytes_get_data(reply, NULL);
}

static gboolean blames_line(char letter)
{
    return letter == TK2_BAD_CHECKSUM || letter == TK2_BAD_COMMAND_CHARACTER ||
           letter == TK2_BAD_RECORD_CHARACTER;
}

static GBytes *without_line_end(const FrTk2Exchange *exchange, GBytes *reply)
{
    gsize length;
    const guint8 *bytes = g_bytes_get_data(reply, &length);
    gsize shortest = bytes[0] == '#' && exchange->command == TK2_READ_INFO ? 1 + TK2_INFO_LENGTH : 1;

    while (length > shortest && is_line_end(bytes[length - 1]))
        length--;
    return g_bytes_new_from_bytes(reply, 0, length);
}

GBytes *fr_tk2_exchange(FrUnit *unit, const char *text, GError **error)
{
    FrTk2Exchange exchange = {unit, text, fr_tk2_command_parse(text)};
    g_autofree char *name = fr_tk2_request_describe(text);
    FrRequest request = make_request(&exchange, name ? name : text);
    guint damage = fr_link_damage(unit->link);
    g_autoptr(GBytes) reply = fr_link_exchange(unit->link, &request, error);
    char letter = reply ? letter_of(reply) : '\0';

    fr_tk2_set_streaming(unit, letter == TK2_DONE && exchange.command == TK2_START_STREAM);
    if (!reply)
        return NULL;
    if (letter == '#' || letter == TK2_DONE)
        return without_line_end(&exchange, reply);

    /* A byte of noise can pass for an error letter. Then other junk came first, or the true reply follows. */
    if (!fr_link_listen(unit->link, fr_link_now(unit->link) + AFTERTHOUGHT_US, NULL, error))
        return NULL;
    if (blames_line(letter) || fr_link_damage(unit->link) == damage)
        return without_line_end(&exchange, reply);
    fr_fail(error, FR_ERROR_DAMAGED, _("The reply to “%s” was lost in noise"), request.name);
    return NULL;
}

gboolean fr_tk2_check_reply(const char *request, GBytes *reply, GError **error)
{
    char letter = letter_of(reply);
    if (letter == '#' || letter == TK2_DONE)
        return TRUE;

    g_autofree char *name = fr_tk2_request_describe(request);
    return fr_fail(error, blames_line(letter) ? FR_ERROR_DAMAGED : FR_ERROR_REFUSED,
                   _("The unit answered “%s” with %c: %s"), name ? name : request, letter,
                   fr_tk2_letter_text(letter));
}

static GBytes *ask_once(FrUnit *unit, const char *request, GError **error)
{
    g_autoptr(GBytes) reply = fr_tk2_exchange(unit, request, error);
    return reply && fr_tk2_check_reply(request, reply, error) ? g_steal_pointer(&reply) : NULL;
}

/* The link repeats a command that got no reply, and this one that the unit did not receive whole. */
static GBytes *ask(FrUnit *unit, Tk2Command command, GError **error)
{
    g_autofree char *request = fr_tk2_command_format(command);

    for (int attempt = 1;; attempt++) {
        g_autoptr(GError) cause = NULL;
        GBytes *reply = ask_once(unit, request, &cause);

        if (reply)
            return reply;
        if (attempt == FR_LINK_ATTEMPTS || !g_error_matches(cause, FR_ERROR, FR_ERROR_DAMAGED)) {
            fr_propagate(error, &cause);
            return NULL;
        }
    }
}

gboolean fr_tk2_command(FrUnit *unit, Tk2Command command, GError **error)
{
    g_autoptr(GBytes) reply = ask(unit, command, error);
    return reply != NULL;
}

gboolean fr_tk2_write_record(FrUnit *unit, const FrTk2Record *record, GError **error)
{
    g_autofree char *request = fr_tk2_record_format(record);
    g_autoptr(GBytes) reply = ask_once(unit, request, error);

    return reply != NULL;
}

gboolean fr_tk2_read_packet(FrUnit *unit, Tk2Command command, guint8 *data, GError **error)
{
    g_autoptr(GBytes) reply = ask(unit, command, error);
    guint8 packet[FR_TK2_LONGEST_PACKET];

    if (!reply)
        return FALSE;
    fr_tk2_packet_decode(g_bytes_get_data(reply, NULL), g_bytes_get_size(reply), packet);
    memcpy(data, packet + 1, packet_length(command));
    return TRUE;
}

/* It has no checksum, so it counts once two readings agree. */
gboolean fr_tk2_read_info(FrUnit *unit, guint8 info[TK2_INFO_LENGTH], GError **error)
{
    for (int reading = 0; reading <= FR_LINK_ATTEMPTS; reading++) {
        g_autoptr(GBytes) reply = ask(unit, TK2_READ_INFO, error);
        if (!reply)
            return FALSE;

        const guint8 *text = (const guint8 *)g_bytes_get_data(reply, NULL) + 1;
        if (reading > 0 && memcmp(info, text, TK2_INFO_LENGTH) == 0)
            return TRUE;
        memcpy(info, text, TK2_INFO_LENGTH);
    }
    return fr_fail(error, FR_ERROR_DAMAGED, _("The program information reads differently each time"));
}

gboolean fr_tk2_read_status(FrUnit *unit, GError **error)
{
    FrTk2State *state = unit->state;
    return fr_tk2_read_packet(unit, TK2_READ_UNIT, state->identity, error);
}

Tk2Mode fr_tk2_last_mode(const FrUnit *unit)
{
    return fr_tk2_mode(((const FrTk2State *)unit->state)->identity[TK2_UNIT_STATUS]);
}

gboolean fr_tk2_ask_for_ferrule(FrUnit *unit, GError **error)
{
    FrTk2State *state = unit->state;
    g_autoptr(GError) cause = NULL;
    guint8 identity[TK2_IDENTITY_LENGTH] = {0};

    if (!fr_tk2_read_packet(unit, TK2_IDENTIFY, identity, &cause) &&
        !g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
        return fr_propagate(error, &cause);
    unit->runs_ferrule = memcmp(identity, TK2_MARK, TK2_MARK_LENGTH) == 0;
    state->runs_logic = unit->runs_ferrule && identity[TK2_IDENTITY_RUNS_LOGIC];
    return TRUE;
}

/* A unit may send its R when it has taken the command, when it has started again, or both. */
static gboolean send_reset(FrUnit *unit, GError **error)
{
    gint64 began = fr_link_now(unit->link);
    g_autoptr(GBytes) reply = ask_once(unit, "?0000", error);

    return reply &&
           (fr_link_now(unit->link) - began > EARLY_US ||
            fr_link_listen(unit->link, began + TK2_RESET_MS * G_TIME_SPAN_MILLISECOND + AFTERTHOUGHT_US,
                           fr_link_cancellable(unit->link), error));
}

gboolean fr_tk2_reset(FrUnit *unit, GError **error)
{
    gboolean was_programming = fr_tk2_last_mode(unit) == TK2_PROGRAMMING;
    g_autoptr(GError) cause = NULL;

    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS; attempt++) {
        g_clear_error(&cause);
        gboolean answered = send_reset(unit, &cause);

        if (!answered && !fr_error_is_line_fault(cause))
            break;
        if (!fr_tk2_read_status(unit, error))
            return FALSE;
        if ((answered || was_programming) && fr_tk2_last_mode(unit) != TK2_PROGRAMMING)
            return TRUE;
    }
    return cause ? fr_propagate(error, &cause)
                 : fr_fail(error, FR_ERROR_REFUSED, _("The unit stays in programming mode after a reset"));
}
