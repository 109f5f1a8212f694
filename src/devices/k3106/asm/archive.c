/* The source archive: a ZIP file of the program's files as they are, uncompressed and with a fixed date. */
#include "common/checksum.h"
#include "devices/k3106/asm/program.h"

enum {
    FILE_MARK = 0x04034B50,
    ENTRY_MARK = 0x02014B50,
    END_MARK = 0x06054B50,
    ZIP_VERSION = 10,
    NAMES_ARE_UTF8 = 0x0800,
    FIRST_OF_1980 = 0x0021
};

static void put(GByteArray *bytes, guint64 value, guint size)
{
    guint64 low_byte_first = GUINT64_TO_LE(value);
    g_byte_array_append(bytes, (const guint8 *)&low_byte_first, size);
}

/* The part that a file's header and its entry in the directory have in common. */
static void put_description(GByteArray *bytes, const char *name, GBytes *contents)
{
    gsize size;
    const guint8 *data = g_bytes_get_data(contents, &size);

    put(bytes, ZIP_VERSION, 2);
    put(bytes, NAMES_ARE_UTF8, 2);
    put(bytes, 0, 4); /* stored, at midnight */
    put(bytes, FIRST_OF_1980, 2);
    put(bytes, fw_crc32(0, data, size), 4);
    put(bytes, size, 4);
    put(bytes, size, 4);
    put(bytes, strlen(name), 2);
    put(bytes, 0, 2); /* no extra field */
}

static void add_file(GByteArray *zip, GByteArray *directory, const char *name, GBytes *contents)
{
    put(directory, ENTRY_MARK, 4);
    put(directory, ZIP_VERSION, 2);
    put_description(directory, name, contents);
    put(directory, 0, 6); /* no comment, the first disk, not marked as text */
    put(directory, 0, 4); /* no attributes */
    put(directory, zip->len, 4);
    g_byte_array_append(directory, (const guint8 *)name, (guint)strlen(name));

    put(zip, FILE_MARK, 4);
    put_description(zip, name, contents);
    g_byte_array_append(zip, (const guint8 *)name, (guint)strlen(name));
    g_byte_array_append(zip, g_bytes_get_data(contents, NULL), (guint)g_bytes_get_size(contents));
}

/* The length of the deepest folder that holds all of these absolute paths, with its slash. */
static gsize common_folder(const GPtrArray *paths)
{
    const char *first = paths->pdata[0];
    gsize length = strlen(first);

    for (guint i = 0; i < paths->len; i++)
        while (first[length - 1] != '/' || strncmp(first, paths->pdata[i], length) != 0)
            length--;
    return length;
}

GBytes *fr_k3106_archive(const FrK3106Program *program)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GByteArray) directory = g_byte_array_new();
    GByteArray *zip = g_byte_array_new();

    for (guint i = 0; i < program->files->len; i++)
        g_ptr_array_add(paths, g_canonicalize_filename(((FrSource *)program->files->pdata[i])->path, NULL));

    gsize root = common_folder(paths);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *name = g_utf8_make_valid((const char *)paths->pdata[i] + root, -1);
        add_file(zip, directory, name, ((FrSource *)program->files->pdata[i])->bytes);
    }

    guint directory_at = zip->len;
    g_byte_array_append(zip, directory->data, directory->len);
    put(zip, END_MARK, 4);
    put(zip, 0, 4); /* one disk */
    put(zip, paths->len, 2);
    put(zip, paths->len, 2);
    put(zip, directory->len, 4);
    put(zip, directory_at, 4);
    put(zip, 0, 2); /* no comment */
    return g_byte_array_free_to_bytes(zip);
}
