#include "devices/tk2/program.h"

#include "devices/tk2/protocol.h"

FrTk2Program *fr_tk2_program_new(void)
{
    FrTk2Program *program = g_new0(FrTk2Program, 1);
    program->image = g_byte_array_new();
    return program;
}

void fr_tk2_program_free(FrTk2Program *program)
{
    g_byte_array_unref(program->image);
    g_clear_pointer(&program->given, g_byte_array_unref);
    g_clear_pointer(&program->records, g_array_unref);
    g_free(program);
}

gboolean fr_tk2_program_is_marked(const FrTk2Program *program)
{
    return memmem(program->image->data, program->image->len, TK2_MARK, TK2_MARK_LENGTH) != NULL;
}

GArray *fr_tk2_program_pages(const FrTk2Program *program)
{
    GArray *records = g_array_new(FALSE, FALSE, sizeof(FrTk2Record));
    guint end = program->start + program->image->len;

    fr_tk2_records_add(records, TK2_RECORD_BEGIN, 0, NULL, 0);
    for (guint address = program->start / TK2_PAGE * TK2_PAGE; address < end; address += TK2_PAGE) {
        guint from = MAX(address, program->start), to = MIN(address + TK2_PAGE, end);
        guint8 page[TK2_PAGE];

        memset(page, FW_FLASH_ERASED, sizeof page);
        memcpy(page + (from - address), program->image->data + (from - program->start), to - from);
        fr_tk2_records_add(records, TK2_RECORD_DATA, address, page, sizeof page);
    }
    fr_tk2_records_add(records, TK2_RECORD_END, 0, NULL, 0);
    return records;
}

const FrTk2Record *fr_tk2_find_info(const GArray *records)
{
    for (guint i = records->len; i-- > 0;)
        if (g_array_index(records, FrTk2Record, i).type == TK2_RECORD_INFO)
            return &g_array_index(records, FrTk2Record, i);
    return NULL;
}

static FrTk2Record info_record(const char *text)
{
    FrTk2Record record = {.type = TK2_RECORD_INFO, .length = TK2_INFO_LENGTH};

    memset(record.data, ' ', TK2_INFO_LENGTH);
    memcpy(record.data, text, MIN(strlen(text), TK2_INFO_LENGTH));
    return record;
}

static FrTk2Record info_from_name(const FrSource *source)
{
    g_autofree char *name = source ? g_filename_display_basename(source->path) : g_strdup("");
    char *dot = strrchr(name, '.');

    if (dot)
        *dot = '\0';

    g_autofree char *printable = fr_text_printable(name, TK2_INFO_LENGTH + 1);
    g_autofree char *ascii = g_str_to_ascii(printable, "ru");
    return info_record(ascii);
}

static void replace_info(GArray *records, FrTk2Record info)
{
    for (guint i = records->len; i-- > 0;)
        if (g_array_index(records, FrTk2Record, i).type == TK2_RECORD_INFO)
            g_array_remove_index(records, i);
    g_array_insert_val(records, 1, info);
}

GArray *fr_tk2_program_sequence(const FrProgram *program, const char *info, gboolean paged)
{
    const FrTk2Program *data = program->data;
    GArray *records = data->records && !paged ? g_array_copy(data->records) : fr_tk2_program_pages(data);
    const FrTk2Record *own = data->records ? fr_tk2_find_info(data->records) : NULL;
    g_autofree char *own_text = own ? fr_tk2_info_text(own->data, own->length) : NULL;

    if (*info && g_strcmp0(info, own_text) != 0)
        replace_info(records, info_record(info));
    else if (!data->records)
        replace_info(records, info_from_name(program->source));
    else if (paged && own)
        replace_info(records, *own);
    return records;
}
