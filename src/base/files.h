/* Reading with a limit, saving without risk, and where things are kept. */
#pragma once

#include <glib.h>

#define FR_MIB ((gsize)1024 * 1024)

GBytes *fr_file_read(const char *path, gsize limit, GError **error);

/* Replaces the file in one step: after a crash or a full disk the old one is whole. Keeps its mode,
 * and follows a symbolic link. */
gboolean fr_file_save(const char *path, GBytes *bytes, GError **error);

/* The same, creating the folders above it first. */
gboolean fr_file_save_with_folders(const char *path, GBytes *bytes, GError **error);

/* `extension` has no dot; letter case does not matter. */
gboolean fr_path_has_extension(const char *path, const char *extension);

/* The paths in a folder, sorted by name; empty if there is no such folder. */
GPtrArray *fr_folder_list(const char *folder);

/* A path among the files installed with Ferrule, or in the build tree when run from there. */
char *fr_installed_path(const char *relative);

/* A path among the user's own Ferrule files: backups, drafts and the like. */
char *fr_user_path(const char *relative);

/* Sets the locale and finds the translations. Call it first in main(). */
void fr_set_up_language(void);
