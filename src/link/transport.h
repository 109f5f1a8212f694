/* Something that carries bytes and keeps time: a descriptor, a simulator, or a test's faulty cable. */
#pragma once

#include <gio/gio.h>

typedef struct FrTransport FrTransport;

/* An implementation embeds this as its first member. Times are microseconds on its own clock. */
struct FrTransport {
    /* Returns the count; 0 at the deadline or once `stop` is cancelled; -1 with an error. */
    gssize (*read)(FrTransport *self, guint8 *buffer, gsize size, gint64 deadline, GCancellable *stop,
                   GError **error);
    gboolean (*write)(FrTransport *self, const guint8 *bytes, gsize length, GError **error);
    gint64 (*now)(FrTransport *self);
    void (*free)(FrTransport *self);
    int fd; /* -1 when there is none */
};

/* Carries bytes over `fd`. Freeing it calls `release`, or closes `fd` when that is NULL. */
FrTransport *fr_transport_new_for_fd(int fd, GDestroyNotify release, gpointer release_data);

/* `address` is `tcp://HOST:PORT`; `default_port` may be 0 to insist on one. */
FrTransport *fr_transport_open_tcp(const char *address, guint16 default_port, GCancellable *cancellable,
                                   GError **error);
gboolean fr_address_is_tcp(const char *address);
