#include "devices/k3106/asm/debugger.h"

#include "devices/k3106/site.h"

typedef struct {
    guint number;
    guint16 value;
} Watch;

typedef struct {
    gboolean active, begun, over_calls;
    guint task, depth;
} Step;

struct FrK3106Debugger {
    FrProgram *program;
    FrSim *sim;
    K3106Vm *vm;
    guint8 breakpoints[K3106_CODE_BYTES + 1]; /* by address */
    GArray *watches;
    FrK3106Halt halt;
    Step step;
    gboolean held; /* before an instruction that must not halt it a second time */
    guint last_task, last_address;
};

static gboolean halt_on_change(FrK3106Debugger *debugger)
{
    for (guint i = 0; i < debugger->watches->len; i++) {
        Watch *watch = &g_array_index(debugger->watches, Watch, i);

        if (debugger->vm->registers[watch->number] == watch->value)
            continue;
        debugger->halt = (FrK3106Halt){FR_K3106_HALT_CHANGE, debugger->last_task, watch->number, watch->value,
                                       debugger->last_address};
        watch->value = debugger->vm->registers[watch->number];
        return TRUE;
    }
    return FALSE;
}

static gboolean step_is_done(const FrK3106Debugger *debugger, guint task)
{
    const Step *step = &debugger->step;

    if (!step->active)
        return FALSE;
    if (!(debugger->vm->started >> step->task & 1))
        return TRUE;
    return step->begun && task == step->task &&
           (!step->over_calls || debugger->vm->tasks[task].depth <= step->depth);
}

static bool probe(void *context, uint8_t task, uint16_t address)
{
    FrK3106Debugger *debugger = context;

    if (halt_on_change(debugger))
        return false;
    if (!debugger->held && (debugger->breakpoints[address] || step_is_done(debugger, task))) {
        debugger->halt = (FrK3106Halt){
            debugger->breakpoints[address] ? FR_K3106_HALT_BREAKPOINT : FR_K3106_HALT_STEP, task};
        debugger->held = TRUE;
        return false;
    }
    debugger->held = FALSE;
    debugger->last_task = task;
    debugger->last_address = address;
    if (debugger->step.active && task == debugger->step.task) {
        debugger->step.begun = TRUE;
        /* A task that idles in a loop would go to sleep, and never finish its step. */
        k3106_vm_wake(debugger->vm);
    }
    return true;
}

FrK3106Debugger *fr_k3106_debugger_new(FrProgram *program, gboolean peers, GError **error)
{
    g_autoptr(FrK3106Debugger) debugger = g_new0(FrK3106Debugger, 1);

    debugger->program = fr_program_ref(program);
    debugger->sim = fr_sim_new(program->device->board->core, program->model->core_model);
    debugger->vm = fr_k3106_sim_vm(debugger->sim);
    debugger->watches = g_array_new(FALSE, FALSE, sizeof(Watch));
    debugger->halt.kind = FR_K3106_HALT_PAUSE;
    if (peers)
        fr_k3106_furnish_site(debugger->sim);
    if (!fr_k3106_load_simulator(program->data, debugger->sim, error))
        return NULL;
    debugger->vm->probe = probe;
    debugger->vm->probe_context = debugger;
    return g_steal_pointer(&debugger);
}

void fr_k3106_debugger_free(FrK3106Debugger *debugger)
{
    fr_sim_free(debugger->sim);
    fr_program_unref(debugger->program);
    g_array_unref(debugger->watches);
    g_free(debugger);
}

const FrK3106Program *fr_k3106_debugger_program(const FrK3106Debugger *debugger)
{
    return debugger->program->data;
}

FrSim *fr_k3106_debugger_sim(const FrK3106Debugger *debugger)
{
    return debugger->sim;
}

const K3106Vm *fr_k3106_debugger_vm(const FrK3106Debugger *debugger)
{
    return debugger->vm;
}

FrK3106Halt fr_k3106_debugger_halt(const FrK3106Debugger *debugger)
{
    return debugger->halt;
}

guint fr_k3106_debugger_task_address(const FrK3106Debugger *debugger, guint task)
{
    const K3106Task *state = &debugger->vm->tasks[task];
    return state->address - (state->awaited_timer ? k3106_instruction_size(K3106_OP_SFWTTMR) : 0U);
}

gboolean fr_k3106_debugger_add_breakpoint(FrK3106Debugger *debugger, const char *file, guint line)
{
    const GArray *lines = fr_k3106_debugger_program(debugger)->lines;
    guint found = 0;

    /* A file that is included twice has each of its lines at two addresses. */
    for (guint i = 0; i < lines->len; i++) {
        const FrK3106Line *each = &g_array_index(lines, FrK3106Line, i);

        if ((found ? each->place.line == found : each->place.line >= line) &&
            g_str_equal(each->place.file, file)) {
            found = each->place.line;
            debugger->breakpoints[each->address] = TRUE;
        }
    }
    k3106_vm_wake(debugger->vm);
    return found > 0;
}

void fr_k3106_debugger_clear_breakpoints(FrK3106Debugger *debugger)
{
    memset(debugger->breakpoints, 0, sizeof debugger->breakpoints);
}

static Watch *find_watch(const FrK3106Debugger *debugger, guint number, guint *index)
{
    for (*index = 0; *index < debugger->watches->len; ++*index)
        if (g_array_index(debugger->watches, Watch, *index).number == number)
            return &g_array_index(debugger->watches, Watch, *index);
    return NULL;
}

void fr_k3106_debugger_watch(FrK3106Debugger *debugger, guint number, gboolean on)
{
    Watch watch = {number, debugger->vm->registers[number]};
    guint index;

    if (find_watch(debugger, number, &index))
        g_array_remove_index(debugger->watches, index);
    if (on)
        g_array_append_val(debugger->watches, watch);
}

void fr_k3106_debugger_set_register(FrK3106Debugger *debugger, guint number, guint16 value)
{
    Watch *watch = find_watch(debugger, number, &(guint){0});

    if (watch)
        watch->value = value;
    debugger->vm->registers[number] = value;
    k3106_vm_wake(debugger->vm);
}

void fr_k3106_debugger_resume(FrK3106Debugger *debugger)
{
    debugger->step.active = FALSE;
    if (debugger->halt.kind != FR_K3106_HALT_FAULT)
        debugger->halt.kind = FR_K3106_HALT_NONE;
}

void fr_k3106_debugger_step(FrK3106Debugger *debugger, guint task, gboolean over_calls)
{
    const K3106Task *state = &debugger->vm->tasks[task];

    fr_k3106_debugger_resume(debugger);
    debugger->step = (Step){TRUE, state->awaited_timer != 0, over_calls, task, state->depth};
    k3106_vm_wake(debugger->vm);
}

void fr_k3106_debugger_pause(FrK3106Debugger *debugger)
{
    if (debugger->halt.kind == FR_K3106_HALT_NONE)
        debugger->halt = (FrK3106Halt){FR_K3106_HALT_PAUSE,
                                       debugger->step.active ? debugger->step.task : debugger->last_task};
}

/* Also finds the halts that come with no next instruction to be held before. */
static gboolean has_halted(FrK3106Debugger *debugger)
{
    const K3106Vm *vm = debugger->vm;

    if (vm->mode == K3106_VM_FAULTED)
        debugger->halt = (FrK3106Halt){FR_K3106_HALT_FAULT, vm->fault.task};
    else if (debugger->halt.kind == FR_K3106_HALT_NONE && !halt_on_change(debugger) &&
             debugger->step.active && !vm->started)
        debugger->halt = (FrK3106Halt){FR_K3106_HALT_STEP, debugger->step.task};
    return debugger->halt.kind != FR_K3106_HALT_NONE;
}

void fr_k3106_debugger_advance(FrK3106Debugger *debugger, gint64 ms, FrInputs *inputs)
{
    FrSim *sim = debugger->sim;
    gint64 until = fr_sim_now(sim) + ms;

    if (debugger->halt.kind != FR_K3106_HALT_NONE)
        return;

    gint64 next_input = fr_inputs_play(sim, fr_sim_now(sim), inputs);
    k3106_vm_run(debugger->vm);
    while (!has_halted(debugger) && fr_sim_now(sim) < until) {
        gint64 next_event = fr_sim_next_event(sim);
        next_input = fr_inputs_play(sim, MIN(MIN(next_event, next_input), until), inputs);
    }
}
