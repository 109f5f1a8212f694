/* The KP32/8's lines, codes and frames in words. */
#include "devices/kp32/protocol.h"

#include "base/number.h"

#include <glib/gi18n.h>

const char *fr_kp32_error_text(guint code)
{
    static const char *const texts[] = {
        [KP32_ERROR_TOO_SHORT] = N_("the command is too short"),
        [KP32_ERROR_FORMAT] = N_("the command has the wrong form or length"),
        [KP32_ERROR_DATA] = N_("the data does not suit the variable"),
        [KP32_ERROR_ADDRESS] = N_("there is no such variable to read or write"),
        [KP32_ERROR_RUNNING] =
            N_("not allowed in this state; a running or paused program must be stopped first"),
    };
    return code < G_N_ELEMENTS(texts) && texts[code] ? _(texts[code])
                                                     : _("an error that the manual does not list");
}

const char *fr_kp32_event_text(guint code)
{
    static const char *const texts[] = {
        [KP32_EVENT_NONE] = N_("No event"),
        [KP32_EVENT_COUNTER_IN_USE] = N_("The program stopped: a loop took a counter that was in use"),
        [KP32_EVENT_FOR_WITHOUT_NEXT] = N_("The program stopped: a FOR has no NEXT"),
        [KP32_EVENT_NEXT_WITHOUT_FOR] = N_("The program stopped: a NEXT has no FOR"),
        [KP32_EVENT_RAN_OFF_END] = N_("The program stopped: it ran past line 199"),
        [KP32_EVENT_STOP_BUTTON] = N_("The program was stopped with the button"),
        [KP32_EVENT_FINISHED] = N_("The program finished"),
        [KP32_EVENT_POWER_ON] = N_("The unit was switched on"),
    };
    return code < G_N_ELEMENTS(texts) && texts[code] ? _(texts[code])
                                                     : _("An event that the manual does not list");
}

const char *fr_kp32_status_text(guint status)
{
    return status & KP32_STATUS_PAUSED    ? _("paused")
           : status & KP32_STATUS_RUNNING ? _("running")
                                          : _("stopped");
}

char *fr_kp32_outputs_describe(guint64 outputs)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (int first = 0; first < KP32_OUTPUTS; first++) {
        int last = first;
        if (!(outputs >> first & 1U))
            continue;
        while (outputs >> (last + 1) & 1U)
            last++;
        g_string_append_printf(list, "%s%d", list->len ? ", " : "", first + 1);
        if (last > first)
            g_string_append_printf(list, "–%d", last + 1);
        first = last;
    }
    /* Translators: %s is a list of output numbers, such as "1–3, 8". */
    return list->len ? g_strdup_printf(_("%s on"), list->str) : g_strdup(_("all off"));
}

char *fr_kp32_line_describe(Kp32Line line)
{
    if (line.command == KP32_FOR)
        return g_strdup_printf(
            ngettext("repeat %u time (counter %u)", "repeat %u times (counter %u)", line.count), line.count,
            line.counter);
    if (line.command == KP32_NEXT)
        return g_strdup_printf(_("end of loop (counter %u)"), line.counter);

    g_autofree char *outputs = fr_kp32_outputs_describe(line.outputs);
    g_autofree char *seconds = fr_format_fixed(line.count, 1);
    return line.count ? g_strdup_printf(_("%s for %s s"), outputs, seconds)
                      : g_strdup_printf(_("end, %s"), outputs);
}

static gboolean is_output_byte(int address)
{
    return address >= KP32_VAR_OUTPUTS_32_25 && address <= KP32_VAR_OUTPUTS_8_1;
}

static char *describe_variable(int address)
{
    int lowest_output = 8 * (KP32_VAR_OUTPUTS_8_1 - address) + 1;

    switch (address) {
    case FR_KP32_NEXT_ADDRESS:
        return g_strdup(_("the next variable"));
    case FR_KP32_PREVIOUS_ADDRESS:
        return g_strdup(_("the previous variable"));
    case KP32_VAR_ONE_SHOT:
        return g_strdup(_("the one-shot command"));
    case KP32_VAR_STATUS:
        return g_strdup(_("status"));
    case KP32_VAR_PARAMETER:
        return g_strdup(_("the parameter"));
    case KP32_VAR_SPECIAL:
        return g_strdup(_("the special command"));
    case KP32_VAR_LINE:
        return g_strdup(_("the current line"));
    case KP32_VAR_EVENT:
        return g_strdup(_("the last event"));
    default:
        break;
    }
    if (address < KP32_LINES)
        return g_strdup_printf(_("line %d"), address);
    if (is_output_byte(address))
        return g_strdup_printf(_("outputs %d–%d"), lowest_output, lowest_output + 7);
    if (address >= KP32_VAR_COUNTER_1)
        return g_strdup_printf(_("counter %d"), address - KP32_VAR_COUNTER_1 + 1);
    return g_strdup_printf(_("unused variable %d"), address);
}

static char *describe_value(int address, FrKp32Value value)
{
    if (address <= KP32_VAR_ONE_SHOT)
        return fr_kp32_line_describe(value.line);
    if (is_output_byte(address))
        return fr_kp32_outputs_describe((guint64)value.number << 8 * (KP32_VAR_OUTPUTS_8_1 - address));
    if (address == KP32_VAR_EVENT)
        return g_strdup(fr_kp32_event_text(value.number));
    if (address == KP32_VAR_STATUS && (value.number & KP32_STATUS_EVENT))
        return g_strdup_printf(_("%s, with an unread event"), fr_kp32_status_text(value.number));
    if (address == KP32_VAR_STATUS)
        return g_strdup(fr_kp32_status_text(value.number));
    return g_strdup_printf("%u", value.number);
}

char *fr_kp32_request_describe(const FrKp32Request *request)
{
    static const char *const specials[] = {
        N_("stop"),
        N_("pause"),
        N_("start"),
        N_("resume"),
        N_("start at the line in the parameter"),
        N_("run the one line in the parameter"),
        N_("load from FLASH"),
        N_("save to FLASH"),
    };
    g_autofree char *variable = describe_variable(request->address);

    if (!request->writes)
        return g_strdup_printf(_("read %s"), variable);
    if (request->address < 0)
        return g_strdup_printf(_("write %s"), variable);
    if (request->address == KP32_VAR_SPECIAL && request->value.number - 1 < G_N_ELEMENTS(specials))
        return g_strdup(_(specials[request->value.number - 1]));

    g_autofree char *value = describe_value(request->address, request->value);
    return g_strdup_printf(_("write %s: %s"), variable, value);
}

static char *text_of(GBytes *bytes)
{
    gsize length;
    const char *data = g_bytes_get_data(bytes, &length);
    return g_strndup(data, length);
}

static char *describe_reply(const char *text, const FrKp32Request *request)
{
    guint code = fr_kp32_reply_error(text);
    FrKp32Value value = {0};

    if (code != KP32_OK)
        return g_strdup_printf(_("error %03u: %s"), code, fr_kp32_error_text(code));
    if (request && fr_kp32_reply_parse(text, request, &value))
        return request->writes ? g_strdup(_("done")) : describe_value(request->address, value);
    return fr_kp32_line_parse(text, &value.line, NULL, NULL) ? fr_kp32_line_describe(value.line) : NULL;
}

char *fr_kp32_explain(const FrTraffic *traffic)
{
    GBytes *asked = traffic->kind == FR_TRAFFIC_SENT ? traffic->bytes : traffic->request;
    g_autofree char *request_text = asked ? text_of(asked) : NULL;
    FrKp32Request request;
    gboolean understood = request_text && fr_kp32_request_parse(request_text, &request);
    g_autofree char *question = understood ? fr_kp32_request_describe(&request) : NULL;

    if (traffic->kind == FR_TRAFFIC_SENT)
        return g_steal_pointer(&question);

    g_autofree char *text = text_of(traffic->bytes);
    g_autofree char *answer = describe_reply(text, understood ? &request : NULL);
    return question && answer ? g_strdup_printf("%s → %s", question, answer) : g_steal_pointer(&answer);
}
