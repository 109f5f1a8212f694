#include "ui/k3106/register-grid.h"

#include "devices/k3106/asm/kind.h"
#include "ui/kit/paint.h"

#include <math.h>

enum {
    ROW_HEIGHT = 23,
    CELL_WIDTH = 47,
    GUTTER = 50,
    FONT_SIZE = 12,
    FLASH_US = 700000,
    FLASH_FRAME_MS = 50,
    ROWS_PER_NOTCH = 3,
    SETTLE_MS = 60 /* so that scrolling does not start a new watch for every row */
};

typedef struct {
    gint64 changed_us;
    guint16 value;
    gboolean is_known;
} Cell;

struct _FrK3106Grid {
    GtkDrawingArea parent;
    FrStation *station;
    GtkAdjustment *rows;
    FrK3106Notation notation;
    guint columns, selected;
    gint64 flashes_until;
    guint flash_timer, watch_timer;
    Cell *cells; /* one for each register */
};

G_DEFINE_FINAL_TYPE(FrK3106Grid, fr_k3106_grid, GTK_TYPE_DRAWING_AREA)

static guint first_in_sight(FrK3106Grid *self)
{
    return (guint)gtk_adjustment_get_value(self->rows) * self->columns;
}

static guint end_of_sight(FrK3106Grid *self)
{
    guint rows = (guint)gtk_adjustment_get_page_size(self->rows) + 1;
    return MIN(first_in_sight(self) + rows * self->columns, K3106_REGISTERS);
}

static double cell_width(FrK3106Grid *self)
{
    return (gtk_widget_get_width(GTK_WIDGET(self)) - GUTTER) / (double)self->columns;
}

/* Values. */

static gboolean watch_sight(gpointer data)
{
    FrK3106Grid *self = data;
    FrConnection *connection = fr_station_get_connection(self->station);
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(FrSignal));
    gboolean is_shown = gtk_widget_get_mapped(GTK_WIDGET(self));
    guint first = first_in_sight(self), end = end_of_sight(self);

    self->watch_timer = 0;
    for (guint number = 0; number < K3106_REGISTERS; number++) {
        FrSignal signal = FR_SIGNAL(FR_K3106_REGISTER, number);
        gboolean is_wanted = is_shown && ((number >= first && number < end) || number == self->selected);
        gint32 value = 0;

        if (is_wanted)
            g_array_append_val(signals, signal);
        self->cells[number].is_known = is_wanted && fr_connection_get_value(connection, signal, &value);
        self->cells[number].value = (guint16)value;
    }
    fr_connection_watch(connection, self, signals);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    return G_SOURCE_REMOVE;
}

static void sight_changed(FrK3106Grid *self)
{
    if (!self->watch_timer)
        self->watch_timer = g_timeout_add(SETTLE_MS, watch_sight, self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean fade(gpointer data)
{
    FrK3106Grid *self = data;

    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (g_get_monotonic_time() >= self->flashes_until)
        self->flash_timer = 0;
    return self->flash_timer != 0;
}

static void take_sample(FrK3106Grid *self, const FrSample *sample, gint64 now)
{
    if (sample->signal == FR_SIGNAL_GAP)
        memset(self->cells, 0, K3106_REGISTERS * sizeof(Cell));
    if (FR_SIGNAL_GROUP(sample->signal) != FR_K3106_REGISTER)
        return;

    Cell *cell = &self->cells[FR_SIGNAL_NUMBER(sample->signal)];
    if (cell->is_known && cell->value != sample->value) {
        cell->changed_us = now;
        self->flashes_until = now + FLASH_US;
    }
    cell->value = (guint16)sample->value;
    cell->is_known = TRUE;
}

/* However fast the polling, the timer alone redraws. */
static void take_samples(FrK3106Grid *self, const GArray *samples)
{
    gint64 now = g_get_monotonic_time();

    for (guint i = 0; i < samples->len; i++)
        take_sample(self, &g_array_index(samples, FrSample, i), now);
    if (!self->flash_timer && gtk_widget_get_mapped(GTK_WIDGET(self)))
        self->flash_timer = g_timeout_add(FLASH_FRAME_MS, fade, self);
}

/* Drawing. */

static void paint_cell(FrK3106Grid *self, cairo_t *cr, const FrPalette *palette, guint number, double x,
                       double y)
{
    const Cell *cell = &self->cells[number];
    double width = cell_width(self),
           flash = 1 - (double)(g_get_monotonic_time() - cell->changed_us) / FLASH_US;
    g_autofree char *text = !cell->is_known ? g_strdup("·")
                            : self->notation == FR_K3106_HEX
                                ? g_strdup_printf("%04X", cell->value)
                                : fr_k3106_value_text((FrK3106Format){self->notation, 1}, &cell->value);

    if (cell->is_known && flash > 0) {
        fr_paint_colour(cr, FR_LAMP_AMBER, 0.6 * flash);
        fr_paint_rounded(cr, x + 1, y + 1, width - 2, ROW_HEIGHT - 2, 4);
        cairo_fill(cr);
    }
    if (number == self->selected) {
        fr_paint_colour(cr, palette->accent, gtk_widget_has_focus(GTK_WIDGET(self)) ? 1 : 0.5);
        fr_paint_rounded(cr, x + 1, y + 1, width - 2, ROW_HEIGHT - 2, 4);
        cairo_stroke(cr);
    }
    if (fr_station_get_label(self->station, FR_SIGNAL(FR_K3106_REGISTER, number))) {
        fr_paint_colour(cr, palette->accent, 0.7);
        cairo_rectangle(cr, x + 6, y + ROW_HEIGHT - 4, width - 12, 1);
        cairo_fill(cr);
    }
    fr_paint_colour(cr, palette->text, cell->is_known && cell->value != 0 ? 1 : 0.45);
    fr_paint_text(cr, x + width - 5, y + ROW_HEIGHT / 2.0, FONT_SIZE, FR_TEXT_RIGHT, 0, text);
}

static void paint_heading(FrK3106Grid *self, cairo_t *cr, double right, double y, guint number,
                          gboolean is_row)
{
    char text[16];

    if (self->notation == FR_K3106_HEX)
        g_snprintf(text, sizeof text, is_row ? "0x%03X" : "+%X", number);
    else
        g_snprintf(text, sizeof text, is_row ? "r%u" : "+%u", number);
    fr_paint_text(cr, right - 5, y + ROW_HEIGHT / 2.0, FONT_SIZE - 1, FR_TEXT_RIGHT | FR_TEXT_BOLD, 0, text);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    FrK3106Grid *self = FR_K3106_GRID(area);
    FrPalette palette = fr_palette(GTK_WIDGET(self));
    guint first = first_in_sight(self), end = end_of_sight(self);

    fr_paint_colour(cr, palette.view, 1);
    cairo_paint(cr);
    fr_paint_colour(cr, palette.text, 0.6);
    for (guint column = 0; column < self->columns; column++)
        paint_heading(self, cr, GUTTER + (column + 1) * cell_width(self), 0, column, FALSE);
    for (guint start = first, row = 1; start < end; start += self->columns, row++) {
        double y = row * ROW_HEIGHT;

        fr_paint_colour(cr, palette.text, start / self->columns % 2 ? 0 : 0.04);
        cairo_rectangle(cr, 0, y, width, ROW_HEIGHT);
        cairo_fill(cr);
        fr_paint_colour(cr, palette.text, 0.6);
        paint_heading(self, cr, GUTTER, y, start, TRUE);
        for (guint number = start; number < MIN(start + self->columns, end); number++)
            paint_cell(self, cr, &palette, number, GUTTER + (number - start) * cell_width(self), y);
    }
}

/* Rows begin at round addresses, in the base that they are shown in. */
static void lay_out(FrK3106Grid *self, int width, int height)
{
    guint first = first_in_sight(self), narrow = self->notation == FR_K3106_HEX ? 8 : 10;
    int fitting = MAX(height / ROW_HEIGHT - 1, 1);

    self->columns = width >= (int)(GUTTER + 2 * narrow * CELL_WIDTH) ? 2 * narrow : narrow;
    gtk_adjustment_configure(self->rows, floor((double)first / self->columns), 0,
                             ceil((double)K3106_REGISTERS / self->columns), 1, fitting, fitting);
    sight_changed(self);
}

/* Input. */

void fr_k3106_grid_select(FrK3106Grid *self, guint number)
{
    guint row = number / self->columns;

    self->selected = number;
    gtk_adjustment_clamp_page(self->rows, row, row + 1);
    sight_changed(self);
    g_signal_emit_by_name(self, "moved");
}

/* -1 where there is none. */
static int register_at(FrK3106Grid *self, double x, double y)
{
    if (x < GUTTER || y < ROW_HEIGHT)
        return -1;

    guint column = MIN((guint)((x - GUTTER) / cell_width(self)), self->columns - 1);
    guint number = first_in_sight(self) + (guint)(y / ROW_HEIGHT - 1) * self->columns + column;
    return number < K3106_REGISTERS ? (int)number : -1;
}

static void clicked(FrK3106Grid *self, int count, double x, double y)
{
    int number = register_at(self, x, y);

    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (number >= 0 && count == 1)
        fr_k3106_grid_select(self, (guint)number);
    else if (number >= 0)
        g_signal_emit_by_name(self, "edit", "");
}

static gboolean scrolled(FrK3106Grid *self, double dx, double dy)
{
    gtk_adjustment_set_value(self->rows, gtk_adjustment_get_value(self->rows) + dy * ROWS_PER_NOTCH);
    return TRUE;
}

static int step_for(FrK3106Grid *self, guint key)
{
    int row = (int)self->columns, page = row * (int)gtk_adjustment_get_page_size(self->rows);
    const struct {
        guint key;
        int step;
    } steps[] = {{GDK_KEY_Left, -1},
                 {GDK_KEY_Right, 1},
                 {GDK_KEY_Up, -row},
                 {GDK_KEY_Down, row},
                 {GDK_KEY_Page_Up, -page},
                 {GDK_KEY_Page_Down, page},
                 {GDK_KEY_Home, -K3106_REGISTERS},
                 {GDK_KEY_End, K3106_REGISTERS}};

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        if (steps[i].key == key)
            return steps[i].step;
    return 0;
}

static gboolean key_pressed(FrK3106Grid *self, guint key, guint code, GdkModifierType modifiers)
{
    gunichar character = gdk_keyval_to_unicode(key);
    int step = step_for(self, key);

    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    if (step != 0)
        fr_k3106_grid_select(self, (guint)CLAMP((int)self->selected + step, 0, K3106_REGISTERS - 1));
    else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_F2)
        g_signal_emit_by_name(self, "edit", "");
    else if (character < 128 && (g_ascii_isxdigit(character) || character == '-'))
        g_signal_emit_by_name(self, "edit", (char[]){(char)character, '\0'});
    else
        return FALSE;
    return TRUE;
}

static gboolean show_tooltip(FrK3106Grid *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    int number = by_keyboard ? (int)self->selected : register_at(self, x, y);
    g_autofree char *text =
        number < 0 ? NULL : fr_station_describe_signal(self->station, FR_SIGNAL(FR_K3106_REGISTER, number));

    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

GtkAdjustment *fr_k3106_grid_get_adjustment(FrK3106Grid *self)
{
    return self->rows;
}

void fr_k3106_grid_set_notation(FrK3106Grid *self, FrK3106Notation notation)
{
    self->notation = notation;
    lay_out(self, gtk_widget_get_width(GTK_WIDGET(self)), gtk_widget_get_height(GTK_WIDGET(self)));
}

guint fr_k3106_grid_get_selected(FrK3106Grid *self)
{
    return self->selected;
}

char *fr_k3106_grid_dup_range(FrK3106Grid *self)
{
    return g_strdup_printf("r%u..r%u", first_in_sight(self), end_of_sight(self) - 1);
}

static void fr_k3106_grid_finalize(GObject *object)
{
    FrK3106Grid *self = FR_K3106_GRID(object);

    g_clear_handle_id(&self->flash_timer, g_source_remove);
    g_clear_handle_id(&self->watch_timer, g_source_remove);
    fr_connection_watch(fr_station_get_connection(self->station), self, NULL);
    g_free(self->cells);
    g_object_unref(self->rows);
    g_object_unref(self->station);
    G_OBJECT_CLASS(fr_k3106_grid_parent_class)->finalize(object);
}

static void fr_k3106_grid_class_init(FrK3106GridClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_k3106_grid_finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GRID);
    g_signal_new("moved", FR_TYPE_K3106_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("edit", FR_TYPE_K3106_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void add_controller(FrK3106Grid *self, gpointer controller, const char *signal, GCallback callback)
{
    g_signal_connect_swapped(controller, signal, callback, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void fr_k3106_grid_init(FrK3106Grid *self)
{
    self->columns = 10;
    self->cells = g_new0(Cell, K3106_REGISTERS);
    self->rows = g_object_ref_sink(gtk_adjustment_new(0, 0, 1, 1, 1, 1));
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, "hexpand", TRUE, "vexpand", TRUE,
                 "content-width", GUTTER + 8 * CELL_WIDTH, "content-height", 3 * ROW_HEIGHT, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    g_signal_connect_object(self->rows, "value-changed", G_CALLBACK(sight_changed), self, G_CONNECT_SWAPPED);
    g_object_connect(self, "signal::resize", lay_out, NULL, "signal::map", sight_changed, NULL,
                     "signal::unmap", sight_changed, NULL, "signal::query-tooltip", show_tooltip, NULL,
                     "signal::notify::has-focus", gtk_widget_queue_draw, NULL, NULL);
    add_controller(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(clicked));
    add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(key_pressed));
    add_controller(self,
                   gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL |
                                                   GTK_EVENT_CONTROLLER_SCROLL_DISCRETE),
                   "scroll", G_CALLBACK(scrolled));
}

GtkWidget *fr_k3106_grid_new(FrStation *station)
{
    FrK3106Grid *self = g_object_new(FR_TYPE_K3106_GRID, NULL);

    self->station = g_object_ref(station);
    g_signal_connect_object(fr_station_get_connection(station), "samples", G_CALLBACK(take_samples), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(station, "labels-changed", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
