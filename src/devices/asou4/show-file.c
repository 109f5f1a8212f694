/* `.ou4show`, as docs/asou4-show.md describes it. */
#include "devices/asou4/show.h"

#include "base/error.h"
#include "base/json.h"
#include "devices/asou4/program.h"

#include <glib/gi18n.h>

static const FrJsonFormat format = {"ferrule-asou4-show", 1};

typedef struct {
    FrJson *json;
    FrDiagnostics *diagnostics;
} Reader;

static void read_byte(FrJson *json, JsonNode *node, int min, int max, guint8 *byte)
{
    int value;

    if (fr_json_integer(json, node, min, max, &value))
        *byte = (guint8)value;
}

static void read_ticks(const Reader *reader, JsonNode *node, int min, int max, int *ticks)
{
    double ms;

    if (!fr_json_number(reader->json, node, 0, max * ASOU4_TICK_MS, &ms))
        return;
    if (ms != (int)ms || (int)ms % ASOU4_TICK_MS != 0)
        fr_diagnostics_error(reader->diagnostics, fr_json_place(reader->json, node),
                             _("This time is off the unit’s grid: use a multiple of 10 ms"));
    else if (ms < min * ASOU4_TICK_MS)
        fr_diagnostics_error(reader->diagnostics, fr_json_place(reader->json, node),
                             _("This time must be at least %d ms"), min * ASOU4_TICK_MS);
    else
        *ticks = (int)ms / ASOU4_TICK_MS;
}

static void read_name(FrJson *json, JsonNode *object, char **name)
{
    const char *text = fr_json_string(json, fr_json_optional(json, object, "name"), FR_ASOU4_LONGEST_NAME);

    if (!text)
        return;
    g_free(*name);
    *name = fr_text_printable(text, FR_ASOU4_LONGEST_NAME);
    /* A control code has become four characters, and a name that is too long could not be read again. */
    if (g_utf8_strlen(*name, -1) > FR_ASOU4_LONGEST_NAME)
        *g_utf8_offset_to_pointer(*name, FR_ASOU4_LONGEST_NAME) = '\0';
}

/* A list of exactly `count` values, or NULL. */
static JsonArray *read_fixed_list(const Reader *reader, JsonNode *object, const char *name, guint count)
{
    JsonNode *node = fr_json_optional(reader->json, object, name);
    JsonArray *array = fr_json_array(reader->json, node, count);

    if (!array || json_array_get_length(array) == count)
        return array;
    fr_diagnostics_error(reader->diagnostics, fr_json_place(reader->json, node),
                         _("“%s” must list %u values"), name, count);
    return NULL;
}

static void read_colour(const Reader *reader, JsonNode *node, guint32 *colour)
{
    const char *text = fr_json_string(reader->json, node, FR_ASOU4_LONGEST_NAME);
    guint64 value;

    if (!text)
        return;
    if (strlen(text) == 7 && text[0] == '#' &&
        g_ascii_string_to_unsigned(text + 1, 16, 0, 0xFFFFFF, &value, NULL))
        *colour = (guint32)value;
    else
        fr_diagnostics_error(reader->diagnostics, fr_json_place(reader->json, node),
                             _("Write a colour as in “#FFBE3C”"));
}

static void read_output(const Reader *reader, JsonNode *node, FrAsou4Show *show, guint index)
{
    FrJson *json = reader->json;
    Asou4Output *output = &show->settings.outputs[index];
    gboolean starts_on = FALSE;

    read_name(json, node, &show->names[index]);
    read_colour(reader, fr_json_optional(json, node, "colour"), &show->colours[index]);
    read_byte(json, fr_json_optional(json, node, "type"), 0, ASOU4_CURVES, &output->type);
    read_byte(json, fr_json_optional(json, node, "limit"), 0, ASOU4_FULL, &output->limit);
    fr_json_boolean(json, fr_json_optional(json, node, "starts_on"), &starts_on);
    output->starts_on = starts_on;
}

static void read_settings(const Reader *reader, FrAsou4Show *show)
{
    FrJson *json = reader->json;
    JsonNode *root = fr_json_root(json);
    JsonArray *tempos = read_fixed_list(reader, root, "tempos", ASOU4_TEMPOS);
    JsonArray *knees = read_fixed_list(reader, root, "knees", ASOU4_CURVES);
    JsonArray *outputs = read_fixed_list(reader, root, "outputs", ASOU4_OUTPUTS);

    read_byte(json, fr_json_optional(json, root, "number"), 1, UINT8_MAX, &show->settings.number);
    for (guint i = 0; tempos && i < ASOU4_TEMPOS; i++)
        read_byte(json, json_array_get_element(tempos, i), 1, UINT8_MAX, &show->settings.tempos[i]);
    for (guint i = 0; knees && i < ASOU4_CURVES; i++) {
        JsonNode *node = json_array_get_element(knees, i);
        Asou4Knee *knee = &show->settings.knees[i];

        read_byte(json, fr_json_required(json, node, "level"), 1, ASOU4_FULL - 1, &knee->level);
        read_byte(json, fr_json_required(json, node, "brightness"), 0, ASOU4_FULL, &knee->brightness);
    }
    for (guint i = 0; outputs && i < ASOU4_OUTPUTS; i++)
        read_output(reader, json_array_get_element(outputs, i), show, i);
}

static void read_block_setting(const Reader *reader, JsonNode *object, FrAsou4Setting setting, int *value)
{
    const FrAsou4SettingInfo *info = &fr_asou4_settings[setting];
    JsonNode *node = fr_json_optional(reader->json, object, info->id);

    if (info->type == FR_ASOU4_TIME)
        read_ticks(reader, node, info->min, info->max, value);
    else if (info->type == FR_ASOU4_FLAG)
        fr_json_boolean(reader->json, node, value);
    else
        fr_json_integer(reader->json, node, info->min, info->max, value);
}

static FrAsou4Block read_block(const Reader *reader, JsonNode *node)
{
    FrJson *json = reader->json;
    const char *kinds[FR_ASOU4_KINDS + 1] = {NULL};
    int kind = FR_ASOU4_ON, first = 1;

    for (int i = 0; i < FR_ASOU4_KINDS; i++)
        kinds[i] = fr_asou4_kinds[i].id;
    fr_json_choice(json, fr_json_required(json, node, "kind"), kinds, &kind);

    gboolean is_effect = fr_asou4_kind_is_effect(kind);
    fr_json_integer(json, fr_json_required(json, node, "output"), 1, ASOU4_OUTPUTS - is_effect, &first);

    FrAsou4Block block = fr_asou4_block_new(kind, first - 1, is_effect ? ASOU4_OUTPUTS - first + 1 : 1, 0, 1);
    block.line = fr_json_place(json, node).line;
    if (is_effect)
        fr_json_integer(json, fr_json_optional(json, node, "outputs"), 2, block.lanes, &block.lanes);
    read_ticks(reader, fr_json_required(json, node, "start_ms"), 0, FR_ASOU4_MOST_TICKS - 1, &block.start);
    read_ticks(reader, fr_json_required(json, node, "length_ms"), 1, FR_ASOU4_MOST_TICKS - block.start,
               &block.length);
    for (int i = 0; i < FR_ASOU4_SETTINGS; i++)
        if (fr_asou4_kind_has(kind, i))
            read_block_setting(reader, node, i, &block.values[i]);
    return block;
}

static FrAsou4Scene *read_scene(const Reader *reader, JsonNode *node)
{
    FrJson *json = reader->json;
    FrAsou4Scene *scene = fr_asou4_scene_new("");
    JsonArray *blocks = fr_json_array(json, fr_json_required(json, node, "blocks"), FR_ASOU4_MOST_BLOCKS);
    FrPlace place = fr_json_place(json, node);
    guint errors_before = fr_diagnostics_error_count(reader->diagnostics);

    scene->line = place.line;
    read_name(json, node, &scene->name);
    fr_json_boolean(json, fr_json_optional(json, node, "loop"), &scene->loops);
    fr_json_boolean(json, fr_json_optional(json, node, "follow_tempo"), &scene->follows_tempo);
    for (guint i = 0; blocks && i < json_array_get_length(blocks); i++) {
        FrAsou4Block block = read_block(reader, json_array_get_element(blocks, i));
        g_array_append_val(scene->blocks, block);
    }

    const FrAsou4Block *overlap = fr_asou4_scene_sort(scene);
    if (overlap && fr_diagnostics_error_count(reader->diagnostics) == errors_before)
        fr_diagnostics_error(reader->diagnostics, (FrPlace){place.file, overlap->line, 1},
                             _("This block overlaps an earlier one on the same output"));
    scene->length = MAX(fr_asou4_scene_extent(scene), 1);
    read_ticks(reader, fr_json_optional(json, node, "length_ms"), scene->length, FR_ASOU4_MOST_TICKS,
               &scene->length);
    return scene;
}

static gboolean check_block_count(const FrAsou4Show *show, GError **error)
{
    guint blocks = 0;

    for (guint i = 0; i < show->scenes->len; i++)
        blocks += ((const FrAsou4Scene *)show->scenes->pdata[i])->blocks->len;
    return blocks <= FR_ASOU4_MOST_BLOCKS ||
           fr_fail(error, FR_ERROR_INVALID, _("A show holds at most %d blocks, and this one has %u"),
                   FR_ASOU4_MOST_BLOCKS, blocks);
}

FrAsou4Show *fr_asou4_show_read(const FrSource *source, FrDiagnostics *diagnostics)
{
    guint errors_before = fr_diagnostics_error_count(diagnostics);
    g_autoptr(FrJson) json = fr_json_open(source, &format, diagnostics);
    if (!json)
        return NULL;

    g_autoptr(FrAsou4Show) show = fr_asou4_show_new();
    g_autoptr(GError) error = NULL;
    Reader reader = {json, diagnostics};
    JsonNode *node = fr_json_required(json, fr_json_root(json), "scenes");
    JsonArray *scenes = fr_json_array(json, node, ASOU4_START_POINTS);

    read_settings(&reader, show);
    for (guint i = 0; scenes && i < json_array_get_length(scenes); i++)
        g_ptr_array_add(show->scenes, read_scene(&reader, json_array_get_element(scenes, i)));
    if (scenes && show->scenes->len == 0)
        fr_diagnostics_error(diagnostics, fr_json_place(json, node), _("A show needs at least one scene"));
    if (!check_block_count(show, &error))
        fr_diagnostics_error(diagnostics, fr_json_place(json, node), "%s", error->message);
    if (fr_diagnostics_error_count(diagnostics) == errors_before)
        fr_json_report_unknown(json);
    return fr_diagnostics_error_count(diagnostics) == errors_before ? g_steal_pointer(&show) : NULL;
}

gboolean fr_asou4_show_recognise(const FrSource *source)
{
    return fr_json_recognise(source, &format);
}

static void begin_list(JsonBuilder *builder, const char *name)
{
    json_builder_begin_array(json_builder_set_member_name(builder, name));
}

static void write_settings(JsonBuilder *builder, const FrAsou4Show *show)
{
    const Asou4Settings *settings = &show->settings;

    if (settings->number != FR_ASOU4_OWN_NUMBER)
        fr_json_add_integer(builder, "number", settings->number);
    begin_list(builder, "tempos");
    for (int i = 0; i < ASOU4_TEMPOS; i++)
        json_builder_add_int_value(builder, settings->tempos[i]);
    begin_list(json_builder_end_array(builder), "knees");
    for (int i = 0; i < ASOU4_CURVES; i++) {
        fr_json_add_integer(json_builder_begin_object(builder), "level", settings->knees[i].level);
        fr_json_add_integer(builder, "brightness", settings->knees[i].brightness);
        json_builder_end_object(builder);
    }
    begin_list(json_builder_end_array(builder), "outputs");
    for (int i = 0; i < ASOU4_OUTPUTS; i++) {
        g_autofree char *colour = g_strdup_printf("#%06X", show->colours[i]);

        fr_json_add_string(json_builder_begin_object(builder), "name", show->names[i]);
        fr_json_add_string(builder, "colour", colour);
        fr_json_add_integer(builder, "type", settings->outputs[i].type);
        fr_json_add_integer(builder, "limit", settings->outputs[i].limit);
        fr_json_add_boolean(builder, "starts_on", settings->outputs[i].starts_on);
        json_builder_end_object(builder);
    }
    json_builder_end_array(builder);
}

static void write_block(JsonBuilder *builder, const FrAsou4Block *block)
{
    fr_json_add_string(json_builder_begin_object(builder), "kind", fr_asou4_kinds[block->kind].id);
    fr_json_add_integer(builder, "output", block->lane + 1);
    if (fr_asou4_kind_is_effect(block->kind))
        fr_json_add_integer(builder, "outputs", block->lanes);
    fr_json_add_integer(builder, "start_ms", block->start * ASOU4_TICK_MS);
    fr_json_add_integer(builder, "length_ms", block->length * ASOU4_TICK_MS);
    for (int i = 0; i < FR_ASOU4_SETTINGS; i++) {
        const FrAsou4SettingInfo *info = &fr_asou4_settings[i];

        if (!fr_asou4_kind_has(block->kind, i))
            continue;
        if (info->type == FR_ASOU4_FLAG)
            fr_json_add_boolean(builder, info->id, block->values[i]);
        else
            fr_json_add_integer(builder, info->id,
                                block->values[i] * (info->type == FR_ASOU4_TIME ? ASOU4_TICK_MS : 1));
    }
    json_builder_end_object(builder);
}

static void write_scene(JsonBuilder *builder, const FrAsou4Scene *scene)
{
    fr_json_add_string(json_builder_begin_object(builder), "name", scene->name);
    fr_json_add_integer(builder, "length_ms", scene->length * ASOU4_TICK_MS);
    fr_json_add_boolean(builder, "loop", scene->loops);
    fr_json_add_boolean(builder, "follow_tempo", scene->follows_tempo);
    begin_list(builder, "blocks");
    for (guint i = 0; i < scene->blocks->len; i++)
        write_block(builder, fr_asou4_scene_block(scene, i));
    json_builder_end_object(json_builder_end_array(builder));
}

GBytes *fr_asou4_show_write(const FrAsou4Show *show, GError **error)
{
    g_autoptr(JsonBuilder) builder = fr_json_begin(&format);

    if (!check_block_count(show, error))
        return NULL;
    write_settings(builder, show);
    begin_list(builder, "scenes");
    for (guint i = 0; i < show->scenes->len; i++)
        write_scene(builder, show->scenes->pdata[i]);
    return fr_json_end(json_builder_end_array(builder));
}
