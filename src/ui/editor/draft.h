/* Unsaved text, kept on disk so that it survives a crash. */
#pragma once

#include <glib.h>

typedef struct {
    char *text;
    char *extension;
    char *name;
    char *path;     /* or NULL */
    char *checksum; /* of the file as it was loaded, or NULL */
} FrDraft;

/* NULL if there is none. One that cannot be read is moved aside, not overwritten. */
FrDraft *fr_draft_load(const char *draft_name);
gboolean fr_draft_is_newer(const char *draft_name);
void fr_draft_free(FrDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FrDraft, fr_draft_free)

gboolean fr_draft_save(const char *draft_name, const FrDraft *draft, GError **error);
void fr_draft_remove(const char *draft_name);
