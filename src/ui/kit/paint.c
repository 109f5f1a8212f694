#include "ui/kit/paint.h"

static GdkRGBA named_colour(GtkWidget *widget, const char *name)
{
    GdkRGBA colour = FR_RGB(0x808080);
    gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &colour);
    return colour;
}

FrPalette fr_palette(GtkWidget *widget)
{
    return (FrPalette){
        .text = named_colour(widget, "view_fg_color"),
        .view = named_colour(widget, "view_bg_color"),
        .accent = named_colour(widget, "accent_color"),
        .accent_fill = named_colour(widget, "accent_bg_color"),
        .on_accent = named_colour(widget, "accent_fg_color"),
        .success = named_colour(widget, "success_color"),
        .warning = named_colour(widget, "warning_color"),
        .error = named_colour(widget, "error_color"),
        .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
    };
}

void fr_paint_colour(cairo_t *cr, GdkRGBA colour, double alpha)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * alpha);
}

void fr_paint_rounded(cairo_t *cr, double x, double y, double width, double height, double radius)
{
    radius = MIN(radius, MIN(width, height) / 2);
    cairo_new_sub_path(cr);
    cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

/* Shaping costs far more than drawing, and panels draw the same few words on every frame. */
static PangoLayout *layout_for(double size, gboolean bold, double max_width, const char *text)
{
    enum {
        MOST_KEPT = 2000
    };
    static GHashTable *layouts;
    static PangoContext *context;
    g_autofree char *key = g_strdup_printf("%d %d %d %s", (int)(size * 10), bold, (int)max_width, text);

    if (!layouts) {
        layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
        context = pango_font_map_create_context(pango_cairo_font_map_get_default());
        pango_context_set_round_glyph_positions(context, FALSE);
    }

    PangoLayout *layout = g_hash_table_lookup(layouts, key);
    if (layout)
        return layout;
    if (g_hash_table_size(layouts) == MOST_KEPT)
        g_hash_table_remove_all(layouts);

    g_autofree char *font_name = NULL;
    g_object_get(gtk_settings_get_default(), "gtk-font-name", &font_name, NULL);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string(font_name);
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);

    layout = pango_layout_new(context);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_text(layout, text, -1);
    if (max_width > 0) {
        pango_layout_set_width(layout, (int)max_width * PANGO_SCALE);
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    }
    g_hash_table_insert(layouts, g_steal_pointer(&key), layout);
    return layout;
}

void fr_paint_text(cairo_t *cr, double x, double y, double size, FrTextStyle style, double max_width,
                   const char *text)
{
    PangoLayout *layout = layout_for(size, (style & FR_TEXT_BOLD) != 0, max_width, text);
    double anchor = style & FR_TEXT_CENTRE ? 0.5 : style & FR_TEXT_RIGHT ? 1 : 0;
    int width, height;

    pango_layout_get_size(layout, &width, &height);
    cairo_move_to(cr, x - anchor * width / PANGO_SCALE, y - 0.5 * height / PANGO_SCALE);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static GdkRGBA shade(GdkRGBA colour, double factor)
{
    return (GdkRGBA){(float)(colour.red * factor), (float)(colour.green * factor),
                     (float)(colour.blue * factor), colour.alpha};
}

static void fill_circle(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, double alpha)
{
    fr_paint_colour(cr, colour, alpha);
    cairo_new_sub_path(cr);
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(cr);
}

void fr_paint_lamp(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, double level)
{
    if (level > 0) {
        cairo_pattern_t *glow = cairo_pattern_create_radial(x, y, radius * 0.8, x, y, radius * 2.1);
        cairo_pattern_add_color_stop_rgba(glow, 0, colour.red, colour.green, colour.blue, 0.55 * level);
        cairo_pattern_add_color_stop_rgba(glow, 1, colour.red, colour.green, colour.blue, 0);
        cairo_set_source(cr, glow);
        cairo_new_sub_path(cr);
        cairo_arc(cr, x, y, radius * 2.1, 0, 2 * G_PI);
        cairo_fill(cr);
        cairo_pattern_destroy(glow);
    }
    fill_circle(cr, x, y, radius + 1, FR_RGB(0x000000), 0.5 - 0.3 * level);
    fill_circle(cr, x, y, radius, shade(colour, 0.26 + 0.74 * level), 1);
    fill_circle(cr, x - radius * 0.28, y - radius * 0.3, radius * 0.32, FR_RGB(0xFFFFFF), 0.12 + 0.5 * level);
}

static void paint_screw(cairo_t *cr, double x, double y, double radius)
{
    fill_circle(cr, x, y, radius + 0.8, FR_RGB(0x000000), 0.4);
    fill_circle(cr, x, y, radius, FR_RGB(0xC0BFBC), 1);
    fr_paint_colour(cr, FR_RGB(0x5E5C64), 1);
    cairo_set_line_width(cr, radius * 0.3);
    cairo_move_to(cr, x - radius * 0.6, y + radius * 0.6);
    cairo_line_to(cr, x + radius * 0.6, y - radius * 0.6);
    cairo_stroke(cr);
}

void fr_paint_housing(cairo_t *cr, double x, double y, double width, double height, GdkRGBA colour)
{
    const double inset = 11;

    fr_paint_colour(cr, shade(colour, 0.62), 1);
    fr_paint_rounded(cr, x, y, width, height, 10);
    cairo_fill(cr);
    fr_paint_colour(cr, colour, 1);
    fr_paint_rounded(cr, x, y, width, height - 3, 10);
    cairo_fill(cr);
    for (int corner = 0; corner < 4; corner++)
        paint_screw(cr, corner & 1 ? x + width - inset : x + inset,
                    corner & 2 ? y + height - 3 - inset : y + inset, 3.5);
}

void fr_paint_terminal(cairo_t *cr, double x, double y, double size)
{
    fr_paint_colour(cr, FR_RGB(0x26A269), 1);
    fr_paint_rounded(cr, x - size / 2, y - size / 2, size, size, 2);
    cairo_fill(cr);
    paint_screw(cr, x, y, size * 0.3);
}

void fr_paint_push_button(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, gboolean pressed)
{
    fill_circle(cr, x, y + 1, radius + 3, FR_RGB(0x000000), 0.4);
    fill_circle(cr, x, y + 1.5, radius, shade(colour, 0.55), 1);
    fill_circle(cr, x, pressed ? y + 1 : y - 1, radius, shade(colour, pressed ? 0.8 : 1), 1);
}
