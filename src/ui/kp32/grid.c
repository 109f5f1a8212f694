/* The grid as a widget: where its cells are, scrolling, and its children. */
#include "ui/kp32/grid-private.h"

#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

enum {
    OUTPUT_NARROWEST = 15,
    OUTPUT_WIDEST = 28,
    COMMENT_NARROWEST = 110,
    COMMENT_WANTED = 220,
    NAME_TALLEST = 80,
    NAME_ENTRY_WIDTH = 170
};

enum {
    PROP_HADJUSTMENT = 1,
    PROP_VADJUSTMENT,
    PROP_HSCROLL_POLICY,
    PROP_VSCROLL_POLICY
};

static guint laid_out_signal;

G_DEFINE_FINAL_TYPE_WITH_CODE(FrKp32Grid, fr_kp32_grid, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static int scrolled(const FrKp32Grid *self, GtkOrientation way)
{
    return (int)gtk_adjustment_get_value(self->adjustments[way]);
}

GdkRectangle fr_kp32_grid_cell_area(FrKp32Grid *self, FrKp32Cell cell)
{
    int y = self->header_height + cell.row * GRID_ROW_HEIGHT;

    return (GdkRectangle){self->edges[cell.column] - scrolled(self, GTK_ORIENTATION_HORIZONTAL),
                          cell.row == FR_KP32_HEADER_ROW ? y : y - scrolled(self, GTK_ORIENTATION_VERTICAL),
                          self->widths[cell.column], GRID_ROW_HEIGHT};
}

FrKp32Cell fr_kp32_grid_cell_at(FrKp32Grid *self, double x, double y)
{
    FrKp32Cell cell = {FR_KP32_HEADER_ROW, 0};

    x += scrolled(self, GTK_ORIENTATION_HORIZONTAL);
    while (cell.column + 1 < FR_KP32_COLUMNS && x >= self->edges[cell.column + 1])
        cell.column++;
    if (y >= self->header_height)
        cell.row =
            ((int)y - self->header_height + scrolled(self, GTK_ORIENTATION_VERTICAL)) / GRID_ROW_HEIGHT;
    return cell;
}

/* Returns the width of all the columns. */
static int lay_out_columns(FrKp32Grid *self, int width)
{
    static const int leading[FR_KP32_COLUMN_OUTPUT] = {60, 78, 112, 68};
    int x = 0, output_width = 0;

    for (int column = 0; column < FR_KP32_COLUMNS; column++) {
        if (column == FR_KP32_COLUMN_OUTPUT)
            output_width = CLAMP((width - x - 5 * GRID_BYTE_GAP - COMMENT_WANTED) / KP32_OUTPUTS,
                                 OUTPUT_NARROWEST, OUTPUT_WIDEST);
        if (column >= FR_KP32_COLUMN_OUTPUT && (column - FR_KP32_COLUMN_OUTPUT) % 8 == 0)
            x += GRID_BYTE_GAP;
        self->edges[column] = x;
        self->widths[column] = column < FR_KP32_COLUMN_OUTPUT    ? leading[column]
                               : column < FR_KP32_COLUMN_COMMENT ? output_width
                                                                 : MAX(width - x, COMMENT_NARROWEST);
        x += self->widths[column];
    }
    return x;
}

/* The names stand on end above their numbers. */
static int header_height(const FrKp32Program *program)
{
    glong longest = 0;

    for (int i = 0; i < KP32_OUTPUTS; i++)
        if (program->names[i])
            longest = MAX(longest, g_utf8_strlen(program->names[i], -1));
    return GRID_NUMBERS_HEIGHT + (longest ? (int)MIN(10 + 6 * longest, NAME_TALLEST) : 4);
}

static void set_extent(GtkAdjustment *adjustment, int content, int page)
{
    gtk_adjustment_configure(adjustment, MIN(gtk_adjustment_get_value(adjustment), MAX(content - page, 0)), 0,
                             MAX(content, page), GRID_ROW_HEIGHT, page * 0.9, page);
}

static void show_cell(FrKp32Grid *self, FrKp32Cell cell)
{
    if (cell.row != FR_KP32_HEADER_ROW)
        gtk_adjustment_clamp_page(self->adjustments[GTK_ORIENTATION_VERTICAL], cell.row * GRID_ROW_HEIGHT,
                                  (cell.row + 1) * GRID_ROW_HEIGHT);
    gtk_adjustment_clamp_page(self->adjustments[GTK_ORIENTATION_HORIZONTAL], self->edges[cell.column],
                              self->edges[cell.column] + self->widths[cell.column]);
}

static void place_entry(FrKp32Grid *self, int width)
{
    GdkRectangle area = fr_kp32_grid_cell_area(self, self->edited);
    GtkRequisition least;

    gtk_widget_get_preferred_size(self->entry, &least, NULL);
    area.width = MAX(self->edited.row == FR_KP32_HEADER_ROW ? NAME_ENTRY_WIDTH : area.width, least.width);
    area.x = MIN(area.x, width - area.width);
    area.y -= MAX(least.height - area.height, 0) / 2;
    area.height = MAX(least.height, area.height);
    gtk_widget_size_allocate(self->entry, &area, -1);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    FrKp32Grid *self = FR_KP32_GRID(widget);

    self->allocating = TRUE;
    self->header_height = header_height(self->sheet->program);
    set_extent(self->adjustments[GTK_ORIENTATION_HORIZONTAL], lay_out_columns(self, width), width);
    set_extent(self->adjustments[GTK_ORIENTATION_VERTICAL],
               ((int)self->sheet->program->rows->len + 1) * GRID_ROW_HEIGHT,
               MAX(height - self->header_height, GRID_ROW_HEIGHT));
    if (self->cursor_wants_showing)
        show_cell(self, self->editing ? self->edited : self->sheet->selection.cursor);
    self->cursor_wants_showing = self->allocating = FALSE;

    GdkRectangle area = fr_kp32_grid_cell_area(self, self->sheet->selection.cursor);
    gtk_widget_measure(self->cursor, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(self->cursor, &area, -1);
    if (self->editing)
        place_entry(self, width);
    gtk_popover_present(GTK_POPOVER(self->menu));
    g_signal_emit(self, laid_out_signal, 0);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FrKp32Grid *self = FR_KP32_GRID(widget);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)));

    fr_kp32_grid_paint(self, cr);
    cairo_destroy(cr);
    gtk_widget_snapshot_child(widget, self->entry, snapshot);
}

static void follow_scrolling(FrKp32Grid *self)
{
    if (!self->allocating)
        gtk_widget_queue_allocate(GTK_WIDGET(self));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void follow_selection(FrKp32Grid *self)
{
    FrKp32Selection selection = self->sheet->selection;
    guint first = fr_kp32_selection_first(selection), last = fr_kp32_selection_last(selection);
    g_autofree char *cell = fr_kp32_sheet_describe(self->sheet, selection.cursor);
    g_autofree char *words =
        first < last ? g_strdup_printf(_("%s. Lines %u to %u are selected"), cell, first, last) : NULL;

    fr_widget_set_name(self->cursor, words ? words : cell);
    self->cursor_wants_showing = self->drag.kind == GRID_DRAG_NONE;
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

/* What was being typed or dragged belongs to rows that may have gone. */
static void follow_rows(FrKp32Grid *self)
{
    fr_kp32_grid_cancel_editing(self);
    fr_kp32_grid_end_drag(self);
}

void fr_kp32_grid_light_unit(FrKp32Grid *self, int row, gboolean differs)
{
    if (row != self->unit_row || differs != self->unit_differs)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->unit_row = row;
    self->unit_differs = differs;
}

void fr_kp32_grid_light_preview(FrKp32Grid *self, int row)
{
    if (row != self->preview_row)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->preview_row = row;
}

void fr_kp32_grid_open_menu(FrKp32Grid *self, GdkRectangle at)
{
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &at);
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

static char *tooltip_text(FrKp32Grid *self, FrKp32Cell cell)
{
    const FrKp32Program *program = self->sheet->program;
    int output = cell.column - FR_KP32_COLUMN_OUTPUT;

    if (cell.row == FR_KP32_HEADER_ROW && fr_kp32_column_is_output(cell.column))
        return program->names[output]
                   ? g_strdup_printf(_("Output %d: %s"), output + 1, program->names[output])
                   : g_strdup_printf(_("Click to name output %d"), output + 1);
    if (cell.row == FR_KP32_HEADER_ROW || cell.row >= (int)program->rows->len)
        return NULL;

    const FrKp32Row *row = fr_kp32_row(program, cell.row);
    if (cell.column == FR_KP32_COLUMN_COMMENT && row->heading)
        return g_strjoin("\n", row->heading, row->comment, NULL);
    return fr_kp32_sheet_describe(self->sheet, cell);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    FrKp32Grid *self = FR_KP32_GRID(widget);
    FrKp32Cell cell = by_keyboard ? self->sheet->selection.cursor : fr_kp32_grid_cell_at(self, x, y);
    g_autofree char *text = self->editing ? NULL : tooltip_text(self, cell);
    GdkRectangle area = fr_kp32_grid_cell_area(self, cell);

    gtk_tooltip_set_text(tooltip, text);
    if (cell.row != FR_KP32_HEADER_ROW)
        gtk_tooltip_set_tip_area(tooltip, &area);
    return text != NULL;
}

gboolean fr_kp32_grid_cursor_has_focus(FrKp32Grid *self)
{
    return gtk_widget_is_focus(self->cursor);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(FR_KP32_GRID(widget)->cursor);
}

static void set_adjustment(FrKp32Grid *self, GtkOrientation way, GtkAdjustment *adjustment)
{
    if (self->adjustments[way])
        g_signal_handlers_disconnect_by_data(self->adjustments[way], self);
    g_clear_object(&self->adjustments[way]);
    self->adjustments[way] =
        g_object_ref_sink(adjustment ? adjustment : gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    g_signal_connect_object(self->adjustments[way], "value-changed", G_CALLBACK(follow_scrolling), self,
                            G_CONNECT_SWAPPED);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    FrKp32Grid *self = FR_KP32_GRID(object);

    if (id <= PROP_VADJUSTMENT)
        set_adjustment(self, id - PROP_HADJUSTMENT, g_value_get_object(value));
    else
        self->policies[id - PROP_HSCROLL_POLICY] = g_value_get_enum(value);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    FrKp32Grid *self = FR_KP32_GRID(object);

    if (id <= PROP_VADJUSTMENT)
        g_value_set_object(value, self->adjustments[id - PROP_HADJUSTMENT]);
    else
        g_value_set_enum(value, (int)self->policies[id - PROP_HSCROLL_POLICY]);
}

static void fr_kp32_grid_dispose(GObject *object)
{
    FrKp32Grid *self = FR_KP32_GRID(object);

    self->editing = FALSE;
    g_clear_handle_id(&self->drag.scroller, g_source_remove);
    g_clear_pointer(&self->entry, gtk_widget_unparent);
    g_clear_pointer(&self->cursor, gtk_widget_unparent);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    g_clear_object(&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
    g_clear_object(&self->adjustments[GTK_ORIENTATION_VERTICAL]);
    g_clear_object(&self->sheet);
    G_OBJECT_CLASS(fr_kp32_grid_parent_class)->dispose(object);
}

static void fr_kp32_grid_class_init(FrKp32GridClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    object_class->dispose = fr_kp32_grid_dispose;
    object_class->set_property = set_property;
    object_class->get_property = get_property;
    widget_class->size_allocate = size_allocate;
    widget_class->snapshot = snapshot;
    widget_class->query_tooltip = query_tooltip;
    widget_class->grab_focus = grab_focus;
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
    laid_out_signal =
        g_signal_new("laid-out", FR_TYPE_KP32_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fr_kp32_grid_init(FrKp32Grid *self)
{
    GtkWidget *widget = GTK_WIDGET(self);

    self->unit_row = self->preview_row = FR_KP32_NO_ROW;
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_widget_add_css_class(widget, "view");
    fr_widget_set_name(widget, _("Program table"));

    self->cursor = g_object_new(ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_GRID_CELL, "focusable",
                                TRUE, "can-target", FALSE, NULL);
    gtk_widget_set_parent(self->cursor, widget);
    g_signal_connect_object(self->cursor, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
    fr_kp32_grid_add_entry(self);
    fr_kp32_grid_add_input(self);
}

FrKp32Grid *fr_kp32_grid_new(FrKp32Sheet *sheet, GMenuModel *menu)
{
    FrKp32Grid *self = g_object_new(FR_TYPE_KP32_GRID, NULL);

    self->sheet = g_object_ref(sheet);
    self->menu = gtk_popover_menu_new_from_model(menu);
    gtk_popover_set_has_arrow(GTK_POPOVER(self->menu), FALSE);
    gtk_popover_set_position(GTK_POPOVER(self->menu), GTK_POS_RIGHT);
    gtk_widget_set_valign(self->menu, GTK_ALIGN_START);
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    g_signal_connect_object(sheet, "changed", G_CALLBACK(follow_rows), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(sheet, "selected", G_CALLBACK(follow_selection), self, G_CONNECT_SWAPPED);
    follow_selection(self);
    return self;
}
