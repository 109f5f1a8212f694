#include "service/detect.h"

#include "base/error.h"
#include "base/text.h"
#include "link/modbus.h"
#include "link/serial.h"

#include <glib/gi18n.h>
#include <unistd.h>

/* A quick round finds a healthy unit. A patient one follows, for a reply that was lost or late. */
enum {
    QUICK_MS = 120,
    QUICK_TCP_MS = 250,
    PATIENT_MS = 400,
    LONGEST_TEXT_REPLY = 32,
    FRAMES_KEPT = 64,
    QUOTED_BYTES = 24
};

/* In the order of asking. A Modbus TCP server may hang up on anything else, so it comes first. Text comes
 * last, so that its line ends flush the Modbus frames out of the text devices' parsers. */
typedef enum {
    WAY_MODBUS_TCP,
    WAY_MODBUS_RTU,
    WAY_TEXT,
    WAYS
} Way;

typedef struct {
    const FrDevice *const *devices;
    const FrAddress *address;
    FrTransport *transport;
    GCancellable *cancellable;
    FrTap *tap;
    GByteArray *sent, *heard;
    GByteArray *strange; /* what was heard, less the echoes */
    char *objection;     /* why the last candidate was not confirmed */
    FrDetection *found;
} Search;

const FrField fr_detect_fields[] = {
    {"unit", N_("Unit address"), FR_FIELD_NUMBER, "1", 0, G_MAXUINT8},
    {"parity", N_("Parity"), FR_FIELD_CHOICE, "none",
     .choices = (const char *const[]){N_("none"), N_("even"), N_("odd"), NULL}},
    {0},
};

void fr_detection_free(FrDetection *detection)
{
    fr_address_free(detection->address);
    g_free(detection->remark);
    g_free(detection);
}

const char *fr_detection_name(const FrDetection *detection)
{
    return detection->model ? detection->model->name : detection->device->name;
}

char *fr_detect_warning(const FrDevice *const *devices)
{
    GString *text = g_string_new(_("Detection sends each kind of device a request that changes nothing."));

    for (; *devices; devices++)
        if ((*devices)->probe->warning)
            g_string_append_printf(text, " %s", _((*devices)->probe->warning));
    return g_string_free(text, FALSE);
}

/* The port stays open throughout, and is lent to one would-be unit after another. */

typedef struct {
    FrTransport transport;
    FrTransport *owner;
} Loan;

static gssize loan_read(FrTransport *self, guint8 *buffer, gsize size, gint64 deadline, GCancellable *stop,
                        GError **error)
{
    FrTransport *owner = ((Loan *)self)->owner;
    return owner->read(owner, buffer, size, deadline, stop, error);
}

static gboolean loan_write(FrTransport *self, const guint8 *bytes, gsize length, GError **error)
{
    FrTransport *owner = ((Loan *)self)->owner;
    return owner->write(owner, bytes, length, error);
}

static gint64 loan_now(FrTransport *self)
{
    FrTransport *owner = ((Loan *)self)->owner;
    return owner->now(owner);
}

static void loan_free(FrTransport *self)
{
    g_free(self);
}

static FrTransport *lend(FrTransport *owner)
{
    return g_memdup2(&(Loan){{loan_read, loan_write, loan_now, loan_free, owner->fd}, owner}, sizeof(Loan));
}

static FrValues *values_for(const FrDevice *device, FrValues *given)
{
    FrValues *values = fr_values_new();

    for (const FrField *own = device->connect_fields; own && own->id; own++)
        for (const FrField *heeded = fr_detect_fields; heeded->id; heeded++)
            if (g_str_equal(own->id, heeded->id))
                fr_values_set(values, own->id, fr_values_text(given, own->id));
    return values;
}

/* NULL where this device cannot be: the port has not its speed, or it cannot have this unit number. */
static FrUnit *suppose(const Search *search, const FrDevice *device)
{
    g_autoptr(FrValues) values = values_for(device, search->address->values);
    FrAddress address = {search->address->port,       NULL,   search->address->baud,
                         search->address->timeout_ms, values, .ungreeted = TRUE};
    g_autoptr(FrUnit) unit = fr_unit_open_on(device, lend(search->transport), &address,
                                             &(FrListener){.tap = search->tap}, search->cancellable, NULL);
    int fd = search->transport->fd;

    if (unit && isatty(fd) && !fr_line_apply(fr_link_settings(unit->link).line, fd, NULL))
        return NULL;
    return g_steal_pointer(&unit);
}

static Way way_of(const Search *search, const FrDevice *device, const FrProbeQuestion *question)
{
    if (question->pdu_length == 0)
        return WAY_TEXT;
    return device->tcp_port && fr_address_is_tcp(search->address->port) ? WAY_MODBUS_TCP : WAY_MODBUS_RTU;
}

static gboolean holds(const GRegex *pattern, const void *bytes, gsize length)
{
    return g_regex_match_full(pattern, bytes, (gssize)length, 0, 0, NULL, NULL);
}

static FrFrameKind frame_text(const guint8 *bytes, gsize length, gsize *used, gpointer pattern)
{
    *used = length;
    return holds(pattern, bytes, length) ? FR_FRAME_REPLY : FR_FRAME_INCOMPLETE;
}

static GBytes *exchange(FrUnit *unit, Way way, const FrProbeQuestion *question, GRegex *pattern,
                        GError **error)
{
    const guint8 *bytes = (const guint8 *)question->request;

    if (way == WAY_TEXT)
        return fr_link_exchange(unit->link,
                                &(FrRequest){question->request, bytes, strlen(question->request),
                                             LONGEST_TEXT_REPLY, .framer = frame_text, .data = pattern},
                                error);

    g_autoptr(FrModbus) modbus =
        fr_modbus_new(unit->link, way == WAY_MODBUS_TCP ? FR_MODBUS_TCP : FR_MODBUS_RTU,
                      (guint8)fr_values_number(unit->address->values, "unit"), error);
    return modbus ? fr_modbus_exchange(modbus, &(FrModbusRequest){NULL, bytes, question->pdu_length}, error)
                  : NULL;
}

/* FALSE with no error for any reply but the one hoped for. */
static gboolean ask(FrUnit *unit, Way way, const FrProbeQuestion *question, guint wait_ms, GError **error)
{
    g_autoptr(GRegex) pattern = g_regex_new(question->reply, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
    FrLinkSettings usual = fr_link_settings(unit->link), brief = usual;

    brief.timeout_ms = wait_ms;
    fr_link_configure(unit->link, brief, NULL);
    g_autoptr(GBytes) reply = exchange(unit, way, question, pattern, error);
    fr_link_configure(unit->link, usual, NULL);
    if (fr_error_is_line_fault(*error))
        g_clear_error(error);
    return reply && holds(pattern, g_bytes_get_data(reply, NULL), g_bytes_get_size(reply));
}

static gboolean confirm(Search *search, FrUnit *unit, const FrProbeQuestion *question, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gboolean greeted = unit->device->driver->open(unit, &cause);

    if (fr_error_is_line_fault(cause) || g_error_matches(cause, FR_ERROR, FR_ERROR_WRONG_DEVICE)) {
        g_free(search->objection);
        search->objection = g_strdup_printf(_("Something on %s answers like a %s at first, but then not. %s"),
                                            search->address->port, unit->device->name, cause->message);
        return TRUE;
    }
    if (!greeted && !g_error_matches(cause, FR_ERROR, FR_ERROR_REFUSED))
        return fr_propagate(error, &cause);

    gboolean certain = !question->doubt || unit->runs_ferrule;
    search->found = g_new(FrDetection, 1);
    *search->found = (FrDetection){.device = unit->device,
                                   .model = greeted ? unit->model : NULL,
                                   .address = fr_address_copy(unit->address),
                                   .runs_ferrule = unit->runs_ferrule,
                                   .certain = certain,
                                   .remark = g_strdup(cause     ? cause->message
                                                      : certain ? NULL
                                                                : _(question->doubt))};
    search->found->address->ungreeted = FALSE;
    return TRUE;
}

static void note_traffic(Search *search)
{
    g_autoptr(GPtrArray) frames = fr_tap_take(search->tap);

    for (guint i = 0; i < frames->len; i++) {
        const FrTraffic *frame = frames->pdata[i];
        gsize length;
        const guint8 *bytes = g_bytes_get_data(frame->bytes, &length);

        g_byte_array_append(frame->kind == FR_TRAFFIC_SENT ? search->sent : search->heard, bytes,
                            (guint)length);
        if (frame->kind != FR_TRAFFIC_SENT && frame->kind != FR_TRAFFIC_ECHO)
            g_byte_array_append(search->strange, bytes, (guint)length);
    }
}

/* These two return FALSE when the search cannot go on. */
static gboolean try_question(Search *search, const FrDevice *device, const FrProbeQuestion *question,
                             guint wait_ms, GError **error)
{
    g_autoptr(FrUnit) unit = suppose(search, device);
    g_autoptr(GError) cause = NULL;
    gboolean answered = unit && ask(unit, way_of(search, device, question), question, wait_ms, &cause);

    note_traffic(search);
    if (cause)
        return fr_propagate(error, &cause);
    return !answered || confirm(search, unit, question, error);
}

static gboolean run_round(Search *search, guint wait_ms, GError **error)
{
    for (Way way = 0; way < WAYS; way++)
        for (const FrDevice *const *device = search->devices; *device; device++)
            for (const FrProbeQuestion *each = (*device)->probe->questions; each->request; each++)
                if (!search->found && way_of(search, *device, each) == way &&
                    !try_question(search, *device, each, wait_ms, error))
                    return FALSE;
    return TRUE;
}

static gboolean is_only_echo(const Search *search)
{
    const GByteArray *sent = search->sent, *heard = search->heard;

    return search->strange->len == 0 || (heard->len <= sent->len && heard->len > sent->len / 2 &&
                                         memcmp(heard->data, sent->data, heard->len) == 0);
}

static gboolean is_text(const GByteArray *bytes)
{
    for (guint i = 0; i < bytes->len; i++)
        if (!g_ascii_isprint(bytes->data[i]) && !g_ascii_isspace(bytes->data[i]))
            return FALSE;
    return TRUE;
}

static gboolean explain_failure(const Search *search, GError **error)
{
    const char *port = search->address->port;
    g_autofree char *sample =
        fr_bytes_to_text(search->strange->data, MIN(search->strange->len, QUOTED_BYTES));

    if (search->objection)
        return fr_fail(error, FR_ERROR_WRONG_DEVICE, "%s", search->objection);
    if (search->heard->len == 0)
        return fr_fail(error, FR_ERROR_TIMEOUT,
                       _("No device answers on %s: there was only silence. Check the unit’s power and the "
                         "cable, and try swapping its two data wires. A Modbus unit also stays silent unless "
                         "the speed, the parity and the unit address are its own"),
                       port);
    if (is_only_echo(search))
        return fr_fail(error, FR_ERROR_TIMEOUT,
                       _("No device answers on %s: only an echo of our own bytes came back. That is a "
                         "two-wire RS-485 adapter with no unit answering, or a cable that joins transmit to "
                         "receive. Check the unit’s power, the wiring, the speed and the unit address"),
                       port);
    if (is_text(search->strange))
        return fr_fail(error, FR_ERROR_WRONG_DEVICE,
                       _("Something answers on %s with “%s”, but it is none of Ferrule’s devices. Check "
                         "that this is the right port"),
                       port, sample);
    return fr_fail(error, FR_ERROR_DAMAGED,
                   _("No device answers on %s: only garbage came back (“%s”). That suggests another speed or "
                     "parity, so try the one that the unit is set to. If it stays, check the ground wire"),
                   port, sample);
}

FrDetection *fr_detect_on(const FrDevice *const *devices, FrTransport *transport, const FrAddress *address,
                          GCancellable *cancellable, GError **error)
{
    g_autoptr(FrAddress) complete = fr_address_copy(address);
    g_autoptr(FrTap) tap = fr_tap_new(FRAMES_KEPT);
    g_autoptr(GByteArray) sent = g_byte_array_new(), heard = g_byte_array_new(), strange = g_byte_array_new();
    Search search = {devices, complete, transport, cancellable, tap, sent, heard, strange};
    guint patient_ms = address->timeout_ms ? address->timeout_ms : PATIENT_MS;
    guint quick_ms = fr_address_is_tcp(address->port) ? QUICK_TCP_MS : QUICK_MS;

    if (fr_values_complete(complete->values, fr_detect_fields, error) &&
        run_round(&search, MIN(quick_ms, patient_ms), error) && run_round(&search, patient_ms, error) &&
        !search.found)
        explain_failure(&search, error);
    g_free(search.objection);
    transport->free(transport);
    return search.found;
}

static FrTransport *open_port(const FrDevice *const *devices, const FrAddress *address,
                              GCancellable *cancellable, GError **error)
{
    guint16 tcp_port = 0;

    if (g_str_equal(address->port, FR_PORT_DEMO)) {
        fr_fail(error, FR_ERROR_INVALID,
                _("Every device has a demo of its own, so there is nothing to detect. Choose a port"));
        return NULL;
    }
    if (!fr_address_is_tcp(address->port))
        return fr_transport_open_serial(address->port,
                                        address->baud ? (FrLine){address->baud} : devices[0]->line, error);
    for (; *devices && !tcp_port; devices++)
        tcp_port = (*devices)->tcp_port;
    return fr_transport_open_tcp(address->port, tcp_port, cancellable, error);
}

FrDetection *fr_detect(const FrDevice *const *devices, const FrAddress *address, GCancellable *cancellable,
                       GError **error)
{
    FrTransport *transport = open_port(devices, address, cancellable, error);
    return transport ? fr_detect_on(devices, transport, address, cancellable, error) : NULL;
}
