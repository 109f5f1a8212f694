#include "link/transport.h"

#include "base/error.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    CONNECT_TIMEOUT_S = 5,
    WRITE_TIMEOUT_MS = 5000
};

typedef struct {
    FrTransport transport;
    gboolean is_socket;
    GDestroyNotify release;
    gpointer release_data;
} FdTransport;

static gboolean fail_disconnected(const FdTransport *self, GError **error)
{
    return fr_fail(error, FR_ERROR_DISCONNECTED, "%s",
                   self->is_socket ? _("The other end closed the connection")
                                   : _("The port has gone; was the adapter unplugged?"));
}

static gboolean wait_readable(int fd, gint64 deadline, GCancellable *stop)
{
    struct pollfd fds[] = {{fd, POLLIN, 0}, {stop ? g_cancellable_get_fd(stop) : -1, POLLIN, 0}};
    int ready;

    do {
        gint64 left = CLAMP(deadline - g_get_monotonic_time(), 0, G_TIME_SPAN_DAY);
        struct timespec timeout = {left / G_USEC_PER_SEC, left % G_USEC_PER_SEC * 1000};
        ready = ppoll(fds, G_N_ELEMENTS(fds), &timeout, NULL);
    } while (ready < 0 && errno == EINTR);
    if (fds[1].fd >= 0)
        g_cancellable_release_fd(stop);
    return fds[0].revents != 0;
}

static gssize fd_read(FrTransport *transport, guint8 *buffer, gsize size, gint64 deadline, GCancellable *stop,
                      GError **error)
{
    while (wait_readable(transport->fd, deadline, stop)) {
        gssize count = read(transport->fd, buffer, size);
        if (count > 0)
            return count;
        if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
            fail_disconnected((FdTransport *)transport, error);
            return -1;
        }
        if (g_get_monotonic_time() >= deadline)
            break;
    }
    return 0;
}

static gboolean fd_write(FrTransport *transport, const guint8 *bytes, gsize length, GError **error)
{
    const FdTransport *self = (FdTransport *)transport;
    struct pollfd room = {transport->fd, POLLOUT, 0};

    for (gsize done = 0; done < length;) {
        gssize count = self->is_socket ? send(transport->fd, bytes + done, length - done, MSG_NOSIGNAL)
                                       : write(transport->fd, bytes + done, length - done);
        if (count >= 0)
            done += (gsize)count;
        else if (errno != EAGAIN && errno != EINTR)
            return fail_disconnected(self, error);
        else if (poll(&room, 1, WRITE_TIMEOUT_MS) == 0)
            return fr_fail(error, FR_ERROR_DISCONNECTED, _("The port takes no more data"));
    }
    return TRUE;
}

static gint64 fd_now(FrTransport *transport)
{
    return g_get_monotonic_time();
}

static void fd_free(FrTransport *transport)
{
    FdTransport *self = (FdTransport *)transport;

    if (self->release)
        self->release(self->release_data);
    else
        close(transport->fd);
    g_free(self);
}

FrTransport *fr_transport_new_for_fd(int fd, GDestroyNotify release, gpointer release_data)
{
    FdTransport *self = g_new0(FdTransport, 1);

    g_unix_set_fd_nonblocking(fd, TRUE, NULL);
    *self = (FdTransport){{fd_read, fd_write, fd_now, fd_free, fd}, !isatty(fd), release, release_data};
    return &self->transport;
}

gboolean fr_address_is_tcp(const char *address)
{
    return g_ascii_strncasecmp(address, "tcp://", strlen("tcp://")) == 0;
}

FrTransport *fr_transport_open_tcp(const char *address, guint16 default_port, GCancellable *cancellable,
                                   GError **error)
{
    g_autoptr(GUri) uri = g_uri_parse(address, G_URI_FLAGS_NONE, NULL);
    g_autoptr(GError) cause = NULL;
    int port = uri && g_uri_get_port(uri) >= 0 ? g_uri_get_port(uri) : default_port;

    if (!uri || !g_uri_get_host(uri) || !*g_uri_get_host(uri) || port == 0) {
        fr_fail(error, FR_ERROR_PORT, _("“%s” is not an address of the form tcp://HOST:PORT"), address);
        return NULL;
    }

    g_autoptr(GSocketConnectable) host = g_network_address_new(g_uri_get_host(uri), (guint16)port);
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_socket_client_set_enable_proxy(client, FALSE);
    g_socket_client_set_timeout(client, CONNECT_TIMEOUT_S);

    GSocketConnection *connection = g_socket_client_connect(client, host, cancellable, &cause);
    if (!connection) {
        if (fr_error_is_cancelled(cause))
            fr_propagate(error, &cause);
        else
            fr_fail(error, FR_ERROR_PORT, _("Cannot reach %s: %s"), address, cause->message);
        return NULL;
    }

    GSocket *socket = g_socket_connection_get_socket(connection);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    g_socket_set_keepalive(socket, TRUE);
    return fr_transport_new_for_fd(g_socket_get_fd(socket), g_object_unref, connection);
}
