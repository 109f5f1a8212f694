#include "service/backups.h"

#include "link/ports.h"
#include "service/unit.h"

#include <string.h>

static char *device_folder(const FrDevice *device)
{
    g_autofree char *relative = g_build_filename("backups", device->id, NULL);
    return fr_user_path(relative);
}

static char *unit_name(const FrUnit *unit)
{
    g_autofree char *port = fr_port_stable_path(unit->address->port);
    const char *number = fr_values_text(unit->address->values, "unit");
    const char *path = fr_values_text(unit->address->values, "path");
    const char *by_id = strstr(port, "/by-id/");
    const char *place = by_id ? by_id + strlen("/by-id/") : port;
    /* Units on one bus share a port. A transit path takes the place of the number. */
    g_autofree char *name = path && *path ? g_strconcat(place, "-path-", path, NULL)
                                          : g_strconcat(place, number ? "-unit-" : NULL, number, NULL);

    return fr_text_to_file_name(name);
}

const FrFormat *fr_backup_format(const FrProgramKind *kind)
{
    const FrFormat *format = kind->formats;

    while (!format->write)
        format++;
    return format;
}

char *fr_backup_time_text(const FrBackup *backup)
{
    g_autoptr(GDateTime) local = g_date_time_to_local(backup->time);
    return g_date_time_format(local, "%F %T");
}

gboolean fr_is_backup(const FrDevice *device, const char *path)
{
    g_autofree char *folder = device_folder(device);
    g_autoptr(GFile) backups = g_file_new_for_path(folder);
    g_autoptr(GFile) file = g_file_new_for_path(path);

    return g_file_has_prefix(file, backups);
}

char *fr_backup_save(const FrUnit *unit, const FrProgram *program, GError **error)
{
    const FrFormat *format = fr_backup_format(program->kind);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *stamp = g_date_time_format(now, "%Y%m%dT%H%M%S.%fZ");
    g_autofree char *folder = device_folder(unit->device);
    g_autofree char *name = unit_name(unit);
    g_autofree char *path = g_strdup_printf("%s/%s/%s.%s", folder, name, stamp, format->extension);
    g_autoptr(GBytes) bytes = format->write(program, error);

    return bytes && fr_file_save_with_folders(path, bytes, error) ? g_steal_pointer(&path) : NULL;
}

static void free_backup(gpointer data)
{
    FrBackup *backup = data;
    g_free(backup->path);
    g_free(backup->unit);
    g_date_time_unref(backup->time);
    g_free(backup);
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare((*(FrBackup *const *)b)->time, (*(FrBackup *const *)a)->time);
}

static void add_backups(GPtrArray *backups, const FrDevice *device, const char *folder)
{
    g_autoptr(GPtrArray) paths = fr_folder_list(folder);

    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i], *name = strrchr(path, '/') + 1;
        const FrProgramKind *kind = NULL;
        g_autofree char *stamp = g_strndup(name, strcspn(name, "Z") + 1);
        GDateTime *time = fr_format_for_writing(device, path, &kind, NULL)
                              ? g_date_time_new_from_iso8601(stamp, NULL)
                              : NULL;

        if (time)
            g_ptr_array_add(backups, g_memdup2(&(FrBackup){g_strdup(path), g_path_get_basename(folder), time},
                                               sizeof(FrBackup)));
    }
}

GPtrArray *fr_backups_list(const FrDevice *device)
{
    GPtrArray *backups = g_ptr_array_new_with_free_func(free_backup);
    g_autofree char *folder = device_folder(device);
    g_autoptr(GPtrArray) units = fr_folder_list(folder);

    for (guint i = 0; i < units->len; i++)
        add_backups(backups, device, units->pdata[i]);
    g_ptr_array_sort(backups, newest_first);
    return backups;
}

char *fr_backup_latest(const FrUnit *unit, const FrProgramKind *kind)
{
    g_autoptr(GPtrArray) backups = fr_backups_list(unit->device);
    g_autofree char *name = unit_name(unit);

    for (guint i = 0; i < backups->len; i++) {
        const FrBackup *backup = backups->pdata[i];
        if (g_str_equal(backup->unit, name) && fr_format_for_writing(unit->device, backup->path, &kind, NULL))
            return g_strdup(backup->path);
    }
    return NULL;
}
