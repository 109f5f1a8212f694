#pragma once

#include "ui/editor/document.h"

/* A row that shows one problem, with its place. */
GtkWidget *fr_problem_row_new(const FrDiagnostic *diagnostic, gboolean with_file);

/* A document's problems, each leading to its place. It is hidden while there are none. */
GtkWidget *fr_problem_list_new(FrDocument *document);
