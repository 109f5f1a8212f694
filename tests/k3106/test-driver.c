#include "devices/k3106/settings.h"
#include "devices/k3106/site.h"
#include "k3106/bench.h"

#define FACTORY_GREETING "01 11 C0 2C", "01 91 01 8C 50"
#define READ_R0 "01 03 00 00 00 01 84 0A"
#define R0_IS_7 "01 03 02 00 07 F9 86"
#define TRANSIT_GREETING "01 6D 03 6D 15 11 +", "01 6D 03 6D 15 91 01 +"
#define TRANSIT_READ "01 6D 03 6D 15 03 00 01 00 01 FB 46"
#define FRAMES(...) steps_of((const char *const[]){__VA_ARGS__, NULL})

static Rig *scripted(GArray *steps, const char *field, const char *value, gsize chunk)
{
    Rig *rig = rig_new(&fr_k3106_device, NULL);

    if (field)
        fr_values_set(rig->values, field, value);
    rig_connect_script(rig, (const Step *)steps->data, chunk);
    return rig;
}

static void assert_reads(Rig *rig, const char *signals, const char *expected)
{
    g_autofree char *read = rig_get(rig, signals);
    g_assert_cmpstr(read, ==, expected);
}

static gboolean try_get(Rig *rig, const char *signal, GError **error)
{
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));

    fr_signals_parse(rig->unit->model->signals, signal, signals, NULL);
    g_autoptr(GArray) readings = fr_readings_new(signals);
    return fr_unit_get(rig->unit, readings, error);
}

static guint count_requests(Rig *rig)
{
    g_autofree char *sent = rig_take_sent(rig);
    g_auto(GStrv) lines = g_strsplit(sent, "\n", -1);

    return *sent ? g_strv_length(lines) - 1 : 0;
}

/* The demo's site, reached by RS-485 port 1. */
static Rig *new_site(const char *path)
{
    Rig *rig = rig_new(&fr_k3106_device, NULL);
    K3106Settings settings = gateway_settings();

    fr_k3106_furnish_site(rig->sim);
    k3106_install_settings(fr_sim_state(rig->sim), &settings);
    fr_values_set(rig->values, "path", path);
    rig_connect(rig);
    return rig;
}

static void test_paths(void)
{
    static const char *const bad[] = {"",     "1",     "010",  "01#2",    "01#402",
                                      "#001", "01 03", "0x01", "01##002", "01020304050607080910"};
    g_autoptr(GError) error = NULL;
    FrK3106Path path;

    g_assert_true(fr_k3106_path_parse("010315", &path, NULL));
    g_assert_cmpmem(path.hops, path.length, "\x6D\x03\x6D\x15", 4);
    g_assert_true(fr_k3106_path_parse("01#20251", &path, NULL));
    g_assert_cmpuint(path.unit, ==, 1);
    g_assert_cmpmem(path.hops, path.length, "\x52\x02\x6D\x51", 4);
    g_autofree char *text = fr_k3106_path_text(&path);
    g_assert_cmpstr(text, ==, "01#20251");
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_assert_false(fr_k3106_path_parse(bad[i], &path, &error));
        assert_fails(error, FR_ERROR_INVALID, "path");
    }
}

static void test_factory_unit_gets_nothing_of_ours(void)
{
    g_autoptr(GArray) steps = FRAMES(FACTORY_GREETING, READ_R0, R0_IS_7,
                                     "01 10 0F FE 00 02 04 AB CD 00 07 CC 8E", "01 10 0F FE 00 02 23 2C");
    g_autoptr(Rig) rig = scripted(steps, NULL, NULL, 1);
    g_autoptr(FrProgram) settings =
        test_program(&fr_k3106_device, NULL, "a.k3106", fr_k3106_settings_formats->blank);
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *reply = NULL;

    g_assert_cmpstr(fr_facts_value(facts, "firmware"), ==, "factory");
    assert_reads(rig, "r0", "r0=7");
    g_assert_true(rig_set(rig, "r4094=0xABCD r4095=7", NULL));
    fr_upload_unref(rig_upload(rig, settings, &error));
    assert_fails(error, FR_ERROR_REFUSED, "sheet");
    g_assert_null(fr_program_download(rig->unit, settings->kind, &error));
    assert_fails(error, FR_ERROR_REFUSED, "not published");
    g_assert_false(rig_act(rig, "stop", &error));
    assert_fails(error, FR_ERROR_REFUSED, "not published");
    g_assert_false(fr_unit_send(rig->unit, "menu top", &reply, &error));
    assert_fails(error, FR_ERROR_REFUSED, "not published");
    g_assert_false(fr_unit_send(rig->unit, "identifier", &reply, &error));
    assert_fails(error, FR_ERROR_REFUSED, "not published");
}

static void test_factory_unit_that_ignores_0x11(void)
{
    g_autoptr(GArray) steps = FRAMES("01 11 +", "", READ_R0, R0_IS_7, "01 11 +", "", "01 11 +", "", "01 11 +",
                                     "", READ_R0, R0_IS_7, READ_R0, R0_IS_7);
    g_autoptr(Rig) rig = scripted(steps, NULL, NULL, 0);

    g_assert_false(rig->unit->runs_ferrule);
    assert_reads(rig, "r0", "r0=7");
    g_assert_cmpint(fr_link_now(rig->unit->link), <, 1300 * G_TIME_SPAN_MILLISECOND);
}

static void test_nobody_there(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);
    g_autoptr(GError) error = NULL;

    fr_values_set(rig->values, "unit", "2");
    g_assert_false(rig_connect_faulty(rig, (Faults){0}, 0, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "No K-3106 answers");
    fr_values_set(rig->values, "path", "0102");
    g_assert_false(rig_connect_faulty(rig, (Faults){0}, 0, &error));
    assert_fails(error, FR_ERROR_REFUSED, "82: the transit port is not a master");
}

static void test_wrong_device(void)
{
    FwIdentity identity = fw_identity(&(FwBoard){0}, "asou4", 0);
    guint8 bytes[FW_IDENTITY_SIZE];

    fw_identity_encode(&identity, bytes);
    g_autofree char *hex = fr_bytes_to_hex(bytes, sizeof bytes),
                    *reply = g_strdup_printf("01 11 38 %s +", hex);
    g_autoptr(GArray) steps = FRAMES("01 11 +", reply);
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(rig_connect_on(rig, script_new((const Step *)steps->data, 0), &error));
    assert_fails(error, FR_ERROR_WRONG_DEVICE, "asou4");
}

static void test_address_0_after_a_warning(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_k3106_device, NULL);

    fr_sim_set_input(rig->sim, K3106_PIN_DEF, 1);
    fr_values_set(rig->values, "unit", "0");
    rig_connect(rig);
    assert_contains(rig->events->str, "broadcast");
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, NULL);
    g_assert_cmpstr(fr_facts_value(facts, "default_mode"), ==, "yes");
    g_assert_nonnull(fr_k3106_warn_of_command("@0100 write 1 2"));
    g_assert_null(fr_k3106_warn_of_command("write 0 0"));
}

static void test_reads_are_merged(void)
{
    g_autoptr(Rig) rig = new_site("");
    g_autoptr(Rig) module = new_site("010315");
    g_autoptr(GError) error = NULL;

    count_requests(rig);
    g_assert_true(try_get(rig, "r0..r4095", NULL));
    g_assert_cmpuint(count_requests(rig), ==, 33);
    g_assert_true(rig_set(rig, "r0..r4095=3 r124=4", NULL));
    g_assert_cmpuint(count_requests(rig), ==, 35);
    assert_reads(rig, "r224 r124 r100 r124 r225", "r224=3 r124=4 r100=3 r124=4 r225=3");
    g_assert_cmpuint(count_requests(rig), ==, 2);

    rig_watch(rig, "r7 r99", 100);
    rig_run(rig, 995);
    g_assert_cmpuint(count_requests(rig), ==, 100);

    g_assert_false(rig_set(module, "r3=1 r16=1", &error));
    assert_fails(error, FR_ERROR_REFUSED, "1 value was written before this");
}

static void test_gaps_that_a_module_lacks(void)
{
    g_autoptr(GArray) steps = FRAMES(FACTORY_GREETING, "01 03 0000 0021 +", "01 83 02 +", READ_R0, R0_IS_7,
                                     "01 03 0020 0001 +", R0_IS_7);
    g_autoptr(Rig) rig = scripted(steps, NULL, NULL, 0);

    assert_reads(rig, "r0 r32", "r0=7 r32=7");
}

static void test_transit_asks_again(void)
{
    g_autoptr(GArray) steps =
        FRAMES(TRANSIT_GREETING, TRANSIT_READ, "01 ED 06 ED 52", TRANSIT_READ, "01 ED 05 AD 53", TRANSIT_READ,
               "01 6D 03 ED 05 78 3F", TRANSIT_READ, "01 6D 03 6D 15 03 02 00 2A D6 F4",
               /* A factory unit might hand the answer on bare. */
               TRANSIT_READ, "15 03 02 002B +", TRANSIT_READ, "01 03 02 002C +", TRANSIT_READ,
               "01 ED 82 ED 31", TRANSIT_READ, "01 6D 03 ED 83 +", TRANSIT_READ, "01 6D 03 ED 01 +",
               TRANSIT_READ, "01 6D 03 6D 15 83 02 +", TRANSIT_READ, "01 6D 04 6D 15 03 02 002A +");
    g_autoptr(Rig) rig = scripted(steps, "path", "010315", 3);
    static const char *const failures[] = {"82: the transit port is not a master",
                                           "83: a unit on the transit path did not",
                                           "would not pass “read 1 1” on", "no such register"};
    g_autoptr(GError) error = NULL;

    assert_reads(rig, "r1", "r1=42");
    assert_reads(rig, "r1", "r1=43");
    assert_reads(rig, "r1", "r1=44");
    for (gsize i = 0; i < G_N_ELEMENTS(failures); i++) {
        g_assert_false(try_get(rig, "r1", &error));
        assert_fails(error, FR_ERROR_REFUSED, failures[i]);
    }
    g_assert_false(try_get(rig, "r1", &error));
    assert_fails(error, FR_ERROR_DAMAGED, "another path");
}

static void test_asking_again_has_an_end(void)
{
    g_autoptr(Rig) rig = new_site("0103");
    K3106 *unit = fr_sim_state(rig->sim);
    g_autoptr(GError) error = NULL;

    unit->jobs[K3106_VIA_BUS1].state = K3106_JOB_SENT;
    g_assert_false(try_get(rig, "r1", &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "keeps saying to ask again");
}

static void test_site(void)
{
    g_autoptr(Rig) second = new_site("0103");
    g_autoptr(Rig) module = new_site("01#10315");

    g_assert_true(second->unit->runs_ferrule);
    g_assert_true(rig_set(second, "r0..r299=9", NULL));
    g_assert_true(try_get(second, "r0..r299", NULL));
    assert_reads(second, "r299 r300", "r299=9 r300=0");
    g_assert_cmpuint(((K3106 *)fr_sim_state(second->sim))->vm.registers[0], ==, 0);

    g_assert_false(module->unit->runs_ferrule);
    fr_sim_run_until(module->sim, 7000);
    assert_reads(module, "r0", "r0=7");
}

static void test_field_faults(void)
{
    g_autoptr(GArray) steps =
        FRAMES("01 11 +", "41 54 0D 0A FF 01 91 01 8C 50",        /* junk before the first reply */
               READ_R0, (READ_R0 R0_IS_7),                        /* the adapter's echo */
               READ_R0, ("02 03 02 00 63 BC 6D" R0_IS_7),         /* another unit's frame */
               READ_R0, "01 03 02 00 08 F9 86", READ_R0, R0_IS_7, /* damage */
               READ_R0, "01 03 02 0001 +", READ_R0, R0_IS_7,      /* late */
               "01 06 0010 1234 +", "",                           /* a typed write is not repeated */
               READ_R0, "", READ_R0, "", READ_R0, "", READ_R0, "");
    g_autoptr(GError) error = NULL;
    g_autofree char *reply = NULL;

    g_array_index(steps, Step, 5).delay_ms = 700;
    g_autoptr(Rig) rig = scripted(steps, NULL, NULL, 2);
    for (int i = 0; i < 4; i++)
        assert_reads(rig, "r0", "r0=7");
    g_assert_false(fr_unit_send(rig->unit, "write 16 0x1234", &reply, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "write 16");
    g_assert_false(try_get(rig, "r0", &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "read 0 1");
}

static void test_echo_is_no_confirmation(void)
{
    g_autoptr(GArray) steps =
        FRAMES("01 11 +", "01 11 C0 2C 01 91 01 8C 50", "01 06 0010 1234 +", "01 06 0010 1234 +",
               "01 6D 03 06 0010 1234 +", "01 6D 03 06 0010 1234 +");
    g_autoptr(Rig) rig = scripted(steps, "echo", "1", 0);
    g_autoptr(GError) error = NULL;
    g_autofree char *reply = NULL;

    g_assert_false(fr_unit_send(rig->unit, "write 16 0x1234", &reply, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "only its echo");
    g_assert_false(fr_unit_send(rig->unit, "@0103 write 16 0x1234", &reply, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "only its echo");
}

static void test_slow_line(void)
{
    g_autoptr(Rig) rig = new_site("");
    K3106Settings settings = gateway_settings();

    /* 125 registers take 2.1 s at 1200 baud; the reply delay stands in for that. */
    settings.buses[0].speed = 0;
    settings.buses[0].reply_delay = 255;
    k3106_install_settings(fr_sim_state(rig->sim), &settings);
    fr_link_configure(rig->unit->link, (FrLinkSettings){.line.baud = 1200}, NULL);
    count_requests(rig);
    g_assert_true(try_get(rig, "r0..r124", NULL));
    g_assert_cmpuint(count_requests(rig), ==, 1);
}

static void test_terminal(void)
{
    static const char *const sent[][2] = {
        {"ping", "00 (empty command)"},
        {"write 0x10 7 -1", "wrote 2 registers from 16"},
        {"03 0010 0002", "03 04 00 07 FF FF (values 7 65535)"},
        {"@0102 @010315 write 2 5", "wrote register 2"},
        {"6D 03 6D 15 03 0002 0001", "from unit 3: from unit 21: value 5"},
        {"@0103 identifier", "identifier “K-3106 Ferrule”"},
        {"@0103 MENU down", "menu: 02/05 Port 2"},
        {"menu", "menu: 01/05 Port 1"},
    };
    static const char *const bad[] = {"@01x read 0", "@0103", "menu sideways", "menu up 3",
                                      "read 0 126",  "3",     "@010203 read"};
    g_autoptr(Rig) rig = new_site("");
    g_autoptr(GError) error = NULL;
    char *reply;

    for (gsize i = 0; i < G_N_ELEMENTS(sent); i++) {
        g_assert_true(fr_unit_send(rig->unit, sent[i][0], &reply, NULL));
        assert_contains(reply, sent[i][1]);
        g_free(reply);
    }
    g_assert_false(fr_unit_send(rig->unit, "@010315 menu top", &reply, &error));
    assert_fails(error, FR_ERROR_REFUSED, "not published");
    count_requests(rig);
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_assert_false(fr_unit_send(rig->unit, bad[i], &reply, &error));
        assert_fails(error, FR_ERROR_INVALID, "");
    }
    g_assert_cmpuint(count_requests(rig), ==, 0);
}

static void test_frames_in_words(void)
{
    static const struct {
        FrTrafficKind kind;
        const char *hex, *words;
    } frames[] = {
        {FR_TRAFFIC_SENT, TRANSIT_READ,
         "unit 1: pass on to unit 3: pass on to unit 21: read register 1 (0x0001)"},
        {FR_TRAFFIC_SENT, "01 52 02 6D 51 11 D5 FF",
         "unit 1: pass on by port 3 to unit 2: pass on to unit 81: ask for the identity"},
        {FR_TRAFFIC_REPLY, "01 6D 03 ED 05 78 3F",
         "unit 1: from unit 3: exception 05: accepted; ask again for the answer"},
        {FR_TRAFFIC_SENT, "01 41 10 7F10 0001 02 0002 +", "unit 1: service port: begin a draft: settings"},
        {FR_TRAFFIC_SENT, "0001 0000 0006 01 7D 04 02 4641", "unit 1: menu key: enter FA"},
        {FR_TRAFFIC_REPORT, "00 42 02 +", "unit 0: the bus passes to the master in place 2"},
        {FR_TRAFFIC_REPLY, "01 7D 09 +", "unit 1: function 0x7D with data 09"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(frames); i++) {
        g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(bytes_of(frames[i].hex));
        g_autofree char *words = fr_k3106_explain(&(FrTraffic){.kind = frames[i].kind, .bytes = bytes});

        g_assert_cmpstr(words, ==, frames[i].words);
    }
}

static void cancel_at_half(const char *activity, double fraction, gpointer rig)
{
    if (fraction >= 0.5)
        g_cancellable_cancel(fr_link_cancellable(((Rig *)rig)->unit->link));
}

static void test_scan(void)
{
    g_autoptr(GArray) steps =
        FRAMES(FACTORY_GREETING, "F7 03 0000 0001 +", "", "F8 03 0000 0001 +", "", "F7 03 0000 0001 +",
               "F7 83 02 +", "F8 03 0000 0001 +", "F8 03 02 0000 +", READ_R0, R0_IS_7);
    g_autoptr(Rig) rig = scripted(steps, NULL, NULL, 0);
    g_autoptr(Rig) site = new_site("");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    g_assert_true(rig_act(rig, "scan 247 248 9600,76800", NULL));
    g_assert_cmpstr(rig->events->str, ==,
                    "Found unit 247: path F7, 76800 baud\nFound unit 248: path F8, 76800 baud\n");
    g_assert_cmpuint(fr_link_settings(rig->unit->link).line.baud, ==, 19200);
    assert_reads(rig, "r0", "r0=7");

    g_assert_false(rig_act(site, "scan 9 8", &error));
    assert_fails(error, FR_ERROR_INVALID, "above the last");
    g_assert_false(rig_act(site, "scan 1 9 all 2", &error));
    assert_fails(error, FR_ERROR_INVALID, "own serial port");
    g_assert_false(rig_act(site, "scan 1 9 , 1", &error));
    assert_fails(error, FR_ERROR_REFUSED, "not a master");

    fr_link_set_cancellable(site->unit->link, cancellable);
    site->unit->listener.progress = cancel_at_half;
    g_assert_false(rig_act(site, "scan 1 20 , 2", &error));
    g_assert_true(fr_error_is_cancelled(error));
    g_assert_cmpstr(site->events->str, ==, "Found unit 3: path 01#103\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/paths", test_paths);
    g_test_add_func("/factory-unit-gets-nothing-of-ours", test_factory_unit_gets_nothing_of_ours);
    g_test_add_func("/factory-unit-that-ignores-0x11", test_factory_unit_that_ignores_0x11);
    g_test_add_func("/nobody-there", test_nobody_there);
    g_test_add_func("/wrong-device", test_wrong_device);
    g_test_add_func("/address-0-after-a-warning", test_address_0_after_a_warning);
    g_test_add_func("/reads-are-merged", test_reads_are_merged);
    g_test_add_func("/gaps-that-a-module-lacks", test_gaps_that_a_module_lacks);
    g_test_add_func("/transit-asks-again", test_transit_asks_again);
    g_test_add_func("/asking-again-has-an-end", test_asking_again_has_an_end);
    g_test_add_func("/site", test_site);
    g_test_add_func("/field-faults", test_field_faults);
    g_test_add_func("/echo-is-no-confirmation", test_echo_is_no_confirmation);
    g_test_add_func("/slow-line", test_slow_line);
    g_test_add_func("/terminal", test_terminal);
    g_test_add_func("/frames-in-words", test_frames_in_words);
    g_test_add_func("/scan", test_scan);
    return g_test_run();
}
