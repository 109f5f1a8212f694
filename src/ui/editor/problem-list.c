#include "ui/editor/problem-list.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    MOST_SHOWN = 50,
    TALLEST = 96
};

GtkWidget *fr_problem_row_new(const FrDiagnostic *diagnostic, gboolean with_file)
{
    gboolean is_error = diagnostic->severity == FR_SEVERITY_ERROR;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *icon =
        gtk_image_new_from_icon_name(is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic");
    GtkWidget *message = fr_paragraph_new(diagnostic->message, NULL);
    g_autofree char *file = g_filename_display_basename(diagnostic->place.file);
    g_autofree char *place = with_file ? g_strdup_printf(_("%s, line %u"), file, diagnostic->place.line)
                                       : g_strdup_printf(_("text line %u"), diagnostic->place.line);
    GtkWidget *where = gtk_label_new(place);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);

    gtk_widget_add_css_class(icon, is_error ? "error" : "warning");
    fr_widget_set_name(icon, is_error ? _("Error") : _("Warning"));
    gtk_widget_add_css_class(where, "dim-label");
    gtk_widget_add_css_class(row, "problem");
    gtk_widget_set_hexpand(message, TRUE);
    gtk_box_append(GTK_BOX(box), icon);
    gtk_box_append(GTK_BOX(box), message);
    gtk_box_append(GTK_BOX(box), where);
    fr_widget_set_name(row, diagnostic->message);
    return row;
}

static void refill(FrDocument *document, GtkWidget *list)
{
    const FrDiagnostics *diagnostics = fr_document_get_diagnostics(document);
    guint count = fr_diagnostics_count(diagnostics);

    fr_widget_remove_children(list);
    for (guint i = 0; i < MIN(count, MOST_SHOWN); i++) {
        const FrDiagnostic *diagnostic = fr_diagnostics_get(diagnostics, i);
        gboolean elsewhere = !g_str_equal(diagnostic->place.file, fr_document_get_source_path(document));
        gtk_list_box_append(GTK_LIST_BOX(list), fr_problem_row_new(diagnostic, elsewhere));
    }
    gtk_widget_set_visible(gtk_widget_get_ancestor(list, GTK_TYPE_SCROLLED_WINDOW), count > 0);
}

static void reveal(GtkListBox *list, GtkListBoxRow *row, FrDocument *document)
{
    guint index = (guint)gtk_list_box_row_get_index(row);
    const FrDiagnostics *diagnostics = fr_document_get_diagnostics(document);

    if (index < fr_diagnostics_count(diagnostics))
        fr_document_reveal(document, &fr_diagnostics_get(diagnostics, index)->place);
}

GtkWidget *fr_problem_list_new(FrDocument *document)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "vscrollbar-policy", GTK_POLICY_EXTERNAL,
                                       "propagate-natural-height", TRUE, "max-content-height", TALLEST, NULL);

    fr_widget_set_name(list, _("Problems"));
    gtk_widget_add_css_class(scroller, "problems");
    g_signal_connect_object(document, "checked", G_CALLBACK(refill), list, 0);
    g_signal_connect_object(list, "row-activated", G_CALLBACK(reveal), document, 0);
    refill(document, list);
    return scroller;
}
