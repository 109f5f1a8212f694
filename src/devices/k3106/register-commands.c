#include "devices/k3106/registers.h"

#include "base/error.h"
#include "devices/k3106/asm/kind.h"
#include "devices/k3106/value.h"
#include "service/unit.h"

#include <glib/gi18n.h>

static gboolean check_register(const char *text, GError **error)
{
    return fr_k3106_register_parse(text, &(guint){0}, error);
}

static gboolean check_scale(const char *text, GError **error)
{
    return fr_k3106_scale_parse(text, &(double){0}, error);
}

#define REGISTER_FIELD                                                                                       \
    {                                                                                                        \
        "register", N_("Register"), FR_FIELD_TEXT, .validate = check_register                                \
    }
#define FORMAT_FIELD                                                                                         \
    {                                                                                                        \
        "format", N_("Format"), FR_FIELD_CHOICE, "decimal", .choices = fr_k3106_notation_ids                 \
    }
#define SCALE_FIELD                                                                                          \
    {                                                                                                        \
        "scale", N_("Scale"), FR_FIELD_TEXT, "1", .validate = check_scale                                    \
    }

const FrField fr_k3106_show_fields[] = {REGISTER_FIELD, FORMAT_FIELD, SCALE_FIELD, {0}};
const FrField fr_k3106_put_fields[] = {
    REGISTER_FIELD, {"value", N_("Value"), FR_FIELD_TEXT}, FORMAT_FIELD, SCALE_FIELD, {0}};
const FrField fr_k3106_save_fields[] = {
    {"range", N_("Registers"), FR_FIELD_TEXT, .validate = fr_k3106_check_range},
    {"file", N_("CSV file"), FR_FIELD_TEXT},
    {0},
};

gboolean fr_k3106_run_save(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    g_autoptr(FrProgram) program = fr_k3106_registers_read(unit, fr_values_text(values, "range"), error);

    if (!program || !fr_program_save(program, fr_values_text(values, "file"), error))
        return FALSE;
    fr_facts_add_number(results, "saved", _("Registers saved"), ((GArray *)program->data)->len, NULL);
    return TRUE;
}

GArray *fr_k3106_readings_new(guint first, guint count, const guint16 *words, GError **error)
{
    if (first + count > K3106_REGISTERS) {
        fr_fail(error, FR_ERROR_INVALID, _("This format takes two registers, and r%u is the last"), first);
        return NULL;
    }

    GArray *readings = g_array_new(FALSE, FALSE, sizeof(FrReading));
    for (guint i = 0; i < count; i++)
        g_array_append_vals(readings, &(FrReading){FR_SIGNAL(FR_K3106_REGISTER, first + i), words[i]}, 1);
    return readings;
}

/* The fields have been checked. */
static FrK3106Format format_of(FrValues *values, guint *first)
{
    FrK3106Format format;

    fr_k3106_register_parse(fr_values_text(values, "register"), first, NULL);
    fr_k3106_notation_find(fr_values_text(values, "format"), &format.notation);
    fr_k3106_scale_parse(fr_values_text(values, "scale"), &format.scale, NULL);
    return format;
}

gboolean fr_k3106_run_show(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    guint first;
    FrK3106Format format = format_of(values, &first);
    guint16 words[2] = {0};
    g_autoptr(GArray) readings = fr_k3106_readings_new(first, fr_k3106_format_words(format), words, error);

    if (!readings || !fr_unit_get(unit, readings, error))
        return FALSE;
    for (guint i = 0; i < readings->len; i++)
        words[i] = (guint16)g_array_index(readings, FrReading, i).value;

    const char *name = fr_signal_name(fr_k3106_signals, FR_SIGNAL(FR_K3106_REGISTER, first));
    g_autofree char *text = fr_k3106_value_text(format, words);
    fr_facts_add(results, name, name, text, NULL);
    return TRUE;
}

gboolean fr_k3106_run_put(FrUnit *unit, FrValues *values, FrFacts *results, GError **error)
{
    guint first;
    FrK3106Format format = format_of(values, &first);
    guint16 words[2];
    g_autoptr(GArray) readings =
        fr_k3106_value_parse(format, fr_values_text(values, "value"), words, error)
            ? fr_k3106_readings_new(first, fr_k3106_format_words(format), words, error)
            : NULL;

    return readings && fr_unit_set(unit, readings, error);
}
