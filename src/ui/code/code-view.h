/* The text editor that all devices share: highlighting by the format's language, line numbers, problems
 * in place, completion, and find. A language is a `.lang` file among the resources. */
#pragma once

#include "ui/editor/document.h"

#define FR_TYPE_CODE_VIEW (fr_code_view_get_type())
G_DECLARE_FINAL_TYPE(FrCodeView, fr_code_view, FR, CODE_VIEW, GtkBox)

GtkWidget *fr_code_view_new(FrDocument *document);
/* For a file that the document includes: shows the document's problems that name `path`. */
GtkWidget *fr_code_view_new_for_include(FrDocument *document, GtkSourceBuffer *buffer, const char *path);

GtkSourceView *fr_code_view_get_view(FrCodeView *self);
/* Counted from 1. */
void fr_code_view_go_to(FrCodeView *self, guint line, guint column);

/* Of two marks on one line, the later in this list is on top. */
typedef enum {
    FR_MARK_WARNING,
    FR_MARK_ERROR,
    FR_MARK_DOT,
    FR_MARK_ARROW
} FrMarkShape;

/* Says how the source marks of a category look in the gutter. Their lines are tinted too. */
void fr_code_view_add_mark_category(FrCodeView *self, const char *category, FrMarkShape shape,
                                    GdkRGBA colour);

/* Gives the buffer a language by its id, and the style scheme that follows light and dark. */
void fr_code_buffer_set_up(GtkSourceBuffer *buffer, const char *language);
