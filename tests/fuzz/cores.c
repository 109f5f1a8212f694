/* A core, or the bootloader, under any bytes, inputs and time. The input's first byte picks the unit. */
#include "fuzz/targets.h"

#include "boards/machine.h"
#include "devices/registry.h"
#include "fuzz/tape.h"
#include "service/simulate.h"

typedef enum {
    CUE_SEND,  /* the argument is the port */
    CUE_WAIT,  /* for the argument's square, in milliseconds */
    CUE_DRIVE, /* the argument picks the group, and the bytes the signal and its value */
    CUE_CLOSE_PORT,
    CUE_POWER_CYCLE,
    CUE_KINDS
} CueKind;

enum {
    RUNS_DEMO = 0x80, /* in the first byte */
    PAUSE = 4,
    SEED_IMAGE_BYTES = 64
};

static void drive(const FrDevice *device, const FrModel *model, FrSim *sim, const Cue *cue)
{
    guint index = 0;

    while (index < cue->argument && model->signals[index + 1].prefix)
        index++;

    const FrSignalGroup *group = &model->signals[index];
    if (cue->length >= 3 && (group->flags & FR_SIGNAL_INPUT))
        device->board->drive(sim, FR_SIGNAL(index, group->first + cue->bytes[0] % MAX(group->count, 1)),
                             group->min +
                                 (cue->bytes[1] << 8 | cue->bytes[2]) % (group->max - group->min + 1));
}

void run_core(const Target *target, GBytes *input)
{
    const FrDevice *device = target->device;
    Tape tape = tape_of(input);
    guint8 choice = tape_byte(&tape);
    const FrModel *model = choice & RUNS_DEMO ? device->models : pick_model(device, choice);
    g_autoptr(FrSim) sim = choice & RUNS_DEMO ? fr_simulate_program(demo_program(device), NULL, NULL)
                                              : fr_sim_new(device->board->core, model->core_model);

    for (Cue cue; tape_next(&tape, &cue);) {
        CueKind kind = cue.kind % CUE_KINDS;

        if (kind == CUE_SEND)
            fr_sim_receive(sim, cue.argument, cue.bytes, cue.length);
        else if (kind == CUE_WAIT)
            run_briefly(sim, (gint64)cue.argument * cue.argument);
        else if (kind == CUE_DRIVE)
            drive(device, model, sim, &cue);
        else if (kind == CUE_CLOSE_PORT)
            fr_sim_close_port(sim, cue.argument);
        else
            fr_sim_power_cycle(sim);
        g_assert_cmpuint(device->board->core->idle_ms(fr_sim_state(sim)), >=, 1);
    }
}

/* What the rig has sent since the last call. */
static GBytes *record(Rig *rig, guint8 choice)
{
    g_autoptr(GPtrArray) frames = fr_tap_take(rig->tap);
    GByteArray *tape = g_byte_array_append(g_byte_array_new(), &choice, 1);

    for (guint i = 0; i < frames->len; i++) {
        const FrTraffic *traffic = frames->pdata[i];

        if (traffic->kind == FR_TRAFFIC_SENT) {
            tape_append(tape, CUE_SEND, 0, traffic->bytes);
            tape_append(tape, CUE_WAIT, PAUSE, NULL);
        }
    }
    return g_byte_array_free_to_bytes(tape);
}

static GBytes *drive_every_input(const FrDevice *device)
{
    g_autoptr(GBytes) high = g_bytes_new_static("\0\0\1", 3);
    GByteArray *tape = g_byte_array_append(g_byte_array_new(), &(guint8){RUNS_DEMO}, 1);

    for (guint8 group = 0; device->models->signals[group].prefix; group++) {
        tape_append(tape, CUE_DRIVE, group, high);
        tape_append(tape, CUE_WAIT, PAUSE, NULL);
    }
    tape_append(tape, CUE_POWER_CYCLE, 0, NULL);
    return g_byte_array_free_to_bytes(tape);
}

void seed_core(const Target *target, GPtrArray *seeds)
{
    g_autoptr(Rig) rig = rig_new(target->device, NULL);

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, demo_program(target->device), NULL));
    g_ptr_array_add(seeds, record(rig, 0));
    for (const FrCommandHint *hint = target->device->hints; hint && hint->text; hint++) {
        g_autofree char *reply = NULL;

        fr_unit_send(rig->unit, hint->text, &reply, NULL);
        g_ptr_array_add(seeds, record(rig, RUNS_DEMO));
    }
    g_ptr_array_add(seeds, drive_every_input(target->device));
}

static guint8 count_devices(void)
{
    guint8 count = 1;

    while (fr_devices[count])
        count++;
    return count;
}

static Machine *running_machine(const FrDevice *device)
{
    g_autoptr(FrProgram) image = machine_image(device, MACHINE_BOARD, "1.0", SEED_IMAGE_BYTES);
    return machine_new(device, image);
}

/* Whatever it has heard, and wherever the power has failed, the unit starts again with a whole image. */
void run_bootloader(const Target *target, GBytes *input)
{
    Tape tape = tape_of(input);
    g_autoptr(Machine) machine = running_machine(fr_devices[tape_byte(&tape) % count_devices()]);

    for (Cue cue; tape_next(&tape, &cue);) {
        CueKind kind = cue.kind % CUE_KINDS;

        if (kind == CUE_SEND)
            fr_sim_receive(machine->rig->sim, 0, cue.bytes, cue.length);
        else if (kind == CUE_WAIT)
            run_briefly(machine->rig->sim, (gint64)cue.argument * cue.argument);
        else if (kind == CUE_POWER_CYCLE)
            machine_power_cycle(machine);
        else
            machine_cut_power_at(machine, cue.argument, cue.length % TEARS);
    }
    machine_cut_power_at(machine, 0, TEAR_NOTHING);
    machine_power_cycle(machine);
    g_assert_cmpint(machine->mode, ==, MACHINE_RUNNING);
}

void seed_bootloader(const Target *target, GPtrArray *seeds)
{
    for (guint8 i = 0; fr_devices[i]; i++) {
        g_autoptr(Machine) machine = running_machine(fr_devices[i]);
        g_autoptr(FrProgram) image = machine_image(fr_devices[i], MACHINE_BOARD, "2.0", SEED_IMAGE_BYTES);
        g_autoptr(GError) error = NULL;
        g_autoptr(FrUpload) upload = machine_update(machine, image, (Faults){0}, 0, &error);

        g_assert_no_error(error);
        g_assert_true(upload->touched);
        g_ptr_array_add(seeds, record(machine->rig, i));
    }
}
