#pragma once

#include "ui/editor/document.h"

struct _FrDocument {
    GObject parent;
    const FrDevice *device;
    const FrModel *model;
    const FrProgramKind *kind;
    const FrFormat *format;
    GtkSourceBuffer *buffer;
    char *path, *name;
    FrEncoding encoding;
    char *checksum; /* of the file as last read or written */
    FrProgram *program;
    FrDiagnostics *diagnostics;
    guint check_timer; /* set while the two above are stale */
    char *draft_name;
    guint draft_timer;
    gboolean draft_is_failing;
    GPtrArray *parts; /* the FrDocuments of included files */
    gboolean is_part;
    GtkTextBuffer *buffer_in_view; /* weak; NULL while no text is shown */
};

/* document.c */
void fr_document_check_soon(FrDocument *self);
void fr_document_emit_file_changed(FrDocument *self);
void fr_document_follow_history(FrDocument *self, GtkSourceBuffer *buffer);
void fr_document_discard_parts(FrDocument *self);

/* document-files.c */
gboolean fr_document_restore_draft(FrDocument *self);
