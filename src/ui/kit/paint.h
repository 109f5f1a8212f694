/* The strokes that the drawn panels, tables and charts share. */
#pragma once

#include <adwaita.h>

#define FR_RGB(hex)                                                                                          \
    ((GdkRGBA){((hex) >> 16 & 0xFF) / 255.0F, ((hex) >> 8 & 0xFF) / 255.0F, ((hex)&0xFF) / 255.0F, 1.0F})
#define FR_LAMP_GREEN FR_RGB(0x57E389)
#define FR_LAMP_RED FR_RGB(0xFF5A50)
#define FR_LAMP_AMBER FR_RGB(0xFFBE3C)

/* The theme's colours for a widget, as of now. */
typedef struct {
    GdkRGBA text, view, accent, accent_fill, on_accent, success, warning, error;
    gboolean dark;
} FrPalette;

FrPalette fr_palette(GtkWidget *widget);

void fr_paint_colour(cairo_t *cr, GdkRGBA colour, double alpha);
/* Adds the path, to be filled or stroked. */
void fr_paint_rounded(cairo_t *cr, double x, double y, double width, double height, double radius);

typedef enum {
    FR_TEXT_LEFT = 0,
    FR_TEXT_CENTRE = 1,
    FR_TEXT_RIGHT = 2,
    FR_TEXT_BOLD = 4
} FrTextStyle;

/* In the current colour, centred on `y`, `size` units high. With a `max_width` it ends in an ellipsis. */
void fr_paint_text(cairo_t *cr, double x, double y, double size, FrTextStyle style, double max_width,
                   const char *text);

/* An LED that glows with a `level` from 0 to 1. */
void fr_paint_lamp(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, double level);
/* A case or a circuit board, with a shaded edge and a screw in each corner. */
void fr_paint_housing(cairo_t *cr, double x, double y, double width, double height, GdkRGBA colour);
/* One screw terminal, centred on the point. */
void fr_paint_terminal(cairo_t *cr, double x, double y, double size);
void fr_paint_push_button(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, gboolean pressed);
