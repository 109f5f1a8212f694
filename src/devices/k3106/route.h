/* The way to a unit through the controllers before it. */
#pragma once

#include "k3106/protocol.h"
#include "link/modbus.h"

enum {
    FR_K3106_MOST_HOPS = 8
};

/* `010315` is the unit 01 and the hops 6D 03 6D 15. */
typedef struct {
    guint8 unit;
    guint8 hops[FR_K3106_MOST_HOPS * K3106_HOP];
    guint length; /* of `hops` */
} FrK3106Path;

gboolean fr_k3106_path_parse(const char *text, FrK3106Path *path, GError **error);
char *fr_k3106_path_text(const FrK3106Path *path);
gboolean fr_k3106_path_extend(FrK3106Path *path, guint8 function, guint8 address, GError **error);
/* The address of the unit at its end. */
guint8 *fr_k3106_path_end(FrK3106Path *path);

typedef struct {
    FrK3106Path path;
    gboolean tunnel; /* requests are for that unit's service port */
} FrK3106Route;

/* Makes every request of `modbus` take `route`, which is borrowed, and go again for as long as the answer
 * is "ask again". */
void fr_k3106_route_attach(FrModbus *modbus, FrK3106Route *route);

/* How many registers fit in a request that takes the route. */
guint fr_k3106_route_most_read(const FrK3106Route *route);
guint fr_k3106_route_most_written(const FrK3106Route *route);

/* Whether this exception comes from the way to a unit, and so says nothing of the unit itself. */
gboolean fr_k3106_is_silence(guint8 exception);
gboolean fr_k3106_is_dead_end(guint8 exception);
