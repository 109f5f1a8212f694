#include "link/ports.h"

#include "base/files.h"
#include "base/text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <grp.h>
#include <libserialport.h>
#include <stdlib.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum {
    FIRST_PTY_MAJOR = 136,
    LAST_PTY_MAJOR = 143
};

static void free_port(gpointer data)
{
    FrPort *port = data;
    g_free(port->path);
    g_free(port->stable_path);
    g_free(port->description);
    g_free(port->usb_id);
    g_free(port);
}

static int compare_ports(gconstpointer a, gconstpointer b)
{
    const FrPort *first = *(FrPort *const *)a, *second = *(FrPort *const *)b;
    int by_kind = (first->usb_id == NULL) - (second->usb_id == NULL);
    return by_kind ? by_kind : strverscmp(first->path, second->path);
}

GPtrArray *fr_ports_list(void)
{
    GPtrArray *ports = g_ptr_array_new_with_free_func(free_port);
    struct sp_port **found;

    if (sp_list_ports(&found) != SP_OK)
        return ports;
    for (struct sp_port **each = found; *each; each++) {
        FrPort *port = g_new0(FrPort, 1);
        int vendor, product;

        port->path = g_strdup(sp_get_port_name(*each));
        port->stable_path = fr_port_stable_path(port->path);
        port->description = fr_text_printable(sp_get_port_description(*each), G_MAXSIZE);
        if (sp_get_port_transport(*each) == SP_TRANSPORT_USB &&
            sp_get_port_usb_vid_pid(*each, &vendor, &product) == SP_OK)
            port->usb_id = g_strdup_printf("%04x:%04x", (guint)vendor, (guint)product);
        g_ptr_array_add(ports, port);
    }
    sp_free_port_list(found);
    g_ptr_array_sort(ports, compare_ports);
    return ports;
}

/* Most computers list a port of their own, so a missing adapter seldom leaves the list empty. */
const char *fr_ports_hint(const GPtrArray *ports)
{
    if (ports->len > 0 && ((const FrPort *)ports->pdata[0])->usb_id)
        return NULL;
    if (ports->len > 0)
        return _("No USB adapter was found. Check its cable. If it appears and vanishes, "
                 "brltty or ModemManager may be claiming it.");
    return _("No serial port was found. Check the cable and the adapter. If a port appears and vanishes, "
             "brltty or ModemManager may be claiming it.");
}

char *fr_port_stable_path(const char *path)
{
    g_autofree char *target = realpath(path, NULL);
    g_autoptr(GPtrArray) names = fr_folder_list("/dev/serial/by-id");

    for (guint i = 0; target && i < names->len; i++) {
        g_autofree char *named = realpath(names->pdata[i], NULL);
        if (g_strcmp0(named, target) == 0)
            return g_strdup(names->pdata[i]);
    }
    return g_strdup(path);
}

gboolean fr_port_is_pseudo_terminal(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 && S_ISCHR(status.st_mode) &&
           major(status.st_rdev) >= FIRST_PTY_MAJOR && major(status.st_rdev) <= LAST_PTY_MAJOR;
}

static char *read_process_file(const char *process, const char *name, const char *entry)
{
    g_autofree char *path = g_build_filename(process, name, entry, NULL);
    char *contents = NULL;
    return g_file_get_contents(path, &contents, NULL, NULL) ? contents : g_strdup("");
}

/* Whoever serves a pseudo-terminal keeps its far end open too, and is a holder only with a lock. */
static gboolean process_holds(const char *process, const char *target)
{
    g_autofree char *folder = g_build_filename(process, "fd", NULL);
    g_autoptr(GPtrArray) descriptors = fr_folder_list(folder);
    gboolean has_port = FALSE, serves_terminals = FALSE;

    for (guint i = 0; i < descriptors->len; i++) {
        g_autofree char *file = g_file_read_link(descriptors->pdata[i], NULL);
        serves_terminals |= file && g_str_has_suffix(file, "/ptmx");
        if (g_strcmp0(file, target) == 0) {
            g_autofree char *info =
                read_process_file(process, "fdinfo", strrchr(descriptors->pdata[i], '/') + 1);
            if (strstr(info, "\nlock:"))
                return TRUE;
            has_port = TRUE;
        }
    }
    return has_port && !(serves_terminals && fr_port_is_pseudo_terminal(target));
}

char *fr_port_find_holder(const char *path)
{
    g_autofree char *target = realpath(path, NULL);
    g_autoptr(GPtrArray) processes = fr_folder_list("/proc");

    for (guint i = 0; target && i < processes->len; i++) {
        const char *process = processes->pdata[i];
        gint64 pid = g_ascii_strtoll(process + strlen("/proc/"), NULL, 10);
        if (pid > 0 && pid != getpid() && process_holds(process, target)) {
            g_autofree char *command = read_process_file(process, "comm", NULL);
            return g_strdup_printf(_("%s (process %d)"), g_strchomp(command), (int)pid);
        }
    }
    return NULL;
}

gboolean fr_in_sandbox(void)
{
    return g_file_test("/.flatpak-info", G_FILE_TEST_EXISTS);
}

static char *explain_permission(const char *path, gboolean sandboxed)
{
    GStatBuf status;
    const struct group *group = g_stat(path, &status) == 0 ? getgrgid(status.st_gid) : NULL;

    /* The sandbox maps the host's groups to "nobody", so the name cannot be read there. */
    if (sandboxed || !group)
        return g_strdup_printf(
            _("No permission for %s. Your user is not in the group that owns it, usually dialout: "
              "run “sudo usermod -aG dialout $USER” in a terminal, then log in again"),
            path);
    return g_strdup_printf(_("No permission for %s, which belongs to the group %s. "
                             "Run “sudo usermod -aG %s $USER”, then log in again"),
                           path, group->gr_name, group->gr_name);
}

char *fr_port_explain_failure(const char *path, int cause, gboolean sandboxed)
{
    g_autofree char *holder = cause == EBUSY ? fr_port_find_holder(path) : NULL;

    if (holder)
        return g_strdup_printf(_("%s is busy: %s has it open"), path, holder);
    if (cause == EBUSY)
        return g_strdup_printf(_("%s is busy: another connection or program has it open"), path);
    if (cause == EACCES || cause == EPERM)
        return explain_permission(path, sandboxed);
    if (cause == ENOENT && sandboxed)
        return g_strdup_printf(_("There is no port %s in the Flatpak sandbox. If it is plugged in, run "
                                 "“flatpak override --user --device=all org.ferrule.Ferrule”"),
                               path);
    if (cause == ENOENT)
        return g_strdup_printf(_("There is no port %s; check the name and the cable"), path);
    if (cause == ENOTTY || cause == EISDIR)
        return g_strdup_printf(_("%s is not a serial port"), path);
    return g_strdup_printf(_("Cannot open %s: %s"), path, g_strerror(cause));
}
