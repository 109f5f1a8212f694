/* Preloaded into ferrulectl, it makes pseudo-terminals pass for serial adapters. They have no modem lines and
 * no entry in sysfs, so libserialport would refuse them, and the way that real ports open would go untested.
 */
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum {
    USB_SERIAL_MAJOR = 188
};

static int has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Any link will do for the missing entry. */
static const char *in_sysfs(const char *path)
{
    return has_prefix(path, "/sys/class/tty/pts/") ? "/proc/self" : path;
}

int stat64(const char *path, struct stat64 *status)
{
    int result = fstatat64(AT_FDCWD, path, status, 0);

    if (result == 0 && has_prefix(path, "/dev/pts/"))
        status->st_rdev = makedev(USB_SERIAL_MAJOR, 0);
    return result;
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    return readlinkat(AT_FDCWD, in_sysfs(path), target, size);
}

int lstat64(const char *path, struct stat64 *status)
{
    return fstatat64(AT_FDCWD, in_sysfs(path), status, AT_SYMLINK_NOFOLLOW);
}

/* The name that Debian 12's build of the library calls. */
int old_lstat(int version, const char *path, struct stat64 *status) __asm__("__lxstat");

int old_lstat(int version, const char *path, struct stat64 *status)
{
    return lstat64(path, status);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TIOCMGET)
        *(int *)argument = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return (int)syscall(SYS_ioctl, fd, request, argument);
}
