/* The driver alone against bytes worked out from the manual, then with the core. */
#include "devices/kp32/device.h"
#include "service/watch.h"
#include "support/checks.h"
#include "support/rig.h"

#define GREETING                                                                                             \
    {"CR201\r", "00\r"},                                                                                     \
    {                                                                                                        \
        "CR211\r", "000\r"                                                                                   \
    }
#define STATUS(value)                                                                                        \
    {                                                                                                        \
        "CR201\r", value "\r"                                                                                \
    }
#define OUTPUTS(a, b, c, d)                                                                                  \
    {"CR203\r", a "\r"}, {"CR204\r", b "\r"}, {"CR205\r", c "\r"},                                           \
    {                                                                                                        \
        "CR206\r", d "\r"                                                                                    \
    }
#define BARRIER                                                                                              \
    {                                                                                                        \
        "CR999\r", "E 004\r"                                                                                 \
    }

static Rig *scripted(const Step *steps)
{
    Rig *rig = rig_new(&fr_kp32_device, NULL);
    rig_connect_script(rig, steps, 0);
    return rig;
}

static void assert_gets(Rig *rig, const char *signals, const char *expected)
{
    g_autofree char *values = rig_get(rig, signals);
    g_assert_cmpstr(values, ==, expected);
}

static void test_get_in_any_spelling_and_pieces(void)
{
    static const Step steps[] = {GREETING,
                                 STATUS("03"),
                                 {"CR211\r", "0 1 7\r"},
                                 OUTPUTS("80", "00", "0 0", "e5"),
                                 {"CR211\r", "017\r"},
                                 {"CR214\r", "\n0042\r"},
                                 {0}};

    for (gsize chunk = 0; chunk < 4; chunk++) {
        g_autoptr(Rig) rig = rig_new(&fr_kp32_device, NULL);
        rig_connect_script(rig, steps, chunk);
        assert_gets(rig, "out1 out2 out8 out32 line c2 running paused",
                    "out1=1 out2=0 out8=1 out32=1 line=17 c2=42 running=1 paused=1");
    }
}

static void test_set_switches_together(void)
{
    static const Step steps[] = {GREETING,
                                 STATUS("00"),
                                 OUTPUTS("00", "00", "01", "03"),
                                 {"CW200S00800001020000\r", "OK\r"},
                                 {"CR200\r", "s00800001020000\r"},
                                 {"CW209200\r", "ok\r"},
                                 {"CR209\r", "200\r"},
                                 {"CW210006\r", "OK\r"},
                                 OUTPUTS("80", "00", "01", "02"),
                                 {0}};
    g_autoptr(Rig) rig = scripted(steps);

    g_assert_true(rig_set(rig, "out1=0 out32=1", NULL));
}

static void test_set_is_refused_while_running(void)
{
    static const Step steps[] = {GREETING, STATUS("02"), {0}};
    g_autoptr(Rig) rig = scripted(steps);
    g_autoptr(GError) error = NULL;

    rig_set(rig, "out1=1", &error);
    assert_fails(error, FR_ERROR_REFUSED, "Stop it first");
}

static void test_actions(void)
{
    static const Step steps[] = {GREETING,
                                 STATUS("00"),
                                 {"CW209042\r", "OK\r"},
                                 {"CR209\r", "042\r"},
                                 {"CW210005\r", "OK\r"},
                                 STATUS("02"),
                                 STATUS("02"),
                                 {"CW210002\r", "OK\r"},
                                 STATUS("03"),
                                 STATUS("03"),
                                 {"CW210004\r", "OK\r"},
                                 STATUS("02"),
                                 STATUS("02"),
                                 {"CW210001\r", "OK\r"},
                                 STATUS("00"),
                                 STATUS("00"),
                                 {"CW210008\r", "OK\r"},
                                 STATUS("00"),
                                 {"CW210007\r", "OK\r"},
                                 STATUS("00"),
                                 {"CR003\r", "S 00 00 00 00 10 0005\r"},
                                 {"CW209003\r", "OK\r"},
                                 {"CR209\r", "003\r"},
                                 {"CW210006\r", "OK\r"},
                                 OUTPUTS("00", "00", "00", "10"),
                                 {0}};
    static const char *const actions[] = {"start 42",   "pause",      "resume",    "stop",
                                          "save-flash", "load-flash", "run-line 3"};
    g_autoptr(Rig) rig = scripted(steps);

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        g_assert_true(rig_act(rig, actions[i], NULL));
}

static void test_ok_alone_is_not_success(void)
{
    static const Step steps[] = {GREETING,     STATUS("00"),         {"CW210003\r", "OK\r"},
                                 STATUS("80"), {"CR212\r", "007\r"}, {0}};
    g_autoptr(Rig) rig = scripted(steps);
    g_autoptr(GError) error = NULL;

    rig_act(rig, "start", &error);
    assert_fails(error, FR_ERROR_REFUSED, "FOR has no NEXT");
}

static void test_lost_start_is_not_repeated(void)
{
    static const Step steps[] = {GREETING,     STATUS("00"), {"CW210003\r", NULL}, BARRIER,
                                 STATUS("02"), STATUS("02"), STATUS("02"),         {0}};
    g_autoptr(Rig) rig = scripted(steps);

    g_assert_true(rig_act(rig, "start", NULL));
}

static void test_late_reply_is_not_the_next_ones(void)
{
    static const Step steps[] = {GREETING, STATUS("00"),          {"CR213\r", "1111\r", .delay_ms = 700},
                                 BARRIER,  {"CR213\r", "1111\r"}, {"CR214\r", "2222\r"},
                                 {0}};
    g_autoptr(Rig) rig = scripted(steps);

    assert_gets(rig, "c1 c2", "c1=1111 c2=2222");
}

static void test_junk_before_the_greeting(void)
{
    static const Step steps[] = {{"", "\xFF\xFE"
                                      "AT+GCAP"},
                                 {"CR201\r", "E002\r"},
                                 BARRIER,
                                 GREETING,
                                 {0}};
    g_autoptr(Rig) rig = scripted(steps);

    g_assert_cmpuint(fr_link_damage(rig->unit->link), >, 0);
}

static void test_wrong_device(void)
{
    static const Step steps[] = {
        {"CR201\r", "#ERR\r\n"}, {"CR999\r", NULL}, {"CR999\r", NULL}, {"CR999\r", NULL}, {0}};
    g_autoptr(Rig) rig = rig_new(&fr_kp32_device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect_on(rig, script_new(steps, 0), &error);
    assert_contains(error->message, "No KP32/8 answers");
    assert_fails(error, FR_ERROR_TIMEOUT, "received “#ERR");
}

static void test_send(void)
{
    static const Step steps[] = {
        GREETING, {"CR 206\r", "E5\r"}, {"CR 300\r", "E004\r"}, {"CR 212\r", "010\r"}, {0}};
    g_autoptr(Rig) rig = scripted(steps);
    g_autoptr(GError) error = NULL;
    g_autofree char *data = NULL, *refusal = NULL, *event = NULL;

    /* The first letter is Cyrillic, as in the manual. */
    g_assert_true(fr_unit_send(rig->unit, "СR 206", &data, NULL));
    g_assert_cmpstr(data, ==, "E5");
    fr_unit_send(rig->unit, "CR 300", &refusal, &error);
    g_assert_cmpstr(refusal, ==, "E004");
    assert_fails(error, FR_ERROR_REFUSED, "no such variable");
    g_assert_true(fr_unit_send(rig->unit, "CR 212", &event, NULL));
    assert_contains(rig->events->str, "stopped with the button");
}

static void test_frames_in_words(void)
{
    static const char *const cases[][3] = {
        {"CR 201\r", "02\r", "read status → running"},
        {"CR005\r", "S 00 80 00 00 07 0025\r", "read line 5 → 1–3, 32 on for 2.5 s"},
        {"CW 210 003\r", "E 005\r",
         "start → error 005: not allowed in this state; a running or paused program must be stopped first"},
        {"CW 205 81\r", "OK\r", "write outputs 9–16: 9, 16 on → done"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) request = g_bytes_new(cases[i][0], strlen(cases[i][0]));
        g_autoptr(GBytes) reply = g_bytes_new(cases[i][1], strlen(cases[i][1]));
        g_autofree char *words = fr_kp32_device.explain(
            &(FrTraffic){.kind = FR_TRAFFIC_REPLY, .bytes = reply, .request = request});
        g_assert_cmpstr(words, ==, cases[i][2]);
    }
}

static void test_monitor(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_kp32_device, NULL);
    g_autoptr(FrProgram) program =
        test_program(&fr_kp32_device, NULL, "a.kp32", "S00000000010010\nS00000000000000\n");
    g_autoptr(GString) seen = g_string_new(NULL);

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, program, NULL));
    rig_watch(rig, "out1 event", 10);
    rig_run(rig, 450);
    g_assert_true(rig_act(rig, "start", NULL));
    rig_run(rig, 2000);
    for (guint i = 0; i < rig->samples->len; i++) {
        const FrSample *sample = &g_array_index(rig->samples, FrSample, i);
        g_string_append_printf(seen, "%d:%s=%d ", (int)(sample->time_us / 1000),
                               fr_signal_name(rig->unit->model->signals, sample->signal), sample->value);
    }
    g_assert_cmpstr(seen->str, ==, "0:out1=0 0:event=12 500:out1=1 500:event=0 1500:out1=0 1500:event=11 ");
    g_assert_cmpstr(rig->events->str, ==,
                    "The unit was switched on (event 012)\nThe program finished (event 011)\n");
}

static void test_an_overdue_poll_is_a_gap(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_kp32_device, NULL);
    g_autoptr(FrProgram) program =
        test_program(&fr_kp32_device, NULL, "a.kp32", "S00000000019999\nS00000000000000\n");

    rig_connect(rig);
    fr_upload_unref(rig_upload(rig, program, NULL));
    g_assert_true(rig_act(rig, "start", NULL));
    rig_watch(rig, "out1", 10);
    for (gint64 stall_ms = 400; stall_ms <= 800; stall_ms += 400) {
        rig_run(rig, 450);
        g_assert_cmpuint(rig->samples->len, ==, 1);
        fr_sim_run_until(rig->sim, fr_sim_now(rig->sim) + stall_ms);
    }
    rig_run(rig, 450);

    const FrSample *samples = (const FrSample *)rig->samples->data;
    g_assert_cmpuint(rig->samples->len, ==, 3);
    g_assert_cmpuint(samples[1].signal, ==, FR_SIGNAL_GAP);
    g_assert_cmpint(samples[2].time_us - samples[1].time_us, ==, 850000);
    g_assert_cmpint(samples[2].value, ==, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/get-in-any-spelling-and-pieces", test_get_in_any_spelling_and_pieces);
    g_test_add_func("/set-switches-together", test_set_switches_together);
    g_test_add_func("/set-is-refused-while-running", test_set_is_refused_while_running);
    g_test_add_func("/actions", test_actions);
    g_test_add_func("/ok-alone-is-not-success", test_ok_alone_is_not_success);
    g_test_add_func("/lost-start-is-not-repeated", test_lost_start_is_not_repeated);
    g_test_add_func("/late-reply-is-not-the-next-ones", test_late_reply_is_not_the_next_ones);
    g_test_add_func("/junk-before-the-greeting", test_junk_before_the_greeting);
    g_test_add_func("/wrong-device", test_wrong_device);
    g_test_add_func("/send", test_send);
    g_test_add_func("/frames-in-words", test_frames_in_words);
    g_test_add_func("/monitor", test_monitor);
    g_test_add_func("/an-overdue-poll-is-a-gap", test_an_overdue_poll_is_a_gap);
    return g_test_run();
}
