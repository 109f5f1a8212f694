/* The show that the timeline's widgets work on: a copy of the document's, with the selection and the scene in
 * view. A change is made to the copy and then committed, which is one step for undo.
 *
 * Signals:
 *   changed ()                   anything in the copy, committed or not
 *   turned ()                    another scene, or another file, is in view
 *   refused (const char *why)    a change could not be made
 */
#pragma once

#include "devices/asou4/edit.h"
#include "ui/editor/document.h"

#define FR_TYPE_ASOU4_SESSION (fr_asou4_session_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4Session, fr_asou4_session, FR, ASOU4_SESSION, GObject)

FrAsou4Session *fr_asou4_session_new(FrDocument *document);

/* Both last until the next `changed`. */
FrAsou4Show *fr_asou4_session_show(FrAsou4Session *self);
FrAsou4Scene *fr_asou4_session_scene(FrAsou4Session *self);
guint fr_asou4_session_scene_index(FrAsou4Session *self);
/* The commands that the scene took when last committed. */
guint fr_asou4_session_scene_cost(FrAsou4Session *self);
void fr_asou4_session_turn_to(FrAsou4Session *self, guint index);

/* Shows a change that is not, or not yet, for the document. */
void fr_asou4_session_touch(FrAsou4Session *self);
void fr_asou4_session_commit(FrAsou4Session *self);
/* Drops what has not been committed. */
void fr_asou4_session_revert(FrAsou4Session *self);

/* Its own name, or "Output 1". */
char *fr_asou4_output_title(const FrAsou4Show *show, int output);
