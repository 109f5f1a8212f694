/* What the K-3106's programs add to the device's table. */
#pragma once

#include "k3106/vm/vm.h"
#include "service/program.h"

/* The signal groups, in the order that the device lists them. */
typedef enum {
    FR_K3106_REGISTER,
    FR_K3106_DI,
    FR_K3106_DO,
    FR_K3106_SWITCH,
    FR_K3106_LED,
    FR_K3106_LOOP,
    FR_K3106_LOOP_POWER,
    FR_K3106_DEF_SWITCH,
} FrK3106Group;

extern const FrSignalGroup fr_k3106_signals[];
extern const FrProgramKind fr_k3106_program_kind;

/* FrBoard.read and FrBoard.drive. */
gint32 fr_k3106_read_signal(FrSim *sim, FrSignal signal);
void fr_k3106_drive_signal(FrSim *sim, FrSignal signal, gint32 value);

/* FrAction.run for `start` and `stop`, which are for Ferrule firmware only. */
gboolean fr_k3106_run_start(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
gboolean fr_k3106_run_stop(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
/* The offline action `debug`, which runs a source to a breakpoint and reports the interpreter's state. */
extern const FrField fr_k3106_debug_fields[];
gboolean fr_k3106_run_debug(FrUnit *unit, FrValues *values, FrFacts *results, GError **error);
/* For `info` on Ferrule firmware: the program's size, whether it runs, and its fault. */
gboolean fr_k3106_add_program_facts(FrUnit *unit, FrFacts *facts, GError **error);

typedef struct {
    guint16 number;
    char *name; /* `count`, or `table+2` */
} FrK3106RegisterName;

/* The FrK3106RegisterName of each register that the source calls by a name, in order of number. */
const GArray *fr_k3106_register_names(const FrProgram *program);
