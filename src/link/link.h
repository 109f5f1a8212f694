/* Requests and replies over a transport that may lose, damage, delay, split, join or echo them.
 * A link belongs to one thread. */
#pragma once

#include "link/line.h"
#include "link/tap.h"
#include "link/transport.h"

typedef enum {
    FR_FRAME_INCOMPLETE, /* more bytes are needed */
    FR_FRAME_REPLY,
    FR_FRAME_REPORT,  /* a good frame that is not the reply; the framer has dealt with it */
    FR_FRAME_ECHO,    /* the unit's own echo of the request */
    FR_FRAME_JUNK,    /* skipped, and counted as damage */
    FR_FRAME_DAMAGED, /* the reply, but showing that the exchange failed: do not wait for another */
} FrFrameKind;

/* Says what stands at the start of `bytes` and, unless it is incomplete, sets `*used` to its length. */
typedef FrFrameKind (*FrFramer)(const guint8 *bytes, gsize length, gsize *used, gpointer data);

typedef enum {
    FR_REQUEST_REPEATABLE = 1 << 0,    /* carrying it out twice does no harm */
    FR_REQUEST_MIRRORED = 1 << 1,      /* its reply equals it, so only the `echoes` setting tells an echo */
    FR_REQUEST_FRAMES_ECHO = 1 << 2,   /* the framer deals with echoes */
    FR_REQUEST_SELF_MATCHING = 1 << 3, /* the framer knows a late reply by its id, so no settling is needed */
} FrRequestFlags;

typedef struct {
    const char *name; /* for messages */
    const guint8 *bytes;
    gsize length;
    gsize reply_length; /* the most expected; it lengthens the timeout on a slow line */
    guint work_ms;      /* the unit's own time to carry it out */
    FrRequestFlags flags;
    FrFramer framer;
    gpointer data;
} FrRequest;

typedef struct {
    FrLine line;
    guint timeout_ms; /* 0 for the default */
    gboolean echoes;  /* the adapter returns all that is sent */
} FrLinkSettings;

enum {
    FR_LINK_ATTEMPTS = 4,
    FR_LINK_DEFAULT_TIMEOUT_MS = 500
};

typedef struct FrLink FrLink;

/* Takes the transport. `tap` may be NULL. */
FrLink *fr_link_new(FrTransport *transport, FrLinkSettings settings, FrTap *tap);
void fr_link_free(FrLink *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrLink, fr_link_free)

/* Once this is cancelled no further request goes out, and a wait for a reply ends. */
void fr_link_set_cancellable(FrLink *link, GCancellable *cancellable);
GCancellable *fr_link_cancellable(const FrLink *link);
/* Marks the traffic that follows as the monitor's. */
void fr_link_set_polling(FrLink *link, gboolean polling);

/* Frames what arrives between requests. Without a listener all of that is junk. */
void fr_link_set_listener(FrLink *link, FrFramer listener, gpointer data);

/* A harmless request with a reply unlike any other. After a failed exchange the link sends it and skips
 * all before its reply, so a late reply is never taken for the next request's. Without one the link
 * waits a further timeout. `barrier` must outlive the link. */
void fr_link_set_barrier(FrLink *link, const FrRequest *barrier);

/* Sends the request and returns its reply, trying again where that is safe. */
GBytes *fr_link_exchange(FrLink *link, const FrRequest *request, GError **error);

/* Sends bytes that get no reply. */
gboolean fr_link_send(FrLink *link, const guint8 *bytes, gsize length, GError **error);

/* Feeds the listener until `deadline`, or until `stop` (which may be NULL) is cancelled. */
gboolean fr_link_listen(FrLink *link, gint64 deadline, GCancellable *stop, GError **error);

/* Microseconds on the transport's clock. Drivers use no other clock, so that tests can run a virtual one. */
gint64 fr_link_now(const FrLink *link);

/* How often the line has lost or damaged something. Above zero, data with no checksum needs a second read. */
guint fr_link_damage(const FrLink *link);
void fr_link_note_damage(FrLink *link);

FrLinkSettings fr_link_settings(const FrLink *link);
/* Changes the timeout and, on a serial port, the line. */
gboolean fr_link_configure(FrLink *link, FrLinkSettings settings, GError **error);
