/* The driver alone against bytes worked out from the manual, then with the core. */
#include "bench.h"

#include "devices/tk2/protocol.h"

static void assert_gets(Rig *rig, const char *signals, const char *expected)
{
    g_autofree char *values = rig_get(rig, signals);
    g_assert_cmpstr(values, ==, expected);
}

static void assert_info(Rig *rig, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, &error);
    g_autoptr(GString) text = g_string_new(NULL);

    g_assert_no_error(error);
    for (guint i = 0; i < facts->len; i++)
        g_string_append_printf(text, "%s|", ((FrFact *)facts->pdata[i])->value);
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_info_with_echo_in_pieces(void)
{
    static const Step steps[] = {{"", "R\r\n"},
                                 {"?03FD", "?03FD#0602290804C00102\r\n"},
                                 {"?03FD", "?03FD#0602290804C00102\r\n"},
                                 {"?7F81", "?7F81U\r\n"},
                                 {"?03FD", "?03FD#0602290804C00102\r\n"},
                                 {"?04FC", "?04FC#ERR #?04FC \xCD\xE0\xF1\xEE\xF1 \xAA    \r\n"},
                                 {"?04FC", "?04FC#ERR #?04FC \xCD\xE0\xF1\xEE\xF1 \xAA    \r\n"},
                                 {"?07F9", "?07F9#0805FF000000000000F4\r\n"},
                                 {"?0CF4", "?0CF4#04010004E80F\r\n"},
                                 {0}};

    for (gsize chunk = 0; chunk < 8; chunk++) {
        g_autoptr(Rig) rig = rig_scripted(steps, chunk);
        assert_info(rig, "TK-2-12|1.2B|factory|1|running|ERR #?04FC Насос Є|5, 255|271|340|");
    }
}

static void test_each_checksum_reading_is_learnt_and_held(void)
{
    /* Negated or plain, with the length byte or without. */
    static const char *const statuses[] = {"#0602291008900126", "#060229100890012C", "#06022910089001DA",
                                           "#06022910089001D4"};
    static const char *const right[] = {"#04018000007B", "#04018000007F", "#040180000085", "#040180000081"};
    static const char *const wrong[] = {"#0402000000FE", "#040200000006", "#040200000002", "#0402000000FA"};

    for (gsize i = 0; i < G_N_ELEMENTS(statuses); i++) {
        const Step status = {"?03FD", statuses[i]};
        const Step steps[] = {
            status, status, FACTORY, status, {"?05FB", wrong[i]}, status, {"?05FB", right[i]}, {0}};
        g_autoptr(Rig) rig = rig_scripted(steps, 0);

        assert_gets(rig, "I0 I1 I15", "I0=1 I1=0 I15=1");
    }
}

static void test_damaged_first_packet_teaches_nothing(void)
{
    static const Step steps[] = {
        {"?03FD", "#060229100890012C"}, GREETING, RUNNING, {"?06FA", "#04800000007C"}, {0}};
    g_autoptr(Rig) rig = rig_scripted(steps, 0);

    assert_gets(rig, "Q0 Q7", "Q0=0 Q7=1");
}

static void test_noise_is_not_a_factory_unit(void)
{
    static const Step steps[] = {
        RUNNING, RUNNING, {"?7F81", "U#0946657272756C65010120"}, {"?7F81", "#0946657272756C65010120"}, {0}};
    g_autoptr(Rig) rig = rig_scripted(steps, 0);

    g_assert_true(rig->unit->runs_ferrule);
}

static void test_other_devices(void)
{
    static const Step larger[] = {{"?03FD", "#06022920209001FE"}, {"?03FD", "#06022920209001FE"}, {0}};
    static const Step stranger[] = {
        {"?03FD", "#ERR\r\n"}, {"?03FD", "#ERR\r\n"}, {"?03FD", "#ERR\r\n"}, {"?03FD", "#ERR\r\n"}, {0}};
    g_autoptr(Rig) rig = rig_new(&fr_tk2_device, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(rig_connect_on(rig, script_new(larger, 0), &error));
    assert_fails(error, FR_ERROR_WRONG_DEVICE, "32 inputs and 32 outputs");
    g_assert_false(rig_connect_on(rig, script_new(stranger, 0), &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "received “#ERR");
}

static void test_reset_with_either_timing(void)
{
    static const Step late[] = {GREETING, RUNNING, {"?0000", "R\r\n", .delay_ms = 600}, RUNNING, {0}};
    static const Step twice[] = {GREETING, RUNNING, {"?0000", "R"}, {"", "R\r\n", .delay_ms = 620},
                                 RUNNING,  {0}};
    static const Step lost[] = {GREETING, RUNNING, {"?0000"}, RUNNING, RUNNING, {"?0000", "R"}, RUNNING, {0}};
    const Step *const scripts[] = {late, twice, lost};

    for (gsize i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(Rig) rig = rig_scripted(scripts[i], 0);
        g_assert_true(rig_act(rig, "reset", NULL));
        g_assert_cmpint(fr_link_now(rig->unit->link), >=, 600000);
    }
}

static void test_every_starting_state(void)
{
    static const char *const states[] = {"",      "?02FE", "?0AF6",      "?02FE?0AF6",        "?0",
                                         "?0000", "?09F7", "?02FE?09F7", "?09F7:40000000ABC", ":FF00"};

    for (gsize i = 0; i < G_N_ELEMENTS(states); i++) {
        /* The markers spell out the header and the letter R in every frame. */
        g_autoptr(Rig) rig = rig_running("M1=1\nM3=1\nM5=1\nM7=1\nM9=1\nM12=1\nM14=1\nQ2=1\nerror 9=1");
        g_autoptr(GError) error = NULL;

        g_test_message("after %s", states[i]);
        rig_tell_core(rig, states[i]);
        fr_sim_run_until(rig->sim, 35);
        rig_connect(rig);
        g_assert_true(rig->unit->runs_ferrule);
        if (strstr(states[i], "?09F7")) {
            assert_info(rig, "TK-2-24|1.2B|ferrule|1|programming|");
            g_assert_false(rig_act(rig, "clear-errors", &error));
            assert_fails(error, FR_ERROR_REFUSED, "Reset it");
            g_assert_true(rig_act(rig, "reset", NULL));
        }
        assert_info(rig, "TK-2-24|1.2B|ferrule|1|running||9|59|167|");
        assert_gets(rig, "Q2 M0 M1 M14 T0 errors", "Q2=1 M0=0 M1=1 M14=1 T0=0 errors=1");
        g_assert_false(((Tk2 *)fr_sim_state(rig->sim))->streaming);
        g_assert_true(rig_act(rig, "clear-errors", NULL));
        assert_gets(rig, "Q2 errors", "Q2=1 errors=0");
    }
}

static void test_one_fault_never_fails_a_job(void)
{
    for (guint32 seed = 0; seed < 600; seed++) {
        Faults faults = {.loss = seed % 4 == 0,
                         .delay = seed % 4 == 1,
                         .noise = seed % 4 == 2,
                         .damage = seed % 4 == 3,
                         .split = 0.3,
                         .skip_writes = seed / 4 % 17,
                         .most_faults = 1};
        g_autoptr(Rig) rig = rig_running("Q2 = 1\nM5 = 1");

        g_test_message("seed %u", seed);
        rig_tell_core(rig, seed % 3 ? "" : "?02FE");
        g_assert_true(rig_connect_faulty(rig, faults, seed, NULL));
        assert_info(rig, "TK-2-24|1.2B|ferrule|1|running|||13|121|");
        assert_gets(rig, "Q1 Q2 M5", "Q1=0 Q2=1 M5=1");
        g_assert_true(rig_act(rig, "reset", NULL));
        assert_gets(rig, "Q1 Q2", "Q1=0 Q2=1");
    }
}

static void assert_reply(Rig *rig, const char *typed, const char *expected, const char *complaint)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *reply = NULL;

    g_assert_cmpint(fr_unit_send(rig->unit, typed, &reply, &error), ==, complaint == NULL);
    g_assert_cmpstr(reply, ==, expected);
    if (complaint)
        assert_contains(error->message, complaint);
}

static void test_typed_commands(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_tk2_device, "12");

    rig_connect(rig);
    for (int echo = 0; echo < 2; echo++) {
        assert_reply(rig, "?05", "#0400000000FC", NULL);
        assert_reply(rig, "? 04 FС", "#                      ", NULL);
        assert_reply(rig, "?05FA", "E", "checksum was wrong");
        assert_reply(rig, "?0G00", "C", "not allowed");
        assert_reply(rig, "0d", "U", "unknown");
        assert_reply(rig, ":00000001", "X", "programming mode");
        assert_reply(rig, "?0", NULL, "Type one command");
        assert_reply(rig, "?03FD?0000", NULL, "Type one command");
        assert_reply(rig, "?02", "R", NULL);
    }
    g_assert_nonnull(fr_tk2_warn_of_command(":00000002"));
    g_assert_nonnull(fr_tk2_warn_of_command("?09"));
    g_assert_null(fr_tk2_warn_of_command("?03"));
}

static void test_what_it_cannot_do(void)
{
    g_autoptr(Rig) rig = rig_running("");
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_assert_false(rig_set(rig, "Q0=1", &error));
    assert_fails(error, FR_ERROR_REFUSED, "cannot be told to set");
    g_assert_null(fr_program_download(rig->unit, &fr_tk2_program_kind, &error));
    assert_fails(error, FR_ERROR_REFUSED, "cannot give back");
}

static void test_traffic_in_words(void)
{
    g_autoptr(Rig) rig = rig_running("Q2 = 1\nM40 = 1");
    g_autoptr(GString) words = g_string_new(NULL);

    rig_connect(rig);
    g_free(rig_get(rig, "Q2"));
    g_free(rig_get(rig, "M40"));

    g_autoptr(GPtrArray) frames = fr_tap_take(rig->tap);
    for (guint i = 0; i < frames->len; i++) {
        const FrTraffic *traffic = frames->pdata[i];

        g_assert_cmpint(traffic->kind, !=, FR_TRAFFIC_JUNK);
        g_autofree char *line = fr_tk2_explain(traffic);
        g_string_append_printf(words, "%s\n", line ? line : "");
    }
    assert_contains(words->str,
                    "Read the model and the status → inputs: 16, outputs: 8, version 1.2B, running\n");
    assert_contains(words->str, "Read the outputs → on: Q2\n");
    assert_contains(words->str, "Monitor frame: running; on: Q2 M40\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/info-with-echo-in-pieces", test_info_with_echo_in_pieces);
    g_test_add_func("/each-checksum-reading", test_each_checksum_reading_is_learnt_and_held);
    g_test_add_func("/damaged-first-packet", test_damaged_first_packet_teaches_nothing);
    g_test_add_func("/noise-is-not-a-factory-unit", test_noise_is_not_a_factory_unit);
    g_test_add_func("/other-devices", test_other_devices);
    g_test_add_func("/reset-with-either-timing", test_reset_with_either_timing);
    g_test_add_func("/every-starting-state", test_every_starting_state);
    g_test_add_func("/one-fault-never-fails-a-job", test_one_fault_never_fails_a_job);
    g_test_add_func("/typed-commands", test_typed_commands);
    g_test_add_func("/what-it-cannot-do", test_what_it_cannot_do);
    g_test_add_func("/traffic-in-words", test_traffic_in_words);
    return g_test_run();
}
