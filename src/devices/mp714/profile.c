#include "devices/mp714/profile.h"

#include "base/json.h"

#include <glib/gi18n.h>
#include <string.h>

static const FrJsonFormat format = {"ferrule-mp714", 1};
static const char *const text_members[FR_MP714_TEXTS] = {"user_data", "descriptor"};
static const char *const directions[] = {"output", "input", NULL};

FrMp714Profile *fr_mp714_profile_new(void)
{
    FrMp714Profile *profile = g_new0(FrMp714Profile, 1);
    g_autoptr(GArray) signals = fr_signals_all(fr_mp714_device.models->signals, FR_SIGNAL_ON_REQUEST);

    for (guint i = 0; i < FR_MP714_ENTRIES; i++)
        profile->entries[i].signal = g_array_index(signals, FrSignal, i);
    return profile;
}

FrMp714Profile *fr_mp714_profile_copy(const FrMp714Profile *profile)
{
    FrMp714Profile *copy = g_memdup2(profile, sizeof *profile);

    copy->description = g_strdup(profile->description);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        copy->texts[text] = g_strdup(profile->texts[text]);
    for (guint i = 0; i < FR_MP714_ENTRIES; i++)
        copy->entries[i].name = g_strdup(profile->entries[i].name);
    return copy;
}

void fr_mp714_profile_free(FrMp714Profile *profile)
{
    g_free(profile->description);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        g_free(profile->texts[text]);
    for (guint i = 0; i < FR_MP714_ENTRIES; i++)
        g_free(profile->entries[i].name);
    g_free(profile);
}

FrMp714Profile *fr_mp714_profile_from_settings(const FrMp714Settings *settings)
{
    FrMp714Profile *profile = fr_mp714_profile_new();

    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        profile->texts[text] = g_strdup(settings->texts[text]);
    for (FrMp714Entry *entry = profile->entries; entry < profile->entries + FR_MP714_ENTRIES; entry++) {
        guint number = FR_SIGNAL_NUMBER(entry->signal);

        if (FR_SIGNAL_GROUP(entry->signal) == FR_MP714_RELAY) {
            entry->mode = fr_mp714_bit(settings->relays, number) ? FR_MP714_HIGH : FR_MP714_LOW;
        } else if (FR_SIGNAL_GROUP(entry->signal) == FR_MP714_IO) {
            FrMp714Mode level = fr_mp714_bit(settings->levels, number) ? FR_MP714_HIGH : FR_MP714_LOW;
            entry->mode = fr_mp714_bit(settings->inputs, number) ? FR_MP714_INPUT : level;
            entry->saved_input = fr_mp714_bit(settings->saved_inputs, number);
        }
    }
    return profile;
}

FrMp714Settings fr_mp714_profile_over(const FrMp714Profile *profile, const FrMp714Settings *held)
{
    FrMp714Settings wanted = *held;

    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++) {
        const char *bytes = profile->texts[text];
        if (bytes)
            g_strlcpy(wanted.texts[text], bytes + strspn(bytes, " "), sizeof wanted.texts[text]);
    }
    for (const FrMp714Entry *entry = profile->entries; entry < profile->entries + FR_MP714_ENTRIES; entry++) {
        guint number = FR_SIGNAL_NUMBER(entry->signal);

        if (entry->mode == FR_MP714_KEEP)
            continue;
        if (FR_SIGNAL_GROUP(entry->signal) == FR_MP714_RELAY) {
            fr_mp714_set_bit(&wanted.relays, number, entry->mode == FR_MP714_HIGH);
        } else {
            fr_mp714_set_bit(&wanted.levels, number, entry->mode == FR_MP714_HIGH);
            fr_mp714_set_bit(&wanted.inputs, number, entry->mode == FR_MP714_INPUT);
            fr_mp714_set_bit(&wanted.saved_inputs, number, entry->saved_input);
        }
    }
    return wanted;
}

gboolean fr_mp714_profile_recognise(const FrSource *source)
{
    return fr_json_recognise(source, &format);
}

/* Bytes that are not UTF-8, as older programs stored them, are a list of numbers. */
static char *read_text(FrJson *json, JsonNode *node)
{
    if (!node || !JSON_NODE_HOLDS_ARRAY(node))
        return g_strdup(fr_json_string(json, node, G_MAXUINT));

    JsonArray *list = json_node_get_array(node);
    GString *bytes = g_string_new(NULL);
    for (guint i = 0; i < json_array_get_length(list); i++) {
        int byte;
        if (fr_json_integer(json, json_array_get_element(list, i), 1, G_MAXUINT8, &byte))
            g_string_append_c(bytes, (char)byte);
    }
    return g_string_free(bytes, FALSE);
}

static void check_text(FrMp714Text text, const char *bytes, FrPlace place, FrDiagnostics *diagnostics)
{
    g_autoptr(GError) error = NULL;

    if (bytes && !fr_mp714_text_check(text, bytes + strspn(bytes, " "), &error))
        fr_diagnostics_error(diagnostics, place, "%s", error->message);
    else if (bytes && *bytes == ' ')
        fr_diagnostics_warning(diagnostics, place,
                               _("%s: spaces at the start cannot be read back, so they are not written"),
                               fr_mp714_text_title(text));
}

static void read_line(FrJson *json, JsonNode *node, FrMp714Entry *entry, FrDiagnostics *diagnostics)
{
    JsonNode *level = fr_json_optional(json, node, "level");
    JsonNode *saved = fr_json_optional(json, node, "saved_direction");
    JsonNode *direction = (level || saved ? fr_json_required : fr_json_optional)(json, node, "direction");
    int input = 0, high = 0;

    if (!fr_json_choice(json, direction, directions, &input))
        return;
    entry->saved_input = input;
    fr_json_choice(json, saved, directions, &entry->saved_input);
    if (fr_json_integer(json, level, 0, 1, &high) && input)
        fr_diagnostics_error(diagnostics, fr_json_name_place(json, level),
                             _("io%u is an input, so it cannot have a level"),
                             FR_SIGNAL_NUMBER(entry->signal));
    entry->mode = input ? FR_MP714_INPUT : (high ? FR_MP714_HIGH : FR_MP714_LOW);
}

static void read_entry(FrJson *json, JsonNode *node, FrMp714Entry *entry, FrDiagnostics *diagnostics)
{
    gboolean on;

    entry->name = g_strdup(fr_json_string(json, fr_json_optional(json, node, "name"), FR_MP714_LONGEST_NAME));
    if (FR_SIGNAL_GROUP(entry->signal) == FR_MP714_IO)
        read_line(json, node, entry, diagnostics);
    else if (FR_SIGNAL_GROUP(entry->signal) == FR_MP714_RELAY &&
             fr_json_boolean(json, fr_json_optional(json, node, "on"), &on))
        entry->mode = on ? FR_MP714_HIGH : FR_MP714_LOW;
}

static void read_signals(FrJson *json, JsonNode *signals, FrMp714Profile *profile, FrDiagnostics *diagnostics)
{
    JsonObject *object = fr_json_object(json, signals);
    g_autoptr(GList) names = object ? json_object_get_members(object) : NULL;
    guint32 given = 0;

    for (const GList *name = names; name; name = name->next) {
        JsonNode *node = fr_json_optional(json, signals, name->data);
        FrSignal signal = FR_SIGNAL_GAP;
        guint i = 0;

        fr_signal_parse(fr_mp714_device.models->signals, name->data, &signal, NULL);
        while (i < FR_MP714_ENTRIES && profile->entries[i].signal != signal)
            i++;
        if (i == FR_MP714_ENTRIES)
            fr_diagnostics_error(
                diagnostics, fr_json_name_place(json, node),
                _("Unknown signal “%s”: a profile has relay1..relay4, io1..io18 and adc1..adc4"),
                (const char *)name->data);
        else if (given >> i & 1U)
            fr_diagnostics_error(diagnostics, fr_json_name_place(json, node), _("“%s” is given twice"),
                                 (const char *)name->data);
        else
            read_entry(json, node, &profile->entries[i], diagnostics);
        given |= 1U << i;
    }
}

gpointer fr_mp714_profile_read(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    guint errors_before = fr_diagnostics_error_count(diagnostics);
    g_autoptr(FrJson) json = fr_json_open(source, &format, diagnostics);

    if (!json)
        return NULL;

    g_autoptr(FrMp714Profile) profile = fr_mp714_profile_new();
    JsonNode *root = fr_json_root(json), *texts[FR_MP714_TEXTS];

    profile->description = g_strdup(
        fr_json_string(json, fr_json_optional(json, root, "description"), FR_MP714_LONGEST_DESCRIPTION));
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++) {
        texts[text] = fr_json_optional(json, root, text_members[text]);
        profile->texts[text] = read_text(json, texts[text]);
    }
    read_signals(json, fr_json_optional(json, root, "signals"), profile, diagnostics);
    fr_json_report_unknown(json);

    /* A string that the unit cannot store is still taken in, so that the editor can show it. */
    gboolean whole = fr_diagnostics_error_count(diagnostics) == errors_before;
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        check_text(text, profile->texts[text], fr_json_place(json, texts[text]), diagnostics);
    return whole ? g_steal_pointer(&profile) : NULL;
}

static void write_text(JsonBuilder *builder, const char *member, const char *bytes)
{
    if (g_utf8_validate(bytes, -1, NULL)) {
        fr_json_add_string(builder, member, bytes);
        return;
    }
    json_builder_begin_array(json_builder_set_member_name(builder, member));
    for (; *bytes; bytes++)
        json_builder_add_int_value(builder, (guchar)*bytes);
    json_builder_end_array(builder);
}

static void write_entry(JsonBuilder *builder, const FrMp714Entry *entry)
{
    gboolean is_input = entry->mode == FR_MP714_INPUT;

    json_builder_set_member_name(builder, fr_signal_name(fr_mp714_device.models->signals, entry->signal));
    json_builder_begin_object(builder);
    if (entry->mode != FR_MP714_KEEP && FR_SIGNAL_GROUP(entry->signal) == FR_MP714_RELAY) {
        fr_json_add_boolean(builder, "on", entry->mode == FR_MP714_HIGH);
    } else if (entry->mode != FR_MP714_KEEP) {
        fr_json_add_string(builder, "direction", directions[is_input]);
        if (!is_input)
            fr_json_add_integer(builder, "level", entry->mode == FR_MP714_HIGH);
        if (entry->saved_input != is_input)
            fr_json_add_string(builder, "saved_direction", directions[entry->saved_input]);
    }
    if (entry->name)
        fr_json_add_string(builder, "name", entry->name);
    json_builder_end_object(builder);
}

GBytes *fr_mp714_profile_write(const FrMp714Profile *profile)
{
    g_autoptr(JsonBuilder) builder = fr_json_begin(&format);

    if (profile->description)
        fr_json_add_string(builder, "description", profile->description);
    for (FrMp714Text text = 0; text < FR_MP714_TEXTS; text++)
        if (profile->texts[text])
            write_text(builder, text_members[text], profile->texts[text]);
    json_builder_begin_object(json_builder_set_member_name(builder, "signals"));
    for (const FrMp714Entry *entry = profile->entries; entry < profile->entries + FR_MP714_ENTRIES; entry++)
        if (entry->mode != FR_MP714_KEEP || entry->name)
            write_entry(builder, entry);
    return fr_json_end(json_builder_end_object(builder));
}
