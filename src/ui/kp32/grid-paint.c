/* Draws the rows that are in sight, and the header over them. */
#include "ui/kp32/grid-private.h"

#include "devices/kp32/protocol.h"
#include "ui/kit/paint.h"

#include <glib/gi18n.h>

enum {
    TEXT = 13,
    SMALL_TEXT = 11,
    PADDING = 8,
    INDENT = 11
};

#define DIM 0.7

typedef struct {
    FrKp32Grid *grid;
    const FrKp32Sheet *sheet;
    cairo_t *cr;
    FrPalette palette;
    int width;
} Painter;

static GdkRectangle area_of(const Painter *p, int row, int column)
{
    return fr_kp32_grid_cell_area(p->grid, (FrKp32Cell){row, column});
}

static double middle(GdkRectangle area)
{
    return area.y + area.height / 2.0;
}

static void fill(const Painter *p, GdkRectangle area, GdkRGBA colour, double alpha)
{
    fr_paint_colour(p->cr, colour, alpha);
    gdk_cairo_rectangle(p->cr, &area);
    cairo_fill(p->cr);
}

static void write_in(const Painter *p, GdkRectangle area, double size, FrTextStyle style, double alpha,
                     const char *text)
{
    fr_paint_colour(p->cr, p->palette.text, alpha);
    fr_paint_text(p->cr, style & FR_TEXT_RIGHT ? area.x + area.width - PADDING : area.x + PADDING,
                  middle(area), size, style, area.width - PADDING - 4, text);
}

static GdkRGBA counter_colour(const Painter *p, guint counter)
{
    static const guint32 light[KP32_COUNTERS] = {0x813D9C, 0x15788C, 0xB34F00, 0xB83273};
    static const guint32 dark[KP32_COUNTERS] = {0xDC8ADD, 0x5BC8DB, 0xFFA348, 0xF591BD};

    return FR_RGB((p->palette.dark ? dark : light)[counter - 1]);
}

static GdkRGBA problem_colour(const Painter *p, const FrKp32Problem *problem)
{
    return problem->severity == FR_SEVERITY_ERROR ? p->palette.error : p->palette.warning;
}

static const FrKp32Problem *problem_of(const Painter *p, int row)
{
    const FrKp32Problem *problem = &g_array_index(p->sheet->problems, FrKp32Problem, row);
    return problem->message ? problem : NULL;
}

static gboolean is_selected(const Painter *p, int row)
{
    return row >= (int)fr_kp32_selection_first(p->sheet->selection) &&
           row <= (int)fr_kp32_selection_last(p->sheet->selection);
}

static GdkRGBA unit_colour(const Painter *p)
{
    return p->grid->unit_differs ? p->palette.warning : p->palette.success;
}

static void paint_band(const Painter *p, int row)
{
    GdkRectangle band = {0, area_of(p, row, 0).y, p->width, GRID_ROW_HEIGHT};
    gboolean ends = fr_kp32_line_is_end(fr_kp32_row(p->sheet->program, row)->line);

    if (problem_of(p, row))
        fill(p, band, problem_colour(p, problem_of(p, row)), 0.12);
    if (row == p->grid->unit_row)
        fill(p, band, unit_colour(p), 0.22);
    else if (is_selected(p, row))
        fill(p, band, p->palette.accent_fill, p->palette.dark ? 0.2 : 0.12);
    fill(p, (GdkRectangle){0, band.y + band.height - 1, p->width, 1}, p->palette.text, ends ? 0.3 : 0.05);
}

/* The marks differ in shape as well as in colour: a pill for the unit, an arrow for the preview. */
static void paint_line_number(const Painter *p, int row)
{
    GdkRectangle area = area_of(p, row, FR_KP32_COLUMN_LINE);
    g_autofree char *number = g_strdup_printf("%d", row);
    double y = middle(area);

    if (row == p->grid->preview_row) {
        fr_paint_colour(p->cr, p->palette.accent, 1);
        cairo_move_to(p->cr, area.x + 3, y - 5);
        cairo_line_to(p->cr, area.x + 3, y + 5);
        cairo_line_to(p->cr, area.x + 10, y);
        cairo_fill(p->cr);
    }
    if (problem_of(p, row)) {
        fr_paint_colour(p->cr, problem_colour(p, problem_of(p, row)), 1);
        fr_paint_rounded(p->cr, area.x + 12, y - 6.5, 13, 13,
                         problem_of(p, row)->severity == FR_SEVERITY_ERROR ? 6.5 : 2);
        cairo_fill(p->cr);
        fr_paint_colour(p->cr, p->palette.view, 1);
        fr_paint_text(p->cr, area.x + 18.5, y, SMALL_TEXT, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0, "!");
    }
    if (row != p->grid->unit_row) {
        write_in(p, area, TEXT - 1, FR_TEXT_RIGHT, row < KP32_LINES ? DIM : 0.3, number);
        return;
    }
    fr_paint_colour(p->cr, unit_colour(p), 1);
    fr_paint_rounded(p->cr, area.x + 27, y - 8.5, area.width - 29, 17, 8.5);
    cairo_fill(p->cr);
    fr_paint_colour(p->cr, p->palette.view, 1);
    fr_paint_text(p->cr, area.x + 13 + area.width / 2.0 - 0.5, y, TEXT - 1, FR_TEXT_CENTRE | FR_TEXT_BOLD, 0,
                  number);
}

static int indent_of(const Painter *p, int row)
{
    return INDENT * (int)MIN(fr_kp32_step(p->sheet->outline, row)->depth, KP32_COUNTERS);
}

static void paint_bracket(const Painter *p, int opening)
{
    GdkRectangle top = area_of(p, opening, FR_KP32_COLUMN_COMMAND);
    GdkRectangle bottom =
        area_of(p, fr_kp32_step(p->sheet->outline, opening)->partner, FR_KP32_COLUMN_COMMAND);
    double x = top.x + 7 + indent_of(p, opening);

    fr_paint_colour(p->cr, counter_colour(p, fr_kp32_row(p->sheet->program, opening)->line.counter), 1);
    cairo_set_line_width(p->cr, 2);
    cairo_set_line_cap(p->cr, CAIRO_LINE_CAP_ROUND);
    cairo_new_path(p->cr);
    cairo_arc_negative(p->cr, x + 4, middle(top) + 4.5, 4, -G_PI_2, G_PI);
    cairo_arc_negative(p->cr, x + 4, middle(bottom) - 3.5, 4, G_PI, G_PI_2);
    cairo_stroke(p->cr);
}

static void paint_command(const Painter *p, int row, Kp32Line line)
{
    GdkRectangle area = area_of(p, row, FR_KP32_COLUMN_COMMAND);

    area.x += indent_of(p, row);
    area.width -= indent_of(p, row);
    if (line.command == KP32_STATE) {
        write_in(p, area, TEXT, line.count ? FR_TEXT_LEFT : FR_TEXT_BOLD, line.count ? DIM : 1,
                 line.count ? C_("command", "State") : C_("command", "End"));
        return;
    }

    g_autofree char *text =
        g_strdup_printf("%s C%u", line.command == KP32_FOR ? "FOR" : "NEXT", line.counter);
    fr_paint_colour(p->cr, counter_colour(p, line.counter), 1);
    fr_paint_text(p->cr, area.x + 16, middle(area), TEXT - 1, FR_TEXT_BOLD, 0, text);
}

static void paint_value(const Painter *p, int row, Kp32Line line)
{
    g_autofree char *text = line.command == KP32_FOR
                                ? g_strdup_printf("× %u", line.count)
                                : g_strdup_printf("%u.%u", line.count / 10, line.count % 10);

    if (line.command != KP32_NEXT)
        write_in(p, area_of(p, row, FR_KP32_COLUMN_VALUE), TEXT,
                 FR_TEXT_RIGHT | (line.command == KP32_FOR ? FR_TEXT_BOLD : 0), line.count ? 1 : DIM, text);
}

static void paint_outputs(const Painter *p, int row, guint32 outputs)
{
    if (p->grid->drag.kind == GRID_DRAG_PAINT && is_selected(p, row)) {
        guint32 painted = fr_kp32_selection_outputs(p->sheet->selection);
        outputs = p->grid->drag.paint_on ? outputs | painted : outputs & ~painted;
    }
    for (int i = 0; i < KP32_OUTPUTS; i++) {
        GdkRectangle area = area_of(p, row, FR_KP32_COLUMN_OUTPUT + i);

        if (outputs >> i & 1U)
            fr_paint_colour(p->cr, p->palette.accent_fill, 1);
        else
            fr_paint_colour(p->cr, p->palette.text, 0.08);
        fr_paint_rounded(p->cr, area.x + 1, area.y + 3, area.width - 2, area.height - 7, 3);
        cairo_fill(p->cr);
    }
}

static char *describe_loop(const Painter *p, int row, Kp32Line line)
{
    const FrKp32Step *step = fr_kp32_step(p->sheet->outline, row);

    if (step->partner == FR_KP32_NO_ROW)
        return NULL;
    if (line.command == KP32_NEXT)
        return g_strdup_printf(_("Back to line %d"), step->partner + 1);

    g_autofree char *pass = fr_kp32_format_time(step->pass), *all = fr_kp32_format_time(step->loop);
    return g_strdup_printf(
        ngettext("Repeats %u time: %s each, %s in all", "Repeats %u times: %s each, %s in all", line.count),
        line.count, pass, all);
}

/* A problem is written where the row has room: over a loop's outputs, or a state's comment. */
static void paint_words(const Painter *p, int row, GdkRectangle area, const char *words, double alpha)
{
    if (problem_of(p, row)) {
        fr_paint_colour(p->cr, problem_colour(p, problem_of(p, row)), 1);
        fr_paint_text(p->cr, area.x + PADDING, middle(area), TEXT - 1, FR_TEXT_LEFT, area.width - PADDING,
                      problem_of(p, row)->message);
    } else if (words) {
        write_in(p, area, TEXT - 1, FR_TEXT_LEFT, alpha, words);
    }
}

static void paint_row(const Painter *p, int index)
{
    const FrKp32Row *row = fr_kp32_row(p->sheet->program, index);
    g_autofree char *start = fr_kp32_format_time(fr_kp32_step(p->sheet->outline, index)->start);
    g_autofree char *comment =
        row->heading ? g_strjoin(" · ", row->heading, row->comment, NULL) : g_strdup(row->comment);
    GdkRectangle comment_area = area_of(p, index, FR_KP32_COLUMN_COMMENT);

    paint_band(p, index);
    paint_line_number(p, index);
    if (row->line.command != KP32_NEXT)
        write_in(p, area_of(p, index, FR_KP32_COLUMN_START), TEXT - 1, FR_TEXT_RIGHT, DIM, start);
    paint_command(p, index, row->line);
    paint_value(p, index, row->line);
    if (row->line.command == KP32_STATE) {
        paint_outputs(p, index, row->line.outputs);
    } else {
        g_autofree char *words = describe_loop(p, index, row->line);
        GdkRectangle area = area_of(p, index, FR_KP32_COLUMN_OUTPUT);

        area.x -= PADDING - 2;
        area.width = comment_area.x - area.x;
        paint_words(p, index, area, words, DIM);
    }
    if (comment)
        write_in(p, comment_area, TEXT, FR_TEXT_LEFT, 1, g_strdelimit(comment, "\n", ' '));
    else if (row->line.command == KP32_STATE)
        paint_words(p, index, comment_area, NULL, 1);
}

static void outline_area(const Painter *p, GdkRectangle area, double width, GdkRGBA colour, double alpha)
{
    fr_paint_colour(p->cr, colour, alpha);
    fr_paint_rounded(p->cr, area.x - 1 + width / 2, area.y + width / 2, area.width + 2 - width,
                     area.height - 1 - width, 5);
    cairo_set_line_width(p->cr, width);
    cairo_stroke(p->cr);
}

static void paint_selection(const Painter *p)
{
    FrKp32Selection selection = p->sheet->selection;
    GdkRectangle cursor = fr_kp32_grid_cell_area(p->grid, selection.cursor);
    GdkRectangle block = fr_kp32_grid_cell_area(p->grid, selection.anchor);
    int distance = p->grid->drag.distance;

    gdk_rectangle_union(&block, &cursor, &block);
    if (fr_kp32_selection_outputs(selection) && !gdk_rectangle_equal(&block, &cursor))
        outline_area(p, block, 1, p->palette.accent, 1);
    /* The accent colour would be lost around an output that is on. */
    outline_area(p, cursor, 2,
                 fr_kp32_column_is_output(selection.cursor.column) ? p->palette.text : p->palette.accent,
                 gtk_widget_has_focus(p->grid->cursor) ? 1 : 0.35);
    if (distance != 0) {
        int y = block.y + distance * GRID_ROW_HEIGHT + (distance > 0 ? block.height : 0);
        fill(p, (GdkRectangle){0, y - 2, p->width, 3}, p->palette.accent, 1);
    }
}

static void paint_output_heading(const Painter *p, int output)
{
    GdkRectangle area = area_of(p, FR_KP32_HEADER_ROW, FR_KP32_COLUMN_OUTPUT + output);
    gboolean selected = (fr_kp32_selection_outputs(p->sheet->selection) >> output & 1U) != 0;
    g_autofree char *number = g_strdup_printf("%d", output + 1);
    double x = area.x + area.width / 2.0;

    fr_paint_colour(p->cr, selected ? p->palette.accent : p->palette.text, selected ? 1 : DIM);
    fr_paint_text(p->cr, x, middle(area), SMALL_TEXT - 1, FR_TEXT_CENTRE | (selected ? FR_TEXT_BOLD : 0), 0,
                  number);
    if (!p->sheet->program->names[output])
        return;
    cairo_save(p->cr);
    cairo_translate(p->cr, x, area.y);
    cairo_rotate(p->cr, -G_PI_2);
    fr_paint_colour(p->cr, selected ? p->palette.accent : p->palette.text, 1);
    fr_paint_text(p->cr, 0, 0, SMALL_TEXT, FR_TEXT_LEFT, area.y - 4, p->sheet->program->names[output]);
    cairo_restore(p->cr);
}

static void paint_header(const Painter *p)
{
    static const struct {
        FrKp32Column column;
        FrTextStyle side;
        const char *title;
    } titles[] = {
        {FR_KP32_COLUMN_LINE, FR_TEXT_RIGHT, N_("Line")},
        {FR_KP32_COLUMN_START, FR_TEXT_RIGHT, N_("Starts at")},
        {FR_KP32_COLUMN_COMMAND, FR_TEXT_LEFT, N_("Command")},
        {FR_KP32_COLUMN_VALUE, FR_TEXT_RIGHT, N_("Seconds")},
        {FR_KP32_COLUMN_COMMENT, FR_TEXT_LEFT, N_("Comment")},
    };

    fill(p, (GdkRectangle){0, p->grid->header_height - 1, p->width, 1}, p->palette.text, 0.15);
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        write_in(p, area_of(p, FR_KP32_HEADER_ROW, titles[i].column), SMALL_TEXT,
                 titles[i].side | FR_TEXT_BOLD, DIM, _(titles[i].title));
    for (int i = 0; i < KP32_OUTPUTS; i++)
        paint_output_heading(p, i);
}

void fr_kp32_grid_paint(FrKp32Grid *self, cairo_t *cr)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const Painter p = {self, self->sheet, cr, fr_palette(widget), gtk_widget_get_width(widget)};
    int height = gtk_widget_get_height(widget), count = (int)self->sheet->program->rows->len;
    int first = fr_kp32_grid_cell_at(self, 0, self->header_height).row;
    int last = MIN(fr_kp32_grid_cell_at(self, 0, height).row, count - 1);

    paint_header(&p);
    cairo_rectangle(cr, 0, self->header_height, p.width, height - self->header_height);
    cairo_clip(cr);
    for (int row = first; row <= last; row++)
        paint_row(&p, row);
    for (int row = 0; row <= last; row++)
        if (fr_kp32_step(self->sheet->outline, row)->partner >= MAX(first, row))
            paint_bracket(&p, row);
    if (count > 0) {
        paint_selection(&p);
        return;
    }
    fr_paint_colour(cr, p.palette.text, DIM);
    fr_paint_text(cr, p.width / 2.0, height / 2.0, TEXT + 2, FR_TEXT_CENTRE, 0,
                  _("Insert a line, or paste rows from a spreadsheet"));
}
