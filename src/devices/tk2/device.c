#include "devices/tk2/device.h"

#include "base/error.h"
#include "devices/tk2/compiler.h"
#include "devices/tk2/protocol.h"

#include <glib/gi18n.h>

/* clang-format off */
#define SIGNALS(inputs, outputs, timers, markers) {                                                          \
    [TK2_INPUTS] = {"I", N_("Inputs"), 0, inputs, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_INPUT},                   \
    [TK2_OUTPUTS] = {"Q", N_("Outputs"), 0, outputs, FR_SIGNAL_LOGIC, 0, 1},                                 \
    [TK2_TIMERS] = {"T", N_("Timers"), 0, timers, FR_SIGNAL_LOGIC, 0, 1},                                    \
    [TK2_COUNTERS] = {"C", N_("Counters"), 0, TK2_MOST_COUNTERS, FR_SIGNAL_LOGIC, 0, 1},                     \
    [TK2_MARKERS] = {"M", N_("Markers"), 0, markers, FR_SIGNAL_LOGIC, 0, 1},                                 \
    [FR_TK2_MODE] = {"mode", N_("Mode"), 0, 0, FR_SIGNAL_CODE, 0, TK2_PROGRAMMING, FR_SIGNAL_ON_REQUEST},    \
    [FR_TK2_ERRORS] = {"errors", N_("Errors recorded"), 0, 0, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_ON_REQUEST},  \
    [FR_TK2_WRK_LAMP] = {"wrk_lamp", N_("WRK lamp"), 0, 0, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_ON_REQUEST},     \
    [FR_TK2_PRG_LAMP] = {"prg_lamp", N_("PRG lamp"), 0, 0, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_ON_REQUEST},     \
    {0},                                                                                                     \
}
/* clang-format on */

static const FrSignalGroup signals_24[] = SIGNALS(16, 8, 16, 64);
static const FrSignalGroup signals_12[] = SIGNALS(8, 4, 8, 32);

static const FrModel models[] = {
    {"24", "TK-2-24", TK2_MODEL_24, signals_24},
    {"12", "TK-2-12", TK2_MODEL_12, signals_12},
    {0},
};

const Tk2Model *fr_tk2_limits(const FrModel *model)
{
    return &tk2_models[model->core_model];
}

guint8 fr_tk2_address(FrSignal signal)
{
    return (guint8)(tk2_area_start[FR_SIGNAL_GROUP(signal)] + FR_SIGNAL_NUMBER(signal));
}

static GBytes *write_hex_as_it_came(const FrProgram *program, GError **error)
{
    return ((const FrTk2Program *)program->data)->records ? fr_tk2_write_plc_hex(program, error)
                                                          : fr_tk2_write_standard_hex(program, error);
}

static gboolean is_ferrules_own(const FrProgram *program)
{
    return fr_tk2_program_is_marked(program->data);
}

static GBytes *write_source(const FrProgram *program, GError **error)
{
    if (program->format && (program->format->flags & FR_FORMAT_EDITABLE))
        return fr_text_to_bytes(g_strdup(program->source->text));

    char *text = is_ferrules_own(program) ? fr_tk2_decompile(program->data, program->model) : NULL;
    if (text)
        return fr_text_to_bytes(text);
    fr_fail(error, FR_ERROR_INVALID,
            _("This image was not built by Ferrule, so it has no source to edit. It can be uploaded as "
              "it is"));
    return NULL;
}

static const FrFormat formats[] = {
    {"plc.hex", N_("HEX with the PLC’s own records"), 0, NULL, fr_tk2_write_plc_hex},
    {"tk2", N_("TK-2 logic"), FR_FORMAT_EDITABLE, fr_tk2_compile, write_source, NULL,
     "name start = I0\nname stop  = I1\nname motor = Q0\n\nmotor = (start | motor) & !stop\n", "ferrule-tk2"},
    {"hex", N_("Intel HEX"), 0, fr_tk2_read_hex, write_hex_as_it_came, fr_tk2_recognise_hex},
    {"ihex", N_("Standard Intel HEX"), 0, fr_tk2_read_hex, fr_tk2_write_standard_hex, fr_tk2_recognise_hex},
    {0},
};

static FrUsage usage(const FrProgram *program)
{
    guint used = ((const FrTk2Program *)program->data)->image->len;
    guint memory = fr_tk2_limits(program->model)->memory;

    return (FrUsage){used, memory, g_strdup_printf(_("%u of %u bytes"), used, memory)};
}

const FrProgramKind fr_tk2_program_kind = {
    .title = N_("Program"),
    .formats = formats,
    .free = (GDestroyNotify)fr_tk2_program_free,
    .usage = usage,
    .simulate = fr_tk2_simulate,
    .cannot_download =
        N_("A TK-2 cannot give back its program: it has no command to read its memory. Ferrule "
           "keeps a copy of each file that it uploads among the backups"),
    .is_ferrules_own = is_ferrules_own,
    .upload_fields = fr_tk2_upload_fields,
    .review = fr_tk2_review,
    .steps = fr_tk2_upload_steps,
};

const FrDevice fr_tk2_device = {
    .id = "tk2",
    .name = "TK-2",
    .summary = N_("Logic controller"),
    .models = models,
    .line = {.baud = 57600},
    .factory_limit =
        N_("This is a factory unit, and a .tk2 program, as source or as HEX, runs only on Ferrule "
           "firmware. Check and preview the logic here, then build it with the maker’s tool and "
           "upload that tool’s HEX file"),
    .driver = &fr_tk2_driver,
    .probe = &fr_tk2_probe,
    .actions = fr_tk2_actions,
    .hints = fr_tk2_hints,
    .warn_of_command = fr_tk2_warn_of_command,
    .explain = fr_tk2_explain,
    .kinds = (const FrProgramKind *const[]){&fr_tk2_program_kind, NULL},
    .board = &fr_tk2_board,
};
