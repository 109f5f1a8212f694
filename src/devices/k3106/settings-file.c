/* The settings as a JSON file, and as a sheet to type into the maker's tool. */
#include "devices/k3106/settings.h"

#include "base/json.h"

#include <glib/gi18n.h>

enum {
    LONGEST_TEXT = 2000
};

static const FrJsonFormat json_format = {"ferrule-k3106-settings", 1};

typedef struct {
    FrJson *json;
    FrDiagnostics *diagnostics;
} Reader;

static gboolean is_text(const FrK3106Field *field)
{
    return field->kind >= FR_K3106_SETTING_IP;
}

static JsonNode *node_of(const Reader *reader, FrK3106Setting setting)
{
    JsonNode *section =
        fr_json_optional(reader->json, fr_json_root(reader->json), fr_k3106_sections[setting.way].key);
    return fr_json_optional(reader->json, section, setting.field->key);
}

static void report_problem(FrK3106Setting setting, FrSeverity severity, const char *message, gpointer data)
{
    const Reader *reader = data;
    FrPlace place = fr_json_place(reader->json, node_of(reader, setting));

    (severity == FR_SEVERITY_ERROR ? fr_diagnostics_error : fr_diagnostics_warning)(
        reader->diagnostics, place, "%s, %s: %s", _(fr_k3106_sections[setting.way].title),
        _(setting.field->title), message);
}

static char *read_value(FrJson *json, JsonNode *node, const FrK3106Field *field)
{
    int number;

    if (is_text(field))
        return g_strdup(fr_json_string(json, node, LONGEST_TEXT));
    return fr_json_integer(json, node, G_MININT, G_MAXINT, &number) ? g_strdup_printf("%d", number) : NULL;
}

/* Nothing is optional: a value left out would silently replace the unit's own. */
static void read_section(Reader *reader, K3106Way way, K3106Settings *settings)
{
    JsonNode *section =
        fr_json_required(reader->json, fr_json_root(reader->json), fr_k3106_sections[way].key);

    if (!fr_json_object(reader->json, section))
        return;
    for (const FrK3106Field *field = fr_k3106_sections[way].fields; field->key; field++) {
        g_autofree char *text =
            read_value(reader->json, fr_json_required(reader->json, section, field->key), field);
        g_autoptr(GError) error = NULL;

        if (text && !fr_k3106_setting_parse(settings, (FrK3106Setting){way, field}, text, &error))
            report_problem((FrK3106Setting){way, field}, FR_SEVERITY_ERROR, error->message, reader);
    }
}

static gpointer read_file(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    guint errors_before = fr_diagnostics_error_count(diagnostics);
    g_autoptr(FrJson) json = fr_json_open(source, &json_format, diagnostics);
    Reader reader = {json, diagnostics};
    K3106Settings settings;

    if (!json)
        return NULL;
    k3106_settings_init(&settings);
    for (K3106Way way = 0; way < K3106_WAYS; way++)
        read_section(&reader, way, &settings);
    fr_json_report_unknown(json);
    if (fr_diagnostics_error_count(diagnostics) > errors_before)
        return NULL;
    fr_k3106_settings_check(&settings, report_problem, &reader);
    return g_memdup2(&settings, sizeof settings);
}

static gboolean recognise(const FrSource *source)
{
    return fr_json_recognise(source, &json_format);
}

GBytes *fr_k3106_settings_write(const K3106Settings *settings)
{
    g_autoptr(JsonBuilder) builder = fr_json_begin(&json_format);

    for (K3106Way way = 0; way < K3106_WAYS; way++) {
        json_builder_begin_object(json_builder_set_member_name(builder, fr_k3106_sections[way].key));
        for (const FrK3106Field *field = fr_k3106_sections[way].fields; field->key; field++) {
            g_autofree char *text = fr_k3106_setting_text(settings, (FrK3106Setting){way, field});
            if (is_text(field))
                fr_json_add_string(builder, field->key, text);
            else
                fr_json_add_integer(builder, field->key, g_ascii_strtoll(text, NULL, 10));
        }
        json_builder_end_object(builder);
    }
    return fr_json_end(builder);
}

static GBytes *write_file(const FrProgram *program, GError **error)
{
    return fr_k3106_settings_write(program->data);
}

static void append_cell(GString *sheet, const char *text, int width)
{
    g_string_append_printf(sheet, "%s%*s", text, MAX(width - (int)g_utf8_strlen(text, -1), 1), "");
}

/* The maker's tools take addresses and the menu's numbers in hexadecimal. */
static void append_hex(GString *sheet, const K3106Settings *settings, FrK3106Setting setting)
{
    const guint8 *at = fr_k3106_setting_bytes(settings, setting);
    const char *lead = "  hex ";

    if (!is_text(setting.field) && setting.field->kind != FR_K3106_SETTING_SPEED)
        g_string_append_printf(sheet, "%s%02X", lead, *at);
    for (guint address = 0; setting.field->kind == FR_K3106_SETTING_ROUTES && address < K3106_ADDRESSES;
         address++) {
        if (at[address / 8] >> address % 8 & 1) {
            g_string_append_printf(sheet, "%s%02X", lead, address);
            lead = " ";
        }
    }
}

static GBytes *write_sheet(const FrProgram *program, GError **error)
{
    const K3106Settings *settings = program->data;
    GString *sheet = g_string_new("K-3106 settings\n");

    for (K3106Way way = 0; way < K3106_WAYS; way++) {
        g_string_append_printf(sheet, "\n%s", fr_k3106_sections[way].title);
        if (way < K3106_VIA_LAN1)
            g_string_append_printf(sheet, ": %s", fr_k3106_mode_name(&settings->buses[way]));
        for (const FrK3106Field *field = fr_k3106_sections[way].fields; field->key; field++) {
            FrK3106Setting setting = {way, field};
            g_autofree char *text = fr_k3106_setting_text(settings, setting);

            append_cell(g_string_append(sheet, "\n  "), field->title, 26);
            append_cell(sheet, field->maker_title, 28);
            g_string_append(sheet, *text ? text : "-");
            append_hex(sheet, settings, setting);
            if (field->kind == FR_K3106_SETTING_TIME) {
                g_autofree char *ms = fr_k3106_setting_ms(settings, setting);
                g_string_append_printf(sheet, "  (%s ms)", ms);
            }
        }
        g_string_append_c(sheet, '\n');
    }
    return g_string_free_to_bytes(sheet);
}

#define BLANK_BUS(number, other)                                                                             \
    "  \"rs485-" number "\": {\n"                                                                            \
    "    \"speed\": 19200,\n    \"slave\": 1,\n    \"master\": 1,\n    \"max-master\": 0,\n"                 \
    "    \"transit-port\": " other ",\n    \"reply-delay\": 4,\n    \"reply-timeout\": 192,\n"               \
    "    \"capture-timeout\": 255,\n    \"start-sync\": 255\n  }"
#define BLANK_LAN(number)                                                                                    \
    "  \"lan-" number "\": {\n"                                                                              \
    "    \"ip\": \"192.168.10." number "\",\n    \"mask\": \"255.255.255.0\",\n"                             \
    "    \"mac\": \"02:00:00:31:06:0" number "\",\n    \"id\": 1,\n"                                         \
    "    \"transit-1\": \"\",\n    \"transit-2\": \"\"\n  }"

static const char blank[] = "{\n  \"format\": \"ferrule-k3106-settings\",\n  \"version\": 1,\n" BLANK_BUS(
    "1", "2") ",\n" BLANK_BUS("2", "1") ",\n" BLANK_LAN("1") ",\n" BLANK_LAN("2") "\n}\n";

const FrFormat fr_k3106_settings_formats[] = {
    {"k3106", N_("K-3106 settings"), FR_FORMAT_EDITABLE | FR_FORMAT_JSON, read_file, write_file, recognise,
     blank, "json"},
    {"txt", N_("K-3106 settings sheet"), 0, NULL, write_sheet},
    {0},
};
