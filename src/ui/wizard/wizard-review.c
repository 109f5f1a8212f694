/* The review: what will change, and what will happen to the outputs. */
#include "ui/wizard/wizard-private.h"

#include "ui/editor/problem-list.h"
#include "ui/kit/form.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    MOST_CHANGES_SHOWN = 250
};

static void add(FrWizard *self, GtkWidget *widget)
{
    gtk_box_append(GTK_BOX(self->review), widget);
}

static GtkWidget *new_list(void)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(list, "boxed-list");
    return list;
}

static void add_warnings(FrWizard *self)
{
    const GPtrArray *warnings = self->upload->warnings;
    guint problems = self->diagnostics ? fr_diagnostics_count(self->diagnostics) : 0;
    GtkWidget *list = problems ? new_list() : NULL;

    for (guint i = 0; i < warnings->len; i++) {
        GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
        GtkWidget *icon = gtk_image_new_from_icon_name("dialog-warning-symbolic");
        fr_widget_set_name(icon, _("Warning"));
        gtk_widget_add_css_class(box, "caution");
        gtk_box_append(GTK_BOX(box), icon);
        gtk_box_append(GTK_BOX(box), fr_paragraph_new(warnings->pdata[i], NULL));
        gtk_widget_set_hexpand(gtk_widget_get_last_child(box), TRUE);
        add(self, box);
    }
    for (guint i = 0; i < problems; i++)
        gtk_list_box_append(GTK_LIST_BOX(list),
                            fr_problem_row_new(fr_diagnostics_get(self->diagnostics, i), TRUE));
    if (list)
        add(self, list);
}

static void follow_form(FrWizard *self)
{
    g_autoptr(FrValues) values = self->form ? fr_form_dup_values(FR_FORM(self->form)) : NULL;
    fr_action_set_enabled(self->actions, "write", values || !self->form);
}

static void add_options(FrWizard *self)
{
    const FrProgramKind *kind = self->program->kind;

    self->form = kind->upload_fields ? fr_form_new() : NULL;
    self->start =
        kind->start ? gtk_check_button_new_with_label(_("Start the program after writing it")) : NULL;
    if (self->form) {
        fr_form_add_fields(FR_FORM(self->form), kind->upload_fields, self->upload->values);
        g_signal_connect_swapped(self->form, "changed", G_CALLBACK(follow_form), self);
        add(self, self->form);
    }
    if (self->start)
        add(self, self->start);
    follow_form(self);
}

static void add_change_row(GtkGrid *grid, int row, const char *what, const char *before, const char *after)
{
    const char *const texts[] = {what, before, after};
    const char *const classes[] = {"dim-label", "before", "after"};

    for (int column = 0; column < 3; column++) {
        GtkWidget *label = fr_paragraph_new(texts[column], row == 0 ? "heading" : classes[column]);
        g_object_set(label, "hexpand", column > 0, "valign", GTK_ALIGN_START, "wrap-mode",
                     column ? PANGO_WRAP_WORD_CHAR : PANGO_WRAP_WORD, NULL);
        gtk_grid_attach(grid, label, column, row, 1, 1);
    }
}

void fr_wizard_add_change_table(GtkBox *box, const GPtrArray *changes, const char *before, const char *after)
{
    if (changes->len == 0)
        return;

    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 5, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(grid), "card");
    gtk_widget_add_css_class(GTK_WIDGET(grid), "changes");
    add_change_row(grid, 0, "", before, after);
    for (guint i = 0; i < MIN(changes->len, MOST_CHANGES_SHOWN); i++) {
        const FrChange *change = changes->pdata[i];
        add_change_row(grid, (int)i + 1, change->what, change->before ? change->before : _("cannot be read"),
                       change->after);
    }
    gtk_box_append(box, GTK_WIDGET(grid));

    guint more = changes->len - MIN(changes->len, MOST_CHANGES_SHOWN);
    g_autofree char *rest = g_strdup_printf(ngettext("  and %u more", "  and %u more", more), more);
    if (more > 0)
        gtk_box_append(box, fr_paragraph_new(rest, "dim-label"));
}

static void add_changes(FrWizard *self)
{
    const GPtrArray *changes = self->upload->changes;
    g_autofree char *heading =
        g_strdup_printf(ngettext("%u change", "%u changes", changes->len), changes->len);

    add(self, fr_paragraph_new(changes->len ? heading : _("The unit already holds this"), "title-4"));
    fr_wizard_add_change_table(GTK_BOX(self->review), changes, _("Now"), _("After writing"));
}

static void add_identity(FrWizard *self)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < self->upload->identity->len; i++) {
        const FrFact *fact = self->upload->identity->pdata[i];
        g_string_append_printf(text, "%s%s: %s", i ? " · " : "", fact->label, fact->text);
    }
    if (self->upload->previous)
        g_string_append_printf(text, "\n%s", _("What the unit holds has been backed up."));
    add(self, fr_paragraph_new(text->str, "dim-label"));
}

void fr_wizard_show_review(FrWizard *self)
{
    gboolean editable = fr_wizard_kind_for_editing(self) != NULL;
    GtkWidget *scroller = gtk_widget_get_ancestor(self->review, GTK_TYPE_SCROLLED_WINDOW);

    fr_widget_remove_children(self->review);
    add_identity(self);
    add_warnings(self);
    add_options(self);
    add_changes(self);
    /* The warnings are at the top, wherever the last review was left. */
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)), 0);
    fr_wizard_show(self, FR_STAGE_REVIEW, "review",
                   FR_BUTTON_BACK | (editable ? FR_BUTTON_EDIT : 0) | FR_BUTTON_CANCEL | FR_BUTTON_WRITE);
}
