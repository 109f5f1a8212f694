#include "link/line.h"

#include "base/error.h"

/* termios2 takes any speed as a number. It cannot share a file with <termios.h>. */
#include <asm/termbits.h>
#include <errno.h>
#include <glib/gi18n.h>
#include <sys/ioctl.h>

/* A UART still frames correctly when its divider is this close. */
enum {
    SPEED_TOLERANCE_PERCENT = 2
};

/* Other programs that look at the port understand only these. */
static tcflag_t speed_flag(guint baud)
{
    static const struct {
        guint baud;
        tcflag_t flag;
    } standard[] = {{1200, B1200},     {2400, B2400},    {4800, B4800},   {9600, B9600},
                    {19200, B19200},   {38400, B38400},  {57600, B57600}, {115200, B115200},
                    {230400, B230400}, {460800, B460800}};

    for (gsize i = 0; i < G_N_ELEMENTS(standard); i++)
        if (standard[i].baud == baud)
            return standard[i].flag;
    return BOTHER;
}

gboolean fr_line_apply(FrLine line, int fd, GError **error)
{
    struct termios2 settings = {
        .c_iflag = IGNBRK,
        .c_cflag = CS8 | CREAD | CLOCAL | speed_flag(line.baud) | (line.two_stop_bits ? CSTOPB : 0) |
                   (line.parity != FR_PARITY_NONE ? PARENB : 0) | (line.parity == FR_PARITY_ODD ? PARODD : 0),
        .c_cc = {[VMIN] = 1},
        .c_ispeed = line.baud,
        .c_ospeed = line.baud,
    };

    if (ioctl(fd, TCSETS2, &settings) != 0 || ioctl(fd, TCGETS2, &settings) != 0)
        return fr_fail(error, FR_ERROR_PORT, _("The port cannot be set to %u baud: %s"), line.baud,
                       g_strerror(errno));
    if (ABS((gint64)settings.c_ospeed - line.baud) * 100 > (gint64)line.baud * SPEED_TOLERANCE_PERCENT)
        return fr_fail(error, FR_ERROR_PORT, _("The adapter cannot do %u baud; it offers %u"), line.baud,
                       settings.c_ospeed);
    ioctl(fd, TCFLSH, TCIFLUSH);
    return TRUE;
}

gint64 fr_line_time(FrLine line, gsize count)
{
    gint64 bits = 10 + (line.parity != FR_PARITY_NONE) + (line.two_stop_bits ? 1 : 0);
    return line.baud ? (gint64)count * bits * G_USEC_PER_SEC / line.baud : 0;
}
