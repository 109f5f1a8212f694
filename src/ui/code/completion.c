#include "ui/code/completion.h"

struct FrProposals {
    const char *typed;
    GListStore *store;
};

#define FR_TYPE_PROPOSAL (fr_proposal_get_type())
G_DECLARE_FINAL_TYPE(FrProposal, fr_proposal, FR, PROPOSAL, GObject)

struct _FrProposal {
    GObject parent;
    char *word, *detail;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(FrProposal, fr_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void fr_proposal_finalize(GObject *object)
{
    g_free(FR_PROPOSAL(object)->word);
    g_free(FR_PROPOSAL(object)->detail);
    G_OBJECT_CLASS(fr_proposal_parent_class)->finalize(object);
}

static void fr_proposal_class_init(FrProposalClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_proposal_finalize;
}

static void fr_proposal_init(FrProposal *self)
{
}

void fr_proposals_add(FrProposals *proposals, const char *word, const char *detail)
{
    gsize typed = strlen(proposals->typed);

    if (strlen(word) <= typed || g_ascii_strncasecmp(word, proposals->typed, typed) != 0)
        return;

    g_autoptr(FrProposal) proposal = g_object_new(FR_TYPE_PROPOSAL, NULL);
    proposal->word = g_strdup(word);
    proposal->detail = g_strdup(detail);
    g_list_store_append(proposals->store, proposal);
}

#define FR_TYPE_PROVIDER (fr_provider_get_type())
G_DECLARE_FINAL_TYPE(FrProvider, fr_provider, FR, PROVIDER, GObject)

struct _FrProvider {
    GObject parent;
    FrProposeFunc func;
    gpointer data;
};

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GListModel *model)
{
    const FrProvider *self = FR_PROVIDER(provider);
    g_autofree char *typed = gtk_source_completion_context_get_word(context);
    gboolean asked = gtk_source_completion_context_get_activation(context) ==
                     GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED;
    GtkTextIter start, end;

    g_list_store_remove_all(G_LIST_STORE(model));
    gtk_source_completion_context_get_bounds(context, &start, &end);
    if (asked || (*typed && !gtk_source_buffer_iter_has_context_class(
                                gtk_source_completion_context_get_buffer(context), &start, "comment")))
        self->func(&(FrProposals){typed, G_LIST_STORE(model)}, self->data);
}

static GListModel *populate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                            GError **error)
{
    GListModel *model = G_LIST_MODEL(g_list_store_new(FR_TYPE_PROPOSAL));

    refilter(provider, context, model);
    return model;
}

static void display(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
    GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
    const FrProposal *own = FR_PROPOSAL(proposal);

    gtk_source_completion_cell_set_text(cell, column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT ? own->word
                                              : column == GTK_SOURCE_COMPLETION_COLUMN_AFTER    ? own->detail
                                                                                                : NULL);
}

static void activate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GtkSourceCompletionProposal *proposal)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
    GtkTextIter start, end;

    gtk_source_completion_context_get_bounds(context, &start, &end);
    gtk_text_buffer_begin_user_action(buffer);
    gtk_text_buffer_delete(buffer, &start, &end);
    gtk_text_buffer_insert(buffer, &start, FR_PROPOSAL(proposal)->word, -1);
    gtk_text_buffer_end_user_action(buffer);
}

static void implement_provider(GtkSourceCompletionProviderInterface *interface)
{
    interface->populate = populate;
    interface->refilter = refilter;
    interface->display = display;
    interface->activate = activate;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(FrProvider, fr_provider, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER, implement_provider))

static void fr_provider_class_init(FrProviderClass *class)
{
}

static void fr_provider_init(FrProvider *self)
{
}

void fr_completion_attach(GtkSourceView *view, FrProposeFunc func, gpointer data)
{
    g_autoptr(FrProvider) provider = g_object_new(FR_TYPE_PROVIDER, NULL);
    GtkSourceCompletion *completion = gtk_source_view_get_completion(view);

    provider->func = func;
    provider->data = data;
    g_object_set(completion, "show-icons", FALSE, NULL);
    gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(provider));
}
