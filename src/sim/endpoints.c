#include "sim/endpoints.h"

#include "base/error.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

FrPty *fr_pty_new(GError **error)
{
    FrPty *pty = g_new0(FrPty, 1);
    char path[64];
    struct termios settings;

    *pty = (FrPty){posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK), -1, -1, NULL};
    if (pty->master >= 0 && grantpt(pty->master) == 0 && unlockpt(pty->master) == 0 &&
        ptsname_r(pty->master, path, sizeof path) == 0)
        pty->slave = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (pty->slave < 0 || tcgetattr(pty->slave, &settings) != 0) {
        fr_fail(error, FR_ERROR_PORT, _("Cannot make a pseudo-terminal: %s"), g_strerror(errno));
        fr_pty_free(pty);
        return NULL;
    }
    cfmakeraw(&settings);
    tcsetattr(pty->slave, TCSANOW, &settings);
    pty->path = g_strdup(path);
    pty->closes = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    inotify_add_watch(pty->closes, path, IN_CLOSE);
    return pty;
}

void fr_pty_free(FrPty *pty)
{
    const int descriptors[] = {pty->closes, pty->slave, pty->master};

    for (gsize i = 0; i < G_N_ELEMENTS(descriptors); i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    g_free(pty->path);
    g_free(pty);
}

void fr_pty_release(FrPty *pty)
{
    char events[1024];

    while (read(pty->closes, events, sizeof events) > 0)
        ioctl(pty->slave, TIOCNXCL);
}

int fr_listen_on_loopback(guint16 *port, GError **error)
{
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(*port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

    if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(fd, (struct sockaddr *)&address, size) != 0 || listen(fd, SOMAXCONN) != 0 ||
        getsockname(fd, (struct sockaddr *)&address, &size) != 0) {
        fr_fail(error, FR_ERROR_PORT, _("Cannot listen on TCP port %u: %s"), *port, g_strerror(errno));
        if (fd >= 0)
            close(fd);
        return -1;
    }
    *port = ntohs(address.sin_port);
    return fd;
}

int fr_accept_client(int listener)
{
    int fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd >= 0)
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return fd;
}
