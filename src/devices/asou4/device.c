#include "devices/asou4/device.h"

#include "base/error.h"
#include "devices/asou4/program.h"

#include <glib/gi18n.h>

#define MOST_PLACE (ASOU4_SEGMENTS * FR_ASOU4_SEGMENT_WEIGHT + ASOU4_SEGMENT_COMMANDS)

const FrSignalGroup fr_asou4_signals[] = {
    [FR_ASOU4_OUT] = {"out", N_("Levels"), 1, ASOU4_OUTPUTS, FR_SIGNAL_ANALOG, 0, ASOU4_FULL,
                      FR_SIGNAL_SETTABLE},
    [FR_ASOU4_BRIGHTNESS] = {"brightness", N_("Brightness, after curve and limit"), 1, ASOU4_OUTPUTS,
                             FR_SIGNAL_ANALOG, 0, ASOU4_FULL, FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_RUNNING] = {"running", N_("Running"), 0, 0, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_ERROR] = {"error", N_("Error"), 0, 0, FR_SIGNAL_CODE, 0, ASOU4_ERRORS - 1,
                        FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_TASK] = {"task", N_("Places of the tasks"), 1, ASOU4_TASKS, FR_SIGNAL_CODE, 0, MOST_PLACE,
                       FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_SWITCH] = {"sw", N_("Switches"), 1, ASOU4_SWITCHES, FR_SIGNAL_LOGIC, 0, 1,
                         FR_SIGNAL_INPUT | FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_START_POINT] = {"start_point", N_("Start point switches, as last read"), 0, 0, FR_SIGNAL_CODE,
                              1, ASOU4_START_POINTS, FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_TEMPO] = {"tempo", N_("Tempo switches, as last read"), 0, 0, FR_SIGNAL_CODE, 1, ASOU4_TEMPOS,
                        FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_STATUS_LAMP] = {"status_lamp", N_("Status lamp"), 0, 0, FR_SIGNAL_LOGIC, 0, 1,
                              FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_TYPE] = {"type", N_("Receiver types"), 1, ASOU4_OUTPUTS, FR_SIGNAL_CODE, 0, ASOU4_CURVES,
                       FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_LIMIT] = {"limit", N_("Limits"), 1, ASOU4_OUTPUTS, FR_SIGNAL_CODE, 0, ASOU4_FULL,
                        FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_KNEE_LEVEL] = {"knee_level", N_("Levels at the knees"), 1, ASOU4_OUTPUTS, FR_SIGNAL_CODE, 0,
                             ASOU4_FULL, FR_SIGNAL_ON_REQUEST},
    [FR_ASOU4_KNEE_BRIGHTNESS] = {"knee_brightness", N_("Brightness at the knees"), 1, ASOU4_OUTPUTS,
                                  FR_SIGNAL_CODE, 0, ASOU4_FULL, FR_SIGNAL_ON_REQUEST},
    {0},
};

static const FrModel models[] = {
    {"E", "AS-OU4/E", ASOU4_MODEL_E, fr_asou4_signals},
    {"S", "AS-OU4/S", ASOU4_MODEL_S, fr_asou4_signals},
    {0},
};

static const FrField connect_fields[] = {
    {"unit", N_("Unit number"), FR_FIELD_NUMBER, "1", 1, UINT8_MAX},
    {"echo", N_("The adapter echoes what is sent"), FR_FIELD_FLAG, "0"},
    {0},
};

static const FrCommandHint hints[] = {
    {"identify", N_("Ask who the unit is")},
    {"read 0 4", N_("Read the four levels")},
    {"read 8 4", N_("Read whether it runs, and its error, task and place")},
    {"read 12", N_("Read the switches")},
    {"read 16 8", N_("Read the places of the tasks")},
    {"write 0 60 0 0 0", N_("Set the levels of a stopped unit")},
    {"write 0x7F07 0", N_("Stop the program")},
    {"write 0x7F07 1", N_("Start the program")},
    {"write 0x111 1", N_("Start at a start point")},
    {"write 0x110 1", N_("Reset the unit")},
    {0},
};

static gpointer compile(FrAsou4Show *show, const FrSource *source, const FrModel *model,
                        FrDiagnostics *diagnostics)
{
    return show ? fr_asou4_compile(show, fr_asou4_memory(model), source->path, diagnostics) : NULL;
}

static gpointer read_show(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    return compile(fr_asou4_show_read(source, diagnostics), source, model, diagnostics);
}

static gpointer read_cue_sheet(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    return compile(fr_asou4_cue_sheet_read(source, diagnostics), source, model, diagnostics);
}

static GBytes *write_show(const FrProgram *program, GError **error)
{
    const FrAsou4Show *show = ((const FrAsou4Program *)program->data)->show;

    if (!show)
        fr_fail(error, FR_ERROR_INVALID,
                _("A unit holds commands, which cannot be turned back into a timeline. Read it as a listing, "
                  "a .ou4 file."));
    return show ? fr_asou4_show_write(show, error) : NULL;
}

static GBytes *write_listing(const FrProgram *program, GError **error)
{
    return fr_text_to_bytes(fr_asou4_write_listing(program->data));
}

static GBytes *write_makers_listing(const FrProgram *program, GError **error)
{
    return fr_text_to_bytes(fr_asou4_write_makers_listing(program->data));
}

#define BLANK_SHOW                                                                                           \
    "{\n  \"format\": \"ferrule-asou4-show\",\n  \"version\": 1,\n"                                          \
    "  \"scenes\": [{\"length_ms\": 10000, \"blocks\": []}]\n}\n"

/* The listing comes first, because that is what a backup can be. */
static const FrFormat show_formats[] = {
    {"ou4", N_("AS-OU4 listing"), .write = write_listing},
    {"ou4show", N_("AS-OU4 show"), FR_FORMAT_EDITABLE | FR_FORMAT_JSON, read_show, write_show,
     fr_asou4_show_recognise, BLANK_SHOW, "json"},
    {"csv", N_("AS-OU4 cue sheet"), .read = read_cue_sheet, .recognise = fr_asou4_cue_sheet_recognise},
    {"txt", N_("Listing for the maker’s editor"), .write = write_makers_listing},
    {0},
};

static const FrFormat listing_formats[] = {
    {"ou4", N_("AS-OU4 listing"), FR_FORMAT_EDITABLE, fr_asou4_read_listing, write_listing,
     fr_asou4_recognise_listing, "again:\n    set 0b0101,50\n    set 0b1010,50\n    jump again,0\n",
     "ferrule-ou4"},
    {"txt", N_("Listing for the maker’s editor"), .write = write_makers_listing},
    {0},
};

static FrUsage usage(const FrProgram *program)
{
    guint used = ((const FrAsou4Program *)program->data)->used;
    guint capacity = fr_asou4_capacity(fr_asou4_memory(program->model));

    return (FrUsage){used, capacity, g_strdup_printf(_("%u of %u commands"), used, capacity)};
}

static gboolean is_ferrules_own(const FrProgram *program)
{
    return TRUE;
}

static gboolean start(FrUnit *unit, GError **error)
{
    return fr_asou4_start(unit, 0, error);
}

/* Both kinds end as the same image. They differ in their files, and so each has an editor of its own. */
#define PROGRAM_KIND(kind_title, kind_formats)                                                               \
    {                                                                                                        \
        .title = kind_title, .formats = kind_formats, .free = (GDestroyNotify)fr_asou4_program_free,         \
        .usage = usage, .simulate = fr_asou4_simulate, .check_run = fr_asou4_check_run,                      \
        .download = fr_asou4_download, .is_ferrules_own = is_ferrules_own, .review = fr_asou4_review,        \
        .steps = fr_asou4_upload_steps, .start = start,                                                      \
    }

const FrProgramKind fr_asou4_show_kind = PROGRAM_KIND(N_("Timeline"), show_formats);
const FrProgramKind fr_asou4_listing_kind = PROGRAM_KIND(N_("Listing"), listing_formats);

const FrDevice fr_asou4_device = {
    .id = "asou4",
    .name = "AS-OU4",
    .summary = N_("Light controller"),
    .models = models,
    .line = {.baud = 19200},
    .connect_fields = connect_fields,
    .connect_question =
        N_("Any byte may mean something to a factory AS-OU4, so Ferrule sends none to one. Does "
           "every AS-OU4 on this line run Ferrule firmware?"),
    .factory_limit =
        N_("The maker has not published the AS-OU4’s protocol. Draw and preview the show here, then "
           "export it as a .txt listing and enter that in the maker’s editor."),
    .driver = &fr_asou4_driver,
    .probe = &fr_asou4_probe,
    .actions = fr_asou4_actions,
    .hints = hints,
    .binary_protocol = TRUE,
    .explain = fr_asou4_explain,
    .kinds = (const FrProgramKind *const[]){&fr_asou4_show_kind, &fr_asou4_listing_kind, NULL},
    .board = &fr_asou4_board,
};
