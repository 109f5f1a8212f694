/* An open connection to one unit. Every call blocks, and a unit belongs to one thread at a time:
 * the command line's main thread, or the worker of an FrConnection. */
#pragma once

#include "base/diagnostics.h"
#include "link/modbus-service.h"
#include "service/device.h"

#define FR_PORT_DEMO "demo"

/* Where the unit is. */
typedef struct {
    char *port;
    const FrModel *model; /* for a demo; NULL is the default. A real unit says its own. */
    guint baud;           /* 0 for the device's own */
    guint timeout_ms;     /* 0 for the default */
    FrValues *values;     /* for FrDevice.connect_fields; may be NULL */
    gboolean ungreeted;   /* open the port and send nothing */
} FrAddress;

FrAddress *fr_address_copy(const FrAddress *address);
void fr_address_free(FrAddress *address);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAddress, fr_address_free)

/* Who hears from the unit. Each member may be NULL. They are called on the unit's thread. */
typedef struct {
    void (*sample)(const FrSample *sample, gpointer data);
    void (*event)(FrSeverity severity, const char *message, gpointer data);
    void (*progress)(const char *activity, double fraction, gpointer data);
    gpointer data;
    FrTap *tap;
} FrListener;

typedef struct {
    const char *activity;
    double from, to;
} FrStage;

struct FrUnit {
    const FrDevice *device;
    const FrModel *model;
    FrAddress *address; /* its values are complete */
    FrLink *link;
    gpointer state; /* the driver's */
    gboolean runs_ferrule;
    gboolean over_tcp;
    FrSimServer *demo; /* or NULL */
    FrListener listener;
    FrWatch *watch; /* while one runs */
    FrStage stage;
};

FrUnit *fr_unit_open(const FrDevice *device, const FrAddress *address, const FrListener *listener,
                     GCancellable *cancellable, GError **error);
/* The same over a transport of the caller's, which it takes. The address's port is only a name. */
FrUnit *fr_unit_open_on(const FrDevice *device, FrTransport *transport, const FrAddress *address,
                        const FrListener *listener, GCancellable *cancellable, GError **error);
void fr_unit_close(FrUnit *unit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrUnit, fr_unit_close)

/* The second adds the driver's details to the first. */
FrFacts *fr_unit_identify(FrUnit *unit, GError **error);
FrFacts *fr_unit_info(FrUnit *unit, GError **error);
/* `readings` are FrReading. */
gboolean fr_unit_get(FrUnit *unit, GArray *readings, GError **error);
gboolean fr_unit_set(FrUnit *unit, const GArray *readings, GError **error);
gboolean fr_unit_send(FrUnit *unit, const char *text, char **reply, GError **error);
/* `unit` is NULL for an offline action, and `values` may be NULL. Returns the results, perhaps none. */
FrFacts *fr_unit_act(FrUnit *unit, const FrAction *action, FrValues *values, GError **error);

/* The checks of send, get and set that need no unit. */
gboolean fr_command_check(const char *text, GError **error);
gboolean fr_signal_check_readable(const FrModel *model, FrSignal signal, gboolean simulated, GError **error);
gboolean fr_signal_check_settable(const FrDevice *device, const FrModel *model, FrSignal signal,
                                  gboolean simulated, GError **error);

/* Refuses, saying why, unless the unit has identified itself as Ferrule firmware. */
gboolean fr_unit_require_ferrule(const FrUnit *unit, GError **error);

/* For drivers: something worth a line in the event log. */
void fr_unit_report(FrUnit *unit, FrSeverity severity, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* For drivers: how far the current stage has come. */
void fr_unit_progress(FrUnit *unit, guint done, guint total);
/* The same, for a transfer over the service map. */
FrServiceProgress fr_unit_service_progress(FrUnit *unit);
/* Names the stage that follows, and the part of the whole job, from 0 to 1, that it stands for. */
void fr_unit_begin_stage(FrUnit *unit, const char *activity, double from, double to);
