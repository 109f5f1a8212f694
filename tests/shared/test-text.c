/* Encodings, numbers, safe text and safe saving. */
#include "base/number.h"
#include "support/checks.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static void test_encodings_round_trip(void)
{
    static const char *const texts[] = {"; Насос включён\nN 1\n", "; Zażółć gęślą jaźń\nN 1\n"};
    static const char *const code_pages[] = {"WINDOWS-1251", "WINDOWS-1250"};
    static const char *const line_ends[] = {NULL, "\r\n", "\r"};

    for (guint i = 0; i < 2 * 3 * 7; i++) {
        const FrEncoding encodings[] = {
            {NULL, FALSE},       {NULL, TRUE},        {"UTF-16LE", TRUE},        {"UTF-16BE", TRUE},
            {"UTF-16LE", FALSE}, {"UTF-16BE", FALSE}, {code_pages[i % 2], FALSE}};
        FrEncoding written = encodings[i / 6], found;

        written.line_end = line_ends[i / 2 % 3];
        g_autoptr(GBytes) bytes = fr_text_encode(texts[i % 2], written, NULL);
        g_autofree char *text = fr_text_decode(bytes, &found, NULL);
        g_assert_cmpstr(text, ==, texts[i % 2]);

        g_autoptr(GBytes) again = fr_text_encode(text, found, NULL);
        g_assert_true(g_bytes_equal(bytes, again));
    }
}

static void test_literal_code_page(void)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static("\xCD\xE0\xF1\xEE\xF1\xA0"
                                                 "1\r\n\x1A",
                                                 10);
    g_autoptr(FrSource) source = fr_source_new("a", bytes);

    g_assert_cmpstr(source->text, ==, "Насос 1\n");
}

static void test_what_is_not_text(void)
{
    g_autoptr(GBytes) binary = g_bytes_new_static("\x7F"
                                                  "ELF\2\1\1\0\0\0\0\0",
                                                  12);
    g_autofree char *long_line = g_strnfill(FR_SOURCE_MAX_LINE + 1, 'x');
    g_autoptr(FrSource) source = fr_source_new_from_text("a", long_line);
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(GError) error = NULL;

    g_assert_null(fr_text_decode(binary, NULL, &error));
    assert_fails(error, FR_ERROR_INVALID, "not text");
    g_assert_false(fr_source_check_text(source, diagnostics));
    assert_contains(fr_diagnostics_get(diagnostics, 0)->message, "too long");
    g_assert_null(fr_source_read("/dev/zero", &error));
    assert_fails(error, FR_ERROR_INVALID, "too large");
}

static void test_fixed_point(void)
{
    static const struct {
        const char *text;
        gint64 tenths;
    } good[] = {{"0", 0},         {"2,5", 25},   {" 2.50 ", 25}, {".5", 5},   {"7.", 70},
                {"1E+03", 10000}, {"25e-1", 25}, {"0E+00", 0},   {"0.000", 0}};
    static const char *const bad[][2] = {{"", "not a number"},
                                         {"-1", "not a number"},
                                         {"1.2.3", "not a number"},
                                         {"1 000", "not a number"},
                                         {"0.25", "finer than the step of 0.1"},
                                         {"1e-2", "finer"},
                                         {"99999999999999999999", "too large"}};
    g_autoptr(GError) error = NULL;
    gint64 value;

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(fr_parse_fixed(good[i].text, 1, &value, NULL));
        g_assert_cmpint(value, ==, good[i].tenths);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        fr_parse_fixed(bad[i][0], 1, &value, &error);
        assert_fails(error, FR_ERROR_INVALID, bad[i][1]);
    }
    for (gint64 number = 0; number < 3000; number += 7) {
        g_autofree char *text = fr_format_fixed(number, 3);
        g_assert_true(fr_parse_fixed(text, 3, &value, NULL));
        g_assert_cmpint(value, ==, number);
    }
}

static void test_text_stays_text(void)
{
    g_autofree char *printable = fr_text_printable("a\033[2J\xC2\x9B\n\xFF", 20);
    g_autofree char *name = fr_text_to_file_name("../../etc/pass wd");

    g_assert_cmpstr(printable, ==, "a\\x1B[2J\\x9B\\x0A\xEF\xBF\xBD");
    g_assert_cmpstr(name, ==, "etc-pass-wd");
}

static void assert_holds(const char *path, const char *expected)
{
    g_autofree char *contents = NULL;

    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    g_assert_cmpstr(contents, ==, expected);
}

static void test_saving_keeps_mode_and_link(void)
{
    g_autofree char *path = test_file("kept", "old", -1);
    g_autofree char *link = g_strconcat(path, ".link", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_static("new", 3);
    GStatBuf status;

    g_assert_cmpint(g_chmod(path, 0640), ==, 0);
    g_assert_cmpint(symlink(path, link), ==, 0);
    g_assert_true(fr_file_save(link, bytes, NULL));
    assert_holds(path, "new");
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpint(status.st_mode & 0777, ==, 0640);
}

static void test_no_room_leaves_the_old_file(void)
{
    test_clear_user_files();

    g_autofree char *path = test_file("whole", "old", -1);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GBytes) bytes = g_bytes_new_take(g_malloc0(4096), 4096);
    g_autoptr(GError) error = NULL;
    struct rlimit limit;

    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &limit);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, limit.rlim_max});
    fr_file_save(path, bytes, &error);
    setrlimit(RLIMIT_FSIZE, &limit);
    assert_fails(error, FR_ERROR_INVALID, "Cannot save");
    assert_holds(path, "old");

    g_autoptr(GPtrArray) left = fr_folder_list(folder);
    g_assert_cmpuint(left->len, ==, 1);
}

static void test_stray_byte(void)
{
    static const char *const cases[][2] = {
        {"; Насос \xD0\n", "; Насос \xEF\xBF\xBD\n"},
        {"; P\xD3\xA3KA \xAF\xD3\xA3TA\n", "; PÓŁKA ŻÓŁTA\n"}, /* ÓŁ in Windows-1250 is a letter of UTF-8 */
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(FrSource) source = fr_source_new_from_text("a", cases[i][0]);
        g_assert_cmpstr(source->text, ==, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/encodings-round-trip", test_encodings_round_trip);
    g_test_add_func("/literal-code-page", test_literal_code_page);
    g_test_add_func("/what-is-not-text", test_what_is_not_text);
    g_test_add_func("/fixed-point", test_fixed_point);
    g_test_add_func("/text-stays-text", test_text_stays_text);
    g_test_add_func("/saving-keeps-mode-and-link", test_saving_keeps_mode_and_link);
    g_test_add_func("/no-room-leaves-the-old-file", test_no_room_leaves_the_old_file);
    g_test_add_func("/stray-byte", test_stray_byte);
    return g_test_run();
}
