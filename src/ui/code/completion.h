#pragma once

#include <gtksourceview/gtksource.h>

typedef struct FrProposals FrProposals;

/* `detail`, which may be NULL, is shown beside the word. */
void fr_proposals_add(FrProposals *proposals, const char *word, const char *detail);

/* Adds every word that could be typed; those that fit what has been typed are offered. */
typedef void (*FrProposeFunc)(FrProposals *proposals, gpointer data);

void fr_completion_attach(GtkSourceView *view, FrProposeFunc func, gpointer data);
