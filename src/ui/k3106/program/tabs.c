/* A tab for each of the program's files. */
#include "devices/k3106/asm/table.h"
#include "ui/k3106/program/editor-private.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

static void free_tab(gpointer data)
{
    FrK3106Tab *tab = data;

    g_clear_object(&tab->document);
    g_free(tab->path);
    g_free(tab);
}

static FrK3106Tab *tab_at(FrK3106Editor *self, guint index)
{
    return self->tabs->pdata[index];
}

FrK3106Tab *fr_k3106_current_tab(FrK3106Editor *self)
{
    return tab_at(self, (guint)MAX(0, gtk_notebook_get_current_page(GTK_NOTEBOOK(self->notebook))));
}

const char *fr_k3106_tab_file(const FrK3106Tab *tab, const FrK3106Program *program)
{
    return tab->path ? tab->path : ((const FrSource *)program->files->pdata[0])->path;
}

FrK3106Tab *fr_k3106_find_tab(FrK3106Editor *self, const FrK3106Program *program, const char *file)
{
    for (guint i = 0; i < self->tabs->len; i++)
        if (g_str_equal(fr_k3106_tab_file(tab_at(self, i), program), file))
            return tab_at(self, i);
    return NULL;
}

void fr_k3106_show_tab(FrK3106Editor *self, const FrK3106Tab *tab)
{
    GtkNotebook *notebook = GTK_NOTEBOOK(self->notebook);
    gtk_notebook_set_current_page(notebook, gtk_notebook_page_num(notebook, GTK_WIDGET(tab->code)));
}

static void show_titles(FrK3106Editor *self)
{
    for (guint i = 0; i < self->tabs->len; i++) {
        const FrK3106Tab *tab = tab_at(self, i);
        g_autofree char *name =
            g_filename_display_basename(tab->path ? tab->path : fr_document_get_name(self->document));
        g_autofree char *title =
            g_strconcat(gtk_text_buffer_get_modified(fr_k3106_tab_buffer(tab)) ? "• " : "", name, NULL);

        gtk_label_set_text(GTK_LABEL(tab->title), title);
        fr_widget_set_name(gtk_widget_get_parent(tab->title), name);
        if (tab->path) {
            g_autofree char *purpose = g_strdup_printf(_("Text of %s"), name);
            fr_widget_set_name(GTK_WIDGET(fr_k3106_tab_view(tab)), purpose);
        }
    }
    gtk_notebook_set_show_tabs(GTK_NOTEBOOK(self->notebook), self->tabs->len > 1);
}

static FrK3106Tab *add_tab(FrK3106Editor *self, GtkSourceBuffer *buffer, const char *path,
                           FrDocument *document)
{
    FrK3106Tab *tab = g_new(FrK3106Tab, 1);

    *tab = (FrK3106Tab){FR_CODE_VIEW(fr_code_view_new_for_include(self->document, buffer, path)),
                        gtk_label_new(NULL), g_strdup(path), document ? g_object_ref(document) : NULL};
    g_ptr_array_add(self->tabs, tab);
    gtk_notebook_append_page(GTK_NOTEBOOK(self->notebook), GTK_WIDGET(tab->code), tab->title);
    g_signal_connect_object(buffer, "modified-changed", G_CALLBACK(show_titles), self, G_CONNECT_SWAPPED);
    /* Lines that have moved no longer fit the debugger's. */
    g_signal_connect_object(buffer, "changed", G_CALLBACK(fr_k3106_end_debugging), self, G_CONNECT_SWAPPED);
    fr_k3106_assist_tab(self, tab);
    fr_k3106_debug_tab(self, tab);
    show_titles(self);
    return tab;
}

static void remove_tab(FrK3106Editor *self, guint index)
{
    if (index == (guint)gtk_notebook_get_current_page(GTK_NOTEBOOK(self->notebook)))
        fr_k3106_show_tab(self, tab_at(self, 0));
    g_signal_handlers_disconnect_by_data(fr_k3106_tab_buffer(tab_at(self, index)), self);
    g_ptr_array_remove_index(self->tabs, index);
    gtk_notebook_remove_page(GTK_NOTEBOOK(self->notebook), (int)index);
    show_titles(self);
}

FrK3106Tab *fr_k3106_open_standard_include(FrK3106Editor *self)
{
    FrK3106Tab *tab = fr_k3106_find_tab(self, self->program->data, FR_K3106_STANDARD_INCLUDE);
    if (tab)
        return tab;

    g_autoptr(GtkSourceBuffer) buffer = gtk_source_buffer_new(NULL);
    g_autofree char *text = fr_k3106_standard_include();

    fr_code_buffer_set_up(buffer, fr_document_get_format(self->document)->language);
    gtk_text_buffer_set_text(GTK_TEXT_BUFFER(buffer), text, -1);
    gtk_text_buffer_set_modified(GTK_TEXT_BUFFER(buffer), FALSE);
    return add_tab(self, buffer, FR_K3106_STANDARD_INCLUDE, NULL);
}

static gboolean is_included(const FrK3106Program *program, const char *path)
{
    for (guint i = 1; i < program->files->len; i++)
        if (g_str_equal(((const FrSource *)program->files->pdata[i])->path, path))
            return TRUE;
    return FALSE;
}

void fr_k3106_tabs_follow_program(FrK3106Editor *self)
{
    const FrK3106Program *program = self->program->data;

    for (guint i = self->tabs->len; i-- > 1;) {
        const FrK3106Tab *tab = tab_at(self, i);
        if (tab->document && !fr_document_is_modified(tab->document) && !is_included(program, tab->path))
            remove_tab(self, i);
    }
    for (guint i = 1; i < program->files->len; i++) {
        const FrSource *file = program->files->pdata[i];
        FrDocument *part = fr_document_open_part(self->document, file);

        if (!fr_k3106_find_tab(self, program, file->path))
            add_tab(self, fr_document_get_buffer(part), file->path, part);
    }
}

static void start_afresh(FrK3106Editor *self)
{
    GtkTextBuffer *buffer = fr_k3106_tab_buffer(tab_at(self, 0));
    GtkTextIter start, end;

    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_source_buffer_remove_source_marks(GTK_SOURCE_BUFFER(buffer), &start, &end, FR_K3106_BREAKPOINT);
    while (self->tabs->len > 1)
        remove_tab(self, self->tabs->len - 1);
    if (self->program)
        fr_k3106_tabs_follow_program(self);
}

/* The code view in the tab then goes to the place. */
static void reveal(FrK3106Editor *self, const FrPlace *place)
{
    const FrK3106Tab *tab = self->program ? fr_k3106_find_tab(self, self->program->data, place->file) : NULL;

    if (tab)
        fr_k3106_show_tab(self, tab);
}

void fr_k3106_tabs_set_up(FrK3106Editor *self)
{
    self->tabs = g_ptr_array_new_with_free_func(free_tab);
    add_tab(self, fr_document_get_buffer(self->document), NULL, NULL);
    g_signal_connect_swapped(self->notebook, "notify::page", G_CALLBACK(fr_k3106_show_help), self);
    g_signal_connect_object(self->document, "file-changed", G_CALLBACK(show_titles), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "loaded", G_CALLBACK(start_afresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "reveal", G_CALLBACK(reveal), self, G_CONNECT_SWAPPED);
}
