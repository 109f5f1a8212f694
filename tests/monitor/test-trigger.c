#include "service/trigger.h"
#include "support/checks.h"

static const FrSignalGroup groups[] = {
    {"I", "Inputs", 0, 8, FR_SIGNAL_LOGIC, 0, 1},
    {"adc", "Analogue inputs", 1, 2, FR_SIGNAL_ANALOG, 0, 1000, 0, 0.005, "V"},
    {0},
};

/* `story` is words of the form TIME/SIGNAL=VALUE or TIME/gap. Returns the time of firing, or -1. */
static gint64 fire(const char *condition, const char *story)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FrTrigger) trigger = fr_trigger_parse(groups, condition, &error);
    g_auto(GStrv) words = g_strsplit(story, " ", -1);
    gint64 time;

    g_assert_no_error(error);
    for (char **word = words; *word; word++) {
        g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(FrReading));
        char *rest;
        time = g_ascii_strtoll(*word, &rest, 10);
        FrReading reading = fr_readings_parse(groups, rest + 1, readings, NULL)
                                ? g_array_index(readings, FrReading, 0)
                                : (FrReading){FR_SIGNAL_GAP, 1};
        fr_trigger_feed(trigger, &(FrSample){time, reading.signal, reading.value});
    }
    return fr_trigger_has_fired(trigger, G_MAXINT64, &time) ? time : -1;
}

static void test_firing(void)
{
    static const struct {
        const char *condition, *story;
        gint64 time;
    } cases[] = {
        {"I0:rise", "0/I0=1 1/I0=0 2/I0=1 3/I0=0 4/I0=1", 2},
        {"i0:FALL", "0/I0=0 1/I0=1 2/I1=0 3/I0=0", 3},
        {"I0:change", "0/I0=1", -1},
        {"adc1:change", "0/adc1=5 7/adc1=4", 7},
        {"I0:rise", "0/I0=0 1/gap 2/I0=1", -1},
        {"I0:rise", "0/I0=0 1/I0=1 1/gap", 1},
        {"I0:rise,I1=1", "0/I0=0 0/I1=0 1/I0=1 2/I1=1 3/I0=0 4/I0=1", 4},
        {"I0=1 I1=0", "0/I0=1 0/I1=0 1/I1=1 2/I1=0", 2},
        {"I0=1 & I1=0", "0/I0=0 0/I1=0 1/I0=1 1/I1=1", -1},
        {"I0..I2=1", "0/I0=0 0/I1=1 0/I2=0 1/I0=1 2/I2=1", 2},
        {"adc1>512", "0/adc1=600 1/adc1=700 2/adc1=512 3/adc1=513", 3},
        {"adc1>512", "0/adc1=0 5/adc1=1 5/adc1=900 5/adc1=2", 5},
        {"adc1 >= 2.5 V, I0 = 0", "0/I0=0 0/adc1=0 1/adc1=499 2/adc1=500", 2},
        {"adc1<0.035v", "0/adc1=9 1/adc1=7 2/adc1=6", 2},
        {"adc2!=3", "0/adc2=3 4/adc2=2", 4},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s on %s", cases[i].condition, cases[i].story);
        g_assert_cmpint(fire(cases[i].condition, cases[i].story), ==, cases[i].time);
    }
}

static void test_bad_conditions(void)
{
    static const char *const cases[][2] = {
        {" , ", "no condition"},          {"I0", "not a condition"},
        {"I0:rises", "not a condition"},  {"I0=", "not a condition"},
        {"Q0=1", "no signal “Q0”"},       {"I0=2", "from 0 to 1"},
        {"I0>1", "can never be true"},    {"adc1>6V", "never be true"},
        {"adc1=0.001V", "never be true"}, {"adc1>2.5", "not a whole number"},
        {"\xff=1", "no signal"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(fr_trigger_parse(groups, cases[i][0], &error));
        assert_fails(error, FR_ERROR_INVALID, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/firing", test_firing);
    g_test_add_func("/bad-conditions", test_bad_conditions);
    return g_test_run();
}
