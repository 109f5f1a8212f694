/* The real-time monitor: framing, damage, time, and keeping the stream alive. */
#include "bench.h"

#include "service/watch.h"

enum {
    FRAMES = 12,
    READINGS = 4
};

/* Frame n has the inputs 0xAA and the outputs `R`, and from the ninth on M0 is set. */
static GByteArray *make_frames(int reading)
{
    GByteArray *bytes = g_byte_array_new();

    for (int n = 0; n < FRAMES; n++) {
        guint8 frame[30] = {0xAA, 0xB0, 0xAA, [6] = 'R', [13] = n >= 8, [15] = 0xAA, [16] = 0xB0};
        guint8 sum = fr_tk2_sum(frame + reading % 2, 29U - (guint)reading % 2);

        frame[29] = reading < 2 ? (guint8)-sum : sum;
        g_byte_array_append(bytes, frame, sizeof frame);
    }
    return bytes;
}

/* The stream comes in two pieces, cut at `cut`, the second a good while after the first. */
static char *rows_of(const GByteArray *bytes, guint cut, gsize chunk)
{
    const char *data = (const char *)bytes->data;
    const Step steps[] = {GREETING,
                          RUNNING,
                          {"?0AF6", "?0AF6R\r\n"},
                          {"", data, 0, cut},
                          {"", data + cut, 0, bytes->len - cut, 200},
                          {"?0BF5", "R"},
                          {0}};
    g_autoptr(Rig) rig = rig_scripted(steps, chunk);

    rig_watch(rig, "I1 M0", 0);
    rig_run(rig, 300);
    fr_watch_end(rig->unit);
    return rig_take_rows(rig);
}

static void test_frames_split_at_every_byte(void)
{
    for (int reading = 0; reading < READINGS; reading++) {
        g_autoptr(GByteArray) bytes = make_frames(reading);

        for (guint cut = 1; cut < bytes->len; cut++) {
            g_autofree char *rows = rows_of(bytes, cut, cut % 2 ? 0 : cut % 7);
            g_assert_cmpstr(rows, ==, "0,I1,1\n0,M0,0\n80,M0,1\n");
        }
    }
}

static const char one_frame_lost[] = "0,I1,1\n0,M0,0\n40,gap,1\n50,I1,1\n50,M0,0\n80,M0,1\n";

static void test_any_damaged_byte_is_a_gap(void)
{
    for (int reading = 0; reading < READINGS; reading++) {
        for (guint at = 4 * 30 + 1; at < 5 * 30; at++) {
            g_autoptr(GByteArray) flipped = make_frames(reading), shortened = make_frames(reading);

            g_test_message("reading %d, byte %u", reading, at);
            flipped->data[at] ^= 0x10;
            g_byte_array_remove_index(shortened, at);

            g_autofree char *after_flip = rows_of(flipped, 1, 0), *after_loss = rows_of(shortened, 1, 1);
            g_assert_cmpstr(after_flip, ==, one_frame_lost);
            g_assert_cmpstr(after_loss, ==, one_frame_lost);
        }
    }
}

/* Thirty bytes from a header in the data have the right sum too. */
static void test_no_lock_on_a_header_in_the_data(void)
{
    static const guint lost[] = {2, 15};

    for (gsize i = 0; i < G_N_ELEMENTS(lost); i++) {
        g_autoptr(GByteArray) bytes = g_byte_array_remove_range(make_frames(0), 4 * 30, lost[i]);
        g_autofree char *rows = rows_of(bytes, 1, 0);

        g_assert_cmpstr(rows, ==, one_frame_lost);
    }
}

static void test_reading_is_held(void)
{
    g_autoptr(GByteArray) bytes = make_frames(0), other = make_frames(2);

    memcpy(bytes->data + 4 * 30, other->data, 30);

    g_autofree char *rows = rows_of(bytes, 1, 0);
    g_assert_cmpstr(rows, ==, one_frame_lost);
}

static void test_command_during_a_frame(void)
{
    g_autoptr(GByteArray) frames = make_frames(0);
    g_autoptr(GString) rest = g_string_new_len((const char *)frames->data + 8 * 30 + 4, 26);
    const char *data = (const char *)frames->data;

    g_string_append_len(g_string_append(rest, "?03"), data + 9 * 30, 30);
    g_string_append(rest, "FD#0602291008900126\r\n");

    const Step steps[] = {GREETING,
                          RUNNING,
                          {"?0AF6", "R"},
                          {"", data, 0, 8 * 30 + 4},
                          {"?03FD", rest->str, 0, rest->len},
                          {"?08F8", "R"},
                          {0}};
    g_autoptr(Rig) rig = rig_scripted(steps, 3);

    rig_watch(rig, "M0", 0);
    rig_run(rig, 90);
    g_assert_true(rig_act(rig, "clear-errors", NULL));

    g_autofree char *rows = rig_take_rows(rig);
    g_assert_cmpstr(rows, ==, "0,M0,0\n80,M0,1\n100,gap,1\n");
}

static guint count_samples(Rig *rig, gint64 step_us)
{
    const FrSample *samples = (const FrSample *)rig->samples->data;
    guint count = rig->samples->len;

    for (guint i = 1; i < count; i++)
        g_assert_cmpint(samples[i].time_us - samples[i - 1].time_us, ==, step_us);
    g_array_set_size(rig->samples, 0);
    return count;
}

static void test_every_cycle_is_seen(void)
{
    g_autoptr(Rig) rig = rig_running("M0 = !M0");

    g_assert_true(rig_connect_faulty(rig, (Faults){.split = 0.5}, 1, NULL));
    rig_watch(rig, "M0", 0);
    rig_run(rig, 60000);
    fr_watch_end(rig->unit);
    g_assert_cmpuint(count_samples(rig, 10000), >=, 6000);

    rig_watch(rig, "M0", 20);
    rig_run(rig, 1000);
    g_assert_cmpuint(count_samples(rig, 50000), >=, 19);
}

static void assert_goes_on_after_a_gap(Rig *rig, gint64 ms)
{
    rig_run(rig, ms);

    g_autofree char *rows = rig_take_rows(rig);
    g_assert_true(g_regex_match_simple("^0,gap,1\n\\d*0,Q0,1\n$", rows, 0, 0));
}

static void test_stream_is_started_again(void)
{
    g_autoptr(Rig) rig = rig_running("Q0 = 1\nerror 3 = I0");

    rig_connect(rig);
    rig_watch(rig, "Q0", 0);
    rig_run(rig, 100);
    g_free(rig_take_rows(rig));

    g_free(rig_get(rig, "I0"));
    assert_goes_on_after_a_gap(rig, 100);
    fr_sim_power_cycle(rig->sim);
    assert_goes_on_after_a_gap(rig, 1500);
    rig_tell_core(rig, "?09F7");
    rig_run(rig, 2000);
    assert_contains(rig->events->str, "programming mode");
    g_assert_true(rig_act(rig, "reset", NULL));
    assert_goes_on_after_a_gap(rig, 500);

    fr_sim_set_input(rig->sim, 0, 1);
    rig_run(rig, 100);
    assert_contains(rig->events->str, "recorded an error");
}

static void test_bad_line_gives_no_false_value(void)
{
    for (guint32 seed = 0; seed < 20; seed++) {
        g_autoptr(Rig) rig = rig_running("M1=1\nM3=1\nM5=1\nM7=1\nM12=1\nM13=1\nM15=1\nM60=!M60");
        Faults faults = {.loss = 0.01, .damage = 0.01, .noise = 0.01, .split = 0.2, .skip_writes = 4};
        guint gaps = 0;

        g_assert_true(rig_connect_faulty(rig, faults, seed, NULL));
        rig_watch(rig, "I0..I15 Q0..Q7 T0..T15 M16..M59", 0);
        rig_run(rig, 10000);
        for (guint i = 0; i < rig->samples->len; i++) {
            const FrSample *sample = &g_array_index(rig->samples, FrSample, i);
            gaps += sample->signal == FR_SIGNAL_GAP;
            g_assert_true(sample->signal == FR_SIGNAL_GAP || sample->value == 0);
        }
        g_assert_cmpuint(gaps, >, 5);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/frames-split-at-every-byte", test_frames_split_at_every_byte);
    g_test_add_func("/any-damaged-byte-is-a-gap", test_any_damaged_byte_is_a_gap);
    g_test_add_func("/no-lock-on-a-header-in-the-data", test_no_lock_on_a_header_in_the_data);
    g_test_add_func("/reading-is-held", test_reading_is_held);
    g_test_add_func("/command-during-a-frame", test_command_during_a_frame);
    g_test_add_func("/every-cycle-is-seen", test_every_cycle_is_seen);
    g_test_add_func("/stream-is-started-again", test_stream_is_started_again);
    g_test_add_func("/bad-line-gives-no-false-value", test_bad_line_gives_no_false_value);
    return g_test_run();
}
