/* The driver of a firmware update: it finds out who is on the port, and moves the unit in and out of its
 * bootloader. Until the unit has shown itself to be Ferrule's it sends only reads that the maker allows. */
#pragma once

#include "link/modbus-service.h"
#include "service/unit.h"

/* FrUnit.state under this driver. */
typedef struct {
    FrModbus *modbus;
    FwIdentity identity; /* as last heard; only while the unit `runs_ferrule` */
} FrBootloaderState;

extern const FrDriver fr_bootloader_driver;

/* Asks again who the unit is. A factory unit is refused. */
gboolean fr_bootloader_identify(FrUnit *unit, GError **error);

/* Each returns once the unit has answered from where it was sent. */
gboolean fr_bootloader_enter(FrUnit *unit, GError **error);
gboolean fr_bootloader_leave(FrUnit *unit, GError **error);
