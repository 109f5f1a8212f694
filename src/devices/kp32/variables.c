#include "devices/kp32/variables.h"

#include "base/error.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
    LONGEST_REPLY = 22,
    MOST_READS = 12,
    FLASH_WORK_MS = 2000 /* the manual gives no time for its FLASH operations */
};

typedef struct {
    const FrKp32Request *request; /* NULL takes any line */
    FrKp32Value value;
    char *text;
} Expectation;

static FrFrameKind frame_reply(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    Expectation *expected = data;
    g_clear_pointer(&expected->text, g_free);
    FrFrameKind kind = fr_kp32_next_line(bytes, length, used, &expected->text);

    if (kind != FR_FRAME_REPLY || !expected->request)
        return kind;

    guint code = fr_kp32_reply_error(expected->text);
    if (code != KP32_OK)
        return code == KP32_ERROR_RUNNING && expected->request->writes ? FR_FRAME_REPLY : FR_FRAME_DAMAGED;
    return fr_kp32_reply_parse(expected->text, expected->request, &expected->value) ? FR_FRAME_REPLY
                                                                                    : FR_FRAME_JUNK;
}

static FrFrameKind frame_error(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    g_autofree char *text = NULL;
    FrFrameKind kind = fr_kp32_next_line(bytes, length, used, &text);
    return kind == FR_FRAME_REPLY && fr_kp32_reply_error(text) == KP32_OK ? FR_FRAME_JUNK : kind;
}

/* Reading a variable that does not exist gets an error, which no good request does. */
const FrRequest fr_kp32_barrier = {.name = "CR999",
                                   .bytes = (const guint8 *)"CR999\r",
                                   .length = 6,
                                   .reply_length = LONGEST_REPLY,
                                   .framer = frame_error};

static gboolean is_repeatable(const FrKp32Request *request)
{
    guint code = request->value.number;

    if (request->address < 0)
        return FALSE;
    if (!request->writes)
        return request->address != KP32_VAR_EVENT;
    /* A short program may have ended by the time of a second start, and would run twice. */
    return request->address != KP32_VAR_SPECIAL ||
           (code != KP32_SPECIAL_START && code != KP32_SPECIAL_START_AT);
}

/* `request` is what `text` means, or NULL if it means nothing. */
static gboolean exchange(FrUnit *unit, const char *text, const FrKp32Request *request, Expectation *expected,
                         GError **error)
{
    gboolean uses_flash = request && request->writes && request->address == KP32_VAR_SPECIAL &&
                          request->value.number >= KP32_SPECIAL_LOAD;
    g_autofree char *name = request ? fr_kp32_request_describe(request) : g_strndup(text, strlen(text) - 1);
    FrRequest wire = {
        .name = name,
        .bytes = (const guint8 *)text,
        .length = strlen(text),
        .reply_length = LONGEST_REPLY,
        .work_ms = uses_flash ? FLASH_WORK_MS : 0,
        .flags = request && is_repeatable(request) ? FR_REQUEST_REPEATABLE : 0,
        .framer = frame_reply,
        .data = expected,
    };

    ((FrKp32State *)unit->state)->may_differ |= !request || request->writes;
    g_autoptr(GBytes) reply = fr_link_exchange(unit->link, &wire, error);
    return reply != NULL;
}

static gboolean carry_out(FrUnit *unit, const FrKp32Request *request, FrKp32Value *value, GError **error)
{
    g_autofree char *text = fr_kp32_request_format(request);
    Expectation expected = {.request = request};
    gboolean answered = exchange(unit, text, request, &expected, error);
    g_autofree char *reply = expected.text;

    if (!answered)
        return FALSE;
    if (fr_kp32_reply_error(reply) != KP32_OK) {
        g_autofree char *name = fr_kp32_request_describe(request);
        return fr_fail(error, FR_ERROR_REFUSED, _("The unit refused “%s” with E 005: %s"), name,
                       fr_kp32_error_text(KP32_ERROR_RUNNING));
    }
    *value = expected.value;
    return TRUE;
}

gboolean fr_kp32_read(FrUnit *unit, int address, FrKp32Value *value, GError **error)
{
    return carry_out(unit, &(FrKp32Request){.address = address}, value, error);
}

gboolean fr_kp32_write(FrUnit *unit, int address, FrKp32Value value, GError **error)
{
    return carry_out(unit, &(FrKp32Request){TRUE, address, value}, &value, error);
}

gboolean fr_kp32_special(FrUnit *unit, Kp32Special code, GError **error)
{
    return fr_kp32_write(unit, KP32_VAR_SPECIAL, (FrKp32Value){.number = code}, error);
}

static void hand_out_event(FrUnit *unit, guint event)
{
    FrKp32State *state = unit->state;
    gboolean is_fault = event >= KP32_EVENT_COUNTER_IN_USE && event <= KP32_EVENT_RAN_OFF_END;

    if (event == KP32_EVENT_NONE)
        return;
    state->event = event;
    state->events_taken++;
    state->may_differ = TRUE;
    fr_unit_report(unit, is_fault ? FR_SEVERITY_ERROR : FR_SEVERITY_INFO, _("%s (event %03u)"),
                   fr_kp32_event_text(event), event);
}

char *fr_kp32_send_text(FrUnit *unit, const char *text, GError **error)
{
    g_autofree char *line = g_strconcat(text, "\r", NULL);
    FrKp32Request request;
    gboolean understood = fr_kp32_request_parse(text, &request);
    Expectation expected = {0};
    gboolean answered = exchange(unit, line, understood ? &request : NULL, &expected, error);
    g_autofree char *reply = expected.text;

    if (!answered)
        return NULL;
    if (understood && !request.writes && request.address == KP32_VAR_EVENT &&
        fr_kp32_reply_parse(reply, &request, &expected.value))
        hand_out_event(unit, expected.value.number);
    return g_steal_pointer(&reply);
}

static gboolean same_value(FrKp32Value a, FrKp32Value b)
{
    return a.number == b.number && fr_kp32_line_equal(a.line, b.line);
}

gboolean fr_kp32_confirm(FrUnit *unit, int address, FrKp32Value *value, GError **error)
{
    for (int reads = 1, agreeing = 1; agreeing < (fr_link_damage(unit->link) ? 3 : 2); reads++) {
        FrKp32Value again;

        if (reads == MOST_READS)
            return fr_fail(error, FR_ERROR_DAMAGED,
                           _("Variable %03d reads differently every time: the line is too noisy"), address);
        if (!fr_kp32_read(unit, address, &again, error))
            return FALSE;
        agreeing = same_value(again, *value) ? agreeing + 1 : 1;
        if (agreeing == 1)
            fr_link_note_damage(unit->link);
        *value = again;
    }
    return TRUE;
}

gboolean fr_kp32_read_surely(FrUnit *unit, int address, FrKp32Value *value, GError **error)
{
    return fr_kp32_read(unit, address, value, error) &&
           (!fr_link_damage(unit->link) || fr_kp32_confirm(unit, address, value, error));
}

gboolean fr_kp32_write_surely(FrUnit *unit, int address, FrKp32Value value, GError **error)
{
    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS; attempt++) {
        FrKp32Value held;

        if (!fr_kp32_write(unit, address, value, error) || !fr_kp32_read_surely(unit, address, &held, error))
            return FALSE;
        if (same_value(held, value))
            return TRUE;
        fr_link_note_damage(unit->link);
    }
    return fr_fail(error, FR_ERROR_DAMAGED, _("Variable %03d does not hold what was written to it"), address);
}

gboolean fr_kp32_read_outputs(FrUnit *unit, guint32 *outputs, GError **error)
{
    gboolean moving = ((FrKp32State *)unit->state)->status == KP32_STATUS_RUNNING;

    *outputs = 0;
    for (int address = KP32_VAR_OUTPUTS_32_25; address <= KP32_VAR_OUTPUTS_8_1; address++) {
        FrKp32Value byte;
        if (!(moving ? fr_kp32_read : fr_kp32_read_surely)(unit, address, &byte, error))
            return FALSE;
        *outputs = *outputs << 8 | byte.number;
    }
    return TRUE;
}

static gboolean take_event(FrUnit *unit, GError **error)
{
    g_autoptr(GError) cause = NULL;
    FrKp32Value event;

    if (fr_kp32_read(unit, KP32_VAR_EVENT, &event, &cause)) {
        hand_out_event(unit, event.number);
        return TRUE;
    }
    if (!fr_error_is_line_fault(cause))
        return fr_propagate(error, &cause);
    ((FrKp32State *)unit->state)->events_taken++;
    ((FrKp32State *)unit->state)->may_differ = TRUE;
    fr_unit_report(unit, FR_SEVERITY_WARNING, _("The unit had an event to report, but the reply was lost"));
    return TRUE;
}

gboolean fr_kp32_read_status(FrUnit *unit, guint *status, GError **error)
{
    FrKp32State *state = unit->state;
    FrKp32Value value;

    if (!fr_kp32_read_surely(unit, KP32_VAR_STATUS, &value, error))
        return FALSE;
    *status = value.number & (KP32_STATUS_RUNNING | KP32_STATUS_PAUSED);
    /* A new run forgets the last one's event, so that the same event shows as a change again. */
    if (*status && !state->status)
        state->event = KP32_EVENT_NONE;
    state->may_differ |= *status != state->status;
    state->status = *status;
    return !(value.number & KP32_STATUS_EVENT) || take_event(unit, error);
}

gboolean fr_kp32_require_stopped(FrUnit *unit, GError **error)
{
    guint status;

    if (!fr_kp32_read_status(unit, &status, error))
        return FALSE;
    return status == 0 ||
           fr_fail(error, FR_ERROR_REFUSED, "%s",
                   status & KP32_STATUS_PAUSED ? _("The program is paused, and the unit allows this only "
                                                   "when it is stopped (E 005). Stop it first")
                                               : _("The program is running, and the unit allows this only "
                                                   "when it is stopped (E 005). Stop it first"));
}
