#include "bench.h"

#include "k3106/k3106.h"
#include "support/rig.h"

enum {
    CLEAN_UPLOAD_WRITES = 30
};

#define COUNTER                                                                                              \
    "start_task 1, top / end_main_task / top incr 0 / outl 1 / SFTStrt 1, d'100' / SFWtTmr 1 / jmp top"

static K3106Vm *vm_of(const Rig *rig)
{
    return fr_k3106_sim_vm(rig->sim);
}

static gboolean holds(const Rig *rig, const FrProgram *program)
{
    g_autoptr(GBytes) held = g_bytes_new_static(vm_of(rig)->code - K3106_IMAGE_HEADER,
                                                vm_of(rig)->code_length + K3106_IMAGE_HEADER);
    return g_bytes_equal(held, bench_image(program));
}

/* Its ports stay slaves, so that it can be reached. */
static Rig *rig_running(const FrProgram *program)
{
    Rig *rig = rig_new(&fr_k3106_device, NULL);
    K3106Settings settings;

    k3106_settings_init(&settings);
    g_assert_true(fr_k3106_load_simulator(program->data, rig->sim, NULL));
    k3106_install_settings(fr_sim_state(rig->sim), &settings);
    return rig;
}

static void assert_backup_is(const FrUpload *upload, const FrProgram *old)
{
    g_autoptr(FrProgram) backup = fr_program_load(old->device, old->model, upload->backup_path, NULL, NULL);
    g_assert_true(g_bytes_equal(bench_image(backup), bench_image(old)));
}

static void test_new_unit(void)
{
    g_autoptr(FrProgram) program = bench_program(COUNTER);
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_assert_null(fr_program_download(rig->unit, &fr_k3106_program_kind, &error));
    assert_fails(error, FR_ERROR_REFUSED, "holds no program");
    g_assert_false(rig_act(rig, "start", &error));
    assert_fails(error, FR_ERROR_REFUSED, "no program to start");

    g_autoptr(FrUpload) upload = rig_upload(rig, program, &error);
    g_assert_no_error(error);
    g_assert_cmpint(vm_of(rig)->mode, ==, K3106_VM_STOPPED);
    g_assert_true(rig_act(rig, "start", NULL));
    g_assert_cmpint(vm_of(rig)->mode, ==, K3106_VM_RUNNING);
    g_assert_true(rig_act(rig, "stop", NULL));
    g_assert_cmpint(vm_of(rig)->mode, ==, K3106_VM_STOPPED);

    g_autoptr(FrProgram) read = fr_program_download(rig->unit, &fr_k3106_program_kind, NULL);
    g_assert_true(g_bytes_equal(bench_image(read), bench_image(program)));
    fr_sim_power_cycle(rig->sim);
    g_assert_cmpint(vm_of(rig)->mode, ==, K3106_VM_RUNNING);
}

static void test_full_memory(void)
{
    g_autoptr(FrProgram) old = bench_random_program(1, K3106_CODE_BYTES),
                         new = bench_random_program(2, K3106_CODE_BYTES);
    g_autoptr(Rig) rig = rig_running(old);

    k3106_vm_stop(vm_of(rig));
    rig_connect(rig);
    g_autoptr(FrUpload) upload = rig_upload(rig, new, NULL);
    g_assert_true(holds(rig, new));
    assert_backup_is(upload, old);
    g_assert_cmpuint(upload->changes->len, ==, 201);
}

static char *review(const char *before, const char *after)
{
    g_autoptr(FrProgram) old = bench_program(before), new = bench_program(after);
    g_autoptr(Rig) rig = rig_running(old);
    g_autoptr(FrUpload) upload = fr_upload_new(new);
    GString *text = g_string_new(NULL);

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL));
    g_assert_true(holds(rig, old));
    for (guint i = 0; i < upload->changes->len; i++) {
        const FrChange *change = upload->changes->pdata[i];
        g_string_append_printf(text, "%s: %s > %s\n", change->what, change->before, change->after);
    }
    return g_string_free(text, FALSE);
}

static void test_review(void)
{
    g_autofree char *same = review(COUNTER, COUNTER);
    g_autofree char *edited = review(COUNTER, "SFledon 1 / start_task 1, top / end_main_task / top incr 0 / "
                                              "outl 1 / SFTStrt 1, d'250' / SFWtTmr 1 / jmp top");
    g_autofree char *redirected =
        review(COUNTER,
               "start_task 1, top / end_main_task / top incr 0 / on SFTStrt 1, d'100' / SFWtTmr 1 / jmp on");

    g_assert_cmpstr(same, ==, "");
    g_assert_cmpstr(
        edited, ==,
        "Line 2 of a.asm: nothing > SFledon 1\nLine 7 of a.asm: SFTStrt 1, d'100' > SFTStrt 1, d'250'\n");
    g_assert_cmpstr(redirected, ==,
                    "Address 0x0008: outl 0x01 > nothing\nLine 7 of a.asm: jmp L0005 > jmp L0008\n");
}

static void test_fault_is_reported(void)
{
    g_autoptr(FrProgram) program = bench_program("incr 0 / divlr 0, 0, 0");
    g_autoptr(Rig) rig = rig_running(program);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, NULL);
    g_assert_cmpstr(fr_facts_value(facts, "program"), ==, "faulted");
    g_assert_cmpstr(fr_facts_value(facts, "fault_address"), ==, "3");
    g_assert_false(rig_act(rig, "start", &error));
    assert_fails(error, FR_ERROR_REFUSED, "division by zero");
}

static void test_factory_unit_gets_nothing(void)
{
    g_autoptr(FrProgram) program = bench_program(COUNTER);
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    rig->unit->runs_ferrule = FALSE;
    g_free(rig_take_sent(rig));
    g_autoptr(FrUpload) upload = rig_upload(rig, program, &error);
    assert_fails(error, FR_ERROR_REFUSED, "maker");
    g_assert_null(fr_program_download(rig->unit, &fr_k3106_program_kind, &error));
    assert_fails(error, FR_ERROR_REFUSED, "maker");
    g_assert_false(rig_act(rig, "stop", &error));
    assert_fails(error, FR_ERROR_REFUSED, "maker");

    g_autofree char *sent = rig_take_sent(rig);
    g_assert_cmpstr(sent, ==, "");
}

/* Returns whether it succeeded, having checked that what it says of the unit is true. */
static gboolean upload_over(Faults faults, guint32 seed)
{
    g_autoptr(FrProgram) old = bench_program(COUNTER), new = bench_random_program(seed, 300 + 10 * seed);
    g_autoptr(Rig) rig = rig_running(old);
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload =
        rig_connect_faulty(rig, faults, seed, &error) ? rig_upload(rig, new, &error) : NULL;
    gboolean unsure = error && upload && strstr(upload->unit_state, "either program");

    g_test_message("seed %u: %s", seed, error ? error->message : "done");
    if (upload && upload->backup_path)
        assert_backup_is(upload, old);
    if (error && !unsure) {
        fr_sim_run_until(rig->sim, fr_sim_now(rig->sim) + 1);
        g_assert_cmpint(vm_of(rig)->registers[0], ==, (fr_sim_now(rig->sim) - 1) / 100 + 1);
        g_assert_cmpint(fr_sim_output(rig->sim, K3106_PIN_DO), ==, 1);
    }
    for (int look = 0; look < 2; look++) {
        g_assert_true(unsure ? holds(rig, old) || holds(rig, new) : holds(rig, error ? old : new));
        fr_sim_power_cycle(rig->sim);
    }
    return error == NULL;
}

static void test_faulty_uploads(void)
{
    rig_faulty_uploads(upload_over, CLEAN_UPLOAD_WRITES);
}

static void test_unplugged_at_every_write(void)
{
    guint write = 1;

    while (!upload_over((Faults){.unplug_at_write = write}, 0))
        g_assert_cmpuint(write++, <, 2 * CLEAN_UPLOAD_WRITES);
    g_assert_cmpuint(write, >, 8);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/new-unit", test_new_unit);
    g_test_add_func("/full-memory", test_full_memory);
    g_test_add_func("/review", test_review);
    g_test_add_func("/fault-is-reported", test_fault_is_reported);
    g_test_add_func("/factory-unit-gets-nothing", test_factory_unit_gets_nothing);
    g_test_add_func("/faulty-uploads", test_faulty_uploads);
    g_test_add_func("/unplugged-at-every-write", test_unplugged_at_every_write);
    return g_test_run();
}
