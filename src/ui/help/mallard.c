#include "ui/help/mallard.h"

#include "ui/kit/widgets.h"

typedef struct {
    GtkBox *page;
    GString *markup; /* of the block being read */
    char *title;
    guint step;
    gboolean in_block, after_key;
} Reader;

static const struct {
    const char *element, *open, *close;
} inline_styles[] = {
    {"gui", "<b>", "</b>"},    {"key", "<b>", "</b>"},     {"cmd", "<tt>", "</tt>"},
    {"file", "<tt>", "</tt>"}, {"input", "<tt>", "</tt>"}, {"link", "", "</a>"},
};

static gboolean is_inside(GMarkupParseContext *context, const char *element)
{
    return g_slist_find_custom((GSList *)g_markup_parse_context_get_element_stack(context), element,
                               (GCompareFunc)strcmp) != NULL;
}

static void start_element(GMarkupParseContext *context, const char *element, const char **names,
                          const char **values, gpointer data, GError **error)
{
    Reader *reader = data;

    if (g_str_equal(element, "p") || g_str_equal(element, "title")) {
        g_string_truncate(reader->markup, 0);
        reader->in_block = TRUE;
    } else if (g_str_equal(element, "steps")) {
        reader->step = 0;
    } else if (g_str_equal(element, "link") && reader->in_block) {
        g_string_append_printf(reader->markup, "<a href=\"%s\">", values[0]);
    } else if (g_str_equal(element, "key") && reader->after_key) {
        g_string_append_c(reader->markup, '+');
    }
    for (gsize i = 0; i < G_N_ELEMENTS(inline_styles); i++)
        if (g_str_equal(element, inline_styles[i].element))
            g_string_append(reader->markup, inline_styles[i].open);
}

static void take_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                      GError **error)
{
    Reader *reader = data;
    g_autofree char *escaped = g_markup_escape_text(text, (gssize)length);

    reader->after_key &= length == 0;
    for (const char *at = escaped; *at; at++) {
        if (!g_ascii_isspace(*at))
            g_string_append_c(reader->markup, *at);
        else if (at == escaped || !g_ascii_isspace(at[-1]))
            g_string_append_c(reader->markup, ' ');
    }
}

static gboolean follow_link(GtkWidget *label, const char *id)
{
    return gtk_widget_activate_action(label, "help.show", "s", id);
}

static GtkWidget *new_block(const Reader *reader, const char *css_class, int margin_top)
{
    GtkWidget *label = fr_paragraph_new(NULL, css_class);

    gtk_label_set_markup(GTK_LABEL(label), reader->markup->str);
    /* Commands are there to be copied. */
    gtk_label_set_selectable(GTK_LABEL(label), strstr(reader->markup->str, "<tt>") != NULL);
    gtk_widget_set_margin_top(label, margin_top);
    g_signal_connect(label, "activate-link", G_CALLBACK(follow_link), NULL);
    return label;
}

static GtkWidget *with_mark(GtkWidget *label, const char *mark)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_LABEL, "label", mark, "valign", GTK_ALIGN_START,
                                              "width-chars", 2, NULL));
    gtk_box_append(GTK_BOX(row), label);
    return row;
}

static GtkWidget *new_paragraph(GMarkupParseContext *context, Reader *reader)
{
    GtkWidget *label = new_block(reader, is_inside(context, "note") ? "caution" : NULL, 0);
    g_autofree char *number = is_inside(context, "steps") ? g_strdup_printf("%u.", ++reader->step) : NULL;

    return number ? with_mark(label, number) : is_inside(context, "list") ? with_mark(label, "•") : label;
}

static GtkWidget *new_title(GMarkupParseContext *context, Reader *reader)
{
    if (is_inside(context, "terms"))
        return new_block(reader, "heading", 6);
    if (is_inside(context, "section"))
        return new_block(reader, "title-3", 14);
    reader->title = g_strdup(reader->markup->str);
    return new_block(reader, "title-1", 0);
}

static void end_element(GMarkupParseContext *context, const char *element, gpointer data, GError **error)
{
    Reader *reader = data;

    reader->after_key = g_str_equal(element, "key");
    for (gsize i = 0; i < G_N_ELEMENTS(inline_styles); i++)
        if (g_str_equal(element, inline_styles[i].element))
            g_string_append(reader->markup, inline_styles[i].close);
    if (g_str_equal(element, "p") || g_str_equal(element, "title")) {
        gtk_box_append(reader->page,
                       (g_str_equal(element, "p") ? new_paragraph : new_title)(context, reader));
        reader->in_block = FALSE;
    }
}

GtkWidget *fr_mallard_page_new(const char *id, char **title)
{
    static const GMarkupParser parser = {start_element, end_element, take_text};
    g_autofree char *path = g_strconcat(FR_RESOURCE("help/C/"), id, ".page", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, &error);
    g_autoptr(GString) markup = g_string_new(NULL);
    Reader reader = {GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 8)), markup};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &reader, NULL);

    if (!bytes || !g_markup_parse_context_parse(context, g_bytes_get_data(bytes, NULL),
                                                (gssize)g_bytes_get_size(bytes), &error))
        g_critical("%s: %s", path, error->message);
    *title = reader.title;
    return GTK_WIDGET(reader.page);
}
