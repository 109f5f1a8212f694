/* Usage: bench-first-frame PROGRAM [ARGUMENT...]
 *
 * Starts a program of any toolkit, and prints its process id and the milliseconds until its window has a
 * picture on the X screen. It is left running. */
#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <glib.h>
#include <signal.h>
#include <stdio.h>

enum {
    LOOK_EVERY_US = 1000,
    PATIENCE_S = 60
};

/* A window may be listed before it can be read. */
static int ignore_error(Display *display, XErrorEvent *event)
{
    return 0;
}

/* None while the window manager lists no window. */
static Window only_window(Display *display, Atom list)
{
    unsigned long count = 0, left;
    unsigned char *windows = NULL;

    XGetWindowProperty(display, DefaultRootWindow(display), list, 0, 1, False, XA_WINDOW, &(Atom){0},
                       &(int){0}, &count, &left, &windows);
    Window window = count > 0 ? *(Window *)windows : None;
    XFree(windows);
    return window;
}

/* An unpainted window has one colour all the way down its middle. */
static gboolean has_picture(Display *display, Window window)
{
    XWindowAttributes place;

    if (window == None || !XGetWindowAttributes(display, window, &place))
        return FALSE;

    XImage *column =
        XGetImage(display, window, place.width / 2, 0, 1, (guint)place.height / 2, AllPlanes, ZPixmap);
    gboolean varies = FALSE;
    for (int y = 1; column && y < column->height; y++)
        varies |= XGetPixel(column, 0, y) != XGetPixel(column, 0, 0);
    if (column)
        XDestroyImage(column);
    return varies;
}

int main(int argc, char **argv)
{
    const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL |
                              G_SPAWN_DO_NOT_REAP_CHILD;
    Display *display = XOpenDisplay(NULL);
    g_autoptr(GError) error = NULL;
    GPid child;

    if (!display || argc < 2)
        g_error("It needs a display and a program");
    XSetErrorHandler(ignore_error);

    Atom list = XInternAtom(display, "_NET_CLIENT_LIST", False);
    gint64 deadline = g_get_monotonic_time() + PATIENCE_S * G_TIME_SPAN_SECOND;
    while (only_window(display, list) != None && g_get_monotonic_time() < deadline)
        g_usleep(LOOK_EVERY_US);

    gint64 began = g_get_monotonic_time();
    if (!g_spawn_async(NULL, argv + 1, NULL, flags, NULL, NULL, &child, &error))
        g_error("%s", error->message);
    while (g_get_monotonic_time() < deadline && !has_picture(display, only_window(display, list)))
        g_usleep(LOOK_EVERY_US);
    if (g_get_monotonic_time() >= deadline) {
        kill(child, SIGKILL);
        g_error("%s drew nothing in %d s", argv[1], PATIENCE_S);
    }
    printf("%d %.1f\n", child, (double)(g_get_monotonic_time() - began) / G_TIME_SPAN_MILLISECOND);
    return 0;
}
