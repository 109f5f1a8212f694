#include "sim/sim.h"

#include "base/error.h"
#include "base/files.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
    STATE_FILE_VERSION = 1,
    MOST_UNHEARD_PACKETS = 64
};

typedef struct {
    FrSim *from;
    guint8 port;
    gsize length;
    guint8 bytes[];
} Packet;

struct FrSim {
    const FwCore *core;
    guint8 model;
    gpointer state;
    FwBoard board;
    guint8 *flash;
    gboolean flash_changed;
    GArray *inputs, *outputs; /* gint32 by pin */
    gint64 now;

    /* A core is never re-entered: what it sends waits in the topmost simulator until it has returned. */
    GQueue in_flight;
    GQueue unheard;
    FrSimSendFunc sender;
    gpointer sender_data;

    GPtrArray *peers;
    FrSim *host;
    guint8 host_port, own_port;
};

static gint32 get_pin(const GArray *pins, guint16 pin)
{
    return pin < pins->len ? g_array_index(pins, gint32, pin) : 0;
}

static void set_pin(GArray *pins, guint16 pin, gint32 value)
{
    if (pin >= pins->len)
        g_array_set_size(pins, pin + 1U);
    g_array_index(pins, gint32, pin) = value;
}

static FrSim *topmost(FrSim *sim)
{
    while (sim->host)
        sim = sim->host;
    return sim;
}

static void board_send(void *context, uint8_t port, const uint8_t *bytes, size_t length)
{
    Packet *packet = g_malloc(sizeof(Packet) + length);

    *packet = (Packet){context, port, length};
    memcpy(packet->bytes, bytes, length);
    g_queue_push_tail(&topmost(context)->in_flight, packet);
}

static void board_set_output(void *context, uint16_t pin, int32_t value)
{
    set_pin(((FrSim *)context)->outputs, pin, value);
}

static void board_erase_page(void *context, uint32_t offset)
{
    FrSim *sim = context;

    g_assert(offset % FW_FLASH_PAGE == 0 && offset + FW_FLASH_PAGE <= sim->core->flash_size);
    memset(sim->flash + offset, FW_FLASH_ERASED, FW_FLASH_PAGE);
    sim->flash_changed = TRUE;
}

static void board_write_flash(void *context, uint32_t offset, const uint8_t *bytes, size_t length)
{
    FrSim *sim = context;

    g_assert(offset + length <= sim->core->flash_size);
    for (size_t i = 0; i < length; i++)
        sim->flash[offset + i] &= bytes[i];
    sim->flash_changed = TRUE;
}

static void deliver_to_peers(const FrSim *host, guint8 port, const Packet *packet)
{
    for (guint i = 0; i < host->peers->len; i++) {
        FrSim *peer = host->peers->pdata[i];
        if (peer != packet->from && peer->host_port == port)
            peer->core->receive(peer->state, peer->own_port, packet->bytes, packet->length);
    }
}

static void deliver(Packet *packet)
{
    FrSim *from = packet->from;

    deliver_to_peers(from, packet->port, packet);
    if (from->host && packet->port == from->own_port) {
        deliver_to_peers(from->host, from->host_port, packet);
        from->host->core->receive(from->host->state, from->host_port, packet->bytes, packet->length);
    }
    if (from->sender)
        from->sender(packet->port, packet->bytes, packet->length, from->sender_data);
    if (!from->sender && from->unheard.length < MOST_UNHEARD_PACKETS)
        g_queue_push_tail(&from->unheard, packet);
    else
        g_free(packet);
}

void fr_sim_flush(FrSim *sim)
{
    GQueue *in_flight = &topmost(sim)->in_flight;

    while (in_flight->length > 0)
        deliver(g_queue_pop_head(in_flight));
}

FrSim *fr_sim_new(const FwCore *core, guint8 model)
{
    FrSim *sim = g_new0(FrSim, 1);

    sim->core = core;
    sim->model = model;
    sim->state = g_malloc(core->state_size);
    sim->flash = g_malloc(core->flash_size + 1);
    memset(sim->flash, FW_FLASH_ERASED, core->flash_size);
    sim->board =
        (FwBoard){sim, board_send, board_set_output, sim->flash, board_erase_page, board_write_flash};
    sim->inputs = g_array_new(FALSE, TRUE, sizeof(gint32));
    sim->outputs = g_array_new(FALSE, TRUE, sizeof(gint32));
    sim->peers = g_ptr_array_new();
    fr_sim_power_cycle(sim);
    return sim;
}

void fr_sim_free(FrSim *sim)
{
    for (guint i = 0; i < sim->peers->len; i++)
        fr_sim_free(sim->peers->pdata[i]);
    g_ptr_array_unref(sim->peers);
    g_queue_clear_full(&sim->in_flight, g_free);
    g_queue_clear_full(&sim->unheard, g_free);
    g_array_unref(sim->inputs);
    g_array_unref(sim->outputs);
    g_free(sim->flash);
    g_free(sim->state);
    g_free(sim);
}

void fr_sim_power_cycle(FrSim *sim)
{
    g_queue_clear_full(&sim->unheard, g_free);
    g_array_set_size(sim->outputs, 0);
    memset(sim->state, 0, sim->core->state_size);
    sim->core->power_on(sim->state, &sim->board, sim->model);
    for (guint pin = 0; pin < sim->inputs->len; pin++)
        if (get_pin(sim->inputs, (guint16)pin) != 0)
            sim->core->set_input(sim->state, (guint16)pin, get_pin(sim->inputs, (guint16)pin));
    fr_sim_flush(sim);
}

guint8 fr_sim_model(const FrSim *sim)
{
    return sim->model;
}

gpointer fr_sim_state(const FrSim *sim)
{
    return sim->state;
}

void fr_sim_set_sender(FrSim *sim, FrSimSendFunc sender, gpointer data)
{
    sim->sender = sender;
    sim->sender_data = data;
    while (sender && sim->unheard.length > 0) {
        g_autofree Packet *packet = g_queue_pop_head(&sim->unheard);
        sender(packet->port, packet->bytes, packet->length, data);
    }
}

void fr_sim_receive(FrSim *sim, guint8 port, const guint8 *bytes, gsize length)
{
    sim->core->receive(sim->state, port, bytes, length);
    fr_sim_flush(sim);
}

void fr_sim_close_port(FrSim *sim, guint8 port)
{
    if (sim->core->port_closed)
        sim->core->port_closed(sim->state, port);
    fr_sim_flush(sim);
}

void fr_sim_set_input(FrSim *sim, guint16 pin, gint32 value)
{
    set_pin(sim->inputs, pin, value);
    sim->core->set_input(sim->state, pin, value);
    fr_sim_flush(sim);
}

gint32 fr_sim_input(const FrSim *sim, guint16 pin)
{
    return get_pin(sim->inputs, pin);
}

gint32 fr_sim_output(const FrSim *sim, guint16 pin)
{
    return get_pin(sim->outputs, pin);
}

gint64 fr_sim_now(const FrSim *sim)
{
    return sim->now;
}

static guint32 idle_ms(const FrSim *sim)
{
    guint32 idle = sim->core->idle_ms(sim->state);

    for (guint i = 0; i < sim->peers->len; i++) {
        guint32 peer_idle = idle_ms(sim->peers->pdata[i]);
        idle = MIN(idle, peer_idle);
    }
    return MAX(idle, 1);
}

static void advance(FrSim *sim, guint32 ms)
{
    sim->now += ms;
    sim->core->advance(sim->state, ms);
    for (guint i = 0; i < sim->peers->len; i++)
        advance(sim->peers->pdata[i], ms);
}

gint64 fr_sim_next_event(const FrSim *sim)
{
    guint32 idle = idle_ms(sim);
    return idle == FW_IDLE_FOREVER ? G_MAXINT64 : sim->now + idle;
}

void fr_sim_run_until(FrSim *sim, gint64 time_ms)
{
    while (sim->now < time_ms) {
        gint64 idle = idle_ms(sim);
        advance(sim, (guint32)MIN(idle, time_ms - sim->now));
        fr_sim_flush(sim);
    }
}

void fr_sim_attach(FrSim *sim, guint8 port, FrSim *peer, guint8 peer_port)
{
    peer->host = sim;
    peer->host_port = port;
    peer->own_port = peer_port;
    g_ptr_array_add(sim->peers, peer);
}

static char *state_file_header(const FrSim *sim)
{
    return g_strdup_printf("ferrule-state %d %s %u\n", STATE_FILE_VERSION, sim->core->name, sim->model);
}

gboolean fr_sim_load_flash(FrSim *sim, const char *path, GError **error)
{
    sim->flash_changed = !g_file_test(path, G_FILE_TEST_EXISTS);
    if (sim->flash_changed)
        return TRUE;

    g_autoptr(GBytes) bytes = fr_file_read(path, FR_MIB, error);
    if (!bytes)
        return FALSE;

    g_autofree char *header = state_file_header(sim);
    gsize size, skip = strlen(header);
    const guint8 *data = g_bytes_get_data(bytes, &size);

    /* An empty file, as mktemp leaves one, holds nothing to lose. */
    sim->flash_changed = size == 0;
    if (size == 0)
        return TRUE;
    if (size <= skip || memcmp(data, header, skip) != 0 || size - skip > sim->core->flash_size ||
        (size - skip) % FW_FLASH_PAGE)
        return fr_fail(
            error, FR_ERROR_INVALID,
            _("%s is not a state file of this device and model, or is damaged, or is from a newer Ferrule"),
            path);
    memcpy(sim->flash, data + skip, size - skip);
    fr_sim_power_cycle(sim);
    return TRUE;
}

gboolean fr_sim_save_flash(FrSim *sim, const char *path, GError **error)
{
    if (!sim->flash_changed)
        return TRUE;

    g_autofree char *header = state_file_header(sim);
    GString *contents =
        g_string_append_len(g_string_new(header), (const char *)sim->flash, sim->core->flash_size);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(contents);

    sim->flash_changed = !fr_file_save(path, bytes, error);
    return !sim->flash_changed;
}
