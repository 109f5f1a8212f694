#include "link/link.h"

#include "base/error.h"
#include "base/text.h"

#include <glib/gi18n.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_BLOCK = 4096,
    LONGEST_FRAME = 8192,
    QUOTED_JUNK = 40
};

struct FrLink {
    FrTransport *transport;
    FrLinkSettings settings;
    FrTap *tap;
    GCancellable *cancellable;
    gboolean polling;
    GByteArray *pending;
    FrFramer listener;
    gpointer listener_data;
    const FrRequest *barrier;
    gboolean unsettled; /* a reply may still be on its way */
    guint damage;
    /* What came instead of a reply during the current exchange. */
    GByteArray *junk;
    gboolean saw_echo;
};

FrLink *fr_link_new(FrTransport *transport, FrLinkSettings settings, FrTap *tap)
{
    FrLink *link = g_new0(FrLink, 1);

    link->transport = transport;
    link->settings = settings;
    link->tap = tap ? fr_tap_ref(tap) : NULL;
    link->pending = g_byte_array_new();
    link->junk = g_byte_array_new();
    return link;
}

void fr_link_free(FrLink *link)
{
    link->transport->free(link->transport);
    g_clear_pointer(&link->tap, fr_tap_unref);
    fr_link_set_cancellable(link, NULL);
    g_byte_array_unref(link->pending);
    g_byte_array_unref(link->junk);
    g_free(link);
}

void fr_link_set_cancellable(FrLink *link, GCancellable *cancellable)
{
    /* Holding its descriptor saves every wait from making one and closing it again. */
    if (cancellable)
        g_cancellable_get_fd(cancellable);
    if (link->cancellable)
        g_cancellable_release_fd(link->cancellable);
    g_set_object(&link->cancellable, cancellable);
}

GCancellable *fr_link_cancellable(const FrLink *link)
{
    return link->cancellable;
}

void fr_link_set_polling(FrLink *link, gboolean polling)
{
    link->polling = polling;
}

void fr_link_set_listener(FrLink *link, FrFramer listener, gpointer data)
{
    link->listener = listener;
    link->listener_data = data;
}

void fr_link_set_barrier(FrLink *link, const FrRequest *barrier)
{
    link->barrier = barrier;
}

gint64 fr_link_now(const FrLink *link)
{
    return link->transport->now(link->transport);
}

guint fr_link_damage(const FrLink *link)
{
    return link->damage;
}

void fr_link_note_damage(FrLink *link)
{
    link->damage++;
}

FrLinkSettings fr_link_settings(const FrLink *link)
{
    return link->settings;
}

gboolean fr_link_configure(FrLink *link, FrLinkSettings settings, GError **error)
{
    gboolean line_changes = memcmp(&settings.line, &link->settings.line, sizeof settings.line) != 0;

    if (line_changes && isatty(link->transport->fd) &&
        !fr_line_apply(settings.line, link->transport->fd, error))
        return FALSE;
    link->settings = settings;
    return TRUE;
}

static gint64 timeout_us(const FrLink *link)
{
    guint ms = link->settings.timeout_ms ? link->settings.timeout_ms : FR_LINK_DEFAULT_TIMEOUT_MS;
    return ms * G_TIME_SPAN_MILLISECOND;
}

static void consume(FrLink *link, FrFrameKind kind, gsize count)
{
    static const FrTrafficKind shown_as[] = {
        [FR_FRAME_REPLY] = FR_TRAFFIC_REPLY,   [FR_FRAME_REPORT] = FR_TRAFFIC_REPORT,
        [FR_FRAME_ECHO] = FR_TRAFFIC_ECHO,     [FR_FRAME_JUNK] = FR_TRAFFIC_JUNK,
        [FR_FRAME_DAMAGED] = FR_TRAFFIC_REPLY,
    };
    gboolean is_damage = kind == FR_FRAME_JUNK || kind == FR_FRAME_DAMAGED;

    if (count == 0)
        return;
    if (link->tap)
        fr_tap_add(link->tap, shown_as[kind], kind == FR_FRAME_REPORT || (link->polling && !is_damage),
                   link->pending->data, count);
    if (is_damage) {
        link->damage++;
        g_byte_array_append(link->junk, link->pending->data,
                            (guint)MIN(count, QUOTED_JUNK - link->junk->len));
    }
    link->saw_echo |= kind == FR_FRAME_ECHO;
    g_byte_array_remove_range(link->pending, 0, (guint)count);
}

static gssize fill(FrLink *link, gint64 deadline, GCancellable *stop, GError **error)
{
    guint8 block[READ_BLOCK];
    gssize count = link->transport->read(link->transport, block, sizeof block, deadline, stop, error);

    if (count > 0)
        g_byte_array_append(link->pending, block, (guint)count);
    return count;
}

static FrFrameKind next_frame(const FrLink *link, FrFramer framer, gpointer data, gsize *used)
{
    *used = link->pending->len;
    if (link->pending->len == 0)
        return FR_FRAME_INCOMPLETE;

    FrFrameKind kind = framer ? framer(link->pending->data, link->pending->len, used, data) : FR_FRAME_JUNK;
    if (kind == FR_FRAME_INCOMPLETE && link->pending->len > LONGEST_FRAME) {
        *used = link->pending->len;
        return FR_FRAME_JUNK;
    }
    return kind;
}

static void feed_listener(FrLink *link)
{
    FrFrameKind kind;
    gsize used;

    while ((kind = next_frame(link, link->listener, link->listener_data, &used)) != FR_FRAME_INCOMPLETE)
        consume(link, kind, used);
}

gboolean fr_link_listen(FrLink *link, gint64 deadline, GCancellable *stop, GError **error)
{
    gssize count;

    feed_listener(link);
    do {
        count = fill(link, deadline, stop, error);
        feed_listener(link);
    } while (count >= 0 && fr_link_now(link) < deadline && !g_cancellable_is_cancelled(stop));
    return count >= 0;
}

gboolean fr_link_send(FrLink *link, const guint8 *bytes, gsize length, GError **error)
{
    if (g_cancellable_set_error_if_cancelled(link->cancellable, error))
        return FALSE;
    if (link->tap)
        fr_tap_add(link->tap, FR_TRAFFIC_SENT, link->polling, bytes, length);
    return link->transport->write(link->transport, bytes, length, error);
}

static FrFrameKind next_frame_after(const FrLink *link, const FrRequest *request, gboolean echo_due,
                                    gsize *used)
{
    gsize overlap = MIN(link->pending->len, request->length);
    gboolean like_request =
        echo_due && overlap > 0 && memcmp(link->pending->data, request->bytes, overlap) == 0;

    if (like_request && overlap == request->length) {
        *used = overlap;
        return FR_FRAME_ECHO;
    }

    FrFrameKind kind = next_frame(link, request->framer, request->data, used);
    /* Half an echo looks like junk. */
    return like_request && (kind == FR_FRAME_JUNK || kind == FR_FRAME_DAMAGED) ? FR_FRAME_INCOMPLETE : kind;
}

static GBytes *await_reply(FrLink *link, const FrRequest *request, GError **error)
{
    gint64 deadline = fr_link_now(link) + timeout_us(link) + request->work_ms * G_TIME_SPAN_MILLISECOND +
                      fr_line_time(link->settings.line, request->length + request->reply_length);
    gboolean echo_due = !(request->flags & FR_REQUEST_FRAMES_ECHO) &&
                        (link->settings.echoes || !(request->flags & FR_REQUEST_MIRRORED));

    for (gboolean expired = FALSE;;) {
        gsize used;
        FrFrameKind kind = next_frame_after(link, request, echo_due, &used);

        if (kind == FR_FRAME_INCOMPLETE) {
            if (expired)
                break;
            if (g_cancellable_set_error_if_cancelled(link->cancellable, error) ||
                fill(link, deadline, link->cancellable, error) < 0)
                return NULL;
            expired = fr_link_now(link) >= deadline;
            continue;
        }

        GBytes *reply = kind == FR_FRAME_REPLY ? g_bytes_new(link->pending->data, used) : NULL;
        consume(link, kind, used);
        echo_due &= kind != FR_FRAME_ECHO;
        if (reply)
            return reply;
        if (kind == FR_FRAME_DAMAGED) {
            g_set_error_literal(error, FR_ERROR, FR_ERROR_DAMAGED, "");
            return NULL;
        }
    }
    link->damage++;
    consume(link, FR_FRAME_JUNK, link->pending->len);
    g_set_error_literal(error, FR_ERROR, FR_ERROR_TIMEOUT, "");
    return NULL;
}

/* A line fault comes back with no message: fr_link_exchange() words it once it gives up. */
static GBytes *exchange_once(FrLink *link, const FrRequest *request, GError **error)
{
    if (!fr_link_listen(link, 0, NULL, error) || !fr_link_send(link, request->bytes, request->length, error))
        return NULL;

    GBytes *reply = await_reply(link, request, error);
    link->unsettled = reply == NULL;
    return reply;
}

static gboolean settle(FrLink *link, GError **error)
{
    if (link->barrier) {
        g_autoptr(GBytes) reply = exchange_once(link, link->barrier, error);
        return reply != NULL;
    }
    link->unsettled = FALSE;
    return fr_link_listen(link, fr_link_now(link) + timeout_us(link), link->cancellable, error);
}

static void explain_failure(const FrLink *link, const FrRequest *request, FrError code, GError **error)
{
    g_autofree char *junk = fr_bytes_to_text(link->junk->data, link->junk->len);

    if (link->junk->len > 0)
        fr_fail(error, code, _("No valid reply to “%s”; received “%s”"), request->name, junk);
    else if (link->saw_echo)
        fr_fail(error, code, _("No reply to “%s”; only its echo came back"), request->name);
    else
        fr_fail(error, code, _("No reply to “%s”"), request->name);
}

GBytes *fr_link_exchange(FrLink *link, const FrRequest *request, GError **error)
{
    g_autoptr(GError) cause = NULL;

    g_byte_array_set_size(link->junk, 0);
    link->saw_echo = FALSE;
    for (int attempt = 0; attempt < FR_LINK_ATTEMPTS; attempt++) {
        g_clear_error(&cause);
        gboolean ready =
            !link->unsettled || (request->flags & FR_REQUEST_SELF_MATCHING) || settle(link, &cause);
        GBytes *reply = ready ? exchange_once(link, request, &cause) : NULL;

        if (reply)
            return reply;
        if (!fr_error_is_line_fault(cause)) {
            fr_propagate(error, &cause);
            return NULL;
        }
        if (ready && !(request->flags & FR_REQUEST_REPEATABLE))
            break;
    }
    explain_failure(link, request, (FrError)cause->code, error);
    return NULL;
}
