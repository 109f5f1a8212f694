/* The compiler's last stages: a folded scene is written out as commands, and those are laid into segments. */
#pragma once

#include "devices/asou4/fold.h"

typedef struct {
    GArray *ops;                 /* FrAsou4Op: the main task, then the others, then the procedures */
    guint groups[ASOU4_OUTPUTS]; /* each task's lanes */
    guint task_count;
    guint starts[ASOU4_OUTPUTS + 1]; /* in `ops`, of each task and then of the procedures */
} FrAsou4Code;

/* `groups` has a set of lanes for each task, and ends with 0. */
FrAsou4Code *fr_asou4_code_new(const FrAsou4Lanes *lanes, const guint *groups);
void fr_asou4_code_free(FrAsou4Code *code);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrAsou4Code, fr_asou4_code_free)

/* Returns an Asou4Command for each place that the ops take, however many that is, with the jumps that carry
 * them from one segment to the next. `places` gets each op's index there. */
GArray *fr_asou4_lay_out(const GArray *ops, Asou4Memory memory, guint *places);
