/* A file's contents, read once and decoded once, for any parser. */
#pragma once

#include "base/diagnostics.h"
#include "base/files.h"
#include "base/text.h"

#define FR_SOURCE_MAX_BYTES (16 * FR_MIB)
enum {
    FR_SOURCE_MAX_LINE = 65536
};

typedef struct {
    char *path;
    GBytes *bytes;
    char *text; /* UTF-8 with LF and plain spaces; NULL when the bytes are not text */
    FrEncoding encoding;
    GHashTable *unsaved; /* or NULL: the editor's text of files that it includes, path to FrSource */
} FrSource;

FrSource *fr_source_read(const char *path, GError **error);
FrSource *fr_source_new(const char *path, GBytes *bytes);
/* For a file too large to hold twice: takes `bytes`, and the source has none. */
FrSource *fr_source_new_text_only(const char *path, GBytes *bytes);
FrSource *fr_source_new_from_text(const char *path, const char *text);
FrSource *fr_source_ref(FrSource *source);
void fr_source_unref(FrSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrSource, fr_source_unref)

/* FALSE, with a diagnostic, unless it is text with no line past the limit. */
gboolean fr_source_check_text(const FrSource *source, FrDiagnostics *diagnostics);
