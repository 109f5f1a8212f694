/* A whole microcontroller on the host: the real bootloader, door and core on flash whose power can fail.
 * The image's code is never run; the device's core stands for it. */
#pragma once

#include "boards/bootloader.h"
#include "boards/door.h"
#include "service/firmware.h"
#include "support/rig.h"

#define MACHINE_BOARD "bench"

/* How much of the flash operation that loses power gets done. */
typedef enum {
    TEAR_NOTHING,
    TEAR_FIRST_HALF,
    TEAR_SOME_BITS,
    TEAR_EVERYTHING,
    TEARS
} Tear;

typedef enum {
    MACHINE_OFF,
    MACHINE_IN_BOOTLOADER,
    MACHINE_RUNNING
} MachineMode;

typedef struct Machine Machine;

typedef struct {
    Machine *machine;
    guint32 start;
} FlashPart;

struct Machine {
    const FrDevice *device;
    Rig *rig; /* connects to it */
    MachineMode mode;
    GByteArray *flash;
    guint operations;    /* on flash, since machine_cut_power_at() */
    guint writing_bytes; /* how many bytes of port 0 have set off any, since then */

    guint cut_at;
    Tear tear;
    const FwBoard *wire;
    FlashPart boot_part, core_part;
    FwBoard boot_board, core_board;
    FwFirmware firmware;
    FwBootloader bootloader;
    FwDoor door;
    gpointer core_state;
    gboolean restart_due, wants_bootloader;
};

/* An image whose code is `length` bytes that depend on the version. */
FrProgram *machine_image(const FrDevice *device, const char *board, const char *version, guint32 length);

/* Running `image`, or with NULL waiting in its bootloader. */
Machine *machine_new(const FrDevice *device, const FrProgram *image);
/* Another, just switched on, with the same flash. */
Machine *machine_clone(const Machine *machine);
void machine_free(Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Machine, machine_free)

/* Counted from 1; 0 for never. */
void machine_cut_power_at(Machine *machine, guint operation, Tear tear);
void machine_power_cycle(Machine *machine);

/* Each connects anew, with the device's own driver or with the bootloader's. */
gboolean machine_upload(Machine *machine, FrProgram *program, GError **error);
FrUpload *machine_update(Machine *machine, FrProgram *image, Faults faults, guint32 seed, GError **error);

void machine_assert_runs(const Machine *machine, const FrProgram *image);
/* The part of the flash that is the core's. */
GBytes *machine_stored(const Machine *machine);
