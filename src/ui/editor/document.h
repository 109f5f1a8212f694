/* A program being edited. Every document is text in one of its kind's editable formats, so undo, drafts,
 * saving and checking are the same for a table, a timeline and source code: an editor that is not a text
 * editor shows the parsed program, and writes each edit back with fr_document_replace_text().
 *
 * Signals:
 *   checked ()                      the program and the diagnostics are new
 *   file-changed ()                 its path, its format or whether it is saved
 *   history-changed ()              what there is to undo or redo
 *   loaded ()                       another text has taken its place
 *   reveal (const FrPlace *place)   the user wants to see this place
 *   draft-failed (const char *why)  unsaved changes would not survive a crash
 */
#pragma once

#include "service/program.h"

#include <adwaita.h>
#include <gtksourceview/gtksource.h>

#define FR_TYPE_DOCUMENT (fr_document_get_type())
G_DECLARE_FINAL_TYPE(FrDocument, fr_document, FR, DOCUMENT, GObject)

/* A blank document, or what the draft named `draft_name` holds. */
FrDocument *fr_document_new(const FrDevice *device, const FrModel *model, const FrProgramKind *kind,
                            const char *draft_name);

const FrProgramKind *fr_document_get_kind(FrDocument *self);
const FrFormat *fr_document_get_format(FrDocument *self);
GtkSourceBuffer *fr_document_get_buffer(FrDocument *self);
const char *fr_document_get_path(FrDocument *self); /* NULL until it has a file */
const char *fr_document_get_name(FrDocument *self); /* a file name, also when it has no file */
/* The file that diagnostics about its own text name. */
const char *fr_document_get_source_path(FrDocument *self);
gboolean fr_document_is_modified(FrDocument *self);
void fr_document_set_model(FrDocument *self, const FrModel *model);

/* As of the latest edit. The program is NULL while the text cannot be read, and may stand beside errors.
 * Both last until the next `checked`. */
FrProgram *fr_document_get_program(FrDocument *self);
const FrDiagnostics *fr_document_get_diagnostics(FrDocument *self);
/* Checks again, for when a file that it includes has changed. */
void fr_document_recheck(FrDocument *self);
void fr_document_reveal(FrDocument *self, const FrPlace *place);

/* A file that it includes, as a document that belongs to this one: it is checked, saved and discarded with
 * it, and has a draft of its own. Without unsaved changes it takes the text of `file` anew. */
FrDocument *fr_document_open_part(FrDocument *self, const FrSource *file);

/* Undo and redo act on the file that is in view. Its view says when it comes and goes. */
void fr_document_set_in_view(FrDocument *self, GtkTextBuffer *buffer, gboolean in_view);
GtkTextBuffer *fr_document_get_buffer_in_view(FrDocument *self);

char *fr_document_dup_text(FrDocument *self);
/* What the editor shows, with the unsaved text of the files that it includes. */
FrSource *fr_document_dup_source(FrDocument *self);
/* One step for undo. `checked` is emitted before it returns. */
void fr_document_replace_text(FrDocument *self, const char *text);

/* These four drop the present text: ask the user first if it is modified. */
void fr_document_load_blank(FrDocument *self, const FrFormat *format);
/* A file in a format that is not editable is converted. It then has no path, nor has a backup or a file
 * opened `as_copy`. */
gboolean fr_document_load_source(FrDocument *self, FrSource *source, gboolean as_copy, GError **error);
gboolean fr_document_load_file(FrDocument *self, const char *path, gboolean as_copy, GError **error);
gboolean fr_document_load_program(FrDocument *self, const FrProgram *program, const char *name,
                                  GError **error);

/* In the encoding and line ends that it came with. Another format's extension exports, and leaves the
 * document as it is. */
gboolean fr_document_save(FrDocument *self, const char *path, GError **error);
/* The name of a file that saving as `path` would write, and that another program has changed since it was
 * loaded or saved; or NULL. */
const char *fr_document_find_conflict(FrDocument *self, const char *path);
/* Writes the drafts that are still due, as the program ends. */
void fr_document_flush_draft(FrDocument *self);
/* Forgets the draft of changes that the user has chosen not to keep. */
void fr_document_discard(FrDocument *self);

/* The first editable format of a kind, or NULL. */
const FrFormat *fr_kind_editable_format(const FrProgramKind *kind);
/* The kind of document that could show the file, as it is or converted; or NULL. */
const FrProgramKind *fr_kind_for_editing(const FrDevice *device, const FrModel *model, FrSource *source);
