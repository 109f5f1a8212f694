#include "devices/k3106/settings.h"
#include "k3106/bench.h"

enum {
    CLEAN_UPLOAD_WRITES = 20
};

static FrProgram *program_of(const K3106Settings *settings)
{
    return fr_program_new(&fr_k3106_device, fr_k3106_device.models, &fr_k3106_settings_kind,
                          g_memdup2(settings, sizeof *settings));
}

/* All but the port that the test comes by. */
static K3106Settings random_settings(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    K3106Settings settings = gateway_settings();

    settings.buses[1].speed = (guint8)g_rand_int_range(random, 0, K3106_SPEEDS);
    settings.buses[1].slave = (guint8)g_rand_int(random);
    for (K3106LanSettings *lan = settings.lans; lan < settings.lans + K3106_LANS; lan++) {
        lan->ip[2] = (guint8)g_rand_int(random);
        for (int i = 0; i < 40; i++)
            k3106_route_set(lan, 1, (guint8)g_rand_int(random));
    }
    return settings;
}

static Rig *rig_holding(const K3106Settings *settings)
{
    Rig *rig = rig_new(&fr_k3106_device, NULL);

    k3106_install_settings(fr_sim_state(rig->sim), settings);
    return rig;
}

static gboolean works_with(const Rig *rig, const K3106Settings *settings)
{
    return memcmp(&((const K3106 *)fr_sim_state(rig->sim))->settings, settings, sizeof *settings) == 0;
}

static FrUpload *upload_settings(Rig *rig, const K3106Settings *settings)
{
    g_autoptr(FrProgram) program = program_of(settings);
    g_autoptr(GError) error = NULL;
    FrUpload *upload = rig_upload(rig, program, &error);

    g_assert_no_error(error);
    return upload;
}

static void test_review(void)
{
    K3106Settings old = gateway_settings(), new = old;
    g_autoptr(Rig) rig = rig_holding(&old);
    g_autoptr(GString) changes = g_string_new(NULL);

    new.buses[1].master = 1;
    new.buses[1].speed = 4;
    new.buses[1].reply_timeout = 48;
    new.lans[0].ip[3] = 9;
    k3106_route_set(&new.lans[1], 0, 255);
    rig_connect(rig);
    g_autoptr(FrUpload) upload = upload_settings(rig, &new);
    for (guint i = 0; i < upload->changes->len; i++) {
        const FrChange *change = upload->changes->pdata[i];
        g_string_append_printf(changes, "%s: %s > %s\n", change->what, change->before, change->after);
    }
    g_assert_cmpstr(changes->str, ==,
                    "RS-485 port 2, Mode: Master > Slave\n"
                    "RS-485 port 2, Speed: 19200 > 9600\n"
                    "RS-485 port 2, Master address: 0 > 1\n"
                    "RS-485 port 2, Reply timeout: 192 (100 ms) > 48 (50 ms)\n"
                    "LAN 1, IP address: 192.168.10.1 > 192.168.10.9\n"
                    "LAN 2, Transit to RS-485 port 1: none > 255\n");
    g_assert_null(strstr(upload->warnings->pdata[0], "cut"));
    g_assert_true(works_with(rig, &new));
}

static void test_cutting_the_connection(void)
{
    K3106Settings settings = gateway_settings();
    g_autoptr(Rig) rig = rig_holding(&settings);

    rig_connect(rig);
    settings.buses[0].slave = 250;
    g_autoptr(FrUpload) moved = upload_settings(rig, &settings);
    assert_contains(moved->warnings->pdata[0],
                    "cut the connection. Connect again at 19200 baud, with unit address 250");

    fr_values_set(rig->values, "unit", "250");
    rig_connect(rig);
    settings.buses[0].master = 0;
    g_autoptr(FrUpload) silenced = upload_settings(rig, &settings);
    assert_contains(silenced->warnings->pdata[0], "becomes a master");

    /* The way back in. */
    fr_sim_set_input(rig->sim, K3106_PIN_DEF, 1);
    fr_sim_power_cycle(rig->sim);
    fr_values_set(rig->values, "unit", "0");
    rig_connect(rig);
    settings.buses[0].master = 1;
    g_autoptr(FrUpload) rescued = upload_settings(rig, &settings);
    assert_contains(rescued->warnings->pdata[0], "default mode");
    g_assert_cmpuint(rescued->changes->len, ==, 2);
    fr_sim_set_input(rig->sim, K3106_PIN_DEF, 0);
    fr_sim_power_cycle(rig->sim);
    g_assert_true(works_with(rig, &settings));
}

static void test_unit_refuses_bad_settings(void)
{
    K3106Settings old = gateway_settings(), bad = old;
    g_autoptr(Rig) rig = rig_holding(&old);
    g_autoptr(GError) error = NULL;

    bad.version++;
    g_autoptr(FrProgram) program = program_of(&bad);
    rig_connect(rig);
    g_autoptr(FrUpload) upload = rig_upload(rig, program, &error);
    assert_fails(error, FR_ERROR_REFUSED, "cannot use it");
    assert_contains(upload->unit_state, "keeps its old settings");
    fr_sim_power_cycle(rig->sim);
    g_assert_true(works_with(rig, &old));
}

/* Returns whether it succeeded, having checked that what it says of the unit is true. */
static gboolean upload_over(Faults faults, guint32 seed)
{
    K3106Settings old = random_settings(seed), new = random_settings(seed + 1000);
    g_autoptr(FrProgram) program = program_of(&new);
    g_autoptr(Rig) rig = rig_holding(&old);
    g_autoptr(GError) error = NULL;
    g_autoptr(FrUpload) upload =
        rig_connect_faulty(rig, faults, seed, &error) ? rig_upload(rig, program, &error) : NULL;
    gboolean says_stored = upload && strstr(upload->unit_state, "has stored the new");
    gboolean says_either = upload && strstr(upload->unit_state, "either");

    g_test_message("seed %u: %s", seed, error ? error->message : "done");
    if (upload && upload->backup_path) {
        g_autoptr(FrProgram) backup =
            fr_program_load(program->device, program->model, upload->backup_path, NULL, NULL);
        g_assert_cmpmem(backup->data, sizeof old, &old, sizeof old);
    }
    g_assert_true(error || (says_stored && works_with(rig, &new)));
    g_assert_true(says_stored || works_with(rig, &old));
    fr_sim_power_cycle(rig->sim);
    g_assert_true(works_with(rig, says_stored ? &new : &old) || (says_either && works_with(rig, &new)));
    return error == NULL;
}

/* The upload is short, so it takes a worse line to be hit as often as a long one. */
static gboolean upload_over_a_worse_line(Faults faults, guint32 seed)
{
    faults.loss = faults.damage = faults.delay = faults.noise = 4 * faults.loss;
    return upload_over(faults, seed);
}

static void test_faulty_uploads(void)
{
    rig_faulty_uploads(upload_over_a_worse_line, CLEAN_UPLOAD_WRITES);
}

static void test_one_fault_never_fails(void)
{
    for (guint32 seed = 0; seed < 4 * CLEAN_UPLOAD_WRITES; seed++) {
        Faults faults = {.loss = seed % 4 == 0,
                         .delay = seed % 4 == 1,
                         .noise = seed % 4 == 2,
                         .damage = seed % 4 == 3,
                         .skip_writes = seed / 4,
                         .most_faults = 1};
        g_assert_true(upload_over(faults, seed));
    }
}

static void test_registers(void)
{
    g_autoptr(FrProgram) program =
        test_program(&fr_k3106_device, NULL, "a.csv", "register,value\n1,11\n3,33\n4095,5\n");
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);
    g_autofree char *backup = NULL;

    rig_connect(rig);
    g_assert_true(rig_set(rig, "r1=11 r2=2 r3=3", NULL));
    g_autoptr(FrUpload) upload = rig_upload(rig, program, NULL);
    g_autofree char *held = rig_get(rig, "r1..r3 r4095");
    g_assert_cmpstr(held, ==, "r1=11 r2=2 r3=33 r4095=5");
    g_assert_cmpuint(upload->changes->len, ==, 2);
    g_assert_true(g_file_get_contents(upload->backup_path, &backup, NULL, NULL));
    g_assert_cmpstr(backup, ==, "register,value\n1,11\n3,3\n4095,0\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/review", test_review);
    g_test_add_func("/cutting-the-connection", test_cutting_the_connection);
    g_test_add_func("/unit-refuses-bad-settings", test_unit_refuses_bad_settings);
    g_test_add_func("/faulty-uploads", test_faulty_uploads);
    g_test_add_func("/one-fault-never-fails", test_one_fault_never_fails);
    g_test_add_func("/registers", test_registers);
    return g_test_run();
}
