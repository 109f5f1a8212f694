/* Finds an included file as Windows would: in any letter case, and with either kind of slash. */
#include "devices/k3106/asm/assembly.h"

#include <glib/gi18n.h>

#define MOST_INCLUDED_BYTES (4 * FR_MIB)

enum {
    MOST_FILES = 64
};

/* `name`, `"name"` or `<name>`, and perhaps a comment. NULL if it is none of them. */
static char *parse_name(const char *text)
{
    g_autofree char *rest = g_strchug(g_strdup(text));
    gboolean quoted = *rest == '"' || *rest == '<';
    char *name = rest + quoted;
    char *end = quoted ? strchr(name, *rest == '<' ? '>' : '"') : strchrnul(name, ';');

    if (!end || (quoted && !strchr(";", *g_strchug(end + 1))))
        return NULL;
    *end = '\0';
    return *g_strchomp(name) ? g_strdelimit(g_strdup(name), "\\", '/') : NULL;
}

static char *find_entry(const char *folder, const char *name)
{
    g_autofree char *exact = g_str_equal(folder, ".") ? g_strdup(name) : g_build_filename(folder, name, NULL);
    if (g_file_test(exact, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&exact);

    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    g_autofree char *wanted = g_utf8_casefold(name, -1);
    for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
        g_autofree char *folded = g_utf8_validate(entry, -1, NULL) ? g_utf8_casefold(entry, -1) : NULL;
        if (g_strcmp0(folded, wanted) == 0)
            return g_str_equal(folder, ".") ? g_strdup(entry) : g_build_filename(folder, entry, NULL);
    }
    return NULL;
}

static char *find_beside(const char *neighbour, const char *name)
{
    g_auto(GStrv) parts = g_strsplit(name, "/", -1);
    char *path = *name == '/' ? g_strdup("/") : g_path_get_dirname(neighbour);

    for (char **part = parts; path && *part; part++) {
        g_autofree char *folder = path;
        path = **part ? find_entry(folder, *part) : g_strdup(folder);
    }
    return path;
}

static FrSource *already_read(const FrK3106Program *program, const char *path)
{
    g_autofree char *wanted = g_canonicalize_filename(path, NULL);

    for (guint i = 0; i < program->files->len; i++) {
        FrSource *file = program->files->pdata[i];
        g_autofree char *known = g_canonicalize_filename(file->path, NULL);
        if (g_str_equal(known, wanted))
            return file;
    }
    return NULL;
}

static FrSource *read_file(FrAssembly *assembly, FrAsmSpot spot, const char *path)
{
    const FrSource *main = assembly->program->files->pdata[0];
    FrSource *unsaved = main->unsaved ? g_hash_table_lookup(main->unsaved, path) : NULL;
    g_autoptr(FrDiagnostics) diagnostics = fr_diagnostics_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = unsaved ? NULL : fr_file_read(path, MOST_INCLUDED_BYTES, &error);

    if (error) {
        fr_asm_error(assembly, spot, "%s", error->message);
        return NULL;
    }

    g_autoptr(FrSource) file = unsaved ? fr_source_ref(unsaved) : fr_source_new(path, bytes);
    if (!fr_source_check_text(file, diagnostics)) {
        fr_asm_error(assembly, spot, _("Cannot include %s: %s"), path,
                     fr_diagnostics_get(diagnostics, 0)->message);
        return NULL;
    }
    g_ptr_array_add(assembly->program->files, file);
    return g_steal_pointer(&file);
}

static void report_missing(FrAssembly *assembly, FrAsmSpot spot, const char *name)
{
    if (g_file_test("/.flatpak-info", G_FILE_TEST_EXISTS))
        fr_asm_error(
            assembly, spot,
            _("Cannot find the included file %s. The Flatpak sandbox may show Ferrule only the file that "
              "was opened: allow its folder with “flatpak override --user --filesystem=FOLDER "
              "org.ferrule.Ferrule”"),
            name);
    else
        fr_asm_error(assembly, spot, _("Cannot find the included file %s"), name);
}

FrSource *fr_asm_find_include(FrAssembly *assembly, FrAsmSpot spot, const char *text, gboolean *is_standard)
{
    const FrSource *main = assembly->program->files->pdata[0];
    g_autofree char *name = parse_name(text);
    g_autofree char *base = name ? g_path_get_basename(name) : NULL;

    *is_standard = base && g_ascii_strcasecmp(base, FR_K3106_STANDARD_INCLUDE) == 0;
    if (!name)
        fr_asm_error(assembly, spot, _("#include needs the name of one file"));
    if (!name || *is_standard)
        return NULL;

    g_autofree char *path = find_beside(spot.place.file, name);
    if (!path)
        path = find_beside(main->path, name);

    FrSource *known = path ? already_read(assembly->program, path) : NULL;
    if (known)
        return known;
    if (!path)
        report_missing(assembly, spot, name);
    else if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        fr_asm_error(assembly, spot, _("Cannot include %s, which is not an ordinary file"), name);
    else if (assembly->program->files->len >= MOST_FILES)
        fr_asm_error(assembly, spot, _("A program can be made of %d files at most"), MOST_FILES);
    else
        return read_file(assembly, spot, path);
    return NULL;
}
