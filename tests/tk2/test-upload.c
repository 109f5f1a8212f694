#include "bench.h"

enum {
    CLEAN_UPLOAD_WRITES = 36
};

#define MAKERS_FILE ":00000002FE\n:0400000350756D7057\n:01100000559A\n:02104000ABCD36\n:00000001FF\n"

/* clang-format off */
#define REVIEW RUNNING, {"?04FC", "#Old                   "}, {"?04FC", "#Old                   "}
#define ENTER RUNNING, {"?09F7", "R"}, PROGRAMMING, {"?02FE", "R"}
#define BEGIN {":00000002FE", "R"}, {":0400000350756D7057", "R"}
#define REST {":01100000559A", "R"}, {":02104000ABCD36", "R"}, {":00000001FF", "R"}, {"?0000", "R\r\n", .delay_ms = 600}
#define INFO(text) {"?04FC", "#" text}, {"?04FC", "#" text}
/* clang-format on */

static FrUpload *upload_by_script(const Step *steps, GError **error)
{
    g_autoptr(FrProgram) program = from_hex(MAKERS_FILE);
    g_autoptr(Rig) rig = rig_scripted(steps, 0);

    return rig_upload(rig, program, error);
}

static void test_makers_records_go_as_they_are(void)
{
    static const Step steps[] = {
        GREETING, REVIEW, ENTER, BEGIN, REST, RUNNING, INFO("Pump\xFF\xFF                "), {0}};
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload = upload_by_script(steps, &error);
    const FrChange *change = upload->changes->pdata[0];

    g_assert_no_error(error);
    g_assert_cmpstr(change->before, ==, "“Old”");
    g_assert_cmpstr(fr_values_text(upload->values, "info"), ==, "Pump");
    assert_contains(upload->warnings->pdata[0], "outputs go off");
    assert_contains(upload->warnings->pdata[1], "cannot be read back");
    assert_contains(upload->unit_state, "is running the new program");
}

static void test_each_refusal_is_explained(void)
{
    static const char *const letters[][2] = {{"U", "unknown"},
                                             {"L", "length"},
                                             {"A", "address is out of order"},
                                             {"W", "flash"},
                                             {"X", "not allowed"}};

    for (gsize i = 0; i < G_N_ELEMENTS(letters); i++) {
        const Step steps[] = {GREETING, REVIEW, ENTER, BEGIN, {":01100000559A", letters[i][0]}, {0}};
        g_autoptr(GError) error = NULL;
        g_autoptr(FrUpload) upload = upload_by_script(steps, &error);

        assert_contains(error->message, "Write 1 byte at 0x1000");
        assert_fails(error, FR_ERROR_REFUSED, letters[i][1]);
        assert_contains(upload->unit_state, "has been erased");
    }
}

static void test_line_fault_starts_again_from_the_begin_record(void)
{
    static const Step steps[] = {GREETING,
                                 REVIEW,
                                 ENTER,
                                 BEGIN,
                                 {":01100000559A", "E"},
                                 PROGRAMMING,
                                 BEGIN,
                                 {":01100000559A", "S"},
                                 PROGRAMMING,
                                 BEGIN,
                                 REST,
                                 RUNNING,
                                 INFO("Pump                  "),
                                 {0}};
    g_autoptr(GError) error = NULL;

    fr_upload_unref(upload_by_script(steps, &error));
    g_assert_no_error(error);
}

static void test_no_success_without_confirmation(void)
{
    static const Step waits[] = {GREETING, REVIEW, ENTER, BEGIN, REST, {"?03FD", "#06022910081001A6"}, {0}};
    static const Step keeps_old[] = {
        GREETING, REVIEW, ENTER, BEGIN, REST, RUNNING, INFO("Old                   "), {0}};
    g_autoptr(GError) error = NULL;

    fr_upload_unref(upload_by_script(waits, &error));
    assert_fails(error, FR_ERROR_REFUSED, "did not start");
    fr_upload_unref(upload_by_script(keeps_old, &error));
    assert_fails(error, FR_ERROR_REFUSED, "reads “Old”");
}

static void test_factory_unit_gets_nothing_of_ours(void)
{
    static const Step steps[] = {GREETING, {0}};
    static const char *const names[] = {"built.tk2", "built.hex", "built.plc.hex"};
    g_autoptr(FrProgram) source = compiled("Q0 = I0");

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = test_file(names[i], "", 0);
        g_autoptr(Rig) rig = rig_scripted(steps, 0);
        g_autoptr(GError) error = NULL;

        g_assert_true(fr_program_save(source, path, NULL));
        g_autoptr(FrProgram) built = fr_program_load(source->device, source->model, path, NULL, NULL);
        fr_upload_unref(rig_upload(rig, built, &error));
        assert_fails(error, FR_ERROR_REFUSED, "only on Ferrule firmware");
    }
}

static void test_refused_before_the_erase(void)
{
    g_autoptr(FrProgram) wide = compiled("Q7 = I0"), high = from_hex(MAKERS_FILE);
    g_autoptr(Rig) rig = rig_new(&fr_tk2_device, "12");
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, wide, &error));
    assert_fails(error, FR_ERROR_INVALID, "logic.tk2:1:1: error: The TK-2-12 has no Q7");
    fr_upload_unref(rig_upload(rig, high, &error));
    assert_fails(error, FR_ERROR_REFUSED, "ends at 0x07FF");
    g_assert_false(fr_field_check(fr_tk2_upload_fields, "12345678901234567890123", &error));
    assert_fails(error, FR_ERROR_INVALID, "stores 22 characters");

    g_autofree char *sent = rig_take_sent(rig);
    g_assert_null(strstr(sent, "?09F7"));
}

static void test_copy_restores_program_and_information(void)
{
    g_autoptr(FrProgram) first = compiled("Q3 = 1"), second = compiled("Q4 = 1");
    g_autoptr(FrUpload) named = fr_upload_new(first);
    g_autoptr(Rig) rig = rig_new(&fr_tk2_device, NULL);

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(named, rig->unit, NULL));
    fr_values_set(named->values, "info", "Line 3, rev. B");
    g_assert_true(fr_upload_commit(named, rig->unit, NULL));

    g_autoptr(FrUpload) next = rig_upload(rig, second, NULL);
    g_autoptr(FrProgram) copy = fr_program_load(first->device, first->model, next->backup_path, NULL, NULL);
    g_autoptr(FrUpload) restore = rig_upload(rig, copy, NULL);
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, NULL);
    g_autofree char *outputs = rig_get(rig, "Q3 Q4");

    g_assert_cmpstr(fr_facts_value(restore->identity, "program_info"), ==, "logic");
    g_assert_cmpstr(fr_facts_value(facts, "program_info"), ==, "Line 3, rev. B");
    g_assert_cmpstr(outputs, ==, "Q3=1 Q4=0");
}

static void test_only_the_reset_takes_time(void)
{
    g_autoptr(FrProgram) program = compiled("Q0 = 1");
    g_autoptr(Rig) rig = rig_new(&fr_tk2_device, NULL);

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, program, NULL));
    g_assert_cmpint(fr_sim_now(rig->sim), ==, TK2_RESET_MS);
    g_assert_cmpint(fr_sim_output(rig->sim, 0), ==, 1);
}

static char *random_source(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    GString *text = g_string_new("Q0 = 1\n");

    for (int count = g_rand_int_range(random, 20, 250); count > 0; count--)
        g_string_append_printf(text, "M%u = I%u & I%u\n", g_rand_int(random) % 64, g_rand_int(random) % 16,
                               g_rand_int(random) % 16);
    return g_string_free(text, FALSE);
}

static gboolean runs(const Rig *rig, const FrProgram *program)
{
    const Tk2 *unit = fr_sim_state(rig->sim);
    const GByteArray *image = ((const FrTk2Program *)program->data)->image;

    return unit->runs_logic && memcmp(unit->board->flash, image->data, image->len) == 0;
}

static void assert_state_is_true(Rig *rig, const char *state, const FrProgram *old, const FrProgram *new)
{
    const Tk2 *unit = fr_sim_state(rig->sim);

    if (strstr(state, "Nothing has been written"))
        g_assert_true(runs(rig, old));
    if (strstr(state, "outputs are off") || strstr(state, "is in programming mode"))
        g_assert_cmpint(fr_sim_output(rig->sim, 0), ==, 0);
    fr_sim_power_cycle(rig->sim);

    gboolean empty = unit->mode == TK2_WAITING;
    if (strstr(state, "Nothing has been written") || strstr(state, "has erased nothing"))
        g_assert_true(runs(rig, old));
    else if (strstr(state, "may have been erased"))
        g_assert_true(runs(rig, old) || empty);
    else if (strstr(state, "is incomplete") || strstr(state, "waiting with no program"))
        g_assert_true(empty);
    else
        g_assert_true(runs(rig, new) || empty);
}

/* Returns whether it succeeded, having checked that what it says of the unit is true. */
static gboolean upload_over(Faults faults, guint32 seed)
{
    g_autofree char *old_text = random_source(seed), *new_text = random_source(seed + 1000);
    g_autoptr(FrProgram) old = compiled(old_text), new = compiled(new_text);
    g_autoptr(Rig) rig = rig_running(old_text);
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload =
        rig_connect_faulty(rig, faults, seed, &error) ? rig_upload(rig, new, &error) : fr_upload_new(new);

    g_test_message("seed %u: %s %s", seed, error ? error->message : "done", upload->unit_state);
    if (error)
        assert_state_is_true(rig, upload->unit_state, old, new);
    else
        g_assert_true(runs(rig, new));
    return error == NULL;
}

static void test_faulty_uploads(void)
{
    rig_faulty_uploads(upload_over, CLEAN_UPLOAD_WRITES);
}

static void test_one_fault_never_fails(void)
{
    for (guint32 seed = 0; seed < 8 * CLEAN_UPLOAD_WRITES; seed++) {
        Faults faults = {.loss = seed % 4 == 0,
                         .delay = seed % 4 == 1,
                         .noise = seed % 4 == 2,
                         .damage = seed % 4 == 3,
                         .skip_writes = seed / 4 % CLEAN_UPLOAD_WRITES,
                         .most_faults = 1};
        g_assert_true(upload_over(faults, seed));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/makers-records-go-as-they-are", test_makers_records_go_as_they_are);
    g_test_add_func("/each-refusal-is-explained", test_each_refusal_is_explained);
    g_test_add_func("/line-fault-starts-again", test_line_fault_starts_again_from_the_begin_record);
    g_test_add_func("/no-success-without-confirmation", test_no_success_without_confirmation);
    g_test_add_func("/factory-unit-gets-nothing-of-ours", test_factory_unit_gets_nothing_of_ours);
    g_test_add_func("/refused-before-the-erase", test_refused_before_the_erase);
    g_test_add_func("/copy-restores-program-and-information", test_copy_restores_program_and_information);
    g_test_add_func("/only-the-reset-takes-time", test_only_the_reset_takes_time);
    g_test_add_func("/faulty-uploads", test_faulty_uploads);
    g_test_add_func("/one-fault-never-fails", test_one_fault_never_fails);
    return g_test_run();
}
