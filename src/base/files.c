#include "base/files.h"

#include "base/error.h"
#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    FIRST_ROOM = 4096
};

/* Returns 0 or an errno, which is EFBIG past the limit. A device or a pipe does not tell its size ahead. */
static int read_all(int fd, gsize limit, char **contents, gsize *size)
{
    struct stat status;
    gsize room = 0;

    if (fstat(fd, &status) != 0)
        return errno;
    while (MAX(*size, (gsize)status.st_size) <= limit) {
        if (*size == room) {
            room = room ? MIN(2 * room, limit + 1) : MAX((gsize)status.st_size + 1, FIRST_ROOM);

            char *larger = g_try_realloc(*contents, room);
            if (!larger)
                return ENOMEM;
            *contents = larger;
        }

        gssize count = read(fd, *contents + *size, room - *size);
        if (count == 0)
            return 0;
        if (count < 0 && errno != EINTR)
            return errno;
        *size += (gsize)MAX(count, 0);
    }
    return EFBIG;
}

GBytes *fr_file_read(const char *path, gsize limit, GError **error)
{
    g_autofree char *contents = NULL;
    gsize size = 0;
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    int cause = fd >= 0 ? read_all(fd, limit, &contents, &size) : errno;

    if (fd >= 0)
        close(fd);
    if (cause == 0)
        return g_bytes_new_take(g_steal_pointer(&contents), size);

    g_autofree char *most = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
    if (cause == EFBIG)
        fr_fail(error, FR_ERROR_INVALID, _("%s is too large: the limit is %s"), path, most);
    else
        fr_fail(error, FR_ERROR_INVALID, _("Cannot read %s: %s"), path, g_strerror(cause));
    return NULL;
}

static gboolean write_all(int fd, GBytes *bytes)
{
    gsize size;
    const guint8 *data = g_bytes_get_data(bytes, &size);

    for (gsize done = 0; done < size;) {
        gssize count = write(fd, data + done, size - done);
        if (count >= 0)
            done += (gsize)count;
        else if (errno != EINTR)
            return FALSE;
    }
    return TRUE;
}

/* Each of these two returns 0 or an errno. */
static int write_in_place(const char *path, GBytes *bytes)
{
    int fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    int cause = fd >= 0 && write_all(fd, bytes) ? 0 : errno;

    if (fd >= 0)
        close(fd);
    return cause;
}

/* g_file_set_contents() would lose the mode, and name its temporary file in the error. */
static int replace(const char *path, GBytes *bytes, const GStatBuf *old)
{
    g_autofree char *temporary = g_strconcat(path, ".XXXXXX", NULL);

    if (old && g_access(path, W_OK) != 0)
        return errno;
    int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;
    if (old)
        fchmod(fd, old->st_mode & 0777);
    int cause = write_all(fd, bytes) && fsync(fd) == 0 && g_rename(temporary, path) == 0 ? 0 : errno;
    close(fd);
    if (cause)
        g_unlink(temporary);
    return cause;
}

gboolean fr_file_save(const char *path, GBytes *bytes, GError **error)
{
    GStatBuf status;
    gboolean exists = g_stat(path, &status) == 0;
    g_autofree char *target = realpath(path, NULL);
    int cause = exists && !S_ISREG(status.st_mode)
                    ? write_in_place(path, bytes)
                    : replace(target ? target : path, bytes, exists ? &status : NULL);

    return cause == 0 || fr_fail(error, FR_ERROR_INVALID, _("Cannot save %s: %s"), path, g_strerror(cause));
}

gboolean fr_file_save_with_folders(const char *path, GBytes *bytes, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);

    if (g_mkdir_with_parents(folder, 0700) != 0)
        return fr_fail(error, FR_ERROR_INVALID, _("Cannot save %s: %s"), path, g_strerror(errno));
    return fr_file_save(path, bytes, error);
}

gboolean fr_path_has_extension(const char *path, const char *extension)
{
    gsize length = strlen(path), tail = strlen(extension);
    return length > tail && path[length - tail - 1] == '.' &&
           g_ascii_strcasecmp(path + length - tail, extension) == 0;
}

static int compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GPtrArray *fr_folder_list(const char *folder)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    for (const char *name; dir && (name = g_dir_read_name(dir));)
        g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

/* The build tree has `programs` at its top, as the installed data folder has. */
static char *find_data_folder(void)
{
    static const char *const candidates[] = {".", "../share/ferrule", "..", "../.."};
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : "/");

    for (gsize i = 0; i < G_N_ELEMENTS(candidates); i++) {
        g_autofree char *root = g_canonicalize_filename(candidates[i], folder);
        g_autofree char *programs = g_build_filename(root, "programs", NULL);
        if (g_file_test(programs, G_FILE_TEST_IS_DIR))
            return g_steal_pointer(&root);
    }
    return g_strdup(FR_DATA_DIR);
}

char *fr_installed_path(const char *relative)
{
    g_autofree char *root = find_data_folder();
    return g_canonicalize_filename(relative, root);
}

char *fr_user_path(const char *relative)
{
    return g_build_filename(g_get_user_data_dir(), "ferrule", relative, NULL);
}

void fr_set_up_language(void)
{
    g_autofree char *built = fr_installed_path("po");
    g_autofree char *installed = fr_installed_path("../locale");

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, g_file_test(built, G_FILE_TEST_IS_DIR) ? built : installed);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
