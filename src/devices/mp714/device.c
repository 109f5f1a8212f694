#include "devices/mp714/device.h"

#include "devices/mp714/profile.h"

#include <glib/gi18n.h>

static const FrSignalGroup signals[] = {
    [FR_MP714_RELAY] = {"relay", N_("Relays"), 1, MP714_RELAYS, FR_SIGNAL_LOGIC, 0, 1, FR_SIGNAL_SETTABLE},
    [FR_MP714_IO] = {"io", N_("Lines"), 1, MP714_LINES, FR_SIGNAL_LOGIC, 0, 1,
                     FR_SIGNAL_SETTABLE | FR_SIGNAL_INPUT},
    [FR_MP714_ADC] = {"adc", N_("Analogue inputs"), 1, MP714_CHANNELS, FR_SIGNAL_ANALOG, 0, MP714_ADC_MAX,
                      FR_SIGNAL_INPUT, FR_MP714_VOLTS_PER_STEP, N_("V")},
    [FR_MP714_DIRECTION] = {"dir", N_("Directions (1 is an input)"), 1, MP714_LINES, FR_SIGNAL_LOGIC, 0, 1,
                            FR_SIGNAL_ON_REQUEST},
    {0},
};

static const FrModel models[] = {{"mp714", "MP714", 0, signals}, {0}};

static const FrCommandHint hints[] = {
    {"$KE", N_("Test the connection")},
    {"$KE,FW", N_("Read the firmware version")},
    {"$KE,SER", N_("Read the serial number")},
    {"$KE,REL,1,1", N_("Switch a relay")},
    {"$KE,RDR,1", N_("Read a relay")},
    {"$KE,RDR,ALL", N_("Read all relays")},
    {"$KE,WR,1,1", N_("Set an output line")},
    {"$KE,WRA,000000000000000000", N_("Set the output lines together")},
    {"$KE,RD,1", N_("Read an input line")},
    {"$KE,RD,ALL", N_("Read the input lines")},
    {"$KE,RID,1", N_("Read a line of either direction")},
    {"$KE,RID,ALL", N_("Read all lines")},
    {"$KE,RID,IN", N_("Read the input lines")},
    {"$KE,RID,OUT", N_("Read the output lines")},
    {"$KE,ADC,1", N_("Read an analogue input")},
    {"$KE,ADC,1,1", N_("Turn a channel’s automatic reports on or off")},
    {"$KE,AFR,0", N_("Set the rate of automatic reports")},
    {"$KE,IO,GET,CUR", N_("Read the present directions")},
    {"$KE,IO,GET,MEM", N_("Read the saved directions")},
    {"$KE,IO,SET,1,1", N_("Set a direction until power-off")},
    {"$KE,IO,SET,1,1,S", N_("Set a direction and save it")},
    {"$KE,UD,GET", N_("Read the user data")},
    {"$KE,UD,SET,", N_("Save user data")},
    {"$KE,USB,GET", N_("Read the USB descriptor")},
    {"$KE,USB,SET,", N_("Save a USB descriptor")},
    {"$KE,RST", N_("Reset to the factory settings")},
    {0},
};

static GBytes *write_profile(const FrProgram *program, GError **error)
{
    return fr_mp714_profile_write(program->data);
}

static const FrFormat formats[] = {
    {"mp714", N_("MP714 profile"), FR_FORMAT_EDITABLE | FR_FORMAT_JSON, fr_mp714_profile_read, write_profile,
     fr_mp714_profile_recognise,
     "{\n  \"format\": \"ferrule-mp714\",\n  \"version\": 1,\n  \"signals\": {}\n}\n", "json"},
    {0},
};

static FrUsage usage(const FrProgram *program)
{
    const char *user_data = ((const FrMp714Profile *)program->data)->texts[FR_MP714_USER_DATA];
    guint used = user_data ? (guint)strlen(user_data) : 0;

    return (FrUsage){used, MP714_MAX_TEXT,
                     g_strdup_printf(_("%u of %d bytes of user data"), used, MP714_MAX_TEXT)};
}

const FrProgramKind fr_mp714_profile_kind = {
    .title = N_("Profile"),
    .formats = formats,
    .free = (GDestroyNotify)fr_mp714_profile_free,
    .usage = usage,
    .simulate = fr_mp714_simulate,
    .download = fr_mp714_download,
    .review = fr_mp714_review,
    .steps = fr_mp714_upload_steps,
};

const FrDevice fr_mp714_device = {
    .id = "mp714",
    .name = "MP714",
    .summary = N_("Relay module"),
    .models = models,
    .line = {.baud = MP714_BAUD},
    .driver = &fr_mp714_driver,
    .probe = &fr_mp714_probe,
    .actions = fr_mp714_actions,
    .hints = hints,
    .warn_of_command = fr_mp714_warn_of_command,
    .explain = fr_mp714_explain,
    .kinds = (const FrProgramKind *const[]){&fr_mp714_profile_kind, NULL},
    .board = &fr_mp714_board,
};
