/* The ends that a simulator offers to other programs. */
#pragma once

#include <glib.h>

typedef struct {
    int master;
    int slave;  /* kept open, so that the terminal lives on between clients */
    int closes; /* readable after a client has closed it */
    char *path;
} FrPty;

/* A raw pseudo-terminal. */
FrPty *fr_pty_new(GError **error);
void fr_pty_free(FrPty *pty);
/* Call when `closes` is readable: frees the terminal from a client that died holding TIOCEXCL. */
void fr_pty_release(FrPty *pty);

/* A socket listening on 127.0.0.1, or -1. A `*port` of 0 picks a free one and is set to it. */
int fr_listen_on_loopback(guint16 *port, GError **error);
int fr_accept_client(int listener);
