#include "ui/kit/form.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

typedef struct {
    const FrField *field;
    GtkWidget *control;
} Row;

struct _FrForm {
    GtkBox parent;
    GtkWidget *list;
    GtkWidget *problem;
    GArray *rows;
};

G_DEFINE_FINAL_TYPE(FrForm, fr_form, GTK_TYPE_BOX)

static const char *text_of(const Row *row)
{
    if (row->field->kind == FR_FIELD_FLAG)
        return gtk_switch_get_active(GTK_SWITCH(row->control)) ? "1" : "0";
    if (row->field->kind == FR_FIELD_CHOICE)
        return row->field->choices[adw_combo_row_get_selected(ADW_COMBO_ROW(row->control))];
    return gtk_editable_get_text(GTK_EDITABLE(row->control));
}

FrValues *fr_form_dup_values(FrForm *self)
{
    g_autoptr(FrValues) values = fr_values_new();
    g_autoptr(GError) error = NULL;
    gboolean good = TRUE;

    for (guint i = 0; i < self->rows->len; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);
        /* A field that is still empty is not yet a mistake. */
        gboolean empty = !*text_of(row);
        gboolean right = fr_field_check(row->field, text_of(row), error || empty ? NULL : &error);

        fr_widget_set_class(row->control, "error", !right && !empty);
        fr_values_set(values, row->field->id, text_of(row));
        good &= right;
    }
    gtk_label_set_text(GTK_LABEL(self->problem), error ? error->message : "");
    gtk_widget_set_visible(self->problem, error != NULL);
    return good ? g_steal_pointer(&values) : NULL;
}

static void emit_changed(FrForm *self)
{
    g_signal_emit_by_name(self, "changed");
}

static GtkWidget *add_choice(FrForm *self, const FrField *field, const char *text)
{
    g_autoptr(GtkStringList) choices = gtk_string_list_new(NULL);
    GtkWidget *row = g_object_new(ADW_TYPE_COMBO_ROW, "use-markup", FALSE, "title", _(field->title), NULL);
    guint selected = 0;

    for (guint i = 0; field->choices[i]; i++) {
        gtk_string_list_append(choices, _(field->choices[i]));
        selected = g_ascii_strcasecmp(field->choices[i], text) == 0 ? i : selected;
    }
    adw_combo_row_set_model(ADW_COMBO_ROW(row), G_LIST_MODEL(choices));
    adw_combo_row_set_selected(ADW_COMBO_ROW(row), selected);
    g_signal_connect_object(row, "notify::selected", G_CALLBACK(emit_changed), self, G_CONNECT_SWAPPED);
    gtk_list_box_append(GTK_LIST_BOX(self->list), row);
    return row;
}

static GtkWidget *add_control(FrForm *self, const FrField *field, const char *text)
{
    GtkWidget *row = fr_plain_row_new(_(field->title), NULL);
    gboolean is_flag = field->kind == FR_FIELD_FLAG;
    int width = field->kind == FR_FIELD_NUMBER ? 8 : 20;
    GtkWidget *control = is_flag ? g_object_new(GTK_TYPE_SWITCH, "active", g_str_equal(text, "1"), NULL)
                                 : g_object_new(GTK_TYPE_ENTRY, "text", text, "width-chars", width,
                                                "max-width-chars", width, "activates-default", TRUE, NULL);

    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    fr_widget_set_name(control, _(field->title));
    g_signal_connect_object(control, is_flag ? "notify::active" : "changed", G_CALLBACK(emit_changed), self,
                            G_CONNECT_SWAPPED);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), control);
    gtk_widget_set_focusable(row, FALSE);
    gtk_list_box_append(GTK_LIST_BOX(self->list), row);
    return control;
}

void fr_form_add_fields(FrForm *self, const FrField *fields, FrValues *initial)
{
    for (const FrField *field = fields; field && field->id; field++) {
        const char *given = initial ? fr_values_text(initial, field->id) : NULL;
        const char *text = given ? given : field->fallback ? field->fallback : "";
        Row row = {field, (field->kind == FR_FIELD_CHOICE ? add_choice : add_control)(self, field, text)};

        g_array_append_val(self->rows, row);
    }
    gtk_widget_set_visible(self->list, self->rows->len > 0);
}

static void fr_form_finalize(GObject *object)
{
    g_array_unref(FR_FORM(object)->rows);
    G_OBJECT_CLASS(fr_form_parent_class)->finalize(object);
}

static void fr_form_class_init(FrFormClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_form_finalize;
    g_signal_new("changed", FR_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fr_form_init(FrForm *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    self->list =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "visible", FALSE, NULL);
    self->problem = fr_paragraph_new("", "error");
    gtk_label_set_max_width_chars(GTK_LABEL(self->problem), 40);
    gtk_widget_set_visible(self->problem, FALSE);
    gtk_widget_add_css_class(self->list, "boxed-list");
    gtk_box_append(GTK_BOX(self), self->list);
    gtk_box_append(GTK_BOX(self), self->problem);
}

GtkWidget *fr_form_new(void)
{
    return g_object_new(FR_TYPE_FORM, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
}
