/* The link, with a protocol of lines in which a reply starts with `=` and a report with `!`. */
#include "link/link.h"
#include "link/ports.h"
#include "link/serial.h"
#include "sim/endpoints.h"
#include "support/checks.h"
#include "support/script.h"

#include <asm/termbits.h>
#include <errno.h>
#include <sys/ioctl.h>

static FrFrameKind frame_line(const guint8 *bytes, gsize length, gsize *used, gpointer data)
{
    const guint8 *end = memchr(bytes, '\n', length);

    if (!end)
        return FR_FRAME_INCOMPLETE;
    *used = (gsize)(end - bytes) + 1;
    return bytes[0] == '=' ? FR_FRAME_REPLY : bytes[0] == '!' ? FR_FRAME_REPORT : FR_FRAME_JUNK;
}

static char *ask(FrLink *link, const char *text, FrRequestFlags flags, GError **error)
{
    FrRequest request = {"the question", (const guint8 *)text, strlen(text), 100, 0, flags, frame_line};
    g_autoptr(GBytes) reply = fr_link_exchange(link, &request, error);

    return reply ? g_strndup(g_bytes_get_data(reply, NULL), g_bytes_get_size(reply)) : NULL;
}

static void assert_answers(FrLink *link, const char *text, FrRequestFlags flags, const char *expected)
{
    g_autofree char *reply = ask(link, text, flags, NULL);
    g_assert_cmpstr(reply, ==, expected);
}

static void test_echo_junk_and_reports_in_any_pieces(void)
{
    static const Step steps[] = {{"a?\n", "a?\n!1\nnoise\n=a\n"}, {0}};

    for (gsize chunk = 0; chunk < 5; chunk++) {
        g_autoptr(FrTap) tap = fr_tap_new(10);
        g_autoptr(FrLink) link = fr_link_new(script_new(steps, chunk), (FrLinkSettings){0}, tap);
        const FrTrafficKind kinds[] = {FR_TRAFFIC_SENT, FR_TRAFFIC_ECHO, FR_TRAFFIC_REPORT, FR_TRAFFIC_JUNK,
                                       FR_TRAFFIC_REPLY};

        assert_answers(link, "a?\n", 0, "=a\n");
        g_assert_cmpuint(fr_link_damage(link), ==, 1);

        g_autoptr(GPtrArray) frames = fr_tap_take(tap);
        g_assert_cmpuint(frames->len, ==, G_N_ELEMENTS(kinds));
        for (guint i = 0; i < frames->len; i++)
            g_assert_cmpint(((FrTraffic *)frames->pdata[i])->kind, ==, kinds[i]);
    }
}

static void test_a_reply_that_equals_its_request(void)
{
    static const Step once[] = {{"=x\n", "=x\n"}, {0}};
    g_autoptr(FrLink) plain = fr_link_new(script_new(once, 0), (FrLinkSettings){0}, NULL);
    g_autoptr(FrLink) echoing = fr_link_new(script_new(once, 0), (FrLinkSettings){.echoes = TRUE}, NULL);
    g_autoptr(GError) error = NULL;

    assert_answers(plain, "=x\n", FR_REQUEST_MIRRORED, "=x\n");
    g_assert_null(ask(echoing, "=x\n", FR_REQUEST_MIRRORED, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "only its echo");
}

static void test_repeats_only_what_is_safe(void)
{
    static const Step steps[] = {{"once\n"}, {"a?\n"}, {"a?\n"}, {"a?\n"}, {"a?\n"}, {0}};
    g_autoptr(FrLink) link = fr_link_new(script_new(steps, 0), (FrLinkSettings){0}, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_null(ask(link, "once\n", 0, NULL));
    g_assert_null(ask(link, "a?\n", FR_REQUEST_REPEATABLE, &error));
    assert_fails(error, FR_ERROR_TIMEOUT, "No reply to “the question”");
}

static void test_late_reply_is_dropped(void)
{
    static const Step steps[] = {{"a?\n", "=a\n", .delay_ms = 800}, {"b?\n", "=b\n"}, {0}};
    g_autoptr(FrLink) link = fr_link_new(script_new(steps, 0), (FrLinkSettings){0}, NULL);

    assert_answers(link, "a?\n", 0, NULL);
    assert_answers(link, "b?\n", 0, "=b\n");
}

static void test_timeout_grows_on_a_slow_line(void)
{
    static const Step steps[] = {{"a?\n", "=a\n", .delay_ms = 3500}, {0}};
    g_autoptr(FrLink) fast = fr_link_new(script_new(steps, 0), (FrLinkSettings){.line = {115200}}, NULL);
    g_autoptr(FrLink) slow = fr_link_new(script_new(steps, 0), (FrLinkSettings){.line = {300}}, NULL);

    assert_answers(fast, "a?\n", 0, NULL);
    assert_answers(slow, "a?\n", 0, "=a\n");
}

static void test_polling_cannot_push_out_the_rest(void)
{
    g_autoptr(FrTap) tap = fr_tap_new(3);

    for (guint8 i = 0; i < 100; i++)
        fr_tap_add(tap, FR_TRAFFIC_SENT, i > 0, &i, 1);

    g_autoptr(GPtrArray) frames = fr_tap_take(tap);
    g_assert_cmpuint(frames->len, ==, 4);
    g_assert_false(((FrTraffic *)frames->pdata[0])->polling);
}

static void test_port_is_set_exactly_locked_and_released(void)
{
    static const guint speeds[] = {1200, 7200, 14400, 19200, 28800, 76800, 153600, 307200};
    FrPty *pty = fr_pty_new(NULL);
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
        FrTransport *port = fr_transport_open_serial(pty->path, (FrLine){speeds[i]}, NULL);
        struct termios2 settings;
        int exclusive;

        g_assert_cmpint(ioctl(pty->slave, TCGETS2, &settings), ==, 0);
        g_assert_cmpuint(settings.c_ospeed, ==, speeds[i]);
        g_assert_null(fr_transport_open_serial(pty->path, (FrLine){9600}, &error));
        assert_fails(error, FR_ERROR_PORT, "is busy");
        g_assert_true(ioctl(pty->slave, TIOCGEXCL, &exclusive) == 0 && exclusive);
        port->free(port);
        g_assert_true(ioctl(pty->slave, TIOCGEXCL, &exclusive) == 0 && !exclusive);
    }
    fr_pty_free(pty);
}

static void test_sandbox_limit_is_told_from_a_group_problem(void)
{
    g_autofree char *hidden = fr_port_explain_failure("/dev/ttyUSB9", ENOENT, TRUE);
    g_autofree char *forbidden = fr_port_explain_failure("/dev/null", EACCES, TRUE);

    assert_contains(hidden, "flatpak override --user --device=all");
    assert_contains(forbidden, "usermod -aG dialout");
    g_assert_null(strstr(forbidden, "flatpak"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/echo-junk-and-reports-in-any-pieces", test_echo_junk_and_reports_in_any_pieces);
    g_test_add_func("/a-reply-that-equals-its-request", test_a_reply_that_equals_its_request);
    g_test_add_func("/repeats-only-what-is-safe", test_repeats_only_what_is_safe);
    g_test_add_func("/late-reply-is-dropped", test_late_reply_is_dropped);
    g_test_add_func("/timeout-grows-on-a-slow-line", test_timeout_grows_on_a_slow_line);
    g_test_add_func("/polling-cannot-push-out-the-rest", test_polling_cannot_push_out_the_rest);
    g_test_add_func("/port-is-set-exactly-locked-and-released", test_port_is_set_exactly_locked_and_released);
    g_test_add_func("/sandbox-limit-is-told-from-a-group-problem",
                    test_sandbox_limit_is_told_from_a_group_problem);
    return g_test_run();
}
