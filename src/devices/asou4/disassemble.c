/* A program as text: Ferrule's own listing, and one for the maker's editor. */
#include "devices/asou4/program.h"

#include "devices/asou4/instructions.h"

static char *label_for(Asou4Place place)
{
    return place.segment == 1 ? g_strdup_printf("at%u", place.command)
                              : g_strdup_printf("at%u_%u", place.segment, place.command);
}

/* Whether the command's operand names a place that holds a command, and can so be written as a label. */
static gboolean find_target(const FrAsou4Program *program, guint index, Asou4Place *place)
{
    Asou4Command command = program->image.commands[index];
    Asou4Counter target;

    if (command.code == ASOU4_SKIP || !fr_asou4_command_target(command, asou4_place_at(index), &target))
        return FALSE;
    *place = (Asou4Place){(guint8)target.segment, (guint8)target.command};
    return asou4_place_exists(*place, ASOU4_EXTERNAL_MEMORY) &&
           program->image.commands[asou4_place_index(*place)].code != ASOU4_EMPTY;
}

static void append_settings(GString *text, const Asou4Settings *settings)
{
    const Asou4Settings usual = fr_asou4_file_settings();

    if (settings->number != usual.number)
        g_string_append_printf(text, "number %u\n", settings->number);
    if (memcmp(settings->tempos, usual.tempos, sizeof usual.tempos) != 0) {
        for (int i = 0; i < ASOU4_TEMPOS; i++)
            g_string_append_printf(text, i == 0 ? "tempos %u" : ",%u", settings->tempos[i]);
        g_string_append_c(text, '\n');
    }
    for (int i = 0; i < ASOU4_OUTPUTS; i++) {
        const Asou4Output *out = &settings->outputs[i];
        if (memcmp(out, &usual.outputs[i], sizeof *out) != 0)
            g_string_append_printf(text, "output %d,%u,%u,%u\n", i + 1, out->type, out->limit,
                                   out->starts_on);
    }
    for (int i = 0; i < ASOU4_CURVES; i++) {
        const Asou4Knee *knee = &settings->knees[i];
        if (memcmp(knee, &usual.knees[i], sizeof *knee) != 0)
            g_string_append_printf(text, "knee %d,%u,%u\n", i + 1, knee->level, knee->brightness);
    }
}

static void append_start_points(GString *text, const FrAsou4Program *program, gboolean *labelled)
{
    for (int i = 0; i < ASOU4_START_POINTS; i++) {
        Asou4Place place = program->image.settings.starts[i];
        g_autofree char *label = label_for(place);

        if (place.segment == 1 && place.command == 1)
            continue;
        g_string_append_printf(text, "startpoint %d,%s,%u\n", i + 1, label, place.segment);
        if (asou4_place_exists(place, ASOU4_EXTERNAL_MEMORY))
            labelled[asou4_place_index(place)] = TRUE;
    }
}

static void append_command(GString *text, const FrAsou4Program *program, guint index, gboolean labelled)
{
    Asou4Place place = asou4_place_at(index), target;
    const char *heading = g_hash_table_lookup(program->headings, GUINT_TO_POINTER(index));
    g_autofree char *own_label = label_for(place);
    g_autofree char *label = find_target(program, index, &target) ? label_for(target) : NULL;
    g_autofree char *command = fr_asou4_command_format(program->image.commands[index], label);

    if (place.command == 1 && place.segment > 1)
        g_string_append_printf(text, "\nsegment %u\n", place.segment);
    if (heading)
        g_string_append_printf(text, "%s; %s\n", text->len > 0 ? "\n" : "", heading);
    if (labelled)
        g_string_append_printf(text, "%s:\n", own_label);
    g_string_append_printf(text, "    %s\n", command);
}

char *fr_asou4_write_listing(const FrAsou4Program *program)
{
    GString *text = g_string_new(NULL);
    gboolean labelled[ASOU4_MOST_COMMANDS] = {FALSE};
    Asou4Place target;

    append_settings(text, &program->image.settings);
    append_start_points(text, program, labelled);
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        if (find_target(program, i, &target))
            labelled[asou4_place_index(target)] = TRUE;
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        if (program->image.commands[i].code != ASOU4_EMPTY)
            append_command(text, program, i, labelled[i]);
    return g_string_free(text, FALSE);
}

/* The maker's editor is in Polish, so this listing is too, whatever the user's language. */
static void append_makers_settings(GString *text, const Asou4Settings *settings)
{
    g_string_append(text, "Konfiguracja\n");
    if (settings->number != FR_ASOU4_OWN_NUMBER)
        g_string_append_printf(text, "  Numer sterownika: %u\n", settings->number);
    g_string_append(text, "  Mnożniki tempa:");
    for (int i = 0; i < ASOU4_TEMPOS; i++)
        g_string_append_printf(text, " %u", settings->tempos[i]);
    g_string_append_c(text, '\n');
    for (int i = 0; i < ASOU4_OUTPUTS; i++)
        g_string_append_printf(text, "  Wyjście %d: Typ odbiornika %u, Poziom ograniczania %u, Stan %u\n",
                               i + 1, settings->outputs[i].type, settings->outputs[i].limit,
                               settings->outputs[i].starts_on);
    for (int i = 0; i < ASOU4_CURVES; i++)
        g_string_append_printf(text, "  Typ odbiornika %d: Punkt przegięcia [%u,%u]\n", i + 1,
                               settings->knees[i].level, settings->knees[i].brightness);
    for (int i = 0; i < ASOU4_START_POINTS; i++)
        g_string_append_printf(text, "  Punkt startowy %d: segment %u, komenda %u\n", i + 1,
                               settings->starts[i].segment, settings->starts[i].command);
}

/* Bits are entered with a row of buttons, one for each output. */
static char *makers_operand(Asou4Command command, int index)
{
    Asou4Operand kind = asou4_operand_kind(command.code, index);
    int value = asou4_operand_value(command, index);

    if (kind == ASOU4_ARG_NONE)
        return g_strdup("-");
    if (kind != ASOU4_ARG_BITS)
        return g_strdup_printf(kind == ASOU4_ARG_ADDRESS ? "%02Xh" : "%d", value);

    char *buttons = g_strdup("[........]");
    for (int bit = 0; bit < 8; bit++)
        if (value >> bit & 1)
            buttons[bit + 1] = (char)('1' + bit);
    return buttons;
}

static void append_makers_command(GString *text, Asou4Command command, Asou4Place place)
{
    enum {
        NAME_WIDTH = 48
    };
    const char *name = fr_asou4_instructions[command.code].makers_name;
    g_autofree char *first = makers_operand(command, 0), *second = makers_operand(command, 1);

    if (place.command == 1)
        g_string_append_printf(text, "\nSegment %u\n%4s  %-*s%-12s%s\n", place.segment, "Nr", NAME_WIDTH,
                               "Komenda", "Parametr1", "Parametr2");
    g_string_append_printf(text, "%4u  %s%*s%-12s%s\n", place.command, name,
                           NAME_WIDTH - (int)g_utf8_strlen(name, -1), "", first, second);
}

char *fr_asou4_write_makers_listing(const FrAsou4Program *program)
{
    GString *text = g_string_new(NULL);

    append_makers_settings(text, &program->image.settings);
    for (guint i = 0; i < ASOU4_MOST_COMMANDS; i++)
        if (asou4_is_command(program->image.commands[i].code))
            append_makers_command(text, program->image.commands[i], asou4_place_at(i));
    return g_string_free(text, FALSE);
}
