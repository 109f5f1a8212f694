#include "ui/k3106/program/inspector.h"

#include "base/number.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    MOST_NAMES_LISTED = 200 /* others are added by typing them */
};

typedef struct {
    guint number;
    guint16 shown;
    GtkWidget *check, *value;
} Register;

struct _FrK3106Inspector {
    GtkBox parent;
    GtkWidget *tasks, *calls, *timers, *buffers, *registers, *entry, *complaint;
    FrK3106Debugger *debugger;
    GArray *rows;        /* Register */
    GHashTable *watched; /* names, so that they outlast an edit of the source */
    GPtrArray *added;    /* names that were typed in */
};

G_DEFINE_FINAL_TYPE(FrK3106Inspector, fr_k3106_inspector, GTK_TYPE_BOX)

static guint task_chosen_signal;

static GtkWidget *append_row(GtkWidget *list, GtkWidget *first, GtkWidget *second)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    gtk_box_append(GTK_BOX(box), first);
    gtk_box_append(GTK_BOX(box), second);
    gtk_list_box_append(GTK_LIST_BOX(list), box);
    return gtk_widget_get_parent(box);
}

static GtkWidget *append_fact_row(GtkWidget *list)
{
    return append_row(list, g_object_new(GTK_TYPE_LABEL, "valign", GTK_ALIGN_START, "opacity", 0.65, NULL),
                      g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL));
}

/* Rows are used again, so that a list that is refreshed many times a second keeps its focus. */
static void show_facts(GtkWidget *list, const FrFacts *facts)
{
    for (guint i = 0; i < facts->len; i++) {
        const FrFact *fact = facts->pdata[i];
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), (int)i);
        GtkWidget *box = gtk_list_box_row_get_child(row ? row : GTK_LIST_BOX_ROW(append_fact_row(list)));

        gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), fact->label);
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(box)), fact->text ? fact->text : fact->value);
    }
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), (int)facts->len));)
        gtk_list_box_remove(GTK_LIST_BOX(list), GTK_WIDGET(row));
    gtk_widget_set_visible(gtk_widget_get_prev_sibling(list), facts->len > 0);
}

static void show_part(FrK3106Inspector *self, GtkWidget *list,
                      void (*inspect)(const FrK3106Debugger *, FrFacts *))
{
    g_autoptr(FrFacts) facts = fr_facts_new();

    inspect(self->debugger, facts);
    show_facts(list, facts);
}

static void show_registers(FrK3106Inspector *self)
{
    for (guint i = 0; i < self->rows->len; i++) {
        Register *row = &g_array_index(self->rows, Register, i);
        guint16 value = fr_k3106_debugger_vm(self->debugger)->registers[row->number];
        g_autofree char *text = g_strdup_printf("%u  0x%04X", value, value);

        if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(row->value))))
            gtk_label_set_text(GTK_LABEL(row->value), text);
        fr_widget_set_class(row->value, "changed", value != row->shown);
        row->shown = value;
    }
}

void fr_k3106_inspector_refresh(FrK3106Inspector *self, guint task)
{
    guint started = fr_k3106_debugger_vm(self->debugger)->started;
    gboolean is_started = started >> task & 1;
    g_autoptr(FrFacts) calls = fr_facts_new();
    GtkListBox *tasks = GTK_LIST_BOX(self->tasks);

    if (is_started)
        fr_k3106_inspect_task(self->debugger, task, calls);
    show_facts(self->calls, calls);
    show_part(self, self->tasks, fr_k3106_inspect_tasks);
    show_part(self, self->timers, fr_k3106_inspect_timers);
    show_part(self, self->buffers, fr_k3106_inspect_buffers);
    gtk_list_box_select_row(tasks, is_started ? gtk_list_box_get_row_at_index(
                                                    tasks, __builtin_popcount(started & ((1U << task) - 1)))
                                              : NULL);
    show_registers(self);
}

static void choose_task(FrK3106Inspector *self, GtkListBoxRow *row)
{
    int task = -1;

    for (int i = gtk_list_box_row_get_index(row); i >= 0; i--)
        task = g_bit_nth_lsf(fr_k3106_debugger_vm(self->debugger)->started, task);
    if (task >= 0)
        g_signal_emit(self, task_chosen_signal, 0, (guint)task);
}

static void toggle_watch(FrK3106Inspector *self, GtkCheckButton *check)
{
    const Register *row = &g_array_index(self->rows, Register, 0);
    gboolean on = gtk_check_button_get_active(check);

    while (row->check != GTK_WIDGET(check))
        row++;

    g_autofree char *name = fr_k3106_register_name(fr_k3106_debugger_program(self->debugger), row->number);
    fr_k3106_debugger_watch(self->debugger, row->number, on);
    if (on)
        g_hash_table_add(self->watched, g_steal_pointer(&name));
    else
        g_hash_table_remove(self->watched, name);
}

/* Returns the register's check button, having added its row if it had none. */
static GtkWidget *list_register(FrK3106Inspector *self, guint number)
{
    for (guint i = 0; i < self->rows->len; i++)
        if (g_array_index(self->rows, Register, i).number == number)
            return g_array_index(self->rows, Register, i).check;

    g_autofree char *name = fr_k3106_register_name(fr_k3106_debugger_program(self->debugger), number);
    g_autofree char *purpose = g_strdup_printf(_("Break when %s changes"), name);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "ellipsize",
                                    PANGO_ELLIPSIZE_MIDDLE, "margin-start", 4, NULL);
    Register row = {
        number, fr_k3106_debugger_vm(self->debugger)->registers[number],
        g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, "hexpand", TRUE, "tooltip-text", purpose, NULL),
        gtk_label_new(NULL)};

    g_array_append_val(self->rows, row);
    fr_widget_set_name(row.check, purpose);
    gtk_widget_add_css_class(row.value, "monospace");
    gtk_widget_set_focusable(append_row(self->registers, row.check, row.value), FALSE);
    g_signal_connect_swapped(row.check, "toggled", G_CALLBACK(toggle_watch), self);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(row.check), g_hash_table_contains(self->watched, name));
    return row.check;
}

static void take_entry(FrK3106Inspector *self)
{
    g_auto(GStrv) parts = g_strsplit(gtk_editable_get_text(GTK_EDITABLE(self->entry)), "=", 2);
    g_autoptr(GError) error = NULL;
    guint number, listed = self->rows->len;
    gint64 value;

    gtk_widget_set_visible(self->complaint, FALSE);
    if (!parts[0])
        return;
    if (!fr_k3106_find_register(fr_k3106_debugger_program(self->debugger), parts[0], &number, &error) ||
        (parts[1] && !fr_parse_integer(g_strstrip(parts[1]), G_MININT16, G_MAXUINT16, &value, &error))) {
        gtk_label_set_text(GTK_LABEL(self->complaint), error->message);
        gtk_widget_set_visible(self->complaint, TRUE);
        return;
    }
    if (parts[1])
        fr_k3106_debugger_set_register(self->debugger, number, (guint16)value);
    gtk_widget_grab_focus(list_register(self, number));
    if (self->rows->len > listed)
        g_ptr_array_add(self->added, g_strdup(parts[0]));
    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
    show_registers(self);
}

void fr_k3106_inspector_attach(FrK3106Inspector *self, FrK3106Debugger *debugger)
{
    guint number;

    self->debugger = debugger;
    gtk_widget_set_visible(GTK_WIDGET(self), debugger != NULL);
    fr_widget_remove_children(self->registers);
    g_array_set_size(self->rows, 0);
    if (!debugger)
        return;

    const FrK3106Program *program = fr_k3106_debugger_program(debugger);
    for (guint i = 0; i < self->added->len; i++)
        if (fr_k3106_find_register(program, self->added->pdata[i], &number, NULL))
            list_register(self, number);
    for (guint i = 0; i < MIN(program->register_names->len, MOST_NAMES_LISTED); i++)
        list_register(self, g_array_index(program->register_names, FrK3106RegisterName, i).number);
}

static void fr_k3106_inspector_dispose(GObject *object)
{
    gtk_widget_dispose_template(GTK_WIDGET(object), FR_TYPE_K3106_INSPECTOR);
    G_OBJECT_CLASS(fr_k3106_inspector_parent_class)->dispose(object);
}

static void fr_k3106_inspector_finalize(GObject *object)
{
    FrK3106Inspector *self = FR_K3106_INSPECTOR(object);

    g_array_unref(self->rows);
    g_hash_table_unref(self->watched);
    g_ptr_array_unref(self->added);
    G_OBJECT_CLASS(fr_k3106_inspector_parent_class)->finalize(object);
}

static void fr_k3106_inspector_class_init(FrK3106InspectorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = fr_k3106_inspector_dispose;
    G_OBJECT_CLASS(class)->finalize = fr_k3106_inspector_finalize;
    task_chosen_signal = g_signal_new("task-chosen", FR_TYPE_K3106_INSPECTOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    gtk_widget_class_set_template_from_resource(widget_class, FR_RESOURCE("k3106/program/inspector.ui"));
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, tasks);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, calls);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, timers);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, buffers);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, registers);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, entry);
    gtk_widget_class_bind_template_child(widget_class, FrK3106Inspector, complaint);
    gtk_widget_class_bind_template_callback(widget_class, take_entry);
}

static void fr_k3106_inspector_init(FrK3106Inspector *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->rows = g_array_new(FALSE, FALSE, sizeof(Register));
    self->watched = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->added = g_ptr_array_new_with_free_func(g_free);
    g_signal_connect_swapped(self->tasks, "row-activated", G_CALLBACK(choose_task), self);
}

FrK3106Inspector *fr_k3106_inspector_new(void)
{
    return g_object_new(FR_TYPE_K3106_INSPECTOR, NULL);
}
