/* A driver against a unit that says anything. The input's first byte picks the job; each cue is something
 * that the unit sends, its argument the milliseconds before. */
#include "fuzz/targets.h"

#include "base/error.h"
#include "boards/machine.h"
#include "devices/k3106/driver.h"
#include "devices/registry.h"
#include "fuzz/tape.h"
#include "k3106/k3106.h"
#include "service/watch.h"
#include "sim/sim-transport.h"
#include "support/checks.h"

enum {
    CUE_AFTER_REQUEST = 1,
    WATCH_US = 500000
};

typedef struct {
    FrTransport transport;
    Tape tape;
    Cue cue;
    gboolean has_cue;
    guint unanswered;
    gint64 now, due;
} Player;

static void load_cue(Player *self)
{
    self->has_cue = tape_next(&self->tape, &self->cue);
    self->due = self->now + self->cue.argument * G_TIME_SPAN_MILLISECOND;
}

static gssize play(FrTransport *transport, guint8 *buffer, gsize size, gint64 deadline, GCancellable *stop,
                   GError **error)
{
    Player *self = (Player *)transport;

    while (self->has_cue && self->due <= MAX(deadline, self->now)) {
        gsize length = MIN(size, self->cue.length);

        if ((self->cue.kind & CUE_AFTER_REQUEST) && self->unanswered == 0)
            break;
        self->unanswered -= self->cue.kind & CUE_AFTER_REQUEST;
        self->now = MAX(self->now, self->due);
        memcpy(buffer, self->cue.bytes, length);
        load_cue(self);
        if (length > 0)
            return (gssize)length;
    }
    self->now = MAX(self->now, deadline);
    return 0;
}

static gboolean hear(FrTransport *transport, const guint8 *bytes, gsize length, GError **error)
{
    ((Player *)transport)->unanswered++;
    return TRUE;
}

static gint64 tell_time(FrTransport *transport)
{
    return ((Player *)transport)->now;
}

static FrTransport *player_new(Tape tape)
{
    Player *self = g_new(Player, 1);

    *self = (Player){{play, hear, tell_time, (void (*)(FrTransport *))g_free, -1}, tape};
    load_cue(self);
    return &self->transport;
}

static GArray *some_signals(const FrUnit *unit)
{
    const FrSignalGroup *groups = unit->model->signals;
    GArray *signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    for (guint i = 0; groups[i].prefix; i++)
        if (!(groups[i].flags & FR_SIGNAL_SIMULATED))
            g_array_append_vals(signals, &(FrSignal){FR_SIGNAL(i, groups[i].first)}, 1);
    return signals;
}

static gboolean ask_info(Rig *rig, GError **error)
{
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, error);

    for (guint i = 0; facts && i < facts->len; i++)
        assert_showable(((const FrFact *)facts->pdata[i])->text);
    return facts != NULL;
}

static gboolean get_signals(Rig *rig, GError **error)
{
    g_autoptr(GArray) signals = some_signals(rig->unit);
    g_autoptr(GArray) readings = fr_readings_new(signals);

    return fr_unit_get(rig->unit, readings, error);
}

static gboolean watch_signals(Rig *rig, GError **error)
{
    g_autoptr(GArray) signals = some_signals(rig->unit);

    return fr_watch_begin(rig->unit, signals, 0, error) &&
           fr_watch_run(rig->unit, fr_link_now(rig->unit->link) + WATCH_US, NULL, error);
}

static gboolean download(Rig *rig, GError **error)
{
    const FrProgramKind *kind = demo_program(rig->device)->kind;
    g_autoptr(FrProgram) program = kind->download ? fr_program_download(rig->unit, kind, error) : NULL;

    for (const FrFormat *format = kind->formats; program && format->extension; format++)
        if (format->write)
            g_bytes_unref(format->write(program, NULL));
    return program || !kind->download;
}

static gboolean send_hints(Rig *rig, GError **error)
{
    for (const FrCommandHint *hint = rig->device->hints; hint && hint->text; hint++) {
        g_autofree char *reply = NULL;
        g_autoptr(GError) cause = NULL;

        if (!fr_unit_send(rig->unit, hint->text, &reply, &cause))
            assert_showable(cause->message);
    }
    return TRUE;
}

static gboolean run_plain_actions(Rig *rig, GError **error)
{
    for (const FrAction *action = rig->device->actions; action && action->id; action++) {
        g_autoptr(GError) cause = NULL;

        if (!action->fields && !rig_act(rig, action->id, &cause))
            assert_showable(cause->message);
    }
    return TRUE;
}

static gboolean upload_demo(Rig *rig, GError **error)
{
    g_autoptr(GError) cause = NULL;

    fr_upload_unref(rig_upload(rig, demo_program(rig->device), &cause));
    test_clear_user_files();
    return !cause || fr_propagate(error, &cause);
}

static gboolean (*const jobs[])(Rig *rig, GError **error) = {
    ask_info, get_signals, watch_signals, download, send_hints, run_plain_actions, upload_demo};

/* The bootloader's driver only opens and identifies. */
static guint count_jobs(const FrDevice *device)
{
    return device == fr_device_find(device->id) ? G_N_ELEMENTS(jobs) : 1;
}

static void hear_event(FrSeverity severity, const char *message, gpointer data)
{
    assert_showable(message);
}

/* No input may open a socket. The address has no host, and the unit's word of a service port is forgotten, so
 * that service requests pass through the tunnel. */
static gboolean connect_as_tcp(Rig *rig, FrTransport *transport, GError **error)
{
    char port[] = "tcp://";

    rig->unit = fr_unit_open_on(rig->device, transport, &(FrAddress){.port = port, .values = rig->values},
                                &(FrListener){.event = hear_event, .tap = rig->tap}, NULL, error);
    if (rig->unit)
        ((FrK3106State *)rig->unit->state)->identity.service_port = 0;
    return rig->unit != NULL;
}

static gboolean converse(const Target *target, Rig *rig, FrTransport *transport, guint8 choice,
                         GError **error)
{
    return (target->over_tcp ? connect_as_tcp : rig_connect_on)(rig, transport, error) &&
           jobs[choice % count_jobs(rig->device)](rig, error);
}

void run_replies(const Target *target, GBytes *input)
{
    g_autoptr(Rig) rig = rig_new(target->device, NULL);
    g_autoptr(GError) error = NULL;
    Tape tape = tape_of(input);
    guint8 choice = tape_byte(&tape);

    if (!converse(target, rig, player_new(tape), choice, &error))
        assert_showable(error->message);
    rig_disconnect(rig);
    assert_showable(rig->events->str);

    g_autoptr(GPtrArray) frames = fr_tap_take(rig->tap);
    for (guint i = 0; target->device->explain && i < frames->len; i++) {
        g_autofree char *words = target->device->explain(frames->pdata[i]);
        assert_showable(words);
    }
}

static GBytes *record(const Target *target, Rig *rig, guint8 choice)
{
    g_autoptr(GError) error = NULL;
    GByteArray *tape = g_byte_array_append(g_byte_array_new(), &choice, 1);

    g_ptr_array_unref(fr_tap_take(rig->tap));
    converse(target, rig, fr_transport_new_for_sim(rig->sim, target->over_tcp ? K3106_PORT_LAN1 : 0), choice,
             &error);
    /* The core keeps its tunnel closed on a LAN port, so a job that needs it ends with that refusal. */
    if (!target->over_tcp || !rig->unit || !g_error_matches(error, FR_ERROR, FR_ERROR_REFUSED))
        g_assert_no_error(error);
    rig_disconnect(rig);

    g_autoptr(GPtrArray) frames = fr_tap_take(rig->tap);
    for (guint i = 0; i < frames->len; i++) {
        const FrTraffic *traffic = frames->pdata[i];

        if (traffic->kind == FR_TRAFFIC_SENT)
            tape_append(tape, CUE_AFTER_REQUEST, 0, NULL);
        else
            tape_append(tape, 0, 1, traffic->bytes);
    }
    return g_byte_array_free_to_bytes(tape);
}

void seed_replies(const Target *target, GPtrArray *seeds)
{
    const FrDevice *device = fr_device_find(target->device->id);

    if (device != target->device) {
        g_autoptr(Machine) machine = machine_new(device, NULL);
        machine->rig->device = target->device;
        g_ptr_array_add(seeds, record(target, machine->rig, 0));
        return;
    }

    g_autoptr(Rig) rig = rig_new(device, NULL);
    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, demo_program(device), NULL));
    rig_disconnect(rig);
    for (guint job = 0; job < G_N_ELEMENTS(jobs); job++)
        g_ptr_array_add(seeds, record(target, rig, (guint8)job));
}
