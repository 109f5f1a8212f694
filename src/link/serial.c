#include "link/serial.h"

#include "base/error.h"
#include "link/ports.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    int fd;
    struct sp_port *port; /* NULL for a terminal that libserialport refuses */
    gboolean exclusive;
} Serial;

static void close_serial(gpointer data)
{
    Serial *serial = data;

    if (serial->exclusive)
        ioctl(serial->fd, TIOCNXCL);
    if (serial->port) {
        sp_close(serial->port);
        sp_free_port(serial->port);
    } else if (serial->fd >= 0) {
        close(serial->fd);
    }
    g_free(serial);
}

/* TIOCEXCL does not stop root, and outlives a killed owner on a pseudo-terminal. */
static gboolean is_claimed(int fd, const char *path)
{
    int exclusive = 0;
    g_autofree char *holder =
        ioctl(fd, TIOCGEXCL, &exclusive) == 0 && exclusive ? fr_port_find_holder(path) : NULL;
    return holder != NULL;
}

static void reopen_with_library(Serial *serial, const char *path)
{
    g_autofree char *target = realpath(path, NULL);
    struct sp_port *port;

    if (!target || sp_get_port_by_name(target, &port) != SP_OK)
        return;
    /* libserialport 0.1.2 takes the lock itself. */
    flock(serial->fd, LOCK_UN);
    if (sp_open(port, SP_MODE_READ_WRITE) != SP_OK) {
        sp_free_port(port);
        return;
    }
    close(serial->fd);
    serial->port = port;
    sp_get_port_handle(port, &serial->fd);
    fcntl(serial->fd, F_SETFD, FD_CLOEXEC);
}

/* Returns 0 or an errno. sp_open() changes the line's settings, so it waits until the port is known to be
 * free. */
static int claim(Serial *serial, const char *path)
{
    struct stat status;

    if (stat(path, &status) == 0 && !S_ISCHR(status.st_mode))
        return ENOTTY;
    serial->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (serial->fd < 0)
        return errno;
    if (!isatty(serial->fd))
        return ENOTTY;
    if (flock(serial->fd, LOCK_EX | LOCK_NB) != 0 || is_claimed(serial->fd, path))
        return EBUSY;
    if (!fr_port_is_pseudo_terminal(path))
        reopen_with_library(serial, path);
    if (flock(serial->fd, LOCK_EX | LOCK_NB) != 0)
        return EBUSY;
    serial->exclusive = ioctl(serial->fd, TIOCEXCL) == 0;
    return 0;
}

FrTransport *fr_transport_open_serial(const char *path, FrLine line, GError **error)
{
    Serial *serial = g_new0(Serial, 1);
    serial->fd = -1;

    int cause = claim(serial, path);
    if (cause) {
        g_autofree char *why = fr_port_explain_failure(path, cause, fr_in_sandbox());
        fr_fail(error, FR_ERROR_PORT, "%s", why);
    }
    if (cause || !fr_line_apply(line, serial->fd, error)) {
        close_serial(serial);
        return NULL;
    }
    return fr_transport_new_for_fd(serial->fd, close_serial, serial);
}
