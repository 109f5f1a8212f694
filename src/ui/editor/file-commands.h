/* Opening and saving a document, with the questions that keep the user's work. `parent` is any widget. */
#pragma once

#include "ui/editor/document.h"
#include "ui/kit/dialogs.h"

/* Asks for a name where one is needed or wanted. */
void fr_document_save_asking(FrDocument *document, GtkWidget *parent, gboolean ask_name);

/* Runs `then` at once if nothing is unsaved, and otherwise after the user has saved or discarded it. */
void fr_document_settle(FrDocument *document, GtkWidget *parent, FrConfirmFunc then, gpointer data,
                        GDestroyNotify free_data);

void fr_document_open_asking(FrDocument *document, GtkWidget *parent, FrSource *source, gboolean as_copy);
