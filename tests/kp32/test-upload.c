#include "devices/kp32/device.h"
#include "devices/kp32/program.h"
#include "support/checks.h"
#include "support/rig.h"

enum {
    CLEAN_UPLOAD_WRITES = 500
};

static FrProgram *random_program(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    FrKp32Program *program = fr_kp32_program_new();

    for (int count = g_rand_int_range(random, 5, 60); count >= 0; count--)
        fr_kp32_program_insert(program, program->rows->len,
                               &(FrKp32Row){.line = {g_rand_int(random), (guint16)count}});
    return fr_program_new(&fr_kp32_device, fr_kp32_device.models, &fr_kp32_program_kind, program);
}

static gboolean same_lines(const Kp32Line *memory, const FrProgram *program)
{
    Kp32Line wanted[KP32_LINES];
    fr_kp32_program_to_memory(program->data, wanted);
    return memcmp(memory, wanted, sizeof wanted) == 0;
}

static gboolean holds(const Rig *rig, const FrProgram *program)
{
    return same_lines(((const Kp32 *)fr_sim_state(rig->sim))->lines, program);
}

static Rig *rig_holding(FrProgram *program)
{
    Rig *rig = rig_new(&fr_kp32_device, NULL);
    static const guint8 stop_and_save[] = "CW210001\rCW210008\r";

    fr_kp32_simulate(program, rig->sim, 0);
    fr_sim_receive(rig->sim, 0, stop_and_save, sizeof stop_and_save - 1);
    fr_sim_power_cycle(rig->sim);
    return rig;
}

static void assert_backup_is(const FrUpload *upload, const FrProgram *old)
{
    g_autoptr(FrProgram) backup = fr_program_load(old->device, old->model, upload->backup_path, NULL, NULL);
    Kp32Line memory[KP32_LINES];

    fr_kp32_program_to_memory(backup->data, memory);
    g_assert_true(same_lines(memory, old));
}

static void test_writes_only_what_differs(void)
{
    g_autoptr(FrProgram) old =
        test_program(&fr_kp32_device, NULL, "a.kp32",
                     "S00000000010010\nS00000000020010\nS00000000000000\nS00000000FF0000");
    g_autoptr(FrProgram) new =
        test_program(&fr_kp32_device, NULL, "b.kp32", "S00000000010010\nS00000000040010\nS00000000000000");
    g_autoptr(Rig) rig = rig_holding(old);
    g_autoptr(FrUpload) upload = fr_upload_new(new);
    g_autoptr(GRegex) reads = g_regex_new("^CR.*\n", G_REGEX_MULTILINE, 0, NULL);

    rig_connect(rig);
    g_assert_true(rig_act(rig, "start", NULL));
    g_free(rig_take_sent(rig));
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL));
    g_autofree char *review = rig_take_sent(rig);
    g_assert_null(strstr(review, "CW"));
    g_assert_cmpuint(upload->changes->len, ==, 2);
    assert_contains(upload->warnings->pdata[0], "the upload will stop it");
    assert_backup_is(upload, old);

    g_assert_true(fr_upload_commit(upload, rig->unit, NULL));
    g_autofree char *sent = rig_take_sent(rig);
    g_autofree char *writes = g_regex_replace(reads, sent, -1, 0, "", 0, NULL);
    g_assert_cmpstr(writes, ==,
                    "CW210001\\r\nCW001S00000000040010\\r\nCW003S00000000000000\\r\nCW210008\\r\n");
    assert_contains(sent, "CR199\\r\nCW210008");
    fr_sim_power_cycle(rig->sim);
    g_assert_true(holds(rig, new));
}

static void test_unit_changed_after_the_review(void)
{
    g_autoptr(FrProgram) old = random_program(1), new = random_program(2);
    g_autoptr(Rig) rig = rig_holding(old);
    g_autoptr(FrUpload) upload = fr_upload_new(new);
    g_autofree char *reply = NULL;

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL));
    g_assert_true(fr_unit_send(rig->unit, "CW 150 N 1", &reply, NULL));
    g_assert_true(fr_upload_commit(upload, rig->unit, NULL));
    g_assert_true(holds(rig, new));
}

/* Returns whether it succeeded, having checked that what it says of the unit is true. */
static gboolean upload_over(Faults faults, guint32 seed)
{
    g_autoptr(FrProgram) old = random_program(seed), new = random_program(seed + 1000);
    g_autoptr(Rig) rig = rig_holding(old);
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload =
        rig_connect_faulty(rig, faults, seed, &error) ? rig_upload(rig, new, &error) : NULL;

    g_test_message("seed %u: %s", seed, error ? error->message : "done");
    if (upload && upload->backup_path)
        assert_backup_is(upload, old);
    if (!error)
        g_assert_true(holds(rig, new));
    else if (!upload || !upload->touched)
        g_assert_true(holds(rig, old));

    fr_sim_power_cycle(rig->sim);
    if (error && upload && strstr(upload->unit_state, "either program"))
        g_assert_true(holds(rig, old) || holds(rig, new));
    else
        g_assert_true(holds(rig, error ? old : new));
    return error == NULL;
}

static void test_faulty_uploads(void)
{
    rig_faulty_uploads(upload_over, CLEAN_UPLOAD_WRITES);
}

static void test_one_fault_never_fails(void)
{
    for (guint32 seed = 0; seed < 90; seed++) {
        Faults faults = {.loss = seed % 3 == 0,
                         .delay = seed % 3 == 1,
                         .noise = seed % 3 == 2,
                         .skip_writes = seed * 6,
                         .most_faults = 1};
        g_assert_true(upload_over(faults, seed));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/writes-only-what-differs", test_writes_only_what_differs);
    g_test_add_func("/unit-changed-after-the-review", test_unit_changed_after_the_review);
    g_test_add_func("/faulty-uploads", test_faulty_uploads);
    g_test_add_func("/one-fault-never-fails", test_one_fault_never_fails);
    return g_test_run();
}
