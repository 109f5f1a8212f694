/* Talking to a K-3106, or to any Modbus unit that can be reached through one. */
#pragma once

#include "devices/k3106/route.h"
#include "service/unit.h"

typedef struct {
    FrModbus *modbus;
    FrK3106Route route;
    FwIdentity identity; /* of Ferrule firmware */

    FrModbus *service;
    FrLink *service_link; /* NULL when the service port is reached by the main link */
} FrK3106State;

extern const FrDevice fr_k3106_device;
extern const FrDriver fr_k3106_driver;
extern const FrProbe fr_k3106_probe;

/* Both clients belong to the unit. Ask for the service port's anew in each job; a factory unit has none. */
FrModbus *fr_k3106_client(FrUnit *unit, GError **error);
FrModbus *fr_k3106_service(FrUnit *unit, GError **error);
void fr_k3106_close_service(FrUnit *unit);

/* Which of its ports the unit hears us on, and whether it was started in default mode. */
typedef struct {
    K3106Way way;
    gboolean default_mode;
} FrK3106Standpoint;

gboolean fr_k3106_ask_standpoint(FrUnit *unit, FrK3106Standpoint *standpoint, GError **error);

/* terminal.c */
extern const FrCommandHint fr_k3106_hints[];
extern const char *const fr_k3106_menu_keys[K3106_KEYS];
gboolean fr_k3106_send(FrUnit *unit, const char *text, char **reply, GError **error);
const char *fr_k3106_warn_of_command(const char *text);
/* Presses a key of the port menu, and returns the line that it then shows. `path` may be NULL for the
 * connected unit, and `value` is for K3106_KEY_ENTER or NULL. Refused for a factory unit. */
char *fr_k3106_menu(FrUnit *unit, const FrK3106Path *path, K3106MenuKey key, const char *value,
                    GError **error);

/* explain.c */
char *fr_k3106_explain(const FrTraffic *traffic);
/* NULL for a PDU that is plain Modbus. */
char *fr_k3106_describe(const guint8 *pdu, gsize length, gboolean is_reply);

/* scan.c */
extern const FrField fr_k3106_scan_fields[];
gboolean fr_k3106_scan(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
