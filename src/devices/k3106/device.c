#include "devices/k3106/driver.h"

#include "devices/k3106/asm/kind.h"
#include "devices/k3106/registers.h"
#include "devices/k3106/settings.h"
#include "devices/k3106/site.h"

#include <glib/gi18n.h>

enum {
    MODBUS_TCP_PORT = 502
};

static const FrModel models[] = {{"3106", "K-3106", 0, fr_k3106_signals}, {0}};

static gboolean check_path(const char *text, GError **error)
{
    return !*text || fr_k3106_path_parse(text, &(FrK3106Path){0}, error);
}

static const FrField connect_fields[] = {
    {"unit", N_("Unit address"), FR_FIELD_NUMBER, "1", 0, G_MAXUINT8},
    {"path", N_("Transit path, in place of the unit address"), FR_FIELD_TEXT, "", .validate = check_path},
    {"parity", N_("Parity"), FR_FIELD_CHOICE, "none",
     .choices = (const char *const[]){N_("none"), N_("even"), N_("odd"), NULL}},
    {"stop-bits", N_("Stop bits"), FR_FIELD_CHOICE, "1", .choices = (const char *const[]){"1", "2", NULL}},
    {"echo", N_("The adapter echoes what is sent"), FR_FIELD_FLAG, "0"},
    {0},
};

static const FrAction actions[] = {
    {"start", N_("Start"), N_("Start the program, or let it go on"), "media-playback-start-symbolic",
     FR_ACTION_PROMINENT | FR_ACTION_FERRULE_ONLY, .run = fr_k3106_run_start},
    {"stop", N_("Stop"), N_("Stop the program; the outputs stay as they are"), "media-playback-stop-symbolic",
     FR_ACTION_PROMINENT | FR_ACTION_FERRULE_ONLY, .run = fr_k3106_run_stop},
    {"debug", N_("Debug"), N_("Run a source on the simulator up to a breakpoint, and show its state"), NULL,
     FR_ACTION_OFFLINE | FR_ACTION_COMMAND_LINE, fr_k3106_debug_fields, .run = fr_k3106_run_debug},
    {"scan", N_("Scan the Bus"), N_("Find the units on a bus; it only reads"), NULL, FR_ACTION_UNGREETED,
     fr_k3106_scan_fields, .run = fr_k3106_scan},
    {"show", N_("Show a Value"), N_("Read a register, or two, in a format"), NULL, FR_ACTION_COMMAND_LINE,
     fr_k3106_show_fields, .run = fr_k3106_run_show},
    {"put", N_("Write a Value"), N_("Write a register, or two, in a format"), NULL, FR_ACTION_COMMAND_LINE,
     fr_k3106_put_fields, .run = fr_k3106_run_put},
    {"save", N_("Save Registers"), N_("Save a range of registers as CSV"), NULL, FR_ACTION_COMMAND_LINE,
     fr_k3106_save_fields, .run = fr_k3106_run_save},
    {0},
};

/* Each simulator has a service port of its own, so that several can run side by side. */
static gboolean listen_on_lan(FrSimServer *server, guint16 *tcp_port, GError **error)
{
    guint16 service_port = 0;

    if (!tcp_port)
        return TRUE;
    if (!fr_sim_server_listen(server, tcp_port, K3106_PORT_LAN1, K3106_LAN1_CLIENTS, error) ||
        !fr_sim_server_listen(server, &service_port, K3106_PORT_SERVICE, K3106_SERVICE_CLIENTS, error))
        return FALSE;
    fr_sim_set_input(fr_sim_server_lock(server), K3106_PIN_SERVICE_PORT, service_port);
    fr_sim_server_unlock(server);
    return TRUE;
}

static const FrBoard board = {
    .core = &k3106_core,
    .read = fr_k3106_read_signal,
    .drive = fr_k3106_drive_signal,
    .furnish_demo = fr_k3106_furnish_site,
    .listen = listen_on_lan,
    .demo_program = "fire-panel.asm",
};

const FrDevice fr_k3106_device = {
    .id = "k3106",
    .name = "K-3106",
    .summary = N_("Alarm controller"),
    .models = models,
    .line = {.baud = K3106_DEFAULT_BAUD},
    .tcp_port = MODBUS_TCP_PORT,
    .address_hint = "tcp://192.168.10.1",
    .connect_fields = connect_fields,
    .factory_limit = N_(
        "The maker has not published how a factory K-3106 takes programs and settings. Check and "
        "simulate them here, then give the source, or the settings exported as a sheet, to the maker’s tool"),
    .driver = &fr_k3106_driver,
    .probe = &fr_k3106_probe,
    .actions = actions,
    .hints = fr_k3106_hints,
    .command_target = &(const FrField){"device", N_("Device"), FR_FIELD_TEXT, "", .validate = check_path},
    .binary_protocol = TRUE,
    .warn_of_command = fr_k3106_warn_of_command,
    .explain = fr_k3106_explain,
    .kinds = (const FrProgramKind *const[]){&fr_k3106_program_kind, &fr_k3106_settings_kind,
                                            &fr_k3106_registers_kind, NULL},
    .board = &board,
};
