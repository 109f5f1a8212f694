/* The pictures that the AS-OU4's views share. */
#pragma once

#include "asou4/asou4.h"
#include "ui/kit/paint.h"

/* A switch block is this many times as wide as one of its switches, and 2.6 times as high. */
#define FR_ASOU4_SWITCH_BLOCK_WIDTH (ASOU4_SWITCHES + 0.5)

/* A bulb hanging from above, with its glow. `brightness` is from 0 to ASOU4_FULL. */
void fr_asou4_paint_bulb(cairo_t *cr, double x, double y, double radius, GdkRGBA colour, int brightness);

/* Brightness against level, in a box. */
void fr_asou4_paint_curve(cairo_t *cr, const graphene_rect_t *box, Asou4Curve curve, GdkRGBA colour,
                          GdkRGBA ink);
graphene_point_t fr_asou4_curve_point(const graphene_rect_t *box, double level, double brightness);
void fr_asou4_paint_dot(cairo_t *cr, graphene_point_t point, double radius, GdkRGBA colour);

/* The block of eight switches, each `pitch` wide, with a caption in `ink` under each group of them. */
void fr_asou4_paint_switches(cairo_t *cr, double x, double y, double pitch, guint8 switches, GdkRGBA ink);

GdkRGBA fr_asou4_mix(GdkRGBA from, GdkRGBA to, double share);
