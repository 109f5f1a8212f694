/* The assembler for `.ou4`. It reads the text twice: first for the labels, then for the commands. */
#include "devices/asou4/program.h"

#include "asou4/asou4.h"
#include "base/number.h"
#include "devices/asou4/instructions.h"

#include <glib/gi18n.h>

enum {
    MOST_OPERANDS = ASOU4_TEMPOS,
    LONGEST_QUOTE = 40
};

typedef struct {
    const char *text;
    guint column;
} Word;

typedef struct {
    FrAsou4Program *program;
    Asou4Memory memory;
    const char *file;
    FrDiagnostics *diagnostics; /* the first pass has its own, which are dropped */
    gboolean is_first_pass;
    GHashTable *labels; /* a name in lower case to its Label */
    guint line, segment, filled[ASOU4_SEGMENTS];
    guint excess, first_excess_line;

    /* The line being read. */
    Word name, operands[MOST_OPERANDS];
    guint operand_count;
} Assembler;

typedef struct {
    guint segment, command, line;
} Label;

static FrPlace place_of(const Assembler *assembler, Word word)
{
    return (FrPlace){assembler->file, assembler->line, word.column};
}

/* `format` has one %s, for the word. */
static gboolean refuse(const Assembler *assembler, Word word, const char *format)
{
    g_autofree char *quoted = fr_text_printable(word.text, LONGEST_QUOTE);
    g_autoptr(GString) message = g_string_new(format);

    g_string_replace(message, "%s", quoted, 1);
    fr_diagnostics_error(assembler->diagnostics, place_of(assembler, word), "%s", message->str);
    return FALSE;
}

static gboolean is_name(const char *text)
{
    gunichar first = g_utf8_get_char(text);

    for (const char *at = text; *at; at = g_utf8_next_char(at))
        if (*at != '_' && !g_unichar_isalnum(g_utf8_get_char(at)))
            return FALSE;
    return first == '_' || g_unichar_isalpha(first);
}

static const Label *find_label(const Assembler *assembler, const char *name)
{
    g_autofree char *key = g_utf8_casefold(name, -1);
    return g_hash_table_lookup(assembler->labels, key);
}

static void define_label(Assembler *assembler, Word name)
{
    const Label *earlier = find_label(assembler, name.text);
    Label label = {assembler->segment, assembler->filled[assembler->segment - 1] + 1, assembler->line};

    if (!is_name(name.text))
        refuse(assembler, name, _("“%s” cannot be a label: use letters, digits and _, with a letter first"));
    else if (!earlier)
        g_hash_table_insert(assembler->labels, g_utf8_casefold(name.text, -1),
                            g_memdup2(&label, sizeof label));
    else if (earlier->line != assembler->line)
        fr_diagnostics_error(assembler->diagnostics, place_of(assembler, name),
                             _("This label is already defined on line %u"), earlier->line);
}

static gboolean read_number(const Assembler *assembler, Word word, const char *title, Asou4Range range,
                            guint8 *byte)
{
    g_autoptr(GError) error = NULL;
    gint64 value;

    if (!fr_parse_integer(word.text, range.min, range.max, &value, &error)) {
        fr_diagnostics_error(assembler->diagnostics, place_of(assembler, word), "%s: %s", title,
                             error->message);
        return FALSE;
    }
    *byte = (guint8)value;
    return TRUE;
}

/* `*label` is set if the operand is one. */
static gboolean read_operand(const Assembler *assembler, Word word, Asou4Operand kind, Asou4Memory memory,
                             guint8 *byte, const Label **label)
{
    if ((kind == ASOU4_ARG_COMMAND || kind == ASOU4_ARG_SEGMENT) && is_name(word.text)) {
        const Label *found = find_label(assembler, word.text);

        if (!found)
            return refuse(assembler, word, _("Unknown label “%s”"));
        if (found->command > memory.commands)
            return refuse(assembler, word, _("The label “%s” lies past the end of its segment"));
        *byte = (guint8)(kind == ASOU4_ARG_COMMAND ? found->command : found->segment);
        *label = kind == ASOU4_ARG_COMMAND ? found : *label;
        return TRUE;
    }
    if (kind == ASOU4_ARG_REGISTER && g_ascii_tolower(word.text[0]) == 'r' && g_ascii_isdigit(word.text[1]))
        word.text++;
    if (!read_number(assembler, word, fr_asou4_operand_title(kind), asou4_operand_range(kind, memory), byte))
        return FALSE;
    if ((kind == ASOU4_ARG_OUTPUT && *byte > ASOU4_OUTPUTS) ||
        (kind == ASOU4_ARG_BITS && *byte >> ASOU4_OUTPUTS))
        fr_diagnostics_warning(assembler->diagnostics, place_of(assembler, word),
                               _("The AS-OU4 has no outputs above 4"));
    return TRUE;
}

static gboolean expect_operands(const Assembler *assembler, const FrAsou4Instruction *instruction)
{
    guint wanted = *instruction->operands ? 1 : 0;

    for (const char *at = instruction->operands; *at; at++)
        wanted += *at == ',';
    if (assembler->operand_count == wanted)
        return TRUE;
    fr_diagnostics_error(assembler->diagnostics, place_of(assembler, assembler->name),
                         ngettext("This takes %u operand, not %u: write “%s%s%s”",
                                  "This takes %u operands, not %u: write “%s%s%s”", wanted),
                         wanted, assembler->operand_count, instruction->name, wanted ? " " : "",
                         instruction->operands);
    return FALSE;
}

/* A label knows its segment, so as the last of `before` + 1 operands it may stand for both. */
static void complete_place(Assembler *assembler, guint before)
{
    if (assembler->operand_count == before + 1 && is_name(assembler->operands[before].text))
        assembler->operands[assembler->operand_count++] = assembler->operands[before];
}

static void check_segment(const Assembler *assembler, Word word, const Label *label, guint segment)
{
    if (label && label->segment != segment)
        fr_diagnostics_error(assembler->diagnostics, place_of(assembler, word),
                             _("This jump leaves its segment: the label is in segment %u, not %u"),
                             label->segment, segment);
}

static void read_command(Assembler *assembler, Asou4Command *command)
{
    gboolean is_remote = command->code == ASOU4_SENDJUMP || command->code == ASOU4_SENDCALL;
    Asou4Memory memory = is_remote ? ASOU4_EXTERNAL_MEMORY : assembler->memory;
    int segment = fr_asou4_find_operand(command->code, ASOU4_ARG_SEGMENT);
    const Word *word = assembler->operands;
    const Label *label = NULL;

    if (segment >= 0)
        complete_place(assembler, 0);
    if (!expect_operands(assembler, &fr_asou4_instructions[command->code]))
        return;
    for (int i = 0; i < 2; i++) {
        Asou4Operand kind = asou4_operand_kind(command->code, i);
        if (kind != ASOU4_ARG_NONE &&
            !read_operand(assembler, *word++, kind, memory, &command->operands[i], &label))
            return;
    }
    check_segment(assembler, assembler->operands[0], label,
                  segment >= 0 ? command->operands[segment] : assembler->segment);
}

static void add_command(Assembler *assembler, Asou4Code code)
{
    guint number = ++assembler->filled[assembler->segment - 1];
    Asou4Command command = {code};

    if (assembler->is_first_pass)
        return;
    if (number > assembler->memory.commands) {
        if (assembler->excess++ == 0)
            assembler->first_excess_line = assembler->line;
        return;
    }
    if (code == ASOU4_EMPTY)
        refuse(assembler, assembler->name, _("Unknown command “%s”"));
    else
        read_command(assembler, &command);

    guint index = asou4_place_index((Asou4Place){(guint8)assembler->segment, (guint8)number});
    assembler->program->image.commands[index] = command;
    assembler->program->lines[index] = assembler->line;
    assembler->program->used++;
}

static void read_start_point(Assembler *assembler)
{
    const Word *words = assembler->operands;
    const Label *label = NULL;
    Asou4Place place;
    guint8 number;

    if (read_number(assembler, words[0], _("start point"), (Asou4Range){1, ASOU4_START_POINTS}, &number) &&
        read_operand(assembler, words[1], ASOU4_ARG_COMMAND, assembler->memory, &place.command, &label) &&
        read_operand(assembler, words[2], ASOU4_ARG_SEGMENT, assembler->memory, &place.segment, &label)) {
        check_segment(assembler, words[1], label, place.segment);
        assembler->program->image.settings.starts[number - 1] = place;
    }
}

static void read_output(Assembler *assembler)
{
    const Word *words = assembler->operands;
    Asou4Output output;
    guint8 number;

    if (read_number(assembler, words[0], _("output"), (Asou4Range){1, ASOU4_OUTPUTS}, &number) &&
        read_number(assembler, words[1], _("type"), (Asou4Range){0, ASOU4_CURVES}, &output.type) &&
        read_number(assembler, words[2], _("limit"), (Asou4Range){0, ASOU4_FULL}, &output.limit) &&
        read_number(assembler, words[3], _("state"), (Asou4Range){0, 1}, &output.starts_on))
        assembler->program->image.settings.outputs[number - 1] = output;
}

static void read_knee(Assembler *assembler)
{
    const Word *words = assembler->operands;
    Asou4Knee knee;
    guint8 type;

    if (read_number(assembler, words[0], _("type"), (Asou4Range){1, ASOU4_CURVES}, &type) &&
        read_number(assembler, words[1], _("level"), (Asou4Range){1, ASOU4_FULL - 1}, &knee.level) &&
        read_number(assembler, words[2], _("brightness"), (Asou4Range){0, ASOU4_FULL}, &knee.brightness))
        assembler->program->image.settings.knees[type - 1] = knee;
}

static void read_directive(Assembler *assembler, const FrAsou4Instruction *directive)
{
    Asou4Settings *settings = &assembler->program->image.settings;
    const Word *words = assembler->operands;
    const Asou4Range positive = {1, UINT8_MAX};
    guint8 segment;

    if (g_str_equal(directive->name, "startpoint"))
        complete_place(assembler, 1);
    if (!expect_operands(assembler, directive))
        return;
    if (g_str_equal(directive->name, "segment")) {
        if (read_number(assembler, words[0], _("segment"), (Asou4Range){1, assembler->memory.segments},
                        &segment))
            assembler->segment = segment;
    } else if (g_str_equal(directive->name, "number")) {
        read_number(assembler, words[0], _("number"), positive, &settings->number);
    } else if (g_str_equal(directive->name, "tempos")) {
        for (int i = 0; i < ASOU4_TEMPOS; i++)
            read_number(assembler, words[i], _("tempo"), positive, &settings->tempos[i]);
    } else if (g_str_equal(directive->name, "startpoint")) {
        read_start_point(assembler);
    } else if (g_str_equal(directive->name, "output")) {
        read_output(assembler);
    } else {
        read_knee(assembler);
    }
}

static const FrAsou4Instruction *find_directive(const char *name)
{
    for (const FrAsou4Instruction *directive = fr_asou4_directives; directive->name; directive++)
        if (g_ascii_strcasecmp(name, directive->name) == 0)
            return directive;
    return NULL;
}

/* Cuts the text at `*cursor` off at the first of `ends`, and moves past that; to NULL if there is none. */
static Word cut_word(char **cursor, guint *column, const char *ends)
{
    char *start = *cursor + strspn(*cursor, " \t"), *end = start + strcspn(start, ends);
    Word word = {start, *column + (guint)(start - *cursor)};

    *column = word.column + (guint)g_utf8_strlen(start, end - start) + 1;
    *cursor = *end ? end + 1 : NULL;
    *end = '\0';
    g_strchomp(start);
    return word;
}

static gboolean has_more(const char *cursor)
{
    return cursor && cursor[strspn(cursor, " \t")];
}

/* Splits a line into its labels, which it defines, its name and its operands. FALSE if it has no name. */
static gboolean split_line(Assembler *assembler, char *cursor)
{
    guint column = 1;

    *strchrnul(cursor, ';') = '\0';
    while (strchr(cursor, ':'))
        define_label(assembler, cut_word(&cursor, &column, ":"));
    if (!has_more(cursor))
        return FALSE;
    assembler->name = cut_word(&cursor, &column, " \t");
    assembler->operand_count = 0;
    for (cursor = has_more(cursor) ? cursor : NULL; cursor; assembler->operand_count++) {
        Word word = cut_word(&cursor, &column, ",");
        if (assembler->operand_count < MOST_OPERANDS)
            assembler->operands[assembler->operand_count] = word;
    }
    return TRUE;
}

static void run_pass(Assembler *assembler, const char *cursor)
{
    assembler->segment = 1;
    memset(assembler->filled, 0, sizeof assembler->filled);
    for (assembler->line = 1; *cursor; assembler->line++) {
        g_autofree char *line = fr_text_next_line(&cursor);

        if (!assembler->is_first_pass && fr_diagnostics_is_full(assembler->diagnostics))
            return;
        if (!split_line(assembler, line))
            continue;

        const FrAsou4Instruction *directive = find_directive(assembler->name.text);
        if (directive)
            read_directive(assembler, directive);
        else
            add_command(assembler, fr_asou4_find_instruction(assembler->name.text));
    }
}

gpointer fr_asou4_read_listing(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    g_autoptr(FrAsou4Program) program = fr_asou4_program_new();
    g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(FrDiagnostics) dropped = fr_diagnostics_new();
    Assembler assembler = {program, fr_asou4_memory(model), source->path, dropped, TRUE, labels};
    guint errors_before = fr_diagnostics_error_count(diagnostics);

    run_pass(&assembler, source->text);
    assembler.diagnostics = diagnostics;
    assembler.is_first_pass = FALSE;
    run_pass(&assembler, source->text);
    if (assembler.excess > 0)
        fr_diagnostics_error(diagnostics, (FrPlace){source->path, assembler.first_excess_line, 1},
                             _("A segment of this model holds %u commands, and the listing has %u too many"),
                             assembler.memory.commands, assembler.excess);
    if (fr_diagnostics_error_count(diagnostics) > errors_before)
        return NULL;
    fr_asou4_check(program, assembler.memory, source->path, diagnostics);
    return g_steal_pointer(&program);
}

gboolean fr_asou4_recognise_listing(const FrSource *source)
{
    static const FrModel larger = {.core_model = ASOU4_MODEL_E};
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(FrAsou4Program) program = fr_source_check_text(source, diagnostics)
                                            ? fr_asou4_read_listing(source, &larger, diagnostics)
                                            : NULL;

    return program && program->used > 0;
}
