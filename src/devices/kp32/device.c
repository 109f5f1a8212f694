#include "devices/kp32/device.h"

#include "devices/kp32/program.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

#define PANEL_ONLY (FR_SIGNAL_SIMULATED | FR_SIGNAL_ON_REQUEST)

static const FrSignalGroup signals[] = {
    [FR_KP32_OUT] = {"out", N_("Outputs"), 1, KP32_OUTPUTS, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_SETTABLE},
    [FR_KP32_LINE] = {"line", N_("Program line"), 0, 0, FR_SIGNAL_CODE, 0, KP32_LINES - 1},
    [FR_KP32_COUNTER] = {"c", N_("Loop counters"), 1, KP32_COUNTERS, FR_SIGNAL_CODE, 0, KP32_MAX_COUNT},
    [FR_KP32_RUNNING] = {"running", N_("Running"), 0, 0, FR_SIGNAL_LOGIC, 0, 1},
    [FR_KP32_PAUSED] = {"paused", N_("Paused"), 0, 0, FR_SIGNAL_LOGIC, 0, 1},
    [FR_KP32_EVENT] = {"event", N_("Last event"), 0, 0, FR_SIGNAL_CODE, 0, KP32_EVENT_POWER_ON},
    [FR_KP32_START_BUTTON] = {"start_button", N_("Start/Stop button"), 0, 0, FR_SIGNAL_LOGIC, 0, 1,
                              FR_SIGNAL_INPUT | PANEL_ONLY},
    [FR_KP32_PAUSE_BUTTON] = {"pause_button", N_("Pause button"), 0, 0, FR_SIGNAL_LOGIC, 0, 1,
                              FR_SIGNAL_INPUT | PANEL_ONLY},
    [FR_KP32_ON_LAMP] = {"on_lamp", N_("ON lamp"), 0, 0, FR_SIGNAL_LOGIC, 0, 1, PANEL_ONLY},
    [FR_KP32_AUTO_LAMP] = {"auto_lamp", N_("AUTO lamp"), 0, 0, FR_SIGNAL_LOGIC, 0, 1, PANEL_ONLY},
    {0},
};

static const FrModel models[] = {{"32", "KP32/8", 0, signals}, {0}};

static const FrCommandHint hints[] = {
    {"CR 201", N_("Read the status")},
    {"CR 211", N_("Read the current line")},
    {"CR 212", N_("Read and clear the last event")},
    {"CR 206", N_("Read outputs 8 to 1")},
    {"CR 000", N_("Read a program line")},
    {"CR I", N_("Read the next variable")},
    {"CR D", N_("Read the previous variable")},
    {"CW 206 00", N_("Switch outputs 8 to 1")},
    {"CW 000 S 00 00 00 00 00 0000", N_("Write a program line")},
    {"CW 209 000", N_("Set the special command’s parameter")},
    {"CW 210 001", N_("Stop the program")},
    {"CW 210 002", N_("Pause the program")},
    {"CW 210 003", N_("Start the program")},
    {"CW 210 004", N_("Resume the program")},
    {"CW 210 005", N_("Start at the line in the parameter")},
    {"CW 210 006", N_("Run the one line in the parameter")},
    {"CW 210 007", N_("Load the program from FLASH")},
    {"CW 210 008", N_("Save the program to FLASH")},
    {0},
};

static GBytes *write_text(const FrProgram *program, GError **error)
{
    return fr_text_to_bytes(fr_kp32_write_text(program->data));
}

static GBytes *write_csv(const FrProgram *program, GError **error)
{
    return fr_text_to_bytes(fr_kp32_write_csv(program->data));
}

static const FrFormat formats[] = {
    {"kp32", N_("KP32/8 program"), FR_FORMAT_EDITABLE, fr_kp32_read_text, write_text, fr_kp32_recognise_text,
     FR_KP32_BLANK, "ferrule-kp32"},
    {"csv", N_("KP32/8 table"), 0, fr_kp32_read_csv, write_csv, fr_kp32_recognise_csv},
    {0},
};

static FrUsage usage(const FrProgram *program)
{
    guint used = ((const FrKp32Program *)program->data)->rows->len;
    return (FrUsage){used, KP32_LINES, g_strdup_printf(_("%u of %d lines"), used, KP32_LINES)};
}

static gboolean simulate(const FrProgram *program, FrSim *sim, GError **error)
{
    fr_kp32_simulate(program, sim, 0);
    return TRUE;
}

static gboolean start(FrUnit *unit, GError **error)
{
    return fr_kp32_start(unit, 0, error);
}

const FrProgramKind fr_kp32_program_kind = {
    .title = N_("Program"),
    .formats = formats,
    .free = (GDestroyNotify)fr_kp32_program_free,
    .usage = usage,
    .simulate = simulate,
    .download = fr_kp32_download,
    .review = fr_kp32_review,
    .steps = fr_kp32_upload_steps,
    .start = start,
};

const FrDevice fr_kp32_device = {
    .id = "kp32",
    .name = "KP32/8",
    .summary = N_("Sequencer"),
    .models = models,
    .line = {.baud = 19200},
    .driver = &fr_kp32_driver,
    .probe = &fr_kp32_probe,
    .actions = fr_kp32_actions,
    .hints = hints,
    .explain = fr_kp32_explain,
    .kinds = (const FrProgramKind *const[]){&fr_kp32_program_kind, NULL},
    .board = &fr_kp32_board,
};
