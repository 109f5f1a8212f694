/* A program on a simulator of its own, which can be held before any instruction. */
#pragma once

#include "devices/k3106/asm/program.h"
#include "service/inputs.h"

typedef struct FrK3106Debugger FrK3106Debugger;

typedef enum {
    FR_K3106_HALT_NONE, /* it runs */
    FR_K3106_HALT_PAUSE,
    FR_K3106_HALT_STEP,
    FR_K3106_HALT_BREAKPOINT,
    FR_K3106_HALT_CHANGE,
    FR_K3106_HALT_FAULT
} FrK3106HaltKind;

typedef struct {
    FrK3106HaltKind kind;
    guint task;
    /* For a change: the register, its old value, and the last instruction that ran. */
    guint number, before, address;
} FrK3106Halt;

/* Paused before the first instruction. With `peers` it stands in the demo's site, and else alone. */
FrK3106Debugger *fr_k3106_debugger_new(FrProgram *program, gboolean peers, GError **error);
void fr_k3106_debugger_free(FrK3106Debugger *debugger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrK3106Debugger, fr_k3106_debugger_free)

const FrK3106Program *fr_k3106_debugger_program(const FrK3106Debugger *debugger);
FrSim *fr_k3106_debugger_sim(const FrK3106Debugger *debugger);
const K3106Vm *fr_k3106_debugger_vm(const FrK3106Debugger *debugger);
FrK3106Halt fr_k3106_debugger_halt(const FrK3106Debugger *debugger);
/* The instruction that a task will carry out next, or the one that it waits in. */
guint fr_k3106_debugger_task_address(const FrK3106Debugger *debugger, guint task);

/* Breaks at the first instruction on or after a line. FALSE if the file has none. */
gboolean fr_k3106_debugger_add_breakpoint(FrK3106Debugger *debugger, const char *file, guint line);
void fr_k3106_debugger_clear_breakpoints(FrK3106Debugger *debugger);
void fr_k3106_debugger_watch(FrK3106Debugger *debugger, guint number, gboolean on);
void fr_k3106_debugger_set_register(FrK3106Debugger *debugger, guint number, guint16 value);

/* These say what is to happen; it happens in fr_k3106_debugger_advance(). The other tasks keep their turns
 * during a step. */
void fr_k3106_debugger_resume(FrK3106Debugger *debugger);
void fr_k3106_debugger_step(FrK3106Debugger *debugger, guint task, gboolean over_calls);
void fr_k3106_debugger_pause(FrK3106Debugger *debugger);
/* Runs until it halts, or for `ms` of its own clock. `inputs` may be NULL. */
void fr_k3106_debugger_advance(FrK3106Debugger *debugger, gint64 ms, FrInputs *inputs);

/* inspect.c: its state in words, for the window and the command line. Each adds facts. */
char *fr_k3106_describe_halt(const FrK3106Debugger *debugger);
void fr_k3106_inspect_tasks(const FrK3106Debugger *debugger, FrFacts *facts);
/* The flags, then the calls from the innermost out. */
void fr_k3106_inspect_task(const FrK3106Debugger *debugger, guint task, FrFacts *facts);
void fr_k3106_inspect_timers(const FrK3106Debugger *debugger, FrFacts *facts);
void fr_k3106_inspect_buffers(const FrK3106Debugger *debugger, FrFacts *facts);
/* A source name such as `count` or `table+2`, `r16`, or a number. */
gboolean fr_k3106_find_register(const FrK3106Program *program, const char *text, guint *number,
                                GError **error);
/* Its source name, or `r16`. */
char *fr_k3106_register_name(const FrK3106Program *program, guint number);
