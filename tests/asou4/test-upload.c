#include "bench.h"

#include "support/rig.h"

enum {
    CLEAN_UPLOAD_WRITES = 24
};

static FrProgram *random_program(guint32 seed, guint number)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "number %u|knee 2,%d,9|", number, g_rand_int_range(random, 1, 60));
    for (int count = g_rand_int_range(random, 100, 250); count > 0; count--)
        g_string_append_printf(text, "set %d,%d|", g_rand_int_range(random, 0, 16),
                               g_rand_int_range(random, 1, 256));
    return listing(g_string_append(text, "stop")->str);
}

static gboolean holds(const Rig *rig, const FrProgram *program)
{
    guint32 length;
    const guint8 *image = asou4_find_image(unit_of(rig->sim)->board, TRUE, &length);
    g_autoptr(GBytes) held = g_bytes_new(image, length), wanted = fr_asou4_program_to_bytes(program->data, 1);

    return g_bytes_equal(held, wanted);
}

static Rig *rig_holding(const FrProgram *program)
{
    Rig *rig = rig_new(&fr_asou4_device, NULL);

    fr_asou4_simulate(program, rig->sim, NULL);
    return rig;
}

static void assert_backup_is(const FrUpload *upload, const FrProgram *old)
{
    g_autoptr(FrProgram) backup = fr_program_load(old->device, old->model, upload->backup_path, NULL, NULL);
    g_assert_cmpmem(backup->data, sizeof(Asou4Image), old->data, sizeof(Asou4Image));
}

static void test_review_writes_nothing(void)
{
    g_autoptr(FrProgram) old = listing("number 1|output 2,0,60,0|again: on 1,5|jump again,0");
    g_autoptr(FrProgram) new = listing("again: on 1,6|jump again,0");
    g_autoptr(Rig) rig = rig_holding(old);
    g_autoptr(FrUpload) upload = fr_upload_new(new);

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL));
    g_assert_true(holds(rig, old));
    assert_backup_is(upload, old);
    g_assert_cmpuint(upload->changes->len, ==, 2);
    g_assert_cmpstr(((const FrChange *)upload->changes->pdata[1])->after, ==, "on 1,6");
    assert_contains(upload->warnings->pdata[0], "running program stops");
    assert_contains(upload->warnings->pdata[1], "Output 2 is set up for a relay");

    g_assert_true(fr_upload_commit(upload, rig->unit, NULL));
    g_assert_true(holds(rig, new));
    g_assert_false(asou4_sequencer_is_running(&unit_of(rig->sim)->sequencer));
}

static void test_numbers(void)
{
    g_autoptr(FrProgram) numbered = listing("number 7|stop"), plain = listing("wait 1|stop");
    g_autoptr(Rig) rig = rig_new(&fr_asou4_device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, numbered, &error));
    fr_upload_unref(rig_upload(rig, plain, &error));
    g_assert_no_error(error);
    assert_contains(rig->events->str, "number is now 7");
    g_assert_cmpuint(unit_of(rig->sim)->settings.number, ==, 7);

    g_assert_false(rig_connect_faulty(rig, (Faults){0}, 0, &error));
    g_assert_error(error, FR_ERROR, FR_ERROR_TIMEOUT);
    fr_values_set(rig->values, "unit", "7");
    rig_connect(rig);
}

static void test_switch_1_chooses_the_memory(void)
{
    g_autoptr(FrProgram) large = listing("jumpseg 1,2|segment 2|stop"), small = listing("on 3,0|stop");
    g_autoptr(Rig) rig = rig_holding(large);
    g_autoptr(FrUpload) stale = fr_upload_new(small);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(stale, rig->unit, NULL));
    power_on_with(rig->sim, "00000000");
    g_assert_false(fr_upload_commit(stale, rig->unit, &error));
    assert_fails(error, FR_ERROR_REFUSED, "Switch 1 has moved");
    fr_upload_unref(rig_upload(rig, large, &error));
    assert_fails(error, FR_ERROR_REFUSED, "Turn switch 1 on");

    fr_upload_unref(rig_upload(rig, small, &error));
    g_assert_no_error(error);
    power_on_with(rig->sim, "00000000");
    g_assert_cmpint(fr_sim_output(rig->sim, 2), ==, ASOU4_FULL);
    g_assert_true(holds(rig, large));
}

/* Returns whether it succeeded, having checked that what it says of the unit is true. */
static gboolean upload_over(Faults faults, guint32 seed)
{
    g_autoptr(FrProgram) old = random_program(seed, 1), new = random_program(seed + 1000, 1 + seed % 2);
    g_autoptr(Rig) rig = rig_holding(old);
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload =
        rig_connect_faulty(rig, faults, seed, &error) ? rig_upload(rig, new, &error) : NULL;
    const char *state = upload ? upload->unit_state : "";

    g_test_message("seed %u: %s", seed, error ? error->message : "done");
    if (upload && upload->backup_path)
        assert_backup_is(upload, old);
    fr_sim_power_cycle(rig->sim);
    fr_sim_run_until(rig->sim, fr_sim_now(rig->sim) + 1);
    if (strstr(state, "either program"))
        g_assert_true(error && (holds(rig, old) || holds(rig, new)));
    else
        g_assert_true(holds(rig, !error || strstr(state, "new program") ? new : old));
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
                         .skip_writes = seed / 3,
                         .most_faults = 1};
        g_assert_true(upload_over(faults, seed));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/review-writes-nothing", test_review_writes_nothing);
    g_test_add_func("/numbers", test_numbers);
    g_test_add_func("/switch-1-chooses-the-memory", test_switch_1_chooses_the_memory);
    g_test_add_func("/faulty-uploads", test_faulty_uploads);
    g_test_add_func("/one-fault-never-fails", test_one_fault_never_fails);
    return g_test_run();
}
