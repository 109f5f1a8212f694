/* A bounded log of every byte that passes a link, frame by frame. Safe to use from two threads. */
#pragma once

#include <glib.h>

typedef enum {
    FR_TRAFFIC_SENT,
    FR_TRAFFIC_REPLY,
    FR_TRAFFIC_REPORT, /* sent by the unit unasked */
    FR_TRAFFIC_ECHO,   /* our own bytes, back again */
    FR_TRAFFIC_JUNK,
} FrTrafficKind;

typedef struct {
    gint64 wall_time_us;
    FrTrafficKind kind;
    gboolean polling; /* part of the monitor's routine, which a reader may want hidden */
    GBytes *bytes;
    GBytes *request; /* for a reply: what it answers */
} FrTraffic;

FrTraffic *fr_traffic_ref(FrTraffic *traffic);
void fr_traffic_unref(FrTraffic *traffic);

typedef struct FrTap FrTap;

/* Holds the newest `capacity` polling frames and as many others, so polling never pushes out the rest. */
FrTap *fr_tap_new(guint capacity);
FrTap *fr_tap_ref(FrTap *tap);
void fr_tap_unref(FrTap *tap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrTap, fr_tap_unref)

void fr_tap_add(FrTap *tap, FrTrafficKind kind, gboolean polling, const guint8 *bytes, gsize length);

/* Removes and returns what is held, as FrTraffic, oldest first. */
GPtrArray *fr_tap_take(FrTap *tap);
