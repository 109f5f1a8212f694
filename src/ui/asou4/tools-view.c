/* For the owner of a factory unit: its switches, its blinks, its masks, and a listing for the maker's editor.
 */
#include "ui/asou4/views.h"

#include "base/number.h"
#include "devices/asou4/device.h"
#include "devices/asou4/instructions.h"
#include "devices/asou4/tools.h"
#include "ui/asou4/paint.h"
#include "ui/kit/widgets.h"

#include <glib/gi18n.h>

#define FR_TYPE_ASOU4_TOOLS (fr_asou4_tools_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4Tools, fr_asou4_tools, FR, ASOU4_TOOLS, AdwBin)

struct _FrAsou4Tools {
    AdwBin parent;
    FrStation *station;
    GtkWidget *effect, *tempo, *external, *switches, *warning;
    GtkWidget *counts, *fault;
    GtkWidget *result, *mask, *grid, *numbers;
    gint64 result_value, mask_value;
};

G_DEFINE_FINAL_TYPE(FrAsou4Tools, fr_asou4_tools, ADW_TYPE_BIN)

enum {
    SWITCH_PITCH = 40,
    GRID_COLUMNS = 32,
    GRID_ROWS = 8
};

static guint8 chosen_switches(FrAsou4Tools *self)
{
    return fr_asou4_switches_for(gtk_drop_down_get_selected(GTK_DROP_DOWN(self->effect)) + 1,
                                 gtk_drop_down_get_selected(GTK_DROP_DOWN(self->tempo)) + 1,
                                 gtk_check_button_get_active(GTK_CHECK_BUTTON(self->external)));
}

static void draw_switches(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer self)
{
    fr_asou4_paint_switches(cr, (width - SWITCH_PITCH * FR_ASOU4_SWITCH_BLOCK_WIDTH) / 2, 6, SWITCH_PITCH,
                            chosen_switches(self), fr_palette(self).text);
}

static void show_switches(FrAsou4Tools *self)
{
    guint8 switches = chosen_switches(self);
    const char *warning = fr_asou4_switches_warning(switches);
    g_autoptr(GString) on = g_string_new(NULL);

    for (int number = 1; number <= ASOU4_SWITCHES; number++)
        if (switches & ASOU4_SWITCH(number))
            g_string_append_printf(on, on->len ? ", %d" : "%d", number);

    g_autofree char *name = g_strdup_printf(_("Switches on: %s"), on->len ? on->str : _("none"));
    fr_widget_set_name(self->switches, name);
    gtk_label_set_text(GTK_LABEL(self->warning),
                       warning ? warning : _("The unit reads its switches when it is switched on."));
    fr_widget_set_class(self->warning, "caution", warning != NULL);
    gtk_widget_queue_draw(self->switches);
}

static void show_fault(FrAsou4Tools *self)
{
    const char *counts = gtk_editable_get_text(GTK_EDITABLE(self->counts));
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) faults = fr_asou4_decode_blinks(counts, &error);
    g_autoptr(GString) text = g_string_new(faults ? NULL : error->message);

    for (guint i = 0; faults && i < faults->len; i++) {
        g_autofree char *reading = fr_asou4_fault_describe(g_array_index(faults, Asou4Fault, i));

        if (i > 0)
            g_string_append_printf(text, "\n%s\n", _("The same blinks can also mean:"));
        g_string_append(text, reading);
    }
    gtk_label_set_text(GTK_LABEL(self->fault), text->str);
    fr_widget_set_class(self->fault, "dim-label", faults == NULL);
}

static void draw_grid(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const FrAsou4Tools *self = data;
    FrPalette palette = fr_palette(data);
    double across = (double)width / GRID_COLUMNS, down = (double)height / GRID_ROWS;

    for (guint number = 1; number <= UINT8_MAX; number++) {
        gboolean selected =
            fr_asou4_mask_selects((guint8)self->result_value, (guint8)self->mask_value, number);
        guint row = number / GRID_COLUMNS;
        double x = number % GRID_COLUMNS * across, y = row * down;
        g_autofree char *text = g_strdup_printf("%u", number);

        fr_paint_colour(cr, selected ? palette.accent_fill : palette.text, selected ? 1 : 0.06);
        fr_paint_rounded(cr, x + 1, y + 1, across - 2, down - 2, 3);
        cairo_fill(cr);
        fr_paint_colour(cr, selected ? palette.on_accent : palette.text, selected ? 1 : 0.55);
        fr_paint_text(cr, x + across / 2, y + down / 2, MIN(10, across * 0.45), FR_TEXT_CENTRE, 0, text);
    }
}

static void show_mask(FrAsou4Tools *self)
{
    g_autoptr(GError) error = NULL;
    gboolean good = fr_parse_integer(gtk_editable_get_text(GTK_EDITABLE(self->result)), 0, UINT8_MAX,
                                     &self->result_value, &error) &&
                    fr_parse_integer(gtk_editable_get_text(GTK_EDITABLE(self->mask)), 0, UINT8_MAX,
                                     &self->mask_value, &error);
    guint count;
    g_autofree char *numbers =
        fr_asou4_mask_describe((guint8)self->result_value, (guint8)self->mask_value, &count);
    g_autofree char *text = g_strdup_printf(ngettext("%u unit: %s", "%u units: %s", count), count, numbers);

    gtk_label_set_text(GTK_LABEL(self->numbers), !good       ? error->message
                                                 : count > 0 ? text
                                                             : _("No unit is selected."));
    fr_widget_set_class(self->numbers, "error", !good);
    gtk_widget_set_opacity(self->grid, good ? 1 : 0.3);
    gtk_widget_queue_draw(self->grid);
}

static GtkWidget *new_card(const char *title)
{
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);

    gtk_widget_set_css_classes(card, (const char *[]){"card", "padded", NULL});
    gtk_box_append(GTK_BOX(card), fr_paragraph_new(title, "heading"));
    return card;
}

static GtkWidget *add(GtkWidget *box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

static GtkWidget *add_field(FrAsou4Tools *self, GtkWidget *box, const char *title, GtkWidget *control,
                            GCallback changed)
{
    add(box, fr_asou4_field_new(title, NULL, control));
    g_signal_connect_object(control, GTK_IS_DROP_DOWN(control) ? "notify::selected" : "changed", changed,
                            self, G_CONNECT_SWAPPED);
    return control;
}

static GtkWidget *new_picture(FrAsou4Tools *self, int width, int height, GtkDrawingAreaDrawFunc draw)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                   "content-width", width, "content-height", height, NULL);

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, self, NULL);
    return area;
}

static GtkWidget *new_switches_card(FrAsou4Tools *self)
{
    GtkWidget *card = new_card(_("Switch Positions")),
              *row = add(card, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    GtkStringList *effects = gtk_string_list_new(NULL), *tempos = gtk_string_list_new(NULL);

    for (guint point = 1; point <= ASOU4_START_POINTS; point++)
        gtk_string_list_take(effects, g_strdup_printf("%u. %s", point, fr_asou4_effect_title(point)));
    for (int i = 0; i < ASOU4_TEMPOS; i++)
        gtk_string_list_take(tempos, g_strdup_printf("%d. ×%u", i + 1, asou4_default_settings().tempos[i]));
    self->effect = add_field(self, row, _("Effect"), gtk_drop_down_new(G_LIST_MODEL(effects), NULL),
                             G_CALLBACK(show_switches));
    self->tempo = add_field(self, row, _("Tempo"), gtk_drop_down_new(G_LIST_MODEL(tempos), NULL),
                            G_CALLBACK(show_switches));
    gtk_widget_set_hexpand(self->effect, TRUE);
    self->external = add(card, gtk_check_button_new_with_label(_("Run from the external memory")));
    g_signal_connect_object(self->external, "toggled", G_CALLBACK(show_switches), self, G_CONNECT_SWAPPED);
    self->switches = add(card, new_picture(self, 350, 138, draw_switches));
    self->warning = add(card, fr_paragraph_new("", "caption"));
    return card;
}

static GtkWidget *new_blinks_card(FrAsou4Tools *self)
{
    GtkWidget *card = new_card(_("Decode Blinks"));

    self->counts = add_field(self, card, _("Blinks after the long one"),
                             g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "1, 1, 4, 2, 8", NULL),
                             G_CALLBACK(show_fault));
    self->fault = add(card, fr_paragraph_new("", NULL));
    gtk_widget_set_vexpand(card, TRUE);
    return card;
}

static void export_document(GtkWidget *button, const FrProgramKind *kind)
{
    FrAsou4Tools *self = FR_ASOU4_TOOLS(gtk_widget_get_ancestor(button, FR_TYPE_ASOU4_TOOLS));
    fr_asou4_export_for_maker(self->station, kind, GTK_WIDGET(self));
}

static GtkWidget *new_export_card(void)
{
    GtkWidget *card = new_card(_("Export for the Maker’s Editor"));

    add(card, fr_paragraph_new(
                  _("A factory unit cannot be written from here. Export its commands, numbered and under "
                    "the manual’s Polish names, and enter them in EDYTOR-AS-OUX."),
                  "dim-label"));

    GtkWidget *row = add(card, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    g_signal_connect(add(row, gtk_button_new_with_label(_("Export the Timeline…"))), "clicked",
                     G_CALLBACK(export_document), (gpointer)&fr_asou4_show_kind);
    g_signal_connect(add(row, gtk_button_new_with_label(_("Export the Listing…"))), "clicked",
                     G_CALLBACK(export_document), (gpointer)&fr_asou4_listing_kind);
    return card;
}

static GtkWidget *new_byte_entry(const char *text)
{
    return g_object_new(GTK_TYPE_ENTRY, "text", text, "width-chars", 10, "max-width-chars", 10, NULL);
}

static GtkWidget *new_mask_card(FrAsou4Tools *self)
{
    GtkWidget *card = new_card(_("Units under a Mask")),
              *row = add(card, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    GtkWidget *fields = add(row, gtk_box_new(GTK_ORIENTATION_VERTICAL, 8));

    self->result = add_field(self, fields, _("Result"), new_byte_entry("0x00"), G_CALLBACK(show_mask));
    self->mask = add_field(self, fields, _("Mask"), new_byte_entry("0x01"), G_CALLBACK(show_mask));
    self->grid = add(row, new_picture(self, 480, 144, draw_grid));
    gtk_widget_set_hexpand(self->grid, TRUE);
    fr_widget_set_name(self->grid, _("Unit numbers"));
    self->numbers = add(card, fr_paragraph_new("", NULL));
    return card;
}

static void fr_asou4_tools_finalize(GObject *object)
{
    g_object_unref(FR_ASOU4_TOOLS(object)->station);
    G_OBJECT_CLASS(fr_asou4_tools_parent_class)->finalize(object);
}

static void fr_asou4_tools_class_init(FrAsou4ToolsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = fr_asou4_tools_finalize;
}

static void fr_asou4_tools_init(FrAsou4Tools *self)
{
    GtkWidget *page = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12,
                                   "valign", GTK_ALIGN_START, NULL);
    GtkWidget *top = add(page, g_object_new(GTK_TYPE_BOX, "spacing", 12, "homogeneous", TRUE, NULL));

    add(top, new_switches_card(self));

    GtkWidget *side = add(top, gtk_box_new(GTK_ORIENTATION_VERTICAL, 12));
    add(side, new_blinks_card(self));
    add(side, new_export_card());
    add(page, new_mask_card(self));
    gtk_widget_add_css_class(page, "padded");
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", page, NULL));
    show_switches(self);
    show_fault(self);
    show_mask(self);
}

GtkWidget *fr_asou4_tools_view_new(FrStation *station)
{
    FrAsou4Tools *self = g_object_new(FR_TYPE_ASOU4_TOOLS, NULL);

    self->station = g_object_ref(station);
    return GTK_WIDGET(self);
}
