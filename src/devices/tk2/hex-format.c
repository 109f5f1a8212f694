/* Intel HEX in two dialects: the standard one, and the PLC's, which gives types 02 and 03 other meanings. */
#include "devices/tk2/program.h"

#include <glib/gi18n.h>

enum {
    ADDRESSES = 0x10000,
    SHORTEST_RECORD_DIGITS = 10,
    STANDARD_RECORD_LENGTH = 16
};

enum {
    SEGMENT_ADDRESS = 2,
    SEGMENT_START,
    LINEAR_ADDRESS,
    LINEAR_START
};

typedef struct {
    const FrModel *model;
    FrDiagnostics *diagnostics;
    FrPlace place, first_data;
    gboolean for_plc;
    GArray *records;  /* those that the PLC takes */
    guint info_index; /* among them, or 0 */
    guint out_of_order_line;

    guint64 base;
    guint low, high; /* the span so far; `high` is one past its end */
    gboolean overflowed;
    gboolean ended;
    gboolean may_have_ended; /* the last record was `:0000000000`, which old tools write for the end */
    guint8 memory[ADDRESSES];
    guint lines[ADDRESSES]; /* where each byte was given, or 0 */
} Reader;

typedef void (*LineFunc)(const char *line, const char *start, guint number, gpointer data);

static gboolean is_comment(const char *text)
{
    return !*text || *text == ';' || *text == '#' || g_str_has_prefix(text, "//");
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

/* Calls `func` for each line that is neither blank nor marked as a comment. */
static void each_line(const char *text, LineFunc func, gpointer data)
{
    for (guint number = 1; *text; number++) {
        g_autofree char *line = fr_text_next_line(&text);
        if (!is_comment(skip_spaces(line)))
            func(line, skip_spaces(line), number, data);
    }
}

static gboolean fits(Reader *reader, guint64 address, guint length)
{
    guint memory = fr_tk2_limits(reader->model)->memory;
    guint64 span = MAX(reader->high, address + length) - MIN(reader->low, address);

    if (reader->overflowed)
        return FALSE;
    reader->overflowed = span > memory || address + length > ADDRESSES;
    if (span > memory && reader->high > 0)
        fr_diagnostics_error(
            reader->diagnostics, reader->place,
            _("The image is too large: with this record it spans %llu bytes, and the %s holds %u"),
            (unsigned long long)span, reader->model->name, memory);
    else if (reader->overflowed)
        fr_diagnostics_error(
            reader->diagnostics, reader->place,
            _("The data at address 0x%llX is out of reach: the PLC’s addresses end at 0xFFFF"),
            (unsigned long long)address);
    return !reader->overflowed;
}

static void take_data(Reader *reader, const FrTk2Record *record)
{
    if (record->length == 0 || !fits(reader, reader->base + record->address, record->length))
        return;

    guint start = (guint)reader->base + record->address;
    for (guint i = 0, address = start; i < record->length; i++, address++) {
        if (reader->lines[address] && reader->memory[address] != record->data[i]) {
            fr_diagnostics_error(
                reader->diagnostics, reader->place,
                _("This record overlaps line %u with different bytes: address 0x%04X is %02X "
                  "here and %02X there"),
                reader->lines[address], address, record->data[i], reader->memory[address]);
            return;
        }
        reader->memory[address] = record->data[i];
        reader->lines[address] = reader->place.line;
    }
    if (start >= reader->high)
        fr_tk2_records_add(reader->records, TK2_RECORD_DATA, start, record->data, record->length);
    else if (!reader->out_of_order_line)
        reader->out_of_order_line = reader->place.line;
    if (start < reader->low)
        reader->first_data = reader->place;
    reader->low = MIN(reader->low, start);
    reader->high = MAX(reader->high, start + record->length);
}

/* The PLC keeps only the last information that it is given. */
static void take_info(Reader *reader, const FrTk2Record *record)
{
    if (record->length == 0 || record->length > TK2_INFO_LENGTH)
        fr_diagnostics_error(reader->diagnostics, reader->place,
                             _("The program information is %u bytes long, and the PLC takes 1 to %d"),
                             record->length, TK2_INFO_LENGTH);
    else if (reader->info_index)
        g_array_index(reader->records, FrTk2Record, reader->info_index) = *record;
    else
        reader->info_index = g_array_append_val(reader->records, *record)->len - 1;
}

static void take_record(Reader *reader, const FrTk2Record *record)
{
    guint8 type = record->type;
    gboolean sets_base = type == SEGMENT_ADDRESS || type == LINEAR_ADDRESS;
    guint length = type == TK2_RECORD_END ? 0 : sets_base ? 2 : 4;

    reader->may_have_ended = type == TK2_RECORD_DATA && record->length == 0 && record->address == 0;
    if (type == TK2_RECORD_BEGIN && record->length == 0 && reader->for_plc)
        return;
    if (reader->ended && record->length > 0)
        fr_diagnostics_error(reader->diagnostics, reader->place,
                             _("This record comes after the end record. Have two files been joined?"));
    else if (type == TK2_RECORD_DATA)
        take_data(reader, record);
    else if (type == TK2_RECORD_INFO && reader->for_plc)
        take_info(reader, record);
    else if (type > LINEAR_START)
        fr_diagnostics_error(reader->diagnostics, reader->place, _("There is no record type %02X"), type);
    else if (record->length != length)
        fr_diagnostics_error(reader->diagnostics, reader->place,
                             _("A record of type %02X must hold %u bytes, not %u"), type, length,
                             record->length);
    else if (sets_base)
        reader->base = (guint64)(record->data[0] << 8 | record->data[1]) << (type == LINEAR_ADDRESS ? 16 : 4);
    reader->ended |= type == TK2_RECORD_END;
}

/* Tools put plain sentences between records, but a long run of digits is a record that lost its colon. */
static gboolean looks_like_record(const char *text)
{
    for (gsize run = 0; *text; text++) {
        run = g_ascii_isxdigit(*text) ? run + 1 : 0;
        if (run == SHORTEST_RECORD_DIGITS)
            return TRUE;
    }
    return FALSE;
}

static void read_line(const char *line, const char *at, guint number, gpointer data)
{
    Reader *reader = data;

    if (fr_diagnostics_is_full(reader->diagnostics) || (*at != ':' && !looks_like_record(at)))
        return;
    for (reader->place.line = number; !is_comment(at); at = skip_spaces(at)) {
        g_autoptr(GError) error = NULL;
        FrTk2Record record;

        /* All before it is ASCII: blanks and good records. */
        reader->place.column = (guint)(at - line) + 1;
        if (*at != ':') {
            fr_diagnostics_error(reader->diagnostics, reader->place, _("A record must begin with a colon"));
            return;
        }
        if (!fr_tk2_record_parse(&at, &record, &error)) {
            reader->place.column = fr_text_column(line, at);
            fr_diagnostics_error(reader->diagnostics, reader->place, "%s", error->message);
            return;
        }
        take_record(reader, &record);
    }
}

static void look_for_begin(const char *line, const char *start, guint number, gpointer found)
{
    *(gboolean *)found |= g_ascii_strncasecmp(start, FR_TK2_BEGIN_RECORD, strlen(FR_TK2_BEGIN_RECORD)) == 0;
}

static void check_bytecode(const Reader *reader, const FrTk2Program *program)
{
    const GByteArray *image = program->image;
    Tk2Verdict verdict = tk2_image_check(image->data, image->len, fr_tk2_limits(reader->model));

    if (!fr_tk2_program_is_marked(program))
        return;
    if (verdict == TK2_IMAGE_FOREIGN || program->start != 0)
        fr_diagnostics_error(reader->diagnostics, reader->first_data,
                             _("This image holds a program built by Ferrule, but not at address 0"));
    else if (verdict == TK2_IMAGE_NEWER)
        fr_diagnostics_error(
            reader->diagnostics, reader->first_data,
            _("This program was built by a newer Ferrule: its bytecode has version %u, not %d"),
            image->data[TK2_AT_VERSION], TK2_BYTECODE_VERSION);
    else if (verdict == TK2_IMAGE_DAMAGED)
        fr_diagnostics_error(
            reader->diagnostics, reader->first_data,
            _("This program was built by Ferrule, but its CRC does not match: build it again"));
    else if (verdict == TK2_IMAGE_UNFIT)
        fr_diagnostics_error(reader->diagnostics, reader->first_data,
                             _("This program uses a signal or an instruction that the %s does not have"),
                             reader->model->name);
}

/* The unit refuses a step backwards, and only after it has erased its program. */
static GArray *put_in_order(const Reader *reader, const FrTk2Program *program)
{
    GArray *records = fr_tk2_program_pages(program);
    const FrTk2Record *info = fr_tk2_find_info(reader->records);

    fr_diagnostics_warning(reader->diagnostics, (FrPlace){reader->place.file, reader->out_of_order_line, 1},
                           _("This record is out of order, so the image will be sent as ascending pages"));
    return info ? g_array_insert_vals(records, 1, info, 1) : records;
}

static FrTk2Program *make_program(Reader *reader)
{
    FrTk2Program *program = fr_tk2_program_new();

    program->start = reader->low;
    program->given = g_byte_array_new();
    for (guint address = reader->low; address < reader->high; address++) {
        guint8 given = reader->lines[address] != 0, byte = given ? reader->memory[address] : FW_FLASH_ERASED;
        g_byte_array_append(program->image, &byte, 1);
        g_byte_array_append(program->given, &given, 1);
    }
    fr_tk2_records_add(reader->records, TK2_RECORD_END, 0, NULL, 0);
    if (reader->for_plc)
        program->records =
            reader->out_of_order_line ? put_in_order(reader, program) : g_array_ref(reader->records);
    return program;
}

gpointer fr_tk2_read_hex(const FrSource *source, const FrModel *model, FrDiagnostics *diagnostics)
{
    g_autofree Reader *reader = g_new0(Reader, 1);
    g_autoptr(GArray) records = g_array_new(FALSE, FALSE, sizeof(FrTk2Record));

    reader->model = model;
    reader->diagnostics = diagnostics;
    reader->place.file = source->path;
    reader->records = records;
    reader->low = G_MAXUINT;
    fr_tk2_records_add(records, TK2_RECORD_BEGIN, 0, NULL, 0);
    each_line(source->text, look_for_begin, &reader->for_plc);
    each_line(source->text, read_line, reader);

    if (fr_diagnostics_error_count(diagnostics) > 0)
        return NULL;
    if (reader->high == 0)
        fr_diagnostics_error(diagnostics, reader->place, _("The file holds no Intel HEX data records"));
    else if (!reader->ended && !reader->may_have_ended)
        fr_diagnostics_error(diagnostics, reader->place,
                             _("The end record (:00000001FF) is missing: the file may have been cut short"));
    if (fr_diagnostics_error_count(diagnostics) > 0)
        return NULL;

    g_autoptr(FrTk2Program) program = make_program(reader);
    check_bytecode(reader, program);
    return fr_diagnostics_error_count(diagnostics) == 0 ? g_steal_pointer(&program) : NULL;
}

static void look_for_record(const char *line, const char *start, guint number, gpointer found)
{
    *(gboolean *)found |=
        *start == ':' && strspn(start + 1, "0123456789ABCDEFabcdef") >= SHORTEST_RECORD_DIGITS;
}

gboolean fr_tk2_recognise_hex(const FrSource *source)
{
    gboolean found = FALSE;

    each_line(source->text, look_for_record, &found);
    return found;
}

static GBytes *write_records(const GArray *records)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < records->len; i++) {
        g_autofree char *line = fr_tk2_record_format(&g_array_index(records, FrTk2Record, i));
        g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free_to_bytes(text);
}

GBytes *fr_tk2_write_plc_hex(const FrProgram *program, GError **error)
{
    g_autoptr(GArray) records = fr_tk2_program_sequence(program, "", FALSE);
    return write_records(records);
}

GBytes *fr_tk2_write_standard_hex(const FrProgram *program, GError **error)
{
    const FrTk2Program *data = program->data;
    g_autoptr(GArray) records = g_array_new(FALSE, FALSE, sizeof(FrTk2Record));

    for (guint from = 0, to = 0; from < data->image->len; to = from = MAX(to, from + 1)) {
        while (to < MIN(data->image->len, from + STANDARD_RECORD_LENGTH) &&
               (!data->given || data->given->data[to]))
            to++;
        if (to > from)
            fr_tk2_records_add(records, TK2_RECORD_DATA, data->start + from, data->image->data + from,
                               to - from);
    }
    fr_tk2_records_add(records, TK2_RECORD_END, 0, NULL, 0);
    return write_records(records);
}
