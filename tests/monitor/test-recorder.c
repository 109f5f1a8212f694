#include "base/trace.h"
#include "service/recorder.h"
#include "support/checks.h"

#include <math.h>
#include <signal.h>
#include <sys/resource.h>

static const FrSignalGroup groups[] = {{"adc", "Analogue inputs", 1, 2, FR_SIGNAL_ANALOG, 0, 1023}, {0}};
static const FrSample story[] = {{7000, 1, 100}, {9500, 1, 200}, {10000, FR_SIGNAL_GAP, 1}, {12000, 1, 1023}};

#define ALL_BUT_THE_LAST FR_TRACE_HEADER "0,adc1,100\n2.5,adc1,200\n3,gap,1\n"
#define WHOLE ALL_BUT_THE_LAST "5,adc1,1023\n"

static gboolean write_story(FrRecorder *recorder, GError **error)
{
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(FrSample));
    return fr_recorder_write(recorder, g_array_append_vals(samples, story, G_N_ELEMENTS(story)), error);
}

static void assert_holds(const char *path, const char *wanted)
{
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, wanted);
}

static void test_rows_are_on_disk_before_it_closes(void)
{
    g_autofree char *path = test_file("live.csv", "an older and much longer file", -1);
    g_autoptr(FrRecorder) recorder = fr_recorder_open(path, groups, NULL);
    gboolean cut_short;

    assert_holds(path, FR_TRACE_HEADER);
    g_assert_true(write_story(recorder, NULL));
    assert_holds(path, WHOLE);

    g_autoptr(FrHistory) history = fr_recording_read(path, groups, &cut_short, NULL);
    g_assert_false(cut_short);
    g_assert_cmpfloat(fr_series_value_at(fr_history_series(history, 1), 2500), ==, 200);
    g_assert_true(isnan(fr_series_value_at(fr_history_series(history, 1), 4000)));
}

static void test_a_full_disk_leaves_whole_rows(void)
{
    g_autofree char *path = test_file("full.csv", "", -1);
    g_autoptr(FrRecorder) recorder = fr_recorder_open(path, groups, NULL);
    GError *error = NULL;
    struct rlimit usual;

    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){strlen(WHOLE) - 3, usual.rlim_max});
    gboolean written = write_story(recorder, &error);
    setrlimit(RLIMIT_FSIZE, &usual);

    g_assert_false(written);
    assert_fails(error, FR_ERROR_INVALID, "full.csv takes no more");
    assert_holds(path, ALL_BUT_THE_LAST);
}

static void test_a_file_cut_anywhere_opens_to_its_last_whole_row(void)
{
    for (gsize length = strlen(ALL_BUT_THE_LAST) + 1; length < strlen(WHOLE); length++) {
        g_autofree char *path = test_file("cut.csv", WHOLE, (gssize)length);
        gboolean cut_short;
        g_autoptr(FrHistory) history = fr_recording_read(path, groups, &cut_short, NULL);

        g_assert_true(cut_short);
        g_assert_cmpint(fr_history_end(history), ==, 3000);
    }
}

static void test_a_spreadsheets_copy_opens(void)
{
    g_autofree char *path =
        test_file("sheet.csv", "\xEF\xBB\xBFtime_ms;signal;value\r\n0;ADC1;1\r\n2,5;adc1;2", -1);
    gboolean cut_short;
    g_autoptr(FrHistory) history = fr_recording_read(path, groups, &cut_short, NULL);

    g_assert_false(cut_short);
    g_assert_cmpfloat(fr_series_value_at(fr_history_series(history, 1), 2500), ==, 2);
}

static void test_bad_files_are_named(void)
{
    g_autofree char *path = test_file("other.csv", FR_TRACE_HEADER "0,adc1,1\n0,out1,1\n", -1);
    g_autofree char *below_a_file = g_build_filename(path, "x.csv", NULL);
    GError *error = NULL;
    gboolean cut_short;

    g_assert_null(fr_recording_read(path, groups, &cut_short, &error));
    assert_fails(error, FR_ERROR_INVALID, "other.csv:3:3: error: There is no signal “out1”");
    g_assert_null(fr_recorder_open(below_a_file, groups, &error));
    assert_fails(error, FR_ERROR_INVALID, "Cannot save");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/rows-on-disk-before-closing", test_rows_are_on_disk_before_it_closes);
    g_test_add_func("/full-disk", test_a_full_disk_leaves_whole_rows);
    g_test_add_func("/cut-anywhere", test_a_file_cut_anywhere_opens_to_its_last_whole_row);
    g_test_add_func("/spreadsheet", test_a_spreadsheets_copy_opens);
    g_test_add_func("/bad-files", test_bad_files_are_named);
    return g_test_run();
}
