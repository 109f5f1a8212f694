/* The client of the service map, docs/service-map.md. All but fr_service_identify() are Ferrule's own
 * making: call them only for a unit that has identified itself. */
#pragma once

#include "base/facts.h"
#include "common/service.h"
#include "link/modbus.h"

/* `report` may be NULL. */
typedef struct {
    void (*report)(gpointer data, guint done, guint total);
    gpointer data;
} FrServiceProgress;

#define FR_SERVICE_QUIETLY ((FrServiceProgress){0})

typedef struct {
    guint32 capacity;
    guint32 length; /* 0 when it holds nothing */
    guint32 crc;
} FrRegionInfo;

/* Asks with function 0x11. An exception, or an answer without the mark, is a unit that is not Ferrule's:
 * that succeeds with `*is_ferrule` FALSE. Silence, or a newer map than this program knows, fails. */
gboolean fr_service_identify(FrModbus *modbus, FwIdentity *identity, gboolean *is_ferrule, GError **error);
/* The same for a reply that the caller has fetched. */
gboolean fr_service_take_identity(GBytes *reply, FwIdentity *identity, gboolean *is_ferrule, GError **error);
/* Fails, saying what is there instead, unless this is the firmware of `device` and is running. */
gboolean fr_service_check_identity(const FwIdentity *identity, const char *device, GError **error);
/* Parts of the two checks above. */
gboolean fr_service_check_version(const FwIdentity *identity, GError **error);
gboolean fr_service_check_device(const FwIdentity *identity, const char *device, GError **error);
/* Adds `version` and `board`. */
void fr_service_add_facts(const FwIdentity *identity, FrFacts *facts);

gboolean fr_service_region_info(FrModbus *modbus, guint8 region, FrRegionInfo *info, GError **error);
/* What the region holds, checked against its CRC; empty when it holds nothing. */
GBytes *fr_service_read(FrModbus *modbus, guint8 region, FrServiceProgress progress, GError **error);

/* An upload is these three in turn. What the region holds is untouched until the commit. After a commit that
 * fails with anything but FR_ERROR_REFUSED, the unit may hold either record. */
gboolean fr_service_write(FrModbus *modbus, guint8 region, GBytes *contents, FrServiceProgress progress,
                          GError **error);
gboolean fr_service_verify(FrModbus *modbus, guint8 region, GBytes *contents, FrServiceProgress progress,
                           GError **error);
gboolean fr_service_commit(FrModbus *modbus, guint8 region, GBytes *contents, GError **error);

/* FW_RUN_STOPPED and so on. Setting succeeds once the unit has taken the request; a short program may have
 * ended by the time the state is read. */
gboolean fr_service_run_state(FrModbus *modbus, guint16 *state, GError **error);
gboolean fr_service_set_run_state(FrModbus *modbus, guint16 state, GError **error);

/* An FrModbusDescriber for requests to the service registers. */
char *fr_service_describe(const guint8 *pdu, gsize length, gboolean is_reply);
