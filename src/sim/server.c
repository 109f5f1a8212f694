#include "sim/server.h"

#include "base/error.h"
#include "sim/endpoints.h"
#include "sim/wire.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    MOST_CHANNELS = 32,
    READ_BLOCK = 4096,
    /* A core that cannot keep up with real time drops time instead of shutting out its clients. */
    LONGEST_CATCH_UP_MS = 60000
};

/* One of the core's ports and whoever is connected to it. */
typedef struct {
    guint8 port;
    int fd;       /* -1 while a listener has no client here */
    int listener; /* shared by the channels of one listen(); -1 for the others */
    gboolean owns_listener, turns_away, client_done;
    FrPty *pty;
    FrWire to_unit, from_unit;
} Channel;

struct FrSimServer {
    FrSim *sim;
    FrLine pace;
    Channel channels[MOST_CHANNELS];
    guint count;
    char *flash_path;
    FrSimClockFunc clock;
    gpointer clock_data;
    gint64 epoch, next_call_ms, sending_time;
    GMutex mutex;
    GThread *thread;
    int wake;
    gint stopping;
};

static gint64 run_sim(FrSim *sim, gint64 time_ms, gpointer data)
{
    fr_sim_run_until(sim, time_ms);
    return G_MAXINT64;
}

static void queue_for_client(guint8 port, const guint8 *bytes, gsize length, gpointer data)
{
    FrSimServer *server = data;

    for (Channel *channel = server->channels; channel < server->channels + server->count; channel++)
        if (channel->port == port && channel->fd >= 0)
            fr_wire_push(&channel->from_unit, bytes, length, server->sending_time);
}

FrSimServer *fr_sim_server_new(FrSim *sim, FrLine pace)
{
    FrSimServer *server = g_new0(FrSimServer, 1);

    server->sim = sim;
    server->pace = pace;
    server->clock = run_sim;
    server->epoch = g_get_monotonic_time() - fr_sim_now(sim) * G_TIME_SPAN_MILLISECOND;
    server->wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    g_mutex_init(&server->mutex);
    return server;
}

void fr_sim_server_free(FrSimServer *server)
{
    fr_sim_server_stop(server);
    if (server->thread)
        g_thread_join(server->thread);
    for (Channel *channel = server->channels; channel < server->channels + server->count; channel++) {
        if (channel->pty)
            fr_pty_free(channel->pty);
        else if (channel->fd >= 0)
            close(channel->fd);
        if (channel->owns_listener)
            close(channel->listener);
        g_byte_array_unref(channel->to_unit.bytes);
        g_byte_array_unref(channel->from_unit.bytes);
    }
    close(server->wake);
    g_mutex_clear(&server->mutex);
    fr_sim_free(server->sim);
    g_free(server->flash_path);
    g_free(server);
}

static Channel *add_channel(FrSimServer *server, guint8 port, int fd)
{
    g_assert(server->count < MOST_CHANNELS);
    Channel *channel = &server->channels[server->count++];

    *channel = (Channel){.port = port, .fd = fd, .listener = -1};
    channel->to_unit = (FrWire){g_byte_array_new(), server->pace, 0};
    channel->from_unit = (FrWire){g_byte_array_new(), server->pace, 0};
    return channel;
}

const char *fr_sim_server_add_pty(FrSimServer *server, guint8 port, GError **error)
{
    FrPty *pty = fr_pty_new(error);

    if (!pty)
        return NULL;
    add_channel(server, port, pty->master)->pty = pty;
    return pty->path;
}

int fr_sim_server_add_pair(FrSimServer *server, guint8 port, GError **error)
{
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends) != 0) {
        fr_fail(error, FR_ERROR_PORT, _("Cannot start the demo device: %s"), g_strerror(errno));
        return -1;
    }
    add_channel(server, port, ends[0]);
    return ends[1];
}

gboolean fr_sim_server_listen(FrSimServer *server, guint16 *tcp_port, guint8 first_port, guint clients,
                              GError **error)
{
    int listener = fr_listen_on_loopback(tcp_port, error);

    for (guint i = 0; listener >= 0 && i < clients; i++) {
        Channel *channel = add_channel(server, (guint8)(first_port + i), -1);
        channel->listener = listener;
        channel->owns_listener = i == 0;
        channel->turns_away = clients > 1;
    }
    return listener >= 0;
}

gboolean fr_sim_server_keep_flash(FrSimServer *server, const char *path, GError **error)
{
    server->flash_path = g_strdup(path);
    return fr_sim_load_flash(server->sim, path, error) && fr_sim_save_flash(server->sim, path, error);
}

void fr_sim_server_set_clock(FrSimServer *server, FrSimClockFunc func, gpointer data)
{
    server->clock = func;
    server->clock_data = data;
}

static gint64 catch_up(FrSimServer *server)
{
    gint64 now = g_get_monotonic_time();
    gint64 behind_ms = (now - server->epoch) / G_TIME_SPAN_MILLISECOND - fr_sim_next_event(server->sim);

    if (behind_ms > LONGEST_CATCH_UP_MS)
        server->epoch += behind_ms * G_TIME_SPAN_MILLISECOND;
    server->sending_time = now;
    server->next_call_ms =
        server->clock(server->sim, (now - server->epoch) / G_TIME_SPAN_MILLISECOND, server->clock_data);
    return now;
}

static void drop_client(FrSimServer *server, Channel *channel)
{
    close(channel->fd);
    channel->fd = -1;
    channel->client_done = FALSE;
    g_byte_array_set_size(channel->to_unit.bytes, 0);
    g_byte_array_set_size(channel->from_unit.bytes, 0);
    fr_sim_close_port(server->sim, channel->port);
}

static void read_client(Channel *channel, gint64 now)
{
    guint8 block[READ_BLOCK];
    gssize count = read(channel->fd, block, sizeof block);

    if (count > 0)
        fr_wire_push(&channel->to_unit, block, (gsize)count, now);
    else if (!channel->pty && (count == 0 || (errno != EAGAIN && errno != EINTR)))
        channel->client_done = TRUE;
}

static void feed_unit(FrSimServer *server, Channel *channel, gint64 now)
{
    FrWire *wire = &channel->to_unit;
    guint arrived = fr_wire_arrived(wire, now), piece = wire->line.baud ? 1 : arrived;

    /* An echo or a reply sets out when its cause arrived, however late this thread woke. */
    for (guint at = 0; at < arrived; at += piece) {
        server->sending_time = MIN(now, fr_wire_arrival(wire, at + piece - 1));
        fr_sim_receive(server->sim, channel->port, wire->bytes->data + at, piece);
    }
    g_byte_array_remove_range(wire->bytes, 0, arrived);
}

static void write_client(FrSimServer *server, Channel *channel, gint64 now)
{
    GByteArray *bytes = channel->from_unit.bytes;
    guint arrived = fr_wire_arrived(&channel->from_unit, now);
    gssize count = 0;

    if (arrived > 0) {
        count = channel->pty ? write(channel->fd, bytes->data, arrived)
                             : send(channel->fd, bytes->data, arrived, MSG_NOSIGNAL);
        /* A serial line waits for no reader: what does not fit is lost. */
        g_byte_array_remove_range(bytes, 0, arrived);
    }
    if (channel->client_done && (count < 0 || channel->to_unit.bytes->len + bytes->len == 0))
        drop_client(server, channel);
}

static Channel *free_channel(FrSimServer *server, int listener)
{
    for (Channel *channel = server->channels; channel < server->channels + server->count; channel++)
        if (channel->listener == listener && channel->fd < 0)
            return channel;
    return NULL;
}

static void accept_client(FrSimServer *server, int listener)
{
    Channel *channel = free_channel(server, listener);
    int fd = fr_accept_client(listener);

    if (channel)
        channel->fd = fd;
    else if (fd >= 0)
        close(fd);
}

/* Each channel has two entries after the wake-up: its client, and its listener or its terminal's closes. */
static gint64 plan_wait(FrSimServer *server, struct pollfd *fds)
{
    gint64 now = g_get_monotonic_time();
    gint64 event_ms = MIN(fr_sim_next_event(server->sim), server->next_call_ms);
    gint64 until = event_ms == G_MAXINT64 ? G_MAXINT64 : server->epoch + event_ms * G_TIME_SPAN_MILLISECOND;

    *fds++ = (struct pollfd){server->wake, POLLIN, 0};
    for (const Channel *channel = server->channels; channel < server->channels + server->count; channel++) {
        gboolean accepts = channel->owns_listener && (channel->turns_away || channel->fd < 0);
        gboolean reads = !channel->client_done && channel->to_unit.bytes->len < READ_BLOCK;
        const FrWire *wires[] = {&channel->to_unit, &channel->from_unit};

        *fds++ = (struct pollfd){reads ? channel->fd : -1, POLLIN, 0};
        *fds++ = (struct pollfd){channel->pty ? channel->pty->closes
                                 : accepts    ? channel->listener
                                              : -1,
                                 POLLIN, 0};
        for (gsize i = 0; i < G_N_ELEMENTS(wires); i++)
            if (wires[i]->bytes->len > 0)
                until = MIN(until, fr_wire_next_arrival(wires[i], now));
    }
    return CLAMP(until - now, 0, G_TIME_SPAN_DAY);
}

static gboolean serve_once(FrSimServer *server, const struct pollfd *fds, GError **error)
{
    gint64 now = catch_up(server);
    eventfd_t wakes;

    if (fds[0].revents)
        eventfd_read(server->wake, &wakes);
    for (guint i = 0; i < server->count; i++) {
        if (fds[1 + 2 * i].revents)
            read_client(&server->channels[i], now);
        feed_unit(server, &server->channels[i], now);
    }
    if (server->flash_path && !fr_sim_save_flash(server->sim, server->flash_path, error))
        return FALSE;
    for (guint i = 0; i < server->count; i++)
        write_client(server, &server->channels[i], now);
    for (guint i = 0; i < server->count; i++) {
        if (fds[2 + 2 * i].revents && server->channels[i].pty)
            fr_pty_release(server->channels[i].pty);
        else if (fds[2 + 2 * i].revents)
            accept_client(server, server->channels[i].listener);
    }
    return TRUE;
}

gboolean fr_sim_server_run(FrSimServer *server, GError **error)
{
    struct pollfd fds[1 + 2 * MOST_CHANNELS];
    gboolean good = TRUE;

    /* The usual slack would make every paced reply a twentieth of a millisecond late. */
    if (server->pace.baud)
        prctl(PR_SET_TIMERSLACK, 1UL);
    g_mutex_lock(&server->mutex);
    fr_sim_set_sender(server->sim, queue_for_client, server);
    while (good && !g_atomic_int_get(&server->stopping)) {
        gint64 wait = plan_wait(server, fds);

        g_mutex_unlock(&server->mutex);
        ppoll(fds, 1 + 2 * server->count,
              &(struct timespec){wait / G_USEC_PER_SEC, wait % G_USEC_PER_SEC * 1000}, NULL);
        g_mutex_lock(&server->mutex);
        good = serve_once(server, fds, error);
    }
    g_mutex_unlock(&server->mutex);
    return good;
}

static gpointer run_thread(gpointer server)
{
    g_autoptr(GError) error = NULL;

    if (!fr_sim_server_run(server, &error))
        g_warning("%s", error->message);
    return NULL;
}

void fr_sim_server_start(FrSimServer *server)
{
    server->thread = g_thread_new("simulator", run_thread, server);
}

void fr_sim_server_stop(FrSimServer *server)
{
    g_atomic_int_set(&server->stopping, TRUE);
    eventfd_write(server->wake, 1);
}

FrSim *fr_sim_server_lock(FrSimServer *server)
{
    g_mutex_lock(&server->mutex);
    catch_up(server);
    return server->sim;
}

void fr_sim_server_unlock(FrSimServer *server)
{
    g_mutex_unlock(&server->mutex);
    eventfd_write(server->wake, 1);
}
