/* The timeline's picture. Its cost is bounded by the pixels in view, whatever the scene holds. */
#include "ui/asou4/timeline-private.h"

#include "ui/asou4/paint.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    NARROWEST_FULL_BLOCK = 14, /* pixels; a narrower one is a plain bar */
    NARROWEST_CAPTION = 34,
    NARROWEST_PIECE = 2,
    DOT_INSET = 13,
    CORNER = 5
};

typedef struct {
    FrAsou4Timeline *timeline;
    cairo_t *cr;
    FrPalette palette;
    const FrAsou4Show *show;
    const FrAsou4Scene *scene;
    double width, height;
    int first, last;                  /* the ticks in view */
    double painted_to[ASOU4_OUTPUTS]; /* how far each lane's bars reach */
} Painter;

static void fill_box(cairo_t *cr, GdkRGBA colour, double alpha, double x, double y, double width,
                     double height)
{
    fr_paint_colour(cr, colour, alpha);
    cairo_rectangle(cr, x, y, width, height);
    cairo_fill(cr);
}

/* Held near the view, because cairo's coordinates do not reach far. */
static double x_of(const Painter *painter, double tick)
{
    return CLAMP(round(timeline_x(painter->timeline, tick)), HEADER_WIDTH - 20, painter->width + 20);
}

/* A white lamp would not show on a light theme, nor a deep blue one on a dark. */
static GdkRGBA lane_colour(const Painter *painter, int lane)
{
    GdkRGBA colour = FR_RGB(painter->show->colours[lane]);
    double luminance = 0.3 * colour.red + 0.6 * colour.green + 0.1 * colour.blue;

    return painter->palette.dark ? fr_asou4_mix(colour, FR_RGB(0xFFFFFF), MAX(0.4 - luminance, 0))
                                 : fr_asou4_mix(colour, FR_RGB(0x000000), MAX(luminance - 0.68, 0));
}

static char *format_time(int tick, int step)
{
    int seconds = tick / FR_ASOU4_TICKS_PER_SECOND;

    if (step % FR_ASOU4_TICKS_PER_SECOND != 0)
        return g_strdup_printf("%d:%02d.%02d", seconds / 60, seconds % 60, tick % FR_ASOU4_TICKS_PER_SECOND);
    return seconds < 3600 ? g_strdup_printf("%d:%02d", seconds / 60, seconds % 60)
                          : g_strdup_printf("%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

static void paint_grid(const Painter *painter)
{
    cairo_t *cr = painter->cr;
    GdkRGBA ink = painter->palette.text;
    int major = timeline_round_step(painter->timeline, 44), minor = timeline_round_step(painter->timeline, 8);

    /* Hundredths and hours make longer labels. */
    if (major < FR_ASOU4_TICKS_PER_SECOND || painter->last > 3600 * FR_ASOU4_TICKS_PER_SECOND)
        major = timeline_round_step(painter->timeline, 60);

    for (int tick = painter->first / major * major; tick <= painter->last; tick += minor) {
        double x = round(timeline_x(painter->timeline, tick));

        if (tick % major != 0) {
            fill_box(cr, ink, 0.22, x, RULER_HEIGHT - 5, 1, 4);
            continue;
        }

        g_autofree char *label = format_time(tick, major);
        fill_box(cr, ink, 0.07, x, RULER_HEIGHT, 1, painter->height - RULER_HEIGHT);
        fill_box(cr, ink, 0.35, x, 8, 1, RULER_HEIGHT - 9);
        fr_paint_colour(cr, ink, 0.7);

        fr_paint_text(cr, x + 4, 13, 11, FR_TEXT_LEFT, 0, label);
    }
}

static void line_to_level(const Painter *painter, int lane, double tick, double level)
{
    cairo_line_to(painter->cr, x_of(painter, tick), timeline_level_y(painter->timeline, lane, level));
}

static gboolean is_too_fine(const Painter *painter, const FrAsou4Block *block)
{
    const int *values = block->values;
    int cycle = block->kind == FR_ASOU4_BLINK  ? values[FR_ASOU4_ON_TIME] + values[FR_ASOU4_OFF_TIME]
                : block->kind == FR_ASOU4_WAVE ? values[FR_ASOU4_PERIOD] / 2
                                               : 2 * values[FR_ASOU4_STEP];

    return block->kind >= FR_ASOU4_BLINK && cycle * painter->timeline->scale < 2 * NARROWEST_PIECE;
}

/* Adds the outline of a lane's levels, down to its floor. */
static void trace_levels(const Painter *painter, const FrAsou4Block *block, int lane)
{
    int start = MAX(block->start, painter->first), end = MIN(fr_asou4_block_end(block), painter->last);

    line_to_level(painter, lane, start, 0);
    for (int tick = start; tick < end;) {
        FrAsou4Piece piece = fr_asou4_block_piece(block, lane, tick);

        line_to_level(painter, lane, tick, fr_asou4_piece_level(piece, tick));
        tick = MIN(piece.end, end);
        line_to_level(painter, lane, tick, fr_asou4_piece_level(piece, tick));
    }
    line_to_level(painter, lane, end, 0);
}

static void paint_levels(const Painter *painter, const FrAsou4Block *block, int lane, double left,
                         double right)
{
    cairo_t *cr = painter->cr;
    GdkRGBA colour = lane_colour(painter, lane);
    double lane_top = timeline_lane_top(painter->timeline, lane),
           floor = timeline_level_y(painter->timeline, lane, 0);

    fill_box(cr, colour, block->selected ? 0.3 : 0.17, left, lane_top, right - left,
             timeline_lane_top(painter->timeline, lane + 1) - lane_top);
    if (is_too_fine(painter, block)) {
        double top = timeline_level_y(painter->timeline, lane,
                                      MAX(block->values[FR_ASOU4_HIGH], block->values[FR_ASOU4_LOW]));
        fill_box(cr, colour, 0.55, left, top, right - left, floor - top);
    } else {
        fr_paint_colour(cr, colour, 0.88);
        trace_levels(painter, block, lane);
        cairo_fill(cr);
    }
    fill_box(cr, colour, 0.88, left, floor, right - left, 1);
}

static char *caption_of(const FrAsou4Block *block)
{
    const char *title = _(fr_asou4_kinds[block->kind].title);

    if (block->kind == FR_ASOU4_LEVEL)
        return g_strdup_printf("%s %d", title, block->values[FR_ASOU4_HIGH]);
    if (block->kind == FR_ASOU4_FADE)
        return g_strdup_printf("%s %d–%d", title, block->values[FR_ASOU4_FROM], block->values[FR_ASOU4_TO]);
    return g_strdup(title);
}

gboolean timeline_value_dot(FrAsou4Timeline *self, const FrAsou4Block *block, FrAsou4Setting setting,
                            graphene_point_t *dot)
{
    double left = timeline_x(self, block->start), right = timeline_x(self, fr_asou4_block_end(block));

    if (!block->selected || block->kind > FR_ASOU4_FADE || !fr_asou4_kind_has(block->kind, setting) ||
        right - left < 4 * DOT_INSET)
        return FALSE;
    dot->x = (float)(setting == FR_ASOU4_FROM ? left + DOT_INSET
                     : setting == FR_ASOU4_TO ? right - DOT_INSET
                                              : (left + right) / 2);
    dot->y = (float)timeline_level_y(self, block->lane, block->values[setting]);
    return TRUE;
}

static void paint_frame(const Painter *painter, const FrAsou4Block *block, graphene_rect_t box)
{
    cairo_t *cr = painter->cr;
    double inset = block->selected ? 1 : 0.5;
    graphene_point_t dot;

    if (block->selected)
        fr_paint_colour(cr, painter->palette.text, 1);
    else if (block->lanes > 1)
        fr_paint_colour(cr, painter->palette.text, 0.35);
    else
        fr_paint_colour(cr, lane_colour(painter, block->lane), 0.9);
    cairo_set_line_width(cr, 2 * inset);
    fr_paint_rounded(cr, box.origin.x + inset, box.origin.y + inset, box.size.width - 2 * inset,
                     box.size.height - 2 * inset, CORNER - inset);
    cairo_stroke(cr);
    for (FrAsou4Setting setting = FR_ASOU4_FROM; setting <= FR_ASOU4_HIGH; setting++)
        if (timeline_value_dot(painter->timeline, block, setting, &dot) && dot.x > 0 &&
            dot.x < painter->width)
            fr_asou4_paint_dot(cr, dot, 4.5, FR_RGB(0x241F31));
}

static void paint_block(const Painter *painter, const FrAsou4Block *block, double left, double right)
{
    cairo_t *cr = painter->cr;
    double top = timeline_lane_top(painter->timeline, block->lane) + BLOCK_MARGIN;
    double bottom = timeline_lane_top(painter->timeline, block->lane + block->lanes) - BLOCK_MARGIN;
    double text_left = MAX(left, HEADER_WIDTH) + 7;

    cairo_save(cr);
    cairo_rectangle(cr, left + 1, top + 1, right - left - 2, bottom - top - 2);
    cairo_clip(cr);
    for (int lane = block->lane; lane < block->lane + block->lanes; lane++)
        paint_levels(painter, block, lane, left, right);
    if (right - text_left > NARROWEST_CAPTION - 7) {
        g_autofree char *caption = caption_of(block);

        fr_paint_colour(cr, painter->palette.text, 0.9);
        fr_paint_text(cr, text_left, top + CAPTION_HEIGHT / 2.0 + 1, 11, FR_TEXT_BOLD,
                      floor((right - text_left) / 8) * 8, caption);
    }
    cairo_restore(cr);
    paint_frame(painter, block,
                GRAPHENE_RECT_INIT((float)left, (float)top, (float)(right - left), (float)(bottom - top)));
}

/* Of the bars that fall on one pixel, only the first is painted. */
static void paint_bar(Painter *painter, const FrAsou4Block *block, double left, double right)
{
    for (int lane = block->lane; lane < block->lane + block->lanes; lane++) {
        if (right <= painter->painted_to[lane])
            continue;

        FrAsou4Piece piece = fr_asou4_block_piece(block, lane, block->start);
        double level =
            block->kind < FR_ASOU4_BLINK ? MAX(piece.from, piece.to) : block->values[FR_ASOU4_HIGH];
        double top = round(timeline_level_y(painter->timeline, lane, level));

        fill_box(painter->cr, block->selected ? painter->palette.text : lane_colour(painter, lane), 0.88,
                 left, top, right - left - (right - left > 3),
                 timeline_level_y(painter->timeline, lane, 0) + 1 - top);
        painter->painted_to[lane] = right;
    }
}

static void paint_blocks(Painter *painter)
{
    for (guint i = 0; i < painter->scene->blocks->len; i++) {
        const FrAsou4Block *block = fr_asou4_scene_block(painter->scene, i);

        if (block->start > painter->last)
            break;
        if (fr_asou4_block_end(block) < painter->first)
            continue;

        double left = x_of(painter, block->start), right = x_of(painter, fr_asou4_block_end(block));
        if (right - left < NARROWEST_FULL_BLOCK)
            paint_bar(painter, block, left, MAX(right, left + 1));
        else
            paint_block(painter, block, left, right);
    }
}

static void paint_scene_end(const Painter *painter)
{
    cairo_t *cr = painter->cr;
    double x = x_of(painter, painter->scene->length);

    fill_box(cr, painter->palette.dark ? FR_RGB(0x000000) : painter->palette.text,
             painter->palette.dark ? 0.3 : 0.08, x, RULER_HEIGHT, painter->width, painter->height);
    fill_box(cr, painter->palette.accent_fill, 1, x, 4, 1, painter->height);
    fr_paint_rounded(cr, x, 4, 40, RULER_HEIGHT - 10, 3);
    cairo_fill(cr);
    fr_paint_colour(cr, painter->palette.on_accent, 1);
    fr_paint_text(cr, x + 20, 13, 10, FR_TEXT_CENTRE | FR_TEXT_BOLD, 38,
                  painter->scene->loops ? _("Loop") : _("End"));
}

static void paint_headers(const Painter *painter)
{
    cairo_t *cr = painter->cr;
    FrAsou4Timeline *timeline = painter->timeline;
    GdkRGBA ink = painter->palette.text;

    fill_box(cr, fr_asou4_mix(painter->palette.view, ink, 0.035), 1, 0, 0, HEADER_WIDTH, painter->height);
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++) {
        double top = timeline_lane_top(timeline, lane), height = timeline_lane_top(timeline, lane + 1) - top;
        g_autofree char *title = fr_asou4_output_title(painter->show, lane);
        g_autofree char *signal = g_strdup_printf("out%d", lane + 1);

        if (lane == timeline->lane && gtk_widget_has_focus(GTK_WIDGET(timeline)))
            fill_box(cr, ink, 0.07, 0, top, HEADER_WIDTH, height);
        fr_paint_colour(cr, lane_colour(painter, lane), 1);
        fr_paint_rounded(cr, 8, top + 10, 5, height - 20, 2.5);
        cairo_fill(cr);
        fr_paint_colour(cr, ink, 1);
        fr_paint_text(cr, 22, top + height / 2 - 8, 13, FR_TEXT_BOLD, HEADER_WIDTH - 28, title);
        fr_paint_colour(cr, ink, 0.6);
        fr_paint_text(cr, 22, top + height / 2 + 9, 11, FR_TEXT_LEFT, 0, signal);
        fill_box(cr, ink, 0.1, 0, top, HEADER_WIDTH, 1);
    }
    fill_box(cr, ink, 0.16, HEADER_WIDTH - 1, 0, 1, painter->height);
}

static void paint_band(const Painter *painter, const Drag *drag)
{
    cairo_t *cr = painter->cr;
    double x = x_of(painter, drag->tick);

    cairo_rectangle(cr, x + 0.5, round(drag->from_y) + 0.5, round(drag->x) - x,
                    round(drag->y - drag->from_y));
    fr_paint_colour(cr, painter->palette.accent, 0.15);
    cairo_fill_preserve(cr);
    fr_paint_colour(cr, painter->palette.accent, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

void timeline_paint(FrAsou4Timeline *self, cairo_t *cr)
{
    GtkWidget *widget = GTK_WIDGET(self);
    Painter painter = {self,
                       cr,
                       fr_palette(widget),
                       fr_asou4_session_show(self->session),
                       timeline_scene(self),
                       gtk_widget_get_width(widget),
                       gtk_widget_get_height(widget)};

    painter.first = (int)timeline_tick(self, HEADER_WIDTH);
    painter.last = (int)MIN(ceil(timeline_tick(self, painter.width)), FR_ASOU4_MOST_TICKS);
    fill_box(cr, painter.palette.view, 1, 0, 0, painter.width, painter.height);
    fill_box(cr, painter.palette.text, 0.035, 0, 0, painter.width, RULER_HEIGHT);
    for (int lane = 0; lane < ASOU4_OUTPUTS; lane++)
        fill_box(cr, painter.palette.text, 0.1, 0, timeline_lane_top(self, lane), painter.width, 1);
    paint_grid(&painter);
    paint_scene_end(&painter);
    paint_blocks(&painter);
    if (self->drag.grip == GRIP_BAND && self->drag.has_moved)
        paint_band(&painter, &self->drag);
    fr_paint_colour(cr, painter.palette.text, 0.6);
    if (painter.scene->blocks->len == 0)
        fr_paint_text(cr, (HEADER_WIDTH + painter.width) / 2,
                      timeline_lane_top(self, 1) + timeline_lane_height(self) / 2, 15, FR_TEXT_CENTRE,
                      painter.width - HEADER_WIDTH,
                      _("Choose a block or an effect above, then drag along a lane"));
    paint_headers(&painter);
}

void timeline_paint_playhead(FrAsou4Timeline *self, GtkSnapshot *snapshot)
{
    const GdkRGBA red = FR_RGB(0xED333B);
    double x = round(timeline_x(self, (double)fr_player_get_time(self->player) / ASOU4_TICK_MS));
    float height = (float)gtk_widget_get_height(GTK_WIDGET(self));

    if (x < HEADER_WIDTH || x > gtk_widget_get_width(GTK_WIDGET(self)))
        return;

    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT((float)x - 7, 0, 14, height));
    fill_box(cr, red, 1, x - 1, RULER_HEIGHT - 4, 2, height);
    cairo_move_to(cr, x - 6, RULER_HEIGHT - 14);
    cairo_rel_line_to(cr, 12, 0);
    cairo_rel_line_to(cr, 0, 6);
    cairo_rel_line_to(cr, -6, 7);
    cairo_rel_line_to(cr, -6, -7);
    cairo_fill(cr);
    cairo_destroy(cr);
}
