#include "ui/code/code-view.h"

#include "ui/code/find-bar.h"
#include "ui/kit/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

struct _FrCodeView {
    GtkBox parent;
    GtkSourceView *view;
    FrDocument *document;
    char *include_path; /* NULL for the document's own text */
};

G_DEFINE_FINAL_TYPE(FrCodeView, fr_code_view, GTK_TYPE_BOX)

/* Each is the name of a text tag and of a mark category. */
static const char *const problem_names[] = {[FR_SEVERITY_WARNING] = "warning", [FR_SEVERITY_ERROR] = "error"};

static GtkSourceStyleScheme *find_scheme(const char *id)
{
    static GtkSourceStyleSchemeManager *own;

    if (!own) {
        g_autofree char *folder = fr_installed_path("data/styles");
        own = gtk_source_style_scheme_manager_new();
        gtk_source_style_scheme_manager_prepend_search_path(own, folder);
    }
    return gtk_source_style_scheme_manager_get_scheme(own, id);
}

static void follow_style(GtkSourceBuffer *buffer)
{
    gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    gtk_source_buffer_set_style_scheme(buffer, find_scheme(dark ? "ferrule-dark" : "Adwaita"));
}

static GtkSourceLanguage *find_language(const char *id)
{
    static GtkSourceLanguageManager *own;

    if (!own) {
        own = gtk_source_language_manager_new();
        gtk_source_language_manager_prepend_search_path(own, "resource://" FR_RESOURCE("languages"));
    }
    return gtk_source_language_manager_get_language(own, id);
}

static void apply_language(GtkSourceBuffer *buffer)
{
    const char *id = g_object_get_data(G_OBJECT(buffer), "language");

    gtk_source_buffer_set_language(buffer, id ? find_language(id) : NULL);
    follow_style(buffer);
}

/* Languages and schemes take long to load, so a buffer gets them only once a view shows it. */
void fr_code_buffer_set_up(GtkSourceBuffer *buffer, const char *language)
{
    g_object_set_data_full(G_OBJECT(buffer), "language", g_strdup(language), g_free);
    if (g_object_get_data(G_OBJECT(buffer), "shown"))
        apply_language(buffer);
}

static void prepare_buffer(GtkSourceBuffer *buffer)
{
    if (g_object_get_data(G_OBJECT(buffer), "shown"))
        return;
    g_object_set_data(G_OBJECT(buffer), "shown", buffer);
    gtk_text_buffer_create_tag(GTK_TEXT_BUFFER(buffer), "warning", "underline", PANGO_UNDERLINE_ERROR,
                               "underline-rgba", &FR_RGB(0xE5A50A), NULL);
    gtk_text_buffer_create_tag(GTK_TEXT_BUFFER(buffer), "error", "underline", PANGO_UNDERLINE_ERROR,
                               "underline-rgba", &FR_RGB(0xED333B), NULL);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_style), buffer,
                            G_CONNECT_SWAPPED);
    apply_language(buffer);
}

static GtkTextBuffer *buffer_of(FrCodeView *self)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view));
}

static gboolean is_here(FrCodeView *self, const FrPlace *place)
{
    return g_strcmp0(place->file, self->include_path ? self->include_path
                                                     : fr_document_get_source_path(self->document)) == 0;
}

static void mark_problem(GtkTextBuffer *buffer, const FrDiagnostic *diagnostic)
{
    GtkTextIter start, end;

    gtk_text_buffer_get_iter_at_line_offset(buffer, &start, (int)diagnostic->place.line - 1,
                                            (int)diagnostic->place.column - 1);
    end = start;
    while (!gtk_text_iter_ends_line(&end) &&
           (gtk_text_iter_equal(&start, &end) || !g_unichar_isspace(gtk_text_iter_get_char(&end))))
        gtk_text_iter_forward_char(&end);
    if (gtk_text_iter_equal(&start, &end) && !gtk_text_iter_starts_line(&start))
        gtk_text_iter_backward_char(&start);
    gtk_text_buffer_apply_tag_by_name(buffer, problem_names[diagnostic->severity], &start, &end);
    gtk_text_iter_set_line_offset(&start, 0);
    gtk_source_buffer_create_source_mark(GTK_SOURCE_BUFFER(buffer), NULL, problem_names[diagnostic->severity],
                                         &start);
}

static void show_problems(FrCodeView *self)
{
    const FrDiagnostics *diagnostics = fr_document_get_diagnostics(self->document);
    GtkTextBuffer *buffer = buffer_of(self);
    GtkTextIter start, end;

    gtk_text_buffer_get_bounds(buffer, &start, &end);
    for (FrSeverity severity = FR_SEVERITY_WARNING; severity <= FR_SEVERITY_ERROR; severity++) {
        gtk_text_buffer_remove_tag_by_name(buffer, problem_names[severity], &start, &end);
        gtk_source_buffer_remove_source_marks(GTK_SOURCE_BUFFER(buffer), &start, &end,
                                              problem_names[severity]);
    }
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++)
        if (is_here(self, &fr_diagnostics_get(diagnostics, i)->place))
            mark_problem(buffer, fr_diagnostics_get(diagnostics, i));
}

static gboolean explain_problem(FrCodeView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    const FrDiagnostics *diagnostics = fr_document_get_diagnostics(self->document);
    g_autoptr(GString) text = g_string_new(NULL);
    GtkTextIter at;

    gtk_text_view_window_to_buffer_coords(GTK_TEXT_VIEW(self->view), GTK_TEXT_WINDOW_WIDGET, x, y, &x, &y);
    gtk_text_view_get_line_at_y(GTK_TEXT_VIEW(self->view), &at, y, NULL);
    for (guint i = 0; i < fr_diagnostics_count(diagnostics); i++) {
        const FrDiagnostic *diagnostic = fr_diagnostics_get(diagnostics, i);
        if (is_here(self, &diagnostic->place) &&
            (int)diagnostic->place.line == gtk_text_iter_get_line(&at) + 1)
            g_string_append_printf(text, "%s%s", text->len ? "\n" : "", diagnostic->message);
    }
    gtk_tooltip_set_text(tooltip, text->str);
    return text->len > 0;
}

GtkSourceView *fr_code_view_get_view(FrCodeView *self)
{
    return self->view;
}

void fr_code_view_go_to(FrCodeView *self, guint line, guint column)
{
    GtkTextIter at;

    gtk_text_buffer_get_iter_at_line_offset(buffer_of(self), &at, (int)MAX(line, 1) - 1,
                                            (int)MAX(column, 1) - 1);
    gtk_text_buffer_place_cursor(buffer_of(self), &at);
    gtk_text_view_scroll_to_mark(GTK_TEXT_VIEW(self->view), gtk_text_buffer_get_insert(buffer_of(self)), 0.2,
                                 FALSE, 0, 0);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void reveal(FrCodeView *self, const FrPlace *place)
{
    if (is_here(self, place) && gtk_widget_get_mapped(GTK_WIDGET(self)))
        fr_code_view_go_to(self, place->line, place->column);
}

static void tell_whether_in_view(FrCodeView *self)
{
    fr_document_set_in_view(self->document, buffer_of(self), gtk_widget_get_mapped(GTK_WIDGET(self)));
}

static void trace_shape(cairo_t *cr, FrMarkShape shape)
{
    static const double corners[][6] = {
        [FR_MARK_WARNING] = {8, 2, 15, 14, 1, 14}, [FR_MARK_ARROW] = {3, 2, 14, 8, 3, 14}};

    if (shape == FR_MARK_DOT || shape == FR_MARK_ERROR)
        cairo_arc(cr, 8, 8, shape == FR_MARK_DOT ? 5.5 : 6.5, 0, 2 * G_PI);
    else
        for (const double *corner = corners[shape]; corner < corners[shape] + 6; corner += 2)
            cairo_line_to(cr, corner[0], corner[1]);
}

/* GtkSourceView would draw a symbolic icon in plain grey. */
static GdkPixbuf *draw_mark(FrMarkShape shape, GdkRGBA colour)
{
    const int size = 32;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size, size);
    cairo_t *cr = cairo_create(surface);

    cairo_scale(cr, size / 16.0, size / 16.0);
    fr_paint_colour(cr, colour, 1);
    trace_shape(cr, shape);
    cairo_fill(cr);
    if (shape == FR_MARK_ERROR || shape == FR_MARK_WARNING) {
        double top = shape == FR_MARK_ERROR ? 4 : 5.5;

        fr_paint_colour(cr, FR_RGB(shape == FR_MARK_ERROR ? 0xFFFFFF : 0x000000), 1);
        cairo_rectangle(cr, 7, top, 2, 4.5);
        cairo_rectangle(cr, 7, top + 5.7, 2, 2);
        cairo_fill(cr);
    }
    cairo_destroy(cr);

    GdkPixbuf *pixbuf = gdk_pixbuf_get_from_surface(surface, 0, 0, size, size);
    cairo_surface_destroy(surface);
    return pixbuf;
}

void fr_code_view_add_mark_category(FrCodeView *self, const char *category, FrMarkShape shape, GdkRGBA colour)
{
    g_autoptr(GtkSourceMarkAttributes) attributes = gtk_source_mark_attributes_new();
    g_autoptr(GdkPixbuf) picture = draw_mark(shape, colour);

    colour.alpha = shape == FR_MARK_ARROW ? 0.3F : 0.14F;
    gtk_source_mark_attributes_set_pixbuf(attributes, picture);
    gtk_source_mark_attributes_set_background(attributes, &colour);
    gtk_source_view_set_mark_attributes(self->view, category, attributes, (int)shape);
}

static void fr_code_view_finalize(GObject *object)
{
    g_object_unref(FR_CODE_VIEW(object)->document);
    g_free(FR_CODE_VIEW(object)->include_path);
    G_OBJECT_CLASS(fr_code_view_parent_class)->finalize(object);
}

static void fr_code_view_class_init(FrCodeViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_code_view_finalize;
}

static void fr_code_view_init(FrCodeView *self)
{
    self->view =
        g_object_new(GTK_SOURCE_TYPE_VIEW, "monospace", TRUE, "show-line-numbers", TRUE, "show-line-marks",
                     TRUE, "highlight-current-line", TRUE, "auto-indent", TRUE, "top-margin", 6,
                     "bottom-margin", 6, "left-margin", 6, "has-tooltip", TRUE, NULL);
    fr_widget_set_name(GTK_WIDGET(self->view), _("Program text"));
    fr_code_view_add_mark_category(self, problem_names[FR_SEVERITY_WARNING], FR_MARK_WARNING,
                                   FR_RGB(0xE5A50A));
    fr_code_view_add_mark_category(self, problem_names[FR_SEVERITY_ERROR], FR_MARK_ERROR, FR_RGB(0xED333B));
    g_signal_connect_swapped(self->view, "query-tooltip", G_CALLBACK(explain_problem), self);
}

GtkWidget *fr_code_view_new_for_include(FrDocument *document, GtkSourceBuffer *buffer, const char *path)
{
    FrCodeView *self = g_object_new(FR_TYPE_CODE_VIEW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);

    self->document = g_object_ref(document);
    self->include_path = g_strdup(path);
    prepare_buffer(buffer);
    gtk_text_view_set_buffer(GTK_TEXT_VIEW(self->view), GTK_TEXT_BUFFER(buffer));
    fr_text_view_measure_before_drawing(GTK_TEXT_VIEW(self->view));
    gtk_box_append(GTK_BOX(self), fr_find_bar_new(self->view, GTK_WIDGET(self)));
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "hexpand", TRUE,
                                               "vexpand", TRUE, NULL));
    g_signal_connect_object(document, "checked", G_CALLBACK(show_problems), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "reveal", G_CALLBACK(reveal), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_after(self, "map", G_CALLBACK(tell_whether_in_view), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(tell_whether_in_view), NULL);
    show_problems(self);
    return GTK_WIDGET(self);
}

GtkWidget *fr_code_view_new(FrDocument *document)
{
    return fr_code_view_new_for_include(document, fr_document_get_buffer(document), NULL);
}
