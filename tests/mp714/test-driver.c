/* The driver against the manual's bytes, and against the core. */
#include "devices/mp714/connector.h"
#include "support/checks.h"
#include "support/rig.h"

#define SAYS(request, reply)                                                                                 \
    {                                                                                                        \
        request "\r\n", reply "\r\n"                                                                         \
    }
#define TWICE(request, reply) SAYS(request, reply), SAYS(request, reply)
#define THRICE(request, reply) TWICE(request, reply), SAYS(request, reply)
#define GREETING SAYS("$KE", "#OK"), SAYS("$KE,IO,GET,CUR", "#IO,000100001100000000")

static void assert_gets(Rig *rig, const char *signals, const char *expected)
{
    g_autofree char *got = rig_get(rig, signals);
    g_assert_cmpstr(got, ==, expected);
}

static char *explain(const char *request, const char *reply)
{
    g_autoptr(GBytes) asked = g_bytes_new(request, strlen(request));
    g_autoptr(GBytes) answer = g_bytes_new(reply, strlen(reply));
    return fr_mp714_explain(&(FrTraffic){.kind = FR_TRAFFIC_REPLY, .bytes = answer, .request = asked});
}

/* Each is typed, with a report on either side of its reply, and then explained. */
static void test_every_example_typed(void)
{
    static const char *const examples[][3] = {
        {"$KE", "#OK", "test the connection → working"},
        {"$KE,WR,6,1", "#WR,OK", "set line 6 high → done"},
        {"$KE,WRA,111111111111111111", "#WRA,OK,18", "outputs set: 18"},
        {"$KE,WRA,111111111111111111", "#WRA,OK,15", "outputs set: 15"},
        {"$KE,WRA,00000000", "#WRA,OK,8", "set the outputs, from line 1, to 00000000"},
        {"$KE,RD,2", "#RD,02,1", "read input 2 → high"},
        {"$KE,RD,ALL", "#RD,xxx10xxx0xxx1xxxxx", "read the inputs → high: 4, 13"},
        {"$KE,WR,5,1", "#WR,OK", "set line 5 high"},
        {"$KE,RID,5", "#RID,05,1", "read line 5 → high"},
        {"$KE,WR,5,0", "#WR,OK", "set line 5 low"},
        {"$KE,RID,5", "#RID,05,0", "read line 5 → low"},
        {"$KE,RID,ALL", "#RID,ALL,000101110011111001", "high: 4, 6, 7, 8, 11, 12, 13, 14, 15, 18"},
        {"$KE,RID,IN", "#RID,IN,xxx10xxx0xxx1xxxxx", "high: 4, 13"},
        {"$KE,RID,OUT", "#RID,OUT,000xx111x011x11001", "high: 6, 7, 8, 11, 12, 14, 15, 18"},
        {"$KE,REL,2,1", "#REL,OK", "switch relay 2 on → done"},
        {"$KE,RDR,3", "#RDR,3,1", "read relay 3 → on"},
        {"$KE,RDR,ALL", "#RDR,ALL,0,1,1,1", "read the relays → on: 2, 3, 4"},
        {"$KE,AFR,150", "#AFR,OK", "report automatically at 150 Hz"},
        {"$KE,ADC,3", "#ADC,3,0645", "read channel 3 → channel 3 at 3.15"},
        {"$KE,IO,SET,5,0", "#IO,SET,OK", "make line 5 an output → done"},
        {"$KE,IO,SET,3,1,S", "#IO,SET,OK", "make line 3 an input, and save that"},
        {"$KE,IO,GET,CUR", "#IO,000100001100000000", "inputs: 4, 9, 10"},
        {"$KE,IO,GET,MEM", "#IO,100000001000000000", "read the saved directions → inputs: 1, 9"},
        {"$KE,IO,GET,CUR,13", "#IO,1", "read the direction of line 13 → input"},
        {"$KE,IO,GET,MEM,13", "#IO,0", "line 13 → output"},
        {"$KE,UD,SET,My Data for storage", "#UD,SET,OK", "save the user data “My Data for storage” → done"},
        {"$KE,UD,GET", "#UD, My Data for storage", "My Data for storage”"},
        {"$KE,USB,SET, My USB Device", "#USB,SET,OK", "My USB Device” → done"},
        {"$KE,USB,GET", "#USB, My USB Device", "My USB Device”"},
        {"$KE,RST", "#RST,OK", "reset to the factory settings → done"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *request = g_strconcat(examples[i][0], "\r\n", NULL);
        g_autofree char *lines = g_strconcat("#ADC,1,0001\r\n", examples[i][1], "\r\n#ADC,2,0002\r\n", NULL);
        g_autofree char *words = explain(request, examples[i][1]);
        const Step steps[] = {GREETING, {request, lines}, {0}};
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
        g_autofree char *reply = NULL;

        rig_connect_script(rig, steps, i % 3);
        g_assert_true(fr_unit_send(rig->unit, examples[i][0], &reply, NULL));
        g_assert_cmpstr(reply, ==, examples[i][1]);
        assert_contains(words, examples[i][2]);
    }
}

static void test_get_and_set_literally(void)
{
    static const Step steps[] = {
        GREETING,
        SAYS("$KE,ADC,3", "#ADC,3,0645"),
        SAYS("$KE,RDR,ALL", "#RDR,ALL,0,1,1,1"),
        SAYS("$KE,RID,ALL", "#RID,ALL,000101110011111001"),
        SAYS("$KE,IO,GET,CUR", "#IO, 000100001100000000"),
        SAYS("$KE,ADC,1", "#ADC, 1, 7"),
        TWICE("$KE,RDR,ALL", "#RID,ALL, 0, 0, 1, 1"),
        SAYS("$KE,REL,2,1", "#REL,OK"),
        TWICE("$KE,RDR,ALL", "#RDR,ALL,0,1,1,1"),
        TWICE("$KE,IO,GET,CUR", "#IO,000110001000100000"),
        TWICE("$KE,RID,OUT", "#RID,OUT,000xx011x011x11001"),
        SAYS("$KE,WR,6,1", "#WR,OK"),
        TWICE("$KE,IO,GET,CUR", "#IO,000110001000100000"),
        TWICE("$KE,RID,OUT", "#RID,OUT,000xx111x011x11001"),
        {0},
    };

    for (gsize chunk = 0; chunk < 3; chunk++) {
        g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);

        rig_connect_script(rig, steps, chunk);
        assert_gets(rig, "relay1..2 io4..5 io18 adc3 dir3..4",
                    "relay1=0 relay2=1 io4=1 io5=0 io18=1 adc3=645 dir3=0 dir4=1");
        assert_gets(rig, "adc1", "adc1=7");
        g_assert_true(rig_set(rig, "relay2=1", NULL));
        g_assert_true(rig_set(rig, "io6=1", NULL));
    }
}

static void test_early_unit_just_plugged_in(void)
{
    static const Step steps[] = {
        SAYS("$KE", "#ERR"),
        GREETING,
        THRICE("$KE,FW", "#ERR"),
        THRICE("$KE,SER", "#SER,AB12-CD34-EF56-GH78"),
        THRICE("$KE,IO,GET,CUR", "#IO,000100001100000000"),
        THRICE("$KE,RID,OUT", "#RID,OUT,000x0000xx00000000"),
        THRICE("$KE,IO,GET,MEM", "#IO,100000001000000000"),
        THRICE("$KE,UD,GET", "#UD, My Data for storage"),
        THRICE("$KE,USB,GET", "#USB, My USB Device"),
        THRICE("$KE,RDR,ALL", "#ERR"),
        SAYS("$KE,RDR,1", "#RDR,1,0"),
        SAYS("$KE,RDR,2", "#RID,2,0"),
        SAYS("$KE,RDR,3", "#RDR,3,1"),
        SAYS("$KE,RDR,4", "#RDR,4,0"),
        {0},
    };
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);

    rig_connect_script(rig, steps, 0);
    g_autoptr(FrFacts) facts = fr_unit_info(rig->unit, NULL);
    g_assert_cmpstr(fr_facts_value(facts, "firmware"), ==, "unknown");
    g_assert_cmpstr(fr_facts_value(facts, "serial"), ==, "AB12-CD34-EF56-GH78");
    g_assert_cmpstr(fr_facts_value(facts, "user_data"), ==, "My Data for storage");
    g_assert_cmpstr(fr_facts_value(facts, "descriptor"), ==, "My USB Device");
    g_assert_cmpstr(fr_facts_value(facts, "inputs"), ==, "io4, io9, io10");
    g_assert_cmpstr(fr_facts_value(facts, "saved_inputs"), ==, "io1, io9");
    assert_gets(rig, "relay2..3", "relay2=0 relay3=1");
}

static void test_typed_refusals(void)
{
    static const Step steps[] = {
        {"$KE\r\n", "C,2,0100\r\n#ADC,3,0645\r\n#OK\r\n#AD"},
        {"$KE,IO,GET,CUR\r\n", "C,4,0000\r\n#IO,000100001100000000\r\n"},
        SAYS("$KE,WR,4,1", "#WR,WRONGLLINE"),
        SAYS("$KE,WR,4,1", "#WR, WRONGLINE"),
        SAYS("$KE,RD,1", "#RD,WRONGLINE"),
        SAYS("$KE,ADC,9", "#ERR"),
        {0},
    };
    static const struct {
        const char *text, *cause;
        FrError code;
    } cases[] = {
        {"$KE,WR,4,1", "is an input", FR_ERROR_REFUSED},
        {"$КЕ,WR,4,1", "is an input", FR_ERROR_REFUSED},
        {"$KE,RD,1", "is an output", FR_ERROR_REFUSED},
        {"$KE,ADC,9", "does not understand", FR_ERROR_REFUSED},
        {"$KE,AFR,401", "up to 400 Hz", FR_ERROR_INVALID},
        {"$KE,UD,SET,123456789012345678901234567890123", "this takes 33", FR_ERROR_INVALID},
        {"$KE,USB,SET,яяяяяяяяяяяяяяяяя", "this takes 34", FR_ERROR_INVALID},
        {"$KE,UD,SET,a\r\n$KE,RST", "line break", FR_ERROR_INVALID},
    };
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect_script(rig, steps, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *reply = NULL;
        g_assert_false(fr_unit_send(rig->unit, cases[i].text, &reply, &error));
        assert_fails(error, (int)cases[i].code, cases[i].cause);
    }
    g_assert_nonnull(fr_mp714_warn_of_command(" $КЕ,RST "));
    g_assert_nonnull(fr_mp714_warn_of_command("$KE,IO,SET,1,1"));
    g_assert_null(fr_mp714_warn_of_command("$KE,IO,GET,CUR"));
}

static void test_typed_strings_keep_their_letters(void)
{
    static const Step steps[] = {GREETING, SAYS("$KE,UD,SET,Насос, 1 ", "#UD,SET,OK"), {0}};
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    g_autofree char *reply = NULL;

    rig_connect_script(rig, steps, 0);
    g_assert_true(fr_unit_send(rig->unit, " $КЕ,UD,SЕТ,Насос, 1 ", &reply, NULL));
}

static void test_another_module(void)
{
    static const Step steps[] = {SAYS("$KE", "#OK"), THRICE("$KE,IO,GET,CUR", "#ERR"), {0}};
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(rig_connect_on(rig, script_new(steps, 0), &error));
    assert_fails(error, FR_ERROR_WRONG_DEVICE, "$KE,IO,GET,CUR");
}

static void test_directions(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    g_assert_true(rig_set(rig, "io3=1", NULL));
    g_assert_true(rig_act(rig, "direction 3 input", NULL));
    g_assert_true(rig_act(rig, "direction 4 input 1", NULL));
    g_assert_false(rig_set(rig, "relay1=1 io2..3=1", &error));
    assert_fails(error, FR_ERROR_REFUSED, "io3 is an input");
    assert_gets(rig, "relay1 io2 dir3..4", "relay1=0 io2=0 dir3=1 dir4=1");
    g_assert_true(rig_act(rig, "direction 3 output", NULL));
    assert_gets(rig, "io3 dir3", "io3=0 dir3=0");

    g_assert_true(rig_act(rig, "direction 3 input", NULL));
    fr_sim_power_cycle(rig->sim);
    assert_gets(rig, "dir3..4", "dir3=0 dir4=1");
    g_assert_true(rig_act(rig, "reset", NULL));
    assert_gets(rig, "dir4", "dir4=0");
}

static void cancel_once_on(const FrSample *sample, gpointer cancellable)
{
    if (sample->value == 1)
        g_cancellable_cancel(cancellable);
}

static void test_pulse(void)
{
    g_autoptr(Rig) rig = rig_new(&fr_mp714_device, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    rig_connect(rig);
    rig_watch(rig, "relay2", 100);
    g_assert_true(rig_act(rig, "pulse 2 1,25", NULL));
    rig_run(rig, 100);
    const FrSample *samples = (FrSample *)rig->samples->data;
    g_assert_cmpuint(rig->samples->len, ==, 2);
    g_assert_cmpint(samples[0].value, ==, 1);
    g_assert_cmpint(samples[1].time_us - samples[0].time_us, ==, 1250000);

    g_assert_false(rig_act(rig, "pulse 2 61", &error));
    assert_fails(error, FR_ERROR_INVALID, "from 0.01 to 60");
    g_assert_true(rig_set(rig, "relay1=1", NULL));
    g_assert_false(rig_act(rig, "pulse 1 1", &error));
    assert_fails(error, FR_ERROR_REFUSED, "already on");

    rig->unit->listener = (FrListener){.sample = cancel_once_on, .data = cancellable};
    fr_link_set_cancellable(rig->unit->link, cancellable);
    g_assert_false(rig_act(rig, "pulse 2 60", &error));
    g_assert_true(fr_error_is_cancelled(error));
    g_assert_cmpint(fr_sim_output(rig->sim, MP714_PIN_RELAY + 1), ==, 0);
}

/* The manual's table 3, by wire. */
static void test_connector(void)
{
    const char *wires[FR_MP714_PINS + 1] = {0};

    for (guint pin = 1; pin <= FR_MP714_PINS; pin++) {
        FrMp714Pin use = fr_mp714_pin(pin);
        wires[fr_mp714_wire_of_pin(pin) - 1] =
            use.supply ? use.supply : fr_signal_name(fr_mp714_device.models->signals, use.signal);
    }
    g_autofree char *ribbon = g_strjoinv(" ", (char **)wires);
    g_assert_cmpstr(
        ribbon, ==,
        "+5 V GND io1 GND io2 io18 io3 io17 io4 io16 io5 io15 io6 io14 io7 io13 adc4 io12 adc3 io11 "
        "adc1 adc2 io8 NC io9 io10");
    g_assert_cmpuint(fr_mp714_pin_of_signal(FR_SIGNAL(FR_MP714_ADC, 2)), ==, 16);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/every-example-typed", test_every_example_typed);
    g_test_add_func("/get-and-set-literally", test_get_and_set_literally);
    g_test_add_func("/early-unit-just-plugged-in", test_early_unit_just_plugged_in);
    g_test_add_func("/typed-refusals", test_typed_refusals);
    g_test_add_func("/typed-strings-keep-their-letters", test_typed_strings_keep_their_letters);
    g_test_add_func("/another-module", test_another_module);
    g_test_add_func("/directions", test_directions);
    g_test_add_func("/pulse", test_pulse);
    g_test_add_func("/connector", test_connector);
    return g_test_run();
}
