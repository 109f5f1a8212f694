#include "service/compare.h"

#include "base/error.h"
#include "service/backups.h"
#include "sim/sim-transport.h"

#include <glib/gi18n.h>

/* Lines taken out and put in at one place, beyond which they are only paired. */
enum {
    LONGEST_EDIT = 100
};

/* A unit may have held a program that would not pass the check, and its backup is still worth comparing. */
static FrProgram *load(const FrDevice *device, const FrModel *model, const char *path, GError **error)
{
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrSource) source = fr_source_read(path, error);
    g_autoptr(FrProgram) program = source ? fr_program_parse(device, model, source, diagnostics) : NULL;

    if (!source || (!(program && fr_is_backup(device, path)) && !fr_diagnostics_pass(diagnostics, error)))
        return NULL;
    return g_steal_pointer(&program);
}

/* The device's own review words the differences best, so a simulated unit is asked for it. */
static GPtrArray *rehearse(FrProgram *first, FrProgram *second)
{
    char port[] = "simulator";
    g_autoptr(FrSim) sim = fr_sim_new(first->device->board->core, first->model->core_model);
    g_autoptr(FrUnit) unit = fr_unit_open_on(first->device, fr_transport_new_for_sim(sim, 0),
                                             &(FrAddress){.port = port}, NULL, NULL, NULL);
    g_autoptr(FrUpload) before = fr_upload_new(first);
    g_autoptr(FrUpload) after = fr_upload_new(second);

    return unit && fr_upload_rehearse(before, after, unit, NULL) ? g_ptr_array_ref(after->changes) : NULL;
}

static char **split_lines(GBytes *bytes)
{
    g_autofree char *text = fr_text_decode(bytes, NULL, NULL);
    return g_strsplit(text ? g_strchomp(text) : "", "\n", -1);
}

/* The program as its backup would hold it: in the editable format where that can be had from there. */
static char **plain_lines(const FrProgram *program, GError **error)
{
    const FrFormat *kept = fr_backup_format(program->kind);
    g_autoptr(GBytes) bytes = kept->write(program, error);
    if (!bytes)
        return NULL;

    g_autofree char *name = g_strconcat("backup.", kept->extension, NULL);
    g_autofree char *text = fr_text_decode(bytes, NULL, NULL);
    g_autoptr(FrSource) source = fr_source_new_from_text(name, text ? text : "");
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrProgram) reread = fr_program_parse(program->device, program->model, source, diagnostics);

    for (const FrFormat *format = program->kind->formats; reread && format->extension; format++) {
        g_autoptr(GBytes) edited = format->flags & FR_FORMAT_EDITABLE ? format->write(reread, NULL) : NULL;
        if (edited)
            return split_lines(edited);
    }
    return split_lines(bytes);
}

static guint count_up_to(char **lines, guint most)
{
    guint count = 0;

    while (count < most && lines[count])
        count++;
    return count;
}

/* Finds the fewest lines to pass over on each side before the texts agree again, or both end. */
static void measure_edit(char **before, char **after, guint *removed, guint *added)
{
    guint before_left = count_up_to(before, LONGEST_EDIT), after_left = count_up_to(after, LONGEST_EDIT);

    for (guint total = 1; total <= LONGEST_EDIT; total++) {
        for (*removed = 0; *removed <= MIN(total, before_left); ++*removed) {
            *added = total - *removed;
            if (*added <= after_left && g_strcmp0(before[*removed], after[*added]) == 0)
                return;
        }
    }
    *removed = MIN(before_left, 1);
    *added = MIN(after_left, 1);
}

static void list_differences(FrUpload *upload, char **before, char **after)
{
    for (char **top = after; *before || *after;) {
        guint removed = 1, added = 1;
        gboolean differ = g_strcmp0(*before, *after) != 0;

        if (differ)
            measure_edit(before, after, &removed, &added);
        for (guint i = 0; differ && i < MAX(removed, added); i++) {
            g_autofree char *what = g_strdup_printf(_("Line %d"), (int)(after - top + MIN(i, added) + 1));
            fr_upload_add_change(upload, what, i < removed ? before[i] : "—", i < added ? after[i] : "—");
        }
        before += removed;
        after += added;
    }
}

/* For a unit that cannot be read back, or that the first file puts out of reach. */
static GPtrArray *compare_as_text(FrProgram *first, FrProgram *second, GError **error)
{
    g_auto(GStrv) before = plain_lines(first, error);
    g_auto(GStrv) after = before ? plain_lines(second, error) : NULL;
    g_autoptr(FrUpload) upload = fr_upload_new(second);

    if (!after)
        return NULL;
    list_differences(upload, before, after);
    return g_ptr_array_ref(upload->changes);
}

GPtrArray *fr_compare_files(const FrDevice *device, const FrModel *model, const char *first,
                            const char *second, GError **error)
{
    g_autoptr(FrProgram) before = load(device, model, first, error);
    g_autoptr(FrProgram) after = before ? load(device, model, second, error) : NULL;

    if (!after)
        return NULL;
    if (before->kind->steps != after->kind->steps) {
        fr_fail(error, FR_ERROR_INVALID,
                _("These hold different things, “%s” and “%s”, and cannot be compared"),
                _(before->kind->title), _(after->kind->title));
        return NULL;
    }

    GPtrArray *changes = before->kind->download ? rehearse(before, after) : NULL;
    return changes ? changes : compare_as_text(before, after, error);
}
