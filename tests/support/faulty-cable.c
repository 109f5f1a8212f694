#include "support/faulty-cable.h"

#include "base/error.h"

#include <string.h>

enum {
    LATE_MIN_US = 550000,
    LATE_MAX_US = 1400000,
    SPLIT_US = 16000,
    BLOCK = 4096
};

typedef struct {
    gint64 due;
    GByteArray *bytes;
} Piece;

typedef struct {
    FrTransport transport;
    FrTransport *inner;
    Faults faults;
    GRand *random;
    GQueue pieces; /* in order: a late one holds back those behind it */
    guint writes, faults_made;
} Cable;

static gboolean chance(Cable *cable, double probability)
{
    return g_rand_double(cable->random) < probability;
}

static gboolean fault(Cable *cable, double probability)
{
    gboolean allowed = cable->writes > cable->faults.skip_writes &&
                       (!cable->faults.most_faults || cable->faults_made < cable->faults.most_faults);
    gboolean happens = allowed && chance(cable, probability);

    cable->faults_made += happens ? 1 : 0;
    return happens;
}

static guint below(Cable *cable, guint end)
{
    return (guint)g_rand_int_range(cable->random, 0, (gint32)end);
}

static GByteArray *spoil(Cable *cable, const guint8 *bytes, gsize length)
{
    GByteArray *copy = g_byte_array_append(g_byte_array_new(), bytes, (guint)length);

    if (fault(cable, cable->faults.damage)) {
        guint index = below(cable, copy->len);
        copy->data[index] ^= (guint8)(1U << below(cable, 8));
    } else if (fault(cable, cable->faults.loss)) {
        if (chance(cable, 0.5))
            g_byte_array_set_size(copy, 0);
        else
            g_byte_array_remove_index(copy, below(cable, copy->len));
    }
    return copy;
}

static void add_piece(Cable *cable, gint64 due, const guint8 *bytes, gsize length)
{
    if (length > 0)
        g_queue_push_tail(&cable->pieces, g_memdup2(&(Piece){due, g_byte_array_append(g_byte_array_new(),
                                                                                      bytes, (guint)length)},
                                                    sizeof(Piece)));
}

static void free_piece(gpointer piece)
{
    g_byte_array_unref(((Piece *)piece)->bytes);
    g_free(piece);
}

static gint64 cable_now(FrTransport *transport)
{
    FrTransport *inner = ((Cable *)transport)->inner;
    return inner->now(inner);
}

static void receive(Cable *cable, const guint8 *bytes, gsize length)
{
    g_autoptr(GByteArray) spoilt = spoil(cable, bytes, length);
    gint64 due = cable_now(&cable->transport);
    guint cut =
        spoilt->len > 1 && chance(cable, cable->faults.split) ? below(cable, spoilt->len) : spoilt->len;

    if (fault(cable, cable->faults.noise))
        for (guint count = 1 + below(cable, 6); count > 0; count--)
            add_piece(cable, due, &(guint8){(guint8)below(cable, 256)}, 1);
    if (fault(cable, cable->faults.delay))
        due += LATE_MIN_US + below(cable, LATE_MAX_US - LATE_MIN_US);
    add_piece(cable, due, spoilt->data, cut);
    if (cut < spoilt->len)
        add_piece(cable, due + SPLIT_US, spoilt->data + cut, spoilt->len - cut);
}

static gboolean is_plugged_in(const Cable *cable, GError **error)
{
    return !cable->faults.unplug_at_write || cable->writes < cable->faults.unplug_at_write ||
           fr_fail(error, FR_ERROR_DISCONNECTED, "unplugged");
}

static gsize take_due(Cable *cable, guint8 *buffer, gsize size)
{
    gsize count = 0;

    for (Piece *piece; (piece = g_queue_peek_head(&cable->pieces)) &&
                       piece->due <= cable_now(&cable->transport) && count + piece->bytes->len <= size;) {
        memcpy(buffer + count, piece->bytes->data, piece->bytes->len);
        count += piece->bytes->len;
        free_piece(g_queue_pop_head(&cable->pieces));
    }
    return count;
}

static gssize cable_read(FrTransport *transport, guint8 *buffer, gsize size, gint64 deadline,
                         GCancellable *stop, GError **error)
{
    Cable *cable = (Cable *)transport;

    while (is_plugged_in(cable, error)) {
        guint8 block[BLOCK];
        const Piece *head = g_queue_peek_head(&cable->pieces);
        gssize arrived = cable->inner->read(cable->inner, block, MIN(size, sizeof block),
                                            head ? MIN(head->due, deadline) : deadline, stop, error);

        if (arrived < 0)
            break;
        if (arrived > 0)
            receive(cable, block, (gsize)arrived);

        gsize count = take_due(cable, buffer, size);
        if (count > 0 || cable_now(transport) >= deadline || g_cancellable_is_cancelled(stop))
            return (gssize)count;
    }
    return -1;
}

static gboolean cable_write(FrTransport *transport, const guint8 *bytes, gsize length, GError **error)
{
    Cable *cable = (Cable *)transport;

    if (!is_plugged_in(cable, error))
        return FALSE;
    /* The write at which it is unplugged still gets through; its reply does not. */
    cable->writes++;
    if (cable->faults.echo)
        add_piece(cable, cable_now(transport), bytes, length);

    g_autoptr(GByteArray) spoilt = spoil(cable, bytes, length);
    return spoilt->len == 0 || cable->inner->write(cable->inner, spoilt->data, spoilt->len, error);
}

static void cable_free(FrTransport *transport)
{
    Cable *cable = (Cable *)transport;

    cable->inner->free(cable->inner);
    g_queue_clear_full(&cable->pieces, free_piece);
    g_rand_free(cable->random);
    g_free(cable);
}

FrTransport *faulty_cable_new(FrTransport *inner, Faults faults, guint32 seed)
{
    Cable *cable = g_new0(Cable, 1);

    *cable = (Cable){
        {cable_read, cable_write, cable_now, cable_free, -1}, inner, faults, g_rand_new_with_seed(seed)};
    return &cable->transport;
}

guint faulty_cable_fault_count(const FrTransport *cable)
{
    return ((const Cable *)cable)->faults_made;
}

guint faulty_cable_write_count(const FrTransport *cable)
{
    return ((const Cable *)cable)->writes;
}
