#include "devices/mp714/profile.h"
#include "support/checks.h"
#include "support/rig.h"

#define PROFILE(members) "{\"format\": \"ferrule-mp714\", \"version\": 1, " members "}"

enum {
    CLEAN_UPLOAD_WRITES = 80
};

static FrMp714Settings random_settings(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    FrMp714Settings settings = {0};

    settings.relays = g_rand_int(random) % (1U << MP714_RELAYS);
    settings.inputs = g_rand_int(random) & MP714_ALL_LINES;
    settings.saved_inputs = settings.inputs ^ FR_MP714_BIT(1 + seed % MP714_LINES);
    settings.levels = g_rand_int(random) & MP714_ALL_LINES & ~settings.inputs;
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        for (int i = g_rand_int_range(random, 0, MP714_MAX_TEXT + 1); i > 0; i--)
            settings.texts[text][i - 1] = (char)g_rand_int_range(random, '!', seed % 2 ? 127 : 256);
    return settings;
}

static FrProgram *program_of(const FrMp714Settings *settings)
{
    return fr_program_new(&fr_mp714_device, fr_mp714_device.models, &fr_mp714_profile_kind,
                          fr_mp714_profile_from_settings(settings));
}

static gboolean same(const FrMp714Settings *a, const FrMp714Settings *b)
{
    return a->relays == b->relays && a->inputs == b->inputs && a->saved_inputs == b->saved_inputs &&
           a->levels == b->levels && g_str_equal(a->texts[0], b->texts[0]) &&
           g_str_equal(a->texts[1], b->texts[1]);
}

/* Looks into the core, not through the driver. */
static gboolean holds(const Rig *rig, const FrMp714Settings *settings)
{
    const Mp714 *unit = fr_sim_state(rig->sim);
    FrMp714Settings held = {unit->relays, unit->inputs, unit->memory.inputs, unit->written & ~unit->inputs};

    memcpy(held.texts[FR_MP714_USER_DATA], unit->memory.user_data.bytes, unit->memory.user_data.length);
    memcpy(held.texts[FR_MP714_DESCRIPTOR], unit->memory.descriptor.bytes, unit->memory.descriptor.length);
    return same(&held, settings);
}

static Rig *rig_holding(const FrMp714Settings *settings)
{
    Rig *rig = rig_new(&fr_mp714_device, NULL);
    g_autoptr(FrProgram) program = program_of(settings);

    ((Mp714 *)fr_sim_state(rig->sim))->memory.descriptor.length = 0;
    fr_mp714_simulate(program, rig->sim, NULL);
    g_assert_true(holds(rig, settings));
    return rig;
}

static void assert_backup_is(const FrUpload *upload, const FrMp714Settings *old)
{
    g_autoptr(FrProgram) backup =
        fr_program_load(&fr_mp714_device, fr_mp714_device.models, upload->backup_path, NULL, NULL);
    FrMp714Settings saved = fr_mp714_profile_over(backup->data, &(FrMp714Settings){0});

    g_assert_true(same(&saved, old));
}

static void assert_writes(Rig *rig, const char *expected)
{
    g_autoptr(GRegex) reads =
        g_regex_new("^\\$KE(,(FW|SER|RDR|RID|\\w+,GET).*|\\\\r\\\\n)\n", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *sent = rig_take_sent(rig);
    g_autoptr(GString) writes = g_string_new(NULL);
    g_autofree char *rest = g_regex_replace(reads, sent, -1, 0, "", 0, NULL);

    g_string_replace(g_string_append(writes, rest), "\\r\\n\n", " ", 0);
    g_assert_cmpstr(writes->str, ==, expected);
}

static void test_writes_only_what_differs(void)
{
    const FrMp714Settings old = {
        .relays = 0x6, .inputs = 0x12, .saved_inputs = 0x12, .texts = {"old", "same"}};
    g_autoptr(FrProgram) program = test_program(
        &fr_mp714_device, NULL, "a.mp714",
        PROFILE("\"user_data\": \"a,b\", \"descriptor\": \"same\", \"signals\": {\"relay1\": {\"on\": true},"
                "\"relay2\": {\"on\": false}, \"io1\": {\"direction\": \"input\", \"name\": \"Float\"},"
                "\"io2\": {\"direction\": \"output\", \"level\": 1}, \"io3\": {\"direction\": \"output\"},"
                "\"io4\": {\"direction\": \"output\", \"saved_direction\": \"input\"}}"));
    g_autoptr(Rig) rig = rig_holding(&old);
    g_autoptr(FrUpload) upload = fr_upload_new(program);

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL));
    assert_writes(rig, "");
    assert_backup_is(upload, &old);
    g_assert_cmpuint(upload->changes->len, ==, 6);
    g_assert_cmpstr(((FrChange *)upload->changes->pdata[2])->what, ==, "io1 (Float)");
    g_assert_cmpstr(((FrChange *)upload->changes->pdata[4])->what, ==, "io4 at power-on");
    assert_contains(upload->warnings->pdata[0], "The direction changes on io1, io2, io4. Disconnect");

    g_assert_true(fr_upload_commit(upload, rig->unit, NULL));
    assert_writes(rig,
                  "$KE,IO,SET,1,1,S $KE,IO,SET,2,0,S $KE,WR,2,1 $KE,IO,SET,4,1,S $KE,IO,SET,4,0 $KE,WR,4,0 "
                  "$KE,REL,2,0 $KE,REL,1,1 $KE,UD,SET,a,b ");
    g_autoptr(FrUpload) again = rig_upload(rig, program, NULL);
    g_assert_cmpuint(again->changes->len, ==, 0);
    assert_writes(rig, "");
}

static void test_no_direction_changes_unreviewed(void)
{
    const FrMp714Settings blank = {0};
    g_autoptr(FrProgram) program = program_of(&blank);
    g_autoptr(Rig) rig = rig_holding(&blank);
    g_autoptr(FrUpload) upload = fr_upload_new(program);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_assert_true(fr_upload_prepare(upload, rig->unit, NULL));
    g_assert_true(rig_act(rig, "direction 7 input", NULL));
    g_assert_false(fr_upload_commit(upload, rig->unit, &error));
    assert_fails(error, FR_ERROR_REFUSED, "change on io7 too");
    g_assert_false(upload->touched);
}

/* Returns whether it succeeded, having checked that what it says of the unit is true. */
static gboolean upload_over(Faults faults, guint32 seed)
{
    FrMp714Settings old = random_settings(seed), new = random_settings(seed + 1001);
    g_autoptr(FrProgram) program = program_of(&new);
    g_autoptr(Rig) rig = rig_holding(&old);
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload =
        rig_connect_faulty(rig, faults, seed, &error) ? rig_upload(rig, program, &error) : NULL;

    g_test_message("seed %u: %s", seed, error ? error->message : "done");
    if (upload && upload->backup_path)
        assert_backup_is(upload, &old);
    if (!error)
        g_assert_true(holds(rig, &new));
    else if (!upload || !upload->touched)
        g_assert_true(holds(rig, &old));
    else
        assert_contains(upload->unit_state, "only part of the profile");
    return error == NULL;
}

static void test_faulty_uploads(void)
{
    rig_faulty_uploads(upload_over, CLEAN_UPLOAD_WRITES);
}

static Faults one_fault(guint32 seed)
{
    return (Faults){.loss = seed % 3 == 0,
                    .delay = seed % 3 == 1,
                    .noise = seed % 3 == 2,
                    .skip_writes = seed / 3,
                    .most_faults = 1};
}

static void test_one_fault_never_fails(void)
{
    for (guint32 seed = 0; seed < 3 * CLEAN_UPLOAD_WRITES; seed++)
        g_assert_true(upload_over(one_fault(seed), seed));
    for (guint32 seed = 0; seed < 120; seed++) {
        g_autoptr(Rig) rig = rig_holding(&(FrMp714Settings){0});

        g_assert_true(rig_connect_faulty(rig, one_fault(seed), seed, NULL));
        g_assert_true(rig_set(rig, "relay2=1 io12=1", NULL));
        g_assert_true(rig_act(rig, "pulse 1 0.1", NULL));
        g_assert_true(rig_act(rig, "direction 15 input 1", NULL));
        g_assert_true(holds(rig, &(FrMp714Settings){0x2, 0x4000, 0x4000, 0x800}));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/writes-only-what-differs", test_writes_only_what_differs);
    g_test_add_func("/no-direction-changes-unreviewed", test_no_direction_changes_unreviewed);
    g_test_add_func("/faulty-uploads", test_faulty_uploads);
    g_test_add_func("/one-fault-never-fails", test_one_fault_never_fails);
    return g_test_run();
}
