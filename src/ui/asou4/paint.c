#include "ui/asou4/paint.h"

#include <glib/gi18n.h>
#include <math.h>

#define WHITE FR_RGB(0xFFFFFF)

GdkRGBA fr_asou4_mix(GdkRGBA from, GdkRGBA to, double share)
{
    return (GdkRGBA){(float)(from.red + (to.red - from.red) * share),
                     (float)(from.green + (to.green - from.green) * share),
                     (float)(from.blue + (to.blue - from.blue) * share), 1};
}

static void add_stop(cairo_pattern_t *pattern, double offset, GdkRGBA colour, double alpha)
{
    cairo_pattern_add_color_stop_rgba(pattern, offset, colour.red, colour.green, colour.blue, alpha);
}

/* Takes the pattern. */
static void fill_disc(cairo_t *cr, double x, double y, double radius, cairo_pattern_t *pattern)
{
    cairo_set_source(cr, pattern);
    cairo_new_sub_path(cr);
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(cr);
    cairo_pattern_destroy(pattern);
}

static void paint_glow(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, double light)
{
    double reach = radius * (2.2 + 2 * light);
    cairo_pattern_t *glow = cairo_pattern_create_radial(x, y, radius * 0.7, x, y, reach);

    add_stop(glow, 0, colour, 0.8 * light);
    add_stop(glow, 0.2, colour, 0.36 * light);
    add_stop(glow, 0.5, colour, 0.11 * light);
    add_stop(glow, 1, colour, 0);
    fill_disc(cr, x, y, reach, glow);
}

void fr_asou4_paint_bulb(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, int brightness)
{
    /* The eye sees much of the difference at the dim end. */
    double light = pow((double)brightness / ASOU4_FULL, 0.75);
    GdkRGBA glass = fr_asou4_mix(fr_asou4_mix(FR_RGB(0x24222E), colour, 0.14), colour, light);
    cairo_pattern_t *globe = cairo_pattern_create_radial(x, y - radius * 0.1, 0, x, y, radius);

    if (brightness > 0)
        paint_glow(cr, x, y, radius, colour, light);
    fr_paint_colour(cr, FR_RGB(0x4A4756), 1);
    fr_paint_rounded(cr, x - radius * 0.38, y - radius * 1.45, radius * 0.76, radius * 0.7, 2.5);
    cairo_fill(cr);
    add_stop(globe, 0, fr_asou4_mix(glass, WHITE, 0.04 + 0.9 * light * light), 1);
    add_stop(globe, 0.55, fr_asou4_mix(glass, WHITE, 0.02 + 0.4 * light * light), 1);
    add_stop(globe, 1, glass, 1);
    fill_disc(cr, x, y, radius, globe);
    fr_paint_colour(cr, WHITE, 0.2 + 0.3 * light);
    cairo_set_line_width(cr, radius * 0.09);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_arc(cr, x, y, radius * 0.76, G_PI * 1.1, G_PI * 1.36);
    cairo_stroke(cr);
}

graphene_point_t fr_asou4_curve_point(const graphene_rect_t *box, double level, double brightness)
{
    return GRAPHENE_POINT_INIT((float)(box->origin.x + box->size.width * level / ASOU4_FULL),
                               (float)(box->origin.y + box->size.height * (1 - brightness / ASOU4_FULL)));
}

static void line_to(cairo_t *cr, const graphene_rect_t *box, double level, double brightness)
{
    graphene_point_t point = fr_asou4_curve_point(box, level, brightness);
    cairo_line_to(cr, point.x, point.y);
}

/* Straight lines through the knee, cut off where they reach the limit. */
static void trace_curve(cairo_t *cr, const graphene_rect_t *box, Asou4Curve curve)
{
    double x = curve.knee.level, y = curve.knee.brightness, limit = curve.limit;

    line_to(cr, box, 0, 0);
    if (curve.type == ASOU4_TYPE_RELAY) {
        limit = asou4_brightness(curve, ASOU4_FULL);
        line_to(cr, box, 1, limit);
    } else if (limit < y) {
        line_to(cr, box, x * limit / y, limit);
    } else {
        line_to(cr, box, x, y);
        line_to(cr, box, x + (ASOU4_FULL - x) * (limit - y) / MAX(ASOU4_FULL - y, 1), limit);
    }
    line_to(cr, box, ASOU4_FULL, limit);
}

void fr_asou4_paint_curve(cairo_t *cr, const graphene_rect_t *box, Asou4Curve curve, GdkRGBA colour,
                          GdkRGBA ink)
{
    fr_paint_colour(cr, ink, 0.06);
    cairo_rectangle(cr, box->origin.x, box->origin.y, box->size.width, box->size.height);
    cairo_fill(cr);
    fr_paint_colour(cr, ink, 0.1);
    for (int third = 1; third < 3; third++) {
        cairo_rectangle(cr, round(box->origin.x + box->size.width * third / 3), box->origin.y, 1,
                        box->size.height);
        cairo_rectangle(cr, box->origin.x, round(box->origin.y + box->size.height * third / 3),
                        box->size.width, 1);
    }
    cairo_fill(cr);

    fr_paint_colour(cr, colour, 0.22);
    trace_curve(cr, box, curve);
    line_to(cr, box, ASOU4_FULL, 0);
    cairo_fill(cr);
    fr_paint_colour(cr, colour, 1);
    cairo_set_line_width(cr, 2);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    trace_curve(cr, box, curve);
    cairo_stroke(cr);
}

void fr_asou4_paint_dot(cairo_t *cr, graphene_point_t point, double radius, GdkRGBA colour)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, point.x, point.y, radius, 0, 2 * G_PI);
    fr_paint_colour(cr, WHITE, 1);
    cairo_fill_preserve(cr);
    fr_paint_colour(cr, colour, 1);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}

static void paint_caption(cairo_t *cr, double x, double y, double pitch, int switches, const char *text)
{
    cairo_rectangle(cr, x + 2, y, pitch * switches - 4, 1);
    cairo_fill(cr);
    fr_paint_text(cr, x + pitch * switches / 2, y + 11, 11, FR_TEXT_CENTRE, 0, text);
}

void fr_asou4_paint_switches(cairo_t *cr, double x, double y, double pitch, guint8 switches, GdkRGBA ink)
{
    double left = x + pitch / 4, top = y + pitch * 0.7, lever = pitch * 0.6;

    fr_paint_colour(cr, FR_RGB(0xC01C28), 1);
    fr_paint_rounded(cr, x, y, pitch * FR_ASOU4_SWITCH_BLOCK_WIDTH, pitch * 2.6, 4);
    cairo_fill(cr);
    fr_paint_colour(cr, WHITE, 1);
    fr_paint_text(cr, left + pitch * 0.18, y + pitch * 0.36, pitch * 0.42, FR_TEXT_BOLD, 0, "ON");
    for (int i = 0; i < ASOU4_SWITCHES; i++) {
        double slot = left + pitch * i + (pitch - lever) / 2;

        fr_paint_colour(cr, FR_RGB(0x4D0A10), 1);
        fr_paint_rounded(cr, slot, top, lever, 2 * lever, 2);
        cairo_fill(cr);
        fr_paint_colour(cr, WHITE, 1);
        fr_paint_rounded(cr, slot + 1, top + 1 + (switches & ASOU4_SWITCH(i + 1) ? 0 : lever), lever - 2,
                         lever - 2, 1.5);
        cairo_fill(cr);
        fr_paint_text(cr, slot + lever / 2, y + pitch * 2.25, pitch * 0.42, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0,
                      (char[]){(char)('1' + i), '\0'});
    }
    fr_paint_colour(cr, ink, 0.7);
    paint_caption(cr, left, y + pitch * 2.6 + 5, pitch, 1, _("Memory"));
    paint_caption(cr, left + pitch, y + pitch * 2.6 + 5, pitch, 3, _("Tempo"));
    paint_caption(cr, left + 4 * pitch, y + pitch * 2.6 + 5, pitch, 4, _("Start point"));
}
