#include "ui/code/find-bar.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

typedef struct {
    GtkTextView *view;
    GtkSearchBar *bar;
    GtkWidget *entry;
    GtkSourceSearchContext *context;
} Finder;

typedef enum {
    FROM_HERE,
    NEXT,
    PREVIOUS
} Direction;

static void find(const Finder *finder, Direction direction)
{
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(finder->view);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(finder->entry));
    GtkTextIter from, to, start, end;

    gtk_source_search_settings_set_search_text(gtk_source_search_context_get_settings(finder->context), text);
    gtk_text_buffer_get_selection_bounds(buffer, &from, &to);
    gboolean found = direction == PREVIOUS
                         ? gtk_source_search_context_backward(finder->context, &from, &start, &end, NULL)
                         : gtk_source_search_context_forward(finder->context, direction == NEXT ? &to : &from,
                                                             &start, &end, NULL);
    fr_widget_set_class(finder->entry, "error", *text && !found);
    if (found) {
        gtk_text_buffer_select_range(buffer, &start, &end);
        gtk_text_view_scroll_to_iter(finder->view, &start, 0.2, FALSE, 0, 0);
    }
}

static void find_here(const Finder *finder)
{
    find(finder, FROM_HERE);
}

static void find_next(const Finder *finder)
{
    find(finder, NEXT);
}

static void find_previous(const Finder *finder)
{
    find(finder, PREVIOUS);
}

static void return_to_text(const Finder *finder)
{
    if (!gtk_search_bar_get_search_mode(finder->bar))
        gtk_widget_grab_focus(GTK_WIDGET(finder->view));
}

static void close_bar(const Finder *finder)
{
    gtk_search_bar_set_search_mode(finder->bar, FALSE);
}

static void open_bar(GSimpleAction *action, GVariant *parameter, gpointer owner)
{
    const Finder *finder = g_object_get_data(owner, "finder");

    gtk_search_bar_set_search_mode(finder->bar, TRUE);
    gtk_widget_grab_focus(finder->entry);
}

static void free_finder(gpointer finder)
{
    g_object_unref(((Finder *)finder)->context);
    g_free(finder);
}

GtkWidget *fr_find_bar_new(GtkSourceView *view, GtkWidget *owner)
{
    static const GActionEntry entries[] = {{"open", open_bar}};
    Finder *finder = g_new0(Finder, 1);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *previous = fr_icon_button_new("go-up-symbolic", _("Previous Match"));
    GtkWidget *next = fr_icon_button_new("go-down-symbolic", _("Next Match"));
    GtkWidget *close = fr_icon_button_new("window-close-symbolic", _("Close"));

    finder->view = GTK_TEXT_VIEW(view);
    finder->bar = g_object_new(GTK_TYPE_SEARCH_BAR, "child", box, NULL);
    finder->entry = gtk_search_entry_new();
    finder->context =
        gtk_source_search_context_new(GTK_SOURCE_BUFFER(gtk_text_view_get_buffer(finder->view)), NULL);
    gtk_source_search_settings_set_wrap_around(gtk_source_search_context_get_settings(finder->context), TRUE);
    fr_widget_set_name(finder->entry, _("Find"));
    gtk_widget_add_css_class(box, "linked");
    gtk_box_append(GTK_BOX(box), finder->entry);
    gtk_box_append(GTK_BOX(box), previous);
    gtk_box_append(GTK_BOX(box), next);
    gtk_box_append(GTK_BOX(box), close);
    gtk_search_bar_connect_entry(finder->bar, GTK_EDITABLE(finder->entry));

    g_signal_connect_swapped(finder->entry, "search-changed", G_CALLBACK(find_here), finder);
    g_signal_connect_swapped(finder->entry, "activate", G_CALLBACK(find_next), finder);
    g_signal_connect_swapped(finder->entry, "next-match", G_CALLBACK(find_next), finder);
    g_signal_connect_swapped(finder->entry, "previous-match", G_CALLBACK(find_previous), finder);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(close_bar), finder);
    g_signal_connect_swapped(next, "clicked", G_CALLBACK(find_next), finder);
    g_signal_connect_swapped(previous, "clicked", G_CALLBACK(find_previous), finder);
    g_signal_connect_swapped(finder->bar, "notify::search-mode-enabled", G_CALLBACK(return_to_text), finder);
    g_object_set_data_full(G_OBJECT(owner), "finder", finder, free_finder);
    fr_widget_add_actions(owner, "find", entries, G_N_ELEMENTS(entries));
    fr_widget_add_shortcut(owner, "<Control>f", "find.open");
    return GTK_WIDGET(finder->bar);
}
