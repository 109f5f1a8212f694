#include "ui/editor/draft.h"

#include "base/files.h"

#include <glib/gstdio.h>

#define GROUP "Draft"
enum {
    VERSION = 1
};

static char *path_of(const char *draft_name)
{
    g_autofree char *relative = g_strconcat("drafts/", draft_name, ".draft", NULL);
    return fr_user_path(relative);
}

void fr_draft_free(FrDraft *draft)
{
    g_free(draft->text);
    g_free(draft->extension);
    g_free(draft->name);
    g_free(draft->path);
    g_free(draft->checksum);
    g_free(draft);
}

FrDraft *fr_draft_load(const char *draft_name)
{
    g_autofree char *path = path_of(draft_name);
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(FrDraft) draft = g_new0(FrDraft, 1);

    if (g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL) &&
        g_key_file_get_integer(file, GROUP, "version", NULL) == VERSION) {
        draft->text = g_key_file_get_string(file, GROUP, "text", NULL);
        draft->extension = g_key_file_get_string(file, GROUP, "extension", NULL);
        draft->name = g_key_file_get_string(file, GROUP, "name", NULL);
        draft->path = g_key_file_get_string(file, GROUP, "path", NULL);
        draft->checksum = g_key_file_get_string(file, GROUP, "checksum", NULL);
    }
    if (draft->text && draft->extension && draft->name)
        return g_steal_pointer(&draft);

    g_autofree char *aside = g_strdup_printf("%s.%" G_GINT64_FORMAT, path, g_get_real_time());
    g_rename(path, aside);
    return NULL;
}

gboolean fr_draft_is_newer(const char *draft_name)
{
    g_autofree char *path = path_of(draft_name);
    g_autoptr(GKeyFile) file = g_key_file_new();

    return g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL) &&
           g_key_file_get_integer(file, GROUP, "version", NULL) > VERSION;
}

gboolean fr_draft_save(const char *draft_name, const FrDraft *draft, GError **error)
{
    g_autofree char *path = path_of(draft_name);
    g_autoptr(GKeyFile) file = g_key_file_new();
    gsize length;

    g_key_file_set_integer(file, GROUP, "version", VERSION);
    g_key_file_set_string(file, GROUP, "extension", draft->extension);
    g_key_file_set_string(file, GROUP, "name", draft->name);
    if (draft->path)
        g_key_file_set_string(file, GROUP, "path", draft->path);
    if (draft->checksum)
        g_key_file_set_string(file, GROUP, "checksum", draft->checksum);
    g_key_file_set_string(file, GROUP, "text", draft->text);

    char *data = g_key_file_to_data(file, &length, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, length);
    return fr_file_save_with_folders(path, bytes, error);
}

void fr_draft_remove(const char *draft_name)
{
    g_autofree char *path = path_of(draft_name);
    g_unlink(path);
}
