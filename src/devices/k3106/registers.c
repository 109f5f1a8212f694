#include "devices/k3106/registers.h"

#include "base/csv.h"
#include "base/error.h"
#include "base/number.h"
#include "common/modbus.h"
#include "devices/k3106/asm/kind.h"
#include "service/upload.h"

#include <glib/gi18n.h>

static const char *const columns[] = {"register", "value", NULL};

gboolean fr_k3106_register_parse(const char *text, guint *number, GError **error)
{
    gint64 value;

    text += strspn(text, " ");
    if (!fr_parse_integer(text + (g_ascii_tolower(*text) == 'r'), 0, K3106_REGISTERS - 1, &value, error))
        return FALSE;
    *number = (guint)value;
    return TRUE;
}

/* The file. */

static int compare_readings(gconstpointer one, gconstpointer other)
{
    return (int)((const FrReading *)one)->signal - (int)((const FrReading *)other)->signal;
}

static gboolean read_register(FrCsv *csv, int column, guint *number, GError **error)
{
    gint64 value;

    if (g_ascii_tolower(*fr_csv_cell(csv, column)) == 'r')
        return fr_k3106_register_parse(fr_csv_cell(csv, column), number, error);
    if (!fr_csv_integer(csv, column, 0, K3106_REGISTERS - 1, &value, error))
        return FALSE;
    *number = (guint)value;
    return TRUE;
}

static void read_row(FrCsv *csv, GArray *readings, guint *lines, FrDiagnostics *diagnostics)
{
    int register_column = fr_csv_column(csv, columns[0]), value_column = fr_csv_column(csv, columns[1]);
    FrPlace place = fr_csv_place(csv, register_column);
    g_autoptr(GError) error = NULL;
    guint number;
    gint64 value;

    if (!read_register(csv, register_column, &number, &error)) {
        fr_diagnostics_error(diagnostics, place, _("Register: %s"), error->message);
    } else if (!fr_csv_integer(csv, value_column, G_MININT16, G_MAXUINT16, &value, &error)) {
        fr_diagnostics_error(diagnostics, fr_csv_place(csv, value_column), _("Value: %s"), error->message);
    } else if (lines[number]) {
        fr_diagnostics_error(diagnostics, place, _("Register %u is already on line %u"), number,
                             lines[number]);
    } else {
        lines[number] = place.line;
        g_array_append_vals(readings, &(FrReading){FR_SIGNAL(FR_K3106_REGISTER, number), (guint16)value}, 1);
    }
}

static gpointer read_csv(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    guint errors_before = fr_diagnostics_error_count(diagnostics);
    g_autoptr(FrCsv) csv = fr_csv_open(source, columns, diagnostics);
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(FrReading));
    g_autofree guint *lines = g_new0(guint, K3106_REGISTERS);

    while (csv && fr_csv_next(csv))
        read_row(csv, readings, lines, diagnostics);
    if (fr_diagnostics_error_count(diagnostics) == errors_before && readings->len == 0)
        fr_diagnostics_error(diagnostics, (FrPlace){source->path, 1, 1}, _("The file holds no registers"));
    g_array_sort(readings, compare_readings);
    return fr_diagnostics_error_count(diagnostics) == errors_before ? g_steal_pointer(&readings) : NULL;
}

static gboolean recognise_csv(const FrSource *source)
{
    g_autoptr(FrCsv) csv = fr_csv_open(source, columns, NULL);
    return csv != NULL;
}

static GBytes *write_csv(const FrProgram *program, GError **error)
{
    const GArray *readings = program->data;
    GString *text = g_string_new("register,value\n");

    for (guint i = 0; i < readings->len; i++) {
        const FrReading *reading = &g_array_index(readings, FrReading, i);
        g_string_append_printf(text, "%u,%d\n", FR_SIGNAL_NUMBER(reading->signal), reading->value);
    }
    return g_string_free_to_bytes(text);
}

/* The unit. */

static GArray *parse_range(const char *text, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(*text ? text : " ", "..", 2);
    guint first, last;

    if (!fr_k3106_register_parse(ends[0], &first, error) ||
        !fr_k3106_register_parse(ends[ends[1] ? 1 : 0], &last, error))
        return NULL;
    if (first > last) {
        fr_fail(error, FR_ERROR_INVALID, _("A range must go upwards, as r16..r31 does"));
        return NULL;
    }

    GArray *readings = g_array_new(FALSE, FALSE, sizeof(FrReading));
    for (; first <= last; first++)
        g_array_append_vals(readings, &(FrReading){FR_SIGNAL(FR_K3106_REGISTER, first), 0}, 1);
    return readings;
}

gboolean fr_k3106_check_range(const char *text, GError **error)
{
    g_autoptr(GArray) readings = parse_range(text, error);
    return readings != NULL;
}

/* Takes `readings`, and returns them filled in. */
static GArray *fill(FrUnit *unit, GArray *readings, GError **error)
{
    if (readings && !fr_unit_get(unit, readings, error))
        g_clear_pointer(&readings, g_array_unref);
    return readings;
}

FrProgram *fr_k3106_registers_read(FrUnit *unit, const char *range, GError **error)
{
    GArray *readings = fill(unit, parse_range(range, error), error);
    return readings ? fr_program_new(unit->device, unit->model, &fr_k3106_registers_kind, readings) : NULL;
}

/* A backup holds only what the upload will overwrite, so restoring it leaves a program's other registers
 * alone. */
static gpointer download(FrUnit *unit, const FrUpload *upload, GError **error)
{
    return fill(unit, upload ? g_array_copy(upload->program->data) : parse_range("0..4095", error), error);
}

static gboolean review(FrUpload *upload, GError **error)
{
    const GArray *held = upload->previous->data, *wanted = upload->program->data;

    for (guint i = 0; i < wanted->len; i++) {
        const FrReading *old = &g_array_index(held, FrReading, i),
                        *new = &g_array_index(wanted, FrReading, i);
        g_autofree char *before = g_strdup_printf("%d", old->value),
                        *after = g_strdup_printf("%d", new->value);

        if (old->value != new->value)
            fr_upload_add_change(upload, fr_signal_name(fr_k3106_signals, new->signal), before, after);
    }
    fr_upload_warn(upload,
                   _("A running program sees the new values at once, and may switch outputs because of them. "
                     "Registers are not kept through a power cut."));
    return TRUE;
}

static gboolean write_values(FrUpload *upload, GError **error)
{
    const GArray *wanted = upload->program->data;
    g_autoptr(GArray) piece = g_array_new(FALSE, FALSE, sizeof(FrReading));

    fr_upload_set_state(upload,
                        _("Some of the registers may hold their new values, and some their old ones."));
    for (guint done = 0; done < wanted->len; done += piece->len) {
        g_array_append_vals(g_array_set_size(piece, 0), &g_array_index(wanted, FrReading, done),
                            MIN(wanted->len - done, FW_MODBUS_MAX_WRITE));
        if (!fr_unit_set(upload->unit, piece, error))
            return FALSE;
        fr_unit_progress(upload->unit, done + piece->len, wanted->len);
    }
    return TRUE;
}

static gboolean verify(FrUpload *upload, GError **error)
{
    const GArray *wanted = upload->program->data;
    g_autoptr(GArray) held = NULL;

    fr_upload_set_state(upload, _("The unit accepted every value."));
    held = download(upload->unit, upload, error);
    for (guint i = 0; held && i < wanted->len; i++) {
        const FrReading *now = &g_array_index(held, FrReading, i),
                        *written = &g_array_index(wanted, FrReading, i);

        if (now->value != written->value)
            return fr_fail(error, FR_ERROR_REFUSED,
                           _("%s reads back as %d, not %d. The unit’s program may be changing it"),
                           fr_signal_name(fr_k3106_signals, now->signal), now->value, written->value);
    }
    if (held)
        fr_upload_set_state(upload, _("The registers hold the file’s values, which were read back."));
    return held != NULL;
}

static const FrFormat formats[] = {{"csv", N_("K-3106 registers"), 0, read_csv, write_csv, recognise_csv},
                                   {0}};

static const FrUploadStep steps[] = {
    {N_("Writing the registers"), 1, write_values},
    {N_("Reading back and comparing"), 1, verify},
    {0},
};

const FrProgramKind fr_k3106_registers_kind = {
    .title = N_("Registers"),
    .formats = formats,
    .free = (GDestroyNotify)g_array_unref,
    .download = download,
    .review = review,
    .steps = steps,
};
